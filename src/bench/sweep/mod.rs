//! Times the morph between every two views, plain and in colour, at many sizes or on a user's own file.

mod heat_map;
mod setting;

use std::time::Instant;

use rayon::prelude::*;
use serde::Serialize;

pub(crate) use self::heat_map::save as save_heat_map;
use self::setting::MOMENT;
pub(crate) use self::setting::With;
use super::{Take, measure};
use crate::data::{Column, ColumnKind, Dataset, Graph, Loaded, Table};
use crate::random::Draws;
use crate::spec::{Spec, View, ViewKind};
use crate::{Error, Renderer, Result, Scene};

/// With those at which the most marks are still drawn one by one.
pub(crate) const USUAL_ROWS: [u32; 6] = [100, 2000, 8000, 60_000, 1_000_000, 10_000_000];
pub(super) const NUMBERS: [&str; 6] = ["a", "b", "c", "d", "e", "f"];

#[derive(Serialize)]
pub(crate) struct Timed {
    pub from: &'static str,
    pub to: &'static str,
    pub rows: usize,
    pub color: Option<String>,
    pub with: With,
    /// Laying both views out, and the first frames.
    pub load_ms: f64,
    pub p50: f64,
    pub p95: f64,
    /// The longest frame of all, the first ones included. A viewer sees it as a stall.
    pub stall_ms: f64,
}

/// Which cases to time, and how.
pub(crate) struct Plan<'a> {
    /// With any, only the pairs that have one of them.
    pub views: &'a [ViewKind],
    pub with: &'a [With],
    /// Only in colour, and each view only with a scatterplot, but for a table that becomes parallel coordinates.
    pub is_quick: bool,
    pub size: Option<[u32; 2]>,
    pub frames: usize,
}

impl Plan<'_> {
    /// A morph costs the same both ways, so each pair is timed one way. A view through time is a pair with itself.
    fn pairs(&self, with: With) -> Vec<[ViewKind; 2]> {
        let kinds = ViewKind::ALL;
        let pairs = (0..kinds.len()).flat_map(|first| kinds[first..].iter().map(move |&second| [kinds[first], second]));
        let is_wanted = |pair @ &[from, to]: &[ViewKind; 2]| {
            let is_quick = pair.contains(&ViewKind::Scatter) || *pair == [ViewKind::Table, ViewKind::Parallel];
            let is_morph = (from != to || from == ViewKind::Scatter) && (is_quick || !self.is_quick);
            let is_asked = self.views.is_empty() || pair.iter().any(|kind| self.views.contains(kind));
            is_asked && if with == With::Time { from == to } else { is_morph }
        };
        pairs.filter(is_wanted).collect()
    }
}

/// Six numbers at full precision, which are even, bell-shaped or long-tailed, and two columns of categories.
pub(super) fn table(rows: usize) -> Result<Table> {
    let drawn = |seed: u64, draw: fn(&mut Draws) -> f64| -> Vec<f64> {
        (0..rows as u64).into_par_iter().map(|row| draw(&mut Draws::new(seed, row))).collect()
    };
    let shapes: [fn(&mut Draws) -> f64; 3] = [Draws::uniform, Draws::uniform, Draws::normal];
    let shapes = shapes.into_iter().chain([Draws::uniform, |draws: &mut Draws| draws.normal().exp(), Draws::uniform]);
    let numbers = NUMBERS.into_iter().zip(shapes).zip(0..);
    let mut columns = Vec::from_iter(numbers.map(|((name, shape), seed)| Column::numbers(name, drawn(seed, shape))));
    for (name, names, seed) in [("group", "A B C D E F G H", 6), ("kind", "north south east west", 7)] {
        let names: Vec<&str> = names.split(' ').collect();
        let pick = |unit: f64| Some(names[(unit * names.len() as f64) as usize]);
        columns.push(Column::categories(name, drawn(seed, Draws::uniform).into_iter().map(pick)));
    }
    Ok(Table::new(columns)?)
}

/// The same rows as nodes on a grid, each linked to one a few steps away.
fn graph(table: &Table) -> Result<Graph> {
    let rows = table.rows();
    let side = rows.isqrt() + 1;
    let mut columns = table.columns().to_vec();
    columns.push(Column::numbers("x", (0..rows).map(|row| (row % side) as f64).collect()));
    columns.push(Column::numbers("y", (0..rows).map(|row| (row / side) as f64).collect()));
    let edge = |row: usize| [row, (row + side * (1 + row % 3) + row % 2).min(rows - 1)].map(|node| node as u32);
    Ok(Graph::new(Table::new(columns)?, (0..rows).map(edge).collect()))
}

/// Some data, as the scenes that the pairs are made from.
pub(crate) struct Subject {
    scene: Scene,
    /// For the pairs with a node-link diagram, if the data is no graph itself.
    graph: Option<Scene>,
    rows: usize,
    columns: Vec<String>,
    /// Each way to colour it. A graph or a hierarchy always has colours.
    colors: Vec<Option<String>>,
}

fn base(data: impl Into<Loaded>) -> Result<Scene> {
    Scene::new(data, &Spec::morph("", ViewKind::Table, ViewKind::Table))
}

impl Subject {
    pub fn generated(rows: usize, has_times: bool) -> Result<Self> {
        let mut columns = table(rows)?.columns().to_vec();
        if has_times {
            columns.push(Column::numbers(MOMENT, (0..rows).map(|row| (60 * row / rows) as f64).collect()));
        }
        let table = Table::new(columns)?;
        let graph = Some(base(Loaded::of(Dataset::Graph(graph(&table)?)))?);
        let columns = NUMBERS.map(String::from).into();
        Ok(Self { scene: base(table)?, graph, rows, columns, colors: vec![None, Some("group".into())] })
    }

    /// A table is coloured by its categories with the most values up to twelve, or else by a number.
    pub fn of(loaded: Loaded) -> Result<Self> {
        let mut colors = vec![None];
        if let Dataset::Table(table) = &loaded.dataset {
            let values = |column: &Column| column.as_codes().map_or(0, |(_, names)| names.len());
            let usable = table.columns().iter().filter(|column| column.kind() != ColumnKind::Text);
            let best = usable.max_by_key(|column| Some(values(column)).filter(|&values| values <= 12));
            colors.extend(best.map(|column| Some(column.name().to_owned())));
        }
        let scene = base(loaded)?;
        Ok(Self { rows: scene.selected_rows().count(), scene, graph: None, columns: Vec::new(), colors })
    }

    /// Pairs that the data cannot give are left out.
    pub fn run(&self, plan: &Plan, renderer: &mut Renderer, mut each: impl FnMut(Timed)) -> Result<()> {
        let colors = &self.colors[if plan.is_quick { self.colors.len() - 1 } else { 0 }..];
        let cases = plan.with.iter().flat_map(|&with| plan.pairs(with).into_iter().map(move |pair| (with, pair)));
        for (with, pair) in cases {
            for color in colors {
                let graph = self.graph.as_ref().filter(|_| pair.contains(&ViewKind::NodeLink));
                if graph.is_some() && color.is_none() {
                    continue;
                }
                let Some(mut spec) = with.applied(self.spec(pair, color.clone(), with)) else { continue };
                spec.playback.size = plan.size;
                let start = Instant::now();
                let mut scene = match graph.unwrap_or(&self.scene).with_spec(&spec) {
                    Err(Error::Setting(_)) => continue,
                    built => built?,
                };
                let take = Take { first: 0.0, frames: plan.frames, read_back: true };
                let report = measure(&mut scene, renderer, take, start.elapsed(), |_, _| Ok(()))?;
                each(Timed {
                    from: pair[0].name(),
                    to: pair[1].name(),
                    rows: self.rows,
                    color: color.clone(),
                    with,
                    load_ms: report.load_ms + report.warm_up_ms,
                    p50: report.frame_ms.p50,
                    p95: report.frame_ms.p95,
                    stall_ms: report.stall_ms,
                });
            }
        }
        Ok(())
    }

    fn spec(&self, [from, to]: [ViewKind; 2], color: Option<String>, with: With) -> Spec {
        let mut to = View::from(to);
        if from == to.kind {
            // The second scatterplot is of the last two columns.
            to.columns = self.scene.spec().chart.columns.into_iter().rev().take(2).collect();
            to.columns = if self.columns.is_empty() { to.columns } else { self.columns[4..].to_vec() };
        }
        // Generated numbers have no names that say which are degrees.
        let placed = |view: View| match view.kind {
            ViewKind::Map if !self.columns.is_empty() => View { columns: vec!["c".into(), "a".into()], ..view },
            _ => view,
        };
        let mut spec = match with {
            With::Time => Spec::animate("", placed(from.into()), MOMENT),
            _ => Spec::morph("", placed(from.into()), placed(to)),
        };
        spec.chart.columns = self.columns.clone();
        spec.chart.color = color;
        spec
    }
}

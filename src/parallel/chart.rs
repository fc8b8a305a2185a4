//! A table made ready to draw: its axes, its selection and its colours.

use std::sync::Arc;

use glam::Vec2;

use super::axis::Axis;
use super::brushes::{self, Selection};
use super::coloring::Coloring;
use super::weights::Weights;
use crate::data::{Column, ColumnKind, Table, rows_in};
use crate::layout::{compact, count, counted};
use crate::marks::{Color, Inks, Legend};
use crate::spec::{ChartSpec, Look, within};
use crate::timing::approach;
use crate::{Error, Result};

/// Past this many rows, smooth lines cost more than a density and show less.
const MOST_LINES: usize = 2000;
const FLIP_SECONDS: f32 = 0.4;

/// Everything here follows from `settings` and `look`, but for the hover and the axes' gliding.
#[derive(Clone)]
pub(crate) struct Chart {
    pub table: Arc<Table>,
    /// With its columns listed and its brushes resolved.
    pub settings: ChartSpec,
    pub look: Look,
    pub inks: Inks,
    pub axes: Vec<Axis>,
    pub selection: Option<Selection>,
    pub coloring: Coloring,
    pub weights: Option<Weights>,
    /// What all the rows weigh, and what the selected ones do.
    pub totals: [f64; 2],
    pub label: Option<usize>,
    /// The row under the pointer, and where the pointer is.
    pub hovered: Option<(usize, Vec2)>,
    /// Changes with any setting but the followed rows, for caches to go by.
    pub revision: u64,
    left_out: Vec<String>,
}

impl Chart {
    pub fn new(table: Arc<Table>, settings: &ChartSpec, look: &Look) -> Result<Self> {
        Self::build(table, settings.clone(), look, None)
    }

    /// Takes new settings, and recomputes only what they change. After an error it is as it was.
    pub fn update(&mut self, settings: ChartSpec, look: &Look) -> Result<()> {
        *self = Self::build(self.table.clone(), settings, look, Some(self))?;
        Ok(())
    }

    /// For gestures, which only name columns and rows that exist. An edit that is refused all the same changes nothing.
    pub fn edit(&mut self, change: impl FnOnce(&mut ChartSpec)) {
        let mut settings = self.settings.clone();
        change(&mut settings);
        if settings != self.settings {
            self.update(settings, &self.look.clone()).ok();
        }
    }

    fn build(table: Arc<Table>, mut settings: ChartSpec, look: &Look, earlier: Option<&Self>) -> Result<Self> {
        let index_of = |name: &Option<String>| name.as_deref().map(|name| table.index_of(name)).transpose();
        let (color, label, weight) =
            (index_of(&settings.color)?, index_of(&settings.label)?, index_of(&settings.weight)?);
        check(&table, &settings)?;
        let mut left_out = earlier.map(|earlier| earlier.left_out.clone()).unwrap_or_default();
        if settings.columns.is_empty() {
            let mut columns;
            (columns, left_out) = table.default_columns();
            if columns.len() > 1 {
                columns.retain(|&column| Some(column) != weight);
            }
            settings.columns = columns.iter().map(|&column| table.columns()[column].name().to_owned()).collect();
        }
        let axes = axes(&table, &settings, earlier.map_or(&[], |earlier| &earlier.axes))?;

        let tests;
        (settings.brushes, tests) = brushes::resolve(&table, &settings.brushes)?.into_iter().unzip();
        let selection = Selection::new(&table, tests, earlier.and_then(|earlier| earlier.selection.as_ref()));
        let weights = match (weight, earlier.and_then(|earlier| earlier.weights.as_ref())) {
            (Some(column), Some(earlier)) if earlier.column == column => Some(earlier.clone()),
            (column, _) => column.map(|column| Weights::new(column, &table.columns()[column])).transpose()?,
        };
        let all = weights.as_ref().map_or(table.rows() as f64, |weights| weights.sum(0..table.rows()));
        let selected = selection.as_ref().map_or(all, |selection| {
            weights.as_ref().map_or(selection.count as f64, |weights| weights.sum(rows_in(&selection.mask)))
        });

        let inks = Inks::new(look.theme, &look.palette);
        let is_log = |settings: &ChartSpec| settings.color.as_ref().is_some_and(|name| settings.log.contains(name));
        let color_key = |settings: &ChartSpec, look: &Look| {
            (settings.color.clone(), is_log(settings), settings.weight.clone(), look.theme, look.palette.clone())
        };
        let coloring =
            match earlier.filter(|earlier| color_key(&earlier.settings, &earlier.look) == color_key(&settings, look)) {
                Some(earlier) => earlier.coloring.clone(),
                None => Coloring::new(&table, color, is_log(&settings), &inks),
            };
        let label = label.or_else(|| naming_column(&table));
        let hovered = earlier.and_then(|earlier| earlier.hovered);
        let totals = [all, selected];
        let is_same = |earlier: &&Self| {
            earlier.look == *look
                && ChartSpec { highlight: settings.highlight.clone(), ..earlier.settings.clone() } == settings
        };
        let revision = earlier.filter(is_same).map_or_else(crate::marks::unique_id, |earlier| earlier.revision);
        Ok(Self {
            table,
            settings,
            look: look.clone(),
            inks,
            axes,
            selection,
            coloring,
            weights,
            totals,
            label,
            hovered,
            revision,
            left_out,
        })
    }

    pub fn rows(&self) -> usize {
        self.table.rows()
    }

    pub fn column(&self, axis: &Axis) -> &Column {
        &self.table.columns()[axis.column]
    }

    /// Any column as an axis, whether or not it is among the chart's own.
    pub fn axis_of(&self, column: usize) -> Result<Axis> {
        let settings =
            ChartSpec { columns: vec![self.table.columns()[column].name().to_owned()], ..self.settings.clone() };
        Ok(axes(&self.table, &settings, &self.axes)?.swap_remove(0))
    }

    /// A row's colour, or grey if a brush leaves it out.
    pub fn color_of(&self, row: usize) -> Color {
        if self.is_selected(row) { self.coloring.of(row) } else { self.inks.context }
    }

    pub fn is_selected(&self, row: usize) -> bool {
        self.selection.as_ref().is_none_or(|selection| selection.holds(row))
    }

    pub fn mask(&self) -> Option<&[u64]> {
        self.selection.as_ref().map(|selection| &*selection.mask)
    }

    /// Whether rows are drawn as a density. It does not depend on the brushes, so that brushing never switches it.
    pub fn is_dense(&self) -> bool {
        self.weights.is_some() || self.rows() > self.settings.max_lines.unwrap_or(MOST_LINES)
    }

    /// A row's place in the table, from 0 to 1.
    pub fn order(&self, row: usize) -> f32 {
        ((row as f64 + 0.5) / self.rows() as f64) as f32
    }

    pub fn name_of(&self, row: usize) -> String {
        self.label
            .and_then(|column| self.table.columns()[column].text(row))
            .unwrap_or_else(|| format!("Row {}", count(row)))
    }

    /// Lets flips and moves glide on. The axes of the `held` columns stay where they are. Says whether any moved.
    pub fn glide(&mut self, elapsed: f32, held: &[usize]) -> bool {
        let mut moved = false;
        for axis in &mut self.axes {
            moved |= approach(&mut axis.turn, axis.is_flipped.into(), elapsed / FLIP_SECONDS);
            let step = (axis.nudge.abs() * 10.0 + 60.0) * elapsed;
            moved |= !held.contains(&axis.column) && approach(&mut axis.nudge, 0.0, step);
        }
        moved
    }

    /// How many rows there are, and how many are selected.
    pub fn note(&self) -> String {
        let rows = counted(self.rows(), "row");
        let note = self
            .selection
            .as_ref()
            .map_or(rows.clone(), |selection| format!("{} of {rows} selected", count(selection.count)));
        match self.weights {
            Some(_) => format!("{note}, counting as {}", compact(self.totals[1], 3)),
            None => note,
        }
    }

    pub fn followed_legend(&self) -> Option<Legend> {
        let entries = self
            .settings
            .highlight
            .iter()
            .enumerate()
            .map(|(index, &row)| (self.name_of(row), self.inks.followed(index)));
        (!self.settings.highlight.is_empty())
            .then(|| Legend::Swatches { title: String::new(), entries: entries.collect() })
    }

    /// What parallel axes leave out.
    pub fn axis_warnings(&self) -> Vec<String> {
        let mut warnings = Vec::new();
        if !self.left_out.is_empty() {
            warnings.push(format!("not drawn as axes: {}. --columns chooses them", self.left_out.join(", ")));
        }
        for axis in self.axes.iter().filter(|axis| axis.not_positive > 0) {
            let values = counted(axis.not_positive, "value");
            warnings
                .push(format!("the log axis of '{}' leaves out {values} of zero or less", self.column(axis).name()));
        }
        warnings
    }

    pub fn warnings(&self) -> Vec<String> {
        let mut warnings = Vec::new();
        let weight = self.weights.as_ref().map(|weights| &self.table.columns()[weights.column]);
        if let Some(column) = weight.filter(|column| column.missing() > 0) {
            warnings.push(format!(
                "'{}' is missing in {}, which count for nothing",
                column.name(),
                counted(column.missing(), "row")
            ));
        }
        if self.selection.as_ref().is_some_and(|selection| selection.count == 0) {
            warnings.push("the brushes select no rows".into());
        }
        warnings
    }
}

/// The first column of text, but a name rather than an id.
fn naming_column(table: &Table) -> Option<usize> {
    let texts = table.columns().iter().enumerate().filter(|(_, column)| column.kind() == ColumnKind::Text);
    let rank = |name: String| (!matches!(name.as_str(), "name" | "label"), name.ends_with("id"));
    texts.min_by_key(|(_, column)| rank(column.name().to_lowercase())).map(|(index, _)| index)
}

fn check(table: &Table, settings: &ChartSpec) -> Result<()> {
    settings.log.iter().chain(&settings.flip).try_for_each(|name| table.index_of(name).map(drop))?;
    if let Some(row) = settings.highlight.iter().find(|&&row| row >= table.rows()) {
        return Err(Error::setting(format!(
            "there is no row {row} to highlight; rows count from 0 to {}",
            table.rows() - 1
        )));
    }
    within("max-lines", settings.max_lines.unwrap_or(0) as f64, 0.0, 1e6)?;
    within("scroll", settings.scroll, 0.0, 1.0)?;
    within("top-row", settings.top_row, 0.0, 1e12)
}

fn axes(table: &Table, settings: &ChartSpec, earlier: &[Axis]) -> Result<Vec<Axis>> {
    let mut axes: Vec<Axis> = Vec::new();
    for name in &settings.columns {
        let (column, is_log, is_flipped) =
            (table.index_of(name)?, settings.log.contains(name), settings.flip.contains(name));
        if axes.iter().any(|axis| axis.column == column) {
            return Err(Error::setting(format!("the column '{name}' is listed twice")));
        }
        axes.push(match earlier.iter().find(|axis| axis.column == column && axis.is_log() == is_log) {
            Some(axis) => Axis { is_flipped, ..axis.clone() },
            None => Axis::new(column, &table.columns()[column], is_log, is_flipped)?,
        });
    }
    if axes.is_empty() {
        return Err(Error::setting("no column has a value to draw; `vizmorph inspect` shows how the file was read"));
    }
    Ok(axes)
}

//! `heatmap:X,Y` and `heatmap:X,Y,VALUE`. A tile's colour is what its rows amount to, and each row is a part of its tile.

use std::sync::Arc;

use glam::{Vec2, vec2};
use rayon::prelude::*;

use super::channels::Channels;
use super::figure::{Description, Figure, Interaction};
use super::latest::Latest;
use super::layers::Layers;
use super::mark_set::{Encoding, Level, Mark, MarkSet};
use super::slots::{slots, title};
use crate::Result;
use crate::chart::{
    AmountWriter, Binning, Chart, Coloring, Groups, LayoutKey, Legend, Measure, Playing, Scope, Setting, Sketching,
    Unshown,
};
use crate::data::Column;
use crate::guides::{Axes, Counter, KeyedLabel, Tooltip};
use crate::layout::{Rect, Scale};
use crate::marks::{Align, Color, Coordinates, Font, Key, Label, Shared, Viewport};
use crate::message::Message;
use crate::spec::{Brush, ChartSpec};

const MOST_NAMES: [usize; 2] = [60, 40];
const NUMBER: Font = Font::regular(11.5);

/// The groups along x and along y, of all the parts of a chart.
struct Sides([Groups; 2]);

/// The ramp that all the parts share.
struct Ramp(Coloring);

struct Tile {
    groups: [usize; 2],
    rows: Shared<u32>,
    /// Of the selected rows.
    amount: Option<f64>,
}

struct Heatmap {
    sides: Arc<Sides>,
    measure: Measure,
    ramp: Arc<Ramp>,
    /// By y and then by x, but only those that have rows. They are for the chart of this revision.
    tiles: (u64, Arc<[Tile]>),
    marks: Latest<LayoutKey, Arc<MarkSet>>,
    note: Option<Message>,
}

pub(super) fn build(channels: Channels, chart: &Chart) -> Result<Box<dyn Figure>> {
    let refusal = || channels.needs_form("two columns to group by, and perhaps one of numbers to aggregate");
    let (names, measure) = match channels.names {
        [names @ .., value] if names.len() == 2 => (names, Channels::measure(value, chart)?.ok_or_else(refusal)?),
        names => (names, Measure::default()),
    };
    let sides = chart.across_parts(|whole, _| {
        let mut columns = Channels { names, ..channels }.columns(whole)?;
        for other in whole.measures().into_iter().chain(whole.grouping_columns()) {
            columns.extend((columns.len() < 2 && !columns.contains(&other)).then_some(other));
        }
        let columns: [usize; 2] = columns.try_into().map_err(|_| refusal())?;
        let usual = (whole.rows_on_show() as f32).powf(0.25) * 2.6;
        let side = |side: usize| {
            let binning = Binning::of(&whole.settings).usually((usual * [1.3, 0.9][side]).clamp(5.0, 70.0) as usize);
            Groups::new(whole, columns[side], &binning).map(|groups| groups.arranged(whole, measure, MOST_NAMES[side]))
        };
        Ok(Sides([side(0)?, side(1)?]))
    })?;
    let tiles = sides.tiles(chart, measure);
    let ramp = chart.across_parts(|_, _| {
        let amounts =
            |part: &Chart, tiles: &[Tile]| Vec::from_iter(tiles.iter().filter_map(|tile| measure.of(part, &tile.rows)));
        let mut all = amounts(chart, &tiles);
        for part in chart.siblings().filter(|_| chart.is_part()) {
            all.extend(amounts(&part, &sides.tiles(&part, measure)));
        }
        ramp(chart, measure, all)
    })?;
    let note = channels.note(&sides.0.each_ref().map(|groups| groups.column), chart);
    Ok(Box::new(Heatmap { sides, measure, ramp, tiles: (chart.revision, tiles), marks: Latest::default(), note }))
}

fn ramp(chart: &Chart, measure: Measure, mut amounts: Vec<f64>) -> Result<Ramp> {
    amounts.sort_unstable_by(f64::total_cmp);
    let mut scaling = measure.scaling(chart, None).0;
    // A few crowded tiles would leave all the others one colour.
    let is_skewed = amounts.last().is_some_and(|most| *most > 30.0 * amounts[amounts.len() / 2]);
    scaling.is_log |= measure.column.is_none() && scaling.domain.is_none() && is_skewed && amounts[0] > 0.0;
    let column = measure.column_of(chart, &measure.title(chart), &amounts);
    let scale = if amounts.is_empty() { Scale::of(&column) } else { scaling.scale(&column)? };
    Ok(Ramp(Coloring::by_number(&column, &scale, chart)))
}

/// Each home below `count` that has rows, in order, with those rows. It is a counting sort.
fn rows_by_home(homes: &[u32], count: usize) -> Vec<(u32, Vec<u32>)> {
    // Each home's number of rows, and then its place in the list.
    let mut slots = vec![0_u32; count];
    for &home in homes {
        if let Some(rows) = slots.get_mut(home as usize) {
            *rows += 1;
        }
    }
    let mut lists = Vec::new();
    for (home, slot) in (0..).zip(&mut slots).filter(|(_, rows)| **rows > 0) {
        lists.push((home, Vec::with_capacity(*slot as usize)));
        *slot = lists.len() as u32 - 1;
    }
    for (row, &home) in (0..).zip(homes) {
        if let Some(&slot) = slots.get(home as usize) {
            lists[slot as usize].1.push(row);
        }
    }
    lists
}

impl Sides {
    /// Each row's tile, counted along x and then along y.
    fn locator<'a>(&'a self, chart: &'a Chart) -> impl Fn(usize) -> Option<u32> + Sync + 'a {
        let [x, y] = self.0.each_ref().map(|groups| groups.locator(chart));
        let width = self.0[0].groups.len();
        move |row| Some((y(row)? * width + x(row)?) as u32)
    }

    fn tiles(&self, chart: &Chart, measure: Measure) -> Arc<[Tile]> {
        let [width, height] = self.0.each_ref().map(|groups| groups.groups.len());
        let tile_of = self.locator(chart);
        let home = |row: usize| tile_of(row).unwrap_or(u32::MAX);
        let homes: Vec<u32> = (0..chart.rows()).into_par_iter().with_min_len(1 << 14).map(home).collect();
        let tile = |(home, rows): (u32, Vec<u32>)| {
            let is_selected = |&row: &u32| chart.is_selected(row as usize);
            let picked = chart.selection.as_ref().map(|_| Vec::from_iter(rows.iter().copied().filter(is_selected)));
            let selected = picked.as_ref().unwrap_or(&rows);
            let amount = measure.of(chart, selected).filter(|_| measure.is_observed(chart, selected));
            Tile { groups: [home as usize % width, home as usize / width], rows: rows.into(), amount }
        };
        rows_by_home(&homes, width * height).into_iter().map(tile).collect()
    }

    fn key(&self, tile: &Tile, chart: &Chart) -> Key {
        [0, 1].map(|side| self.0[side].member(tile.groups[side], chart)).into_iter().collect()
    }

    fn name(&self, tile: &Tile) -> String {
        [0, 1].map(|side| self.0[side].groups[tile.groups[side]].name.as_str()).join(", ")
    }
}

impl Heatmap {
    fn writer(&self, chart: &Chart) -> AmountWriter {
        AmountWriter::new(chart, self.measure, &Vec::from_iter(self.tiles.1.iter().filter_map(|tile| tile.amount)))
    }

    /// The axes, and each tile with its place and its colour.
    fn layout(&self, scope: Scope) -> (Axes, Vec<(&Tile, Rect, Color)>) {
        let chart = scope.chart;
        let [(across, x), (up, mut y)] = [0, 1].map(|side| slots(&self.sides.0[side], scope, side));
        // Where names are thinned out, the row of all the smaller groups keeps its name, or it would pass for one group.
        if self.sides.0[1].groups.last().is_some_and(|last| last.is_many()) {
            y.ticks.rotate_right(1);
        }
        let axes = Axes::new(scope, x, y);
        let tiles = &self.tiles.1;
        let amounts = Column::numbers("", tiles.iter().map(|tile| tile.amount.unwrap_or(f64::NAN)).collect());
        let colors = self.ramp.0.of_numbers(&amounts);
        let placed = tiles.iter().enumerate().map(|(index, tile)| {
            let [low, high] =
                [0, 1].map(|end| Axes::point(axes.area, vec2(across[tile.groups[0]][end], up[tile.groups[1]][end])));
            let color = colors.as_ref().filter(|_| tile.amount.is_some()).map(|colors| colors.of(index));
            (
                tile,
                Rect::new(low.x, high.y, high.x, low.y),
                color.unwrap_or(chart.inks.rule).faded(chart.look.opacity.unwrap_or(1.0) as f32),
            )
        });
        let placed = placed.collect();
        (axes, placed)
    }
}

impl Figure for Heatmap {
    fn follow(&mut self, chart: &Chart) {
        if self.tiles.0 != chart.revision {
            self.tiles = (chart.revision, self.sides.tiles(chart, self.measure));
        }
    }

    fn marks(&mut self, scope: Scope) -> Vec<Arc<MarkSet>> {
        let chart = scope.chart;
        self.follow(chart);
        vec![self.marks.get(scope.key(), || {
            let (axes, tiles) = self.layout(scope);
            let mut set = MarkSet::new(chart, self.measure, Encoding::Color, Coordinates::Cartesian(axes.area));
            set.levels.extend(self.sides.0.iter().map(|groups| Level::of(groups, chart, None)));
            for (tile, rect, color) in tiles {
                set.marks.push(Mark::new(self.sides.key(tile, chart), tile.rows.clone(), color, rect.into()));
            }
            set.into()
        })]
    }

    fn draw(&mut self, scope: Scope, _: f32, layers: &mut Layers) {
        self.follow(scope.chart);
        let (chart, sides, measure) = (scope.chart, &self.sides, self.measure);
        let (axes, tiles) = self.layout(scope);
        layers.add_axes(&axes, scope, 1.0);
        let title = measure.title(chart);
        let writer = self.writer(chart);
        // All the tiles get their numbers in one form, or none does.
        let numbers = |form: usize| {
            let writer = writer.in_form(form);
            let mut labels = Vec::new();
            for &(tile, rect, color) in &tiles {
                let (sign, number) = (chart.estimate_sign(&tile.rows), writer.clone());
                let write = move |amount: f64| format!("{sign}{}", number.write(amount));
                let text = tile.amount.map(&write).unwrap_or_default();
                if rect.height() <= 15.0 || rect.width() <= 30.0 || NUMBER.width(&text) >= rect.width() - 6.0 {
                    return None;
                }
                let lines = vec![Label::new(text, NUMBER, rect.center(), Align::Middle, color.contrasting())];
                let counter = tile.amount.map(|amount| Counter::of(amount, write));
                labels.extend(counter.map(|own| KeyedLabel::amount(sides.key(tile, chart), &title, lines, own)));
            }
            Some(labels)
        };
        layers.add_labels(chart, || (0..3).find_map(numbers).unwrap_or_default());
    }
}

impl Description for Heatmap {
    fn columns(&self, _: &Chart) -> Vec<usize> {
        self.sides.0.iter().map(|groups| groups.column).chain(self.measure.column).collect()
    }

    fn legends(&self, _: &Chart, _: Viewport) -> Vec<Legend> {
        self.ramp.0.legend.iter().cloned().collect()
    }

    fn titles(&self, chart: &Chart) -> [String; 2] {
        self.sides.0.each_ref().map(|groups| title(groups, chart))
    }

    fn unshown(&self, chart: &Chart) -> Unshown {
        Unshown { outside: chart.rows() - self.tiles.1.iter().map(|tile| tile.rows.len()).sum::<usize>(), missing: 0 }
    }

    fn heeds(&self, chart: &Chart) -> Vec<Setting> {
        let sides =
            self.sides.0.iter().flat_map(|own| [own.heeds(chart), Setting::of_axes(chart, &[own.column])].concat());
        let of_ramp = self.measure.heeds(chart).into_iter().filter(|own| !own.is(&ChartSpec::flip));
        sides.chain(of_ramp).chain([ChartSpec::sort]).collect()
    }

    fn shows_color(&self) -> bool {
        false
    }

    fn values(&self, chart: &Chart) -> Vec<Column> {
        let tiles = &self.tiles.1;
        let amounts = Vec::from_iter(tiles.iter().map(|tile| tile.amount.unwrap_or(f64::NAN)));
        let labels = Column::texts("label", tiles.iter().map(|tile| Some(self.sides.name(tile))));
        let mut columns = vec![labels, self.measure.column_of(chart, "value", &amounts)];
        for (side, axis) in ["x", "y"].into_iter().enumerate() {
            let own = self.sides.0[side].labels(chart, &Vec::from_iter(tiles.iter().map(|tile| tile.groups[side])));
            let names = [axis.to_owned(), format!("{axis} from"), format!("{axis} to")];
            columns.extend(own.into_iter().zip(names).map(|(column, name)| column.renamed(name)));
        }
        columns.extend(chart.estimates(tiles.iter().map(|tile| &tile.rows[..])));
        columns
    }

    fn playing(&self, _: &Chart) -> Playing {
        Playing::Aggregated { groups: self.sides.0.iter().map(|side| side.column).collect(), measure: self.measure }
    }

    fn sketching(&self, chart: &Chart) -> Option<Sketching> {
        let tile_of = self.sides.locator(chart);
        let kind = |row: usize| Some(2 * tile_of(row)? + u32::from(chart.is_selected(row)));
        Some(Sketching::Amounts { kinds: (0..chart.rows()).map(kind).collect(), measure: self.measure })
    }

    fn notes(&self, _: &Chart) -> Vec<Message> {
        self.note.iter().cloned().collect()
    }
}

impl Interaction for Heatmap {
    fn group_at(&mut self, at: Vec2, scope: Scope) -> Option<Vec<Brush>> {
        self.follow(scope.chart);
        let (tile, ..) = self.layout(scope).1.into_iter().find(|(_, rect, _)| rect.contains(at))?;
        let of_side = |(side, group): (&Groups, usize)| {
            scope.chart.whole().brushes_round(&[side.column], &side.groups[group].rows)
        };
        Some(self.sides.0.iter().zip(tile.groups).flat_map(of_side).collect())
    }

    fn describe(&mut self, at: Vec2, scope: Scope) -> Option<Tooltip> {
        self.follow(scope.chart);
        let (tile, ..) = self.layout(scope).1.into_iter().find(|(_, rect, _)| rect.contains(at))?;
        let name = self.sides.name(tile);
        let amount = self.writer(scope.chart).write(tile.amount?);
        Some(Tooltip::new(&name).with(
            None,
            format!("{} in {name}", scope.chart.words.name(&self.measure.title(scope.chart))),
            amount,
        ))
    }
}

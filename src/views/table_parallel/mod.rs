//! A table turns into parallel coordinates, one column at a time (Ruchikachorn and Mueller, 2015, section 3.2).

mod sizes;
mod table;
#[cfg(test)]
mod tests;

use std::sync::Arc;

use glam::{BVec2, Vec2, vec2};

use self::sizes::{Layout, Sizes};
use self::table::TableMarks;
use super::by_column::{Pose, Poser, Schedule};
use super::channels::Channels;
use super::figure::{AxisLine, Description, Figure, Interaction};
use super::latest::Latest;
use super::layers::Layers;
use super::parallel::{GESTURES, Gestures, Lines, Painter, Plot, Slot, line_style};
use crate::Result;
use crate::chart::{Chart, Legend, Place, Scope, Setting, Sketching, Unshown};
use crate::guides::Plane;
use crate::marks::{Piece, Rows, Viewport};
use crate::message::Message;
use crate::spec::{ChartSpec, Timing, ViewKind};
use crate::stage::{Input, Reaction};
use crate::timing::{ease, stage};

/// More segments than this take too long to draw one by one, even for the moment of a morph.
const MOST_SEGMENTS: usize = 40_000;

#[derive(Default)]
struct TableParallel {
    /// Whether it stays a table, and so has no axes to scale.
    is_table_only: bool,
    poser: Poser,
    gestures: Gestures,
    /// By the columns and the label that it was measured for.
    sizes: Latest<Vec<Option<usize>>, Arc<Sizes>>,
    lines: Lines,
    table: TableMarks,
}

pub(super) fn build(channels: Channels, _: &Chart) -> Result<Box<dyn Figure>> {
    Ok(Box::new(TableParallel { is_table_only: channels.kinds == [ViewKind::Table; 2], ..TableParallel::default() }))
}

fn measured(sizes: &Latest<Vec<Option<usize>>, Arc<Sizes>>, chart: &Chart) -> Arc<Sizes> {
    let key = chart.axes.iter().map(|axis| Some(axis.column)).chain([chart.label]).collect();
    sizes.get(key, || Sizes::new(chart).into())
}

impl TableParallel {
    fn schedule(&self, chart: &Chart, place: Place) -> Schedule {
        let squeezes = measured(&self.sizes, chart).needs_squeeze(chart, &plain_plot(chart, place));
        Schedule { squeezes, ..Schedule::new(chart, place.timing) }
    }

    fn pose(&self, chart: &Chart, place: Place) -> Pose {
        self.poser.pose(&self.schedule(chart, place), place.blend)
    }

    /// Before its rows leave for another figure, a table compresses until all of them are in view.
    fn layout(&self, Scope { chart, place }: Scope, presence: f32) -> Layout {
        let mut pose = self.pose(chart, place);
        pose.squeeze = pose.squeeze.max(1.0 - stage(presence, 0.4, 1.0));
        measured(&self.sizes, chart).layout(chart, plain_plot(chart, place), &pose)
    }
}

pub(super) fn plain_plot(chart: &Chart, place: Place) -> Plot {
    Plot::new(Scope { chart, place })
}

/// Each row as the segments of its line. Between columns of a table, where it has none, it is a dash in each cell.
pub(super) fn line_rows(chart: &Chart, plot: Plot) -> Rows {
    let (chart, gaps) = (chart.clone(), plot.gaps());
    let is_table = plot.slots.iter().all(|slot| slot.open == 0.0);
    let cells: Vec<_> = plot.visible_slots().copied().collect();
    let parts = if is_table { cells.len() } else { gaps.len() };
    let styles = [false, true].map(|is_selected| line_style(&chart, &plot, is_selected));
    let radius = (plot.rows.pitch as f32 / 2.0).clamp(0.4, 3.0);
    Rows::new(chart.rows(), parts, (chart.rows() * parts) as f32 / MOST_SEGMENTS as f32, move |row, part| {
        let (color, (width, opacity)) = (chart.color_of(row), styles[usize::from(chart.is_selected(row))]);
        if is_table {
            let slot = cells.get(part)?;
            let center = chart.axes[slot.axis].extended_unit(row).map(|_| vec2(slot.x, plot.rows.y(row)))?;
            let reach = vec2(slot.clearing * 0.8, 0.0);
            return Some(Piece::segment(center - reach, center + reach, 2.0 * radius, color.faded(opacity.max(0.5))));
        }
        let gap = gaps.get(part)?;
        let [from, to] = plot.segment(&chart, gap, row)?;
        Some(Piece::segment(from, to, width, color.faded(opacity * gap.opacity.max(0.3))))
    })
}

impl Figure for TableParallel {
    fn rows(&mut self, scope: Scope) -> Rows {
        line_rows(scope.chart, self.layout(scope, 0.0).plot)
    }

    fn draw(&mut self, scope: Scope, presence: f32, layers: &mut Layers) {
        let (layout, chart) = (self.layout(scope, presence), scope.chart);
        let is_parallel = layout.plot.slots.iter().all(|slot| slot.slide == 1.0);
        layers.is_exact = is_parallel && Lines::are_plain(chart);
        if !is_parallel {
            layers.opacity = ease(stage(presence, 0.0, 0.45));
        }
        self.table.draw_ground(chart, &layout, &mut layers.ground);
        self.lines.draw(chart, &layout.plot, scope.place.is_morphing(), layers.own_rows());
        let mut painter = Painter::new(chart, &layout.plot);
        if !chart.look.bare {
            table::draw_text(chart, &layout, &mut painter, &mut layers.over);
        }
        layers.remarks.extend(painter.finish(&mut layers.over));
        layers.follows = 1.0;
    }

    fn axis_lines(&mut self, scope: Scope) -> Vec<AxisLine> {
        let plot = self.layout(scope, 0.0).plot;
        let line = |slot: &Slot| AxisLine {
            axis: scope.chart.axes[slot.axis].clone(),
            ends: slot.ends.map(|y| vec2(slot.x, y)),
            title: vec2(slot.x, plot.header.bottom - 8.0),
        };
        plot.slots.iter().filter(|slot| slot.slide == 1.0).map(line).collect()
    }

    fn follows_columns(&self) -> bool {
        true
    }

    /// A table that fits gives the time of the first stage to the others, so the length does not depend on the frame.
    fn designed_seconds(&self, chart: &Chart, timing: Timing) -> Option<f32> {
        Some(Schedule::new(chart, timing).seconds())
    }
}

impl Description for TableParallel {
    fn columns(&self, chart: &Chart) -> Vec<usize> {
        chart.axes.iter().map(|axis| axis.column).collect()
    }

    fn legends(&self, chart: &Chart, _: Viewport) -> Vec<Legend> {
        chart.color_legends(chart.is_dense())
    }

    fn sketching(&self, chart: &Chart) -> Option<Sketching> {
        let has_first_rows_in_view = !self.is_table_only || chart.settings.top_row == 0.0;
        (chart.is_dense() && has_first_rows_in_view).then_some(Sketching::FirstRows)
    }

    fn notes(&self, chart: &Chart) -> Vec<Message> {
        chart.axis_warnings(chart.label.filter(|_| self.is_table_only))
    }

    fn unshown(&self, chart: &Chart) -> Unshown {
        if self.is_table_only { Unshown::default() } else { Unshown::leaving(&chart.axes) }
    }

    fn heeds(&self, chart: &Chart) -> Vec<Setting> {
        let own = [Setting::of_axes(chart, &self.columns(chart)), vec![ChartSpec::max_lines]].concat();
        if self.is_table_only { Vec::new() } else { own }
    }

    fn check(&self, chart: &Chart) -> Result<()> {
        if self.is_table_only { Ok(()) } else { chart.check_axes() }
    }
}

impl Interaction for TableParallel {
    fn would_hold(&mut self, at: Vec2, scope: Scope) -> bool {
        Gestures::would_hold(scope.chart, &self.layout(scope, 1.0).plot, at)
    }

    fn scrolls(&mut self, scope: Scope) -> bool {
        self.layout(scope, 1.0).plot.scrollbars.iter().any(|bar| bar.opacity > 0.5)
    }

    fn plane(&mut self, at: Vec2, scope: Scope) -> Option<Plane> {
        self.layout(scope, 1.0).plot.plane(at, scope.chart)
    }

    fn magnifies(&self) -> BVec2 {
        BVec2::FALSE
    }

    fn input(&mut self, input: Input, chart: &mut Chart, place: Place) -> Option<Reaction> {
        let pose = self.pose(chart, place);
        let layout = |chart: &Chart| measured(&self.sizes, chart).layout(chart, plain_plot(chart, place), &pose).plot;
        let tapped = self.gestures.handle(input, chart, &layout);
        match tapped {
            // Samples are drawn only between axes, so no column may become a table's.
            Some(column) if chart.sampled.is_some() => chart.flip(column),
            Some(column) => self.poser.toggle(&self.schedule(chart, place), place.blend, column),
            None => {}
        }
        Some(Reaction { pause: tapped.is_some(), cursor: self.gestures.cursor })
    }

    fn glide(&mut self, elapsed: f32, chart: &mut Chart, place: Place) -> bool {
        let schedule = self.schedule(chart, place);
        self.poser.glide(&schedule, elapsed) | chart.glide(elapsed, &self.gestures.dragged_columns())
    }

    fn gestures(&self) -> Vec<(&'static str, &'static str)> {
        [("Click a title", "Morph that column alone")].into_iter().chain(GESTURES).collect()
    }

    fn held(&self, chart: &Chart) -> Option<Vec<String>> {
        self.poser.held(chart)
    }

    fn hold(&mut self, chart: &Chart, names: Option<&[String]>) -> Result<()> {
        self.poser.hold(chart, names)
    }
}

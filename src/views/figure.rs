//! What a view must be able to do, to be morphed to any other.
//!
//! A `Figure` draws. Its `Description` says what it shows, and its `Interaction` what a pointer can do to it. A figure
//! that holds two views and the morph between them is a designed pair.

use std::sync::Arc;

use glam::{BVec2, Vec2};

use super::{Layers, MarkSet};
use crate::Result;
use crate::chart::{Axis, Chart, Legend, Place, Playing, Scope, Setting, Sketching, Unshown};
use crate::data::Column;
use crate::guides::{Plane, Tooltip};
use crate::layout::Rect;
use crate::marks::{Rows, Viewport};
use crate::message::Message;
use crate::spec::{Anchor, Brush, ChartSpec, Timing};
use crate::stage::{Controls, Input, Reaction};

/// A view, or a designed pair of views and all that lies between them.
pub(crate) trait Figure: Description + Interaction + Send {
    /// The pieces of each row. A view of groups takes them from its marks.
    fn rows(&mut self, scope: Scope) -> Rows {
        self.marks(scope).first().map_or_else(|| Rows::single(scope.chart.rows(), |_| None), MarkSet::rows)
    }

    /// `presence` falls from 1 to 0 as the rows get ready to leave for another figure. The caller fades the layers.
    fn draw(&mut self, scope: Scope, presence: f32, layers: &mut Layers);

    /// The keyed marks of each panel. There are none if each row is a mark by itself.
    fn marks(&mut self, _: Scope) -> Vec<Arc<MarkSet>> {
        Vec::new()
    }

    /// Its axes, if each row is a dot between them or a line across them.
    fn axis_lines(&mut self, _: Scope) -> Vec<AxisLine> {
        Vec::new()
    }

    /// The chart has changed, but not in its layout.
    fn follow(&mut self, _: &Chart) {}

    /// Whether it reads its columns from the chart as it goes, and so need not be built anew when they change.
    fn follows_columns(&self) -> bool {
        false
    }

    /// The length of the morph between its own two views, if it gives one. `Place::blend` says how far that has gone.
    fn designed_seconds(&self, _: &Chart, _: Timing) -> Option<f32> {
        None
    }

    /// How much of the blend a drag of one point adds, in each direction.
    fn pull(&self) -> Option<Vec2> {
        None
    }
}

/// An axis as a line in the frame.
#[derive(Clone)]
pub(crate) struct AxisLine {
    pub axis: Axis,
    /// Where its least value lies, and its greatest.
    pub ends: [Vec2; 2],
    /// The middle of its title, if it is one of several parallel axes.
    pub title: Vec2,
}

impl AxisLine {
    pub fn point(&self, unit: f32) -> Vec2 {
        self.ends[0].lerp(self.ends[1], unit)
    }
}

/// What a figure shows, whatever its size.
pub(crate) trait Description {
    /// The columns that it shows.
    fn columns(&self, chart: &Chart) -> Vec<usize>;

    fn legends(&self, chart: &Chart, _: Viewport) -> Vec<Legend> {
        chart.color_legends(false)
    }

    /// The x and y axis titles, for small multiples to write once.
    fn titles(&self, _: &Chart) -> [String; 2] {
        Default::default()
    }

    fn unshown(&self, _: &Chart) -> Unshown {
        Unshown::default()
    }

    /// The settings that change it, beyond those that change every view.
    fn heeds(&self, chart: &Chart) -> Vec<Setting> {
        Setting::of_axes(chart, &self.columns(chart))
    }

    /// Whether the chart's colour colours its marks.
    fn shows_color(&self) -> bool {
        true
    }

    /// The numbers behind its marks. Unless it aggregates, those are each row's own.
    fn values(&self, chart: &Chart) -> Vec<Column> {
        let shown = self.columns(chart).into_iter().map(|column| chart.column_at(column));
        let rows = Vec::from_iter(0..chart.rows() as u32);
        let estimates = chart.estimates(rows.chunks(1));
        let is_own = |column: &&Column| {
            column.name() != "label" && estimates.as_ref().is_none_or(|own| own.name() != column.name())
        };
        [chart.labels(&rows)].into_iter().chain(shown.filter(is_own).cloned()).chain(estimates.clone()).collect()
    }

    fn playing(&self, _: &Chart) -> Playing {
        Playing::Rows
    }

    /// Which rows it needs to draw a moment of very many events. Without any, it is laid out with all of them.
    /// The chart has all the rows.
    fn sketching(&self, _: &Chart) -> Option<Sketching> {
        None
    }

    /// If it shows only the leading groups of a column: that column, and how many.
    fn ranks(&self) -> Option<(usize, usize)> {
        None
    }

    /// Whether the time can stand large at the bottom right, behind the marks. Otherwise it gets a band of its own.
    /// The chart is a moment of the animation.
    fn has_room_for_clock(&self, _: &Chart) -> bool {
        false
    }

    /// What it chose or left out.
    fn notes(&self, _: &Chart) -> Vec<Message> {
        Vec::new()
    }

    /// Refuses settings that it cannot draw.
    fn check(&self, _: &Chart) -> Result<()> {
        Ok(())
    }
}

/// What a figure adds to the hovering, pinning, selecting and zooming that every figure has.
pub(crate) trait Interaction {
    /// Where a note points that is pinned to a bar, or to a place that the axes do not give.
    fn locate(&mut self, _: &Anchor, _: Scope) -> Option<Vec2> {
        None
    }

    /// Brushes for the rows of the bar, the wedge or the tile at a place.
    fn group_at(&mut self, _: Vec2, _: Scope) -> Option<Vec<Brush>> {
        None
    }

    /// What lies under the pointer, beside any row: a bar, a wedge or a facet.
    fn describe(&mut self, _: Vec2, _: Scope) -> Option<Tooltip> {
        None
    }

    /// The axis that is nearest to a place, if its axes are not those of a grid. A zoom narrows its domain.
    fn plane(&mut self, _: Vec2, _: Scope) -> Option<Plane> {
        None
    }

    /// The rectangle that each panel's marks are placed in.
    fn plots(&mut self, scope: Scope) -> Vec<Rect> {
        vec![scope.place.body]
    }

    /// Whether a zoom magnifies it along x, and along y, where it has no domain to narrow.
    fn magnifies(&self) -> BVec2 {
        BVec2::TRUE
    }

    /// Handles an input. `None` leaves it to hovering, pinning and dragging to morph.
    fn input(&mut self, _: Input, _: &mut Chart, _: Place) -> Option<Reaction> {
        None
    }

    /// Whether a press here would take hold of a part of it, which no tool then overrides.
    fn would_hold(&mut self, _: Vec2, _: Scope) -> bool {
        false
    }

    /// Whether it has more than fits, so that a wheel scrolls it.
    fn scrolls(&mut self, _: Scope) -> bool {
        false
    }

    /// A tap that hit no row.
    fn tap(&mut self, _: Vec2, _: &mut Chart, _: Place) {}

    /// Lets what was dragged or turned move on in real time. Says whether anything moved.
    fn glide(&mut self, _elapsed: f32, _: &mut Chart, _: Place) -> bool {
        false
    }

    fn controls(&self, _: &Chart, _: &mut ChartSpec, _: &mut dyn Controls) {}

    fn gestures(&self) -> Vec<(&'static str, &'static str)> {
        Vec::new()
    }

    /// The columns that are held in its second view while the rest are in its first, if any are held.
    fn held(&self, _: &Chart) -> Option<Vec<String>> {
        None
    }

    fn hold(&mut self, _: &Chart, _: Option<&[String]>) -> Result<()> {
        Ok(())
    }
}

/// The length of a figure that does not give its own.
pub(crate) const USUAL_SECONDS: f32 = 3.0;

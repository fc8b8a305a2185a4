//! What a view must be able to do, to be morphed to any other.

use glam::{BVec2, Vec2};

use crate::Result;
use crate::chart::{Chart, Legend, Place, Playing, Scope, Setting, Unshown};
use crate::data::Column;
use crate::guides::{Axes, Grid, Plane, Tooltip};
use crate::layout::Rect;
use crate::marks::{Frame, Inks, Label, Rows, Sheet, Viewport};
use crate::spec::{Anchor, Brush, ChartSpec, Timing};
use crate::stage::{Controls, Input, Reaction};

/// What is written round a chart.
#[derive(Clone, Debug, Default)]
pub(crate) struct Caption {
    pub title: Option<String>,
    /// The line under the title.
    pub note: String,
    pub legends: Vec<Legend>,
    /// The time, if the chart has one.
    pub clock: Option<Label>,
}

/// A figure's marks, in layers that can fade apart from each other.
pub(crate) struct Layers {
    /// Under the ground, with one for each panel.
    pub grids: Vec<Grid>,
    pub ground: Frame,
    /// `None` leaves it to be drawn from the rows' pieces.
    pub rows: Option<Frame>,
    pub over: Frame,
    /// Whether the rows look just like their pieces, which can then take their place unseen.
    pub is_exact: bool,
    /// How much of the ground and of what lies over the rows is left.
    pub opacity: f32,
    /// How far it has drawn the followed rows itself.
    pub follows: f32,
    /// Added to the note.
    pub remarks: Vec<String>,
    pub caption: Caption,
    /// The caption that is giving way to it, and how far that has gone.
    pub earlier: Option<(Caption, f32)>,
}

impl Layers {
    pub fn new(viewport: Viewport, opacity: f32) -> Self {
        let (ground, over) = (Frame::clear(viewport), Frame::clear(viewport));
        Self {
            grids: Vec::new(),
            ground,
            rows: None,
            over,
            is_exact: true,
            opacity,
            follows: 0.0,
            remarks: Vec::new(),
            caption: Caption::default(),
            earlier: None,
        }
    }

    /// The layer of the rows, which the figure then draws itself.
    pub fn own_rows(&mut self) -> &mut Frame {
        self.rows.get_or_insert_with(|| Frame::clear(self.ground.viewport))
    }

    /// Takes in the layers of one panel, cut off at its edges.
    pub fn absorb(&mut self, panel: Self, frame: Rect) {
        self.grids.extend(panel.grids);
        self.ground.append(panel.ground.clipped(frame), 1.0);
        panel.rows.into_iter().for_each(|rows| self.own_rows().append(rows.clipped(frame), 1.0));
        self.over.append(panel.over.clipped(frame), 1.0);
        self.is_exact &= panel.is_exact;
        self.opacity = panel.opacity;
        self.follows = panel.follows;
        for remark in panel.remarks {
            self.remarks.extend((!self.remarks.contains(&remark)).then_some(remark));
        }
    }

    /// Adds two axes, unless the picture is bare.
    pub fn add_axes(&mut self, axes: &Axes, scope: Scope, opacity: f32) {
        if !scope.chart.look.bare && opacity > 0.0 {
            self.grids.push_mut(axes.grid(scope)).opacity = opacity;
        }
    }

    /// Takes all that lies under the rows.
    pub fn take_ground(&mut self, inks: &Inks) -> Frame {
        let mut frame = Frame::clear(self.ground.viewport);
        self.grids.drain(..).for_each(|grid| grid.draw(inks, &mut frame));
        frame.layers.append(&mut self.ground.layers);
        frame
    }

    /// Adds rules and labels, under the rows and over them, unless the picture is bare.
    pub fn annotate(&mut self, chart: &Chart, opacity: f32, draw: impl FnOnce(&mut Sheet, &mut Sheet)) {
        if chart.look.bare || opacity <= 0.0 {
            return;
        }
        let (mut under, mut over) = Default::default();
        draw(&mut under, &mut over);
        self.ground.push_faded_sheet(under, opacity);
        self.over.push_faded_sheet(over, opacity);
    }
}

/// A view, or a designed pair of views and all that lies between them. A new view needs only the first three methods.
pub(crate) trait Figure: Send {
    /// The columns that it shows.
    fn columns(&self, chart: &Chart) -> Vec<usize>;

    fn rows(&mut self, scope: Scope) -> Rows;

    /// `presence` falls from 1 to 0 as the rows get ready to leave for another figure. The caller fades the layers.
    fn draw(&mut self, scope: Scope, presence: f32, layers: &mut Layers);

    fn legends(&self, chart: &Chart, _: Viewport) -> Vec<Legend> {
        chart.color_legends(false)
    }

    /// Of its level axis and its upright one, for small multiples to write once.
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
        let labels = chart.labels(&Vec::from_iter(0..chart.rows() as u32));
        [labels].into_iter().chain(shown.filter(|column| column.name() != "label").cloned()).collect()
    }

    fn playing(&self, _: &Chart) -> Playing {
        Playing::Rows
    }

    /// If it shows only the largest groups of a column: that column, and how many.
    fn ranks(&self) -> Option<(usize, usize)> {
        None
    }

    /// Whether the time can stand large at the bottom right, behind the marks. Otherwise it gets a band of its own.
    fn has_room_for_clock(&self, _: &Chart) -> bool {
        false
    }

    /// Where a note points that is pinned to a bar, or to a place that the axes do not give.
    fn locate(&mut self, _: &Anchor, _: Scope) -> Option<Vec2> {
        None
    }

    /// The chart has changed, but not in its layout.
    fn follow(&mut self, _: &Chart) {}

    /// The length of its own morph.
    fn seconds(&self, _: &Chart, _: Timing) -> f32 {
        3.0
    }

    /// What it chose or left out.
    fn notes(&self, _: &Chart) -> Vec<String> {
        Vec::new()
    }

    /// Refuses settings that it cannot draw.
    fn check(&self, _: &Chart) -> Result<()> {
        Ok(())
    }

    /// Whether it reads its columns from the chart as it goes, and so need not be built anew when they change.
    fn follows_columns(&self) -> bool {
        false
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

    /// The plot that is nearest to a place, if it has axes. A zoom narrows their domains.
    fn plane(&mut self, at: Vec2, scope: Scope) -> Option<Plane> {
        let mut layers = Layers::new(scope.place.viewport, 1.0);
        self.draw(scope, 1.0, &mut layers);
        let apart = |plane: &Plane| plane.area.distance(&Rect::around(at, Vec2::ZERO));
        layers.grids.iter().map(Grid::plane).min_by(|a, b| apart(a).total_cmp(&apart(b)))
    }

    /// Whether a zoom magnifies it across, and down, where it has no domain to narrow.
    fn magnifies(&self) -> BVec2 {
        BVec2::TRUE
    }

    /// Brushes for the rows of the bar, the wedge or the tile at a place.
    fn group_at(&mut self, _: Vec2, _: Scope) -> Option<Vec<Brush>> {
        None
    }

    /// A tap that hit no row.
    fn tap(&mut self, _: Vec2, _: &mut Chart, _: Place) {}

    /// What lies under the pointer, beside any row: a bar, a wedge or a facet.
    fn describe(&mut self, _: Vec2, _: Scope) -> Option<Tooltip> {
        None
    }

    /// How much of the blend a drag of one point adds, in each direction.
    fn pull(&self) -> Option<Vec2> {
        None
    }

    /// As in `Stage`.
    fn glide(&mut self, _elapsed: f32, _: &mut Chart, _: Place) -> bool {
        false
    }

    /// A blend to go to, and whether to play on from it.
    fn cue(&mut self) -> Option<(f32, bool)> {
        None
    }

    /// The columns that are held in its second view while the rest are in its first, if any are held.
    fn held(&self, _: &Chart) -> Option<Vec<String>> {
        None
    }

    fn hold(&mut self, _: &Chart, _: Option<&[String]>) -> Result<()> {
        Ok(())
    }

    fn controls(&self, _: &Chart, _: &mut ChartSpec, _: &mut dyn Controls) {}

    fn gestures(&self) -> Vec<(&'static str, &'static str)> {
        Vec::new()
    }
}

//! What a view must be able to do, to be morphed to any other.

use std::sync::Arc;

use glam::Vec2;

use crate::Result;
use crate::layout::Rect;
use crate::marks::{Frame, Legend, Move, Piece, Runs, Sheet, Viewport, unique_id};
use crate::parallel::Chart;
use crate::spec::{ChartSpec, Timing};
use crate::stage::{Controls, Input, Reaction};

/// With more rows than this, dots and cells are counted in pixels and not drawn one by one.
pub(super) const MOST_ROWS: usize = 60_000;

/// Which picture of a figure is meant.
#[derive(Clone, Copy)]
pub(crate) struct Scope<'a> {
    pub chart: &'a Chart,
    pub place: Place,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Place {
    pub viewport: Viewport,
    /// The frame, less its margins and its heading.
    pub body: Rect,
    /// From the figure's first view, at 0, to its second, at 1.
    pub blend: f32,
    pub timing: Timing,
}

impl Scope<'_> {
    /// For caches of what does not depend on the blend.
    pub fn key(&self) -> (u64, [u32; 4]) {
        let Rect { left, top, right, bottom } = self.place.body;
        (self.chart.revision, [left, top, right, bottom].map(f32::to_bits))
    }

    /// The body less room for labels on the left, top, right and bottom. A bare picture has none.
    pub fn inside(&self, [left, top, right, bottom]: [f32; 4]) -> Rect {
        let body = self.place.body;
        if self.chart.look.bare {
            return body;
        }
        let (left, top) = (body.left + left, body.top + top);
        Rect::new(left, top, (body.right - right).max(left + 1.0), (body.bottom - bottom).max(top + 1.0))
    }
}

/// The pieces of every row, in one picture.
#[derive(Clone)]
pub(crate) struct Rows {
    /// How many pieces a row has.
    pub parts: usize,
    /// Whether there are too many to draw one by one.
    pub is_dense: bool,
    /// What too many rows add up to, if that is a few solid shapes.
    pub blocks: Option<Runs<Move>>,
    piece: Arc<dyn Fn(usize, usize) -> Option<Piece> + Send + Sync>,
    id: u64,
}

impl Rows {
    /// `piece` is given a row and a part. It gives `None` where the row lacks a value.
    pub fn new(
        parts: usize,
        is_dense: bool,
        piece: impl Fn(usize, usize) -> Option<Piece> + Send + Sync + 'static,
    ) -> Self {
        Self { parts: parts.max(1), is_dense, blocks: None, piece: Arc::new(piece), id: unique_id() }
    }

    pub fn id(&self) -> u64 {
        self.id
    }

    pub fn piece(&self, row: usize, part: usize) -> Option<Piece> {
        (self.piece)(row, part)
    }

    pub fn of(&self, row: usize) -> impl Iterator<Item = Piece> + '_ {
        (0..self.parts).filter_map(move |part| self.piece(row, part))
    }
}

/// The line under the title, and the legends beside it.
#[derive(Clone, Debug, Default)]
pub(crate) struct Caption {
    pub note: String,
    pub legends: Vec<Legend>,
    /// Of the note, and of the legends.
    pub opacities: [f32; 2],
}

/// A figure's marks, in layers that can fade apart from each other.
pub(crate) struct Picture {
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
}

impl Picture {
    pub fn new(viewport: Viewport, opacity: f32) -> Self {
        let (ground, over) = (Frame::clear(viewport), Frame::clear(viewport));
        Self {
            ground,
            rows: None,
            over,
            is_exact: true,
            opacity,
            follows: 0.0,
            remarks: Vec::new(),
            caption: Caption::default(),
        }
    }

    /// The layer of the rows, which the figure then draws itself.
    pub fn own_rows(&mut self) -> &mut Frame {
        self.rows.get_or_insert_with(|| Frame::clear(self.ground.viewport))
    }

    /// Adds axes and labels, under the rows and over them, unless the picture is bare.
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
    fn draw(&mut self, scope: Scope, presence: f32, picture: &mut Picture);

    fn legends(&self, chart: &Chart) -> Vec<Legend> {
        chart.coloring.legend.iter().cloned().collect()
    }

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

    /// A tap that hit no row.
    fn tap(&mut self, _: Vec2, _: &mut Chart, _: Place) {}

    /// What lies under the pointer, where no row does.
    fn describe(&mut self, _: Vec2, _: Scope) -> Option<String> {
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

//! The way from one view to another: within one figure if the pair was designed, and otherwise the general one.

use super::general::General;
use super::leaf::Leaf;
use crate::Result;
use crate::chart::Chart;
use crate::marks::{Rows, Viewport};
use crate::spec::{MorphSpec, Timing, View};
use crate::stage::Memo;
use crate::views::{self, Caption, Layers};

pub(super) enum Route {
    Leaf(Box<Leaf>),
    General(Box<General>),
}

/// The id of the rows, and the followed rows: nothing else changes a caption.
type CaptionKey = (u64, Vec<usize>);

/// A route, standing still at some blend. It can be the start of another.
pub(super) struct Stop {
    pub route: Route,
    pub blend: f32,
    captions: Memo<CaptionKey, Caption>,
}

impl Stop {
    pub fn new(route: Route, blend: f32) -> Self {
        Self { route, blend, captions: Memo::default() }
    }

    pub fn caption(&mut self, viewport: Viewport) -> Caption {
        let key = (self.route.rows(viewport, self.blend).id(), self.route.leaves()[0].chart.settings.highlight.clone());
        let caption = self.captions.get(key, || self.route.layers(viewport, self.blend, 1.0).caption);
        self.captions.sweep();
        caption
    }

    pub fn at(chart: &Chart, view: &View, timing: Timing) -> Result<Self> {
        let leaf = Leaf::new(chart, view, view.kind, timing)?;
        Ok(Self::new(Route::Leaf(leaf.into()), views::blend_of(view.kind)))
    }
}

impl Route {
    /// With its blends at the start and at the end.
    pub fn plan(chart: &Chart, morph: &MorphSpec) -> Result<(Self, [f32; 2])> {
        let (from, to) = (&morph.from, &morph.to);
        if let Some(blends) =
            views::blends(from.kind, to.kind).filter(|_| *to == View { kind: to.kind, ..from.clone() })
        {
            return Ok((Self::Leaf(Leaf::new(chart, from, to.kind, morph.timing)?.into()), blends));
        }
        let stops = [Stop::at(chart, from, morph.timing)?, Stop::at(chart, to, morph.timing)?];
        Ok((Self::General(General::new(stops, morph).into()), [0.0, 1.0]))
    }

    pub fn seconds(&self, timing: Timing) -> f32 {
        match self {
            Self::Leaf(leaf) => leaf.figure.seconds(&leaf.chart, timing),
            Self::General(general) => general.seconds(),
        }
    }

    pub fn layers(&mut self, viewport: Viewport, blend: f32, presence: f32) -> Layers {
        match self {
            Self::Leaf(leaf) => leaf.layers(viewport, blend, presence),
            Self::General(general) => general.layers(viewport, blend, presence),
        }
    }

    /// By file row.
    pub fn rows(&mut self, viewport: Viewport, blend: f32) -> Rows {
        match self {
            Self::Leaf(leaf) => leaf.rows(viewport, blend),
            Self::General(general) => general.rows(viewport, blend),
        }
    }

    /// The figure that is on show, with its own blend. `None` while the rows are between two figures.
    pub fn leaf_at(&mut self, blend: f32) -> Option<(&mut Leaf, f32)> {
        match self {
            Self::Leaf(leaf) => Some((leaf, blend)),
            Self::General(general) if blend <= 0.0 || blend >= 1.0 => {
                let stop = &mut general.stops[usize::from(blend >= 1.0)];
                stop.route.leaf_at(stop.blend)
            }
            Self::General(_) => None,
        }
    }

    /// Every figure, from the start to the end. There is at least one.
    pub fn leaves(&self) -> Vec<&Leaf> {
        match self {
            Self::Leaf(leaf) => vec![leaf],
            Self::General(general) => general.stops.iter().flat_map(|stop| stop.route.leaves()).collect(),
        }
    }

    pub fn leaves_mut(&mut self) -> Vec<&mut Leaf> {
        match self {
            Self::Leaf(leaf) => vec![leaf],
            Self::General(general) => general.stops.iter_mut().flat_map(|stop| stop.route.leaves_mut()).collect(),
        }
    }
}

//! The way from one view to another: within one figure if the pair was designed, and otherwise the general one.

use std::sync::Arc;

use super::general::General;
use super::leaf::Leaf;
use super::restyle::Restyle;
use crate::chart::Chart;
use crate::marks::{MOST_ROWS, Rows, Viewport};
use crate::spec::{MorphSpec, View, pairs};
use crate::views::{Layers, MarkSet};
use crate::{Error, Result};

pub(super) enum Route {
    Leaf(Box<Leaf>),
    Restyle(Box<Restyle>),
    General(Box<General>),
}

/// A route, standing still at some blend. It can be the start of another.
pub(super) struct Stop {
    pub route: Route,
    pub blend: f32,
}

impl Stop {
    pub fn new(route: Route, blend: f32) -> Self {
        Self { route, blend }
    }

    pub fn at(leaf: Leaf) -> Self {
        let blend = pairs::blend_of(leaf.view.kind);
        Self::new(Route::Leaf(leaf.into()), blend)
    }
}

/// The pair of a node-link diagram and parallel coordinates reads its path and its order from its chart.
fn with_motion_of_dots(mut view: View, chart: &Chart, morph: &MorphSpec) -> View {
    if morph.is_of_graph() && (morph.path.is_some() || morph.stagger_by.is_some()) {
        let dots = view.overrides.dots.get_or_insert_with(|| chart.settings.dots.clone());
        dots.path = morph.path.or(dots.path);
        dots.stagger_by = morph.stagger_by.or(dots.stagger_by);
    }
    view
}

impl Route {
    /// With its blends at the start and at the end. The two charts differ only if their files do.
    pub fn plan(charts: [&Chart; 2], morph: &MorphSpec) -> Result<(Self, [f32; 2])> {
        let (from, to) = (&morph.from, &morph.to);
        let blame = |end: usize| Error::blaming(if end == 0 { MorphSpec::from } else { MorphSpec::to });
        let leaf = |end: usize, view: &View| {
            let view = with_motion_of_dots(View { kind: from.kind, ..view.clone() }, charts[end], morph);
            Leaf::new(charts[end], &view, to.kind, morph.timing).map_err(blame(end))
        };
        let keeps_design = from.columns == to.columns && (from.kind == to.kind || !morph.leaves_design());
        if let Some(blends) = pairs::blends(from.kind, to.kind).filter(|_| keeps_design) {
            if from.overrides == to.overrides {
                let leaf = leaf(1, from)?;
                let blends = if leaf.is_playing() { [0.0, 1.0] } else { blends };
                return Ok((Self::Leaf(leaf.into()), blends));
            }
            // Colours divide a bar or a wedge, and so take the general route there.
            let keeps_places = from.kind != to.kind || pairs::has_axes([from.kind; 2]);
            let [mut before, after] = [from, to]
                .map(|view| if keeps_places { view.overrides.of_layout() } else { view.overrides.of_marks() });
            // A magnification is laid out anew for each frame, unless the rows are too many for that.
            if from.kind == to.kind && charts[1].rows() <= MOST_ROWS {
                before.zoom = after.zoom;
            }
            if before == after {
                let restyle = Restyle { leaves: [leaf(0, from)?, leaf(1, to)?], blends };
                return Ok((Self::Restyle(restyle.into()), [0.0, 1.0]));
            }
        }
        let stop = |end: usize, view: &View| {
            Leaf::new(charts[end], view, view.kind, morph.timing).map(Stop::at).map_err(blame(end))
        };
        let stops = [stop(0, from)?, stop(1, to)?];
        Ok((Self::General(General::new(stops, morph)?.into()), [0.0, 1.0]))
    }

    pub fn seconds(&self) -> f32 {
        match self {
            Self::Leaf(leaf) => leaf.seconds(),
            Self::Restyle(restyle) => restyle.seconds(),
            Self::General(general) => general.seconds(),
        }
    }

    pub fn layers(&mut self, viewport: Viewport, blend: f32, presence: f32) -> Layers {
        match self {
            Self::Leaf(leaf) => leaf.layers(viewport, blend, presence),
            Self::Restyle(restyle) => restyle.layers(viewport, blend, presence),
            Self::General(general) => general.layers(viewport, blend, presence),
        }
    }

    /// By the file rows of its last figure.
    pub fn rows(&mut self, viewport: Viewport, blend: f32) -> Rows {
        match self {
            Self::Leaf(leaf) => leaf.rows(viewport, blend),
            Self::Restyle(restyle) => restyle.rows(viewport, blend),
            Self::General(general) => general.rows(viewport, blend),
        }
    }

    /// The keyed marks of each panel, if it has any.
    pub fn marks(&mut self, viewport: Viewport, blend: f32) -> Vec<Arc<MarkSet>> {
        if let Self::General(general) = self {
            return general.marks(viewport, blend);
        }
        self.leaf_at(viewport, blend).map(|(leaf, blend)| leaf.marks(viewport, blend)).unwrap_or_default()
    }

    /// Which of `rows` is the mark of a file row of its first figure, or of its last.
    pub fn identity(&self, end: usize, file_row: usize) -> usize {
        let own = self.ends()[end].identity(file_row);
        match self {
            Self::General(general) if end == 0 => general.joined(own),
            _ => own,
        }
    }

    /// The figure that is on show, with its own blend. `None` while the rows are between two figures.
    pub fn leaf_at(&mut self, viewport: Viewport, blend: f32) -> Option<(&mut Leaf, f32)> {
        match self {
            Self::Leaf(leaf) => Some((leaf, blend)),
            Self::Restyle(restyle) => Some(restyle.nearer(viewport, blend)),
            Self::General(general) => general.stop_at(blend).and_then(|stop| stop.route.leaf_at(viewport, stop.blend)),
        }
    }

    /// Its first figure and its last, which may be one.
    pub fn ends(&self) -> [&Leaf; 2] {
        let leaves = self.leaves();
        [leaves[0], leaves[leaves.len() - 1]]
    }

    /// Every figure, from the start to the end. There is at least one.
    pub fn leaves(&self) -> Vec<&Leaf> {
        match self {
            Self::Leaf(leaf) => vec![leaf],
            Self::Restyle(restyle) => restyle.leaves.iter().collect(),
            Self::General(general) => general.stops.iter().flat_map(|stop| stop.route.leaves()).collect(),
        }
    }

    pub fn leaves_mut(&mut self) -> Vec<&mut Leaf> {
        match self {
            Self::Leaf(leaf) => vec![leaf],
            Self::Restyle(restyle) => restyle.leaves.iter_mut().collect(),
            Self::General(general) => general.stops.iter_mut().flat_map(|stop| stop.route.leaves_mut()).collect(),
        }
    }
}

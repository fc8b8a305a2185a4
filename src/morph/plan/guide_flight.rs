//! Axes through a morph. One that both charts have moves with the marks. Any other is gone before they move.

use super::End;
use super::mark_flight::MarkFlight;
use super::reprojection::Reprojection;
use super::schedule::Load;
use crate::guides::{Grid, KeyedLabel};
use crate::layout::Rect;
use crate::marks::Frame;
use crate::timing::{Phase, lerp};
use crate::views::Layers;

pub(super) struct GuideFlight {
    /// Each panel's axes at both ends, or at one.
    grids: Vec<[Option<Grid>; 2]>,
    /// What lies under the rows and over them at both ends alike, and so never fades.
    common: [Frame; 2],
    /// Whether each end has other guides than those and its grids.
    has_own: [bool; 2],
    /// What magnified ends are cut off at.
    windows: [Rect; 2],
    decluttering: [f32; 2],
}

impl GuideFlight {
    /// `keeps_alike` is false if guides that look the same at both ends must still make way in between.
    pub fn new(ends: &[End; 2], keeps_alike: bool) -> Self {
        let [from, to] = ends.each_ref().map(|end| &end.layers);
        let twin = |grid: &Grid, others: &[Grid]| others.iter().find(|other| other.panel == grid.panel).cloned();
        let kept = from.grids.iter().map(|grid| [Some(grid.clone()), twin(grid, &to.grids)]);
        let new = to.grids.iter().filter(|grid| twin(grid, &from.grids).is_none());
        let common = [(&from.ground, &to.ground), (&from.over, &to.over)]
            .map(|(own, other)| if keeps_alike { own.common_with(other) } else { Frame::clear(own.viewport) });
        let count = |frames: [&Frame; 2]| frames.map(Frame::count_marks).iter().sum::<usize>();
        Self {
            grids: kept.chain(new.map(|grid| [None, Some(grid.clone())])).collect(),
            has_own: [from, to].map(|own| count([&own.ground, &own.over]) > count(common.each_ref())),
            common,
            windows: [window(from, to), window(to, from)],
            decluttering: [from.decluttering, to.decluttering],
        }
    }

    fn pairs(&self) -> impl Iterator<Item = [&Grid; 2]> {
        self.grids.iter().filter_map(|[from, to]| Some([from.as_ref()?, to.as_ref()?]))
    }

    pub fn reprojection(&self) -> Option<Reprojection> {
        Reprojection::new(self.pairs())
    }

    /// The only grid of one end, if the other has none.
    pub fn lone_grid(&mut self, end: usize) -> Option<&mut Grid> {
        let [pair] = &mut self.grids[..] else { return None };
        if pair[1 - end].is_some() { None } else { pair[end].as_mut() }
    }

    /// Fits the axes to marks that move whole. Blocks that float between two groupings stand at no height that means
    /// anything, so their value axis makes way. Where bars cross, the one in front keeps its name.
    pub fn suit(&mut self, marks: &MarkFlight) {
        let floating_axis = marks.value_axis().filter(|_| marks.regroups());
        // A line that both charts draw in one place, such as a bar's net, must fade, or it would cut across passing bars.
        if marks.crosses && self.common[1].count_marks() > 0 {
            self.common[1] = Frame::clear(self.common[1].viewport);
            self.has_own = [true; 2];
        }
        for pair in &mut self.grids {
            for (end, grid) in pair.iter_mut().enumerate() {
                let Some(grid) = grid else { continue };
                floating_axis.into_iter().for_each(|side| grid.keep_apart(side));
                if marks.crosses {
                    grid.rank_names(|group| std::cmp::Reverse(marks.blocks_within(end, group).into_iter().max()));
                }
            }
        }
    }

    /// Gives up the text that may go on without its axis: titles, and if marks move whole, their names.
    pub fn take_labels(&mut self, with_names: bool) -> [Vec<KeyedLabel>; 2] {
        let mut labels = [Vec::new(), Vec::new()];
        for pair in &mut self.grids {
            let shared = pair[0].as_ref().zip(pair[1].as_ref()).map(|(from, to)| from.shared_axes(to));
            for (grid, labels) in pair.iter_mut().zip(&mut labels) {
                let Some(grid) = grid else { continue };
                for side in 0..2 {
                    if shared.is_none() {
                        labels.extend(grid.take_titles(side));
                    }
                    if with_names && !shared.is_some_and(|shared| shared[side]) {
                        labels.extend(grid.take_names(side));
                    }
                }
            }
        }
        labels
    }

    /// What the first stage has to take away, and the last to bring.
    pub fn loads(&self) -> [Load; 2] {
        [0, 1].map(|end| {
            let loses = |pair: &[Option<Grid>; 2]| match (&pair[end], &pair[1 - end]) {
                (Some(own), Some(far)) => own.has_ticks_to_lose(far),
                (own, _) => own.is_some(),
            };
            if self.has_own[end] || self.grids.iter().any(loses) { Load::Guides } else { Load::Nothing }
        })
    }

    pub fn add_to(&self, phase: Phase, layers: &mut Layers) {
        let presences = phase.presences();
        for pair in &self.grids {
            if let [Some(from), Some(to)] = pair {
                layers.grids.push(from.mix(to, phase));
                continue;
            }
            for (grid, presence) in pair.iter().zip(presences).filter(|(_, presence)| *presence > 0.0) {
                grid.iter().for_each(|grid| layers.grids.push_mut(grid.clone()).opacity *= presence);
            }
        }
        // Each end draws these too, for as long as it is there.
        let opacity = 1.0 - presences[0].max(presences[1]).powi(4);
        layers.ground.append(self.common[0].clone(), opacity);
        layers.over.append(self.common[1].clone(), opacity);
        layers.window = self.windows[0].mix_by_axis(&self.windows[1], phase.travel);
        layers.decluttering = lerp(self.decluttering[0], self.decluttering[1], phase.mean_travel());
    }
}

/// An end that is not magnified takes the window of one that is, widened to hold its own plots.
fn window(own: &Layers, other: &Layers) -> Rect {
    let frame = own.ground.viewport.rect();
    if own.window != frame || other.window == frame {
        return own.window;
    }
    let plots = own.grids.iter().map(|grid| grid.plane().area.grown(6.0, 6.0));
    Rect::holding(
        plots.chain([other.window]).flat_map(|rect| [-0.5, 0.5].map(|side| rect.center() + rect.size() * side)),
    )
}

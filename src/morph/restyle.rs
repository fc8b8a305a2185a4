//! The route between two figures whose marks lie in the same places, and only look different. A designed pair keeps
//! to its design meanwhile. A change of magnification goes this way too, with both figures magnified alike.

use super::leaf::Leaf;
use crate::marks::{Frame, Rows, Viewport};
use crate::spec::pairs;
use crate::timing::{ease, lerp};
use crate::views::Layers;

pub(super) struct Restyle {
    pub leaves: [Leaf; 2],
    /// Of the figures, at the start and at the end.
    pub blends: [f32; 2],
}

impl Restyle {
    pub fn seconds(&self) -> f32 {
        match self.zoom(0.5) {
            _ if self.blends[0] != self.blends[1] => self.leaves[0].seconds(),
            Some(_) => 1.4,
            None => 1.0,
        }
    }

    /// The magnification so far on its way, if it changes. It grows by a steady factor, about one fixed point.
    fn zoom(&self, amount: f32) -> Option<[f64; 3]> {
        let [from, to] = self.leaves.each_ref().map(|leaf| leaf.chart.settings.zoom.unwrap_or([0.5, 0.5, 1.0]));
        if from == to || amount <= 0.0 || amount >= 1.0 {
            return None;
        }
        let times = from[2] * (to[2] / from[2]).powf(amount.into());
        let [start, end, now] = [from[2], to[2], times].map(f64::recip);
        let share = if start == end { amount.into() } else { (now - start) / (end - start) };
        let [x, y] = [0, 1].map(|side| from[side] + (to[side] - from[side]) * share);
        Some([x, y, times])
    }

    /// The figure that is nearer, with its blend. Both make room for a heading that is between their two.
    pub fn nearer(&mut self, viewport: Viewport, progress: f32) -> (&mut Leaf, f32) {
        let [from, to] = self.leaves.each_ref().map(|leaf| leaf.own_body(viewport));
        let body = (from != to).then(|| from.mix(&to, ease(progress)));
        let zoom = self.zoom(ease(progress));
        for leaf in &mut self.leaves {
            leaf.body = body;
            leaf.zoom = zoom;
        }
        (&mut self.leaves[usize::from(progress > 0.5)], lerp(self.blends[0], self.blends[1], progress))
    }

    pub fn rows(&mut self, viewport: Viewport, progress: f32) -> Rows {
        let (leaf, blend) = self.nearer(viewport, progress);
        leaf.rows(viewport, blend)
    }

    pub fn layers(&mut self, viewport: Viewport, progress: f32, presence: f32) -> Layers {
        let (leaf, blend) = self.nearer(viewport, progress);
        let mut layers = leaf.layers(viewport, blend, presence);
        if progress <= 0.0 || progress >= 1.0 {
            return layers;
        }
        let amount = ease(progress);
        let far = self.leaves[usize::from(progress <= 0.5)].layers(viewport, blend, presence);
        let [from, to] = self.leaves.each_ref().map(|leaf| &leaf.chart.settings);
        let is_recolored = from.color != to.color || from.brushes != to.brushes;
        // Faint lines add up, but shapes that are both half there would pale.
        let is_faint = pairs::has_axes([self.leaves[0].view.kind; 2]);
        let order = |near, far| if progress > 0.5 { [far, near] } else { [near, far] };
        let blended = |[earlier, later]: [Frame; 2], power: i32| {
            let mut frame = Frame::clear(viewport);
            frame.append(earlier, 1.0 - amount.powi(power));
            frame.append(later, 1.0 - (1.0 - amount).powi(power));
            frame
        };
        if let Some(rows) = layers.rows.take_if(|_| is_recolored) {
            layers.rows =
                Some(blended(order(rows, far.rows.unwrap_or(Frame::clear(viewport))), if is_faint { 1 } else { 2 }));
            layers.is_exact = false;
        }
        layers.over = blended(order(layers.over, far.over), 2);
        let earlier = if progress > 0.5 { far.caption } else { std::mem::replace(&mut layers.caption, far.caption) };
        layers.earlier = Some((earlier, progress));
        layers
    }
}

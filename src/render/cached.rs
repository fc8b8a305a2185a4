//! Pictures of marks that no longer move. Going forward adds to a picture, and anything else draws it anew.
//!
//! A pile drops its deeply buried particles now and then, so that a seek costs the same after an hour as after a
//! minute. Playback must show what a seek would, so it changes to a second picture that was begun without them.

use std::ops::Range;

use super::context::{Draw, record};
use super::pipelines::Target;
use super::{Renderer, particles, pictures};
use crate::marks::{CachedLayer, Color, ListCache, Viewport};

pub(super) struct LayerTexture {
    view: wgpu::TextureView,
    holds: Range<u64>,
}

/// By the id of their base and their ground: the picture on show, and then the one that is being made ready.
pub(super) type LayerCache = ListCache<Vec<LayerTexture>, Color>;

impl Renderer {
    /// A base must always be drawn in the same viewport.
    pub(super) fn prepare_cached(&mut self, viewport: Viewport, kept: &CachedLayer) -> Draw {
        let size = [viewport.width() as f32, viewport.height() as f32];
        let outer = (self.context.view, self.context.target);
        self.context.view.target_size = size;
        self.context.target = Target::BLENDED;

        let pictures = self.kept.get_or_make(&kept.base, kept.background, Vec::new);
        let mut take = |wanted: &Range<u64>| {
            let leads_there = |old: &LayerTexture| old.holds.start == wanted.start && old.holds.end <= wanted.end;
            pictures.iter().position(leads_there).map(|at| pictures.swap_remove(at))
        };
        let (wanted, next_start) = kept.pile.as_ref().map_or((0..0, 0), |pile| (pile.settled.clone(), pile.next_start));
        let (shown, next) = (take(&wanted), take(&(next_start..wanted.end)));
        // Only playback pays for the next picture. After a seek it catches up at three times the pace.
        let advance = shown.as_ref().map_or(0, |shown| wanted.end - shown.holds.end);
        let next_end = (next.as_ref().map_or(next_start, |next| next.holds.end) + 3 * advance).min(wanted.end);
        let mut draw_up_to = |picture: Option<LayerTexture>, wanted: Range<u64>| {
            let drawn_end = picture.as_ref().map_or(wanted.start, |picture| picture.holds.end);
            let view = picture.map_or_else(|| self.draw_base(viewport, kept), |picture| picture.view);
            if let Some(pile) = &kept.pile {
                particles::pile_up(&mut self.context, &view, drawn_end..wanted.end, &*pile.particles);
            }
            LayerTexture { view, holds: wanted }
        };
        let mut pictures = vec![draw_up_to(shown, wanted)];
        if next_end > next_start {
            pictures.push(draw_up_to(next, next_start..next_end));
        }

        (self.context.view, self.context.target) = outer;
        let draw = pictures::copy(&mut self.context, &pictures[0].view, size);
        *self.kept.get_or_make(&kept.base, kept.background, Vec::new) = pictures;
        draw
    }

    /// A new picture of a kept layer's base.
    fn draw_base(&mut self, viewport: Viewport, kept: &CachedLayer) -> wgpu::TextureView {
        let usage = wgpu::TextureUsages::RENDER_ATTACHMENT | wgpu::TextureUsages::TEXTURE_BINDING;
        let texture = self.gpu().texture([viewport.width(), viewport.height()], (Target::BLENDED.format, usage));
        let view = texture.create_view(&Default::default());
        let [r, g, b, a] = kept.background.to_floats().map(f64::from);
        let mut draws = Vec::new();
        kept.base.iter().for_each(|marks| self.prepare(viewport, viewport.rect(), marks, &mut draws));
        record(&mut self.context, &view, wgpu::LoadOp::Clear(wgpu::Color { r, g, b, a }), &draws);
        view
    }
}

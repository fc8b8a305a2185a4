//! Pictures of marks that no longer move. Going forward adds to a picture, and anything else draws it anew.
//!
//! A pile drops its deeply buried particles now and then, so that a seek costs the same after an hour as after a
//! minute. Playback must show what a seek would, so it changes to a second picture that was begun without them.

use std::ops::Range;

use super::context::{Draw, record};
use super::pipelines::Target;
use super::{Renderer, particles, pictures};
use crate::marks::{CachedLayer, Color, ListCache, Viewport};

/// A texture or a painted canvas, and the particles that lie on it.
pub(super) struct CachedPicture<P> {
    pub picture: P,
    holds: Range<u64>,
}

/// By the id of their base and their ground: the picture on show, and then the one that is being made ready.
pub(super) type LayerCache<P> = ListCache<Vec<CachedPicture<P>>, Color>;

/// Brings a layer's pictures up to date. `add` draws particles on a picture, or on a new one of the base.
pub(super) fn updated<P>(
    mut pictures: Vec<CachedPicture<P>>,
    layer: &CachedLayer,
    mut add: impl FnMut(Option<P>, Range<u64>) -> P,
) -> Vec<CachedPicture<P>> {
    let mut take = |wanted: &Range<u64>| {
        let leads_there = |old: &CachedPicture<P>| old.holds.start == wanted.start && old.holds.end <= wanted.end;
        pictures.iter().position(leads_there).map(|at| pictures.swap_remove(at))
    };
    let (wanted, next_start) = layer.pile.as_ref().map_or((0..0, 0), |pile| (pile.settled.clone(), pile.next_start));
    let shown = take(&wanted);
    let next = take(&(next_start..wanted.end));
    // Only playback pays for the next picture. After a seek it catches up at three times the pace.
    let advance = shown.as_ref().map_or(0, |shown| wanted.end - shown.holds.end);
    let next_end = (next.as_ref().map_or(next_start, |next| next.holds.end) + 3 * advance).min(wanted.end);
    let mut draw_up_to = |old: Option<CachedPicture<P>>, wanted: Range<u64>| {
        let drawn_end = old.as_ref().map_or(wanted.start, |old| old.holds.end);
        CachedPicture { picture: add(old.map(|old| old.picture), drawn_end..wanted.end), holds: wanted }
    };
    let mut pictures = vec![draw_up_to(shown, wanted)];
    if next_end > next_start {
        pictures.push(draw_up_to(next, next_start..next_end));
    }
    pictures
}

impl Renderer {
    /// A base must always be drawn in the same viewport.
    pub(super) fn prepare_cached(&mut self, viewport: Viewport, kept: &CachedLayer) -> Draw {
        let size = [viewport.width() as f32, viewport.height() as f32];
        let outer = (self.context.view, self.context.target);
        self.context.view.target_size = size;
        self.context.target = Target::BLENDED;

        let old = std::mem::take(self.kept.get_or_make(&kept.base, kept.background, Vec::new));
        let pictures = updated(old, kept, |view, added| {
            let view = view.unwrap_or_else(|| self.draw_base(viewport, kept));
            if let Some(pile) = &kept.pile {
                particles::pile_up(&mut self.context, &view, added, &*pile.particles);
            }
            view
        });

        (self.context.view, self.context.target) = outer;
        let draw = pictures::copy(&mut self.context, &pictures[0].picture, size);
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

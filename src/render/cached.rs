//! Pictures of marks that no longer move. Going forward adds to a picture, and anything else draws it anew.
//!
//! A pile drops its deeply buried particles now and then, so that a seek costs the same after an hour as after a
//! minute. Playback must show what a seek would, so it changes to a second picture that was begun without them.

use std::collections::HashMap;
use std::ops::Range;

use super::context::{Context, Draw, record};
use super::pipelines::Target;
use super::uniforms::Surface;
use super::{particles, pictures};
use crate::marks::{CachedLayer, Color, Liveness, Viewport};

/// Bounds the size of a buffer when a pile is drawn anew.
const PARTICLES_AT_ONCE: u64 = 1 << 16;
const TARGET: Target =
    Target { format: wgpu::TextureFormat::Rgba8Unorm, blend: wgpu::BlendState::PREMULTIPLIED_ALPHA_BLENDING };

struct LayerTexture {
    view: wgpu::TextureView,
    holds: Range<u64>,
}

impl LayerTexture {
    fn leads_to(&self, wanted: &Range<u64>) -> bool {
        self.holds.start == wanted.start && self.holds.end <= wanted.end
    }
}

/// By the id of their base and their ground: the picture on show, and then the one that is being made ready.
#[derive(Default)]
pub(super) struct LayerCache(HashMap<(u64, Color), (Vec<LayerTexture>, Liveness)>);

/// Turns the base of a kept layer into draws.
pub(super) trait Painter {
    fn context(&mut self) -> &mut Context;
    fn base(&mut self, encoder: &mut wgpu::CommandEncoder, viewport: Viewport, kept: &CachedLayer) -> Vec<Draw>;
}

impl LayerCache {
    pub fn sweep(&mut self) {
        self.0.retain(|_, (_, base)| base.is_alive());
    }

    /// A base must always be drawn in the same viewport.
    pub fn prepare(
        &mut self,
        painter: &mut impl Painter,
        encoder: &mut wgpu::CommandEncoder,
        viewport: Viewport,
        kept: &CachedLayer,
    ) -> Draw {
        let size = [viewport.width() as f32, viewport.height() as f32];
        let context = painter.context();
        let outer = (context.view, context.target);
        (context.view, context.target) = (Surface { target_size: size, ..context.view }, TARGET);

        let (pictures, _) =
            self.0.entry((kept.base.id(), kept.background)).or_insert_with(|| (Vec::new(), kept.base.liveness()));
        let mut take = |wanted: &Range<u64>| {
            pictures.iter().position(|picture| picture.leads_to(wanted)).map(|at| pictures.swap_remove(at))
        };
        let (wanted, next_start) = kept.pile.as_ref().map_or((0..0, 0), |pile| (pile.settled.clone(), pile.next_start));
        let (shown, next) = (take(&wanted), take(&(next_start..wanted.end)));
        // Only playback pays for the next picture. After a seek it catches up at three times the pace.
        let advance = shown.as_ref().map_or(0, |shown| wanted.end - shown.holds.end);
        let next_end = (next.as_ref().map_or(next_start, |next| next.holds.end) + 3 * advance).min(wanted.end);
        let mut draw_up_to = |picture: Option<LayerTexture>, wanted: Range<u64>| {
            let mut picture = picture.unwrap_or_else(|| begin(painter, encoder, viewport, kept, wanted.start));
            pile_up(painter.context(), encoder, kept, &mut picture, wanted.end);
            picture
        };
        *pictures = vec![draw_up_to(shown, wanted)];
        if next_end > next_start {
            pictures.push(draw_up_to(next, next_start..next_end));
        }

        let context = painter.context();
        (context.view, context.target) = outer;
        pictures::copy(context, &pictures[0].view, size)
    }
}

fn begin(
    painter: &mut impl Painter,
    encoder: &mut wgpu::CommandEncoder,
    viewport: Viewport,
    kept: &CachedLayer,
    start: u64,
) -> LayerTexture {
    let usage = wgpu::TextureUsages::RENDER_ATTACHMENT | wgpu::TextureUsages::TEXTURE_BINDING;
    let texture = painter.context().gpu.texture([viewport.width(), viewport.height()], TARGET.format, usage);
    let view = texture.create_view(&Default::default());
    let [r, g, b, a] = kept.background.to_floats().map(f64::from);
    let draws = painter.base(encoder, viewport, kept);
    record(encoder, &view, wgpu::LoadOp::Clear(wgpu::Color { r, g, b, a }), &draws);
    LayerTexture { view, holds: start..start }
}

fn pile_up(
    context: &mut Context,
    encoder: &mut wgpu::CommandEncoder,
    kept: &CachedLayer,
    picture: &mut LayerTexture,
    end: u64,
) {
    let Some(pile) = &kept.pile else { return };
    for first in (picture.holds.end..end).step_by(PARTICLES_AT_ONCE as usize) {
        let draw = particles::prepare(context, &(pile.particles)(first..end.min(first + PARTICLES_AT_ONCE)));
        record(encoder, &picture.view, wgpu::LoadOp::Load, draw.as_slice());
    }
    picture.holds.end = end;
}

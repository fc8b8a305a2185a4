//! A kept layer that counts the lines drawn into it. Going forward adds to it; anything else rebuilds it.

use std::ops::Range;

use super::context::{Context, Draw, record};
use super::pipelines::{Program, Target, shader};
use super::{particles, tone};
use crate::layout::Rect;
use crate::marks::{Ghosts, Tone, Viewport};

const PROGRAM: Program = Program::strip(shader!("tone", "ghosts"));

const ADD: wgpu::BlendComponent = wgpu::BlendComponent {
    src_factor: wgpu::BlendFactor::One,
    dst_factor: wgpu::BlendFactor::One,
    operation: wgpu::BlendOperation::Add,
};
/// Half floats blend on every back end, which full ones do not.
const TARGET: Target =
    Target { format: wgpu::TextureFormat::R16Float, blend: wgpu::BlendState { color: ADD, alpha: ADD } };
/// Past this mean count, busy pixels would outgrow a half float's whole numbers, so the tone stops following it.
const HIGHEST_MEAN: f32 = 150.0;

/// The key and the lines of what a layer holds.
#[derive(Default)]
pub(super) struct Held(Option<(u64, Range<u64>)>);

impl Held {
    /// Notes that the layer will hold these ghosts. Gives the first line that it lacks, or `None` if it must be cleared.
    pub fn advance(&mut self, ghosts: &Ghosts) -> Option<u64> {
        let wanted = &ghosts.lines;
        let (key, held) = self.0.replace((ghosts.key, wanted.clone()))?;
        (key == ghosts.key && held.start == wanted.start && held.end <= wanted.end).then_some(held.end)
    }
}

/// How a layer's counts are shown. `clip_height` is in pixels.
pub(super) fn patch<T>(counts: T, ghosts: &Ghosts, viewport: Viewport, clip_height: f32) -> tone::Patch<T> {
    let size = [viewport.width(), viewport.height()];
    let height = clip_height.max(1.0);
    let total = (ghosts.tone.total * viewport.scale()).min(HIGHEST_MEAN * height);
    tone::Patch {
        rect: [0, 0, size[0] as i32, size[1] as i32],
        counts: tone::Cells { values: counts, size: size.map(|side| side as usize), side: 1 },
        hues: None,
        table: Tone { total, ..ghosts.tone }.table(height, 1.0, 1.0),
        opacity: ghosts.tone.opacity,
    }
}

pub(super) struct GhostLayer {
    view: wgpu::TextureView,
    viewport: Viewport,
    holds: Held,
}

impl GhostLayer {
    pub fn prepare(
        kept: &mut Option<Self>,
        context: &mut Context,
        viewport: Viewport,
        clip: Rect,
        ghosts: &Ghosts,
    ) -> Draw {
        let size = [viewport.width(), viewport.height()];
        kept.take_if(|layer| layer.viewport != viewport);
        let layer = kept.get_or_insert_with(|| {
            let usage = wgpu::TextureUsages::RENDER_ATTACHMENT | wgpu::TextureUsages::TEXTURE_BINDING;
            let view = context.gpu.texture(size, (TARGET.format, usage)).create_view(&Default::default());
            Self { view, viewport, holds: Held::default() }
        });
        layer.catch_up(context, ghosts);
        let patch = patch(layer.view.texture(), ghosts, viewport, clip.height() * viewport.scale());
        tone::prepare(context, &PROGRAM, &patch)
    }

    fn catch_up(&mut self, context: &mut Context, ghosts: &Ghosts) {
        let wanted = &ghosts.lines;
        let held = self.holds.advance(ghosts);
        if held.is_none() {
            record(context, &self.view, wgpu::LoadOp::Clear(wgpu::Color::TRANSPARENT), &[]);
        }
        let (view, target) = (context.view, context.target);
        context.view.target_size = [self.viewport.width() as f32, self.viewport.height() as f32];
        context.target = TARGET;
        let first = held.unwrap_or(wanted.start);
        particles::pile_up(context, &self.view, first..wanted.end, &*ghosts.particles);
        (context.view, context.target) = (view, target);
    }
}

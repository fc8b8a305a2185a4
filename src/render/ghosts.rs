//! A kept layer that counts the lines drawn into it. Going forward adds to it; anything else rebuilds it.

use std::ops::Range;

use super::context::{Context, Draw, record};
use super::pipelines::{Program, Target, shader};
use super::uniforms::Surface;
use super::{particles, tone};
use crate::layout::Rect;
use crate::marks::{Ghosts, Tone, Viewport};

const PROGRAM: Program =
    Program { shader: shader!("tone", "ghosts"), buffers: &[], topology: wgpu::PrimitiveTopology::TriangleStrip };

/// Bounds the size of a buffer when a long past is rebuilt.
const LINES_AT_ONCE: u64 = 1 << 16;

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

pub(super) struct GhostLayer {
    view: wgpu::TextureView,
    viewport: Viewport,
    /// The key and the lines of what it holds.
    holds: Option<(u64, Range<u64>)>,
}

impl GhostLayer {
    pub fn prepare(
        kept: &mut Option<Self>,
        context: &mut Context,
        encoder: &mut wgpu::CommandEncoder,
        viewport: Viewport,
        clip: Rect,
        ghosts: &Ghosts,
    ) -> Draw {
        let size = [viewport.width(), viewport.height()];
        kept.take_if(|layer| layer.viewport != viewport);
        let layer = kept.get_or_insert_with(|| {
            let usage = wgpu::TextureUsages::RENDER_ATTACHMENT | wgpu::TextureUsages::TEXTURE_BINDING;
            let view = context.gpu.texture(size, TARGET.format, usage).create_view(&Default::default());
            Self { view, viewport, holds: None }
        });
        layer.catch_up(context, encoder, ghosts);
        let height = (clip.height() * viewport.scale()).max(1.0);
        let total = (ghosts.tone.total * viewport.scale()).min(HIGHEST_MEAN * height);
        let patch = tone::Patch {
            rect: [0, 0, size[0] as i32, size[1] as i32],
            counts: tone::Cells { values: layer.view.texture(), size: size.map(|side| side as usize), side: 1 },
            hues: None,
            table: Tone { total, ..ghosts.tone }.table(height, 1.0, 1.0),
            opacity: ghosts.tone.opacity,
        };
        tone::prepare(context, &PROGRAM, &patch)
    }

    fn catch_up(&mut self, context: &mut Context, encoder: &mut wgpu::CommandEncoder, ghosts: &Ghosts) {
        let wanted = &ghosts.lines;
        let held = self.holds.replace((ghosts.key, wanted.clone()));
        let held =
            held.filter(|(key, held)| *key == ghosts.key && held.start == wanted.start && held.end <= wanted.end);
        if held.is_none() {
            record(encoder, &self.view, wgpu::LoadOp::Clear(wgpu::Color::TRANSPARENT), &[]);
        }
        let (view, target) = (context.view, context.target);
        context.view = Surface { target_size: [self.viewport.width() as f32, self.viewport.height() as f32], ..view };
        context.target = TARGET;
        for first in (held.map_or(wanted.start, |(_, held)| held.end)..wanted.end).step_by(LINES_AT_ONCE as usize) {
            let lines = (ghosts.particles)(first..wanted.end.min(first + LINES_AT_ONCE));
            record(encoder, &self.view, wgpu::LoadOp::Load, particles::prepare(context, &lines).as_slice());
        }
        (context.view, context.target) = (view, target);
    }
}

//! Draws a texture of counts in colour.

use bytemuck::{Pod, Zeroable};

use super::Gpu;
use super::context::{Context, Draw};
use super::pipelines::{Program, shader};
use super::uniforms::Surface;
use crate::marks::{Hue, Tone};

pub(super) const PROGRAM: Program =
    Program { shader: shader!("tone"), buffers: &[], topology: wgpu::PrimitiveTopology::TriangleStrip };

/// Twin: `Params` in `shaders/tone.wgsl`.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Params {
    pub view: Surface,
    pub rect: [f32; 4],
    pub stops: [[f32; 4]; 5],
    pub units: [f32; 4],
    pub texels_per_pixel: f32,
    pub visible_count: f32,
    pub middle_count: f32,
    pub opacity: f32,
}

/// Textures of counts, and where they go.
pub(super) struct Patch<'a> {
    /// The fragment shader that reads them.
    pub reader: &'static str,
    /// Each with what one unit in it is worth. The first holds the counts.
    pub planes: &'a [(wgpu::TextureView, f32)],
    /// Left, top, right and bottom, in pixels.
    pub rect: [f32; 4],
    pub pixels_per_texel: f32,
    /// How many texels a column's total is spread over.
    pub height: f32,
    /// The share of one row that the steepest line leaves in a texel.
    pub faintest: f32,
}

pub(super) fn prepare(context: &mut Context, patch: &Patch, tone: &Tone) -> Draw {
    let unit = patch.planes[0].1;
    let params = Params {
        view: context.view,
        rect: patch.rect,
        stops: tone.ramp.0.map(|color| color.to_floats()),
        units: std::array::from_fn(|plane| patch.planes.get(plane).map_or(0.0, |(_, own)| own / unit)),
        texels_per_pixel: 1.0 / patch.pixels_per_texel,
        visible_count: tone.visible(patch.faintest) / unit,
        middle_count: tone.middle(patch.height) / unit,
        opacity: tone.opacity,
    };
    let textures = patch.planes.iter().map(|(view, _)| wgpu::BindingResource::TextureView(view));
    context.draw(&PROGRAM, patch.reader, &params).binding(&context.gpu, textures)
}

/// The fragment shader for planes whose rows are the picture's columns.
pub(super) fn reader(hue: Hue) -> &'static str {
    match hue {
        Hue::Count => "count",
        Hue::Mean => "mean",
        Hue::Mix => "mixed",
    }
}

/// One of the `spare` textures if one is of this size, or else a new one.
pub(super) fn texture_for_counts(gpu: &Gpu, spare: &mut Vec<wgpu::Texture>, size: [u32; 2]) -> wgpu::Texture {
    use wgpu::TextureUsages as Usage;
    match spare.iter().position(|texture| [texture.width(), texture.height()] == size) {
        Some(at) => spare.swap_remove(at),
        None => {
            gpu.texture(size, wgpu::TextureFormat::R32Float, Usage::TEXTURE_BINDING | Usage::COPY_DST | Usage::COPY_SRC)
        }
    }
}

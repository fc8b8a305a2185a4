//! Draws a texture of counts in colour.

use bytemuck::{Pod, Zeroable};
use wgpu::BindingResource::{Sampler, TextureView};
use wgpu::{Texture, TextureFormat, TextureUsages};

use super::Gpu;
use super::context::{Context, Draw};
use super::gpu::TextureKind;
use super::pipelines::Program;
use super::uniforms::Surface;
use crate::marks::{Color, Raster, TONE_STEPS, ToneTable};

/// Twin: `Params` in `shaders/tone.wgsl`.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Params {
    pub view: Surface,
    pub rect: [f32; 4],
    pub fallback: [f32; 4],
    pub texels_per_pixel: f32,
    pub hues_per_pixel: f32,
    pub opacity: f32,
    pub first_step: i32,
    pub hue_size: [f32; 2],
}

/// Values in square cells, column after column, in memory or in a texture.
#[derive(Clone, Copy)]
pub(super) struct Cells<T> {
    pub values: T,
    /// How many there are across and down.
    pub size: [usize; 2],
    /// In pixels.
    pub side: i32,
}

/// Counts, and where and how they are shown.
pub(super) struct Patch<T> {
    /// Left, top, right and bottom, in pixels.
    pub rect: [i32; 4],
    pub counts: Cells<T>,
    /// With the colour for where there is none.
    pub hues: Option<(Cells<T>, Color)>,
    pub table: ToneTable,
    pub opacity: f32,
}

/// `program` follows `shaders/tone.wgsl`, and reads the counts.
pub(super) fn prepare(context: &mut Context, program: &Program, patch: &Patch<&Texture>) -> Draw {
    let (hue_cells, fallback) = patch.hues.unwrap_or((patch.counts, Color::default()));
    let params = Params {
        view: context.view,
        rect: patch.rect.map(|pixel| pixel as f32),
        fallback: fallback.to_floats(),
        texels_per_pixel: 1.0 / patch.counts.side as f32,
        hues_per_pixel: 1.0 / hue_cells.side as f32,
        opacity: patch.opacity,
        first_step: patch.table.first,
        hue_size: hue_cells.size.map(|cells| cells as f32),
    };
    let texels = [patch.table.plain, patch.table.strengths].concat().into();
    let table = Raster { size: [TONE_STEPS as u32, 2], texels };
    let table = context.upload_raster(&table, TextureFormat::Rgba8Unorm);
    let [counts, hues] = [patch.counts, hue_cells].map(|cells| cells.values.create_view(&Default::default()));
    let sampler = context.sampler.clone();
    let resources = [TextureView(&counts), TextureView(&table), TextureView(&hues), Sampler(&sampler)];
    let (reader, used) = if patch.hues.is_some() { ("in_hues", 4) } else { ("plain", 2) };
    context.draw(program, reader, &params).binding(&context.gpu, resources.into_iter().take(used))
}

/// For a texture that is copied into and then drawn from.
pub(super) const COPIED: TextureUsages = TextureUsages::TEXTURE_BINDING.union(TextureUsages::COPY_DST);

/// One of the `spare` textures if one is of this size and kind, or else a new one.
pub(super) fn reused_texture(gpu: &Gpu, spare: &mut Vec<Texture>, size: [u32; 2], kind: TextureKind) -> Texture {
    let fits = |own: &Texture| [own.width(), own.height()] == size && (own.format(), own.usage()) == kind;
    spare.iter().position(fits).map_or_else(|| gpu.texture(size, kind), |at| spare.swap_remove(at))
}

/// What has been aggregated, on the CPU or on the GPU.
pub(super) enum Stored {
    Memory(Vec<u32>),
    Texture(Texture),
}

/// The lists and the textures of results that are no longer wanted, for new ones to take over.
pub(super) fn spares(stale: impl Iterator<Item = Stored>) -> (Vec<Vec<u32>>, Vec<Texture>) {
    let (mut lists, mut textures) = (Vec::new(), Vec::new());
    for old in stale {
        match old {
            Stored::Memory(list) => lists.push(list),
            Stored::Texture(texture) => textures.push(texture),
        }
    }
    (lists, textures)
}

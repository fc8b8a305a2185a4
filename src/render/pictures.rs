//! Textures over rectangles: thumbnails, and kept pictures.

use bytemuck::{Pod, Zeroable};
use wgpu::BindingResource::{Sampler, TextureView};

use super::context::{Context, Draw};
use super::pipelines::{Program, shader};
use super::uniforms::Surface;
use crate::marks::Thumbnail;

pub(super) const PROGRAM: Program = Program::strip(shader!("pictures"));

/// Twin: `Params` in `shaders/pictures.wgsl`.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Params {
    pub view: Surface,
    pub rect: [f32; 4],
    pub opacity: f32,
}

impl Params {
    fn of(&Thumbnail { rect, opacity, .. }: &Thumbnail, view: Surface) -> Self {
        let rect = [rect.left, rect.top, rect.right, rect.bottom].map(|edge| edge * view.pixels_per_point);
        Self { view, rect, opacity }
    }
}

pub(super) fn thumbnail(context: &mut Context, thumbnail: &Thumbnail) -> Draw {
    let params = Params::of(thumbnail, context.view);
    let texture = context.upload_raster(&thumbnail.picture, wgpu::TextureFormat::Rgba8Unorm);
    let draw = context.draw(&PROGRAM, "stretched", &params);
    draw.binding(&context.gpu, [TextureView(&texture), Sampler(&context.sampler)])
}

pub(super) fn backdrop(context: &mut Context, painted: &Thumbnail) -> Draw {
    let Params { rect, opacity, .. } = Params::of(painted, context.view);
    let texture = context.upload_raster(&painted.picture, wgpu::TextureFormat::Rgba8Unorm);
    overlay(context, &texture, rect, opacity)
}

/// Puts an opaque picture in the top left corner. A software adapter is quicker for not blending it.
pub(super) fn copy(context: &mut Context, picture: &wgpu::TextureView, [width, height]: [f32; 2]) -> Draw {
    let blend = std::mem::replace(&mut context.target.blend, wgpu::BlendState::REPLACE);
    let params = Params { view: context.view, rect: [0.0, 0.0, width, height], opacity: 1.0 };
    let draw = context.draw(&PROGRAM, "pixel_for_pixel", &params);
    context.target.blend = blend;
    draw.binding(&context.gpu, [TextureView(picture)])
}

/// Lays a premultiplied picture over a rectangle of pixels.
pub(super) fn overlay(context: &mut Context, picture: &wgpu::TextureView, rect: [f32; 4], opacity: f32) -> Draw {
    let draw = context.draw(&PROGRAM, "in_cells", &Params { view: context.view, rect, opacity });
    draw.binding(&context.gpu, [TextureView(picture)])
}

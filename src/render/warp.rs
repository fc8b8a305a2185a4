//! Strips of pictures, interpolated on the adapter.
//!
//! A fine mesh with plain texture coordinates would need a thousand slivers round the centre of a circle to stay
//! true. So cells are few, and the shader finds each pixel's place in its cell.

use std::sync::LazyLock;

use bytemuck::{Pod, Zeroable};
use glam::{BVec4A, Vec4};
use wgpu::BindingResource::{Sampler, TextureView};
use wgpu::{BufferUsages, vertex_attr_array};

use super::context::{Context, Draw};
use super::pipelines::{Program, shader};
use super::tiles::{self, Tile};
use super::uniforms::Surface;
use crate::marks::{BONES, ListCache, Shared, Side, WarpCell, Warped};

pub(super) const PROGRAM: Program = Program {
    topology: wgpu::PrimitiveTopology::TriangleList,
    ..Program::instanced::<WarpCell>(shader!("warp"), &CELL)
};
const CELL: [wgpu::VertexAttribute; 12] = vertex_attr_array![
    0 => Float32x4, 1 => Float32x4, 2 => Float32x4, 3 => Float32x4, 4 => Float32x4, 5 => Float32x4,
    6 => Float32x4, 7 => Float32x4, 8 => Float32x2, 9 => Uint32, 10 => Float32x4, 11 => Float32
];

static TRIANGLES: LazyLock<Shared<u32>> = LazyLock::new(|| vec![0, 1, 2, 2, 1, 3, 2, 3, 4, 4, 3, 5].into());
static NO_BONES: LazyLock<Shared<Vec4>> = LazyLock::new(|| vec![Vec4::ZERO; BONES].into());

/// Twin: `Params` in `shaders/warp.wgsl`.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Params {
    pub view: Surface,
    pub to_pixels: [f32; 4],
    pub to_texels: [f32; 4],
    pub window: [f32; 4],
    pub sharpness: [f32; 4],
    pub pose: [f32; 4],
    pub per_texel: [f32; 2],
    pub progress: f32,
    pub stagger: f32,
    pub opacity: f32,
    pub has_skeleton: u32,
}

pub(super) fn prepare(context: &mut Context, tiles: &mut ListCache<Vec<Tile>>, warped: &Warped) -> Vec<Draw> {
    let Warped { raster, flight, cells, .. } = warped;
    let skeleton = flight.skeleton.as_ref();
    let bones = context.upload(skeleton.map_or(&NO_BONES, |skeleton| &skeleton.bones), 0..BONES, BufferUsages::UNIFORM);
    let indices = context.upload(&TRIANGLES, 0..TRIANGLES.len(), BufferUsages::INDEX);
    let (origin, zoom) = (warped.origin * context.view.pixels_per_point, warped.zoom * context.view.pixels_per_point);
    let mut draws = Vec::new();
    for tile in tiles.get_or_make(&raster.texels, (), || tiles::cut(&context.gpu, raster)) {
        let [low, high] = tile.own;
        let is_outermost = [low.x == 0, low.y == 0, high.x == raster.extent().x, high.y == raster.extent().y];
        let sides: [Side; 4] = std::array::from_fn(|at| if is_outermost[at] { warped.sides[at] } else { Side::Joined });
        let are = |kind| BVec4A::from(sides.map(|side| side == kind));
        let (corner, per_unit) = (tile.corner.as_vec2(), warped.texel.recip());
        let (low, high, first_texel) =
            (low.as_vec2() - corner, high.as_vec2() - corner, -warped.corner * per_unit - corner);
        // A join lies a hair off the grid, so that a pixel centre on the grid belongs to exactly one side of it.
        let window = Vec4::from((low, high)) - Vec4::select(are(Side::Joined), Vec4::splat(1.0 / 256.0), Vec4::ZERO);
        let params = Params {
            view: context.view,
            to_pixels: [origin.x, origin.y, zoom, zoom],
            to_texels: [first_texel.x, first_texel.y, per_unit.x, per_unit.y],
            window: Vec4::select(are(Side::Unreached), Vec4::new(-1e9, -1e9, 1e9, 1e9), window).into(),
            sharpness: Vec4::select(are(Side::Joined), Vec4::splat(1e6), Vec4::ONE).into(),
            pose: skeleton.map_or([0.0; 4], |pose| [pose.anchor.x, pose.anchor.y, pose.heading, pose.bend]),
            per_texel: tile.size.as_vec2().recip().into(),
            progress: flight.progress,
            stagger: flight.stagger,
            opacity: warped.opacity,
            has_skeleton: skeleton.is_some().into(),
        };
        let fragment = if sides == [Side::Unreached; 4] { "whole" } else { "cropped" };
        let Some(mut draw) = context.draw_each(cells, &PROGRAM, fragment, &params) else { continue };
        draw.indices = Some((indices.clone(), TRIANGLES.len() as u32));
        let resources = [TextureView(&tile.view), Sampler(&context.sampler), bones.as_entire_binding()];
        draws.push(draw.binding(&context.gpu, resources));
    }
    draws
}

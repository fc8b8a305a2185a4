//! Polygons on the GPU. lyon tessellates each list once, and the mesh is kept for as long as the list lives.
//!
//! There is no multisampling. An outline is smoothed by a fringe one pixel wide, whose two edges the shader pushes
//! half a pixel in and out, so one mesh serves every scale.

use bytemuck::{Pod, Zeroable};
use glam::Vec2;
use lyon::math::point;
use lyon::path::Path;
use lyon::tessellation::{BuffersBuilder, FillOptions, FillTessellator, FillVertex, VertexBuffers};
use wgpu::vertex_attr_array;

use super::context::{Context, Draw};
use super::pipelines::{Program, shader};
use super::uniforms::Surface;
use crate::marks::{Color, ListCache, Polygon, Polygons, Shared, sides, signed_area};

pub(super) const PROGRAM: Program = Program {
    shader: shader!("polygons"),
    buffer: Some(wgpu::VertexBufferLayout {
        array_stride: size_of::<Vertex>() as u64,
        step_mode: wgpu::VertexStepMode::Vertex,
        attributes: &vertex_attr_array![0 => Float32x2, 1 => Float32x2, 2 => Unorm8x4],
    }),
    topology: wgpu::PrimitiveTopology::TriangleList,
};

/// Twin: `Params` in `shaders/polygons.wgsl`.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Params {
    pub view: Surface,
    pub opacity: f32,
}

/// Twin: `Vertex` in `shaders/polygons.wgsl`.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
struct Vertex {
    position: Vec2,
    /// How far the vertex is moved, in pixels.
    push: Vec2,
    color: Color,
}

pub(super) struct Mesh {
    vertices: Shared<Vertex>,
    indices: Shared<u32>,
}

pub(super) fn prepare(context: &mut Context, meshes: &mut ListCache<Mesh>, polygons: &Polygons) -> Option<Draw> {
    let Mesh { vertices, indices } = meshes.get_or_make(&polygons.list, (), || tessellated(&polygons.list));
    if indices.is_empty() {
        return None;
    }
    let mut draw = context.draw(&PROGRAM, "paint", &Params { view: context.view, opacity: polygons.opacity });
    draw.buffer = Some(context.upload(vertices, 0..vertices.len(), wgpu::BufferUsages::VERTEX));
    draw.indices = Some((context.upload(indices, 0..indices.len(), wgpu::BufferUsages::INDEX), indices.len() as u32));
    Some(draw)
}

fn tessellated(polygons: &[Polygon]) -> Mesh {
    let mut mesh = VertexBuffers::<Vertex, u32>::new();
    let mut tessellator = FillTessellator::new();
    for polygon in polygons {
        let color = polygon.color;
        let rings = Vec::from_iter(polygon.drawable_rings().map(without_repeats).filter(|ring| ring.len() >= 3));
        let mut path = Path::builder_with_attributes(2);
        for (index, ring) in rings.iter().enumerate() {
            let around = rings.iter().enumerate().filter(|&(other, outer)| other != index && encloses(outer, ring[0]));
            let pushes = outward_pushes(ring, around.count() % 2 == 1);
            path.begin(point(ring[0].x, ring[0].y), &(-pushes[0]).to_array());
            for (corner, push) in ring.iter().zip(&pushes).skip(1) {
                path.line_to(point(corner.x, corner.y), &(-*push).to_array());
            }
            path.end(true);
            add_fringe(ring, &pushes, color, &mut mesh);
        }
        let mut builder = BuffersBuilder::new(&mut mesh, |mut vertex: FillVertex| Vertex {
            position: vertex.position().to_array().into(),
            push: Vec2::from_slice(vertex.interpolated_attributes()),
            color,
        });
        // An outline that lyon refuses keeps its fringe, and so is still seen.
        _ = tessellator.tessellate_path(&path.build(), &FillOptions::even_odd(), &mut builder);
    }
    Mesh { vertices: mesh.vertices.into(), indices: mesh.indices.into() }
}

/// A side of no length has no direction to push its corners in.
fn without_repeats(ring: &[Vec2]) -> Vec<Vec2> {
    sides(ring).filter(|[start, end]| start != end).map(|[start, _]| start).collect()
}

fn encloses(ring: &[Vec2], point: Vec2) -> bool {
    let passes_to_the_right = |&[start, end]: &[Vec2; 2]| {
        (start.y > point.y) != (end.y > point.y)
            && point.x < start.x + (point.y - start.y) / (end.y - start.y) * (end.x - start.x)
    };
    sides(ring).filter(passes_to_the_right).count() % 2 == 1
}

/// For each corner, the step that moves both of its sides half a pixel away from the fill.
fn outward_pushes(ring: &[Vec2], is_hole: bool) -> Vec<Vec2> {
    let side = if (signed_area(ring) > 0.0) == is_hole { 1.0 } else { -1.0 };
    let normals = Vec::from_iter(sides(ring).map(|[start, end]| side * (end - start).normalize_or_zero().perp()));
    let push = |corner: usize| {
        let before = normals[(corner + ring.len() - 1) % ring.len()];
        let after = normals[corner];
        (before + after) / (1.0 + before.dot(after)).max(0.25) * 0.5
    };
    (0..ring.len()).map(push).collect()
}

fn add_fringe(ring: &[Vec2], pushes: &[Vec2], color: Color, mesh: &mut VertexBuffers<Vertex, u32>) {
    let first = mesh.vertices.len() as u32;
    for (corner, (&position, &push)) in ring.iter().zip(pushes).enumerate() {
        mesh.vertices.push(Vertex { position, push: -push, color });
        mesh.vertices.push(Vertex { position, push, color: color.faded(0.0) });
        let here = first + 2 * corner as u32;
        let next = first + 2 * ((corner + 1) % ring.len()) as u32;
        mesh.indices.extend([here, here + 1, next, next, here + 1, next + 1]);
    }
}

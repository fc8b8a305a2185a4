//! Polygons on the GPU. lyon tessellates each list once, and the mesh is kept for as long as the list lives.
//!
//! There is no multisampling. An outline is smoothed by a fringe one pixel wide, whose two edges the shader pushes
//! half a pixel in and out, so one mesh serves every scale. Each vertex has a place and a colour at both ends of a
//! move, and the shader blends them.

use bytemuck::{Pod, Zeroable};
use glam::Vec2;
use lyon::math::point;
use lyon::path::Path;
use lyon::tessellation::{BuffersBuilder, FillOptions, FillTessellator, FillVertex, VertexBuffers};
use wgpu::vertex_attr_array;

use super::context::{Context, Draw};
use super::pipelines::{Program, shader};
use super::uniforms::Surface;
use crate::marks::{Color, ListCache, Polygon, Polygons, Shared, encloses, is_drawable, sides, signed_area};

pub(super) const PROGRAM: Program = Program {
    shader: shader!("polygons"),
    buffer: Some(wgpu::VertexBufferLayout {
        array_stride: size_of::<Vertex>() as u64,
        step_mode: wgpu::VertexStepMode::Vertex,
        attributes: &vertex_attr_array![0 => Float32x4, 1 => Float32x4, 2 => Unorm8x4, 3 => Unorm8x4],
    }),
    topology: wgpu::PrimitiveTopology::TriangleList,
};

/// Twin: `Params` in `shaders/polygons.wgsl`.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Params {
    pub view: Surface,
    pub opacity: f32,
    pub moved: f32,
    pub recolored: f32,
}

/// Twin: `Vertex` in `shaders/polygons.wgsl`.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
struct Vertex {
    positions: [Vec2; 2],
    /// How far the vertex is moved, in pixels.
    pushes: [Vec2; 2],
    colors: [Color; 2],
}

#[derive(Clone)]
pub(super) struct Mesh {
    vertices: Shared<Vertex>,
    indices: Shared<u32>,
    /// How many vertices each polygon has.
    counts: Shared<usize>,
}

/// `meshes` knows each by its list, and by the id of that which it moves toward or is tinted from.
pub(super) fn prepare(context: &mut Context, meshes: &mut ListCache<Mesh, u64>, polygons: &Polygons) -> Option<Draw> {
    let Polygons { list, opacity, tints, toward, .. } = polygons;
    let (goals, [moved, recolored]) = toward.as_ref().map_or((list, [0.0; 2]), |(goals, amounts)| (goals, *amounts));
    let mut mesh = meshes.get_or_make(list, goals.id(), || tessellated(list, goals)).clone();
    if let Some(tints) = tints {
        mesh = meshes.get_or_make(tints, list.id(), || mesh.tinted(tints)).clone();
    }
    let Mesh { vertices, indices, .. } = &mesh;
    if indices.is_empty() {
        return None;
    }
    let mut draw = context.draw(&PROGRAM, "paint", &Params { view: context.view, opacity: *opacity, moved, recolored });
    draw.buffer = Some(context.upload(vertices, 0..vertices.len(), wgpu::BufferUsages::VERTEX));
    draw.indices = Some((context.upload(indices, 0..indices.len(), wgpu::BufferUsages::INDEX), indices.len() as u32));
    Some(draw)
}

impl Mesh {
    /// The same triangles in other colours. The outer edge of a fringe stays clear.
    fn tinted(&self, tints: &[Color]) -> Self {
        let tints = tints.iter().zip(self.counts.iter()).flat_map(|(tint, &count)| std::iter::repeat_n(*tint, count));
        let tinted = |(vertex, tint): (&Vertex, Color)| Vertex {
            colors: [tint.faded(vertex.colors[0].opacity()); 2],
            ..*vertex
        };
        Self { vertices: self.vertices.iter().zip(tints).map(tinted).collect(), ..self.clone() }
    }
}

fn tessellated(polygons: &[Polygon], goals: &[Polygon]) -> Mesh {
    let mut mesh = VertexBuffers::<Vertex, u32>::new();
    let mut tessellator = FillTessellator::new();
    let mut counts = Vec::new();
    for (from, to) in polygons.iter().zip(goals) {
        let (colors, start) = ([from.color, to.color], mesh.vertices.len());
        // Triangles that fill any outline also fill a convex one with the same corners.
        let cut = usize::from(from.rings.first().is_some_and(|ring| is_convex(ring)) && from != to);
        let pairs = from.rings.iter().zip(&to.rings).filter(|(from, to)| is_drawable(from) && is_drawable(to));
        let rings =
            Vec::from_iter(pairs.map(|(from, to)| without_repeats([from, to], cut)).filter(|ring| ring[0].len() >= 3));
        let mut path = Path::builder_with_attributes(8);
        for (index, ring) in rings.iter().enumerate() {
            let around = rings
                .iter()
                .enumerate()
                .filter(|&(other, outer)| other != index && encloses(&outer[cut], ring[cut][0]));
            let is_hole = around.count() % 2 == 1;
            let pushes = ring.each_ref().map(|own| outward_pushes(own, is_hole));
            let corners = Vec::from_iter((0..ring[0].len()).map(|corner| Vertex {
                positions: [ring[0][corner], ring[1][corner]],
                pushes: [-pushes[0][corner], -pushes[1][corner]],
                colors,
            }));
            for (corner, Vertex { positions, pushes, .. }) in corners.iter().enumerate() {
                let (at, attributes): (_, [f32; 8]) =
                    (point(positions[cut].x, positions[cut].y), bytemuck::cast([*positions, *pushes]));
                if corner == 0 {
                    path.begin(at, &attributes)
                } else {
                    path.line_to(at, &attributes)
                };
            }
            path.end(true);
            add_fringe(&corners, &mut mesh);
        }
        let mut builder = BuffersBuilder::new(&mut mesh, |mut vertex: FillVertex| {
            let attributes = vertex.interpolated_attributes();
            let pair = |first: usize| [first, first + 2].map(|at| Vec2::from_slice(&attributes[at..]));
            Vertex { positions: pair(0), pushes: pair(4), colors }
        });
        // An outline that lyon refuses keeps its fringe, and so is still seen.
        _ = tessellator.tessellate_path(&path.build(), &FillOptions::even_odd(), &mut builder);
        counts.push(mesh.vertices.len() - start);
    }
    Mesh { vertices: mesh.vertices.into(), indices: mesh.indices.into(), counts: counts.into() }
}

/// Whether it turns only one way, but for rounding.
fn is_convex(ring: &[Vec2]) -> bool {
    let (steps, way) = (Vec::from_iter(sides(ring).map(|[start, end]| end - start)), signed_area(ring).signum());
    sides(&steps).all(|[before, after]| way * before.perp_dot(after) >= -1e-3 * before.length().max(after.length()))
}

/// A ring at both ends. A side that has no length at the end which is `cut` has no direction to push its corners in.
fn without_repeats(ends: [&[Vec2]; 2], cut: usize) -> [Vec<Vec2>; 2] {
    ends.map(|ring| {
        ring.iter().zip(sides(ends[cut])).filter(|(_, [start, end])| start != end).map(|(at, _)| *at).collect()
    })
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

/// `corners` are those of a ring's inner edge.
fn add_fringe(corners: &[Vertex], mesh: &mut VertexBuffers<Vertex, u32>) {
    let first = mesh.vertices.len() as u32;
    for (corner, &inner) in corners.iter().enumerate() {
        let outer =
            Vertex { pushes: inner.pushes.map(|push| -push), colors: inner.colors.map(|own| own.faded(0.0)), ..inner };
        mesh.vertices.extend([inner, outer]);
        let here = first + 2 * corner as u32;
        let next = first + 2 * ((corner + 1) % corners.len()) as u32;
        mesh.indices.extend([here, here + 1, next, next, here + 1, next + 1]);
    }
}

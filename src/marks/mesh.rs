//! Outlines that lyon tessellates once, to be drawn as instances.
//!
//! There is no multisampling. A mesh is smoothed by a fringe one pixel wide, whose two edges the shader pushes half
//! a pixel in and out. The rounded box needs none: its shader measures the distance to the edge, so that a dot, a bar
//! or a line costs two triangles.

use std::sync::LazyLock;

use bytemuck::{Pod, Zeroable};
use glam::Vec2;
use lyon::math::point;
use lyon::path::{PathEvent, Polygon};
use lyon::tessellation::{BuffersBuilder, FillOptions, FillTessellator, FillVertex, VertexBuffers};

use super::Shared;

/// Twin: `Corner` in `shaders/shapes.wgsl`.
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct MeshVertex {
    /// Within the square from -1 to 1.
    pub position: Vec2,
    /// How far the vertex is pushed, in pixels.
    pub push: Vec2,
    pub coverage: f32,
}

#[derive(Clone, Debug)]
pub(crate) struct Mesh {
    pub vertices: Shared<MeshVertex>,
    pub indices: Shared<u32>,
    pub is_rounded_box: bool,
}

impl Mesh {
    /// Rectangles, dots and lines, by the instance's corner radius.
    pub fn rounded_box() -> Self {
        static MESH: LazyLock<Mesh> = LazyLock::new(|| {
            let corners = [[-1.0, -1.0], [1.0, -1.0], [1.0, 1.0], [-1.0, 1.0]].map(Vec2::from);
            let filled = fill(&corners, |corner| corners[corner] * 0.5);
            Mesh { vertices: filled.vertices.into(), indices: filled.indices.into(), is_rounded_box: true }
        });
        MESH.clone()
    }

    /// Points to the right.
    pub fn arrowhead() -> Self {
        static MESH: LazyLock<Mesh> =
            LazyLock::new(|| Mesh::polygon(&[[-1.0, -1.0], [1.0, 0.0], [-1.0, 1.0], [-0.55, 0.0]].map(Vec2::from)));
        MESH.clone()
    }

    /// A simple polygon whose corners run clockwise on the screen.
    pub fn polygon(corners: &[Vec2]) -> Self {
        let count = corners.len();
        let outward = |edge: usize| -(corners[(edge + 1) % count] - corners[edge]).normalize_or_zero().perp();
        let half_pixel_out = |corner: usize| {
            let (before, after) = (outward((corner + count - 1) % count), outward(corner));
            ((before + after) / (1.0 + before.dot(after)).max(0.25)) * 0.5
        };
        let mut mesh = fill(corners, |corner| -half_pixel_out(corner));
        let fringe = mesh.vertices.len() as u32;
        for (corner, &position) in corners.iter().enumerate() {
            mesh.vertices.push(MeshVertex { position, push: -half_pixel_out(corner), coverage: 1.0 });
            mesh.vertices.push(MeshVertex { position, push: half_pixel_out(corner), coverage: 0.0 });
            let (here, next) = (fringe + 2 * corner as u32, fringe + 2 * ((corner + 1) % count) as u32);
            mesh.indices.extend([here, here + 1, next, next, here + 1, next + 1]);
        }
        Self { vertices: mesh.vertices.into(), indices: mesh.indices.into(), is_rounded_box: false }
    }
}

fn fill(corners: &[Vec2], push: impl Fn(usize) -> Vec2) -> VertexBuffers<MeshVertex, u32> {
    let points: Vec<_> = corners.iter().map(|corner| point(corner.x, corner.y)).collect();
    let outline: Vec<PathEvent> = Polygon { points: &points, closed: true }.path_events().collect();
    let mut mesh = VertexBuffers::new();
    let mut builder = BuffersBuilder::new(&mut mesh, |vertex: FillVertex| {
        let position = Vec2::from(vertex.position().to_array());
        let corner = corners.iter().position(|corner| *corner == position);
        MeshVertex { position, push: corner.map_or(Vec2::ZERO, &push), coverage: 1.0 }
    });
    FillTessellator::new()
        .tessellate(outline, &FillOptions::tolerance(0.001), &mut builder)
        .expect("the built-in outlines are finite");
    mesh
}

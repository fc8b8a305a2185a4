//! Strips of a picture, each on its way from one shape to another.

use bytemuck::{Pod, Zeroable};
use glam::{UVec2, Vec2, Vec4};

use super::{Color, Raster, Shared};

/// The segments of the skeleton that bends a strip in mid-flight. Twin: `BONES` in `shaders/warp.wgsl`.
pub(crate) const BONES: usize = 64;

impl Raster<Color> {
    pub fn extent(&self) -> UVec2 {
        self.size.into()
    }

    pub fn bytes(&self) -> &[u8] {
        bytemuck::cast_slice(&self.texels)
    }
}

/// The corners of a cell: two on the spine and then two on a boundary, each pair in the order of `u`.
pub(crate) type Corners = [Vec2; 4];

/// The part of a strip between two values of `u`, on one side of the spine. Twin: `Cell` in `shaders/warp.wgsl`.
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct WarpCell {
    pub from: Corners,
    pub to: Corners,
    /// The same corners as seen from the skeleton.
    pub from_on_skeleton: Corners,
    pub to_on_skeleton: Corners,
    pub u: [f32; 2],
    /// The bits below for the source, and the same four bits higher for the destination.
    pub flags: u32,
    /// A cell at rest may be curved. Halfway along it, this is added to the source on the spine and on the boundary,
    pub bow: [Vec2; 2],
    /// and the boundary lies this far outside its chord.
    pub bulge: f32,
}

impl WarpCell {
    /// The shape begins here, in the open.
    pub const STARTS: u32 = 1;
    pub const ENDS: u32 = 2;
    /// The boundary touches another part of the shape, so no background may show through it.
    pub const SEAM: u32 = 4;
}

/// Where the cells are between their two places.
#[derive(Clone, Default)]
pub(crate) struct Flight {
    /// From 0 to 1. It is eased already if there is a skeleton.
    pub progress: f32,
    /// How long the last cell waits after the first, in units of one cell's flight. Below 0, the far end leads.
    pub stagger: f32,
    /// Without one, cells fly straight.
    pub skeleton: Option<Skeleton>,
}

#[derive(Clone)]
pub(crate) struct Skeleton {
    /// For each bone: how far it turns at the start and at the end, and its length at both.
    pub bones: Shared<Vec4>,
    /// The middle joint, and the direction of the skeleton there.
    pub anchor: Vec2,
    pub heading: f32,
    /// How far the turns have gone from start to end.
    pub bend: f32,
}

/// How a picture ends on one side.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Side {
    /// The source stops short of it, or on it.
    Unreached,
    Smooth,
    /// Another picture carries on from it.
    Joined,
}

/// One picture, as one strip shows it.
#[derive(Clone)]
pub(crate) struct Warped {
    /// Of at least one pixel.
    pub raster: Raster<Color>,
    /// Where the picture's top left corner lies in the cells' units, and the size of its pixels there.
    pub corner: Vec2,
    pub texel: Vec2,
    /// Left, top, right and bottom.
    pub sides: [Side; 4],
    pub cells: Shared<WarpCell>,
    pub flight: Flight,
    /// Where the cells' origin lies in points, and how many points their unit makes.
    pub origin: Vec2,
    pub zoom: f32,
    pub opacity: f32,
}

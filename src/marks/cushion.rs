//! Tiles shaded as cushions, which show how a treemap nests without borders (van Wijk and van de Wetering, 1999).

use bytemuck::{Pod, Zeroable};

use super::Color;

/// Twin: `Cushion` in `shaders/cushions.wgsl`.
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Cushion {
    /// Left, top, right and bottom.
    pub edges: [f32; 4],
    /// The surface's slope across each edge, rightwards or downwards. It is a sum of parabolas, so linear between.
    pub slopes: [f32; 4],
    pub color: Color,
}

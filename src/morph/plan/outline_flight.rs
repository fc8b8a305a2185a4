//! Outlines that the adapter moves by itself: each is tessellated once, with a place at both ends for every corner.

use super::blocks::{Block, Turn};
use crate::marks::{Polygon, Polygons, Shared};

/// The blocks that move in one stage, and change colour in one.
struct Layer {
    /// A block of it, which says how far they have all come.
    block: usize,
    ends: [Shared<Polygon>; 2],
}

pub(super) struct OutlineFlight(Vec<Layer>);

impl OutlineFlight {
    /// `None` if some block needs other triangles on the way, since neither of its ends is convex.
    pub fn new(blocks: &[Block]) -> Option<Self> {
        let mut layers = Vec::<([Turn; 2], usize, [Vec<Polygon>; 2])>::new();
        for (index, block) in blocks.iter().enumerate() {
            let Some(contour) = &block.contour else { continue };
            if !contour.keeps_its_triangles {
                return None;
            }
            let turns = [block.moves, block.recolors];
            let layer = layers.iter().position(|(own, ..)| *own == turns).unwrap_or(layers.len());
            layers.resize_with(layers.len().max(layer + 1), || (turns, index, Default::default()));
            for (end, polygons) in layers[layer].2.iter_mut().enumerate() {
                let ring = |ring: Vec<_>| ring.into_iter().map(|corner| block.extents[end].point(corner)).collect();
                let rings = contour.at(end as f32).rings.into_iter().map(ring).collect();
                polygons.push(Polygon { rings, color: block.colors[end] });
            }
        }
        let layers =
            Vec::from_iter(layers.into_iter().map(|(_, block, ends)| Layer { block, ends: ends.map(Into::into) }));
        (!layers.is_empty()).then_some(Self(layers))
    }

    /// `amounts` says how far a block has moved, and how far its colour has changed.
    pub fn layers(&self, amounts: impl Fn(usize) -> [f32; 2]) -> impl Iterator<Item = Polygons> {
        let layer = move |Layer { block, ends: [from, to] }: &Layer| Polygons {
            toward: Some((to.clone(), amounts(*block))),
            ..from.clone().into()
        };
        self.0.iter().map(layer)
    }
}

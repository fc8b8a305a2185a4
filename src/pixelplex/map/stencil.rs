//! Which region each pixel belongs to, and how much of a border or of the sea lies over it.
//!
//! It is made on the processor, once for each size, because pointing needs it too.

use glam::{IVec2, Vec2};

use super::land::Land;
use crate::marks::{Placement, Raster, Viewport, stencil_texel};
use crate::timing::stage;

/// Marks a pixel whose centre is in the sea, but which a region's coast touches.
const OFFSHORE: u32 = 1 << 31;
/// In points.
const BORDER_WIDTH: f32 = 0.8;

struct RegionRaster {
    size: IVec2,
    /// A region's number plus one, or 0.
    owners: Vec<u32>,
    /// From each pixel's centre to the nearest edge, in 255ths of `reach`.
    distances: Vec<u8>,
    reach: f32,
}

/// A region's texels hold its number plus one. Where regions overlap, the smaller is on top.
pub(super) fn stencil(land: &Land, placement: Placement, viewport: Viewport) -> Raster<u32> {
    let (size, scale) = ([viewport.width(), viewport.height()], viewport.scale());
    let (count, width) = (size[0] as usize * size[1] as usize, BORDER_WIDTH * scale);
    let reach = width.max(1.0) / 2.0 + 0.5;
    let (owners, distances) = (vec![0; count], vec![255; count]);
    let mut grid = RegionRaster { size: size.map(|side| side as i32).into(), owners, distances, reach };
    let pixel = |at: Vec2| (placement.origin + at * placement.spread) * scale;
    let mut largest_first: Vec<_> = (1..).zip(&land.regions).filter(|(_, region)| region.area() > 0.0).collect();
    largest_first.sort_by(|a, b| b.1.area().total_cmp(&a.1.area()));
    for &(owner, region) in &largest_first {
        region.triangles.iter().for_each(|corners| grid.fill(corners.map(pixel), owner));
    }

    // A region that holds no pixel's centre takes a pixel from one that can spare it.
    let mut held = vec![0_u32; land.regions.len() + 1];
    grid.owners.iter().for_each(|&owner| held[owner as usize] += 1);
    for &(owner, region) in &largest_first {
        let at = grid.index(pixel(region.triangles[0].into_iter().sum::<Vec2>() / 3.0).as_ivec2());
        if held[owner as usize] == 0 && held[grid.owners[at] as usize] > 1 {
            held[std::mem::replace(&mut grid.owners[at], owner) as usize] -= 1;
        }
    }
    for &(owner, region) in &largest_first {
        for ring in &region.rings {
            let edges = ring.iter().zip(ring.iter().cycle().skip(1));
            edges.for_each(|(&from, &to)| grid.trace(pixel(from), pixel(to), owner));
        }
    }

    // Borders would wash out a region that is only a few pixels wide.
    let strengths: Vec<f32> = held
        .iter()
        .map(|&pixels| 0.9 * width.min(1.0) * stage((pixels as f32).sqrt() / width.max(1.0), 3.0, 22.0))
        .collect();
    Raster { size, texels: (0..count).map(|at| grid.texel(at, &strengths)).collect() }
}

impl RegionRaster {
    /// Of the nearest pixel in the grid.
    fn index(&self, pixel: IVec2) -> usize {
        let pixel = pixel.clamp(IVec2::ZERO, self.size - 1);
        pixel.y as usize * self.size.x as usize + pixel.x as usize
    }

    /// Takes the pixels whose centres are in the triangle.
    fn fill(&mut self, mut corners: [Vec2; 3], owner: u32) {
        corners.sort_by(|a, b| a.y.total_cmp(&b.y));
        let [top, middle, bottom] = corners;
        let first_centre = |at: f32, end: i32| ((at - 0.5).ceil() as i32).clamp(0, end);
        for row in first_centre(top.y, self.size.y)..first_centre(bottom.y, self.size.y) {
            let y = row as f32 + 0.5;
            let crossing = |from: Vec2, to: Vec2| from.x + (to.x - from.x) * (y - from.y) / (to.y - from.y);
            let short = if y < middle.y { crossing(top, middle) } else { crossing(middle, bottom) };
            let [a, b] = [short, crossing(top, bottom)].map(|x| first_centre(x, self.size.x) as usize);
            let start = self.index(IVec2::new(0, row));
            self.owners[start + a.min(b)..start + a.max(b)].fill(owner);
        }
    }

    /// Notes an edge in the pixels near it. A long one goes in pieces, so that few others are visited.
    fn trace(&mut self, from: Vec2, to: Vec2, owner: u32) {
        let pieces = (from.distance(to) / 4.0).ceil().max(1.0);
        let along = (to - from) / pieces;
        for start in (0..pieces as u32).map(|piece| from + along * piece as f32) {
            let low = (start.min(start + along) - self.reach).round().as_ivec2().max(IVec2::ZERO);
            let high = (start.max(start + along) + self.reach).round().as_ivec2().min(self.size);
            for pixel in (low.y..high.y).flat_map(|y| (low.x..high.x).map(move |x| IVec2::new(x, y))) {
                let offset = pixel.as_vec2() + 0.5 - start;
                let nearest = along * (offset.dot(along) / along.length_squared().max(1e-12)).clamp(0.0, 1.0);
                let (distance, at) = ((offset.distance(nearest) / self.reach * 255.0) as u8, self.index(pixel));
                if distance < self.distances[at] {
                    self.distances[at] = distance;
                    if self.is_sea(at) {
                        self.owners[at] = owner | OFFSHORE;
                    }
                }
            }
        }
    }

    fn is_sea(&self, at: usize) -> bool {
        self.owners[at] == 0 || self.owners[at] >= OFFSHORE
    }

    fn texel(&self, at: usize, strengths: &[f32]) -> u32 {
        let owner = self.owners[at] & !OFFSHORE;
        if self.distances[at] == u8::MAX {
            return stencil_texel(owner, 0.0);
        }
        let distance = f32::from(self.distances[at]) / 255.0 * self.reach;
        let pixel = IVec2::new((at % self.size.x as usize) as i32, (at / self.size.x as usize) as i32);
        let is_outside = |pixel: IVec2| pixel.min_element() < 0 || pixel.cmpge(self.size).any();
        let is_coast = (0..9)
            .map(|at| pixel + IVec2::new(at % 3, at / 3) - 1)
            .any(|near| is_outside(near) || self.is_sea(self.index(near)));
        let (land, border) = match (self.is_sea(at), is_coast) {
            (true, _) => (0.5 - distance, 0.0),
            (false, true) => (0.5 + distance, 0.0),
            (false, false) => (1.0, (self.reach - distance).min(1.0) * strengths[owner as usize]),
        };
        if land > 0.0 { stencil_texel(owner, 1.0 - land.min(1.0) * (1.0 - border)) } else { 0 }
    }
}

//! Regions projected and cut into triangles, from which points are drawn uniformly.

use glam::{DVec2, Vec2};
use lyon::math::point;
use lyon::path::Path;
use lyon::tessellation::{BuffersBuilder, FillOptions, FillTessellator, FillVertex, VertexBuffers};
use rayon::prelude::*;

use crate::data::Polygon;
use crate::layout::Projection;
use crate::random::Draws;

/// The longer side of the land, in its own units.
const SIDE: f64 = 1000.0;

pub(super) struct Land {
    pub regions: Vec<Region>,
    /// Everything lies between the origin and this.
    pub size: Vec2,
    pub projection: Projection,
}

pub(super) struct Region {
    pub rings: Vec<Vec<Vec2>>,
    pub triangles: Vec<[Vec2; 3]>,
    /// The area of each triangle and those before it.
    running_area: Vec<f64>,
    /// The corners of the box round it.
    pub low: Vec2,
    pub high: Vec2,
}

impl Land {
    pub fn new(shapes: &[&[Polygon]], projection: Projection) -> Self {
        let projected = projection.apply(shapes);
        let points = projected.iter().flatten().flatten().flatten();
        let (low, high) = points.fold((DVec2::MAX, DVec2::MIN), |(low, high), &at| (low.min(at), high.max(at)));
        let placed = |at: &DVec2| ((*at - low) / (high - low).max_element() * SIDE).as_vec2();
        let region = |polygons: &Vec<Vec<Vec<DVec2>>>| {
            let ring = |ring: &Vec<DVec2>| ring.iter().map(placed).filter(|at| at.is_finite()).collect();
            Region::new(polygons.iter().map(|rings| rings.iter().map(ring).collect()).collect())
        };
        let regions: Vec<Region> = projected.par_iter().map(region).collect();
        Self { size: regions.iter().fold(Vec2::splat(1e-3), |size, region| size.max(region.high)), regions, projection }
    }
}

impl Region {
    fn new(polygons: Vec<Vec<Vec<Vec2>>>) -> Self {
        let triangles: Vec<[Vec2; 3]> = polygons.iter().flat_map(|rings| tessellate(rings)).collect();
        let running_area = triangles.iter().scan(0.0, |area, &[a, b, c]| {
            *area += f64::from((b - a).perp_dot(c - a).abs()) / 2.0;
            Some(*area)
        });
        let (low, high) =
            triangles.iter().flatten().fold((Vec2::MAX, Vec2::MIN), |(low, high), &at| (low.min(at), high.max(at)));
        Self { running_area: running_area.collect(), rings: polygons.concat(), triangles, low, high }
    }

    pub fn area(&self) -> f64 {
        self.running_area.last().copied().unwrap_or(0.0)
    }

    /// A point drawn uniformly from the region, which must have some area.
    pub fn point(&self, draws: &mut Draws) -> Vec2 {
        let drawn = draws.uniform() * self.area();
        let [a, b, c] = self.triangles[self.running_area.partition_point(|&area| area < drawn)];
        let (u, v) = (draws.uniform() as f32, draws.uniform() as f32);
        // A point in the other half of the parallelogram is folded back.
        let (u, v) = if u + v > 1.0 { (1.0 - u, 1.0 - v) } else { (u, v) };
        a + (b - a) * u + (c - a) * v
    }
}

/// An outline less its holes, however each is wound. There are no triangles if lyon can make nothing of it.
fn tessellate(rings: &[Vec<Vec2>]) -> Vec<[Vec2; 3]> {
    let mut path = Path::builder();
    for ring in rings.iter().filter(|ring| ring.len() > 2) {
        let points: Vec<_> = ring.iter().map(|at| point(at.x, at.y)).collect();
        path.add_polygon(lyon::path::Polygon { points: &points, closed: true });
    }
    let mut mesh = VertexBuffers::<Vec2, u32>::new();
    let mut builder = BuffersBuilder::new(&mut mesh, |vertex: FillVertex| Vec2::from(vertex.position().to_array()));
    match FillTessellator::new().tessellate_path(&path.build(), &FillOptions::tolerance(1e-3), &mut builder) {
        Ok(()) => {
            let triangles = mesh.indices.chunks_exact(3);
            triangles.map(|corners| [0, 1, 2].map(|at| mesh.vertices[corners[at] as usize])).collect()
        }
        Err(_) => Vec::new(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn block(left: f64, top: f64, right: f64, bottom: f64) -> Vec<[f64; 2]> {
        vec![[left, top], [right, top], [right, bottom], [left, bottom]]
    }

    #[test]
    fn points_are_uniform_over_a_mainland_and_its_island_and_never_in_a_lake() {
        let mainland = Polygon { outline: block(0.0, 0.0, 7.0, 5.0), holes: vec![block(1.0, 1.0, 4.0, 3.0)] };
        let island = Polygon { outline: block(9.0, 2.0, 10.0, 3.0), holes: Vec::new() };
        let land = Land::new(&[&[mainland, island]], Projection::Screen);
        let mut hits = [[0.0_f64; 10]; 5];
        for index in 0..60_000 {
            let at = land.regions[0].point(&mut Draws::new(11, index)) / 100.0;
            hits[at.y as usize][at.x as usize] += 1.0;
        }
        let mut chi_squared = 0.0;
        for (x, y) in (0..10).flat_map(|x| (0..5).map(move |y| (x, y))) {
            let is_lake = (1..4).contains(&x) && (1..3).contains(&y);
            if (x < 7 && !is_lake) || (x, y) == (9, 2) {
                chi_squared += (hits[y][x] - 2000.0).powi(2) / 2000.0;
            } else {
                assert_eq!(hits[y][x], 0.0, "at {x}, {y}");
            }
        }
        // The 99.9th percentile at 29 degrees of freedom.
        assert!(chi_squared < 58.3, "{chi_squared}");
    }
}

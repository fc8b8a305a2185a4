//! Longitudes and latitudes on a plane. Every projection here keeps areas, so uniform on the screen is uniform on land.

use glam::{DVec2, dvec2};

use crate::data::Polygon;

/// Longer edges are cut up, so that they bend with the map. In degrees.
const LONGEST_EDGE: f64 = 2.0;
/// The longest step that an outline may take across the antimeridian, in degrees.
const LONGEST_CROSSING: f64 = 10.0;

choices! {
    /// How a map's coordinates reach the screen.
    Projection {
        /// Equal-area conic, fitted to the regions.
        Albers = "albers",
        /// The same, with Alaska, Hawaii and the territories moved near.
        AlbersUsa = "albers-usa",
        /// Equal-area, for the world.
        EqualEarth = "equal-earth",
        /// Equal-area, with straight meridians and parallels.
        Cylindrical = "cylindrical",
        /// Already projected, with y up.
        Planar = "planar",
        /// Already projected, with y down.
        Screen = "screen",
    }
}

/// The box round some longitudes and latitudes. `east` may be more than 180.
#[derive(Clone, Copy, Debug)]
struct Extent {
    west: f64,
    east: f64,
    south: f64,
    north: f64,
}

impl Extent {
    const fn new([west, east]: [f64; 2], [south, north]: [f64; 2]) -> Self {
        Self { west, east, south, north }
    }

    /// The narrowest, which leaves out the widest gap in longitude.
    fn of(shapes: &[&[Polygon]]) -> Self {
        let mut degrees = [false; 360];
        let (mut south, mut north) = (90.0_f64, -90.0_f64);
        for [longitude, latitude] in outlines(shapes).flat_map(|ring| whole_ring(ring)).map(|at| at.to_array()) {
            degrees[(longitude.floor() as i64).rem_euclid(360) as usize] = true;
            (south, north) = (south.min(latitude), north.max(latitude));
        }
        let gap_before = |degree: usize| (1..360).take_while(|back| !degrees[(degree + 360 - back) % 360]).count();
        let west = (0..360).filter(|&degree| degrees[degree]).max_by_key(|&degree| gap_before(degree)).unwrap_or(0);
        Self { west: west as f64, east: (west + 360 - gap_before(west)) as f64, south, north }
    }

    fn middle(&self) -> DVec2 {
        dvec2(self.west.midpoint(self.east), self.south.midpoint(self.north))
    }

    fn contains(&self, [longitude, latitude]: [f64; 2]) -> bool {
        (longitude - self.west).rem_euclid(360.0) <= self.east - self.west
            && (self.south..=self.north).contains(&latitude)
    }
}

/// The parts of the United States: each with its scale, and where its middle goes, in radii of the earth.
const UNITED_STATES: [(Extent, f64, [f64; 2]); 6] = [
    (Extent::new([-126.0, -66.0], [24.0, 50.0]), 1.0, [0.0, 0.0]),
    (Extent::new([171.0, 231.0], [51.0, 72.0]), 0.35, [-0.315, 0.178]),
    (Extent::new([-161.0, -154.0], [18.0, 23.0]), 1.0, [-0.17, 0.19]),
    (Extent::new([-68.5, -64.0], [17.0, 19.0]), 1.6, [0.335, 0.19]),
    (Extent::new([144.0, 146.5], [13.0, 21.0]), 0.6, [-0.385, 0.06]),
    (Extent::new([-171.5, -168.0], [-15.0, -10.5]), 0.6, [-0.36, 0.09]),
];

fn outlines<'a>(shapes: &'a [&[Polygon]]) -> impl Iterator<Item = &'a Vec<[f64; 2]>> {
    shapes.iter().copied().flatten().map(|polygon| &polygon.outline)
}

fn part_of_united_states(point: [f64; 2]) -> Option<usize> {
    UNITED_STATES.iter().position(|(extent, ..)| extent.contains(point))
}

impl Projection {
    /// Whether the coordinates could be longitudes and latitudes.
    pub(crate) fn could_be_degrees(shapes: &[&[Polygon]]) -> bool {
        outlines(shapes).flatten().all(|[x, y]| (-190.0..=361.0).contains(x) && y.abs() <= 90.5)
    }

    pub(crate) fn suiting(shapes: &[&[Polygon]]) -> Self {
        if !Self::could_be_degrees(shapes) {
            // Files projected for the web are in pixels, and national grids in metres or feet.
            let is_in_pixels = outlines(shapes).flatten().flatten().all(|value| (-200.0..5000.0).contains(value));
            return if is_in_pixels { Self::Screen } else { Self::Planar };
        }
        let parts: Vec<Option<usize>> = outlines(shapes).map(|ring| part_of_united_states(ring[0])).collect();
        let strays = parts.iter().filter(|part| part.is_none()).count();
        if strays * 20 < parts.len() && parts.contains(&Some(0)) && parts.iter().flatten().any(|&part| part > 0) {
            return Self::AlbersUsa;
        }
        let extent = Extent::of(shapes);
        let width = extent.east - extent.west;
        // How far the outermost meridians lean towards each other, in degrees.
        let convergence = width * extent.middle().y.to_radians().sin().abs();
        match (width > 200.0 || extent.north - extent.south > 110.0, convergence > 6.0) {
            (true, _) => Self::EqualEarth,
            (false, true) => Self::Albers,
            (false, false) => Self::Cylindrical,
        }
    }

    /// Each shape's polygons, each polygon's rings with the outline first, and each ring's points with y down.
    pub(crate) fn apply(self, shapes: &[&[Polygon]]) -> Vec<Vec<Vec<Vec<DVec2>>>> {
        let projector = self.fitted(shapes);
        shapes.iter().map(|polygons| polygons.iter().map(|polygon| projector.polygon(polygon)).collect()).collect()
    }

    pub(crate) fn fitted(self, shapes: &[&[Polygon]]) -> Projector {
        let extent = if self.is_flat() { UNITED_STATES[0].0 } else { Extent::of(shapes) };
        let is_round = extent.east - extent.west > 300.0;
        let extent = if is_round { Extent { west: -180.0, east: 180.0, ..extent } } else { extent };
        Projector { projection: self, extent }
    }

    /// Whether the coordinates are projected already.
    pub(crate) fn is_flat(self) -> bool {
        matches!(self, Self::Planar | Self::Screen)
    }

    /// With y up. A longitude counts from the middle of the extent.
    fn point(self, point: DVec2, extent: &Extent) -> DVec2 {
        let (longitude, sine) = (point.x.to_radians(), point.y.to_radians().sin());
        let (middle, inset) = (extent.middle().y.to_radians(), (extent.north - extent.south) / 6.0);
        let [low, high] = [extent.south + inset, extent.north - inset].map(|parallel| parallel.to_radians().sin());
        let cone = low.midpoint(high);
        match self {
            Self::Planar => point,
            Self::Screen => dvec2(point.x, -point.y),
            // Šavrič, Patterson and Jenny, 2018.
            Self::EqualEarth => {
                let (a, root) = ([1.340_264, -0.081_106, 0.000_893, 0.003_796], 3_f64.sqrt() / 2.0);
                let angle = (root * sine).asin();
                let (square, sixth) = (angle.powi(2), angle.powi(6));
                let slope = a[0] + 3.0 * a[1] * square + sixth * (7.0 * a[2] + 9.0 * a[3] * square);
                let y = angle * (a[0] + a[1] * square + sixth * (a[2] + a[3] * square));
                dvec2(longitude * angle.cos() / (root * slope), y)
            }
            Self::Albers | Self::AlbersUsa if cone.abs() > 1e-3 => {
                let radius = |sine: f64| (1.0 + low * high - 2.0 * cone * sine).max(0.0).sqrt() / cone;
                let (across, up) = (cone * longitude).sin_cos();
                dvec2(radius(sine) * across, radius(middle.sin()) - radius(sine) * up)
            }
            _ => dvec2(longitude * middle.cos(), (sine - middle.sin()) / middle.cos().max(0.01)),
        }
    }
}

/// A projection that is centred on some shapes. It gives places with y down.
#[derive(Clone, Copy)]
pub(crate) struct Projector {
    pub projection: Projection,
    extent: Extent,
}

impl Projector {
    /// The extent, the scale and the origin of the part of the map that has a point.
    fn part(&self, point: [f64; 2]) -> Option<(Extent, f64, [f64; 2])> {
        match self.projection {
            Projection::AlbersUsa => part_of_united_states(point).map(|part| UNITED_STATES[part]),
            _ => Some((self.extent, 1.0, [0.0; 2])),
        }
    }

    fn placed(&self, point: DVec2, (extent, scale, origin): &(Extent, f64, [f64; 2])) -> DVec2 {
        self.projection.point(point, extent) * dvec2(*scale, -scale) + DVec2::from(*origin)
    }

    /// `None` if it lies in no part of the map.
    pub fn point(&self, [x, y]: [f64; 2]) -> Option<DVec2> {
        let part = self.part([x, y])?;
        let east = x - part.0.middle().x;
        let east = if east.abs() > 180.0 { east - (east / 360.0).round() * 360.0 } else { east };
        Some(self.placed(dvec2(if self.projection.is_flat() { x } else { east }, y), &part))
    }

    /// Its rings, with the outline first.
    pub fn polygon(&self, polygon: &Polygon) -> Vec<Vec<DVec2>> {
        let part = self.part(polygon.outline[0]).unwrap_or(UNITED_STATES[0]);
        let ring = |ring: &Vec<[f64; 2]>| -> Vec<DVec2> {
            let is_flat = self.projection.is_flat();
            let points = if is_flat { ring.iter().copied().map(DVec2::from).collect() } else { near(ring, &part.0) };
            points.into_iter().map(|point| self.placed(point, &part)).collect()
        };
        [&polygon.outline].into_iter().chain(&polygon.holes).map(ring).collect()
    }

    /// Whether a polygon may be in view. One on the far side of the earth would be torn across a conic map.
    pub fn reaches(&self, polygon: &Polygon) -> bool {
        let Extent { west, east, south, north } = self.extent;
        let margin = (east - west).max(north - south).min(60.0) + 25.0;
        let around = Extent::new([west - margin, east + margin], [south - margin, north + margin]);
        match self.projection {
            Projection::Albers => polygon.outline.iter().any(|&point| around.contains(point)),
            _ => true,
        }
    }
}

/// A ring in one piece, with longitudes counted from the middle of the extent.
fn near(ring: &[[f64; 2]], extent: &Extent) -> Vec<DVec2> {
    let points = whole_ring(ring);
    let (west, east) = points.iter().fold((f64::MAX, f64::MIN), |(west, east), at| (west.min(at.x), east.max(at.x)));
    let shift = extent.middle().x + ((west.midpoint(east) - extent.middle().x) / 360.0).round() * 360.0;
    points.into_iter().map(|point| point - dvec2(shift, 0.0)).collect()
}

fn is_jump(from: [f64; 2], to: [f64; 2]) -> bool {
    (to[0] - from[0]).abs() > 360.0 - LONGEST_CROSSING
}

/// An edge is a straight line in longitude and latitude, however long (RFC 7946, 3.1.1). But maps made for D3 let a
/// coast step from 179 to -179. Such a step is told from the side of a box by its neighbours, which are no meridians.
fn crosses_antimeridian(ring: &[[f64; 2]]) -> bool {
    let mut corners = ring.to_vec();
    corners.dedup();
    corners.pop_if(|last| Some(&*last) == ring.first());
    (0..corners.len()).any(|first| {
        let [before, from, to, after] = std::array::from_fn(|ahead| corners[(first + ahead) % corners.len()]);
        let is_meridian = |start: [f64; 2], end: [f64; 2]| (start[0] - end[0]).abs() < 1e-6;
        is_jump(from, to) && !is_meridian(before, from) && !is_meridian(to, after)
    })
}

/// A ring without jumps at the antimeridian, and with short edges. One that goes round a pole is closed through it.
fn whole_ring(ring: &[[f64; 2]]) -> Vec<DVec2> {
    let mut corners: Vec<DVec2> = ring.first().copied().map(DVec2::from).into_iter().collect();
    let mut turns = 0.0;
    let crosses = crosses_antimeridian(ring);
    for (&from, &to) in ring.iter().zip(ring.iter().cycle().skip(1)) {
        if crosses && is_jump(from, to) {
            turns -= (to[0] - from[0]).signum();
        }
        corners.push(dvec2(to[0] + turns * 360.0, to[1]));
    }
    if let [first, .., last] = corners[..]
        && turns != 0.0
    {
        let pole = 90_f64.copysign(first.y);
        corners.extend([dvec2(last.x, pole), dvec2(first.x, pole), first]);
    }
    let edge = |ends: &[DVec2]| {
        let (from, to) = (ends[0], ends[1]);
        let steps = (from.distance(to) / LONGEST_EDGE).ceil().clamp(1.0, 360.0);
        (0..steps as u32).map(move |step| from.lerp(to, f64::from(step) / steps))
    };
    corners.windows(2).flat_map(edge).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn patch(west: f64, east: f64, south: f64, north: f64) -> Polygon {
        Polygon { outline: vec![[west, south], [east, south], [east, north], [west, north]], holes: Vec::new() }
    }

    fn area(ring: &[DVec2]) -> f64 {
        ring.iter().zip(ring.iter().cycle().skip(1)).map(|(a, b)| a.perp_dot(*b)).sum::<f64>().abs() / 2.0
    }

    #[test]
    fn every_projection_keeps_areas_and_has_north_up() {
        let patches = [patch(5.0, 15.0, 30.0, 40.0), patch(40.0, 50.0, 55.0, 65.0)];
        for projection in [Projection::Albers, Projection::EqualEarth, Projection::Cylindrical] {
            let projected = &projection.apply(&[&patches])[0];
            for (rings, south) in projected.iter().zip([30_f64, 55.0]) {
                let on_sphere = 10_f64.to_radians() * ((south + 10.0).to_radians().sin() - south.to_radians().sin());
                assert!((area(&rings[0]) / on_sphere - 1.0).abs() < 1e-3, "{projection:?}");
            }
            assert!(projected[1][0][0].y < projected[0][0][0].y && projected[1][0][0].x > projected[0][0][0].x);
        }
    }

    #[test]
    fn a_long_edge_is_straight_in_longitude_and_latitude() {
        for (west, east, south, north) in [
            (-180.0, 180.0, -23.0, 23.0),
            (180.0, -180.0, -23.0, 23.0),
            (-179.0, 179.0, 10.0, 20.0),
            (-140.0, 140.0, -5.0, 40.0),
            (-180.0, 180.0, 66.0, 90.0),
        ] {
            let projected = Projection::EqualEarth.apply(&[&[patch(west, east, south, north)]]);
            let on_sphere = f64::abs(east - west).to_radians() * (north.to_radians().sin() - south.to_radians().sin());
            assert!((area(&projected[0][0][0]) / on_sphere - 1.0).abs() < 2e-3, "{west} to {east}");
        }
    }

    #[test]
    fn a_coast_that_goes_round_a_pole_is_closed_through_it() {
        let outline = (-18..18).map(|step| [10.0 * f64::from(step) + 2.0, -70.0]).chain([[179.0, -70.0]]).collect();
        let projected = Projection::EqualEarth.apply(&[&[Polygon { outline, holes: Vec::new() }]]);
        let on_sphere = std::f64::consts::TAU * (1.0 - 70_f64.to_radians().sin());
        assert!((area(&projected[0][0][0]) / on_sphere - 1.0).abs() < 0.01);
    }

    #[test]
    fn a_coast_that_steps_across_the_antimeridian_stays_in_one_piece() {
        let outline = vec![[177.0, -19.0], [-178.0, -19.0], [-177.0, -16.0], [178.0, -16.0], [177.0, -19.0]];
        let shapes = [Polygon { outline, holes: Vec::new() }, patch(-176.0, -175.0, -19.0, -16.0)];
        let projected = Projection::suiting(&[&shapes]).apply(&[&shapes]);
        assert!(projected.iter().flatten().flatten().flatten().all(|point| point.length() < 0.1));
        assert!((area(&projected[0][0][0]) / area(&projected[0][1][0]) - 5.0).abs() < 0.01);
    }

    #[test]
    fn the_projection_suits_the_extent() {
        let cases = [
            (vec![patch(-1.0, 1.0, 51.0, 52.0)], Projection::Cylindrical),
            (vec![patch(-10.0, 30.0, 36.0, 70.0)], Projection::Albers),
            (vec![patch(-120.0, 0.0, -50.0, 60.0), patch(10.0, 150.0, -40.0, 70.0)], Projection::EqualEarth),
            (vec![patch(-120.0, -70.0, 30.0, 48.0), patch(-160.0, -141.0, 60.0, 70.0)], Projection::AlbersUsa),
            (vec![patch(0.0, 975.0, 0.0, 610.0)], Projection::Screen),
            (vec![patch(4e5, 5e5, 1e5, 2e5)], Projection::Planar),
        ];
        for (shapes, projection) in cases {
            assert_eq!(Projection::suiting(&[&shapes]), projection);
        }
    }
}

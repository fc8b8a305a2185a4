//! Example canvases for the gallery.

use glam::{DVec2, dvec2};
use image::RgbaImage;

use super::vector;
use crate::Result;
use crate::demo::pictures::{DENSITY, charts, maps, shares};
use crate::marks::svg;
use crate::shape::band::hand;
use crate::shape::curve::{distances, simplified};
use crate::shape::{Band, Bounds, Form};
use crate::spec::{Animation, CanvasSpec, Framing, Image, Pixels, Shape, Show, Spec};

/// Results that only touched would let the ground show through their two smooth edges.
const OVERLAP: f64 = 1.5;

fn rect(x: f64, y: f64, width: f64, height: f64) -> Shape {
    Shape::rect(dvec2(x, y), dvec2(width, height))
}

fn ring(center: DVec2, inner: f64, outer: f64) -> Shape {
    Form::Ring { center, inner, outer, turn: 0.0 }.into()
}

fn canvas(pictures: &[(&str, [f64; 2])]) -> CanvasSpec {
    let placed = |&(name, at): &(&str, [f64; 2])| {
        let mut image = Image::named(format!("demo:{name}"));
        (image.at, image.scale) = (at, DENSITY.recip());
        image
    };
    CanvasSpec { images: pictures.iter().map(placed).collect(), ..CanvasSpec::default() }
}

/// A double trace whose `u` keeps pace with its points, where the slope of its spine would stretch it.
fn paced(side: impl Fn(f64, usize) -> DVec2) -> Shape {
    const STEPS: usize = 96;
    let sides = [0, 1].map(|which| shares(STEPS).map(|at| side(at, which)).collect::<Vec<_>>());
    let along = distances(&shares(STEPS).map(|at| side(at, 0).midpoint(side(at, 1))).collect::<Vec<_>>());
    let stops = (6..STEPS).step_by(6).map(|at| [at as f64 / STEPS as f64, along[at] / along[STEPS]]).collect();
    Shape { stops, ..Form::Double(simplified(sides, 0.1)).into() }
}

const ROSE_BARS: DVec2 = dvec2(1040.0, 190.0);

/// The rose's first warp, frozen. Vector mode makes it, so that it needs no adapter.
fn rose_bars() -> Result<Pixels> {
    // As outlines, its letters bend as they would in pixels.
    let svg = svg::parse(&charts::rose())?.to_string(&Default::default());
    let mut rose = CanvasSpec::default();
    let mut unseen = Pixels::from(RgbaImage::new(1, 1));
    unseen.svg = Some(svg);
    rose.add_image(Image::holding(unseen));
    let size = ROSE_BARS * DENSITY;
    rose.add_warp(ring(DVec2::splat(0.5), 0.0, 0.5), Shape::rect(DVec2::ZERO, size));
    Pixels::drawn(vector::document(&rose, Bounds::sized(DVec2::ZERO, size), None)?.0)
}

fn straight_route() -> CanvasSpec {
    let mut canvas = canvas(&[("map", [0.0; 2]), ("heights", [620.0, 10.0])]);
    canvas.add_warp(maps::route(76.0), rect(620.0, 18.0 + maps::GRAPH.y, maps::GRAPH.x, 76.0));
    canvas
}

fn graph_along_route() -> CanvasSpec {
    let mut canvas = canvas(&[("map", [0.0; 2]), ("pulse", [620.0, 70.0])]);
    let (plot, route) =
        (rect(620.0, 70.0 + maps::GRAPH.y - maps::PLOT, maps::GRAPH.x, maps::PLOT), Band::new(&maps::route(80.0)));
    // The graph stands on the road.
    canvas.add_warp(plot, paced(|u, side| route.rib(u)[side])).opacity = 0.9;
    canvas
}

fn sunburst() -> CanvasSpec {
    let mut canvas = canvas(&[("icicle", [0.0; 2])]);
    // Turned round, so that the root goes to the middle.
    let icicle = Shape { flips: [true; 2], ..Shape::rect(DVec2::ZERO, charts::ICICLE) };
    canvas.add_warp(icicle, ring(charts::ICICLE * dvec2(1.0, 0.5) + dvec2(340.0, 0.0), 20.0, 270.0));
    canvas
}

fn rose() -> CanvasSpec {
    let (radius, corner) = (charts::ROSE, dvec2(0.0, 2.0 * charts::ROSE + 60.0));
    let mut canvas = canvas(&[("rose", [60.0, 0.0])]);
    let bars = canvas.images.push_mut(Image::made_by(rose_bars));
    (bars.at, bars.scale, bars.step) = (corner.into(), DENSITY.recip(), 1);
    let [first, again] = [60.0 + radius, ROSE_BARS.x - 60.0 - radius].map(|x| ring(dvec2(x, radius), 0.0, radius));
    canvas.add_warp(first, Shape::rect(corner, ROSE_BARS));
    canvas.add_warp(Shape::rect(corner, ROSE_BARS * dvec2(11.0 / 12.0, 1.0)), again).step = 1;
    canvas.view = Some([0.0, 0.0, ROSE_BARS.x, corner.y + ROSE_BARS.y + 20.0]);
    canvas
}

fn level_baseline() -> CanvasSpec {
    let mut canvas = canvas(&[("stack", [0.0; 2])]);
    let source = paced(|at, side| dvec2(at * charts::STACK.x, charts::stack_top(2, at) + [-140.0, 60.0][side]));
    canvas.add_warp(source, rect(charts::STACK.x + 60.0, 100.0, charts::STACK.x, 200.0));
    canvas
}

fn table_lens() -> CanvasSpec {
    let (mut canvas, width) = (canvas(&[("ledger", [0.0; 2])]), charts::LEDGER_WIDTH);
    let (mut row, mut y) = (0.0, 0.0);
    // The header, the rows before the focus, the focus, and the rows after it.
    for (rows, height) in [(1.0, 24.0), (20.0, 6.0), (6.0, 30.0), (22.0, 6.0)] {
        let source = rect(0.0, row * charts::ROW, width, rows * charts::ROW);
        canvas.add_warp(source, rect(width + 120.0, y - 6.0, 2.0 * width, rows * height + OVERLAP)).animation =
            Animation::Quadrature;
        (row, y) = (row + rows, y + rows * height);
    }
    canvas
}

fn perspective_wall() -> CanvasSpec {
    let (mut canvas, size) = (canvas(&[("timeline", [0.0; 2])]), charts::TIMELINE);
    // For each edge of a panel: where it is read, where it is drawn, and its half height there.
    let edges = [(0.0, 170.0, 50.0), (560.0, 420.0, 165.0), (880.0, 1020.0, 165.0), (size.x, 1270.0, 50.0)];
    for pair in edges.windows(2) {
        let [(start, left, rise), (end, right, next_rise)] = [pair[0], pair[1]];
        let corners = [(left, -rise), (right + OVERLAP, -next_rise), (right + OVERLAP, next_rise), (left, rise)];
        // In perspective, equal steps along a wall shrink with their distance.
        let stops =
            shares(5).skip(1).take(4).map(|u| [u, u / next_rise / (u / next_rise + (1.0 - u) / rise)]).collect();
        let panel = Shape { stops, ..Form::Quad(corners.map(|(x, y)| dvec2(x, size.y + 240.0 + y))).into() };
        canvas.add_warp(rect(start, 0.0, end - start, size.y), panel).animation = Animation::Quadrature;
    }
    canvas
}

#[derive(Clone, Copy)]
pub(crate) struct Example {
    /// The name that it is asked for by.
    pub name: &'static str,
    pub title: &'static str,
    pub summary: &'static str,
    canvas: fn() -> CanvasSpec,
}

const fn example(
    name: &'static str,
    title: &'static str,
    summary: &'static str,
    canvas: fn() -> CanvasSpec,
) -> Example {
    Example { name, title, summary, canvas }
}

pub(crate) const EXAMPLES: [Example; 7] = [
    example("route", "A route, straightened", "The ride under its height profile", straight_route),
    example("wrap", "A graph along a route", "Heart rate, where it was measured", graph_along_route),
    example("sunburst", "Icicle to sunburst", "A rectangle curls into a ring", sunburst),
    example("rose", "A rose to bars and back", "December is cut on the way", rose),
    example("baseline", "A straight baseline", "One layer of a stacked graph, set straight", level_baseline),
    example("lens", "Table lens", "Six rows in focus, and the rest squeezed", table_lens),
    example("wall", "Perspective wall", "A long timeline on three panels", perspective_wall),
];

impl Example {
    pub fn spec(&self) -> Spec {
        let mut spec = Spec::transmogrify((self.canvas)());
        spec.look.title = Some(self.title.into());
        spec
    }
}

/// For the benchmark: all of a 1080p picture in a circle that covers the frame.
pub(crate) fn polar_1080p() -> Spec {
    let pixel = |x: u32, y: u32| image::Rgba([(x / 8) as u8, (y / 5) as u8, ((x / 16 + y / 16) % 2 * 255) as u8, 255]);
    let mut canvas = CanvasSpec { framing: Framing::Results, ..CanvasSpec::default() };
    let whole = canvas.add_image(RgbaImage::from_fn(1920, 1080, pixel).into());
    canvas.add_warp(whole.clone(), whole).animation = Animation::None;
    let mut spec = Spec::transmogrify(canvas);
    spec.playback.size = Some([1280, 720]);
    spec
}

/// For the benchmark: a 4K screenshot of four charts. Its frame is tiny, so that nearly all the time is the fit's.
pub(crate) fn screenshot_4k() -> Result<Spec> {
    let mut screen = RgbaImage::from_pixel(3840, 2160, image::Rgba([255; 4]));
    for (name, x, y) in [("rose", 100, 60), ("stack", 1900, 60), ("map", 100, 1150), ("pulse", 1900, 1300)] {
        let chart = svg::rasterize(&crate::demo::pictures::svg(name)?)?;
        image::imageops::overlay(&mut screen, &chart, x, y);
    }
    let mut canvas = CanvasSpec::default();
    canvas.add_image(screen.into());
    let mut spec = Spec::transmogrify(canvas);
    spec.playback.size = Some([64, 36]);
    Ok(spec)
}

/// Drags and turns that circle, so that every frame cuts its cells anew.
pub(crate) fn drag_circle(spec: &mut Spec, position: f64) {
    if let Show::Transmogrify(canvas) = &mut spec.show {
        let center = dvec2(640.0, 360.0) + 20.0 * hand(position);
        canvas.shapes[1] = Form::Ring { center, inner: 0.0, outer: 760.0, turn: 90.0 * position }.into();
    }
}

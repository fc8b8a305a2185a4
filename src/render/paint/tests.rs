//! What is painted against what the shaders draw, and against the geometry.

use glam::{Vec2, vec2};

use super::band::{Band, SPAN};
use super::primitive::{Primitive, Primitives};
use crate::data::Synthetic;
use crate::layout::Rect;
use crate::marks::{Color, Element, Frame, Marks, Polygon, Polygons, Sheet};
use crate::random::Draws;
use crate::spec::{Brush, Spec, View};
use crate::transmogrify::examples::EXAMPLES;
use crate::{Compute, Renderer, Scene, Viewport};

#[test]
fn painting_and_the_shaders_give_the_same_picture() {
    let mut renderers = [Compute::Cpu, Compute::Gpu].map(|compute| Renderer::headless().unwrap().with_compute(compute));
    let spec = |file: &str, from: &str, to: &str| {
        Spec::morph(file, from.parse::<View>().unwrap(), to.parse::<View>().unwrap())
    };
    let mut scenes = Vec::from(
        [
            ("cars", "table", "parallel"),
            ("cars", "scatter:Weight,MPG,Horsepower", "pie"),
            ("cars", "bar:Name", "hyperbox"),
            ("flare", "sunburst-full", "treemap"),
            ("seattle-weather", "linear", "spiral"),
            ("miserables", "node-link", "parallel"),
        ]
        .map(|(file, from, to)| Scene::load(&spec(&format!("demo:{file}"), from, to)).unwrap()),
    );
    for color in ["group", "mass"] {
        let mut dense = spec("", "parallel", "hyperbox");
        dense.chart.color = Some(color.into());
        dense.chart.brushes = vec![Brush::range("age", 20.0, 60.0)];
        scenes.push(Scene::new(Synthetic::Clusters.table(30_000, 0).unwrap(), &dense).unwrap());
    }
    scenes.extend(EXAMPLES.iter().map(|example| Scene::load(&example.spec()).unwrap()));
    for scene in &mut scenes {
        for (position, scale) in [(0.0, 1.0), (0.4, 0.7), (1.0, 2.0)] {
            let viewport = Viewport::new(640, 400).with_scale(scale);
            let [painted, drawn] = renderers.each_mut().map(|own| scene.render(own, viewport, position).unwrap());
            let apart = painted.iter().zip(drawn.iter()).map(|(a, b)| u32::from(a.abs_diff(*b)));
            let mean = f64::from(apart.clone().sum::<u32>()) / painted.len() as f64;
            let far_off = apart.filter(|&apart| apart > 48).count();
            assert!(mean < 0.6 && far_off < 600, "{:?} at {position}: {mean}, {far_off}", scene.spec().show);
        }
    }
}

#[test]
fn a_painted_arrowhead_is_like_a_drawn_one() {
    let viewport = Viewport::new(40, 40).with_scale(1.0);
    let [painted, drawn] = [Compute::Cpu, Compute::Gpu].map(|compute| {
        let (mut frame, mut sheet) = (Frame::new(viewport, Color::default()), Sheet::default());
        // So many that painting is worth its cost.
        for _ in 0..100 {
            sheet.arrowhead(vec2(-50.0, -50.0), Vec2::ONE, 0.0, Color::rgb(0, 0, 0));
        }
        sheet.arrowhead(vec2(20.3, 19.6), vec2(12.0, 9.0), 0.7, Color::rgb(0, 0, 0));
        frame.push_sheet(viewport.rect(), sheet);
        let image = Renderer::headless().unwrap().with_compute(compute).start_image(&frame).unwrap().finish().unwrap();
        Vec::from_iter(image.pixels().map(|pixel| f32::from(pixel[3]) / 255.0))
    });
    let area = 1.55 * 12.0 * 9.0;
    assert!((painted.iter().sum::<f32>() - area).abs() < 0.02 * area);
    assert!(painted.iter().zip(&drawn).map(|(a, b)| (a - b).abs()).sum::<f32>() < 0.05 * area);
}

#[test]
fn a_polygon_with_a_hole_has_its_area_when_painted_drawn_and_traced() {
    let outline = vec![vec2(5.0, 5.0), vec2(95.0, 5.0), vec2(50.0, 35.0), vec2(95.0, 75.0), vec2(5.0, 75.0)];
    let hole = vec![vec2(15.0, 20.0), vec2(35.0, 20.0), vec2(35.0, 50.0), vec2(15.0, 50.0)];
    let area = 90.0 * 70.0 - 45.0 * 70.0 / 2.0 - 20.0 * 30.0;
    let viewport = Viewport::new(100, 80).with_scale(1.0);
    let mut frame = Frame::new(viewport, Color::default());
    let polygon = Polygon { rings: vec![outline, hole], color: Color::rgb(0, 0, 0) };
    // So many out of sight that painting is worth its cost.
    let filler = Polygon { rings: vec![vec![vec2(-9.0, -9.0), vec2(-8.0, -9.0), vec2(-8.0, -8.0)]], ..polygon };
    frame.push(viewport.rect(), Marks::Polygons([vec![polygon], vec![filler; 200]].concat().into()));
    let mut renderers = [Compute::Cpu, Compute::Gpu].map(|compute| Renderer::headless().unwrap().with_compute(compute));
    let [painted, drawn] = renderers.each_mut().map(|own| own.start_image(&frame).unwrap().finish().unwrap());
    for image in [&painted, &drawn] {
        let ink: f32 = image.pixels().map(|pixel| f32::from(pixel[3]) / 255.0).sum();
        assert!((ink - area).abs() < 0.01 * area, "{ink} of {area}");
        assert_eq!([(25, 35), (85, 35), (45, 60)].map(|at| image[at][3]), [0, 0, 255]);
    }
    assert!(painted != drawn, "each path makes edges of its own");
    let drawing = renderers[0].drawing(&frame).unwrap();
    let [Element::Fill { path, .. }, ..] = &drawing.layers[0].1[..] else { panic!("it is one path in SVG and PDF") };
    let is_filled = |at: (f64, f64)| kurbo::Shape::winding(path, at.into()) % 2 != 0;
    assert_eq!([(25.0, 35.0), (85.0, 35.0), (45.0, 60.0)].map(is_filled), [false, false, true]);
}

#[test]
fn rows_that_share_their_coverage_stay_true_in_bands_of_any_height() {
    let (width, height) = (60, 300);
    let stride = width + SPAN;
    let paint = |primitive: Primitive, rows: usize| {
        let mut pixels = vec![0; stride * height];
        for (index, own) in pixels.chunks_mut(stride * rows).enumerate() {
            let mut band = Band::new(own, stride, (index * rows) as i32, [0, 0, width as i32, height as i32]).unwrap();
            Primitives::of(&[primitive], |own| Some(*own)).paint(&mut band);
        }
        pixels
    };
    let boxes = [(vec2(120.3, 0.5), 0.0), (vec2(200.0, 1.4), 0.0), (vec2(90.6, 20.2), 0.0), (vec2(90.6, 20.2), 9.0)];
    for (half, corner_radius) in boxes {
        for lean in [0.0, 0.0002, -0.003, 0.015, 0.02] {
            let upright = Vec2::from_angle(lean).perp();
            for (direction, half) in [(upright, half), (-upright, half), (upright.perp(), vec2(half.y, half.x))] {
                let center = vec2(30.2, 140.7);
                let own = Primitive { center, direction, half, corner_radius, arc: None, color: !0, opacity: 1.0 };
                let pixels = paint(own, height);
                assert!(pixels == paint(own, 23), "{half} at {lean}");
                for (x, y) in (0..height).flat_map(|y| (0..width).map(move |x| (x, y))) {
                    let from_center = vec2(x as f32, y as f32) + 0.5 - center;
                    let past = vec2(from_center.dot(direction), from_center.perp_dot(direction)).abs() - half;
                    let inner = past + corner_radius;
                    let is_round = corner_radius > 0.0 && inner.min_element() > 0.0;
                    let distance = if is_round { inner.length() - corner_radius } else { past.max_element() };
                    let wanted = (0.5 - distance).clamp(0.0, 1.0) * 255.0;
                    let painted = (pixels[y * stride + x] & 255) as f32;
                    assert!((painted - wanted).abs() <= 5.0, "{half} at {lean}: {painted} for {wanted} at {x}, {y}");
                }
            }
        }
    }
}

#[test]
fn a_moving_band_has_the_ink_of_an_exact_one_in_every_column() {
    let viewport = Viewport::new(120, 200).with_scale(1.0);
    let mut renderer = Renderer::headless().unwrap().with_compute(Compute::Cpu);
    // The left end, the distance between corners, their number, and the greatest step between two of them.
    let bands = [(-7.3, 9.0, 18, 6.0), (3.6, 1.7, 60, 80.0), (20.2, 0.3, 200, 40.0), (50.4, 0.45, 2, 3.0)];
    for (seed, (left, pitch, corners, roughness)) in (0..).zip(bands) {
        let corner = |index: u16, base: f32| {
            let chance = Draws::new(seed + base as u64, index.into()).uniform() as f32;
            vec2(left + pitch * f32::from(index), base + roughness * chance)
        };
        let ring = (0..corners).map(|at| corner(at, 10.0)).chain((0..corners).rev().map(|at| corner(at, 110.0)));
        let band = Polygon { rings: vec![ring.collect()], color: Color::rgb(0, 0, 0) };
        // So many out of sight that painting is worth its cost.
        let filler = Polygon { rings: vec![vec![vec2(-9.0, -9.0), vec2(-8.0, -9.0), vec2(-8.0, -8.0)]], ..band };
        let polygons = Polygons::from([vec![band], vec![filler; 200]].concat());
        let [exact, moving] = [false, true].map(|is_moving| {
            let mut frame = Frame::new(viewport, Color::default());
            frame.push(Rect::new(0.0, 0.0, 110.0, 200.0), Marks::Polygons(Polygons { is_moving, ..polygons.clone() }));
            renderer.start_image(&frame).unwrap().finish().unwrap()
        });
        assert!(exact != moving, "each has a painter of its own");
        for x in 0..120 {
            let [exact, moving] =
                [&exact, &moving].map(|image| Vec::from_iter((0..200).map(|y| f32::from(image[(x, y)][3]) / 255.0)));
            let ink = |column: &[f32]| column.iter().sum::<f32>();
            let apart = exact.iter().zip(&moving).map(|(a, b)| (a - b).abs()).sum::<f32>();
            assert!((ink(&exact) - ink(&moving)).abs() < 0.6, "band {seed}, column {x}");
            assert!(apart < 0.6 + 0.3 * roughness, "band {seed}, column {x}: {apart}");
        }
    }
}

#[test]
fn a_pie_of_one_wedge_has_no_seam() {
    let mut spec =
        Spec::morph("demo:cars", "pie:Origin".parse::<View>().unwrap(), "pie:Origin".parse::<View>().unwrap());
    spec.chart.filters = vec![Brush::range("Cylinders", 8.0, 8.0)];
    spec.look.bare = true;
    let mut scene = Scene::load(&spec).unwrap();
    for compute in [Compute::Cpu, Compute::Gpu] {
        let mut renderer = Renderer::headless().unwrap().with_compute(compute);
        let image = scene.render(&mut renderer, Viewport::new(400, 400), 1.0).unwrap();
        assert!(image[(180, 130)] != image[(0, 0)]);
        assert!((180..220).all(|x| (0..3).all(|own| image[(x, 130)][own].abs_diff(image[(180, 130)][own]) < 12)));
    }
}

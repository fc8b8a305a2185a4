use std::f64::consts::{PI, TAU};

use glam::{DVec2, dvec2};
use image::{Rgba, RgbaImage};
use proptest::prelude::*;

use super::tween::Tween;
use super::{Warp, examples};
use crate::random::Draws;
use crate::shape::{Band, Form, Patch};
use crate::spec::{Animation, CanvasSpec, Framing, Image, Shape, Spec};
use crate::{Renderer, Scene, Viewport};

const KINDS: [&str; 8] = [
    "rect:10,20,230,120@turn=20",
    "quad:20,30,240,10,200,220,40,160",
    "circle:128,128,110",
    "ring:128,128,40,120@turn=-30@flip-v",
    "spiral:128,128,120,2.5",
    "trace:36:20,40,120,60,140,200,236,150@stops=0.3:0.5",
    "double:10,60,130,20,240,80/20,140,120,90,230,200",
    "bezier:40:M30 200C60 20 190 20 226 200@flip-u",
];

fn shape(text: &str) -> Shape {
    text.parse().unwrap()
}

fn band(text: &str) -> Band {
    Band::new(&shape(text))
}

fn grid() -> impl Iterator<Item = (f64, f64)> {
    (0..=20).flat_map(|u| (0..=8).map(move |v| (f64::from(u) / 20.0, f64::from(v) / 8.0)))
}

fn clock(turns: f64) -> DVec2 {
    dvec2((turns * TAU).sin(), -(turns * TAU).cos())
}

#[track_caller]
fn assert_follows(band: &Band, tolerance: f64, formula: impl Fn(f64, f64) -> DVec2) {
    for (u, v) in grid() {
        assert!(
            band.point(u, v).distance(formula(u, v)) < tolerance,
            "{} is not {} at {u}, {v}",
            band.point(u, v),
            formula(u, v)
        );
    }
}

/// The area that shows its back.
fn folded(band: &Band) -> f64 {
    let ribs: Vec<_> = band.knots().into_iter().map(|u| band.rib(u)).collect();
    let halves = ribs.windows(2).flat_map(|pair| Patch::pair(&pair[0], &pair[1]).into_iter().zip([-1.0, 1.0]));
    let corners = |(Patch([a, b, c, d]), side): (Patch, f64)| {
        [(b - a).perp_dot(c - a), (d - c).perp_dot(d - b)].map(|area| area * side / 2.0)
    };
    -halves.flat_map(corners).filter(|&area| area < 0.0).sum::<f64>()
}

#[test]
fn standard_shapes_follow_their_closed_forms() {
    assert_follows(&band("rect:10,20,300,100"), 1e-9, |u, v| dvec2(10.0 + 300.0 * u, 20.0 + 100.0 * v));
    assert_follows(&band("quad:0,0,90,10,70,80,5,50"), 1e-9, |u, v| {
        (dvec2(90.0, 10.0) * u).lerp(dvec2(5.0 + 65.0 * u, 50.0 + 30.0 * u), v)
    });
    assert_follows(&band("ring:7,9,20,80"), 1e-9, |u, v| dvec2(7.0, 9.0) + clock(u) * (80.0 - 60.0 * v));
    assert_follows(&band("circle:0,0,50@turn=90@flip-u@flip-v"), 1e-9, |u, v| clock(1.25 - u) * 50.0 * v);
    assert_follows(&band("bezier:20:M0 0L0 100"), 1e-6, |u, v| dvec2(10.0 - 20.0 * v, 100.0 * u));
    assert_follows(&band("bezier:30:M0 -100A100 100 0 0 1 0 100"), 0.15, |u, v| clock(u / 2.0) * (115.0 - 30.0 * v));
}

#[test]
fn a_spiral_runs_clockwise_from_the_centre_at_an_even_pace() {
    let spiral = band("spiral:0,0,120,3");
    let spine: Vec<_> = (0..=3000).map(|step| spiral.point(f64::from(step) / 3000.0, 0.5)).collect();
    let mut turns = 0.0;
    for pair in spine.windows(2) {
        turns += pair[0].angle_to(pair[1]) / TAU;
        assert!((pair[0].distance(pair[1]) * 3000.0 / spiral.length - 1.0).abs() < 1e-3);
        assert!(pair[1].distance(clock(turns) * 30.0 * (turns + 0.5)) < 1e-6);
    }
    assert!(spiral.point(0.0, 1.0).length() < 1e-6 && spiral.point(1.0, 0.0).distance(dvec2(0.0, -120.0)) < 1e-6);
}

#[test]
fn a_trace_is_regularized_by_arc_length_and_its_shake_is_filtered() {
    let bunched = (0..=150).map(|step| clock((f64::from(step) / 150.0).powf(1.5) / 2.0) * 200.0).collect();
    assert_follows(&Band::new(&Form::Trace { width: 60.0, points: bunched }.into()), 0.4, |u, v| {
        clock(u / 2.0) * (230.0 - 60.0 * v)
    });

    let mut draws = Draws::new(1, 0);
    let shaky: Vec<_> = (0..=200).map(|step| dvec2(2.0 * f64::from(step), 2.0 * draws.uniform() - 1.0)).collect();
    assert!(crate::shape::curve::length(&shaky) > 425.0);
    let filtered = Band::new(&Form::Trace { width: 60.0, points: shaky }.into());
    assert!(filtered.length < 404.0, "{}", filtered.length);
}

#[test]
fn a_double_trace_is_matched_by_time_and_measured_along_its_spine() {
    // Halfway through the time, one finger has gone 20 and the other 60.
    let double = band("double:0,0,20,0,100,0/0,40,100,40");
    let [first, _, second] = double.rib(0.35);
    assert!(first.distance(dvec2(20.0, 0.0)) < 0.5 && second.distance(dvec2(50.0, 40.0)) < 0.5, "{first} {second}");
    assert!(grid().all(|(u, _)| double.point(u, 0.5).distance(dvec2(100.0 * u, 20.0)) < 0.05));
}

#[test]
fn a_large_fold_is_laid_toward_its_centroid() {
    let corner = band("trace:80:0,0,200,0,200,200");
    let (crossing, inner) = (dvec2(160.0, 40.0), |step: i32| corner.point(f64::from(step) / 1000.0, 1.0));
    // Unrepaired, the inner boundary would loop through the square between the crossing and the corner.
    let in_loop: Vec<_> =
        (0..=1000).map(inner).filter(|point| point.x > 160.5 && point.y < 39.5).map(|point| point - crossing).collect();
    assert!(in_loop.len() > 100 && in_loop.iter().all(|offset| (offset.x + offset.y).abs() < 0.5));
    assert!((10.0..40.0).contains(&in_loop.iter().map(|offset| offset.length()).fold(0.0, f64::max)));
    assert!(folded(&corner) < 1.0, "{}", folded(&corner));
}

#[test]
fn hairpins_and_corners_at_an_end_do_not_fold() {
    for text in
        ["trace:80:0,0,200,0,215,15,200,30,0,30", "trace:80:0,0,20,0,20,200", "trace:60:0,0,90,70,150,0,210,70,300,0"]
    {
        assert!(folded(&band(text)) < 0.002 * band(text).area(), "{text}: {}", folded(&band(text)));
    }
}

#[test]
fn a_trace_that_crosses_itself_keeps_its_loop_and_its_width() {
    let points: Vec<_> =
        (0..=300).map(|step| f64::from(step) / 300.0).map(|at| dvec2(300.0 * at, 0.0) + clock(at) * 140.0).collect();
    let looped = Band::new(&Form::Trace { width: 30.0, points: points.clone() }.into());
    assert!((looped.length / crate::shape::curve::length(&points) - 1.0).abs() < 0.002);
    assert!(grid().all(|(u, _)| (looped.point(u, 0.0).distance(looped.point(u, 1.0)) - 30.0).abs() < 0.01));
    let spine = |step: i32| looped.point(f64::from(step) / 400.0, 0.5);
    assert!((0..180).any(|early| (220..400).any(|late| spine(early).distance(spine(late)) < 3.0)));
}

#[test]
fn stops_change_the_density_along_the_spine() {
    assert_follows(&band("rect:0,0,100,10@stops=0.5:0.2"), 1e-9, |u, v| {
        dvec2(if u < 0.5 { 40.0 * u } else { 160.0 * u - 60.0 }, 10.0 * v)
    });
}

#[test]
fn every_pair_of_shapes_maps_there_and_back() {
    for (from, to) in KINDS.iter().flat_map(|from| KINDS.map(|to| (*from, to))) {
        let (warp, start, end) = (Warp::new(&shape(from), &shape(to)), band(from), band(to));
        for (u, v) in [(0.1, 0.2), (0.43, 0.5), (0.77, 0.3), (0.95, 0.8)] {
            let there = DVec2::from(warp.forward(start.point(u, v).into()).unwrap());
            let back = DVec2::from(warp.backward(there.into()).unwrap());
            assert!(
                there.distance(end.point(u, v)) < 0.3 && back.distance(start.point(u, v)) < 0.01,
                "{from} to {to} at {u}, {v}"
            );
        }
    }
}

#[test]
fn a_shape_is_written_as_it_was_read() {
    for text in KINDS {
        assert_eq!(shape(&shape(text).to_string()), shape(text));
    }
    assert_eq!(shape("ring: 1, 2, 0, 4").to_string(), "circle:1,2,4");
    assert_eq!(shape("ring:0,0,50,150").straightened().to_string().split('.').next(), Some("rect:0,0,628"));
}

#[test]
fn the_chosen_animation_folds_least() {
    for (from, to, expected) in [
        ("rect:0,0,400,300", "circle:700,150,150", Animation::Quadrature),
        ("ring:0,0,60,150", "rect:200,0,660,90", Animation::Quadrature),
        ("bezier:24:M0 0C400 0 400 200 200 200S0 400 400 400", "rect:0,500,1000,24", Animation::Ribbon),
        ("rect:0,0,300,100", "quad:400,0,600,30,600,90,400,140", Animation::Delay),
    ] {
        let (from, to) = (band(from), band(to));
        let chosen = Tween::new(&from, &to, Animation::Auto);
        assert_eq!((chosen.animation, chosen.folding(&from, &to) < 0.002), (expected, true));
    }
    // Turned end for end, a rectangle cannot fly straight without passing through itself.
    let (from, to) = (band("rect:0,0,300,100"), band("rect:0,0,300,60@turn=180"));
    assert!(Tween::new(&from, &to, Animation::Delay).folding(&from, &to) > 0.05);
    assert_eq!(Tween::new(&from, &to, Animation::Auto).folding(&from, &to), 0.0);
}

#[test]
fn every_animation_runs_from_its_source_to_its_destination_without_a_jump() {
    for (pair, animation) in KINDS
        .windows(2)
        .flat_map(|pair| [Animation::Quadrature, Animation::Delay, Animation::Ribbon].map(|kind| (pair, kind)))
    {
        let (from, to) = (band(pair[0]), band(pair[1]));
        let shapes =
            Tween::new(&from, &to, animation).shapes(&from, &to, (0..=100).map(|time| f64::from(time) / 100.0));
        for (joint, u) in [(0, 0.0), (16, 0.25), (64, 1.0)] {
            assert!(
                crate::shape::band::gap(&shapes[0][joint], &from.rib(u)) < 1e-6
                    && crate::shape::band::gap(&shapes[100][joint], &to.rib(u)) < 1e-6
            );
            assert!(
                shapes.windows(2).all(|near| crate::shape::band::gap(&near[0][joint], &near[1][joint]) < 45.0),
                "{pair:?} {animation:?}"
            );
        }
    }
}

#[test]
fn the_shader_flies_as_its_twin_does() {
    let (mut renderer, from, to) = (Renderer::headless().unwrap(), "rect:0,100,256,50", "ring:330,200,70,110@turn=200");
    for animation in [Animation::Quadrature, Animation::Delay, Animation::Ribbon] {
        let mut canvas = CanvasSpec { framing: Framing::Results, ..CanvasSpec::default() };
        canvas.add_image(RgbaImage::from_fn(256, 256, |x, y| Rgba([x as u8, y as u8, 0, 255])).into());
        canvas.add_warp(shape(from), shape(to)).animation = animation;
        let image = Scene::load(&Spec::transmogrify(canvas))
            .unwrap()
            .render(&mut renderer, Viewport::new(500, 400), 0.6)
            .unwrap();
        let ribs = Tween::new(&band(from), &band(to), animation).shapes(&band(from), &band(to), [0.6]).remove(0);
        for joint in [3, 12, 52, 61] {
            let at = ribs[joint][0].midpoint(ribs[joint][1]);
            let [x, y, ..] = image[(at.x as u32, at.y as u32)].0.map(f64::from);
            assert!(
                dvec2(x, y).distance(dvec2(4.0 * joint as f64, 112.0)) < 2.5,
                "{animation:?} at joint {joint}: {x}, {y}"
            );
        }
    }
}

#[test]
fn the_magnet_finds_an_edge_and_the_middle_of_a_line_and_ignores_a_blank() {
    let bank = |x: f64| 100.0 + 25.0 * (x * PI / 100.0).sin();
    let rough = Form::Trace {
        width: 40.0,
        points: (0..=12).map(|at| f64::from(at) * 25.0).map(|x| dvec2(x, bank(x) + 9.0 * (x * 0.03).cos())).collect(),
    };
    let miss = |is_dark: &dyn Fn(f64) -> bool| {
        let pixel = |x, y| {
            Rgba(if is_dark(f64::from(y) + 0.5 - bank(f64::from(x) + 0.5)) { [20, 40, 160, 255] } else { [235; 4] })
        };
        let snapped =
            Band::new(&Shape::from(rough.clone()).snapped(&[Image::from(RgbaImage::from_fn(300, 200, pixel))], 16.0));
        (1..20)
            .map(|at| snapped.point(f64::from(at) / 20.0, 0.5))
            .map(|point| (point.y - bank(point.x)).abs())
            .fold(0.0, f64::max)
    };
    let misses = [miss(&|below| below > 0.0), miss(&|below| below.abs() < 1.5), miss(&|_| false)];
    assert!(misses[0] < 1.0 && misses[1] < 1.5 && misses[2] > 7.0, "{misses:?}");
}

#[test]
fn every_example_is_a_small_story_that_shows_a_result() {
    let (folder, mut renderer) = (tempfile::tempdir().unwrap(), Renderer::headless().unwrap());
    for example in examples::EXAMPLES {
        let path = folder.path().join("example.toml");
        example.spec().save(&path).unwrap();
        // The rose holds a frozen result. The other pictures are saved by name.
        assert_eq!(path.metadata().unwrap().len() < 4000, example.name != "rose", "{}", example.name);
        let mut scene = Scene::load(&Spec::open(&path).unwrap()).unwrap();
        let [start, end] = [0.0, 1.0].map(|at| scene.render(&mut renderer, Viewport::new(320, 240), at).unwrap());
        assert!(start.pixels().zip(end.pixels()).filter(|(a, b)| a != b).count() > 500, "{}", example.name);
        assert_eq!(scene.warnings(), Vec::<String>::new());
    }
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 48, rng_seed: proptest::test_runner::RngSeed::Fixed(4), failure_persistence: None, ..Default::default() })]

    #[test]
    fn any_scribble_is_refused_or_gives_finite_ribs(points in prop::collection::vec((0..6, 0..6), 1..9), width in 1..90, is_double: bool) {
        let list: Vec<_> = points.iter().map(|(x, y)| format!("{},{}", x * 30, y * 30)).collect();
        let (first, second) = list.split_at(list.len() / 2);
        let text = if is_double { format!("double:{}/{}", first.join(","), second.join(",")) } else { format!("trace:{width}:{}", list.join(",")) };
        match text.parse::<Shape>() {
            Ok(scribble) => prop_assert!(Warp::new(&scribble, &shape(KINDS[2])).patches().all(|(patch, _)| patch.0.iter().all(|point| point.is_finite()))),
            Err(error) => prop_assert!(error.to_string().contains("no area"), "{error}"),
        }
    }
}

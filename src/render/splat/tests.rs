//! The two back ends against each other, and against placing each dot by hand.

use glam::{Affine2, vec2};
use image::RgbaImage;

use crate::layout::Rect;
use crate::marks::{Color, DotDensity, Frame, Hues, Inks, Marks, Pace, Splat, Theme, Tone, Viewport};
use crate::random::hash;
use crate::render::{Compute, Renderer};
use crate::timing::Easing;

const RED: Color = Color::rgb(255, 0, 0);
const GREEN: Color = Color::rgb(0, 255, 0);

/// Each dot is its two places, from 0 to 1, and its look.
fn splat(dots: impl Iterator<Item = ([[f32; 2]; 2], u32)> + Clone) -> Splat {
    let place = |at: [f32; 2]| DotDensity::halves(at.map(|unit| (unit * 65534.0) as u16));
    let end = |end: usize| dots.clone().map(|(places, _)| place(places[end])).collect();
    let placement = Affine2::from_cols(vec2(100.0, 0.0), vec2(0.0, 40.0), vec2(10.0, 5.0));
    let looks = dots.clone().map(|(_, look)| look).collect();
    let tone = Tone::new(Inks::new(Theme::Light, &[]).density, dots.clone().count() as f32, 1.0);
    Splat {
        densities: vec![DotDensity { from: end(0), to: end(1), looks, amounts: None, bows: None, placement }],
        area: Rect::new(0.0, 0.0, 150.0, 61.0),
        progress: 0.5,
        pace: Pace { stagger: 0.0, easing: Easing::Linear },
        unit: 1.0 / 64.0,
        hues: Hues { colors: vec![RED, GREEN, Color::default()], is_mean: false },
        tone,
        context: Some(tone),
    }
}

/// On a clear ground, after checking that both back ends agree.
fn drawn(splat: &Splat) -> RgbaImage {
    let [on_cpu, on_gpu] = [Compute::Cpu, Compute::Gpu].map(|compute| {
        let mut frame = Frame::clear(Viewport::new(150, 61).with_scale(1.0));
        frame.push(splat.area, Marks::Splat(splat.clone()));
        Renderer::headless().unwrap().with_compute(compute).start_image(&frame).unwrap().finish().unwrap()
    });
    let apart: u32 = on_cpu.iter().zip(on_gpu.iter()).map(|(a, b)| u32::from(a.abs_diff(*b))).sum();
    assert!(apart < on_cpu.len() as u32 / 2, "{apart}");
    on_cpu
}

#[test]
fn a_dot_waits_its_turn_and_enters_or_leaves_on_its_way() {
    let dot = |y: f32, classes, rank, turn| ([[0.003, y], [1.0, y]], DotDensity::look(classes, rank, turn));
    let dots =
        [dot(0.055, [2, 2], 0, 0), dot(0.255, [2, 3], 255, 10), dot(0.5, [0, 3], 255, 200), dot(0.8, [2, 0], 0, 99)];
    let image =
        drawn(&Splat { progress: 0.6, pace: Pace { stagger: 0.5, easing: Easing::Linear }, ..splat(dots.into_iter()) });
    let seen = image.enumerate_pixels().filter(|(.., pixel)| pixel[3] > 0).map(|(x, y, pixel)| (x, y, pixel[0] > 0));
    let square = |x, y, is_red| [(x, y, is_red), (x + 1, y, is_red), (x, y + 1, is_red), (x + 1, y + 1, is_red)];
    assert_eq!(Vec::from_iter(seen), [square(109, 6, true), square(30, 14, false)].concat());
}

#[test]
fn a_dot_with_a_bow_goes_along_its_parabola() {
    let mut splat = splat([([[0.1, 0.5], [0.9, 0.5]], DotDensity::look([2; 2], 0, 0))].into_iter());
    splat.densities[0].bows = Some(vec![DotDensity::bow(vec2(0.08, -0.4))].into());
    for (progress, corner) in [(0.0, (19, 24)), (0.25, (45, 12)), (0.5, (67, 8)), (1.0, (99, 24))] {
        let image = drawn(&Splat { progress, ..splat.clone() });
        assert_eq!(image.enumerate_pixels().find(|(.., pixel)| pixel[3] > 0).map(|(x, y, _)| (x, y)), Some(corner));
    }
}

#[test]
fn a_pixel_has_the_hue_of_its_commonest_class_or_of_their_mean() {
    let unit = |seed: u64, dot: u64| f32::from(hash(seed, dot) as u16) / 65535.0;
    let dot = |dot: u64| {
        // Red leads by two to one on the left, and green on the right. Some are plain, and some left out by a brush.
        let at = [unit(0, dot), unit(1, dot)];
        let class = if dot.is_multiple_of(9) {
            [1, 4][dot as usize % 2]
        } else {
            2 + u8::from((unit(2, dot) < 0.67) == (at[0] > 0.5))
        };
        ([at; 2], DotDensity::look([class; 2], 0, 0))
    };
    let mut splat = splat((0..300_001).map(dot));
    splat.densities[0].amounts = Some((0..300_001).map(|dot| DotDensity::halves([40 + dot as u16 % 50; 2])).collect());
    splat.context = None;
    let image = drawn(&splat);
    for (left, hue) in [(12, [255, 0, 0]), (63, [0, 255, 0])] {
        let side = image::imageops::crop_imm(&image, left, 8, 45, 34).to_image();
        assert!(side.pixels().filter(|pixel| pixel.0[..3] == hue).count() > 45 * 34 - 5);
    }
    splat.hues = Hues::of_ramp(&crate::marks::Ramp::through(&[RED, GREEN]));
    let image = drawn(&splat);
    // The mean classes are 0.43 and 0.75 of 11.
    assert!(image[(30, 20)][1].abs_diff(10) < 5 && image[(90, 20)][1].abs_diff(17) < 5);
    drawn(&Splat { context: Some(splat.tone), ..splat });
}

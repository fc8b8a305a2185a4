//! Every output pixel against the closed forms.

use std::f64::consts::TAU;

use image::{Rgba, RgbaImage};

use super::folder_with_grid;
use crate::support::{Folder, difference};

type Point = (f64, f64);

/// The u and v of a point in a ring.
fn polar((x, y): Point, center: Point, inner: f64, outer: f64) -> Point {
    let (right, up) = (x - center.0, center.1 - y);
    ((right.atan2(up) / TAU).rem_euclid(1.0), (outer - right.hypot(up)) / (outer - inner))
}

fn centers(image: &RgbaImage) -> impl Iterator<Item = (Point, [f64; 4])> + '_ {
    image.enumerate_pixels().map(|(x, y, pixel)| ((f64::from(x) + 0.5, f64::from(y) + 0.5), pixel.0.map(f64::from)))
}

/// `source` gives the place in `grid.png` for each output pixel that is to be checked.
#[track_caller]
fn assert_reads(image: &RgbaImage, source: impl Fn(Point) -> Option<Point>) {
    let mut checked = 0;
    for (at, [red, green, _, alpha]) in centers(image) {
        let Some((x, y)) = source(at) else { continue };
        assert!(
            (red + 0.5 - x).hypot(green + 0.5 - y) <= 1.5 && alpha == 255.0,
            "{at:?} shows {red}, {green}, {alpha}, not {x}, {y}"
        );
        checked += 1;
    }
    assert!(checked > image.len() / 4 / 5, "only {checked} pixels were checked");
}

fn inside((u, v): Point, margin: f64) -> Option<Point> {
    [u, v].iter().all(|part| (margin..=1.0 - margin).contains(part)).then_some((u, v))
}

#[test]
fn the_whole_image_comes_back_unchanged() {
    let folder = Folder::new();
    let noise = RgbaImage::from_fn(61, 37, |x, y| Rgba([(x * 97 + y * 31) as u8, (x * y) as u8, (y * 201) as u8, 255]));
    noise.save(folder.path("noise.png")).unwrap();
    assert!(folder.picture("transmogrify noise.png --to rect") == noise);
}

#[test]
fn polar_warps_follow_their_formulas_both_ways() {
    let folder = folder_with_grid();
    for inner in [0.0, 90.0] {
        let ring = folder.picture(&format!("transmogrify grid.png --to ring:310,300,{inner},300"));
        assert_eq!(ring.dimensions(), (610, 600));
        assert_reads(&ring, |at| {
            let (u, v) = polar(at, (310.0, 300.0), inner, 300.0);
            // At the very centre, one pixel covers much of the source.
            ((0.003..0.985).contains(&v))
                .then_some((256.0 * u, 256.0 * v))
                .filter(|_| v < 0.9 || (0.05..0.95).contains(&u))
        });
        assert!(
            centers(&ring)
                .all(|(at, pixel)| pixel[3] == 0.0
                    || (-0.004..1.004).contains(&polar(at, (310.0, 300.0), inner, 300.0).1))
        );
        assert!(inner > 0.0 || (-3..3).all(|x| (-3..3).all(|y| ring[((310 + x) as u32, (300 + y) as u32)][3] == 255)));
    }
    let unrolled = folder.picture("transmogrify grid.png --from circle:128,128,120 --to rect:0,0,500,200");
    assert_reads(&unrolled, |(x, y)| {
        let ((sine, cosine), radius) = ((x / 500.0 * TAU).sin_cos(), 120.0 * (1.0 - y / 200.0));
        Some((128.0 + radius * sine, 128.0 - radius * cosine))
    });
}

#[test]
fn a_ring_goes_into_a_thin_ring_with_stops_and_keeps_a_round_edge() {
    let flags = "--from ring:128,128,30,120@turn=10 --to ring:400,400,388,400@stops=0.5:0.25";
    let image = folder_with_grid().picture(&format!("transmogrify grid.png {flags}"));
    for (at, [red, green, _, alpha]) in centers(&image) {
        let (share, v) = polar(at, (400.0, 400.0), 388.0, 400.0);
        assert!(
            (alpha / 255.0 - (0.5 + 12.0 * v.min(1.0 - v)).clamp(0.0, 1.0)).abs() < 0.06,
            "{at:?} has alpha {alpha}"
        );
        let u = if share < 0.25 { 2.0 * share } else { 0.5 + (share - 0.25) / 1.5 };
        let ((sine, cosine), radius) = (((u + 10.0 / 360.0) * TAU).sin_cos(), 120.0 - 90.0 * v);
        assert!(alpha < 255.0 || (red - 127.5 - radius * sine).hypot(green - 127.5 + radius * cosine) <= 1.5, "{at:?}");
    }
}

#[test]
fn a_wide_picture_stays_true_to_the_pixel_in_a_circle_and_in_a_quadrilateral() {
    let folder = Folder::new();
    // Four levels to a pixel, up and down again.
    let wave = |x: f64| 4.0 * ((x % 120.0) - 60.0).abs();
    RgbaImage::from_fn(1920, 300, |x, y| {
        Rgba([wave(f64::from(x) + 0.5) as u8, wave(f64::from(y) + 0.5) as u8, 0, 255])
    })
    .save(folder.path("wide.png"))
    .unwrap();
    let check = |shape: &str, place: &dyn Fn(Point) -> Option<Point>| {
        let image = folder.picture(&format!("transmogrify wide.png --to {shape}"));
        let errors = centers(&image).filter_map(|(at, pixel)| {
            let (u, v) = inside(place(at)?, 0.01)?;
            let wanted = [wave(1920.0 * u), wave(300.0 * v)];
            wanted
                .iter()
                .all(|level| (32.0..208.0).contains(level))
                .then(|| (pixel[0] - wanted[0]).hypot(pixel[1] - wanted[1]) / 4.0)
        });
        let errors: Vec<f64> = errors.collect();
        let worst = errors.iter().copied().fold(0.0, f64::max);
        assert!(errors.len() > 50_000 && worst <= 1.5, "{shape}: {worst} in {}", errors.len());
    };
    check("circle:300,300,300", &|at| Some(polar(at, (300.0, 300.0), 0.0, 300.0)).filter(|place| place.1 < 0.9));
    check("quad:0,0,600,280,600,320,0,600", &|(x, y)| {
        Some((x / 600.0, (y - 280.0 * x / 600.0) / (600.0 - 560.0 * x / 600.0)))
    });
}

#[test]
fn traces_curves_and_spirals_follow_their_formulas() {
    let folder = folder_with_grid();
    let straight = folder.picture("transmogrify grid.png --from trace:40:200,20,200,120,200,220 --to rect");
    assert_eq!(straight.dimensions(), (200, 40));
    assert_reads(&straight, |(x, y)| Some((220.0 - y, 20.0 + x)));

    let arch = folder.picture("transmogrify grid.png --to 'bezier:120:M70 260A190 190 0 0 1 450 260'");
    assert_reads(&arch, |at| {
        let (turns, v) = polar(at, (260.0, 260.0), 130.0, 250.0);
        inside((2.0 * (turns + 0.25).fract(), v), 0.01).map(|(u, v)| (256.0 * u, 256.0 * v))
    });
    let funnel = folder.picture("transmogrify grid.png --to double:0,0,400,100/0,300,200,250,400,200");
    assert_reads(&funnel, |(x, y)| {
        inside((x / 400.0, (y - x / 4.0) / (300.0 - x / 2.0)), 0.01).map(|(u, v)| (256.0 * u, 256.0 * v))
    });

    // Laps meet with no background between them.
    let spiral = folder.picture("transmogrify grid.png --to spiral:300,300,300,2");
    let is_between_laps = |&(at, _): &(Point, _)| {
        (10.0..190.0).contains(&(300.0 * (1.0 - polar(at, (300.0, 300.0), 0.0, 300.0).1))) && at.0 > 302.0
    };
    assert!(
        centers(&spiral)
            .filter(is_between_laps)
            .filter(|&((x, y), _)| (x - 300.0).hypot(y - 300.0) > 60.0)
            .all(|(_, pixel)| pixel[3] == 255.0)
    );
}

#[test]
fn a_repaired_corner_has_no_hole() {
    let corner = folder_with_grid().picture("transmogrify grid.png --to trace:100:0,60,240,60,240,300");
    assert!(
        centers(&corner)
            .filter(|&((x, y), _)| (180.0..250.0).contains(&x) && (50.0..108.0).contains(&y))
            .all(|(_, pixel)| pixel[3] == 255.0)
    );
}

#[test]
fn edges_are_smooth_and_alpha_is_right() {
    let folder = Folder::new();
    // The hidden half is green, which must not bleed.
    RgbaImage::from_fn(64, 64, |x, _| Rgba(if x < 32 { [200, 0, 0, 128] } else { [0, 255, 0, 0] }))
        .save(folder.path("half.png"))
        .unwrap();
    let disc = folder.picture("transmogrify half.png --to circle:100,100,100");
    let covered: f64 = centers(&disc).map(|(_, pixel)| pixel[3] / 128.0).sum();
    assert!((covered / (TAU * 100.0 * 100.0 / 4.0) - 1.0).abs() < 0.005, "{covered}");
    assert!(
        disc.pixels().all(|pixel| pixel[1] == 0 && pixel[3] <= 128 && (pixel[3] < 60 || pixel[0].abs_diff(200) < 6))
    );
    assert!(
        centers(&disc)
            .filter(|&((x, y), pixel)| (x - 100.0).hypot(y - 100.0) > 99.0 && (20.0..108.0).contains(&pixel[3]))
            .count()
            > 100
    );
}

#[test]
fn outside_the_image_is_transparent() {
    let image = folder_with_grid().picture("transmogrify grid.png --from rect:-20,200,100,100 --to rect");
    assert!(centers(&image).all(|((x, y), pixel)| pixel[3] == if x > 20.0 && y < 56.0 { 255.0 } else { 0.0 }));
}

#[test]
fn shrinking_averages_fine_detail_and_keeps_what_runs_the_other_way() {
    let folder = Folder::new();
    RgbaImage::from_fn(1001, 64, |x, y| Rgba([255 * (x % 2) as u8, 255 * (y % 2) as u8, 0, 255]))
        .save(folder.path("lines.png"))
        .unwrap();
    assert!(
        folder
            .picture("transmogrify lines.png --to rect:0,0,93,7")
            .pixels()
            .all(|pixel| pixel[0].abs_diff(128) < 8 && pixel[1].abs_diff(128) < 8)
    );
    let squeezed = folder.picture("transmogrify lines.png --to rect:0,0,93,64");
    assert!(
        squeezed
            .enumerate_pixels()
            .all(|(_, y, pixel)| pixel[0].abs_diff(128) < 48 && pixel[1].abs_diff(255 * (y % 2) as u8) < 4)
    );
}

#[test]
fn an_image_past_the_texture_limit_is_tiled_without_a_seam() {
    let folder = Folder::new();
    let long = RgbaImage::from_fn(17_000, 8, |x, y| Rgba([(x % 251) as u8, (x / 67) as u8, 30 * y as u8, 200]));
    long.save(folder.path("long.png")).unwrap();
    let across = folder.picture("transmogrify long.png --from rect:7500,0,8000,8 --to rect");
    assert!(difference(&across, &image::imageops::crop_imm(&long, 7500, 0, 8000, 8).to_image()) < 0.5);
    for image in [across, folder.picture("transmogrify long.png --to rect:0,0,777,8")] {
        assert!(image.pixels().all(|pixel| pixel[3] == 200));
    }
}

#[test]
fn one_source_spans_two_images_and_feeds_two_destinations() {
    let image = folder_with_grid().picture(
        "transmogrify grid.png grid.png --from rect:206,0,100,50 --to rect:0,0,333,100 --to rect:0,100,100,50",
    );
    assert!(centers(&image).all(|((x, y), pixel)| pixel[3] == if y < 100.0 || x < 100.0 { 255.0 } else { 0.0 }));
    assert_eq!([image[(49, 110)].0, image[(50, 110)].0], [[255, 10, 0, 255], [0, 10, 0, 255]]);
}

#[test]
fn a_warp_and_its_inverse_give_the_picture_back_on_both_back_ends() {
    let folder = folder_with_grid();
    for (shape, backend) in [("ring:300,300,100,300", "gl"), ("'bezier:140:M80 420C80 0 520 0 520 420'", "vulkan,gl")] {
        assert!(
            folder
                .command(&format!("transmogrify grid.png --to {shape} -o there.png"))
                .env("WGPU_BACKEND", backend)
                .status()
                .unwrap()
                .success()
        );
        let back = folder.picture(&format!("transmogrify there.png --from {shape} --to rect:0,0,256,256"));
        assert_reads(&back, |(x, y)| inside((x / 256.0, y / 256.0), 0.02).map(|_| (x, y)));
    }
}

#[test]
fn an_animation_starts_on_its_source_and_ends_on_the_still() {
    let folder = folder_with_grid();
    let warp = "transmogrify grid.png --to ring:128,128,40,128 --size 256x256 --bare";
    let [start, middle, end] = [0.0, 0.5, 1.0].map(|at| folder.picture(&format!("{warp} --at {at}")));
    assert!(
        start == folder.image("grid.png") && difference(&start, &middle) > 10.0 && difference(&middle, &end) > 10.0
    );
    assert!(
        folder
            .picture(warp)
            .pixels()
            .zip(end.pixels())
            .all(|(still, last)| still[3] < 255 || (0..3).all(|at| still[at].abs_diff(last[at]) <= 1))
    );
    assert!(difference(&middle, &folder.picture(&format!("{warp} --at 0.5 --animation delay"))) > 10.0);
    assert_eq!(folder.run(&format!("{warp} --fps 4 --duration 1 -o -")).stdout.len(), 4 * 256 * 256 * 4);
}

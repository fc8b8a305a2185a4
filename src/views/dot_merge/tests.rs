//! Merged dots against unmerged ones, and against counting the rows by hand.

use glam::{Affine2, Vec2, vec2};
use image::RgbaImage;

use super::Merge;
use crate::chart::Chart;
use crate::data::{Column, Table};
use crate::layout::UNPLACED;
use crate::marks::{DotDensity, Frame, Lattice, Marks, Pace, Piece, Rows, Viewport};
use crate::random::Draws;
use crate::render::{Compute, Renderer};
use crate::spec::ChartSpec;
use crate::timing::Easing;
use crate::views::Pairing;
use crate::views::dot_cloud::DotCloud;
use crate::views::dot_palette::DotPalette;
use crate::views::dot_sampler::Source;

const ROWS: usize = 150_000;
const MOST_MARKS: usize = 15_000;
/// In points.
const SIZE: Vec2 = vec2(200.0, 120.0);
/// Rows with their starts and ends. One is alone at its start, one at its end, and one only between the two.
const OUTLIERS: [(usize, [Vec2; 2]); 3] = [
    (777, [vec2(5.3, 5.3), vec2(50.3, 80.3)]),
    (70_001, [vec2(150.3, 40.3), vec2(195.3, 6.3)]),
    (ROWS - 1, [vec2(50.3, 40.3), vec2(150.3, 80.3)]),
];

/// One row in three is of the second kind.
fn kind(row: usize) -> usize {
    usize::from(row % 3 == 1)
}

/// Each kind is a cloud that moves down, and is shuffled on its way.
fn place(row: usize, end: usize) -> Vec2 {
    let mut draws = Draws::new(end as u64, row as u64);
    let offset = (vec2(draws.normal() as f32, draws.normal() as f32) * 4.0).clamp_length_max(14.0);
    let usual = vec2([50.0, 150.0][kind(row)], [40.0, 80.0][end]) + offset;
    OUTLIERS.iter().find(|(outlier, _)| *outlier == row).map_or(usual, |(_, places)| places[end])
}

fn chart() -> Chart {
    let kinds = Column::categories("kind", (0..ROWS).map(|row| Some(["first", "second"][kind(row)])));
    let settings = ChartSpec { color: Some("kind".into()), ..ChartSpec::default() };
    Chart::of_table(Table::new(vec![kinds]).unwrap(), settings).unwrap()
}

fn dots(chart: &Chart, end: usize, radius: fn(usize) -> f32) -> Rows {
    let chart = chart.clone();
    Rows::single(ROWS, move |row| Some(Piece::dot(place(row, end), radius(row), chart.color_of(row).faded(0.3))))
}

fn viewport(scale: f32) -> Viewport {
    Viewport::new((SIZE.x * scale) as u32, (SIZE.y * scale) as u32).with_scale(scale)
}

fn frame(cloud: &DotCloud, chart: &Chart, progress: f32, scale: f32) -> Frame {
    let mut frame = Frame::clear(viewport(scale));
    cloud.draw(chart, 100.0, (progress, Pace { stagger: 0.0, easing: Easing::Linear }), &mut frame);
    frame
}

fn densities(frame: &Frame) -> &[DotDensity] {
    let [(_, Marks::Splat(splat))] = &frame.layers[..] else { panic!("the frame is not one splat") };
    &splat.densities
}

fn count_marks(frame: &Frame) -> usize {
    densities(frame).iter().map(|dots| dots.looks.len()).sum()
}

fn renderers() -> [Renderer; 2] {
    [Compute::Cpu, Compute::Gpu].map(|compute| Renderer::headless().unwrap().with_compute(compute))
}

fn picture(renderer: &mut Renderer, frame: &Frame) -> RgbaImage {
    renderer.start_image(frame).unwrap().finish().unwrap()
}

fn merged_morph(chart: &Chart) -> DotCloud {
    let pairing = Pairing::new([0, 1].map(|end| dots(chart, end, |_| 1.0)), SIZE.x);
    let palette = DotPalette::new([chart; 2], pairing.ends.each_ref());
    let merge = Merge { pixels_per_point: 1.0, most_marks: MOST_MARKS };
    DotCloud::new(Source::Moving(&pairing), chart, palette, viewport(1.0).rect(), Some(merge))
}

#[test]
fn merged_dots_at_rest_draw_the_very_same_pixels() {
    let chart = chart();
    let mut renderers = renderers();
    let alike = dots(&chart, 0, |_| 1.0);
    let sized = dots(&chart, 0, |row| 0.6 + (row % 5) as f32 * 0.3);
    let places = |axis: usize| (0..ROWS).map(move |row| (place(row, 0) / SIZE)[axis] * f32::from(UNPLACED - 1));
    let places = [0, 1].map(|axis| places(axis).map(|place| place as u16).collect());
    let lattice = Lattice { places, placement: Affine2::from_scale(SIZE) };
    for scale in [1.0, 1.5, 2.0] {
        let area = viewport(scale).rect();
        let palette = || DotPalette::new([&chart; 2], [&alike; 2]);
        let merges = [None, Some(Merge { pixels_per_point: scale, most_marks: MOST_MARKS })];
        let of_lattice = merges.map(|merge| DotCloud::of_lattice(&lattice, &alike, &chart, palette(), area, merge));
        let of_pieces = merges.map(|merge| DotCloud::new(Source::Still(&sized), &chart, palette(), area, merge));
        for clouds in [of_lattice, of_pieces] {
            let [unmerged, merged] = clouds.each_ref().map(|cloud| frame(cloud, &chart, 0.0, scale));
            assert!(count_marks(&unmerged) >= ROWS && count_marks(&merged) < ROWS / 20);
            for renderer in &mut renderers {
                let expected = picture(renderer, &unmerged);
                assert!(expected.pixels().filter(|pixel| pixel[3] > 0).count() > 1000);
                assert!(picture(renderer, &merged) == expected, "at a scale of {scale}");
            }
        }
    }
}

#[test]
fn merged_dots_in_motion_keep_each_total_and_lie_where_their_rows_do() {
    const BLOCK: f32 = 8.0;
    let chart = chart();
    let frame = frame(&merged_morph(&chart), &chart, 0.5, 1.0);
    assert!(count_marks(&frame) < 2 * MOST_MARKS, "{}", count_marks(&frame));

    let block = |[from, to]: [Vec2; 2]| (from.midpoint(to) / BLOCK).as_uvec2().to_array().map(|at| at as usize);
    let mut expected_totals = [0; 2];
    let mut surplus = [[0_i64; 15]; 25];
    for row in 0..ROWS {
        expected_totals[kind(row)] += DotDensity::USUAL_AMOUNT;
        let [x, y] = block([0, 1].map(|end| place(row, end)));
        surplus[x][y] -= 1;
    }
    let mut totals = [[0; 2]; 2];
    for dots in densities(&frame) {
        for (dot, &look) in dots.looks.iter().enumerate() {
            for (end, class) in DotDensity::classes_in(look).into_iter().enumerate() {
                totals[end][usize::from(class - DotDensity::FIRST_HUE)] += u32::from(dots.amounts_of(dot)[end]);
            }
            let point = |place: u32| Vec2::from(DotDensity::split(place).map(f32::from)) / 65534.0 * SIZE;
            let [x, y] = block([dots.from[dot], dots.to[dot]].map(point));
            surplus[x][y] += i64::from(dots.amounts_of(dot)[0]) / i64::from(DotDensity::USUAL_AMOUNT);
        }
    }
    assert_eq!(totals, [expected_totals; 2]);
    let misplaced = surplus.as_flattened().iter().map(|rows| rows.unsigned_abs() as usize).sum::<usize>() / 2;
    assert!(misplaced < ROWS / 25, "{misplaced}");
}

#[test]
fn a_lone_outlier_is_drawn_on_its_own_way_in_every_frame() {
    let chart = chart();
    let cloud = merged_morph(&chart);
    let mut renderers = renderers();
    let mut times_alone = [0; OUTLIERS.len()];
    for progress in (0..=20_u8).map(|step| f32::from(step) / 20.0) {
        let frame = frame(&cloud, &chart, progress, 1.0);
        for image in renderers.each_mut().map(|renderer| picture(renderer, &frame)) {
            for (times, (row, [from, to])) in times_alone.iter_mut().zip(OUTLIERS) {
                let at = from.lerp(to, progress).as_uvec2();
                assert!(image[(at.x, at.y)][3] > 40, "row {row} at {progress}");
                *times += usize::from(image[(at.x - 3, at.y)][3] == 0 && image[(at.x + 3, at.y)][3] == 0);
            }
        }
    }
    assert!(times_alone.iter().all(|&times| times > 20), "{times_alone:?}");
}

#[test]
fn the_number_of_threads_does_not_change_what_is_merged() {
    let chart = chart();
    let marks_with = |threads: usize| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        let frame = frame(&pool.install(|| merged_morph(&chart)), &chart, 0.5, 1.0);
        Vec::from_iter(densities(&frame).iter().map(|dots| [dots.from.to_vec(), dots.to.to_vec()]))
    };
    assert!(marks_with(1) == marks_with(5));
}

//! The two back ends against each other, and against stepping along every line.

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use super::batch::batches;
use super::plan::Job;
use super::{Compute, Counts};
use crate::layout::{UNPLACED, unit_from_place};
use crate::marks::{Amounts, Density, DensityGap, End, Inks, MaskStep, Shared, Span, Theme, Tone, Viewport};
use crate::random::Draws;
use crate::render::{Gpu, Renderer};

/// One gap that fills the frame, with values from the bottom to the top.
fn density(left: Vec<u16>, right: Vec<u16>, width: f32, height: f32) -> Density {
    let end = |x| End { x, offset: height, per_value: -height, per_order: 0.0 };
    let span = Span { left: end(0.0), right: end(width) };
    let ramp = Inks::new(Theme::Light, &[]).density;
    Density {
        gaps: vec![DensityGap { beyond: [None, None], left: left.into(), right: right.into(), span, opacity: 1.0 }],
        top: 0.0,
        bottom: height,
        order: None,
        mask: None,
        step: None,
        amounts: Amounts::COUNT,
        classes: None,
        is_coarse: false,
        tone: Tone::new(ramp, 1.0, 1.0),
    }
}

fn random_places(seed: u64, rows: u64) -> Vec<u16> {
    (0..rows).map(|row| ((0.5 + 0.25 * Draws::new(seed, row).normal()).clamp(0.0, 1.0) * 65534.0) as u16).collect()
}

fn count(renderer: &mut Renderer, density: &Density) -> Counts {
    let viewport = Viewport::new(density.gaps[0].span.right.x.ceil() as u32, density.bottom as u32).with_scale(1.0);
    renderer.count(density, viewport).unwrap()
}

fn on_processor() -> Renderer {
    Renderer::headless().unwrap().with_compute(Compute::Cpu)
}

/// The shaders as hardware runs them, with bins of whole numbers, and as the adapter at hand likes them best.
fn on_adapters() -> [Renderer; 2] {
    let instance = wgpu::Instance::new(wgpu::InstanceDescriptor::new_without_display_handle_from_env());
    let adapter = pollster::block_on(instance.request_adapter(&Default::default())).unwrap();
    let (device, queue) = pollster::block_on(adapter.request_device(&Default::default())).unwrap();
    [Gpu::from_device(device, queue), Gpu::headless().unwrap()]
        .map(|gpu| Renderer::new(&gpu).with_compute(Compute::Gpu))
}

/// A driver may add in another order. No term is negative, so the error is a share of each count.
fn agree(processor: &Counts, shaders: &Counts) -> bool {
    processor.values.iter().zip(&shaders.values).all(|(ours, theirs)| (ours - theirs).abs() <= 1e-5 * ours)
}

fn column(counts: &Counts, x: usize) -> Vec<f64> {
    (0..counts.height).map(|y| f64::from(counts.values[y * counts.width + x])).collect()
}

/// One pixel column, by taking many small steps along every line.
fn stepped(density: &Density, x: usize) -> Vec<f64> {
    const STEPS: usize = 256;
    let DensityGap { left, right, span, .. } = &density.gaps[0];
    let mut column = vec![0.0; density.bottom as usize];
    for (&left, &right) in left.iter().zip(right.iter()) {
        let (Some(left), Some(right)) = (unit_from_place(left), unit_from_place(right)) else { continue };
        let (from, to) = (span.left.y(left, 0.0), span.right.y(right, 0.0));
        for step in 0..STEPS {
            let along = (x as f32 + (step as f32 + 0.5) / STEPS as f32 - span.left.x) / (span.right.x - span.left.x);
            let y = ((from + (to - from) * along) as usize).min(column.len() - 1);
            column[y] += 1.0 / STEPS as f64;
        }
    }
    column
}

/// How far the rows of one column must move, on average, to give the other.
fn mean_displacement(a: &[f64], b: &[f64]) -> f64 {
    let carried = a.iter().zip(b).scan(0.0, |carried, (a, b)| {
        *carried += a - b;
        Some(f64::abs(*carried))
    });
    carried.sum::<f64>() / b.iter().sum::<f64>()
}

#[test]
fn no_row_is_lost_and_the_picture_matches_line_stepping_at_any_width() {
    let mut renderer = on_processor();
    for width in [1, 2, 3, 37, 129, 213, 256, 427] {
        let density = density(random_places(1, 3000), random_places(2, 3000), width as f32, 300.0);
        let counts = count(&mut renderer, &density);
        for x in 0..width {
            let total: f64 = column(&counts, x).iter().sum();
            assert!((total - 3000.0).abs() < 0.01, "{total} rows in column {x} of {width}");
        }
        for x in [0, width / 3, width / 2, width - 1] {
            let moved = mean_displacement(&column(&counts, x), &stepped(&density, x));
            assert!(moved < 0.5, "{moved} px in column {x} of {width}");
        }
    }
}

#[test]
fn lines_to_values_past_the_axis_keep_their_slope_and_end_at_the_edge() {
    // From the middle of the left axis to two and a half axes up, from below to above, and wholly above.
    let mut density = density(vec![32767, UNPLACED, UNPLACED], vec![UNPLACED; 3], 200.0, 100.0);
    density.gaps[0].beyond = [vec![0.5, -6.0, 3.0], vec![2.5, 4.0, 1.5]].map(|units| Some(units.into()));
    for compute in [Compute::Cpu, Compute::Gpu] {
        let counts = count(&mut Renderer::headless().unwrap().with_compute(compute), &density);
        let total = |x: usize| column(&counts, x).iter().sum::<f64>();
        let middle =
            |x: usize| column(&counts, x).iter().zip(0..).map(|(count, y)| count * (f64::from(y) + 0.5)).sum::<f64>();
        for (x, y) in [(0, 49.5), (25, 24.5), (45, 4.5), (125, 72.5), (135, 22.5)] {
            assert!((total(x) - 1.0).abs() < 1e-4 && (middle(x) - y).abs() < 1.5, "{} at {x}", middle(x));
        }
        assert_eq!([55, 110, 145, 199].map(total), [0.0; 4]);
    }
}

#[test]
fn a_lone_line_is_unbroken_and_stays_on_its_course() {
    let mut renderer = on_processor();
    for (width, left, right) in
        [(11, 0, 65534), (53, 65534, 0), (213, 900, 61000), (300, 65534, 65534), (641, 30000, 31000)]
    {
        let density = density(vec![left], vec![right], width as f32, 720.0);
        let counts = count(&mut renderer, &density);
        for x in 0..width {
            let (drawn, truth) = (column(&counts, x), stepped(&density, x));
            assert!(mean_displacement(&drawn, &truth) < 1.5, "column {x} of {width}");
            let lit: Vec<usize> = (0..drawn.len()).filter(|&y| drawn[y] > 0.0).collect();
            assert_eq!(lit.len(), lit[lit.len() - 1] - lit[0] + 1, "a hole in column {x} of {width}");
        }
        let ends = [left, right].map(|place| (720.0 * (1.0 - unit_from_place(place).unwrap())).min(719.0) as usize);
        for y in ends[0].min(ends[1])..=ends[0].max(ends[1]) {
            assert!(counts.values[y * width..][..width].iter().any(|&count| count > 0.0), "row {y} at width {width}");
        }
    }
}

#[test]
fn a_missing_end_or_a_clear_bit_leaves_a_row_out() {
    let mut density = density(vec![0, UNPLACED, 9, 500, 7], vec![65534, 5, UNPLACED, 500, 7], 50.0, 40.0);
    density.mask = Some(vec![0b01111].into());
    let counts = count(&mut on_processor(), &density);
    assert!((0..50).all(|x| column(&counts, x).iter().sum::<f64>() == 2.0));
}

#[test]
fn amounts_add_up_past_32_bits() {
    let mut density = density(vec![100; 5], vec![100; 5], 7.0, 9.0);
    density.amounts = Amounts { each: Some(vec![1 << 31; 5].into()), unit: 2.0 };
    let counts = count(&mut on_processor(), &density);
    assert_eq!(column(&counts, 3)[8], 5.0 * 2f64.powi(32));
}

#[test]
fn the_shaders_and_the_processor_agree_but_for_rounding() {
    let renderers = std::cell::RefCell::new((on_processor(), on_adapters()));
    let config = Config { cases: 24, rng_seed: RngSeed::Fixed(2), failure_persistence: None, ..Config::default() };
    proptest!(config, |(rows in 1..9000_u64, width in 1.0..300_f32, height in 1..260_u16, slide in 0.0..=1_f32, seed: u64, masked: bool, weighted: bool)| {
        let mut left = random_places(seed, rows);
        left.iter_mut().step_by(17).skip(1).for_each(|place| *place = UNPLACED);
        let height = f32::from(height);
        let mut density = density(left, random_places(!seed, rows), width, height);
        density.order = Some((0..rows).map(|row| (row * 65534 / rows) as u16).collect());
        density.gaps[0].span.left = End { x: 0.0, offset: height * slide, per_value: -height * slide, per_order: height * (1.0 - slide) };
        let bits = |row| crate::random::hash(seed, row);
        let words = (0..rows.div_ceil(64)).map(|word| (bits(word) | 1) & (u64::MAX >> (64 * (word + 1)).saturating_sub(rows)));
        density.mask = masked.then(|| words.collect());
        density.amounts.each = weighted.then(|| (0..rows).map(|row| bits(row) as u32).collect());

        let (on_processor, on_adapters) = &mut *renderers.borrow_mut();
        let processor = count(on_processor, &density);
        prop_assert!(processor.values.iter().any(|&count| count > 0.0));
        prop_assert!(on_adapters.iter_mut().all(|renderer| agree(&processor, &count(renderer, &density))));
    });
}

/// Gaps of these widths in a row, each so far on its way from a table to axes.
fn gaps_in_a_row(rows: u64, gaps: &[(f32, f32)]) -> (Density, Viewport) {
    const HEIGHT: f32 = 150.0;
    let mut all = density(Vec::new(), Vec::new(), 1.0, HEIGHT);
    all.gaps.clear();
    all.order = Some((0..rows).map(|row| (row * 65534 / rows) as u16).collect());
    let mut x = 0.0;
    for (seed, &(width, slide)) in (0..).zip(gaps) {
        let end = |x| End { x, offset: HEIGHT * slide, per_value: -HEIGHT * slide, per_order: HEIGHT * (1.0 - slide) };
        let [left, right] = [seed, seed + 1].map(|seed| random_places(seed, rows).into());
        let span = Span { left: end(x), right: end(x + width) };
        all.gaps.push(DensityGap { beyond: [None, None], left, right, span, opacity: 1.0 });
        x += width;
    }
    (all, Viewport::new(x as u32, HEIGHT as u32).with_scale(1.0))
}

#[test]
fn gaps_share_passes_only_where_that_leaves_their_counts_alone() {
    let gaps = [(50.0, 1.0), (54.0, 0.9), (50.0, 0.55), (70.0, 1.0), (49.0, 0.95), (50.0, 0.0), (51.0, 0.0)];
    let (density, viewport) = gaps_in_a_row(5000, &gaps);
    let jobs = Vec::from_iter(density.gaps.iter().map(|gap| Job::to_draw(&density, gap, 1.0)[0].unwrap().0));
    let sizes = |longest| Vec::from_iter(batches(&jobs, longest).iter().map(|batch| batch.jobs.len()));
    assert_eq!(sizes(8192), [3, 1, 1, 2]);
    assert_eq!(sizes(100), [1; 7]);

    let processor = on_processor().count(&density, viewport).unwrap();
    assert!((0..processor.width).all(|x| (column(&processor, x).iter().sum::<f64>() - 5000.0).abs() < 0.02));
    for mut renderer in on_adapters() {
        assert!(agree(&processor, &renderer.count(&density, viewport).unwrap()));
    }
}

#[test]
fn a_bin_counts_past_the_whole_numbers_of_a_float() {
    // One row in eight is apart, so that the others are added one at a time.
    let places: Shared<u16> = (0..5 << 22).map(|row| if row % 8 == 0 { 65534 } else { 0 }).collect();
    let mut density = density(Vec::new(), Vec::new(), 1.0, 2.0);
    [density.gaps[0].left, density.gaps[0].right] = [places.clone(), places];
    let counts = count(&mut Renderer::headless().unwrap().with_compute(Compute::Gpu), &density);
    assert_eq!(counts.values, [5 << 19, 35 << 19].map(|rows| rows as f32));
}

#[test]
fn no_row_is_lost_between_axes_that_are_still_partly_a_table() {
    let corners =
        |bit: usize| (0..8).map(|corner| if corner >> bit & 1 == 1 { 65534 } else { 0 }).collect::<Vec<u16>>();
    let mut renderer = on_processor();
    for (width, slides) in [(213.4, [0.0, 0.0]), (37.0, [0.3, 0.3]), (2.6, [0.1, 0.6]), (129.0, [0.9, 0.0])] {
        let mut density = density(corners(0), corners(1), width, 300.0);
        let end = |x, slide: f32| End {
            x,
            offset: 300.0 * slide,
            per_value: -300.0 * slide,
            per_order: 300.0 * (1.0 - slide),
        };
        density.gaps[0].span = Span { left: end(0.0, slides[0]), right: end(width, slides[1]) };
        density.order = Some(corners(2).into());
        let counts = count(&mut renderer, &density);
        assert!((0..width as usize).all(|x| (column(&counts, x).iter().sum::<f64>() - 8.0).abs() < 1e-4), "{slides:?}");
    }
}

#[test]
fn following_a_brush_gives_the_counts_of_a_fresh_start() {
    let mut density = density(random_places(1, 64_000), random_places(2, 64_000), 90.0, 70.0);
    let mut following = on_processor();
    for step in 0..4 {
        let word = |word: u64| crate::random::hash(if word % 13 == step { step } else { 9 }, word);
        let (before, after): (_, Shared<u64>) = (density.mask.take(), (0..1000).map(word).collect());
        // Every other mask says how it differs, with the places on one of the two axes.
        density.step = before.filter(|_| step % 2 == 1).map(|before| {
            let bit = |mask: &[u64], row: u32| (mask[row as usize / 64] >> (row % 64) & 1) as i32;
            let changes = Vec::from_iter(
                (0..64_000).map(|row| (row, bit(&after, row) - bit(&before, row))).filter(|own| own.1 != 0),
            );
            let left = &density.gaps[0].left;
            let places = vec![(left.id(), changes.iter().map(|&(row, _)| left[row as usize]).collect())];
            MaskStep { before: before.id(), changes, places }.into()
        });
        density.mask = Some(after);
        assert!(count(&mut following, &density) == count(&mut on_processor(), &density), "step {step}");
    }
}

#[test]
fn bundles_of_leaving_lines_are_nearly_the_lines_and_keep_an_outlier() {
    const ROWS: u64 = 100_000;
    let (width, height) = (200, 400);
    // All but the last leave through the top, from the upper half of the left axis.
    let lefts = random_places(1, ROWS).into_iter().map(|place| 32768 + place / 2).chain([6553]);
    let rights = (0..ROWS).map(|row| 1.0 + Draws::new(2, row).normal().abs() as f32).chain([-0.3]);
    let mut density = density(lefts.collect(), vec![UNPLACED; ROWS as usize + 1], width as f32, height as f32);
    density.gaps[0].beyond = [None, Some(rights.collect())];
    let [Some((drawn, _)), _] = Job::to_draw(&density, &density.gaps[0], 1.0) else { panic!("the gap has pixels") };
    let [bundled, exact] = [drawn, Job { is_exact: true, ..drawn }].map(|job| {
        let bundles = super::leaving::bundles(&job, &super::leaving::Leavers::of(&job)).remove(0);
        let mut columns = vec![0.0; width * height];
        super::leaving::add(&bundles, &mut columns, height);
        (bundles.len(), columns)
    });
    assert!(bundled.0 < 4000 && exact.0 > 95_000, "{} and {}", bundled.0, exact.0);
    for x in (0..150).step_by(7) {
        let [bundled, exact] = [&bundled.1, &exact.1].map(|columns| &columns[x * height..][..height]);
        let missed: f32 = bundled.iter().zip(exact).map(|(a, b)| (a - b).abs()).sum();
        assert!(missed < 0.08 * exact.iter().sum::<f32>(), "{missed} in column {x}");
        assert_eq!(bundled[300..], exact[300..], "the outlier in column {x}");
    }
    assert!((bundled.1[300..height].iter().sum::<f32>() - 1.0).abs() < 1e-3);
}

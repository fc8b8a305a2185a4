//! The two back ends against each other, and against placing each dot by hand.

use glam::{Affine2, Mat2, vec2};

use super::*;
use crate::layout::Rect;
use crate::marks::{Hue, Inks, Theme, Tone};
use crate::random::hash;
use crate::render::Gpu;
use crate::render::offscreen::Readback;

fn counts(gpu: &Gpu, compute: Compute, splat: &Splat) -> Vec<f32> {
    let (mut context, grid) = (Context::new(gpu.clone()), SplatCells::new(splat, 1.0));
    let mut encoder = gpu.device.create_command_encoder(&Default::default());
    let (texture, unit) =
        Splatter::default().count(&mut context, &mut encoder, compute, Job::new(splat, &splat.planes[0], &grid, 1.0));
    context.submit(encoder);
    let bytes = Readback::start(gpu, &texture, [grid.size[1] as u32, grid.size[0] as u32]).finish().unwrap();
    bytemuck::pod_collect_to_vec::<u8, f32>(&bytes).into_iter().map(|count| count * unit).collect()
}

#[test]
fn every_dot_is_counted_where_it_has_moved_to_on_both_back_ends() {
    const ROWS: u64 = 600_001;
    let places = |seed: u64| -> Shared<u16> {
        (0..ROWS).map(|row| if row % 1000 == seed { UNPLACED } else { (hash(seed, row) % 65535) as u16 }).collect()
    };
    let placement = Affine2::from_cols(vec2(40.0, 0.0), vec2(0.0, 20.0), vec2(10.0, 5.0));
    let dots = DotDensity {
        from: [places(0), places(1)],
        to: [places(2), places(3)],
        placement,
        toward: Mat2::from_diagonal(vec2(90.0, 30.0)),
    };
    let tone =
        Tone { ramp: Inks::new(Theme::Light, &[]).density, hue: Hue::Count, total: 1.0, lightest: 1.0, opacity: 1.0 };
    let mut splat = Splat {
        densities: vec![dots],
        area: Rect::new(0.0, 0.0, 150.0, 61.0),
        mask: None,
        planes: vec![Plane::COUNT],
        tone,
    };

    let gpu = Gpu::headless().unwrap();
    let counted = counts(&gpu, Compute::Cpu, &splat);
    assert!(counted == counts(&gpu, Compute::Gpu, &splat));
    let total: f64 = counted.iter().map(|&count| f64::from(count)).sum();
    assert_eq!(total, 4.0 * (0..ROWS).filter(|row| row % 1000 > 3).count() as f64);
    let mean = |place: fn(usize) -> usize| {
        counted.iter().enumerate().map(|(at, &count)| (place(at) as f64 + 0.5) * f64::from(count)).sum::<f64>() / total
    };
    assert!((mean(|at| at / 61) - 75.0).abs() < 0.2 && (mean(|at| at % 61) - 30.0).abs() < 0.2);

    splat.mask = Some((0..ROWS.div_ceil(64)).map(|word| if word == ROWS / 64 { 0 } else { hash(9, word) }).collect());
    splat.planes[0].amounts = Some((0..ROWS).map(|row| hash(8, row) as u32).collect());
    let weighted = counts(&gpu, Compute::Cpu, &splat);
    assert!(weighted == counts(&gpu, Compute::Gpu, &splat));
    let share = weighted.iter().map(|&count| f64::from(count)).sum::<f64>() / total / f64::from(u32::MAX);
    assert!((share - 0.25).abs() < 0.005, "{share}");
}

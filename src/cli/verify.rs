//! `vizmorph doctor --verify`: draws a set of scenes with the adapter's shaders and on the CPU, and compares the pictures.

use std::time::Instant;

use clap::FromArgMatches;
use image::RgbaImage;

use super::flags::Given;
use super::{Arguments, Command, terminal, with_settings};
use crate::files::Loader;
use crate::marks::Marks;
use crate::spec::Spec;
use crate::{Compute, Error, Gpu, Renderer, Result, Scene, Viewport};

const SCENES: &str = include_str!("../../assets/verify.txt");
/// A pixel is far off if a channel differs by more than this, of 255.
const FAR_OFF: u8 = 48;
/// The two smooth their edges in different ways. These allow for that: a mean of 255, and a percentage of the pixels.
const MOST_MEAN: f64 = 0.6;
const MOST_FAR_OFF: f64 = 0.15;

/// How far apart two pictures are.
#[derive(Clone, Copy, Default)]
struct Difference {
    mean: f64,
    percent_far_off: f64,
}

impl Difference {
    fn between(first: &RgbaImage, second: &RgbaImage) -> Self {
        let pixels = f64::from(first.width() * first.height());
        let sum: f64 = first.iter().zip(second.iter()).map(|(a, b)| f64::from(a.abs_diff(*b))).sum();
        let is_far_off = |(a, b): &(&[u8], &[u8])| a.iter().zip(*b).any(|(a, b)| a.abs_diff(*b) > FAR_OFF);
        let far_off = first.chunks(4).zip(second.chunks(4)).filter(is_far_off).count();
        Self { mean: sum / (4.0 * pixels), percent_far_off: 100.0 * far_off as f64 / pixels }
    }

    fn max(self, other: Self) -> Self {
        Self { mean: self.mean.max(other.mean), percent_far_off: self.percent_far_off.max(other.percent_far_off) }
    }

    fn is_fault(self) -> bool {
        self.mean > MOST_MEAN || self.percent_far_off > MOST_FAR_OFF
    }
}

/// Each scene's positions and its command.
fn scenes() -> impl Iterator<Item = (Vec<f64>, &'static str)> {
    let lines = SCENES.lines().filter(|line| !line.starts_with('#')).filter_map(|line| line.split_once(' '));
    lines.map(|(positions, command)| (positions.split(',').flat_map(str::parse).collect(), command))
}

fn spec_of(command: &str) -> Result<Spec> {
    let refused = |error: clap::Error| Error::setting(error.to_string());
    let matches =
        with_settings().try_get_matches_from(["vizmorph"].into_iter().chain(command.split(' '))).map_err(refused)?;
    let given = matches.subcommand().map(|(name, flags)| Given::from_flags(name, flags)).unwrap_or_default();
    let call = match Arguments::from_arg_matches(&matches).map_err(refused)?.command {
        Some(Command::Morph(arguments)) => arguments.call(&given),
        Some(Command::Pixelplex(arguments)) => arguments.call(&given),
        Some(Command::Transmogrify(arguments)) => arguments.call(&given, &Loader::default()),
        _ => Err(Error::setting(format!("'{command}' is no scene to verify"))),
    };
    Ok(call?.spec)
}

/// The frames at some positions, and the milliseconds that one takes once its shaders are compiled.
fn draw(scene: &mut Scene, renderer: &mut Renderer, positions: &[f64]) -> Result<(Vec<RgbaImage>, f64)> {
    let viewport = Viewport::new(640, 400);
    let mut frames = || positions.iter().map(|&at| scene.render(renderer, viewport, at)).collect::<Result<Vec<_>>>();
    frames()?;
    let start = Instant::now();
    let images = frames()?;
    Ok((images, 1000.0 * start.elapsed().as_secs_f64() / positions.len() as f64))
}

pub(super) fn run() -> Result<()> {
    let gpu = Gpu::headless()?;
    // Left to choose, a software adapter would leave the work to the CPU, and there would be nothing to compare.
    let compute = if gpu.is_software() && gpu.has_compute() { Compute::Gpu } else { Compute::Auto };
    let mut adapter = Renderer::new(&gpu).with_compute(compute);
    let mut cpu = Renderer::without_adapter();
    let say = |line: String| terminal::print(|out| writeln!(out, "{line}"));
    say(format!("{}, against the CPU\n\n   mean  far off      GPU      CPU  scene", gpu.description()))?;
    let mut faults = 0;
    for (positions, command) in scenes() {
        let mut scene = Scene::load(&spec_of(command)?)?;
        let (drawn, adapter_ms) = draw(&mut scene, &mut adapter, &positions)?;
        let (painted, cpu_ms) = draw(&mut scene, &mut cpu, &positions)?;
        let differences = drawn.iter().zip(&painted).map(|(a, b)| Difference::between(a, b));
        let worst = differences.fold(Difference::default(), Difference::max);
        let verdict = if worst.is_fault() { "  DIFFERS" } else { "" };
        faults += usize::from(worst.is_fault());
        let Difference { mean, percent_far_off } = worst;
        say(format!("{mean:7.2}{percent_far_off:8.2}%{adapter_ms:6.1} ms{cpu_ms:6.1} ms  {command}{verdict}"))?;
    }
    let (shaded, others): (Vec<&str>, Vec<&str>) =
        Marks::KINDS.iter().partition(|kind| adapter.shaded_kinds.contains(*kind));
    let listed = |kinds: Vec<&str>| if kinds.is_empty() { "none".into() } else { kinds.join(", ") };
    say(format!("\ndrawn by shaders: {}\nleft to the CPU: {}", listed(shaded), listed(others)))?;
    match faults {
        0 => say("The GPU and the CPU agree.".into()),
        _ => Err(Error::setting(format!(
            "the GPU and the CPU differ in {faults} of the scenes. Update the driver, or try another with WGPU_BACKEND"
        ))),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_scenes_hold_every_view() {
        let views: Vec<serde_json::Value> = serde_json::from_str(&crate::bindings::views()).unwrap();
        for name in views.iter().map(|view| view["name"].as_str().unwrap()) {
            assert!(SCENES.split([' ', ':', '\n']).any(|word| word == name), "{name}");
        }
    }

    #[test]
    fn a_missing_label_or_a_faint_tint_is_a_fault() {
        let white = RgbaImage::from_pixel(640, 400, [255; 4].into());
        let mut marked = white.clone();
        (0..400).for_each(|index| marked[(index % 40, index / 40)] = [0, 0, 0, 255].into());
        let tinted = RgbaImage::from_pixel(640, 400, [252, 255, 255, 255].into());
        assert_eq!(
            [&white, &marked, &tinted].map(|other| Difference::between(&white, other).is_fault()),
            [false, true, true]
        );
    }
}

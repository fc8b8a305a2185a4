//! A kiosk on its busiest day: it is never left alone, so it never starts over.

use glam::{Vec2, vec2};
use winit::event::TouchPhase;

use super::{SIZE, Unmanned};
use crate::random::Draws;

const GESTURES: usize = 100_000;
const HANDS: usize = 8;
/// The share of rounds that end with one of these buttons.
const PRESSING: f64 = 0.4;
const BUTTONS: [&str; 16] = [
    "Trace",
    "Trace",
    "Trace",
    "Two sides",
    "Curve",
    "Pictures",
    "Magnet",
    "Straighten",
    "Freeze",
    "Delete",
    "Undo",
    "Redo",
    "Fit",
    "Fit",
    "Controls",
    "Duplicate",
];
/// Set for the process that runs the test alone.
const ALONE: &str = "VIZMORPH_TEST_IS_ALONE";

fn resident_megabytes() -> f64 {
    let status = std::fs::read_to_string("/proc/self/status").unwrap();
    let kibibytes: f64 = status.split_once("VmRSS:").unwrap().1.split_whitespace().next().unwrap().parse().unwrap();
    kibibytes * 1024.0 / 1e6
}

fn within(draws: &mut Draws, size: Vec2) -> Vec2 {
    size * vec2(draws.uniform() as f32, draws.uniform() as f32)
}

/// The paths of one hand's fingers: a tap, a stroke, a pinch or a sweep.
fn hand(draws: &mut Draws, chart: Vec2) -> Vec<[Vec2; 3]> {
    let fingers = [1, 1, 1, 1, 1, 2, 2, 3][(8.0 * draws.uniform()) as usize];
    let reach = Vec2::splat([0.0, 100.0, 300.0, 500.0][(4.0 * draws.uniform()) as usize]);
    let palm = within(draws, chart);
    let finger = |_| {
        let start = palm + within(draws, Vec2::splat(80.0));
        let bend = start + within(draws, reach) - reach / 2.0;
        [start, bend, bend + within(draws, reach) - reach / 2.0].map(|at| at.clamp(Vec2::ONE, chart - 1.0))
    };
    (0..fingers).map(finger).collect()
}

/// Several hands at once, and sometimes a button. Says how many gestures that was.
fn round(kiosk: &mut Unmanned, draws: &mut Draws) -> usize {
    let chart = <[f32; 2]>::from(kiosk.player().chart.size()).into();
    let paths: Vec<[Vec2; 3]> = (0..HANDS).flat_map(|_| hand(draws, chart)).collect();
    for (point, phase) in [TouchPhase::Started, TouchPhase::Moved, TouchPhase::Moved].into_iter().enumerate() {
        (1..).zip(&paths).for_each(|(id, path)| kiosk.touch(id, phase, path[point]));
    }
    for (id, path) in (1..).zip(&paths) {
        kiosk.touch(id, if draws.uniform() < 0.05 { TouchPhase::Cancelled } else { TouchPhase::Ended }, path[2]);
    }
    kiosk.frame(1.0);
    if draws.uniform() > PRESSING {
        return HANDS;
    }
    // Past the buttons come the palette's shapes, which have no label.
    let button = BUTTONS.get((1.2 * BUTTONS.len() as f64 * draws.uniform()) as usize);
    let shape = vec2(SIZE.x - 180.0, 30.0) + within(draws, vec2(170.0, 90.0));
    let at = button.and_then(|label| kiosk.label(label)).unwrap_or(shape);
    kiosk.swipe(at, at);
    HANDS + 1
}

#[test]
fn memory_levels_off_over_a_hundred_thousand_random_gestures() {
    // Other tests' threads would count towards the process's memory.
    if std::env::var_os(ALONE).is_none() {
        let name = std::thread::current().name().unwrap().to_owned();
        let mut alone = std::process::Command::new(std::env::current_exe().unwrap());
        let output = alone.args(["--exact", &name, "--nocapture"]).env(ALONE, "1").output().unwrap();
        let said = String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).into_owned();
        println!("{said}");
        return assert!(output.status.success() && said.contains("MB"));
    }
    let mut kiosk = Unmanned::kiosk();
    let mut draws = Draws::new(12, 0);
    let mut peaks = [0.0_f64; 10];
    let mut has_frozen = false;
    let mut gestures = 0;
    for rounds in 0.. {
        let Some(peak) = peaks.get_mut(gestures * 10 / GESTURES) else { break };
        gestures += round(&mut kiosk, &mut draws);
        if rounds % 50 == 0 {
            let (frame, _) = kiosk.player().advance();
            kiosk.renderer.draw_offscreen(&frame).unwrap();
            kiosk.renderer.gpu().wait(None).unwrap();
            has_frozen |= kiosk.canvas().images.len() > 3;
        }
        *peak = peak.max(resident_megabytes());
    }
    println!("The most memory in each tenth: {peaks:.0?} MB");
    assert!(has_frozen && kiosk.canvas().shapes.len() > 20, "the gestures did not fill the canvas");
    // The same gestures peak tens of megabytes higher in some runs. A steady leak moves the median as far as the peak.
    let median = |half: &mut [f64]| *half.select_nth_unstable_by(half.len() / 2, f64::total_cmp).1;
    let [early, late] = [median(&mut peaks[..5]), median(&mut peaks[5..])];
    assert!(late < 1.15 * early);
}

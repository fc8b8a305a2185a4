//! Seeking, seeds, and running for a long time.

use vizmorph::spec::{AreaAnimation, GraphMethod, PixelplexSpec, Show, Spec};
use vizmorph::{Gpu, Renderer, Scene, Viewport};

fn spec(data: &str, edit: fn(&mut PixelplexSpec)) -> Spec {
    let mut sampling = PixelplexSpec::default();
    edit(&mut sampling);
    let mut spec = Spec::new(data, Show::Pixelplex(sampling));
    spec.playback.duration = Some(100.0);
    spec
}

fn specs() -> [Spec; 7] {
    [
        spec("demo:provinces", |_| {}),
        // Glyphs this small leave gaps, which would show any that playback kept and a seek did not.
        spec("demo:provinces", |sampling| (sampling.glyph_size, sampling.map.grow) = (Some(4.0), Some(3.0))),
        spec("demo:flare", |sampling| sampling.treemap.min_size = 40.0),
        spec("demo:flare", |sampling| {
            (sampling.treemap.min_size, sampling.treemap.animation) = (40.0, AreaAnimation::Ticker)
        }),
        spec("demo:miserables", |_| {}),
        spec("demo:miserables", |sampling| sampling.graph.method = GraphMethod::SpanningTree),
        spec("demo:miserables", |sampling| {
            (sampling.graph.grow_from, sampling.cleared_at) = (Some("Valjean".into()), 7.3)
        }),
    ]
}

#[test]
fn seeking_gives_the_same_frame_as_playing() {
    let (gpu, viewport) = (Gpu::headless().unwrap(), Viewport::new(320, 240));
    let (mut player, mut seeker) = (Renderer::new(&gpu), Renderer::new(&gpu));
    for spec in specs() {
        let mut played = Scene::load(&spec).unwrap();
        let mut before = None;
        // Forward, past two times at which a map drops its buried glyphs, and then back.
        for step in (0..=100).chain([40]) {
            let position = f64::from(step) * 0.0073;
            let frame = played.render(&mut player, viewport, position).unwrap();
            if [40, 42, 100].contains(&step) {
                let sought = played.with_spec(&spec).unwrap().render(&mut seeker, viewport, position).unwrap();
                assert!(frame == sought, "step {step} of {:?}", spec.show);
                assert!(before.replace(sought) != Some(frame), "nothing moves in {:?}", spec.show);
            }
        }
    }
}

#[test]
fn an_edit_gives_the_same_frame_as_a_new_scene_and_another_seed_does_not() {
    let (mut renderer, viewport) = (Renderer::headless().unwrap(), Viewport::new(320, 240));
    let mut draw = |scene: &mut Scene| scene.render(&mut renderer, viewport, 0.11).unwrap();
    for pair in specs().windows(2).filter(|pair| pair[0].source == pair[1].source) {
        let (mut edited, mut new) = (Scene::load(&pair[0]).unwrap(), Scene::load(&pair[1]).unwrap());
        let first = draw(&mut edited);
        edited.set_spec(&new.spec()).unwrap();
        assert!(draw(&mut edited) == draw(&mut new) && draw(&mut new) != first, "{:?}", pair[1].show);
        let mut reseeded = pair[0].clone();
        reseeded.playback.seed = 1;
        assert!(draw(&mut Scene::load(&reseeded).unwrap()) != first, "{:?}", pair[0].show);
    }
}

/// A frame a second for an hour. The program cannot run ahead of its pipe, so it is measured where the reader is.
#[test]
#[cfg(target_os = "linux")]
fn memory_stays_flat_over_an_hour() {
    use std::io::Read;

    use crate::support::Folder;
    use crate::support::display::Running;

    for data in ["demo:provinces", "demo:flare --min-size 500 --glyph-size 8", "demo:miserables --method tree --rate 1"]
    {
        let folder = Folder::new();
        let mut command = folder.command(&format!("pixelplex {data} --size 96x72 --duration 3700 --fps 1 -o -"));
        let mut program = Running(command.stdout(std::process::Stdio::piped()).spawn().unwrap());
        let mut kilobytes_after = |frames: usize| {
            let mut frame = vec![0; 96 * 72 * 4];
            (0..frames).for_each(|_| program.0.stdout.as_mut().unwrap().read_exact(&mut frame).unwrap());
            let status = std::fs::read_to_string(format!("/proc/{}/status", program.0.id())).unwrap();
            let line = status.lines().find(|line| line.starts_with("RssAnon")).unwrap();
            line.split_whitespace().nth(1).unwrap().parse::<u64>().unwrap()
        };
        let (early, late) = (kilobytes_after(600), kilobytes_after(3000));
        assert!(late < early + 5000, "{data}: {early} kB after ten minutes, {late} kB after an hour");
    }
}

//! Every scene in the gallery, under the hands of a monkey.

use std::ops::RangeInclusive;

use glam::vec2;

use super::entries;
use crate::random::Draws;
use crate::spec::Spec;
use crate::stage::{Controls, Input, Moment, Steps};
use crate::{Renderer, Scene, Theme, Viewport};

/// Now and then works a control.
struct Monkey(Draws);

impl Monkey {
    fn strikes(&mut self) -> bool {
        self.0.uniform() < 0.06
    }
}

impl Controls for Monkey {
    fn section(&mut self, _: &str, _: bool, content: &mut dyn FnMut(&mut dyn Controls)) {
        content(self);
    }

    fn row(&mut self, content: &mut dyn FnMut(&mut dyn Controls)) {
        content(self);
    }

    fn slider(&mut self, _: &str, value: &mut f64, range: RangeInclusive<f64>, _: Steps) {
        if self.strikes() {
            *value = range.start() + (range.end() - range.start()) * self.0.uniform().powi(3);
        }
    }

    fn toggle(&mut self, _: &str, value: &mut bool) {
        *value ^= self.strikes();
    }

    fn choice(&mut self, _: &str, chosen: &mut usize, options: &[&str]) {
        if self.strikes() {
            *chosen = (self.0.uniform() * options.len() as f64) as usize;
        }
    }

    fn button(&mut self, label: &str) -> bool {
        !label.starts_with("Save") && self.strikes()
    }
}

#[test]
fn every_scene_survives_random_fingers_and_controls_and_saves_what_is_left() {
    let (mut renderer, folder) = (Renderer::headless().unwrap(), tempfile::tempdir().unwrap());
    let entries = entries(Theme::Dark);
    assert_eq!(entries.len(), 28, "an entry whose story does not open is left out");
    for (seed, mut entry) in (0..).zip(entries) {
        // Fewer rows take the same paths as a million do.
        if entry.spec.source.file.as_os_str() == "demo:particles" {
            entry.spec.source.file = "demo:clusters".into();
        }
        let mut scene = Scene::load(&entry.spec).unwrap_or_else(|error| panic!("{}: {error}", entry.title));
        for step in 0..2000 {
            let mut draws = Draws::new(seed, step);
            let [kind, finger, x, y, position] = [(); 5].map(|()| draws.uniform());
            let (id, at) = ((finger * 3.0) as u64, vec2(x as f32 * 700.0 - 30.0, y as f32 * 460.0 - 30.0));
            let (press, drag, release) = (Input::Press { id, at }, Input::Drag { id, at }, Input::Release { id, at });
            let others = [
                Input::Hover(at),
                Input::Leave,
                Input::Cancel { id },
                Input::Secondary(at),
                Input::Scroll { at, by: at - 300.0 },
            ];
            let inputs = [[press, press, drag, drag, drag, release, release].as_slice(), &others].concat();
            let seconds = (position * 2.0 - 0.3).clamp(0.0, 1.0) * scene.duration();
            let moment = Moment { viewport: Viewport::new(640, 400).with_scale(1.0), seconds };
            scene.stage.input(inputs[(kind * inputs.len() as f64) as usize], moment);
            scene.stage.glide(0.03, moment);
            if step % 100 == 99 {
                let mut spec = scene.spec();
                scene.stage.controls(&mut spec, &mut Monkey(draws), moment);
                // A refusal is in order. What matters is that the scene goes on.
                scene.glide_to(&spec).ok();
            }
            if step % 250 == 0 {
                renderer
                    .draw_offscreen(&scene.stage.frame(moment))
                    .unwrap_or_else(|error| panic!("{}: {error}", entry.title));
            }
        }
        let path = folder.path().join("story.toml");
        let reopened = scene.spec().save(&path).and_then(|()| Spec::open(&path)).and_then(|spec| Scene::load(&spec));
        reopened.unwrap_or_else(|error| panic!("{}: {error}", entry.title));
    }
}

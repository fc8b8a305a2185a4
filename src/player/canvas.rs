//! What a page needs of a canvas beside its gestures: its buttons and its panel as JSON, its pictures, and its work.
//!
//! Twin: `bindings/web/src/table.ts`. None of this is a public interface.

use std::ops::RangeInclusive;

use image::RgbaImage;
use serde::{Deserialize, Serialize};
use serde_json::{Value as Json, json};

use super::{Event, Key, Player};
use crate::spec::{CanvasSpec, Show};
use crate::stage::{Controls, Steps};
use crate::transmogrify::{Canvas, Command, Host, PresetShape};
use crate::{Error, Renderer, Result};

/// Of the work that a browser keeps. Every version has a fixture in `tests/fixtures/canvases`.
const VERSION: u32 = 1;

#[derive(Serialize, Deserialize)]
struct Kept {
    version: u32,
    canvas: CanvasSpec,
}

/// Writes a panel down as a list, and gives one of its controls a new value.
#[derive(Default)]
struct Form {
    controls: Vec<Json>,
    change: Option<(usize, f64)>,
}

impl Form {
    fn add(&mut self, control: Json) -> Option<f64> {
        self.controls.push(control);
        self.change
            .filter(|(index, value)| index + 1 == self.controls.len() && value.is_finite())
            .map(|(_, value)| value)
    }
}

impl Controls for Form {
    fn section(&mut self, title: &str, _: bool, content: &mut dyn FnMut(&mut dyn Controls)) {
        self.add(json!({ "kind": "title", "label": title }));
        content(self);
    }

    fn row(&mut self, content: &mut dyn FnMut(&mut dyn Controls)) {
        content(self);
    }

    fn slider(&mut self, label: &str, value: &mut f64, range: RangeInclusive<f64>, _: Steps) {
        let changed = self.add(json!({ "kind": "number", "label": label, "value": value }));
        *value = changed.map_or(*value, |own| own.min(*range.end()).max(*range.start()));
    }

    fn number(&mut self, label: &str, value: &mut f64) {
        self.slider(label, value, f64::MIN..=f64::MAX, Steps::Even);
    }

    fn toggle(&mut self, label: &str, value: &mut bool) {
        let changed = self.add(json!({ "kind": "toggle", "label": label, "value": u8::from(*value) }));
        *value = changed.map_or(*value, |own| own != 0.0);
    }

    fn choice(&mut self, label: &str, chosen: &mut usize, options: &[&str]) {
        let changed = self.add(json!({ "kind": "choice", "label": label, "value": chosen, "options": options }));
        *chosen = changed.map(|own| own as usize).filter(|&own| own < options.len()).unwrap_or(*chosen);
    }

    fn button(&mut self, label: &str) -> bool {
        self.add(json!({ "kind": "button", "label": label })).is_some()
    }
}

/// Each button's group, label and hint, whether it is on, and its command.
fn buttons(canvas: &Canvas) -> Vec<(&'static str, String, &'static str, bool, Option<Command>)> {
    let shape = |(preset, _): (PresetShape, &str)| {
        let shape = preset.shape(100.0);
        let (first, rest) = shape.name().split_at(1);
        ("Shapes", first.to_uppercase() + rest, "Add one", false, Some(Command::Add(shape.into(), None)))
    };
    let groups = canvas.palette(Host::Page).into_iter();
    let others = groups.flat_map(|(group, buttons)| {
        buttons.into_iter().map(move |own| (group, own.label.into(), own.hint, own.is_on, own.command))
    });
    PresetShape::ALL.into_iter().map(shape).chain(others).collect()
}

#[doc(hidden)]
impl Player {
    fn canvas(&mut self) -> Result<&mut Canvas> {
        self.shown.scene.canvas().ok_or_else(|| Error::setting("this scene is no canvas"))
    }

    fn fill_in(&mut self, change: Option<(usize, f64)>) -> Vec<Json> {
        let (mut form, mut work) = (Form { change, ..Form::default() }, self.work());
        self.shown.scene.stage.controls(&mut work.state, &mut form, self.moment());
        if change.is_some() {
            self.apply(work);
        }
        form.controls
    }

    /// The buttons, and the panel of what is selected.
    pub fn canvas_controls(&mut self) -> Result<String> {
        let [can_undo, can_redo] = [self.can_undo(), self.can_redo()];
        let described = |(group, label, hint, is_on, command)| {
            let is_enabled = match command {
                Some(Command::Undo) => can_undo,
                Some(Command::Redo) => can_redo,
                other => other.is_some(),
            };
            json!({ "group": group, "label": label, "hint": hint, "isOn": is_on, "isEnabled": is_enabled })
        };
        let buttons = Vec::from_iter(buttons(self.canvas()?).into_iter().map(described));
        Ok(json!({ "buttons": buttons, "panel": self.fill_in(None) }).to_string())
    }

    pub fn set_canvas_control(&mut self, index: usize, value: f64) {
        self.fill_in(Some((index, value)));
    }

    pub fn press_canvas_button(&mut self, label: &str) -> Result<()> {
        let viewport = self.moment().viewport;
        let canvas = self.canvas()?;
        let pressed = buttons(canvas).into_iter().find(|own| own.1 == label).and_then(|own| own.4);
        pressed.into_iter().for_each(|command| canvas.run(command, viewport));
        Ok(())
    }

    /// The next thing that a button has asked for and that only the page can do.
    pub fn canvas_request(&mut self) -> Option<&'static str> {
        loop {
            match self.canvas().ok()?.request()? {
                Command::Undo => self.input(Event::Key(Key::Undo)),
                Command::Redo => self.input(Event::Key(Key::Redo)),
                Command::Open => return Some("open"),
                Command::Paste => return Some("paste"),
                Command::Copy => return Some("copy"),
                Command::Save => return Some("save"),
                Command::Values => return Some("values"),
                Command::Restart => return Some("reset"),
                _ => {}
            }
        }
    }

    pub fn tell_on_canvas(&mut self, notice: &str) -> Result<()> {
        self.canvas().map(|canvas| canvas.tell(notice))
    }

    pub fn add_picture(&mut self, width: u32, height: u32, rgba: Vec<u8>) -> Result<()> {
        let picture =
            RgbaImage::from_raw(width, height, rgba).ok_or_else(|| Error::setting("the picture lacks pixels"))?;
        self.canvas().map(|canvas| canvas.add_image(picture.into()))
    }

    /// The selected result, or all of them.
    pub fn canvas_result(&mut self, renderer: &mut Renderer) -> Result<RgbaImage> {
        self.canvas()?.result(renderer)
    }

    /// What the selected result has measured, as CSV.
    pub fn canvas_values(&mut self) -> Result<String> {
        let (table, mut csv) = (self.canvas()?.measured()?.0, Vec::new());
        crate::data::write_csv(&table, 0..table.rows(), &mut csv).map_err(|error| Error::setting(error.to_string()))?;
        Ok(String::from_utf8_lossy(&csv).into_owned())
    }

    /// The canvas with its pictures. `None` while it is as it was opened, but for its view.
    pub fn canvas_work(&self) -> Option<String> {
        let (Show::Transmogrify(canvas), Show::Transmogrify(first)) =
            (self.work().state.show, &self.unedited.as_ref()?.show)
        else {
            return None;
        };
        let is_edited = canvas != CanvasSpec { view: canvas.view, ..first.clone() };
        is_edited.then(|| serde_json::to_string(&Kept { version: VERSION, canvas }).ok()).flatten()
    }

    /// Goes on from what `canvas_work` gave.
    pub fn restore_canvas(&mut self, work: &str) -> Result<()> {
        let unreadable = |cause: String| Error::setting(format!("the work that was kept cannot be read ({cause})"));
        let Kept { version, mut canvas } = serde_json::from_str(work).map_err(|error| unreadable(error.to_string()))?;
        if version > VERSION {
            return Err(unreadable(format!("it is of version {version}")));
        }
        canvas.load()?;
        let mut work = self.work();
        work.state.show = Show::Transmogrify(canvas);
        self.apply(work);
        self.shown.clock.fit(self.shown.scene.duration(), false);
        self.shown.clock.rest_at_end();
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::spec::Spec;

    #[test]
    fn work_that_a_page_kept_in_version_1_opens_whole() {
        let kept = include_str!("../../tests/fixtures/canvases/page-v1.json").trim();
        let mut player = Player::new(crate::Scene::load(&Spec::transmogrify(CanvasSpec::default())).unwrap());
        assert_eq!(player.canvas_work(), None);
        assert!(player.restore_canvas(&kept.replace("\"version\":1", "\"version\":2")).is_err());
        player.restore_canvas(kept).unwrap();
        assert_eq!(player.canvas_work().as_deref(), Some(kept));
    }
}

//! A `Player` on a canvas, for the TypeScript beside this file to drive.

#![cfg(target_family = "wasm")]

mod screen;
mod story_text;

use vizmorph::data::{Loaded, read_bytes};
use vizmorph::player::{Cursor, Event, Key, Player, Tool};
use vizmorph::spec::Show;
use vizmorph::{Files, Scene, Viewport};
use wasm_bindgen::prelude::*;

type Result<T> = std::result::Result<T, JsError>;

#[wasm_bindgen(start)]
fn report_panics() {
    std::panic::set_hook(Box::new(|panic| web_sys::console::error_1(&panic.to_string().into())));
}

/// The files that a story names.
#[wasm_bindgen]
#[derive(Default)]
pub struct Folder(Files);

#[wasm_bindgen]
impl Folder {
    #[wasm_bindgen(constructor)]
    pub fn new() -> Self {
        Self::default()
    }

    pub fn add(&mut self, name: &str, bytes: Vec<u8>) {
        self.0 = std::mem::take(&mut self.0).with(name, bytes);
    }
}

#[wasm_bindgen]
pub struct Engine {
    player: Player,
    viewport: Viewport,
}

fn unknown(name: &str) -> JsError {
    JsError::new(&format!("the player has no '{name}'"))
}

#[wasm_bindgen]
impl Engine {
    fn of(scene: Scene) -> Self {
        Self { viewport: scene.viewport(), player: Player::new(scene) }
    }

    #[wasm_bindgen(js_name = ofStory)]
    pub fn of_story(story: &str, folder: Folder) -> Result<Engine> {
        Ok(Self::of(Scene::load_from(&story.parse()?, &folder.0)?))
    }

    #[wasm_bindgen(js_name = ofBundle)]
    pub fn of_bundle(bytes: &[u8]) -> Result<Engine> {
        Ok(Self::of(Scene::unbundle(bytes)?))
    }

    /// The ground, and then the text.
    pub fn colors(&self) -> Vec<String> {
        let theme = self.player.scene().spec().look.theme;
        vec![theme.background().to_string(), theme.text().to_string()]
    }

    pub fn kind(&self) -> String {
        match self.player.scene().spec().show {
            Show::Transmogrify(_) => "canvas",
            Show::Morph(_) | Show::Animate(_) | Show::Story(_) | Show::Explore(_) => "chart",
            Show::Pixelplex(_) => "sampled",
            _ => "other",
        }
        .into()
    }

    pub fn stops(&self) -> Vec<f64> {
        self.player.scene().stops()
    }

    pub fn warnings(&self) -> Vec<String> {
        self.player.scene().warnings()
    }

    /// In device pixels, of which `ratio` make one of CSS. Text is as large as in an export of the size in CSS pixels.
    pub fn resize(&mut self, width: u32, height: u32, ratio: f32) {
        let [across, down] = [width, height].map(|side| (side as f32 / ratio).round() as u32);
        self.viewport = Viewport::new(width, height).with_scale(Viewport::new(across, down).scale() * ratio);
        self.player.resize(self.viewport);
    }

    pub fn pointer(&mut self, phase: &str, id: u32, x: f32, y: f32) -> Result<()> {
        self.player.input(match phase {
            "press" => Event::Press(id.into(), [x, y]),
            "move" => Event::Move(id.into(), [x, y]),
            "release" => Event::Release(id.into(), [x, y]),
            "cancel" => Event::Cancel(id.into()),
            "leave" => Event::Leave,
            "secondary" => Event::Secondary([x, y]),
            _ => return Err(unknown(phase)),
        });
        Ok(())
    }

    /// A finger has been lifted after so many seconds.
    pub fn lift(&mut self, id: u32, x: f32, y: f32, seconds: f32) {
        self.player.input(Event::Lift(id.into(), [x, y], seconds));
    }

    pub fn scroll(&mut self, x: f32, y: f32, across: f32, down: f32) {
        self.player.input(Event::Scroll([x, y], [across, down]));
    }

    pub fn pan(&mut self, x: f32, y: f32, across: f32, down: f32) {
        self.player.input(Event::Pan([x, y], [across, down]));
    }

    #[wasm_bindgen(js_name = canUndo)]
    pub fn can_undo(&self) -> bool {
        self.player.can_undo()
    }

    pub fn zoom(&mut self, x: f32, y: f32, factor: f32) {
        self.player.input(Event::Zoom([x, y], factor));
    }

    pub fn key(&mut self, name: &str) -> Result<()> {
        self.player.input(Event::Key(match name {
            "next" => Key::Next,
            "previous" => Key::Previous,
            "play" => Key::Play,
            "home" => Key::Home,
            "end" => Key::End,
            "left" => Key::Point(-1, 0),
            "right" => Key::Point(1, 0),
            "up" => Key::Point(0, -1),
            "down" => Key::Point(0, 1),
            "tap" => Key::Tap,
            "in" => Key::ZoomIn,
            "out" => Key::ZoomOut,
            "delete" => Key::Delete,
            "reset" => Key::Reset,
            "undo" => Key::Undo,
            "redo" => Key::Redo,
            _ => return Err(unknown(name)),
        }));
        Ok(())
    }

    #[wasm_bindgen(js_name = setTool)]
    pub fn set_tool(&mut self, name: &str) -> Result<()> {
        self.player.set_tool(match name {
            "pan" => Tool::Pan,
            "box" => Tool::Box,
            "lasso" => Tool::Lasso,
            _ => return Err(unknown(name)),
        });
        Ok(())
    }

    pub fn nudge(&mut self, across: i8, down: i8) {
        self.player.input(Event::Key(Key::Nudge(across, down)));
    }

    #[wasm_bindgen(js_name = reduceMotion)]
    pub fn reduce_motion(&mut self, is_reduced: bool) {
        self.player.set_reduced_motion(is_reduced);
    }

    pub fn advance(&mut self, seconds: f64) -> Result<bool> {
        Ok(self.player.advance(seconds)?)
    }

    pub fn seek(&mut self, position: f64) {
        self.player.seek(position);
    }

    pub fn position(&self) -> f64 {
        self.player.position()
    }

    #[wasm_bindgen(js_name = isPlaying)]
    pub fn is_playing(&self) -> bool {
        self.player.is_playing()
    }

    pub fn step(&self) -> usize {
        self.player.step()
    }

    /// As CSS names it.
    pub fn cursor(&self) -> String {
        match self.player.cursor() {
            Cursor::Hand => "pointer",
            Cursor::Grab => "grab",
            Cursor::Crosshair => "crosshair",
            Cursor::ResizeVertical => "ns-resize",
            _ => "default",
        }
        .into()
    }

    pub fn pick(&mut self, x: f32, y: f32) -> Option<usize> {
        self.player.pick([x, y])
    }

    pub fn selection(&mut self) -> Option<Vec<usize>> {
        self.player.selection()
    }
}

/// For new data.
#[wasm_bindgen]
impl Engine {
    /// Reads a file as the story's own is read.
    fn read(&self, bytes: &[u8]) -> Result<Loaded> {
        Ok(read_bytes("the new data", bytes, &self.player.scene().spec().source.read)?)
    }

    pub fn update(&mut self, bytes: &[u8]) -> Result<()> {
        Ok(self.player.update(self.read(bytes)?)?)
    }

    pub fn append(&mut self, bytes: &[u8]) -> Result<()> {
        Ok(self.player.append(self.read(bytes)?)?)
    }

    #[wasm_bindgen(js_name = updateFromBundle)]
    pub fn update_from_bundle(&mut self, bytes: &[u8]) -> Result<()> {
        Ok(self.player.update_from(Scene::unbundle(bytes)?)?)
    }

    #[wasm_bindgen(js_name = isUpdating)]
    pub fn is_updating(&self) -> bool {
        self.player.is_updating()
    }

    #[wasm_bindgen(js_name = updateError)]
    pub fn update_error(&self) -> Option<String> {
        self.player.update_error().map(ToString::to_string)
    }

    /// The reader's domains and brushes, as JSON.
    pub fn focus(&self) -> String {
        self.player.focus()
    }
}

/// For a canvas.
#[wasm_bindgen]
impl Engine {
    #[wasm_bindgen(js_name = canvasControls)]
    pub fn canvas_controls(&mut self) -> Result<String> {
        Ok(self.player.canvas_controls()?)
    }

    #[wasm_bindgen(js_name = setControl)]
    pub fn set_control(&mut self, index: usize, value: f64) {
        self.player.set_canvas_control(index, value);
    }

    #[wasm_bindgen(js_name = pressButton)]
    pub fn press_button(&mut self, label: &str) -> Result<()> {
        Ok(self.player.press_canvas_button(label)?)
    }

    #[wasm_bindgen(js_name = canvasRequest)]
    pub fn canvas_request(&mut self) -> Option<String> {
        self.player.canvas_request().map(str::to_owned)
    }

    pub fn tell(&mut self, notice: &str) -> Result<()> {
        Ok(self.player.tell_on_canvas(notice)?)
    }

    #[wasm_bindgen(js_name = addPicture)]
    pub fn add_picture(&mut self, width: u32, height: u32, rgba: Vec<u8>) -> Result<()> {
        Ok(self.player.add_picture(width, height, rgba)?)
    }

    #[wasm_bindgen(js_name = canvasValues)]
    pub fn canvas_values(&mut self) -> Result<String> {
        Ok(self.player.canvas_values()?)
    }

    #[wasm_bindgen(js_name = canvasWork)]
    pub fn canvas_work(&self) -> Option<String> {
        self.player.canvas_work()
    }

    #[wasm_bindgen(js_name = restoreCanvas)]
    pub fn restore_canvas(&mut self, work: &str) -> Result<()> {
        Ok(self.player.restore_canvas(work)?)
    }
}

//! All of the window but winit, on a clock of the test's own.

#[cfg(target_os = "linux")]
mod soak;

use std::time::Duration;

use glam::{Vec2, vec2};
use winit::event::TouchPhase;

use super::leaving::Exit;
use super::player::PlayerScreen;
use super::screens::Screens;
use super::{Launch, tuio};
use crate::spec::{CanvasSpec, Show};
use crate::transmogrify::Table;
use crate::transmogrify::examples::EXAMPLES;
use crate::{Compute, Renderer};

const SIZE: Vec2 = vec2(1280.0, 772.0);
const QUIET_SPELL: f64 = 60.0;
const REACHING_OUT: [&str; 7] = ["Open…", "Paste", "Screen", "Keep", "Copy", "Gallery", "Save…"];

struct Unmanned {
    screens: Screens,
    renderer: Renderer,
    context: egui::Context,
    events: Vec<egui::Event>,
    seconds: f64,
    are_guests: bool,
    /// The texts of the last frame's panels, each with its middle.
    labels: Vec<(String, Vec2)>,
}

impl Unmanned {
    /// With an icicle plot on the left, and its sunburst on the right.
    fn new(table: Table) -> Self {
        let choice = Some(super::Choice::Scene(EXAMPLES[2].spec().into()));
        let launch = Launch {
            choice,
            theme: Default::default(),
            compute: Compute::Auto,
            start_at: None,
            story: None,
            selected: None,
            warn: |_| (),
            table,
        };
        let mut window = Self {
            screens: Screens::new(launch).unwrap(),
            renderer: Renderer::headless().unwrap(),
            context: egui::Context::default(),
            events: Vec::new(),
            seconds: 0.0,
            are_guests: false,
            labels: Vec::new(),
        };
        super::style::install(&window.context);
        while window.screens.player.is_none() {
            window.frame(0.0);
        }
        window.settle();
        window
    }

    fn kiosk() -> Self {
        Self::new(Table { kiosk: Some(Duration::from_secs_f64(QUIET_SPELL)), ..Table::default() })
    }

    fn frame(&mut self, elapsed: f64) {
        self.seconds += elapsed;
        let input = egui::RawInput {
            screen_rect: Some(egui::Rect::from_min_size(egui::Pos2::ZERO, SIZE.to_array().into())),
            time: Some(self.seconds),
            events: std::mem::take(&mut self.events),
            ..Default::default()
        };
        let output = self.context.run_ui(input, |ui| self.screens.ui(ui, &mut self.renderer).unwrap());
        let label = |clipped: &egui::epaint::ClippedShape| match &clipped.shape {
            egui::Shape::Text(text) => {
                Some((text.galley.text().to_owned(), <[f32; 2]>::from(text.visual_bounding_rect().center()).into()))
            }
            _ => None,
        };
        self.labels = output.shapes.iter().filter_map(label).collect();
        output.drop_without_applying_deltas();
    }

    /// egui takes a frame or two to lay out what is new.
    fn settle(&mut self) {
        (0..3).for_each(|_| self.frame(0.1));
    }

    fn touch(&mut self, id: u64, phase: TouchPhase, at: Vec2) {
        let touch = tuio::Touch { id, phase, at: at / SIZE, sender: [127, 0, 0, 1].into() };
        if !self.screens.note(&touch.in_window(SIZE.as_uvec2()), self.are_guests, &self.context) {
            return;
        }
        let pos = at.to_array().into();
        self.events.push(egui::Event::PointerMoved(pos));
        if phase != TouchPhase::Moved {
            let pressed = phase == TouchPhase::Started;
            let button = egui::PointerButton::Primary;
            self.events.push(egui::Event::PointerButton { pos, button, pressed, modifiers: Default::default() });
        }
    }

    fn swipe(&mut self, from: Vec2, to: Vec2) {
        self.touch(0, TouchPhase::Started, from);
        self.frame(0.05);
        self.touch(0, TouchPhase::Moved, to);
        self.touch(0, TouchPhase::Ended, to);
        self.frame(0.05);
    }

    fn label(&self, start: &str) -> Option<Vec2> {
        self.labels.iter().rfind(|(text, _)| text.starts_with(start)).map(|&(_, middle)| middle)
    }

    fn press(&mut self, label: &str) {
        let at = self.label(label).unwrap_or_else(|| panic!("there is no {label} among {:?}", self.labels));
        self.swipe(at, at);
        self.settle();
    }

    fn trace(&mut self) {
        self.swipe(vec2(60.0, 650.0), vec2(400.0, 660.0));
        self.settle();
    }

    fn player(&mut self) -> &mut PlayerScreen {
        self.screens.player.as_mut().unwrap()
    }

    fn canvas(&mut self) -> CanvasSpec {
        let Show::Transmogrify(canvas) = self.player().scene().spec().show else { panic!("it is no canvas") };
        canvas
    }
}

#[test]
fn a_guest_draws_but_is_refused_files_the_clipboard_and_the_screen() {
    let mut window = Unmanned::new(Table::default());
    window.are_guests = true;
    window.trace();
    assert_eq!(window.canvas().shapes.len(), 3);
    for button in REACHING_OUT {
        window.player().tools.as_mut().unwrap().tell("Nothing yet");
        window.press(button);
        assert!(window.label(super::access::REFUSAL).is_some(), "{button}");
        assert!(!window.player().saving.is_open && window.label("Discard").is_none(), "{button}");
    }
    window.press("Undo");
    assert_eq!(window.canvas().shapes.len(), 2);
}

#[test]
fn a_guest_cannot_answer_a_dialog_that_somebody_else_has_opened() {
    let mut window = Unmanned::new(Table::default());
    window.trace();
    window.screens.leave(Exit::Quit).unwrap();
    window.settle();
    for is_guest in [true, false] {
        window.are_guests = is_guest;
        window.press("Discard");
        assert_eq!(window.screens.is_finished, !is_guest);
    }
}

#[test]
fn a_kiosk_offers_no_way_out() {
    let mut window = Unmanned::kiosk();
    window.trace();
    assert!(window.label("Undo").is_some());
    assert!(REACHING_OUT.into_iter().chain(["Full screen"]).all(|button| window.label(button).is_none()));
    window.screens.leave(Exit::Quit).unwrap();
    window.screens.drop_file("demo:rose".into()).unwrap();
    window.settle();
    assert!(!window.screens.is_finished && window.label("Discard").is_none());
}

#[test]
fn a_kiosk_starts_over_after_a_quiet_spell_though_a_cup_trembles_on_it() {
    let mut window = Unmanned::kiosk();
    let start = window.canvas();
    assert!(window.player().advance().1 && window.label("Touch to").is_some());
    window.trace();
    window.player().advance();
    assert!(!window.player().advance().1 && window.label("Touch to").is_none());

    window.touch(7, TouchPhase::Started, vec2(500.0, 690.0));
    for second in 0..QUIET_SPELL as u32 + 1 {
        assert_eq!(window.canvas().shapes.len(), 3);
        window.touch(7, TouchPhase::Moved, vec2(500.0 + (second % 3) as f32, 690.0));
        window.frame(1.0);
    }
    window.settle();
    assert!(window.canvas() == start && window.player().advance().1);
    // The last visitor's work is gone from the history too.
    window.press("Undo");
    assert!(window.canvas() == start);

    window.trace();
    window.press("Start over");
    assert!(window.canvas() == start);
}

//! The bar under the chart, and the keys that do the same.

use egui::{Button, Key, Modifiers, vec2};

use super::style::CONTROL_HEIGHT;
use crate::stage::Stage;
use crate::timing::Clock;

pub(super) const BAR_HEIGHT: f32 = 52.0;
const SPEEDS: [f64; 7] = [0.1, 0.25, 0.5, 1.0, 2.0, 4.0, 8.0];

pub(super) const KEYS: [(&str, &str); 15] = [
    ("Space", "Play or pause"),
    ("R", "Reverse"),
    ("L", "Loop"),
    ("← →, Home, End", "Step, or go to an end"),
    ("− +", "Slower, faster"),
    ("C", "Controls"),
    ("A", "Add a step"),
    ("F5", "Present"),
    ("T", "Light or dark"),
    ("F", "Frame times"),
    ("F11", "Full screen"),
    ("Ctrl+Z, Ctrl+Y", "Undo, redo"),
    ("Ctrl+S", "Save a picture, an animation, the selected rows or the story"),
    ("G", "Gallery"),
    ("Q", "Quit"),
];

/// Turns the shortcuts off for this frame and the next, for a dialog that is open.
pub(super) fn hold_keys(context: &egui::Context) {
    let frame = context.cumulative_frame_nr();
    context.data_mut(|data| data.insert_temp(egui::Id::unique("keys held"), frame));
}

/// Whether a key went down, unless text is being typed or a dialog is open.
pub(super) fn pressed(context: &egui::Context, modifiers: Modifiers, key: Key) -> bool {
    let held = context.data(|data| data.get_temp::<u64>(egui::Id::unique("keys held")));
    let is_held = held.is_some_and(|held| context.cumulative_frame_nr() <= held + 1);
    if is_held {
        context.request_repaint_after(super::task::POLL);
    }
    !is_held && !context.text_edit_focused() && context.input_mut(|input| input.consume_key(modifiers, key))
}

/// Says whether the user has asked for another time, by playing or by seeking.
pub(super) fn keys(context: &egui::Context, clock: &mut Clock) -> bool {
    let pressed = |key| pressed(context, Modifiers::NONE, key);
    clock.looping ^= pressed(Key::L);
    if pressed(Key::Minus) {
        clock.speed = SPEEDS.into_iter().rfind(|&speed| speed < clock.speed).unwrap_or(clock.speed);
    }
    if pressed(Key::Plus) || pressed(Key::Equals) {
        clock.speed = SPEEDS.into_iter().find(|&speed| speed > clock.speed).unwrap_or(clock.speed);
    }
    let (now, step) = (clock.seconds(), 1.0 / 15.0);
    let seeks =
        [(Key::ArrowLeft, now - step), (Key::ArrowRight, now + step), (Key::Home, 0.0), (Key::End, clock.duration())];
    let seek = seeks.into_iter().find(|&(key, _)| pressed(key)).map(|(_, seconds)| seconds);
    act(clock, pressed(Key::Space), pressed(Key::R), seek)
}

fn act(clock: &mut Clock, toggles: bool, reverses: bool, seek: Option<f64>) -> bool {
    if toggles {
        clock.toggle();
    }
    if reverses {
        clock.reverse();
    }
    if let Some(seconds) = seek {
        clock.playing = false;
        clock.seek(seconds);
    }
    seek.is_some() || ((toggles || reverses) && clock.playing)
}

/// Fills what is left of the bar. Says whether the user has asked for another time.
pub(super) fn bar(ui: &mut egui::Ui, clock: &mut Clock, stage: &dyn Stage) -> bool {
    let (ends, time) = (stage.ends(), stage.time_label(clock.seconds()));
    let width = ui.available_width();
    let play = Button::new(if clock.playing { "Pause" } else { "Play" }).min_size(vec2(68.0, CONTROL_HEIGHT));
    let toggles = ui.add(play).clicked();
    // A narrow window keeps the slider, and leaves the rest to the keys and the panel.
    let reverses = width > 460.0 && options(ui, clock);
    let [from, to] = ends.filter(|_| width > 700.0).unwrap_or_default();
    let time = if width > 240.0 { time.unwrap_or_else(|| format!("{:.1} s", clock.seconds())) } else { String::new() };
    let mut seconds = clock.seconds();
    if !from.is_empty() {
        ui.weak(from);
    }
    let slider = ui.with_layout(egui::Layout::right_to_left(egui::Align::Center), |ui| {
        if !time.is_empty() {
            let size = [(time.chars().count() as f32 * 9.0).max(58.0), CONTROL_HEIGHT];
            ui.add_sized(size, egui::Label::new(egui::RichText::new(time).strong()));
        }
        if !to.is_empty() {
            ui.weak(to);
        }
        ui.spacing_mut().slider_width = ui.available_width().max(30.0);
        ui.add(egui::Slider::new(&mut seconds, 0.0..=clock.duration()).show_value(false).smart_aim(false))
    });
    let slider = slider.inner;
    // egui's slider misses a tap that begins and ends within one frame.
    let tap = ui.input(|input| input.pointer.interact_pos().filter(|_| input.pointer.primary_clicked()));
    let track = slider.rect.x_range().shrink(slider.rect.height() / 2.5);
    for stop in Some(stage.holds()).filter(|holds| holds.len() > 1).into_iter().flatten().map(|hold| hold.start) {
        let (x, y) = (egui::lerp(track, (stop / clock.duration()) as f32), slider.rect.center().y);
        ui.painter().vline(x, y - 9.0..=y + 9.0, egui::Stroke::new(2.0, ui.visuals().text_color()));
    }
    let tapped = tap.filter(|_| slider.contains_pointer());
    let tapped = tapped.map(|at| f64::from((at.x - track.min) / track.span()) * clock.duration());
    let dragged = (slider.changed() || slider.is_pointer_button_down_on()).then_some(seconds);
    act(clock, toggles, reverses, tapped.or(dragged))
}

/// Reverse, loop and speed. Says whether reverse was pressed.
pub(super) fn options(ui: &mut egui::Ui, clock: &mut Clock) -> bool {
    let reverses = ui.add(Button::new("Reverse").selected(clock.reversed)).clicked();
    clock.looping ^= ui.add(Button::new("Loop").selected(clock.looping)).clicked();
    let speeds = egui::ComboBox::from_id_salt("speed").width(72.0).height(400.0);
    speeds.selected_text(format!("{}×", clock.speed)).show_ui(ui, |ui| {
        for speed in SPEEDS {
            ui.selectable_value(&mut clock.speed, speed, format!("{speed}×"));
        }
    });
    reverses
}

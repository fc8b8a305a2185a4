//! The keys and the button of a presenter, who has the chart alone on the screen.

use std::task::Poll;

use egui::{Key, Modifiers};

use super::{Fill, PlayerScreen};
use crate::Renderer;
use crate::app::transport::pressed;
use crate::player::{self, Event};

/// The size of text and marks, beside those of an export of the same size.
pub(super) const ROOM_SCALE: f32 = 1.25;
pub(super) const KEYS: [(&str, &str); 5] = [
    ("PageDown, →, Space or a tap", "Play to the next step"),
    ("PageUp or ←", "Play back"),
    ("Drag", "Select with a lasso; a small one on nothing lets go"),
    ("Drag with the other button, or two fingers", "Pan"),
    ("Esc", "Leave"),
];

impl PlayerScreen {
    pub fn start_presenting(&mut self) {
        self.player.start_presenting();
        self.fullscreen = Some(Fill::Screen(true));
        self.shows_help = false;
    }

    pub(super) fn present(&mut self, context: &egui::Context, renderer: &mut Renderer) {
        let next = [Key::PageDown, Key::ArrowRight, Key::ArrowDown, Key::Space].map(|key| (key, player::Key::Next));
        let previous = [Key::PageUp, Key::ArrowLeft, Key::ArrowUp].map(|key| (key, player::Key::Previous));
        for (_, meaning) in next.into_iter().chain(previous).filter(|&(key, _)| pressed(context, Modifiers::NONE, key))
        {
            // Sampling has no step to stop at.
            let is_endless = self.player.shown.scene.stage.is_endless();
            self.player.input(Event::Key(if is_endless { player::Key::Play } else { meaning }));
        }
        match self.player.prepare_next() {
            Poll::Pending => context.request_repaint_after(crate::app::task::POLL),
            // The adapter compiles what it needs the first time that it draws a kind of mark.
            Poll::Ready(Some(frame)) if !self.player.is_playing() => drop(renderer.draw_offscreen(&frame)),
            Poll::Ready(_) => {}
        }
        let is_escaped = pressed(context, Modifiers::NONE, Key::Escape) && !std::mem::take(&mut self.shows_help);
        if is_escaped || leave_button(context) {
            self.fullscreen = Some(Fill::Screen(false));
            self.player.stop_presenting();
            context.request_repaint();
        }
    }
}

/// For a finger. It shows only while the pointer is in the top right corner.
fn leave_button(context: &egui::Context) -> bool {
    let corner = egui::Area::new(egui::Id::unique("leave")).anchor(egui::Align2::RIGHT_TOP, [0.0, 0.0]);
    let shown = corner.show(context, |ui| {
        let is_near = ui
            .input(|input| input.pointer.latest_pos())
            .is_some_and(|at| at.x > context.content_rect().right() - 90.0 && at.y < 36.0);
        ui.set_opacity(f32::from(is_near));
        ui.button("Leave").clicked()
    });
    shown.inner
}

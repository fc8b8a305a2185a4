//! The bar, the panel, the strip and the help round a scene.

use egui::{Button, Key, Modifiers};

use super::{PlayerScreen, presenter};
use crate::app::access::{Access, REFUSAL};
use crate::app::canvas;
use crate::app::notices::{Notices, plainly};
use crate::app::panel::Panel;
use crate::app::system::key_names;
use crate::app::transport::{self, BAR_HEIGHT, KEYS, hold_keys, pressed};
use crate::app::workspace::{STRIP_HEIGHT, Sight, StripRequest, Workspace, is_still};
use crate::message::Severity;
use crate::player::{Track, Work};
use crate::stage::choose;
use crate::{Gpu, Theme};

const PANEL_WIDTH: f32 = 330.0;
const TOOLBAR_HEIGHT: f32 = 46.0;
/// Any narrower, and the bar leaves its buttons to the panel.
const WIDE: f32 = 916.0;

/// All that the controls of one frame may change.
pub(super) struct Turn<'a> {
    pub work: Work,
    pub gpu: &'a Gpu,
    pub notices: &'a mut Notices,
    pub adds_step: bool,
    pub presents: bool,
}

impl PlayerScreen {
    /// Lends the workspace, if the scene has one, with what it is about.
    pub(super) fn in_workspace<T>(
        &mut self,
        turn: &mut Turn,
        act: impl FnOnce(&mut Workspace, &mut Work, &mut Sight) -> T,
    ) -> Option<T> {
        let (mut workspace, at, area) = (self.workspace.take()?, self.player.moment(), self.chart);
        let mut sight = Sight { scene: &mut self.player.shown.scene, at, area, gpu: turn.gpu, notices: turn.notices };
        let done = act(&mut workspace, &mut turn.work, &mut sight);
        self.workspace = Some(workspace);
        Some(done)
    }

    pub(super) fn keys(&mut self, context: &egui::Context, turn: &mut Turn) {
        if self.access != Access::Kiosk && pressed(context, Modifiers::COMMAND, Key::S) {
            self.open_saving();
            hold_keys(context);
        }
        let plain = |key| pressed(context, Modifiers::NONE, key);
        let redoes = pressed(context, Modifiers::COMMAND | Modifiers::SHIFT, Key::Z)
            || pressed(context, Modifiers::COMMAND, Key::Y);
        if redoes || pressed(context, Modifiers::COMMAND, Key::Z) {
            self.step_history(!redoes, &mut turn.work);
        }
        self.wants_gallery |= self.access != Access::Kiosk && plain(Key::G);
        if self.workspace.is_some() {
            turn.adds_step |= plain(Key::A);
            turn.presents |= plain(Key::F5);
        }
        self.shows_panel ^= plain(Key::C);
        self.frame_times.is_shown ^= plain(Key::F);
        if plain(Key::T) {
            let theme = &mut turn.work.state.look.theme;
            *theme = if *theme == Theme::Dark { Theme::Light } else { Theme::Dark };
        }
        self.shows_help = self.shows_help && !plain(Key::Escape);
    }

    fn open_saving(&mut self) {
        self.saving.open(!self.player.talk.is_empty() && self.has_unsaved_work());
    }

    pub(super) fn step_history(&mut self, is_back: bool, work: &mut Work) {
        if let Some(other) = self.player.step_history(is_back) {
            (*work, self.is_edited) = (other, true);
        }
    }

    fn history_buttons(&mut self, ui: &mut egui::Ui, work: &mut Work) {
        let mut buttons = [("Undo", true), ("Redo", false)];
        if ui.layout().prefer_right_to_left() {
            buttons.reverse();
        }
        for (label, is_back) in buttons {
            if ui
                .add_enabled(if is_back { self.player.can_undo() } else { self.player.can_redo() }, Button::new(label))
                .clicked()
            {
                self.step_history(is_back, work);
            }
        }
    }

    /// The bar, and over it the strip and the toolbar.
    pub(super) fn bottom_panels(&mut self, ui: &mut egui::Ui, turn: &mut Turn) {
        let from_right = egui::Layout::right_to_left(egui::Align::Center);
        let panel = |id: &'static str, height| egui::Panel::bottom(id).exact_size(height).resizable(false);
        panel("bar", BAR_HEIGHT).show(ui, |ui| {
            ui.with_layout(from_right, |ui| {
                if ui.ctx().content_rect().width() > WIDE {
                    self.actions(ui, turn);
                }
                self.shows_panel ^= ui.add(Button::new("Controls").selected(self.shows_panel)).clicked();
                ui.with_layout(egui::Layout::left_to_right(egui::Align::Center), |ui| self.transport(ui));
            });
        });
        if !self.player.talk.is_empty() {
            let pictures = self.pictures.of(&self.player.talk);
            let strip =
                |ui: &mut egui::Ui| self.in_workspace(turn, |own, work, sight| own.strip(ui, work, &pictures, sight));
            match panel("steps", STRIP_HEIGHT).show(ui, strip).inner.flatten() {
                Some(StripRequest::Present) => turn.presents = true,
                Some(StripRequest::Play) => {
                    self.player.follow_talk(true);
                    self.player.seek(0.0);
                    self.player.shown.clock.playing = true;
                    self.player.shown.clock.reversed = false;
                }
                None => {}
            }
        }
        if self.shows_panel && self.workspace.is_some() {
            panel("tools", TOOLBAR_HEIGHT).show(ui, |ui| {
                ui.with_layout(from_right, |ui| {
                    self.history_buttons(ui, &mut turn.work);
                    ui.separator();
                    self.in_workspace(turn, |own, work, sight| own.toolbar(ui, &mut work.state, sight));
                });
            });
        }
    }

    /// The slider is the talk's, unless the chart on show has a course of its own.
    fn transport(&mut self, ui: &mut egui::Ui) {
        let context = ui.ctx().clone();
        let player = &mut self.player;
        if player.is_rehearsing || !is_still(&player.shown.scene.spec()) {
            let Track { scene, clock } = &mut player.shown;
            if transport::keys(&context, clock) | transport::bar(ui, clock, &*scene.stage) {
                scene.stage.release();
            }
            return;
        }
        let is_ready = player.is_story_ready();
        let Some(Track { scene: story, clock }) = &mut player.story else {
            let hint =
                if player.talk.is_empty() { "Add a step to keep this chart. Several steps make a talk" } else { "" };
            return drop(ui.add(egui::Label::new(egui::RichText::new(hint).weak()).truncate()));
        };
        let stops = Vec::from_iter(story.stage.holds().iter().map(|hold| hold.start));
        clock.playing = false;
        clock.seek(player.talk.chosen.and_then(|chosen| stops.get(chosen)).copied().unwrap_or(0.0));
        let used = |ui: &mut egui::Ui| {
            (is_ready && transport::keys(&context, clock)) | transport::bar(ui, clock, &*story.stage)
        };
        if ui.add_enabled_ui(is_ready, used).inner {
            if clock.playing && !clock.reversed && player.talk.chosen == stops.len().checked_sub(1) {
                clock.seek(0.0);
            }
            player.rehearse();
        }
    }

    fn actions(&mut self, ui: &mut egui::Ui, turn: &mut Turn) {
        self.shows_help ^=
            ui.add(Button::new("?").min_size(ui.spacing().interact_size).selected(self.shows_help)).clicked();
        if self.access == Access::Kiosk {
            return;
        }
        let (browses, saves) = (ui.button("Gallery").clicked(), ui.button("Save…").clicked());
        if self.access == Access::Full {
            self.wants_gallery |= browses;
            saves.then(|| self.open_saving());
        } else if browses || saves {
            self.tools.iter_mut().for_each(|tools| tools.tell(REFUSAL));
        }
        if self.workspace.is_some() {
            turn.adds_step |=
                ui.button("Add step").on_hover_text("Keep the current chart as a step of a talk").clicked();
        }
    }

    pub(super) fn side_panel(&mut self, ui: &mut egui::Ui, turn: &mut Turn) {
        let panel = egui::Panel::right("controls").exact_size(PANEL_WIDTH.min(ui.available_width())).resizable(false);
        panel.show(ui, |ui| {
            self.in_workspace(turn, |own, work, sight| own.selection_panel(ui, &mut work.state.chart, sight));
            egui::ScrollArea::vertical().auto_shrink(false).show(ui, |ui| self.controls(ui, turn));
        });
    }

    fn controls(&mut self, ui: &mut egui::Ui, turn: &mut Turn) {
        ui.add_space(6.0);
        if self.in_workspace(turn, |own, work, sight| own.panel(ui, &mut work.state, sight)).is_none() {
            let at = self.player.moment();
            self.scene().stage.controls(&mut turn.work.state, &mut Panel(ui), at);
            ui.horizontal(|ui| self.history_buttons(ui, &mut turn.work));
        }
        egui::CollapsingHeader::new("Look").show_unindented(ui, |ui| {
            let themes = [(Theme::Light, "Light"), (Theme::Dark, "Dark")];
            choose(&mut Panel(ui), "Theme", &mut turn.work.state.look.theme, &themes);
            self.in_workspace(turn, |own, work, sight| own.look_panel(ui, work, sight));
            ui.checkbox(&mut self.frame_times.is_shown, "Frame times");
        });
        self.follow_control(ui, &mut turn.work);
        ui.separator();
        if ui.ctx().content_rect().width() <= WIDE {
            ui.horizontal_wrapped(|ui| self.actions(ui, turn));
            let clock = &mut self.player.shown.clock;
            if ui.horizontal(|ui| transport::options(ui, clock)).inner {
                clock.reverse();
            }
        }
        // A picker is only offered where it has an effect, and what is left over from another view is harmless.
        for message in self.scene().messages().iter().filter(|message| message.severity != Severity::NoEffect) {
            ui.label(egui::RichText::new(plainly(message)).small().weak());
        }
    }

    pub(super) fn help(&mut self, context: &egui::Context) {
        self.shows_help ^=
            pressed(context, Modifiers::NONE, Key::Questionmark) || pressed(context, Modifiers::NONE, Key::F1);
        if !self.shows_help {
            return;
        }
        let at = self.player.moment();
        let scene = &mut self.player.shown.scene;
        let of_step = scene.pair(at).map(|(pair, _)| crate::stage::Stage::gestures(pair));
        let mut lines = of_step.unwrap_or_else(|| scene.stage.gestures());
        if self.is_presenting() {
            lines.retain(|(action, _)| !action.contains("lick") && *action != "Drag");
            lines.splice(0..0, presenter::KEYS);
        } else if self.access != Access::Kiosk {
            let suits = |(key, _): &(&str, &str)| self.workspace.is_some() || !["A", "F5"].contains(key);
            lines.extend(self.tools.iter().flat_map(|_| canvas::KEYS).chain(KEYS).filter(suits));
        }
        let window =
            egui::Window::new("Keys and gestures").open(&mut self.shows_help).collapsible(false).resizable(false);
        window.anchor(egui::Align2::CENTER_CENTER, [0.0, -BAR_HEIGHT / 2.0]).show(context, |ui| {
            let room = context.content_rect().size() - egui::vec2(60.0, 160.0);
            let area = egui::ScrollArea::both().min_scrolled_width(room.x).min_scrolled_height(room.y);
            area.max_width(room.x).max_height(room.y).show(ui, |ui| {
                egui::Grid::new("help").min_row_height(18.0).spacing([24.0, 5.0]).show(ui, |ui| {
                    for (action, effect) in lines {
                        ui.label(key_names(action));
                        ui.weak(effect);
                        ui.end_row();
                    }
                });
            });
        });
    }
}

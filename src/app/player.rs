//! One scene in the window, with its clock and its panels.

use std::time::Instant;

use egui::{Key, Modifiers};
use winit::event::WindowEvent;

use super::access::{Access, REFUSAL};
use super::canvas::{self, CanvasTools};
use super::frame_times::FrameTimes;
use super::history::{Depth, History};
use super::layout_task::LayoutTask;
use super::panel::Panel;
use super::pointers::Pointers;
use super::saving::Saving;
use super::system::key_names;
use super::transport::{self, BAR_HEIGHT, KEYS, pressed};
use crate::marks::Frame;
use crate::spec::{MorphSpec, PixelplexSpec, Show, Spec, ViewKind};
use crate::stage::{Controls, Cursor, Moment, choose};
use crate::timing::Clock;
use crate::transmogrify::Table;
use crate::{Renderer, Scene, Theme, Viewport};

const PANEL_WIDTH: f32 = 330.0;
/// A stall, such as compiling a shader, must not skip a part of the animation.
const LONGEST_STEP: f64 = 0.25;

pub(super) struct Player {
    pub scene: Scene,
    pub pointers: Pointers,
    pub frame_times: FrameTimes,
    /// The part of the window that the chart fills, in egui's points.
    pub chart: egui::Rect,
    /// Whether the spec has changed since this was last cleared.
    pub is_edited: bool,
    pub wants_gallery: bool,
    pub wants_restart: bool,
    pub toggles_fullscreen: bool,
    /// If the scene is a canvas.
    pub tools: Option<CanvasTools>,
    /// In this frame.
    access: Access,
    viewport: Viewport,
    clock: Clock,
    history: History,
    pub saving: Saving,
    cursor: Cursor,
    /// When the last frame began, if things have been moving since.
    last_tick: Option<Instant>,
    shows_panel: bool,
    shows_help: bool,
    /// Why the last edit was refused.
    refusal: Option<String>,
    layout: Option<LayoutTask>,
}

impl Player {
    pub fn new(mut scene: Scene, start_at: Option<f64>, name: &std::path::Path, table: &Table) -> Self {
        let opened = scene.spec();
        let tools = scene.canvas().map(|canvas| CanvasTools::new(canvas, opened, table));
        let spec = scene.spec();
        // A canvas with no link has nothing to play.
        let start_at =
            start_at.or(matches!(&spec.show, Show::Transmogrify(canvas) if canvas.links.is_empty()).then_some(1.0));
        let mut pointers = Pointers::default();
        pointers.is_canvas = tools.is_some();
        let mut clock = Clock::new(scene.duration(), scene.stage.is_endless());
        clock.playing = start_at.is_none();
        clock.seek(start_at.unwrap_or(0.0) * scene.duration());
        Self {
            viewport: scene.viewport(),
            shows_panel: scene.stage.wants_panel(),
            scene,
            pointers,
            frame_times: FrameTimes::default(),
            chart: egui::Rect::NOTHING,
            is_edited: false,
            wants_gallery: false,
            wants_restart: false,
            toggles_fullscreen: false,
            clock,
            saving: Saving::new(name, tools.is_some()),
            tools,
            access: Access::Full,
            history: History::new(spec, if table.kiosk.is_some() { Depth::KIOSK } else { Depth::DESK }),
            cursor: Cursor::default(),
            last_tick: None,
            shows_help: false,
            refusal: None,
            layout: None,
        }
    }

    pub fn has_unsaved_work(&self) -> bool {
        self.tools.as_ref().is_some_and(|tools| tools.has_unsaved_work(&self.scene.spec()))
    }

    /// Plays a kiosk's canvas round and round, or else stops at its end for somebody to use it.
    pub fn attract(&mut self, is_attracting: bool) {
        let has_links = matches!(self.scene.spec().show, Show::Transmogrify(canvas) if !canvas.links.is_empty());
        self.clock.playing = is_attracting && has_links;
        self.clock.looping = self.clock.playing;
        self.clock.seek(if self.clock.playing { 0.0 } else { self.clock.duration() });
        self.tools.iter_mut().for_each(|tools| tools.is_inviting = is_attracting);
    }

    /// Hands an event to the scene, and says whether the panels must not see it.
    pub fn note(&mut self, event: &WindowEvent, context: &egui::Context) -> bool {
        self.pointers.note(event, context.pixels_per_point(), &|pixel| {
            let at = egui::pos2(pixel.x, pixel.y) / context.pixels_per_point();
            self.chart.contains(at)
                && context.layer_id_at(at).is_none_or(|layer| layer.order == egui::Order::Background)
        })
    }

    fn moment(&self) -> Moment {
        Moment { viewport: self.viewport, seconds: self.clock.seconds() }
    }

    /// Lays out the panels, and applies what they and the keys ask for.
    pub fn ui(&mut self, ui: &mut egui::Ui, renderer: &mut Renderer, access: Access) {
        self.access = access;
        let context = ui.ctx().clone();
        let mut has_seeked = transport::keys(&context, &mut self.clock);
        egui::Panel::bottom("bar").exact_size(BAR_HEIGHT).resizable(false).show(ui, |ui| has_seeked |= self.bar(ui));
        let canvas = self.tools.as_mut().zip(self.scene.canvas());
        let requests =
            canvas.map(|(tools, canvas)| tools.ui(ui, canvas, renderer, self.viewport, access)).unwrap_or_default();
        self.toggles_fullscreen |= requests.is_fullscreen_toggled;
        self.wants_restart |= requests.is_restarting;
        let before = self.layout.as_ref().map_or_else(|| self.scene.spec(), |layout| layout.wanted.clone());
        let mut spec = before.clone();
        requests.history.into_iter().for_each(|is_back| self.step_history(is_back, &mut spec));
        self.keys(&context, &mut spec);
        if self.shows_panel {
            let panel =
                egui::Panel::right("controls").exact_size(PANEL_WIDTH.min(ui.available_width())).resizable(false);
            panel.show(ui, |ui| egui::ScrollArea::vertical().show(ui, |ui| self.panel(ui, &mut spec)));
        }
        self.chart = ui.available_rect_before_wrap();
        let (pixels, points) = (self.chart.size() * context.pixels_per_point(), self.chart.size());
        // A small window shrinks its text as a small export does. A large one shows more, at the same size.
        let scale = Viewport::new(points.x as u32, points.y as u32).scale().min(1.0) * context.pixels_per_point();
        self.viewport = Viewport::new(pixels.x.round() as u32, pixels.y.round() as u32).with_scale(scale);

        if let Some(layout) = &mut self.layout {
            layout.wanted = spec;
        } else if spec != before && LayoutTask::is_needed(&self.scene, &before, &spec) {
            self.layout = Some(LayoutTask::new(spec));
        } else if spec != before {
            self.refusal = self.scene.glide_to(&spec).err().map(|error| error.to_string());
            if std::mem::discriminant(&spec.show) != std::mem::discriminant(&before.show) {
                self.clock = Clock::new(self.scene.duration(), self.scene.stage.is_endless());
            }
        }
        self.follow_layout(&context);
        if has_seeked {
            self.scene.stage.release();
        }
        self.help(&context);
        let moment = self.moment();
        if let (Some(saved), Some(tools)) =
            (self.saving.show(&context, &mut self.scene, renderer, moment), &mut self.tools)
        {
            tools.note_saved(saved);
        }
        self.frame_times.show(&context, self.chart, &renderer.gpu().description());
        self.take_pointers(&context);
        if let Some((tools, canvas)) = self.tools.as_mut().zip(self.scene.canvas()) {
            self.pointers
                .take_zooms(self.viewport.scale())
                .for_each(|(about, factor)| canvas.zoom(about, factor, self.viewport));
            tools.settle(canvas, renderer);
        }
        if self.layout.is_none() && !self.pointers.is_busy() && !context.egui_is_using_pointer() {
            self.is_edited |= self.history.record(self.scene.spec(), context.input(|input| input.time));
        }
    }

    /// Takes on a scene that has been laid out, or says that one is on its way.
    fn follow_layout(&mut self, context: &egui::Context) {
        let Some(layout) = &mut self.layout else { return };
        let Some(result) = layout.poll(&self.scene, self.viewport, context) else {
            let area =
                egui::Area::new(egui::Id::unique("layout")).pivot(egui::Align2::CENTER_CENTER).interactable(false);
            let say = |ui: &mut egui::Ui| ui.label("Laying out…");
            area.fixed_pos(self.chart.center()).show(context, |ui| egui::Frame::popup(ui.style()).show(ui, say));
            return;
        };
        self.layout = None;
        self.refusal = result.as_ref().err().map(ToString::to_string);
        let Ok(scene) = result else { return };
        if std::mem::replace(&mut self.scene, scene).spec().show != self.scene.spec().show {
            self.clock = Clock::new(self.scene.duration(), self.scene.stage.is_endless());
        }
    }

    fn keys(&mut self, context: &egui::Context, spec: &mut Spec) {
        let plain = |key| pressed(context, Modifiers::NONE, key);
        let redoes = pressed(context, Modifiers::COMMAND | Modifiers::SHIFT, Key::Z)
            || pressed(context, Modifiers::COMMAND, Key::Y);
        if redoes || pressed(context, Modifiers::COMMAND, Key::Z) {
            self.step_history(!redoes, spec);
        }
        if self.access != Access::Kiosk {
            self.saving.is_open |= pressed(context, Modifiers::COMMAND, Key::S);
            self.wants_gallery |= plain(Key::G);
        }
        self.shows_panel ^= plain(Key::C);
        self.shows_help ^= plain(Key::Questionmark) || plain(Key::F1);
        self.frame_times.is_shown ^= plain(Key::F);
        if plain(Key::T) {
            spec.look.theme = if spec.look.theme == Theme::Dark { Theme::Light } else { Theme::Dark };
        }
        if plain(Key::Escape) {
            (self.shows_help, self.saving.is_open) = (false, false);
        }
    }

    fn step_history(&mut self, is_back: bool, spec: &mut Spec) {
        if let Some(other) = self.history.step(is_back) {
            (*spec, self.is_edited) = (other, true);
        }
    }

    fn bar(&mut self, ui: &mut egui::Ui) -> bool {
        let row = ui.with_layout(egui::Layout::right_to_left(egui::Align::Center), |ui| {
            let is_wide = ui.available_width() > 900.0;
            if is_wide {
                self.actions(ui);
            }
            self.shows_panel ^= ui.add(egui::Button::new("Controls").selected(self.shows_panel)).clicked();
            let rest = egui::Layout::left_to_right(egui::Align::Center);
            let (ends, time) = (self.scene.stage.ends(), self.scene.stage.time_label(self.clock.seconds()));
            ui.with_layout(rest, |ui| transport::bar(ui, &mut self.clock, ends, time)).inner
        });
        row.inner
    }

    fn actions(&mut self, ui: &mut egui::Ui) {
        self.shows_help ^=
            ui.add(egui::Button::new("?").min_size(ui.spacing().interact_size).selected(self.shows_help)).clicked();
        if self.access == Access::Kiosk {
            return;
        }
        let browses = ui.button("Gallery").clicked();
        let saves = ui.button("Save…").clicked();
        if self.access == Access::Full {
            self.wants_gallery |= browses;
            self.saving.is_open ^= saves;
        } else if browses || saves {
            self.tools.iter_mut().for_each(|tools| tools.tell(REFUSAL));
        }
    }

    fn panel(&mut self, ui: &mut egui::Ui, spec: &mut Spec) {
        ui.add_space(6.0);
        if let Some(refusal) = &self.refusal {
            ui.colored_label(ui.visuals().error_fg_color, refusal);
        }
        let mut is_morph = !matches!(spec.show, Show::Pixelplex(_));
        if matches!(spec.show, Show::Morph(_) | Show::Pixelplex(_)) {
            choose(&mut Panel(ui), "Scene", &mut is_morph, &[(true, "Morph"), (false, "Sample through time")]);
        }
        self.scene.stage.controls(spec, &mut Panel(ui), self.moment());
        if is_morph == matches!(spec.show, Show::Pixelplex(_)) {
            let morph = MorphSpec::new(ViewKind::Table, ViewKind::Parallel);
            // Each scene derives columns of its own from a graph, a hierarchy or regions.
            if !self.scene.is_of_table() {
                spec.chart = Default::default();
            }
            spec.show = if is_morph { Show::Morph(morph) } else { Show::Pixelplex(PixelplexSpec::default()) };
        }
        Panel(ui).section("Look", false, &mut |ui| {
            choose(ui, "Theme", &mut spec.look.theme, &[(Theme::Light, "Light"), (Theme::Dark, "Dark")]);
            ui.toggle("Frame times", &mut self.frame_times.is_shown);
        });
        ui.horizontal(|ui| {
            for (label, is_back) in [("Undo", true), ("Redo", false)] {
                if ui.button(label).clicked() {
                    self.step_history(is_back, spec);
                }
            }
        });
        if ui.ctx().content_rect().width() <= 916.0 {
            ui.horizontal(|ui| self.actions(ui));
            if ui.horizontal(|ui| transport::options(ui, &mut self.clock)).inner {
                self.clock.reverse();
            }
        }
        for warning in self.scene.warnings() {
            ui.label(egui::RichText::new(warning).small().weak());
        }
    }

    fn help(&mut self, context: &egui::Context) {
        let window =
            egui::Window::new("Keys and gestures").open(&mut self.shows_help).collapsible(false).resizable(false);
        window.anchor(egui::Align2::CENTER_CENTER, [0.0, -BAR_HEIGHT / 2.0]).show(context, |ui| {
            let room = self.chart.size() - egui::vec2(60.0, 110.0);
            let area = egui::ScrollArea::both().min_scrolled_width(room.x).min_scrolled_height(room.y);
            area.max_width(room.x).max_height(room.y).show(ui, |ui| {
                egui::Grid::new("help").min_row_height(18.0).spacing([24.0, 5.0]).show(ui, |ui| {
                    let keys = self.tools.iter().flat_map(|_| canvas::KEYS).chain(KEYS);
                    let keys = keys.filter(|_| self.access != Access::Kiosk);
                    for (action, effect) in self.scene.stage.gestures().into_iter().chain(keys) {
                        ui.label(key_names(action));
                        ui.weak(effect);
                        ui.end_row();
                    }
                });
            });
        });
    }

    fn take_pointers(&mut self, context: &egui::Context) {
        for input in self.pointers.take(self.viewport.scale()) {
            // The panels were laid out before this, and may have to follow it.
            if matches!(input, crate::stage::Input::Release { .. }) {
                context.request_repaint();
            }
            let moment = self.moment();
            let reaction = self.scene.stage.input(input, moment);
            self.clock.playing &= !reaction.pause;
            self.cursor = if input == crate::stage::Input::Leave { Cursor::Arrow } else { reaction.cursor };
        }
        match self.cursor {
            Cursor::Arrow => {}
            Cursor::Hand => context.set_cursor_icon(egui::CursorIcon::PointingHand),
            Cursor::Grab => context.set_cursor_icon(egui::CursorIcon::Grab),
            Cursor::Crosshair => context.set_cursor_icon(egui::CursorIcon::Crosshair),
            Cursor::ResizeVertical => context.set_cursor_icon(egui::CursorIcon::ResizeVertical),
        }
    }

    /// Moves time on, and gives the frame. Says too whether the next one will differ.
    pub fn advance(&mut self) -> (Frame, bool) {
        let now = Instant::now();
        let elapsed = self.last_tick.map_or(0.0, |last| (now - last).as_secs_f64().min(LONGEST_STEP));
        let was_playing = self.clock.playing;
        self.clock.fit(self.scene.duration(), self.scene.stage.is_endless());
        self.clock.tick(elapsed);
        if let Some(cue) = self.scene.stage.cue() {
            self.clock.seek(cue.seconds);
            (self.clock.playing, self.clock.reversed) = (cue.plays, false);
        }
        let moment = self.moment();
        let is_moving = self.scene.stage.glide(elapsed as f32, moment) || was_playing || self.clock.playing;
        self.last_tick = is_moving.then_some(now);
        (self.scene.stage.frame(moment), is_moving)
    }
}

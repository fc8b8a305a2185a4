//! The player in the window, with the panels round it.

mod documents;
mod following;
mod panels;
mod pictures;
mod presenter;

use std::path::{Path, PathBuf};
use std::time::Instant;

use winit::event::WindowEvent;

use self::following::Following;
use self::panels::Turn;
use self::pictures::StepPictures;
use self::presenter::ROOM_SCALE;
use super::access::Access;
use super::canvas::CanvasTools;
use super::frame_times::FrameTimes;
use super::notices::Notices;
use super::opening::Opened;
use super::pointers::Pointers;
use super::saving::Saving;
use super::screens::Desk;
use super::task::{POLL, Task};
use super::watcher::Watcher;
use super::workspace::{Workspace, is_still};
use crate::marks::Frame;
use crate::message::Message;
use crate::player::{Cursor, Depth, Player, Report, Role, Talk, Work};
use crate::spec::{Show, Spec};
use crate::transmogrify::Table;
use crate::{Renderer, Scene, Viewport};

/// Whether the window should fill the screen.
#[derive(Clone, Copy)]
pub(super) enum Fill {
    Screen(bool),
    Toggle,
}

pub(super) struct PlayerScreen {
    pub player: Player,
    pointers: Pointers,
    pub frame_times: FrameTimes,
    /// The part of the window that the chart fills, in egui's points.
    pub chart: egui::Rect,
    /// Whether the work has changed, or been saved, since this was last cleared.
    pub is_edited: bool,
    pub wants_gallery: bool,
    pub wants_restart: bool,
    /// A chart of what a canvas has measured.
    pub wants_chart: Option<Spec>,
    pub fullscreen: Option<Fill>,
    /// If the scene is a canvas.
    pub tools: Option<CanvasTools>,
    pub saving: Saving,
    /// If it has rows.
    workspace: Option<Workspace>,
    pictures: StepPictures,
    /// In this frame.
    access: Access,
    /// `None` for work that was restored, and has never been saved.
    saved: Option<Work>,
    opened: PathBuf,
    watcher: Watcher,
    following: Following,
    /// What was wrong with appended rows, since this was last cleared.
    pub new_warnings: Vec<Message>,
    /// With the file that has changed.
    reloading: Option<Task<(Scene, PathBuf)>>,
    /// When the last frame began, if things have been moving since.
    last_tick: Option<Instant>,
    shows_panel: bool,
    shows_help: bool,
}

impl PlayerScreen {
    pub fn new(
        Opened { mut scene, is_suggested, kept, follower }: Opened,
        start_at: Option<f64>,
        name: &Path,
        table: &Table,
    ) -> Self {
        let tools = scene.canvas().map(|canvas| CanvasTools::new(canvas, table));
        let spec = scene.spec();
        // A canvas with no link has nothing to play.
        let is_idle = matches!(&spec.show, Show::Transmogrify(canvas) if canvas.links.is_empty())
            || (is_suggested && is_still(&spec));
        // Appended rows have the latest times.
        let shows_latest = spec.playback.follow && matches!(spec.show, Show::Animate(_));
        let start_at = start_at.or((is_idle || shows_latest).then_some(1.0));
        let story = if is_suggested { kept.as_ref().and_then(|(_, steps)| steps.as_ref()) } else { Some(&spec) };
        let mut talk = story.map(|story| Talk::of(story).resolved_by(&mut scene)).unwrap_or_default();
        if is_suggested {
            talk.choose_like(&spec);
        }
        let has_rows = tools.is_none() && scene.stage.selection().is_some();
        let shows_panel = scene.stage.wants_panel() || (is_suggested && has_rows);
        let depth = if table.kiosk.is_some() { Depth::KIOSK } else { Depth::DESK };
        let mut player = Player::of(scene, !is_suggested && !talk.is_empty(), talk, Role::Author, depth);
        let clock = &mut player.shown.clock;
        clock.playing = start_at.is_none();
        clock.seek(start_at.unwrap_or(0.0) * clock.duration());
        let mut screen = Self {
            workspace: has_rows.then(Workspace::default),
            saving: Saving::new(name, &spec),
            saved: kept.is_none().then(|| player.work()),
            is_edited: kept.is_some(),
            opened: name.to_owned(),
            player,
            tools,
            shows_panel,
            pointers: Pointers::default(),
            pictures: StepPictures::default(),
            chart: egui::Rect::NOTHING,
            access: Access::Full,
            frame_times: FrameTimes::default(),
            watcher: Watcher::default(),
            following: Following::new(follower, &spec.source),
            new_warnings: Vec::new(),
            wants_gallery: false,
            wants_restart: false,
            wants_chart: None,
            shows_help: false,
            fullscreen: None,
            reloading: None,
            last_tick: None,
        };
        screen.watch_files();
        screen
    }

    /// The scene on show.
    pub fn scene(&self) -> &Scene {
        &self.player.shown.scene
    }

    fn is_presenting(&self) -> bool {
        self.player.role == Role::Presenter
    }

    /// Plays a kiosk's canvas round and round, or else stops at its end for somebody to use it.
    pub fn attract(&mut self, is_attracting: bool) {
        let has_links = matches!(self.scene().spec().show, Show::Transmogrify(canvas) if !canvas.links.is_empty());
        let clock = &mut self.player.shown.clock;
        clock.playing = is_attracting && has_links;
        clock.looping = clock.playing;
        clock.seek(if clock.playing { 0.0 } else { clock.duration() });
        self.tools.iter_mut().for_each(|tools| tools.is_inviting = is_attracting);
    }

    /// Hands an event to the scene, and says whether the panels must not see it.
    pub fn note(&mut self, event: &WindowEvent, context: &egui::Context) -> bool {
        let scale = context.pixels_per_point();
        let is_on_chart = |pixel: [f32; 2]| {
            let at = egui::Pos2::from(pixel) / scale;
            self.chart.contains(at)
                && !egui::Popup::is_any_open(context)
                && context.layer_id_at(at).is_none_or(|layer| layer.order == egui::Order::Background)
        };
        self.pointers.route(event, scale, &is_on_chart, &mut self.player)
    }

    pub fn forget_textures(&mut self) {
        self.pictures = StepPictures::default();
        self.workspace.iter_mut().for_each(Workspace::forget);
        // Its thread wakes the panels that it was started with.
        self.watcher = Watcher::default();
        self.watch_files();
    }

    /// Lays out the panels, and applies what they and the keys ask for.
    pub fn ui(&mut self, ui: &mut egui::Ui, renderer: &mut Renderer, access: Access, desk: &mut Desk) {
        self.access = access;
        let context = ui.ctx().clone();
        if self.workspace.is_some() {
            self.follow_files(&context, &mut desk.notices);
            self.take_appended_rows(&context, &mut desk.notices);
        }
        if self.is_presenting() {
            self.fit(ui);
            self.help(&context);
            self.present(&context, renderer);
            return self.take_inputs(&context, &mut desk.notices);
        }
        self.show_saving(&context, renderer, desk);
        self.edit(ui, renderer, &mut desk.notices);
        self.player.follow_talk(false);
        if self.player.is_playing() {
            _ = self.player.prepare_next();
        }
        self.pictures.follow(&self.player.talk, &mut self.player.shown.scene, renderer.gpu(), &context);
        self.help(&context);
        self.frame_times.show(&context, self.chart, &renderer.gpu().description());
        self.take_inputs(&context, &mut desk.notices);
        if let Some((tools, canvas)) = self.tools.as_mut().zip(self.player.shown.scene.canvas()) {
            tools.settle(canvas, renderer);
        }
        if !self.is_presenting() && !self.pointers.is_panning && !context.egui_is_using_pointer() {
            self.is_edited |= self.player.record(context.input(|input| input.time));
        }
    }

    fn edit(&mut self, ui: &mut egui::Ui, renderer: &mut Renderer, notices: &mut Notices) {
        self.player.shown.scene.canvas().into_iter().for_each(|canvas| super::canvas::nudge(ui.ctx(), canvas));
        let (context, gpu, before) = (ui.ctx().clone(), renderer.gpu().clone(), self.player.work());
        let mut turn = Turn { work: before.clone(), gpu: &gpu, notices, adds_step: false, presents: false };
        self.keys(&context, &mut turn);
        self.bottom_panels(ui, &mut turn);
        let viewport = self.player.moment().viewport;
        let canvas = self.tools.as_mut().zip(self.player.shown.scene.canvas());
        if let Some(requests) = canvas.map(|(tools, canvas)| tools.ui(ui, canvas, renderer, viewport, self.access)) {
            self.fullscreen = requests.is_fullscreen_toggled.then_some(Fill::Toggle);
            self.wants_restart |= requests.is_restarting;
            self.wants_chart = requests.chart;
            // The palette edits the canvas itself.
            if turn.work == before {
                turn.work = self.player.work();
            }
            requests.history.into_iter().for_each(|is_back| self.step_history(is_back, &mut turn.work));
        }
        if self.shows_panel {
            self.side_panel(ui, &mut turn);
        }
        self.fit(ui);
        let (shows_panel, adds_step) = (self.shows_panel, turn.adds_step);
        self.in_workspace(&mut turn, |workspace, work, sight| {
            shows_panel.then(|| workspace.type_texts(&context, work, sight));
            adds_step.then(|| workspace.add_step(work, sight));
        });
        self.player.set_tool(self.workspace.as_ref().map(|own| own.tool).unwrap_or_default());
        if turn.work != before {
            self.player.apply(turn.work);
            context.request_repaint();
        }
        if turn.presents {
            self.start_presenting();
            context.request_repaint();
        }
    }

    /// Gives the chart what the panels have left.
    fn fit(&mut self, ui: &egui::Ui) {
        self.chart = ui.available_rect_before_wrap();
        let (points, factor) = (self.chart.size(), ui.ctx().pixels_per_point());
        let fitting = Viewport::new(points.x as u32, points.y as u32).scale();
        // A small window shrinks its text as a small export does. A large one shows more, at the same size.
        let scale = if self.is_presenting() { fitting * ROOM_SCALE } else { fitting.min(1.0) };
        let pixels = (points * factor).round();
        self.player.resize(Viewport::new(pixels.x as u32, pixels.y as u32).with_scale(scale * factor));
    }

    /// Lets the player carry out the gestures so far, and tells how they and the edits turned out.
    fn take_inputs(&mut self, context: &egui::Context, notices: &mut Notices) {
        // The panels were laid out before this, and may have to follow it.
        if self.player.take_inputs() || !self.player.reports.is_empty() {
            context.request_repaint();
        }
        for report in self.player.reports.drain(..) {
            match report {
                Report::Edited => notices.forget_failures(),
                Report::DroppedNote => {
                    notices.tell("A note had nothing left to point at, and has gone. Undo brings it back")
                }
                Report::Refused(error) => notices.fail(&error),
                Report::Unplayable(error) => notices.fail_with("The steps cannot be played", &error),
            }
        }
        if self.player.is_laying_out() {
            let area =
                egui::Area::new(egui::Id::unique("layout")).pivot(egui::Align2::CENTER_CENTER).interactable(false);
            area.fixed_pos(self.chart.center())
                .show(context, |ui| super::style::card(ui, |ui| ui.label("Laying out…")));
        }
        if self.player.is_busy() {
            context.request_repaint_after(POLL);
        }
        match self.player.cursor() {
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
        let is_moving = self.player.tick(self.last_tick.map_or(0.0, |last| (now - last).as_secs_f64()));
        self.last_tick = is_moving.then_some(now);
        (self.player.frame(), is_moving)
    }
}

//! One scene in the window, with its clock and its panels.
//!
//! `scene` is the one that is edited. Two others may be on show in its place: the `rehearsal` of all the steps, and a
//! presenter's way from one step to the next.

mod documents;
mod edits;
mod history;
mod layout_task;
mod panels;
mod presenter;
mod rehearsal;

use std::path::{Path, PathBuf};
use std::time::Instant;

use winit::event::WindowEvent;

use self::history::{Depth, History};
use self::layout_task::LayoutTask;
use self::panels::Turn;
use self::presenter::{Presenter, ROOM_SCALE};
use self::rehearsal::Rehearsal;
use super::access::Access;
use super::canvas::CanvasTools;
use super::frame_times::FrameTimes;
use super::notices::Notices;
use super::opening::Opened;
use super::pointers::Pointers;
use super::saving::Saving;
use super::screens::Desk;
use super::task::Task;
use super::watcher::Watcher;
use super::workspace::{Talk, Work, Workspace, is_still};
use crate::marks::Frame;
use crate::spec::Show;
use crate::stage::{Cursor, Input, Moment, Tool};
use crate::timing::Clock;
use crate::transmogrify::Table;
use crate::{Renderer, Scene, Viewport};

/// Whether the window should fill the screen.
#[derive(Clone, Copy)]
pub(super) enum Fill {
    Screen(bool),
    Toggle,
}

pub(super) struct Player {
    pub scene: Scene,
    pub pointers: Pointers,
    pub frame_times: FrameTimes,
    /// The part of the window that the chart fills, in egui's points.
    pub chart: egui::Rect,
    /// Whether the work has changed, or been saved, since this was last cleared.
    pub is_edited: bool,
    pub wants_gallery: bool,
    pub wants_restart: bool,
    pub fullscreen: Option<Fill>,
    /// If the scene is a canvas.
    pub tools: Option<CanvasTools>,
    pub saving: Saving,
    /// If it has rows.
    workspace: Option<Workspace>,
    talk: Talk,
    rehearsal: Rehearsal,
    presenter: Option<Presenter>,
    /// In this frame.
    access: Access,
    viewport: Viewport,
    clock: Clock,
    history: History,
    /// `None` for work that was restored, and has never been saved.
    saved: Option<Work>,
    opened: PathBuf,
    watcher: Watcher,
    /// With the file that has changed.
    reloading: Option<Task<(Scene, PathBuf)>>,
    cursor: Cursor,
    /// When the last frame began, if things have been moving since.
    last_tick: Option<Instant>,
    shows_panel: bool,
    shows_help: bool,
    layout: Option<LayoutTask>,
}

/// A story becomes the scene of one of its steps, the scene of them all, and a talk. Any other scene stays as it is.
fn split_story(mut scene: Scene, step: usize) -> (Scene, Option<Scene>, Talk) {
    let spec = scene.spec();
    let mut talk = Talk::of(&spec, &mut scene);
    talk.chosen = talk.states.len().checked_sub(1).map(|last| step.min(last));
    match talk.chosen.and_then(|step| talk.state(step, spec.look.theme)).map(|state| scene.builder()(&state)) {
        Some(Ok(own)) => (own, Some(scene), talk),
        _ => (scene, None, Talk::default()),
    }
}

impl Player {
    pub fn new(
        Opened { mut scene, is_suggested, kept }: Opened,
        start_at: Option<f64>,
        name: &Path,
        table: &Table,
    ) -> Self {
        let tools = scene.canvas().map(|canvas| CanvasTools::new(canvas, table));
        let spec = scene.spec();
        // A canvas with no link has nothing to play.
        let is_idle = matches!(&spec.show, Show::Transmogrify(canvas) if canvas.links.is_empty())
            || (is_suggested && is_still(&spec));
        let start_at = start_at.or(is_idle.then_some(1.0));
        let mut pointers = Pointers::default();
        pointers.is_canvas = tools.is_some();
        let mut clock = Clock::new(scene.duration(), scene.stage.is_endless());
        clock.playing = start_at.is_none();
        clock.seek(start_at.unwrap_or(0.0) * scene.duration());
        let (mut scene, story, mut talk) =
            if is_suggested { (scene, None, Talk::default()) } else { split_story(scene, 0) };
        if let Some((_, Some(steps))) = &kept {
            talk = Talk::of(steps, &mut scene);
            talk.choose_like(&spec);
        }
        let work = Work { state: scene.spec(), talk: talk.clone() };
        let has_rows = tools.is_none() && scene.stage.selection().is_some();
        let mut player = Self {
            viewport: scene.viewport(),
            shows_panel: scene.stage.wants_panel() || (is_suggested && has_rows),
            workspace: has_rows.then(Workspace::default),
            rehearsal: story.map(|story| Rehearsal::of(story, clock.clone(), &talk)).unwrap_or_default(),
            saving: Saving::new(name, &spec),
            saved: kept.is_none().then(|| work.clone()),
            history: History::new(work, if table.kiosk.is_some() { Depth::KIOSK } else { Depth::DESK }),
            is_edited: kept.is_some(),
            opened: name.to_owned(),
            scene,
            talk,
            tools,
            pointers,
            clock,
            chart: egui::Rect::NOTHING,
            access: Access::Full,
            frame_times: FrameTimes::default(),
            watcher: Watcher::default(),
            cursor: Cursor::default(),
            wants_gallery: false,
            wants_restart: false,
            shows_help: false,
            fullscreen: None,
            presenter: None,
            reloading: None,
            last_tick: None,
            layout: None,
        };
        player.watch_files();
        player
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
                && !egui::Popup::is_any_open(context)
                && context.layer_id_at(at).is_none_or(|layer| layer.order == egui::Order::Background)
        })
    }

    pub fn forget_textures(&mut self) {
        self.rehearsal.forget_textures();
        self.workspace.iter_mut().for_each(Workspace::forget);
        // Its thread wakes the panels that it was started with.
        self.watcher = Watcher::default();
        self.watch_files();
    }

    fn on_show(&mut self) -> (&mut Scene, &mut Clock) {
        match (self.presenter.as_mut().and_then(|own| own.playing.as_mut()), &mut self.rehearsal.story) {
            (Some(leg), _) => (&mut leg.way, &mut leg.clock),
            (_, Some((story, clock))) if self.rehearsal.is_on_show => (story, clock),
            _ => (&mut self.scene, &mut self.clock),
        }
    }

    fn moment(&mut self) -> Moment {
        Moment { viewport: self.viewport, seconds: self.on_show().1.seconds() }
    }

    /// As the controls show it: with a layout that is under way, or with the step that the story has come to.
    fn work(&self) -> Work {
        let (state, mut talk) =
            (self.layout.as_ref().map_or_else(|| self.scene.spec(), |own| own.wanted.clone()), self.talk.clone());
        let story = self.rehearsal.story.as_ref().filter(|_| self.rehearsal.is_on_show);
        let step = story.map(|(story, clock)| story.stage.step_at(clock.seconds()));
        let rehearsed = step.and_then(|step| talk.state(step, state.look.theme));
        talk.chosen = step.filter(|_| rehearsed.is_some()).or(talk.chosen);
        Work { state: rehearsed.unwrap_or(state), talk }
    }

    /// Lays out the panels, and applies what they and the keys ask for.
    pub fn ui(&mut self, ui: &mut egui::Ui, renderer: &mut Renderer, access: Access, desk: &mut Desk) {
        self.access = access;
        let context = ui.ctx().clone();
        if self.workspace.is_some() {
            self.follow_files(&context, &mut desk.notices);
        }
        if self.presenter.is_some() {
            self.fit(ui);
            self.take_pointers(&context, &mut desk.notices);
            self.help(&context);
            return self.present(&context, renderer, &mut desk.notices);
        }
        self.show_saving(&context, renderer, desk);
        self.edit(ui, renderer, &mut desk.notices);
        self.follow_layout(&context, &mut desk.notices);
        self.rehearsal.follow(&self.talk, &mut self.scene, renderer.gpu(), &context, &mut desk.notices);
        self.help(&context);
        self.frame_times.show(&context, self.chart, &renderer.gpu().description());
        self.take_pointers(&context, &mut desk.notices);
        if let Some((tools, canvas)) = self.tools.as_mut().zip(self.scene.canvas()) {
            tools.settle(canvas, renderer);
        }
        let is_settled = self.layout.is_none() && self.presenter.is_none() && !self.rehearsal.is_on_show;
        if is_settled && !self.pointers.is_busy() && !context.egui_is_using_pointer() {
            self.is_edited |= self.history.record(self.work(), context.input(|input| input.time));
        }
    }

    fn edit(&mut self, ui: &mut egui::Ui, renderer: &mut Renderer, notices: &mut Notices) {
        let (context, gpu, before) = (ui.ctx().clone(), renderer.gpu().clone(), self.work());
        let mut turn = Turn { work: before.clone(), gpu: &gpu, notices, adds_step: false, presents: false };
        self.keys(&context, &mut turn);
        self.bottom_panels(ui, &mut turn);
        let canvas = self.tools.as_mut().zip(self.scene.canvas());
        if let Some(requests) = canvas.map(|(tools, canvas)| tools.ui(ui, canvas, renderer, self.viewport, self.access))
        {
            self.fullscreen = requests.is_fullscreen_toggled.then_some(Fill::Toggle);
            self.wants_restart |= requests.is_restarting;
            // The palette edits the canvas itself.
            if turn.work == before {
                turn.work = self.work();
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
        if turn.work != before {
            self.apply(&before, turn.work, turn.notices);
            context.request_repaint();
        }
        if turn.presents {
            self.present_from(0);
            context.request_repaint();
        }
    }

    /// Gives the chart what the panels have left.
    fn fit(&mut self, ui: &egui::Ui) {
        self.chart = ui.available_rect_before_wrap();
        let (points, factor) = (self.chart.size(), ui.ctx().pixels_per_point());
        let fitting = Viewport::new(points.x as u32, points.y as u32).scale();
        // A small window shrinks its text as a small export does. A large one shows more, at the same size.
        let scale = if self.presenter.is_some() { fitting * ROOM_SCALE } else { fitting.min(1.0) };
        let pixels = (points * factor).round();
        self.viewport = Viewport::new(pixels.x as u32, pixels.y as u32).with_scale(scale * factor);
    }

    fn take_pointers(&mut self, context: &egui::Context, notices: &mut Notices) {
        let tool = if self.presenter.is_some() {
            Tool::Lasso
        } else {
            self.workspace.as_ref().map(|own| own.tool).unwrap_or_default()
        };
        for input in self.pointers.take(self.viewport.scale()) {
            let input = self.presenter.as_mut().map_or(input, |presenter| presenter.filter(input));
            let only_points = matches!(input, Input::Hover(_) | Input::Leave);
            if !only_points {
                // The panels were laid out before this, and may have to follow it.
                context.request_repaint();
                self.leave_rehearsal(notices);
            }
            if !only_points && self.presenter.as_ref().is_some_and(|presenter| presenter.playing.is_some()) {
                continue;
            }
            let moment = self.moment();
            let (scene, clock) = self.on_show();
            let reaction = scene.take_input(input, tool, moment);
            clock.playing &= !reaction.pause;
            let is_plain = input == Input::Leave || (self.presenter.is_some() && only_points);
            self.cursor = if is_plain { Cursor::Arrow } else { reaction.cursor };
            // A finger that has taken hold of an axis draws no lasso.
            self.pointers.is_tracing &= !matches!(input, Input::Press { .. }) || reaction.pause;
        }
        if !self.pointers.is_busy() {
            self.pointers.is_tracing = tool == Tool::Lasso;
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
        let elapsed = self.last_tick.map_or(0.0, |last| (now - last).as_secs_f64());
        let (viewport, is_leg) = (self.viewport, self.presenter.as_ref().is_some_and(|own| own.playing.is_some()));
        let (scene, clock) = self.on_show();
        // A leg stops where its step is reached.
        if !is_leg {
            clock.fit(scene.duration(), scene.stage.is_endless());
        }
        let (moment, is_moving) = scene.advance(clock, viewport, elapsed);
        let frame = scene.stage.frame(moment);
        self.last_tick = is_moving.then_some(now);
        (frame, is_moving)
    }
}

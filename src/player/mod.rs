//! A scene that plays and answers the reader, for a window or a page of your own.
//!
//! ```
//! use vizmorph::player::{Event, Key, Player};
//! use vizmorph::spec::Spec;
//!
//! let mut player = Player::new(vizmorph::Scene::load(&Spec::open("demo:tour")?)?);
//! player.input(Event::Key(Key::Next));
//! while player.advance(1.0 / 60.0)? {
//!     // player.draw(&mut renderer, &texture)?;
//! }
//! assert_eq!(player.caption(), Some("The dots pack into bars."));
//! # Ok::<(), vizmorph::Error>(())
//! ```

mod canvas;
mod edits;
mod event;
mod following;
mod gestures;
mod history;
mod layout_task;
mod live;
#[cfg(test)]
mod live_tests;
mod steps;
mod talk;
#[cfg(test)]
mod tests;
mod text;

use std::ops::Range;
use std::task::Poll;

use glam::Vec2;
use web_time::Instant;

pub use self::event::{Event, Key};
use self::following::Followed;
use self::gestures::Hands;
pub(crate) use self::history::Depth;
use self::history::History;
use self::layout_task::LayoutTask;
use self::live::Live;
use self::steps::StoryKey;
pub(crate) use self::talk::{Talk, Work};
use crate::marks::{Color, Frame, ShapeState, Sheet};
pub use crate::morph::ValueTable;
use crate::spec::Spec;
use crate::stage::Moment;
pub use crate::stage::{Cursor, Tool};
use crate::task::Task;
use crate::timing::Clock;
use crate::{Error, Renderer, Result, Scene, Viewport};

/// A stall, such as compiling a shader, must not skip a part of the animation. In seconds.
const LONGEST_TICK: f64 = 0.25;

/// A scene with its clock.
pub(crate) struct Track {
    pub scene: Scene,
    pub clock: Clock,
}

impl Track {
    fn clock_of(scene: &Scene) -> Clock {
        Clock::new(scene.duration(), scene.stage.is_endless())
    }

    fn paused(scene: Scene) -> Self {
        let mut clock = Self::clock_of(&scene);
        clock.playing = false;
        Self { scene, clock }
    }
}

/// Who is using a player.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Role {
    /// Reads a page, a notebook or an embedder's window.
    Reader,
    /// Makes a talk in the window.
    Author,
    /// Gives that talk.
    Presenter,
}

/// How an edit turned out, for a front end to tell.
pub(crate) enum Report {
    Edited,
    /// A note had nothing left to point at.
    DroppedNote,
    Refused(Error),
    /// The steps cannot be made into a story.
    Unplayable(Error),
}

/// A scene with a clock, a pointer, a selection and undo. It starts paused, and never waits for the adapter.
///
/// The window, its presenter, exported pages and the notebook widget are all this one player.
pub struct Player {
    /// The story, or the step that is being edited in its place, or a scene that is no story.
    pub(crate) shown: Track,
    /// The story, while it is not on show.
    pub(crate) story: Option<Track>,
    /// Whether the story is on show.
    pub(crate) is_rehearsing: bool,
    /// The story's steps, each as a whole chart.
    pub(crate) talk: Talk,
    pub(crate) role: Role,
    pub(crate) reports: Vec<Report>,
    /// What is on show, as it was before any edit.
    unedited: Option<Spec>,
    made_of: StoryKey,
    building: Option<Task<Scene>>,
    layout: Option<LayoutTask>,
    history: History,
    born: Instant,
    /// The hold that it is playing to.
    goal: Option<Range<f64>>,
    /// Whether the clock waits for marks to glide back from where the reader left them.
    is_returning: bool,
    /// Whether the time since the last frame went on a layout, and so is no part of the animation.
    has_waited: bool,
    was_moving: bool,
    is_still: bool,
    viewport: Viewport,
    /// The height of the captions' band in pixels, if the front end has fixed it.
    caption_band: Option<u32>,
    followed: Followed,
    tool: Tool,
    hands: Hands,
    live: Live,
}

impl Player {
    /// A canvas starts at its end, ready to be edited. Anything else starts at its beginning.
    pub fn new(mut scene: Scene) -> Self {
        let is_canvas = scene.canvas().map(|canvas| canvas.start_editing()).is_some();
        let talk = Talk::of(&scene.spec());
        let mut player = Self::of(scene, !talk.is_empty(), talk, Role::Reader, Depth::DESK);
        if is_canvas {
            player.shown.clock.rest_at_end();
        }
        player
    }

    /// Unless the scene `is_story` of the talk, it is a chart that is edited beside it.
    pub(crate) fn of(scene: Scene, is_story: bool, talk: Talk, role: Role, depth: Depth) -> Self {
        let spec = scene.spec();
        let state = talk.state(0, spec.look.theme).filter(|_| is_story).unwrap_or_else(|| spec.clone());
        Self {
            viewport: scene.viewport(),
            shown: Track::paused(scene),
            story: None,
            is_rehearsing: is_story,
            made_of: (if is_story { talk.states.clone() } else { Vec::new() }, spec.look.theme),
            history: History::new(Work { state, talk: talk.clone() }, depth),
            unedited: Some(spec),
            talk,
            role,
            reports: Vec::new(),
            building: None,
            layout: None,
            born: Instant::now(),
            goal: None,
            is_returning: false,
            has_waited: false,
            was_moving: true,
            is_still: false,
            caption_band: None,
            followed: Followed::default(),
            tool: Tool::default(),
            hands: Hands::default(),
            live: Live::default(),
        }
    }

    /// Takes on a scene that has been read again, at the same time, and keeps the edits that undo can bring back.
    pub(crate) fn reload(&mut self, scene: Scene, story_of: Option<Talk>) {
        let was_rehearsing = self.is_rehearsing;
        let is_story = story_of.is_some() || was_rehearsing;
        let (step, clock) = (self.work().talk.chosen, if is_story { self.main() } else { &self.shown }.clock.clone());
        let mut fresh =
            Self::of(scene, is_story, story_of.unwrap_or_else(|| self.talk.clone()), self.role, Depth::DESK);
        std::mem::swap(&mut fresh.history, &mut self.history);
        if fresh.scene().has_data_of(self.scene()) {
            std::mem::swap(&mut fresh.live, &mut self.live);
        }
        *self = Self { viewport: self.viewport, tool: self.tool, ..fresh };
        self.is_rehearsing &= !self.talk.is_empty();
        self.shown.clock = clock;
        self.shown.clock.fit(self.shown.scene.duration(), self.shown.scene.stage.is_endless());
        let holds = self.shown.scene.stage.holds();
        if let Some(hold) =
            step.and_then(|step| holds.get(step).or(holds.last())).filter(|_| is_story && !self.is_playing())
        {
            self.shown.clock.seek(hold.start);
        }
        if !was_rehearsing && self.role == Role::Author {
            self.step_aside().err().into_iter().for_each(|error| self.reports.push(Report::Refused(error)));
        }
    }

    /// The scene that it plays.
    pub fn scene(&self) -> &Scene {
        &self.main().scene
    }

    /// Sets the size that it draws at.
    pub fn resize(&mut self, viewport: Viewport) {
        self.viewport = viewport;
    }

    /// Chooses what a drag does.
    pub fn set_tool(&mut self, tool: Tool) {
        self.tool = tool;
    }

    /// With reduced motion, steps and edits take effect at once. It still plays when it is asked to.
    pub fn set_reduced_motion(&mut self, is_reduced: bool) {
        self.is_still = is_reduced;
    }

    /// How far it has played, from 0 to 1.
    pub fn position(&self) -> f64 {
        self.main().clock.seconds() / self.main().clock.duration()
    }

    /// Pauses at a position from 0 to 1.
    pub fn seek(&mut self, position: f64) {
        self.rehearse();
        self.pause();
        let Track { scene, clock } = &mut self.shown;
        scene.stage.release();
        clock.seek(if position.is_nan() { 0.0 } else { position * clock.duration() });
    }

    /// Whether its clock is running.
    pub fn is_playing(&self) -> bool {
        self.shown.clock.playing
    }

    /// The step on show, counted from 0.
    pub fn step(&self) -> usize {
        match self.talk.chosen.filter(|_| !self.is_rehearsing) {
            Some(chosen) => chosen,
            None => self.shown.scene.stage.step_at(self.shown.clock.seconds()),
        }
    }

    /// What the mouse should look like.
    pub fn cursor(&self) -> Cursor {
        self.hands.cursor
    }

    /// The row of a chart at a place in pixels, as the data counts them.
    pub fn pick(&mut self, at: [f32; 2]) -> Option<usize> {
        let moment = self.moment();
        let (pair, moment) = self.shown.scene.pair(moment)?;
        pair.row_at(Vec2::from(at) / moment.viewport.scale(), 8.0, moment)
    }

    /// The rows that are selected, in order. `None` if there is no selection.
    pub fn selection(&mut self) -> Option<Vec<usize>> {
        let moment = self.moment();
        let rows = |selected: crate::stage::Selected| selected.mask.map(|_| selected.rows().collect());
        match self.shown.scene.pair(moment) {
            Some((pair, _)) => rows(pair.chart.selected()),
            None => rows(self.shown.scene.stage.selection()?),
        }
    }

    /// Carries out the input so far, and lets so many seconds pass. Says whether the next frame will differ.
    pub fn advance(&mut self, seconds: f64) -> Result<bool> {
        self.take_inputs();
        self.record(self.born.elapsed().as_secs_f64());
        for report in std::mem::take(&mut self.reports) {
            if let Report::Refused(error) = report {
                return Err(error.public());
            }
        }
        let is_moving = self.tick(seconds) || self.is_laying_out();
        // A browser lays the next step out between frames, so it waits until the last frame of a move is on show.
        if cfg!(browser) && (std::mem::replace(&mut self.was_moving, is_moving) || is_moving) {
            return Ok(true);
        }
        _ = self.prepare_next();
        Ok(is_moving)
    }

    /// Lets so many seconds pass. Says whether the next frame will differ.
    pub(crate) fn tick(&mut self, seconds: f64) -> bool {
        let elapsed = if std::mem::take(&mut self.has_waited) { 0.0 } else { LONGEST_TICK.min(seconds.max(0.0)) };
        self.take_new_data(elapsed);
        let moment = self.moment();
        if self.is_still {
            self.shown.scene.settle(moment);
        }
        self.is_returning = self.is_returning && self.shown.scene.stage.glide(elapsed as f32, moment);
        if self.is_returning {
            return true;
        }
        let Track { scene, clock } = &mut self.shown;
        let was_playing = clock.playing;
        clock.fit(scene.duration(), scene.stage.is_endless());
        clock.tick(elapsed);
        if let Some(cue) = scene.stage.cue() {
            clock.seek(cue.seconds);
            clock.playing = cue.plays;
            clock.reversed = false;
        }
        let now = clock.seconds();
        let is_moving =
            scene.stage.glide(elapsed as f32, Moment { seconds: now, ..moment }) || was_playing || clock.playing;
        if self.goal.as_ref().is_some_and(|hold| if clock.reversed { now <= hold.end } else { now >= hold.start }) {
            self.arrive();
        }
        is_moving || self.is_updating()
    }

    /// Lays out the story's next step beforehand. Once that is ready it gives a frame of it, once.
    pub(crate) fn prepare_next(&mut self) -> Poll<Option<Frame>> {
        let (viewport, Track { scene, clock }) = (self.viewport_of(self.scene()), self.main_mut());
        scene.dress.typeface.make_current();
        scene.stage.prepare_next(Moment { viewport, seconds: clock.seconds() })
    }

    /// Submits the frame on show to a texture, like [`Scene::draw`].
    pub fn draw(&mut self, renderer: &mut Renderer, target: &wgpu::Texture) -> Result<()> {
        let frame = self.settled_frame(renderer);
        renderer.draw(&frame, target)
    }

    /// The frame on show as an image, like [`Scene::render`]. In a browser, give it [`Renderer::without_adapter`].
    pub fn render(&mut self, renderer: &mut Renderer) -> Result<image::RgbaImage> {
        let frame = self.settled_frame(renderer);
        renderer.start_image(&frame)?.finish()
    }

    /// The frame on show, once a canvas has done the work that waited for a renderer.
    fn settled_frame(&mut self, renderer: &mut Renderer) -> Frame {
        if let Some(canvas) = self.shown.scene.canvas() {
            canvas.settle(renderer).unwrap_or_else(|error| canvas.tell(error));
        }
        self.frame()
    }

    pub(crate) fn frame(&mut self) -> Frame {
        self.show_followed();
        let moment = self.moment();
        let mut frame = self.shown.scene.frame_at(moment);
        if let Some(pixel) = self.hands.key_pointer {
            let (at, theme) = (pixel / moment.viewport.scale(), self.shown.scene.spec().look.theme);
            let mut sheet = Sheet::default();
            let mut cross = |width: f32, color: Color| {
                for arm in [Vec2::X, Vec2::Y, Vec2::NEG_X, Vec2::NEG_Y] {
                    sheet.shape(ShapeState::line(at + 5.0 * arm, at + 11.0 * arm, width, color));
                }
            };
            cross(4.0, theme.background());
            cross(1.5, theme.text());
            frame.push_sheet(moment.viewport.rect(), sheet);
        }
        frame
    }
}

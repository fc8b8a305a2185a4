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

mod event;
mod gestures;
mod playing;
#[cfg(test)]
mod tests;

use std::collections::HashSet;
use std::ops::Range;

use glam::Vec2;

pub use self::event::{Event, Key};
use crate::marks::{Color, Frame, ShapeState, Sheet};
use crate::spec::states::{states_of, step_mut};
use crate::spec::{Show, Spec};
pub use crate::stage::{Cursor, Tool};
use crate::stage::{InputQueue, Moment};
use crate::timing::Clock;
use crate::{Renderer, Result, Scene, Viewport};

/// Times that differ by less are the same, in seconds.
const INSTANT: f64 = 1e-6;

/// A scene with a clock, a pointer and a selection. It starts paused, and never waits for the adapter.
pub struct Player {
    scene: Scene,
    /// As it came.
    spec: Spec,
    clock: Clock,
    /// The reader's own version of the step on show, and the seconds into that. A story itself is never edited.
    aside: Option<(Scene, f64)>,
    /// The hold that it is playing to.
    goal: Option<Range<f64>>,
    /// Whether the clock waits for marks to glide back from where the reader left them.
    is_returning: bool,
    is_still: bool,
    viewport: Viewport,
    tool: Tool,
    cursor: Cursor,
    inputs: InputQueue,
    held: HashSet<u64>,
    /// In pixels.
    key_pointer: Option<Vec2>,
    wants_reset: bool,
}

impl Player {
    /// A canvas starts at its end, ready to be edited. Anything else starts at its beginning.
    pub fn new(mut scene: Scene) -> Self {
        let mut clock = Clock::new(scene.duration(), scene.stage.is_endless());
        clock.playing = false;
        if let Some(canvas) = scene.canvas() {
            canvas.start_editing();
            clock.rest_at_end();
        }
        Self {
            spec: scene.spec(),
            viewport: scene.viewport(),
            scene,
            clock,
            aside: None,
            goal: None,
            is_returning: false,
            is_still: false,
            tool: Tool::default(),
            cursor: Cursor::default(),
            inputs: InputQueue::default(),
            held: HashSet::new(),
            key_pointer: None,
            wants_reset: false,
        }
    }

    /// The scene that it plays.
    pub fn scene(&self) -> &Scene {
        &self.scene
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

    /// From 0 to 1.
    pub fn position(&self) -> f64 {
        self.clock.seconds() / self.clock.duration()
    }

    /// Pauses at a position from 0 to 1.
    pub fn seek(&mut self, position: f64) {
        self.aside = None;
        self.pause();
        self.scene.stage.release();
        self.clock.seek(if position.is_nan() { 0.0 } else { position * self.clock.duration() });
    }

    /// Whether its clock is running.
    pub fn is_playing(&self) -> bool {
        self.clock.playing
    }

    /// The step on show, counted from 0.
    pub fn step(&self) -> usize {
        self.scene.stage.step_at(self.clock.seconds())
    }

    /// That step's caption.
    pub fn caption(&self) -> Option<&str> {
        let Show::Story(story) = &self.spec.show else { return None };
        story.steps.get(self.step())?.caption.as_deref()
    }

    /// How many pixels at the bottom of the frame hold captions, for an embedder that sets its own text over them.
    pub fn caption_height(&self) -> u32 {
        let Show::Story(story) = &self.spec.show else { return 0 };
        crate::morph::caption_height(story, &self.spec.look, self.viewport)
    }

    /// What the mouse should look like.
    pub fn cursor(&self) -> Cursor {
        self.cursor
    }

    /// The row of a chart at a place in pixels, as the data counts them.
    pub fn pick(&mut self, at: [f32; 2]) -> Option<usize> {
        let (scene, moment) = self.on_show();
        let (pair, moment) = scene.pair(moment)?;
        pair.row_at(Vec2::from(at) / moment.viewport.scale(), 8.0, moment)
    }

    /// The rows that are selected, in order. `None` if there is no selection.
    pub fn selection(&mut self) -> Option<Vec<usize>> {
        let (scene, moment) = self.on_show();
        let rows = |selected: crate::stage::Selected| selected.mask.map(|_| selected.rows().collect());
        match scene.pair(moment) {
            Some((pair, _)) => rows(pair.chart.selected()),
            None => rows(scene.stage.selection()?),
        }
    }

    /// Carries out the input so far, and lets so many seconds pass. Says whether the next frame will differ.
    pub fn advance(&mut self, seconds: f64) -> Result<bool> {
        self.take_inputs()?;
        let (viewport, elapsed) = (self.viewport, seconds.max(0.0));
        if self.is_still || self.is_returning {
            let is_still = self.is_still;
            let (scene, moment) = self.on_show();
            is_still.then(|| scene.settle(moment));
            self.is_returning = scene.stage.glide(elapsed as f32, moment) && self.is_returning;
        }
        if self.is_returning {
            return Ok(true);
        }
        if let Some((aside, seconds)) = &mut self.aside {
            return Ok(aside.stage.glide(elapsed as f32, Moment { viewport, seconds: *seconds }));
        }
        self.clock.fit(self.scene.duration(), self.scene.stage.is_endless());
        let (Moment { seconds: now, .. }, is_moving) = self.scene.advance(&mut self.clock, viewport, elapsed);
        let is_back = self.clock.reversed;
        if self.goal.as_ref().is_some_and(|hold| if is_back { now <= hold.end } else { now >= hold.start }) {
            self.arrive();
        }
        Ok(is_moving)
    }

    /// Submits the frame on show to a texture, like [`Scene::draw`].
    pub fn draw(&mut self, renderer: &mut Renderer, target: &wgpu::Texture) -> Result<()> {
        self.scene.canvas().into_iter().try_for_each(|canvas| canvas.settle(renderer))?;
        renderer.draw(&self.frame(), target)
    }

    fn frame(&mut self) -> Frame {
        let (scene, moment) = self.on_show();
        let mut frame = scene.stage.frame(moment);
        if let Some(pixel) = self.key_pointer {
            let (at, mut sheet) = (pixel / self.viewport.scale(), Sheet::default());
            let arms = [Vec2::X, Vec2::Y, Vec2::NEG_X, Vec2::NEG_Y];
            let mut cross = |width: f32, color: Color| {
                arms.iter()
                    .for_each(|&arm| sheet.shape(ShapeState::line(at + 5.0 * arm, at + 11.0 * arm, width, color)))
            };
            cross(4.0, self.spec.look.theme.background());
            cross(1.5, self.spec.look.theme.text());
            frame.push_sheet(self.viewport.rect(), sheet);
        }
        frame
    }

    fn on_show(&mut self) -> (&mut Scene, Moment) {
        let (scene, seconds) = match &mut self.aside {
            Some((aside, seconds)) => (aside, *seconds),
            None => (&mut self.scene, self.clock.seconds()),
        };
        (scene, Moment { viewport: self.viewport, seconds })
    }

    fn pause(&mut self) {
        (self.clock.playing, self.clock.reversed, self.goal, self.is_returning) = (false, false, None, false);
    }

    fn arrive(&mut self) {
        self.goal.take().into_iter().for_each(|hold| self.clock.seek(hold.start));
        self.pause();
    }

    /// Gives the reader the step on show to edit, at the same time of its data.
    fn step_aside(&mut self) -> Result<()> {
        if self.aside.is_some() || !matches!(self.spec.show, Show::Story(_)) {
            return Ok(());
        }
        let (step, mut states) = (self.step(), states_of(&self.spec));
        // The chart keeps its room if any step has a caption.
        let has_captions = states.iter_mut().filter_map(step_mut).any(|own| own.caption.is_some());
        let mut state = states.swap_remove(step);
        step_mut(&mut state).filter(|_| has_captions).map(|own| own.caption.get_or_insert_default());
        let aside = self.scene.builder()(&state)?;
        let reached = |scene: &Scene, step: usize| scene.stage.holds().get(step).map_or(0.0, |hold| hold.start);
        let early = (reached(&self.scene, step) - self.clock.seconds()).max(0.0);
        let seconds = reached(&aside, 0) - early;
        if seconds < 0.0 {
            self.clock.seek(self.clock.seconds() - seconds);
        }
        self.aside = Some((aside, seconds.max(0.0)));
        self.pause();
        Ok(())
    }

    /// Lets the story's marks glide from where the reader has left them.
    fn come_back(&mut self) {
        self.scene.stage.release();
        let Some((mut aside, seconds)) = self.aside.take() else { return };
        let (scene, now) = self.on_show();
        if let (Some((pair, _)), Some((earlier, then))) = (scene.pair(now), aside.pair(Moment { seconds, ..now })) {
            pair.arrive_from(earlier, then.seconds);
            self.is_returning = true;
        }
    }

    fn play_to_step(&mut self, is_back: bool) {
        if self.goal.is_some() && self.clock.reversed == is_back {
            self.arrive();
        }
        let (now, end, mut holds) = (self.clock.seconds(), self.clock.duration(), self.scene.stage.holds());
        if holds.is_empty() {
            holds.push(end..end);
        }
        holds.insert(0, 0.0..0.0);
        let own =
            holds.iter().rfind(|hold| (hold.start - INSTANT..=hold.end).contains(&now)).cloned().unwrap_or(now..now);
        let goal = match is_back {
            true => holds.into_iter().rfind(|hold| hold.start < own.start - INSTANT),
            false => holds.into_iter().find(|hold| hold.start > now + INSTANT),
        };
        if goal.is_none() {
            return;
        }
        self.clock.seek(if is_back { own.start } else { own.end });
        self.come_back();
        (self.goal, self.clock.playing, self.clock.reversed) = (goal, true, is_back);
        if self.is_still {
            self.arrive();
        }
    }

    fn toggle(&mut self) {
        if self.clock.playing {
            return self.pause();
        }
        self.come_back();
        self.clock.toggle();
    }
}

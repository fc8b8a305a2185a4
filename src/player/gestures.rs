//! From events to what the scene and the clock are asked to do.

use std::collections::{HashMap, HashSet};

use glam::{Vec2, vec2};

use super::{Cursor, Event, Key, Player, Report, Role, Tool};
use crate::interact::{Motion, Pointers};
use crate::spec::Shape;
use crate::stage::{Input, InputQueue, wheel_zoom};
use crate::{Error, Result};

/// No other pointer has this id.
const KEYBOARD: u64 = u64::MAX;
/// In points. It is less than twice the reach of pointing, so that no mark is stepped over.
const KEY_STRIDE: f32 = 10.0;
const KEY_ZOOM: f32 = 1.5;
/// A finger that stays down for longer holds, and does not tap. In seconds.
const LONG_PRESS: f32 = 0.5;

/// What the mouse, the fingers and the keys are doing.
#[derive(Default)]
pub(super) struct Hands {
    pub cursor: Cursor,
    /// In pixels.
    pub key_pointer: Option<Vec2>,
    /// Where the mouse rests on the chart, in points.
    pub hover: Option<Vec2>,
    inputs: InputQueue,
    held: HashSet<u64>,
    /// The fingers whose releases wait among the inputs, each with how many seconds it was down.
    lifted: HashMap<u64, f32>,
    /// The keys that may have to build a scene, and so wait for the next frame.
    edits: Vec<Key>,
    /// A presenter's finger that has not moved yet, and so may be a tap for the next step.
    undecided: Pointers<Input>,
}

impl Player {
    /// Whether this pointer came down on the scene, and has not been lifted.
    pub(crate) fn holds(&self, id: u64) -> bool {
        self.hands.held.contains(&id)
    }

    pub(crate) fn is_pointer_down(&self) -> bool {
        !self.hands.held.is_empty()
    }

    /// Cancels every gesture, as when a window loses the focus.
    pub(crate) fn let_go(&mut self) {
        self.hands.held.clone().into_iter().for_each(|id| self.input(Event::Cancel(id)));
    }

    fn tool(&self) -> Tool {
        if self.role == Role::Presenter { Tool::Lasso } else { self.tool }
    }

    /// Notes an event, for [`advance`](Self::advance) to carry out. One with a number that is not finite is dropped.
    pub fn input(&mut self, event: Event) {
        let place = |at: [f32; 2]| Some(Vec2::from(at)).filter(|at| at.is_finite());
        let zoom = |at, factor: f32| {
            Some(Input::Steer { at: place(at)?, by: Vec2::ZERO, factor }).filter(|_| factor.is_normal() && factor > 0.0)
        };
        let is_canvas = self.shown.scene.canvas().is_some();
        let input = match event {
            Event::Key(key) => return self.press(key),
            Event::Press(id, at) => place(at).filter(|_| self.hands.held.insert(id)).map(|at| Input::Press { id, at }),
            Event::Move(id, at) if self.hands.held.contains(&id) => place(at).map(|at| Input::Drag { id, at }),
            Event::Move(_, at) => place(at).filter(|_| self.hands.held.is_empty()).map(Input::Hover),
            Event::Release(id, at) => {
                let was_held = self.hands.held.remove(&id);
                was_held.then(|| place(at).map_or(Input::Cancel { id }, |at| Input::Release { id, at }))
            }
            Event::Lift(id, at, seconds) => {
                self.hands.lifted.extend(self.holds(id).then_some((id, seconds)));
                return self.input(Event::Release(id, at));
            }
            Event::Cancel(id) => self.hands.held.remove(&id).then_some(Input::Cancel { id }),
            Event::Leave => Some(Input::Leave),
            Event::Scroll(at, [0.0, down]) if is_canvas => zoom(at, wheel_zoom(down / self.viewport.scale())),
            Event::Scroll(at, by) => place(at).zip(place(by)).map(|(at, by)| Input::Scroll { at, by }),
            Event::Zoom(at, factor) => zoom(at, factor),
            Event::Pan(at, by) => place(at).zip(place(by)).map(|(at, by)| Input::Steer { at, by, factor: 1.0 }),
            Event::Secondary(at) => place(at).map(Input::Secondary),
        };
        self.hands.key_pointer = None;
        let keeps_every_drag = is_canvas || self.tool() == Tool::Lasso;
        input.into_iter().for_each(|input| self.hands.inputs.push(input, keeps_every_drag));
    }

    /// Lays a shape on a canvas, where there is room.
    pub fn add_shape(&mut self, shape: &Shape) -> Result<()> {
        let viewport = self.moment().viewport;
        let canvas = self.shown.scene.canvas().ok_or_else(|| Error::setting("only a canvas takes shapes"))?;
        canvas.add(&shape.clone().into(), None, viewport);
        Ok(())
    }

    fn press(&mut self, key: Key) {
        let size = vec2(self.viewport.width() as f32, self.viewport.height() as f32);
        let mut at = self.hands.key_pointer.unwrap_or(size / 2.0);
        let inputs = match key {
            Key::Next | Key::Previous => return self.play_to_step(key == Key::Previous),
            Key::Play => return self.toggle(),
            Key::Home | Key::End => return self.seek(f64::from(key == Key::End)),
            Key::Delete => return self.shown.scene.canvas().into_iter().for_each(|canvas| canvas.remove_selected()),
            Key::Nudge(across, down) => {
                let by = glam::dvec2(across.into(), down.into());
                if !self.shown.scene.canvas().is_some_and(|canvas| canvas.nudge(by)) && across != 0 {
                    self.play_to_step(across < 0);
                }
                return;
            }
            Key::Reset | Key::Undo | Key::Redo => {
                self.hands.key_pointer = None;
                return self.hands.edits.push(key);
            }
            Key::Point(across, down) => {
                let stride = vec2(across.into(), down.into()) * KEY_STRIDE * self.viewport.scale();
                at = (at + stride).clamp(Vec2::ZERO, size);
                vec![]
            }
            Key::Tap => vec![Input::Press { id: KEYBOARD, at }, Input::Release { id: KEYBOARD, at }],
            Key::ZoomIn => vec![Input::Steer { at, by: Vec2::ZERO, factor: KEY_ZOOM }],
            Key::ZoomOut => vec![Input::Steer { at, by: Vec2::ZERO, factor: KEY_ZOOM.recip() }],
        };
        self.hands.key_pointer = Some(at);
        inputs.into_iter().chain([Input::Hover(at)]).for_each(|input| self.hands.inputs.push(input, false));
    }

    /// Carries out the input so far. Says whether there was any that may have changed the work.
    pub(crate) fn take_inputs(&mut self) -> bool {
        self.follow_layout();
        for key in std::mem::take(&mut self.hands.edits) {
            let work = if key == Key::Reset { self.reset() } else { self.step_history(key == Key::Undo) };
            work.into_iter().for_each(|work| self.apply(work));
        }
        let inputs = self.hands.inputs.take(self.moment().viewport.scale());
        let inputs = Vec::from_iter(inputs.flat_map(|input| self.without_taps(input)));
        let lifted = std::mem::take(&mut self.hands.lifted);
        let mut has_acted = false;
        for mut input in inputs {
            self.hands.hover = if let Input::Hover(at) = input { Some(at) } else { None };
            let only_points = matches!(input, Input::Hover(_) | Input::Leave);
            if !only_points && self.role == Role::Presenter && self.goal.is_some() {
                continue;
            }
            if !only_points && let Err(error) = self.step_aside() {
                self.reports.push(Report::Refused(error));
            }
            let (tool, moment) = (self.tool(), self.moment());
            self.shown.scene.stage.set_tool(tool);
            let finger = if let Input::Release { id, .. } = input { lifted.get_key_value(&id) } else { None };
            if let Some((&id, &seconds)) = finger
                && seconds > LONG_PRESS
                && self.shown.scene.stage.is_previewing(id)
            {
                input = Input::Cancel { id };
            }
            let reaction = self.shown.scene.stage.input(input, moment);
            if let Some((pair, _)) = finger.and_then(|_| self.shown.scene.pair(moment)) {
                pair.show_tapped();
            }
            if reaction.pause {
                self.pause();
            }
            let is_plain = input == Input::Leave || (self.role == Role::Presenter && only_points);
            self.hands.cursor = if is_plain { Cursor::Arrow } else { reaction.cursor };
            has_acted |= !only_points;
        }
        has_acted
    }

    /// A presenter's tap goes on to the next step, so the chart hears of a lone finger only once it moves.
    fn without_taps(&mut self, input: Input) -> Vec<Input> {
        let undecided = &mut self.hands.undecided;
        if self.role != Role::Presenter {
            return vec![input];
        }
        if let Input::Press { id, at } = input
            && undecided.is_empty()
            && self.hands.held.iter().all(|&held| held == id)
        {
            undecided.press(id, at, input);
            return Vec::new();
        }
        let press = undecided.targets().next().copied();
        match (undecided.follow(input), input) {
            (Some(Motion::Tap(_)), _) => {
                self.play_to_step(false);
                Vec::new()
            }
            (None, Input::Drag { .. }) if press.is_some() => Vec::new(),
            _ => {
                undecided.retain(|_| false);
                press.into_iter().chain([input]).collect()
            }
        }
    }

    /// Goes back to the story. For any other scene, gives the work that it came with.
    fn reset(&mut self) -> Option<super::Work> {
        let moment = self.moment();
        self.shown.scene.stage.input(Input::Leave, moment);
        if self.talk.is_empty() {
            return self.unedited.clone().map(|state| super::Work { state, talk: self.talk.clone() });
        }
        self.come_back();
        self.followed = Default::default();
        self.show_followed();
        None
    }
}

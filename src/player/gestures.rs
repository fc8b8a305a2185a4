//! From events to what the scene and the clock are asked to do.

use glam::{Vec2, vec2};

use super::{Cursor, Event, Key, Player, Tool};
use crate::spec::Shape;
use crate::stage::{Input, wheel_zoom};
use crate::{Error, Result};

/// No other pointer has this id.
const KEYBOARD: u64 = u64::MAX;
/// In points. It is less than twice the reach of pointing, so that no mark is stepped over.
const KEY_STRIDE: f32 = 10.0;
const KEY_ZOOM: f32 = 1.5;

impl Player {
    /// Notes an event, for [`advance`](Self::advance) to carry out. One with a number that is not finite is dropped.
    pub fn input(&mut self, event: Event) {
        let place = |at: [f32; 2]| Some(Vec2::from(at)).filter(|at| at.is_finite());
        let zoom = |at, factor: f32| {
            Some(Input::Steer { at: place(at)?, by: Vec2::ZERO, factor }).filter(|_| factor.is_normal() && factor > 0.0)
        };
        let is_canvas = self.scene.canvas().is_some();
        let input = match event {
            Event::Key(key) => return self.press(key),
            Event::Press(id, at) => place(at).filter(|_| self.held.insert(id)).map(|at| Input::Press { id, at }),
            Event::Move(id, at) if self.held.contains(&id) => place(at).map(|at| Input::Drag { id, at }),
            Event::Move(_, at) => place(at).filter(|_| self.held.is_empty()).map(Input::Hover),
            Event::Release(id, at) => {
                self.held.remove(&id).then(|| place(at).map_or(Input::Cancel { id }, |at| Input::Release { id, at }))
            }
            Event::Cancel(id) => self.held.remove(&id).then_some(Input::Cancel { id }),
            Event::Leave => Some(Input::Leave),
            Event::Scroll(at, [0.0, down]) if is_canvas => zoom(at, wheel_zoom(down / self.viewport.scale())),
            Event::Scroll(at, by) => place(at).zip(place(by)).map(|(at, by)| Input::Scroll { at, by }),
            Event::Zoom(at, factor) => zoom(at, factor),
        };
        self.key_pointer = None;
        input.into_iter().for_each(|input| self.inputs.push(input, is_canvas || self.tool == Tool::Lasso));
    }

    /// Lays a shape on a canvas, where there is room.
    pub fn add_shape(&mut self, shape: &Shape) -> Result<()> {
        let canvas = self.scene.canvas().ok_or_else(|| Error::setting("only a canvas takes shapes"))?;
        canvas.add_shape(shape, None, self.viewport);
        Ok(())
    }

    fn press(&mut self, key: Key) {
        let size = vec2(self.viewport.width() as f32, self.viewport.height() as f32);
        let mut at = self.key_pointer.unwrap_or(size / 2.0);
        let inputs = match key {
            Key::Next | Key::Previous => return self.play_to_step(key == Key::Previous),
            Key::Play => return self.toggle(),
            Key::Home | Key::End => return self.seek(f64::from(key == Key::End)),
            Key::Delete => return self.scene.canvas().into_iter().for_each(|canvas| canvas.remove_selected()),
            Key::Reset => {
                (self.wants_reset, self.key_pointer) = (true, None);
                return;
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
        self.key_pointer = Some(at);
        inputs.into_iter().chain([Input::Hover(at)]).for_each(|input| self.inputs.push(input, false));
    }

    pub(super) fn take_inputs(&mut self) -> Result<()> {
        if std::mem::take(&mut self.wants_reset) {
            self.reset()?;
        }
        for input in self.inputs.take(self.viewport.scale()) {
            if !matches!(input, Input::Hover(_) | Input::Leave) {
                self.step_aside()?;
            }
            let tool = self.tool;
            let (scene, moment) = self.on_show();
            let reaction = scene.take_input(input, tool, moment);
            reaction.pause.then(|| self.pause());
            self.cursor = if input == Input::Leave { Cursor::Arrow } else { reaction.cursor };
        }
        Ok(())
    }

    fn reset(&mut self) -> Result<()> {
        if self.aside.is_some() {
            self.come_back();
        } else if self.scene.spec() != self.spec {
            self.scene.glide_to(&self.spec)?;
        }
        let (scene, moment) = self.on_show();
        scene.stage.input(Input::Leave, moment);
        Ok(())
    }
}

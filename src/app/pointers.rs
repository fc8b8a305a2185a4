//! Routes the mouse and fingers: a press that starts on the chart belongs to the scene until it ends.

use std::collections::HashSet;

use glam::{Vec2, vec2};
use winit::dpi::PhysicalPosition;
use winit::event::{MouseButton, MouseScrollDelta, Touch, TouchPhase, WindowEvent};

use crate::stage::{Input, InputQueue, WHEEL_CLICK, wheel_zoom};

/// No finger has this id.
pub(super) const MOUSE: u64 = u64::MAX;

/// Positions are in pixels here, and become points as the scene takes them.
#[derive(Default)]
pub(crate) struct Pointers {
    mouse: Vec2,
    held: HashSet<u64>,
    is_shifted: bool,
    queue: InputQueue,
    /// A canvas takes every move and every finger, and zooms with the wheel though it could scroll.
    pub is_canvas: bool,
    /// A lasso takes every move too.
    pub is_tracing: bool,
    is_panning: bool,
    is_zooming: bool,
}

fn pixels(position: PhysicalPosition<f64>) -> Vec2 {
    vec2(position.x as f32, position.y as f32)
}

impl Pointers {
    /// Whether a gesture on the chart is under way.
    pub fn is_busy(&self) -> bool {
        !self.held.is_empty() || self.is_panning
    }

    /// Says whether the panels must not see the event. They follow one finger only, and at a table that must not be
    /// somebody's finger on the canvas.
    pub fn note(&mut self, event: &WindowEvent, scale: f32, is_on_chart: &dyn Fn(Vec2) -> bool) -> bool {
        let is_held = |pointers: &Self| matches!(event, WindowEvent::Touch(touch) if pointers.held.contains(&touch.id));
        let was_held = is_held(self);
        self.route(event, scale, is_on_chart);
        self.is_canvas && (was_held || is_held(self))
    }

    fn route(&mut self, event: &WindowEvent, scale: f32, is_on_chart: &dyn Fn(Vec2) -> bool) {
        match *event {
            WindowEvent::CursorMoved { position, .. } => {
                if self.is_panning {
                    self.push(Input::Steer { at: self.mouse, by: pixels(position) - self.mouse, factor: 1.0 });
                }
                self.mouse = pixels(position);
                // On X11 the first finger also moves the cursor.
                if !self.is_busy() {
                    self.push(if is_on_chart(self.mouse) { Input::Hover(self.mouse) } else { Input::Leave });
                }
                self.touch(MOUSE, TouchPhase::Moved, self.mouse, is_on_chart);
            }
            WindowEvent::CursorLeft { .. } => self.push(Input::Leave),
            WindowEvent::MouseInput { state, button: MouseButton::Left, .. } => {
                self.touch(
                    MOUSE,
                    if state.is_pressed() { TouchPhase::Started } else { TouchPhase::Ended },
                    self.mouse,
                    is_on_chart,
                );
            }
            WindowEvent::MouseInput { state, button: button @ (MouseButton::Right | MouseButton::Middle), .. } => {
                let is_pressed = state.is_pressed() && is_on_chart(self.mouse);
                self.is_panning = is_pressed;
                if is_pressed && button == MouseButton::Right {
                    self.push(Input::Secondary(self.mouse));
                }
            }
            // A trackpad's pinch, which may be NaN.
            WindowEvent::PinchGesture { delta, .. } if delta.is_finite() && is_on_chart(self.mouse) => {
                self.zoom((delta as f32).exp())
            }
            WindowEvent::Touch(Touch { id, phase, location, .. }) => {
                self.touch(id, phase, pixels(location), is_on_chart)
            }
            WindowEvent::ModifiersChanged(modifiers) => {
                self.is_shifted = modifiers.state().shift_key();
                self.is_zooming = modifiers.state().control_key() || modifiers.state().super_key();
            }
            WindowEvent::MouseWheel { delta, .. } if is_on_chart(self.mouse) => {
                let by = match delta {
                    MouseScrollDelta::LineDelta(x, y) => vec2(x, y) * WHEEL_CLICK * scale,
                    MouseScrollDelta::PixelDelta(by) => pixels(by),
                };
                let is_wheel = matches!(delta, MouseScrollDelta::LineDelta(..)) && by.x == 0.0 && !self.is_shifted;
                if (self.is_canvas && is_wheel) || self.is_zooming {
                    return self.zoom(wheel_zoom(by.y / scale));
                }
                self.push(Input::Scroll {
                    at: self.mouse,
                    by: if self.is_shifted { vec2(by.x + by.y, 0.0) } else { by },
                });
            }
            WindowEvent::Focused(false) => self.held.drain().for_each(|id| self.queue.push(Input::Cancel { id }, true)),
            _ => {}
        }
    }

    fn touch(&mut self, id: u64, phase: TouchPhase, at: Vec2, is_on_chart: &dyn Fn(Vec2) -> bool) {
        match phase {
            TouchPhase::Started if is_on_chart(at) && self.held.insert(id) => self.push(Input::Press { id, at }),
            TouchPhase::Moved if self.held.contains(&id) => self.push(Input::Drag { id, at }),
            TouchPhase::Ended if self.held.remove(&id) => self.push(Input::Release { id, at }),
            TouchPhase::Cancelled if self.held.remove(&id) => self.push(Input::Cancel { id }),
            _ => {}
        }
    }

    fn push(&mut self, input: Input) {
        self.queue.push(input, self.is_canvas || self.is_tracing);
    }

    fn zoom(&mut self, factor: f32) {
        self.push(Input::Steer { at: self.mouse, by: Vec2::ZERO, factor });
    }

    /// What has happened since the last frame, in points.
    pub fn take(&mut self, scale: f32) -> impl Iterator<Item = Input> + use<> {
        self.queue.take(scale)
    }
}

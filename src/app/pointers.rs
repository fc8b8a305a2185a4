//! From winit's mouse and fingers to the player's events. A press that starts on the chart is the player's until it ends.

use std::collections::HashMap;
use std::time::Instant;

use winit::event::{MouseButton, MouseScrollDelta, Touch, TouchPhase, WindowEvent};

use crate::player::{Event, Player};
use crate::stage::{WHEEL_CLICK, wheel_zoom};

/// No finger has this id.
pub(super) const MOUSE: u64 = u64::MAX - 1;

/// Positions are in pixels.
#[derive(Default)]
pub(crate) struct Pointers {
    mouse: [f32; 2],
    pub is_panning: bool,
    is_shifted: bool,
    is_zooming: bool,
    /// When each finger on the chart came down.
    touched_at: HashMap<u64, Instant>,
}

impl Pointers {
    /// Says whether the panels must not see the event. They follow one finger only, and at a table that must not be
    /// somebody's finger on the canvas. `scale` is the pixels in one of the window's points.
    pub fn route(
        &mut self,
        event: &WindowEvent,
        scale: f32,
        is_on_chart: &dyn Fn([f32; 2]) -> bool,
        player: &mut Player,
    ) -> bool {
        let is_canvas = player.shown.scene.canvas().is_some();
        let is_held = |player: &Player| matches!(event, WindowEvent::Touch(touch) if player.holds(touch.id));
        let was_held = is_held(player);
        let mouse = self.mouse;
        match *event {
            WindowEvent::CursorMoved { position, .. } => {
                self.mouse = position.into();
                if self.is_panning {
                    player.input(Event::Pan(mouse, [0, 1].map(|side| self.mouse[side] - mouse[side])));
                } else if player.is_pointer_down() || is_on_chart(self.mouse) {
                    // On X11 the first finger also moves the cursor, which the player ignores while a finger is down.
                    player.input(Event::Move(MOUSE, self.mouse));
                } else {
                    player.input(Event::Leave);
                }
            }
            WindowEvent::CursorLeft { .. } => player.input(Event::Leave),
            WindowEvent::MouseInput { state, button: MouseButton::Left, .. } => match state.is_pressed() {
                true if is_on_chart(mouse) => player.input(Event::Press(MOUSE, mouse)),
                true => {}
                false => player.input(Event::Release(MOUSE, mouse)),
            },
            WindowEvent::MouseInput { state, button: button @ (MouseButton::Right | MouseButton::Middle), .. } => {
                self.is_panning = state.is_pressed() && is_on_chart(mouse);
                if self.is_panning && button == MouseButton::Right {
                    player.input(Event::Secondary(mouse));
                }
            }
            WindowEvent::PinchGesture { delta, .. } if is_on_chart(mouse) => {
                player.input(Event::Zoom(mouse, (delta as f32).exp()))
            }
            WindowEvent::Touch(Touch { id, phase, location, .. }) => match (phase, location.into()) {
                (TouchPhase::Started, at) if is_on_chart(at) => {
                    self.touched_at.insert(id, Instant::now());
                    player.input(Event::Press(id, at));
                }
                (TouchPhase::Moved, at) if was_held => player.input(Event::Move(id, at)),
                (TouchPhase::Ended, at) => {
                    let held = self.touched_at.remove(&id).map(|start| start.elapsed()).unwrap_or_default();
                    player.input(Event::Lift(id, at, held.as_secs_f32()));
                }
                (TouchPhase::Cancelled, _) => {
                    self.touched_at.remove(&id);
                    player.input(Event::Cancel(id));
                }
                _ => {}
            },
            WindowEvent::ModifiersChanged(modifiers) => {
                self.is_shifted = modifiers.state().shift_key();
                self.is_zooming = modifiers.state().control_key() || modifiers.state().super_key();
            }
            WindowEvent::MouseWheel { delta, .. } if is_on_chart(mouse) => {
                let [x, y] = match delta {
                    MouseScrollDelta::LineDelta(x, y) => [x, y].map(|clicks| clicks * WHEEL_CLICK * scale),
                    MouseScrollDelta::PixelDelta(by) => by.into(),
                };
                let by = if self.is_shifted { [x + y, 0.0] } else { [x, y] };
                player.input(match delta {
                    _ if self.is_zooming => Event::Zoom(mouse, wheel_zoom(y / scale)),
                    // Two fingers on a trackpad move a canvas, which a wheel would zoom.
                    MouseScrollDelta::PixelDelta(_) if is_canvas => Event::Pan(mouse, by),
                    _ => Event::Scroll(mouse, by),
                });
            }
            WindowEvent::Focused(false) => player.let_go(),
            _ => {}
        }
        is_canvas && (was_held || is_held(player))
    }
}

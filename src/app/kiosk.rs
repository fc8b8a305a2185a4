//! A canvas with nobody beside it. After a quiet spell it returns to its start, and plays that until it is touched.

use std::collections::HashMap;
use std::path::Path;
use std::time::Duration;

use glam::{DVec2, dvec2};
use winit::dpi::PhysicalPosition;
use winit::event::{Touch, TouchPhase, WindowEvent};

use super::player::PlayerScreen;
use super::pointers::MOUSE;
use crate::Result;
use crate::spec::Spec;
use crate::transmogrify::Table;

/// In pixels. A cup that was left on the table trembles by less, and must not keep it awake.
const TREMBLE: f64 = 16.0;

pub(super) struct Kiosk {
    start: Spec,
    quiet_spell: Duration,
    /// On egui's clock, in seconds. `None` while it plays to draw people in.
    last_used: Option<f64>,
    /// Since the last frame.
    is_used: bool,
    /// Where each pointer was when it last counted as moving.
    anchors: HashMap<u64, DVec2>,
}

impl Kiosk {
    /// If the table is one.
    pub fn new(table: &Table, player: &mut PlayerScreen) -> Option<Self> {
        let quiet_spell = table.kiosk?;
        player.attract(true);
        let start = player.scene().spec();
        Some(Self { start, quiet_spell, last_used: None, is_used: false, anchors: HashMap::new() })
    }

    pub fn note(&mut self, event: &WindowEvent) {
        self.is_used |= match *event {
            WindowEvent::Touch(Touch { id, phase: TouchPhase::Moved, location, .. }) => self.has_moved(id, location),
            WindowEvent::Touch(Touch { id, phase, .. }) => {
                self.anchors.remove(&id);
                phase == TouchPhase::Started
            }
            WindowEvent::CursorMoved { position, .. } => self.has_moved(MOUSE, position),
            WindowEvent::KeyboardInput { is_synthetic, .. } => !is_synthetic,
            WindowEvent::MouseInput { .. } | WindowEvent::MouseWheel { .. } | WindowEvent::PinchGesture { .. } => true,
            _ => false,
        };
    }

    fn has_moved(&mut self, id: u64, to: PhysicalPosition<f64>) -> bool {
        let to = dvec2(to.x, to.y);
        let anchor = self.anchors.entry(id).or_insert(to);
        let has_moved = anchor.distance(to) > TREMBLE;
        if has_moved {
            *anchor = to;
        }
        has_moved
    }

    /// Wakes it or starts it over, before the player's own turn in a frame.
    pub fn tend(&mut self, player: &mut PlayerScreen, table: &Table, context: &egui::Context) -> Result<()> {
        let now = context.input(|input| input.time);
        if std::mem::take(&mut self.is_used) && self.last_used.replace(now).is_none() {
            player.attract(false);
        }
        let Some(last_used) = &mut self.last_used else { return Ok(()) };
        // egui's clock starts again with a new device.
        *last_used = last_used.min(now);
        let left = self.quiet_spell.saturating_sub(Duration::from_secs_f64(now - *last_used));
        if !left.is_zero() && !player.wants_restart {
            context.request_repaint_after(left);
            return Ok(());
        }
        *player = PlayerScreen::new(player.scene().with_spec(&self.start)?.into(), None, Path::new(""), table);
        player.attract(true);
        self.last_used = None;
        context.set_zoom_factor(1.0);
        context.data_mut(|panels| panels.clear());
        egui::Popup::close_all(context);
        Ok(())
    }
}

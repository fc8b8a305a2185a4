//! The event loop. A frame is drawn only when something has happened or is moving.

use std::sync::Arc;
use std::time::{Duration, Instant};

use egui::{Key, Modifiers};
use winit::application::ApplicationHandler;
use winit::dpi::LogicalSize;
use winit::event::{StartCause, WindowEvent};
use winit::event_loop::{ActiveEventLoop, ControlFlow};
use winit::window::{Fullscreen, Window, WindowAttributes, WindowId};

use super::devices::Devices;
use super::graphics::Graphics;
use super::leaving::Exit;
use super::pacing::Pacing;
use super::player::Fill;
use super::screens::Screens;
use super::transport::{BAR_HEIGHT, pressed};
use super::workspace::STRIP_HEIGHT;
use super::{Choice, Launch, Waker};
use crate::marks::{Frame, Inks};
use crate::message::Message;
use crate::spec::Show;
use crate::{Compute, Error, Result, Viewport, panics};

/// A device that fails again sooner than this is not worth opening a third time.
const RECOVERY: Duration = Duration::from_secs(5);

pub(super) struct App {
    screens: Screens,
    devices: Devices,
    warn: fn(&[Message]),
    attributes: WindowAttributes,
    /// Whether it fills the screen even with no window manager, as a kiosk often must.
    fills_screen: bool,
    wake: Waker,
    graphics: Option<Graphics>,
    window: Option<Arc<Window>>,
    compute: Compute,
    title: String,
    pacing: Pacing,
    last_recovery: Option<Instant>,
    /// For the test of recovery, since no driver loses a device on request.
    frames_until_loss: Option<u32>,
    failure: Option<Error>,
}

impl App {
    pub fn new(launch: Launch, wake: Waker) -> Result<Self> {
        let devices = Devices::new(&launch.table, wake.clone())?;
        let Launch { warn, compute, .. } = launch;
        let fullscreen = launch.table.is_fullscreen.then_some(Fullscreen::Borderless(None));
        let fills_screen = launch.table.presents || launch.table.kiosk.is_some();
        let spec = if let Some(Choice::Scene(spec)) = &launch.choice { Some(spec) } else { None };
        let [width, height] = spec.and_then(|spec| spec.playback.size).unwrap_or([1280, 720]);
        let strip = if spec.is_some_and(|spec| matches!(spec.show, Show::Story(_))) { STRIP_HEIGHT as u32 } else { 0 };
        let size = LogicalSize::new(width.min(8192) as f32, (height + strip).min(8000) as f32 + BAR_HEIGHT);
        let screens = Screens::new(launch)?;
        let title = screens.title();
        Ok(Self {
            screens,
            devices,
            warn,
            attributes: Window::default_attributes()
                .with_title(&title)
                .with_inner_size(size)
                .with_fullscreen(fullscreen),
            fills_screen,
            wake,
            graphics: None,
            window: None,
            compute,
            title,
            pacing: Pacing::default(),
            last_recovery: None,
            frames_until_loss: std::env::var("VIZMORPH_LOSE_DEVICE").ok().and_then(|frames| frames.parse().ok()),
            failure: None,
        })
    }

    pub fn finish(self) -> Result<()> {
        self.failure.map_or(Ok(()), Err)
    }

    fn open_window(&mut self, events: &ActiveEventLoop) -> Result<()> {
        let mut attributes = self.attributes.clone();
        if let Some(monitor) = events.primary_monitor().filter(|_| self.fills_screen) {
            attributes = attributes.with_position(monitor.position()).with_inner_size(monitor.size());
        }
        let failed = |error| Error::Window(format!("no window could be opened ({error})"));
        let window = Arc::new(events.create_window(attributes).map_err(failed)?);
        self.window = Some(window.clone());
        self.open_graphics(&window)
    }

    fn open_graphics(&mut self, window: &Arc<Window>) -> Result<()> {
        // A window has room for one surface, so the old one goes first.
        self.graphics = None;
        self.graphics = Some(Graphics::new(window, self.compute, self.wake.clone())?);
        window.request_redraw();
        Ok(())
    }

    fn handle(&mut self, events: &ActiveEventLoop, event: WindowEvent) -> Result<()> {
        let Some(window) = self.window.clone() else { return Ok(()) };
        match event {
            WindowEvent::Destroyed => events.exit(),
            WindowEvent::CloseRequested => {
                self.screens.leave(Exit::Quit)?;
                window.request_redraw();
            }
            WindowEvent::RedrawRequested => match self.redraw(events, &window) {
                Err(Error::Device(cause))
                    if self.last_recovery.replace(Instant::now()).is_none_or(|last| last.elapsed() > RECOVERY) =>
                {
                    (self.warn)(&[format!("the GPU failed, and is being opened again: {cause}").into()]);
                    self.screens.forget_textures();
                    self.open_graphics(&window)?;
                }
                drawn => drawn?,
            },
            WindowEvent::DroppedFile(path) => {
                self.screens.drop_file(path)?;
                window.request_redraw();
            }
            event => {
                if self.route(&window, &event, false) || matches!(event, WindowEvent::Occluded(false)) {
                    window.request_redraw();
                }
            }
        }
        Ok(())
    }

    /// Hands an event to the scene and the panels. Says whether it calls for a frame.
    fn route(&mut self, window: &Window, event: &WindowEvent, is_guest: bool) -> bool {
        let Some(graphics) = &mut self.graphics else { return false };
        let is_for_panels = self.screens.note(event, is_guest, graphics.egui.egui_ctx());
        !is_for_panels || graphics.egui.on_window_event(window, event).repaint
    }

    fn redraw(&mut self, events: &ActiveEventLoop, window: &Window) -> Result<()> {
        // Touches from a table take the same way as the display's own.
        let size = <[u32; 2]>::from(window.inner_size()).into();
        for touch in self.devices.take_touches() {
            self.route(window, &touch.in_window(size), self.devices.is_guest(&touch));
        }
        let Some(graphics) = &mut self.graphics else { return Ok(()) };
        let frames_left = self.frames_until_loss.map(|frames| frames.checked_sub(1));
        self.frames_until_loss = frames_left.flatten();
        if frames_left == Some(None) {
            graphics.renderer.gpu().device.destroy();
        }
        let start = Instant::now();
        let (context, mut shown) = (graphics.egui.egui_ctx().clone(), Ok(()));
        let output = context.run_ui(graphics.egui.take_egui_input(window), |ui| {
            shown = self.screens.ui(ui, &mut graphics.renderer);
            // Last, since an earlier key of the same frame may have opened a field that this one was typed in.
            if shown.is_ok()
                && (pressed(&context, Modifiers::NONE, Key::Q) || pressed(&context, Modifiers::COMMAND, Key::Q))
            {
                shown = self.screens.leave(Exit::Quit);
                context.request_repaint();
            }
            let asked = self.screens.player.as_mut().and_then(|player| player.fullscreen.take());
            let asked = asked.or(pressed(&context, Modifiers::NONE, Key::F11).then_some(Fill::Toggle));
            if let Some(asked) = asked.filter(|_| !self.screens.is_kiosk()) {
                let fills = if let Fill::Screen(fills) = asked { fills } else { window.fullscreen().is_none() };
                window.set_fullscreen(fills.then_some(Fullscreen::Borderless(None)));
            }
        });
        if self.screens.player.as_ref().is_some_and(|player| player.tools.is_some()) {
            (self.warn)(self.devices.claim_key().as_slice());
        }
        let blank = || (Frame::new(Viewport::default(), Inks::new(self.screens.theme, &[]).background), false);
        let (frame, is_moving) = self.screens.player.as_mut().map_or_else(blank, |player| player.advance());
        let root = output.viewport_output.get(&egui::ViewportId::ROOT);
        let panels_wait = root.map_or(Duration::MAX, |viewport| viewport.repaint_delay);
        graphics.present(&frame, output)?;
        if let Some(player) = self.screens.player.as_mut().filter(|player| player.frame_times.is_shown) {
            graphics.renderer.gpu().wait(None)?;
            player.frame_times.record(start.elapsed());
        }
        if self.title != self.screens.title() {
            self.title = self.screens.title();
            window.set_title(&self.title);
        }
        // A little early, so that waking late never misses the display's next refresh.
        let wait =
            if is_moving { Duration::ZERO } else { panels_wait }.max(self.pacing.frame_interval(window) * 9 / 10);
        events.set_control_flow(start.checked_add(wait).map_or(ControlFlow::Wait, ControlFlow::WaitUntil));
        shown
    }

    fn stop_on(&mut self, events: &ActiveEventLoop, result: Result<()>) {
        if let Err(error) = result {
            self.failure.get_or_insert(error);
        }
        if self.failure.is_some() || self.screens.is_finished {
            events.exit();
        }
    }
}

impl ApplicationHandler for App {
    fn new_events(&mut self, events: &ActiveEventLoop, cause: StartCause) {
        if let (StartCause::ResumeTimeReached { .. }, Some(window)) = (cause, &self.window) {
            events.set_control_flow(ControlFlow::Wait);
            window.request_redraw();
        }
    }

    fn resumed(&mut self, events: &ActiveEventLoop) {
        if self.window.is_none() {
            let opened = self.open_window(events);
            self.stop_on(events, opened);
        }
    }

    /// Touches wait for the frame, so that they do not pile up in a window that draws none.
    fn user_event(&mut self, events: &ActiveEventLoop, (): ()) {
        self.window.iter().for_each(|window| window.request_redraw());
        let polled = if self.devices.take_key_press() { self.screens.capture() } else { Ok(()) };
        self.stop_on(events, polled);
    }

    fn window_event(&mut self, events: &ActiveEventLoop, _: WindowId, event: WindowEvent) {
        // winit panics when it is asked about a window that another program has destroyed.
        let handled = panics::caught(|| self.handle(events, event));
        let handled = handled.unwrap_or_else(|cause| Err(Error::Window(format!("the window was lost ({cause})"))));
        self.stop_on(events, handled);
    }

    /// When macOS ends a program, from the Dock or at a logout, nothing runs after this.
    fn exiting(&mut self, events: &ActiveEventLoop) {
        match self.screens.finish() {
            Err(error) if events.exiting() => self.stop_on(events, Err(error)),
            Err(error) => (self.warn)(&[error.message()]),
            Ok(()) => {}
        }
        (self.warn)(&match self.screens.let_go_of_work() {
            Ok(folder) => Vec::from_iter(folder.map(|folder| {
                Message::note(format!("unsaved work is kept for the next start, in {}", folder.display()))
            })),
            Err(error) => vec![error.message().within("unsaved work could not be kept")],
        });
        // The surface must go while the connection to the display is still open.
        self.screens.forget_textures();
        self.graphics = None;
    }
}

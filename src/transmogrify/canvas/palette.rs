//! The buttons beside a canvas, with no word of the toolkit that shows them. The window and the page both lay them out.

use super::{Canvas, Tool};
use crate::spec::Layout;
use crate::transmogrify::Template;
use crate::{Renderer, Result, Viewport};

const TOOLS: [(Tool, &str, &str); 4] = [
    (Tool::Trace, "Trace", "Tap a chart, trace on free space, and move and link shapes"),
    (Tool::Sides, "Two sides", "Draw a double trace, one side after the other"),
    (Tool::Curve, "Curve", "Tap out a Bezier curve"),
    (Tool::Pictures, "Pictures", "Move pictures, and pan"),
];

/// Where a canvas is shown.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Host {
    Window,
    Kiosk,
    Page,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Command {
    /// With the point that it was dropped on.
    Add(Template, Option<glam::Vec2>),
    Use(Tool),
    Magnet,
    Straighten,
    Arrange(usize, Layout),
    Freeze(usize),
    Delete,
    Fit,
    // Only the host can do the rest.
    Open,
    Paste,
    Capture,
    Keep(Template),
    Undo,
    Redo,
    Copy,
    Save,
    Values,
    Fullscreen,
    Restart,
}

pub(crate) struct Button {
    pub label: &'static str,
    pub hint: &'static str,
    pub is_on: bool,
    /// `None` while it has nothing to act on.
    pub command: Option<Command>,
}

fn button(label: &'static str, hint: &'static str, command: impl Into<Option<Command>>) -> Button {
    Button { label, hint, is_on: false, command: command.into() }
}

impl Canvas {
    /// The groups of buttons, each with its name.
    pub fn palette(&self, host: Host) -> Vec<(&'static str, Vec<Button>)> {
        let only_in = |hosts: &[Host], button: Button| hosts.contains(&host).then_some(button);
        let [window, open, any] =
            [&[Host::Window][..], &[Host::Window, Host::Page], &[Host::Window, Host::Kiosk, Host::Page]];
        let tool =
            |(tool, label, hint)| Button { is_on: self.tool() == tool, ..button(label, hint, Command::Use(tool)) };
        let magnet = button("Magnet", "Snap new traces to the edges in the picture", Command::Magnet);
        let draw = TOOLS.map(tool).into_iter().chain([Button { is_on: self.doc.magnet, ..magnet }]);
        let pictures = [
            only_in(open, button("Open…", "From a file", Command::Open)),
            only_in(open, button("Paste", "From the clipboard", Command::Paste)),
            only_in(window, button("Screen", "Capture the screen in three seconds", Command::Capture)),
        ];
        let (shape, straighten) = (self.selected_shape(), self.editor.selected.map(|_| Command::Straighten));
        let freeze = self.selected_result().map(Command::Freeze);
        let selection = [
            Some(match shape {
                None if straighten.is_some() => button("Use whole", "Lay a rectangle on the whole picture", straighten),
                _ => button("Straighten", "Link it to a rectangle of its own length", straighten),
            }),
            only_in(any, button("Freeze", "Turn the result into a picture, to warp it again", freeze)),
            only_in(
                window,
                button(
                    "Keep",
                    "Keep the shape in the palette, or take it out. A result is kept with its source",
                    self.selected_template().map(Command::Keep),
                ),
            ),
            only_in(
                any,
                button("Delete", "Remove it from the canvas", self.may_remove_selected().then_some(Command::Delete)),
            ),
        ];
        let of_results = |command: Command| self.results().map(|_| command);
        let canvas = [
            only_in(any, button("Undo", "Ctrl+Z", Command::Undo)),
            only_in(any, button("Redo", "Ctrl+Y", Command::Redo)),
            only_in(open, button("Copy", "Copy the selected result, or all of them", of_results(Command::Copy))),
            only_in(
                &[Host::Page],
                button("Save", "Save the selected result, or all of them", of_results(Command::Save)),
            ),
            only_in(any, button("Fit", "Show everything", Command::Fit)),
            only_in(window, button("Full screen", "F11", Command::Fullscreen)),
            only_in(&[Host::Kiosk], button("Start over", "Clear away what has been added", Command::Restart)),
            only_in(&[Host::Page], button("Reset", "Clear away what has been added", Command::Restart)),
        ];
        let offers = self.offers().into_iter().map(|(label, hint, command)| button(label, hint, command));
        let groups: [(_, Vec<Button>); 5] = [
            ("Draw", draw.collect()),
            ("Add a picture", pictures.into_iter().flatten().collect()),
            ("Selection", selection.into_iter().flatten().collect()),
            ("Canvas", canvas.into_iter().flatten().collect()),
            ("Compare", offers.collect()),
        ];
        groups.into_iter().filter(|(_, buttons)| !buttons.is_empty()).collect()
    }

    /// Carries out a command. One that only the host can do waits in `request`.
    pub fn run(&mut self, command: Command, viewport: Viewport) {
        self.editor.notice = None;
        match command {
            Command::Add(template, at) => self.add(&template, at, viewport),
            Command::Use(tool) => self.set_tool(tool, viewport),
            Command::Magnet => self.doc.magnet ^= true,
            Command::Straighten => self.straighten(),
            Command::Arrange(shape, layout) => self.arrange(shape, layout).unwrap_or_else(|error| self.tell(error)),
            Command::Freeze(shape) => self.editor.to_freeze.push(shape),
            Command::Delete => self.remove_selected(),
            Command::Fit => self.fit(),
            other => self.editor.requests.push_back(other),
        }
    }

    /// The next command that the host must carry out.
    pub fn request(&mut self) -> Option<Command> {
        self.editor.requests.pop_front()
    }

    /// Shows a message in place of the hint, until the next touch.
    pub fn tell(&mut self, notice: impl ToString) {
        self.editor.notice = Some(notice.to_string());
    }

    /// Finishes what gestures began: freezes the results that they made sources of, and in a kiosk makes room.
    pub fn settle(&mut self, renderer: &mut Renderer) -> Result<()> {
        self.make_room();
        while let Some(shape) = self.editor.to_freeze.pop() {
            if self.doc.shows_result(shape) {
                self.freeze(shape, renderer)?;
            }
        }
        self.follow_selection();
        Ok(())
    }
}

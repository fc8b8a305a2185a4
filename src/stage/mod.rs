//! What every scene is to the window, the exporter and the benchmark.

mod controls;
mod input;
mod memo;
mod queue;

pub(crate) use controls::{Controls, Steps, choose};
pub use input::{Cursor, Tool};
pub(crate) use input::{Input, Reaction, WHEEL_CLICK, wheel_zoom};
pub(crate) use memo::Memo;
pub(crate) use queue::InputQueue;

use std::any::Any;
use std::ops::Range;
use std::task::Poll;

use crate::data::{Column, Table, rows_in};
use crate::marks::{Density, Frame, Viewport};
use crate::message::Message;
use crate::morph::ValueTable;
use crate::spec::Spec;
use crate::tracking::{Snapshot, Tracing};
use crate::{Error, Result};

/// Which frame is meant.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Moment {
    pub viewport: Viewport,
    pub seconds: f64,
}

/// A scene's request to the window's clock, as when a drag scrubs it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Cue {
    pub seconds: f64,
    pub plays: bool,
}

/// The rows that the filters keep and the brushes select.
#[derive(Clone, Copy)]
pub(crate) struct Selected<'a> {
    /// All the rows that were read.
    pub table: &'a Table,
    /// Those that are kept. `None` is all of them.
    pub kept: Option<&'a [u32]>,
    /// A bit for each kept row that is selected. `None` is all of them.
    pub mask: Option<&'a [u64]>,
}

impl<'a> Selected<'a> {
    pub fn count(self) -> usize {
        let selected = self.mask.map(|mask| mask.iter().map(|word| word.count_ones() as usize).sum());
        selected.or(self.kept.map(<[u32]>::len)).unwrap_or(self.table.rows())
    }

    /// In order, as the table counts them.
    pub fn rows(self) -> impl Iterator<Item = usize> + 'a {
        let unbrushed = if self.mask.is_some() { 0 } else { self.kept.map_or(self.table.rows(), <[u32]>::len) };
        let selected = rows_in(self.mask.unwrap_or_default()).chain(0..unbrushed);
        selected.map(move |row| self.kept.map_or(row, |kept| kept[row] as usize))
    }
}

/// A scene. Its frames may be asked for in any order, and depend only on its data, its spec and the moment.
/// Hovering, and marks that are still gliding to where an edit put them, are all that its spec leaves out.
pub(crate) trait Stage: Any + Send {
    /// The spec, with every edit made so far.
    fn spec(&self) -> Spec;

    /// Takes an edited spec for the same data, keeping what it can. `false` asks to be built anew.
    /// After an error it is as it was.
    fn adopt(&mut self, spec: &Spec) -> Result<bool>;

    /// In seconds.
    fn duration(&self) -> f64;

    /// Whether it has something new to show at any time past its duration.
    fn is_endless(&self) -> bool {
        false
    }

    /// It takes `&mut self` only to keep caches.
    fn frame(&mut self, at: Moment) -> Frame;

    fn input(&mut self, input: Input, at: Moment) -> Reaction;

    /// Whether this finger holds something that shows a preview, so that lifting it after a while should not tap.
    fn is_previewing(&self, _id: u64) -> bool {
        false
    }

    /// Chooses what a drag does, where it takes hold of nothing.
    fn set_tool(&mut self, _: Tool) {}

    /// Lets edits glide on by so many seconds of real time. Says whether anything moved.
    fn glide(&mut self, elapsed: f32, at: Moment) -> bool;

    /// Starts to lay out what follows this moment. Once that is ready it gives a frame of it, once, for the renderer to
    /// compile what it needs.
    fn prepare_next(&mut self, _: Moment) -> Poll<Option<Frame>> {
        Poll::Ready(None)
    }

    /// The user has asked to play or to seek, so whatever holds the picture still should let go.
    fn release(&mut self) {}

    /// Takes its latest request to the clock, if it has one.
    fn cue(&mut self) -> Option<Cue> {
        None
    }

    /// Lays out the panel, which edits `spec`.
    fn controls(&self, spec: &mut Spec, ui: &mut dyn Controls, at: Moment);

    /// Whether the panel should start open.
    fn wants_panel(&self) -> bool {
        false
    }

    /// What to do, and what it does.
    fn gestures(&self) -> Vec<(&'static str, &'static str)>;

    /// Names for the two ends of the slider.
    fn ends(&self) -> Option<[String; 2]> {
        None
    }

    /// For each of its steps, the seconds from when it has been reached until it starts to give way.
    fn holds(&self) -> Vec<Range<f64>> {
        Vec::new()
    }

    /// The columns whose values can be read off it, if it knows. Others may still filter or order its rows.
    fn columns(&self) -> Option<Vec<String>> {
        None
    }

    /// The step that is on show at so many seconds.
    fn step_at(&self, _seconds: f64) -> usize {
        0
    }

    /// The time of the data at so many seconds, if it plays through one.
    fn time_label(&self, _seconds: f64) -> Option<String> {
        None
    }

    /// The seconds at which it first shows this time of its data.
    fn seconds_at(&mut self, _time: &str) -> Result<f64> {
        Err(Error::setting("this scene does not play through a column of times"))
    }

    /// What was chosen or left out without being asked for.
    fn warnings(&self) -> Vec<Message>;

    fn selection(&self) -> Option<Selected<'_>> {
        None
    }

    /// The numbers behind a frame, a row for each mark, if it is a chart.
    fn values(&mut self, _: Moment) -> Option<Vec<Column>> {
        None
    }

    /// Its [`values`](Self::values) as text, for a screen reader.
    fn value_table(&mut self, _: Moment) -> Option<ValueTable> {
        None
    }

    /// The marks of a frame, each with what it is known by, if it is a chart.
    fn snapshot(&mut self, _: Moment, _: Tracing) -> Option<Snapshot> {
        None
    }

    /// The density of the selected rows, if the scene is one of lines.
    fn density(&self, _viewport: Viewport) -> Option<Density> {
        None
    }

    /// Its end as SVG, with what the user should know about it.
    #[cfg(not(browser))]
    fn svg(&self) -> Option<Result<(String, Vec<String>)>> {
        None
    }
}

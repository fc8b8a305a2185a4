//! Results go to standard output, and warnings and progress to standard error. Neither panics when it is closed.

use std::io::{self, Write};
use std::path::Path;
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

use super::flags::as_flag;
use crate::data::Progress;
use crate::message::{Message, Severity};
use crate::{Error, Result};

pub(super) fn print(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<()> {
    let mut out = io::BufWriter::new(io::stdout().lock());
    write(&mut out).and_then(|()| out.flush()).map_err(Error::writing(Path::new("standard output")))
}

pub(super) fn say(line: &str) {
    // There is nowhere left to report a failure.
    writeln!(io::stderr(), "{line}").ok();
}

pub(super) fn warn(messages: &[Message]) {
    for message in messages {
        let kind = if message.severity == Severity::Note { "note" } else { "warning" };
        say(&format!("{kind}: {}", message.worded(as_flag)));
    }
}

const BAR: &str = "{msg} {wide_bar} {percent:>3}%  {eta} left";
/// For work of an unknown amount.
const SPINNER: &str = "{msg} {spinner} {elapsed}";

fn style(template: &str) -> ProgressStyle {
    ProgressStyle::with_template(template).unwrap_or_else(|_| ProgressStyle::default_bar())
}

/// A bar that shows only on a terminal, and goes away when it is dropped.
pub(super) fn progress_bar(doing: &'static str, length: usize) -> ProgressBar {
    ProgressBar::new(length as u64).with_style(style(BAR)).with_message(doing).with_finish(ProgressFinish::AndClear)
}

/// Runs `read`, and shows its progress if it takes long.
pub(super) fn while_reading<T>(read: impl FnOnce(&Progress) -> T) -> T {
    let progress = Progress::default();
    let (working, finished) = channel::<()>();
    std::thread::scope(|scope| {
        let progress = &progress;
        scope.spawn(move || {
            let mut bar = None;
            while finished.recv_timeout(Duration::from_millis(250)) == Err(RecvTimeoutError::Timeout) {
                let bar = bar.get_or_insert_with(|| progress_bar("Reading", 1000));
                let fraction = progress.fraction();
                bar.set_style(style(if fraction.is_some() { BAR } else { SPINNER }));
                bar.set_position((fraction.unwrap_or(0.0) * 1000.0) as u64);
                bar.set_message(progress.doing());
                bar.tick();
            }
        });
        let _working = working;
        read(progress)
    })
}

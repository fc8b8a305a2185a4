//! The one guard that keeps an output from replacing an input, or another output of the same call.
//!
//! Files that exist are compared by their identity on the disk, so no link or other spelling gets past it.

use std::path::{Path, PathBuf};

use same_file::Handle;

use crate::data::{self, ReadOptions};
use crate::settings::Setting;
use crate::spec::Spec;
use crate::whole_file::Destination;
use crate::{Error, Result};

/// The files that may not be written.
#[derive(Clone, Default)]
pub(crate) struct Guard(Vec<(PathBuf, Use)>);

#[derive(Clone, PartialEq)]
enum Use {
    Story,
    /// The options say which files of a folder are its parts.
    Data(Box<ReadOptions>),
    StandardInput,
    Baseline,
    Output(Setting),
}

/// `None` for a pipe or a device, which holds nothing to lose, and for a file that does not exist.
fn file_at(path: &Path) -> Option<Handle> {
    // Opening a named pipe would wait for its other end.
    path.is_file().then(|| Handle::from_path(path).ok()).flatten()
}

/// The file that a standard stream has been redirected to, if any.
fn if_regular(stream: std::io::Result<Handle>) -> Option<Handle> {
    stream.ok().filter(|stream| stream.as_file().metadata().is_ok_and(|file| file.is_file()))
}

/// Where a path leads.
struct Place {
    destination: Destination,
    /// The file that is there now.
    file: Option<Handle>,
}

impl Place {
    fn of(path: &Path) -> Self {
        let destination = Destination::of(path);
        let file =
            if destination == Destination::StandardOutput { if_regular(Handle::stdout()) } else { file_at(path) };
        Self { destination, file }
    }

    fn is_file(&self, file: Option<Handle>) -> bool {
        file.is_some() && self.file == file
    }

    fn is(&self, path: &Path) -> bool {
        let other = Self::of(path);
        // A device such as /dev/null takes any number of outputs.
        let is_shared = matches!(self.destination, Destination::Device(_));
        (self.destination == other.destination && !is_shared) || self.is_file(other.file)
    }
}

impl Guard {
    /// A guard of all that a spec reads.
    pub fn of(spec: &Spec) -> Self {
        let mut guard = Self::default();
        guard.add_inputs(spec);
        guard
    }

    pub fn add_inputs(&mut self, spec: &Spec) {
        if spec.reads_standard_input() {
            self.add(Path::new("-"), Use::StandardInput);
        }
        spec.origin.story.iter().for_each(|story| self.add(story, Use::Story));
        for (path, options) in spec.inputs() {
            self.add(&path, Use::Data(options.into()));
        }
    }

    /// Guards the files of another guard too.
    pub fn extend(&mut self, other: Self) {
        self.0.extend(other.0);
    }

    /// Adds the report that a benchmark is compared with.
    pub fn add_baseline(&mut self, path: &Path) {
        self.add(path, Use::Baseline);
    }

    fn add(&mut self, path: &Path, used_as: Use) {
        // The working directory may change before anything is written.
        let whole = std::path::absolute(path).ok().filter(|_| path != Path::new("-"));
        let entry = (whole.unwrap_or_else(|| path.to_owned()), used_as);
        if !self.0.contains(&entry) {
            self.0.push(entry);
        }
    }

    /// Checks an output, and keeps later ones from it. `setting` is the one that names it.
    pub fn add_output(&mut self, setting: Setting, path: &Path) -> Result<()> {
        self.check(path)?;
        self.add(path, Use::Output(setting));
        Ok(())
    }

    /// Refuses a path that would replace any of its files.
    pub fn check(&self, output: &Path) -> Result<()> {
        self.check_all_but(output, None)
    }

    /// Like `check`, for saving a story, which may be saved back to the file that it was opened from.
    pub fn check_story(&self, output: &Path) -> Result<()> {
        self.check_all_but(output, Some(Use::Story))
    }

    /// Whether a file is among its data.
    pub fn has_data(&self, file: &Path) -> bool {
        self.check_story(file).is_err()
    }

    fn check_all_but(&self, output: &Path, allowed: Option<Use>) -> Result<()> {
        let place = Place::of(output);
        let name = if output == Path::new("-") { "standard output".into() } else { output.display().to_string() };
        for (path, used_as) in self.0.iter().filter(|(_, used_as)| Some(used_as) != allowed.as_ref()) {
            let is_a_part = |options| data::parts_of(path, options).iter().any(|part| place.is_file(file_at(part)));
            let what = match used_as {
                Use::Story if place.is(path) => "the story that is being played".into(),
                Use::Data(_) if place.is(path) => "the data that is being drawn".into(),
                Use::Data(options) if place.file.is_some() && is_a_part(options) => {
                    format!("a part of the table in {}", path.display())
                }
                Use::StandardInput if place.is_file(if_regular(Handle::stdin())) => "the file on standard input".into(),
                Use::Baseline if place.is(path) => "the baseline, which this run would overwrite".into(),
                Use::Output(setting) if place.is(path) => {
                    let cause = format!("{name} would be written twice, once by ");
                    return Err(Error::setting(message![cause, setting.clone(); "give each output a file of its own"]));
                }
                _ => continue,
            };
            return Err(Error::setting(message![format!("{name} is {what}"); "write to another file"]));
        }
        Ok(())
    }
}

//! The story file that a spec came from, and what it reads from outside that file's folder.
//!
//! A story from someone else can name any file of its reader's, which an export or a save would then carry off.

use std::path::{Path, PathBuf};

use super::{Show, Source, Spec};
use crate::data::{self, ReadOptions};
use crate::message::Message;

/// It is empty for a spec that no file holds. Two specs are the same wherever they come from.
#[derive(Clone, Debug, Default)]
pub(crate) struct Origin {
    pub story: Option<PathBuf>,
    /// Paths of the story, each with a file outside its folder that the path leads to.
    outside: Vec<(PathBuf, PathBuf)>,
}

impl PartialEq for Origin {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl Origin {
    /// Of a spec that has just been read from this file. Links are followed, also those among a table's parts.
    pub(super) fn of(spec: &Spec, story: &Path) -> Self {
        let folder = std::path::absolute(story).ok().and_then(|story| story.parent()?.canonicalize().ok());
        let leads_outside = |path: &PathBuf| {
            path.canonicalize().ok().filter(|real| !folder.as_ref().is_some_and(|folder| real.starts_with(folder)))
        };
        let mut outside = Vec::new();
        for (path, options) in spec.inputs() {
            let files = match leads_outside(&path) {
                Some(file) => vec![file],
                None => data::parts_of(&path, &options).iter().filter_map(leads_outside).collect(),
            };
            outside.extend(files.into_iter().map(|file| (path.clone(), file)));
        }
        Self { story: Some(story.to_owned()), outside }
    }
}

/// A path that a story chose, with no character that could hide a part of it on a terminal.
/// It is without the `\\?\` that Windows puts before a canonical path.
pub(crate) fn legible(path: &Path) -> String {
    dunce::simplified(path).display().to_string().replace(char::is_control, "\u{fffd}")
}

impl Spec {
    pub(crate) fn reads_standard_input(&self) -> bool {
        self.clone().paths_and_standard_input().any(|path| path.as_os_str() == "-")
    }

    /// Each of its `paths`, with the options that it is read by.
    pub(crate) fn inputs(&self) -> Vec<(PathBuf, ReadOptions)> {
        let steps = if let Show::Story(story) = &self.show { &story.steps[..] } else { &[] };
        let sources = || steps.iter().filter_map(|step| step.data.as_ref()).chain([&self.source]);
        let mut inputs = Vec::new();
        for path in self.clone().paths() {
            let of_path = |source: &&Source| source.file == *path;
            let options = Vec::from_iter(sources().filter(of_path).map(|source| source.read.clone()));
            let options = if options.is_empty() { vec![ReadOptions::default()] } else { options };
            for input in options.into_iter().map(|options| (path.clone(), options)) {
                if !inputs.contains(&input) {
                    inputs.push(input);
                }
            }
        }
        inputs
    }

    /// The files that its story names outside its own folder, and that it still reads.
    pub(crate) fn files_outside(&self) -> Vec<PathBuf> {
        let inputs = self.inputs();
        let still_read = self.origin.outside.iter().filter(|(path, _)| inputs.iter().any(|(own, _)| own == path));
        let files: indexmap::IndexSet<_> = still_read.map(|(_, file)| file.clone()).collect();
        files.into_iter().collect()
    }

    /// A warning for each of those.
    pub(crate) fn warnings_of_files_outside(&self) -> Vec<Message> {
        let story = legible(self.origin.story.as_deref().unwrap_or(Path::new("")));
        let warning = |file: &PathBuf| {
            let cause = format!("{story} reads {}, which is outside its folder", legible(file));
            message![cause; "what you export or save may hold it"]
        };
        self.files_outside().iter().map(warning).collect()
    }

    /// As if it came from no file, for a story that this program wrote for itself.
    pub(crate) fn without_origin(self) -> Self {
        Self { origin: Origin::default(), ..self }
    }
}

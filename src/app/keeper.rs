//! Keeps a copy of unsaved work after every edit, so that it outlasts a quit, a crash or a kill.
//!
//! Each piece of work is a folder of ordinary stories. Its window holds a lock on it, which ends with the process.

use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime};

use super::system::own_file;
use super::task::Task;
use crate::spec::Spec;
use crate::{Error, Result};

const FOLDER: &str = "unsaved";
const STATE: &str = "chart.toml";
const TALK: &str = "steps.toml";
/// It holds the path of what was opened.
const ORIGIN: &str = "origin.txt";
const LOCK: &str = "lock";
const OFFERED: &str = "offered";
const MOST: usize = 30;

#[derive(Clone, PartialEq)]
pub(super) struct Documents {
    pub state: Spec,
    pub talk: Option<Spec>,
    /// The file that was opened.
    pub origin: PathBuf,
}

/// Work that no window has.
#[derive(Clone)]
pub(crate) struct Kept {
    pub folder: PathBuf,
    pub origin: PathBuf,
    written: SystemTime,
}

fn lock(folder: &Path) -> std::io::Result<File> {
    let file = File::create(folder.join(LOCK))?;
    file.try_lock().map(|()| file).map_err(Into::into)
}

/// The newest first.
pub(super) fn list() -> Vec<Kept> {
    let folders = own_file(FOLDER).ok().and_then(|folder| fs::read_dir(folder).ok()).into_iter().flatten().flatten();
    let kept = |folder: PathBuf| {
        let written = fs::metadata(folder.join(STATE)).and_then(|file| file.modified()).ok()?;
        lock(&folder).ok()?;
        Some(Kept { origin: fs::read_to_string(folder.join(ORIGIN)).ok()?.into(), folder, written })
    };
    let mut all = Vec::from_iter(folders.filter_map(|entry| kept(entry.path())));
    all.sort_by_key(|kept| std::cmp::Reverse(kept.written));
    all
}

impl Kept {
    pub(super) fn read(&self) -> Result<Documents> {
        let open = |path: PathBuf| Spec::open(path).map(Spec::without_origin);
        let talk = Some(self.folder.join(TALK)).filter(|path| path.exists()).map(open).transpose()?;
        Ok(Documents { state: open(self.folder.join(STATE))?, talk, origin: self.origin.clone() })
    }

    /// Says whether this is the first time that it is offered at a start.
    pub fn offer(&self) -> bool {
        File::create_new(self.folder.join(OFFERED)).is_ok()
    }

    pub fn discard(&self) -> Result<()> {
        fs::remove_dir_all(&self.folder).map_err(Error::writing(&self.folder))
    }

    pub fn label(&self) -> String {
        let ago = match self.written.elapsed().unwrap_or_default().as_secs() as usize / 60 {
            0 => "a moment".into(),
            minutes @ ..120 => crate::layout::counted(minutes, "minute"),
            minutes @ ..2880 => crate::layout::counted(minutes / 60, "hour"),
            minutes => crate::layout::counted(minutes / 1440, "day"),
        };
        let name = self.origin.file_name().unwrap_or_default().to_string_lossy();
        format!("Unsaved work on {}, from {ago} ago", name.trim_start_matches("demo:"))
    }
}

#[derive(Default)]
pub(super) struct Keeper {
    /// With its lock.
    folder: Option<(PathBuf, File)>,
    wanted: Option<Documents>,
    is_behind: bool,
    writing: Option<Task<()>>,
}

impl Keeper {
    /// Goes on with work that has been restored.
    pub fn of(kept: &Kept) -> Self {
        fs::remove_file(kept.folder.join(OFFERED)).ok();
        Self { folder: lock(&kept.folder).ok().map(|lock| (kept.folder.clone(), lock)), ..Self::default() }
    }

    /// `None` if nothing is unsaved.
    pub fn want(&mut self, documents: Option<Documents>) {
        self.is_behind |= documents != self.wanted;
        self.wanted = documents;
    }

    pub fn tend(&mut self, context: &egui::Context) -> Result<()> {
        Task::take_finished(&mut self.writing, context).transpose()?;
        if self.writing.is_none() && self.is_behind {
            self.catch_up()?;
            context.request_repaint_after(super::task::POLL);
        }
        Ok(())
    }

    /// Writes what is left to write, and lets go. Gives the folder, if there is work in it.
    pub fn finish(mut self) -> Result<Option<PathBuf>> {
        let patience = Duration::from_secs(30);
        self.writing.take().and_then(|task| task.wait(patience)).transpose()?;
        self.is_behind.then(|| self.catch_up()).transpose()?;
        self.writing.take().and_then(|task| task.wait(patience)).transpose()?;
        Ok(self.folder.map(|(folder, _)| folder))
    }

    fn catch_up(&mut self) -> Result<()> {
        self.is_behind = false;
        let Some(Documents { state, talk, origin }) = self.wanted.clone() else {
            let Some((folder, lock)) = self.folder.take() else { return Ok(()) };
            drop(lock);
            return fs::remove_dir_all(&folder).map_err(Error::writing(&folder));
        };
        let own = self.folder.take().map_or_else(new_folder, Ok)?;
        let folder = self.folder.insert(own).0.clone();
        self.writing = Some(Task::spawn(move || {
            let origin = if origin.exists() { std::path::absolute(&origin).unwrap_or(origin) } else { origin };
            fs::write(folder.join(ORIGIN), origin.to_string_lossy().as_bytes()).map_err(Error::writing(&folder))?;
            match talk {
                Some(talk) => talk.save(folder.join(TALK))?,
                None => drop(fs::remove_file(folder.join(TALK))),
            }
            state.save(folder.join(STATE))
        }));
        Ok(())
    }
}

fn new_folder() -> Result<(PathBuf, File)> {
    list().iter().skip(MOST - 1).try_for_each(Kept::discard)?;
    let parent = own_file(FOLDER)?;
    let made = fs::create_dir_all(&parent).and_then(|()| tempfile::Builder::new().prefix("work-").tempdir_in(&parent));
    made.map(tempfile::TempDir::keep)
        .and_then(|folder| lock(&folder).map(|lock| (folder, lock)))
        .map_err(Error::writing(&parent))
}

//! Files that appear whole or not at all: they are written under another name, and then renamed.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

use crate::{Error, Result};

/// The temporary files and folders that exist now, for `abandon_all`.
static UNFINISHED: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());

fn unfinished() -> MutexGuard<'static, Vec<PathBuf>> {
    UNFINISHED.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Removes everything unfinished and ends the process. No file is renamed once this has begun.
pub(crate) fn abandon_all_and_exit(status: i32) -> ! {
    let paths = unfinished();
    paths.iter().for_each(|path| remove(path));
    std::process::exit(status)
}

fn remove(path: &Path) {
    // A writer may add to a folder while it is being emptied. Past that, nothing more can be done.
    let _removed =
        (0..3).any(|_| fs::remove_file(path).or_else(|_| fs::remove_dir_all(path)).is_ok() || !path.exists());
}

/// A hidden file or folder that is removed unless it has been renamed.
pub(crate) struct Temporary(PathBuf);

impl Temporary {
    fn new<T>(folder: &Path, create: impl FnMut(&Path) -> io::Result<T>) -> io::Result<(Self, T)> {
        let mut paths = unfinished();
        let made = tempfile::Builder::new().prefix(".vizmorph-").disable_cleanup(true).make_in(folder, create)?;
        let (made, path) = made.into_parts();
        paths.push(path.to_path_buf());
        Ok((Self(path.to_path_buf()), made))
    }

    pub fn folder_in(parent: &Path) -> io::Result<Self> {
        Ok(Self::new(parent, |path| fs::create_dir(path))?.0)
    }

    pub fn path(&self) -> &Path {
        &self.0
    }

    /// Runs `rename` with no interruption, so that several files can be put in place as one.
    pub fn finish(self, rename: impl FnOnce(&Path) -> io::Result<()>) -> io::Result<()> {
        let _paths = unfinished();
        rename(&self.0)
    }
}

impl Drop for Temporary {
    fn drop(&mut self) {
        let mut paths = unfinished();
        remove(&self.0);
        paths.retain(|path| *path != self.0);
    }
}

pub(crate) struct WholeFile {
    destination: PathBuf,
    /// `None` for a pipe or a device, which a rename would replace.
    temporary: Option<Temporary>,
    file: File,
}

impl WholeFile {
    pub fn create(path: &Path) -> io::Result<Self> {
        let existing = fs::metadata(path).ok();
        if existing.as_ref().is_some_and(|existing| !existing.is_file()) {
            return Ok(Self { destination: path.to_owned(), temporary: None, file: File::create(path)? });
        }
        // Following a link keeps it a link.
        let destination = fs::canonicalize(path).or_else(|_| std::path::absolute(path))?;
        let folder = destination.parent().unwrap_or(Path::new("."));
        if !folder.is_dir() {
            return Err(io::Error::new(io::ErrorKind::NotFound, "its folder does not exist"));
        }
        let (temporary, file) = Temporary::new(folder, |path| File::create_new(path))?;
        if let Some(existing) = existing {
            file.set_permissions(existing.permissions())?;
        }
        Ok(Self { destination, temporary: Some(temporary), file })
    }

    /// Creates, fills and commits a file.
    pub fn write(path: &Path, fill: impl FnOnce(&mut BufWriter<&File>) -> io::Result<()>) -> Result<()> {
        Self::create(path).and_then(|file| file.fill(fill)).map_err(Error::writing(path))
    }

    /// Fills and commits it.
    pub fn fill(self, fill: impl FnOnce(&mut BufWriter<&File>) -> io::Result<()>) -> io::Result<()> {
        let mut out = BufWriter::with_capacity(1 << 18, &self.file);
        fill(&mut out)?;
        out.flush()?;
        drop(out);
        self.commit()
    }

    /// Where another program may write the contents.
    pub fn unfinished_path(&self) -> &Path {
        self.temporary.as_ref().map_or(&self.destination, Temporary::path)
    }

    pub fn commit(self) -> io::Result<()> {
        let Some(temporary) = self.temporary else { return Ok(()) };
        // A full disk may only be reported now.
        self.file.sync_all()?;
        drop(self.file);
        temporary.finish(|path| fs::rename(path, &self.destination))
    }
}

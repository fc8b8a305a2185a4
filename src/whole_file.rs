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

/// Removes everything unfinished, unless that would mean waiting for a lock that this very thread may hold.
#[cfg(target_os = "linux")]
pub(crate) fn try_abandon_all() {
    if let Ok(paths) = UNFINISHED.try_lock() {
        paths.iter().for_each(|path| remove(path));
    }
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

/// Where a path that is to be written leads, once its links are followed.
#[derive(PartialEq)]
pub(crate) enum Destination {
    /// Also for `-`.
    StandardOutput,
    StandardError,
    /// A pipe, a device, or another descriptor that the shell has opened. A rename would replace it, or the file behind it.
    Device(PathBuf),
    /// It may not exist yet.
    File(PathBuf),
}

impl Destination {
    pub fn of(path: &Path) -> Self {
        const MOST_LINKS: usize = 40;
        if path == Path::new("-") {
            return Self::StandardOutput;
        }
        let descriptors = fs::canonicalize("/dev/fd").ok();
        let mut path = std::path::absolute(path).unwrap_or_else(|_| path.to_owned());
        for _ in 0..MOST_LINKS {
            let folder = path.parent().and_then(|folder| fs::canonicalize(folder).ok());
            let Some((folder, name)) = folder.zip(path.file_name()) else { break };
            if Some(&folder) == descriptors.as_ref() {
                return match name.to_str() {
                    Some("1") => Self::StandardOutput,
                    Some("2") => Self::StandardError,
                    _ => Self::Device(path),
                };
            }
            path = folder.join(name);
            let Ok(target) = fs::read_link(&path) else { break };
            path = folder.join(target);
        }
        let is_device = fs::metadata(&path).is_ok_and(|existing| !existing.is_file() && !existing.is_dir());
        if is_device { Self::Device(path) } else { Self::File(path) }
    }

    /// Whether a second write would follow the first, and not replace it.
    pub fn is_stream(&self) -> bool {
        !matches!(self, Self::File(_))
    }
}

pub(crate) enum WholeFile {
    /// It is renamed to the path once it is complete.
    Hidden(Temporary, File, PathBuf),
    /// It is written as it comes, after whatever is there.
    Stream(Box<dyn Write + Send>),
}

impl WholeFile {
    pub fn create(path: &Path) -> io::Result<Self> {
        let destination = match Destination::of(path) {
            Destination::StandardOutput => return Ok(Self::Stream(Box::new(io::stdout()))),
            Destination::StandardError => return Ok(Self::Stream(Box::new(io::stderr()))),
            Destination::Device(path) => return Ok(Self::Stream(Box::new(File::options().append(true).open(path)?))),
            Destination::File(path) if path.is_dir() => return Err(io::ErrorKind::IsADirectory.into()),
            Destination::File(path) => path,
        };
        let folder = destination.parent().unwrap_or(Path::new("."));
        if !folder.is_dir() {
            return Err(io::Error::new(io::ErrorKind::NotFound, "its folder does not exist"));
        }
        let (temporary, file) = Temporary::new(folder, |path| File::create_new(path))?;
        if let Ok(existing) = fs::metadata(&destination) {
            file.set_permissions(existing.permissions())?;
        }
        Ok(Self::Hidden(temporary, file, destination))
    }

    /// Creates, fills and commits a file.
    pub fn write(path: &Path, fill: impl FnOnce(&mut BufWriter<&mut dyn Write>) -> io::Result<()>) -> Result<()> {
        Self::create(path).and_then(|file| file.fill(fill)).map_err(Error::writing(path))
    }

    /// Fills and commits it.
    pub fn fill(mut self, fill: impl FnOnce(&mut BufWriter<&mut dyn Write>) -> io::Result<()>) -> io::Result<()> {
        let sink: &mut dyn Write = match &mut self {
            Self::Hidden(_, file, _) => file,
            Self::Stream(stream) => stream,
        };
        let mut out = BufWriter::with_capacity(1 << 18, sink);
        fill(&mut out)?;
        out.flush()?;
        drop(out);
        self.commit()
    }

    /// Where another program may write the contents. A stream has no such place.
    pub fn unfinished_path(&self) -> Option<&Path> {
        if let Self::Hidden(temporary, ..) = self { Some(temporary.path()) } else { None }
    }

    pub fn commit(self) -> io::Result<()> {
        let Self::Hidden(temporary, file, destination) = self else { return Ok(()) };
        // A full disk may only be reported now.
        file.sync_all()?;
        drop(file);
        temporary.finish(|path| fs::rename(path, &destination))
    }
}

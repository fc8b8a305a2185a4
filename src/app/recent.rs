//! The files that were opened or saved last, one path to a line.

use std::io::Write;
use std::path::{Path, PathBuf};

use super::system::own_file;
use crate::whole_file::WholeFile;

const FILE: &str = "recent.txt";
const MOST: usize = 8;

/// The newest first, without those that are gone.
pub(super) fn list() -> Vec<PathBuf> {
    let text = own_file(FILE).ok().and_then(|path| std::fs::read_to_string(path).ok()).unwrap_or_default();
    text.lines().map(PathBuf::from).filter(|path| path.exists()).collect()
}

/// The list is only a convenience, so a folder that cannot be written is no reason to complain.
pub(super) fn add(path: &Path) {
    let (Ok(path), Ok(file)) = (dunce::canonicalize(path), own_file(FILE)) else { return };
    let paths =
        Vec::from_iter([path.clone()].into_iter().chain(list().into_iter().filter(|own| *own != path)).take(MOST));
    file.parent().map(std::fs::create_dir_all);
    WholeFile::write(&file, |out| paths.iter().try_for_each(|path| writeln!(out, "{}", path.display()))).ok();
}

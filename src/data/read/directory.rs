//! A directory on disk as a hierarchy. Links are leaves of size 0: they are never followed.

use std::collections::VecDeque;
use std::fs::{self, DirEntry};
use std::io;
use std::path::Path;

use super::job::Job;
use crate::data::error::{counted, listed};
use crate::data::hierarchy::{Entry, Outline};
use crate::data::{Column, DataError, Dataset, Table, limits};

pub(super) fn read(root: &Path, job: &mut Job) -> Result<Dataset, DataError> {
    let absolute = root.canonicalize()?;
    let name = absolute.file_name().unwrap_or(absolute.as_os_str()).to_string_lossy().into_owned();
    let mut outline = Outline::default();
    outline.push(Entry { name, row: Some(0), ..Entry::default() });
    let (mut types, mut unreadable) = (vec!["(folder)".to_owned()], Vec::new());
    let mut folders = VecDeque::from([(0, root.to_owned(), 0usize)]);
    while let Some((parent, path, depth)) = folders.pop_front() {
        limits::DEPTH.check(depth)?;
        let mut entries = match fs::read_dir(&path).and_then(Iterator::collect::<io::Result<Vec<DirEntry>>>) {
            Ok(entries) => entries,
            Err(error) if parent == 0 => return Err(error.into()),
            Err(error) => {
                unreadable.push(format!("{} ({error})", path.display()));
                Vec::new()
            }
        };
        if entries.is_empty() {
            outline.entries[parent].size = Some(0.0);
        }
        entries.sort_by_cached_key(DirEntry::file_name);
        for entry in entries {
            let (node, path) = (types.len(), entry.path());
            let (kind, size) = match entry.metadata() {
                Ok(metadata) if metadata.is_dir() => {
                    folders.push_back((node, path, depth + 1));
                    ("(folder)".to_owned(), None)
                }
                Ok(metadata) if metadata.is_symlink() => ("(link)".to_owned(), Some(0.0)),
                Ok(metadata) => (file_type(&path), Some(metadata.len() as f64)),
                Err(error) => {
                    unreadable.push(format!("{} ({error})", path.display()));
                    (file_type(&path), Some(0.0))
                }
            };
            let name = entry.file_name().to_string_lossy().into_owned();
            outline.push(Entry { name, parent: Some(parent), size, row: Some(node) });
            types.push(kind);
        }
    }
    if types.len() == 1 {
        return Err(DataError::Invalid("the directory is empty".to_owned()));
    }
    if !unreadable.is_empty() {
        let count = counted(unreadable.len(), "item");
        job.warn(format!("{count} could not be read, and count as 0: {}", listed(unreadable.iter())));
    }
    let attributes = Table::new(vec![Column::categories("type", types.iter().map(Some))])?;
    outline.finish(Some(&attributes), Some("bytes"), &mut job.notes.warnings).map(Dataset::Hierarchy)
}

fn file_type(path: &Path) -> String {
    path.extension().map_or("(none)".to_owned(), |extension| extension.to_string_lossy().to_lowercase())
}

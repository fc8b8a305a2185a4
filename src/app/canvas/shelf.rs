//! The user's own shapes, which every canvas offers in its palette.

use std::io::{ErrorKind, Write};
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use crate::spec::Shape;
use crate::whole_file::WholeFile;
use crate::{Error, Result};

/// The newest version of the file. Every version has a fixture in `tests/fixtures/canvases`.
const VERSION: u32 = 1;

#[derive(Serialize, Deserialize)]
struct Stored {
    version: u32,
    shapes: Vec<String>,
}

pub(super) fn path() -> Result<PathBuf> {
    crate::app::system::own_file("shapes.toml")
}

pub(super) fn read(path: &Path) -> Result<Vec<Shape>> {
    let fault = |cause: String| Error::Story { path: path.to_owned(), cause };
    let text = match std::fs::read_to_string(path) {
        Err(error) if error.kind() == ErrorKind::NotFound => return Ok(Vec::new()),
        text => text.map_err(|error| fault(error.to_string()))?,
    };
    let Stored { version, shapes } = toml::from_str(&text).map_err(|error| fault(error.to_string()))?;
    if version > VERSION {
        return Err(fault(format!(
            "it is of version {version}, and this vizmorph reads up to {VERSION}; update vizmorph"
        )));
    }
    shapes.iter().map(|shape| shape.parse().map_err(|error: Error| fault(error.to_string()))).collect()
}

/// Changes the file as it is now, since another window may have changed it too. One that cannot be read is left alone.
pub(super) fn change(path: &Path, edit: impl FnOnce(&mut Vec<Shape>)) -> Result<Vec<Shape>> {
    let mut shapes = read(path)?;
    edit(&mut shapes);
    path.parent().map_or(Ok(()), std::fs::create_dir_all).map_err(Error::writing(path))?;
    let stored = Stored { version: VERSION, shapes: shapes.iter().map(Shape::to_string).collect() };
    WholeFile::write(path, |out| {
        out.write_all(toml::to_string_pretty(&stored).map_err(std::io::Error::other)?.as_bytes())
    })?;
    Ok(shapes)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn shapes_are_added_to_a_version_1_file_and_a_newer_file_is_left_alone() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("shapes.toml");
        std::fs::write(&path, include_str!("../../../tests/fixtures/canvases/shapes-v1.toml")).unwrap();
        change(&path, |shapes| shapes.push("circle:1,2,3".parse().unwrap())).unwrap();
        let names: Vec<_> = read(&path).unwrap().iter().map(Shape::name).collect();
        assert_eq!(names, ["trace", "ring", "circle"]);

        std::fs::write(&path, "version = 2\nshapes = []").unwrap();
        assert!(change(&path, Vec::clear).unwrap_err().to_string().contains("update vizmorph"));
        assert_eq!(std::fs::read_to_string(&path).unwrap(), "version = 2\nshapes = []");
    }
}

//! The user's own shapes and transmogrifiers, which every canvas offers in its palette.

use std::io::{ErrorKind, Write};
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use crate::spec::{Link, Shape};
use crate::transmogrify::Template;
use crate::whole_file::WholeFile;
use crate::{Error, Result};

/// The newest version of the file. Every version has a fixture in `tests/fixtures/canvases`.
const VERSION: u32 = 2;

#[derive(Serialize, Deserialize)]
struct Stored {
    version: u32,
    shapes: Vec<String>,
    /// Since version 2.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    transmogrifiers: Vec<Transmogrifier>,
}

#[derive(Serialize, Deserialize)]
struct Transmogrifier {
    source: Shape,
    destination: Shape,
    link: Link,
}

impl Stored {
    fn of(templates: &[Template]) -> Self {
        let mut stored = Self { version: VERSION, shapes: Vec::new(), transmogrifiers: Vec::new() };
        for Template { shape, destination } in templates.iter().cloned() {
            match destination {
                Some((destination, link)) => {
                    let link = Link { from: 0, to: 1, step: 0, until: None, ..link };
                    stored.transmogrifiers.push(Transmogrifier { source: shape, destination, link });
                }
                None => stored.shapes.push(shape.to_string()),
            }
        }
        stored
    }
}

pub(super) fn path() -> Result<PathBuf> {
    crate::app::system::own_file("shapes.toml")
}

pub(super) fn read(path: &Path) -> Result<Vec<Template>> {
    let fault = |cause: String| Error::Story { path: path.to_owned(), cause };
    let text = match std::fs::read_to_string(path) {
        Err(error) if error.kind() == ErrorKind::NotFound => return Ok(Vec::new()),
        text => text.map_err(|error| fault(error.to_string()))?,
    };
    let Stored { version, shapes, transmogrifiers } =
        toml::from_str(&text).map_err(|error| fault(error.to_string()))?;
    if version > VERSION {
        return Err(fault(format!(
            "it is of version {version}, and this vizmorph reads up to {VERSION}; update vizmorph"
        )));
    }
    let lone =
        shapes.iter().map(|shape| shape.parse::<Shape>().map(Template::from).map_err(|error| fault(error.to_string())));
    let whole = transmogrifiers
        .into_iter()
        .map(|kept| Ok(Template { shape: kept.source, destination: Some((kept.destination, kept.link)) }));
    lone.chain(whole).collect()
}

/// Changes the file as it is now, since another window may have changed it too. One that cannot be read is left alone.
pub(super) fn change(path: &Path, edit: impl FnOnce(&mut Vec<Template>)) -> Result<Vec<Template>> {
    let mut shapes = read(path)?;
    edit(&mut shapes);
    path.parent().map_or(Ok(()), std::fs::create_dir_all).map_err(Error::writing(path))?;
    let stored = Stored::of(&shapes);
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
        change(&path, |shapes| shapes.push("circle:1,2,3".parse::<Shape>().unwrap().into())).unwrap();
        let names: Vec<_> = read(&path).unwrap().iter().map(Template::name).collect();
        assert_eq!(names, ["trace", "ring", "circle"]);

        std::fs::write(&path, "version = 3\nshapes = []").unwrap();
        assert!(change(&path, Vec::clear).unwrap_err().to_string().contains("update vizmorph"));
        assert_eq!(std::fs::read_to_string(&path).unwrap(), "version = 3\nshapes = []");
    }

    #[test]
    fn a_version_2_file_keeps_its_transmogrifier_through_a_change() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("shapes.toml");
        std::fs::write(&path, include_str!("../../../tests/fixtures/canvases/shapes-v2.toml")).unwrap();
        change(&path, |templates| drop(templates.remove(0))).unwrap();
        let [kept] = &read(&path).unwrap()[..] else { panic!("one is left") };
        assert_eq!(kept.name(), "ring to rectangle");
        assert_eq!(kept.destination.as_ref().unwrap().1.layout, crate::spec::Layout::Unrolled);
    }
}

//! Data that is built into the binary. A file name of `demo:NAME` opens it.

pub(crate) mod pictures;
mod stand_ins;

use std::path::Path;

use crate::data::{self, Loaded, Progress, ReadOptions, Synthetic};
use crate::{Error, Result};

/// Writes the text of a file.
type Make = fn() -> String;

const FILES: &[(&str, &[u8])] = &[
    ("countries.json", include_bytes!("../../datasets/countries.json")),
    ("gapminder.csv", include_bytes!("../../datasets/gapminder.csv")),
    // Every page would carry it.
    #[cfg(not(browser))]
    ("zipcodes.csv.gz", include_bytes!("../../datasets/zipcodes.csv.gz")),
    ("cars.csv", include_bytes!("../../datasets/cars.csv")),
    ("flare.json", include_bytes!("../../datasets/flare.json")),
    ("miserables.json", include_bytes!("../../datasets/miserables.json")),
    ("penguins.json", include_bytes!("../../datasets/penguins.json")),
    ("seattle-weather.csv", include_bytes!("../../datasets/seattle-weather.csv")),
];

const STORIES: [(&str, &str); 9] = [
    ("nations", include_str!("../../stories/nations.toml")),
    ("parallel", include_str!("../../stories/parallel.toml")),
    ("hyperbox", include_str!("../../stories/hyperbox.toml")),
    ("spiral", include_str!("../../stories/spiral.toml")),
    ("treemap", include_str!("../../stories/treemap.toml")),
    ("network", include_str!("../../stories/network.toml")),
    ("tour", include_str!("../../stories/tour.toml")),
    ("explore", include_str!("../../stories/explore.toml")),
    ("handles", include_str!("../../stories/handles.toml")),
];

pub(crate) fn story(name: &str) -> Result<String, String> {
    let found = STORIES.iter().find(|(known, _)| *known == name).map(|(_, text)| text.to_string());
    found.ok_or_else(|| format!("no such story is built in; there are {}", STORIES.map(|(name, _)| name).join(", ")))
}

pub(crate) fn name_in(path: &Path) -> Option<&str> {
    path.to_str()?.strip_prefix("demo:")
}

fn stem(file: &str) -> &str {
    file.split_once('.').map_or(file, |(stem, _)| stem)
}

pub(crate) fn load(name: &str, options: &ReadOptions) -> Result<Loaded> {
    if let Some((file, bytes)) = FILES.iter().find(|(file, _)| stem(file) == name) {
        return Ok(data::read_memory(file, bytes, options)?);
    }
    if let Some(&(kind, _)) = Synthetic::ALL.iter().find(|(_, known)| *known == name) {
        return Ok(kind.table(kind.usual_rows(), 0)?.into());
    }
    if let Some((file, make)) = stand_ins::FILES.iter().find(|(file, _)| stem(file) == name) {
        return Ok(data::read_memory(file, make().as_bytes(), options)?);
    }
    let names = FILES.iter().map(|(file, _)| stem(file)).chain(Synthetic::ALL.map(|(_, name)| name));
    let names = Vec::from_iter(names.chain(stand_ins::FILES.map(|(file, _)| stem(file))));
    Err(Error::setting(format!("there is no demo data called '{name}'; there are {}", names.join(", "))))
}

/// Reads a file, or the data that is built in.
pub(crate) fn read(file: &Path, options: &ReadOptions, progress: &Progress) -> Result<Loaded> {
    match name_in(file) {
        Some(name) => load(name, options),
        None => Ok(data::read_path(file, options, progress)?),
    }
}

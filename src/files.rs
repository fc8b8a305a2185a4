//! Where a scene's data comes from: the disk, the demo data, or files in memory.

use std::collections::BTreeMap;
use std::io::Read;
use std::path::{Component, Path, PathBuf};
use std::sync::Arc;

use crate::data::{self, Inputs, Loaded, Mentions, Progress, ReadOptions, Regions, listed};
use crate::marks::{HeldColors, Icon};
use crate::message::Message;
use crate::overwriting::Guard;
use crate::spec::MapSampling;
use crate::{Error, Result, demo};

/// Files in memory, by the names that a story gives them. Clones share the bytes.
///
/// ```
/// let story = "version = 2\n[data]\nfile = 'towns.csv'\n[[step]]\nview = 'bar:town,area'";
/// let files = vizmorph::Files::new().with("towns.csv", *b"town,area\nNordau,12\nWestau,8\n");
/// let mut scene = vizmorph::Scene::load_from(&story.parse()?, &files)?;
/// assert_eq!(scene.values(1.0)?.rows(), 2);
/// # Ok::<(), vizmorph::Error>(())
/// ```
#[derive(Clone, Default)]
#[must_use]
pub struct Files {
    named: BTreeMap<PathBuf, File>,
    has_disk: bool,
}

#[derive(Clone)]
enum File {
    Bytes(Arc<[u8]>),
    /// With the reader's warnings.
    Read(Inputs, Vec<Message>),
}

/// Without `./`.
fn plain(name: &Path) -> PathBuf {
    name.components().filter(|part| *part != Component::CurDir).collect()
}

impl Files {
    /// No files.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a file of any format that can be read.
    pub fn with(mut self, name: impl AsRef<Path>, bytes: impl Into<Arc<[u8]>>) -> Self {
        self.named.insert(plain(name.as_ref()), File::Bytes(bytes.into()));
        self
    }

    /// Adds data that has been read already, such as a [`Table`](data::Table).
    pub fn with_data(mut self, name: impl AsRef<Path>, data: impl Into<Loaded>) -> Self {
        let (inputs, warnings) = parts(data.into());
        self.named.insert(plain(name.as_ref()), File::Read(inputs, warnings));
        self
    }

    /// Lets any other name be read from disk.
    pub fn and_disk(self) -> Self {
        Self { has_disk: true, ..self }
    }

    pub(crate) fn from_assets(assets: Vec<(String, Vec<u8>)>) -> Self {
        assets.into_iter().fold(Self::new(), |files, (name, bytes)| files.with(name, bytes))
    }

    pub(crate) fn with_inputs(mut self, name: impl AsRef<Path>, inputs: Inputs) -> Self {
        self.named.insert(plain(name.as_ref()), File::Read(inputs, Vec::new()));
        self
    }

    fn read(&self, name: &Path, options: &ReadOptions) -> Result<(Inputs, Vec<Message>)> {
        match self.named.get(&plain(name)) {
            Some(File::Read(inputs, warnings)) => Ok((inputs.clone(), warnings.clone())),
            Some(File::Bytes(_)) if options.nodes.is_some() && !self.has_disk => {
                Err(Error::setting("a separate list of nodes is read only from disk; give the graph as one file"))
            }
            Some(File::Bytes(bytes)) => Ok(parts(data::read_memory(&name.to_string_lossy(), bytes, options)?)),
            None => {
                let names = self.named.keys().map(|own| own.display());
                let given = if self.named.is_empty() { "none".into() } else { listed(names) };
                Err(Error::setting(format!("the story needs the file '{}'; it was given {given}", name.display())))
            }
        }
    }
}

/// The data, and the reader's warnings.
pub(crate) fn parts(loaded: Loaded) -> (Inputs, Vec<Message>) {
    let warnings = loaded.messages();
    (loaded.dataset.into(), warnings)
}

/// Reads whatever a spec names.
#[derive(Clone, Default)]
pub(crate) struct Loader {
    pub progress: Progress,
    pub files: Option<Files>,
    /// The files that its scene has read, and those of any scene that this one was built from.
    pub guard: Guard,
    /// If it is given, only the columns that it names are read from a Parquet file on disk.
    pub used_columns: Option<Mentions>,
    /// The colours that its scenes have given to categories, also before their data last changed.
    pub colors: HeldColors,
}

impl Loader {
    /// One that reads the disk, for another thread to watch.
    pub fn watched(progress: &Progress) -> Self {
        Self { progress: progress.clone(), ..Self::default() }
    }

    pub fn is_from_memory(&self, file: &Path) -> bool {
        let covers = |files: &Files| !files.has_disk || files.named.contains_key(&plain(file));
        demo::name_in(file).is_none() && self.files.as_ref().is_some_and(covers)
    }

    /// With the reader's warnings.
    pub fn read(&self, file: &Path, options: &ReadOptions) -> Result<(Inputs, Vec<Message>)> {
        let read = match self.files.as_ref().filter(|_| self.is_from_memory(file)) {
            Some(files) => files.read(file, options),
            None if let Some(used) = self.used_columns.as_ref().filter(|_| demo::name_in(file).is_none()) => {
                data::read_columns(file, options, &self.progress, Some(used)).map(parts).map_err(Error::from)
            }
            None => demo::read(file, options, &self.progress).map(parts),
        };
        self.progress.prepare();
        read
    }

    /// A file that holds no data, such as a font.
    pub fn bytes(&self, file: &Path) -> Result<Arc<[u8]>> {
        /// Larger than any font, and far smaller than a device that never ends.
        const MOST_BYTES: u64 = 1 << 28;
        let fault =
            |cause: &dyn std::fmt::Display| Error::setting(format!("{} cannot be read: {cause}", file.display()));
        if let Some(files) = self.files.as_ref().filter(|_| self.is_from_memory(file)) {
            let Some(File::Bytes(bytes)) = files.named.get(&plain(file)) else {
                return Err(fault(&"it was not given"));
            };
            return Ok(bytes.clone());
        }
        let mut bytes = Vec::new();
        let read = std::fs::File::open(file).and_then(|own| own.take(MOST_BYTES).read_to_end(&mut bytes));
        read.map(|_| bytes.into()).map_err(|error| fault(&error))
    }

    pub fn icon(&self, file: &Path) -> Result<Icon> {
        if let Some(name) = demo::name_in(file) {
            return Ok(Icon::of_image(&crate::marks::svg::rasterize(&demo::pictures::svg(name)?)?));
        }
        match self.unwatched().read(file, &ReadOptions::default())? {
            (Inputs::Picture(picture), _) => Ok(Icon::new(&picture)),
            _ => Err(Error::setting(format!("{} is not a picture; give a PNG, a JPEG or an SVG", file.display()))),
        }
    }

    /// The shapes in a file. `layer` chooses among the objects of TopoJSON.
    pub fn regions(&self, file: &Path, layer: Option<String>) -> Result<(Arc<Regions>, Vec<Message>)> {
        let (inputs, warnings) = self.read(file, &ReadOptions { sheet: layer, ..ReadOptions::default() })?;
        let Inputs::Regions(regions) = inputs else {
            let cause = format!("{} holds no regions", file.display());
            return Err(Error::setting(message![cause; MapSampling::regions, " takes GeoJSON or TopoJSON"]));
        };
        // The reader's advice names the sheet, which here belongs to the table.
        let of_layer = |warning: Message| warning.replacing(&ReadOptions::sheet, &MapSampling::layer);
        Ok((regions, warnings.into_iter().map(of_layer).collect()))
    }

    /// For later builds, which nobody watches.
    pub fn unwatched(&self) -> Self {
        Self { progress: Progress::default(), ..self.clone() }
    }
}

//! Where a scene's data comes from: the disk, the demo data, or files in memory.

use std::collections::BTreeMap;
use std::path::{Component, Path, PathBuf};
use std::sync::Arc;

use crate::data::{self, Loaded, Progress, ReadOptions, Regions, listed};
use crate::stage::Inputs;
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
pub struct Files(BTreeMap<PathBuf, File>);

#[derive(Clone)]
enum File {
    Bytes(Arc<[u8]>),
    Read(Inputs),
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
        self.0.insert(plain(name.as_ref()), File::Bytes(bytes.into()));
        self
    }

    /// Adds data that has been read already, such as a [`Table`](data::Table).
    pub fn with_data(self, name: impl AsRef<Path>, data: impl Into<Loaded>) -> Self {
        self.with_inputs(name, data.into().dataset.into())
    }

    pub(crate) fn with_inputs(mut self, name: impl AsRef<Path>, inputs: Inputs) -> Self {
        self.0.insert(plain(name.as_ref()), File::Read(inputs));
        self
    }

    fn read(&self, name: &Path, options: &ReadOptions) -> Result<(Inputs, Vec<String>)> {
        if options.nodes.is_some() {
            return Err(Error::setting("a separate list of nodes is read only from disk; give the graph as one file"));
        }
        match self.0.get(&plain(name)) {
            Some(File::Read(inputs)) => Ok((inputs.clone(), Vec::new())),
            Some(File::Bytes(bytes)) => Ok(parts(data::read_bytes(&name.to_string_lossy(), bytes, options)?)),
            None => {
                let given =
                    if self.0.is_empty() { "none".into() } else { listed(self.0.keys().map(|own| own.display())) };
                Err(Error::setting(format!("the story needs the file '{}'; it was given {given}", name.display())))
            }
        }
    }
}

fn parts(Loaded { dataset, warnings, .. }: Loaded) -> (Inputs, Vec<String>) {
    (dataset.into(), warnings)
}

/// Reads whatever a spec names.
#[derive(Clone, Default)]
pub(crate) struct Loader {
    pub progress: Progress,
    /// If there are any, the disk is never read.
    pub files: Option<Files>,
}

impl Loader {
    /// With the reader's warnings.
    pub fn read(&self, file: &Path, options: &ReadOptions) -> Result<(Inputs, Vec<String>)> {
        match self.files.as_ref().filter(|_| demo::name_in(file).is_none()) {
            Some(files) => files.read(file, options),
            None => demo::read(file, options, &self.progress).map(parts),
        }
    }

    /// The shapes in a file. `layer` chooses among the objects of TopoJSON.
    pub fn regions(&self, file: &Path, layer: Option<String>) -> Result<(Arc<Regions>, Vec<String>)> {
        let (inputs, warnings) = self.read(file, &ReadOptions { sheet: layer, ..ReadOptions::default() })?;
        let Inputs::Regions(regions) = inputs else {
            let name = file.display();
            return Err(Error::setting(format!("{name} holds no regions; --regions takes GeoJSON or TopoJSON")));
        };
        // The reader's advice names --sheet, which here belongs to the table.
        Ok((regions, warnings.iter().map(|warning| warning.replace("--sheet", "--layer")).collect()))
    }

    /// For later builds, which nobody watches.
    pub fn unwatched(&self) -> Self {
        Self { progress: Progress::default(), files: self.files.clone() }
    }
}

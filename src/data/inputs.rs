//! The data that a scene is made of, in a form that several scenes can share.

use std::sync::Arc;

use super::{Dataset, Graph, Hierarchy, Picture, Regions, Table};
use crate::{Error, Result};

#[derive(Clone)]
pub(crate) enum Inputs {
    Table(Arc<Table>),
    Graph(Arc<Graph>),
    Hierarchy(Arc<Hierarchy>),
    Regions(Arc<Regions>),
    Picture(Arc<Picture>),
    /// For a canvas, whose spec holds its images.
    Nothing,
}

impl From<Dataset> for Inputs {
    fn from(dataset: Dataset) -> Self {
        match dataset {
            Dataset::Table(table) => Self::Table(table.into()),
            Dataset::Graph(graph) => Self::Graph(graph.into()),
            Dataset::Hierarchy(hierarchy) => Self::Hierarchy(hierarchy.into()),
            Dataset::Regions(regions) => Self::Regions(regions.into()),
            Dataset::Image(picture) => Self::Picture(picture.into()),
        }
    }
}

impl Inputs {
    /// Its rows: a graph's nodes, a hierarchy's leaves or the properties of regions.
    pub fn table(&self) -> Result<Arc<Table>> {
        Ok(match self {
            Self::Table(table) => table.clone(),
            Self::Graph(graph) => graph.nodes().clone().into(),
            Self::Hierarchy(hierarchy) => hierarchy.leaf_table()?.into(),
            Self::Regions(regions) => regions.properties().clone().into(),
            Self::Nothing => return Err(Error::setting("a canvas has no rows of data; load a file for this scene")),
            Self::Picture(picture) => {
                let size = format!("{}x{}", picture.width(), picture.height());
                return Err(Error::setting(format!(
                    "this is an image ({size}), but the scene needs rows of data, such as a CSV file"
                )));
            }
        })
    }
}

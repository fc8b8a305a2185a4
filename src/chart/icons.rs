//! The pictures that a column names, one for each row.

use std::collections::BTreeMap;
use std::path::Path;
use std::sync::Arc;

use super::{Chart, Structure};
use crate::data::Table;
use crate::marks::Icon;
use crate::message::Message;
use crate::spec::origin::legible;
use crate::{Error, Result};

/// Each is read and kept, and no chart has room to show more.
pub(crate) const MOST_ICONS: usize = 2000;

pub(crate) struct Icons {
    column: usize,
    /// By the text of their cells.
    pub pictures: BTreeMap<String, Icon>,
    pub(super) warnings: Vec<Message>,
}

impl Icons {
    /// Reads those that the rows of `table` name.
    pub(super) fn new(name: &str, table: &Table, structure: &Structure) -> Result<Arc<Self>> {
        let column = table.index_of(name)?;
        let Some((_, files)) = table.columns()[column].as_codes().filter(|(_, own)| own.len() <= MOST_ICONS) else {
            return Err(Error::setting(format!("'{name}' must hold the names of at most {MOST_ICONS} picture files")));
        };
        let folder = &structure.folder;
        let picture = |file: &String| Ok((file.clone(), structure.icon(&folder.join(file))?));
        let pictures = files.iter().map(picture).collect::<Result<_>>()?;
        // A table from someone else could name any picture of its reader's.
        let home = Path::new(".").join(folder).canonicalize().unwrap_or_default();
        let outside = files.iter().filter_map(|file| folder.join(file).canonicalize().ok());
        let warning = |file: std::path::PathBuf| {
            let cause = format!("'{name}' names {}, which is outside the data's folder", legible(&file));
            message![cause; "what you export may hold it"]
        };
        let warnings = outside.filter(|file| !file.starts_with(&home)).map(warning).collect();
        Ok(Self { column, pictures, warnings }.into())
    }
}

impl Chart {
    /// The picture of the first of these rows that has one.
    pub fn icon_of(&self, rows: &[u32]) -> Option<&Icon> {
        let icons = self.icons.as_ref()?;
        let files = &self.structure.table.columns()[icons.column];
        rows.iter().take(100).find_map(|&row| icons.pictures.get(&files.text(self.file_row(row as usize))?))
    }
}

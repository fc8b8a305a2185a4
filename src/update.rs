//! Gives a scene new data: rows that join its own, or data that replaces them.
//!
//! A scene's data never changes. The scene is built again from the merged rows, with the same spec and the colours
//! that it had, and a `RowMatch` says which old row each new one is.

use std::path::Path;
use std::sync::Arc;

use crate::chart::{matched, recent_rows};
use crate::data::{Inputs, Loaded, RowMatch, Table};
use crate::files::{Loader, parts};
use crate::message::Message;
use crate::spec::{Source, Spec};
use crate::{Error, Files, Result, Scene};

/// What has come for a scene, and is not yet a part of it.
#[derive(Clone, Default)]
pub(crate) struct NewData {
    /// Data that takes the place of the scene's own.
    pub replacement: Option<Inputs>,
    /// Rows that follow the replacement, or else the scene's own. They have the same columns.
    pub appended: Vec<Arc<Table>>,
    /// What was guessed or lost in reading the latest of these.
    warnings: Vec<Message>,
}

/// A scene's data with the new data merged into it.
pub(crate) struct Merged {
    source: Source,
    inputs: Inputs,
    warnings: Vec<Message>,
    pub rows: RowMatch,
}

/// All that it takes to build a scene again, on any thread.
pub(crate) struct Blueprint {
    pub spec: Spec,
    pub loader: Loader,
    inputs: Inputs,
}

fn table_of(inputs: &Inputs) -> Result<&Arc<Table>> {
    match inputs {
        Inputs::Table(table) => Ok(table),
        _ => Err(Error::setting("rows can be appended only to a table; update this scene with all of its data")),
    }
}

impl NewData {
    pub fn is_empty(&self) -> bool {
        self.replacement.is_none() && self.appended.is_empty()
    }

    /// Takes the place of the `old` data, and of all that has come so far.
    pub fn replace(&mut self, old: &Inputs, (inputs, warnings): (Inputs, Vec<Message>)) -> Result<()> {
        if let Inputs::Nothing = old {
            return Err(Error::setting("a canvas has no rows of data to update"));
        }
        *self = Self { replacement: Some(inputs), appended: Vec::new(), warnings };
        Ok(())
    }

    /// Adds rows after the `old` data and all that has come so far. Its time depends on the new rows alone.
    /// Gives what the user should know of them.
    pub fn append(&mut self, old: &Inputs, rows: Loaded) -> Result<&[Message]> {
        let model = table_of(self.replacement.as_ref().unwrap_or(old))?;
        let warnings = rows.messages();
        let (rows, losses) = rows.into_table()?.fitted_to(model)?;
        self.appended.push(rows.into());
        self.warnings = [warnings, losses].concat();
        Ok(&self.warnings)
    }

    /// Puts data that came later after its own.
    pub fn extend(&mut self, later: Self) {
        if later.replacement.is_some() {
            *self = later;
        } else if !later.is_empty() {
            self.appended.extend(later.appended);
            self.warnings = later.warnings;
        }
    }

    /// Joins its rows into one table, without those that have left the spec's window, so that they can wait for long.
    pub fn compact(&mut self, spec: &Spec) {
        let [first, later @ ..] = &self.appended[..] else { return };
        let table = first.extended_by(later);
        let recent = recent_rows(&table, spec).map(|rows| table.retaining(&rows));
        self.appended = vec![recent.unwrap_or(table).into()];
    }

    /// Merges it with the data of a scene. Once rows are appended, those that have left a window are dropped.
    pub fn merged_into(&self, Blueprint { spec, inputs: old, .. }: &Blueprint) -> Result<Merged> {
        let mut inputs = self.replacement.as_ref().unwrap_or(old).clone();
        let mut kept = None;
        if !self.appended.is_empty() {
            let table = table_of(&inputs)?.extended_by(&self.appended);
            kept = recent_rows(&table, spec);
            inputs = Inputs::Table(kept.as_ref().map(|rows| table.retaining(rows)).unwrap_or(table).into());
        }
        let old = old.table()?;
        let rows = match (&self.replacement, kept, &spec.chart.key) {
            (None, None, _) => RowMatch::Shifted { dropped: 0, kept: old.rows() },
            (None, Some(kept), _) => RowMatch::of_kept(&kept, old.rows()),
            // Cells are cut anew each time, so none is the same as before.
            _ if spec.chart.reduced => RowMatch::NONE,
            (.., Some(key)) => RowMatch::Listed(matched([&old, &*inputs.table()?], key)?.into()),
            _ => RowMatch::by_position(&old, &*inputs.table()?),
        };
        Ok(Merged { source: spec.source.clone(), inputs, warnings: self.warnings.clone(), rows })
    }
}

impl Merged {
    /// The same for a spec whose row numbers count the new rows already.
    pub fn with_same_row_numbers(self) -> Result<Self> {
        Ok(Self { rows: RowMatch::Shifted { dropped: 0, kept: self.inputs.table()?.rows() }, ..self })
    }
}

impl Loader {
    /// The same, but it finds this data under a file's name, whatever the disk has there.
    pub fn holding(&self, file: &Path, inputs: &Inputs) -> Self {
        let files = self.files.clone().unwrap_or_else(|| Files::new().and_disk());
        Self { files: Some(files.with_inputs(file, inputs.clone())), ..self.clone() }
    }
}

impl Blueprint {
    /// The scene with the merged data. One that shows another file keeps its own.
    pub fn build(&self, merged: &Merged) -> Result<Scene> {
        let mut loader = self.loader.holding(&merged.source.file, &merged.inputs);
        loader.colors = loader.colors.next();
        let mut spec = self.spec.clone();
        if spec.source != merged.source {
            let own =
                loader.is_from_memory(&spec.source.file).then(|| loader.read(&spec.source.file, &spec.source.read));
            let own = own.transpose()?.unwrap_or_else(|| (self.inputs.clone(), Vec::new()));
            return Scene::of(own, &spec, None, &loader);
        }
        spec.renumber(&merged.rows);
        // The spec lists columns that were only chosen by default, and the new data need not have those.
        if let (Inputs::Table(old), Inputs::Table(new)) = (&self.inputs, &merged.inputs) {
            spec.chart.columns.retain(|name| new.index_of(name).is_ok() || old.index_of(name).is_err());
        }
        Scene::of((merged.inputs.clone(), merged.warnings.clone()), &spec, None, &loader)
    }
}

impl Scene {
    /// Replaces its data. The spec stays, and so does the colour of each category. After an error it is as it was.
    ///
    /// Pinned rows are found again by the chart's `key`, or else by their position. To see the chart morph to the new
    /// data, use [`Player::update`](crate::player::Player::update).
    pub fn update(&mut self, data: impl Into<Loaded>) -> Result<()> {
        let mut new = NewData::default();
        new.replace(&self.inputs, parts(data.into())).and_then(|()| self.take_in(&new)).map_err(Error::public)
    }

    /// Adds rows after its own. They are matched with its columns by name. After an error it is as it was.
    ///
    /// If the chart has a `window`, the rows that have left it are dropped.
    ///
    /// ```
    /// use vizmorph::data::{Column, Table};
    /// use vizmorph::spec::{Spec, View};
    ///
    /// let sales = |shop: &str| Table::new(vec![Column::categories("shop", [Some(shop)])]);
    /// let mut bars = vizmorph::Scene::new(sales("North")?, &Spec::of("bar:shop".parse::<View>()?))?;
    /// bars.append(sales("South")?)?;
    /// assert_eq!(bars.values(1.0)?.rows(), 2);
    /// # Ok::<(), vizmorph::Error>(())
    /// ```
    pub fn append(&mut self, rows: impl Into<Loaded>) -> Result<()> {
        let mut new = NewData::default();
        new.append(&self.inputs, rows.into()).map(drop).and_then(|()| self.take_in(&new)).map_err(Error::public)
    }

    /// Becomes the scene of its data with the new data. After an error it is as it was.
    pub(crate) fn take_in(&mut self, new: &NewData) -> Result<()> {
        let blueprint = self.blueprint();
        *self = blueprint.build(&new.merged_into(&blueprint)?)?;
        Ok(())
    }

    /// Whether both are of the very same table.
    pub(crate) fn has_data_of(&self, other: &Self) -> bool {
        matches!((&self.inputs, &other.inputs), (Inputs::Table(own), Inputs::Table(other)) if Arc::ptr_eq(own, other))
    }

    pub(crate) fn blueprint(&self) -> Blueprint {
        Blueprint { spec: self.spec(), loader: self.loader.clone(), inputs: self.inputs.clone() }
    }

    /// A scene of a table that will grow. It leaves out the rows that have left its window already.
    #[cfg(not(browser))]
    pub(crate) fn of_recent_rows(loaded: Loaded, spec: &Spec, loader: &Loader) -> Result<Self> {
        let (mut inputs, warnings) = parts(loaded);
        let table = table_of(&inputs)?;
        let mut spec = spec.clone();
        if let Some(kept) = recent_rows(table, &spec) {
            spec.renumber(&RowMatch::of_kept(&kept, table.rows()));
            inputs = Inputs::Table(table.retaining(&kept).into());
        }
        loader.progress.prepare();
        let loader = loader.holding(&spec.source.file, &inputs);
        Self::of((inputs, [spec.warnings_of_files_outside(), warnings].concat()), &spec, None, &loader)
    }
}

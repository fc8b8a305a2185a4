//! Arrow record batches as columns. Parquet is decoded into them too, so that both keep the same meanings.

mod arrays;
mod float32;
pub(in crate::data::read) mod ipc;
mod pandas;

use std::collections::HashMap;

use arrow_array::cast::AsArray;
use arrow_array::{ArrayRef, RecordBatch, RecordBatchReader};
use arrow_schema::{DataType, FieldRef};
use indexmap::{IndexMap, IndexSet};
use rayon::prelude::*;

pub(super) use self::arrays::NO_ZONE;
use crate::data::error::quoted;
use crate::data::memory::Footprint;
use crate::data::read::guard::contained;
use crate::data::read::job::Job;
use crate::data::read::typing::{self, Cells, Draft, Strings};
use crate::data::{DataError, Table, limits};

const FORMAT: &str = "Arrow";

/// The columns of some rows.
#[derive(Default)]
pub(in crate::data::read) struct Columns {
    /// By name, and by how many before it have that name.
    drafts: IndexMap<(String, usize), Draft>,
    /// Those of lists and maps.
    pub left_out: IndexSet<String>,
    /// Those that nothing asked for.
    pub unread: IndexSet<String>,
    pub warnings: IndexSet<String>,
    pub rows: usize,
}

fn holds_strings(kind: &DataType) -> bool {
    if let DataType::Dictionary(_, values) = kind { values.is_string() } else { kind.is_string() }
}

/// The fields of structs are columns of their own, with dotted names.
fn flatten(name: String, field: &FieldRef, array: &ArrayRef, leaves: &mut Vec<(String, FieldRef, ArrayRef)>) {
    let Some(parent) = array.as_struct_opt() else { return leaves.push((name, field.clone(), array.clone())) };
    let (fields, arrays) = parent.flatten();
    for (field, array) in fields.iter().zip(&arrays) {
        flatten(format!("{name}.{}", field.name()), field, array, leaves);
    }
}

impl Columns {
    pub fn of(batch: &RecordBatch, format: &'static str) -> Result<Self, DataError> {
        let mut leaves = Vec::new();
        for (field, array) in batch.schema_ref().fields().iter().zip(batch.columns()) {
            flatten(field.name().clone(), field, array, &mut leaves);
        }
        limits::check_table(batch.num_rows(), leaves.len())?;
        let convert =
            |(_, field, array): &(String, FieldRef, ArrayRef)| contained(format, || Ok(arrays::draft(field, array)));
        let drafts: Vec<Option<Draft>> = leaves.par_iter().map(convert).collect::<Result<_, _>>()?;
        let mut columns = Self { rows: batch.num_rows(), ..Self::default() };
        for ((name, field, _), mut draft) in leaves.into_iter().zip(drafts) {
            if let Some(Draft::Written(cells)) = &mut draft
                && holds_strings(field.data_type())
            {
                cells.strings = if format == FORMAT { Strings::Chosen } else { Strings::Stored };
            }
            match draft {
                Some(draft) => columns.insert(name, draft),
                None => _ = columns.left_out.insert(name),
            }
        }
        Ok(columns)
    }

    pub fn of_stream(batches: impl RecordBatchReader) -> Result<Self, DataError> {
        let mut parts =
            batches.map(|batch| Self::of(&batch.map_err(|error| DataError::malformed(FORMAT, error))?, FORMAT));
        // Appending the first to nothing would copy it.
        let Some(mut all) = parts.next().transpose()? else { return Ok(Self::default()) };
        let mut room = 0;
        for more in parts {
            let more = more?;
            // How many rows are to come is unknown, so room is made for a quarter more at a time.
            if all.rows + more.rows > room {
                room = (all.rows + more.rows) * 5 / 4;
                all.make_room(room)?;
            }
            all.append(more)?;
        }
        Ok(all)
    }

    fn insert(&mut self, name: String, draft: Draft) {
        let mut key = (name, 0);
        while self.drafts.contains_key(&key) {
            key.1 += 1;
        }
        self.drafts.insert(key, draft);
    }

    /// Adds later rows. A column that only one side has is missing on the other.
    pub fn append(&mut self, later: Self) -> Result<(), DataError> {
        let before = self.rows;
        self.rows += later.rows;
        for key in later.drafts.keys() {
            self.drafts.entry(key.clone()).or_insert_with(|| Draft::Written(Cells::default()));
        }
        limits::check_table(self.rows, self.drafts.len())?;
        let mut more: HashMap<_, _> = later.drafts.into_iter().collect();
        let pairs: Vec<_> = self.drafts.iter_mut().map(|(key, draft)| (draft, more.remove(key))).collect();
        pairs.into_par_iter().for_each(|(draft, more)| {
            draft.pad(before);
            more.into_iter().for_each(|more| draft.append(more));
            draft.pad(self.rows);
        });
        self.left_out.extend(later.left_out);
        self.unread.extend(later.unread);
        self.warnings.extend(later.warnings);
        Ok(())
    }

    /// Adds other columns of the same rows.
    pub fn widen(&mut self, other: Self) {
        self.rows = other.rows;
        other.drafts.into_iter().for_each(|((name, _), draft)| self.insert(name, draft));
        self.left_out.extend(other.left_out);
    }

    /// Makes room for this many rows in all, if the system has it.
    pub fn reserve(&mut self, rows: usize) {
        self.drafts.values_mut().for_each(|draft| draft.reserve(rows));
    }

    /// What so many rows like these would take.
    pub fn footprint(&self, rows: usize) -> Footprint {
        Draft::footprint(self.drafts.values(), rows)
    }

    /// Makes room for this many rows in all, or refuses them.
    pub fn make_room(&mut self, rows: usize) -> Result<(), DataError> {
        self.footprint(rows).check(self.rows)?;
        self.reserve(rows);
        Ok(())
    }

    pub fn into_table(self, job: &mut Job) -> Result<Table, DataError> {
        if !self.left_out.is_empty() {
            let names = quoted(&self.left_out);
            if self.drafts.is_empty() && self.rows > 0 {
                let cause = format!("every column holds lists or maps: {names}; unnest them first");
                return Err(DataError::Invalid(cause));
            }
            job.warn(format!("columns of lists, maps or other nested values were left out: {names}"));
        }
        self.warnings.into_iter().for_each(|warning| job.warn(warning));
        if self.rows == 0 {
            return Err(DataError::Invalid("it has no rows".to_owned()));
        }
        let (names, drafts): (Vec<String>, Vec<Draft>) =
            self.drafts.into_iter().map(|((name, _), draft)| (name, draft)).unzip();
        let table = Table::new(typing::of_drafts(&typing::unique_names(&names, job), drafts, job))?;
        job.notes.columns.extend(self.unread.iter().cloned());
        Ok(Table { unread: Vec::from_iter(self.unread), ..table })
    }
}

//! The rows of two files as one list: those of the later file, and then those that only the earlier one has.

use std::sync::Arc;

use crate::chart::{Chart, matched};
use crate::marks::Rows;
use crate::{Error, Result};

#[derive(Clone)]
pub(super) struct Join {
    /// Where each row of the earlier file is in the list.
    places: Arc<[u32]>,
    /// The row of the earlier file at each place.
    earlier: Arc<[Option<u32>]>,
    /// Whether the later file is newer data of the same chart. Such morphs follow each other, so nothing may blink.
    pub is_update: bool,
}

impl Join {
    /// `None` if both are of one file.
    pub fn new(charts: [&Chart; 2]) -> Result<Option<Self>> {
        let tables = charts.map(|chart| &chart.structure.table);
        if charts[0].structure.has_rows_of(&charts[1].structure) {
            return Ok(None);
        }
        let unnamed = || {
            Error::setting(
                "its data is not that of the step before, so it needs `cut = true`, or the chart a `key` to match their rows by",
            )
        };
        let twins = if charts[1].settings.reduced && tables[0].rows() == tables[1].rows() {
            (0..tables[0].rows() as u32).map(Some).collect()
        } else {
            let key = charts[1].settings.key.as_ref().ok_or_else(unnamed)?;
            matched([tables[0], tables[1]], key)?
        };
        Ok(Some(Self::of_twins(twins, tables[1].rows())))
    }

    /// `twins` has, for each row of the earlier file, its row among the `later_rows` if it has one.
    pub fn of_twins(twins: impl IntoIterator<Item = Option<u32>>, later_rows: usize) -> Self {
        let mut earlier = vec![None; later_rows];
        let place = |(twin, row): (Option<u32>, u32)| {
            let place = twin.unwrap_or(earlier.len() as u32);
            earlier.resize(earlier.len().max(place as usize + 1), None);
            earlier[place as usize] = Some(row);
            place
        };
        let places = twins.into_iter().zip(0..).map(place).collect();
        Self { places, earlier: earlier.into(), is_update: false }
    }

    /// Where a row of the earlier file is in the list.
    pub fn place(&self, earlier_row: usize) -> usize {
        self.places.get(earlier_row).map_or(earlier_row, |&place| place as usize)
    }

    /// The row of the earlier file at a place in the list, if that file has one.
    pub fn earlier_row(&self, place: usize) -> Option<usize> {
        Some((*self.earlier.get(place)?)? as usize)
    }

    /// The pieces of the earlier file, by their places in the list.
    pub fn rows(&self, own: Rows) -> Rows {
        let earlier = self.earlier.clone();
        Rows::new(earlier.len(), own.parts, own.crowding, move |place, part| own.piece(earlier[place]? as usize, part))
    }
}

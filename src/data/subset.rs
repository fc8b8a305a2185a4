//! Columns and tables that are made from others.

use rayon::prelude::*;

use super::column::Meaning;
use super::{Column, ColumnKind, Graph, Hierarchy, MISSING_CODE, Regions, Table};

impl Column {
    /// Categories whose codes are their order.
    pub(crate) fn ordered(name: &str, codes: Vec<u32>, names: Vec<String>) -> Self {
        Self::coded(name.into(), ColumnKind::Category, codes, names).with_meaning(Meaning::Ordered)
    }

    /// Just these rows, and just the categories that they have, in the order that those had.
    pub(crate) fn of_rows(&self, rows: &[u32]) -> Self {
        let Some((codes, names)) = self.as_codes() else {
            return self.take(rows.iter().map(|&row| Some(row as usize)));
        };
        let mut new_codes = vec![MISSING_CODE; names.len()];
        for code in rows.iter().map(|&row| codes[row as usize]).filter(|&code| code != MISSING_CODE) {
            new_codes[code as usize] = 0;
        }
        let mut kept = Vec::new();
        for (code, name) in new_codes.iter_mut().zip(names).filter(|(code, _)| **code != MISSING_CODE) {
            *code = kept.len() as u32;
            kept.push(name.clone());
        }
        let code = |&row: &u32| new_codes.get(codes[row as usize] as usize).copied().unwrap_or(MISSING_CODE);
        let meaning = if self.is_ordered() { Meaning::Ordered } else { Meaning::Plain };
        Self::coded(self.name().into(), self.kind(), rows.iter().map(code).collect(), kept).with_meaning(meaning)
    }

    /// Other values of the same kind: on the same clock, or in the same unit.
    pub(crate) fn with_values(&self, name: &str, values: &[f64]) -> Self {
        let meaning = match self.kind() {
            ColumnKind::Time => Meaning::Zoned(self.clock()),
            _ => Meaning::Measured(self.unit()),
        };
        Self::measured(name.into(), self.kind(), values.into()).with_meaning(meaning)
    }

    /// Its rows, and then those of other columns of the same kind.
    pub(crate) fn followed_by(&self, others: &[&Self]) -> Self {
        let parts = || [self].into_iter().chain(others.iter().copied());
        let cells = parts().flat_map(|part| (0..part.rows()).map(move |row| (part, row)));
        match self.as_numbers() {
            Some(_) => self.with_values(
                self.name(),
                &Vec::from_iter(cells.map(|(part, row)| part.number(row).unwrap_or(f64::NAN))),
            ),
            None => Self::texts(self.name(), cells.map(|(part, row)| part.text(row))),
        }
    }
}

impl Table {
    /// With each column made anew, by its index. There may be no rows left, as at a moment when nothing happens.
    pub(crate) fn mapped(&self, made: impl Fn(usize, &Column) -> Column) -> Self {
        Self { columns: self.columns().iter().enumerate().map(|(index, column)| made(index, column)).collect() }
    }

    /// `rows` must not be empty.
    pub(crate) fn of_rows(&self, rows: &[u32]) -> Self {
        Self { columns: self.columns().par_iter().map(|column| column.of_rows(rows)).collect() }
    }
}

impl Column {
    /// With no value but in the rows that are `shown`, and no category that those lack.
    pub(crate) fn only_in(&self, shown: &[u32]) -> Self {
        let (kept, mut places) = (self.of_rows(shown), vec![None; self.rows()]);
        shown.iter().enumerate().for_each(|(place, &row)| places[row as usize] = Some(place));
        let Some((codes, names)) = kept.as_codes() else { return kept.take(places.into_iter()) };
        let codes = places.iter().map(|place| place.map_or(MISSING_CODE, |place| codes[place])).collect();
        Self::coded(self.name().into(), self.kind(), codes, names.to_vec()).with_meaning(kept.meaning().clone())
    }
}

impl Graph {
    pub(crate) fn with_tables(&self, nodes: Table, edge_attributes: Option<Table>) -> Self {
        Self { nodes, edge_attributes, edges: self.edges.clone(), directed: self.directed, layout: self.layout.clone() }
    }
}

impl Hierarchy {
    pub(crate) fn with_attributes(&self, attributes: Option<Table>) -> Self {
        Self { nodes: self.nodes.clone(), attributes, sized_by: self.sized_by.clone() }
    }
}

impl Regions {
    pub(crate) fn with_properties(&self, properties: Table) -> Self {
        Self { shapes: self.shapes.clone(), properties }
    }
}

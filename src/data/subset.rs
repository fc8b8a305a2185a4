//! Columns and tables that are made from others.

use std::sync::Arc;

use rayon::prelude::*;

use super::column::Meaning;
use super::{Column, ColumnKind, Graph, Hierarchy, Inputs, MISSING_CODE, Regions, Table};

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
        if self.as_numbers().is_none() {
            return Self::texts(self.name(), cells.map(|(part, row)| part.text(row)));
        }
        self.with_values(self.name(), &Vec::from_iter(cells.map(|(part, row)| part.number(row).unwrap_or(f64::NAN))))
    }

    /// With no value but in the rows that are `shown`, and no category that those lack.
    pub(crate) fn only_in(&self, shown: &[u32]) -> Self {
        let (kept, mut places) = (self.of_rows(shown), vec![None; self.rows()]);
        shown.iter().enumerate().for_each(|(place, &row)| places[row as usize] = Some(place));
        let Some((codes, names)) = kept.as_codes() else { return kept.take(places.into_iter()) };
        let codes = places.iter().map(|place| place.map_or(MISSING_CODE, |place| codes[place])).collect();
        Self::coded(self.name().into(), self.kind(), codes, names.to_vec()).with_meaning(kept.meaning().clone())
    }
}

impl Table {
    /// With each column made anew, by its index. There may be no rows left, as at a moment when nothing happens.
    pub(crate) fn mapped(&self, made: impl Fn(usize, &Column) -> Column) -> Self {
        let columns = self.columns().iter().enumerate().map(|(index, column)| made(index, column)).collect();
        Self { columns, date_parts: self.date_parts.clone(), unread: self.unread.clone() }
    }

    /// `rows` must not be empty.
    pub(crate) fn of_rows(&self, rows: &[u32]) -> Self {
        let columns = self.columns().par_iter().map(|column| column.of_rows(rows)).collect();
        Self { columns, date_parts: self.date_parts.clone(), unread: self.unread.clone() }
    }
}

impl Inputs {
    /// With each column changed, or left out. A table that must be there keeps its rows in an empty column.
    pub fn mapped(&self, change: &dyn Fn(&Column) -> Option<Column>) -> Self {
        let optional = |table: &Table| Table::new(table.columns().iter().filter_map(change).collect()).ok();
        let needed = |table: &Table| {
            let blank = || Table::new(vec![Column::numbers("row", vec![f64::NAN; table.rows()])]);
            optional(table).or_else(|| blank().ok()).unwrap_or_else(|| table.clone())
        };
        match self {
            Self::Table(table) => Self::Table(needed(table).into()),
            Self::Graph(graph) => Self::Graph(Arc::new(Graph {
                nodes: needed(&graph.nodes),
                edges: graph.edges.clone(),
                edge_attributes: graph.edge_attributes().and_then(optional),
                directed: graph.directed,
                layout: graph.layout.clone(),
            })),
            Self::Hierarchy(hierarchy) => Self::Hierarchy(Arc::new(Hierarchy {
                nodes: hierarchy.nodes.clone(),
                attributes: hierarchy.attributes().and_then(optional),
                sized_by: hierarchy.sized_by.clone(),
            })),
            Self::Regions(regions) => Self::Regions(Arc::new(Regions {
                shapes: regions.shapes.clone(),
                properties: needed(&regions.properties),
            })),
            other => other.clone(),
        }
    }
}

//! Data exactly as it is held, for a page to carry to its player. Both are of one build, so this is no file format.

use serde::{Deserialize, Serialize};

use super::column::{Meaning, Values};
use super::hierarchy::Node;
use super::{Clock, Column, ColumnKind, DataError, Dataset, Graph, Hierarchy, Inputs, Polygon, Regions, Table, Unit};

type Ring = Vec<[f64; 2]>;

#[derive(Serialize, Deserialize)]
pub(crate) struct Packed(Kind);

#[derive(Serialize, Deserialize)]
enum Kind {
    Table(Columns),
    Graph {
        nodes: Columns,
        edges: Vec<[u32; 2]>,
        edge_attributes: Option<Columns>,
        directed: bool,
        layout: Option<(u64, Vec<[f32; 2]>)>,
    },
    Hierarchy {
        nodes: Vec<Node>,
        attributes: Option<Columns>,
        sized_by: Option<String>,
    },
    Regions {
        shapes: Vec<Vec<(Ring, Vec<Ring>)>>,
        properties: Columns,
    },
}

#[derive(Serialize, Deserialize)]
struct Columns(Vec<(String, ColumnKind, Values, Sense)>);

/// A `Meaning`.
#[derive(Serialize, Deserialize)]
enum Sense {
    Plain,
    Duration,
    TimeOfDay,
    Zoned(Option<[String; 2]>),
    Scattered(Vec<i16>),
    Periods(Vec<(f64, String)>),
    Ordered,
}

impl Columns {
    fn of(table: &Table) -> Self {
        let pack = |column: &Column| {
            let sense = match column.meaning().clone() {
                Meaning::Plain | Meaning::Measured(Unit::Plain) => Sense::Plain,
                Meaning::Measured(Unit::Duration) => Sense::Duration,
                Meaning::Measured(Unit::TimeOfDay) => Sense::TimeOfDay,
                Meaning::Zoned(clock) => Sense::Zoned(clock.packed()),
                Meaning::Scattered(offsets) => Sense::Scattered(offsets),
                Meaning::Periods(periods) => Sense::Periods(periods),
                Meaning::Ordered => Sense::Ordered,
            };
            (column.name().to_owned(), column.kind(), column.values.clone(), sense)
        };
        Self(table.columns().iter().map(pack).collect())
    }

    fn table(self) -> Result<Table, DataError> {
        let unpack = |(name, kind, values, sense)| {
            let column = match values {
                Values::Measured(numbers) => Column::measured(name, kind, numbers),
                Values::Coded { codes, names } => Column::coded(name, kind, codes.to_vec(), names),
            };
            Ok(column.with_meaning(match sense {
                Sense::Plain => Meaning::Plain,
                Sense::Duration => Meaning::Measured(Unit::Duration),
                Sense::TimeOfDay => Meaning::Measured(Unit::TimeOfDay),
                Sense::Zoned(clock) => Meaning::Zoned(Clock::unpacked(clock)?),
                Sense::Scattered(offsets) => Meaning::Scattered(offsets),
                Sense::Periods(periods) => Meaning::Periods(periods),
                Sense::Ordered => Meaning::Ordered,
            }))
        };
        Table::new(self.0.into_iter().map(unpack).collect::<Result<_, DataError>>()?)
    }
}

impl Packed {
    /// `None` for data that has no rows.
    pub fn of(inputs: &Inputs) -> Option<Self> {
        let rings = |polygon: &Polygon| (polygon.outline.clone(), polygon.holes.clone());
        Some(Self(match inputs {
            Inputs::Table(table) => Kind::Table(Columns::of(table)),
            Inputs::Graph(graph) => Kind::Graph {
                nodes: Columns::of(&graph.nodes),
                edges: graph.edges.clone(),
                edge_attributes: graph.edge_attributes().map(Columns::of),
                directed: graph.directed,
                layout: graph.layout.get().cloned(),
            },
            Inputs::Hierarchy(hierarchy) => Kind::Hierarchy {
                nodes: hierarchy.nodes.clone(),
                attributes: hierarchy.attributes().map(Columns::of),
                sized_by: hierarchy.sized_by.clone(),
            },
            Inputs::Regions(regions) => Kind::Regions {
                shapes: regions.shapes.iter().map(|shape| shape.iter().map(rings).collect()).collect(),
                properties: Columns::of(&regions.properties),
            },
            Inputs::Picture(_) | Inputs::Nothing => return None,
        }))
    }

    pub fn unpack(self) -> Result<Dataset, DataError> {
        let optional = |columns: Option<Columns>| columns.map(Columns::table).transpose();
        Ok(match self.0 {
            Kind::Table(columns) => Dataset::Table(columns.table()?),
            Kind::Graph { nodes, edges, edge_attributes, directed, layout } => Dataset::Graph(Graph {
                nodes: nodes.table()?,
                edges,
                edge_attributes: optional(edge_attributes)?,
                directed,
                layout: layout.map(Into::into).unwrap_or_default(),
            }),
            Kind::Hierarchy { nodes, attributes, sized_by } => {
                Dataset::Hierarchy(Hierarchy { nodes, attributes: optional(attributes)?, sized_by })
            }
            Kind::Regions { shapes, properties } => {
                let polygon = |(outline, holes)| Polygon { outline, holes };
                let shapes = shapes.into_iter().map(|shape| shape.into_iter().map(polygon).collect()).collect();
                Dataset::Regions(Regions { shapes, properties: properties.table()? })
            }
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::data::{ReadOptions, read_bytes};

    #[test]
    fn zones_units_orders_and_long_ids_come_back_as_they_were() {
        let text = "at,fixed,took,month,quarter,id\n\
            2024-01-05T12:00+01:00,2024-01-05T12:00+09:00,1h 30min,Feb,Q1 2023,1234567890123456789\n\
            2024-07-05T12:00+02:00,2024-01-06T12:00+09:00,45min,Jan,Q3 2023,1234567890123456788\n\
            ,2024-01-07T12:00+09:00,2h,Mar,Q2 2023,1234567890123456787\n";
        let table = read_bytes("a.csv", text.as_bytes(), &ReadOptions::default()).unwrap().into_table().unwrap();
        let bytes = postcard::to_allocvec(&Packed::of(&Inputs::Table(table.clone().into())).unwrap()).unwrap();
        let Dataset::Table(back) = postcard::from_bytes::<Packed>(&bytes).unwrap().unpack().unwrap() else { panic!() };
        let seen = |column: &Column| (column.kind(), column.meaning().clone(), [0, 1, 2].map(|row| column.text(row)));
        assert_eq!(Vec::from_iter(back.columns().iter().map(seen)), Vec::from_iter(table.columns().iter().map(seen)));
        assert_eq!(back.columns()[0].text(1).unwrap(), table.columns()[0].text(1).unwrap());
        assert!(back.columns()[0].text(1).unwrap().ends_with("+02:00"));
    }
}

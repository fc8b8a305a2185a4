//! Tables from and to Arrow's record batches, which is how another language hands them over.

use std::sync::Arc;

use arrow_array::types::UInt32Type;
use arrow_array::{
    ArrayRef, DictionaryArray, DurationMicrosecondArray, Float64Array, LargeStringArray, RecordBatch,
    Time64MicrosecondArray, TimestampMicrosecondArray,
};
use arrow_schema::{ArrowError, Field, Schema};

pub use super::read::{read_batches, read_memory};
use super::{Column, ColumnKind, DataError, Dataset, Graph, Loaded, MISSING_CODE, Table, Unit};

/// From a table of nodes, and one of edges whose first two columns count the nodes from 0.
pub fn read_graph(nodes: Loaded, edges: Option<Loaded>, directed: bool) -> Result<Loaded, DataError> {
    let messages = nodes.messages();
    let nodes = nodes.into_table()?;
    let mut columns = edges.map(Loaded::into_table).transpose()?.map_or(Vec::new(), |table| table.columns);
    let edge_attributes = Table::new(columns.split_off(columns.len().min(2))).ok();
    let end = |side: usize, row: usize| {
        let node = columns.get(side)?.number(row).filter(|node| (0.0..nodes.rows() as f64).contains(node))?;
        Some(node as u32)
    };
    let edges = (0..columns.first().map_or(0, Column::rows)).map(|row| Some([end(0, row)?, end(1, row)?]));
    let edges = edges.collect::<Option<_>>().ok_or_else(|| DataError::Invalid("an edge ends at no node".into()))?;
    Ok(Loaded::of(Dataset::Graph(Graph { edge_attributes, directed, ..Graph::new(nodes, edges) })).warning_of(messages))
}

fn array(column: &Column) -> Result<ArrayRef, ArrowError> {
    if let Some((codes, names)) = column.as_codes() {
        if column.is_ordered() {
            let keys = codes.iter().map(|&code| Some(code).filter(|&code| code != MISSING_CODE)).collect();
            let names = Arc::new(LargeStringArray::from_iter_values(names));
            return Ok(Arc::new(DictionaryArray::<UInt32Type>::try_new(keys, names)?));
        }
        return Ok(Arc::new(LargeStringArray::from_iter(codes.iter().map(|&code| names.get(code as usize)))));
    }
    let numbers = (0..column.rows()).map(|row| column.number(row));
    let whole = |factor: f64| numbers.clone().map(move |value| Some((value? * factor).round() as i64));
    Ok(match (column.kind(), column.unit()) {
        (ColumnKind::Time, _) => {
            // Arrow writes a fixed offset without "UTC".
            let zone = column.clock().packed().map(|[_, rules]| rules.replace("UTC+", "+").replace("UTC-", "-"));
            Arc::new(TimestampMicrosecondArray::from_iter(whole(1e3)).with_timezone_opt(zone))
        }
        (_, Unit::Duration) => Arc::new(DurationMicrosecondArray::from_iter(whole(1e6))),
        (_, Unit::TimeOfDay) => Arc::new(Time64MicrosecondArray::from_iter(whole(1e6))),
        (_, Unit::Plain) => Arc::new(Float64Array::from_iter(numbers)),
    })
}

/// These rows of a table, or all of them.
pub fn to_batch(table: &Table, rows: Option<&[u32]>) -> Result<RecordBatch, ArrowError> {
    let of_rows = |column: &Column| rows.map_or_else(|| array(column), |rows| array(&column.picked(rows)));
    let arrays = table.columns().iter().map(of_rows).collect::<Result<Vec<_>, _>>()?;
    let field = |(column, array): (&Column, &ArrayRef)| {
        Field::new(column.name(), array.data_type().clone(), true).with_dict_is_ordered(column.is_ordered())
    };
    RecordBatch::try_new(Schema::new(Vec::from_iter(table.columns().iter().zip(&arrays).map(field))).into(), arrays)
}

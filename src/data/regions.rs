//! Shapes on a map, and joining a table to them.

use std::collections::HashMap;

use indexmap::IndexSet;

use super::countries::country_number;
use super::error::{counted, listed};
use super::{Column, DataError, Table};

/// An outline with holes. Points are `[x, y]` as in the file: usually longitude and latitude.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Polygon {
    /// At least three points, wound either way. The first is not repeated at the end.
    pub outline: Vec<[f64; 2]>,
    /// Rings like the outline, to be left out of it.
    pub holes: Vec<Vec<[f64; 2]>>,
}

/// The features of a GeoJSON or TopoJSON file.
#[derive(Clone, Debug)]
pub struct Regions {
    pub(super) shapes: Vec<Vec<Polygon>>,
    pub(super) properties: Table,
}

/// Which region each row of a table belongs to.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Join {
    /// The region of each row.
    pub regions: Vec<Option<usize>>,
    /// The column of [`Regions::properties`] that the keys were found in.
    pub property: String,
    /// The keys that no region has, once each.
    pub unmatched_keys: Vec<String>,
    /// The regions that no row names.
    pub unmatched_regions: Vec<usize>,
    /// Sentences for the user about what did not match.
    pub warnings: Vec<String>,
}

impl Regions {
    /// The polygons of each feature. A point or a line has none.
    pub fn shapes(&self) -> &[Vec<Polygon>] {
        &self.shapes
    }

    /// One row for each feature. The first column is its id, or its number from 0 if no feature has one.
    pub fn properties(&self) -> &Table {
        &self.properties
    }

    /// Matches the `key` column of a table with the feature ids, or with a property that matches more keys.
    ///
    /// Leading zeros and letter case are ignored, so `1001` finds `01001`. On a map of the world's countries, a key
    /// may be any ISO 3166 code or common name. It is an error if nothing matches.
    pub fn join(&self, table: &Table, key: &str) -> Result<Join, DataError> {
        let column = &table.columns()[table.index_of(key)?];
        let mut keys = IndexSet::new();
        let rows: Vec<_> = (0..table.rows()).map(|row| Some(keys.insert_full(column.text(row)?).0)).collect();

        // Reversed, because the last of equal maxima wins and the id should.
        let candidates = self.properties.columns().iter().rev().map(|property| (property, look_up(&keys, property)));
        let best = candidates.max_by_key(|(_, found)| found.iter().flatten().count());
        let Some((property, found)) = best.filter(|(_, found)| found.iter().any(Option::is_some)) else {
            let id = self.properties.columns()[0].text(0).unwrap_or_default();
            let example = keys.first().map_or("", String::as_str);
            return Err(DataError::Invalid(format!(
                "no value of {key:?}, such as {example:?}, is the id of a region, such as {id:?}; choose another column as the key"
            )));
        };

        let mut named = vec![false; self.shapes.len()];
        found.iter().flatten().for_each(|&region| named[region] = true);
        let mut join = Join {
            regions: rows.iter().map(|key| found[(*key)?]).collect(),
            property: property.name().to_owned(),
            unmatched_keys: keys.into_iter().zip(&found).filter(|(_, at)| at.is_none()).map(|(key, _)| key).collect(),
            unmatched_regions: (0..named.len()).filter(|&region| !named[region]).collect(),
            warnings: Vec::new(),
        };
        if !join.unmatched_keys.is_empty() {
            let (count, keys) = (counted(join.unmatched_keys.len(), "key"), listed(join.unmatched_keys.iter()));
            join.warnings.push(format!("no region matches {count} in column {key:?}: {keys}"));
        }
        if column.missing() > 0 {
            join.warnings.push(format!("column {key:?} has no key in {}", counted(column.missing(), "row")));
        }
        if !join.unmatched_regions.is_empty() {
            let ids = listed(join.unmatched_regions.iter().map(|&at| property.text(at).unwrap_or("(no id)".into())));
            join.warnings.push(format!("no row matches {}: {ids}", counted(join.unmatched_regions.len(), "region")));
        }
        Ok(join)
    }
}

/// The first region that has each key as this property. An exact match comes before a loose one.
fn look_up(keys: &IndexSet<String>, property: &Column) -> Vec<Option<usize>> {
    let (mut exact, mut loose) = (HashMap::new(), HashMap::new());
    for (region, id) in (0..property.rows()).filter_map(|region| Some((region, property.text(region)?))) {
        loose.entry(loosened(&id)).or_insert(region);
        exact.entry(id).or_insert(region);
    }
    let mut found =
        Vec::from_iter(keys.iter().map(|key| exact.get(key).or_else(|| loose.get(&loosened(key))).copied()));
    // Fewer regions might be states, whose codes and numbers are those of some countries too.
    if found.contains(&None) && (100..400).contains(&property.rows()) {
        let numbered =
            (0..property.rows()).rev().filter_map(|region| Some((country_number(&property.text(region)?)?, region)));
        let countries = HashMap::<usize, usize>::from_iter(numbered);
        for (region, key) in found.iter_mut().zip(keys).filter(|_| countries.len() * 5 > property.rows() * 4) {
            *region = region.or_else(|| countries.get(&country_number(key)?).copied());
        }
    }
    found
}

fn loosened(key: &str) -> String {
    let digits = key.strip_suffix(".0").unwrap_or(key);
    let is_code = digits.bytes().all(|byte| byte.is_ascii_digit());
    if is_code { digits.trim_start_matches('0').to_owned() } else { key.to_lowercase() }
}

//! A table joined to its regions: their shapes, their names and their shares.

use std::collections::HashSet;

use super::land::Land;
use super::shares::Shares;
use crate::data::{Column, ColumnKind, Join, Regions, Table, listed};
use crate::layout::{Projection, counted};
use crate::marks::{Color, Theme};
use crate::pixelplex::sampled::Setup;
use crate::{Error, Result};

pub(super) struct RegionJoin {
    pub land: Land,
    pub shares: Shares,
    pub names: Vec<String>,
    pub warnings: Vec<String>,
    majority: Option<usize>,
}

impl RegionJoin {
    /// Unless the chart's rows are joined to the regions, they are the regions' own properties.
    pub fn new(regions: &Regions, is_joined: bool, setup: &Setup) -> Result<Self> {
        let (map, chart, count) = (&setup.sampling.map, &setup.spec.chart, regions.shapes().len());
        let (mut warnings, properties) = (Vec::new(), regions.properties());
        let source = &*setup.chart.structure.table;
        let (key, homes): (_, Vec<_>) = match is_joined.then_some(source) {
            None => (properties.columns()[0].name(), (0..count).map(Some).collect()),
            Some(table) => {
                let (key, join) = match &map.key {
                    Some(key) => (key.as_str(), regions.join(table, key)?),
                    None => best_join(regions, table)?,
                };
                if map.key.is_none() {
                    warnings.push(format!("rows are joined to regions by {key:?}; choose another column with --key"));
                }
                warnings.extend(join.warnings);
                (key, join.regions)
            }
        };
        let table = &*setup.chart.table;
        let homes: Vec<Option<usize>> = (0..table.rows()).map(|row| homes[setup.chart.file_row(row)]).collect();
        let shares = Shares::new(&setup.chart, &homes, count, chart, map.units, key)?;
        warnings.extend_from_slice(&shares.warnings);

        let mut rows = vec![None; count];
        homes
            .iter()
            .enumerate()
            .rev()
            .filter_map(|(row, home)| Some((row, (*home)?)))
            .for_each(|(row, home)| rows[home] = Some(row));
        let label =
            chart.label.as_ref().map(|name| table.index_of(name)).transpose()?.map(|index| &table.columns()[index]);
        let own_names = properties.columns().iter().find(|column| column.name().eq_ignore_ascii_case("name"));
        let name = |region: usize| {
            let labelled = label.zip(rows[region]).and_then(|(column, row)| column.text(row));
            labelled
                .or_else(|| own_names?.text(region))
                .or_else(|| properties.columns()[0].text(region))
                .unwrap_or_default()
        };
        let names: Vec<String> = (0..count).map(name).collect();

        // The table of one state, with the shapes of the whole country, is a map of that state.
        let is_close_up = rows.iter().flatten().count() * 4 < count;
        if is_close_up {
            warnings.push("most regions have no row, so only those that have one are drawn".into());
        }
        let shapes: Vec<&[_]> = (regions.shapes().iter().zip(&rows))
            .map(|(polygons, row)| if is_close_up && row.is_none() { &[][..] } else { polygons })
            .collect();
        let projection = map.projection.unwrap_or_else(|| Projection::suiting(&shapes));
        if !matches!(projection, Projection::Planar | Projection::Screen) && !Projection::could_be_degrees(&shapes) {
            return Err(Error::setting(
                "the regions are not in longitude and latitude; use --projection planar or screen",
            ));
        }
        if map.projection.is_none() && projection == Projection::Screen {
            warnings.push(
                "the regions look already projected, with y down; if they are upside down, add --projection planar"
                    .into(),
            );
        }
        let land = Land::new(&shapes, projection);

        let mut warn = |fault: &str, has_fault: &dyn Fn(usize) -> bool| {
            let faulty: Vec<&String> =
                (0..count).filter(|&at| rows[at].is_some() && has_fault(at)).map(|at| &names[at]).collect();
            if !faulty.is_empty() {
                warnings.push(format!("{} {fault}: {}", counted(faulty.len(), "region"), listed(faulty.iter())));
            }
        };
        warn("with an empty shape cannot be drawn", &|region| land.regions[region].area() == 0.0);
        warn("with a total of zero will stay blank", &|region| shares.total(region) == 0.0);
        Ok(Self { majority: shares.majority(), land, shares, names, warnings })
    }

    pub fn is_planted(&self, region: usize) -> bool {
        self.land.regions[region].area() > 0.0 && self.shares.total(region) > 0.0
    }

    /// Of each category, and last of what is left over.
    pub fn colors(&self, setup: &Setup) -> Vec<Color> {
        let (inks, look) = (&setup.chart.inks, &setup.spec.look);
        // A majority covers most of the map. It takes a calm blue, and the others the colours that stand out on it.
        let order: &[usize] = if look.theme == Theme::Light { &[4, 1, 2, 3, 7, 5, 0, 6] } else { &[] };
        let majority =
            self.majority.filter(|&majority| look.palette.is_empty() && majority + 1 < self.shares.names.len());
        let traded = |index: usize| {
            let Some(majority) = majority else { return index };
            let rank = if index == majority { 0 } else { index + usize::from(index < majority) };
            order.get(rank).copied().unwrap_or(rank)
        };
        let color = |index: usize| inks.categories.get(index).copied().unwrap_or_else(|| inks.distinct(index as u64));
        (0..self.shares.names.len() - 1).map(traded).map(color).chain([inks.context]).collect()
    }
}

/// The join by whichever column names the most regions. The earliest wins a tie.
fn best_join<'a>(regions: &Regions, table: &'a Table) -> Result<(&'a str, Join)> {
    let could_be_key =
        |column: &&Column| column.kind() != ColumnKind::Time && (column.as_codes().is_some() || column.is_whole());
    let joins = table.columns().iter().rev().filter(could_be_key);
    let joins = joins.filter_map(|column| Some((column.name(), regions.join(table, column.name()).ok()?)));
    let best = joins.max_by_key(|(_, join)| join.regions.iter().flatten().collect::<HashSet<_>>().len());
    best.ok_or_else(|| {
        Error::setting("no column holds the ids or names of the regions; name the one that should with --key")
    })
}

//! A table joined to its regions: their shapes, their names and their shares.

use std::collections::HashSet;

use super::Shapes;
use super::land::Land;
use super::shares::Shares;
use crate::chart::Chart;
use crate::data::{Column, ColumnKind, Join, Regions, Table, listed};
use crate::layout::{Projection, counted};
use crate::marks::{Color, Theme};
use crate::message::Message;
use crate::pixelplex::sampled::Setup;
use crate::spec::MapSampling;
use crate::{Error, Result};
use std::sync::Arc;

#[derive(Clone)]
pub(super) struct RegionJoin {
    pub land: Arc<Land>,
    pub shares: Arc<Shares>,
    pub names: Arc<[String]>,
    /// The region of each of the chart's rows.
    pub homes: Vec<Option<usize>>,
    pub warnings: Vec<Message>,
    majority: Option<usize>,
}

impl RegionJoin {
    /// A panel has the land, the categories and the colours of all the panels together, and shares of its own.
    pub fn of_panel(shapes: &Shapes, setup: &Setup) -> Result<Arc<Self>> {
        let chart = &setup.chart;
        let whole = chart.across_parts(|whole, _| Self::new(shapes, &setup.sampling.map, whole))?;
        let Some(rows) = chart.whole_rows() else { return Ok(whole) };
        let homes = Vec::from_iter(rows.iter().map(|&row| whole.homes[row as usize]));
        let Shares { columns, units, .. } = &*whole.shares;
        let shares = Shares::new(chart, &homes, whole.names.len(), columns, *units, "")?.into();
        Ok(Self { shares, homes, ..Self::clone(&whole) }.into())
    }

    fn new(shapes: &Shapes, map: &MapSampling, chart: &Chart) -> Result<Self> {
        let Shapes { regions, is_joined, columns, .. } = shapes;
        let count = regions.shapes().len();
        let (mut warnings, properties) = (Vec::new(), regions.properties());
        let source = &*chart.structure.table;
        let (key, homes): (_, Vec<_>) = match is_joined.then_some(source) {
            None => (properties.columns()[0].name(), (0..count).map(Some).collect()),
            Some(table) => {
                let (key, join) = match &map.key {
                    Some(key) => (key.as_str(), regions.join(table, key)?),
                    None => best_join(regions, table)?,
                };
                if map.key.is_none() {
                    warnings.push(message![format!("rows are joined to regions by {key:?}"); "choose another column with ", MapSampling::key]);
                }
                warnings.extend(join.warnings.into_iter().map(Message::from));
                (key, join.regions)
            }
        };
        let table = &*chart.table;
        let homes: Vec<Option<usize>> = (0..table.rows()).map(|row| homes[chart.file_row(row)]).collect();
        let shares = Shares::new(chart, &homes, count, columns, map.units, key)?;
        warnings.extend_from_slice(&shares.warnings);

        let mut rows = vec![None; count];
        let placed = homes.iter().enumerate().filter_map(|(row, home)| Some((row, (*home)?)));
        placed.rev().for_each(|(row, home)| rows[home] = Some(row));
        let label = chart.settings.label.as_ref().map(|name| table.index_of(name)).transpose()?;
        let label = label.map(|index| &table.columns()[index]);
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
                message!["the regions are not in longitude and latitude"; "use ", MapSampling::projection.with_value("planar"), " or screen"],
            ));
        }
        if map.projection.is_none() && projection == Projection::Screen {
            warnings.push(message![
                "the regions look already projected, with y down";
                "if they are upside down, add ", MapSampling::projection.with_value("planar")
            ]);
        }
        let land = Land::new(&shapes, projection);

        let mut warn = |fault: &str, has_fault: &dyn Fn(usize) -> bool| {
            let faulty: Vec<&String> =
                (0..count).filter(|&at| rows[at].is_some() && has_fault(at)).map(|at| &names[at]).collect();
            if !faulty.is_empty() {
                warnings.push(format!("{} {fault}: {}", counted(faulty.len(), "region"), listed(faulty.iter())).into());
            }
        };
        warn("with an empty shape cannot be drawn", &|region| land.regions[region].area() == 0.0);
        warn("with a total of zero will stay blank", &|region| shares.total(region) == 0.0);
        let majority = shares.majority();
        Ok(Self { majority, land: land.into(), shares: shares.into(), names: names.into(), homes, warnings })
    }

    pub fn is_planted(&self, region: usize) -> bool {
        self.land.regions[region].area() > 0.0 && self.shares.total(region) > 0.0
    }

    /// Of each category, and last of what is left over.
    pub fn colors(&self, setup: &Setup) -> Vec<Color> {
        let (inks, look) = (&setup.chart.inks, &setup.chart.look);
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
        Error::setting(message!["no column holds the ids or names of the regions"; "name the one that should with ", MapSampling::key])
    })
}

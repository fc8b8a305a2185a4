//! The views. To add one, write a `Figure` in a file here, name it in `ViewKind`, and build it below.

mod bar;
mod facets;
pub(super) mod grid;
pub(super) mod groups;
mod line;
pub(super) mod node_link;
mod pie;
pub(super) mod scatter;
mod spiral;
mod sunburst;
mod tree;
mod treemap;

use super::dots_to_lines::DotsToLines;
use super::figure::Figure;
use super::subject::Subject;
use super::table_parallel::TableParallel;
use crate::data::ColumnKind;
use crate::parallel::Chart;
use crate::spec::{View, ViewKind};
use crate::{Error, Result};

/// The figure that has both kinds, which `blends` must have allowed. `names` are the columns that the view was given.
pub(crate) fn build(
    kinds: [ViewKind; 2],
    names: &[String],
    subject: &Subject,
    chart: &Chart,
) -> Result<Box<dyn Figure>> {
    use ViewKind::*;
    let named = Named::new(kinds[0], names, chart)?;
    Ok(match kinds {
        [NodeLink, Parallel] | [Parallel, NodeLink] => Box::new(DotsToLines::new(subject, chart)?),
        [Table | Parallel, _] => Box::new(TableParallel::default()),
        [Splom | Hyperbox, _] => Box::new(facets::Facets::new(named, chart)?),
        [Linear | Spiral, _] => Box::new(spiral::Spiral::new(named, chart)?),
        [Sunburst | SunburstFull | Treemap, _] => {
            Box::new(sunburst::Sunburst::new(tree::Tree::new(named, subject, chart)?, kinds))
        }
        [TreemapSquarified | TreemapSliced, _] => {
            Box::new(treemap::Treemap::new(tree::Tree::new(named, subject, chart)?, kinds[0]))
        }
        [NodeLink, _] => Box::new(node_link::NodeLink::new(subject)?),
        [Scatter, _] => Box::new(scatter::Scatter::new(named, chart)?),
        [Bar, _] => Box::new(bar::Bar::new(groups::Groups::of_view(named, chart)?)),
        [Pie, _] => Box::new(pie::Pie::new(groups::Groups::of_view(named, chart)?, chart)?),
        [Line, _] => Box::new(line::Line::new(named, chart)?),
    })
}

/// Where two kinds lie in the figure that has them both, if there is one.
pub(super) fn blends(from: ViewKind, to: ViewKind) -> Option<[f32; 2]> {
    use ViewKind::*;
    let pairs = [[Table, Parallel], [Splom, Hyperbox], [Linear, Spiral], [NodeLink, Parallel]];
    let designed = pairs.into_iter().find(|pair| pair.contains(&from) && pair.contains(&to));
    let bends = [from, to].iter().all(|kind| matches!(kind, Sunburst | SunburstFull | Treemap));
    designed
        .map(|pair| [from, to].map(|kind| f32::from(kind == pair[1])))
        .or((bends || from == to).then_some([0.0, f32::from(from != to)]))
}

/// Where a kind lies in a figure of its own.
pub(super) fn blend_of(kind: ViewKind) -> f32 {
    blends(kind, kind).map_or(0.0, |[blend, _]| blend)
}

/// Whether two different kinds have a morph of their own.
pub(super) fn is_designed(from: ViewKind, to: ViewKind) -> bool {
    from != to && blends(from, to).is_some()
}

/// Whether a view's columns are the chart's axes.
pub(super) fn has_axes(kinds: [ViewKind; 2]) -> bool {
    kinds.iter().any(|kind| matches!(kind, ViewKind::Table | ViewKind::Parallel | ViewKind::Splom | ViewKind::Hyperbox))
}

/// The columns that a view was given.
#[derive(Clone)]
struct Named {
    kind: ViewKind,
    columns: Vec<usize>,
}

impl Named {
    fn new(kind: ViewKind, names: &[String], chart: &Chart) -> Result<Self> {
        Ok(Self { kind, columns: names.iter().map(|name| chart.table.index_of(name)).collect::<Result<_, _>>()? })
    }

    fn needs(&self, what: &str) -> Error {
        Error::setting(format!("the {} view needs {what}", self.kind.name()))
    }

    /// Says which columns were chosen, unless the user chose them.
    fn note(&self, chosen: &[usize], chart: &Chart) -> Vec<String> {
        let columns = chosen.iter().map(|&column| chart.table.columns()[column].name().to_owned()).collect();
        (self.columns.is_empty() && !chosen.is_empty())
            .then(|| format!("note: showing {}", View { columns, ..self.kind.into() }))
            .into_iter()
            .collect()
    }

    /// A series: `VALUE` or `TIME,VALUE`. With no column of times, the rows' order stands for time.
    fn series(&self, chart: &Chart) -> Result<(Option<usize>, usize)> {
        let column = |index: usize| &chart.table.columns()[index];
        let is_clock = |&index: &usize| {
            let name = column(index).name().to_lowercase();
            column(index).range().is_some()
                && ["time", "t", "year", "month", "day", "hour", "date", "step", "x"].contains(&name.as_str())
        };
        let all = 0..chart.table.columns().len();
        let time =
            all.clone().find(|&index| column(index).kind() == ColumnKind::Time).or_else(|| all.clone().find(is_clock));
        let value = measures(chart)
            .into_iter()
            .find(|&index| Some(index) != time && column(index).kind() == ColumnKind::Number);
        let (time, value) = match self.columns[..] {
            [] => (time, value),
            [named] if Some(named) == time && value.is_some() => (time, value),
            [value] => (time.filter(|&time| time != value), Some(value)),
            [time, value] => (Some(time), Some(value)),
            _ => return Err(self.needs("at most two columns: TIME,VALUE")),
        };
        let is_usable = |index: &usize| column(*index).range().is_some();
        match value.filter(|&value| {
            column(value).kind() == ColumnKind::Number && is_usable(&value) && time.iter().all(is_usable)
        }) {
            Some(value) => Ok((time, value)),
            None => Err(self.needs(&format!(
                "a column of numbers, and perhaps one of times before it, as in {}:TIME,VALUE",
                self.kind.name()
            ))),
        }
    }
}

/// The chart's columns of numbers and times, those with many different values first.
fn measures(chart: &Chart) -> Vec<usize> {
    let mut columns: Vec<usize> =
        chart.axes.iter().filter(|axis| chart.column(axis).range().is_some()).map(|axis| axis.column).collect();
    columns.sort_by_cached_key(|&column| groups::few_values(&chart.table.columns()[column]).is_some());
    columns
}

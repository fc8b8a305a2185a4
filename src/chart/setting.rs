//! Which settings were given and which are heeded, so that none is ignored without a word.

use std::fmt;

use super::Chart;
use crate::spec::{Cells, ChartSpec};

/// Those of one scale have the name that they were given for.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Setting {
    Columns,
    Color,
    Label,
    Weight,
    Highlight,
    Log(String),
    Flip(String),
    Domain(String),
    Trim,
    Bins,
    BinWidth,
    Bars,
    Cells,
    Split,
    Sort,
    MaxLines,
    Period,
    Facet,
    Top,
    Trails,
    Time,
    Regions,
    Projection,
    Dots(&'static str),
}

impl Setting {
    /// Filters, brushes and categories are not among them, since every view heeds those.
    pub fn given(chart: &Chart, settings: &ChartSpec) -> Vec<Self> {
        let dots = &settings.dots;
        let single = [
            (Self::Columns, !settings.columns.is_empty()),
            (Self::Color, settings.color.is_some()),
            (Self::Label, settings.label.is_some()),
            (Self::Weight, settings.weight.is_some()),
            (Self::Highlight, !settings.highlight.is_empty()),
            (Self::Trim, settings.trim.is_some_and(|trim| trim > 0.0)),
            (Self::Bins, settings.bins.is_some()),
            (Self::BinWidth, settings.bin_width.is_some()),
            (Self::Bars, settings.bars.is_some()),
            (Self::Cells, settings.cells.is_some_and(|cells| cells != Cells::Auto)),
            (Self::Split, settings.split.is_some()),
            (Self::Sort, settings.sort.is_some()),
            (Self::MaxLines, settings.max_lines.is_some()),
            (Self::Period, settings.period.is_some()),
            (Self::Facet, settings.facet.is_some()),
            (Self::Top, settings.top.is_some()),
            (Self::Trails, settings.trails),
            (Self::Time, settings.time.is_some()),
            (Self::Regions, settings.regions.is_some()),
            (Self::Projection, settings.projection.is_some()),
            (Self::Dots("strategy"), dots.strategy.is_some()),
            (Self::Dots("line"), dots.line.is_some()),
            (Self::Dots("path"), dots.path.is_some()),
            (Self::Dots("order"), dots.order.is_some()),
            (Self::Dots("stagger-by"), dots.stagger_by.is_some()),
        ];
        let domains = super::Domains::new(&chart.table, settings);
        let domains = domains.iter().flat_map(|domains| domains.names()).cloned().map(Self::Domain);
        let logs = settings.log.iter().cloned().map(Self::Log);
        let flips = settings.flip.iter().cloned().map(Self::Flip);
        let single = single.into_iter().filter_map(|(setting, is_given)| is_given.then_some(setting));
        single.chain(logs).chain(flips).chain(domains).collect()
    }

    /// The scale that it is for.
    pub fn name(&self) -> Option<&str> {
        match self {
            Self::Log(name) | Self::Flip(name) | Self::Domain(name) => Some(name),
            _ => None,
        }
    }

    /// Those that shape the axes of these columns.
    pub fn of_axes(chart: &Chart, columns: &[usize]) -> Vec<Self> {
        let column_of = |setting: &Self| chart.table.index_of(setting.name()?).ok();
        let given = Self::given(chart, &chart.settings).into_iter();
        let mut heeded: Vec<Self> =
            given.filter(|own| column_of(own).is_some_and(|at| columns.contains(&at))).collect();
        let is_trimmed =
            |&column: &usize| chart.column_at(column).range().is_some() && chart.scaling(column).domain.is_none();
        heeded.extend(columns.iter().any(is_trimmed).then_some(Self::Trim));
        heeded
    }

    /// The colour, and what shapes its ramp.
    pub fn of_color(chart: &Chart) -> Vec<Self> {
        let ramp = chart.color_column().filter(|_| chart.coloring.names.is_empty());
        let shaping = Self::of_axes(chart, ramp.as_slice()).into_iter().filter(|own| !matches!(own, Self::Flip(_)));
        shaping.chain([Self::Color]).collect()
    }
}

impl fmt::Display for Setting {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let flag = match self {
            Self::Columns => "columns",
            Self::Color => "color",
            Self::Label => "label",
            Self::Weight => "weight",
            Self::Highlight => "highlight",
            Self::Log(_) => "log",
            Self::Flip(_) => "flip",
            Self::Domain(_) => "domain",
            Self::Trim => "trim",
            Self::Bins => "bins",
            Self::BinWidth => "bin-width",
            Self::Bars => "bars",
            Self::Cells => "cells",
            Self::Split => "split",
            Self::Sort => "sort",
            Self::MaxLines => "max-lines",
            Self::Period => "period",
            Self::Facet => "facet",
            Self::Top => "top",
            Self::Trails => "trails",
            Self::Time => "time",
            Self::Regions => "regions",
            Self::Projection => "projection",
            Self::Dots(flag) => flag,
        };
        write!(out, "--{flag}")?;
        self.name().map_or(Ok(()), |name| write!(out, " '{name}'"))
    }
}

/// A warning for each of the `given` settings that is not heeded. `shown` says what they have no effect on.
pub(crate) fn unheeded(given: &[Setting], heeded: &[Setting], shown: &str) -> Vec<String> {
    let warning = |setting: &Setting| {
        let hint = match setting {
            Setting::Bars => "; it needs bars, and a --color of categories. Only counts and sums stack",
            Setting::Bins | Setting::BinWidth => "; it needs numbers or times to group by",
            Setting::Cells => "; it needs bars, wedges or tiles, and `on` needs at most 60,000 rows",
            Setting::Top => "; it needs the bar view",
            Setting::Trails => "; it needs a scatterplot or a map that plays with a --key, and rows to --highlight",
            _ => "",
        };
        format!("{setting} has no effect on {shown}{hint}")
    };
    given.iter().filter(|setting| !heeded.contains(setting)).map(warning).collect()
}

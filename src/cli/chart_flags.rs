//! The flags that choose columns and rows.

use std::path::PathBuf;

use super::run::Call;
use crate::spec::{Bars, Brush, Categories, Cells, ChartSpec, Spec, split_names};

#[derive(clap::Args, Default)]
#[command(next_help_heading = "Data")]
pub(super) struct ChartFlags {
    /// Which columns, in order; quote a name with a comma as in CSV
    #[arg(long, value_name = "A,B,C")]
    columns: Vec<String>,
    /// Colour rows by this column
    #[arg(long, visible_alias = "colour", value_name = "COL")]
    color: Option<String>,
    /// Name rows by this column
    #[arg(long, value_name = "COL")]
    label: Option<String>,
    /// Follow these rows, counted from 0
    #[arg(long, value_name = "ROW,ROW", value_delimiter = ',')]
    highlight: Vec<usize>,
    /// Give this column a logarithmic scale (repeatable)
    #[arg(long, value_name = "COL")]
    log: Vec<String>,
    /// Turn this column's axis upside down (repeatable)
    #[arg(long, value_name = "COL")]
    flip: Vec<String>,
    /// Select rows, ends included, or COL=a|b for categories (repeatable: ranges on one column unite, columns intersect)
    #[arg(long, value_name = "COL=LO..HI")]
    brush: Vec<String>,
    /// Write the brushed rows; a window writes them again as it closes
    #[arg(long, value_name = "ROWS.csv")]
    pub selected: Option<PathBuf>,
    /// Each row counts this many times
    #[arg(long, value_name = "COL")]
    weight: Option<String>,
    /// With more rows than this, draw their density in place of lines [default: 2000]
    #[arg(long, value_name = "N")]
    max_lines: Option<usize>,
    /// Keep only these rows, written like --brush; scales and totals follow (repeatable)
    #[arg(long, value_name = "COL=LO..HI", help_heading = "Chart")]
    filter: Vec<String>,
    /// What an axis or a colour ramp spans; either end may be left open (repeatable)
    #[arg(long, value_name = "COL=LO..HI", help_heading = "Chart")]
    domain: Vec<String>,
    /// Every axis without a domain leaves out this share of the rows at each end
    #[arg(long, value_name = "PERCENT", allow_negative_numbers = true, help_heading = "Chart")]
    trim: Option<f64>,
    /// Group numbers and times into about this many round bins
    #[arg(long, value_name = "N", help_heading = "Chart")]
    bins: Option<usize>,
    /// Or into bins of exactly this width, such as 0.1, 15min or 1y
    #[arg(long, value_name = "W", allow_negative_numbers = true, conflicts_with = "bins", help_heading = "Chart")]
    bin_width: Option<String>,
    /// Treat a column as categories in this order, or with COL=file in the order of the file (repeatable)
    #[arg(long, value_name = "COL=a|b|c", help_heading = "Chart")]
    categories: Vec<String>,
    /// How --color divides bars [default: stacked for counts and sums, and otherwise grouped]
    #[arg(long, value_parser = super::one_of(Bars::ALL.into()), help_heading = "Chart")]
    bars: Option<Bars>,
    /// Whether bars, wedges and tiles show their rows [default: auto, which is solid at rest]
    #[arg(long, value_parser = super::one_of(Cells::ALL.into()), help_heading = "Chart")]
    cells: Option<Cells>,
    /// Draw a panel for each of this column's groups, on shared scales
    #[arg(long, value_name = "COL", help_heading = "Chart")]
    split: Option<String>,
    /// Write the numbers behind the frame at --at, a line for each mark, and open no window
    #[arg(long, value_name = "FILE.csv", help_heading = "Chart")]
    pub values: Option<PathBuf>,
}

impl ChartFlags {
    /// Overrides the settings that hold one thing, and adds to those that hold several.
    pub fn apply(&self, chart: &mut ChartSpec) {
        if !self.columns.is_empty() {
            chart.columns = self.columns.iter().flat_map(|list| split_names(list)).collect();
        }
        chart.color = self.color.clone().or(chart.color.take());
        chart.label = self.label.clone().or(chart.label.take());
        chart.weight = self.weight.clone().or(chart.weight.take());
        chart.max_lines = self.max_lines.or(chart.max_lines);
        chart.highlight.extend(&self.highlight);
        chart.log.extend_from_slice(&self.log);
        chart.flip.extend_from_slice(&self.flip);
        chart.brushes.extend(self.brush.iter().cloned().map(Brush::Text));
        chart.filters.extend(self.filter.iter().cloned().map(Brush::Text));
        chart.domains.extend(self.domain.iter().cloned().map(Brush::Text));
        chart.categories.extend(self.categories.iter().cloned().map(Categories::Text));
        chart.trim = self.trim.or(chart.trim);
        chart.bars = self.bars.or(chart.bars);
        chart.cells = self.cells.or(chart.cells);
        chart.split = self.split.clone().or(chart.split.take());
        if self.bins.is_some() || self.bin_width.is_some() {
            chart.bins = self.bins;
            chart.bin_width = self.bin_width.clone();
        }
    }
}

/// A file, how to read it, and what to draw of it.
#[derive(clap::Args)]
pub(super) struct DataFlags {
    /// The data: a file, - for standard input, or demo:cars, demo:penguins, demo:particles and others
    pub file: PathBuf,
    #[command(flatten)]
    pub chart: ChartFlags,
    #[command(flatten)]
    pub scene: super::SceneFlags,
    #[command(flatten)]
    pub read: super::read_flags::ReadFlags,
}

impl DataFlags {
    pub fn call(self, mut spec: Spec) -> Call {
        spec.source.read = self.read.options();
        // A file cannot be scrolled.
        spec.chart.fit_columns = self.scene.output.is_some();
        Call::new(spec, self.chart, self.scene)
    }
}

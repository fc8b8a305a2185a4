//! The flags that choose columns and rows.

use std::path::PathBuf;

use crate::spec::{Brush, ChartSpec, split_names};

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
    pub fn run(&self, show: crate::spec::Show, counts: Option<&std::path::Path>) -> crate::Result<()> {
        self.run_spec(crate::spec::Spec::new(&self.file, show), counts)
    }

    pub fn run_spec(&self, mut spec: crate::spec::Spec, counts: Option<&std::path::Path>) -> crate::Result<()> {
        spec.source.read = self.read.options();
        // A file cannot be scrolled.
        spec.chart.fit_columns = self.scene.output.is_some();
        super::run::scene(spec, &self.chart, &self.scene, counts)
    }
}

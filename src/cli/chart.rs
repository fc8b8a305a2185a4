//! `vizmorph chart`.

use super::chart_flags::DataFlags;
use super::run::Call;
use super::view_flags::{ViewFlags, views_help};
use crate::spec::{Spec, View};

const EXAMPLES: &str = "\
Examples:
  vizmorph chart demo:cars --view 'bar:Origin,mean(MPG)' --sort descending -o mpg.svg
  vizmorph chart demo:penguins --view scatter --color Species";

#[derive(clap::Args)]
#[command(after_help = views_help(EXAMPLES))]
pub(super) struct ChartArgs {
    /// The view to draw
    #[arg(long, value_name = "VIEW")]
    view: View,
    #[command(flatten)]
    views: ViewFlags,
    #[command(flatten)]
    data: DataFlags,
}

impl ChartArgs {
    pub fn call(self) -> Call {
        let mut spec = Spec::chart(&self.data.file, self.view);
        spec.chart = self.views.settings();
        self.data.call(spec)
    }
}

//! `vizmorph animate`.

use super::chart_flags::DataFlags;
use super::run::Call;
use super::view_flags::{ViewFlags, views_help};
use crate::spec::{ChartSpec, Spec, View};

const EXAMPLES: &str = "\
Examples:
  vizmorph animate demo:gapminder --view scatter:fertility,life_expect,pop --time year --key country --color region
  vizmorph animate demo:gapminder --view bar:country,pop --time year --key country --top 12 -o race.mp4
  vizmorph animate demo:seattle-weather --view scatter:temp_max,wind --time date --window 60d";

#[derive(clap::Args)]
#[command(after_help = views_help(EXAMPLES))]
pub(super) struct AnimateArgs {
    /// The view to play
    #[arg(long, value_name = "VIEW")]
    view: View,
    /// The column of times or numbers to play through
    #[arg(long, value_name = "COL", required_unless_present = "time_columns")]
    time: Option<String>,
    /// Rows with one value of this column are one mark, which moves from each of its times to the next
    #[arg(long, value_name = "COL", conflicts_with_all = ["window", "cumulative"])]
    key: Option<String>,
    /// Without a key, rows are events: show those of the last so long, such as 1d or 90min
    #[arg(long, value_name = "SPAN", conflicts_with = "cumulative", allow_negative_numbers = true)]
    window: Option<String>,
    /// Or show all the events so far
    #[arg(long)]
    cumulative: bool,
    /// The marks that --highlight follows leave their paths
    #[arg(long)]
    trails: bool,
    #[command(flatten)]
    views: ViewFlags,
    #[command(flatten)]
    data: DataFlags,
}

impl AnimateArgs {
    pub fn call(self) -> Call {
        let Self { view, time, key, window, cumulative, trails, views, data } = self;
        let mut spec = Spec::animate(&data.file, view, time.unwrap_or("time".into()));
        spec.chart = ChartSpec { time: spec.chart.time, key, window, cumulative, trails, ..views.settings() };
        data.call(spec)
    }
}

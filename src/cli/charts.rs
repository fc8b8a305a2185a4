//! `vizmorph chart`, `vizmorph morph` and `vizmorph animate`.

use super::flags::Given;
use super::run::{Call, DataFlags};
use crate::data::ReadOptions;
use crate::spec::{ChartSpec, DotsSpec, MorphSpec, Spec, View, ViewKind};
use crate::{Error, Result};

const CHART_EXAMPLES: &str = "\
  vizmorph chart demo:cars --view 'bar:Origin,mean(MPG)' --sort descending -o mpg.svg
  vizmorph chart demo:penguins --view scatter --color Species";
const MORPH_EXAMPLES: &str = "\
  vizmorph morph demo:cars --from table --to parallel --highlight 8,20
  vizmorph morph demo:cars --from scatter:Weight,MPG --to bar:Origin --color Origin -o cars.gif
  vizmorph morph demo:cars --from bar:MPG --to 'bar:Cylinders,mean(MPG)' --split Origin --values means.csv
  vizmorph morph demo:seattle-weather --from linear:temp_min --to spiral --strip 6 -o spiral.png";
const ANIMATE_EXAMPLES: &str = "\
  vizmorph animate demo:gapminder --view scatter:fertility,life_expect,pop --time year --key country --color region
  vizmorph animate demo:gapminder --view bar:country,pop --time year --key country --top 12 -o race.mp4
  vizmorph animate demo:seattle-weather --view scatter:temp_max,wind --time date --window 60d";

/// The list of views, and some examples.
fn views_help(examples: &str) -> String {
    let views = ViewKind::ALL.map(|kind| format!("  {:<38}{}\n", kind.form(), kind.title()));
    let values = "A VALUE is a column, which is summed, or sum(COL), mean(COL), median(COL), min(COL) or max(COL).";
    format!("Views, each perhaps with columns:\n{}{values}\n\nExamples:\n  {examples}", views.concat())
}

#[derive(clap::Args)]
#[command(after_help = views_help(CHART_EXAMPLES))]
pub(super) struct ChartArgs {
    /// The view to draw
    #[arg(long, value_name = "VIEW")]
    view: View,
    #[command(flatten)]
    data: DataFlags,
}

impl ChartArgs {
    pub fn call(self, given: &Given) -> Result<Call> {
        morph_call(self.data, Spec::of(self.view), given)
    }
}

#[derive(clap::Args)]
#[command(after_help = views_help(MORPH_EXAMPLES))]
pub(super) struct MorphArgs {
    #[command(flatten)]
    data: DataFlags,
}

impl MorphArgs {
    pub fn call(self, given: &Given) -> Result<Call> {
        morph_call(self.data, Spec::of(MorphSpec::default()), given)
    }
}

fn morph_call(data: DataFlags, spec: Spec, given: &Given) -> Result<Call> {
    let call = data.call(spec, given)?;
    if call.spec.chart.dots.track && call.flags.output.is_some() {
        let cause = " needs a window, so it cannot go with ";
        return Err(Error::setting(
            message![DotsSpec::track, cause, setting!("output"); "`vizmorph study` writes it as a page"],
        ));
    }
    if let crate::spec::Show::Morph(morph) = &call.spec.show {
        crate::settings::Settings::check_declared(morph)?;
    }
    Ok(call)
}

#[derive(clap::Args)]
#[command(after_help = views_help(ANIMATE_EXAMPLES))]
pub(super) struct AnimateArgs {
    /// The view to play
    #[arg(long, value_name = "VIEW")]
    view: View,
    #[command(flatten)]
    data: DataFlags,
}

impl AnimateArgs {
    pub fn call(self, given: &Given) -> Result<Call> {
        // A wide table's times come to be called `time`.
        let call = self.data.call(Spec::animate("", self.view, "time"), given)?;
        let chart = &call.spec.chart;
        if !given.has(&ChartSpec::time) && call.spec.source.read.time_columns.is_none() {
            return Err(Error::setting(message![
                ChartSpec::time, " must name the column to play through";
                "for a table with a column for each time, pass ", ReadOptions::time_columns.with_value("FIRST..LAST")
            ]));
        }
        if chart.key.is_some() && (chart.window.is_some() || chart.cumulative) {
            let events = if chart.cumulative { ChartSpec::cumulative } else { ChartSpec::window };
            return Err(Error::setting(message![events, " is for events, so it cannot go with ", ChartSpec::key]));
        }
        Ok(call)
    }
}

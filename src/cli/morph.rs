//! `vizmorph morph`.

use super::chart_flags::DataFlags;
use super::one_of;
use super::run::Call;
use super::view_flags::{ViewFlags, views_help};
use crate::Result;
use crate::spec::{
    DotsSpec, Easing, LineForm, MorphSpec, Path, Show, Spec, StageOrder, StaggerBy, Strategy, Timing, View, split_names,
};

const EXAMPLES: &str = "\
Examples:
  vizmorph morph demo:cars --from table --to parallel --highlight 8,20
  vizmorph morph demo:cars --from scatter:Weight,MPG --to bar:Origin --color Origin -o cars.gif
  vizmorph morph demo:cars --from bar:MPG --to 'bar:Cylinders,mean(MPG)' --split Origin --values means.csv
  vizmorph morph demo:seattle-weather --from linear:temp_min --to spiral --strip 6 -o spiral.png";

#[derive(clap::Args)]
#[command(after_help = views_help(EXAMPLES))]
pub(super) struct MorphArgs {
    /// The view at the start
    #[arg(long, value_name = "VIEW")]
    from: View,
    /// The view at the end
    #[arg(long, value_name = "VIEW")]
    to: View,
    /// The designed sequence, or everything at once
    #[arg(long, default_value = "staged", value_parser = one_of(vec![(Timing::Staged, "staged"), (Timing::Basic, "basic")]))]
    timing: Timing,
    /// How marks speed up and slow down
    #[arg(long, value_parser = one_of(Easing::ALL.into()))]
    easing: Option<Easing>,
    /// The share of the time by which the last mark starts after the first, in pairs with no design of their own
    #[arg(long, value_name = "0..0.95")]
    stagger: Option<f64>,
    /// Hold a table or a scatterplot matrix still in a mixed state, with just these columns turned
    #[arg(long, value_name = "A,B")]
    axes: Option<String>,
    #[command(flatten)]
    views: ViewFlags,
    #[command(flatten)]
    data: DataFlags,
    #[command(flatten)]
    dots: DotsFlags,
}

#[derive(clap::Args)]
#[command(next_help_heading = "From node-link to parallel (each overrides what --timing chooses)")]
struct DotsFlags {
    /// Where a line grows from
    #[arg(long, value_parser = one_of(Strategy::ALL.into()))]
    strategy: Option<Strategy>,
    /// What a dot looks like on its way
    #[arg(long, value_parser = one_of(LineForm::ALL.into()))]
    line: Option<LineForm>,
    /// Which way a dot goes to its line
    #[arg(long, value_parser = one_of(Path::ALL.into()))]
    path: Option<Path>,
    /// The order of a dot's changes
    #[arg(long, value_parser = one_of(StageOrder::ALL.into()))]
    order: Option<StageOrder>,
    /// Which dots go first
    #[arg(long, value_parser = one_of(StaggerBy::ALL.into()))]
    stagger_by: Option<StaggerBy>,
    /// The tracking exercise: a dot flashes, the morph plays, and you pick its line
    #[arg(long, conflicts_with = "output")]
    track: bool,
}

impl MorphArgs {
    pub fn call(self) -> Result<Call> {
        let Self {
            timing, easing, stagger, dots: DotsFlags { strategy, line, path, order, stagger_by, track }, ..
        } = self;
        let morph = MorphSpec {
            timing,
            easing,
            stagger,
            axes: self.axes.as_deref().map(split_names),
            ..MorphSpec::new(self.from, self.to)
        };
        morph.check()?;
        let mut spec = Spec::new(&self.data.file, Show::Morph(morph));
        spec.chart = self.views.settings();
        spec.chart.dots = DotsSpec { strategy, line, path, order, stagger_by, track };
        Ok(self.data.call(spec))
    }
}

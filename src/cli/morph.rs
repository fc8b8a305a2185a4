//! `vizmorph morph`.

use super::chart_flags::DataFlags;
use super::one_of;
use crate::Result;
use crate::spec::{MorphSpec, Show, Timing, View, split_names};

#[derive(clap::Args)]
pub(super) struct MorphArgs {
    /// The view at the start: table or parallel, perhaps with columns, as in parallel:a,b,c
    #[arg(long, value_name = "VIEW")]
    from: View,
    /// The view at the end
    #[arg(long, value_name = "VIEW")]
    to: View,
    /// The designed sequence, or everything at once
    #[arg(long, default_value = "staged", value_parser = one_of(vec![(Timing::Staged, "staged"), (Timing::Basic, "basic")]))]
    timing: Timing,
    /// Hold a table still in a mixed state, with just these columns as axes
    #[arg(long, value_name = "A,B")]
    axes: Option<String>,
    #[command(flatten)]
    data: DataFlags,
}

impl MorphArgs {
    pub fn run(self) -> Result<()> {
        let morph = MorphSpec {
            timing: self.timing,
            axes: self.axes.as_deref().map(split_names),
            ..MorphSpec::new(self.from, self.to)
        };
        self.data.run(Show::Morph(morph), None)
    }
}

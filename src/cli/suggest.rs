//! `vizmorph suggest`. It draws nothing, and so needs neither a display nor an adapter.

use std::path::PathBuf;

use super::explore::DemonstrationFlags;
use super::read_flags::ReadFlags;
use super::{terminal, wrong_call};
use crate::spec::{ExploreSpec, Show, Spec, split_names};
use crate::{Result, demonstrate};

#[derive(clap::Args)]
pub(super) struct SuggestArgs {
    /// The data: a file, - for standard input, or demo:cars, demo:penguins and others
    file: PathBuf,
    #[command(flatten)]
    demonstration: DemonstrationFlags,
    /// Recommend only among these columns; quote a name with a comma as in CSV
    #[arg(long, value_name = "A,B,C")]
    columns: Vec<String>,
    /// Fit this column on a logarithmic scale (repeatable)
    #[arg(long, value_name = "COL")]
    log: Vec<String>,
    /// Print a JSON list, best first
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    read: ReadFlags,
}

impl SuggestArgs {
    pub fn run(self) -> Result<()> {
        let (board, task) = (self.demonstration.board(), self.demonstration.task);
        if board.shown.is_empty() && task.is_none() {
            wrong_call("show something with --paint, --resize, --move, --stack or --move-bar, or name a --task");
        }
        let mut spec = Spec::new(self.file, Show::Explore(ExploreSpec::default()));
        spec.source.read = self.read.options();
        spec.chart.columns = self.columns.iter().flat_map(|list| split_names(list)).collect();
        spec.chart.log = self.log;
        let loaded =
            terminal::while_reading(|progress| crate::demo::read(&spec.source.file, &spec.source.read, progress))?;
        terminal::warn(&loaded.warnings);
        let suggestions = demonstrate::suggest(&loaded.dataset.into(), &spec, &board, task)?;
        if suggestions.is_empty() {
            terminal::say("note: no change matches that");
        }
        terminal::print(|out| match self.json {
            true => writeln!(out, "{}", serde_json::to_string_pretty(&suggestions)?),
            false => suggestions
                .iter()
                .try_for_each(|own| writeln!(out, "{:.2}  {}: {}", own.relevance, own.title, own.reason)),
        })
    }
}

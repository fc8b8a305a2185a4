//! `vizmorph suggest`. It draws nothing, and so needs neither a display nor an adapter.

use std::path::PathBuf;

use super::explore::DemonstrationFlags;
use super::read_flags::ReadFlags;
use super::{terminal, wrong_call};
use crate::data::Inputs;
use crate::demonstrate::{self, Suggestion};
use crate::spec::{ExploreSpec, Show, Source, Spec, split_names};
use crate::{Error, Result};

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
    pub fn check(&self) -> Result<()> {
        if self.demonstration.board().shown.is_empty() && self.demonstration.task.is_none() {
            return Err(Error::setting(
                "show something with --paint, --resize, --move, --stack or --move-bar, or name a --task",
            ));
        }
        Ok(())
    }

    pub fn spec(&self) -> Spec {
        let mut spec = Spec::new(&self.file, Show::Explore(ExploreSpec::default()));
        spec.source.read = self.read.options();
        spec.chart.columns = self.columns.iter().flat_map(|list| split_names(list)).collect();
        spec.chart.log.clone_from(&self.log);
        spec
    }

    pub fn suggestions(&self, inputs: &Inputs) -> Result<Vec<Suggestion>> {
        demonstrate::suggest(inputs, &self.spec(), &self.demonstration.board(), self.demonstration.task)
    }

    pub fn run(self) -> Result<()> {
        self.check().unwrap_or_else(|error| wrong_call(error));
        let Source { file, read } = self.spec().source;
        let loaded = terminal::while_reading(|progress| crate::demo::read(&file, &read, progress))?;
        terminal::warn(&loaded.warnings);
        let suggestions = self.suggestions(&loaded.dataset.into())?;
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

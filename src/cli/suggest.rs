//! `vizmorph suggest`. It draws nothing, and so needs neither a display nor an adapter.

use std::path::PathBuf;

use super::explore::DemonstrationFlags;
use super::flags::Given;
use super::{terminal, wrong_call};
use crate::data::Inputs;
use crate::demonstrate::{self, Suggestion};
use crate::spec::{ExploreSpec, Show, Spec};
use crate::{Error, Result};

#[derive(clap::Args)]
pub(super) struct SuggestArgs {
    /// The data: a file, - for standard input, or demo:cars, demo:penguins and others
    file: PathBuf,
    #[command(flatten)]
    demonstration: DemonstrationFlags,
    /// Print a JSON list, best first
    #[arg(long)]
    json: bool,
}

impl SuggestArgs {
    pub fn spec(&self, given: &Given) -> Result<Spec> {
        if self.demonstration.board().shown.is_empty() && self.demonstration.task.is_none() {
            let (paint, stack, task) = (setting!("paint"), setting!("stack"), setting!("task"));
            let (resize, drag, drag_bar) = (setting!("resize"), setting!("move"), setting!("move_bar"));
            let advice = message![
                "show something with ",
                paint,
                ", ",
                resize,
                ", ",
                drag,
                ", ",
                stack,
                " or ",
                drag_bar,
                ", or name a ",
                task
            ];
            return Err(Error::setting(advice));
        }
        let mut spec = Spec::new(&self.file, Show::Explore(ExploreSpec::default()));
        given.apply(&mut spec).map(|()| spec)
    }

    pub fn suggestions(&self, inputs: &Inputs, spec: &Spec) -> Result<Vec<Suggestion>> {
        demonstrate::suggest(inputs, spec, &self.demonstration.board(), self.demonstration.task)
    }

    pub fn run(self, given: &Given) -> Result<()> {
        let spec = self.spec(given).unwrap_or_else(|error| wrong_call(error));
        let loaded = terminal::while_reading(|progress| super::request::read(&spec.source, progress))?;
        terminal::warn(&loaded.messages());
        let suggestions = self.suggestions(&loaded.dataset.into(), &spec)?;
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

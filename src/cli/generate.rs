//! `vizmorph generate`.

use std::path::PathBuf;

use super::{one_of, terminal, wrong_call};
use crate::Result;
use crate::data::Synthetic;
use crate::whole_file::WholeFile;

#[derive(clap::Args)]
#[command(after_help = "Examples:\n  vizmorph generate particles --rows 1000000 -o p.csv")]
pub(super) struct GenerateArgs {
    /// Six measures of particles in a plasma, five of four groups, or eighty of three kinds of spectrum
    #[arg(value_parser = one_of(Synthetic::ALL.into()))]
    kind: Synthetic,
    /// [default: 1000000 particles, 200000 clusters, 300 wide]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..))]
    rows: Option<u32>,
    /// The same seed gives the same rows
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
    /// The CSV file to write [default: standard output]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
}

impl GenerateArgs {
    pub fn run(self) -> Result<()> {
        let rows = self.rows.map_or(self.kind.usual_rows(), |rows| rows as usize);
        let bar = terminal::progress_bar("Writing", rows);
        let write = |mut out: &mut dyn std::io::Write| {
            self.kind.write(rows, self.seed, &mut out, |done| bar.set_position(done as u64))
        };
        let Some(path) = &self.output else { return terminal::print(write) };
        let extension = path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
        if ["json", "jsonl", "parquet", "xlsx", "tsv", "gz"].contains(&extension.as_str()) {
            wrong_call(crate::Error::setting(format!("generate writes CSV, not .{extension}; end the name in .csv")));
        }
        WholeFile::write(path, |out| write(out))
    }
}

//! Flags become a spec, and the spec goes to a driver: the window, the exporter or the benchmark.

mod animate;
mod bench;
mod chart;
mod chart_flags;
mod doctor;
mod explore;
mod generate;
mod inspect;
mod morph;
mod pixelplex;
mod read_flags;
pub mod request;
mod run;
mod scene_flags;
mod suggest;
mod sweep;
mod terminal;
mod transmogrify;
mod view_flags;

use std::io::ErrorKind;
use std::path::PathBuf;
use std::process::ExitCode;

use clap::{CommandFactory, Parser, Subcommand};

use self::run::Call;
use self::scene_flags::SceneFlags;
use crate::files::Loader;
use crate::spec::{Source, Spec};
use crate::transmogrify::Table;
use crate::{Error, Result};

const EXAMPLES: &str = "\
Examples:
  vizmorph                                                      open the gallery
  vizmorph open movies.json                                     from a file to a talk, in the window
  vizmorph morph demo:cars --from table --to parallel           a window with a slider
  vizmorph morph cars.csv --from table --to parallel -o a.gif   an animation, with no display
  vizmorph generate particles --rows 1000000 -o p.csv
  vizmorph pixelplex p.csv --brush energy=3..6                  a million rows, sampled through time";

/// Makes charts move. With no command, opens the gallery.
#[derive(Parser)]
#[command(name = "vizmorph", version, after_help = EXAMPLES, max_term_width = 110)]
struct Arguments {
    #[command(subcommand)]
    command: Option<Command>,
}

#[derive(Subcommand)]
enum Command {
    /// Open a file in the window, with a chart that suits it and the controls to make a talk of it
    Open(OpenArgs),
    /// Draw one still chart
    Chart(chart::ChartArgs),
    /// Morph one view of the data into another
    Morph(morph::MorphArgs),
    /// Play a view through a column of times
    Animate(animate::AnimateArgs),
    /// Show too much data by sampling it through time
    Pixelplex(pixelplex::PixelplexArgs),
    /// Warp a region of a picture into another shape
    Transmogrify(transmogrify::TransmogrifyArgs),
    /// Build charts by demonstration: move, stack, resize and colour the marks
    Explore(explore::ExploreArgs),
    /// Print what `explore` would recommend
    Suggest(suggest::SuggestArgs),
    /// Play or export a saved scene
    Play(PlayArgs),
    /// Say how a file was read
    Inspect(inspect::InspectArgs),
    /// Write seeded demo data
    Generate(generate::GenerateArgs),
    /// Time the standard scenes
    Bench(bench::BenchArgs),
    /// List the adapters, and what is missing
    Doctor,
    /// Print completions for a shell
    #[command(
        after_help = "Example:\n  vizmorph completions bash > ~/.local/share/bash-completion/completions/vizmorph"
    )]
    Completions { shell: clap_complete::Shell },
}

#[derive(clap::Args)]
#[command(after_help = "Examples:\n  vizmorph open movies.json\n  vizmorph open demo:penguins")]
struct OpenArgs {
    /// Data, a picture or a story; - for standard input, or demo:cars, demo:penguins and others
    file: PathBuf,
    #[command(flatten)]
    read: read_flags::ReadFlags,
}

#[derive(clap::Args)]
#[command(after_help = "Examples:\n  vizmorph play demo:tour\n  vizmorph play story.toml --theme dark -o story.mp4")]
struct PlayArgs {
    /// A file written by --save or by hand, or demo:parallel, demo:hyperbox, demo:spiral, demo:treemap, demo:network, demo:nations or demo:tour
    #[arg(value_name = "STORY.toml")]
    story: PathBuf,
    /// Fill the screen with the chart alone, and wait at each step
    #[arg(long, conflicts_with_all = ["output", "bench", "values", "at"])]
    present: bool,
    #[command(flatten)]
    chart: chart_flags::ChartFlags,
    #[command(flatten)]
    scene: SceneFlags,
}

impl PlayArgs {
    fn call(self) -> Result<Call> {
        let Self { story, present, chart, scene } = self;
        let (spec, warning) = Spec::read(&story)?;
        let table = Table { presents: present, is_fullscreen: present, file: Some(story), ..Table::default() };
        Ok(Call { table, warnings: Vec::from_iter(warning), ..Call::new(spec, chart, scene) })
    }
}

/// Runs the program on this process's arguments.
pub fn main() -> ExitCode {
    main_with(std::env::args_os())
}

/// The first word is the program's name.
pub fn main_with(words: impl IntoIterator<Item = std::ffi::OsString>) -> ExitCode {
    let command = Arguments::parse_from(words).command;
    // Without a handler, Ctrl-C still leaves every file whole, and only a hidden temporary one is left behind.
    ctrlc::set_handler(|| crate::whole_file::abandon_all_and_exit(130)).ok();
    let outcome = dispatch(command);
    terminal::warn(&crate::missing_fonts());
    match outcome {
        Ok(()) => ExitCode::SUCCESS,
        // The reader has all that it wanted.
        Err(Error::Write { source, .. }) if source.kind() == ErrorKind::BrokenPipe => ExitCode::SUCCESS,
        Err(error) => {
            terminal::say(&format!("error: {error}"));
            ExitCode::FAILURE
        }
    }
}

fn dispatch(command: Option<Command>) -> Result<()> {
    match command {
        None => run::open(None),
        Some(Command::Open(OpenArgs { file, read })) => run::open(Some(Source { file, read: read.options() })),
        Some(Command::Chart(arguments)) => run::scene(arguments.call()),
        Some(Command::Morph(arguments)) => run::scene(arguments.call().unwrap_or_else(|error| wrong_call(error))),
        Some(Command::Animate(arguments)) => run::scene(arguments.call()),
        Some(Command::Pixelplex(arguments)) => run::scene(arguments.call().unwrap_or_else(|error| wrong_call(error))),
        Some(Command::Transmogrify(arguments)) => {
            arguments.check().unwrap_or_else(|error| wrong_call(error));
            run::scene(arguments.call(&Loader::default())?)
        }
        Some(Command::Explore(arguments)) => run::scene(arguments.call()),
        Some(Command::Suggest(arguments)) => arguments.run(),
        Some(Command::Play(arguments)) => run::scene(arguments.call()?),
        Some(Command::Inspect(arguments)) => {
            let source = Source { file: arguments.file, read: arguments.read.options() };
            let loaded = terminal::while_reading(|progress| crate::demo::read(&source.file, &source.read, progress))?;
            terminal::print(|mut out| inspect::print(&loaded, arguments.json, &mut out))
        }
        Some(Command::Generate(arguments)) => arguments.run(),
        Some(Command::Bench(arguments)) => arguments.run(),
        Some(Command::Completions { shell }) => {
            // The generator panics if it cannot write, so it writes to memory.
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Arguments::command(), "vizmorph", &mut script);
            terminal::print(|out| out.write_all(&script))
        }
        Some(Command::Doctor) => doctor::run(),
    }
}

/// Ends the program as clap does for flags that cannot go together.
fn wrong_call(cause: impl std::fmt::Display) -> ! {
    Arguments::command().error(clap::error::ErrorKind::ValueValidation, cause).exit()
}

/// Parses one of a few names, and lists them in the help.
fn one_of<T: Copy + Send + Sync + 'static>(
    named: Vec<(T, &'static str)>,
) -> impl clap::builder::TypedValueParser<Value = T> {
    use clap::builder::TypedValueParser;
    clap::builder::PossibleValuesParser::new(named.iter().map(|(_, name)| *name)).try_map(move |chosen| {
        named.iter().find(|(_, name)| *name == chosen).map(|(value, _)| *value).ok_or("not one of the names")
    })
}

//! Flags become a spec, and the spec goes to a driver: the window, the exporter or the benchmark.

mod bench;
mod charts;
mod compare;
mod doctor;
mod explore;
mod flags;
mod follow;
mod generate;
mod inspect;
pub mod keywords;
mod pixelplex;
pub mod request;
mod run;
mod scene_flags;
mod suggest;
mod sweep;
mod terminal;
mod transmogrify;
mod vary;
mod verify;

use std::io::ErrorKind;
use std::path::PathBuf;
use std::process::ExitCode;

use clap::{CommandFactory, FromArgMatches, Parser, Subcommand};

use self::flags::{Given, as_flag};
use self::run::{Call, TableFlags};
use self::scene_flags::SceneFlags;
use crate::files::Loader;
use crate::message::Message;
use crate::spec::{Playback, Source, Spec};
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
    Chart(charts::ChartArgs),
    /// Morph one view of the data into another
    Morph(charts::MorphArgs),
    /// Play a view through a column of times
    Animate(charts::AnimateArgs),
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
    /// Time and score variants of a story, side by side
    Compare(compare::CompareArgs),
    /// Write a page that measures how well people follow variants of a story
    Study(compare::StudyArgs),
    /// Print the JSON Schema of story files, so that an editor can complete and check them
    #[command(after_help = "Example:\n  vizmorph schema > story.schema.json")]
    Schema,
    /// List the adapters, and what is missing
    #[command(after_help = "Examples:\n  vizmorph doctor\n  vizmorph doctor --verify")]
    Doctor {
        /// Draw a set of scenes on the adapter and on the CPU, and print their differences and times
        #[arg(long)]
        verify: bool,
    },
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
}

#[derive(clap::Args)]
#[command(after_help = "Examples:\n  vizmorph play demo:tour\n  vizmorph play story.toml --theme dark -o story.mp4")]
struct PlayArgs {
    /// A file written by --save or by hand, or demo:parallel, demo:hyperbox, demo:spiral, demo:treemap, demo:network, demo:nations or demo:tour
    #[arg(value_name = "STORY.toml")]
    story: PathBuf,
    /// Fill the screen with the chart alone, and wait at each step
    #[arg(long, conflicts_with_all = ["output", "bench", "values", "tracks", "score", "at"])]
    present: bool,
    #[command(flatten)]
    chart: TableFlags,
    #[command(flatten)]
    scene: SceneFlags,
}

impl PlayArgs {
    fn call(self, given: &Given) -> Result<Call> {
        let Self { story, present, chart, scene } = self;
        let (mut spec, warning) = Spec::read(&story)?;
        given.apply(&mut spec)?;
        let mut warnings = Vec::from_iter(warning.map(Into::into));
        // A story that was saved from a window must not keep an export running for ever.
        let is_exported = scene.output.is_some() || scene.bench.is_some() || chart.needs_no_window();
        if is_exported && !given.has(&Playback::follow) && std::mem::take(&mut spec.playback.follow) {
            let cause = "the story follows its file, and is drawn with the rows that it has now";
            warnings.push(Message::note(message![cause; Playback::follow, " keeps a still up to date"]));
        }
        let table = Table { presents: present, is_fullscreen: present, file: Some(story), ..Table::default() };
        Ok(Call { table, warnings, ..Call::new(spec, chart, scene) })
    }
}

/// Runs the program on this process's arguments.
pub fn main() -> ExitCode {
    main_with(std::env::args_os())
}

/// The first word is the program's name.
pub fn main_with(words: impl IntoIterator<Item = std::ffi::OsString>) -> ExitCode {
    let matches = with_settings().get_matches_from(words);
    let command = Arguments::from_arg_matches(&matches).unwrap_or_else(|error| error.exit()).command;
    let given = matches.subcommand().map(|(name, flags)| Given::from_flags(name, flags)).unwrap_or_default();
    given.check().unwrap_or_else(|error| wrong_call(error));
    // Without a handler, Ctrl-C still leaves every file whole, and only a hidden temporary one is left behind.
    ctrlc::set_handler(|| crate::whole_file::abandon_all_and_exit(130)).ok();
    let outcome = dispatch(command, &given);
    terminal::warn(&Vec::from_iter(crate::missing_fonts().into_iter().map(Into::into)));
    match allow_closed_pipe(outcome) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            terminal::say(&format!("error: {}", error.message().worded(as_flag)));
            ExitCode::FAILURE
        }
    }
}

/// A pipe that was closed is no failure: its reader, such as `head`, has all that it wanted.
fn allow_closed_pipe(written: Result<()>) -> Result<()> {
    match written {
        Err(Error::Write { source, .. }) if source.kind() == ErrorKind::BrokenPipe => Ok(()),
        other => other,
    }
}

/// The commands, with their own flags and those of the settings that they offer.
fn with_settings() -> clap::Command {
    Arguments::command().mut_subcommands(flags::with_settings)
}

/// A file, with the settings for reading it.
fn source(file: PathBuf, given: &Given) -> Result<Source> {
    let mut spec = Spec::pixelplex(file);
    given.apply(&mut spec).map(|()| spec.source)
}

fn dispatch(command: Option<Command>, given: &Given) -> Result<()> {
    let run = |call: Result<Call>| match call {
        // The flags were right, and a house style that they name is not.
        Err(error @ (Error::Story { .. } | Error::Data(_))) => Err(error),
        call => run::scene(call.unwrap_or_else(|error| wrong_call(error))),
    };
    match command {
        None => run::open(None, false),
        Some(Command::Open(OpenArgs { file })) => run::open(Some(source(file, given)?), given.has(&Playback::follow)),
        Some(Command::Chart(arguments)) => run(arguments.call(given)),
        Some(Command::Morph(arguments)) => run(arguments.call(given)),
        Some(Command::Animate(arguments)) => run(arguments.call(given)),
        Some(Command::Pixelplex(arguments)) => run(arguments.call(given)),
        Some(Command::Explore(arguments)) => run(arguments.call(given)),
        Some(Command::Transmogrify(arguments)) => {
            arguments.check().unwrap_or_else(|error| wrong_call(error));
            run::scene(arguments.call(given, &Loader::default())?)
        }
        Some(Command::Suggest(arguments)) => arguments.run(given),
        Some(Command::Play(arguments)) => run::scene(arguments.call(given)?),
        Some(Command::Inspect(arguments)) => {
            let source = source(arguments.file, given)?;
            let loaded = terminal::while_reading(|progress| request::read(&source, progress))?;
            terminal::print(|mut out| inspect::print(&loaded, arguments.json, as_flag, &mut out))
        }
        Some(Command::Generate(arguments)) => arguments.run(),
        Some(Command::Bench(arguments)) => arguments.run(),
        Some(Command::Compare(arguments)) => arguments.run(given),
        Some(Command::Study(arguments)) => arguments.run(given),
        Some(Command::Completions { shell }) => {
            // The generator panics if it cannot write, so it writes to memory.
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut with_settings(), "vizmorph", &mut script);
            terminal::print(|out| out.write_all(&script))
        }
        Some(Command::Schema) => terminal::print(|out| writeln!(out, "{:#}", crate::spec::schema())),
        Some(Command::Doctor { verify: true }) => verify::run(),
        Some(Command::Doctor { .. }) => doctor::run(),
    }
}

/// Ends the program as clap does for flags that cannot go together.
fn wrong_call(error: Error) -> ! {
    Arguments::command().error(clap::error::ErrorKind::ValueValidation, error.message().worded(as_flag)).exit()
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

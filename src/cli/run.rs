//! Takes a spec to a window, or to the files that the flags ask for.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::time::Instant;

use super::flags::Given;
use super::{SceneFlags, allow_closed_pipe, follow, terminal, wrong_call};
use crate::export::Format;
use crate::files::Loader;
use crate::follower::Follower;
use crate::message::Message;
use crate::overwriting::Guard;
use crate::settings::Settings;
use crate::spec::{Playback, Source, Spec};
use crate::transmogrify::Table;
use crate::whole_file::WholeFile;
use crate::{Error, Export, Renderer, Result, Scene, bench};

/// The flags that write a chart's rows and numbers.
#[derive(clap::Args, Default)]
#[command(next_help_heading = "Output")]
pub(super) struct TableFlags {
    /// Write the brushed rows, or print them with -; a window writes them again as it closes
    #[arg(long, value_name = "ROWS.csv")]
    selected: Option<PathBuf>,
    /// Write the numbers behind the frame at --at, a line for each mark, and open no window; - prints them
    #[arg(long, value_name = "FILE.csv")]
    values: Option<PathBuf>,
    /// Write where each mark is in each frame, and open no window; - prints it
    #[arg(long, value_name = "FILE.csv")]
    tracks: Option<PathBuf>,
    /// Write scores of how easy the motion is to follow, and open no window; - prints them
    #[arg(long, value_name = "FILE.json")]
    score: Option<PathBuf>,
}

impl TableFlags {
    pub fn of_values(values: Option<PathBuf>) -> Self {
        Self { values, ..Self::default() }
    }

    /// Whether any of them takes the place of a window.
    pub fn needs_no_window(&self) -> bool {
        self.values.is_some() || self.tracks.is_some() || self.score.is_some()
    }
}

/// A file, and what to write of its chart.
#[derive(clap::Args)]
pub(super) struct DataFlags {
    /// The data: a file, - for standard input, or demo:cars, demo:penguins, demo:particles and others
    file: PathBuf,
    #[command(flatten)]
    scene: SceneFlags,
    #[command(flatten)]
    chart: TableFlags,
}

impl DataFlags {
    pub fn call(self, mut spec: Spec, given: &Given) -> Result<Call> {
        spec.source.file = self.file;
        // A file cannot be scrolled.
        spec.chart.fit_columns = self.scene.output.is_some();
        given.apply(&mut spec)?;
        Ok(Call::new(spec, self.chart, self.scene))
    }
}

/// A scene, and all that the flags ask of it.
pub(super) struct Call {
    pub spec: Spec,
    pub chart: TableFlags,
    pub flags: SceneFlags,
    pub table: Table,
    pub counts: Option<PathBuf>,
    pub warnings: Vec<Message>,
}

impl Call {
    pub fn new(spec: Spec, chart: TableFlags, flags: SceneFlags) -> Self {
        Self { spec, chart, flags, table: Table::default(), counts: None, warnings: Vec::new() }
    }
}

/// Refuses outputs that would replace an input or each other, before anything is read or written.
/// Gives the guard of all but `-o`, which may be a folder that holds one of the others.
fn check_outputs(call: &Call) -> Result<Guard> {
    let inputs = Guard::of(&call.spec);
    let mut outputs = Guard::default();
    if let Some(path) = &call.flags.save {
        inputs.check_story(path)?;
        outputs.add_output(setting!("save"), path)?;
    }
    let others = [
        (setting!("selected"), &call.chart.selected),
        (setting!("values"), &call.chart.values),
        (setting!("tracks"), &call.chart.tracks),
        (setting!("score"), &call.chart.score),
        (setting!("bench"), &call.flags.bench),
        (setting!("counts"), &call.counts),
    ];
    for (setting, path) in others {
        let Some(path) = path else { continue };
        inputs.check(path)?;
        outputs.add_output(setting, path).unwrap_or_else(|error| wrong_call(error));
    }
    if let Some(path) = &call.flags.output {
        inputs.check(path)?;
        outputs.check(path).unwrap_or_else(|error| wrong_call(error));
    }
    Ok(outputs)
}

/// Refuses to follow a file that cannot grow, or into an output that cannot be written again.
fn check_following(spec: &Spec, chart: &TableFlags, flags: &SceneFlags, counts: Option<&Path>) -> Result<()> {
    let is_still = flags.export().is_none_or(|export| export.format().is_ok_and(|format| format.is_still()));
    let fixed = [
        (setting!("output").with_value(flags.output.as_deref().unwrap_or(Path::new("")).display()), !is_still),
        (setting!("bench"), flags.bench.is_some()),
        (setting!("tracks"), chart.tracks.is_some()),
        (setting!("score"), chart.score.is_some()),
        (setting!("counts"), counts.is_some()),
    ];
    match fixed.into_iter().find(|(_, is_given)| *is_given) {
        None => Follower::check(&spec.source),
        Some((output, _)) => Err(Error::setting(message![
            Playback::follow, " cannot go with ", output, ", which is written once";
            "open a window, or write a .png, .svg or .pdf, ", setting!("values"), " or ", setting!("selected")
        ])),
    }
}

pub(super) fn scene(call: Call) -> Result<()> {
    let outputs = check_outputs(&call)?;
    let Call { spec, ref chart, ref flags, table, counts, warnings } = call;
    let counts = counts.as_deref();
    terminal::warn(&warnings);
    let export = flags.export();
    let format = export.as_ref().map(|export| export.format()).transpose();
    let at = Export::AT.check_number(flags.at.unwrap_or(0.0));
    format.and(spec.playback.check_declared()).and(at).unwrap_or_else(|error| wrong_call(error));

    let draws = export.is_some() || flags.bench.is_some() || counts.is_some();
    let writes = flags.save.is_some() || chart.selected.is_some();
    let has_window = !draws && !chart.needs_no_window() && (has_display() || !writes || table.presents);
    let only_saves = !has_window && !draws && !chart.needs_no_window() && chart.selected.is_none();
    let follows = spec.playback.follow && !only_saves;
    if follows {
        check_following(&spec, chart, flags, counts).unwrap_or_else(|error| wrong_call(error));
    }
    if has_window {
        return window(Some(Opening::Scene(spec.into())), chart, Some(flags), table);
    }
    let start = Instant::now();
    // A page and a table of rows may show any column.
    let is_page = export.as_ref().is_some_and(|export| matches!(export.format(), Ok(Format::Html)));
    let used_columns = spec.used_columns().filter(|_| !is_page && !writes && !chart.needs_no_window());
    let (mut scene, follower) = terminal::while_reading(|progress| {
        if follows {
            return Follower::load(&spec, progress).map(|(scene, follower)| (scene, Some(follower)));
        }
        let loader = Loader { used_columns: used_columns.clone(), ..Loader::watched(progress) };
        Scene::load_by(&spec, &loader).map(|scene| (scene, None))
    })?;
    let load = start.elapsed();
    terminal::warn(&scene.messages());
    allow_closed_pipe(flags.save.iter().try_for_each(|path| scene.spec().save(path)))?;
    if let Some(follower) = follower {
        let mut renderer = draws.then(Renderer::headless).transpose()?.map(|own| own.with_compute(flags.compute));
        let mut write = |scene: &mut Scene| {
            chart.selected.iter().try_for_each(|path| scene.save_selected(path))?;
            chart.values.iter().try_for_each(|path| scene.save_values(path, flags.at.unwrap_or(1.0)))?;
            flags
                .export()
                .zip(renderer.as_mut())
                .map_or(Ok(Vec::new()), |(still, renderer)| still.write(scene, renderer))
        };
        terminal::warn(&write(&mut scene)?);
        return follow::keep_writing(&mut scene, &follower, |scene| write(scene).map(drop));
    }
    allow_closed_pipe(chart.selected.iter().try_for_each(|path| scene.save_selected(path)))?;
    allow_closed_pipe(chart.values.iter().try_for_each(|path| scene.save_values(path, flags.at.unwrap_or(1.0))))?;
    let tell = |note: Option<Message>| terminal::warn(note.as_slice());
    allow_closed_pipe(chart.tracks.iter().try_for_each(|path| scene.save_tracks(path).map(tell)))?;
    allow_closed_pipe(chart.score.iter().try_for_each(|path| scene.save_score(path).map(tell)))?;
    if !draws {
        return Ok(());
    }

    let mut renderer = Renderer::headless()?.with_compute(flags.compute);
    if let Some(path) = &flags.bench {
        let file = WholeFile::create(path).map_err(Error::writing(path))?;
        let frames = scene.frame_count()?;
        let take = bench::Take { first: 0.0, frames, read_back: false };
        let report = bench::measure(&mut scene, &mut renderer, take, load, |_, _| Ok(()))?;
        let written = file.fill(|out| writeln!(out, "{}", serde_json::to_string_pretty(&report)?));
        allow_closed_pipe(written.map_err(Error::writing(path)))?;
        let (adapter, median, most) = (report.adapter, report.frame_ms.p50, report.frame_ms.p95);
        terminal::say(&format!("{frames} frames on {adapter}: median {median:.1} ms, 95% within {most:.1} ms"));
    }
    if let Some(path) = counts {
        allow_closed_pipe(scene.counts(&mut renderer, scene.viewport())?.save(path))?;
    }
    if let Some(export) = export {
        scene.loader.guard.extend(outputs);
        let bar = terminal::progress_bar("Drawing", 1);
        let export = export.on_progress(move |done, frames| {
            bar.update(|state| (state.set_len(frames as u64), state.set_pos(done as u64)).1);
            true
        });
        terminal::warn(&export.write(&mut scene, &mut renderer)?);
    }
    Ok(())
}

/// What a window starts with.
enum Opening {
    Scene(Box<Spec>),
    /// With whether it is followed.
    File(Box<Source>, bool),
}

/// With no file, the gallery.
pub(super) fn open(file: Option<Source>, follows: bool) -> Result<()> {
    if let Some(source) = file.as_ref().filter(|_| follows) {
        Follower::check(source).unwrap_or_else(|error| wrong_call(error));
    }
    window(file.map(|file| Opening::File(file.into(), follows)), &TableFlags::default(), None, Table::default())
}

pub(super) fn has_display() -> bool {
    let is_set = |name: &str| std::env::var_os(name).is_some_and(|value| !value.is_empty());
    cfg!(any(windows, target_os = "macos")) || ["DISPLAY", "WAYLAND_DISPLAY", "WAYLAND_SOCKET"].into_iter().any(is_set)
}

fn no_window(cause: &str) -> Error {
    let message = message![cause; "write to a file with ", setting!("output").with_value("chart.gif")];
    Error::Window(message.to_string()).explained_by(message)
}

#[cfg(feature = "app")]
fn window(opening: Option<Opening>, chart: &TableFlags, flags: Option<&SceneFlags>, table: Table) -> Result<()> {
    use crate::app::Choice;
    if !has_display() {
        return Err(no_window("there is no display to open a window on"));
    }
    let launch = crate::app::Launch {
        theme: if let Some(Opening::Scene(spec)) = &opening { spec.look.theme } else { Default::default() },
        choice: opening.map(|opening| match opening {
            Opening::Scene(spec) => Choice::Scene(spec),
            Opening::File(source, false) => Choice::File(source),
            Opening::File(source, true) => Choice::Followed(source),
        }),
        compute: flags.map(|flags| flags.compute).unwrap_or_default(),
        start_at: flags.and_then(|flags| flags.at),
        story: flags.and_then(|flags| flags.save.clone()),
        selected: chart.selected.clone(),
        warn: terminal::warn,
        table,
    };
    crate::app::run(launch).map_err(|error| match error {
        Error::Window(cause) => no_window(&cause),
        other => other,
    })
}

#[cfg(not(feature = "app"))]
fn window(_: Option<Opening>, _: &TableFlags, _: Option<&SceneFlags>, _: Table) -> Result<()> {
    Err(no_window("this vizmorph was built without the `app` feature, so it has no window"))
}

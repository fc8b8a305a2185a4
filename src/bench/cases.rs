//! The standard scenes that `vizmorph bench` times.

use std::time::Instant;

use super::{BUDGET_MS, Report, Take, append, explore, measure, sweep};
use crate::data::{Column, Synthetic, Table};
use crate::spec::{Brush, MorphSpec, Path, Show, Spec, StaggerBy, Timing, View, ViewKind};
use crate::stage::{Input, Moment};
use crate::transmogrify::examples;
use crate::{Renderer, Result, Scene};

const DISTRICTS: &str = "demo:districts";
/// Scores depend on the number of frames, so every run takes the same, however many it times.
const SCORED_FRAMES: usize = 15;
const SCATTER: &str = "scatter:radius,angle";

/// Made before each frame, as a hand would make it.
type Edit = fn(&mut Scene, f64) -> Result<()>;

pub(crate) struct Case {
    pub name: &'static str,
    driver: Driver,
}

enum Driver {
    Scene {
        build: fn() -> Result<Scene>,
        edit: Option<Edit>,
        /// Whether frames follow each other as in playback. A longer step would add more to what a sample leaves behind.
        is_steady: bool,
    },
    /// It times so many frames in its own way.
    Own(fn(&mut Renderer, Take) -> Result<Report>),
}

const fn played(name: &'static str, build: fn() -> Result<Scene>) -> Case {
    Case { name, driver: Driver::Scene { build, edit: None, is_steady: false } }
}

const fn steady(name: &'static str, build: fn() -> Result<Scene>) -> Case {
    Case { name, driver: Driver::Scene { build, edit: None, is_steady: true } }
}

const fn edited(name: &'static str, build: fn() -> Result<Scene>, edit: Edit) -> Case {
    Case { name, driver: Driver::Scene { build, edit: Some(edit), is_steady: false } }
}

pub(crate) const CASES: &[Case] = &[
    played("morph-406", || Scene::load(&morph("demo:cars", Timing::Staged))),
    played("morph-100k", || particles(100_000, morph("", Timing::Basic))),
    played("morph-1m", || particles(1_000_000, morph("", Timing::Basic))),
    played("morph-10m", || particles(10_000_000, morph("", Timing::Basic))),
    played("colored-1m", || colored(1_000_000, "table", "parallel")),
    edited("plot-1m", || particles(1_000_000, between("", "parallel", "parallel")?), flip_all),
    played("wide-1m", fifty_columns),
    edited("brush-100k", || particles(100_000, Spec::pixelplex("")), move_brush),
    edited("brush-1m", || particles(1_000_000, Spec::pixelplex("")), move_brush),
    edited("brush-10m", || particles(10_000_000, Spec::pixelplex("")), move_brush),
    played("dots-10k", || dots(10_000)),
    played("dots-100k", || dots(100_000)),
    played("dots-1m", || dots(1_000_000)),
    played("dots-10m", || dots(10_000_000)),
    played("colored-1k", || colored(1000, "scatter:a,b", "scatter:c,d")),
    played("colored-10k", || colored(10_000, "scatter:a,b", "scatter:c,d")),
    played("colored-100k", || colored(100_000, "scatter:a,b", "scatter:c,d")),
    played("straight-1m", || moving(|_| {})),
    played("spread-1m", || moving(|morph| morph.path = Some(Path::Spread))),
    played("widened-1m", || moving(|morph| morph.path = Some(Path::Wide))),
    played("turn-1m", || moving(|morph| morph.path = Some(Path::Turn))),
    played("bundled-1m", || moving(|morph| morph.path = Some(Path::Bundled))),
    played("staggered-1m", || moving(|morph| morph.stagger_by = Some(StaggerBy::Distance))),
    edited("zoom-1m", || particles(1_000_000, between("", SCATTER, SCATTER)?), zoom),
    edited("point-100k", || particles(100_000, between("", SCATTER, SCATTER)?), point),
    edited("point-10m", || particles(10_000_000, between("", SCATTER, SCATTER)?), point),
    Case { name: "append-100k", driver: Driver::Own(|renderer, take| append::run(100_000, renderer, take)) },
    Case { name: "append-10m", driver: Driver::Own(|renderer, take| append::run(10_000_000, renderer, take)) },
    played("keys-1m", || through_time(3_000_000, "scatter:a,b", None)),
    played("window-10m", || through_time(10_000_000, "scatter:a,b", Some("0.1"))),
    played("window-bars", || through_time(10_000_000, "bar:c", Some("0.1"))),
    played("race-1m", || through_time(3_000_000, "bar:key,e", None)),
    played("regions-3k", || districts("bar:Common")),
    played("regions-dots", || districts("scatter:Common,Western")),
    played("regions-1m", districts_through_time),
    played("groups-1k", || colored(1000, "bar:kind", "pie:group")),
    played("groups-10m", || colored(10_000_000, "bar:kind", "pie:group")),
    played("general-406", || Scene::load(&between("demo:cars", "pie", "parallel")?)),
    played("general-1m", || particles(1_000_000, between("", "bar:energy", "parallel")?)),
    played("hyperbox-406", || Scene::load(&between("demo:cars", "splom", "hyperbox")?)),
    played("hyperbox-100k", || particles(100_000, between("", "splom", "hyperbox")?)),
    played("spiral-1461", || Scene::load(&between("demo:seattle-weather", "linear:temp_max", "spiral")?)),
    played("spiral-50k", || particles(50_000, between("", "linear:velocity", "spiral")?)),
    played("sunburst-220", || Scene::load(&between("demo:flare", "sunburst", "treemap")?)),
    played("sunburst-100k", || Scene::load(&between("demo:files", "sunburst", "treemap")?)),
    played("node-link-77", || Scene::load(&between("demo:miserables", "node-link", "parallel")?)),
    played("node-link-10k", || Scene::load(&between("demo:links", "node-link", "parallel")?)),
    steady("sample-100k", || particles(100_000, Spec::pixelplex(""))),
    steady("sample-3m", || particles(3_000_000, Spec::pixelplex(""))),
    steady("sample-10m", || particles(10_000_000, Spec::pixelplex(""))),
    steady("sample-map", || Scene::load(&Spec::pixelplex("demo:districts"))),
    steady("sample-treemap", || Scene::load(&Spec::pixelplex("demo:files"))),
    steady("sample-graph", || Scene::load(&Spec::pixelplex("demo:links"))),
    edited("warp-1080p", || Scene::load(&examples::polar_1080p()), drag_circle),
    edited("fit-4k", || Scene::load(&examples::screenshot_4k()?), tap_to_fit),
    played("warp-curl", || Scene::load(&examples::EXAMPLES[2].spec())),
    #[cfg(feature = "app")]
    Case { name: "touch-40", driver: Driver::Own(super::touch::run) },
    edited("recommend-100k", explore::board, explore::recommend),
    edited("drag-100k", explore::board, explore::drag),
];

fn morph(file: &str, timing: Timing) -> Spec {
    Spec::new(file, Show::Morph(MorphSpec { timing, ..MorphSpec::new(ViewKind::Table, ViewKind::Parallel) }))
}

fn between(file: &str, from: &str, to: &str) -> Result<Spec> {
    Ok(Spec::morph(file, from.parse::<View>()?, to.parse::<View>()?))
}

fn particles(rows: usize, spec: Spec) -> Result<Scene> {
    Scene::new(Synthetic::Particles.table(rows, 0)?, &spec)
}

fn dots(rows: usize) -> Result<Scene> {
    particles(rows, between("", SCATTER, "scatter:velocity,energy")?)
}

/// In one buffer of floats, its values would pass the 128 MiB that an adapter must be able to bind.
fn fifty_columns() -> Result<Scene> {
    let (table, mut spec) = (Synthetic::Wide.table(1_000_000, 0)?, morph("", Timing::Basic));
    spec.chart.columns = table.columns()[..50].iter().map(|column| column.name().to_owned()).collect();
    spec.chart.fit_columns = true;
    Scene::new(table, &spec)
}

fn colored(rows: usize, from: &str, to: &str) -> Result<Scene> {
    let mut spec = between("", from, to)?;
    spec.chart.columns = sweep::NUMBERS.map(String::from).into();
    spec.chart.color = Some("group".into());
    Scene::new(sweep::table(rows)?, &spec)
}

/// A million coloured dots on their way to other axes.
fn moving(set_motion: fn(&mut MorphSpec)) -> Result<Scene> {
    let mut morph = MorphSpec::new("scatter:a,b".parse::<View>()?, "scatter:c,d".parse::<View>()?);
    set_motion(&mut morph);
    let mut spec = Spec::of(morph);
    spec.chart.color = Some("group".into());
    Scene::new(sweep::table(1_000_000)?, &spec)
}

/// A million keys at three times each, or events of which a `window` holds so large a share.
fn through_time(rows: usize, view: &str, window: Option<&str>) -> Result<Scene> {
    const KEYS: usize = 1_000_000;
    let time = |row: usize| if window.is_some() { row as f64 / rows as f64 } else { (row / KEYS) as f64 };
    let mut columns = sweep::table(rows)?.columns().to_vec();
    columns.push(Column::numbers("time", (0..rows).map(time).collect()));
    let mut spec = Spec::animate("", view.parse::<View>()?, "time");
    spec.chart.window = window.map(Into::into);
    if window.is_none() {
        let names = (0..KEYS).map(|key| format!("key {key}")).collect();
        columns.push(Column::ordered("key", (0..rows).map(|row| (row % KEYS) as u32).collect(), names));
        spec.chart.key = Some("key".into());
        spec.chart.top = view.starts_with("bar").then_some(12);
    }
    Scene::new(Table::new(columns)?, &spec)
}

/// A choropleth of 3,237 regions that turn into another view.
fn districts(view: &str) -> Result<Scene> {
    let mut spec = between(DISTRICTS, "choropleth:id,Common", view)?;
    spec.chart.regions = Some(DISTRICTS.into());
    Scene::load(&spec)
}

/// The same regions at 309 times.
fn districts_through_time() -> Result<Scene> {
    const REGIONS: usize = 3237;
    const ROWS: usize = REGIONS * 309;
    let mut columns = sweep::table(ROWS)?.columns().to_vec();
    columns.push(Column::numbers("id", (0..ROWS).map(|row| (row % REGIONS) as f64).collect()));
    columns.push(Column::numbers("time", (0..ROWS).map(|row| (row / REGIONS) as f64).collect()));
    let mut spec = Spec::animate("", "choropleth:id,a".parse::<View>()?, "time");
    (spec.chart.key, spec.chart.regions) = (Some("id".into()), Some(DISTRICTS.into()));
    Scene::new(Table::new(columns)?, &spec)
}

/// Turns every axis over, so that every row is counted anew.
fn flip_all(scene: &mut Scene, _: f64) -> Result<()> {
    let mut spec = scene.spec();
    spec.chart.flip = if spec.chart.flip.is_empty() { spec.chart.columns.clone() } else { Vec::new() };
    scene.set_spec(&spec)
}

/// Both axes close in a little, and keep nearly all the rows on show.
fn zoom(scene: &mut Scene, position: f64) -> Result<()> {
    let mut spec = scene.spec();
    let margin = 0.12 * position;
    spec.chart.domains =
        vec![Brush::range("radius", margin, 1.0 - margin), Brush::range("angle", margin, 6.3 - margin)];
    scene.set_spec(&spec)
}

fn point(scene: &mut Scene, position: f64) -> Result<()> {
    let at = glam::vec2(200.0, 600.0) + glam::vec2(900.0, -500.0) * position as f32;
    let moment = Moment { viewport: scene.viewport(), seconds: 0.0 };
    scene.stage.input(Input::Hover(at), moment);
    Ok(())
}

fn drag_circle(scene: &mut Scene, position: f64) -> Result<()> {
    let mut spec = scene.spec();
    examples::drag_circle(&mut spec, position);
    scene.set_spec(&spec)
}

/// Taps all over the picture, on charts and beside them.
fn tap_to_fit(scene: &mut Scene, position: f64) -> Result<()> {
    if let Show::Transmogrify(canvas) = scene.spec().show {
        let point = [3839.0 * position, 2159.0 * (7.3 * position).fract()];
        std::hint::black_box(crate::spec::Shape::fitted(&canvas.images, point));
    }
    Ok(())
}

/// A brush half as long as its axis, which holds from about two fifths to three quarters of the rows.
fn move_brush(scene: &mut Scene, position: f64) -> Result<()> {
    let (mut spec, low) = (scene.spec(), 0.1 + 0.4 * position);
    spec.chart.brushes = vec![Brush::range("radius", low, low + 0.45)];
    scene.set_spec(&spec)
}

impl Case {
    pub fn run(&self, renderer: &mut Renderer, take: Take) -> Result<Report> {
        let (build, edit, is_steady) = match self.driver {
            Driver::Scene { build, edit, is_steady } => (build, edit, is_steady),
            Driver::Own(run) => return run(renderer, take),
        };
        let start = Instant::now();
        let mut scene = build()?;
        let played = take.frames as f64 * BUDGET_MS / 1000.0 / scene.duration();
        let first = if is_steady { (1.0 - played).max(0.0) } else { 0.0 };
        let report = measure(&mut scene, renderer, Take { first, ..take }, start.elapsed(), |scene, position| {
            edit.map_or(Ok(()), |edit| edit(scene, position))
        })?;
        let moves = edit.is_none() && !scene.spec().views().is_empty();
        Ok(Report { scores: moves.then(|| scene.score_frames(SCORED_FRAMES)).transpose()?, ..report })
    }
}

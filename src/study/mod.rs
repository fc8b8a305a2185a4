//! A tracking experiment as one offline page.
//!
//! The page holds finished frames, so every participant sees the same pixels, and it needs no GPU. Beside them it has the
//! outlines of the marks at both ends, to flash targets and to tell what was clicked. `assets/pages/study.js` runs it.

mod schedule;

use serde::Serialize;
use serde_json::{Value as Json, json};

pub(crate) use self::schedule::Design;
use crate::bench::Variants;
use crate::export::{Flipbook, Format, checksum, frame_count, markup};
use crate::layout::counted;
use crate::marks::Inks;
use crate::message::Message;
use crate::spec::{Look, Show};
use crate::tracking::{Company, Target, TargetPool, Tracing, Tracked};
use crate::{Error, Renderer, Result, Scene, Viewport};

/// In seconds. A story's second step starts at most so long after its first has stopped being held.
const LONGEST_LEAD: f64 = 0.4;

#[derive(Serialize)]
struct Condition {
    name: String,
    settings: Json,
    seconds: f64,
    scale: f32,
    reel: Flipbook,
    answers: Vec<Json>,
    targets: Json,
}

/// The positions between which a scene moves. A story's first and last holds are left out.
fn moving_span(scene: &Scene) -> [f64; 2] {
    match &scene.stage.holds()[..] {
        [first, .., last] => [first.end, last.start].map(|seconds| seconds / scene.duration()),
        [only] => [0.0, only.start / scene.duration()],
        [] => [0.0, 1.0],
    }
}

/// With whether its marks are a sample.
fn target_pool(scene: &mut Scene, viewport: Viewport, first: f64) -> Result<(TargetPool, bool)> {
    let end = scene.snapshot(viewport, 1.0, Tracing::for_targets(false))?;
    let whole = scene.snapshot(viewport, 1.0, Tracing::for_targets(true))?;
    // A story's bars are whole while they are held, and become the parts that move only as the next step starts.
    for tick in 0..=20 {
        let position = first + LONGEST_LEAD * f64::from(tick) / 20.0 / scene.duration();
        let start = scene.snapshot(viewport, position, Tracing::for_targets(false))?;
        if let Some(pool) = TargetPool::new([&start, &end], whole.clone(), scene.spec().playback.seed) {
            return Ok((pool, end.share < 1.0));
        }
    }
    Err(Error::setting(message![
        "no mark is in both the first chart and the last, so there is nothing to follow";
        "a study needs one morph, or steps that all move the same marks"
    ]))
}

fn mark_json(mark: &Tracked) -> Json {
    json!({ "id": mark.id.to_string(), "forms": Vec::from_iter(mark.footprint.forms()) })
}

/// With how many lone and crowded targets it has, and what the user should know.
fn condition(
    variants: &mut Variants,
    index: usize,
    renderer: &mut Renderer,
) -> Result<(Condition, [usize; 2], Vec<Message>)> {
    let mut scene = variants.scene(index)?;
    let playback = scene.spec().playback;
    let viewport = playback.size.map_or(Format::Html.viewport(), |_| playback.viewport());
    let span = moving_span(&scene);
    let seconds = (span[1] - span[0]) * scene.duration();
    if seconds <= 0.0 || matches!(scene.spec().show, Show::Morph(morph) if morph.from == morph.to) {
        return Err(Error::setting("nothing moves in this scene; a study needs a morph, two steps or an animation"));
    }
    let (pool, is_sampled) = target_pool(&mut scene, viewport, span[0])?;
    let frames = frame_count(playback.fps.unwrap_or(Format::USUAL_FPS), seconds)?.max(2);
    let target_json = |target: &Target| json!({ "start": mark_json(&target.start), "answer": target.answer });
    let [lone, crowded] = Company::BOTH.map(|company| Vec::from_iter(pool.targets(company).iter().map(target_json)));
    let counts = [lone.len(), crowded.len()];
    let variant = &variants.list[index];
    let mut messages = variants.own_messages(&scene);
    messages.extend(is_sampled.then(|| "the marks are so many that only a seeded sample of them can be picked".into()));
    let condition = Condition {
        name: variant.name(),
        settings: variant.settings_json(),
        seconds,
        scale: viewport.scale(),
        reel: Flipbook::of(&mut scene, renderer, viewport, span, frames)?,
        answers: pool.answers.iter().map(mark_json).collect(),
        targets: json!({ "lone": lone, "crowded": crowded }),
    };
    Ok((condition, counts, messages.into_iter().map(|own| own.within(format!("with {}", variant.name()))).collect()))
}

/// The page, and what the user should know. `on_drawn` is called after each condition.
pub(crate) fn page(
    variants: &mut Variants,
    design: Design,
    renderer: &mut Renderer,
    mut on_drawn: impl FnMut(),
) -> Result<(Vec<u8>, Vec<Message>)> {
    let (mut conditions, mut pools, mut messages) = (Vec::new(), Vec::new(), Vec::new());
    for index in 0..variants.list.len() {
        let (condition, pool, own) = condition(variants, index, renderer)?;
        conditions.push(condition);
        pools.push(pool);
        messages.extend(own);
        on_drawn();
    }
    let fewest = pools.iter().flatten().copied().min().unwrap_or(0);
    let has = format!("the charts have only {} to be a lone target", counted(fewest, "mark"));
    if fewest < design.targets {
        return Err(Error::setting(message![has; "lower ", setting!("targets")]));
    }
    if fewest < design.targets_in_block() * pools.len() {
        messages.push(format!("{has}, so a participant meets some more than once").into());
    }
    let spec = variants.original.spec();
    let schedules = design.schedules(&pools, spec.playback.seed);
    let whole_square = counted(schedules.len(), "participant");
    messages.push(Message::note(format!("the order of the conditions is balanced over every {whole_square}")));
    let mut study =
        json!({ "ink": Inks::of(&spec.look).text.to_string(), "conditions": conditions, "schedules": schedules });
    // A browser keeps the answers under this, so those of another study are never mixed in.
    study["id"] = format!("{:08x}", checksum(study.to_string().as_bytes())).into();
    let look = Look { title: Some("Follow the mark".into()), ..spec.look };
    let page = markup::page(include_str!("../../assets/pages/study.html"), &look, |field, out| match field {
        "study" => markup::write_json(&study, out),
        _ => markup::write_script(include_str!("../../assets/pages/study.js"), out),
    })?;
    Ok((page, messages))
}

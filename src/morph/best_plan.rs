//! `Timing::Auto`: scores a few plans on the data at hand, and keeps the best.
//!
//! The best is the one whose marks hide each other least. Of those that come close to it, the one that moves its marks
//! most slowly wins, so a detour must pay for itself.

use super::route::Route;
use super::tracing::Samples;
use crate::marks::Viewport;
use crate::message::Message;
use crate::spec::{MorphSpec, Path, StaggerBy, Timing, pairs};
use crate::timing::{frame_positions, lerp};
use crate::tracking::{Scorer, Scores, Tracing};

const FRAMES: usize = 21;
const MOST_ROWS: usize = 1500;
/// Plans whose occlusion is within this factor of the least count as equal in it.
const NEARLY: f64 = 1.05;

/// The plans to try, the plainest first. A path or a stagger that was given holds for all of them.
fn candidates(route: &mut Route, morph: &MorphSpec, viewport: Viewport) -> Vec<MorphSpec> {
    let staged = MorphSpec { timing: Timing::Staged, ..morph.clone() };
    let with = |path: Option<Path>, by: Option<StaggerBy>| MorphSpec {
        path: morph.path.or(path),
        stagger_by: morph.stagger_by.or(by.filter(|_| morph.stagger != Some(0.0))),
        ..staged.clone()
    };
    let moves_marks = if let Route::General(general) = route { general.moves_marks(viewport) } else { false };
    let plans = match route {
        Route::General(_) if moves_marks => {
            [None, Some(StaggerBy::Distance), Some(StaggerBy::Value)].map(|by| with(None, by)).into()
        }
        Route::General(_) => {
            let paths = [Path::Straight, Path::Spread, Path::Wide, Path::Turn].map(|path| with(Some(path), None));
            let staggered = [Path::Straight, Path::Spread].map(|path| with(Some(path), Some(StaggerBy::Distance)));
            [&paths[..], &staggered].concat()
        }
        _ if pairs::is_designed(morph.from.kind, morph.to.kind) => {
            vec![staged.clone(), MorphSpec { timing: Timing::Basic, ..staged.clone() }]
        }
        _ => Vec::new(),
    };
    super::distinct(plans)
}

fn set_motion(route: &mut Route, morph: &MorphSpec) {
    match route {
        Route::General(general) => general.set_motion(morph),
        _ => route.leaves_mut().into_iter().for_each(|leaf| leaf.timing = morph.timing),
    }
}

/// Makes the route take the best plan, and says which that is. `None` if there is only one way for it to move.
pub(super) fn choose(route: &mut Route, blends: [f32; 2], morph: &MorphSpec, viewport: Viewport) -> Option<Message> {
    let mut samples = Samples::default();
    let plans = candidates(route, morph, viewport);
    let score = |plan: &MorphSpec| {
        set_motion(route, plan);
        let blend = |position: f64| lerp(blends[0], blends[1], position as f32);
        let snapshot =
            |position| route.snapshot(viewport, blend(position), Tracing::for_scores(MOST_ROWS), &mut samples);
        let mut scorer = Scorer::new(1.0, FRAMES);
        scorer.add(frame_positions(FRAMES).map(snapshot).collect());
        scorer.finish()
    };
    let scores: Vec<Scores> = plans.iter().map(score).collect();
    let least = scores.iter().map(|own| own.occlusion).reduce(f64::min)?;
    let near = (0..plans.len()).filter(|&plan| scores[plan].occlusion <= least * NEARLY);
    // A later plan must be clearly slower to be preferred.
    let best =
        near.reduce(|best, plan| if scores[plan].peak_speed * NEARLY < scores[best].peak_speed { plan } else { best })?;
    set_motion(route, &plans[best]);
    Some(note(&plans[best], plans.len(), [&scores[best], &scores[0]], best == 0))
}

fn note(plan: &MorphSpec, tried: usize, [own, plainest]: [&Scores; 2], is_plainest: bool) -> Message {
    let mut settings = vec![MorphSpec::timing.with_value(plan.timing.name())];
    settings.extend(plan.path.map(|path| MorphSpec::path.with_value(path.name())));
    settings.extend(plan.stagger_by.map(|by| MorphSpec::stagger_by.with_value(by.name())));
    let [from, to] = [&plan.from, &plan.to].map(|view| view.kind.name());
    let mut parts = vec![MorphSpec::timing.with_value("auto").into(), format!(" chose, for {from} to {to},").into()];
    parts.extend(settings.into_iter().flat_map(|setting| [" ".into(), setting.into()]));
    let gain = match own.occlusion / plainest.occlusion {
        ratio if is_plainest || !ratio.is_finite() => "the plainest".into(),
        ratio => format!("with {ratio:.2} times the occlusion of the plainest"),
    };
    parts.push(format!(": the best of {tried} plans, {gain}").into());
    Message::note(Message::new(parts, Vec::new()))
}

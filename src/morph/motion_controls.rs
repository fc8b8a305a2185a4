//! The controls for how a morph or a step moves.

use crate::spec::{MorphSpec, Path, StaggerBy, Timing};
use crate::stage::{Controls, choose};

/// `is_of_graph` adds the paths that only the morph from node-link to parallel has.
pub(crate) fn motion_controls(morph: &mut MorphSpec, is_of_graph: bool, ui: &mut dyn Controls) {
    let timings = [(Timing::Staged, "In stages"), (Timing::Basic, "All at once"), (Timing::Auto, "Best score")];
    choose(ui, "Timing", &mut morph.timing, &timings);
    let paths = Path::ALL.into_iter().filter(|(path, _)| is_of_graph || !path.is_for_graphs());
    let paths = [(None, "As suits")].into_iter().chain(paths.map(|(path, name)| (Some(path), name)));
    choose(ui, "Path", &mut morph.path, &Vec::from_iter(paths));
    let orders = StaggerBy::ALL.into_iter().filter(|&(by, _)| by != StaggerBy::Cluster || morph.stagger_by == Some(by));
    let orders = Vec::from_iter([(None, "As suits")].into_iter().chain(orders.map(|(by, name)| (Some(by), name))));
    choose(ui, "Stagger by", &mut morph.stagger_by, &orders);
}

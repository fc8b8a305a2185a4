//! How long a morph takes if no duration is given. It depends on the two states alone, and not on the frame's size.

use crate::morph::leaf::Leaf;
use crate::spec::{Timing, pairs};

/// All at once, nothing takes longer than this.
const LONGEST_BASIC: f32 = 2.0;

pub(in crate::morph) fn seconds(leaves: [&Leaf; 2], timing: Timing) -> f32 {
    let staged = change_of_view(leaves) + change_of_settings(leaves);
    if timing == Timing::Staged { staged.min(4.0) } else { staged.min(LONGEST_BASIC) }
}

fn change_of_view(leaves: [&Leaf; 2]) -> f32 {
    let kinds = leaves.map(|leaf| leaf.view.kind);
    let [from, to] = leaves.map(|leaf| leaf.chart.names_with(leaf.figure.columns(&leaf.chart)));
    let [own, other] = leaves.map(|leaf| &leaf.view.columns);
    let are_grouped = kinds.into_iter().all(pairs::is_grouped);
    if super::swing::suits(leaves) {
        4.0
    } else if kinds[0] != kinds[1] {
        if are_grouped { 2.4 } else { 2.8 }
    } else if from == to && own == other {
        1.0
    } else if are_grouped && own.first() == other.first() {
        1.6
    } else {
        2.2
    }
}

fn change_of_settings(leaves: [&Leaf; 2]) -> f32 {
    let [from, to] = leaves.map(|leaf| &leaf.chart.settings);
    let [before, after] = leaves.map(|leaf| &leaf.view.overrides);
    let has_other_rows = from.filters != to.filters || before.time != after.time || before.data != after.data;
    let changes = [
        (has_other_rows, 0.4),
        (from.domains != to.domains || from.zoom != to.zoom, 0.4),
        (from.bins != to.bins || from.bin_width != to.bin_width, 0.6),
        (from.bars != to.bars, 0.6),
        (from.top != to.top, if from.top.is_some() == to.top.is_some() { 0.4 } else { 1.2 }),
        (from.split != to.split, 1.2),
    ];
    changes.into_iter().filter(|(has_changed, _)| *has_changed).map(|(_, seconds)| seconds).sum()
}

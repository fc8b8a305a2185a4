//! Divides the band of an area or a line into layers, where its parts are bands too.
//!
//! An area that gains a colour then shows its stack in place. Slices across its length would be wrong: each would stand
//! for one stretch of time, and then spread over all of it.

use glam::vec2;

use super::{Band, LEAST_GAP, Marks, Part, part_between};
use crate::timing::lerp;

/// In points. Where no part has any thickness, this shares the band out evenly.
const LEAST_THICKNESS: f32 = 1e-4;

/// A band at the other end, which a part of the divided one becomes.
struct Goal<'a> {
    band: Band<'a>,
    /// How much of it belongs to the divided band.
    share: f32,
    /// If it is the selected rows of another part, and lies in front of that one: its index.
    host: Option<usize>,
}

/// Each part's upper and lower edge at one place, as shares of the divided band's thickness.
fn stack(parts: &[Goal], place: f32) -> Vec<[f32; 2]> {
    let edges = Vec::from_iter(parts.iter().map(|part| part.band.edges_at(place)));
    let thickness = |index: usize| {
        let Goal { band, share, .. } = &parts[index];
        let Some([upper, lower]) = edges[index] else { return 0.0 };
        // A line stands for its height.
        let lower = if band.contour.is_ribbon() { band.plot.bottom } else { lower };
        share * (lower - upper).max(LEAST_THICKNESS)
    };
    // Lines cross each other, so they keep one order all along.
    let level = |index: usize| match (&parts[index].band, edges[index]) {
        (band, Some([upper, lower])) if !band.contour.is_ribbon() => (band.panel, upper.midpoint(lower)),
        (band, _) => (band.panel, band.extent.center().y),
    };
    let mut stacked = Vec::from_iter((0..parts.len()).filter(|&index| parts[index].host.is_none()));
    stacked.sort_by(|&a, &b| level(a).0.cmp(&level(b).0).then(level(a).1.total_cmp(&level(b).1)));
    let total = stacked.iter().map(|&index| thickness(index)).sum::<f32>().max(f32::MIN_POSITIVE);

    let mut shares = vec![[0.0; 2]; parts.len()];
    let mut passed = 0.0;
    for index in stacked {
        shares[index] = [passed, passed + thickness(index)].map(|edge| edge / total);
        passed += thickness(index);
    }
    for (index, host) in parts.iter().enumerate().filter_map(|(index, part)| Some((index, part.host?))) {
        let Some((own, [upper, lower])) = edges[index].zip(edges[host]) else { continue };
        let within = own.map(|edge| ((edge - upper) / (lower - upper).max(LEAST_THICKNESS)).clamp(0.0, 1.0));
        shares[index] = within.map(|share| lerp(shares[host][0], shares[host][1], share));
    }
    shares
}

/// A layer of the `whole` mark for each of its `parts` among the `far` marks, which come with the share of each that
/// belongs to it. `None` unless all are bands.
pub(in crate::morph::plan) fn layers(
    near: &Marks,
    whole: usize,
    far: &Marks,
    parts: &[(usize, f32)],
) -> Option<Vec<Part>> {
    let whole = Band::of(near, whole)?;
    let part = |&(mark, share): &(usize, f32)| {
        let band = Band::of(far, mark)?;
        // An inset comes right after the mark that it lies on.
        let is_host = |&(other, _): &(usize, f32)| other + 1 == mark && !far.mark(other).is_inset;
        let host = parts.iter().position(is_host).filter(|_| band.is_inset && !band.contour.is_ribbon());
        Some(Goal { band, share, host })
    };
    let parts: Vec<Goal> = parts.iter().map(part).collect::<Option<_>>()?;

    let [first, last] = whole.reach();
    let corners = whole.corners().chain(parts.iter().flat_map(|part| part.band.corners()));
    let mut places = Vec::from_iter(corners.filter(|place| (first..=last).contains(place)));
    places.sort_by(f32::total_cmp);
    places.dedup_by(|a, b| *a - *b < LEAST_GAP);

    let mut edges = vec![Vec::new(); parts.len()];
    for place in places {
        let [upper, lower] = whole.edges_at(place)?;
        for ((part, shares), edges) in parts.iter().zip(stack(&parts, place)).zip(&mut edges) {
            // Lines that come from a line each start as all of it.
            let shares = if whole.contour.is_ribbon() && part.band.contour.is_ribbon() { [0.0, 1.0] } else { shares };
            let edge = shares.map(|share| vec2(whole.x_of(place), lerp(upper, lower, share)));
            edges.extend(part.band.edges_at(place).map(|_| edge));
        }
    }
    edges.into_iter().map(part_between).collect()
}

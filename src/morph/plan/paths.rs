//! Curved paths for rows.
//!
//! Straight paths shrink a cloud of dots halfway, where the dots then hide each other. Each path here only says where a
//! row should be at that moment. The row goes through that point on a parabola, which a shader draws from one more
//! vector, its bow.

use std::collections::BTreeMap;
use std::sync::Arc;

use glam::{BVec2, Vec2, vec2};

use super::crowd::{Crowd, Journey, Quantiles};
use crate::layout::Rect;
use crate::marks::{Move, Piece, Rows};
use crate::spec::Path;
use crate::views::{ByRow, Pairing};

/// Two columns that run against each other leave almost nothing to scale up halfway.
const MOST_SCALED: f32 = 4.0;
/// Halfway, a bundle has this share of its size, and lies so many times as far from the middle of the cloud.
const BUNDLE_SIZE: f32 = 0.4;
const BUNDLE_DISTANCE: f32 = 1.8;

/// The rows that share a panel at each end.
struct Cloud {
    /// The box round them at both ends, which no path leaves.
    room: Rect,
    /// Along which axes they change order. Along any other they keep to their ticks, and go straight.
    is_free: BVec2,
    /// The mean of their middles.
    center: Vec2,
    /// By how much their spread halfway falls short of the mean of its two ends.
    shrinkage: Vec2,
    /// The axis that is evened out first, and how the other follows it.
    lead: usize,
    slope: f32,
    /// Of the middles along the lead axis, and of what is left along the other.
    quantiles: [Quantiles; 2],
    group_centers: BTreeMap<usize, Vec2>,
}

fn mean(points: impl Iterator<Item = Vec2>) -> Vec2 {
    let (sum, count) = points.fold((glam::DVec2::ZERO, 0.0), |(sum, count), own| (sum + own.as_dvec2(), count + 1.0));
    (sum / f64::max(count, 1.0)).as_vec2()
}

fn deviation(points: impl Iterator<Item = Vec2> + Clone) -> Vec2 {
    let center = mean(points.clone());
    mean(points.map(|point| (point - center).powf(2.0))).map(f32::sqrt)
}

impl Cloud {
    fn of(journeys: &[Journey]) -> Self {
        let middles = || journeys.iter().map(Journey::middle);
        let center = mean(middles());
        let spread = deviation(middles());
        let [first, last] = [0, 1].map(|end| deviation(journeys.iter().map(move |own| own.centers()[end])));
        let shrinkage = first.midpoint(last) / spread.max(Vec2::splat(1e-3));
        let is_free = shrinkage.cmpgt(Vec2::splat(1.001));
        let lead = usize::from(!is_free.y);
        let covariance = mean(middles().map(|own| (own - center) * (own - center)[lead]));
        let slope = covariance[1 - lead] / covariance[lead].max(1e-6);
        let along_lead = Quantiles::of(middles().map(|own| own[lead]), 12);
        let across = Quantiles::of(middles().map(|own| own[1 - lead] - slope * own[lead]), 12);
        let mut groups = BTreeMap::<usize, Vec<Vec2>>::new();
        journeys.iter().for_each(|own| groups.entry(own.group).or_default().push(own.middle()));
        Self {
            room: journeys.iter().flat_map(|own| own.boxes).reduce(|a, b| a.union(&b)).unwrap_or_default(),
            is_free,
            center,
            shrinkage: shrinkage.min(Vec2::splat(MOST_SCALED)),
            lead,
            slope,
            quantiles: [along_lead, across],
            group_centers: groups.into_iter().map(|(group, middles)| (group, mean(middles.into_iter()))).collect(),
        }
    }

    /// Where a row should be halfway.
    fn waypoint(&self, path: Path, journey: &Journey) -> Vec2 {
        let middle = journey.middle();
        match path {
            Path::Spread => self.center + (middle - self.center) * self.shrinkage,
            // An eighth of a turn shows both columns at the cosine of 45 degrees, where a straight path has a half.
            Path::Turn => self.room.center() + (middle - self.room.center()) * std::f32::consts::SQRT_2,
            Path::Wide => {
                let lead = self.lead;
                let mut shares = Vec2::ZERO;
                shares[lead] = self.quantiles[0].rank(middle[lead]);
                shares[1 - lead] = self.quantiles[1].rank(middle[1 - lead] - self.slope * middle[lead]);
                self.room.center() + (shares - 0.5) * self.room.size()
            }
            Path::Bundled => {
                let group = self.group_centers.get(&journey.group).copied().unwrap_or(self.center);
                self.center + (group - self.center) * BUNDLE_DISTANCE + (middle - group) * BUNDLE_SIZE
            }
            _ => middle,
        }
    }

    fn bow(&self, path: Path, journey: &Journey) -> Vec2 {
        let wanted = Vec2::select(self.is_free, self.waypoint(path, journey) - journey.middle(), Vec2::ZERO);
        let room = self.room;
        let gaps = journey.boxes.map(|own| {
            let x = if wanted.x < 0.0 { own.left - room.left } else { room.right - own.right };
            let y = if wanted.y < 0.0 { own.top - room.top } else { room.bottom - own.bottom };
            vec2(x, y).max(Vec2::ZERO)
        });
        vec2(held_back(wanted.x, gaps.map(|gap| gap.x)), held_back(wanted.y, gaps.map(|gap| gap.y)))
    }
}

/// A bow that keeps clear of an edge, which is so far off at the two ends. The limit is soft, or rows would pile up there.
fn held_back(bow: f32, [first, last]: [f32; 2]) -> f32 {
    // With this bow the parabola just touches the edge.
    let most = (first.sqrt() + last.sqrt()).powi(2) / 4.0;
    if most <= 1e-3 { 0.0 } else { bow / (1.0 + (bow / most).powi(4)).sqrt().sqrt() }
}

/// Each row's bow. `None` if the path is no other than the straight one for these rows.
pub(super) fn bows(crowd: &Crowd, path: Path) -> Option<ByRow<Vec2>> {
    if path == Path::Straight || path.is_for_graphs() || (path == Path::Bundled && !crowd.has_groups()) {
        return None;
    }
    let clouds = clouds(crowd);
    if !clouds.values().any(|cloud| cloud.is_free.any()) {
        return None;
    }
    let crowd = crowd.clone();
    Some(Arc::new(move |row| {
        let bow = || crowd.journey(row).and_then(|own| Some(clouds.get(&own.cloud)?.bow(path, &own)));
        bow().unwrap_or(Vec2::ZERO)
    }))
}

fn clouds(crowd: &Crowd) -> BTreeMap<[usize; 2], Cloud> {
    let mut sample = crowd.sample();
    sample.sort_by_key(|journey| journey.cloud);
    sample.chunk_by(|a, b| a.cloud == b.cloud).map(|own| (own[0].cloud, Cloud::of(own))).collect()
}

/// The rows between the two turns of `Path::Turn`: moved along x, and not yet along y. `None` if one turn is enough.
pub(super) fn between_turns(crowd: &Crowd, pairing: &Pairing) -> Option<Rows> {
    if !clouds(crowd).values().any(|cloud| cloud.is_free.all()) {
        return None;
    }
    let pairing = pairing.clone();
    let [from, to] = &pairing.ends;
    Some(Rows::new(from.count.max(to.count), pairing.parts(), from.crowding.max(to.crowding), move |row, part| {
        let Move { from, to, .. } = pairing.movement(row, part, Default::default())?;
        let center = vec2(to.center.x, from.center.y);
        Some(Piece { center, reach: vec2(to.reach.x, from.reach.y), ..from.mix(to, 0.5) })
    }))
}

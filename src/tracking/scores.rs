//! Scores of a transition, from its marks in each frame. `docs/transitions.md` defines them.

use std::collections::HashMap;

use glam::Vec2;
use rayon::prelude::*;

use super::{MarkId, Snapshot, Tracked};

/// How easy a scene is to follow, by the geometry of its marks in pixels. These are proxies: none was measured with people.
#[derive(Clone, Debug, Default, PartialEq, serde::Serialize)]
#[non_exhaustive]
pub struct Scores {
    /// The mean number of other marks that a mark overlaps.
    pub occlusion: f64,
    /// The mean of 1 / the distance to the nearest other mark's centre. A distance under one pixel counts as one.
    pub crowding: f64,
    /// The mean change, from one frame to the next, in the distance between two marks of one group.
    pub deformation: f64,
    /// The mean distance that a mark travels.
    pub path_length: f64,
    /// The 95th percentile of the marks' speeds, in pixels a second.
    pub peak_speed: f64,
    /// The least area of marks in any frame, as a share of that at the emptier end. Faded marks count for less.
    pub least_ink: f64,
    /// Whether the marks were so many that the scores are estimates from a seeded sample.
    pub sampled: bool,
    /// The most marks that were scored in any frame.
    pub marks_scored: usize,
    /// The most marks in any frame. For a sample it is an estimate.
    pub marks: usize,
    /// The same scores for each frame.
    pub by_frame: Vec<FrameScores>,
}

/// The scores of one frame, and of the step to it from the one before.
#[derive(Clone, Copy, Debug, Default, PartialEq, serde::Serialize)]
#[non_exhaustive]
pub struct FrameScores {
    /// In seconds.
    pub time: f64,
    /// As in [`Scores`].
    pub occlusion: f64,
    /// As in [`Scores`].
    pub crowding: f64,
    /// As in [`Scores`].
    pub deformation: f64,
    /// The mean distance that a mark has travelled so far.
    pub path_length: f64,
    /// The 95th percentile of the marks' speeds in this step.
    pub peak_speed: f64,
    /// The area of the marks, as a share of that at the emptier end.
    pub ink: f64,
}

impl Scores {
    /// Each score with its name, and with whether more of it is better.
    pub(crate) fn named(&self) -> [(&'static str, f64, bool); 6] {
        [
            ("occlusion", self.occlusion, false),
            ("crowding", self.crowding, false),
            ("deformation", self.deformation, false),
            ("path_length", self.path_length, false),
            ("peak_speed", self.peak_speed, false),
            ("least_ink", self.least_ink, true),
        ]
    }
}

/// Takes evenly spaced frames in order, some at a time.
pub(crate) struct Scorer {
    seconds_a_frame: f64,
    last: Option<Snapshot>,
    /// Each mark that has been seen, by how many cuts came before it, with what it stands for in a sample.
    seen: HashMap<(usize, MarkId), f64>,
    /// How far each mark went in each step.
    steps: Vec<f32>,
    /// Until they are finished, its frames hold the whole distance of their step, and their own area.
    scores: Scores,
}

fn center(mark: &Tracked) -> Vec2 {
    mark.footprint.bounds.center()
}

fn mean(sum: f64, count: usize) -> f64 {
    sum / count.max(1) as f64
}

/// Interpolated between the two nearest values, as in NumPy.
fn percentile_95(values: &mut [f32]) -> f64 {
    let Some(last) = values.len().checked_sub(1) else { return 0.0 };
    let place = 0.95 * last as f64;
    let (_, &mut below, rest) = values.select_nth_unstable_by(place as usize, f32::total_cmp);
    let above = rest.iter().copied().reduce(f32::min).unwrap_or(below);
    f64::from(below) + f64::from(above - below) * place.fract()
}

/// A mark of a sample overlaps fewer others, in proportion to the sample's share.
fn occlusion(Snapshot { marks, share, .. }: &Snapshot) -> f64 {
    let mut sorted = Vec::from_iter(marks.iter().map(|mark| (mark.footprint.bounds, &mark.footprint)));
    sorted.sort_by(|a, b| a.0.left.total_cmp(&b.0.left));
    let overlapped = |(index, (bounds, own)): (usize, &(crate::layout::Rect, &super::Footprint))| {
        let beside = sorted[index + 1..].iter().take_while(|(other, _)| other.left < bounds.right);
        beside
            .filter(|(around, other)| around.top < bounds.bottom && bounds.top < around.bottom && own.overlaps(other))
            .count()
    };
    mean(2.0 * sorted.iter().enumerate().map(overlapped).sum::<usize>() as f64, marks.len()) / share
}

/// Where marks are spread evenly, the nearest one in a sample is farther by the root of the sample's share.
fn crowding(Snapshot { marks, share, .. }: &Snapshot) -> f64 {
    let mut centers = Vec::from_iter(marks.iter().map(center));
    centers.sort_by(|a, b| a.x.total_cmp(&b.x));
    let closeness = |(index, &own): (usize, &Vec2)| {
        let mut nearest = f32::INFINITY;
        let mut search = |side: &mut dyn Iterator<Item = &Vec2>| {
            for &other in side {
                if (other.x - own.x).powi(2) >= nearest {
                    break;
                }
                nearest = nearest.min(other.distance_squared(own));
            }
        };
        search(&mut centers[index + 1..].iter());
        search(&mut centers[..index].iter().rev());
        (f64::from(nearest) * share).sqrt().max(1.0).recip()
    };
    mean(centers.iter().enumerate().map(closeness).sum(), marks.len())
}

/// The summed change in the distance between each two marks. The lists are x and y before, and x and y after.
fn change_within([x0, y0, x1, y1]: &[Vec<f32>; 4]) -> f64 {
    let mut changes = vec![0.0_f32; x0.len()];
    // Each mark adds to a sum of its own, which lets the compiler do several at once.
    for own in 0..x0.len() {
        let others = x0[..own].iter().zip(&y0[..own]).zip(x1[..own].iter().zip(&y1[..own]));
        let [start, end] = [Vec2::new(x0[own], y0[own]), Vec2::new(x1[own], y1[own])];
        for (sum, ((&x0, &y0), (&x1, &y1))) in changes.iter_mut().zip(others) {
            *sum += (end.distance(Vec2::new(x1, y1)) - start.distance(Vec2::new(x0, y0))).abs();
        }
    }
    changes.into_iter().map(f64::from).sum()
}

/// How far each mark has gone from one frame to the next, and the deformation of that step.
fn step(before: &Snapshot, after: &Snapshot) -> (Vec<f32>, f64) {
    let earlier: HashMap<_, _> = before.marks.iter().map(|mark| (&mark.id, center(mark))).collect();
    let mut groups = indexmap::IndexMap::<&str, [Vec<f32>; 4]>::new();
    let mut distances = Vec::new();
    for mark in after.marks.iter().filter(|_| before.cuts == after.cuts) {
        let Some(&start) = earlier.get(&mark.id) else { continue };
        let end = center(mark);
        distances.push(start.distance(end));
        let lists = groups.entry(&mark.group).or_default();
        lists.iter_mut().zip([start.x, start.y, end.x, end.y]).for_each(|(list, value)| list.push(value));
    }
    if distances.iter().all(|&distance| distance == 0.0) {
        return (distances, 0.0);
    }
    let pairs = groups.values().map(|[own, ..]| own.len() * (own.len() - 1) / 2).sum();
    (distances, mean(groups.values().map(change_within).sum(), pairs))
}

impl Scorer {
    pub fn new(seconds: f64, frames: usize) -> Self {
        let seconds_a_frame = seconds / (frames.max(2) - 1) as f64;
        Self { seconds_a_frame, last: None, seen: HashMap::new(), steps: Vec::new(), scores: Scores::default() }
    }

    pub fn add(&mut self, mut snapshots: Vec<Snapshot>) {
        let score = |(index, own): (usize, &Snapshot)| {
            let before = index.checked_sub(1).map(|before| &snapshots[before]).or(self.last.as_ref());
            let (mut distances, deformation) = before.map(|before| step(before, own)).unwrap_or_default();
            let ink: f64 = own.marks.iter().map(|mark| f64::from(mark.footprint.area * mark.opacity)).sum();
            let scores = FrameScores {
                time: (self.scores.by_frame.len() + index) as f64 * self.seconds_a_frame,
                occlusion: occlusion(own),
                crowding: crowding(own),
                deformation,
                path_length: distances.iter().copied().map(f64::from).sum::<f64>() / own.share,
                peak_speed: percentile_95(&mut distances) / self.seconds_a_frame,
                ink: ink / own.share,
            };
            (scores, distances)
        };
        let scored: Vec<_> = snapshots.par_iter().enumerate().map(score).collect();
        for (own, (scores, distances)) in snapshots.iter().zip(scored) {
            self.scores.by_frame.push(scores);
            self.steps.extend(distances);
            self.seen.extend(own.marks.iter().map(|mark| ((own.cuts, mark.id.clone()), own.share.recip())));
            self.scores.sampled |= own.share < 1.0;
            self.scores.marks_scored = self.scores.marks_scored.max(own.marks.len());
            self.scores.marks = self.scores.marks.max((own.marks.len() as f64 / own.share).round() as usize);
        }
        self.last = snapshots.pop().or(self.last.take());
    }

    pub fn finish(mut self) -> Scores {
        let mut by_frame = std::mem::take(&mut self.scores.by_frame);
        // The order of a hash map would change the last digits of the sum from run to run.
        let mut weights = Vec::from_iter(self.seen.into_values());
        weights.sort_by(f64::total_cmp);
        let marks = weights.into_iter().sum::<f64>().max(1.0);
        let ends = [by_frame.first(), by_frame.last()].map(|frame| frame.map_or(0.0, |frame| frame.ink));
        let mut travelled = 0.0;
        for frame in &mut by_frame {
            travelled += frame.path_length / marks;
            frame.path_length = travelled;
            frame.ink = if ends.contains(&0.0) { 1.0 } else { frame.ink / ends[0].min(ends[1]) };
        }
        let sum = |of: fn(&FrameScores) -> f64| by_frame.iter().map(of).sum::<f64>();
        Scores {
            occlusion: mean(sum(|frame| frame.occlusion), by_frame.len()),
            crowding: mean(sum(|frame| frame.crowding), by_frame.len()),
            deformation: mean(sum(|frame| frame.deformation), by_frame.len().saturating_sub(1)),
            path_length: travelled,
            peak_speed: percentile_95(&mut self.steps) / self.seconds_a_frame,
            least_ink: by_frame.iter().map(|frame| frame.ink).fold(1.0, f64::min),
            by_frame,
            ..self.scores
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::marks::{Color, Piece};
    use crate::tracking::Footprint;

    /// Dots on one line, each as its x, its radius and its group.
    fn snapshot(dots: &[(f32, f32, &str)]) -> Snapshot {
        let mark = |(row, &(x, radius, group)): (usize, &(f32, f32, &str))| Tracked {
            id: MarkId::Row(row),
            label: String::new(),
            group: group.into(),
            footprint: Footprint::of_pieces(&[Piece::dot(Vec2::new(x, 0.0), radius, Color::default())], 1.0).unwrap(),
            opacity: 1.0,
        };
        Snapshot { marks: dots.iter().enumerate().map(mark).collect(), share: 1.0, cuts: 0 }
    }

    #[test]
    fn two_dots_that_swap_places_beside_a_third_score_as_worked_out_on_paper() {
        let mut scorer = Scorer::new(4.0, 3);
        scorer.add(vec![snapshot(&[(0.0, 2.0, "a"), (20.0, 2.0, "a"), (60.0, 2.0, "b")])]);
        scorer.add(vec![
            snapshot(&[(10.0, 2.0, "a"), (10.0, 2.0, "a"), (60.0, 1.0, "b")]),
            snapshot(&[(20.0, 2.0, "a"), (0.0, 2.0, "a"), (60.0, 2.0, "b")]),
        ]);
        let at_rest = (1.0 / 20.0 + 1.0 / 20.0 + 1.0 / 40.0) / 3.0;
        let crowding = (2.0 * at_rest + (1.0 + 1.0 + 1.0 / 50.0) / 3.0) / 3.0;
        let wanted = [2.0 / 9.0, crowding, 20.0, 40.0 / 3.0, 5.0, 9.0 / 12.0];
        for ((name, score, _), wanted) in scorer.finish().named().into_iter().zip(wanted) {
            assert!((score - wanted).abs() < 1e-6, "{name}: {score}, not {wanted}");
        }
    }

    #[test]
    fn no_mark_travels_across_a_cut() {
        let mut scorer = Scorer::new(1.0, 2);
        scorer.add(vec![snapshot(&[(0.0, 2.0, "")]), Snapshot { cuts: 1, ..snapshot(&[(90.0, 2.0, "")]) }]);
        assert_eq!(scorer.finish().path_length, 0.0);
    }
}

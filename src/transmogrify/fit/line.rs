//! The line or the route under a tap.
//!
//! It starts from the nearest ridge: a thin stripe that differs from both its sides. From there it walks both ways, each
//! step toward where the line's colour goes on. It prefers to go straight, so it keeps to its own line at a crossing,
//! and it steps over short gaps.

use std::collections::HashMap;
use std::f32::consts::PI;

use glam::{IVec2, Vec2};

use super::picture::{Picture, Rgb, apart, dominant, median};

/// The least difference between a line and its ground.
const FAINTEST: f32 = 30.0;
/// In pixels.
const STEP: f32 = 2.0;
const MOST_STEPS: usize = 12_000;
/// In steps.
const KNOT: usize = 16;
/// In grains.
const WIDEST_GAP: f32 = 22.0;
const LONGEST_COVER: f32 = 160.0;
const SHORTEST: f32 = 70.0;
/// How like the line a stretch must be, from 0 to 1, to be walked along.
const LEAST_LIKENESS: f32 = 0.5;

pub(super) struct Line {
    pub points: Vec<Vec2>,
    pub width: f32,
}

#[derive(Clone, Copy)]
struct Ridge {
    at: Vec2,
    along: Vec2,
    contrast: f32,
}

/// The direction in which a place is most like a ridge of some half width.
fn ridge_at(picture: &Picture, at: Vec2, half_width: f32) -> Ridge {
    let own = picture.nearest(at);
    let ridge = |eighth: u8| {
        let along = Vec2::from_angle(f32::from(eighth) * PI / 8.0);
        let [left, right, ahead, behind] = [along.perp(), -along.perp(), along, -along]
            .map(|way| picture.nearest(at + way * (half_width + 1.5)) - own);
        // At the edge of a shape the two sides differ from the middle in opposite ways.
        let contrast =
            if left.dot(right) > 0.0 { left.abs().max_element().min(right.abs().max_element()) } else { 0.0 };
        Ridge { at, along, contrast: contrast - ahead.abs().max(behind.abs()).max_element() / 2.0 }
    };
    (1..8).map(ridge).fold(ridge(0), |best, own| if own.contrast > best.contrast { own } else { best })
}

fn nearest_ridge(picture: &Picture, tap: Vec2, reach: f32) -> Option<Ridge> {
    let span = reach as i32;
    let places =
        (-span..=span).flat_map(|y| (-span..=span).map(move |x| tap.floor() + 0.5 + IVec2::new(x, y).as_vec2()));
    let ridges = places.flat_map(|at| [1.5, 4.5].map(|grains| ridge_at(picture, at, grains * picture.grain)));
    let worth = |ridge: &Ridge| ridge.contrast / (1.0 + (2.0 * ridge.at.distance(tap) / reach).powi(2));
    // The gap between two lines is a ridge too.
    let (ground, _) = dominant(&picture.around(tap, 60.0 * picture.grain, 15), 20.0)?;
    let is_line = |ridge: &Ridge| ridge.contrast > FAINTEST && apart(picture.nearest(ridge.at), ground) > FAINTEST;
    ridges.filter(is_line).max_by(|a, b| worth(a).total_cmp(&worth(b)))
}

struct Walker<'a> {
    picture: &'a Picture,
    color: Rgb,
    ground: Rgb,
    /// Between the line and its ground.
    contrast: f32,
    width: f32,
    /// The step at which each cell was first entered. Steps count up one way, and down the other.
    visited: HashMap<IVec2, isize>,
}

impl Walker<'_> {
    /// From 1 for the line's colour to 0 for one as far from it as its ground.
    fn likeness(&self, at: Vec2) -> f32 {
        let likeness = 1.15 - 1.3 * apart(self.picture.bilinear(at), self.color) / self.contrast;
        if self.picture.contains(at) { likeness.clamp(0.0, 1.0) } else { 0.0 }
    }

    fn cell(&self, at: Vec2) -> IVec2 {
        (at / STEP).floor().as_ivec2()
    }

    /// The mean likeness of a straight stretch.
    fn stretch(&self, from: Vec2, direction: Vec2, length: f32) -> f32 {
        let samples = (length as usize).clamp(4, 12);
        let place = |sample: usize| from + direction * length * sample as f32 / samples as f32;
        (1..=samples).map(|sample| self.likeness(place(sample))).sum::<f32>() / samples as f32
    }

    /// How far the line's colour reaches from a place in a direction, up to 20 pixels.
    fn reach(&self, at: Vec2, way: Vec2) -> f32 {
        (1..40).take_while(|&by| self.likeness(at + way * by as f32 / 2.0) > 0.5).count() as f32 / 2.0
    }

    /// Whether a path only leads from dot to dot of a scatterplot: it is thick, and its width keeps changing.
    fn is_chain_of_dots(&self, path: &[Vec2]) -> bool {
        let width = |stretch: &[Vec2]| {
            let aside = (stretch[2] - stretch[0]).normalize_or_zero().perp();
            self.reach(stretch[1], aside) + self.reach(stretch[1], -aside)
        };
        let widths = Vec::from_iter(path.windows(3).map(width).filter(|&width| width > 0.0));
        let usual = median(widths.iter().copied()).unwrap_or(0.0);
        let changes = widths.windows(3).map(|near| (near[2] - near[0]).abs());
        usual > 3.5 && median(changes).is_some_and(|change| change > (0.15 * usual).max(1.0))
    }

    /// Whether a path is one stripe of a hatching: it has a twin at one distance beside it, and another at twice that.
    fn is_hatching(&self, path: &[Vec2]) -> bool {
        let repeats = |spacing: f32| {
            let has_twins = |stretch: &&[Vec2]| {
                let aside = (stretch[4] - stretch[0]).normalize_or_zero().perp() * spacing;
                let is_line = |times: f32| self.likeness(stretch[2] + aside * times) > LEAST_LIKENESS / 2.0;
                [1.0, 2.0].into_iter().all(is_line) && ![0.5, 1.5].into_iter().any(is_line)
            };
            2 * path.windows(5).filter(has_twins).count() > path.len()
        };
        let halves = 6..(2.0 * WIDEST_GAP * self.picture.grain) as i32;
        halves.flat_map(|halves| [halves, -halves]).any(|halves| repeats(halves as f32 / 2.0))
    }

    /// The middle of the line, across a direction.
    fn centered(&self, at: Vec2, direction: Vec2) -> Vec2 {
        let reach = (self.width / 2.0 + 1.0).ceil() as i32;
        let weighed = (-2 * reach..=2 * reach)
            .map(|half| half as f32 / 2.0)
            .map(|by| (by, self.likeness(at + direction.perp() * by)));
        let (moment, weight) =
            weighed.fold((0.0, 1e-3), |(moment, sum), (by, weight)| (moment + by * weight, sum + weight));
        at + direction.perp() * (moment / weight).clamp(-1.0, 1.0)
    }

    /// The best direction within so many radians of the heading, if the line goes on in any.
    fn turn(&self, at: Vec2, heading: Vec2, widest: f32, length: f32, path: &[Vec2]) -> Option<Vec2> {
        let recent = &path[path.len().saturating_sub((2.0 * length / STEP) as usize + 2)..];
        let is_back = |end: Vec2| recent.iter().any(|own| own.distance(end) < 0.6 * self.width + 1.0);
        let worth = |angle: f32| {
            let direction = heading.rotate(Vec2::from_angle(angle));
            let likeness = self.stretch(at, direction, length);
            let goes_on = likeness > LEAST_LIKENESS && !(angle.abs() > 1.5 && is_back(at + direction * length));
            goes_on.then(|| (direction, likeness - 0.3 * angle.abs() / widest.max(1.0)))
        };
        let steps = (widest / 0.07) as i32;
        (-steps..=steps)
            .filter_map(|step| worth(step as f32 * 0.07))
            .max_by(|a, b| a.1.total_cmp(&b.1))
            .map(|(own, _)| own)
    }

    /// Where the line goes on beyond a gap or a crossing, nearly straight ahead.
    fn beyond_gap(&self, at: Vec2, heading: Vec2, length: f32) -> Option<Vec2> {
        let gaps = (2..(WIDEST_GAP * self.picture.grain) as i32).map(|gap| gap as f32);
        let mut places = gaps
            .flat_map(|gap| [0.0, 0.07, -0.07, 0.15, -0.15].map(|aside| at + (heading + heading.perp() * aside) * gap));
        places.find(|&place| self.likeness(place) > LEAST_LIKENESS && self.stretch(place, heading, length) > 0.65)
    }

    /// Where it comes out from under another line that it has run along.
    fn beyond_cover(&self, at: Vec2, heading: Vec2, length: f32) -> Option<Vec2> {
        let is_covered = |place: &Vec2| apart(self.picture.nearest(*place), self.ground) > self.contrast / 4.0;
        let emerges =
            |place: &Vec2| self.likeness(*place) > LEAST_LIKENESS && self.stretch(*place, heading, length) > 0.65;
        let along = |aside: i32| {
            let way = heading.rotate(Vec2::from_angle(0.03 * aside as f32));
            let places = (2..(LONGEST_COVER * self.picture.grain) as i32).map(|step| at + way * step as f32);
            places.take_while(is_covered).find(emerges)
        };
        (0..8).flat_map(|aside| [aside, -aside]).find_map(along)
    }

    /// Whether a step would go back along the way that the walk came, as it may at the line's end.
    fn turns_back(&self, path: &[Vec2], first_heading: Vec2, next: Vec2) -> bool {
        let way = (next - path[path.len() - 1]).normalize_or_zero();
        let is_opposed = |pair: &[Vec2]| {
            pair[0].distance(next) < self.width / 2.0 + 2.5 && (pair[1] - pair[0]).normalize_or_zero().dot(way) < -0.85
        };
        let passes_start = path.len() < KNOT && (next - path[0]).normalize_or_zero().dot(first_heading) < -0.5;
        passes_start || path.windows(2).rev().take(3 * KNOT).any(is_opposed)
    }

    fn walk(&mut self, start: Vec2, mut heading: Vec2, way: isize) -> Vec<Vec2> {
        let length = 1.5 * self.width + 5.0;
        let (mut path, first_heading) = (vec![start], heading);
        while path.len() < MOST_STEPS {
            let at = path[path.len() - 1];
            let stepped = |direction: Vec2| self.centered(at + direction * STEP, direction);
            // A knot in the line must not end the walk, as coming round to its start does.
            let goes_on = |place: &Vec2| {
                let since = |step: &isize| step.abs_diff(way * path.len() as isize);
                self.visited.get(&self.cell(*place)).is_none_or(|step| !(5..KNOT).contains(&since(step)))
            };
            let leap =
                |times: f32| self.turn(at, heading, 2.95, times * length, &path).map(|own| at + own * times * length);
            let next = (self.turn(at, heading, 1.1, length, &path).map(stepped).filter(goes_on))
                .or_else(|| {
                    self.beyond_gap(at, heading, length)
                        .filter(|place| place.distance(at) < 2.0 * length)
                        .filter(goes_on)
                })
                .or_else(|| self.beyond_cover(at, heading, length).filter(goes_on))
                .or_else(|| [1.0, 2.5].into_iter().filter_map(leap).find(goes_on))
                .or_else(|| self.beyond_gap(at, heading, length));
            let Some(next) = next.filter(|&next| !self.turns_back(&path, first_heading, next)) else { break };
            let step = way * path.len() as isize;
            if self.visited.entry(self.cell(next)).or_insert(step).abs_diff(step) > 4 {
                break;
            }
            // The heading is that of the last few steps, unless this one turned a corner.
            let is_corner = (next - at).normalize_or_zero().dot(heading) < 0.4;
            let change = (next - at).normalize_or(heading);
            heading = if is_corner { change } else { heading.lerp(change, 0.35).normalize_or(change) };
            // A route may pale as it goes.
            if self.likeness(next) > LEAST_LIKENESS {
                self.color = self.color.lerp(self.picture.bilinear(next), 0.01);
            }
            path.push(next);
        }
        path.truncate(before_retracing(&path, length));
        // At the end of a thick line it may have turned round, and gone back a little way.
        let before_end = path.len().saturating_sub((4.0 * length / STEP) as usize);
        let progress = |index: &usize| path[*index].distance(path[before_end]) as u32;
        path.truncate((before_end..path.len()).rev().max_by_key(progress).map_or(0, |farthest| farthest + 1));
        // The walk stops where half of what it looks ahead at is ground, which is short of the tip.
        if let [.., before, _, _, last] = path[..] {
            let ahead = (1..length as usize).map(|by| last + (last - before).normalize_or_zero() * by as f32);
            path.extend(ahead.take_while(|&place| self.likeness(place) > LEAST_LIKENESS).last());
        }
        path
    }
}

/// How many points of a path come before it runs back beside itself, within so many pixels. To cross itself is no fault.
fn before_retracing(path: &[Vec2], reach: f32) -> usize {
    let steps = (3.0 * reach / STEP) as usize;
    let mut first_visits = HashMap::new();
    let mut retraced = 0;
    for (step, point) in path.iter().enumerate() {
        let first = *first_visits.entry((*point / reach).floor().as_ivec2()).or_insert(step);
        retraced = if step - first > steps { retraced + 2 } else { retraced.max(1) - 1 };
        if retraced > 2 * steps {
            let farthest = (first..step).max_by_key(|&own| path[own].distance(path[first]) as u32);
            return farthest.unwrap_or(step) + 1;
        }
    }
    path.len()
}

/// The line may lie `reach` from the tap.
pub(super) fn find(picture: &Picture, tap: Vec2, reach: f32) -> Option<Line> {
    let ridge = nearest_ridge(picture, tap, reach.clamp(8.0 * picture.grain, 30.0))?;
    let color = picture.nearest(ridge.at);
    let mut beside = picture.around(ridge.at, 9.0 * picture.grain, 9);
    beside.retain(|&own| apart(own, color) > FAINTEST);
    let ground = dominant(&beside, 20.0)?.0;
    let mut walker =
        Walker { picture, color, ground, contrast: apart(ground, color), width: 0.0, visited: HashMap::new() };
    let [left, right] = [ridge.along.perp(), -ridge.along.perp()].map(|way| walker.reach(ridge.at, way));
    walker.width = left + right + 0.5;
    let start = ridge.at + ridge.along.perp() * (left - right) / 2.0;
    let mut points = walker.walk(start, -ridge.along, -1);
    points.reverse();
    walker.color = color;
    points.extend(walker.walk(start, ridge.along, 1).into_iter().skip(1));
    let span = crate::layout::Rect::holding(points.iter().copied()).size();
    // It reads from left to right, or from the top down.
    if (points[points.len() - 1] - points[0]).dot(if span.x > span.y { Vec2::X } else { Vec2::Y }) < 0.0 {
        points.reverse();
    }
    let is_thin = |pair: &&[Vec2]| {
        let aside = (pair[1] - pair[0]).normalize_or_zero().perp() * (walker.width + 2.0);
        let [left, right] = [aside, -aside].map(|aside| picture.nearest(pair[0] + aside) - picture.nearest(pair[0]));
        left.dot(right) > 0.0 && left.abs().max_element().min(right.abs().max_element()) > walker.contrast / 4.0
    };
    let is_line = 2 * points.windows(2).filter(is_thin).count() > points.len();
    let is_long = span.length() > SHORTEST * picture.grain;
    let is_rule = color.max_element() - color.min_element() < 50.0 && is_ruled(&points);
    let is_texture = || walker.is_chain_of_dots(&points) || walker.is_hatching(&points);
    (is_line && is_long && !is_rule && !is_texture()).then_some(Line { points, width: walker.width })
}

/// Whether nearly all of a path is horizontal or vertical for long stretches, as gridlines and frames are.
fn is_ruled(path: &[Vec2]) -> bool {
    const STRETCH: usize = 12;
    let is_aligned = |stretch: &&[Vec2]| (stretch[STRETCH - 1] - stretch[0]).abs().min_element() < 1.0;
    4 * path.windows(STRETCH).filter(is_aligned).count() > 3 * path.windows(STRETCH).count()
}

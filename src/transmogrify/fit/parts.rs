//! Cuts a shape where its colour changes along its spine, as between the wedges of a pie.
//!
//! Each rib of the shape gets the colour that most of it has, so a label does not count. A boundary is then put where
//! most lines along the shape pass from the one colour to the other, and in the middle of any gap or stroke between them.

use std::ops::Range;

use super::picture::{Pictures, Rgb, apart, apart_from_blends, as_color, dominant};
use crate::marks::Color;
use crate::shape::Band;

/// How many lines along the shape are read.
const LANES: usize = 21;
/// How far apart two colours may be and count as one.
const ALIKE: f32 = 11.0;
const NOISE: f32 = 22.0;
/// In pixels: a run of colour this thin is an edge, and one this thin may be a blend or a stroke.
const EDGE: f64 = 2.2;
const BLEND: f64 = 4.5;
const STROKE: f64 = 8.0;
/// A gap belongs to no part if it is over this share of the shape's length, or half its width, as in a chord diagram.
const WIDEST_GAP: f64 = 0.025;

#[derive(Clone, Copy, Debug)]
pub(in crate::transmogrify) struct Part {
    /// Its first and its last `u`. The first part of a ring may start below 0.
    pub span: [f64; 2],
    pub color: Color,
    /// Of all the parts together.
    pub percent: f64,
}

/// The colours of a shape, rib by rib.
struct Samples {
    ribs: Vec<[Option<Rgb>; LANES]>,
    /// What lies round the shape, if that is of one colour.
    ground: Option<Rgb>,
    /// The pixels from one rib to the next, along the middle lane.
    pitch: f64,
}

#[derive(Clone)]
struct Run {
    ribs: Range<isize>,
    color: Rgb,
}

impl Samples {
    fn new(band: &Band, pictures: &Pictures) -> Self {
        let texel = pictures.under(band.bounds).map_or(1.0, |picture| picture.texel);
        let count = ((3.0 * band.length / texel) as usize).clamp(720, 3600);
        // All the wedges of a pie meet at its hub.
        let is_point = |v: f64| band.point(0.0, v).distance(band.point(0.5, v)) < texel;
        let [first, last] =
            [(0.0, 0.3, 0.05), (1.0, 0.7, 0.95)].map(|(v, hub, edge)| if is_point(v) { hub } else { edge });
        let rib = |index: usize| {
            let u = (index as f64 + 0.5) / count as f64;
            let [outer, spine, inner] = band.rib(u);
            std::array::from_fn(|lane| {
                let v = first + (last - first) * lane as f64 / (LANES - 1) as f64;
                pictures.color(spine.lerp(if v < 0.5 { outer } else { inner }, (2.0 * v - 1.0).abs()))
            })
        };
        let beside = |index: u8| {
            let [edge, spine, _] = band.rib(f64::from(index) / 96.0);
            pictures.color(edge + (edge - spine).normalize_or_zero() * (5.0 * texel + 0.02 * band.width))
        };
        let around = Vec::from_iter((0..96).filter_map(beside));
        let ground = dominant(&around, ALIKE).filter(|(_, count)| *count > 48).map(|(color, _)| color);
        let lane = |u: f64| band.point(u, first.midpoint(last));
        let length: f64 =
            (0..64).map(|step| lane(f64::from(step) / 64.0).distance(lane(f64::from(step + 1) / 64.0))).sum();
        Self { ribs: (0..count).map(rib).collect(), ground, pitch: length / texel / count as f64 }
    }

    /// It runs on round a ring.
    fn rib(&self, index: isize) -> &[Option<Rgb>; LANES] {
        &self.ribs[index.rem_euclid(self.ribs.len() as isize) as usize]
    }

    fn inks(&self, index: isize) -> Vec<Rgb> {
        let is_ink = |&color: &Rgb| self.ground.is_none_or(|ground| apart(color, ground) > ALIKE);
        self.rib(index).iter().flatten().copied().filter(is_ink).collect()
    }

    /// Ribs with no ink are in none.
    fn runs(&self) -> Vec<Run> {
        let mut runs = Vec::<Run>::new();
        for index in 0..self.ribs.len() as isize {
            let Some((color, _)) = dominant(&self.inks(index), NOISE).filter(|(_, count)| *count >= 3) else {
                continue;
            };
            match runs.last_mut().filter(|run| run.ribs.end == index && apart(run.color, color) < ALIKE) {
                Some(run) => {
                    run.ribs.end += 1;
                    run.color += (color - run.color) / run.ribs.len() as f32;
                }
                None => runs.push(Run { ribs: index..index + 1, color }),
            }
        }
        runs
    }

    /// Without the runs that are only the edges of others, or strokes between them.
    fn solid(&self, runs: &[Run]) -> Vec<Run> {
        let width = |run: &Run| run.ribs.len() as f64 * self.pitch;
        let wide = Vec::from_iter(runs.iter().filter(|run| width(run) >= STROKE));
        let is_solid = |run: &&Run| {
            if width(run) >= STROKE || width(run) < EDGE {
                return width(run) >= EDGE;
            }
            let after = wide.partition_point(|other| other.ribs.start < run.ribs.start);
            let [left, right] = [after + wide.len().max(1) - 1, after]
                .map(|index| wide.get(index % wide.len().max(1)).map(|own| own.color));
            let is_blend = [(left, right), (left, self.ground), (right, self.ground)]
                .into_iter()
                .any(|(a, b)| a.zip(b).is_some_and(|ends| apart_from_blends(run.color, ends.into()) < NOISE));
            let is_echo = [left, right].into_iter().flatten().any(|color| apart(color, run.color) < NOISE);
            let twins = runs.iter().filter(|other| width(other) < STROKE && apart(other.color, run.color) < NOISE);
            let is_stroke = twins
                .filter(|other| other.ribs.start.abs_diff(run.ribs.start) as f64 * self.pitch > 2.0 * STROKE)
                .count()
                > 0;
            !(is_echo || is_stroke || (is_blend && width(run) < BLEND))
        };
        runs.iter().filter(is_solid).cloned().collect()
    }

    /// Whether two runs are one part, with at most a label between them.
    fn are_one(&self, before: &Run, after: &Run) -> bool {
        let divides = |index: isize| {
            let is_other = |color: &&Option<Rgb>| color.is_none_or(|color| apart(color, before.color) > NOISE);
            self.rib(index).iter().filter(is_other).count() >= LANES * 3 / 4
        };
        apart(before.color, after.color) < ALIKE * 1.3 && !(before.ribs.end..after.ribs.start).any(divides)
    }

    /// In ribs.
    fn boundary(&self, before: &Run, after: &Run) -> f64 {
        let middle = (before.ribs.end + after.ribs.start) as f64 / 2.0;
        let tolerance = (apart(before.color, after.color) / 2.0).min(40.0);
        let reach = |run: &Run| (run.ribs.len() / 2).min(self.ribs.len() / 30) as isize;
        // Each place where a lane passes from the one colour to the other. A sharp change weighs more.
        let mut changes = Vec::new();
        for lane in (0..LANES).filter(|_| tolerance > ALIKE / 2.0) {
            let mut last = None;
            for index in before.ribs.end - reach(before)..after.ribs.start + reach(after) {
                let is = |run: &Run| self.rib(index)[lane].is_some_and(|color| apart(color, run.color) < tolerance);
                if is(before) {
                    last = Some(index + 1);
                } else if let Some(last) = last.take_if(|_| is(after)) {
                    changes.push(((last + index) as f64 / 2.0, 1.0 / (3.0 + (index - last) as f64 * self.pitch)));
                }
            }
        }
        let near = |place: f64| changes.iter().filter(move |(other, _)| (other - place).abs() * self.pitch < 1.0);
        let weight = |place: f64| near(place).map(|(_, weight)| weight).sum::<f64>();
        let best = changes.iter().map(|(place, _)| *place).max_by(|&a, &b| weight(a).total_cmp(&weight(b)));
        best.map_or(middle, |best| near(best).map(|(place, weight)| place * weight).sum::<f64>() / weight(best))
    }
}

fn moved(run: &Run, by: isize) -> Run {
    Run { ribs: run.ribs.start + by..run.ribs.end + by, color: run.color }
}

/// Whether the ink fills the shape, as in a pie and not in a rose. Only then are its parts shares of a whole.
pub(in crate::transmogrify) fn is_filled(band: &Band, pictures: &Pictures) -> bool {
    let samples = Samples::new(band, pictures);
    let inked = Vec::from_iter(
        (0..samples.ribs.len() as isize).map(|index| samples.inks(index).len()).filter(|&count| count > 0),
    );
    inked.iter().sum::<usize>() as f64 > 0.8 * (inked.len() * LANES) as f64
}

/// In the order of `u`. Those of a ring start with the one that lies just past its seam.
pub(in crate::transmogrify) fn parts(band: &Band, pictures: &Pictures) -> Vec<Part> {
    let samples = Samples::new(band, pictures);
    let count = samples.ribs.len() as isize;
    let mut runs = Vec::<Run>::new();
    for run in samples.solid(&samples.runs()) {
        match runs.last_mut().filter(|last| samples.are_one(last, &run)) {
            Some(last) => {
                last.color = if run.ribs.len() > last.ribs.len() { run.color } else { last.color };
                last.ribs.end = run.ribs.end;
            }
            None => runs.push(run),
        }
    }
    if let [first, .., last] = &mut runs[..]
        && band.is_closed()
        && samples.are_one(&moved(last, -count), first)
    {
        first.ribs.start = last.ribs.start - count;
        runs.pop();
    }
    let mut spans = Vec::from_iter(runs.iter().map(|run| [run.ribs.start as f64, run.ribs.end as f64]));
    for index in (0..runs.len()).skip(usize::from(!band.is_closed())) {
        let (previous, lap) = if index == 0 { (runs.len() - 1, count) } else { (index - 1, 0) };
        let before = moved(&runs[previous], -lap);
        let gap = before.ribs.end..runs[index].ribs.start;
        let is_empty = gap.clone().filter(|&rib| samples.inks(rib).len() < 3).count() as f64
            > WIDEST_GAP.min(0.5 * band.width / band.length) * count as f64;
        if !is_empty || gap.len() as f64 * samples.pitch < 1.5 * STROKE {
            spans[index][0] = samples.boundary(&before, &runs[index]);
            spans[previous][1] = spans[index][0] + lap as f64;
        }
    }
    let total: f64 = spans.iter().map(|[start, end]| end - start).sum();
    let part = |(run, span): (&Run, [f64; 2])| Part {
        span: span.map(|rib| rib / count as f64),
        color: as_color(run.color),
        percent: 100.0 * (span[1] - span[0]) / total,
    };
    let mut parts = Vec::from_iter(runs.iter().zip(spans).map(part).filter(|part| part.percent > 0.0));
    // A boundary within a degree or two of the seam is meant to be on it.
    if band.is_closed() && parts.len() > 1 && parts[0].span[0] < -0.005 && parts[0].span[1] < 0.005 {
        parts[0].span = parts[0].span.map(|u| u + 1.0);
        parts.rotate_left(1);
    }
    parts
}

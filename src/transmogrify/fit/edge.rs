//! The exact edge of a band, column by column.
//!
//! It lies halfway through the stroke or the blend between the band's colour and the next. Where a gridline or a label
//! lies over it, that gap is wider than elsewhere, and the edge is carried across from both sides.

use super::picture::{Picture, Rgb, apart, dominant};

/// How far apart the pixels of a flat colour may be.
const FLAT: f32 = 16.0;
/// All in grains: a flat run is longer than a gridline is thick; the next colour is looked for so far off; and so many
/// columns to each side say what that colour is.
const GRIDLINE: f32 = 4.5;
const FARTHEST: f32 = 40.0;
const NEIGHBOURHOOD: f32 = 24.0;
/// The widest stretches that are bridged: where a label may hide the edge, and where a gridline runs along it.
const LABEL: f32 = 24.0;
const ALONGSIDE: f32 = 120.0;

/// What lies past a band in one column. Places are counted outward.
#[derive(Clone, Copy)]
struct Crossing {
    x: f32,
    /// Where the band's colour ends.
    end: f32,
    /// From there to the next colour, if that was found.
    gap: Option<f32>,
}

pub(super) struct Side<'a> {
    pub picture: &'a Picture,
    pub color: Rgb,
    /// 1 for the lower edge, and -1 for the upper.
    pub way: i32,
}

impl Side<'_> {
    fn grains(&self, grains: f32) -> i32 {
        (grains * self.picture.grain) as i32
    }

    fn next_color(&self, (x, y): (i32, i32)) -> Option<Rgb> {
        let (color, run) = (|by: i32| self.picture.pixel(x, y + self.way * by), self.grains(GRIDLINE) + 1);
        let is_flat = |&by: &i32| (1..=run).all(|more| apart(color(by), color(by + more)) < FLAT);
        (1..self.grains(FARTHEST)).find(is_flat).map(|by| color(by + run / 2))
    }

    fn crossing(&self, (x, y): (i32, i32), next: Option<Rgb>) -> Crossing {
        let color = |by: i32| self.picture.pixel(x, y + self.way * by);
        let tolerance = next.map_or(FLAT, |next| (apart(self.color, next) / 2.0).clamp(FLAT / 2.0, 64.0));
        // The band may go on for a pixel or two beyond a gridline.
        let own = (1..self.grains(14.0)).fold(0, |own, by| {
            let is_own = |by: i32, tolerance: f32| apart(color(by), self.color) < tolerance;
            let goes_on = by == own + 1 && is_own(by, tolerance);
            let resumes =
                by <= own + 1 + self.grains(GRIDLINE) && is_own(by, tolerance / 2.0) && is_own(by + 1, tolerance);
            if goes_on || resumes { by } else { own }
        });
        let is_next = |by: &i32| (0..3).all(|more| next.is_some_and(|next| apart(color(by + more), next) < tolerance));
        let gap = (own + 1..self.grains(FARTHEST)).find(is_next).map(|by| (by - own - 1) as f32);
        Crossing { x: x as f32, end: self.way as f32 * (y as f32 + 0.5) + own as f32 + 0.5, gap }
    }

    fn crossings(&self, lasts: &[(i32, i32)]) -> Vec<Crossing> {
        let nexts = Vec::from_iter(lasts.iter().map(|&last| self.next_color(last)));
        let reach = self.grains(NEIGHBOURHOOD) as usize;
        let usual = |index: usize| {
            let near = &nexts[index.saturating_sub(reach)..nexts.len().min(index + reach)];
            dominant(&Vec::from_iter(near.iter().step_by(reach / 6).flatten().copied()), FLAT).map(|(color, _)| color)
        };
        lasts.iter().enumerate().map(|(index, &last)| self.crossing(last, usual(index))).collect()
    }

    /// A gridline of nearly the next colour seems to be the edge where that slopes across it. That leaves a level ledge
    /// and then a jump, which this replaces by a straight slope.
    fn bridge_ledges(&self, edge: &mut [f32]) {
        for after in 4..edge.len().saturating_sub(4) {
            let jump = edge[after] - edge[after - 1];
            let slope = (edge[after + 4] - edge[after]) / 4.0;
            let is_jump =
                jump * slope > 0.0 && (slope.abs() + 1.5..self.grains(3.0 * GRIDLINE) as f32).contains(&jump.abs());
            let ledge = edge[..after].iter().rev().take_while(|&&y| (y - edge[after - 1]).abs() < 0.6).count();
            if is_jump && (2..self.grains(LABEL) as usize).contains(&ledge) {
                let first = after - ledge;
                for index in first..after {
                    edge[index] = edge[first] + (edge[after] - edge[first]) * (index - first) as f32 / ledge as f32;
                }
            }
        }
    }

    /// The y of the edge in each of some columns, given the band's last pixel in each.
    pub fn edge(&self, lasts: &[(i32, i32)]) -> Vec<f32> {
        let crossings = self.crossings(lasts);
        // A stroke that slopes is longer within a column.
        let slant = |index: usize| {
            let [a, b] = [index.saturating_sub(6), (index + 6).min(crossings.len() - 1)].map(|own| crossings[own]);
            ((b.end - a.end) / (b.x - a.x)).hypot(1.0)
        };
        let mut strokes = Vec::from_iter((0..crossings.len()).filter_map(|own| Some(crossings[own].gap? / slant(own))));
        strokes.sort_by(f32::total_cmp);
        let stroke = strokes.get(strokes.len() / 3).map_or(0.0, |own| own.min(3.0 * self.picture.grain));
        let half_stroke = |index: usize| stroke * slant(index) / 2.0;
        let is_clear = |&index: &usize| crossings[index].gap.is_some_and(|gap| gap <= 2.0 * half_stroke(index) + 1.5);
        let middle = |own: Crossing| (own.x, own.end + own.gap.unwrap_or(0.0) / 2.0);
        let clear = Vec::from_iter((0..crossings.len()).filter(is_clear).map(|own| middle(crossings[own])));
        let outward = |(index, own): (usize, &Crossing)| {
            let (least, after) = (own.end + half_stroke(index), clear.partition_point(|(x, _)| *x < own.x));
            if is_clear(&index) || clear.len() < 12 {
                return if is_clear(&index) { middle(*own).1 } else { least };
            }
            // Past the last clear column, the edge goes on as it was going.
            let [a, b] = match after {
                0 => [clear[0], clear[6]],
                _ if after == clear.len() => [clear[after - 7], clear[after - 1]],
                _ => [clear[after - 1], clear[after]],
            };
            let hidden = match (b.0.max(own.x) - a.0.min(own.x)) / self.picture.grain {
                width if width < LABEL => FARTHEST,
                width if width < ALONGSIDE => GRIDLINE + 1.0,
                _ => 0.0,
            };
            let most = own.gap.map_or(f32::MAX, |gap| own.end + gap).min(least + hidden * self.picture.grain);
            (a.1 + (b.1 - a.1) * (own.x - a.0) / (b.0 - a.0)).min(most).max(least)
        };
        let mut edge = Vec::from_iter(crossings.iter().enumerate().map(outward).map(|place| self.way as f32 * place));
        for _ in 0..2 {
            self.bridge_ledges(&mut edge);
            edge.reverse();
        }
        // The columns at each end are blends with what lies beside the band.
        let blended = (self.grains(3.0) as usize).min((edge.len() - 1) / 4);
        let carried_on = |index: usize| {
            let inner = index.clamp(blended, edge.len() - 1 - blended);
            2.0 * edge[inner] - edge[2 * inner - index]
        };
        (0..edge.len()).map(carried_on).collect()
    }
}

//! Sorts the colours of pieces into the few classes that dots are counted in.

use crate::chart::{Chart, Coloring};
use crate::marks::{Color, DotDensity, Hues, Rows};

/// Beside the charts' own: those of wedges, branches and the like.
const MOST_OTHER_COLORS: usize = 12;
/// The summed difference of two colours' channels below which they count as one.
const ALIKE: u32 = 40;
/// Four times the colours of a ramp, so that each of those finds a free slot.
const SLOTS: usize = 1024;

#[derive(Clone)]
pub(super) struct DotPalette {
    pub hues: Hues,
    /// The colours that pieces are matched with. Those of a ramp are all its steps.
    known: Vec<Color>,
    /// If both ends are coloured by one ramp.
    ramp: Option<Coloring>,
    /// The grey of the rows that a brush leaves out, if there is one.
    context: Option<Color>,
    /// Colours that have been matched, each in the first free slot from its hash on, with its index among the known ones.
    seen: [(u32, Option<u8>); SLOTS],
}

fn apart(a: Color, b: Color) -> u32 {
    a.to_rgba().iter().zip(b.to_rgba()).take(3).map(|(a, b)| u32::from(a.abs_diff(b))).sum()
}

impl DotPalette {
    pub fn new(charts: [&Chart; 2], ends: [&Rows; 2]) -> Self {
        let inks = &charts[0].inks;
        let context = charts.iter().any(|chart| chart.selection.is_some()).then_some(inks.context);
        let seen = [(0, None); SLOTS];
        if charts.iter().all(|chart| chart.coloring.is_ramp()) {
            let ramp = &charts[0].coloring;
            let hues = ramp.hues(inks);
            return Self { hues, known: ramp.palette.to_vec(), ramp: Some(ramp.clone()), context, seen };
        }
        let mut known = Vec::new();
        for chart in charts.iter().filter(|chart| !chart.coloring.names.is_empty()) {
            let own = chart.coloring.hues(inks).colors;
            known.extend(Vec::from_iter(own.into_iter().filter(|color| !known.contains(color))));
        }
        let sample =
            |rows: &Rows| Vec::from_iter((0..rows.count).step_by(rows.count / 509 + 1).flat_map(|row| rows.of(row)));
        let mut others = Vec::from_iter(ends.into_iter().flat_map(sample).map(|piece| piece.color.opaque()));
        others.retain(|&color| Some(color) != context);
        // The colour that is least like any so far comes next.
        for _ in 0..MOST_OTHER_COLORS {
            let novelty = |color: &Color| known.iter().map(|&own| apart(own, *color)).min().unwrap_or(u32::MAX);
            let Some(next) = others.iter().copied().max_by_key(novelty).filter(|next| novelty(next) > ALIKE) else {
                break;
            };
            known.push(next);
        }
        known.truncate(usize::from(u8::MAX - DotDensity::FIRST_HUE));
        known.extend(known.is_empty().then_some(inks.categories[0]));
        let is_plain = charts.iter().all(|chart| chart.coloring.is_plain());
        let is_alone = |rows: &Rows| {
            sample(rows).windows(2).all(|pair| {
                let [a, b] = [pair[0], pair[1]].map(|piece| piece.color.opaque());
                a == b || [a, b].map(Some).contains(&context)
            })
        };
        // Rows that are all alike take the ramp of a density.
        let is_density = is_plain && ends.into_iter().any(is_alone);
        let takes_ramp = |color: Color| is_density && [inks.categories[0], inks.text].contains(&color);
        let colors = known.iter().map(|&color| if takes_ramp(color) { Color::default() } else { color }).collect();
        Self { hues: Hues { colors, is_mean: false }, known, ramp: None, context, seen }
    }

    /// Whether some dots are in the context's class: those that a brush leaves out, or that a ramp has no value for.
    pub fn has_context(&self) -> bool {
        self.context.is_some() || self.ramp.is_some()
    }

    /// `chance` is from 0 to 1.
    #[inline]
    pub fn class_of(&mut self, color: Color, chance: f32) -> u8 {
        if color.is_invisible() {
            return DotDensity::ABSENT;
        }
        let word = color.to_word();
        let first = (word.wrapping_mul(0x9e37_79b1) >> 22) as usize;
        let is_usable = |slot: &usize| self.seen[*slot].0 == word || self.seen[*slot].0 == 0;
        let slot = (first..first + 8).map(|slot| slot % SLOTS).find(is_usable).unwrap_or(first);
        if self.seen[slot].0 != word {
            self.seen[slot] = (word, self.nearest(color.opaque()));
        }
        let class =
            self.seen[slot].1.map(|index| self.ramp.as_ref().map_or(index, |ramp| ramp.class_at(index, chance)));
        class.and_then(|class| class.checked_add(DotDensity::FIRST_HUE)).unwrap_or(DotDensity::CONTEXT)
    }

    fn nearest(&self, color: Color) -> Option<u8> {
        let nearest = (0..self.known.len()).min_by_key(|&index| apart(self.known[index], color))?;
        (Some(color) != self.context).then_some(nearest as u8)
    }
}

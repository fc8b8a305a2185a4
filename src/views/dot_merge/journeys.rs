//! Merges dots that move: several of one colour, which start and end near each other, travel as one.
//!
//! The obvious way is one dot for each pair of a start cell and an end cell. But cells that are few enough are tens of
//! pixels wide, and show as a grid. Here a group goes the very way of one of its dots, picked at random, and counts for
//! all of them. The size of a group follows the crowding, so that crowded places all have about as many marks, and a
//! dot in a sparse place is a group by itself.

use std::collections::{HashMap, HashSet};

use foldhash::fast::FixedState;
use glam::Affine2;
use rayon::prelude::*;

use super::Merger;
use super::crowding::Crowding;
use crate::layout::Rect;
use crate::marks::DotDensity;
use crate::random::hash;

/// Groups that are alike always go to the same one of so many shards, which threads fill side by side.
const SHARDS: usize = 16;
/// The most dots of the usual amount that fit in 16 bits, as a power of two.
const LARGEST_GROUP: f32 = 512.0;
/// A cell that has no more surveyed dots than this may hold only a few rows, so nothing in it is merged.
const SPARSE: u16 = 2;
/// The bounds of how many marks a crowded cell is left with. Fewer would leave holes, and more would not be seen.
const MARKS_IN_A_CELL: [f32; 2] = [24.0, 1000.0];

/// One dot, or a group of them.
#[derive(Clone, Copy)]
struct Dot {
    from: u32,
    to: u32,
    look: u32,
    bow: u32,
    amounts: [u16; 2],
    /// How many dots its group may have.
    group_size: u16,
}

/// What the dots of a group have in common: their coarse start and end, and their classes and group size.
type Likeness = (u64, u32);

/// Decides which dots may be merged, and how many at a time.
struct Grouping {
    crowding: Crowding,
    /// By the count that `Crowding` gives, the mean size of a group.
    sizes: Vec<f32>,
    /// The bits of two compact places that the dots of a group agree in.
    coarse_bits: u32,
}

#[derive(Default)]
struct Shard {
    /// The groups that are not yet full, each with how many dots it has.
    open: HashMap<Likeness, (Dot, u16), FixedState>,
    full: Vec<Dot>,
}

pub(in crate::views) struct Journeys {
    grouping: Grouping,
    shards: Vec<Shard>,
    placement: Affine2,
    has_bows: bool,
}

/// The mean size of a group where so many surveyed dots, each one of `stride` rows, share a cell.
fn group_size(count: u16, stride: usize, marks_in_a_cell: f32) -> f32 {
    (f32::from(count.saturating_sub(SPARSE)) * stride as f32 / marks_in_a_cell).clamp(1.0, LARGEST_GROUP)
}

/// The most marks that each crowded cell can keep, if there are to be no more than `most_marks` in all.
fn marks_in_a_cell(survey: &[DotDensity], crowding: &Crowding, stride: usize, most_marks: usize) -> f32 {
    let mut histogram = vec![0_u32; 1 << 16];
    for count in survey.par_iter().map(|dots| crowding.of(dots)).collect::<Vec<_>>().into_iter().flatten() {
        // A surveyed dot has counted itself, as the rows that it stands for have not.
        histogram[usize::from(count.saturating_sub(1))] += 1;
    }
    let marks = |in_a_cell: f32| {
        let each =
            (0..=u16::MAX).zip(&histogram).map(|(count, &dots)| dots as f32 / group_size(count, stride, in_a_cell));
        each.sum::<f32>() * stride as f32
    };
    let [mut fewest, mut most] = MARKS_IN_A_CELL;
    for _ in 0..10 {
        let middle = (fewest * most).sqrt();
        if marks(middle) > most_marks as f32 {
            most = middle;
        } else {
            fewest = middle;
        }
    }
    fewest
}

impl Grouping {
    fn each(&self, dots: &DotDensity) -> impl Iterator<Item = Dot> {
        self.crowding.of(dots).into_iter().enumerate().map(|(dot, count)| self.dot(dots, dot, count))
    }

    /// `count` is what `Crowding` gives for the dot.
    #[inline]
    fn dot(&self, dots: &DotDensity, dot: usize, count: u16) -> Dot {
        /// The bits of an `f32` that tell it from the power of two below it.
        const FRACTION: u32 = (1 << 23) - 1;
        let from = dots.from[dot];
        let to = dots.to[dot];
        let look = dots.looks[dot];
        // Sizes are powers of two. Each is rounded up or down by chance, so that no edge shows where the size changes.
        let chance = hash(0, u64::from(from) << 32 | u64::from(to ^ look)) as u32 & FRACTION;
        let size = self.sizes[usize::from(count)];
        let group_size = f32::from_bits((size.to_bits() + chance) & !FRACTION) as u16;
        let bow = dots.bows.as_ref().map_or(0, |bows| bows[dot]);
        Dot { from, to, look, bow, amounts: dots.amounts_of(dot), group_size }
    }

    #[inline]
    fn likeness(&self, dot: &Dot) -> Likeness {
        let places = u64::from(dot.from & self.coarse_bits) << 32 | u64::from(dot.to & self.coarse_bits);
        (places, DotDensity::halves([u16::from_le_bytes(DotDensity::classes_in(dot.look)), dot.group_size]))
    }

    /// Whether the surveyed dots are of no more than so many likenesses.
    fn has_at_most(&self, likenesses: usize, survey: &[DotDensity]) -> bool {
        let mut seen = HashSet::<Likeness, FixedState>::default();
        survey.iter().all(|dots| {
            seen.extend(self.each(dots).filter(|dot| dot.group_size > 1).map(|dot| self.likeness(&dot)));
            seen.len() <= likenesses
        })
    }

    fn dealt(&self, dots: &DotDensity) -> [Vec<Dot>; SHARDS] {
        let mut shards = std::array::from_fn(|_| Vec::with_capacity(dots.looks.len() * 3 / (2 * SHARDS)));
        for dot in self.each(dots) {
            let (places, _) = self.likeness(&dot);
            shards[hash(0, places) as usize % SHARDS].push(dot);
        }
        shards
    }
}

impl Shard {
    #[inline]
    fn add(&mut self, dot: Dot, likeness: Likeness) {
        if dot.group_size == 1 {
            return self.full.push(dot);
        }
        let (group, members) = self.open.entry(likeness).or_insert((Dot { amounts: [0; 2], ..dot }, 0));
        let sums = [0, 1].map(|end| group.amounts[end].checked_add(dot.amounts[end]));
        match sums {
            [Some(first), Some(last)] if *members < dot.group_size => {
                *members += 1;
                // The newest dot leads with a chance of one in `members`, which leaves each dot as likely to lead.
                let chance = hash(self.full.len() as u64, u64::from(dot.from ^ dot.look) << 16 | u64::from(*members));
                if (chance >> 32) * u64::from(*members) < 1 << 32 {
                    *group = dot;
                }
                group.amounts = [first, last];
            }
            _ => {
                self.full.push(std::mem::replace(group, dot));
                *members = 1;
            }
        }
    }
}

impl Journeys {
    /// The `survey` has the dots of one row in `stride`. Only the `area` is seen.
    pub fn new(survey: Vec<DotDensity>, stride: usize, area: Rect, most_marks: usize) -> Self {
        let crowding = Crowding::new(&survey, area);
        let in_a_cell = marks_in_a_cell(&survey, &crowding, stride, most_marks);
        let sizes = (0..=u16::MAX).map(|count| group_size(count, stride, in_a_cell)).collect();
        let mut grouping = Grouping { crowding, sizes, coarse_bits: 0 };
        // Each likeness ends with a group that is not full, so the finest grid is taken that leaves few of those.
        for dropped_bits in 6..=16 {
            grouping.coarse_bits = DotDensity::halves([(u32::MAX << dropped_bits) as u16; 2]);
            if grouping.has_at_most(most_marks / 16, &survey) {
                break;
            }
        }
        let shards = (0..SHARDS).map(|_| Shard::default()).collect();
        Self { grouping, shards, placement: Affine2::IDENTITY, has_bows: false }
    }
}

impl Merger for Journeys {
    fn add(&mut self, batches: &[DotDensity]) {
        for dots in batches {
            self.placement = dots.placement;
            self.has_bows |= dots.bows.is_some();
        }
        let dealt: Vec<[Vec<Dot>; SHARDS]> = batches.par_iter().map(|dots| self.grouping.dealt(dots)).collect();
        self.shards.par_iter_mut().enumerate().for_each(|(index, shard)| {
            for dot in dealt.iter().flat_map(|shards| &shards[index]) {
                shard.add(*dot, self.grouping.likeness(dot));
            }
        });
    }

    fn finish(self) -> Vec<DotDensity> {
        let density = |Shard { open, full: mut groups }| {
            groups.extend(open.into_values().map(|(group, _)| group));
            let list = |field: fn(&Dot) -> u32| groups.iter().map(field).collect();
            DotDensity {
                from: list(|group| group.from),
                to: list(|group| group.to),
                looks: list(|group| group.look),
                amounts: Some(list(|group| DotDensity::halves(group.amounts))),
                bows: self.has_bows.then(|| list(|group| group.bow)),
                placement: self.placement,
            }
        };
        self.shards.into_par_iter().map(density).collect()
    }
}

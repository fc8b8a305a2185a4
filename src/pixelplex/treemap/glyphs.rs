//! Where the glyphs of an animated area go. Each has a place of its own in a grid, so that no names overlap.

use glam::{UVec2, Vec2, vec2};

use super::areas::Area;
use super::types::ending;
use crate::data::Hierarchy;
use crate::layout::Rect;
use crate::marks::Font;
use crate::pixelplex::population::Population;
use crate::random::{Draws, hash, shuffled};

pub(super) const NAME: Font = Font::regular(11.0);
/// The room for an area's own name, and for a glyph's.
pub(super) const HEADER: f32 = 16.0;
pub(super) const NAME_HEIGHT: f32 = 14.0;
/// The side of the smallest glyph, as a share of the largest.
const SMALLEST: f32 = 0.35;

pub(super) fn has_header(area: Rect) -> bool {
    area.width() >= 48.0 && area.height() >= 52.0
}

/// A name that is too long gives up its extension first, since the colour tells the type.
pub(super) fn fitted(name: &str, room: f32) -> String {
    let stem =
        name.rsplit_once('.').filter(|(stem, _)| !stem.is_empty() && ending(name).is_some() && NAME.width(name) > room);
    NAME.shortened(stem.map_or(name, |(stem, _)| stem), room)
}

/// A leaf on show.
#[derive(Clone, Copy)]
pub(super) struct Glyph {
    pub leaf: usize,
    pub center: Vec2,
    /// When full-grown.
    pub radius: f32,
    /// The left and right of the room for its name, if there is any.
    pub name_room: Option<[f32; 2]>,
}

pub(super) struct Bed {
    pub area: Area,
    /// What the grid covers.
    pub inner: Rect,
    grid: UVec2,
    has_names: bool,
    largest_radius: f32,
    largest_size: f64,
    population: Population,
    seed: u64,
}

impl Bed {
    pub fn new(area: Area, hierarchy: &Hierarchy, glyph_size: f32, is_bare: bool, seed: u64) -> Self {
        let header = if has_header(area.rect) && !is_bare { HEADER } else { 1.0 };
        let Rect { left, top, right, bottom } = area.rect;
        let pad = (area.rect.size().min_element() / 16.0).min(1.0);
        let inner = Rect::new(left + pad, top + header * pad, right - 3.0 * pad, bottom - 3.0 * pad);
        let has_names = !is_bare && inner.width() >= 36.0 && inner.height() >= 26.0;
        let name_height = if has_names { NAME_HEIGHT } else { 0.0 };
        let width = if has_names { (glyph_size + 6.0).max(66.0) } else { glyph_size + 2.0 };
        let place = vec2(width, glyph_size * 0.85 + 2.0 + name_height);
        let grid = (inner.size() / place + 0.4).as_uvec2().max(UVec2::ONE);
        let room = inner.size() / grid.as_vec2() - vec2(1.0, 1.0 + name_height);
        Self {
            largest_radius: room.min_element().clamp(1.0, glyph_size) / 2.0,
            largest_size: area.leaves.iter().map(|&leaf| hierarchy.size(leaf)).fold(0.0, f64::max),
            population: Population::new(area.leaves.len(), None, None),
            seed: hash(seed, area.leaves[0] as u64),
            area,
            inner,
            grid,
            has_names,
        }
    }

    /// How many planted glyphs it shows at once.
    pub fn capacity(&self) -> u32 {
        self.grid.element_product().min(self.area.leaves.len() as u32)
    }

    fn place_size(&self) -> Vec2 {
        self.inner.size() / self.grid.as_vec2()
    }

    /// `place` counts columns and rows. `lean` runs from 0 to 1 across the slack that the glyph has there.
    fn glyph(&self, hierarchy: &Hierarchy, leaf: usize, place: Vec2, lean: Vec2) -> Glyph {
        let share = if self.largest_size > 0.0 { (hierarchy.size(leaf) / self.largest_size) as f32 } else { 1.0 };
        // Sizes in one folder differ by orders of magnitude, and true areas would leave most glyphs at the floor.
        let radius = self.largest_radius * (SMALLEST + (1.0 - SMALLEST) * share.cbrt());
        let (size, corner) = (self.place_size(), vec2(self.inner.left, self.inner.top) + place * self.place_size());
        let slack = size - 2.0 * radius - vec2(0.0, if self.has_names { NAME_HEIGHT } else { 0.0 });
        let name_room = self.has_names.then_some([corner.x + 2.0, corner.x + size.x - 2.0]);
        Glyph { leaf, center: corner + radius + slack * lean, radius, name_room }
    }

    /// The glyph of the area's own draw of this number.
    ///
    /// Leaves and places each come round in one shuffled order. So every leaf has its turn before any has two, and
    /// glyphs that are alive together share neither a leaf nor a place.
    pub fn planted(&self, hierarchy: &Hierarchy, draw: u64) -> Glyph {
        let leaf = self.area.leaves[self.population.draw(self.seed, draw % self.population.size())];
        let places = u64::from(self.grid.element_product());
        let (place, mut draws) = (shuffled(!self.seed, draw % places, places) as u32, Draws::new(self.seed, draw));
        let lean = vec2(0.2 + 0.6 * draws.uniform() as f32, draws.uniform() as f32);
        self.glyph(hierarchy, leaf, UVec2::new(place % self.grid.x, place / self.grid.x).as_vec2(), lean)
    }

    /// The glyphs of a tape that has moved by so many places: leftwards, or upwards in a narrow area.
    /// They are in file order, and those at either end reach outside `inner`.
    pub fn ticker(&self, hierarchy: &Hierarchy, moved: f64) -> impl Iterator<Item = Glyph> {
        let is_level = self.grid.x > 1;
        let (length, lanes) = if is_level { (self.grid.x, self.grid.y) } else { (self.grid.y, 1) };
        let (length, lanes, leaves) = (u64::from(length), u64::from(lanes), self.area.leaves.len() as u64);
        // Few leaves take few lanes, in the middle.
        let used = lanes.min(leaves.div_ceil(length + 1));
        let steps = leaves.div_ceil(used).max(length + 1);
        (0..=length).flat_map(move |step| (0..used).map(move |lane| (step, lane))).filter_map(move |(step, lane)| {
            let leaf = *self.area.leaves.get(((moved as u64 + step) % steps * used + lane) as usize)?;
            let place = vec2(step as f32 - moved.fract() as f32, lane as f32 + (lanes - used) as f32 / 2.0);
            Some(self.glyph(hierarchy, leaf, if is_level { place } else { vec2(place.y, place.x) }, vec2(0.5, 1.0)))
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::data::{Column, Table};

    /// Leaves 1 to 500, each as large as its number.
    fn bed(width: f32, height: f32) -> (Hierarchy, Bed) {
        let table = Table::new(vec![Column::numbers("size", (1..=500).map(f64::from).collect())]).unwrap();
        let hierarchy = Hierarchy::from_groups(&table, &["size"], Some("size")).unwrap();
        let area =
            Area { rect: Rect::new(5.0, 5.0, width, height), parent: 0, is_whole: true, leaves: (1..=500).collect() };
        let bed = Bed::new(area, &hierarchy, 32.0, false, 8);
        (hierarchy, bed)
    }

    #[test]
    fn every_leaf_is_planted_once_a_round_at_a_size_that_follows_its_own() {
        let (hierarchy, bed) = bed(400.0, 300.0);
        let mut glyphs: Vec<Glyph> = (777..1277).map(|draw| bed.planted(&hierarchy, draw)).collect();
        assert!(!glyphs.is_sorted_by_key(|glyph| glyph.leaf));
        glyphs.sort_by(|a, b| a.radius.total_cmp(&b.radius));
        assert!(glyphs.iter().map(|glyph| glyph.leaf).eq(1..=500));
    }

    #[test]
    fn glyphs_that_are_alive_together_lie_apart_and_inside_the_area() {
        let (hierarchy, bed) = bed(400.0, 300.0);
        let rect = |draw| bed.planted(&hierarchy, draw);
        let rect = |draw| Rect::around(rect(draw).center, Vec2::splat(rect(draw).radius));
        for draw in 100..200 {
            let own = rect(draw);
            assert!(bed.inner.contains(vec2(own.left, own.top)) && bed.inner.contains(vec2(own.right, own.bottom)));
            assert!((1..u64::from(bed.capacity())).all(|back| rect(draw - back).distance(&own) >= 0.0));
        }
    }

    #[test]
    fn the_ticker_brings_every_leaf_in_file_order() {
        for (width, height) in [(400.0, 300.0), (60.0, 300.0), (20.0, 20.0)] {
            let (hierarchy, bed) = bed(width, height);
            let mut arrived = indexmap::IndexSet::new();
            (0..500).for_each(|moved| arrived.extend(bed.ticker(&hierarchy, moved.into()).map(|glyph| glyph.leaf)));
            assert!(arrived.into_iter().eq(1..=500), "{width}x{height}");
        }
    }
}

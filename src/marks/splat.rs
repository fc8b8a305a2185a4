//! More dots than can be drawn one by one.

use glam::{Affine2, Vec2, vec2};

use super::{Hues, Pace, Shared, Tone};
use crate::layout::{Rect, UNPLACED};

/// Dots on their way from one place to another. Each list has an item for every dot.
#[derive(Clone)]
pub(crate) struct DotDensity {
    /// Two compact places in the unit square, with x in the low half.
    pub from: Shared<u32>,
    pub to: Shared<u32>,
    /// Made by `look`.
    pub looks: Shared<u32>,
    /// What a dot counts for at first, in the low half, and at last. `None` is `USUAL_AMOUNT` throughout.
    pub amounts: Option<Shared<u32>>,
    /// Made by `bow`. `None` if every dot goes straight.
    pub bows: Option<Shared<u32>>,
    /// From the unit square to points.
    pub placement: Affine2,
}

impl DotDensity {
    pub const USUAL_AMOUNT: u32 = 64;
    /// The classes of a dot that is not there, of one that a brush leaves out, and of the first hue.
    pub const ABSENT: u8 = 0;
    pub const CONTEXT: u8 = 1;
    pub const FIRST_HUE: u8 = 2;

    /// Dots that stand still.
    pub fn still(places: Shared<u32>, looks: Shared<u32>, amounts: Option<Shared<u32>>, placement: Affine2) -> Self {
        Self { from: places.clone(), to: places, looks, amounts, bows: None, placement }
    }

    /// A `Move::bow` in the unit square, as two signed halves. Each counts pairs of compact places, so that it fits.
    pub fn bow(shares: Vec2) -> u32 {
        Self::halves(shares.to_array().map(|share| (share * f32::from(i16::MAX)) as i16 as u16))
    }

    #[inline]
    pub fn halves([low, high]: [u16; 2]) -> u32 {
        u32::from(low) | u32::from(high) << 16
    }

    /// The inverse of `halves`.
    #[inline]
    pub fn split(word: u32) -> [u16; 2] {
        [word as u16, (word >> 16) as u16]
    }

    /// What one dot counts for at first and at last.
    #[inline]
    pub fn amounts_of(&self, dot: usize) -> [u16; 2] {
        self.amounts.as_ref().map_or([Self::USUAL_AMOUNT as u16; 2], |amounts| Self::split(amounts[dot]))
    }

    /// The first and the last class in a `look`.
    #[inline]
    pub fn classes_in(look: u32) -> [u8; 2] {
        [look as u8, (look >> 8) as u8]
    }

    /// A dot has its first class and amount until it is `turn` 256ths of its way, and then its second. So dots that
    /// turn at random fade in, out or into another colour together. `rank` is its place in the order of starting.
    #[inline]
    pub fn look(classes: [u8; 2], rank: u8, turn: u8) -> u32 {
        u32::from_le_bytes([classes[0], classes[1], rank, turn])
    }
}

#[derive(Clone)]
pub(crate) struct Splat {
    pub densities: Vec<DotDensity>,
    /// Dots outside it are left out.
    pub area: Rect,
    pub progress: f32,
    pub pace: Pace,
    /// What an amount of one is worth to the tones.
    pub unit: f32,
    pub hues: Hues,
    pub tone: Tone,
    /// Of the dots that a brush leaves out, if there is one.
    pub context: Option<Tone>,
}

impl Splat {
    pub fn cells(&self, scale: f32) -> CellGrid {
        CellGrid::new(self.area, self.hues.classes(), scale)
    }

    /// What its total is spread over. Each dot covers four cells, and dots seldom fill half of their room.
    pub fn spread(&self, scale: f32) -> f32 {
        let [width, height] = self.cells(scale).size;
        width as f32 * height as f32 / 10.0
    }
}

/// The cells that dots are counted in. A cell is one pixel, unless the picture is very large.
#[derive(Clone, Copy)]
pub(crate) struct CellGrid {
    /// The top left corner, in pixels.
    pub corner: Vec2,
    /// The side of a cell, in pixels.
    pub side: f32,
    /// Width and height, in cells.
    pub size: [usize; 2],
    pixels_per_point: f32,
}

/// Takes compact places to cells in fixed-point arithmetic, so that the CPU and the GPU agree on every dot.
#[derive(Clone, Copy)]
pub(crate) struct CellMap {
    /// What a dot's two places add to x.
    pub per_x: [i32; 2],
    /// What they add to y.
    pub per_y: [i32; 2],
    pub origin: [i32; 2],
    pub fraction_bits: u32,
}

impl CellGrid {
    /// For dots of so many hues.
    pub fn new(area: Rect, classes: usize, pixels_per_point: f32) -> Self {
        // A larger picture is counted in larger cells, so that the bins of every class fit any GPU.
        let most_cells = 2.8e7 / (classes + 2).max(4) as f32;
        let pixels = (area.size() * pixels_per_point).max(Vec2::ONE);
        let side = pixels_per_point.floor().max((pixels.element_product() / most_cells).sqrt().ceil());
        let size = (pixels / side).ceil().to_array().map(|cells| cells as usize);
        let corner = (vec2(area.left, area.top) * pixels_per_point).round();
        Self { corner, side, size, pixels_per_point }
    }

    /// The map for dots that have this `DotDensity::placement`.
    pub fn map(&self, placement: Affine2) -> CellMap {
        let scale = self.pixels_per_point;
        // Dots may lie far outside the grid, and their places must not overflow either.
        let span = (placement.transform_vector2(Vec2::ONE).abs().max_element() * scale / self.side) as usize;
        let fraction_bits = 30 - self.size[0].max(self.size[1]).max(span).min(1 << 24).next_power_of_two().ilog2();
        let fixed = |pixels: f32| f64::from(pixels / self.side) * f64::from(1_u32 << fraction_bits);
        let columns = [placement.matrix2.x_axis, placement.matrix2.y_axis];
        let per_place =
            |axis: usize| columns.map(|column| (fixed(column[axis] * scale) / f64::from(UNPLACED - 1)).round() as i32);
        // A dot two cells wide starts half a cell before its middle.
        let origin = placement.translation * scale - self.corner - self.side / 2.0;
        CellMap {
            per_x: per_place(0),
            per_y: per_place(1),
            origin: origin.to_array().map(|pixels| fixed(pixels) as i32),
            fraction_bits,
        }
    }

    /// The placement under which a dot's two places are the column and the row of its cell.
    pub fn placement_by_cell(&self) -> Affine2 {
        let scale = Vec2::splat(f32::from(UNPLACED - 1) * self.side / self.pixels_per_point);
        Affine2::from_scale_angle_translation(scale, 0.0, (self.corner + self.side) / self.pixels_per_point)
    }
}

impl CellMap {
    /// The column and the row of a dot's cell, which may lie outside the grid. Twin: `count` in `shaders/splat.wgsl`.
    #[inline(always)]
    pub fn cell(&self, across: i32, down: i32) -> [u32; 2] {
        let along = |origin: i32, factors: [i32; 2]| {
            let sum = origin.wrapping_add(factors[0].wrapping_mul(across)).wrapping_add(factors[1].wrapping_mul(down));
            (sum >> self.fraction_bits) as u32
        };
        [along(self.origin[0], self.per_x), along(self.origin[1], self.per_y)]
    }
}

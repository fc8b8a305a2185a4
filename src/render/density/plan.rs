//! Takes one gap from points to the whole numbers that both back ends compute with.

use bytemuck::{Pod, Zeroable};

use crate::layout::UNPLACED;
use crate::marks::{Density, DensityGap, End, Hues, MaskStep, Shared, Span};

/// Rows above and below the gap. Each halving can move a line half a pixel, and there are at most 14.
/// Twin: `PADDING` in `shaders/level.wgsl`.
pub(super) const PADDING: usize = 8;
/// What fits in the 128 MiB that every adapter can bind.
pub(super) const MOST_CELLS: usize = 1 << 25;
/// Factors are fixed-point numbers with this many bits after the point.
pub(super) const FRACTION_BITS: u32 = 14;
const ONE: f64 = (1 << FRACTION_BITS) as f64;

/// The pixels that a gap covers, in square cells.
#[derive(Clone, Copy, Debug)]
pub(super) struct GapCells {
    pub left: i32,
    pub top: i32,
    pub right: i32,
    pub bottom: i32,
    /// Pixels to a cell's side. More than 1 for hues, and in frames well past 4K.
    pub cell: i32,
}

impl GapCells {
    /// `None` if the gap holds no pixel.
    pub fn covering(density: &Density, span: &Span, scale: f32) -> Option<Self> {
        let [left, top, right, bottom] =
            [span.left.x, density.top, span.right.x, density.bottom].map(|points| (points * scale).round() as i32);
        (right > left && bottom > top).then_some(Self { left, top, right, bottom, cell: 1 })
    }
}

/// Twin: `Params` in `shaders/bin.wgsl`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Pod, Zeroable)]
#[repr(C)]
pub(in crate::render) struct Binning {
    /// A row's height at each end, from 0 to 65535, is `offset + a * value + b * order`. The fourth number is how far
    /// the edge of the pixels overhangs the axis, as a share of the gap.
    pub left: [i32; 4],
    pub right: [i32; 4],
    pub height: i32,
    /// The transform halves its way down from a power of two, so lines are carried on to the next one.
    pub stretch: i32,
    /// The largest shift after stretching.
    pub reach: i32,
    /// The rest is for the back end to fill in.
    pub stride: i32,
    pub first_cell: i32,
    pub padded_height: i32,
    pub rows: u32,
    pub has_mask: u32,
    pub has_classes: u32,
    pub planes: i32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Plan {
    pub binning: Binning,
    pub width: usize,
}

/// One level of the transform.
#[derive(Clone, Copy, Debug)]
pub(super) struct Level {
    /// How many parts of the gap there are.
    pub parts: usize,
    pub reach: usize,
    /// Whether it comes of splitting each part in two. Once parts are columns, the halves are folded together.
    pub is_split: bool,
}

impl Level {
    /// One for each part and shift.
    pub fn rows(&self) -> usize {
        self.parts * (2 * self.reach + 1)
    }
}

/// The most pixels that any row can climb or fall. It is far less than the height while a table's rows are still near
/// their places, and every level of the transform is that much smaller.
fn steepest(left: [i32; 4], right: [i32; 4], height: i32) -> i32 {
    let at = |[offset, per_value, per_order, _]: [i32; 4], value: i64, order: i64| {
        i32::try_from(i64::from(offset) + (i64::from(per_value) * value + i64::from(per_order) * order) * 0xffff).ok()
    };
    let climb = |corner: i64| {
        let [from, to] = [at(left, corner & 1, corner >> 2)?, at(right, corner >> 1 & 1, corner >> 2)?];
        Some(f64::from(from.abs_diff(to)) / (65536.0 * ONE))
    };
    let overhang = 1.0 + f64::from(left[3].abs() + right[3].abs()) / ONE;
    let share = (0..8).map(|corner| climb(corner).unwrap_or(1.0)).fold(0.0, f64::max);
    // Each end is rounded down on its own.
    ((share * overhang * f64::from(height)) as i32 + 3).min(height - 1)
}

impl Plan {
    pub fn new(grid: &GapCells, span: &Span, scale: f32) -> Self {
        let cells = |pixels: i32| (pixels + grid.cell - 1) / grid.cell;
        let (width, height) = (cells(grid.right - grid.left), cells(grid.bottom - grid.top));
        let pixels = |points: f32| f64::from(points) * f64::from(scale);
        let end = |end: &End, edge: i32| {
            let fixed = |pixels: f64| (pixels / f64::from(height * grid.cell)).clamp(-1.5, 1.5) * 65536.0 * ONE;
            let per_place = |points: f32| fixed(pixels(points)) / f64::from(UNPLACED - 1);
            let overhang = (f64::from(edge) - pixels(end.x)) / pixels(span.right.x - span.left.x);
            let offset = fixed(pixels(end.offset) - f64::from(grid.top));
            [offset, per_place(end.per_value), per_place(end.per_order), overhang.clamp(-1.0, 1.0) * ONE]
                .map(|factor| factor.round() as i32)
        };
        let stretch = (f64::from((width as u32).next_power_of_two()) / f64::from(width) * ONE).round() as i32;
        let [left, right] = [end(&span.left, grid.left), end(&span.right, grid.left + width * grid.cell)];
        let reach = ((steepest(left, right, height) * stretch) >> FRACTION_BITS) + 1;
        let binning = Binning { left, right, height, stretch, reach, ..Binning::zeroed() };
        Self { binning, width: width as usize }
    }

    /// The finest plan that fits any adapter, so that both back ends draw the same picture. A cell's side is `least`
    /// pixels or more.
    pub fn to_draw(density: &Density, span: &Span, scale: f32, least: i32) -> Option<(Self, GapCells)> {
        let grid = GapCells::covering(density, span, scale)?;
        let mut plans =
            (least..).map(|cell| GapCells { cell, ..grid }).map(|grid| (Self::new(&grid, span, scale), grid));
        plans.find(|(plan, _)| plan.width <= 8192 && plan.cells() <= MOST_CELLS)
    }

    pub fn height(&self) -> usize {
        self.binning.height as usize
    }

    /// The shaders keep four heights to a texel, and so many texels to a row.
    pub fn quarter(&self) -> usize {
        (self.height() + 2 * PADDING).div_ceil(4)
    }

    pub fn padded_height(&self) -> usize {
        4 * self.quarter()
    }

    /// From the bins down to single columns in which no line shifts by more than a pixel.
    pub fn levels(&self) -> Vec<Level> {
        let mut levels = vec![Level { parts: 1, reach: self.binning.reach as usize, is_split: true }];
        let (mut part_width, mut reach) = (self.width.next_power_of_two(), self.binning.reach as usize);
        while part_width > 1 || reach > 1 {
            let is_split = part_width > 1;
            (part_width, reach) = (part_width.div_ceil(2), reach.div_ceil(2));
            levels.push(Level { parts: self.width.div_ceil(part_width), reach, is_split });
        }
        levels
    }

    /// Of the largest level.
    pub fn rows(&self) -> usize {
        self.levels().iter().map(Level::rows).max().unwrap_or(0)
    }

    pub fn cells(&self) -> usize {
        self.rows() * self.padded_height()
    }
}

/// The counts of one gap, or its hues.
#[derive(Clone, Copy)]
pub(super) struct Job<'a> {
    pub plan: Plan,
    pub left: &'a Shared<u16>,
    pub right: &'a Shared<u16>,
    pub beyond: &'a [Option<Shared<f32>>; 2],
    pub order: &'a Shared<u16>,
    pub mask: Option<&'a Shared<u64>>,
    pub step: Option<&'a MaskStep>,
    pub amounts: Option<&'a Shared<u32>>,
    /// For hues: each row's class, and how the classes' counts decide them.
    pub classes: Option<(&'a Shared<u8>, &'a Hues)>,
    /// As in `Overlay`.
    pub overlay: f32,
    /// Whether every line that leaves the gap is traced alone, however many there are.
    pub is_exact: bool,
}

/// Equal for two jobs only if they read the same lists of rows.
pub(super) type RowsKey = ([u64; 3], [Option<u64>; 2]);
/// Equal for two jobs only if their bins are, given the same mask.
pub(super) type BinsKey = (Plan, RowsKey);
/// Equal for two jobs only if their results are.
pub(super) type JobKey = (BinsKey, Option<u64>, Option<(Hues, u32)>, bool);

impl<'a> Job<'a> {
    pub fn counts(density: &'a Density, gap: &'a DensityGap, plan: Plan) -> Self {
        // Where the order has no weight any list will do, and one that is read anyway costs least.
        let needs_order = plan.binning.left[2] != 0 || plan.binning.right[2] != 0;
        let order = density.order.as_ref().filter(|_| needs_order).unwrap_or(&gap.left);
        Self {
            plan,
            left: &gap.left,
            right: &gap.right,
            beyond: &gap.beyond,
            order,
            mask: density.mask.as_ref(),
            step: density.step.as_deref(),
            amounts: density.amounts.each.as_ref(),
            classes: None,
            overlay: density.tone.overlay.share,
            is_exact: true,
        }
    }

    /// What it takes to draw a gap: its counts, and its hues if it has any. Those are so much coarser that all the
    /// classes together cost no more than the counts do.
    pub fn to_draw(density: &'a Density, gap: &'a DensityGap, scale: f32) -> [Option<(Self, GapCells)>; 2] {
        let in_cells = |least: i32| {
            let (plan, cells) = Plan::to_draw(density, &gap.span, scale, least)?;
            Some((Self { is_exact: false, ..Self::counts(density, gap, plan) }, cells))
        };
        let hues = density.classes.as_ref().and_then(|classes| {
            let side = (1.5 * classes.hues.classes() as f32).sqrt().round() * scale.max(1.0);
            let (job, cells) = in_cells((side * if density.is_coarse { 1.7 } else { 1.0 }) as i32)?;
            Some((Self { classes: Some((&classes.of_rows, &classes.hues)), ..job }, cells))
        });
        [in_cells(if density.is_coarse { scale.round().max(1.0) as i32 } else { 1 }), hues]
    }

    pub fn class_count(&self) -> usize {
        self.classes.map_or(1, |(_, hues)| hues.classes())
    }

    pub fn has_leaving_lines(&self) -> bool {
        self.beyond.iter().any(Option::is_some)
    }

    pub fn bins_key(&self) -> BinsKey {
        let optional = [self.amounts.map(Shared::id), self.classes.map(|(classes, _)| classes.id())];
        (self.plan, ([self.left, self.right, self.order].map(Shared::id), optional))
    }

    pub fn key(&self) -> JobKey {
        let look = self.classes.map(|(_, hues)| (hues.clone(), self.overlay.to_bits()));
        (self.bins_key(), self.mask.map(Shared::id), look, self.is_exact)
    }
}

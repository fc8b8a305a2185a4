//! The keyed marks of a view of groups: its bars, wedges or tiles.
//!
//! ```text
//! rows -> groups -> marks -> coordinates -> frame
//! ```
//!
//! A mark is one solid shape that knows its rows. Each row has a cell in its mark, but cells are worked out only when
//! rows must move, or one is followed or pointed at. Until then a frame costs its marks, however many rows they hold.

use std::sync::{Arc, OnceLock};

use super::cell_spread::CellSpread;
use super::dot_merge::MOST_UNMERGED_ROWS;
use crate::chart::{Chart, Groups, Measure};
use crate::layout::{self, Rect, pack};
use crate::marks::{
    Color, Contour, Coordinates, Extent, Key, MOST_ROWS, Member, Piece, Polygons, Rows, Runs, Shared, Solids, id_of,
};
use crate::spec::Cells;

#[derive(Clone)]
pub(crate) struct Mark {
    pub key: Key,
    pub rows: Shared<u32>,
    pub color: Color,
    pub extent: Extent,
    /// Its outline within the extent. `None` fills the extent.
    pub contour: Option<Arc<Contour>>,
    /// Whether it lies in front of another mark of its group.
    pub is_inset: bool,
}

impl Mark {
    pub fn new(key: Key, rows: Shared<u32>, color: Color, extent: Extent) -> Self {
        Self { key, rows, color, extent, contour: None, is_inset: false }
    }
}

/// One of the ways in which a view groups its rows.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Level {
    /// As in its members.
    pub id: u64,
    /// The axis along which its groups lie end to end, if they do.
    pub stacks_along: Option<usize>,
    /// Bins of one column are other groups if their width is another.
    pub is_binned: bool,
    /// Whether one group stands for many small ones, and so holds other rows from one chart to the next.
    pub has_rest: bool,
}

impl Level {
    pub fn new(column: &str, stacks_along: Option<usize>) -> Self {
        Self { stacks_along, ..Self::with_id(id_of(column)) }
    }

    pub fn with_id(id: u64) -> Self {
        Self { id, stacks_along: None, is_binned: false, has_rest: false }
    }

    pub fn of(groups: &Groups, chart: &Chart, stacks_along: Option<usize>) -> Self {
        Self {
            is_binned: groups.bins.is_some(),
            has_rest: groups.groups.last().is_some_and(|group| group.is_many()),
            ..Self::new(chart.column_at(groups.column).name(), stacks_along)
        }
    }
}

/// What shows a mark's amount.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Encoding {
    /// Its length along this axis, from the start of its extent.
    Length(usize),
    /// Its area. Its cells are packed in strips along this axis.
    Area(usize),
    /// Its colour, which its rows then have too.
    Color,
}

/// A row's place among the marks.
#[derive(Clone, Copy)]
pub(crate) struct Cell {
    pub mark: u32,
    /// In shares of the mark's extent.
    pub shares: Extent,
}

/// The marks of one chart, or of one panel.
pub(crate) struct MarkSet {
    pub chart: Chart,
    pub measure: Measure,
    pub encoding: Encoding,
    pub coordinates: Coordinates,
    /// The outermost first.
    pub levels: Vec<Level>,
    /// From back to front.
    pub marks: Vec<Mark>,
    /// Shapes of the groups that hold other marks, such as the inner rings of a sunburst. They have no rows.
    pub parents: Vec<Mark>,
    /// Where bars start, along the axis of their lengths.
    pub baseline: f32,
    /// How many times as long as it is wide each mark is taken to be for packing, where not as it is drawn.
    pub aspects: Option<Vec<f32>>,
    /// What its outlines are cut off at, where they reach beyond the plot or ahead of their time.
    pub clip: Option<Rect>,
    /// Gives a row's cell in shares of its mark, where rows are not packed.
    pub placer: Option<Placer>,
    cells: OnceLock<CellLayout>,
}

enum CellLayout {
    /// Each row's cell.
    Packed(Vec<Option<Cell>>),
    Spread(CellSpread),
}

pub(crate) type Placer = Arc<dyn Fn(&Mark, u32) -> Option<Extent> + Send + Sync>;

impl MarkSet {
    /// With no marks yet.
    pub fn new(chart: &Chart, measure: Measure, encoding: Encoding, coordinates: Coordinates) -> Self {
        Self {
            chart: chart.clone(),
            measure,
            encoding,
            coordinates,
            levels: Vec::new(),
            marks: Vec::new(),
            parents: Vec::new(),
            baseline: 0.0,
            aspects: None,
            clip: None,
            placer: None,
            cells: OnceLock::new(),
        }
    }

    /// The same chart with no marks.
    pub fn emptied(&self) -> Self {
        let empty = Self::new(&self.chart, self.measure, self.encoding, self.coordinates);
        Self { levels: self.levels.clone(), baseline: self.baseline, clip: self.clip, ..empty }
    }

    /// Dots as marks, so that regions can turn into them. `rows` are by file row.
    pub fn of_dots(chart: &Chart, rows: &Rows, area: Rect) -> Self {
        const LEVEL: &str = "\0row";
        let circle = Arc::new(Contour::circle());
        let mark = |row: usize| {
            let dot = rows.piece(chart.file_row(row), 0)?;
            let key = Key::from_iter([Member::new(LEVEL, &chart.file_row(row).to_string())]);
            let extent = Rect::around(dot.center, glam::Vec2::splat(dot.half_width)).into();
            Some(Mark { contour: Some(circle.clone()), ..Mark::new(key, vec![row as u32].into(), dot.color, extent) })
        };
        let set = Self::new(chart, Measure::default(), Encoding::Color, Coordinates::Cartesian(area));
        Self { levels: vec![Level::new(LEVEL, None)], marks: chart.drawing_order().filter_map(mark).collect(), ..set }
    }

    #[inline]
    pub fn cell(&self, row: usize) -> Option<Cell> {
        let spread = match self.cells.get_or_init(|| self.lay_out_cells()) {
            CellLayout::Packed(cells) => return *cells.get(row)?,
            CellLayout::Spread(spread) => spread,
        };
        let index = spread.mark_of(row)?;
        let mark = &self.marks[index];
        let shares = match &self.placer {
            Some(placer) => placer(mark, row as u32)?,
            None => self.shares(mark, spread.cell(self, index, row)),
        };
        Some(Cell { mark: index as u32, shares })
    }

    /// A row has the colour of its mark, unless a ramp gives it one of its own.
    #[inline]
    pub fn color_of(&self, row: usize, mark: &Mark) -> Color {
        let has_own = self.encoding != Encoding::Color && mark.rows.len() > 1 && self.chart.coloring.is_ramp();
        if has_own { self.chart.color_of(row) } else { mark.color }
    }

    /// Each row as its cell. At rest the marks are drawn in their place, unless the chart asks for cells.
    pub fn rows(self: &Arc<Self>) -> Rows {
        self.cells().with_solids((!shows_cells(&self.chart) || self.placer.is_some()).then(|| self.solids()))
    }

    pub fn cells(self: &Arc<Self>) -> Rows {
        let set = self.clone();
        Rows::single(self.chart.rows(), move |row| {
            let cell = set.cell(row)?;
            let mark = &set.marks[cell.mark as usize];
            Some(set.coordinates.piece(mark.extent.part(cell.shares), set.color_of(row, mark)))
        })
    }

    pub fn solids(&self) -> Solids {
        let boxes = self.marks.iter().filter(|mark| mark.contour.is_none());
        let polygon =
            |mark: &Mark| Some(self.coordinates.polygon(mark.extent, &mark.contour.as_ref()?.rings, mark.color));
        Solids {
            pieces: Runs::still(boxes.map(|mark| self.piece(mark))),
            polygons: vec![Polygons {
                clip: self.clip.unwrap_or(Rect::EVERYWHERE),
                ..Shared::from_iter(self.marks.iter().filter_map(polygon)).into()
            }],
        }
    }

    pub fn piece(&self, mark: &Mark) -> Piece {
        self.coordinates.piece(mark.extent, mark.color)
    }

    /// The axis along which the strips of cells follow each other.
    fn along(&self) -> usize {
        match self.encoding {
            Encoding::Length(axis) | Encoding::Area(axis) => axis,
            Encoding::Color => 1,
        }
    }

    /// How many times as long as it is wide a mark is, for laying out its cells.
    pub(super) fn aspect(&self, mark: usize) -> f32 {
        let piece = self.piece(&self.marks[mark]);
        let size = [piece.reach.length(), piece.half_width];
        let along = self.along();
        self.aspects.as_ref().map_or(size[along] / size[1 - along].max(1e-6), |aspects| aspects[mark])
    }

    /// A cell of the unit square as shares of a mark's extent.
    #[inline]
    fn shares(&self, mark: &Mark, [mut lengthwise, across]: layout::Cell) -> Extent {
        let along = self.along();
        if self.coordinates.is_polar() && along == 1 {
            lengthwise = lengthwise.map(|share| radial_share(mark.extent.0[1], share));
        }
        Extent(if along == 0 { [lengthwise, across] } else { [across, lengthwise] })
    }

    fn lay_out_cells(&self) -> CellLayout {
        if self.chart.rows() > MOST_UNMERGED_ROWS && self.marks.len() <= CellSpread::MOST_MARKS {
            CellLayout::Spread(CellSpread::new(self))
        } else {
            CellLayout::Packed(self.packed())
        }
    }

    fn packed(&self) -> Vec<Option<Cell>> {
        let mut cells = vec![None; self.chart.rows()];
        for (index, mark) in self.marks.iter().enumerate() {
            if let Some(placer) = &self.placer {
                let cell = |row: u32| Some(Cell { mark: index as u32, shares: placer(mark, row)? });
                mark.rows.iter().for_each(|&row| cells[row as usize] = cell(row));
                continue;
            }
            let mut rows = mark.rows.to_vec();
            if self.chart.coloring.is_ramp() {
                rows.sort_by_key(|&row| self.chart.coloring.code(row as usize));
            }
            let sizes = Vec::from_iter(rows.iter().map(|&row| self.weight_of(row)));
            for (row, cell) in rows.into_iter().zip(pack(&sizes, self.aspect(index))) {
                cells[row as usize] = Some(Cell { mark: index as u32, shares: self.shares(mark, cell) });
            }
        }
        cells
    }

    /// How much of its mark a row takes, beside the mark's other rows.
    pub fn weight_of(&self, row: u32) -> f64 {
        if self.encoding == Encoding::Color { 1.0 } else { self.measure.part_of(&self.chart, row).abs() }
    }
}

/// Whether the rows are drawn as cells at rest. Too many would be only noise.
pub(crate) fn shows_cells(chart: &Chart) -> bool {
    chart.settings.cells == Some(Cells::On) && chart.rows_on_show() <= MOST_ROWS
}

/// How far from the inner radius to the outer one a share of a wedge's area ends. Area grows with the radius squared.
pub(super) fn radial_share([inner, outer]: [f32; 2], share: f32) -> f32 {
    if inner == outer {
        return share;
    }
    (crate::timing::lerp(inner * inner, outer * outer, share).sqrt() - inner) / (outer - inner)
}

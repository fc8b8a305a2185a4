//! What each bar amounts to and what it is made of, in the units of the data.

use crate::chart::{Chart, Groups, Measure};
use crate::marks::Shared;
use crate::spec::Bars;

/// How the colour divides the bars.
pub(super) struct Division {
    pub bars: Bars,
    /// The colours' indices in the palette. Empty if no bar has more than one.
    pub colors: Vec<u8>,
}

/// Rows of one sign and one colour, all selected or all not.
pub(super) struct Block {
    pub rows: Shared<u32>,
    /// Where it starts and ends along the axis.
    pub span: [f64; 2],
    /// Whether it stands, narrower, in front of the bar of all the rows.
    pub is_inset: bool,
}

/// One bar: a whole group, or one of its colours if they stand side by side.
pub(super) struct Stack {
    pub group: usize,
    pub lane: usize,
    pub blocks: Vec<Block>,
    pub total: Option<f64>,
    /// Under a brush, what the selected rows amount to.
    pub selected: Option<Option<f64>>,
    /// What its negative values add up to, and its positive ones.
    pub sides: [f64; 2],
    /// From amounts to the axis: 1, unless the axis is in percent.
    pub factor: f64,
}

impl Stack {
    /// Whether it reaches to both sides of zero.
    pub fn has_both_signs(&self) -> bool {
        self.sides[0] < 0.0 && self.sides[1] > 0.0
    }

    /// How far it reaches below zero and above it.
    pub fn extent(&self) -> [f64; 2] {
        self.blocks.iter().fold([0.0; 2], |[low, high], block| [low.min(block.span[1]), high.max(block.span[1])])
    }
}

impl Division {
    pub fn new(chart: &Chart, groups: &Groups, measure: Measure) -> Self {
        let code = |&row: &u32| chart.coloring.code(row as usize);
        let is_mixed = |rows: &[u32]| rows.iter().any(|row| code(row) != code(&rows[0]));
        let is_divided = !chart.coloring.names.is_empty() && groups.groups.iter().any(|group| is_mixed(&group.rows));
        let colors = (0..chart.coloring.names.len() as u8).filter(|_| is_divided).collect();
        // Means do not add up, so they cannot be stacked.
        let bars = match (is_divided, measure.is_additive()) {
            (false, _) => Bars::Stacked,
            (true, false) => Bars::Grouped,
            (true, true) => chart.settings.bars.unwrap_or(Bars::Stacked),
        };
        Self { bars, colors }
    }

    /// How many bars stand side by side in a group.
    pub fn lanes(&self) -> usize {
        if self.bars == Bars::Grouped { self.colors.len() } else { 1 }
    }

    /// The rows of each colour that has any, or all of them if the bars are not divided.
    pub fn parts(&self, chart: &Chart, rows: &[u32]) -> Vec<(Option<u8>, Vec<u32>)> {
        if self.colors.is_empty() || rows.is_empty() {
            return vec![(None, rows.to_vec())];
        }
        let mut parts = vec![Vec::new(); self.colors.len()];
        rows.iter().for_each(|&row| parts[usize::from(chart.coloring.code(row as usize))].push(row));
        self.colors.iter().copied().map(Some).zip(parts).filter(|(_, rows)| !rows.is_empty()).collect()
    }

    /// The bars of one group. One with no rows has none.
    pub fn stacks(&self, chart: &Chart, measure: Measure, group: usize, rows: &Shared<u32>) -> Vec<Stack> {
        let stack =
            |lane: u8, rows: &Shared<u32>| Stack { group, lane: lane.into(), ..self.stack(chart, measure, rows) };
        match self.bars {
            _ if rows.is_empty() => Vec::new(),
            Bars::Grouped => self
                .parts(chart, rows)
                .into_iter()
                .map(|(color, rows)| stack(color.unwrap_or(0), &rows.into()))
                .collect(),
            _ => vec![stack(0, rows)],
        }
    }

    fn stack(&self, chart: &Chart, measure: Measure, rows: &Shared<u32>) -> Stack {
        let total = measure.of(chart, rows);
        let selected = chart.selection.as_ref().map(|_| measure.of(chart, &selected(chart, rows)));
        let kinds = by_kind(chart, measure, rows);
        let mut sides = [0.0; 2];
        let mut blocks = Vec::new();
        let has_others = kinds.iter().any(|(kind, _)| kind.is_other);
        for (Kind { is_positive, is_other, .. }, rows) in kinds {
            let is_inset = !measure.is_additive() && has_others && !is_other;
            let span = if measure.is_additive() {
                let side = &mut sides[usize::from(is_positive)];
                [std::mem::replace(side, *side + measure.of(chart, &rows).unwrap_or(0.0)), *side]
            } else {
                let Some(end) = (if is_inset { selected.flatten() } else { total }) else { continue };
                [0.0, end]
            };
            blocks.push(Block { rows, span, is_inset });
        }
        blocks.sort_by_key(|block| block.is_inset);
        let factor = if self.bars == Bars::Percent { 100.0 / (sides[1] - sides[0]).max(1e-300) } else { 1.0 };
        blocks.iter_mut().for_each(|block| block.span = block.span.map(|end| end * factor));
        Stack { group: 0, lane: 0, blocks, total, selected, sides, factor }
    }
}

/// What the rows of a block have in common. Selected rows sort first, so that they lie at the foot of a sum, where
/// their own sum can be read off the axis.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Kind {
    is_positive: bool,
    /// Whether a brush leaves them out.
    is_other: bool,
    color: u8,
}

/// The rows of each kind, in the order of the kinds. Rows that are all of one kind are shared, and not copied.
fn by_kind(chart: &Chart, measure: Measure, rows: &Shared<u32>) -> Vec<(Kind, Shared<u32>)> {
    let has_one_sign =
        measure.column.is_none_or(|own| chart.whole().column_at(own).range().is_some_and(|(min, _)| min >= 0.0));
    let has_colors = !chart.coloring.names.is_empty();
    let kind_of = |row: u32| {
        let is_other = !chart.is_selected(row as usize);
        let color = if has_colors && !is_other { chart.coloring.code(row as usize) } else { 0 };
        Kind { is_positive: has_one_sign || measure.part_of(chart, row) >= 0.0, is_other, color }
    };
    let Some(first) = rows.first().map(|&row| kind_of(row)) else { return Vec::new() };
    let must_be_alike = has_one_sign && !has_colors && chart.selection.is_none();
    if must_be_alike || rows.iter().all(|&row| kind_of(row) == first) {
        return vec![(first, rows.clone())];
    }
    let mut kinds = Vec::<(Kind, Vec<u32>)>::new();
    let mut places = [[[None::<u16>; 256]; 2]; 2];
    for &row in rows.iter() {
        let kind = kind_of(row);
        let place = &mut places[usize::from(kind.is_positive)][usize::from(kind.is_other)][usize::from(kind.color)];
        let place = *place.get_or_insert_with(|| {
            kinds.push((kind, Vec::new()));
            kinds.len() as u16 - 1
        });
        kinds[usize::from(place)].1.push(row);
    }
    kinds.sort_by_key(|(kind, _)| *kind);
    kinds.into_iter().map(|(kind, rows)| (kind, rows.into())).collect()
}

pub(super) fn selected(chart: &Chart, rows: &[u32]) -> Vec<u32> {
    rows.iter().copied().filter(|&row| chart.is_selected(row as usize)).collect()
}

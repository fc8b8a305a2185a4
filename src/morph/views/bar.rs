//! `bar:GROUP` and `bar:GROUP,VALUE`. Each row is a cell of its bar. Many different numbers make a histogram.

use std::f32::consts::FRAC_PI_4;

use glam::vec2;

use super::grid::{Grid, Ruler, TICK};
use super::groups::{Groups, Packer, size_of};
use crate::layout::{Rect, Scale, amount};
use crate::marks::{Align, Font, Label, Piece, Sheet};
use crate::morph::figure::{Figure, Picture, Rows, Scope};
use crate::parallel::Chart;
use crate::stage::Memo;
use crate::timing::lerp;

pub(super) struct Bar {
    groups: Groups,
    /// How far each bar reaches below zero and above it, by the chart's revision.
    extents: Memo<u64, Vec<[f64; 2]>>,
}

struct Layout {
    grid: Grid,
    scale: Scale,
    extents: Vec<[f64; 2]>,
    /// The share of its slot that a bar fills.
    fill: f32,
    /// The room under the bars, if their names are slanted.
    slanted: Option<f32>,
}

impl Layout {
    fn slot(&self) -> f32 {
        self.grid.area.width() / self.extents.len() as f32
    }

    fn x(&self, bar: usize) -> f32 {
        self.grid.area.left + self.slot() * (bar as f32 + 0.5)
    }

    fn y(&self, value: f64) -> f32 {
        lerp(self.grid.area.bottom, self.grid.area.top, self.scale.unit(value) as f32)
    }
}

impl Bar {
    pub fn new(groups: Groups) -> Self {
        Self { groups, extents: Memo::default() }
    }

    fn layout(&mut self, scope: Scope) -> Layout {
        let (chart, body, groups) = (scope.chart, scope.place.body, &self.groups);
        let extent = |rows: &[u32]| {
            let sizes = rows.iter().map(|&row| size_of(chart, groups.value, row));
            sizes.fold([0.0; 2], |[low, high], size| [low + size.min(0.0), high + size.max(0.0)])
        };
        let extents =
            self.extents.get(chart.revision, || groups.groups.iter().map(|group| extent(&group.rows)).collect());
        self.extents.sweep();
        let (min, max) =
            extents.iter().fold((0.0_f64, 0.0_f64), |(min, max), [low, high]| (min.min(*low), max.max(*high)));
        let scale = Scale::Linear { min, max: if min < max { max + (max - min) * 0.04 } else { 1.0 } };
        let column = &chart.table.columns()[groups.column];
        let most_ticks = if groups.value.is_none() { max as f32 } else { f32::MAX };
        let y = Ruler {
            title: groups.measure(chart),
            ticks: scale.ticks(column, (body.height() / 90.0).max(2.0).min(most_ticks) as usize),
        };

        let slot = (body.width() - 60.0) / extents.len() as f32;
        let widest = groups.groups.iter().map(|group| TICK.two_line_width(&group.name)).fold(0.0, f32::max);
        let longest = groups.groups.iter().map(|group| TICK.width(&group.name)).fold(0.0, f32::max);
        let slanted = (widest > slot - 6.0 && slot < 90.0).then(|| (longest * 0.71 + 8.0).min(body.height() / 4.0));
        let foot = slanted.unwrap_or(if longest > slot - 6.0 { 32.0 } else { 18.0 });
        let grid = Grid::new(scope, Ruler { title: column.name().into(), ticks: Vec::new() }, y, foot);
        Layout { grid, scale, extents, fill: if groups.are_bins { 0.96 } else { 0.76 }, slanted }
    }

    fn draw_labels(&self, scope: Scope, layout: &Layout, sheet: &mut Sheet) {
        let (inks, area, slot) = (&scope.chart.inks, layout.grid.area, layout.slot());
        sheet.fill(
            scope.place.viewport.rule(vec2(area.left - 6.0, layout.y(0.0)), vec2(area.right + 6.0, layout.y(0.0)), 1.0),
            inks.muted,
        );
        for (bar, (group, [low, high])) in self.groups.groups.iter().zip(&layout.extents).enumerate() {
            let (x, font, sum) = (layout.x(bar), Font::bold(11.5), amount(low + high));
            if font.width(&sum) < slot - 3.0 {
                sheet.label(Label::new(sum, font, vec2(x, layout.y(*high) - 10.0), Align::Middle, inks.text));
            }
            let at = vec2(x, area.bottom + 13.0);
            match layout.slanted {
                Some(_) if bar % (17.0 / slot).ceil().max(1.0) as usize != 0 => {}
                Some(room) => {
                    let name = TICK.shortened(&group.name, (room - 6.0).min(x) / 0.71);
                    sheet.label(Label {
                        angle: -FRAC_PI_4,
                        ..Label::new(name, TICK, at + vec2(3.0, -4.0), Align::End, inks.text)
                    });
                }
                None => {
                    for (line, text) in TICK.wrapped(&group.name, slot - 6.0, 2).into_iter().enumerate() {
                        sheet.label(Label::new(
                            text,
                            TICK,
                            at + vec2(0.0, 14.0 * line as f32),
                            Align::Middle,
                            inks.text,
                        ));
                    }
                }
            }
        }
    }
}

impl Figure for Bar {
    fn columns(&self, _: &Chart) -> Vec<usize> {
        self.groups.columns()
    }

    fn rows(&mut self, scope: Scope) -> Rows {
        let (layout, chart, value) = (self.layout(scope), scope.chart, self.groups.value);
        let (mut packer, width) = (Packer::new(chart, value), (layout.slot() * layout.fill).min(280.0));
        for (bar, (group, extent)) in self.groups.groups.iter().zip(&layout.extents).enumerate() {
            let sides: (Vec<u32>, Vec<u32>) = group.rows.iter().partition(|&&row| size_of(chart, value, row) < 0.0);
            for (rows, end) in [(sides.0, extent[0]), (sides.1, extent[1])] {
                let (left, base, tip) = (layout.x(bar) - width / 2.0, layout.y(0.0), layout.y(end));
                packer.fill(&rows, (tip - base).abs() / width, chart.inks.categories[0], |[along, across], color| {
                    let [a, b] = along.map(|share| lerp(base, tip, share));
                    Piece::tile(
                        Rect::new(left + width * across[0], a.min(b), left + width * across[1], a.max(b)),
                        color,
                    )
                });
            }
        }
        packer.finish()
    }

    fn draw(&mut self, scope: Scope, _: f32, picture: &mut Picture) {
        let layout = self.layout(scope);
        picture.annotate(scope.chart, 1.0, |under, over| {
            layout.grid.draw(scope, under);
            self.draw_labels(scope, &layout, over);
        });
    }

    fn notes(&self, chart: &Chart) -> Vec<String> {
        self.groups.named.note(&self.groups.columns(), chart)
    }
}

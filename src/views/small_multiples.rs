//! Any figure, once for each group of a column. The panels share their scales, their titles and their legends.

use std::sync::Arc;

use glam::{BVec2, Vec2, vec2};

use super::figure::{AxisLine, Description, Figure, Interaction};
use super::layers::Layers;
use super::mark_set::MarkSet;
use crate::Result;
use crate::chart::{Chart, Legend, Panels, Place, Playing, Scope, Setting, Sketching, Unshown};
use crate::data::Column;
use crate::guides::{Axes, Backing, KeyedLabel, Plane, Tooltip, shortened_apart};
use crate::layout::Rect;
use crate::marks::{Align, Font, Label, MOST_ROWS, Rows, Runs, Solids, Viewport};
use crate::message::Message;
use crate::spec::{Anchor, Brush, ChartSpec, Timing};
use crate::stage::{Controls, Input, Reaction};

const NAME: Font = Font::bold(12.0);
const NAME_BAND: f32 = 18.0;
const GAP: Vec2 = vec2(18.0, 8.0);
/// The width of a panel that is thought best, in units of its height.
const ASPECT: f32 = 1.3;

pub(super) struct SmallMultiples {
    column: usize,
    panels: Arc<Panels>,
    parts: Vec<(Chart, Box<dyn Figure>)>,
    /// The revision and the followed rows that the panels' charts are of.
    made_for: (u64, Vec<usize>),
}

impl SmallMultiples {
    pub fn new(chart: &Chart, panels: Arc<Panels>, build: impl Fn(&Chart) -> Result<Box<dyn Figure>>) -> Result<Self> {
        let part = |panel: Chart| build(&panel).map(|figure| (panel, figure));
        Ok(Self {
            column: chart.table.index_of(chart.settings.split.as_deref().unwrap_or_default())?,
            parts: panels.charts(chart, &[]).into_iter().map(part).collect::<Result<_>>()?,
            panels,
            made_for: (chart.revision, chart.settings.highlight.clone()),
        })
    }

    /// Each panel's room, with its name's band. They lie in the grid that makes them largest.
    fn cells(&self, scope: Scope) -> Vec<Rect> {
        let [x, y] = self.titles(scope.chart).map(|title| if title.is_empty() { 0.0 } else { 20.0 });
        let room = scope.inside([0.0, y, 0.0, x]);
        let count = self.parts.len();
        let pitch = |across: usize| (room.size() + GAP) / vec2(across as f32, count.div_ceil(across) as f32);
        let size = |&across: &usize| (pitch(across) / vec2(ASPECT, 1.0)).min_element();
        let across = (1..=count).max_by(|a, b| size(a).total_cmp(&size(b))).unwrap_or(1);
        let cell = |index: usize| {
            let corner =
                vec2(room.left, room.top) + pitch(across) * vec2((index % across) as f32, (index / across) as f32);
            let half = (pitch(across) - GAP).max(Vec2::splat(2.0)) / 2.0;
            Rect::around(corner + half, half)
        };
        (0..count).map(cell).collect()
    }

    /// Each panel's figure with its scope, after the panels have caught up with the chart.
    fn each(&mut self, scope: Scope) -> impl Iterator<Item = (&mut Box<dyn Figure>, Scope<'_>)> {
        self.follow(scope.chart);
        let band = if scope.chart.look.bare { 0.0 } else { NAME_BAND };
        let place = scope.place;
        let cells = self.cells(scope);
        self.parts.iter_mut().zip(cells).map(move |((chart, figure), cell)| {
            let body = Rect { top: (cell.top + band).min(cell.bottom - 1.0), ..cell };
            (figure, Scope { chart, place: Place { body, ..place } })
        })
    }

    /// The first panel, which stands for all where they agree.
    fn first(&self) -> (&Chart, &dyn Figure) {
        (&self.parts[0].0, &*self.parts[0].1)
    }
}

#[deny(clippy::missing_trait_methods)]
impl Figure for SmallMultiples {
    fn follow(&mut self, chart: &Chart) {
        let wanted = (chart.revision, chart.settings.highlight.clone());
        if self.made_for != wanted {
            let charts = self.panels.charts(chart, &Vec::from_iter(self.parts.iter().map(|(panel, _)| panel)));
            self.parts.iter_mut().zip(charts).for_each(|((panel, _), own)| *panel = own);
            self.made_for = wanted;
        }
    }

    fn rows(&mut self, scope: Scope) -> Rows {
        let rows: Vec<Rows> = self.each(scope).map(|(figure, scope)| figure.rows(scope)).collect();
        let solids_of = |rows: &Rows| {
            rows.solids.clone().unwrap_or_else(|| Runs::still((0..rows.count).flat_map(|row| rows.of(row))).into())
        };
        let joined = |mut all: Solids, own: Solids| {
            all.pieces.0.extend(own.pieces.0);
            all.polygons.extend(own.polygons);
            all
        };
        let has_solids = rows.iter().any(|own| own.solids.is_some());
        let solids = rows.iter().filter(|_| has_solids).map(solids_of).reduce(joined);
        let count = scope.chart.rows();
        let parts = rows.iter().map(|own| own.parts).max().unwrap_or(1);
        let crowding = rows.iter().map(|own| own.crowding).fold(count as f32 / MOST_ROWS as f32, f32::max);
        let panels = self.panels.clone();
        let piece = move |row: usize, part: usize| {
            let (panel, place) = panels.homes[row]?;
            Some(&rows[usize::from(panel)]).filter(|own| part < own.parts)?.piece(place as usize, part)
        };
        Rows::new(count, parts, crowding, piece).with_solids(solids)
    }

    fn marks(&mut self, scope: Scope) -> Vec<Arc<MarkSet>> {
        self.each(scope).flat_map(|(figure, scope)| figure.marks(scope)).collect()
    }

    fn axis_lines(&mut self, _: Scope) -> Vec<AxisLine> {
        Vec::new()
    }

    fn follows_columns(&self) -> bool {
        false
    }

    fn draw(&mut self, scope: Scope, presence: f32, layers: &mut Layers) {
        let opacity = layers.opacity;
        for (figure, scope) in self.each(scope) {
            let mut own = Layers::new(scope.place.viewport, opacity);
            figure.draw(scope, presence, &mut own);
            layers.absorb(own, scope.chart.panel_member(), scope.frame());
        }
        let cells = self.cells(scope);
        let chart = scope.chart;
        let column = chart.column_at(self.column);
        // A bare number would not say what it is of.
        let name = |name: &String| {
            if column.range().is_some() { format!("{} {name}", chart.words.of_column(column)) } else { name.clone() }
        };
        let names: Vec<String> = self.panels.names.iter().map(name).collect();
        let names = shortened_apart(&Vec::from_iter(names.iter().map(String::as_str)), NAME, cells[0].width() - 8.0);
        let [x, y] = self.titles(chart);
        let heading = |(name, cell): (String, &Rect)| {
            let band = Rect { bottom: cell.top + NAME_BAND - 1.0, ..*cell };
            let label = Label::new(name, NAME, band.center(), Align::Middle, chart.inks.text);
            KeyedLabel { backing: Backing::Band(band, chart.inks.rule.faded(0.5)), ..KeyedLabel::title("panel", label) }
        };
        let titles = Axes::titles([&x, &y], scope.place.body, chart).into_iter().zip(["x axis", "y axis"]);
        let titles = titles.filter(|(title, _)| !title.text.is_empty());
        let titles = titles.map(|(title, role)| KeyedLabel::title(role, title));
        if !chart.look.bare {
            layers.labels.splice(..0, titles.chain(names.into_iter().zip(&cells).map(heading)));
        }
    }

    fn designed_seconds(&self, _: &Chart, timing: Timing) -> Option<f32> {
        self.first().1.designed_seconds(self.first().0, timing)
    }

    fn pull(&self) -> Option<Vec2> {
        self.first().1.pull()
    }
}

#[deny(clippy::missing_trait_methods)]
impl Description for SmallMultiples {
    fn columns(&self, _: &Chart) -> Vec<usize> {
        let (chart, figure) = self.first();
        let mut columns = figure.columns(chart);
        columns.extend((!columns.contains(&self.column)).then_some(self.column));
        columns
    }

    fn titles(&self, _: &Chart) -> [String; 2] {
        self.first().1.titles(self.first().0)
    }

    fn legends(&self, _: &Chart, viewport: Viewport) -> Vec<Legend> {
        self.first().1.legends(self.first().0, viewport)
    }

    fn unshown(&self, chart: &Chart) -> Unshown {
        let homeless = chart.rows() - self.parts.iter().map(|(panel, _)| panel.rows()).sum::<usize>();
        let mut sum = Unshown { missing: 0, outside: homeless };
        for unshown in self.parts.iter().map(|(chart, figure)| figure.unshown(chart)) {
            sum.missing += unshown.missing;
            sum.outside += unshown.outside;
        }
        sum
    }

    fn heeds(&self, chart: &Chart) -> Vec<Setting> {
        let own = Setting::of_axes(chart, &[self.column]).into_iter().filter(|own| !own.is(&ChartSpec::flip));
        self.first().1.heeds(self.first().0).into_iter().chain(own).chain([ChartSpec::split]).collect()
    }

    fn values(&self, _: &Chart) -> Vec<Column> {
        let tables: Vec<Vec<Column>> = self.parts.iter().map(|(chart, figure)| figure.values(chart)).collect();
        let (panels, tables): (Vec<_>, Vec<_>) =
            self.panels.names.iter().zip(tables).filter(|(_, own)| !own.is_empty()).unzip();
        let Some(head) = tables.first() else { return Vec::new() };
        let joined = |(index, first): (usize, &Column)| {
            first.followed_by(&Vec::from_iter(tables[1..].iter().map(|own| &own[index])))
        };
        let names = tables.iter().zip(panels).flat_map(|(table, name)| vec![Some(name); table[0].rows()]);
        let mut columns: Vec<Column> = head.iter().enumerate().map(joined).collect();
        columns.retain(|column| column.name() != "panel");
        columns.push(Column::texts("panel", names));
        columns
    }

    /// Each panel is laid out with all its rows.
    fn sketching(&self, _: &Chart) -> Option<Sketching> {
        None
    }

    fn notes(&self, _: &Chart) -> Vec<Message> {
        self.parts.iter().flat_map(|(chart, figure)| figure.notes(chart)).collect()
    }

    fn check(&self, chart: &Chart) -> Result<()> {
        self.first().1.check(chart)
    }

    fn playing(&self, _: &Chart) -> Playing {
        self.first().1.playing(self.first().0)
    }

    /// Each panel has leaders of its own, so no key can be left out for all of them.
    fn ranks(&self) -> Option<(usize, usize)> {
        None
    }

    fn has_room_for_clock(&self, _: &Chart) -> bool {
        false
    }

    fn shows_color(&self) -> bool {
        self.first().1.shows_color()
    }
}

#[deny(clippy::missing_trait_methods)]
impl Interaction for SmallMultiples {
    fn group_at(&mut self, at: Vec2, scope: Scope) -> Option<Vec<Brush>> {
        let split = self.column;
        let (figure, panel) = self.each(scope).find(|(_, scope)| scope.place.body.contains(at))?;
        let group = figure.group_at(at, panel)?;
        let rows = panel.chart.whole_rows().filter(|_| !figure.columns(panel.chart).contains(&split));
        Some([group, rows.map(|rows| panel.chart.whole().brushes_round(&[split], rows)).unwrap_or_default()].concat())
    }

    fn describe(&mut self, at: Vec2, scope: Scope) -> Option<Tooltip> {
        let (figure, scope) = self.each(scope).find(|(_, scope)| scope.place.body.contains(at))?;
        figure.describe(at, scope)
    }

    fn locate(&mut self, anchor: &Anchor, scope: Scope) -> Option<Vec2> {
        self.each(scope).find_map(|(figure, scope)| figure.locate(anchor, scope))
    }

    /// The axes of a panel are those of its grid.
    fn plane(&mut self, _: Vec2, _: Scope) -> Option<Plane> {
        None
    }

    fn plots(&mut self, scope: Scope) -> Vec<Rect> {
        self.each(scope).flat_map(|(figure, scope)| figure.plots(scope)).collect()
    }

    fn magnifies(&self) -> BVec2 {
        BVec2::TRUE
    }

    // Panels are neither held in a mixed state nor used for the tracking exercise.
    fn held(&self, _: &Chart) -> Option<Vec<String>> {
        None
    }

    fn hold(&mut self, _: &Chart, _: Option<&[String]>) -> Result<()> {
        Ok(())
    }

    // A panel's chart is a copy, so gestures that edit a chart by its parts are not passed on.
    fn input(&mut self, _: Input, _: &mut Chart, _: Place) -> Option<Reaction> {
        None
    }

    fn would_hold(&mut self, _: Vec2, _: Scope) -> bool {
        false
    }

    fn scrolls(&mut self, _: Scope) -> bool {
        false
    }

    fn tap(&mut self, _: Vec2, _: &mut Chart, _: Place) {}

    fn glide(&mut self, _: f32, _: &mut Chart, _: Place) -> bool {
        false
    }

    fn gestures(&self) -> Vec<(&'static str, &'static str)> {
        Vec::new()
    }

    fn controls(&self, _: &Chart, settings: &mut ChartSpec, ui: &mut dyn Controls) {
        self.first().1.controls(self.first().0, settings, ui);
    }
}

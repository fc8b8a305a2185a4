//! What the mouse and fingers do to a morph: point, pin, select, zoom and pan, unless its figure has a use for them.

use glam::Vec2;

use super::leaf::Leaf;
use super::pair::Pair;
use super::route::Route;
use super::selecting::toggled;
use super::steering::Steer;
use crate::chart::Scope;
use crate::guides::{Heading, Tooltip};
use crate::interact::{Deed, Navigation, Picker, toggle};
use crate::marks::{Frame, Inks, Viewport};
use crate::spec::{Anchor, ChartSpec, MarkKind, ViewKind, pairs};
use crate::stage::{Cursor, Input, Moment, Reaction, Tool, wheel_zoom};
use crate::views::shows_cells;

#[derive(Default)]
pub(super) struct Hand {
    pub navigation: Navigation,
    picker: Picker,
    tooltip: Option<(Vec2, Tooltip)>,
    /// When the last finger came down.
    blend: f32,
    /// Whether the figure has that finger too, and so answers its tap.
    is_shared: bool,
    /// What the last input has tapped, if it pinned a row, selected a group or changed nothing.
    tapped: Option<Pointed>,
    /// Whether the tooltip is of a finger's tap, so that no move will come to take it away.
    shows_tapped: bool,
    /// The rows that it pins only because a story's reader follows them.
    also_followed: Vec<usize>,
}

/// What lies under a pointer.
struct Pointed {
    pointer: Vec2,
    row: Option<usize>,
    tooltip: Option<Tooltip>,
}

impl Hand {
    pub fn draw(&self, inks: &Inks, frame: &mut Frame) {
        self.navigation.draw(inks, frame);
        self.tooltip.iter().for_each(|(pointer, tooltip)| tooltip.draw(*pointer, inks, frame));
    }
}

/// What a view of this kind has, beside those of its figure.
pub(super) fn gestures(kind: ViewKind) -> Vec<(&'static str, &'static str)> {
    use ViewKind::*;
    let tap = match kind.declared().marks {
        MarkKind::Bars => ("Click a bar", "Select its rows, or let them go"),
        MarkKind::Wedges => ("Click a wedge", "Select its rows, or let them go"),
        MarkKind::Tiles => ("Click a tile", "Select its rows, or let them go"),
        MarkKind::Areas => ("Click an area", "Select its rows, or let them go"),
        MarkKind::Regions => ("Click a region", "Select its rows, or let them go"),
        _ => ("Click a row", "Pin it, or let it go"),
    };
    let zoom = match kind {
        Table => None,
        Parallel => Some(("Wheel or pinch", "Zoom the nearest axis")),
        Scatter => Some(("Wheel or pinch", "Zoom; beside an axis, only that one")),
        _ => Some(("Wheel or pinch", "Zoom")),
    };
    let common = [
        ("Point at a row", "Show its values"),
        tap,
        ("Point at a legend entry, or click it", "Bring its rows forward, or select them"),
        ("Drag", "Pan, or select with the box or the lasso"),
    ];
    common.into_iter().chain(zoom).collect()
}

impl Pair {
    pub(super) fn handle(&mut self, input: Input, at: Moment) -> Reaction {
        let blend = self.blend(at.seconds);
        self.point_at(None);
        self.hand.tapped = None;
        let nearer = self.nearer(blend);
        let swatch = Heading::swatch_under(input, &nearer.chart.look, &nearer.legends(at.viewport), at.viewport);
        self.route.leaves_mut().into_iter().for_each(|leaf| leaf.focus_on(swatch));
        let tool = self.hand.navigation.tool;
        let mut shown = self.route.leaf_at(at.viewport, blend).filter(|_| swatch.is_none()).map(|(leaf, blend)| {
            let place = leaf.place(at.viewport, blend);
            (leaf, place)
        });
        let is_held = shown.as_mut().is_some_and(|(leaf, place)| {
            let scope = Scope { chart: &leaf.chart, place: *place };
            match input {
                Input::Press { at, .. } => leaf.figure.would_hold(at, scope),
                Input::Scroll { .. } => leaf.figure.scrolls(scope),
                _ => false,
            }
        });
        let is_for_figure = |(leaf, _): &(&mut Leaf, _)| match input {
            // A figure knows all the rows, and not those of the moment.
            Input::Hover(_) => leaf.run.is_none(),
            Input::Press { .. } => is_held || tool == Tool::Pan,
            Input::Scroll { .. } => is_held,
            _ => true,
        };
        let reaction = shown.filter(is_for_figure).and_then(|(leaf, place)| {
            let reaction = leaf.figure.input(input, &mut leaf.chart, place)?;
            leaf.forget_rows();
            Some(reaction)
        });
        self.spread_edits(at.viewport, blend);
        if reaction.is_none() {
            self.route.leaves_mut().into_iter().for_each(|leaf| leaf.chart.hovered = None);
        }
        let mut pause = false;
        let deed = match input {
            _ if is_held => None,
            Input::Hover(pointer) => {
                if reaction.is_none() && swatch.is_none() && !self.is_arriving() {
                    let pointed = self.pointed_at(pointer, at);
                    self.point_at(Some(pointed));
                }
                None
            }
            Input::Scroll { at, by } => Some(Deed::Steer { from: at, to: at, factor: wheel_zoom(by.y) }),
            Input::Steer { at, by, factor } => Some(Deed::Steer { from: at, to: at + by, factor }),
            Input::Press { .. } => {
                (self.hand.blend, self.hand.is_shared, pause) = (blend, reaction.is_some(), tool != Tool::Pan);
                self.hand.navigation.follow(input)
            }
            _ => self.hand.navigation.follow(input),
        };
        deed.into_iter().for_each(|deed| self.carry_out(deed, at));
        let cursor = match tool {
            _ if swatch.is_some() => Cursor::Hand,
            Tool::Pan => Cursor::Arrow,
            _ => Cursor::Crosshair,
        };
        reaction.filter(|own| *own != Reaction::default()).unwrap_or(Reaction { pause, cursor })
    }

    fn carry_out(&mut self, deed: Deed, at: Moment) {
        let blend = self.blend(at.seconds);
        match deed {
            Deed::Tap(pointer) if !self.hand.is_shared => self.tap(pointer, at),
            Deed::Tap(_) => {}
            Deed::Steer { from, to, factor } => self.steer(Steer { from, to, factor }, at),
            Deed::Pan { start, from, to } => match self.pull() {
                Some(pull) => self.cue_blend(self.hand.blend + pull.dot(to - start), false),
                None => self.steer(Steer { from, to, factor: 1.0 }, at),
            },
            Deed::Enclose(corners) => {
                let (leaf, blend) = self.nearest_figure(at.viewport, blend);
                let brushes = leaf.enclosed(&corners, corners.len() == 4, at.viewport, blend).unwrap_or_default();
                self.edit(|settings| settings.brushes = brushes);
            }
        }
    }

    /// How a drag plays the morph, if it does that and does not pan.
    fn pull(&self) -> Option<Vec2> {
        let Route::Leaf(leaf) = &self.route else { return None };
        let is_pulled = self.blends[0] != self.blends[1] && !leaf.is_playing() && self.chart.settings.zoom.is_none();
        leaf.figure.pull().filter(|_| is_pulled)
    }

    /// The figure on show with its blend, or else the one that the rows are nearer to.
    fn nearest_figure(&mut self, viewport: Viewport, blend: f32) -> (&mut Leaf, f32) {
        let blend = if let Route::General(_) = self.route { blend.round() } else { blend };
        let own = self.route.leaf_at(viewport, blend).map_or(0.0, |(_, own)| own);
        let leaves = self.route.leaves_mut();
        let index = if blend > 0.5 { leaves.len() - 1 } else { 0 };
        ({ leaves }.swap_remove(index), own)
    }

    fn steer(&mut self, steer: Steer, at: Moment) {
        let mut settings = self.chart.settings.clone();
        let (leaf, blend) = self.nearest_figure(at.viewport, self.blend(at.seconds));
        leaf.steer(steer, at.viewport, blend, &mut settings);
        self.edit(|own| *own = settings);
    }

    /// An edit that a figure cannot take is undone.
    fn edit(&mut self, change: impl FnOnce(&mut ChartSpec)) {
        let mut chart = self.chart.clone();
        chart.edit(change);
        if chart.settings != self.chart.settings {
            self.share(chart).ok();
        }
    }

    /// Passes on to the others what a gesture has changed in the figure on show.
    fn spread_edits(&mut self, viewport: Viewport, blend: f32) {
        let Some((leaf, _)) = self.route.leaf_at(viewport, blend) else { return };
        let settings = leaf.shared_settings(&self.chart);
        self.edit(|own| *own = settings);
    }

    pub fn row_at(&mut self, pointer: Vec2, reach: f32, at: Moment) -> Option<usize> {
        let rows = self.route.rows(at.viewport, self.blend(at.seconds));
        let pinned = Vec::from_iter(self.chart.settings.highlight.iter().map(|&row| self.route.identity(1, row)));
        // A row that only an earlier file has cannot be named or pinned.
        self.hand.picker.row_at(&rows, pointer, reach, &pinned).filter(|&row| row < self.chart.structure.table.rows())
    }

    pub(super) fn forget_pointer(&mut self) {
        self.point_at(None);
        self.route.leaves_mut().into_iter().for_each(|leaf| leaf.chart.hovered = None);
    }

    fn point_at(&mut self, pointed: Option<Pointed>) {
        self.chart.hovered = pointed.as_ref().and_then(|pointed| Some((pointed.row?, pointed.pointer)));
        self.hand.tooltip = pointed.and_then(|pointed| Some((pointed.pointer, pointed.tooltip?)));
        self.hand.shows_tapped = false;
    }

    /// A finger cannot hover, so it is shown the values of what it has just tapped.
    pub fn show_tapped(&mut self) {
        let tapped = self.hand.tapped.take();
        self.point_at(tapped);
        self.hand.shows_tapped = true;
    }

    pub(super) fn forget_tapped(&mut self) {
        if self.hand.shows_tapped {
            self.point_at(None);
        }
    }

    /// Pins these file rows beside its own, in place of those that it was given before.
    pub fn follow_also(&mut self, rows: &[usize]) {
        let mut pinned = self.chart.settings.highlight.clone();
        pinned.retain(|row| !self.hand.also_followed.contains(row));
        let is_new =
            |row: &usize| pinned.iter().all(|&own| self.route.identity(1, own) != self.route.identity(1, *row));
        self.hand.also_followed = rows.iter().copied().filter(is_new).collect();
        pinned.extend(&self.hand.also_followed);
        if pinned != self.chart.settings.highlight {
            self.edit(|settings| settings.highlight = pinned);
        }
    }

    fn pointed_at(&mut self, pointer: Vec2, at: Moment) -> Pointed {
        let blend = self.blend(at.seconds);
        // A solid bar stands for all its rows, and has none to point at.
        let nearer = self.nearer(blend);
        let is_solid = pairs::is_grouped(nearer.view.kind)
            && !shows_cells(&nearer.chart)
            && !nearer.view.kind.shows_structure(&nearer.chart);
        let row = if is_solid { None } else { self.row_at(pointer, 8.0, at) };
        let is_of_file = |leaf: &&Leaf| std::sync::Arc::ptr_eq(&leaf.chart.structure, &self.chart.structure);
        let naming = Some(self.nearer(blend)).filter(is_of_file).unwrap_or(self.nearer(1.0));
        let of_row = row.map(|row| naming.describe_row(row));
        let of_mark = self.describe(pointer, at);
        Pointed { pointer, row, tooltip: of_row.into_iter().chain(of_mark).reduce(Tooltip::followed_by) }
    }

    fn describe(&mut self, pointer: Vec2, at: Moment) -> Option<Tooltip> {
        let (leaf, blend) = self.route.leaf_at(at.viewport, self.blend(at.seconds))?;
        let place = leaf.place(at.viewport, blend);
        leaf.describe(pointer, place)
    }

    fn tap(&mut self, pointer: Vec2, at: Moment) {
        let blend = self.blend(at.seconds);
        let entry = self.nearer(blend).entry_at(pointer, at.viewport);
        let is_entry = entry.is_some();
        let shown = self.route.leaf_at(at.viewport, blend);
        if let Some(group) =
            entry.or_else(|| shown.and_then(|(leaf, blend)| leaf.group_at(pointer, at.viewport, blend)))
        {
            let brushes = toggled(&self.chart, group);
            let is_described = !is_entry && !brushes.is_empty();
            self.edit(|settings| settings.brushes = brushes);
            self.hand.tapped = is_described.then(|| self.pointed_at(pointer, at));
        } else if let Some(row) = self.row_at(pointer, 5.0, at) {
            let pinned = self.chart.settings.highlight.iter().copied().find(|&own| self.route.identity(1, own) == row);
            // A pin may add a line to the legend, which moves every row. So the row is described first.
            self.hand.tapped = pinned.is_none().then(|| self.pointed_at(pointer, at));
            self.edit(|settings| toggle(&mut settings.highlight, pinned.unwrap_or(row)));
        } else if let Some((leaf, own)) = self.route.leaf_at(at.viewport, blend) {
            let place = leaf.place(at.viewport, own);
            leaf.figure.tap(pointer, &mut leaf.chart, place);
            let revision = self.chart.revision;
            self.spread_edits(at.viewport, blend);
            self.hand.tapped = (self.chart.revision == revision).then(|| self.pointed_at(pointer, at));
        }
    }

    /// What a note that is placed here points at: a bar or a wedge, or else the nearest row.
    pub fn anchor_at(&mut self, pointer: Vec2, at: Moment) -> Option<Anchor> {
        let bar = self.describe(pointer, at).map(|tooltip| Anchor::Bar(tooltip.title));
        bar.filter(|bar| self.shows(bar, at)).or_else(|| self.row_at(pointer, 40.0, at).map(Anchor::Row))
    }

    /// Whether there is something for a note to point at. A row is there even while it is filtered out.
    pub fn shows(&mut self, anchor: &Anchor, at: Moment) -> bool {
        let blend = self.blend(at.seconds);
        matches!(anchor, Anchor::Row(_) | Anchor::Named(_))
            || super::pins::located(&mut self.route, 1, anchor, at.viewport, blend).is_some()
    }
}

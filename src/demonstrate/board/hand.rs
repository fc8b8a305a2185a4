//! Turns the mouse and fingers into gestures. Each finger holds one thing, so several can demonstrate at once.

use std::cell::RefCell;
use std::sync::Arc;

use glam::{Vec2, vec2};

use super::Explorer;
use super::circles::Demonstrated;
use super::details::Details;
use super::offers::Slot;
use super::page::Page;
use super::pose::Pose;
use super::sliders::{Slider, Sliders};
use super::tools::{Tools, size_of_area};
use crate::demonstrate::evidence::Evidence;
use crate::demonstrate::handles::Handle;
use crate::interact::{Grip, Motion, Picker, Pointers, SLOP};
use crate::layout::Rect;
use crate::spec::{BoardView, Brush, Gesture};
use crate::stage::{Cursor, Input, Moment, Tool};

/// How far from a circle a finger may land, in points.
const REACH: f32 = 10.0;
/// Found rows are easier to hit than others only while they are few.
const MOST_FAVOURED: usize = 500;

/// What a finger has come down on. An `offset` is from the thing to the finger.
#[derive(Clone)]
pub(super) enum Target {
    /// A row's circle.
    Circle { row: usize, offset: Vec2 },
    /// The knob that resizes a circle, whose area was `start`.
    Sizer { row: usize, handle: Handle, offset: Vec2, start: f32 },
    /// A colour, or the button that puts a circle back.
    Paint(Gesture),
    /// A bar, by its place in the pose, and where it was when it was taken hold of.
    Bar { index: usize, start: Rect },
    /// A recommendation.
    Offer(usize),
    /// One end of a slider, with the brushes that cancelling brings back.
    Slider { slider: Box<Slider>, end: usize, offset: Vec2, before: Vec<Brush> },
    /// The chart itself, which then has the finger to pan, zoom and select with.
    Chart,
    /// The margins, which a drag scrolls.
    Nothing,
}

#[derive(Clone)]
pub(super) struct Held {
    pub target: Target,
    /// What letting go now would demonstrate.
    pub gesture: Option<Gesture>,
}

/// What the pointers are doing, which is no part of the spec.
#[derive(Default)]
pub(super) struct Hand {
    pub grips: Pointers<Held>,
    picker: RefCell<Picker>,
    pub hovered: Option<usize>,
    /// The row whose values are shown. It stays when the pointer leaves it.
    pub detailed: Option<usize>,
    /// The row that has the tools.
    pub selected: Option<usize>,
    /// The recommendation that is previewed.
    pub offer: Option<usize>,
    /// Of the gallery across, and of the details down.
    pub scroll: Vec2,
}

impl Hand {
    /// The recommendations have changed, so an index no longer means the same one.
    pub fn forget_offers(&mut self) {
        (self.offer, self.scroll.x) = (None, 0.0);
        self.grips.retain(|grip| !matches!(grip.target, Target::Offer(_)));
    }
}

/// Everything that can be pointed at, at the end of the path.
pub(super) struct Surface {
    pub page: Page,
    pub pose: Arc<Pose>,
    /// With the gestures that are still under way.
    pub evidence: Evidence,
    pub sliders: Sliders,
    pub details: Details,
    pub slots: Vec<Slot>,
    pub tools: Option<Tools>,
}

impl Explorer {
    pub(super) fn surface(&mut self, page: Page) -> Option<Surface> {
        let pose = self.pose(&self.board().plain(), &page)?;
        let live = self.hand.grips.targets().filter_map(|grip| grip.gesture.as_ref());
        let evidence = Evidence::of(self.board().shown.iter().flatten().chain(live));
        let has_margins = !page.is_bare && !self.explore.chart_only;
        let sliders = if has_margins { Sliders::new(&self.stats, &pose, &page) } else { Sliders::default() };
        let (details, side) = self.details(&page, sliders.top, true);
        let slots = if page.is_bare { Vec::new() } else { self.slots(&page, pose.body, side) };
        let tools = self.hand.selected.and_then(|row| {
            let (circle, can_resize) =
                (Demonstrated::whole(&pose, &evidence).circle(row)?, pose.board.view == BoardView::Scatter);
            Some(Tools::new(row, circle, can_resize, page.chart(), &pose.chart.inks))
        });
        Some(Surface { page, pose, evidence, sliders, details, slots, tools })
    }

    /// The circle at a point. Those that were changed or found lie on top, and so come first.
    fn circle_at(&self, Surface { pose, evidence, page, .. }: &Surface, at: Vec2) -> Option<Target> {
        // A table's rows are text.
        if pose.board.view == BoardView::Table || !page.chart().contains(at) {
            return None;
        }
        let (demonstrated, changed) = (Demonstrated::whole(pose, evidence), evidence.rows());
        let nearest = |rows: &[usize], reach: f32| {
            let circles = rows.iter().filter_map(|&row| Some((row, demonstrated.circle(row)?)));
            let near = circles.filter(|(_, circle)| circle.distance(at) <= reach);
            near.min_by(|a, b| a.1.center.distance(at).total_cmp(&b.1.center.distance(at))).map(|(row, _)| row)
        };
        let is_in_bars = !pose.bars.is_empty();
        let is_on_grip = pose.bar_at(at).is_some_and(|bar| !pose.bars[bar].rect.contains(at));
        let reach = if is_in_bars { 2.0 } else { REACH };
        let any = || {
            self.hand.picker.borrow_mut().row_at(&pose.rows, at, reach, &pose.chart.pinned()).filter(|_| !is_on_grip)
        };
        let row = nearest(&changed, 2.0).or_else(|| nearest(&self.found[..self.found.len().min(MOST_FAVOURED)], 3.0));
        let row = row.or_else(|| any().filter(|row| !changed.contains(row))).or_else(|| nearest(&changed, REACH))?;
        Some(Target::Circle { row, offset: at - demonstrated.circle(row)?.center })
    }

    fn target(&self, surface: &Surface, at: Vec2) -> Target {
        let Surface { pose, evidence, sliders, slots, tools, .. } = surface;
        let tool = || {
            let tools = tools.as_ref()?;
            let sizer = |(handle, offset)| Target::Sizer { row: tools.row, handle, offset, start: tools.area };
            tools.gesture_at(at, &pose.chart.inks).map(Target::Paint).or(tools.sizer.zip(tools.grasp(at)).map(sizer))
        };
        let offer = || slots.iter().find(|slot| slot.rect.contains(at) && slot.clip.contains(at));
        let slider = |slider: &Slider| {
            let (end, offset) = slider.grasp(at)?;
            let is_own = |brush: &&Brush| brush.column() == Some(&slider.column);
            let before = self.spec.chart.brushes.iter().filter(is_own).cloned().collect();
            Some(Target::Slider { slider: slider.clone().into(), end, offset, before })
        };
        // A bar that has been dragged lies on top, and is held anywhere.
        let dragged_bar = || {
            pose.bars.iter().enumerate().find_map(|(index, bar)| {
                let start = Demonstrated::whole(pose, evidence).changed_bar(bar)?;
                let [foot, tip] = pose.orientation.corners(start);
                let grip = pose.orientation.rect([foot, tip + Vec2::Y * 26.0]);
                grip.contains(at).then_some(Target::Bar { index, start })
            })
        };
        let bar = || pose.bar_at(at).map(|index| Target::Bar { index, start: pose.bars[index].rect });
        let chart = || surface.page.chart().contains(at).then_some(Target::Chart);
        tool()
            .or_else(|| offer().map(|slot| Target::Offer(slot.offer)))
            .or_else(|| sliders.list.iter().find_map(slider))
            .or_else(|| chart().filter(|_| self.tool != Tool::Pan))
            .or_else(dragged_bar)
            .or_else(|| self.circle_at(surface, at))
            .or_else(bar)
            .or_else(chart)
            .unwrap_or(Target::Nothing)
    }

    fn point_at(&mut self, target: &Target) {
        self.hand.hovered = if let Target::Circle { row, .. } = target { Some(*row) } else { None };
        self.hand.offer = if let Target::Offer(offer) = target { Some(*offer) } else { None };
        self.hand.detailed = self.hand.hovered.or(self.hand.detailed);
    }

    fn scroll(&mut self, Surface { page, details, .. }: &Surface, at: Vec2, by: Vec2) {
        let by = match at {
            _ if page.gallery.contains(at) => vec2(by.x + by.y, 0.0),
            _ if page.side.contains(at) => vec2(0.0, by.y),
            _ => return,
        };
        self.hand.scroll =
            (self.hand.scroll - by).clamp(Vec2::ZERO, vec2(self.gallery_overflow(page), details.overflow));
    }

    /// Gives what letting go here would demonstrate.
    fn drag(&mut self, surface: &Surface, grip: &Grip<Held>) -> Option<Gesture> {
        let pose = &surface.pose;
        let Grip { at, step, .. } = *grip;
        match &grip.target.target {
            Target::Circle { row, offset } => {
                self.hand.selected = None;
                Some(Gesture::Move(*row, pose.unit(*row, at - *offset).into()))
            }
            Target::Sizer { row, handle, offset, .. } => {
                Some(Gesture::Resize(*row, size_of_area(handle.value_at(at - *offset))))
            }
            Target::Bar { index, start } => pose.bars.get(*index).map(|bar| {
                let [first, last] = pose.all_bars(bar);
                let [foot, tip] = pose.orientation.corners(*start);
                let moved = pose.orientation.own(at - grip.start);
                let share = |part: f32, whole: f32| ((part / whole).clamp(0.0, 1.0) * 1e4).round() / 1e4;
                if moved.y.abs() > moved.x.abs() {
                    Gesture::ResizeBar(bar.name.clone(), share(tip.y + moved.y - foot.y, last.y - first.y))
                } else {
                    Gesture::MoveBar(
                        bar.name.clone(),
                        share(foot.x.midpoint(tip.x) + moved.x - first.x, last.x - first.x),
                    )
                }
            }),
            Target::Slider { slider, end, offset, .. } => {
                self.filter(&slider.column, slider.brushes(*end, slider.handle.value_at(at - *offset)));
                None
            }
            _ => {
                self.hand.offer = None;
                let by = if surface.page.gallery.contains(grip.start) { step.with_y(0.0) } else { step };
                self.scroll(surface, grip.start, by);
                None
            }
        }
    }

    fn let_go(&mut self, Surface { pose, .. }: &Surface, held: Held, has_moved: bool) {
        self.hand.offer = None;
        match (held.gesture, held.target) {
            (Some(Gesture::Move(row, place)), _)
                if pose.bars.iter().any(|bar| bar.rect.contains(pose.point(row, place.into()))) =>
            {
                // A circle that is dropped in a bar has not been pulled out, and goes home.
                if Evidence::of(self.board().shown.iter().flatten()).places.contains_key(&row) {
                    self.demonstrate(Gesture::Reset(row));
                }
            }
            (Some(gesture), _) => self.demonstrate(gesture),
            _ if has_moved => {}
            (_, Target::Circle { row, .. } | Target::Sizer { row, .. }) => {
                self.hand.selected = Some(row).filter(|_| self.hand.selected != Some(row));
            }
            (_, Target::Paint(gesture)) => {
                self.hand.selected = None;
                self.demonstrate(gesture);
            }
            (_, Target::Offer(offer)) => self.accept(offer),
            _ => self.hand.selected = None,
        }
    }

    pub(super) fn handle(&mut self, input: Input, moment: Moment) -> Cursor {
        let is_replaying =
            self.hand.grips.is_empty() && self.timeline().at(moment.seconds).board + 1 < self.explore.path.len();
        if matches!(input, Input::Press { .. } | Input::Secondary(_)) {
            self.go_to_end();
        }
        let surface = if is_replaying { None } else { self.surface(self.page(moment.viewport)) };
        let Some(surface) = surface else { return Cursor::Arrow };
        let is_for_chart = match input {
            Input::Hover(at) | Input::Press { at, .. } => matches!(self.target(&surface, at), Target::Chart),
            Input::Scroll { at, .. } | Input::Steer { at, .. } => surface.page.chart().contains(at),
            // The chart ignores a finger that it was not given.
            Input::Drag { .. } | Input::Release { .. } | Input::Cancel { .. } | Input::Leave => true,
            Input::Secondary(_) => false,
        };
        let passed = if is_for_chart { input } else { Input::Leave };
        let cursor = self.pass_to_chart(passed, Demonstrated::whole(&surface.pose, &surface.evidence));
        match input {
            Input::Hover(at) => {
                let target = self.target(&surface, at);
                self.point_at(&target);
                return match target {
                    Target::Chart | Target::Nothing => cursor,
                    Target::Paint(_) | Target::Offer(_) => Cursor::Hand,
                    _ => Cursor::Grab,
                };
            }
            Input::Leave | Input::Steer { .. } => self.point_at(&Target::Nothing),
            Input::Secondary(at) => {
                self.point_at(&self.circle_at(&surface, at).unwrap_or(Target::Nothing));
                self.hand.selected = self.hand.hovered;
            }
            Input::Scroll { at, by } => {
                self.hand.offer = None;
                self.scroll(&surface, at, by);
            }
            Input::Press { id, at } => {
                let target = self.target(&surface, at);
                self.point_at(&target);
                // A knob answers at once, since a few points are much of a small circle.
                let slop = if matches!(target, Target::Sizer { .. } | Target::Slider { .. }) { 0.5 } else { SLOP };
                self.hand.grips.press_with_slop(id, at, Held { target, gesture: None }, slop);
            }
            Input::Drag { .. } | Input::Release { .. } | Input::Cancel { .. } => match self.hand.grips.follow(input) {
                Some(Motion::Drag(id, grip)) => {
                    let gesture = self.drag(&surface, &grip);
                    self.hand.grips.retarget(id, Held { gesture, ..grip.target });
                }
                Some(Motion::Drop(grip)) => {
                    let gesture = self.drag(&surface, &grip);
                    self.let_go(&surface, Held { gesture, ..grip.target }, true);
                }
                Some(Motion::Tap(grip)) => self.let_go(&surface, grip.target, false),
                Some(Motion::Cancel(grip)) => {
                    self.point_at(&Target::Nothing);
                    if let Target::Slider { slider, before, .. } = grip.target.target {
                        self.filter(&slider.column, before);
                    }
                }
                None => {}
            },
        }
        if self.hand.grips.targets().any(|grip| grip.gesture.is_some()) { Cursor::Grab } else { cursor }
    }
}

//! Text that says what it belongs to, so that a morph can carry it from one chart to the next.

use std::sync::Arc;

use glam::Vec2;

use super::Stretch;
use crate::layout::Rect;
use crate::marks::{Align, Color, Font, Icon, Key, Label, ShapeState, Sheet, id_of};
use crate::timing::{lerp, stage};

/// Writes a label's two numbers, such as a total and the selected part of it.
pub(crate) type Writer = Arc<dyn Fn([f64; 2]) -> Vec<String> + Send + Sync>;

/// The numbers that a label shows, so that they can count to another chart's.
#[derive(Clone)]
pub(crate) struct Counter {
    pub values: [f64; 2],
    /// The axis that they can be read from, if there is one.
    pub axis: Option<Stretch>,
    /// Gives a text for each line.
    pub write: Writer,
}

/// What lies behind a label.
#[derive(Clone)]
pub(crate) enum Backing {
    None,
    /// A soft patch round each line.
    Patch(Color),
    /// The band of a panel's heading.
    Band(Rect, Color),
    /// A picture in a square with this side, in place of the text.
    Icon(Icon, f32),
}

#[derive(Clone)]
pub(crate) struct KeyedLabel {
    /// The group whose marks it travels with. It is empty for a title.
    pub subject: Key,
    /// What it says of its subject. Two labels with the same subject and role are one label in a morph.
    pub role: u64,
    pub lines: Vec<Label>,
    pub counter: Option<Counter>,
    pub backing: Backing,
    pub clip: Rect,
    /// The same text in pieces that go their own ways in a morph, such as a wedge's name and its share.
    pub parts: Vec<Self>,
}

impl KeyedLabel {
    pub fn new(subject: Key, role: impl std::hash::Hash, lines: Vec<Label>) -> Self {
        let role = id_of(role);
        Self { subject, role, lines, counter: None, backing: Backing::None, clip: Rect::EVERYWHERE, parts: Vec::new() }
    }

    /// The name of a group.
    pub fn name(subject: Key, lines: Vec<Label>) -> Self {
        Self::new(subject, "name", lines)
    }

    /// What a group amounts to, by the measure that has this title.
    pub fn amount(subject: Key, measure: &str, lines: Vec<Label>, counter: Counter) -> Self {
        Self::new(subject, ("amount", measure), lines).counting(counter)
    }

    #[must_use]
    pub fn counting(self, counter: Counter) -> Self {
        Self { counter: Some(counter), ..self }
    }

    /// Text that belongs to no mark. It stays through a morph if the other chart has the same words in this role.
    pub fn title(role: &str, label: Label) -> Self {
        Self::new(Key::default(), (role, &label.text), vec![label.clone()])
    }

    /// The picture of a group.
    pub fn icon(subject: Key, icon: &Icon, center: Vec2, side: f32, opacity: f32) -> Self {
        let place = Label::new("", Font::regular(1.0), center, Align::Middle, Color::hex(0).faded(opacity));
        Self { backing: Backing::Icon(icon.clone(), side), ..Self::new(subject, "icon", vec![place]) }
    }

    /// Takes out what is a name or a value, if those are hidden. Says whether anything is left.
    pub fn remains(&mut self, hidden @ [hides_names, hides_values]: [bool; 2]) -> bool {
        if self.parts.is_empty() || hidden == [false; 2] {
            return !(hides_names && self.role == id_of("name") || hides_values && self.counter.is_some());
        }
        self.parts.retain_mut(|part| part.remains(hidden));
        self.lines = self.parts.iter().flat_map(|part| part.lines.clone()).collect();
        !self.parts.is_empty()
    }

    /// Its parts, or itself if it has none.
    pub fn into_parts(self) -> Vec<Self> {
        if self.parts.is_empty() {
            return vec![self];
        }
        self.parts.into_iter().map(|part| Self { clip: self.clip, ..part }).collect()
    }

    /// Shows other numbers, in the words of a counter.
    pub fn write(&mut self, counter: &Counter, values: [f64; 2]) {
        self.lines.iter_mut().zip((counter.write)(values)).for_each(|(line, text)| line.text = text);
    }

    pub fn opacity(&self) -> f32 {
        self.lines.first().map_or(0.0, |line| line.color.opacity())
    }

    pub fn fade(&mut self, opacity: f32) {
        self.lines.iter_mut().for_each(|line| line.color = line.color.faded(opacity));
        if let Backing::Patch(color) | Backing::Band(_, color) = &mut self.backing {
            *color = color.faded(opacity);
        }
    }

    /// The upright box round all its lines.
    pub fn bounds(&self) -> Rect {
        Rect::holding(self.lines.iter().flat_map(Label::corners))
    }

    pub fn draw(self, sheet: &mut Sheet) {
        if let Backing::Band(band, color) = self.backing {
            sheet.fill(band, color);
        }
        if let (Backing::Icon(icon, side), Some(place)) = (&self.backing, self.lines.first()) {
            sheet.icon(icon.clone(), Rect::around(place.anchor, Vec2::splat(side / 2.0)), place.color.opacity());
        }
        for line in self.lines.into_iter().filter(|line| !line.text.is_empty()) {
            if let Backing::Patch(color) = self.backing {
                let [first, _, opposite, _] = line.corners();
                let half = line.rect().grown(2.5, 0.5).size() / 2.0;
                let center = first.midpoint(opposite);
                sheet.shape(ShapeState { center, half, angle: line.angle, radius: 3.0, color });
            }
            sheet.label(line);
        }
    }
}

impl Counter {
    /// One number that no axis shows.
    pub fn of(value: f64, write: impl Fn(f64) -> String + Send + Sync + 'static) -> Self {
        Self { values: [value; 2], axis: None, write: Arc::new(move |[value, _]| vec![write(value)]) }
    }

    pub fn text(&self) -> String {
        (self.write)(self.values).concat()
    }

    /// The numbers so far on their way to another label's. Where both have an axis, they are what the moving axis
    /// reads at the tip of the moving mark. Whole numbers stay whole.
    pub fn toward(&self, other: &Self, amount: f32) -> [f64; 2] {
        [0, 1].map(|index| {
            let ends = [self.values[index], other.values[index]];
            let between = |share: f32| ends[0] + (ends[1] - ends[0]) * f64::from(share);
            let axes = self.axis.as_ref().zip(other.axis.as_ref());
            let read = axes.and_then(|(from, to)| {
                let place = |value: f64| Some(lerp(from.place(value)?, to.place(value)?, amount));
                let tip = lerp(from.place(ends[0])?, to.place(ends[1])?, amount);
                share_at(tip, |share| place(between(share)))
            });
            let value = between(read.unwrap_or(amount));
            if ends.iter().all(|end| end.fract() == 0.0) { value.round() } else { value }
        })
    }
}

/// The share from 0 to 1 at which a monotonic function reaches `goal`, by bisection.
fn share_at(goal: f32, place: impl Fn(f32) -> Option<f32>) -> Option<f32> {
    let rises = place(1.0)? > place(0.0)?;
    let mut bounds = [0.0_f32, 1.0];
    for _ in 0..20 {
        let middle = bounds[0].midpoint(bounds[1]);
        bounds[usize::from((place(middle)? > goal) == rises)] = middle;
    }
    Some(stage(bounds[0].midpoint(bounds[1]), 1e-6, 1.0 - 1e-6))
}

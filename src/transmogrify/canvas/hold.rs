//! One hand's gesture, from its first finger down to its last finger up.

use glam::{DAffine2, DVec2, Vec2};

use super::camera::Camera;
use super::handles::{Handle, similarity};
use super::{Command, Item};
use crate::spec::{Image, Shape};

pub(super) struct Finger {
    pub id: u64,
    /// Where it was when the hold's fingers last changed.
    pub start: Vec2,
    pub at: Vec2,
}

pub(super) struct Hold {
    pub fingers: Vec<Finger>,
    pub act: Act,
    pub has_moved: bool,
    /// Whether its fingers have moved since its shape last followed them.
    pub is_ahead: bool,
}

pub(super) enum Act {
    /// One finger draws on free space.
    Stroke(Vec<DVec2>),
    /// Where both fingers were at each event, which matches the two sides by time.
    Pair { sides: [Vec<DVec2>; 2], is_settled: bool },
    /// The fingers pan and zoom.
    View,
    /// `base` is the shape as it was at the fingers' `start`, and `first` as it was before the gesture.
    Shape { index: usize, first: Shape, base: Shape, may_link: bool, target: Option<usize> },
    /// A shape's handle is dragged from `place`.
    Handle { index: usize, first: Shape, handle: Handle, place: DVec2 },
    /// A picture is moved or scaled. `first` and `base` are as for a shape.
    Image { index: usize, first: Image, base: Image },
    /// A finger is on a button.
    Chip(Command),
    /// It is over, but fingers are still down.
    Spent,
}

impl Act {
    pub fn moving(index: usize, first: Shape, may_link: bool) -> Self {
        Self::Shape { index, base: first.clone(), first, may_link, target: None }
    }
}

impl Hold {
    pub fn new(finger: Finger, act: Act) -> Self {
        Self { fingers: vec![finger], act, has_moved: false, is_ahead: false }
    }

    pub fn shape(&self) -> Option<usize> {
        if let Act::Shape { index, .. } | Act::Handle { index, .. } = self.act { Some(index) } else { None }
    }

    /// Follows its shape or picture to a new index. Says whether that is still there.
    pub fn survives(&mut self, removed: Item) -> bool {
        if let Act::Shape { target, .. } = &mut self.act {
            *target = target.and_then(|target| Item::Shape(target).without(removed)).map(Item::index);
        }
        let (held, index) = match &mut self.act {
            Act::Shape { index, .. } | Act::Handle { index, .. } => (Item::Shape(*index), index),
            Act::Image { index, .. } => (Item::Image(*index), index),
            Act::Chip(Command::Arrange(index, _)) => (Item::Shape(*index), index),
            _ => return true,
        };
        held.without(removed).inspect(|held| *index = held.index()).is_some()
    }

    /// From the fingers' starts to where they are now.
    pub fn motion(&self, camera: Camera) -> DAffine2 {
        let on_canvas = |points: [Vec2; 2]| points.map(|at| camera.to_canvas(at));
        match self.fingers.as_slice() {
            [a, b, ..] => similarity(on_canvas([a.start, b.start]), on_canvas([a.at, b.at])),
            [only] => DAffine2::from_translation((only.at - only.start).as_dvec2() / camera.zoom),
            [] => DAffine2::IDENTITY,
        }
    }

    pub fn travel(&self) -> f32 {
        self.fingers.iter().map(|finger| finger.at.distance(finger.start)).fold(0.0, f32::max)
    }

    /// The middle of the fingers, and their mean distance from it.
    pub fn spread(&self, place: impl Fn(&Finger) -> Vec2) -> (Vec2, f32) {
        let count = self.fingers.len() as f32;
        let middle = self.fingers.iter().map(&place).sum::<Vec2>() / count;
        (middle, self.fingers.iter().map(|finger| place(finger).distance(middle)).sum::<f32>() / count)
    }
}

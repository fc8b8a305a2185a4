//! What a hand can do to the marks of a board.

use std::fmt;
use std::str::FromStr;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::quoting::{field, unquoted};
use crate::{Color, Error, Result};

const COLOR_NAMES: [(&str, u32); 13] = [
    ("red", 0xd93a49),
    ("green", 0x228833),
    ("blue", 0x3b6fb6),
    ("yellow", 0xccbb44),
    ("orange", 0xf57c00),
    ("purple", 0x8e2fd0),
    ("pink", 0xdd99cc),
    ("cyan", 0x55bbe6),
    ("brown", 0x8c6d4f),
    ("grey", 0x888888),
    ("gray", 0x888888),
    ("black", 0x000000),
    ("white", 0xffffff),
];

/// One change to a mark. As text it is a verb, and what the flag of that name takes: `move 12=0.2,0.9`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(try_from = "String", into = "String")]
#[non_exhaustive]
pub enum Gesture {
    /// A row's circle is put at a place in the plot, from 0 to 1 with y up.
    Move(usize, [f32; 2]),
    /// A row's circle is given a size: 0 is the least, 0.5 the usual and 1 the greatest.
    Resize(usize, f32),
    /// A row's circle is given a colour.
    Paint(usize, Color),
    /// The circles of these rows are piled up.
    Stack(Vec<usize>),
    /// The bar of this name is dragged to a place, from 0 at the left end to 1 at the right. Among horizontal bars, 0 is the top.
    MoveBar(String, f32),
    /// A row's circle is put back as it was.
    Reset(usize),
    /// The bar of this name is given a length, from 0 to 1 for that of the longest.
    ResizeBar(String, f32),
}

impl Gesture {
    pub(crate) fn rows(&self) -> &[usize] {
        match self {
            Self::Move(row, _) | Self::Resize(row, _) | Self::Paint(row, _) | Self::Reset(row) => {
                std::slice::from_ref(row)
            }
            Self::Stack(rows) => rows,
            Self::MoveBar(..) | Self::ResizeBar(..) => &[],
        }
    }

    pub(crate) fn rows_mut(&mut self) -> &mut [usize] {
        match self {
            Self::Move(row, _) | Self::Resize(row, _) | Self::Paint(row, _) | Self::Reset(row) => {
                std::slice::from_mut(row)
            }
            Self::Stack(rows) => rows,
            Self::MoveBar(..) | Self::ResizeBar(..) => &mut [],
        }
    }

    pub(crate) fn check(&self) -> Result<()> {
        let (what, shares) = match self {
            Self::Move(_, place) => ("a place", &place[..]),
            Self::Resize(_, size) => ("a size", std::slice::from_ref(size)),
            Self::MoveBar(_, place) => ("a place", std::slice::from_ref(place)),
            Self::ResizeBar(_, length) => ("a length", std::slice::from_ref(length)),
            Self::Stack(rows) if rows.iter().all(|&row| row == rows[0]) => {
                return Err(Error::setting("a stack needs at least two different rows"));
            }
            _ => return Ok(()),
        };
        let outside = shares.iter().find(|share| !(0.0..=1.0).contains(*share));
        outside.map_or(Ok(()), |share| Err(Error::setting(format!("{what} must be from 0 to 1, not {share}"))))
    }
}

fn color(text: &str) -> Option<Color> {
    let named = COLOR_NAMES.iter().find(|(name, _)| name.eq_ignore_ascii_case(text.trim()));
    named.map(|&(_, rgb)| Color::hex(rgb)).or_else(|| text.parse().ok())
}

fn numbers<T: FromStr>(list: &str) -> Option<Vec<T>> {
    list.split(',').map(|number| number.trim().parse().ok()).collect()
}

impl FromStr for Gesture {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let (verb, rest) = text.split_once(' ').unwrap_or((text, ""));
        let (subject, value) = rest.rsplit_once('=').unwrap_or((rest, ""));
        let (row, share) = (subject.trim().parse().ok(), value.trim().parse().ok());
        let place = numbers(value).and_then(|place| place.try_into().ok());
        let (gesture, form) = match verb {
            "move" => (row.zip(place).map(|(row, place)| Self::Move(row, place)), "ROW=X,Y, such as 12=0.2,0.9"),
            "resize" => (row.zip(share).map(|(row, size)| Self::Resize(row, size)), "ROW=SIZE, such as 12=0.8"),
            "paint" => (
                row.zip(color(value)).map(|(row, color)| Self::Paint(row, color)),
                "ROW=COLOR, such as 12=red or 12=#3b6fb6",
            ),
            "stack" => (numbers(rest).map(Self::Stack), "ROW,ROW,..., such as 3,12,40"),
            "move-bar" => (share.map(|place| Self::MoveBar(unquoted(subject).into(), place)), "NAME=X, such as USA=0"),
            "resize-bar" => {
                (share.map(|length| Self::ResizeBar(unquoted(subject).into(), length)), "NAME=LENGTH, such as USA=0.5")
            }
            "reset" => (rest.trim().parse().ok().map(Self::Reset), "ROW, such as 12"),
            _ => {
                let verbs = "move, resize, paint, stack, move-bar, resize-bar and reset";
                return Err(Error::setting(format!("'{verb}' is not a gesture; there are {verbs}")));
            }
        };
        let gesture = gesture.ok_or_else(|| Error::setting(format!("{verb} takes {form}")))?;
        gesture.check().map(|()| gesture)
    }
}

impl fmt::Display for Gesture {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Move(row, [x, y]) => write!(out, "move {row}={x},{y}"),
            Self::Resize(row, size) => write!(out, "resize {row}={size}"),
            Self::Paint(row, color) => write!(out, "paint {row}={color}"),
            Self::Stack(rows) => write!(out, "stack {}", Vec::from_iter(rows.iter().map(usize::to_string)).join(",")),
            Self::MoveBar(name, place) => write!(out, "move-bar {}={place}", field(name, &[])),
            Self::ResizeBar(name, length) => write!(out, "resize-bar {}={length}", field(name, &[])),
            Self::Reset(row) => write!(out, "reset {row}"),
        }
    }
}

impl TryFrom<String> for Gesture {
    type Error = Error;

    fn try_from(text: String) -> Result<Self> {
        text.parse()
    }
}

impl From<Gesture> for String {
    fn from(gesture: Gesture) -> Self {
        gesture.to_string()
    }
}

//! Colour schemes by the names that d3 and Vega give them.

use colorous::*;

use super::Color;

/// How many colours stand for a continuous scheme.
const SAMPLES: usize = 13;

const CONTINUOUS: [(&str, Gradient); 24] = [
    ("viridis", VIRIDIS),
    ("inferno", INFERNO),
    ("magma", MAGMA),
    ("plasma", PLASMA),
    ("cividis", CIVIDIS),
    ("turbo", TURBO),
    ("blues", BLUES),
    ("greens", GREENS),
    ("greys", GREYS),
    ("oranges", ORANGES),
    ("purples", PURPLES),
    ("reds", REDS),
    ("ylgnbu", YELLOW_GREEN_BLUE),
    ("ylorbr", YELLOW_ORANGE_BROWN),
    ("ylorrd", YELLOW_ORANGE_RED),
    ("orrd", ORANGE_RED),
    ("bupu", BLUE_PURPLE),
    ("rdbu", RED_BLUE),
    ("rdylbu", RED_YELLOW_BLUE),
    ("rdylgn", RED_YELLOW_GREEN),
    ("brbg", BROWN_GREEN),
    ("piyg", PINK_GREEN),
    ("puor", PURPLE_ORANGE),
    ("spectral", SPECTRAL),
];

const CATEGORICAL: [(&str, &[colorous::Color]); 8] = [
    ("tableau10", &TABLEAU10),
    ("category10", &CATEGORY10),
    ("dark2", &DARK2),
    ("paired", &PAIRED),
    ("accent", &ACCENT),
    ("set1", &SET1),
    ("set2", &SET2),
    ("set3", &SET3),
];

fn color(own: colorous::Color) -> Color {
    Color::rgb(own.r, own.g, own.b)
}

fn sampled(gradient: Gradient) -> impl DoubleEndedIterator<Item = Color> {
    (0..SAMPLES).map(move |index| color(gradient.eval_continuous(index as f64 / (SAMPLES - 1) as f64)))
}

pub(crate) fn scheme_names() -> impl Iterator<Item = &'static str> {
    CONTINUOUS.into_iter().map(|(name, _)| name).chain(CATEGORICAL.map(|(name, _)| name))
}

/// The colours of a scheme, in any case. With `_r` after its name they run the other way.
pub(crate) fn scheme(name: &str) -> Option<Vec<Color>> {
    let name = name.trim().to_lowercase();
    if let Some(forward) = name.strip_suffix("_r") {
        return Some(scheme(forward)?.into_iter().rev().collect());
    }
    let continuous = CONTINUOUS.into_iter().find(|(own, _)| *own == name).map(|(_, own)| sampled(own).collect());
    let categorical = || CATEGORICAL.into_iter().find(|(own, _)| *own == name);
    continuous.or_else(|| Some(categorical()?.1.iter().copied().map(color).collect()))
}

/// Whether these are the colours of a continuous scheme, which a few categories must then spread over.
pub(super) fn is_continuous(palette: &[Color]) -> bool {
    let is_of =
        |gradient| [palette.iter().copied().eq(sampled(gradient)), sampled(gradient).rev().eq(palette.to_vec())];
    palette.len() == SAMPLES && CONTINUOUS.into_iter().any(|(_, gradient)| is_of(gradient).contains(&true))
}

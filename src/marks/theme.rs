//! The light and dark looks.

use std::collections::BTreeMap;

use super::{Color, Ramp, schemes};
use crate::spec::Look;

choices! {
    /// Dark marks on white, or light marks on near-black.
    #[derive(Default)]
    Theme {
        /// For paper.
        #[default]
        Light = "light",
        /// For a dim room.
        Dark = "dark",
    }
}

/// Every colour that a scene draws with.
#[derive(Clone, Debug)]
pub(crate) struct Inks {
    pub background: Color,
    pub text: Color,
    pub muted: Color,
    pub rule: Color,
    /// Rows that a brush leaves out, and ghosts.
    pub context: Color,
    /// Brushes and other handles.
    pub accent: Color,
    /// Never empty. The first is the colour of marks that are not coloured by a column.
    pub categories: Vec<Color>,
    /// From low values to high.
    pub numbers: Ramp,
    /// From few rows to many.
    pub density: Ramp,
    /// The same in greys, to lie behind coloured marks.
    pub backdrop: Ramp,
    /// From red, for negative values, through a neutral colour, to blue.
    pub diverging: Ramp,
    followed: [Color; 2],
    theme: Theme,
    pub has_own_palette: bool,
    /// Whether the palette is a continuous scheme.
    is_continuous: bool,
    /// The colours that the user has given to categories. `*` stands for the others.
    assigned: BTreeMap<String, Color>,
}

impl Theme {
    /// The colour of the background.
    pub fn background(self) -> Color {
        Inks::new(self, &[]).background
    }

    /// The colour of text.
    pub fn text(self) -> Color {
        Inks::new(self, &[]).text
    }
}

impl Inks {
    /// The theme's colours, with `palette` in place of its own where one is given.
    pub fn new(theme: Theme, palette: &[Color]) -> Self {
        let mut inks = match theme {
            Theme::Dark => Self::dark(),
            Theme::Light => Self::light(),
        };
        if let Some(&first) = palette.first() {
            let shades = Ramp::through(&[first.mix(inks.background, 0.6), first, first.mix(inks.text, 0.7)]);
            inks.density = shades;
            inks.numbers = if palette.len() > 1 { Ramp::through(palette) } else { shades };
            inks.categories = palette.to_vec();
            inks.has_own_palette = true;
            inks.is_continuous = schemes::is_continuous(palette);
        }
        if inks.is_continuous {
            // The ends of a scheme are nearly white or black, so plain marks take a colour from within it.
            inks.categories.rotate_left(palette.len() * 2 / 3);
            inks.density = inks.numbers;
        }
        inks
    }

    /// On a background of the user's, the theme is the one whose text can be read on it.
    pub fn of(look: &Look) -> Self {
        let theme = look.background_color.map(|own| if own.is_dark() { Theme::Dark } else { Theme::Light });
        let mut inks = Self::new(theme.unwrap_or(look.theme), &look.palette);
        if let Some(background) = look.background_color.filter(|own| !own.is_invisible()).map(Color::opaque) {
            inks.background = background;
            inks.rule = background.mix(inks.text, 0.13);
            inks.muted = background.mix(inks.text, 0.72);
        }
        Self { assigned: look.colors.clone(), ..inks }
    }

    /// The colour that the user has given to a category by its name.
    pub fn assigned(&self, name: &str) -> Option<Color> {
        self.assigned.get(name).copied()
    }

    /// The colour that the user has given to every category that has none of its own.
    pub fn of_others(&self) -> Option<Color> {
        self.assigned("*")
    }

    /// The colour of a category, whether the user named it or not, if they have given it one.
    pub fn given(&self, name: &str) -> Option<Color> {
        self.assigned(name).or(self.of_others())
    }

    /// The palette's colour for one of `count` categories. They spread over a continuous scheme.
    pub fn category(&self, index: usize, count: usize) -> Color {
        if self.is_continuous && count > 1 {
            return self.numbers.at(0.15 + 0.8 * index as f32 / (count - 1) as f32);
        }
        self.categories[index % self.categories.len()]
    }

    // Categories follow Paul Tol's colour-blind-safe schemes, with the hues nearest the followed rows' last.
    fn light() -> Self {
        Self {
            background: Color::hex(0xffffff),
            text: Color::hex(0x1b2028),
            muted: Color::hex(0x5c6573),
            rule: Color::hex(0xe0e4ea),
            context: Color::hex(0xb4bac4),
            accent: Color::hex(0x1f63d6),
            categories: hexes([
                0x3b6fb6, 0xee6677, 0x2b8f50, 0xccbb44, 0x55bbe6, 0x882255, 0x44aa99, 0x332288, 0x999933, 0x8c6d4f,
                0xdd99cc, 0x2f5d62,
            ])
            .into(),
            numbers: Ramp(hexes([0x440154, 0x3b528b, 0x21918c, 0x5ec962, 0xd8c81c])),
            density: Ramp(hexes([0xa6cde2, 0x68afd2, 0x2f7dbd, 0x21429a, 0x0d1447])),
            backdrop: Ramp(hexes([0xc9d0da, 0xb3bcca, 0x929db0, 0x66728a, 0x39435a])),
            diverging: Ramp(hexes([0xb2182b, 0xe8866f, 0xe9e9ec, 0x62a3d0, 0x124b9c])),
            followed: hexes([0xf57c00, 0x8e2fd0]),
            theme: Theme::Light,
            has_own_palette: false,
            is_continuous: false,
            assigned: BTreeMap::new(),
        }
    }

    fn dark() -> Self {
        Self {
            background: Color::hex(0x101319),
            text: Color::hex(0xeceff4),
            muted: Color::hex(0x9ca5b4),
            rule: Color::hex(0x2a303b),
            context: Color::hex(0x596170),
            accent: Color::hex(0x74aaff),
            categories: hexes([
                0x64a2f0, 0xf5788a, 0x4dbb63, 0xe0cf58, 0x8fe3f7, 0xc2609a, 0x44bba4, 0x9a94f0, 0xa9b04a, 0xbd9a76,
                0xf2bfe3, 0x5f9399,
            ])
            .into(),
            numbers: Ramp(hexes([0x7a4fb0, 0x4673b8, 0x21a19c, 0x6ed46a, 0xfde725])),
            density: Ramp(hexes([0x24386e, 0x2660ab, 0x2b9bcb, 0x7edbd8, 0xf6fde8])),
            backdrop: Ramp(hexes([0x2b3242, 0x3b455a, 0x566380, 0x7d8bab, 0xb4c0d9])),
            diverging: Ramp(hexes([0xff7a70, 0xa8444a, 0x2b303a, 0x3572b5, 0x8fd0ff])),
            followed: hexes([0xff9a2e, 0xc685ff]),
            theme: Theme::Dark,
            has_own_palette: false,
            is_continuous: false,
            assigned: BTreeMap::new(),
        }
    }

    /// From nearly the colour of the background, for low values, to a strong blue.
    pub fn sequential(&self) -> Ramp {
        let faint = self.density.at(0.0).mix(self.background, if self.theme == Theme::Light { 0.4 } else { 0.0 });
        Ramp([faint, self.density.at(0.12), self.density.at(0.42), self.density.at(0.72), self.density.at(1.0)])
    }

    /// The colour in which the name of a mark of this colour can be read.
    pub fn lettering(&self, mark: Color) -> Color {
        let mark = mark.opaque();
        mark.mix(self.text, if mark.is_dark() == self.background.is_dark() { 0.4 } else { 0.12 })
    }

    /// Orange, purple, and then other hues, for rows that are followed.
    pub fn followed(&self, index: usize) -> Color {
        self.followed.get(index).copied().unwrap_or_else(|| self.vivid(index as u64))
    }

    /// A colour of its own for each of many things. Neighbours differ most, by stepping round the golden angle.
    pub fn distinct(&self, index: u64) -> Color {
        if self.has_own_palette {
            self.categories[(index % self.categories.len() as u64) as usize]
        } else {
            self.vivid(index)
        }
    }

    fn vivid(&self, index: u64) -> Color {
        let lightness = if self.theme == Theme::Dark { 0.78 } else { 0.64 };
        Color::oklch(lightness, 0.17, (index as f64 * 0.381_966_011_25).fract() as f32)
    }
}

fn hexes<const N: usize>(colors: [u32; N]) -> [Color; N] {
    colors.map(Color::hex)
}

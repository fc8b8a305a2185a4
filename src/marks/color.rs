//! Colours and ramps.

use bytemuck::{Pod, Zeroable};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::Error;

/// An sRGB colour with straight alpha. As text it is `#rrggbb`, `#rgb`, `#rrggbbaa`, or as in CSS, such as `navy`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Pod, Zeroable, Serialize, Deserialize, JsonSchema)]
#[serde(try_from = "String", into = "String")]
#[repr(transparent)]
pub struct Color([u8; 4]);

impl Color {
    /// An opaque colour.
    pub const fn rgb(red: u8, green: u8, blue: u8) -> Self {
        Self([red, green, blue, 255])
    }

    /// Red, green, blue and alpha.
    pub const fn to_rgba(self) -> [u8; 4] {
        self.0
    }

    pub(crate) const fn hex(rgb: u32) -> Self {
        Self::rgb((rgb >> 16) as u8, (rgb >> 8) as u8, rgb as u8)
    }

    /// The colour at an OKLCH lightness, chroma and hue (in turns), clipped to sRGB.
    pub(crate) fn oklch(lightness: f32, chroma: f32, hue: f32) -> Self {
        let (b, a) = (hue * std::f32::consts::TAU).sin_cos();
        let cone = |of_a: f32, of_b: f32| (lightness + chroma * (of_a * a + of_b * b)).powi(3);
        let cones = glam::vec3(cone(0.396_338, 0.215_804), cone(-0.105_561, -0.063_854), cone(-0.089_484, -1.291_486));
        let channel = |weights: [f32; 3]| {
            let linear = cones.dot(weights.into()).clamp(0.0, 1.0);
            let encoded = if linear < 0.003_131 { linear * 12.92 } else { 1.055 * linear.powf(1.0 / 2.4) - 0.055 };
            (encoded * 255.0).round() as u8
        };
        Self::rgb(
            channel([4.076_742, -3.307_712, 0.230_97]),
            channel([-1.268_438, 2.609_757, -0.341_319]),
            channel([-0.004_196, -0.703_419, 1.707_615]),
        )
    }

    /// The same colour with its alpha multiplied.
    pub(crate) fn faded(self, opacity: f32) -> Self {
        let [red, green, blue, alpha] = self.0;
        Self([red, green, blue, (f32::from(alpha) * opacity.clamp(0.0, 1.0) + 0.5) as u8])
    }

    #[inline]
    pub(crate) fn mix(self, other: Self, amount: f32) -> Self {
        if self == other {
            return self;
        }
        Self(std::array::from_fn(|at| (crate::timing::lerp(self.0[at].into(), other.0[at].into(), amount) + 0.5) as u8))
    }

    pub(crate) fn opaque(self) -> Self {
        Self(self.to_word().to_le_bytes())
    }

    /// Opaque, with red in the low byte.
    pub(crate) fn to_word(self) -> u32 {
        u32::from_le_bytes(self.0) | 0xff << 24
    }

    pub(crate) fn opacity(self) -> f32 {
        f32::from(self.0[3]) / 255.0
    }

    /// Near-black or white, whichever reads better on it.
    pub(crate) fn contrasting(self) -> Self {
        let [red, green, blue, _] = self.to_floats().map(|channel| channel.powf(2.2));
        if 0.2126 * red + 0.7152 * green + 0.0722 * blue > 0.29 { Self::hex(0x11151c) } else { Self::hex(0xffffff) }
    }

    /// Whether text on it must be light.
    pub(crate) fn is_dark(self) -> bool {
        self.contrasting() == Self::hex(0xffffff)
    }

    pub(crate) fn is_invisible(self) -> bool {
        self.0[3] == 0
    }

    /// Channels from 0 to 1, as shaders take them.
    pub(crate) fn to_floats(self) -> [f32; 4] {
        self.0.map(|channel| f32::from(channel) / 255.0)
    }

    /// An opaque colour from such channels.
    pub(crate) fn from_floats(channels: glam::Vec4) -> Self {
        let [red, green, blue, _] = (channels * 255.0).round().to_array().map(|channel| channel as u8);
        Self::rgb(red, green, blue)
    }
}

impl std::str::FromStr for Color {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let digits = text.trim().trim_start_matches('#');
        let digits: Option<Vec<u8>> = digits.chars().map(|digit| digit.to_digit(16).map(|value| value as u8)).collect();
        match digits.as_deref() {
            Some(&[red, green, blue]) => Ok(Self::rgb(red * 17, green * 17, blue * 17)),
            Some(digits) if matches!(digits.len(), 6 | 8) => Ok(Self(std::array::from_fn(|at| {
                digits.get(2 * at..2 * at + 2).map_or(255, |pair| pair[0] * 16 + pair[1])
            }))),
            _ => match text.trim().to_lowercase().parse::<svgtypes::Color>() {
                Ok(own) => Ok(Self([own.red, own.green, own.blue, own.alpha])),
                Err(_) => {
                    Err(Error::setting(format!("'{text}' is not a colour; write it as #rrggbb, or by its name in CSS")))
                }
            },
        }
    }
}

impl std::fmt::Display for Color {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let channels = if self.0[3] == 255 { &self.0[..3] } else { &self.0[..] };
        write!(out, "#")?;
        channels.iter().try_for_each(|channel| write!(out, "{channel:02x}"))
    }
}

impl crate::settings::Value for Color {
    fn expand(name: &str) -> Option<Vec<Self>> {
        super::scheme(name)
    }
}

impl TryFrom<String> for Color {
    type Error = Error;

    fn try_from(text: String) -> Result<Self, Error> {
        text.parse()
    }
}

impl From<Color> for String {
    fn from(color: Color) -> Self {
        color.to_string()
    }
}

/// Five evenly spaced colours, blended in between. Twin: `ramp` in `shaders/tone.wgsl`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Ramp(pub [Color; 5]);

impl Ramp {
    /// A ramp through any number of colours, at least one.
    pub fn through(colors: &[Color]) -> Self {
        Self(std::array::from_fn(|stop| blend(colors, stop as f32 / 4.0)))
    }

    pub fn at(&self, unit: f32) -> Color {
        blend(&self.0, unit)
    }
}

fn blend(colors: &[Color], unit: f32) -> Color {
    let position = unit.clamp(0.0, 1.0) * (colors.len() - 1) as f32;
    colors[position as usize].mix(colors[position.ceil() as usize], position.fract())
}

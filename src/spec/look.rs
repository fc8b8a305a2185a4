//! How a scene looks: its words, formats, colours and fonts.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use serde::{Deserialize, Deserializer};

use crate::files::Loader;
use crate::layout::Locale;
use crate::settings::{Setting, Settings, Value};
use crate::{Color, Error, Result, Theme};

/// The one list of a look's settings. It is handed, after any other arguments, to the macros that make `Look` and `Step`.
macro_rules! look_settings {
    ($then:ident $($before:tt)*) => {
        $then! {
            $($before)*
            // A step of a story may have its own value of each of these.
            {
                /// A heading above the chart. It wraps, and keeps its line breaks.
                pub title: Option<String> => {
                    topic: Topic::Look, form: "TEXT", may_start_with_dash: true, invalidates: Followed,
                },
                /// A line under the title, such as what is measured and in what unit.
                pub subtitle: Option<String> => {
                    topic: Topic::Look, form: "TEXT", may_start_with_dash: true, invalidates: Followed,
                },
                /// A line under the chart that says where the data is from.
                pub source: Option<String> => {
                    topic: Topic::Look, form: "TEXT", may_start_with_dash: true, invalidates: Followed,
                },
                /// Colours to use in place of the theme's: `#rrggbb`, CSS names, or a scheme such as `viridis`.
                #[serde(default, deserialize_with = "super::look::palette")]
                #[schemars(extend("type" = ["string", "array"]))]
                pub palette: Vec<Color> => {
                    topic: Topic::Look, form: "COLOR,...", replaces: &["palette"], invalidates: Colors,
                },
                /// The colour of the background. On a dark one, text is light.
                pub background_color: Option<Color> => {
                    topic: Topic::Look, form: "COLOR", aliases: &["background-colour"], invalidates: Colors,
                },
                /// The colours of categories, by their names. `*` stands for all the others.
                #[serde(default, deserialize_with = "super::look::colors")]
                #[schemars(extend("type" = ["object", "string", "array"]))]
                pub colors: BTreeMap<String, Color> => {
                    topic: Topic::Wording, form: "A=COLOR,B=COLOR", aliases: &["colours"], invalidates: Colors,
                    needs: "a category of that name, among those that colour the marks or name them",
                },
                /// What axes, legends and tooltips call a column, `count` or an aggregate such as `mean(x)`. An empty
                /// name leaves the title out.
                #[serde(default, alias = "name", deserialize_with = "super::look::names")]
                #[schemars(extend("type" = ["object", "string", "array"]))]
                pub names: BTreeMap<String, String> => {
                    topic: Topic::Wording, form: "COL=TEXT", singular: "name", needs: "a column of that name",
                },
                /// How the values of a column are written: as in d3-format, such as `$,.0f`, `.1%` or `{.1f} kg`, and
                /// times as in strftime.
                #[serde(default, alias = "number-format", deserialize_with = "super::look::names")]
                #[schemars(extend("type" = ["object", "string", "array"]))]
                pub number_formats: BTreeMap<String, String> => {
                    topic: Topic::Wording, form: "COL=SPEC", singular: "number_format", needs: "a column of that name",
                },
                /// The language and country whose separators and month names are used, such as `de-DE`.
                pub locale: Option<String> => { topic: Topic::Wording, form: "TAG", check: super::look::check_locale },
                /// Parts to leave out: `counts`, `legend`, `grid`, `clock`, `values` or `names`.
                #[serde(default, deserialize_with = "super::look::hide")]
                #[schemars(extend("type" = ["string", "array"]))]
                pub hide: Vec<Furniture> => { topic: Topic::Wording, form: "PART,PART" },
                /// The width of a dot in points, or of the largest bubble. By default it suits their number.
                pub dot_size: Option<f64> => {
                    topic: Topic::Wording, form: "N", range: 0.5..=400.0, needs: "a scatterplot, a swarm, a line or a map",
                },
                /// How solid the marks are, from 0 to 1.
                pub opacity: Option<f64> => { topic: Topic::Wording, form: "N", range: 0.0..=1.0, needs: "dots, a line, or marks of groups" },
                /// Gives a unit the same length along x and along y.
                pub equal_aspect: bool => { topic: Topic::Wording, needs: "a scatterplot of two columns of numbers" },
                /// A column of picture files, such as flags, for bars and bubbles. Paths count from the data's folder.
                pub icons: Option<String> => {
                    topic: Topic::Wording, form: "COL", needs: "bars, or a scatterplot or a map of at most 2,000 rows",
                },
            }
            // These hold for a whole story.
            {
                /// A light or a dark background. By default it is light.
                pub theme: Theme => { topic: Topic::Look, invalidates: Colors },
                /// Draws only the marks, filling the frame: no margins, axes, labels or legend.
                pub bare: bool => { topic: Topic::Look, invalidates: Pose },
                /// A picture for the top right corner.
                pub logo: Option<PathBuf> => { topic: Topic::Look, form: "FILE", invalidates: Followed },
                /// A TrueType or OpenType file, or the name of an installed family. By default it is Inter.
                pub font: Option<PathBuf> => { topic: Topic::Look, form: "FILE|FAMILY" },
                /// Makes text larger or smaller by this factor, and lines and dots with it.
                pub text_scale: Option<f64> => { topic: Topic::Look, form: "N", range: 0.25..=4.0, invalidates: Followed },
                /// A house style: a TOML file with a `[look]` table, which fills in whatever is not set here.
                pub style: Option<PathBuf> => { topic: Topic::Look, form: "FILE.toml" },
            }
        }
    };
}

macro_rules! look {
    ({ $($of_steps:tt)+ } { $($of_stories:tt)+ }) => {
        settings! {
            /// How a scene looks, whatever it shows.
            #[serde(default)]
            pub struct Look { $($of_steps)+ $($of_stories)+ }
        }
    };
}
look_settings!(look);

choices! {
    /// A part of a chart that can be left out.
    Furniture {
        /// How many rows there are, and how many are out of view.
        Counts = "counts",
        /// What the colours and sizes mean.
        Legend = "legend",
        /// The lines across the plot.
        Grid = "grid",
        /// The time of an animation.
        Clock = "clock",
        /// The numbers on bars, wedges and tiles.
        Values = "values",
        /// The names of bars, wedges, tiles, lines and dots.
        Names = "names",
    }
}

/// Lets a story write these settings in any form that a flag or a keyword may have.
macro_rules! as_flags_have_them {
    ($($setting:ident),+) => {$(
        pub(super) fn $setting<'de, D: Deserializer<'de>, T: Value>(from: D) -> Result<T, D::Error> {
            T::read(&serde_json::Value::deserialize(from)?, Look::$setting.declared).map_err(serde::de::Error::custom)
        }
    )+};
}
as_flags_have_them!(palette, colors, names, hide);

pub(super) fn check_locale(text: &str) -> Result<(), String> {
    if text.is_empty() { Ok(()) } else { text.parse::<Locale>().map(drop) }
}

/// Whether a `font` names a file, and not a family.
pub(crate) fn is_font_file(font: &Path) -> bool {
    let ending = font.extension().unwrap_or_default().to_ascii_lowercase();
    font.components().count() > 1 || ["ttf", "otf", "ttc", "otc", "woff", "woff2"].iter().any(|own| ending == *own)
}

impl Look {
    pub(crate) fn hides(&self, part: Furniture) -> bool {
        self.hide.contains(&part)
    }

    /// The files that it names.
    pub(crate) fn files(&mut self) -> [Option<&mut PathBuf>; 3] {
        [self.logo.as_mut(), self.font.as_mut().filter(|font| is_font_file(font)), self.style.as_mut()]
    }

    /// The look in a house style. Paths in it count from its own folder.
    pub(crate) fn of_style(file: &Path, loader: &Loader) -> Result<Self> {
        #[derive(Deserialize)]
        struct Style {
            look: Look,
        }
        let fault = |cause: String| Error::Story { path: file.into(), cause };
        let (text, _) = crate::data::decode(loader.bytes(file)?.to_vec()).map_err(|error| fault(error.to_string()))?;
        let Style { mut look } = toml::from_str(&text).map_err(|error| fault(error.to_string()))?;
        if look.style.is_some() {
            return Err(fault("a style cannot name another".into()));
        }
        let folder = file.parent().unwrap_or(Path::new(""));
        look.files().into_iter().flatten().for_each(|own| *own = folder.join(&*own));
        Ok(look)
    }

    /// With its house style taken in.
    pub(crate) fn styled(&self, loader: &Loader) -> Result<Self> {
        let Some(file) = &self.style else { return Ok(self.clone()) };
        Ok(Self { style: None, ..self.laid_over(&Self::of_style(file, loader)?) })
    }

    /// Its settings, and those of another where it has none. Names, formats and colours are those of both.
    pub(crate) fn laid_over(&self, base: &Self) -> Self {
        let mut look = base.clone();
        look.take_given(self);
        look.names = base.names.clone().into_iter().chain(self.names.clone()).collect();
        look.number_formats = base.number_formats.clone().into_iter().chain(self.number_formats.clone()).collect();
        look.colors = base.colors.clone().into_iter().chain(self.colors.clone()).collect();
        look
    }

    /// The settings that were given, and that some views ignore. Those by name are listed for each name.
    pub(crate) fn particular_settings(&self) -> Vec<Setting> {
        let names = self.names.keys().map(|name| Self::names.of_column(name));
        let formats = self.number_formats.keys().map(|name| Self::number_formats.of_column(name));
        let colors = self.colors.keys().filter(|name| *name != "*").map(|name| Self::colors.of_column(name));
        let plain = [
            self.dot_size.map(|_| Self::dot_size),
            self.opacity.map(|_| Self::opacity),
            self.equal_aspect.then_some(Self::equal_aspect),
            self.icons.as_ref().map(|_| Self::icons),
        ];
        names.chain(formats).chain(colors).chain(plain.into_iter().flatten()).collect()
    }
}

//! Several views in a row.

use std::collections::BTreeMap;
use std::path::PathBuf;

use serde::{Deserialize, Serialize};

use super::chart::text_or_number;
use super::{
    Bars, Brush, Categories, Cells, ChartSpec, DotsSpec, Furniture, Gaps, Look, MorphSpec, Note, Path, Projection,
    Sort, Source, StaggerBy, Timing, Trend, View, is_default, within,
};
use crate::settings::{Invalidates, Setting, Value, Visitor};
use crate::timing::Easing;
use crate::{Color, Error, Result};

/// A story of several steps. Each morphs from the one before it, and then holds.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct StorySpec {
    /// There must be at least one.
    pub steps: Vec<Step>,
}

impl StorySpec {
    /// The error, with the step that it is in. The only step of a chart that no file holds needs no name.
    pub(crate) fn blame(&self, index: usize, error: Error) -> Error {
        let place = match self.steps[index].line.0 {
            Some(line) => format!("step {}, at line {line}", index + 1),
            None if self.steps.len() > 1 => format!("step {}", index + 1),
            None => return Error::setting(error.message()),
        };
        Error::setting(error.message().within(place))
    }
}

impl FromIterator<Step> for StorySpec {
    fn from_iter<I: IntoIterator<Item = Step>>(steps: I) -> Self {
        Self { steps: steps.into_iter().collect() }
    }
}

/// The type of a chart's setting in a step, where `None` leaves the chart's value as it is.
macro_rules! optional {
    (Option<$inner:ty>) => { Option<$inner> };
    ($other:ty) => { Option<$other> };
}

/// Makes `Step` and `Overrides`, with a field for each setting of a chart or a look that a step may replace.
macro_rules! step {
    ({ $(
        $(#[doc = $doc:literal])+
        $(#[serde $serde:tt] #[schemars $schemars:tt])?
        pub $field:ident: $outer:ident $(<$($inner:ty),+>)? => $declaration:tt,
    )+ } $of_stories:tt { $(
        $(#[doc = $look_doc:literal])+
        $(#[serde $look_serde:tt] #[schemars $look_schemars:tt])?
        pub $look:ident: $look_outer:ident $(<$($look_inner:ty),+>)? => $look_declaration:tt,
    )+ } $look_of_stories:tt) => {
        /// One view of a story, and how it is reached.
        ///
        /// It has a field for nearly every setting of a [`ChartSpec`] and of a [`Look`]. One that is given replaces the
        /// story's for this step, and for the steps after it that `keep` it. An empty name or list takes the story's away.
        #[derive(Clone, Debug, PartialEq, Serialize, Deserialize, schemars::JsonSchema)]
        #[serde(deny_unknown_fields, rename_all = "kebab-case")]
        #[non_exhaustive]
        pub struct Step {
            /// The view. With no columns, it takes those of the step before it if the two are a designed pair.
            pub view: View,
            /// The length of the morph to this step, in seconds. By default it suits the size of the change.
            pub duration: Option<f64>,
            /// Whether the morph to this step goes in stages, changes everything at once, or is the plan that scores best.
            #[serde(default, skip_serializing_if = "is_default")]
            pub timing: Timing,
            /// How marks speed up and slow down on their way to this step.
            pub easing: Option<Easing>,
            /// The share of the morph's time by which the last mark starts after the first.
            pub stagger: Option<f64>,
            /// Which marks start first.
            pub stagger_by: Option<StaggerBy>,
            /// Which way rows go to this step.
            pub path: Option<Path>,
            /// How long the step stays, in seconds. A story that leaves it out gets the time to read the caption, and
            /// at least 1.5.
            #[serde(default = "usual_hold")]
            pub hold: f64,
            /// Text under the chart, from the start of the morph to the end of the hold.
            pub caption: Option<String>,
            /// Cross-fades to this step, in place of a morph. Data that is cut to takes none of the story's `chart`.
            #[serde(default, skip_serializing_if = "is_default")]
            pub cut: bool,
            $(
                $(#[doc = $look_doc])+
                $(#[serde $look_serde] #[schemars $look_schemars])?
                #[schemars(transform = Look::$look.clone())]
                pub $look: optional!($look_outer $(<$($look_inner),+>)?),
            )+
            /// A moment of the chart's `time` column, or `FROM..TO` to play. An open end is the first or the last time.
            #[serde(default, deserialize_with = "text_or_number")]
            #[schemars(extend("type" = ["string", "number"]))]
            pub time: Option<String>,
            /// Whether the settings of the step before it hold on, where it gives none of its own. Notes and captions
            /// never do.
            #[serde(default, skip_serializing_if = "is_default")]
            pub keep: bool,
            $(
                $(#[doc = $doc])+
                $(#[serde $serde] #[schemars $schemars])?
                #[schemars(transform = ChartSpec::$field.clone())]
                pub $field: optional!($outer $(<$($inner),+>)?),
            )+
            /// Data in place of the story's. The chart's `key` matches its rows with those of the steps beside it.
            pub data: Option<Source>,
            /// Text that is pinned to rows, bars or places.
            #[serde(default, rename = "note", skip_serializing_if = "is_default")]
            pub notes: Vec<Note>,
            /// A whole chart in place of the story's, for a step with another `key` or another `time` column.
            pub chart: Option<Box<ChartSpec>>,
            #[serde(skip)]
            pub(super) line: Line,
        }

        /// What one view of a story has in place of the story's own.
        #[derive(Clone, Debug, Default, PartialEq)]
        pub(crate) struct Overrides {
            $(pub $field: optional!($outer $(<$($inner),+>)?),)+
            pub look: LookOverrides,
            pub time: Option<String>,
            pub data: Option<Source>,
            pub notes: Vec<Note>,
            pub chart: Option<Box<ChartSpec>>,
        }

        #[derive(Clone, Debug, Default, PartialEq)]
        pub(crate) struct LookOverrides {
            $(pub $look: optional!($look_outer $(<$($look_inner),+>)?),)+
        }

        impl LookOverrides {
            /// Names and formats are added to the story's, and any other setting takes the place of the story's.
            pub fn applied_to(&self, shared: &Look) -> Look {
                let mut look = shared.clone();
                $(match &self.$look {
                    Some(own) if own.is_blank() => look.$look = Default::default(),
                    Some(own) => look.$look = own.clone().into(),
                    None => {}
                })+
                for (own, shared) in [(&mut look.names, &shared.names), (&mut look.number_formats, &shared.number_formats)] {
                    if !own.is_empty() {
                        *own = shared.clone().into_iter().chain(own.clone()).collect();
                    }
                }
                look
            }
        }

        impl Look {
            /// Gives up whatever a step could set, unless the other has the same.
            pub(crate) fn keep_common(&mut self, other: &Self) {
                $(if self.$look != other.$look { self.$look = Default::default() })+
            }

            /// Takes from another whatever holds for a whole story.
            pub(crate) fn share_story_of(&mut self, other: &Self) {
                *self = Self { $($look: std::mem::take(&mut self.$look),)+ ..other.clone() };
            }
        }

        impl ChartSpec {
            /// Gives up whatever a step could set, unless the other has the same.
            pub(crate) fn keep_common(&mut self, other: &Self) {
                $(if self.$field != other.$field { self.$field = Default::default() })+
            }
        }

        impl Step {
            /// A step to this view, with every other setting at its default.
            pub fn new(view: impl Into<View>) -> Self {
                Self {
                    view: view.into(),
                    duration: None,
                    timing: Timing::default(),
                    easing: None,
                    stagger: None,
                    stagger_by: None,
                    path: None,
                    hold: usual_hold(),
                    caption: None,
                    cut: false,
                    $($look: None,)+
                    time: None,
                    keep: false,
                    $($field: None,)+
                    data: None,
                    notes: Vec::new(),
                    chart: None,
                    line: Line::default(),
                }
            }

            /// Hands each setting of its chart and of its look to the visitor.
            pub(crate) fn visit_all(&mut self, visitor: &mut Visitor) {
                $(self.$field.visit(&ChartSpec::$field, visitor);)+
                $(self.$look.visit(&Look::$look, visitor);)+
            }

            /// Sets what it takes to have this look, where the `shared` one has been kept in common with it.
            pub(crate) fn set_look_apart(&mut self, own: &Look, shared: &Look) {
                $(self.$look = Option::from(own.$look.clone()).filter(|_| own.$look != shared.$look);)+
            }

            /// Sets what it takes to have these settings, where the `shared` ones have been kept in common with them.
            pub(crate) fn set_apart(&mut self, own: &ChartSpec, shared: &ChartSpec) {
                $(self.$field = Option::from(own.$field.clone()).filter(|_| own.$field != shared.$field);)+
                let rest = ChartSpec { $($field: shared.$field.clone(),)+ ..own.clone() };
                self.chart = (rest != *shared).then(|| rest.into());
            }

            /// `before` are the overrides of the step before it.
            pub(crate) fn overrides(&self, before: &Overrides) -> Overrides {
                let own = Overrides { $($field: self.$field.clone(),)+ ..Overrides::default() };
                let mut kept = if self.keep { before.without(|setting| own.replaces(setting)) } else { Overrides::default() };
                // Gestures edit these two apart from the rest of a chart.
                if let Some(chart) = &self.chart {
                    kept.highlight = Some(chart.highlight.clone());
                    kept.brushes = Some(chart.brushes.clone());
                }
                Overrides {
                    chart: self.chart.clone().or(kept.chart),
                    $($field: own.$field.or(kept.$field),)+
                    look: LookOverrides { $($look: self.$look.clone().or(kept.look.$look),)+ },
                    time: self.time.clone().or(kept.time),
                    data: self.data.clone().or(kept.data),
                    notes: self.notes.clone(),
                }
            }
        }

        impl Overrides {
            /// Whether one of them takes the place of this other setting, as a bin width does of a number of bins.
            fn replaces(&self, setting: &Setting) -> bool {
                $(self.$field.is_some() && ChartSpec::$field.declared.replaces.contains(&setting.declared.name))||+
            }

            fn without(&self, is_dropped: impl Fn(&Setting) -> bool) -> Self {
                let look = LookOverrides { $($look: self.look.$look.clone().filter(|_| !is_dropped(&Look::$look)),)+ };
                Self { $($field: self.$field.clone().filter(|_| !is_dropped(&ChartSpec::$field)),)+ look, ..self.clone() }
            }

            /// Takes out of the `settings` whatever any of these steps replaces, and gives what was taken.
            pub fn take_replaced(steps: &[Self], settings: &mut ChartSpec) -> Self {
                let unset = ChartSpec::default();
                let mut taken = Self::default();
                $(
                    let replaces = |step: &Self| step.chart.is_some() || step.$field.is_some() || step.replaces(&ChartSpec::$field);
                    if settings.$field != unset.$field && steps.iter().any(replaces) {
                        taken.$field = std::mem::take(&mut settings.$field).into();
                    }
                )+
                taken
            }

            /// Gets back those of the `taken` settings that it does not replace itself.
            pub fn fall_back_on(&mut self, taken: &Self) {
                let kept = taken.without(|setting| self.chart.is_some() || self.replaces(setting));
                $(self.$field = self.$field.take().or(kept.$field);)+
            }

            pub fn apply(&self, settings: &mut ChartSpec) {
                if let Some(chart) = &self.chart {
                    let ChartSpec { highlight, brushes, .. } = std::mem::take(settings);
                    *settings = ChartSpec { highlight, brushes, ..*chart.clone() };
                }
                $(match &self.$field {
                    Some(own) if !own.is_blank() => settings.$field = own.clone().into(),
                    None if !self.replaces(&ChartSpec::$field) => {}
                    _ => settings.$field = Default::default(),
                })+
            }

            /// Takes back whatever `apply` has changed.
            pub fn undo(&self, settings: &mut ChartSpec, shared: &ChartSpec) {
                if self.chart.is_some() {
                    Self { chart: Some(shared.clone().into()), ..Self::default() }.apply(settings);
                }
                $(if self.$field.is_some() || self.replaces(&ChartSpec::$field) {
                    settings.$field.clone_from(&shared.$field);
                })+
            }
        }
    };
}
macro_rules! step_with_look {
    ($($of_charts:tt)+) => { look_settings!(step $($of_charts)+); };
}
chart_settings!(step_with_look);

impl Overrides {
    /// Without those that only say what to look at, and so leave every mark as it is.
    pub fn of_marks(&self) -> Self {
        let marks = self.without(|setting| setting.declared.invalidates == Invalidates::Followed);
        Self { notes: Vec::new(), ..marks }
    }

    /// Without those that only colour the marks, either.
    pub fn of_layout(&self) -> Self {
        self.of_marks()
            .without(|setting| matches!(setting.declared.invalidates, Invalidates::Selection | Invalidates::Colors))
    }
}

/// Where a step stands in its file. Two steps are the same wherever they stand.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Line(pub Option<usize>);

impl PartialEq for Line {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

/// The first and the last time of `TIME` or `FROM..TO`.
pub(crate) fn time_ends(time: &str) -> [String; 2] {
    let (from, to) = time.split_once("..").unwrap_or((time, time));
    [(from, "first"), (to, "last")].map(|(end, open)| if end.trim().is_empty() { open } else { end.trim() }.to_owned())
}

fn usual_hold() -> f64 {
    1.5
}

/// Long enough to read a caption at the pace of subtitles, in tenths of a second.
fn hold_for(caption: Option<&str>) -> f64 {
    const CHARACTERS_A_SECOND: f64 = 17.0;
    let characters = caption.map_or(0, |caption| caption.chars().count());
    ((characters as f64 / CHARACTERS_A_SECOND * 10.0).round() / 10.0).max(usual_hold())
}

impl Step {
    /// Sets its hold to the time that its caption takes to read, and to at least 1.5 seconds.
    pub fn hold_for_caption(&mut self) {
        self.hold = hold_for(self.caption.as_deref());
    }

    /// Gives it another caption. A hold that suited the old one then suits this one, and any other hold is kept.
    pub(crate) fn set_caption(&mut self, caption: Option<String>) {
        if self.hold == hold_for(self.caption.as_deref()) {
            self.hold = hold_for(caption.as_deref());
        }
        self.caption = caption;
    }

    /// Its view, with all that it has for itself after that of the step `before`. `source` is the story's.
    pub(crate) fn view_after(&self, before: Option<&View>, source: &Source) -> View {
        let mut overrides = self.overrides(&before.map(|view| *view.overrides.clone()).unwrap_or_default());
        // What is kept of a span is its end.
        overrides.time = self.time.clone().or(overrides.time.map(|time| time_ends(&time)[1].clone()));
        overrides.data.take_if(|own| own == source);
        let lender =
            before.filter(|own| self.view.columns.is_empty() && super::pairs::is_designed(own.kind, self.view.kind));
        let columns = lender.unwrap_or(&self.view).columns.clone();
        View { overrides: overrides.into(), columns, kind: self.view.kind }
    }

    /// A morph between two views that moves as this step does.
    pub(crate) fn morph(&self, from: View, to: View) -> MorphSpec {
        let Self { timing, easing, stagger, stagger_by, path, .. } = *self;
        MorphSpec { timing, easing, stagger, stagger_by, path, ..MorphSpec::new(from, to) }
    }

    /// Moves as a morph does.
    pub(crate) fn set_motion(&mut self, morph: &MorphSpec) {
        self.timing = morph.timing;
        self.easing = morph.easing;
        self.stagger = morph.stagger;
        self.stagger_by = morph.stagger_by;
        self.path = morph.path;
    }

    /// Edits how it moves, as the morph from its view to itself.
    pub(crate) fn edit_motion<T>(&mut self, edit: impl FnOnce(&mut MorphSpec) -> T) -> T {
        let mut morph = self.morph(self.view.clone(), self.view.clone());
        let outcome = edit(&mut morph);
        self.set_motion(&morph);
        outcome
    }

    pub(crate) fn check(&self) -> Result<()> {
        within("duration", self.duration.unwrap_or(1.0), 0.001, 1e5)?;
        within("hold", self.hold, 0.0, 1e5)
    }
}

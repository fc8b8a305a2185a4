//! Several views in a row.

use serde::{Deserialize, Serialize};

use super::chart::text_or_number;
use super::{Bars, Brush, Categories, Cells, ChartSpec, Note, Sort, Source, Timing, View, is_default, within};
use crate::timing::Easing;
use crate::{Error, Result};

/// A story of several steps. Each morphs from the one before it, and then holds.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct StorySpec {
    /// There must be at least one.
    pub steps: Vec<Step>,
}

impl FromIterator<Step> for StorySpec {
    fn from_iter<I: IntoIterator<Item = Step>>(steps: I) -> Self {
        Self { steps: steps.into_iter().collect() }
    }
}

/// One view of a story, and how it is reached. A chart setting that it gives holds for this step alone, and
/// for those that `keep` it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
#[non_exhaustive]
pub struct Step {
    /// With no columns, it takes those of the step before it if the two are a designed pair.
    pub view: View,
    /// Of the morph to it, in seconds. `None` suits the size of the change.
    pub duration: Option<f64>,
    /// In steps, or all at once.
    #[serde(default, skip_serializing_if = "is_default")]
    pub timing: Timing,
    /// As in [`MorphSpec`](super::MorphSpec).
    pub easing: Option<Easing>,
    /// As in [`MorphSpec`](super::MorphSpec).
    pub stagger: Option<f64>,
    /// How long it stays, in seconds. A story that leaves it out gets the time to read the caption, and at least 1.5.
    #[serde(default = "usual_hold")]
    pub hold: f64,
    /// Shown under the chart, from the start of the morph to the end of the hold.
    pub caption: Option<String>,
    /// Rows to follow, in place of the chart's.
    pub highlight: Option<Vec<usize>>,
    /// A column to colour by, in place of the chart's. An empty name gives one colour.
    pub color: Option<String>,
    /// An order for bars and wedges, in place of the chart's.
    pub sort: Option<Sort>,
    /// Filters in place of the chart's. An empty list brings every row back.
    pub filters: Option<Vec<Brush>>,
    /// Domains in place of the chart's.
    pub domains: Option<Vec<Brush>>,
    /// Columns on a logarithmic scale, in place of the chart's.
    pub log: Option<Vec<String>>,
    /// A percentage to trim, in place of the chart's.
    pub trim: Option<f64>,
    /// A number of bins, in place of the chart's number or width.
    pub bins: Option<usize>,
    /// A bin's width, in place of the chart's number or width.
    #[serde(default, deserialize_with = "text_or_number")]
    pub bin_width: Option<String>,
    /// Columns to treat as categories, in place of the chart's.
    pub categories: Option<Vec<Categories>>,
    /// How the colour divides bars, in place of the chart's way.
    pub bars: Option<Bars>,
    /// Whether bars, wedges and tiles show their rows, in place of the chart's choice.
    pub cells: Option<Cells>,
    /// A column to split by, in place of the chart's. An empty name gives a single panel.
    pub split: Option<String>,
    /// Brushes in place of the chart's.
    pub brushes: Option<Vec<Brush>>,
    /// Columns whose axis runs the other way, in place of the chart's.
    pub flip: Option<Vec<String>>,
    /// How many of the largest bars to show, in place of the chart's number.
    pub top: Option<usize>,
    /// A heading in place of the story's. An empty one shows none.
    pub title: Option<String>,
    /// A moment of the chart's `time` column, or `FROM..TO` to play. An open end is the first or the last time.
    #[serde(default, deserialize_with = "text_or_number")]
    pub time: Option<String>,
    /// Data in place of the story's. The chart's `key` matches its rows with those of the steps beside it.
    pub data: Option<Source>,
    /// Text that is pinned to rows, bars or places.
    #[serde(default, rename = "note", skip_serializing_if = "is_default")]
    pub notes: Vec<Note>,
    /// A magnification in place of the chart's.
    pub zoom: Option<[f64; 3]>,
    /// A whole chart in place of the story's, for the settings that have no field here.
    pub chart: Option<Box<ChartSpec>>,
    /// Whether the settings of the step before it hold on, where it gives none of its own. Notes and captions never do.
    #[serde(default, skip_serializing_if = "is_default")]
    pub keep: bool,
    #[serde(skip)]
    pub(super) line: Line,
}

/// Declares the chart's settings that a step may replace.
macro_rules! overrides {
    ($($field:ident: $kind:ty,)+) => {
        /// What one view of a story has for itself.
        #[derive(Clone, Debug, Default, PartialEq)]
        pub(crate) struct Overrides {
            $(pub $field: Option<$kind>,)+
            pub title: Option<String>,
            pub time: Option<String>,
            pub data: Option<Source>,
            pub notes: Vec<Note>,
            pub chart: Option<Box<ChartSpec>>,
        }

        impl ChartSpec {
            /// Gives up whatever a step could set, unless the other has the same.
            pub(crate) fn keep_common(&mut self, other: &Self) {
                $(if self.$field != other.$field { self.$field = Default::default() })+
            }
        }

        impl Step {
            /// Sets what it takes to have these settings, where the `shared` ones have been kept in common with them.
            pub(crate) fn set_apart(&mut self, own: &ChartSpec, shared: &ChartSpec) {
                $(self.$field = Option::from(own.$field.clone()).filter(|_| own.$field != shared.$field);)+
                let rest = ChartSpec { $($field: shared.$field.clone(),)+ ..own.clone() };
                self.chart = (rest != *shared).then(|| rest.into());
            }

            /// `before` are those of the step before it.
            pub(crate) fn overrides(&self, before: &Overrides) -> Overrides {
                let mut kept = if self.keep { before.clone() } else { Overrides::default() };
                if self.bins.is_some() || self.bin_width.is_some() {
                    (kept.bins, kept.bin_width) = (None, None);
                }
                // Gestures edit these two apart from the rest of a chart.
                if let Some(chart) = &self.chart {
                    (kept.highlight, kept.brushes) = (Some(chart.highlight.clone()), Some(chart.brushes.clone()));
                }
                Overrides {
                    chart: self.chart.clone().or(kept.chart),
                    $($field: self.$field.clone().or(kept.$field),)+
                    title: self.title.clone().or(kept.title),
                    time: self.time.clone().or(kept.time),
                    data: self.data.clone().or(kept.data),
                    notes: self.notes.clone(),
                }
            }
        }

        impl Overrides {
            pub fn apply(&self, settings: &mut ChartSpec) {
                if let Some(chart) = &self.chart {
                    let ChartSpec { highlight, brushes, .. } = std::mem::take(settings);
                    *settings = ChartSpec { highlight, brushes, ..*chart.clone() };
                }
                if self.bins.is_some() || self.bin_width.is_some() {
                    settings.bins = None;
                    settings.bin_width = None;
                }
                $(self.$field.clone().into_iter().for_each(|own| settings.$field = own.into());)+
                settings.split.take_if(|name| name.is_empty());
                settings.color.take_if(|name| name.is_empty());
            }

            /// Takes back whatever `apply` has changed.
            pub fn undo(&self, settings: &mut ChartSpec, shared: &ChartSpec) {
                if self.chart.is_some() {
                    Self { chart: Some(shared.clone().into()), ..Self::default() }.apply(settings);
                }
                $(self.$field.iter().for_each(|_| settings.$field.clone_from(&shared.$field));)+
                settings.bins = shared.bins;
                settings.bin_width.clone_from(&shared.bin_width);
            }
        }
    };
}

impl Overrides {
    /// Without those that only say what to look at, and so leave every mark as it is.
    pub fn of_marks(&self) -> Self {
        Self { highlight: None, title: None, notes: Vec::new(), ..self.clone() }
    }

    /// Without those that only colour the marks, either.
    pub fn of_layout(&self) -> Self {
        Self { color: None, brushes: None, ..self.of_marks() }
    }
}

overrides! {
    color: String,
    sort: Sort,
    filters: Vec<Brush>,
    domains: Vec<Brush>,
    log: Vec<String>,
    trim: f64,
    bins: usize,
    bin_width: String,
    categories: Vec<Categories>,
    bars: Bars,
    cells: Cells,
    split: String,
    flip: Vec<String>,
    top: usize,
    zoom: [f64; 3],
    highlight: Vec<usize>,
    brushes: Vec<Brush>,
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
    /// A step to this view, with every other setting at its default.
    pub fn new(view: impl Into<View>) -> Self {
        Self {
            view: view.into(),
            duration: None,
            timing: Timing::default(),
            easing: None,
            stagger: None,
            hold: usual_hold(),
            caption: None,
            highlight: None,
            color: None,
            sort: None,
            filters: None,
            domains: None,
            log: None,
            trim: None,
            bins: None,
            bin_width: None,
            categories: None,
            bars: None,
            cells: None,
            split: None,
            brushes: None,
            flip: None,
            top: None,
            title: None,
            time: None,
            data: None,
            notes: Vec::new(),
            zoom: None,
            chart: None,
            keep: false,
            line: Line::default(),
        }
    }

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
        View {
            overrides: overrides.into(),
            columns: lender.unwrap_or(&self.view).columns.clone(),
            kind: self.view.kind,
        }
    }

    pub(crate) fn check(&self) -> Result<()> {
        within("duration", self.duration.unwrap_or(1.0), 0.001, 1e5)?;
        within("hold", self.hold, 0.0, 1e5)
    }

    /// The error, with the step that it is in.
    pub(crate) fn blame(&self, index: usize, error: &Error) -> Error {
        let line = self.line.0.map(|line| format!(", at line {line}")).unwrap_or_default();
        Error::setting(format!("step {}{line}: {error}", index + 1))
    }
}

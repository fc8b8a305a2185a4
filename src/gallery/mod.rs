//! The scenes that the gallery shows, all on data that is built in.

#[cfg(test)]
mod tests;

use crate::Theme;
use crate::spec::{Backdrop, Brush, Show, Spec, Timing, View, ViewKind};
use crate::transmogrify::examples::EXAMPLES;

pub(crate) struct Entry {
    pub title: &'static str,
    pub summary: &'static str,
    /// The position of its thumbnail.
    pub poster: f64,
    pub spec: Spec,
}

pub(crate) const SECTIONS: [&str; 6] = [
    "One chart into another",
    "Data that moves",
    "Too much data, sampled through time",
    "Pictures, reshaped",
    "Charts by demonstration",
    "Exercises from the studies",
];

impl Entry {
    /// Its place among the `SECTIONS`.
    pub fn section(&self) -> usize {
        match &self.spec.show {
            Show::Handles(_) => 5,
            _ if self.spec.chart.dots.track => 5,
            _ if self.spec.chart.time.is_some() => 1,
            Show::Morph(_) | Show::Story(_) | Show::Animate(_) => 0,
            Show::Pixelplex(_) => 2,
            Show::Transmogrify(_) => 3,
            Show::Explore(_) => 4,
        }
    }
}

fn entry(
    title: &'static str,
    summary: &'static str,
    poster: f64,
    mut spec: Spec,
    edit: impl FnOnce(&mut Spec),
) -> Entry {
    edit(&mut spec);
    spec.look.title.get_or_insert_with(|| title.into());
    Entry { title, summary, poster, spec }
}

pub(crate) fn entries(theme: Theme) -> Vec<Entry> {
    let to_parallel = |data: &str| Spec::morph(data, ViewKind::Table, ViewKind::Parallel);
    let mut entries = vec![
        entry(
            "Table to parallel coordinates",
            "406 cars, one column at a time",
            0.52,
            to_parallel("demo:cars"),
            |spec| {
                spec.chart.color = Some("Origin".into());
                spec.chart.highlight = vec![20, 123];
            },
        ),
        entry("A million rows", "Every particle, in every frame", 1.0, to_parallel("demo:particles"), |spec| {
            if let Show::Morph(morph) = &mut spec.show {
                morph.timing = Timing::Basic;
            }
        }),
        entry(
            "Sampling through time",
            "A million particles, a few at a time",
            0.5,
            Spec::pixelplex("demo:particles"),
            |_| {},
        ),
        entry("Ghosts", "Four groups emerge from their samples", 1.0, Spec::pixelplex("demo:clusters"), |spec| {
            spec.chart.color = Some("group".into());
            if let Show::Pixelplex(sampling) = &mut spec.show {
                (sampling.background, sampling.sample) = (Backdrop::Ghosts, 120);
            }
        }),
        entry("A bubbling map", "Five languages on an invented island", 1.0, Spec::pixelplex("demo:provinces"), |_| {}),
        entry("A crowded treemap", "100,000 invented files take turns", 1.0, Spec::pixelplex("demo:files"), |_| {}),
        entry(
            "Samples of a graph",
            "Who meets whom in Les Misérables",
            1.0,
            Spec::pixelplex("demo:miserables"),
            |_| {},
        ),
        entry("Brushing", "The warm days of four years in Seattle", 1.0, to_parallel("demo:seattle-weather"), |spec| {
            spec.chart.color = Some("weather".into());
            spec.chart.brushes = vec![Brush::range("temp_max", 25.0, 35.6)];
        }),
        entry("Categories and gaps", "Three species of penguin", 1.0, to_parallel("demo:penguins"), |spec| {
            spec.chart.color = Some("Species".into());
        }),
    ];
    let view =
        |kind: ViewKind, columns: &str| View { columns: columns.split(',').map(Into::into).collect(), ..kind.into() };
    let nations = |view: View| {
        let mut spec = Spec::animate("demo:gapminder", view, "year");
        (spec.chart.key, spec.chart.color) = (Some("country".into()), Some("region".into()));
        spec
    };
    let bubbles = nations(view(ViewKind::Scatter, "fertility,life_expect,pop"));
    let postal = Spec::morph("demo:zipcodes", view(ViewKind::Bar, "zone"), ViewKind::Map);
    let moving = [
        entry("Bubbles through time", "Fifty years of 62 countries, from Gapminder", 0.6, bubbles, |spec| {
            (spec.chart.highlight, spec.chart.trails) = (vec![132], true);
        }),
        entry(
            "A race of bars",
            "The most populous of them, from Gapminder",
            0.6,
            nations(view(ViewKind::Bar, "country,pop")),
            |spec| {
                spec.chart.top = Some(12);
            },
        ),
        entry("A map of many points", "42,000 postal codes, from GeoNames", 1.0, postal, |spec| {
            spec.chart.color = Some("zone".into());
        }),
    ];
    entries.splice(2..2, moving);
    let stories = [
        ("A story that changes its data", "Times, filters and notes", 0.03, "demo:nations"),
        ("Any view to any other", "The same cars in six charts", 0.2, "demo:tour"),
        ("Matrix to hyperbox", "Scatterplots fold into a box", 1.0, "demo:hyperbox"),
        ("Linear to spiral", "Four years wound into seasons", 1.0, "demo:spiral"),
        ("Sunburst to treemap", "Angles become areas", 0.3, "demo:treemap"),
        ("Network to measures", "Each dot becomes its line", 0.0, "demo:network"),
    ];
    let stories = stories.into_iter().filter_map(|(title, summary, poster, name)| {
        Some(entry(title, summary, poster, Spec::open(name).ok()?, |_| {}))
    });
    entries.splice(6..6, stories);
    let tracking = Spec::morph("demo:miserables", ViewKind::NodeLink, ViewKind::Parallel);
    entries.push(entry("Tracking exercise", "Follow a dot, and pick its line", 0.4, tracking, |spec| {
        spec.chart.dots.track = true
    }));
    entries.extend(EXAMPLES.map(|warp| entry(warp.title, warp.summary, 1.0, warp.spec(), |_| {})));
    let demonstrations = [
        ("Explore by demonstration", "Move the marks, and the chart follows", "demo:explore"),
        ("Twelve handles", "How exactly can you drag an angle, or an area?", "demo:handles"),
    ];
    for (title, summary, name) in demonstrations {
        entries.extend(Spec::open(name).map(|spec| entry(title, summary, 1.0, spec, |_| {})));
    }
    entries.iter_mut().for_each(|entry| entry.spec.look.theme = theme);
    entries.sort_by_key(Entry::section);
    entries
}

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

#[derive(Default)]
struct List(Vec<Entry>);

impl List {
    /// Gives the entry's spec back, to be edited.
    fn add(&mut self, title: &'static str, summary: &'static str, poster: f64, mut spec: Spec) -> &mut Spec {
        spec.look.title.get_or_insert_with(|| title.into());
        &mut self.0.push_mut(Entry { title, summary, poster, spec }).spec
    }

    /// One that does not open is left out.
    fn add_story(&mut self, title: &'static str, summary: &'static str, poster: f64, name: &str) {
        if let Ok(spec) = Spec::open(name) {
            self.add(title, summary, poster, spec);
        }
    }
}

pub(crate) fn entries(theme: Theme) -> Vec<Entry> {
    let to_parallel = |data: &str| Spec::morph(data, ViewKind::Table, ViewKind::Parallel);
    let view =
        |kind: ViewKind, columns: &str| View { columns: columns.split(',').map(Into::into).collect(), ..kind.into() };
    let nations = |view: View| {
        let mut spec = Spec::animate("demo:gapminder", view, "year");
        (spec.chart.key, spec.chart.color) = (Some("country".into()), Some("region".into()));
        spec
    };
    let mut list = List::default();
    let cars =
        list.add("Table to parallel coordinates", "406 cars, one column at a time", 0.52, to_parallel("demo:cars"));
    cars.chart.color = Some("Origin".into());
    cars.chart.highlight = vec![20, 123];
    let million = list.add("A million rows", "Every particle, in every frame", 1.0, to_parallel("demo:particles"));
    if let Show::Morph(morph) = &mut million.show {
        morph.timing = Timing::Basic;
    }
    let mut bubbles = nations(view(ViewKind::Scatter, "fertility,life_expect,pop"));
    (bubbles.chart.highlight, bubbles.chart.trails) = (vec![132], true);
    list.add("Bubbles through time", "Fifty years of 62 countries, from Gapminder", 0.6, bubbles);
    let mut race = nations(view(ViewKind::Bar, "country,pop"));
    race.chart.top = Some(12);
    list.add("A race of bars", "The most populous of them, from Gapminder", 0.6, race);
    let mut postal = Spec::morph("demo:zipcodes", view(ViewKind::Bar, "zone"), ViewKind::Map);
    postal.chart.color = Some("zone".into());
    list.add("A map of many points", "42,000 postal codes, from GeoNames", 1.0, postal);
    list.add("Sampling through time", "A million particles, a few at a time", 0.5, Spec::pixelplex("demo:particles"));
    list.add_story("A story that changes its data", "Times, filters and notes", 0.03, "demo:nations");
    list.add_story("Any view to any other", "The same cars in six charts", 0.2, "demo:tour");
    list.add_story("Matrix to hyperbox", "Scatterplots fold into a box", 1.0, "demo:hyperbox");
    list.add_story("Linear to spiral", "Four years wound into seasons", 1.0, "demo:spiral");
    list.add_story("Sunburst to treemap", "Angles become areas", 0.3, "demo:treemap");
    list.add_story("Network to measures", "Each dot becomes its line", 0.0, "demo:network");
    let ghosts = list.add("Ghosts", "Four groups emerge from their samples", 1.0, Spec::pixelplex("demo:clusters"));
    ghosts.chart.color = Some("group".into());
    if let Show::Pixelplex(sampling) = &mut ghosts.show {
        (sampling.background, sampling.sample) = (Backdrop::Ghosts, 120);
    }
    list.add("A bubbling map", "Five languages on an invented island", 1.0, Spec::pixelplex("demo:provinces"));
    list.add("A crowded treemap", "100,000 invented files take turns", 1.0, Spec::pixelplex("demo:files"));
    list.add("Samples of a graph", "Who meets whom in Les Misérables", 1.0, Spec::pixelplex("demo:miserables"));
    let days = list.add("Brushing", "The warm days of four years in Seattle", 1.0, to_parallel("demo:seattle-weather"));
    days.chart.color = Some("weather".into());
    days.chart.brushes = vec![Brush::range("temp_max", 25.0, 35.6)];
    let penguins = list.add("Categories and gaps", "Three species of penguin", 1.0, to_parallel("demo:penguins"));
    penguins.chart.color = Some("Species".into());
    let mut tracking = Spec::morph("demo:miserables", ViewKind::NodeLink, ViewKind::Parallel);
    tracking.chart.dots.track = true;
    list.add("Tracking exercise", "Follow a dot, and pick its line", 0.4, tracking);
    for warp in EXAMPLES {
        list.add(warp.title, warp.summary, 1.0, warp.spec());
    }
    list.add_story("Explore by demonstration", "Move the marks, and the chart follows", 1.0, "demo:explore");
    list.add_story("Twelve handles", "How exactly can you drag an angle, or an area?", 1.0, "demo:handles");

    let List(mut entries) = list;
    entries.iter_mut().for_each(|entry| entry.spec.look.theme = theme);
    entries.sort_by_key(Entry::section);
    entries
}

//! The panel: the mode, the view, its columns and its options.

use super::channels::{AGGREGATES, Channel, channels, columns, turned};
use super::profile::{Profile, Traits};
use super::{Sight, Workspace, as_step, step_mut, step_of};
use crate::app::panel::Panel;
use crate::chart::Condition;
use crate::data::ColumnKind;
use crate::interact::toggle;
use crate::quoting::unquoted;
use crate::spec::pairs::has_axes;
use crate::spec::{
    Bars, Brush, Cells, ChartSpec, Gaps, MorphSpec, PixelplexSpec, PixelplexView, Role, Show, Sort, Source, Spec, Step,
    View, ViewKind,
};
use crate::stage::{Controls, Steps, choose};

/// `none` is the name of no column at all, if that may be picked.
pub(super) fn pick_column(
    ui: &mut dyn Controls,
    label: &str,
    name: &mut Option<String>,
    none: Option<&str>,
    profile: &Profile,
    suits: impl Fn(&Traits) -> bool,
) {
    let columns = profile.all().filter(|own| (own.is_offered() && suits(own)) || Some(&own.name) == name.as_ref());
    let none = none.or(name.is_none().then_some("None")).map(|none| (None, none));
    let options =
        Vec::from_iter(none.into_iter().chain(columns.map(|own| (Some(own.name.clone()), own.name.as_str()))));
    choose(ui, label, name, &options);
}

fn pick_channels(ui: &mut egui::Ui, view: &mut View, profile: &Profile) {
    let before = channels(view, profile);
    let mut after = before.clone();
    for (index, (own, was)) in after.iter_mut().zip(&before).enumerate() {
        ui.push_id(index, |ui| {
            let none = was.is_optional.then(|| was.none());
            pick_column(&mut Panel(ui), was.label, &mut own.column, none, profile, |column| was.suits(column));
            if let Channel { column: Some(_), aggregate: Some(aggregate), .. } = own {
                choose(&mut Panel(ui), "Aggregate", aggregate, &AGGREGATES);
            }
        });
    }
    // A column against itself shows nothing, so the axes trade places.
    if let [x @ Channel { role: Role::Position, .. }, y, ..] = &mut after[..]
        && x.column == y.column
        && before[0].column != before[1].column
    {
        (x.column, y.column) = (before[1].column.clone(), before[0].column.clone());
    }
    if after != before {
        view.columns = columns(&after);
    }
}

/// Says whether the view plays through time.
fn pick_time(ui: &mut dyn Controls, plays: bool, chart: &mut ChartSpec, profile: &Profile) -> bool {
    let before = chart.time.clone().filter(|_| plays);
    let mut time = before.clone();
    let could_be_time = |own: &Traits| (own.range.is_some() || own.is_date_part) && own.distinct > 1;
    pick_column(ui, "Time", &mut time, Some("None"), profile, could_be_time);
    if time != before {
        (chart.time, chart.key, chart.window, chart.cumulative) = (time.clone(), None, None, false);
        (chart.gaps, chart.trails) = (None, false);
    }
    if before.is_some() && time == before {
        let key = chart.key.clone();
        let is_guessed = key.is_none() && chart.window.is_none() && !chart.cumulative;
        let could_be_key = |own: &Traits| own.kind != ColumnKind::Time && Some(&own.name) != time.as_ref();
        pick_column(
            ui,
            "Key",
            &mut chart.key,
            Some(if is_guessed { "Automatic" } else { "None" }),
            profile,
            could_be_key,
        );
        if chart.key != key {
            (chart.window, chart.cumulative) = (None, chart.key.is_none());
        }
        if chart.key.is_none() && chart.window.is_none() {
            ui.toggle("All rows so far", &mut chart.cumulative);
        }
        if chart.key.is_some() {
            let fills = [(Gaps::Hold, "Hold the last value"), (Gaps::Drop, "Leave out"), (Gaps::Zero, "Count as zero")];
            let options =
                Vec::from_iter([(None, "Bridge")].into_iter().chain(fills.map(|(own, name)| (Some(own), name))));
            choose(ui, "Gaps", &mut chart.gaps, &options);
        }
    }
    time.is_some()
}

/// A switch for whether a list holds an item.
pub(super) fn listed<T: PartialEq>(ui: &mut dyn Controls, label: &str, item: T, list: &mut Vec<T>) {
    let was_listed = list.contains(&item);
    let mut is_listed = was_listed;
    ui.toggle(label, &mut is_listed);
    if is_listed != was_listed {
        toggle(list, item);
    }
}

fn scale_options(ui: &mut dyn Controls, column: &Traits, chart: &mut ChartSpec) {
    listed(ui, "flip", column.name.clone(), &mut chart.flip);
    if column.is_amount() && column.range.is_some_and(|(_, max)| max > 0.0) {
        let before = chart.log.len();
        listed(ui, "log", column.name.clone(), &mut chart.log);
        // A domain that reaches below zero would be refused.
        let has_changed = chart.log.len() != before;
        let is_own = |domain: &Brush| match domain {
            Brush::Text(text) => Condition::parse(text, |name| unquoted(name) == column.name)
                .is_some_and(|own| unquoted(own.name) == column.name),
            other => other.column() == Some(&column.name),
        };
        chart.domains.retain(|domain| !has_changed || !is_own(domain));
    }
}

/// For the views that draw a list of columns. `own` is a view's own list, if it has one.
fn axis_options(ui: &mut dyn Controls, mut own: Option<&mut Vec<String>>, chart: &mut ChartSpec, profile: &Profile) {
    ui.section("Columns", false, &mut |ui| {
        ui.toggle("Fit all in the frame", &mut chart.fit_columns);
        for column in profile.all().filter(|own| own.is_offered()) {
            ui.row(&mut |ui| {
                let shown = own.as_deref_mut().unwrap_or(&mut chart.columns);
                listed(ui, &column.name, column.name.clone(), shown);
                shown.extend(shown.is_empty().then(|| column.name.clone()));
                if shown.contains(&column.name) {
                    scale_options(ui, column, chart);
                }
            });
        }
    });
}

/// `is_ordered` says whether the groups have an order of their own, as numbers and months do.
fn pick_order(ui: &mut dyn Controls, kind: ViewKind, is_ordered: bool, chart: &mut ChartSpec) {
    let unsorted = if is_ordered || !chart.categories.is_empty() { "In their own order" } else { "By name" };
    let mut orders =
        vec![(None, unsorted), (Some(Sort::Descending), "Largest first"), (Some(Sort::Ascending), "Smallest first")];
    // The top few are always ranked.
    if chart.top.is_some() && kind.offers(&ChartSpec::top) {
        orders.remove(0);
    }
    choose(ui, "Order", &mut chart.sort, &orders);
}

fn view_options(ui: &mut dyn Controls, view: &View, chart: &mut ChartSpec, profile: &Profile) {
    let channels = channels(view, profile);
    let places = |own: &&Channel| !matches!(own.role, Role::Measure(_) | Role::Size | Role::Longitude | Role::Latitude);
    let placing = channels.iter().filter(places).filter_map(|own| profile.column(own.column.as_ref()?));
    let placing = Vec::from_iter(placing.filter(|own| own.range.is_some()));
    for column in &placing {
        ui.row(&mut |ui| {
            ui.remark(&column.name);
            scale_options(ui, column, chart);
        });
    }
    if !placing.is_empty() {
        let mut trims = chart.trim.is_some();
        ui.toggle("Hide outliers", &mut trims);
        chart.trim = chart.trim.or(Some(0.5)).filter(|_| trims);
    }
    if view.kind.offers(&ChartSpec::sort) {
        let mut grouping = channels.iter().filter(places).filter_map(|own| profile.column(own.column.as_ref()?));
        pick_order(ui, view.kind, grouping.any(|own| own.is_ordered), chart);
        if view.kind.offers(&ChartSpec::bins) && placing.iter().any(|own| !own.is_group()) {
            let before = chart.bins.unwrap_or(20) as f64;
            let mut bins = before;
            ui.slider("Bins, about", &mut bins, 2.0..=200.0, Steps::Count);
            if bins != before {
                (chart.bins, chart.bin_width) = (Some(bins as usize), None);
            }
        }
    }
    if view.kind.offers(&ChartSpec::top) {
        let end = if chart.sort == Some(Sort::Ascending) { "smallest" } else { "largest" };
        let tops = [5, 10, 20].map(|top| (Some(top), format!("The {top} {end}")));
        let tops = Vec::from_iter([(None, "All")].into_iter().chain(tops.iter().map(|(top, name)| (*top, &**name))));
        choose(ui, "Bars", &mut chart.top, &tops);
    }
    if view.kind.offers(&ChartSpec::bars) && chart.color.is_some() {
        let mut ways = vec![(None, "As suits"), (Some(Bars::Stacked), "Stacked"), (Some(Bars::Percent), "As shares")];
        ways.extend((view.kind == ViewKind::Bar).then_some((Some(Bars::Grouped), "Side by side")));
        choose(ui, "Colours", &mut chart.bars, &ways);
    }
    if crate::spec::pairs::has_cells(view.kind) {
        let ways = [(None, "Only in motion"), (Some(Cells::On), "Always"), (Some(Cells::Off), "Never")];
        choose(ui, "Show rows as cells", &mut chart.cells, &ways);
    }
    if chart.time.is_some() && chart.key.is_some() && view.kind.offers(&ChartSpec::trails) {
        ui.toggle("Pinned rows leave trails", &mut chart.trails);
    }
}

/// The view that rows are sampled in, and its columns.
fn pick_sampled_view(ui: &mut egui::Ui, sampling: &mut PixelplexSpec, chart: &mut ChartSpec, profile: &Profile) {
    let views = [PixelplexView::Parallel, PixelplexView::Scatter, PixelplexView::Line];
    if !views.contains(&sampling.view) {
        if sampling.view != PixelplexView::Map {
            pick_column(&mut Panel(ui), "Colour", &mut chart.color, Some("Automatic"), profile, |_| true);
        }
        return;
    }
    let mut view = sampling.chart_view();
    let kind_of = |view| PixelplexSpec { view, ..PixelplexSpec::default() }.chart_view().kind;
    let suits = |view: &PixelplexView| profile.columns_for(kind_of(*view), &[]).is_some();
    let options = Vec::from_iter(views.into_iter().filter(suits).map(|view| (view, kind_of(view).title())));
    choose(&mut Panel(ui), "View", &mut sampling.view, &options);
    if kind_of(sampling.view) != view.kind {
        view = turned(&view, kind_of(sampling.view), profile).unwrap_or(view);
    }
    pick_channels(ui, &mut view, profile);
    pick_column(&mut Panel(ui), "Colour", &mut chart.color, Some("None"), profile, |_| true);
    if has_axes([view.kind; 2]) {
        axis_options(&mut Panel(ui), None, chart, profile);
    }
    sampling.channels = view.columns;
}

/// Gives a state another view, and has it play through time or not.
fn show(state: &mut Spec, before: View, view: View, plays: bool, is_at_an_end: bool) {
    if view.kind != before.kind {
        (state.chart.zoom, state.chart.dots.track) = (None, false);
        state.chart.top.take_if(|_| !view.kind.offers(&ChartSpec::top));
    }
    if let (Show::Morph(morph), false, true) = (&mut state.show, plays, is_at_an_end) {
        *morph = MorphSpec { from: before, to: view, axes: None, ..morph.clone() };
        return;
    }
    *state = as_step(state, view.clone());
    let Some(step) = step_mut(state) else { return };
    step.view = View { columns: if has_axes([view.kind; 2]) { Vec::new() } else { view.columns }, ..view };
    step.time = step.time.take().or(Some("..".into())).filter(|_| plays);
}

/// Another file as a table, with the look that does not name columns. Its path counts from the present one.
fn of_other_file(state: &Spec, file: String) -> Spec {
    let mut look = state.look.clone();
    (look.names, look.number_formats, look.colors, look.icons) = Default::default();
    let show = Show::Story([Step::new(ViewKind::Table)].into_iter().collect());
    let file = state.source.file.parent().unwrap_or("".as_ref()).join(file);
    Spec { source: Source { file, ..Source::default() }, chart: ChartSpec::default(), look, show, ..state.clone() }
}

impl Workspace {
    /// Holds back a view that needs regions until their file has been chosen.
    fn with_regions(
        &mut self,
        picked: Option<View>,
        chart: &mut ChartSpec,
        profile: &Profile,
        sight: &mut Sight,
    ) -> Option<View> {
        let id = egui::Id::unique("awaited regions");
        if let Some(file) = self.form.take_file(id) {
            chart.regions = Some(file.into());
            return self.awaited.take();
        }
        let picked = picked?;
        let names_countries =
            picked.columns.first().and_then(|name| profile.column(name)).is_some_and(|own| own.names_countries);
        if !picked.kind.has_role(Role::Region) || chart.regions.is_some() || names_countries {
            return Some(picked);
        }
        sight.notices.tell("Choose the GeoJSON or TopoJSON file that holds the regions");
        self.form.ask_for_file(id);
        self.awaited = Some(picked);
        None
    }

    pub fn panel(&mut self, ui: &mut egui::Ui, state: &mut Spec, sight: &mut Sight) {
        self.form.poll(ui.ctx());
        self.mode_tabs(ui, state, sight);
        let Some(profile) = sight.scene.stage.selection().map(|selected| self.profile(selected.table)) else { return };
        let Some(before) = sight.view() else {
            sight.scene.stage.controls(state, &mut Panel(ui), sight.at);
            if let Show::Pixelplex(sampling) = &mut state.show {
                pick_sampled_view(ui, sampling, &mut state.chart, &profile);
            }
            let is_splittable = |own: &Traits| own.kind != ColumnKind::Text;
            return pick_column(&mut Panel(ui), "Split", &mut state.chart.split, Some("None"), &profile, is_splittable);
        };
        let Some((pair, _)) = sight.scene.pair(sight.at) else { return };
        let view_for = |kind: ViewKind| match kind {
            ViewKind::NodeLink => pair.chart.structure.graph.as_ref().map(|_| kind.into()),
            _ if kind.shows_structure(&pair.chart) => Some(kind.into()),
            _ => turned(&before, kind, &profile),
        };
        // The scene may still be on its way to the view that was picked last.
        let wanted =
            step_of(state).map(|step| &step.view).filter(|view| !view.columns.is_empty()).unwrap_or(&before).clone();
        let picked = self.views.ui(ui, wanted.kind, state.look.theme, sight.gpu, view_for);
        let picked = self.with_regions(picked, &mut state.chart, &profile, sight);
        let mut view = wanted.clone();
        pick_channels(ui, &mut view, &profile);
        for setting in [ChartSpec::regions, ChartSpec::layer].iter().filter(|own| view.kind.offers(own)) {
            self.form.setting(ui, &mut state.chart, setting, sight.notices);
        }
        let (ui, chart) = (&mut Panel(ui), &mut state.chart);
        if view.kind.offers(&ChartSpec::color) {
            pick_column(ui, "Colour", &mut chart.color, Some("None"), &profile, |own| own.kind != ColumnKind::Text);
        }
        pick_column(ui, "Split", &mut chart.split, Some("None"), &profile, |own| own.kind != ColumnKind::Text);
        let played = matches!(state.show, Show::Animate(_)) || step_of(state).is_some_and(|step| step.time.is_some());
        let plays = pick_time(ui, played, &mut state.chart, &profile);
        let name = state.source.file.file_name().unwrap_or_default().to_string_lossy();
        let file = ui.labelled("Data", |ui| self.form.file(ui, egui::Id::unique("data"), &name, "A file"));
        if let Some(file) = file.filter(|file| !file.is_empty()) {
            return *state = of_other_file(state, file);
        }
        if has_axes([view.kind; 2]) {
            axis_options(ui, Some(&mut view.columns).filter(|own| !own.is_empty()), &mut state.chart, &profile);
        }
        ui.section("Options", false, &mut |ui| {
            view_options(ui, &view, &mut state.chart, &profile);
            sight.scene.stage.controls(state, ui, sight.at);
        });
        let view = picked.unwrap_or(view);
        if (view != wanted || plays != played) && !matches!(state.show, Show::Pixelplex(_) | Show::Explore(_)) {
            let is_at_an_end = sight.at.seconds <= 0.0 || sight.at.seconds >= sight.scene.duration();
            show(state, before, view, plays, is_at_an_end);
        }
    }
}

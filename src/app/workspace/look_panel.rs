//! The part of the panel that dresses a chart: its words, formats, colours and layers, and how its step is reached.

use std::collections::BTreeMap;

use egui::{Id, Ui};

use super::channels::channels;
use super::form::assign;
use super::pickers::pick_column;
use super::{Sight, Work, Workspace, as_step, step_mut, step_of};
use crate::Color;
use crate::app::notices::plainly;
use crate::app::panel::Panel;
use crate::data::ColumnKind;
use crate::marks::{scheme, scheme_names};
use crate::message::Severity;
use crate::settings::{Setting, Settings, Topic};
use crate::spec::{ChartSpec, Look, Spec, Step};
use crate::stage::{Controls, Steps, choose};
use crate::timing::Easing;

/// More names than this are not offered in a list.
const MOST_CATEGORIES: usize = 300;
/// An empty field takes a setting away, so an empty name is typed so.
const NO_NAME: &str = "\"\"";
const FIRST_COLOR: Color = Color::rgb(214, 39, 40);
const GREY: Color = Color::rgb(190, 194, 200);

fn pick_scheme(ui: &mut Ui, palette: &mut Vec<Color>) {
    let colors = |name: &str| scheme(name).unwrap_or_default();
    let before = scheme_names().find(|name| colors(name) == *palette).unwrap_or_default();
    let own = if palette.is_empty() || !before.is_empty() { "The theme's" } else { "Your own" };
    let mut chosen = before;
    let options = Vec::from_iter([("", own)].into_iter().chain(scheme_names().map(|name| (name, name))));
    choose(&mut Panel(ui), "Scheme", &mut chosen, &options);
    if chosen != before {
        *palette = colors(chosen);
    }
}

/// The names that the marks on show are coloured or grouped by.
fn categories(state: &Spec, sight: &mut Sight) -> Vec<String> {
    let view = sight.view().into_iter().flat_map(|view| view.columns.into_iter().take(1));
    let Some(table) = sight.scene.stage.selection().map(|selected| selected.table) else { return Vec::new() };
    let names = |name: String| Some(table.columns().iter().find(|own| own.name() == name)?.as_codes()?.1);
    let names = state.chart.color.clone().into_iter().chain(view).find_map(names);
    names.into_iter().flatten().take(MOST_CATEGORIES).map(|name| name.to_string()).collect()
}

impl Workspace {
    /// What is changed here is meant for the chosen step, if that is the chart on show.
    pub fn look_panel(&mut self, ui: &mut Ui, work: &mut Work, sight: &mut Sight) {
        let (before, is_chosen) = (work.state.clone(), work.talk.is_chosen(&work.state));
        let mut settings = Vec::new();
        Look::default().visit_all(&mut |setting, _| settings.push(setting.clone()));
        let is_chart = sight.view().is_some();
        for setting in settings.iter().filter(|own| is_chart || own.declared.topic == Topic::Look) {
            self.look_control(ui, setting, &mut work.state, sight);
        }
        for setting in
            [ChartSpec::rules, ChartSpec::bands, ChartSpec::trend, ChartSpec::domains].iter().filter(|_| is_chart)
        {
            self.form.setting(ui, &mut work.state.chart, setting, sight.notices);
        }
        for message in sight.scene.messages().iter().filter(|message| message.severity == Severity::NoEffect) {
            ui.label(egui::RichText::new(plainly(message)).small().weak());
        }
        if let Some(view) = sight.view() {
            let mut edited = as_step(&work.state, view);
            let unedited = step_of(&edited).cloned();
            step_mut(&mut edited).into_iter().for_each(|step| step_controls(&mut Panel(ui), step));
            if step_of(&edited) != unedited.as_ref() {
                work.state = edited;
            }
        }
        if work.state != before && is_chosen {
            work.talk.update(&work.state);
        } else if work.state.look != before.look {
            work.talk.share_look_of(&work.state);
        }
    }

    fn look_control(&mut self, ui: &mut Ui, setting: &Setting, state: &mut Spec, sight: &mut Sight) {
        if setting.is(&Look::names) {
            ui.weak("Names of columns");
            self.for_columns(ui, setting, &format!("A name, or {NO_NAME} for none"), state, sight);
        } else if setting.is(&Look::number_formats) {
            ui.weak("Formats of numbers and times");
            self.for_columns(ui, setting, "$,.0f  .1%  {.1f} kg  %b %Y", state, sight);
        } else if setting.is(&Look::colors) {
            let categories = categories(state, sight);
            self.category_colors(ui, &categories, &mut state.look.colors, sight);
        } else if setting.is(&Look::icons) {
            let Some(profile) = self.profile.clone() else { return };
            pick_column(&mut Panel(ui), "Icons", &mut state.look.icons, Some("None"), &profile, |own| {
                matches!(own.kind, ColumnKind::Text | ColumnKind::Category)
            });
        } else if !setting.is(&Look::theme) {
            setting.is(&Look::palette).then(|| pick_scheme(ui, &mut state.look.palette));
            self.form.setting(ui, &mut state.look, setting, sight.notices);
        }
    }

    /// A line for each column that is on show, or that has a value already.
    fn for_columns(&mut self, ui: &mut Ui, setting: &Setting, hint: &str, state: &mut Spec, sight: &mut Sight) {
        let (Some(view), Some(profile)) = (sight.view(), self.profile.clone()) else { return };
        let own = if setting.is(&Look::names) { &state.look.names } else { &state.look.number_formats };
        let (mut values, channels) = (own.clone(), channels(&view, &profile));
        let listed = Some(&state.chart.columns).filter(|_| channels.is_empty()).into_iter().flatten().cloned();
        let drawn = channels.iter().filter_map(|own| own.column.clone().or(own.aggregate.map(|_| "count".into())));
        let others = state.chart.color.iter().chain(&state.chart.time).chain(own.keys()).cloned();
        let is_worded = |name: &String| profile.column(name).is_none_or(|own| own.range.is_some());
        let columns = indexmap::IndexSet::<String>::from_iter(drawn.chain(listed).chain(others));
        for column in columns.into_iter().filter(|name| setting.is(&Look::names) || is_worded(name)) {
            let (id, written) = (Id::unique(setting.declared.name).with(&column), values.get(&column));
            let line = |ui: &mut Ui| {
                self.form.line(ui, id, written.map_or("", |own| if own.is_empty() { NO_NAME } else { own }), hint)
            };
            match Panel(ui).labelled(&column, line) {
                Some(text) if text.is_empty() => drop(values.remove(&column)),
                Some(text) => drop(values.insert(column, if text == NO_NAME { String::new() } else { text })),
                None => {}
            }
        }
        if values != *own {
            assign(&mut state.look, setting, &serde_json::json!(values), sight.notices);
        }
    }

    fn category_colors(
        &mut self,
        ui: &mut Ui,
        names: &[String],
        colors: &mut BTreeMap<String, Color>,
        sight: &mut Sight,
    ) {
        let called = |name: &'_ str| if name == "*" { "All others".to_owned() } else { name.to_owned() };
        colors.retain(|name, color| {
            let line = |ui: &mut Ui| {
                let [red, green, blue, _] = color.to_rgba();
                let mut channels = [red, green, blue];
                if ui.color_edit_button_srgb(&mut channels).changed() {
                    *color = Color::rgb(channels[0], channels[1], channels[2]);
                }
                self.form.line(ui, Id::unique("colour of").with(name), &color.to_string(), "")
            };
            let Some(text) = Panel(ui).labelled(&called(name), line) else { return true };
            if !text.is_empty() {
                text.parse().map_or_else(|error| sight.notices.fail(&error), |own| *color = own);
            }
            !text.is_empty()
        });
        let open = ["*"].into_iter().chain(names.iter().map(String::as_str)).filter(|name| !colors.contains_key(*name));
        let open = Vec::from_iter(open.map(|name| (name, called(name))));
        let options = open.iter().map(|(name, called)| (Some(*name), called.as_str()));
        let mut chosen = None;
        if !names.is_empty() {
            let options = Vec::from_iter([(None, "Choose one…")].into_iter().chain(options));
            choose(&mut Panel(ui), "Own colour for", &mut chosen, &options);
        }
        colors.extend(chosen.map(|name| (name.to_owned(), if name == "*" { GREY } else { FIRST_COLOR })));
    }
}

/// How a step is reached from the one before it.
fn step_controls(ui: &mut dyn Controls, step: &mut Step) {
    ui.remark("On the way to this step");
    let mut is_timed = step.duration.is_some();
    ui.toggle("Set the duration", &mut is_timed);
    step.duration = step.duration.or(Some(2.0)).filter(|_| is_timed);
    step.duration.iter_mut().for_each(|seconds| ui.slider("Seconds", seconds, 0.1..=20.0, Steps::Even));
    let easings = Easing::ALL.map(|(easing, name)| (Some(easing), name));
    choose(ui, "Easing", &mut step.easing, &Vec::from_iter([(None, "As suits")].into_iter().chain(easings)));
    step.edit_motion(|morph| crate::morph::motion_controls(morph, false, ui));
    ui.toggle("Cut, in place of a morph", &mut step.cut);
}

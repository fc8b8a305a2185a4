//! From the steps of a story to the morphs that it plays.

use super::pair::Pair;
use crate::Result;
use crate::chart::{Chart, Setting, matched};
use crate::files::Loader;
use crate::message::Message;
use crate::spec::{ChartSpec, Look, MorphSpec, Overrides, Playback, Show, Source, Spec, Step, View, time_ends};
use crate::stage::Stage;

/// A step that moves no mark takes no time of its own, and changes its look in so much of its hold.
const RESTYLE_SECONDS: f64 = 0.6;
const CUT_SECONDS: f64 = 0.8;

/// What a leg's morph is made of. It is small beside the morph, which is laid out from it whenever that is needed.
#[derive(Clone)]
pub(super) struct Recipe {
    charts: [Chart; 2],
    /// Its `show` is the morph.
    spec: Spec,
    morph: MorphSpec,
}

impl Recipe {
    pub fn has_time(&self) -> bool {
        self.morph.to.overrides.time.is_some()
    }

    pub fn lay_out(&self, look: &Look) -> Result<Pair> {
        let [mut earlier, mut chart] = self.charts.clone();
        for own in [&mut earlier, &mut chart].into_iter().filter(|own| own.look != *look) {
            own.update(own.settings.clone(), look)?;
        }
        Pair::between(&earlier, chart, &Spec { look: look.clone(), ..self.spec.clone() }, &self.morph)
    }
}

/// What a story must know of a morph even while that is not laid out.
#[derive(Clone)]
pub(super) struct Summary {
    pub seconds: f64,
    pub gestures: Vec<(&'static str, &'static str)>,
    pub columns: Vec<String>,
    pub notes: Vec<Message>,
    pub heeded: Vec<Setting>,
    /// The settings of its step's own that have no effect.
    pub unheeded: Vec<Setting>,
}

impl Summary {
    pub fn of(pair: &Pair) -> Self {
        let leaf = pair.nearer(1.0);
        let mut own = ChartSpec::default();
        leaf.view.overrides.apply(&mut own);
        let heeded = leaf.heeds();
        let of_look = leaf.view.overrides.look.applied_to(&Look::default()).particular_settings();
        Self {
            seconds: pair.duration(),
            gestures: pair.gestures(),
            columns: pair.columns().unwrap_or_default(),
            notes: pair.notes(),
            heeded: pair.heeds(),
            unheeded: Setting::given(&leaf.chart, &own)
                .into_iter()
                .chain(of_look)
                .filter(|own| !heeded.contains(own))
                .collect(),
        }
    }
}

/// One morph, and when it starts and ends and the hold after it does, in the story's own seconds.
pub(super) struct Leg {
    pub recipe: Recipe,
    /// `None` while it is far from the moment on show.
    pub pair: Option<Pair>,
    pub summary: Summary,
    pub step: usize,
    /// The rows that its step follows and selects, where those are its own.
    pub highlight: Option<Vec<usize>>,
    pub brushes: Option<Vec<crate::spec::Brush>>,
    /// Whether its data is the story's.
    pub is_shared: bool,
    /// Whether it fades in over the end of the leg before it.
    pub is_cut: bool,
    pub start: f64,
    pub arrival: f64,
    pub end: f64,
}

/// How many legs of a story stay laid out at once. A short story of a small table never lets one go.
pub(super) fn most_laid_out(chart: &Chart) -> usize {
    const ROWS_IN_ALL: usize = 4_000_000;
    (ROWS_IN_ALL / chart.structure.table.rows()).clamp(4, 64)
}

impl Leg {
    /// Whether its chart is the story's.
    pub fn is_plain(&self) -> bool {
        self.is_shared && self.highlight.is_none() && self.brushes.is_none()
    }

    pub fn settings(&self, shared: &ChartSpec) -> ChartSpec {
        let highlight = self.highlight.clone().unwrap_or_else(|| shared.highlight.clone());
        let brushes = self.brushes.clone().unwrap_or_else(|| shared.brushes.clone());
        ChartSpec { highlight, brushes, ..shared.clone() }
    }
}

fn at_time(view: &View, time: Option<String>) -> View {
    View { overrides: Overrides { time, ..*view.overrides.clone() }.into(), ..view.clone() }
}

/// The overrides of every step that has this data.
fn overrides_with(source: &Source, spec: &Spec) -> Vec<Overrides> {
    let Show::Story(story) = &spec.show else { return Vec::new() };
    let mut before = None;
    let overrides = |step: &Step| *before.insert(step.view_after(before.as_ref(), &spec.source)).overrides.clone();
    story.steps.iter().map(overrides).filter(|own| own.data.as_ref() == Some(source)).collect()
}

/// The chart of a step's own data. It follows the rows that have the keys of the story's.
///
/// A setting of the story's that a step replaces may name a column that this data lacks. So the chart has none of
/// those, and they are given beside it, for the steps that keep them.
fn chart_of(source: &Source, story: &Chart, spec: &Spec, loader: &Loader) -> Result<(Chart, Overrides)> {
    let inputs = loader.read(&source.file, &source.read)?.0;
    if spec.cuts_to(source) {
        let own = Spec { source: source.clone(), chart: ChartSpec::default(), ..spec.clone() };
        return Ok((Chart::for_any_view(&inputs, &own, loader)?, Overrides::default()));
    }
    let table = inputs.table()?;
    let table = table.with_date_parts(&spec.chart.texts()).map_or(table, Into::into);
    let mut spec = spec.clone();
    spec.chart.key.clone_from(&story.settings.key);
    spec.chart.columns.retain(|name| table.index_of(name).is_ok());
    let is_following = !spec.chart.highlight.is_empty();
    let key = story.settings.key.as_ref().filter(|_| is_following);
    let twins = key.and_then(|key| matched([&story.structure.table, &table], key).ok()).unwrap_or_default();
    let twin = |&row: &usize| Some((*twins.get(row)?)? as usize);
    spec.chart.highlight = spec.chart.highlight.iter().filter_map(twin).collect();
    let steps = overrides_with(source, &spec);
    let taken = Overrides::take_replaced(&steps, &mut spec.chart);
    if steps.iter().all(|step| step.chart.is_some()) {
        spec.chart.key = Default::default();
        spec.chart.time = None;
    }
    spec.source = source.clone();
    Ok((Chart::for_any_view(&inputs, &spec, loader)?, taken))
}

pub(super) struct Planner<'a> {
    pub story: &'a Chart,
    pub spec: &'a Spec,
    pub loader: &'a Loader,
    pub legs: Vec<Leg>,
    /// The last step's view, and the charts of the steps' own files.
    pub before: Option<View>,
    pub charts: Vec<(Source, (Chart, Overrides))>,
}

impl Planner<'_> {
    /// The chart that a view starts from. The view gains whatever that chart leaves to its steps.
    fn chart(&mut self, view: &mut View) -> Result<Chart> {
        let Some(source) = view.overrides.data.as_ref() else { return Ok(self.story.clone()) };
        let (chart, taken) = match self.charts.iter().position(|(known, _)| known == source) {
            Some(known) => &self.charts[known].1,
            None => &self.charts.push_mut((source.clone(), chart_of(source, self.story, self.spec, self.loader)?)).1,
        };
        view.overrides.fall_back_on(taken);
        Ok(chart.clone())
    }

    /// A step morphs to its first time, unless the one before left off there, and then plays to its last.
    pub fn add(&mut self, index: usize, step: &Step) -> Result<()> {
        step.check()?;
        let view = step.view_after(self.before.as_ref(), &self.spec.source);
        let span = view.overrides.time.as_deref().map(time_ends);
        let left_off = |own: View| at_time(&own, own.overrides.time.as_deref().map(|time| time_ends(time)[1].clone()));
        let is_cut = step.cut && self.before.is_some();
        let before = self.before.take().filter(|_| !is_cut).map(left_off);
        let first = at_time(&view, span.as_ref().map(|[first, _]| first.clone()));
        let from = before.unwrap_or_else(|| first.clone());
        let plays = span.as_ref().is_some_and(|[first, last]| first != last);
        let marks = |view: &View| View { overrides: view.overrides.of_marks().into(), ..view.clone() };

        // Between two times of one chart lie the times between.
        let passed = from.overrides.time.clone().zip(first.overrides.time.clone()).filter(|(from, to)| from != to);
        let passed = passed.filter(|_| marks(&at_time(&from, None)) == marks(&at_time(&first, None)));
        let mut morphs = vec![match &passed {
            Some((then, _)) => (from.clone(), at_time(&first, Some(then.clone())), Some(RESTYLE_SECONDS)),
            None if is_cut => (from.clone(), first.clone(), step.duration.filter(|_| !plays).or(Some(CUT_SECONDS))),
            None if marks(&from) == marks(&first) => {
                let seconds = if plays { RESTYLE_SECONDS } else { step.hold.clamp(0.001, RESTYLE_SECONDS) };
                (from.clone(), first.clone(), Some(seconds))
            }
            None => (from.clone(), first.clone(), step.duration.filter(|_| !plays)),
        }];
        if let Some((then, now)) = passed {
            let between = at_time(&first, Some(format!("{then}..{now}")));
            morphs.push((between.clone(), between, step.duration.filter(|_| !plays).or(Some(3.5))));
        }
        morphs.extend(plays.then(|| (view.clone(), view.clone(), step.duration)));
        if morphs.len() > 1 && morphs[0].0 == morphs[0].1 && !is_cut {
            morphs.remove(0);
        }
        let is_still = morphs.len() == 1 && !plays && marks(&from) == marks(&first) && !is_cut;
        for (part, (from, to, duration)) in morphs.into_iter().enumerate() {
            let leg = self.leg(index, step, [from, to], duration)?;
            let start = self.legs.last().map_or(0.0, |leg| leg.end);
            let arrival = start + if is_still { 0.0 } else { leg.summary.seconds };
            self.legs.push(Leg { start, arrival, end: arrival, is_cut: is_cut && part == 0, ..leg });
        }
        self.legs.last_mut().into_iter().for_each(|leg| leg.end += step.hold);
        self.before = Some(view);
        Ok(())
    }

    fn leg(&mut self, index: usize, step: &Step, [mut from, mut to]: [View; 2], duration: Option<f64>) -> Result<Leg> {
        let (earlier, mut chart) = (self.chart(&mut from)?, self.chart(&mut to)?);
        // The rows that the step follows and selects are those of its chart, which gestures edit.
        let (highlight, brushes) = (to.overrides.highlight.take(), to.overrides.brushes.take());
        let own = &mut from.overrides;
        own.highlight =
            (own.highlight != highlight).then(|| own.highlight.clone().unwrap_or(earlier.settings.highlight.clone()));
        own.brushes = (own.brushes != brushes).then(|| own.brushes.clone().unwrap_or(earlier.settings.brushes.clone()));
        let mut settings = chart.settings.clone();
        Overrides { highlight: highlight.clone(), brushes: brushes.clone(), ..Overrides::default() }
            .apply(&mut settings);
        chart.update(settings, &self.spec.look)?;
        let is_shared = to.overrides.data.is_none();
        let earlier = if from.overrides.data == to.overrides.data { chart.clone() } else { earlier };
        let morph = step.morph(from, to);
        let Spec { source, look, playback, .. } = self.spec;
        let playback = Playback { duration, ..playback.clone() };
        let spec = Spec { source: source.clone(), look: look.clone(), playback, ..Spec::of(morph.clone()) };
        let recipe = Recipe { charts: [earlier, chart], spec, morph };
        // Each morph is built once, so that a fault in any step is reported at the start. One that repeats is not.
        let is_kept = self.legs.len() < most_laid_out(self.story);
        let is_same =
            |own: &&Leg| own.recipe.spec == recipe.spec && own.highlight == highlight && own.brushes == brushes;
        let (summary, pair) = match self.legs.iter().find(is_same).filter(|_| !is_kept) {
            Some(same) => (same.summary.clone(), None),
            None => recipe.lay_out(look).map(|pair| (Summary::of(&pair), is_kept.then_some(pair)))?,
        };
        let [start, arrival, end] = [0.0; 3];
        Ok(Leg {
            recipe,
            pair,
            summary,
            step: index,
            highlight,
            brushes,
            is_shared,
            is_cut: false,
            start,
            arrival,
            end,
        })
    }
}

//! New data for a player, whose chart morphs to it.
//!
//! What comes while a morph is under way, or while the reader holds the chart, waits and is then taken in at once. So
//! the cost of a fast stream is one build for each morph. A large table is built again on another thread. Until then,
//! and for as long as they fit its axes, its new rows are drawn over it: see `morph/newcomers.rs`.

use std::sync::Arc;

use super::{Player, Talk, Track};
use crate::data::{Loaded, RowMatch};
use crate::files::parts;
use crate::marks::MOST_ROWS;
use crate::message::Message;
use crate::spec::{Easing, Spec};
use crate::stage::Input;
use crate::task::Task;
use crate::update::NewData;
use crate::{Error, Result, Scene};

/// Rows that are drawn over a chart become a part of it once no more have come for so many seconds.
const QUIET_SECONDS: f64 = 2.0;
/// No row is drawn over a chart for longer than this before the chart is built again.
const LONGEST_WAIT_SECONDS: f64 = 10.0;
/// More batches than this are joined into one. They pile up while no frame is drawn, as in a hidden tab.
const MOST_BATCHES: usize = 1024;

/// The scenes of the merged data.
struct Built {
    main: Scene,
    /// Of the step that is being edited, if one is.
    aside: Option<Scene>,
    rows: RowMatch,
}

/// A build that is under way.
struct Build {
    data: NewData,
    /// The specs that the player had when it started.
    specs: Vec<Spec>,
    task: Option<Task<Built>>,
}

#[derive(Default)]
pub(super) struct Live {
    waiting: NewData,
    /// The spec and the files of a later bundle, whose data is waiting or being built.
    successor: Option<(Spec, crate::files::Loader)>,
    build: Option<Build>,
    /// Seconds since the first of the waiting data came, and since the last did.
    waited: f64,
    quiet: f64,
    /// Why the chart could not take the latest data, with its specs at the time.
    refusal: Option<(Error, Vec<Spec>)>,
    /// Whether more has come since that refusal.
    has_more: bool,
    /// Whether the waiting data came during a morph.
    has_kept_moving: bool,
}

/// The reader's chart, with what a `fresh` chart has in its place wherever the reader has changed nothing.
fn with_edits(shown: &Spec, unedited: &Spec, fresh: &Spec) -> Spec {
    let mut spec = shown.clone();
    let brush_lists = [
        (&mut spec.chart.filters, &unedited.chart.filters, &fresh.chart.filters),
        (&mut spec.chart.brushes, &unedited.chart.brushes, &fresh.chart.brushes),
        (&mut spec.chart.domains, &unedited.chart.domains, &fresh.chart.domains),
    ];
    for (own, _, fresh) in brush_lists.into_iter().filter(|(own, unedited, _)| own == unedited) {
        own.clone_from(fresh);
    }
    spec
}

impl Track {
    /// Takes a scene of newer data at the same share of its length, and gives back the old one.
    fn renew(&mut self, scene: Scene) -> Scene {
        let is_at_end = self.clock.seconds() >= self.clock.duration();
        self.clock.fit(scene.duration(), scene.stage.is_endless());
        if is_at_end {
            self.clock.seek(self.clock.duration());
        }
        std::mem::replace(&mut self.scene, scene)
    }
}

impl Player {
    /// Replaces the data, and lets the chart morph to it as [`advance`](Self::advance) is called.
    ///
    /// The reader's zoom and brushes stay, and so does the colour of each category. Rows are matched by the chart's
    /// `key`, or else by their position. If the chart cannot be made of the new data, it stays as it was, and
    /// [`update_error`](Self::update_error) says why.
    pub fn update(&mut self, data: impl Into<Loaded>) -> Result<()> {
        let old = self.scene().inputs.clone();
        self.live.waiting.replace(&old, parts(data.into())).map_err(Error::public)?;
        self.live.successor = None;
        self.live.note_arrival();
        Ok(())
    }

    /// Like [`update`](Self::update), but the rows join those that it has. They are matched with its columns by name.
    ///
    /// If the chart has a `window`, the rows that have left it are dropped. Rows that the chart cannot take yet, as when
    /// a filter would leave none, are kept until it can.
    ///
    /// ```
    /// use vizmorph::data::{Column, Table};
    /// use vizmorph::player::Player;
    /// use vizmorph::spec::{Spec, View};
    ///
    /// let sales = |shop: &str| Table::new(vec![Column::categories("shop", [Some(shop)])]);
    /// let mut player = Player::new(vizmorph::Scene::new(sales("North")?, &Spec::of("bar:shop".parse::<View>()?))?);
    /// player.append(sales("South")?)?;
    /// while player.advance(1.0 / 60.0)? {
    ///     // player.draw(&mut renderer, &texture)?;
    /// }
    /// assert_eq!(player.scene().table().map(Table::rows), Some(2));
    /// # Ok::<(), vizmorph::Error>(())
    /// ```
    pub fn append(&mut self, rows: impl Into<Loaded>) -> Result<()> {
        self.append_rows(rows.into()).map(drop).map_err(Error::public)
    }

    /// Like `append`, and gives what the user should know of the rows.
    pub(crate) fn append_rows(&mut self, rows: Loaded) -> Result<Vec<Message>> {
        let replacement = self.live.build.as_ref().and_then(|build| build.data.replacement.clone());
        let old = replacement.unwrap_or_else(|| self.scene().inputs.clone());
        let warnings = self.live.waiting.append(&old, rows)?.to_vec();
        if self.live.waiting.appended.len() > MOST_BATCHES {
            self.live.waiting.compact(&self.scene().spec());
            self.forget_newcomers();
        }
        self.live.note_arrival();
        Ok(warnings)
    }

    /// Like [`update`](Self::update), with all the files of a later bundle of the same story.
    #[doc(hidden)]
    pub fn update_from(&mut self, scene: Scene) -> Result<()> {
        let old = self.scene().inputs.clone();
        self.live.waiting.replace(&old, (scene.inputs.clone(), Vec::new())).map_err(Error::public)?;
        self.live.successor = Some((scene.spec(), scene.loader));
        self.live.note_arrival();
        Ok(())
    }

    /// The domains and the brushes of the chart on show as JSON, for a notebook to ask its engine for finer cells.
    #[doc(hidden)]
    pub fn focus(&self) -> String {
        let chart = self.shown.scene.spec().chart;
        serde_json::json!({ "domains": chart.domains, "brushes": chart.brushes }).to_string()
    }

    /// Whether new data has yet to become a part of its [`scene`](Self::scene).
    pub fn is_updating(&self) -> bool {
        let Live { waiting, build, refusal, has_more, .. } = &self.live;
        let may_succeed = || refusal.as_ref().is_none_or(|(_, specs)| *has_more || *specs != self.specs());
        build.is_some() || (!waiting.is_empty() && may_succeed())
    }

    /// Why the chart could not take the latest data, if it could not.
    pub fn update_error(&self) -> Option<&Error> {
        self.live.refusal.as_ref().map(|(error, _)| error)
    }

    /// Whether the next frame shows every row that has come.
    pub(crate) fn shows_every_row(&mut self) -> bool {
        let count = self.live.unmerged().count();
        let is_replaced = self.live.is_replaced();
        let moment = self.moment();
        let shown = self.shown.scene.pair(moment).map(|(pair, at)| pair.newcomers_in_place(at));
        !is_replaced && shown.unwrap_or(0) == count
    }

    fn specs(&self) -> Vec<Spec> {
        self.story.iter().chain([&self.shown]).map(|track| track.scene.spec()).collect()
    }

    /// Takes in new data, as far as it can just now. So many seconds have passed since the last call.
    pub(super) fn take_new_data(&mut self, elapsed: f64) {
        if !self.is_updating() {
            return;
        }
        self.live.waited += elapsed;
        self.live.quiet += elapsed;
        let is_large = self.scene().inputs.table().is_ok_and(|table| table.rows() > MOST_ROWS);
        if is_large {
            self.draw_newcomers();
        }
        // A gesture or an edit that is under way belongs to the scene on show.
        if self.is_pointer_down() || self.layout.is_some() || self.building.is_some() {
            return;
        }
        if self.live.build.is_none() && self.is_build_due() {
            self.start_build(is_large);
        }
        self.finish_build(!is_large);
        if is_large {
            self.draw_newcomers();
        }
    }

    /// Draws over the chart the appended rows that it does not show yet.
    fn draw_newcomers(&mut self) {
        let moment = self.moment();
        let is_of_main_data = self.shown.scene.spec().source == self.scene().spec().source;
        let batches = Vec::from_iter(self.live.unmerged().cloned());
        if let Some((pair, at)) = self.shown.scene.pair(moment).filter(|_| is_of_main_data && !self.live.is_replaced())
        {
            pair.draw_newcomers(&batches, at);
        }
    }

    fn is_build_due(&mut self) -> bool {
        let is_overdue = self.live.quiet > QUIET_SECONDS || self.live.waited > LONGEST_WAIT_SECONDS;
        let shows_every_row = self.shows_every_row();
        let moment = self.moment();
        match self.shown.scene.pair(moment) {
            Some((pair, _)) if pair.is_morphing_in() => {
                self.live.has_kept_moving = true;
                false
            }
            Some((pair, at)) => is_overdue || !shows_every_row || pair.has_many_newcomers(at),
            None => true,
        }
    }

    fn start_build(&mut self, is_large: bool) {
        let data = std::mem::take(&mut self.live.waiting);
        let mut main = self.scene().blueprint();
        let mut aside = self.story.is_some().then(|| self.shown.scene.blueprint());
        if let Some((spec, loader)) = self.live.successor.clone() {
            let fresh = Talk::of(&spec).state(self.step(), spec.look.theme).unwrap_or_else(|| spec.clone());
            let shown = self.shown.scene.spec();
            let edited = with_edits(&shown, self.unedited.as_ref().unwrap_or(&shown), &fresh);
            main.spec = if self.talk.is_empty() { edited.clone() } else { spec };
            aside.iter_mut().for_each(|aside| aside.spec = edited.clone());
            for blueprint in aside.iter_mut().chain([&mut main]) {
                blueprint.loader.files.clone_from(&loader.files);
            }
        }
        let keeps_row_numbers = self.live.successor.is_some();
        let moment = self.moment();
        let new = data.clone();
        let work = move || {
            let merged = new.merged_into(&main)?;
            let rows = merged.rows.clone();
            // The lists of rows in a successor's spec count its own rows already.
            let merged = if keeps_row_numbers { merged.with_same_row_numbers()? } else { merged };
            let aside = aside.map(|aside| aside.build(&merged)).transpose()?;
            let mut built = Built { main: main.build(&merged)?, aside, rows };
            if is_large {
                built.aside.as_mut().unwrap_or(&mut built.main).frame_at(moment);
            }
            Ok(built)
        };
        let task = if is_large { Task::aside(work) } else { Task::finished(work()) };
        self.live.build = Some(Build { data, specs: self.specs(), task: Some(task) });
        self.live.waited = 0.0;
        self.live.has_more = false;
    }

    /// `is_immediate` says that the build has just been started on this thread.
    fn finish_build(&mut self, is_immediate: bool) {
        let Some(outcome) = self.live.build.as_mut().and_then(|build| Task::poll(&mut build.task)) else { return };
        let was_shown = !is_immediate && self.shows_every_row();
        let Some(Build { mut data, specs, .. }) = self.live.build.take() else { return };
        match outcome {
            // The reader has edited the chart meanwhile, so it is built again.
            _ if specs != self.specs() => {}
            Ok(built) => return self.show_built(built, was_shown),
            Err(error) => {
                // Data that was to replace the chart's is dropped, and so are the rows that were to follow it.
                if data.replacement.is_some() {
                    data = NewData::default();
                    if self.live.waiting.replacement.is_none() {
                        self.live.waiting = NewData::default();
                        self.live.successor = None;
                    }
                }
                data.compact(&specs[0]);
                self.live.refusal = Some((error.public(), specs));
                self.forget_newcomers();
            }
        }
        data.extend(std::mem::take(&mut self.live.waiting));
        self.live.waiting = data;
    }

    fn forget_newcomers(&mut self) {
        let moment = self.moment();
        self.shown.scene.pair(moment).into_iter().for_each(|(pair, _)| pair.forget_newcomers());
    }

    /// With `was_shown`, every new row is on show already, so there is nothing to morph.
    fn show_built(&mut self, Built { main, aside, rows }: Built, was_shown: bool) {
        let then = self.moment();
        let old_duration = self.main().clock.duration();
        let mut earlier = self.main_mut().renew(main);
        if let Some(aside) = aside {
            earlier = self.shown.renew(aside);
        }
        let stretch = self.main().clock.duration() / old_duration;
        self.goal = self.goal.take().map(|hold| hold.start * stretch..hold.end * stretch);
        match self.live.successor.take_if(|_| self.live.waiting.replacement.is_none()) {
            Some((spec, _)) => self.adopt_steps_of(&spec),
            None => self.renumber(&rows),
        }
        self.show_followed();

        // A stream that has kept the chart waiting moves it on at one speed, without a stop between its morphs.
        let easing = if std::mem::take(&mut self.live.has_kept_moving) { Easing::Linear } else { Easing::Smooth };
        let now = self.moment();
        let is_reduced = earlier.spec().chart.reduced;
        let is_of_main_data = self.shown.scene.spec().source == self.scene().spec().source;
        if let (Some((pair, _)), Some((earlier, then))) = (self.shown.scene.pair(now), earlier.pair(then))
            && !was_shown
            && (is_reduced || (is_of_main_data && pair.is_of_one_file()))
        {
            pair.morph_from_older_data(earlier, then.seconds, &rows, easing);
        }
        if let Some(pointer) = self.hands.hover {
            self.shown.scene.stage.input(Input::Hover(pointer), now);
        }
        self.live.refusal = None;
    }

    /// Keeps every row number that it remembers pointing at the same row.
    fn renumber(&mut self, rows: &RowMatch) {
        let source = self.scene().spec().source;
        let renumber = |spec: &mut Spec| {
            if spec.source == source {
                spec.renumber(rows);
            }
        };
        let renumber_steps = |states: &mut Vec<Arc<Spec>>| {
            for state in states {
                let mut spec = Spec::clone(state);
                renumber(&mut spec);
                if spec != **state {
                    *state = spec.into();
                }
            }
        };
        self.unedited.iter_mut().for_each(renumber);
        renumber_steps(&mut self.talk.states);
        renumber_steps(&mut self.made_of.0);
        for work in self.history.works_mut() {
            renumber(&mut work.state);
            renumber_steps(&mut work.talk.states);
        }
        self.followed.renumber(&source, rows);
    }

    /// Takes the steps of a later bundle. Its filters list other rows, so no earlier edit can be brought back.
    fn adopt_steps_of(&mut self, spec: &Spec) {
        let mut talk = Talk::of(spec);
        talk.chosen = self.talk.chosen;
        let fresh = talk.state(self.step(), spec.look.theme).filter(|_| self.story.is_some());
        let unedited = self.unedited.replace(fresh.unwrap_or_else(|| spec.clone()));
        let filters = |spec: &Option<Spec>| spec.as_ref().map(|spec| spec.chart.filters.clone());
        let has_changed = talk != self.talk || filters(&unedited) != filters(&self.unedited);
        self.made_of.0.clone_from(&talk.states);
        self.talk = talk;
        if has_changed {
            self.history = super::History::new(self.work(), super::Depth::DESK);
        }
    }
}

impl Live {
    fn note_arrival(&mut self) {
        self.quiet = 0.0;
        self.has_more = true;
    }

    /// The appended rows that are no part of the scene yet, in order.
    fn unmerged(&self) -> impl Iterator<Item = &Arc<crate::data::Table>> {
        self.build.iter().flat_map(|build| &build.data.appended).chain(&self.waiting.appended)
    }

    fn is_replaced(&self) -> bool {
        self.build.iter().map(|build| &build.data).chain([&self.waiting]).any(|data| data.replacement.is_some())
    }
}

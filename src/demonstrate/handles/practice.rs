//! A page of all twelve handles. Each drag toward a target is one trial, and is measured.

use std::collections::BTreeMap;

use glam::{Vec2, vec2};

use super::meter::{Meter, START};
use super::{Handle, draw_readout};
use crate::Result;
use crate::data::{Column, Table, write_csv};
use crate::demonstrate::save_field::SaveField;
use crate::guides::Heading;
use crate::layout::{Rect, counted};
use crate::marks::{Align, Font, Frame, Inks, Label, Sheet, Viewport};
use crate::overwriting::Guard;
use crate::random::{hash, shuffled};
use crate::spec::{Encoding, HandlesSpec, Show, Spec, Trial};
use crate::stage::{Controls, Cursor, Input, Moment, Reaction, Selected, Stage};
use crate::timing::approach;
use crate::whole_file::WholeFile;

const TARGETS: [f64; 7] = [25.0, 50.0, 75.0, 125.0, 150.0, 175.0, 200.0];
/// The percentage at which a handle ends. It lies past the last target, so that the end gives nothing away.
const FULL: f64 = 240.0;
const NAME: Font = Font::bold(12.0);
const NOTE: Font = Font::regular(11.0);

pub(crate) struct Practice {
    spec: Spec,
    page: HandlesSpec,
    /// The trials as rows, once there are any.
    results: Option<Table>,
    /// By finger, each with how far from the knob it took hold.
    drags: BTreeMap<u64, (Meter, Vec2)>,
    /// Each handle's percentage. After a trial it glides back to the start.
    values: [f32; 12],
    saving: SaveField,
}

fn share(percent: f32) -> f32 {
    percent / FULL as f32
}

fn rounded(value: f64) -> f64 {
    (value * 1000.0).round() / 1000.0
}

fn results(trials: &[Trial]) -> Option<Table> {
    let numbers = |name: &str, of: fn(&Trial) -> f64| Column::numbers(name, trials.iter().map(of).collect());
    Table::new(vec![
        Column::categories("encoding", trials.iter().map(|trial| Some(Encoding::ALL[trial.encoding as usize].1))),
        numbers("target", |trial| trial.target),
        numbers("response", |trial| trial.response),
        numbers("error", |trial| rounded(trial.error())),
        numbers("seconds", |trial| trial.seconds),
        numbers("target_re_entries", |trial| trial.re_entries.into()),
        numbers("direction_changes", |trial| trial.direction_changes.into()),
    ])
    .ok()
}

impl Practice {
    pub fn new(spec: &Spec, page: &HandlesSpec) -> Result<Self> {
        page.trials.iter().try_for_each(Trial::check)?;
        Ok(Self {
            spec: spec.clone(),
            page: page.clone(),
            results: results(&page.trials),
            drags: BTreeMap::new(),
            values: [START as f32; 12],
            saving: SaveField::new("handles.csv"),
        })
    }

    fn trials(&self, encoding: Encoding) -> impl Iterator<Item = &Trial> {
        self.page.trials.iter().filter(move |trial| trial.encoding == encoding)
    }

    /// Each handle goes through all the targets, in an order of its own.
    pub(super) fn target(&self, encoding: Encoding) -> f64 {
        let (seed, count) = (hash(self.spec.playback.seed, encoding as u64), TARGETS.len() as u64);
        TARGETS[shuffled(seed, self.trials(encoding).count() as u64 % count, count) as usize]
    }

    fn heading(&self, viewport: Viewport) -> Heading<'_> {
        Heading { look: &self.spec.look, legends: &[], viewport }
    }

    /// An encoding's card, and its handle.
    pub(super) fn cell(&self, encoding: Encoding, viewport: Viewport) -> (Rect, Handle) {
        let body = if self.spec.look.bare { viewport.rect() } else { self.heading(viewport).body() };
        let across = if body.width() >= body.height() { 4 } else { 2 };
        let (size, index) = (body.size() / vec2(across as f32, (12 / across) as f32), encoding as usize);
        let center = vec2(body.left, body.top) + size * (vec2((index % across) as f32, (index / across) as f32) + 0.5);
        let card = Rect::around(center, (size / 2.0 - (size.x * 0.015).min(5.0)).max(Vec2::ONE));
        let margin = vec2(card.width() * 0.08, (card.height() * 0.27).min(36.0));
        (card, Handle::filling(encoding, card.grown(-margin.x, -margin.y)))
    }

    fn is_held(&self, encoding: Encoding) -> bool {
        self.drags.values().any(|(meter, _)| meter.trial.encoding == encoding)
    }

    fn grasp(&self, at: Vec2, viewport: Viewport) -> Option<(Encoding, Vec2)> {
        let free = Encoding::ALL.into_iter().map(|(encoding, _)| encoding).filter(|&encoding| !self.is_held(encoding));
        free.into_iter().find_map(|own| Some((own, self.cell(own, viewport).1.grasp(share(START as f32), at)?)))
    }

    fn drag(&mut self, id: u64, at: Vec2, viewport: Viewport) {
        let Some((mut meter, offset)) = self.drags.remove(&id) else { return };
        let encoding = meter.trial.encoding;
        meter.note(f64::from(self.cell(encoding, viewport).1.value_at(at - offset)) * FULL);
        self.values[encoding as usize] = meter.trial.response as f32;
        self.drags.insert(id, (meter, offset));
    }

    fn note(&self) -> String {
        let trials = &self.page.trials;
        let mean = |of: fn(&Trial) -> f64| trials.iter().map(of).sum::<f64>() / trials.len() as f64;
        if trials.is_empty() {
            return "Drag each knob to its target, and let go. The grey ghost is 100%.".into();
        }
        format!(
            "{}. On average: error {:.1}%, {:.1} s, {:.1} target re-entries and {:.1} changes of direction",
            counted(trials.len(), "trial"),
            mean(Trial::error),
            mean(|trial| trial.seconds),
            mean(|trial| trial.re_entries.into()),
            mean(|trial| trial.direction_changes.into())
        )
    }

    fn draw_text(&self, encoding: Encoding, name: &str, card: Rect, inks: &Inks, sheet: &mut Sheet) {
        let (pad, is_roomy) = ((card.width() * 0.04).min(12.0), card.width() > 200.0);
        let (room, top, bottom) = (card.width() - 2.0 * pad, card.top + pad + 5.0, card.bottom - pad - 4.0);
        let target = format!("{}{}%", if is_roomy { "Make it " } else { "" }, self.target(encoding));
        let name = name[..1].to_uppercase() + &name[1..].replace('-', ", ");
        let name = NAME.shortened(&name, room - NAME.width(&target) - 4.0);
        sheet.label(Label::new(name, NAME, vec2(card.left + pad, top), Align::Start, inks.text));
        sheet.label(Label::new(target, NAME, vec2(card.right - pad, top), Align::End, inks.accent));
        if let Some(trial @ Trial { seconds, re_entries, direction_changes, .. }) = self.trials(encoding).last() {
            let error = trial.error();
            let text =
                format!("Error {error:.1}% · {seconds:.1} s · re-entries {re_entries} · turns {direction_changes}");
            let at = vec2(card.left + pad, bottom);
            sheet.label(Label::new(NOTE.shortened(&text, room), NOTE, at, Align::Start, inks.muted));
        }
    }
}

impl Stage for Practice {
    fn spec(&self) -> Spec {
        Spec { show: Show::Handles(self.page.clone()), ..self.spec.clone() }
    }

    fn adopt(&mut self, spec: &Spec) -> Result<bool> {
        let Show::Handles(page) = &spec.show else { return Ok(false) };
        let Self { spec, page, results, .. } = Self::new(spec, page)?;
        (self.spec, self.page, self.results) = (spec, page, results);
        Ok(true)
    }

    fn duration(&self) -> f64 {
        self.spec.playback.duration.unwrap_or(1.0)
    }

    fn frame(&mut self, Moment { viewport, .. }: Moment) -> Frame {
        let inks = Inks::of(&self.spec.look);
        let (mut frame, mut sheet) = (Frame::new(viewport, inks.background), Sheet::default());
        for (encoding, name) in Encoding::ALL {
            let ((card, handle), value) = (self.cell(encoding, viewport), self.values[encoding as usize]);
            if !self.spec.look.bare {
                let outline = if self.is_held(encoding) { inks.accent } else { inks.rule };
                sheet.outlined(card, 8.0, inks.background, outline);
                self.draw_text(encoding, name, card, &inks, &mut sheet);
            }
            handle.draw(share(value), share(START as f32), inks.categories[0], &inks, &mut sheet);
            if self.is_held(encoding) && !self.page.by_eye {
                // A finger hides what is under the knob, and the card's own text lies above its top.
                let mut at = handle.knob(share(value)) + vec2(30.0, -22.0);
                at.y = at.y.max(card.top + 36.0);
                draw_readout(format!("{value:.0}%"), at, card, &inks, &mut sheet);
            }
        }
        if !self.spec.look.bare {
            self.heading(viewport).draw(&self.note(), &inks, &mut sheet);
        }
        frame.push_sheet(viewport.rect(), sheet);
        frame
    }

    fn input(&mut self, input: Input, Moment { viewport, .. }: Moment) -> Reaction {
        let mut can_grasp = false;
        match input {
            Input::Hover(at) => can_grasp = self.grasp(at, viewport).is_some(),
            Input::Press { id, at } => {
                if let Some((encoding, offset)) = self.grasp(at, viewport) {
                    self.values[encoding as usize] = START as f32;
                    self.drags.insert(id, (Meter::new(encoding, self.target(encoding)), offset));
                }
            }
            Input::Drag { id, at } => self.drag(id, at, viewport),
            Input::Release { id, at } => {
                self.drag(id, at, viewport);
                if let Some((Meter { trial, .. }, _)) = self.drags.remove(&id).filter(|(meter, _)| meter.has_moved()) {
                    let (response, seconds) = (rounded(trial.response), rounded(trial.seconds));
                    self.page.trials.push(Trial { response, seconds, ..trial });
                    self.results = results(&self.page.trials);
                }
            }
            Input::Cancel { id } => drop(self.drags.remove(&id)),
            _ => {}
        }
        let cursor = if can_grasp || !self.drags.is_empty() { Cursor::Grab } else { Cursor::Arrow };
        Reaction { pause: false, cursor }
    }

    fn glide(&mut self, elapsed: f32, _: Moment) -> bool {
        // Asking for more frames keeps the time running while a finger is still. A jump to the end takes no time.
        let is_timing = !self.drags.is_empty() && elapsed < 100.0;
        self.drags.values_mut().filter(|_| is_timing).for_each(|(meter, _)| meter.trial.seconds += f64::from(elapsed));
        Encoding::ALL.into_iter().fold(is_timing, |moved, (encoding, _)| {
            let is_free = !self.is_held(encoding);
            moved | (is_free && approach(&mut self.values[encoding as usize], START as f32, elapsed * 300.0))
        })
    }

    fn controls(&self, spec: &mut Spec, ui: &mut dyn Controls, _: Moment) {
        let Show::Handles(page) = &mut spec.show else { return };
        ui.section("Trials", true, &mut |ui| {
            ui.toggle("Hide the readouts", &mut page.by_eye);
            if ui.button("Start again") {
                page.trials.clear();
            }
            let Some(results) = &self.results else { return };
            self.saving.show(ui, "Save the trials as CSV", |path| {
                Guard::of(&self.spec).check(path)?;
                WholeFile::write(path, |out| write_csv(results, 0..results.rows(), out))
            });
        });
    }

    fn gestures(&self) -> Vec<(&'static str, &'static str)> {
        vec![("Drag a knob", "Bring its value to the target; letting go ends the trial")]
    }

    fn warnings(&self) -> Vec<crate::message::Message> {
        Vec::new()
    }

    fn selection(&self) -> Option<Selected<'_>> {
        Some(Selected { table: self.results.as_ref()?, kept: None, mask: None })
    }
}

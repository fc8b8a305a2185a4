//! Someone at the board, who looks where things are drawn and touches only through pointer events and the panel.

use std::ops::RangeInclusive;

use glam::Vec2;

use super::super::Explorer;
use super::super::circles::Demonstrated;
use super::super::hand::Surface;
use crate::Viewport;
use crate::data::{Inputs, Table};
use crate::marks::Frame;
use crate::spec::{Board, ExploreSpec, Show, Spec};
use crate::stage::{Controls, Input, Moment, Stage, Steps};

pub struct User {
    pub board: Explorer,
    pub viewport: Viewport,
}

/// Sets the control with a label, as a person would.
struct Setting<'a>(&'a str, &'a str);

impl Controls for Setting<'_> {
    fn section(&mut self, _: &str, _: bool, content: &mut dyn FnMut(&mut dyn Controls)) {
        content(self);
    }

    fn row(&mut self, content: &mut dyn FnMut(&mut dyn Controls)) {
        content(self);
    }

    fn slider(&mut self, _: &str, _: &mut f64, _: RangeInclusive<f64>, _: Steps) {}

    fn toggle(&mut self, label: &str, value: &mut bool) {
        *value ^= label == self.0;
    }

    fn choice(&mut self, label: &str, chosen: &mut usize, options: &[&str]) {
        if label == self.0 {
            *chosen = options.iter().position(|option| *option == self.1).expect("it is an option");
        }
    }

    fn text(&mut self, label: &str, value: &mut String) {
        if label == self.0 {
            *value = self.1.into();
        }
    }

    fn button(&mut self, label: &str) -> bool {
        label == self.0
    }
}

impl User {
    pub fn new(table: Table, start: Board) -> Self {
        let explore = ExploreSpec { path: vec![start], ..ExploreSpec::default() };
        let spec = Spec::new("cars.csv", Show::Explore(explore.clone()));
        Self {
            board: Explorer::new(&Inputs::Table(table.into()), &spec, &explore).unwrap(),
            viewport: Viewport::default(),
        }
    }

    fn now(&self) -> Moment {
        Moment { viewport: self.viewport, seconds: self.board.duration() }
    }

    pub fn frame(&mut self) -> Frame {
        self.board.frame(self.now())
    }

    pub fn send(&mut self, input: Input) {
        self.board.input(input, self.now());
        self.frame();
    }

    pub fn wait(&mut self) {
        while self.board.glide(0.1, self.now()) {
            self.frame();
        }
    }

    pub fn set(&mut self, label: &str, value: &str) {
        let mut spec = self.board.spec();
        self.board.controls(&mut spec, &mut Setting(label, value), self.now());
        assert!(self.board.adopt(&spec).unwrap());
    }

    pub fn look(&mut self) -> Surface {
        self.board.surface(self.board.page(self.viewport)).unwrap()
    }

    pub fn circle(&mut self, row: usize) -> Vec2 {
        let Surface { pose, evidence, .. } = self.look();
        Demonstrated::whole(&pose, &evidence).circle(row).unwrap().center
    }

    pub fn drag(&mut self, from: Vec2, to: Vec2) {
        self.send(Input::Press { id: 1, at: from });
        self.send(Input::Drag { id: 1, at: from.midpoint(to) });
        self.send(Input::Release { id: 1, at: to });
    }

    pub fn tap(&mut self, at: Vec2) {
        self.drag(at, at);
    }

    /// `place` is a share of the plot.
    pub fn carry(&mut self, row: usize, place: Vec2) {
        let (from, to) = (self.circle(row), self.look().pose.point(row, place));
        self.drag(from, to);
    }

    pub fn tap_circle(&mut self, row: usize) {
        let at = self.circle(row);
        self.tap(at);
    }

    pub fn paint(&mut self, row: usize, swatch: usize) {
        self.tap_circle(row);
        let at = self.look().tools.unwrap().swatch(swatch);
        self.tap(at);
    }

    /// The titles of the recommendations that are on show, with their places.
    pub fn offers(&mut self) -> Vec<(String, Vec2)> {
        let slots = self.look().slots.into_iter().filter(|slot| slot.clip.contains(slot.rect.center()));
        slots.map(|slot| (self.board.offers[slot.offer].change.title(&self.board.stats), slot.rect.center())).collect()
    }

    #[track_caller]
    pub fn offer(&mut self, title: &str) -> Vec2 {
        let offers = self.offers();
        offers.iter().find(|(own, _)| own == title).unwrap_or_else(|| panic!("no '{title}' among {offers:?}")).1
    }

    #[track_caller]
    pub fn accept(&mut self, title: &str) {
        let at = self.offer(title);
        self.tap(at);
        let is_other_axis =
            |own: &str| own.ends_with(" axis") && own.rsplit(" on ").next() != title.rsplit(" on ").next();
        assert!(self.offers().iter().all(|(own, _)| is_other_axis(own)), "accepting resets the table");
    }
}

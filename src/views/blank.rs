//! Stands in for a view at a moment when it has nothing to show.

use super::figure::{Description, Figure, Interaction};
use super::layers::Layers;
use crate::chart::{Chart, Scope};
use crate::data::Column;

struct Blank;

pub(crate) fn blank() -> Box<dyn Figure> {
    Box::new(Blank)
}

impl Figure for Blank {
    fn draw(&mut self, _: Scope, _: f32, _: &mut Layers) {}
}

impl Description for Blank {
    fn columns(&self, _: &Chart) -> Vec<usize> {
        Vec::new()
    }

    fn values(&self, _: &Chart) -> Vec<Column> {
        Vec::new()
    }
}

impl Interaction for Blank {}

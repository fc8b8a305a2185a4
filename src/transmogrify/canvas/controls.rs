//! The panel of whatever is selected.

use super::{Canvas, Item, camera};
use crate::shape::Form;
use crate::spec::{Animation, CanvasSpec, Labels, Layout, Link, Shape};
use crate::stage::{Controls, Steps, choose};

impl Canvas {
    pub(super) fn panel(&self, doc: &mut CanvasSpec, ui: &mut dyn Controls) {
        let before = doc.clone();
        let selected = self.editor.selected;
        match selected {
            Some(Item::Shape(index)) if index < doc.shapes.len() => {
                ui.section("Shape", true, &mut |ui| shape(doc, index, ui))
            }
            Some(Item::Image(index)) if index < doc.images.len() => {
                ui.section("Picture", true, &mut |ui| image(doc, index, ui))
            }
            _ => {}
        }
        let is_shown =
            |link: &Link| !matches!(selected, Some(Item::Shape(index)) if index != link.from && index != link.to);
        for at in 0..doc.links.len() {
            // A section may have removed its link.
            let Some(found) = doc.links.get(at).filter(|link| is_shown(link)) else { continue };
            let [from, to] = [found.from, found.to].map(|shape| doc.shapes[shape].name());
            let title = format!("Link {}: {from} to {to}{}", at + 1, if found.is_frozen() { ", frozen" } else { "" });
            ui.section(&title, true, &mut |ui| link(doc, at, ui));
        }
        if *doc != before {
            doc.view.get_or_insert(camera::stored(self.view()));
        }
    }
}

fn shape(doc: &mut CanvasSpec, index: usize, ui: &mut dyn Controls) {
    let mut shape = doc.shapes[index].clone();
    match &mut shape.form {
        Form::Trace { width, .. } | Form::Bezier { width, .. } => ui.slider("Width", width, 2.0..=400.0, Steps::Even),
        Form::Ring { inner, outer, .. } => ui.slider("Hole", inner, 0.0..=0.98 * *outer, Steps::Even),
        Form::Spiral { turns, .. } => ui.slider("Turns", turns, 0.25..=12.0, Steps::Even),
        _ => {}
    }
    ui.row(&mut |ui| {
        ui.toggle("Reverse", &mut shape.flips[0]);
        ui.toggle("Upside down", &mut shape.flips[1]);
    });
    let mut is_copied = false;
    ui.row(&mut |ui| {
        is_copied = ui.button("Duplicate");
        if !shape.stops.is_empty() && ui.button("Even density") {
            shape.stops.clear();
        }
    });
    numbers(&mut shape, ui);
    if is_copied {
        let offset = crate::shape::Band::new(&shape).bounds.size().max_element() / 10.0;
        doc.shapes.extend(Shape::checked(shape.shifted(glam::DVec2::splat(offset))));
    }
    if shape != doc.shapes[index]
        && let Ok(shape) = shape.checked()
    {
        doc.shapes[index] = shape;
    }
}

/// A field for each number of a regular shape, and for the place of any other.
fn numbers(shape: &mut Shape, ui: &mut dyn Controls) {
    let corner = crate::shape::Band::new(shape).bounds.min;
    let mut moved = corner;
    let fields: Vec<(&str, &mut f64)> = match &mut shape.form {
        Form::Rect { corner, size, turn } => {
            vec![
                ("X", &mut corner.x),
                ("Y", &mut corner.y),
                ("Width", &mut size.x),
                ("Height", &mut size.y),
                ("Turn", turn),
            ]
        }
        Form::Ring { center, outer: radius, turn, .. } | Form::Spiral { center, radius, turn, .. } => {
            vec![("Centre x", &mut center.x), ("Centre y", &mut center.y), ("Radius", radius), ("Turn", turn)]
        }
        Form::Quad(corners) => {
            let values = corners.iter_mut().flat_map(|corner| [&mut corner.x, &mut corner.y]);
            ["X1", "Y1", "X2", "Y2", "X3", "Y3", "X4", "Y4"].into_iter().zip(values).collect()
        }
        _ => vec![("X", &mut moved.x), ("Y", &mut moved.y)],
    };
    fields.into_iter().for_each(|(label, value)| ui.number(label, value));
    if moved != corner {
        *shape = shape.shifted(moved - corner);
    }
}

fn image(doc: &mut CanvasSpec, index: usize, ui: &mut dyn Controls) {
    ui.slider("Opacity", &mut doc.images[index].opacity, 0.0..=1.0, Steps::Even);
    ui.slider("Scale", &mut doc.images[index].scale, 0.05..=4.0, Steps::Even);
    ui.row(&mut |ui| order(&mut doc.images, index, ui));
}

fn link(doc: &mut CanvasSpec, at: usize, ui: &mut dyn Controls) {
    let link = &mut doc.links[at];
    choose(ui, "Animation", &mut link.animation, &Animation::ALL.map(|(animation, _, name)| (animation, name)));
    ui.slider("Opacity", &mut link.opacity, 0.0..=1.0, Steps::Even);
    choose(ui, "Layout", &mut link.layout, &Layout::ALL.map(|(layout, _, name, _)| (layout, name)));
    choose(ui, "Text", &mut link.labels, &[(Labels::Warped, "Warped"), (Labels::Level, "Level")]);
    ui.row(&mut |ui| {
        order(&mut doc.links, at, ui);
        if ui.button("Unlink") {
            doc.links.remove(at);
        }
    });
}

fn order<T>(layers: &mut [T], at: usize, ui: &mut dyn Controls) {
    if ui.button("To front") {
        layers[at..].rotate_left(1);
    }
    if ui.button("To back") {
        layers[..=at].rotate_right(1);
    }
}

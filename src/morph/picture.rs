//! Puts a route's layers together as one frame.

use super::pins::{self, Pin};
use super::route::Route;
use crate::guides::Heading;
use crate::marks::{Font, Frame, Inks, Label, Sheet, Viewport};
use crate::timing::{ease, lerp, stage};
use crate::views::{Caption, Layers, draw_followed};

/// `add` may change the layers before they are put together.
pub(super) fn frame(
    route: &mut Route,
    viewport: Viewport,
    blend: f32,
    pins: &mut [Pin],
    hovered: Option<usize>,
    add: &mut dyn FnMut(&mut Layers),
) -> Frame {
    let [first, last] = route.ends().map(|leaf| &leaf.chart);
    let background = first.inks.background.mix(last.inks.background, ease(blend));
    let (mut inks, is_bare) = (if blend < 0.5 { first } else { last }.inks.clone(), last.look.bare);
    inks.background = background;
    pins::keep_clear(pins, route, viewport);
    let mut layers = route.layers(viewport, blend, 1.0);
    add(&mut layers);
    let mut frame = Frame::new(viewport, inks.background);
    layers.flatten(&inks);
    frame.append(layers.ground, 1.0);
    let (earlier, amount) = layers.earlier.as_ref().map_or((&layers.caption, 1.0), |(own, amount)| (own, *amount));
    if !is_bare {
        draw_clock([&earlier.clock, &layers.caption.clock], amount, &mut frame);
    }
    layers.rows.into_iter().for_each(|rows| frame.append(rows, 1.0));
    let followed = pins::followed(route, if let Route::Leaf(_) = route { 1.0 } else { blend }, hovered);
    if !followed.is_empty() {
        draw_followed(&followed, &route.rows(viewport, blend), &inks, 1.0 - layers.follows, &mut frame);
    }
    frame.append(layers.over, 1.0);
    if !is_bare {
        draw_heading([earlier, &layers.caption], amount, &inks, &mut frame);
        pins::draw_notes(pins, route, blend, &inks, &mut frame);
    }
    frame
}

fn draw_heading(captions: [&Caption; 2], amount: f32, inks: &Inks, frame: &mut Frame) {
    let [earlier, later] =
        captions.map(|own| Heading { look: &own.look, legends: &own.legends, viewport: frame.viewport });
    later.draw_from(&earlier, captions.map(|own| [own.note.as_str(), &own.footnote]), amount, inks, frame);
}

/// A time that both ends have stays, unless it would have to cross the chart.
fn draw_clock(clocks: [&Option<Label>; 2], amount: f32, frame: &mut Frame) {
    let mut sheet = Sheet::default();
    match clocks {
        [Some(from), Some(to)] if from.text == to.text && from.anchor.distance(to.anchor) < 120.0 => {
            let amount = ease(amount);
            let font = Font { size: lerp(from.font.size, to.font.size, amount).round(), ..to.font };
            let anchor = from.anchor.lerp(to.anchor, amount);
            sheet.label(Label { anchor, color: from.color.mix(to.color, amount), font, ..to.clone() });
        }
        _ => {
            let nearer = clocks[usize::from(amount > 0.5)].iter().cloned();
            nearer.for_each(|own| {
                sheet.label(Label { color: own.color.faded(stage((amount - 0.5).abs(), 0.0, 0.25)), ..own })
            });
        }
    }
    frame.push_sheet(frame.viewport.rect(), sheet);
}

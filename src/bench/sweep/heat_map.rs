//! A sweep's median frames as a heat map: a panel for each size, with plain pairs above its diagonal and coloured below.

use std::path::Path;

use glam::{Vec2, vec2};

use super::Timed;
use crate::layout::{Rect, counted};
use crate::marks::{Align, Font, Frame, Inks, Label, Ramp, Sheet, Theme, Viewport};
use crate::spec::ViewKind;
use crate::whole_file::WholeFile;
use crate::{Renderer, Result};

const CELL: f32 = 24.0;
/// For the names of the views.
const MARGIN: f32 = 125.0;
const HEAD: f32 = 70.0;
const PANELS_ACROSS: usize = 3;
/// The time that has the strongest colour, in milliseconds: half of sixty frames a second.
const SLOWEST: f64 = 33.3;

pub(crate) fn save(timed: &[Timed], renderer: &mut Renderer, path: &Path) -> Result<()> {
    let inks = Inks::new(Theme::Light, &[]);
    let ramp = Ramp::through(&[inks.diverging.0[2], inks.diverging.0[1], inks.diverging.0[0]]);
    let names = ViewKind::ALL.map(ViewKind::name);
    let mut sizes = Vec::from_iter(timed.iter().map(|own| own.rows));
    sizes.dedup();
    let pitch = MARGIN + CELL * names.len() as f32 + 20.0;
    let size = vec2(sizes.len().min(PANELS_ACROSS) as f32, sizes.len().div_ceil(PANELS_ACROSS) as f32) * pitch;
    let viewport = Viewport::new(size.x.max(640.0) as u32, (size.y + HEAD) as u32).with_scale(1.0);

    let mut sheet = Sheet::default();
    let small = Font::regular(11.0);
    let title = format!("Median frame in ms on {}", renderer.gpu().description());
    sheet.label(Label::new(title, Font::bold(15.0), vec2(16.0, 22.0), Align::Start, inks.text));
    let note = "Plain above the diagonal, and in colour below it. Each frame is read back.";
    sheet.label(Label::new(note, small, vec2(16.0, 44.0), Align::Start, inks.muted));
    for (panel, &rows) in sizes.iter().enumerate() {
        let corner = vec2((panel % PANELS_ACROSS) as f32, (panel / PANELS_ACROSS) as f32) * pitch + vec2(0.0, HEAD);
        let middle =
            |across: usize, down: usize| corner + vec2(MARGIN, 24.0) + (vec2(across as f32, down as f32) + 0.5) * CELL;
        let heading = counted(rows, "row");
        sheet.label(Label::new(heading, Font::bold(13.0), corner + vec2(MARGIN, 8.0), Align::Start, inks.text));
        for (index, name) in names.into_iter().enumerate() {
            sheet.label(Label::new(name, small, middle(0, index) - Vec2::X * 17.0, Align::End, inks.text));
            let under = Label::new(name, small, middle(index, names.len()) - Vec2::Y * 6.0, Align::End, inks.text);
            sheet.label(Label { angle: -0.9, ..under });
        }
        for own in timed.iter().filter(|own| own.rows == rows) {
            let [from, to] = [own.from, own.to].map(|name| names.iter().position(|&known| known == name).unwrap_or(0));
            let at = if own.color.is_some() { middle(from, to) } else { middle(to, from) };
            // A cell shows the slowest of its cases. The two halves share the diagonal.
            let is_same_cell = |other: &&Timed| {
                let is_same_half = from == to || other.color.is_some() == own.color.is_some();
                is_same_half && (other.rows, other.from, other.to) == (rows, own.from, own.to)
            };
            if timed.iter().filter(is_same_cell).any(|other| other.p50 > own.p50) {
                continue;
            }
            let color = ramp.at((own.p50 / SLOWEST) as f32);
            sheet.fill(Rect::around(at, Vec2::splat(CELL / 2.0 - 0.5)), color);
            sheet.label(Label::new(format!("{:.0}", own.p50), small, at, Align::Middle, color.contrasting()));
        }
    }
    let mut frame = Frame::new(viewport, inks.background);
    frame.push_sheet(viewport.rect(), sheet);
    let image = renderer.start_image(&frame)?.finish()?;
    WholeFile::write(path, |out| {
        image.write_with_encoder(image::codecs::png::PngEncoder::new(out)).map_err(std::io::Error::other)
    })
}

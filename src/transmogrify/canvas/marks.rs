//! What is drawn round the pictures: links, outlines, handles, and the line that says what to do.

use glam::{DVec2, Vec2, vec2};

use super::camera::Camera;
use super::handles::{GRIP, Handle};
use super::paint::flat;
use super::{Canvas, Item};
use crate::layout::Rect;
use crate::marks::{Color, Frame, Inks, Marks, Raster, ShapeState, Sheet};
use crate::shape::{Band, Rib};
use crate::spec::{Animation, Layout};
use crate::transmogrify::strip;

const LINK: Color = Color::hex(0xe02d2d);
/// The widths of a link at its source and at its destination, in points.
const TAPER: [f64; 2] = [16.0, 1.5];

/// Draws lines of the canvas on the screen.
pub(super) struct Pen<'a> {
    pub sheet: Sheet,
    camera: Camera,
    inks: &'a Inks,
    screen: Rect,
}

impl<'a> Pen<'a> {
    pub fn new(camera: Camera, inks: &'a Inks, screen: Rect) -> Self {
        Self { sheet: Sheet::default(), camera, inks, screen }
    }

    /// A small cross in the middle of a round shape, to centre it by.
    fn center_mark(&mut self, band: &Band) {
        let arms = [DVec2::X, DVec2::Y]
            .map(|arm| Vec::from([-7.0, 7.0].map(|by| band.bounds.center() + arm * by / self.camera.zoom)));
        self.lines(&arms, 1.4, self.inks.accent);
    }

    /// With a halo, so that it shows on any picture. Grey lines have none, since it would look like a seam in a result.
    fn lines(&mut self, lines: &[Vec<DVec2>], width: f32, color: Color) {
        let halo = (color != self.inks.context).then_some((width + 1.6, self.inks.background));
        for (width, color) in halo.into_iter().chain([(width, color)]) {
            for pair in lines.iter().flat_map(|line| line.windows(2)) {
                let [from, to] = [pair[0], pair[1]].map(|point| self.camera.to_screen(point));
                if Rect::around(from.midpoint(to), (to - from).abs() / 2.0).distance(&self.screen) < width {
                    self.sheet.shape(ShapeState::line(from, to, width, color));
                }
            }
        }
    }

    pub fn outline(&mut self, band: &Band, width: f32, color: Color) {
        let mut lines = vec![curve(band, 0), curve(band, 2), band.rib(0.0).to_vec(), band.rib(1.0).to_vec()];
        // A ring's two ends are one line, and a circle's inner boundary is a point.
        lines.truncate(if band.is_closed() { 3 } else { 4 });
        self.lines(&lines, width, color);
    }

    /// An arrowhead near the start of the spine, which tells which way `u` runs.
    fn direction(&mut self, band: &Band, color: Color) {
        let u = (16.0 / (band.length * self.camera.zoom)).min(0.1);
        let [here, ahead] = [u, 1.1 * u].map(|u| self.camera.to_screen(band.point(u, 0.5)));
        self.sheet.arrowhead(here, vec2(8.5, 8.0), (ahead - here).to_angle(), self.inks.background);
        self.sheet.arrowhead(here, vec2(6.0, 5.0), (ahead - here).to_angle(), color);
    }

    fn handle(&mut self, handle: Handle, at: Vec2) {
        let (paper, accent) = (self.inks.background, self.inks.accent);
        let (radius, rim, fill) = match handle {
            Handle::Stop(_) => (6.5, paper, LINK),
            Handle::Width => (8.0, paper, accent),
            Handle::Point(_) => (7.0, accent, paper),
            Handle::Grip | Handle::Turn => (GRIP, paper, accent),
        };
        self.sheet.shape(ShapeState::dot(at, radius, rim));
        self.sheet.shape(ShapeState::dot(at, radius - 1.8, fill));
        let toward = |angle: f32, distance: f32| at + Vec2::from_angle(angle) * distance;
        if handle == Handle::Grip {
            for angle in [0.0, 1.0, 2.0, 3.0].map(|quarter| quarter * std::f32::consts::FRAC_PI_2) {
                self.sheet.shape(ShapeState::line(at, toward(angle, 5.0), 1.3, paper));
                self.sheet.arrowhead(toward(angle, 6.2), vec2(2.4, 2.8), angle, paper);
            }
        } else if handle == Handle::Turn {
            for angle in (0..9).map(|step| 0.5 * step as f32) {
                self.sheet.shape(ShapeState::line(toward(angle, 5.8), toward(angle + 0.5, 5.8), 1.5, paper));
            }
            self.sheet.arrowhead(toward(4.9, 5.6), vec2(3.0, 3.4), 4.9 + 1.4, paper);
        }
    }
}

fn curve(band: &Band, which: usize) -> Vec<DVec2> {
    band.outline.iter().map(|(_, rib)| rib[which]).collect()
}

/// Where a link meets a shape: the middle of a round one, and else the middle of its spine.
fn heart(band: &Band) -> DVec2 {
    if band.is_polar() { band.bounds.center() } else { band.rib_at_share(0.5)[1] }
}

/// The part of the way from one shape to another that lies in neither, unless they overlap.
fn between(from: &Band, to: &Band) -> [DVec2; 2] {
    const STEPS: usize = 48;
    let place = |share: f64| heart(from).lerp(heart(to), share);
    // Where the way last leaves a shape, seen from that shape's end.
    let leaves = |band: &Band, share_at: &dyn Fn(f64) -> f64| {
        let is_inside = |step: f64| band.contains(place(share_at(step / STEPS as f64)), 0.0);
        let last = (0..STEPS).rev().map(|step| step as f64).find(|&step| is_inside(step)).unwrap_or(0.0);
        let refined =
            (1..8).fold(last, |at, halving| Some(at + 0.5_f64.powi(halving)).filter(|&at| is_inside(at)).unwrap_or(at));
        share_at(refined / STEPS as f64)
    };
    let (start, end) = (leaves(from, &|share| share), leaves(to, &|share| 1.0 - share));
    if start < end { [start, end] } else { [0.0, 1.0] }.map(place)
}

impl Canvas {
    fn wash(&mut self, ribs: &[Rib], color: Color, camera: Camera, frame: &mut Frame) {
        let pixel = self.paints.get(color, || Raster { size: [1; 2], texels: vec![color].into() });
        frame.push(frame.viewport.rect(), Marks::Warped(flat(pixel, strip::still(ribs), camera)));
    }

    fn taper(&mut self, ends: [DVec2; 2], color: Color, camera: Camera, frame: &mut Frame) {
        let Some(across) = (ends[1] - ends[0]).perp().try_normalize() else { return };
        let ribs = [0, 1].map(|end| [-0.5, 0.0, 0.5].map(|side| ends[end] + across * side * TAPER[end] / camera.zoom));
        self.wash(&ribs, color, camera, frame);
    }

    pub(super) fn paint_under_results(&mut self, times: &[f64], camera: Camera, inks: &Inks, frame: &mut Frame) {
        self.paints.sweep();
        let mut pen = Pen::new(camera, inks, frame.viewport.rect());
        for shape in 0..self.doc.shapes.len() {
            let band = self.geometry.band(shape);
            if self.doc.links.iter().any(|link| link.from == shape) {
                pen.outline(band, 1.4, inks.accent);
            } else if self.doc.links.iter().zip(times).any(|(link, &time)| link.to == shape && time < 1.0) {
                pen.outline(band, 1.0, inks.context);
            } else if self.editor.is_on && !self.doc.is_filled(shape) {
                let ribs: Vec<Rib> = band.outline.iter().map(|(_, rib)| *rib).collect();
                self.wash(&ribs, inks.accent.faded(0.12), camera, frame);
            }
        }
        let is_editing = self.editor.is_on;
        for link in (0..times.len()).filter(|&link| is_editing || times[link] >= 0.0) {
            let strip = &self.geometry.strips[link];
            let color = if self.doc.links[link].is_frozen() { inks.muted } else { LINK };
            // Beside bars, a strong wedge would pass for data.
            let color = if self.doc.links[link].layout == Layout::Stretched {
                color.faded(0.6)
            } else {
                inks.muted.faded(0.22)
            };
            self.taper(between(&strip.from, &strip.to), color, camera, frame);
        }
        frame.push_sheet(pen.screen, pen.sheet);
    }

    pub(super) fn paint_over_results(&mut self, times: &[f64], camera: Camera, inks: &Inks, frame: &mut Frame) {
        let screen = frame.viewport.rect();
        let mut pen = Pen::new(camera, inks, screen);
        if self.editor.is_on {
            for ends in self.pending_links(camera) {
                self.taper(ends, LINK.faded(0.85), camera, frame);
            }
            self.paint_editor(&mut pen);
        } else {
            // In a chain, a source lies on an earlier result.
            let strips = &self.geometry.strips;
            for (strip, _) in strips.iter().zip(times).filter(|&(_, &time)| time >= 0.0) {
                if strips.iter().any(|other| other.to.bounds.overlap(strip.from.bounds) > 0.0) {
                    pen.outline(&strip.from, 1.4, inks.accent);
                }
            }
        }
        frame.push_sheet(screen, pen.sheet);
        let (heading, mut sheet) = (self.heading(frame.viewport), Sheet::default());
        self.paint_chips(camera, inks, &mut sheet);
        sheet.fill(Rect { bottom: heading.body().top - 6.0, ..screen }, inks.background.faded(0.85));
        heading.draw(&if self.editor.is_on { self.hint().into() } else { self.caption(times) }, inks, &mut sheet);
        frame.push_sheet(screen, sheet);
    }

    fn paint_editor(&self, pen: &mut Pen) {
        let (inks, camera) = (pen.inks, pen.camera);
        for (shape, band) in self.geometry.bands().enumerate() {
            let is_lit = self.editor.lit.contains(&shape) || self.is_link_target(shape);
            // Its parts have their own edges, and a line through them would read as a rule.
            if self.doc.links.iter().any(|link| link.to == shape && link.layout != Layout::Stretched) {
                continue;
            }
            if is_lit {
                pen.lines(&[curve(band, 1)], 1.0, inks.accent);
                pen.outline(band, 2.2, if self.is_link_target(shape) { LINK } else { inks.accent });
                if band.is_closed() {
                    pen.center_mark(band);
                }
            } else if self.doc.is_filled(shape) {
                pen.outline(band, 1.0, inks.context);
                continue;
            } else {
                pen.outline(band, 1.4, inks.accent);
            }
            pen.direction(band, inks.accent);
        }
        if let Some(Item::Image(image)) = self.editor.selected {
            pen.outline(&Band::new(&self.doc.images[image].bounds().shape()), 2.2, inks.muted);
        }
        pen.lines(&self.strokes(), 2.5, inks.accent);
        for &point in self.editor.sketch.iter().filter(|_| self.editor.tool == super::Tool::Curve) {
            pen.handle(Handle::Point(0), camera.to_screen(point));
        }
        for &shape in &self.editor.lit {
            self.handles(shape, camera).into_iter().for_each(|(handle, at)| pen.handle(handle, camera.to_screen(at)));
        }
    }

    /// Names the warp that is playing.
    fn caption(&self, times: &[f64]) -> String {
        let playing = (0..times.len()).filter(|&link| times[link] >= 0.0).max_by_key(|&link| self.doc.links[link].step);
        let Some(playing) = playing else { return String::new() };
        let link = self.doc.links[playing];
        let [from, to] = [link.from, link.to].map(|shape| self.doc.shapes[shape].name());
        match link.layout {
            Layout::Stretched => {}
            Layout::Bars => return "As bars. The shares are estimated from the picture".into(),
            Layout::Unrolled => return "Unrolled".into(),
            Layout::Flat => return "On a horizontal baseline, with each height kept".into(),
            Layout::Hung => return "Hung at true length".into(),
        }
        let chosen = self.geometry.strips[playing].tween().animation;
        let how = Animation::ALL.iter().find(|known| known.0 == chosen && chosen != Animation::None);
        match (self.doc.links.iter().filter(|other| other.step == link.step).count(), how) {
            (1, Some((.., name))) => format!("From a {from} to a {to}, by {}", name.to_lowercase()),
            (1, None) => format!("From a {from} to a {to}"),
            (count, _) => format!("{count} warps at once"),
        }
    }
}

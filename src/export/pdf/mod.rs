//! Drawings as the pages of a PDF.

mod fonts;

use std::collections::BTreeSet;
use std::io::{self, Write};

use glam::Vec2;
use image::RgbaImage;
use kurbo::{BezPath, Circle, PathEl, Shape};
use pdf_writer::types::{LineCapStyle, LineJoinStyle};
use pdf_writer::{Content, Filter, Name, Pdf, Rect, Ref, Str, TextStr};

use self::fonts::Fonts;
use crate::marks::{Color, Drawing, Element, Text};

/// As in CSS.
const POINTS_A_PIXEL: f32 = 0.75;

struct Document {
    pdf: Pdf,
    next: Ref,
}

impl Document {
    fn id(&mut self) -> Ref {
        self.next.bump()
    }

    fn image(&mut self, image: &RgbaImage) -> io::Result<Ref> {
        let [colors, mask] = [self.id(), self.id()];
        for (id, channels) in [(colors, 0..3), (mask, 3..4)] {
            let samples =
                deflated(&Vec::from_iter(image.pixels().flat_map(|pixel| &pixel.0[channels.clone()]).copied()))?;
            let mut object = self.pdf.image_xobject(id, &samples);
            object.filter(Filter::FlateDecode);
            object.width(image.width() as i32).height(image.height() as i32).bits_per_component(8);
            if id == colors {
                object.s_mask(mask).color_space().device_rgb();
            } else {
                object.color_space().device_gray();
            }
        }
        Ok(colors)
    }
}

fn deflated(bytes: &[u8]) -> io::Result<Vec<u8>> {
    let mut encoder = flate2::write::ZlibEncoder::new(Vec::new(), flate2::Compression::default());
    encoder.write_all(bytes)?;
    encoder.finish()
}

/// A page's content, and what that refers to.
struct Page<'a> {
    content: Content,
    fonts: &'a Fonts,
    alphas: BTreeSet<u8>,
    images: Vec<Ref>,
    /// The colour that is set, since the last clip.
    color: Option<Color>,
}

impl Page<'_> {
    fn set_color(&mut self, color: Color) {
        if self.color.replace(color) != Some(color) {
            let ([red, green, blue, _], alpha) = (color.to_floats(), color.to_rgba()[3]);
            self.alphas.insert(alpha);
            self.content.set_parameters(Name(format!("a{alpha}").as_bytes()));
            self.content.set_fill_rgb(red, green, blue).set_stroke_rgb(red, green, blue);
        }
    }

    fn trace(&mut self, path: &BezPath, color: Color) -> &mut Content {
        self.set_color(color);
        let short = |point: kurbo::Point| [point.x, point.y].map(|own| ((own * 100.0).round() / 100.0) as f32);
        let mut pen = kurbo::Point::ZERO;
        for element in path {
            let raised = match element {
                PathEl::QuadTo(control, to) => {
                    PathEl::CurveTo(pen.lerp(control, 2.0 / 3.0), to.lerp(control, 2.0 / 3.0), to)
                }
                other => other,
            };
            pen = element.end_point().unwrap_or(pen);
            let [x, y] = short(pen);
            match raised {
                PathEl::MoveTo(_) => self.content.move_to(x, y),
                PathEl::CurveTo(first, second, _) => {
                    let [[x1, y1], [x2, y2]] = [first, second].map(short);
                    self.content.cubic_to(x1, y1, x2, y2, x, y)
                }
                PathEl::ClosePath => self.content.close_path(),
                _ => self.content.line_to(x, y),
            };
        }
        &mut self.content
    }

    fn text(&mut self, text: &Text) {
        self.set_color(text.color);
        let along = Vec2::from_angle(text.angle);
        self.content.begin_text();
        for run in text.letters.chunk_by(|a, b| a.glyph.font == b.glyph.font && a.offset.y == b.offset.y) {
            let Some((name, subset)) = self.fonts.get(run[0].glyph.font) else { continue };
            let start = text.origin + along.rotate(run[0].offset * text.size);
            self.content.set_font(Name(name.as_bytes()), text.size);
            // The page is upside down.
            self.content.set_text_matrix([along.x, along.y, along.y, -along.x, start.x, start.y]);
            let mut shown = self.content.show_positioned();
            let (mut items, mut pen) = (shown.items(), run[0].offset.x * 1000.0);
            for letter in run {
                let number = subset.numbers.get(letter.glyph.index).unwrap_or(0);
                let ahead = (pen - letter.offset.x * 1000.0).round();
                if ahead != 0.0 {
                    items.adjust(ahead);
                }
                items.show(Str(&number.to_be_bytes()));
                pen += subset.advances[usize::from(number)] - ahead;
            }
        }
        self.content.end_text();
    }

    fn draw(&mut self, element: &Element, document: &mut Document) -> io::Result<()> {
        match element {
            Element::Dot { center, radius, color } => {
                let circle = Circle::new((f64::from(center.x), f64::from(center.y)), f64::from(*radius));
                self.trace(&circle.to_path(0.02), *color).fill_nonzero();
            }
            Element::Fill { path, color } => _ = self.trace(path, *color).fill_even_odd(),
            Element::Stroke { path, width, is_round, color } => {
                let cap = if *is_round { LineCapStyle::RoundCap } else { LineCapStyle::ButtCap };
                self.content.set_line_width(*width).set_line_cap(cap);
                self.trace(path, *color).stroke();
            }
            Element::Text(text) => self.text(text),
            Element::Image { corner, pixels } => {
                let [x, y, width, height] =
                    [corner[0], corner[1], pixels.width(), pixels.height()].map(|own| own as f32);
                self.set_color(Color::rgb(0, 0, 0));
                self.content.save_state().transform([width, 0.0, 0.0, -height, x, y + height]);
                self.content.x_object(Name(format!("i{}", self.images.len()).as_bytes())).restore_state();
                self.images.push(document.image(pixels)?);
            }
        }
        Ok(())
    }
}

fn page(drawing: &Drawing, fonts: &Fonts, parent: Ref, document: &mut Document) -> io::Result<Ref> {
    let [width, height] = drawing.size.map(|side| side as f32);
    let mut page = Page { content: Content::new(), fonts, alphas: BTreeSet::new(), images: Vec::new(), color: None };
    page.content.transform([POINTS_A_PIXEL, 0.0, 0.0, -POINTS_A_PIXEL, 0.0, height * POINTS_A_PIXEL]);
    page.content.set_line_join(LineJoinStyle::RoundJoin);
    if !drawing.background.is_invisible() {
        page.set_color(drawing.background);
        page.content.rect(0.0, 0.0, width, height).fill_nonzero();
    }
    for (clip, elements) in &drawing.layers {
        let [x, y, width, height] = clip.map(|pixels| pixels as f32);
        page.content.save_state().rect(x, y, width, height).clip_nonzero().end_path();
        elements.iter().try_for_each(|element| page.draw(element, document))?;
        page.content.restore_state();
        page.color = None;
    }

    let [id, content] = [document.id(), document.id()];
    document.pdf.stream(content, &deflated(&page.content.finish())?).filter(Filter::FlateDecode);
    let mut object = document.pdf.page(id);
    object.parent(parent).contents(content);
    object.media_box(Rect::new(0.0, 0.0, width * POINTS_A_PIXEL, height * POINTS_A_PIXEL));
    let mut resources = object.resources();
    let mut states = resources.ext_g_states();
    for alpha in page.alphas {
        let opacity = f32::from(alpha) / 255.0;
        let mut state = states.insert(Name(format!("a{alpha}").as_bytes())).dict();
        state.pair(Name(b"ca"), opacity).pair(Name(b"CA"), opacity);
    }
    drop(states);
    let images = Vec::from_iter(page.images.iter().enumerate().map(|(index, &id)| (format!("i{index}"), id)));
    resources.x_objects().pairs(images.iter().map(|(name, id)| (Name(name.as_bytes()), *id)));
    resources.fonts().pairs(fonts.ids().map(|(name, id)| (Name(name.as_bytes()), id)));
    Ok(id)
}

/// A PDF that grows a page at a time.
pub(super) struct Book {
    document: Document,
    fonts: Fonts,
    /// The parent of the pages.
    tree: Ref,
    pages: Vec<Ref>,
}

impl Book {
    /// With the fonts that these drawings need, and no page yet.
    pub fn begin(drawings: &[Drawing]) -> io::Result<Self> {
        let mut document = Document { pdf: Pdf::new(), next: Ref::new(1) };
        let tree = document.id();
        let fonts = Fonts::embed(drawings.iter().flat_map(Drawing::texts), &mut document)?;
        Ok(Self { document, fonts, tree, pages: Vec::new() })
    }

    pub fn add(&mut self, drawing: &Drawing) -> io::Result<()> {
        self.pages.push(page(drawing, &self.fonts, self.tree, &mut self.document)?);
        Ok(())
    }

    pub fn finish(mut self, title: Option<&str>) -> Vec<u8> {
        let [catalog, info] = [self.document.id(), self.document.id()];
        let mut pdf = self.document.pdf;
        pdf.catalog(catalog).pages(self.tree);
        pdf.pages(self.tree).count(self.pages.len() as i32).kids(self.pages);
        let mut about = pdf.document_info(info);
        about.producer(TextStr("vizmorph"));
        title.into_iter().for_each(|title| _ = about.title(TextStr(title)));
        drop(about);
        pdf.finish()
    }
}

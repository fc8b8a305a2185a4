//! A drawing as SVG. Its fonts go with it, cut down to the characters that it uses.

use std::collections::BTreeMap;
use std::fmt::Write as _;
use std::io::{self, Write};

use base64::prelude::{BASE64_STANDARD, Engine};
use kurbo::{BezPath, PathEl};

use crate::marks::font_file::Subset;
use crate::marks::svg::escaped;
use crate::marks::typeset::{FontId, Letter};
use crate::marks::{Color, Drawing, Element, Text};

/// A font in which each character has one glyph. Figures of equal width need a second one.
struct Face {
    font: FontId,
    glyphs: BTreeMap<char, u16>,
}

#[derive(Default)]
struct Faces(Vec<Face>);

impl Faces {
    /// The first that has, or can take, the glyphs of all these letters of one font. So a number is not torn apart.
    fn index(&mut self, letters: &[(char, &Letter)]) -> usize {
        let font = letters[0].1.glyph.font;
        let glyphs = || letters.iter().map(|(character, letter)| (*character, letter.glyph.index));
        let suits = |face: &Face| {
            face.font == font
                && glyphs().all(|(character, glyph)| face.glyphs.get(&character).is_none_or(|&own| own == glyph))
        };
        let index = self.0.iter().position(suits).unwrap_or(self.0.len());
        self.0.resize_with(self.0.len().max(index + 1), || Face { font, glyphs: BTreeMap::new() });
        self.0[index].glyphs.extend(glyphs());
        index
    }

    /// The classes `f0`, `f1` and so on, one for each face. A viewer that ignores embedded fonts falls back on the
    /// installed family.
    fn style(&self) -> String {
        let mut style = String::new();
        for (index, Face { font, glyphs }) in self.0.iter().enumerate() {
            let Some(subset) = Subset::of(*font, glyphs.values().copied()) else { continue };
            let family = subset.family.replace(|letter: char| !letter.is_alphanumeric(), " ");
            let (file, weight) = (subset.with_characters(glyphs).unwrap_or_default(), subset.weight);
            // Two figures in one web page must not take each other's subsets.
            let name = format!("{family} {:08x}", super::checksum(&file));
            let data = BASE64_STANDARD.encode(file);
            _ = writeln!(
                style,
                "@font-face{{font-family:'{name}';font-weight:{weight};src:url(data:font/otf;base64,{data})}}"
            );
            _ = writeln!(style, ".f{index}{{font-family:'{name}','{family}',sans-serif;font-weight:{weight}}}");
        }
        style
    }
}

/// Puts a checksum of the style sheet in the names of its classes, both there and in the body.
///
/// The style sheet of an inline SVG applies to the whole web page, so `f0` alone would reach the text of every other
/// figure. Renaming keeps the selectors to a single class, which asks the least of a drawing program's importer.
fn with_unique_classes(style: &str, body: &str) -> (String, String) {
    let prefix = format!("vizmorph-{:08x}-", super::checksum(style.as_bytes()));
    // A rule for a class starts a line, after its font's. Quotes in a label are escaped, so no label is changed.
    (style.replace("\n.f", &format!("\n.{prefix}f")), body.replace("class=\"f", &format!("class=\"{prefix}f")))
}

fn short(value: impl Into<f64>) -> f64 {
    (value.into() * 100.0).round() / 100.0 + 0.0
}

fn paint(name: &str, color: Color) -> String {
    let [red, green, blue, alpha] = color.to_rgba();
    let opacity = (alpha < 255).then(|| format!(" {name}-opacity=\"{:.3}\"", color.opacity()));
    format!("{name}=\"#{red:02x}{green:02x}{blue:02x}\"{}", opacity.unwrap_or_default())
}

fn data(path: &BezPath) -> String {
    let command = |element: PathEl| {
        let (letter, points) = match element {
            PathEl::MoveTo(to) => ('M', vec![to]),
            PathEl::LineTo(to) => ('L', vec![to]),
            PathEl::QuadTo(control, to) => ('Q', vec![control, to]),
            PathEl::CurveTo(first, second, to) => ('C', vec![first, second, to]),
            PathEl::ClosePath => ('Z', Vec::new()),
        };
        let points = Vec::from_iter(points.iter().map(|at| format!("{} {}", short(at.x), short(at.y))));
        format!("{letter}{}", points.join(" "))
    };
    path.iter().map(command).collect()
}

/// Where each character has a glyph of its own, in the order of reading, it is put just where it was set.
fn text<'a>(text: &'a Text, faces: &mut Faces) -> String {
    let Text { origin, size, .. } = *text;
    let [x, y] = origin.to_array().map(short);
    let turn =
        (text.angle != 0.0).then(|| format!(" transform=\"rotate({} {x} {y})\"", short(text.angle.to_degrees())));
    let fill = paint("fill", text.color);
    let open = format!("<text y=\"{y}\" font-size=\"{}\" {fill}{}", short(size), turn.unwrap_or_default());
    let placed = |letter: &'a Letter| {
        let character =
            letter.text.parse::<char>().ok().filter(|_| !letter.is_right_to_left && letter.offset.y == 0.0)?;
        Some((character, letter))
    };
    let Some(placed) = text.letters.iter().map(placed).collect::<Option<Vec<_>>>() else {
        // The viewer shapes joined scripts itself.
        let room = format!("x=\"{x}\" textLength=\"{}\" lengthAdjust=\"spacingAndGlyphs\"", short(text.width));
        return format!("{open} {room} font-family=\"Inter,sans-serif\">{}</text>", escaped(&text.words));
    };
    let span = |run: &[(char, &Letter)]| {
        let places = run.iter().map(|(_, letter)| short(origin.x + letter.offset.x * size).to_string());
        let words = escaped(&String::from_iter(run.iter().map(|(character, _)| character)));
        (format!("class=\"f{}\" x=\"{}\"", faces.index(run), Vec::from_iter(places).join(" ")), words)
    };
    match &Vec::from_iter(placed.chunk_by(|a, b| a.1.glyph.font == b.1.glyph.font).map(span))[..] {
        [(attributes, words)] => format!("{open} {attributes}>{words}</text>"),
        spans => {
            let spans = spans.iter().map(|(attributes, words)| format!("<tspan {attributes}>{words}</tspan>"));
            format!("{open}>{}</text>", String::from_iter(spans))
        }
    }
}

fn element(element: &Element, faces: &mut Faces) -> io::Result<String> {
    Ok(match element {
        Element::Dot { center, radius, color } => {
            let [x, y, radius] = [center.x, center.y, *radius].map(short);
            format!("<circle cx=\"{x}\" cy=\"{y}\" r=\"{radius}\" {}/>", paint("fill", *color))
        }
        Element::Fill { path, color } => format!("<path d=\"{}\" {}/>", data(path), paint("fill", *color)),
        Element::Stroke { path, width, is_round, color } => {
            let cap = if *is_round { " stroke-linecap=\"round\"" } else { "" };
            format!("<path d=\"{}\" {} stroke-width=\"{}\"{cap}/>", data(path), paint("stroke", *color), short(*width))
        }
        Element::Text(own) => text(own, faces),
        Element::Image { corner: [x, y], pixels } => {
            let mut file = Vec::new();
            super::png::still(pixels, png::Compression::Balanced, &mut file)?;
            let ((width, height), data) = (pixels.dimensions(), BASE64_STANDARD.encode(file));
            format!(
                "<image x=\"{x}\" y=\"{y}\" width=\"{width}\" height=\"{height}\" xlink:href=\"data:image/png;base64,{data}\"/>"
            )
        }
    })
}

pub(crate) fn write(drawing: &Drawing, title: Option<&str>, out: &mut dyn Write) -> io::Result<()> {
    let [width, height] = drawing.size;
    let (mut faces, mut clips, mut body) = (Faces::default(), Vec::new(), String::new());
    for (clip, elements) in &drawing.layers {
        if *clip == [0, 0, width, height] {
            body.push_str("<g>\n");
        } else {
            let [x, y, width, height] = clip;
            let id = format!("clip-{x}-{y}-{width}-{height}");
            if !clips.contains(clip) {
                clips.push(*clip);
                let rect = format!("<rect x=\"{x}\" y=\"{y}\" width=\"{width}\" height=\"{height}\"/>");
                _ = writeln!(body, "<clipPath id=\"{id}\">{rect}</clipPath>");
            }
            _ = writeln!(body, "<g clip-path=\"url(#{id})\">");
        }
        for own in elements {
            _ = writeln!(body, "{}", element(own, &mut faces)?);
        }
        body.push_str("</g>\n");
    }
    writeln!(
        out,
        "<svg xmlns=\"http://www.w3.org/2000/svg\" xmlns:xlink=\"http://www.w3.org/1999/xlink\" width=\"{width}\" \
         height=\"{height}\" viewBox=\"0 0 {width} {height}\" fill=\"none\" fill-rule=\"evenodd\" \
         stroke-linejoin=\"round\" text-rendering=\"geometricPrecision\" xml:space=\"preserve\">"
    )?;
    title.iter().try_for_each(|title| writeln!(out, "<title>{}</title>", escaped(title)))?;
    let (style, body) = with_unique_classes(&faces.style(), &body);
    writeln!(out, "<style>\n{style}</style>")?;
    if !drawing.background.is_invisible() {
        writeln!(out, "<rect width=\"{width}\" height=\"{height}\" {}/>", paint("fill", drawing.background))?;
    }
    writeln!(out, "{body}</svg>")
}

//! Walks an SVG's tree, and writes each part of it warped.

use std::collections::BTreeSet;
use std::fmt::Write;

use base64::prelude::{BASE64_STANDARD, Engine};
use glam::{DAffine2, DVec2, dvec2};
use resvg::usvg::{self, Group, Node, Paint, Transform};

use super::cut::Cutter;
use super::paths::{affine, bounds, flattened, matrix, mean_scale, middle, path_data};
use super::{escaped, opacity_attribute};
use crate::shape::Bounds;

/// Writes one picture as one link shows it.
pub(super) struct Writer<'a> {
    pub out: &'a mut String,
    pub notes: &'a mut BTreeSet<&'static str>,
    /// The last number used in an id.
    pub ids: &'a mut usize,
    pub cutter: &'a Cutter,
    /// In front of the ids of the picture's own gradients and patterns.
    pub prefix: String,
    /// How much larger the destination is than the source.
    pub scale: f64,
    pub page: Bounds,
    pub labels: super::text::Labels,
}

impl Writer<'_> {
    pub fn line(&mut self, line: String) {
        self.out.push_str(&line);
        self.out.push('\n');
    }

    fn new_id(&mut self) -> String {
        *self.ids += 1;
        format!("w{}", self.ids)
    }

    pub fn picture(&mut self, tree: &usvg::Tree, to_canvas: DAffine2, own: Bounds, read: Bounds, opacity: f64) {
        let mut attributes = opacity_attribute("opacity", opacity);
        // What an SVG draws outside its own frame is not a part of the picture.
        let drawn = bounds(tree.root().abs_stroke_bounding_box(), to_canvas);
        if [drawn, read].iter().all(|other| own.grown(1.0).union(*other) != own.grown(1.0)) {
            let corners = vec![own.min, dvec2(own.max.x, own.min.y), own.max, dvec2(own.min.x, own.max.y)];
            let (id, data) = (self.new_id(), path_data(&self.cutter.fill(&[corners])));
            self.line(format!("<clipPath id=\"{id}\"><path d=\"{data}\"/></clipPath>"));
            write!(attributes, " clip-path=\"url(#{id})\"").ok();
        }
        self.line(format!("<g{attributes}>"));
        (self.labels.ground, self.labels.opacity) = (own, opacity as f32);
        self.group(tree.root(), to_canvas);
        self.line("</g>".into());
        self.out.push_str(&self.labels.written);
    }

    fn group(&mut self, group: &Group, outer: DAffine2) {
        let to_canvas = outer * affine(group.transform());
        let outside = (self.labels.ground, self.labels.opacity);
        self.labels.opacity *= group.opacity().get();
        let mut attributes = opacity_attribute("opacity", group.opacity().get());
        if let Some(clip) = group.clip_path() {
            attributes.push_str(&self.clip(clip, to_canvas));
            let Bounds { min, max } = bounds(clip.root().bounding_box(), to_canvas * affine(clip.transform()));
            self.labels.ground = Bounds { min: min.max(outside.0.min), max: max.min(outside.0.max) };
        }
        if let Some(mask) = group.mask() {
            let id = self.new_id();
            let kind = if mask.kind() == usvg::MaskType::Alpha { "alpha" } else { "luminance" };
            let ([x, y], [width, height]) = (self.page.min.to_array(), self.page.size().to_array());
            let place = format!("x=\"{x}\" y=\"{y}\" width=\"{width}\" height=\"{height}\"");
            self.line(format!("<mask id=\"{id}\" mask-type=\"{kind}\" maskUnits=\"userSpaceOnUse\" {place}>"));
            let labels = std::mem::take(&mut self.labels.written);
            self.group(mask.root(), to_canvas);
            self.out.push_str(&std::mem::replace(&mut self.labels.written, labels));
            self.line("</mask>".into());
            write!(attributes, " mask=\"url(#{id})\"").ok();
        }
        if !group.filters().is_empty() || group.blend_mode() != usvg::BlendMode::Normal {
            self.notes.insert("the SVG's filters and blend modes were left out; a .png keeps them");
        }
        if !attributes.is_empty() {
            self.line(format!("<g{attributes}>"));
        }
        for node in group.children() {
            match node {
                Node::Group(inner) => self.group(inner, to_canvas),
                Node::Path(path) if path.is_visible() => self.path(path, to_canvas),
                Node::Text(text) => self.text(text, to_canvas),
                Node::Image(image) if image.is_visible() => self.image(image, to_canvas),
                _ => {}
            }
        }
        if !attributes.is_empty() {
            self.line("</g>".into());
        }
        (self.labels.ground, self.labels.opacity) = outside;
    }

    /// Writes a clip path, and gives the attribute that applies it.
    fn clip(&mut self, clip: &usvg::ClipPath, to_canvas: DAffine2) -> String {
        let further = clip.clip_path().map(|further| self.clip(further, to_canvas)).unwrap_or_default();
        let id = self.new_id();
        self.line(format!("<clipPath id=\"{id}\"{further}>"));
        let mut groups = vec![(clip.root(), to_canvas * affine(clip.transform()))];
        while let Some((group, outer)) = groups.pop() {
            let to_canvas = outer * affine(group.transform());
            for node in group.children() {
                match node {
                    Node::Group(inner) => groups.push((inner, to_canvas)),
                    Node::Text(text) => groups.push((text.flattened(), to_canvas)),
                    Node::Path(path) => {
                        let data = path_data(&self.cutter.fill(&self.lines(path, to_canvas)));
                        self.line(format!("<path clip-rule=\"{}\" d=\"{data}\"/>", fill_rule(path)));
                    }
                    Node::Image(_) => {}
                }
            }
        }
        self.line("</clipPath>".into());
        format!(" clip-path=\"url(#{id})\"")
    }

    fn lines(&self, path: &usvg::Path, to_canvas: DAffine2) -> Vec<Vec<DVec2>> {
        flattened(path.data(), to_canvas, 0.03 / self.scale.max(1.0))
    }

    /// The attributes for a fill or a stroke. `to_page` places a gradient or a pattern.
    pub fn paint(
        &mut self,
        name: &str,
        paint: &Paint,
        opacity: usvg::Opacity,
        to_page: impl FnOnce() -> DAffine2,
    ) -> String {
        let copy = |writer: &mut Self, element: &str, kind: &str, original: &str, own: Transform| {
            writer.notes.insert("gradients and patterns are moved and stretched with their shapes, but not bent");
            let id = writer.new_id();
            let original = escaped(&(writer.prefix.clone() + original));
            let placed = matrix(to_page() * affine(own));
            writer.line(format!("<{element} id=\"{id}\" xlink:href=\"#{original}\" {kind}Transform=\"{placed}\"/>"));
            format!("url(#{id})")
        };
        let value = match paint {
            Paint::Color(color) => crate::Color::rgb(color.red, color.green, color.blue).to_string(),
            Paint::LinearGradient(own) => copy(self, "linearGradient", "gradient", own.id(), own.transform()),
            Paint::RadialGradient(own) => copy(self, "radialGradient", "gradient", own.id(), own.transform()),
            Paint::Pattern(own) => copy(self, "pattern", "pattern", own.id(), own.transform()),
        };
        format!(" {name}=\"{value}\"{}", opacity_attribute(&format!("{name}-opacity"), opacity.get()))
    }

    fn path(&mut self, path: &usvg::Path, to_canvas: DAffine2) {
        let (lines, cutter) = (self.lines(path, to_canvas), self.cutter);
        let to_page = || cutter.nearest_tangent(to_canvas.transform_point2(middle(path.data().bounds()))) * to_canvas;
        let mut elements = Vec::new();
        if let Some((fill, cut)) =
            path.fill().map(|fill| (fill, cutter.fill(&lines))).filter(|(_, cut)| !cut.is_empty())
        {
            let paint = self.paint("fill", fill.paint(), fill.opacity(), to_page);
            elements.push(format!("<path{paint} fill-rule=\"{}\" d=\"{}\"/>", fill_rule(path), path_data(&cut)));
        }
        if let Some((stroke, cut)) =
            path.stroke().map(|stroke| (stroke, cutter.stroke(&lines))).filter(|(_, cut)| !cut.is_empty())
        {
            let scale = (self.scale * mean_scale(to_canvas)) as f32;
            let mut style = self.paint("stroke", stroke.paint(), stroke.opacity(), to_page);
            let cap = format!("{:?}", stroke.linecap()).to_lowercase();
            let join = format!("{:?}", stroke.linejoin()).to_lowercase().replace("clip", "");
            let width = stroke.width().get() * scale;
            write!(style, " stroke-width=\"{width}\" stroke-linecap=\"{cap}\" stroke-linejoin=\"{join}\"").ok();
            if let Some(dashes) = stroke.dasharray() {
                let dashes: Vec<_> = dashes.iter().map(|dash| (dash * scale).to_string()).collect();
                write!(style, " stroke-dasharray=\"{}\"", dashes.join(" ")).ok();
            }
            elements.push(format!("<path fill=\"none\"{style} d=\"{}\"/>", path_data(&cut)));
        }
        if path.paint_order() == usvg::PaintOrder::StrokeAndFill {
            elements.reverse();
        }
        elements.into_iter().for_each(|element| self.line(element));
    }

    fn image(&mut self, image: &usvg::Image, to_canvas: DAffine2) {
        let (kind, bytes) = match image.kind() {
            usvg::ImageKind::SVG(tree) => return self.group(tree.root(), to_canvas),
            usvg::ImageKind::PNG(bytes) => ("png", bytes),
            usvg::ImageKind::JPEG(bytes) => ("jpeg", bytes),
            usvg::ImageKind::GIF(bytes) => ("gif", bytes),
            usvg::ImageKind::WEBP(bytes) => ("webp", bytes),
        };
        let size = dvec2(image.size().width().into(), image.size().height().into());
        let corners =
            [DVec2::ZERO, DVec2::X, DVec2::ONE, DVec2::Y].map(|corner| to_canvas.transform_point2(corner * size));
        let outline = self.cutter.fill(&[corners.to_vec()]);
        if outline.is_empty() {
            return;
        }
        self.notes.insert("images inside the SVG are moved and stretched, but not bent; a .png bends them");
        let (id, placed) = (self.new_id(), self.cutter.nearest_tangent(corners[0].midpoint(corners[2])) * to_canvas);
        let outline = path_data(&outline);
        self.line(format!("<clipPath id=\"{id}\"><path d=\"{outline}\"/></clipPath><g clip-path=\"url(#{id})\">"));
        let (data, placed) = (BASE64_STANDARD.encode(bytes.as_slice()), matrix(placed));
        let size = format!("width=\"{}\" height=\"{}\"", size.x, size.y);
        self.line(format!("<image {size} transform=\"{placed}\" xlink:href=\"data:image/{kind};base64,{data}\"/></g>"));
    }
}

fn fill_rule(path: &usvg::Path) -> &'static str {
    if path.fill().is_some_and(|fill| fill.rule() == usvg::FillRule::EvenOdd) { "evenodd" } else { "nonzero" }
}

//! Vector mode: SVG in, SVG out. Paths follow the warp, and text is set anew where the warp takes it.
//!
//! usvg resolves styles, units and references first, so that only groups, paths, images and text are left.

mod cut;
mod paths;
mod text;
mod writer;

use std::collections::BTreeSet;

use glam::{DAffine2, dvec2};
use resvg::usvg;

use self::cut::Cutter;
use self::writer::Writer;
use crate::marks::svg::{escaped, parse};
use crate::shape::{Band, Bounds};
use crate::spec::CanvasSpec;
use crate::{Error, Result};

/// The results that lie on `page`, and what the user should know about them.
pub(super) fn document(doc: &CanvasSpec, page: Bounds, title: Option<&str>) -> Result<(String, Vec<String>)> {
    let [x, y, width, height] = [page.min.x, page.min.y, page.size().x, page.size().y].map(short);
    let out = &mut format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" xmlns:xlink=\"http://www.w3.org/1999/xlink\" \
         width=\"{width}\" height=\"{height}\" viewBox=\"{x} {y} {width} {height}\">\n"
    );
    out.extend(title.map(|title| format!("<title>{}</title>\n", escaped(title))));
    let (notes, ids) = (&mut BTreeSet::new(), &mut 0);
    for (_, link) in doc.live_links() {
        let [from, to] = [link.from, link.to].map(|shape| Band::new(&doc.shapes[shape]));
        let cutter = Cutter::new(&from, &to);
        for image in doc.images.iter().filter(|image| image.bounds().overlap(from.bounds) > 0.0) {
            let tree = image.pixels().and_then(|pixels| pixels.svg.as_deref().map(parse));
            let refusal = "an .svg is made only from SVG pictures, and this one is pixels; write a .png";
            let tree = tree.ok_or_else(|| Error::setting(refusal))??;
            let bounds = image.bounds();
            let fit = bounds.size() / dvec2(tree.size().width().into(), tree.size().height().into());
            *ids += 1;
            let (prefix, scale) = (format!("p{ids}-"), (to.area() / from.area()).sqrt());
            out.push_str(&paint_servers(&tree, &prefix));
            let mut writer =
                Writer { out, notes, ids, cutter: &cutter, prefix, scale, page, labels: Default::default() };
            let to_canvas = DAffine2::from_scale_angle_translation(fit, 0.0, bounds.min);
            writer.picture(&tree, to_canvas, bounds, from.bounds, link.opacity * image.opacity);
        }
    }
    out.push_str("</svg>\n");
    Ok((std::mem::take(out), notes.iter().map(|&note| note.to_owned()).collect()))
}

/// The tree's gradients and patterns, as usvg writes them, for the warped paths to refer to.
fn paint_servers(tree: &usvg::Tree, prefix: &str) -> String {
    if tree.linear_gradients().is_empty() && tree.radial_gradients().is_empty() && tree.patterns().is_empty() {
        return String::new();
    }
    let written = tree.to_string(&usvg::WriteOptions { id_prefix: Some(prefix.into()), ..Default::default() });
    let defs = written.find("<defs>").zip(written.rfind("</defs>"));
    defs.map_or_else(String::new, |(start, end)| format!("{}</defs>\n", &written[start..end]))
}

/// An attribute for an opacity, unless that is 1.
fn opacity_attribute(name: &str, opacity: impl Copy + Into<f64> + std::fmt::Display) -> String {
    if opacity.into() < 1.0 { format!(" {name}=\"{opacity}\"") } else { String::new() }
}

fn short(number: f64) -> f64 {
    // Adding 0 turns -0 into 0.
    (number * 100.0).round() / 100.0 + 0.0
}

//! SVG that looks the same on every machine.

use std::sync::Arc;

use image::RgbaImage;
use resvg::tiny_skia;
use resvg::usvg::{self, fontdb};

use super::fonts::REGULAR_FONT;
use crate::{Error, Result};

/// Parses an SVG with the bundled font alone, and follows no links.
pub(crate) fn parse(svg: &str) -> Result<usvg::Tree> {
    if cfg!(browser) {
        return Err(crate::data::DataError::not_in_browser("SVG").into());
    }
    let mut fonts = fontdb::Database::new();
    fonts.load_font_source(fontdb::Source::Binary(Arc::new(REGULAR_FONT)));
    // The last resort of every family.
    fonts.set_serif_family("Inter");
    let image_href_resolver = usvg::ImageHrefResolver { resolve_string: Box::new(|_, _| None), ..Default::default() };
    let fault = |error: &dyn std::fmt::Display| Error::setting(format!("the SVG cannot be warped ({error})"));
    let options = roxmltree::ParsingOptions { allow_dtd: true, ..Default::default() };
    let document = roxmltree::Document::parse_with_options(svg, options).map_err(|error| fault(&error))?;
    let options = usvg::Options { image_href_resolver, fontdb: fonts.into(), ..Default::default() };
    usvg::Tree::from_xmltree(&document, &options).map_err(|error| fault(&error))
}

/// At its own size.
pub(crate) fn rasterize(svg: &str) -> Result<RgbaImage> {
    let tree = parse(svg)?;
    let size = tree.size().to_int_size();
    let image = tiny_skia::Pixmap::new(size.width(), size.height()).and_then(|mut pixels| {
        resvg::render(&tree, tiny_skia::Transform::identity(), &mut pixels.as_mut());
        RgbaImage::from_raw(size.width(), size.height(), pixels.take_demultiplied())
    });
    Ok(image.unwrap_or_default())
}

/// Text that stays text in XML or HTML, between tags or in double quotes. XML has no place for control characters.
pub(crate) fn escaped(text: &str) -> String {
    let text = text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;");
    let is_control = |letter: char| letter.is_control() && !"\t\n".contains(letter);
    text.replace(is_control, " ").replace(['\u{fffe}', '\u{ffff}'], " ")
}

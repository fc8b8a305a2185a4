//! Raster images and SVG, as upright RGBA pixels.

use std::io::BufReader;
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;

use image::{DynamicImage, ImageDecoder, ImageFormat, ImageReader};
use resvg::tiny_skia;
use resvg::usvg::{self, fontdb};

use super::guard::contained;
use super::job::Job;
use super::source::Source;
use super::tiff_palette;
use crate::data::error::counted;
use crate::data::{DataError, Picture, limits};

const FORMAT: &str = "as an image";
/// The widest pixel that a decoder yields: four 32-bit floats.
const MOST_BYTES_A_PIXEL: u64 = 16;
/// No format here packs pixels tighter than this, short of a blank picture in WebP.
const MOST_PIXELS_A_BYTE: u64 = 1 << 15;

fn decoding_fault(error: image::ImageError) -> DataError {
    match error {
        image::ImageError::Unsupported(kind) if kind.format_hint() != image::error::ImageFormatHint::Unknown => {
            DataError::Unsupported(format!("{kind}; save the image as PNG"))
        }
        other => fault(other),
    }
}

fn fault(error: impl std::fmt::Display) -> DataError {
    DataError::malformed(FORMAT, error)
}

pub(super) fn raster(source: &Source) -> Result<Picture, DataError> {
    let Some((grey, colours)) = tiff_palette::as_grey(source)? else { return decode(source) };
    let mut picture = decode(&grey)?;
    for pixel in picture.rgba.chunks_exact_mut(4) {
        let colour = colours[usize::from(pixel[0])];
        pixel[..3].copy_from_slice(&colour);
    }
    Ok(picture)
}

fn decode(source: &Source) -> Result<Picture, DataError> {
    contained(FORMAT, || {
        let mut reader = ImageReader::new(BufReader::new(source.at(0))).with_guessed_format()?;
        let format = reader.format();
        let mut allowed = image::Limits::no_limits();
        allowed.max_alloc = Some(limits::PIXELS.0 * MOST_BYTES_A_PIXEL);
        reader.limits(allowed);
        let mut decoder = reader.into_decoder().map_err(decoding_fault)?;
        let (width, height) = decoder.dimensions();
        let pixels = u64::from(width) * u64::from(height);
        limits::PIXELS.check(pixels)?;
        if pixels == 0 || (pixels / MOST_PIXELS_A_BYTE > source.size() && format != Some(ImageFormat::WebP)) {
            return Err(fault(format!("{} bytes cannot hold {width} x {height} pixels", source.size())));
        }
        if format == Some(ImageFormat::Jpeg) && !jpeg_is_whole(&source.head(usize::MAX)?) {
            return Err(fault("the JPEG data stops before its end marker"));
        }
        let orientation = decoder.orientation().unwrap_or(image::metadata::Orientation::NoTransforms);
        let mut image = DynamicImage::from_decoder(decoder).map_err(decoding_fault)?;
        image.apply_orientation(orientation);
        let image = image.into_rgba8();
        Ok(Picture { width: image.width(), height: image.height(), rgba: image.into_raw(), svg: None })
    })
}

/// The decoder would fill a truncated JPEG with grey and say nothing.
fn jpeg_is_whole(bytes: &[u8]) -> bool {
    // Segments are stepped over by their lengths, since a thumbnail inside one has an end marker of its own.
    let mut at = 2;
    while let Some(&[0xff, marker, high, low]) = bytes.get(at..at + 4) {
        match marker {
            0xda => break,
            0xff => at += 1,
            _ => at += 2 + usize::from(u16::from_be_bytes([high, low])),
        }
    }
    bytes.get(at..).is_some_and(|scans| memchr::memmem::rfind(scans, b"\xff\xd9").is_some())
}

/// Draws an SVG at its own size. Links to other files and to the network are never followed.
pub(super) fn svg(document: &roxmltree::Document, job: &mut Job) -> Result<Picture, DataError> {
    let linked = AtomicUsize::new(0);
    // Fonts are looked for only if there is text to draw, here or in a picture within.
    let has_text = document.descendants().any(|node| ["text", "image"].contains(&node.tag_name().name()));
    let fonts = if has_text { system_fonts() } else { fontdb::Database::new() };
    let lacks_fonts = fonts.is_empty() && document.descendants().any(|node| node.tag_name().name() == "text");
    let image_href_resolver = usvg::ImageHrefResolver {
        resolve_data: usvg::ImageHrefResolver::default_data_resolver(),
        resolve_string: Box::new(|_, _| {
            linked.fetch_add(1, Relaxed);
            None
        }),
    };
    let options = usvg::Options { image_href_resolver, fontdb: fonts.into(), ..Default::default() };
    let picture = contained("SVG", || {
        let tree = usvg::Tree::from_xmltree(document, &options);
        let tree = tree.map_err(|error| DataError::malformed("SVG", error))?;
        let size = tree.size();
        let [width, height] = [size.width(), size.height()].map(|side| side.round().max(1.0) as u32);
        limits::PIXELS.check(u64::from(width) * u64::from(height))?;
        let mut canvas =
            tiny_skia::Pixmap::new(width, height).ok_or_else(|| DataError::malformed("SVG", "it is too wide"))?;
        let fit = tiny_skia::Transform::from_scale(width as f32 / size.width(), height as f32 / size.height());
        resvg::render(&tree, fit, &mut canvas.as_mut());
        Ok(Picture { width, height, rgba: canvas.take_demultiplied(), svg: Some(document.input_text().to_owned()) })
    })?;
    if lacks_fonts {
        job.warn("the SVG's text was left out, because no fonts are installed");
    }
    if linked.load(Relaxed) > 0 {
        let count = counted(linked.load(Relaxed), "image");
        job.warn(format!("left out {count} that the SVG links to; embed them to see them"));
    }
    Ok(picture)
}

/// The installed fonts, with a real family behind each generic name: usvg drops text whose font it cannot find.
fn system_fonts() -> fontdb::Database {
    let mut fonts = fontdb::Database::new();
    fonts.load_system_fonts();
    let installed = |fonts: &fontdb::Database, family: fontdb::Family| {
        let face = fonts.face(fonts.query(&fontdb::Query { families: &[family], ..Default::default() })?)?;
        Some(face.families.first()?.0.clone())
    };
    let usual = ["Arial", "Helvetica", "Liberation Sans", "DejaVu Sans", "Noto Sans"].map(fontdb::Family::Name);
    let sans = [fontdb::Family::SansSerif].into_iter().chain(usual).find_map(|family| installed(&fonts, family));
    if let Some(sans) = sans.or_else(|| Some(fonts.faces().next()?.families.first()?.0.clone())) {
        if installed(&fonts, fontdb::Family::Serif).is_none() {
            fonts.set_serif_family(&sans);
        }
        fonts.set_sans_serif_family(sans);
    }
    fonts
}

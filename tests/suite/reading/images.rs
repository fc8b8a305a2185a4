//! Raster images and SVG.

use std::io::Cursor;

use image::{DynamicImage, ImageFormat, Rgb, RgbImage};
use vizmorph::data::{Dataset, Loaded, Picture};

use super::{assert_says, assert_warns, fixture, load, refusal};

pub(super) const SVG: &str = r#"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 4 2"><rect width="2" height="2" fill="red" opacity="0.5"/></svg>"#;
pub(super) const FORMATS: [ImageFormat; 5] =
    [ImageFormat::Png, ImageFormat::WebP, ImageFormat::Gif, ImageFormat::Bmp, ImageFormat::Tiff];

fn red_and_blue() -> DynamicImage {
    RgbImage::from_fn(2, 1, |x, _| Rgb(if x == 0 { [255, 0, 0] } else { [0, 0, 255] })).into()
}

fn encode(image: &DynamicImage, format: ImageFormat) -> Vec<u8> {
    let mut bytes = Cursor::new(Vec::new());
    image.write_to(&mut bytes, format).unwrap();
    bytes.into_inner()
}

pub(super) fn sample(format: ImageFormat) -> Vec<u8> {
    encode(&red_and_blue(), format)
}

fn picture(loaded: Loaded) -> Picture {
    match loaded.dataset {
        Dataset::Image(picture) => picture,
        other => panic!("not an image: {other:?}"),
    }
}

#[test]
fn every_raster_format_and_depth_gives_rgba() {
    let deep = encode(&red_and_blue().into_rgb16().into(), ImageFormat::Png);
    let palette = std::fs::read(fixture("palette.tiff")).unwrap();
    for bytes in FORMATS.map(sample).into_iter().chain([deep, palette]) {
        assert_eq!(picture(load(bytes)).rgba(), [255, 0, 0, 255, 0, 0, 255, 255]);
    }
    let one_bit = picture(load(std::fs::read(fixture("one-bit.png")).unwrap()));
    assert_eq!(one_bit.rgba()[12..20], [255, 255, 255, 255, 0, 0, 0, 255]);
}

#[test]
fn a_photo_is_turned_as_its_exif_says() {
    // Stored with red on the left, to be turned a quarter clockwise.
    let photo = picture(load(std::fs::read(fixture("turned.jpg")).unwrap()));
    assert_eq!((photo.width(), photo.height()), (8, 16));
    assert!(photo.rgba()[0] > 200 && photo.rgba()[photo.rgba().len() - 2] > 200);
}

#[test]
fn an_svg_is_drawn_with_straight_alpha_and_keeps_its_source() {
    let drawn = picture(load(SVG));
    assert_eq!((drawn.width(), drawn.height(), drawn.svg()), (4, 2, Some(SVG)));
    assert_eq!((&drawn.rgba()[..4], drawn.rgba()[15]), (&[255, 0, 0, 128][..], 0));
}

#[test]
fn an_svg_never_reads_another_file() {
    let folder = tempfile::tempdir().unwrap();
    let other = folder.path().join("other.png");
    std::fs::write(&other, sample(ImageFormat::Png)).unwrap();
    let loaded = load(SVG.replace("<rect", &format!("<image href=\"{}\"", other.display())));
    assert_warns(&loaded, &["1 image", "links"]);
    assert!(picture(loaded).rgba().iter().all(|&byte| byte == 0));
}

#[test]
fn too_many_pixels_are_refused_from_the_header() {
    let mut bitmap = sample(ImageFormat::Bmp);
    bitmap[18..26].copy_from_slice([30_000u32.to_le_bytes(); 2].as_flattened());
    assert_says(&refusal(bitmap, ""), &["limit", "pixels"]);
    assert_says(&refusal(SVG.replace("0 0 4 2", "0 0 90000 90000"), ""), &["limit", "pixels"]);
}

#[test]
fn an_image_is_no_table() {
    assert_says(&load(SVG).into_table().unwrap_err().to_string(), &["image", "table"]);
}

#[test]
fn text_in_an_svg_is_drawn_in_some_font_or_warned_of() {
    let text = r#"<text y="20" font-size="20" font-family="No Such Font">Hi</text>"#;
    let loaded = load(format!(r#"<svg xmlns="http://www.w3.org/2000/svg" width="40" height="30">{text}</svg>"#));
    let warned = loaded.warnings.iter().any(|warning| warning.contains("no fonts"));
    assert_ne!(picture(loaded).rgba().iter().any(|&byte| byte != 0), warned);
}

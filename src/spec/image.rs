//! A picture on the canvas. Once it is read, its spec holds it, so that a saved canvas needs no other file.

use std::fmt;
use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

use base64::prelude::{BASE64_STANDARD, Engine};
use glam::{DVec2, UVec2};
use image::{ImageDecoder, ImageEncoder, RgbaImage};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::{Feed, is_default, within};
use crate::data::{self, Dataset, Inputs, Loaded, ReadOptions};
use crate::files::Loader;
use crate::marks::{Color, Raster, svg};
use crate::shape::{Bounds, FARTHEST};
use crate::{Error, Result, demo};

/// A picture, and where it lies on the canvas. Clones share its pixels.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(from = "Stored", into = "Stored")]
#[non_exhaustive]
pub struct Image {
    /// Its top left corner.
    pub at: [f64; 2],
    /// The size of one of its pixels on the canvas.
    pub scale: f64,
    /// From 0 to 1, on the canvas and in every warp of it.
    pub opacity: f64,
    /// It is hidden until the links of earlier steps have played.
    pub step: u32,
    pub(crate) file: Option<PathBuf>,
    content: Content,
}

#[derive(Clone, Debug, PartialEq)]
enum Content {
    /// Not read yet: base64 from a story, or else the file.
    Unread(Option<String>),
    Unmade(Recipe),
    Read(Arc<Pixels>),
    /// With the grab that it began as.
    Live(Arc<Pixels>, Feed),
}

#[derive(Clone, Copy, Debug)]
struct Recipe(fn() -> Result<Pixels>);

impl PartialEq for Recipe {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::fn_addr_eq(self.0, other.0)
    }
}

pub(crate) struct Pixels {
    pub raster: Raster<Color>,
    pub svg: Option<String>,
    pub warnings: Vec<String>,
    /// The file that it came from, or a PNG that is made when it is first saved.
    encoded: OnceLock<Vec<u8>>,
}

impl Pixels {
    fn new(loaded: Loaded, name: &str, encoded: Option<Vec<u8>>) -> Result<Self> {
        let Dataset::Image(picture) = loaded.dataset else {
            return Err(Error::setting(format!(
                "{name} is not an image; PNG, JPEG, WebP, GIF, BMP, TIFF and SVG can be warped"
            )));
        };
        Ok(Self {
            warnings: loaded.warnings,
            encoded: encoded.map(OnceLock::from).unwrap_or_default(),
            ..Self::from(&picture)
        })
    }

    /// An SVG of our own, which needs no font but the bundled one.
    pub fn drawn(text: String) -> Result<Self> {
        let image = svg::rasterize(&text)?;
        Ok(Self { svg: Some(text), ..image.into() })
    }

    fn decode(name: &str, bytes: Vec<u8>) -> Result<Self> {
        Self::new(data::read_bytes(name, &bytes, &ReadOptions::default())?, name, Some(bytes))
    }

    fn read(path: &Path) -> Result<Self> {
        if let Some(name) = demo::name_in(path) {
            return Self::drawn(demo::pictures::svg(name)?);
        }
        let name = path.display().to_string();
        match path.is_file().then(|| std::fs::read(path)) {
            Some(Ok(bytes)) => Self::decode(&name, bytes),
            // The reader takes pipes, and says what is wrong with anything else.
            _ => Self::new(data::read(path, &ReadOptions::default())?, &name, None),
        }
    }

    fn base64(&self) -> String {
        let bytes = self.encoded.get_or_init(|| {
            let mut bytes = self.svg.clone().unwrap_or_default().into_bytes();
            if bytes.is_empty() {
                let (rgba, size, color) = (self.raster.bytes(), self.raster.extent(), image::ExtendedColorType::Rgba8);
                let written = image::codecs::png::PngEncoder::new(&mut bytes).write_image(rgba, size.x, size.y, color);
                written.expect("a raster holds its own size, and memory takes every write");
            }
            bytes
        });
        bytes.chunks(90).map(|line| BASE64_STANDARD.encode(line) + "\n").collect()
    }
}

/// An upright JPEG without its EXIF and comments, which may say where it was taken. As a PNG it would be far larger.
fn without_metadata(file: &[u8]) -> Option<Vec<u8>> {
    let mut decoder = image::codecs::jpeg::JpegDecoder::new(std::io::Cursor::new(file)).ok()?;
    (decoder.orientation().ok()? == image::metadata::Orientation::NoTransforms).then_some(())?;
    let (mut kept, mut rest) = (file[..2].to_vec(), &file[2..]);
    loop {
        let &[0xff, marker, high, low] = rest.first_chunk()? else { return None };
        if marker == 0xda {
            let end = memchr::memmem::find(rest, b"\xff\xd9")?;
            return Some([&kept, &rest[..end + 2]].concat());
        }
        let (segment, after) = rest.split_at_checked(2 + usize::from(u16::from_be_bytes([high, low])))?;
        // Adobe's segment says how the colours are coded.
        if !matches!(marker, 0xe1..=0xed | 0xef | 0xfe) {
            kept.extend(segment);
        }
        rest = after;
    }
}

impl From<RgbaImage> for Pixels {
    fn from(image: RgbaImage) -> Self {
        // The rest of the crate may count on at least one pixel.
        let image = if image.is_empty() { RgbaImage::new(1, 1) } else { image };
        let size = UVec2::from(image.dimensions());
        let mut rgba = image.into_raw();
        rgba.truncate(4 * size.x as usize * size.y as usize);
        let texels = bytemuck::cast_slice_box::<u8, Color>(rgba.into()).into_vec().into();
        Self { raster: Raster { size: size.into(), texels }, svg: None, warnings: Vec::new(), encoded: OnceLock::new() }
    }
}

impl From<&data::Picture> for Pixels {
    fn from(picture: &data::Picture) -> Self {
        let image = RgbaImage::from_raw(picture.width(), picture.height(), picture.rgba().to_vec()).unwrap_or_default();
        Self { svg: picture.svg().map(str::to_owned), ..image.into() }
    }
}

impl PartialEq for Pixels {
    fn eq(&self, other: &Self) -> bool {
        self.raster.texels.id() == other.raster.texels.id()
    }
}

impl fmt::Debug for Pixels {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{}x{} pixels", self.raster.extent().x, self.raster.extent().y)
    }
}

impl From<RgbaImage> for Image {
    fn from(image: RgbaImage) -> Self {
        Self::holding(image.into())
    }
}

impl Image {
    /// Reads a PNG, JPEG, WebP, GIF, BMP, TIFF or SVG file, or a built-in picture such as `demo:icicle`.
    pub fn open(file: impl Into<PathBuf>) -> Result<Self> {
        let mut image = Self::named(file);
        image.load().map(|()| image)
    }

    /// One that is read when its scene is built.
    pub(crate) fn named(file: impl Into<PathBuf>) -> Self {
        Stored { file: Some(file.into()), ..Stored::default() }.into()
    }

    /// One that is made when its scene is built.
    pub(crate) fn made_by(make: fn() -> Result<Pixels>) -> Self {
        Self { content: Content::Unmade(Recipe(make)), ..Stored::default().into() }
    }

    pub(crate) fn holding(pixels: Pixels) -> Self {
        Self { content: Content::Read(pixels.into()), ..Stored::default().into() }
    }

    /// One that follows a part of the screen. A story holds only its latest grab, so opening one never reads the screen.
    pub(crate) fn live(feed: Feed) -> Self {
        Self { content: Content::Live(feed.latest(), feed), ..Stored::default().into() }
    }

    pub(crate) fn load(&mut self) -> Result<()> {
        self.at.into_iter().try_for_each(|at| within("an image's place", at, -FARTHEST, FARTHEST))?;
        within("an image's scale", self.scale, 1e-4, 1e4)?;
        within("an image's opacity", self.opacity, 0.0, 1.0)?;
        let pixels = match (&self.content, &self.file) {
            (Content::Read(_) | Content::Live(..), _) => return Ok(()),
            (Content::Unmade(Recipe(make)), _) => make()?,
            (Content::Unread(Some(text)), _) => {
                let bytes = BASE64_STANDARD.decode(text.split_whitespace().collect::<String>());
                let damaged = |error| Error::setting(format!("an image in the canvas is damaged ({error})"));
                Pixels::decode("an image in the canvas", bytes.map_err(damaged)?)?
            }
            (Content::Unread(None), Some(file)) => Pixels::read(file)?,
            (Content::Unread(None), None) => return Err(Error::setting("an image needs a `file` or `data`")),
        };
        self.content = Content::Read(pixels.into());
        Ok(())
    }

    /// Takes its file from those in memory.
    pub(crate) fn load_by(&mut self, loader: &Loader) -> Result<()> {
        let Some(file) = self.file.as_ref().filter(|file| loader.is_from_memory(file)) else { return Ok(()) };
        if self.content == Content::Unread(None) {
            let Inputs::Picture(picture) = loader.read(file, &ReadOptions::default())?.0 else {
                return Err(Error::setting(format!("{} is not an image", file.display())));
            };
            self.content = Content::Read(Pixels::from(&*picture).into());
        }
        Ok(())
    }

    /// The same pixels in a format that a browser's player reads, and with nothing else of their file.
    pub(crate) fn flatten(&mut self) {
        let Some(pixels) = self.pixels() else { return };
        let encoded = pixels.encoded.get().and_then(|file| without_metadata(file));
        let encoded = encoded.map(OnceLock::from).unwrap_or_default();
        let plain = Pixels { raster: pixels.raster.clone(), svg: None, warnings: Vec::new(), encoded };
        (self.content, self.file) = (Content::Read(plain.into()), None);
    }

    /// What it shows now. `None` until it is read.
    pub(crate) fn pixels(&self) -> Option<Arc<Pixels>> {
        match &self.content {
            Content::Unread(_) | Content::Unmade(_) => None,
            Content::Read(pixels) => Some(pixels.clone()),
            Content::Live(_, feed) => Some(feed.latest()),
        }
    }

    pub(crate) fn has_content_of(&self, other: &Self) -> bool {
        self.content == other.content
    }

    pub(crate) fn feed(&self) -> Option<&Feed> {
        if let Content::Live(_, feed) = &self.content { Some(feed) } else { None }
    }

    /// A live window that is resized is stretched to the room that it had, so that shapes stay on their content.
    pub(crate) fn bounds(&self) -> Bounds {
        let size = match &self.content {
            Content::Unread(_) | Content::Unmade(_) => DVec2::ZERO,
            Content::Read(pixels) | Content::Live(pixels, _) => pixels.raster.extent().as_dvec2(),
        };
        Bounds::sized(self.at.into(), size * self.scale)
    }
}

#[derive(Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
struct Stored {
    file: Option<PathBuf>,
    at: [f64; 2],
    scale: f64,
    opacity: f64,
    #[serde(skip_serializing_if = "is_default")]
    step: u32,
    /// An image file, in base64.
    data: Option<String>,
}

impl Default for Stored {
    fn default() -> Self {
        Self { file: None, at: [0.0; 2], scale: 1.0, opacity: 1.0, step: 0, data: None }
    }
}

impl From<Stored> for Image {
    fn from(Stored { file, at, scale, opacity, step, data }: Stored) -> Self {
        Self { at, scale, opacity, step, file, content: Content::Unread(data) }
    }
}

impl From<Image> for Stored {
    fn from(image: Image) -> Self {
        let is_built_in = image.file.as_deref().and_then(demo::name_in).is_some();
        let data = match &image.content {
            Content::Unread(data) => data.clone(),
            Content::Unmade(Recipe(make)) => make().ok().map(|pixels| pixels.base64()),
            _ => image.pixels().filter(|_| !is_built_in).map(|pixels| pixels.base64()),
        };
        let Image { at, scale, opacity, step, file, .. } = image;
        Self { file: file.filter(|_| data.is_none()), at, scale, opacity, step, data }
    }
}

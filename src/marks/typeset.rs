//! Shapes and rasterizes text, with no window and no GPU.
//!
//! Text is shaped once, unhinted, so that it scales exactly. The system's fonts are scanned only when the bundled
//! one lacks a character, which keeps start-up fast and pictures the same on every machine.

use std::collections::HashMap;
use std::sync::{Arc, LazyLock, Mutex, MutexGuard, PoisonError};

use cosmic_text::{
    Attrs, Buffer, CacheKey, CacheKeyFlags, Family, FeatureTag, FontFeatures, FontSystem, LayoutGlyph, Metrics,
    Shaping, SwashCache, SwashContent, Weight, Wrap, fontdb,
};
use glam::{IVec2, UVec2, Vec2, ivec2, uvec2, vec2};

use super::missing_fonts;

pub(crate) const REGULAR_FONT: &[u8] = include_bytes!("../../assets/fonts/Inter-Regular.otf");
const BOLD_FONT: &[u8] = include_bytes!("../../assets/fonts/Inter-SemiBold.otf");
const SHAPING_SIZE: f32 = 64.0;
const MOST_CACHED_RUNS: usize = 20_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Face {
    Regular,
    Bold,
    /// Digits of equal width.
    Figures,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct GlyphId {
    pub font: FontId,
    pub index: u16,
    weight: Weight,
}

pub(crate) type FontId = fontdb::ID;

/// A glyph, with the text that it stands for.
pub(crate) struct Letter {
    pub glyph: GlyphId,
    /// In ems from the start of the baseline.
    pub offset: Vec2,
    /// Empty for the later glyphs of a cluster.
    pub text: String,
    pub is_right_to_left: bool,
}

/// One line of shaped text, in ems from the start of its baseline.
#[derive(Debug, Default)]
pub(crate) struct Run {
    pub glyphs: Vec<(GlyphId, Vec2)>,
    pub width: f32,
}

/// A glyph's coverage, and where its top left corner lies from the pen.
pub(crate) struct Bitmap {
    pub offset: IVec2,
    pub size: UVec2,
    pub coverage: Vec<u8>,
}

struct Typesetter {
    fonts: FontSystem,
    has_system_fonts: bool,
    rasterizer: SwashCache,
    runs: [HashMap<String, Arc<Run>>; 3],
}

fn typesetter() -> MutexGuard<'static, Typesetter> {
    static TYPESETTER: LazyLock<Mutex<Typesetter>> = LazyLock::new(|| {
        let mut database = fontdb::Database::new();
        for font in [REGULAR_FONT, BOLD_FONT] {
            database.load_font_source(fontdb::Source::Binary(Arc::new(font)));
        }
        let fonts = FontSystem::new_with_locale_and_db("en-US".into(), database);
        Mutex::new(Typesetter {
            fonts,
            has_system_fonts: false,
            rasterizer: SwashCache::new(),
            runs: Default::default(),
        })
    });
    TYPESETTER.lock().unwrap_or_else(PoisonError::into_inner)
}

pub(crate) fn shape(text: &str, face: Face) -> Arc<Run> {
    let mut typesetter = typesetter();
    if face != Face::Figures || !text.chars().all(|c| c.is_ascii_digit() || ".,−".contains(c)) {
        return typesetter.cached(text, face);
    }
    // A table in motion shows new numbers in every frame. Figures are not kerned, so they are set side by side.
    let mut run = Run::default();
    for character in text.chars() {
        let figure = typesetter.cached(character.encode_utf8(&mut [0; 4]), face);
        run.glyphs.extend(figure.glyphs.iter().map(|&(glyph, at)| (glyph, at + vec2(run.width, 0.0))));
        run.width += figure.width;
    }
    Arc::new(run)
}

/// The glyphs that `shape` gives, from left to right.
pub(crate) fn letters(text: &str, face: Face) -> Vec<Letter> {
    let run = shape(text, face);
    let buffer = typesetter().lay_out(text, face);
    let Some(line) = buffer.layout_runs().next() else { return Vec::new() };
    let mut last_start = None;
    let letter = |(&(glyph, offset), laid): (&(GlyphId, Vec2), &LayoutGlyph)| {
        let is_first = last_start.replace(laid.start) != Some(laid.start);
        let text = line.text.get(laid.start..laid.end).filter(|_| is_first).unwrap_or_default().to_owned();
        Letter { glyph, offset, text, is_right_to_left: laid.level.is_rtl() }
    };
    run.glyphs.iter().zip(line.glyphs).map(letter).collect()
}

/// Gives `read` a font's file, and its index in that.
pub(crate) fn with_font<T>(font: FontId, read: impl FnOnce(&fontdb::FaceInfo, &[u8], u32) -> T) -> Option<T> {
    let typesetter = typesetter();
    let database = typesetter.fonts.db();
    let face = database.face(font)?;
    database.with_face_data(font, |file, index| read(face, file, index))
}

/// Adds fonts to fall back on, where the system has none to scan.
pub(crate) fn add_fonts(files: Vec<Vec<u8>>) {
    if !files.is_empty() {
        let mut typesetter = typesetter();
        let mut database = typesetter.fonts.db().clone();
        files.into_iter().for_each(|file| database.load_font_data(file));
        typesetter.fonts = FontSystem::new_with_locale_and_db("en-US".into(), database);
        typesetter.runs = Default::default();
    }
}

/// The glyph at `size` pixels to the em, moved right by `shift` of a pixel. `None` if it leaves no ink.
pub(crate) fn rasterize(glyph: GlyphId, size: f32, shift: f32) -> Option<Bitmap> {
    let Typesetter { fonts, rasterizer, .. } = &mut *typesetter();
    let (key, _, _) =
        CacheKey::new(glyph.font, glyph.index, size, (shift, 0.0), glyph.weight, CacheKeyFlags::DISABLE_HINTING);
    let image = rasterizer.get_image_uncached(fonts, key)?;
    let coverage = match image.content {
        SwashContent::Mask => image.data,
        SwashContent::Color | SwashContent::SubpixelMask => image.data.chunks_exact(4).map(|pixel| pixel[3]).collect(),
    };
    let place = image.placement;
    let bitmap = Bitmap { offset: ivec2(place.left, -place.top), size: uvec2(place.width, place.height), coverage };
    (!bitmap.coverage.is_empty()).then_some(bitmap)
}

impl Typesetter {
    fn cached(&mut self, text: &str, face: Face) -> Arc<Run> {
        if let Some(run) = self.runs[face as usize].get(text) {
            return run.clone();
        }
        let mut run = self.shape(text, face);
        if !self.has_system_fonts && run.glyphs.iter().any(|(glyph, _)| glyph.index == 0) {
            self.add_system_fonts();
            run = self.shape(text, face);
        }
        let runs = &mut self.runs[face as usize];
        if runs.len() >= MOST_CACHED_RUNS {
            runs.clear();
        }
        runs.entry(text.to_owned()).or_insert(Arc::new(run)).clone()
    }

    fn add_system_fonts(&mut self) {
        self.has_system_fonts = true;
        let mut database = self.fonts.db().clone();
        let bundled: Vec<_> = database.faces().map(|face| face.id).collect();
        database.load_system_fonts();
        // An installed copy of the bundled family must not take its place.
        let is_rival = |face: &&fontdb::FaceInfo| {
            !bundled.contains(&face.id) && face.families.iter().any(|(family, _)| family == "Inter")
        };
        let rivals: Vec<_> = database.faces().filter(is_rival).map(|face| face.id).collect();
        rivals.into_iter().for_each(|id| database.remove_face(id));
        self.fonts = FontSystem::new_with_locale_and_db("en-US".into(), database);
    }

    fn lay_out(&mut self, text: &str, face: Face) -> Buffer {
        let mut features = FontFeatures::new();
        // Contextual alternates would turn a user's "->" or "2x4" into other characters.
        features.disable(FeatureTag::new(b"calt"));
        if face == Face::Figures && !text.contains(['-', ' ', ':']) && text.contains(|c: char| c.is_ascii_digit()) {
            features.enable(FeatureTag::new(b"tnum"));
        }
        let weight = if face == Face::Bold { Weight::SEMIBOLD } else { Weight::NORMAL };
        let attributes = Attrs::new().family(Family::Name("Inter")).weight(weight).font_features(features);
        let breaks_line = |c: char| c.is_control() || matches!(c, '\u{2028}' | '\u{2029}');
        let mut buffer = Buffer::new_empty(Metrics::new(SHAPING_SIZE, SHAPING_SIZE));
        buffer.set_wrap(Wrap::None);
        buffer.set_text(&text.replace(breaks_line, " "), &attributes, Shaping::Advanced, None);
        buffer.shape_until_scroll(&mut self.fonts, false);
        buffer
    }

    fn shape(&mut self, text: &str, face: Face) -> Run {
        let buffer = self.lay_out(text, face);
        let Some(line) = buffer.layout_runs().next() else { return Run::default() };
        let start = line.glyphs.iter().map(|glyph| glyph.x).fold(f32::INFINITY, f32::min);
        if self.has_system_fonts {
            let boxes = line.glyphs.iter().filter(|glyph| glyph.glyph_id == 0);
            boxes
                .filter_map(|glyph| line.text.get(glyph.start..glyph.end))
                .for_each(|letters| missing_fonts::note(letters, line.text));
        }
        let glyphs = line.glyphs.iter().map(|glyph| {
            let id = GlyphId { font: glyph.font_id, index: glyph.glyph_id, weight: glyph.font_weight };
            (id, vec2(glyph.x - start, glyph.y) / SHAPING_SIZE + vec2(glyph.x_offset, -glyph.y_offset))
        });
        Run { glyphs: glyphs.collect(), width: line.line_w / SHAPING_SIZE }
    }
}

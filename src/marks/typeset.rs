//! Shapes and rasterizes text, with no window and no GPU. Text is shaped once, unhinted, so that it scales exactly.

use std::cell::Cell;
use std::collections::HashMap;
use std::ops::Range;
use std::sync::{Arc, LazyLock, Mutex, MutexGuard, PoisonError};

use glam::{IVec2, UVec2, Vec2, ivec2, uvec2, vec2};
use harfrust::{Direction, Feature, ShapeOptions, ShaperData, Tag, UnicodeBuffer};
use resvg::usvg::fontdb::FaceInfo;
use swash::scale::image::Content;
use swash::scale::{Render, ScaleContext, Source, StrikeWith};
use unicode_script::{Script, UnicodeScript};

pub(crate) use super::fonts::FontId;
use super::fonts::Fonts;
use super::missing_fonts;

const MOST_CACHED_RUNS: usize = 20_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Face {
    Regular,
    Bold,
    /// Digits of equal width.
    Figures,
}

/// The regular and the bold font that text is set in. The default is the bundled pair.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Typeface(pub(super) Option<[FontId; 2]>);

thread_local!(static CURRENT: Cell<Typeface> = const { Cell::new(Typeface(None)) });

impl Typeface {
    /// The one that this thread lays text out in. A scene sets it whenever it is built, drawn or pointed at, so that no
    /// view need know of it.
    pub fn current() -> Self {
        CURRENT.get()
    }

    pub fn make_current(self) {
        CURRENT.set(self);
    }

    /// `None` if the file holds no font.
    pub fn of_file(file: Arc<[u8]>) -> Option<Self> {
        typesetter().fonts.of_file(file).map(|fonts| Self(Some(fonts)))
    }

    pub fn of_family(name: &str) -> Result<Self, String> {
        let fonts = &mut typesetter().fonts;
        fonts.of_family(name).map(|own| Self((!fonts.is_bundled(own[0])).then_some(own)))
    }

    /// Its own fonts, unless it is the bundled one.
    #[cfg(not(browser))]
    pub fn fonts(self) -> impl Iterator<Item = FontId> {
        self.0.into_iter().flatten()
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct GlyphId {
    pub font: FontId,
    pub index: u16,
}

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
    fonts: Fonts,
    shapers: HashMap<FontId, ShaperData>,
    rasterizer: ScaleContext,
    /// What the rasterizer knows each font by.
    keys: HashMap<FontId, swash::CacheKey>,
    runs: HashMap<(Typeface, Face), HashMap<String, Arc<Run>>>,
}

fn typesetter() -> MutexGuard<'static, Typesetter> {
    static TYPESETTER: LazyLock<Mutex<Typesetter>> = LazyLock::new(|| {
        let (shapers, rasterizer, keys, runs) = Default::default();
        Mutex::new(Typesetter { fonts: Fonts::new(), shapers, rasterizer, keys, runs })
    });
    TYPESETTER.lock().unwrap_or_else(PoisonError::into_inner)
}

pub(crate) fn shape(text: &str, face: Face, typeface: Typeface) -> Arc<Run> {
    let mut typesetter = typesetter();
    if face != Face::Figures || !text.chars().all(|c| c.is_ascii_digit() || ".,−".contains(c)) {
        return typesetter.cached(text, face, typeface);
    }
    // A table in motion shows new numbers in every frame. Figures are not kerned, so they are set side by side.
    let mut run = Run::default();
    for character in text.chars() {
        let figure = typesetter.cached(character.encode_utf8(&mut [0; 4]), face, typeface);
        run.glyphs.extend(figure.glyphs.iter().map(|&(glyph, at)| (glyph, at + vec2(run.width, 0.0))));
        run.width += figure.width;
    }
    Arc::new(run)
}

/// The glyphs that `shape` gives, from left to right.
pub(crate) fn letters(text: &str, face: Face, typeface: Typeface) -> Vec<Letter> {
    let (run, (letters, _)) = (shape(text, face, typeface), typesetter().lay_out(text, face, typeface));
    run.glyphs.iter().zip(letters).map(|(&(glyph, offset), letter)| Letter { glyph, offset, ..letter }).collect()
}

/// Gives `read` a font's file, and its index in that.
pub(crate) fn with_font<T>(font: FontId, read: impl FnOnce(&FaceInfo, &[u8], u32) -> T) -> Option<T> {
    let database = &typesetter().fonts.database;
    let face = database.face(font)?;
    database.with_face_data(font, |file, index| read(face, file, index))
}

pub(crate) fn is_bundled(font: FontId) -> bool {
    typesetter().fonts.is_bundled(font)
}

/// Adds fonts to fall back on, where the system has none to scan.
pub(crate) fn add_fonts(files: Vec<Vec<u8>>) {
    let mut typesetter = typesetter();
    for file in files {
        typesetter.fonts.add(file);
        typesetter.runs = Default::default();
    }
}

/// The glyph at `size` pixels to the em, moved right by `shift` of a pixel. `None` if it leaves no ink.
pub(crate) fn rasterize(glyph: GlyphId, size: f32, shift: f32) -> Option<Bitmap> {
    const SOURCES: [Source; 3] = [Source::ColorOutline(0), Source::ColorBitmap(StrikeWith::BestFit), Source::Outline];
    let Typesetter { fonts, rasterizer, keys, .. } = &mut *typesetter();
    let image = fonts.database.with_face_data(glyph.font, |file, index| {
        let mut font = swash::FontRef::from_index(file, index as usize)?;
        font.key = *keys.entry(glyph.font).or_insert(font.key);
        let mut scaler = rasterizer.builder(font).size(size).hint(false).build();
        Render::new(&SOURCES).offset(swash::zeno::Vector::new(shift, 0.0)).render(&mut scaler, glyph.index)
    })??;
    let coverage = match image.content {
        Content::Mask => image.data,
        Content::Color | Content::SubpixelMask => image.data.chunks_exact(4).map(|pixel| pixel[3]).collect(),
    };
    let place = image.placement;
    let bitmap = Bitmap { offset: ivec2(place.left, -place.top), size: uvec2(place.width, place.height), coverage };
    (!bitmap.coverage.is_empty()).then_some(bitmap)
}

/// The stretches of one direction, from left to right, and whether each is read from the right.
fn directions(text: &str) -> Vec<(Range<usize>, bool)> {
    if text.is_ascii() {
        return vec![(0..text.len(), false)];
    }
    let (levels, runs) = unicode_bidi::ParagraphBidiInfo::new(text, None).visual_runs(0..text.len());
    runs.into_iter().map(|run| (run.clone(), levels[run.start].is_rtl())).collect()
}

fn features(text: &str, face: Face) -> [Feature; 2] {
    let is_tabular =
        face == Face::Figures && !text.contains(['-', ' ', ':']) && text.contains(|c: char| c.is_ascii_digit());
    // Contextual alternates would turn a user's "->" or "2x4" into other characters.
    [Feature::new(Tag::new(b"calt"), 0, ..), Feature::new(Tag::new(b"tnum"), is_tabular.into(), ..)]
}

impl Typesetter {
    fn cached(&mut self, text: &str, face: Face, typeface: Typeface) -> Arc<Run> {
        if let Some(run) = self.runs.get(&(typeface, face)).and_then(|runs| runs.get(text)) {
            return run.clone();
        }
        let (letters, width) = self.lay_out(text, face, typeface);
        for letter in letters.iter().filter(|letter| letter.glyph.index == 0) {
            missing_fonts::note(&letter.text, text);
        }
        let run = Run { glyphs: letters.iter().map(|letter| (letter.glyph, letter.offset)).collect(), width };
        let runs = self.runs.entry((typeface, face)).or_default();
        if runs.len() >= MOST_CACHED_RUNS {
            runs.clear();
        }
        runs.entry(text.to_owned()).or_insert(Arc::new(run)).clone()
    }

    /// Cuts text of one direction into stretches of one font and one script. Marks and joiners stay with their letter.
    fn stretches(&mut self, text: &str, face: Face, typeface: Typeface) -> Vec<(Range<usize>, FontId, Script)> {
        let (is_bold, mut stretches) = (face == Face::Bold, Vec::<(Range<usize>, FontId, Script)>::new());
        for (at, character) in text.char_indices() {
            let (own, script) = (at..at + character.len_utf8(), character.script());
            let chosen = typeface.0.map(|own| own[usize::from(is_bold)]).filter(|&own| self.fonts.has(own, character));
            let font = chosen.or_else(|| self.fonts.home_of(character, is_bold)).unwrap_or(self.fonts.bundled(is_bold));
            match stretches.last_mut() {
                Some(last) if script == Script::Inherited => last.0.end = own.end,
                Some(last) if last.1 == font && script == Script::Common => last.0.end = own.end,
                Some(last) if last.1 == font && [script, Script::Common].contains(&last.2) => {
                    (last.0.end, last.2) = (own.end, script);
                }
                _ => stretches.push((own, font, script)),
            }
        }
        stretches
    }

    /// With their width.
    fn lay_out(&mut self, text: &str, face: Face, typeface: Typeface) -> (Vec<Letter>, f32) {
        let text = text.replace(|c: char| c.is_control() || matches!(c, '\u{2028}' | '\u{2029}'), " ");
        let (mut letters, mut pen, features) = (Vec::new(), 0.0, features(&text, face));
        for (run, is_right_to_left) in directions(&text) {
            let mut stretches = self.stretches(&text[run.clone()], face, typeface);
            if is_right_to_left {
                stretches.reverse();
            }
            for (stretch, font, script) in stretches {
                let (words, mut buffer) = (&text[run.clone()][stretch], UnicodeBuffer::new());
                buffer.push_str(words);
                buffer.set_direction(if is_right_to_left { Direction::RightToLeft } else { Direction::LeftToRight });
                buffer.guess_segment_properties();
                // Other scripts need their contextual forms.
                let is_plain = self.fonts.is_bundled(font) || matches!(script, Script::Latin | Script::Common);
                let features = if is_plain { &features[..] } else { &[] };
                let Some((shaped, em)) = self.fonts.read(font, |file| {
                    let shaper =
                        self.shapers.entry(font).or_insert_with(|| ShaperData::new(&file)).shaper(&file).build();
                    (shaper.shape(buffer, ShapeOptions::new().features(features)), shaper.units_per_em() as f32)
                }) else {
                    continue;
                };
                let starts = Vec::from_iter(shaped.glyph_infos().iter().map(|info| info.cluster as usize));
                for (index, (info, place)) in shaped.glyph_infos().iter().zip(shaped.glyph_positions()).enumerate() {
                    let start = starts[index];
                    let end = starts.iter().copied().filter(|&other| other > start).min().unwrap_or(words.len());
                    let is_first = index == 0 || starts[index - 1] != start;
                    letters.push(Letter {
                        glyph: GlyphId { font, index: info.glyph_id as u16 },
                        offset: vec2(pen + place.x_offset as f32 / em, -place.y_offset as f32 / em),
                        text: words.get(start..end).filter(|_| is_first).unwrap_or_default().to_owned(),
                        is_right_to_left,
                    });
                    pen += place.x_advance as f32 / em;
                }
            }
        }
        (letters, pen)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn mixed_directions_are_set_in_the_order_that_they_are_seen() {
        let seen = String::from_iter(
            letters("ab \u{5d0}\u{5d1} 12 \u{5d2} c", Face::Regular, Typeface::default())
                .into_iter()
                .map(|own| own.text),
        );
        assert_eq!(seen, "ab \u{5d2} 12 \u{5d1}\u{5d0} c");
    }

    #[test]
    fn a_fallback_font_joins_its_letters() {
        let glyphs =
            |text: &str| Vec::from_iter(letters(text, Face::Regular, Typeface::default()).iter().map(|own| own.glyph));
        let (alone, joined) = (glyphs("\u{633}")[0], glyphs("\u{633}\u{633}"));
        assert!(alone.index > 0 && !is_bundled(alone.font) && !joined.contains(&alone));
    }
}

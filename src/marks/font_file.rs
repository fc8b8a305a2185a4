//! The part of a font that a document needs.

use std::collections::BTreeMap;

use skrifa::instance::{LocationRef, Size};
use skrifa::metrics::Metrics;
use skrifa::{FontRef, MetadataProvider, Tag};
use subsetter::GlyphRemapper;

use super::typeset::{self, FontId};

/// A font with some of its glyphs, which are numbered anew.
pub(crate) struct Subset {
    pub file: Vec<u8>,
    pub family: String,
    pub post_script_name: String,
    pub weight: u16,
    /// Per 1,000 to the em, like the advances.
    pub metrics: Metrics,
    pub advances: Vec<f32>,
    pub numbers: GlyphRemapper,
    os2: Vec<u8>,
}

/// Whether its glyphs are outlines that can be embedded. Those of most emoji are pictures.
pub(crate) fn is_embeddable(font: FontId) -> bool {
    let has_outlines = |font: FontRef| [b"glyf", b"CFF "].iter().any(|tag| font.table_data(Tag::new(tag)).is_some());
    typeset::with_font(font, |_, file, index| FontRef::from_index(file, index).is_ok_and(has_outlines)) == Some(true)
}

impl Subset {
    /// `None` if the font is damaged, or has no outlines.
    pub fn of(font: FontId, glyphs: impl IntoIterator<Item = u16>) -> Option<Self> {
        let numbers = GlyphRemapper::new_from_glyphs_sorted(&Vec::from_iter(glyphs));
        typeset::with_font(font, |face, file, index| {
            let (font, size) = (FontRef::from_index(file, index).ok()?, Size::new(1000.0));
            let widths = font.glyph_metrics(size, LocationRef::default());
            let advance = |glyph: u16| widths.advance_width(skrifa::GlyphId::from(glyph)).unwrap_or(0.0);
            Some(Self {
                file: subsetter::subset(file, index, &numbers).ok()?,
                family: face.families.first()?.0.clone(),
                post_script_name: face.post_script_name.clone(),
                weight: face.weight.0,
                metrics: font.metrics(size, LocationRef::default()),
                advances: numbers.remapped_gids().map(advance).collect(),
                os2: font.table_data(Tag::new(b"OS/2")).map(|table| table.as_bytes().to_vec()).unwrap_or_default(),
                numbers,
            })
        })?
    }

    /// Its table of PostScript outlines, unless it has TrueType ones.
    pub fn cff(&self) -> Option<&[u8]> {
        Some(FontRef::new(&self.file).ok()?.table_data(Tag::new(b"CFF "))?.as_bytes())
    }

    /// A whole font, in which these characters have these glyphs of the original. It shapes nothing.
    pub fn with_characters(&self, glyphs: &BTreeMap<char, u16>) -> Option<Vec<u8>> {
        let group = |(&character, &glyph): (&char, &u16)| {
            [character.into(), character.into(), self.numbers.get(glyph).unwrap_or(0).into()]
        };
        // One subtable, for all of Unicode, in format 12.
        let count = glyphs.len() as u32;
        let head = [1, 3 << 16 | 10, 12, 12 << 16, 16 + 12 * count, 0, count];
        let cmap = Vec::from_iter(head.into_iter().chain(glyphs.iter().flat_map(group)).flat_map(u32::to_be_bytes));
        let font = FontRef::new(&self.file).ok()?;
        let mut tables = BTreeMap::from([(*b"cmap", &cmap[..]), (*b"OS/2", &self.os2[..])]);
        for record in font.table_directory.table_records() {
            tables.insert(record.tag().into_bytes(), font.table_data(record.tag())?.as_bytes());
        }
        Some(sfnt(&self.file[..4], &tables))
    }
}

/// An OpenType file of these tables.
fn sfnt(version: &[u8], tables: &BTreeMap<[u8; 4], &[u8]>) -> Vec<u8> {
    let count = tables.len() as u16;
    let search_range = 16 << count.ilog2();
    let mut directory = version.to_vec();
    directory
        .extend([count, search_range, count.ilog2() as u16, 16 * count - search_range].map(u16::to_be_bytes).concat());
    let mut body = Vec::new();
    for (tag, table) in tables {
        let start = body.len();
        body.extend_from_slice(table);
        body.resize(body.len().next_multiple_of(4), 0);
        let checksum =
            body[start..].as_chunks().0.iter().map(|&word| u32::from_be_bytes(word)).fold(0, u32::wrapping_add);
        let offset = 12 + 16 * tables.len() + start;
        directory.extend(tag);
        directory.extend([checksum, offset as u32, table.len() as u32].map(u32::to_be_bytes).concat());
    }
    [directory, body].concat()
}

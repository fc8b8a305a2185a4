//! The installed fonts that a story's text falls back on. A browser lends the player none.

use std::collections::{BTreeMap, BTreeSet};

use super::contents::Contents;
use crate::data::{Column, Inputs};
use crate::marks::font_file::Subset;
use crate::marks::typeset::{self, Face, FontId, Typeface};
use crate::spec::is_font_file;

/// A font that is no larger goes whole, with its rules for joining letters. The large ones are of scripts that need none.
const LARGEST_WHOLE_FONT: usize = 1 << 20;

fn characters(story: &str, contents: &Contents) -> BTreeSet<char> {
    let mut texts = vec![story];
    for data in &contents.data {
        for column in data.tables().into_iter().flat_map(|table| table.columns()) {
            texts.push(column.name());
            texts.extend(Column::as_codes(column).into_iter().flat_map(|(_, names)| names).map(String::as_str));
        }
        if let Inputs::Hierarchy(hierarchy) = &data.inputs {
            texts.extend(hierarchy.nodes().map(|node| hierarchy.name(node)));
        }
    }
    texts.into_iter().filter(|text| !text.is_ascii()).flat_map(str::chars).filter(|own| !own.is_ascii()).collect()
}

pub(super) fn needed(story: &str, contents: &Contents, typeface: Typeface) -> Vec<Vec<u8>> {
    let mut used = BTreeMap::<FontId, BTreeMap<char, u16>>::new();
    for character in characters(story, contents) {
        for face in [Face::Regular, Face::Bold] {
            let run = typeset::shape(character.encode_utf8(&mut [0; 4]), face, typeface);
            if let Some((glyph, _)) = run.glyphs.last().filter(|(glyph, _)| glyph.index > 0) {
                used.entry(glyph.font).or_default().insert(character, glyph.index);
            }
        }
    }
    let file = |(font, glyphs): (FontId, BTreeMap<char, u16>)| {
        let whole = typeset::with_font(font, |_, file, _| (file.len() <= LARGEST_WHOLE_FONT).then(|| file.to_vec()))?;
        whole.or_else(|| Subset::of(font, glyphs.values().copied())?.with_characters(&glyphs))
    };
    // The look's own fonts go whole. A file of them is among the assets.
    let chosen = BTreeSet::from_iter(typeface.fonts());
    let is_family = contents.spec.look.font.as_ref().is_some_and(|font| !is_font_file(font));
    let whole =
        chosen.iter().filter(|_| is_family).filter_map(|&font| typeset::with_font(font, |_, file, _| file.to_vec()));
    let fallbacks = used.into_iter().filter(|(font, _)| !typeset::is_bundled(*font) && !chosen.contains(font));
    whole.chain(fallbacks.filter_map(file)).collect()
}

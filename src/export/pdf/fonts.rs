//! Fonts in a PDF, with the glyphs that it uses and the text that each stands for.

use std::collections::BTreeMap;
use std::io;

use pdf_writer::types::{CidFontType, FontFlags, SystemInfo, UnicodeCmap};
use pdf_writer::{Filter, Name, Rect, Ref, Str};

use super::{Document, deflated};
use crate::marks::Text;
use crate::marks::font_file::Subset;
use crate::marks::typeset::FontId;

const IDENTITY: SystemInfo = SystemInfo { registry: Str(b"Adobe"), ordering: Str(b"Identity"), supplement: 0 };

/// Each with its name in the pages.
pub(super) struct Fonts(BTreeMap<FontId, (String, Subset, Ref)>);

impl Fonts {
    pub fn embed<'a>(texts: impl Iterator<Item = &'a Text>, document: &mut Document) -> io::Result<Self> {
        let mut used = BTreeMap::<FontId, BTreeMap<u16, &str>>::new();
        for letter in texts.flat_map(|text| &text.letters) {
            let known = used.entry(letter.glyph.font).or_default().entry(letter.glyph.index).or_default();
            if known.is_empty() {
                *known = &letter.text;
            }
        }
        let embedded = |(index, (font, glyphs)): (usize, (FontId, BTreeMap<u16, &str>))| {
            let subset = Subset::of(font, glyphs.keys().copied())
                .ok_or_else(|| io::Error::other("an installed font that the text needs is damaged"))?;
            let id = write(&subset, &glyphs, document)?;
            Ok((font, (format!("f{index}"), subset, id)))
        };
        used.into_iter().enumerate().map(embedded).collect::<io::Result<_>>().map(Self)
    }

    pub fn get(&self, font: FontId) -> Option<(&str, &Subset)> {
        self.0.get(&font).map(|(name, subset, _)| (name.as_str(), subset))
    }

    pub fn ids(&self) -> impl Iterator<Item = (&str, Ref)> {
        self.0.values().map(|(name, _, id)| (name.as_str(), *id))
    }
}

fn write(subset: &Subset, texts: &BTreeMap<u16, &str>, document: &mut Document) -> io::Result<Ref> {
    let [font, descendant, descriptor, file, unicode] = std::array::from_fn(|_| document.id());
    // A subset's name starts with six capitals that tell it from others.
    let checksum = crate::export::checksum(&subset.file);
    let tag = String::from_iter((0..6).map(|place| char::from(b'A' + (checksum / 26_u32.pow(place) % 26) as u8)));
    let name = format!("{tag}+{}", subset.post_script_name);
    let (name, pdf, cff) = (Name(name.as_bytes()), &mut document.pdf, subset.cff());
    let encoding = Name(b"Identity-H");
    pdf.type0_font(font).base_font(name).encoding_predefined(encoding).descendant_font(descendant).to_unicode(unicode);

    let mut glyphs = pdf.cid_font(descendant);
    glyphs.base_font(name).system_info(IDENTITY).font_descriptor(descriptor);
    match cff {
        Some(_) => glyphs.subtype(CidFontType::Type0),
        None => glyphs.subtype(CidFontType::Type2).cid_to_gid_map_predefined(Name(b"Identity")),
    };
    glyphs.widths().consecutive(0, subset.advances.iter().copied());
    drop(glyphs);

    let (metrics, bounds) = (&subset.metrics, subset.metrics.bounds.unwrap_or_default());
    let mut about = pdf.font_descriptor(descriptor);
    about.name(name).flags(FontFlags::SYMBOLIC).bbox(Rect::new(bounds.x_min, bounds.y_min, bounds.x_max, bounds.y_max));
    about.italic_angle(metrics.italic_angle).ascent(metrics.ascent).descent(metrics.descent);
    about.cap_height(metrics.cap_height.unwrap_or(metrics.ascent)).stem_v(f32::from(subset.weight) / 5.0);
    match cff {
        Some(_) => about.font_file3(file),
        None => about.font_file2(file),
    };
    drop(about);

    let outlines = deflated(cff.unwrap_or(&subset.file))?;
    let mut stream = pdf.stream(file, &outlines);
    stream.filter(Filter::FlateDecode);
    match cff {
        Some(_) => stream.pair(Name(b"Subtype"), Name(b"CIDFontType0C")),
        None => stream.pair(Name(b"Length1"), subset.file.len() as i32),
    };
    drop(stream);

    let mut map = UnicodeCmap::new(Name(b"Custom"), IDENTITY);
    for (&glyph, text) in texts.iter().filter(|(_, text)| !text.is_empty()) {
        map.pair_with_multiple(subset.numbers.get(glyph).unwrap_or(0), text.chars());
    }
    pdf.cmap(unicode, &map.finish());
    Ok(font)
}

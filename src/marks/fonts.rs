//! The fonts there are, and which of them has a character.
//!
//! The system's fonts are scanned only when the bundled one lacks a character, which keeps start-up fast and pictures
//! the same on every machine.

use std::collections::HashMap;
use std::sync::Arc;

use resvg::usvg::fontdb::{Database, FaceInfo, Source, Stretch, Style};
use skrifa::{FontRef, MetadataProvider};

pub(crate) const REGULAR_FONT: &[u8] = include_bytes!("../../assets/fonts/Inter-Regular.otf");
const BOLD_FONT: &[u8] = include_bytes!("../../assets/fonts/Inter-SemiBold.otf");
/// The starts of the names of families that sit well beside Inter, best first.
const FALLBACKS: [&str; 9] = [
    "Noto Sans CJK SC",
    "Noto Sans",
    "Segoe UI",
    "PingFang",
    "Microsoft YaHei",
    "Hiragino Sans",
    "Apple SD",
    "DejaVu Sans",
    "Arial",
];

pub(crate) type FontId = resvg::usvg::fontdb::ID;

pub(super) struct Fonts {
    pub database: Database,
    /// Regular and bold.
    bundled: [FontId; 2],
    has_system_fonts: bool,
    /// By character and boldness. `None` if no font has it.
    homes: HashMap<(char, bool), Option<FontId>>,
}

impl Fonts {
    pub fn new() -> Self {
        let mut database = Database::new();
        let bundled =
            [REGULAR_FONT, BOLD_FONT].map(|font| database.load_font_source(Source::Binary(Arc::new(font)))[0]);
        Self { database, bundled, has_system_fonts: false, homes: HashMap::new() }
    }

    pub fn add(&mut self, file: Vec<u8>) {
        self.database.load_font_data(file);
        self.homes.clear();
    }

    pub fn bundled(&self, is_bold: bool) -> FontId {
        self.bundled[usize::from(is_bold)]
    }

    pub fn is_bundled(&self, font: FontId) -> bool {
        self.bundled.contains(&font)
    }

    pub fn read<T>(&self, font: FontId, read: impl FnOnce(FontRef) -> T) -> Option<T> {
        self.database.with_face_data(font, |file, index| FontRef::from_index(file, index).ok().map(read))?
    }

    fn has(&self, font: FontId, character: char) -> bool {
        self.read(font, |font| font.charmap().map(character).is_some()) == Some(true)
    }

    pub fn home_of(&mut self, character: char, is_bold: bool) -> Option<FontId> {
        if let Some(&known) = self.homes.get(&(character, is_bold)) {
            return known;
        }
        let own = Some(self.bundled(is_bold)).filter(|&font| self.has(font, character));
        let home = own.or_else(|| self.fallback(character, is_bold));
        *self.homes.entry((character, is_bold)).or_insert(home)
    }

    fn fallback(&mut self, character: char, is_bold: bool) -> Option<FontId> {
        if !std::mem::replace(&mut self.has_system_fonts, true) {
            self.database.load_system_fonts();
        }
        let rank = |face: &&FaceInfo| {
            let is_named = |start: &&str| face.families.iter().any(|(family, _)| family.starts_with(start));
            let is_odd = face.style != Style::Normal || face.stretch != Stretch::Normal || face.monospaced;
            let misfit = face.weight.0.abs_diff(if is_bold { 650 } else { 400 });
            let preference = FALLBACKS.iter().position(is_named).unwrap_or(FALLBACKS.len());
            (is_odd, preference, misfit, face.post_script_name.clone())
        };
        let mut faces = Vec::from_iter(self.database.faces());
        faces.sort_by_cached_key(rank);
        faces.into_iter().map(|face| face.id).find(|&font| self.has(font, character))
    }
}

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
    /// The regular and the bold font in each file that a look has named, by a hash of its bytes.
    files: HashMap<u64, Option<[FontId; 2]>>,
    /// By character and boldness. `None` if no font has it.
    homes: HashMap<(char, bool), Option<FontId>>,
}

impl Fonts {
    pub fn new() -> Self {
        let mut database = Database::new();
        let bundled =
            [REGULAR_FONT, BOLD_FONT].map(|font| database.load_font_source(Source::Binary(Arc::new(font)))[0]);
        Self { database, bundled, has_system_fonts: false, files: HashMap::new(), homes: HashMap::new() }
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

    pub fn has(&self, font: FontId, character: char) -> bool {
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

    /// The upright fonts among these that come nearest to regular and to bold.
    fn pair(&self, is_wanted: impl Fn(&FaceInfo) -> bool) -> Option<[FontId; 2]> {
        let nearest = |weight: u16| {
            let misfit = |face: &&FaceInfo| {
                (face.style != Style::Normal, face.stretch != Stretch::Normal, face.weight.0.abs_diff(weight))
            };
            Some(self.database.faces().filter(|face| is_wanted(face)).min_by_key(misfit)?.id)
        };
        Some([nearest(400)?, nearest(680)?])
    }

    pub fn of_file(&mut self, file: Arc<[u8]>) -> Option<[FontId; 2]> {
        let hash = super::id_of(&file);
        if !self.files.contains_key(&hash) {
            let loaded = self.database.load_font_source(Source::Binary(Arc::new(file)));
            self.files.insert(hash, self.pair(|face| loaded.contains(&face.id)));
        }
        self.files[&hash]
    }

    pub fn of_family(&mut self, name: &str) -> Result<[FontId; 2], String> {
        let name = name.trim();
        let is_of_family = |face: &FaceInfo| face.families.iter().any(|(own, _)| own.eq_ignore_ascii_case(name));
        if !name.eq_ignore_ascii_case("Inter") {
            self.load_system_fonts();
        }
        self.pair(is_of_family).ok_or_else(|| {
            let families = self.database.faces().filter_map(|face| Some(face.families.first()?.0.as_str()));
            let distance = |own: &&str| strsim::levenshtein(&own.to_lowercase(), &name.to_lowercase());
            let nearest = families.min_by_key(distance).unwrap_or_default();
            format!("no font called '{name}' is installed; give its file, or another family, such as '{nearest}'")
        })
    }

    fn load_system_fonts(&mut self) {
        if !std::mem::replace(&mut self.has_system_fonts, true) {
            self.database.load_system_fonts();
        }
    }

    fn fallback(&mut self, character: char, is_bold: bool) -> Option<FontId> {
        self.load_system_fonts();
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

//! A story with its data and its fonts, as one block of bytes for the web player of the same build.

#[cfg(not(browser))]
mod contents;
#[cfg(not(browser))]
mod digits;
#[cfg(not(browser))]
mod fonts;
#[cfg(not(browser))]
mod least;
#[cfg(test)]
mod tests;

use serde::{Deserialize, Serialize};

use crate::data::Packed;
use crate::marks::typeset;
use crate::{Error, Files, Result, Scene};

/// A player that was built from other source must not misread a bundle. Change it with any type in one.
const SIGNATURE: &str = concat!("vizmorph ", env!("CARGO_PKG_VERSION"), " bundle 3\n");

#[derive(Serialize, Deserialize)]
struct Bundle {
    story: String,
    files: Vec<(String, Packed)>,
    fonts: Vec<Vec<u8>>,
    /// The pictures and the font that its look names, as files.
    assets: Vec<(String, Vec<u8>)>,
}

/// A scene that is ready to travel.
#[cfg(not(browser))]
pub struct Bundled {
    /// Compressed with gzip.
    pub bytes: Vec<u8>,
    /// What it holds.
    pub notes: Vec<crate::message::Message>,
}

impl Scene {
    /// From the bytes of a bundle, once they are out of their gzip.
    #[doc(hidden)]
    pub fn unbundle(bytes: &[u8]) -> Result<Self> {
        let bundle = bytes.strip_prefix(SIGNATURE.as_bytes()).and_then(|bytes| postcard::from_bytes(bytes).ok());
        let Bundle { story, files, fonts, assets } =
            bundle.ok_or_else(|| Error::setting("the data is damaged, or is for another build of the player"))?;
        typeset::add_fonts(fonts);
        let add = |files: Files, (name, packed): (String, Packed)| Ok(files.with_inputs(name, packed.unpack()?.into()));
        let files: Result<Files> = files.into_iter().try_fold(Files::from_assets(assets), add);
        Self::load_from(&story.parse()?, &files?)
    }

    /// With only the columns and rows that it can show. `go_on` is asked now and then, and may stop the work.
    #[cfg(not(browser))]
    #[doc(hidden)]
    pub fn bundle(&mut self, renderer: &mut crate::Renderer, go_on: &mut dyn FnMut() -> bool) -> Result<Bundled> {
        use std::io::Write;
        let (contents, notes) = least::contents(self, renderer, go_on)?;
        let story = contents.spec.to_story()?;
        let fonts = fonts::needed(&story, &contents, self.dress.typeface);
        let bundle = Bundle { fonts, files: contents.packed()?, assets: contents.assets, story };
        let failed = |error: &dyn std::fmt::Display| Error::setting(format!("the data cannot be packed ({error})"));
        let plain = postcard::to_extend(&bundle, SIGNATURE.as_bytes().to_vec()).map_err(|error| failed(&error))?;
        let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::new(4));
        let bytes = encoder.write_all(&plain).and_then(|()| encoder.finish()).map_err(|error| failed(&error))?;
        Ok(Bundled { bytes, notes })
    }
}

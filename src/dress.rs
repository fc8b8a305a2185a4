//! What a look gives to every frame of a scene, whatever that shows: a typeface, a scale and a logo.

use glam::vec2;

use crate::files::Loader;
use crate::guides::logo_room;
use crate::layout::Rect;
use crate::marks::typeset::Typeface;
use crate::marks::{Frame, Icon, Marks, Viewport};
use crate::settings::Settings;
use crate::spec::{Look, is_font_file};
use crate::{Error, Result};

#[derive(Clone, Default)]
pub(crate) struct Dress {
    /// The look that it was made for.
    look: Look,
    pub typeface: Typeface,
    pub logo: Option<Icon>,
}

impl Dress {
    /// For another look. A file is read only if that look names another.
    pub fn changed(&self, look: &Look, loader: &Loader) -> Result<Self> {
        look.check_declared()?;
        let typeface = match &look.font {
            _ if look.font == self.look.font => Ok(self.typeface),
            Some(file) if is_font_file(file) => Typeface::of_file(loader.bytes(file)?).ok_or_else(|| {
                format!("{} is not a font that can be used; give a TrueType or an OpenType file", file.display())
            }),
            Some(family) => Typeface::of_family(&family.to_string_lossy()),
            None => Ok(Typeface::default()),
        };
        let typeface = typeface.map_err(Error::setting).map_err(Error::blaming(Look::font))?;
        let logo = match &look.logo {
            _ if look.logo == self.look.logo => self.logo.clone(),
            file => file.as_ref().map(|file| loader.icon(file)).transpose().map_err(Error::blaming(Look::logo))?,
        };
        Ok(Self { look: look.clone(), typeface, logo })
    }

    /// The viewport that the scene is laid out in.
    pub fn scaled(&self, viewport: Viewport) -> Viewport {
        viewport.with_scale(viewport.scale() * self.look.text_scale.unwrap_or(1.0) as f32)
    }

    pub fn draw_logo(&self, frame: &mut Frame) {
        let Some(logo) = &self.logo else { return };
        let room = logo_room(frame.viewport);
        let size = logo.size_within(room.size());
        let rect = Rect::around(vec2(room.right - size.x / 2.0, room.top + size.y / 2.0), size / 2.0);
        frame.push(frame.viewport.rect(), Marks::Thumbnails(vec![logo.placed(rect, frame.viewport.scale(), 1.0)]));
    }
}

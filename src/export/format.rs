//! Which format a path asks for.

use std::path::Path;

use crate::{Error, Result, Viewport};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Format {
    Png,
    Gif,
    Apng,
    Mp4,
    Webm,
    Html,
    Svg,
    Pdf,
    Folder,
    Raw,
}

impl Format {
    pub const USUAL_FPS: f64 = 30.0;

    pub fn of(path: &Path) -> Result<Self> {
        if path.as_os_str() == "-" {
            return Ok(Self::Raw);
        }
        if path.to_string_lossy().ends_with(std::path::is_separator) || path.is_dir() {
            return Ok(Self::Folder);
        }
        match path.extension().unwrap_or_default().to_string_lossy().to_lowercase().as_str() {
            "png" => Ok(Self::Png),
            "gif" => Ok(Self::Gif),
            "apng" => Ok(Self::Apng),
            "mp4" => Ok(Self::Mp4),
            "webm" => Ok(Self::Webm),
            "svg" => Ok(Self::Svg),
            "pdf" => Ok(Self::Pdf),
            "html" | "htm" => Ok(Self::Html),
            _ => Err(Error::setting(format!(
                "cannot tell a format from '{}'; end it in .png, .svg, .pdf, .gif, .apng, .mp4, .webm or .html, \
                 in / for numbered PNGs, or give - for raw frames",
                path.display()
            ))),
        }
    }

    /// Whether it holds one frame, or one for each step.
    pub fn is_still(self) -> bool {
        matches!(self, Self::Png | Self::Svg | Self::Pdf)
    }

    /// For a scene that asks for no size. Text is as large at 960x540 as at the usual size.
    pub fn viewport(self) -> Viewport {
        if matches!(self, Self::Gif | Self::Html) { Viewport::new(960, 540) } else { Viewport::default() }
    }

    pub fn frame_rate(self, asked: Option<f64>, notes: &mut Vec<String>) -> f64 {
        match (self, asked) {
            (Self::Gif, Some(fps)) if fps > 50.0 => {
                notes.push(format!("viewers slow down a GIF of more than 50 frames a second, so it has 50, not {fps}"));
                50.0
            }
            (_, Some(fps)) => fps,
            // These pack motion poorly. A twentieth of a second is a whole delay in a GIF, so it does not judder.
            (Self::Gif, None) => 20.0,
            (Self::Html, None) => 15.0,
            (_, None) => Self::USUAL_FPS,
        }
    }
}

//! Which format a path asks for.

use std::path::Path;

use crate::{Error, Result};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Format {
    Png,
    Gif,
    Apng,
    Mp4,
    Webm,
    Html,
    Svg,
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
            "html" | "htm" => Ok(Self::Html),
            _ => Err(Error::setting(format!(
                "cannot tell a format from '{}'; end it in .png, .gif, .apng, .mp4, .webm or .html, \
                 in / for numbered PNGs, or give - for raw frames",
                path.display()
            ))),
        }
    }

    pub fn frame_rate(self, asked: Option<f64>, notes: &mut Vec<String>) -> f64 {
        match (self, asked) {
            (Self::Gif, Some(fps)) if fps > 50.0 => {
                notes.push(format!("viewers slow down a GIF of more than 50 frames a second, so it has 50, not {fps}"));
                50.0
            }
            (_, Some(fps)) => fps,
            // A page holds every frame whole.
            (Self::Html, None) => 15.0,
            (_, None) => Self::USUAL_FPS,
        }
    }
}

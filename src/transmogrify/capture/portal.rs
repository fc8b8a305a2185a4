//! Capture on Wayland, where only the desktop's screenshot portal may read the screen.

use std::ffi::OsString;
use std::os::unix::ffi::OsStringExt;
use std::path::PathBuf;
use std::time::{Duration, Instant, SystemTime};

use ashpd::desktop::screenshot::Screenshot;
use image::RgbaImage;

use super::{Grabber, Target, failure};
use crate::Result;

/// Each grab goes through a file, so a live picture is renewed only this often.
const PAUSE: Duration = Duration::from_secs(1);

pub(super) fn open(target: &Target, is_live: bool) -> Result<Grabber> {
    // The portal names no windows or monitors, but it lets the user pick one.
    let is_picked = matches!(target, Target::Window(_) | Target::Monitor(_));
    if is_picked && is_live {
        return Err(failure("on Wayland only the whole screen or a region of it can be live"));
    }
    let region = if let Target::Region(region) = target { Some(*region) } else { None };
    let mut last: Option<(Instant, RgbaImage)> = None;
    Ok(Box::new(move || {
        if let Some((_, image)) = last.as_ref().filter(|(taken, _)| taken.elapsed() < PAUSE) {
            return Ok(image.clone());
        }
        let mut image = screenshot(is_picked)?;
        if let Some(region) = region {
            let [x, y] = region.within(image.width(), image.height())?;
            image = image::imageops::crop_imm(&image, x, y, region.width, region.height).to_image();
        }
        last = Some((Instant::now(), image.clone()));
        Ok(image)
    }))
}

fn screenshot(is_interactive: bool) -> Result<RgbaImage> {
    // File times are coarser than the clock.
    let asked = SystemTime::now() - Duration::from_secs(2);
    let response = pollster::block_on(Screenshot::request().interactive(is_interactive).send());
    let response = response.and_then(|request| request.response());
    let response =
        response.map_err(|error| failure(format!("the screenshot portal, xdg-desktop-portal, said: {error}")))?;
    let uri = response.uri().as_str();
    let path =
        uri.strip_prefix("file://").ok_or_else(|| failure(format!("the portal gave {uri}, which is no file")))?;
    let path = PathBuf::from(OsString::from_vec(percent_encoding::percent_decode_str(path).collect()));
    let image = image::load_from_memory(&std::fs::read(&path).map_err(failure)?).map_err(failure)?;
    // The portal leaves its file among the user's pictures. One that the user took through its dialog is theirs.
    if !is_interactive && path.metadata().and_then(|file| file.modified()).is_ok_and(|made| made >= asked) {
        std::fs::remove_file(&path).ok();
    }
    Ok(image.into_rgba8())
}

//! Grabs the screen, a monitor, a region or a window, once or again and again.

#[cfg(any(windows, target_os = "macos"))]
mod desktop;
#[cfg(any(windows, target_os = "macos", test))]
mod monitors;
#[cfg(target_os = "linux")]
mod portal;
#[cfg(target_os = "linux")]
mod x11;

#[cfg(any(windows, target_os = "macos"))]
use self::desktop::open;
use crate::spec::{Feed, Grabber, Image};
use crate::{Error, Result};

/// A part of the screen.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) enum Target {
    #[default]
    Screen,
    /// Counted from 1.
    Monitor(usize),
    Region(Region),
    /// By its id, or by a part of its title.
    Window(String),
}

/// In the screen's pixels.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Region {
    pub x: i32,
    pub y: i32,
    pub width: u32,
    pub height: u32,
}

impl Region {
    /// Where it lies in a screen of that size, which must hold it.
    fn within(self, width: u32, height: u32) -> Result<[u32; 2]> {
        let fits = |at: i32, own: u32, side: u32| u32::try_from(at).ok().filter(|at| at.saturating_add(own) <= side);
        let corner = fits(self.x, self.width, width).zip(fits(self.y, self.height, height));
        corner.map(Into::into).ok_or_else(|| failure(format!("the region reaches outside the {width}x{height} screen")))
    }
}

fn failure(cause: impl std::fmt::Display) -> Error {
    Error::setting(format!("the screen could not be captured: {cause}"))
}

fn no_monitor(number: usize, count: usize) -> Error {
    failure(format!("there is no monitor {number}; they are numbered from 1 to {count}"))
}

/// The window with this id, or else the one with this title, or else the first whose title holds the text.
fn find_window(wanted: &str, windows: &[(u32, String)]) -> Result<u32> {
    let id = wanted.strip_prefix("0x").map_or_else(|| wanted.parse(), |digits| u32::from_str_radix(digits, 16)).ok();
    let found = (windows.iter().find(|(own, _)| Some(*own) == id))
        .or_else(|| windows.iter().find(|(_, title)| title == wanted))
        .or_else(|| windows.iter().find(|(_, title)| title.to_lowercase().contains(&wanted.to_lowercase())));
    found.map(|(id, _)| *id).ok_or_else(|| {
        let titles: Vec<_> =
            windows.iter().filter(|(_, title)| !title.is_empty()).map(|(_, title)| format!("{title:?}")).collect();
        let known =
            if titles.is_empty() { "none has a title".into() } else { format!("there are {}", titles.join(", ")) };
        failure(format!("no open window is called '{wanted}'; {known}"))
    })
}

#[cfg(target_os = "linux")]
fn open(target: &Target, is_live: bool) -> Result<Grabber> {
    let is_set = |name: &str| std::env::var_os(name).is_some_and(|value| !value.is_empty());
    // Under XWayland the root window is empty, but the windows of X programs can still be read.
    match target {
        Target::Window(_) if is_set("DISPLAY") => x11::open(target),
        _ if is_set("WAYLAND_DISPLAY") => portal::open(target, is_live),
        _ if is_set("DISPLAY") => x11::open(target),
        _ => Err(failure("there is no display; set DISPLAY or WAYLAND_DISPLAY")),
    }
}

#[cfg(not(any(windows, target_os = "macos", target_os = "linux")))]
fn open(_: &Target, _: bool) -> Result<Grabber> {
    Err(failure("only Linux, Windows and macOS can do that"))
}

/// A picture of the target. A live one keeps following it.
pub(crate) fn grab(target: &Target, is_live: bool) -> Result<Image> {
    let mut grabber = open(target, is_live)?;
    let first = grabber()?;
    Ok(if is_live { Image::live(Feed::new(first, grabber)) } else { first.into() })
}

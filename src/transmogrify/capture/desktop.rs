//! Capture on Windows and macOS, through xcap. Its handles cannot leave their thread, so each grab looks them up anew.

use image::RgbaImage;
use xcap::{Monitor, Window, XCapResult};

use super::{Grabber, Region, Target, failure, find_window, no_monitor};
use crate::Result;

pub(super) fn open(target: &Target) -> Result<Grabber> {
    Ok(match *target {
        Target::Screen => Box::new(|| {
            let monitors = Monitor::all().map_err(failure)?;
            let primary = monitors.iter().find(|monitor| monitor.is_primary().unwrap_or(false)).or(monitors.first());
            primary.ok_or_else(|| failure("there is no monitor"))?.capture_image().map_err(failure)
        }),
        Target::Monitor(number) => Box::new(move || {
            let monitors = Monitor::all().map_err(failure)?;
            let monitor = monitors.get(number.wrapping_sub(1)).ok_or_else(|| no_monitor(number, monitors.len()))?;
            monitor.capture_image().map_err(failure)
        }),
        Target::Region(region) => Box::new(move || read(region)),
        Target::Window(ref wanted) => {
            let describe = |window: &Window| Some((window.id().ok()?, window.title().unwrap_or_default()));
            let id =
                find_window(wanted, &Window::all().map_err(failure)?.iter().filter_map(describe).collect::<Vec<_>>())?;
            Box::new(move || {
                let windows = Window::all().map_err(failure)?;
                let window = windows.iter().find(|window| window.id().is_ok_and(|own| own == id));
                window.ok_or_else(|| failure("its window is closed"))?.capture_image().map_err(failure)
            })
        }
    })
}

/// From the monitor that holds the region's top left corner.
fn read(region: Region) -> Result<RgbaImage> {
    let monitor = Monitor::from_point(region.x, region.y).map_err(failure)?;
    let place = || -> XCapResult<_> { Ok((monitor.x()?, monitor.y()?, monitor.width()?, monitor.height()?)) };
    let (left, top, width, height) = place().map_err(failure)?;
    let [x, y] = Region { x: region.x - left, y: region.y - top, ..region }.within(width, height)?;
    monitor.capture_region(x, y, region.width, region.height).map_err(failure)
}

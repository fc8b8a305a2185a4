//! Capture on Windows and macOS, through xcap. Its handles cannot leave their thread, so each grab looks them up anew.

use image::RgbaImage;
use xcap::{Monitor, Window, XCapResult};

use super::monitors::{self, MonitorArea};
use super::{Grabber, Region, Target, failure, find_window, no_monitor};
use crate::Result;

/// Windows scales what it tells a process that is not aware of DPI. winit makes it aware only with the event loop,
/// which comes later or never.
#[cfg(windows)]
fn prepare() -> Result<()> {
    use windows_sys::Win32::UI::HiDpi::{DPI_AWARENESS_CONTEXT_PER_MONITOR_AWARE_V2, SetProcessDpiAwarenessContext};
    // SAFETY: it takes a constant. It fails, harmlessly, if the awareness is set already.
    unsafe { SetProcessDpiAwarenessContext(DPI_AWARENESS_CONTEXT_PER_MONITOR_AWARE_V2) };
    Ok(())
}

/// Without permission macOS reports no error, and gives the wallpaper.
#[cfg(target_os = "macos")]
fn prepare() -> Result<()> {
    use objc2_core_graphics::{CGPreflightScreenCaptureAccess, CGRequestScreenCaptureAccess};
    if CGPreflightScreenCaptureAccess() || CGRequestScreenCaptureAccess() {
        return Ok(());
    }
    Err(failure(
        "macOS has not allowed it; turn on Screen Recording for vizmorph, or for the terminal that runs it, \
         in System Settings under Privacy & Security, and start it again",
    ))
}

pub(super) fn open(target: &Target, _is_live: bool) -> Result<Grabber> {
    prepare()?;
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

fn area(monitor: &Monitor) -> XCapResult<MonitorArea> {
    let bounds = Region { x: monitor.x()?, y: monitor.y()?, width: monitor.width()?, height: monitor.height()? };
    // xcap counts in points on macOS, and in pixels on Windows.
    let scale = if cfg!(target_os = "macos") { monitor.scale_factor()?.round().max(1.0) as u32 } else { 1 };
    Ok(MonitorArea { bounds, scale })
}

fn read(region: Region) -> Result<RgbaImage> {
    let all = Monitor::all().map_err(failure)?;
    let areas = all.iter().map(area).collect::<XCapResult<Vec<_>>>().map_err(failure)?;
    monitors::read(region, &areas, |monitor, [x, y], [width, height]| {
        all[monitor].capture_region(x, y, width, height).map_err(failure)
    })
}

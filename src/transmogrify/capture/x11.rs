//! Capture on X11.

use image::RgbaImage;
use x11rb::connection::Connection;
use x11rb::protocol::composite::{ConnectionExt as _, Redirect};
use x11rb::protocol::randr::{ConnectionExt as _, MonitorInfo};
use x11rb::protocol::xproto::{AtomEnum, ConnectionExt as _, ImageFormat, ImageOrder, MapState, Window};
use x11rb::rust_connection::RustConnection;

use super::{Grabber, Region, Target, failure, find_window, no_monitor};
use crate::Result;

type Reply<T> = std::result::Result<T, x11rb::errors::ReplyOrIdError>;

pub(super) fn open(target: &Target) -> Result<Grabber> {
    let (server, screen) = x11rb::connect(None).map_err(failure)?;
    let root = server.setup().roots[screen].root;
    let whole = region_of(&server, root).map_err(failure)?;
    let region = match *target {
        Target::Screen => whole,
        Target::Region(region) => region,
        Target::Monitor(number) => {
            let monitors = server.randr_get_monitors(root, true).map_err(failure)?.reply().map_err(failure)?.monitors;
            let &MonitorInfo { x, y, width, height, .. } =
                monitors.get(number.wrapping_sub(1)).ok_or_else(|| no_monitor(number, monitors.len()))?;
            Region { x: x.into(), y: y.into(), width: width.into(), height: height.into() }
        }
        Target::Window(ref wanted) => {
            let window = find_window(wanted, &windows(&server, root).map_err(failure)?)?;
            return Ok(follow(server, window));
        }
    };
    region.within(whole.width, whole.height)?;
    Ok(Box::new(move || read(&server, root, region)))
}

fn region_of(server: &RustConnection, window: Window) -> Reply<Region> {
    let geometry = server.get_geometry(window)?.reply()?;
    Ok(Region { x: 0, y: 0, width: geometry.width.into(), height: geometry.height.into() })
}

/// Every window on show, with its title. The topmost come first.
fn windows(server: &RustConnection, root: Window) -> Reply<Vec<(Window, String)>> {
    let names = [server.intern_atom(false, b"_NET_WM_NAME")?.reply()?.atom, AtomEnum::WM_NAME.into()];
    let describe = |window: Window| -> Reply<Option<(String, Vec<Window>)>> {
        if server.get_window_attributes(window)?.reply()?.map_state != MapState::VIEWABLE {
            return Ok(None);
        }
        let mut title = Vec::new();
        for name in names {
            if title.is_empty() {
                title = server.get_property(false, window, name, AtomEnum::ANY, 0, 256)?.reply()?.value;
            }
        }
        Ok(Some((String::from_utf8_lossy(&title).into(), server.query_tree(window)?.reply()?.children)))
    };
    let (mut found, mut waiting) = (Vec::new(), server.query_tree(root)?.reply()?.children);
    while let Some(window) = waiting.pop() {
        // A window may close while the others are being listed.
        if let Ok(Some((title, children))) = describe(window) {
            found.push((window, title));
            waiting.extend(children);
        }
    }
    Ok(found)
}

/// With the Composite extension, the server keeps the window's contents even where others cover it.
fn follow(server: RustConnection, window: Window) -> Grabber {
    let redirect = || -> Reply<()> {
        server.composite_query_version(0, 4)?.reply()?;
        Ok(server.composite_redirect_window(window, Redirect::AUTOMATIC)?.check()?)
    };
    let is_redirected = redirect().is_ok();
    // Its program needs a moment to draw the parts that were hidden.
    std::thread::sleep(std::time::Duration::from_millis(150));
    Box::new(move || {
        let gone = |_| failure("its window is closed or hidden");
        let region = region_of(&server, window).map_err(gone)?;
        if !is_redirected {
            return read(&server, window, region);
        }
        let name = || -> Reply<_> {
            let (pixmap, border) = (server.generate_id()?, server.get_geometry(window)?.reply()?.border_width.into());
            server.composite_name_window_pixmap(window, pixmap)?.check()?;
            Ok((pixmap, border))
        };
        let (pixmap, border) = name().map_err(gone)?;
        let image = read(&server, pixmap, Region { x: border, y: border, ..region });
        server.free_pixmap(pixmap).map_err(failure)?;
        image
    })
}

fn read(server: &RustConnection, drawable: u32, Region { x, y, width, height }: Region) -> Result<RgbaImage> {
    let request =
        server.get_image(ImageFormat::Z_PIXMAP, drawable, x as i16, y as i16, width as u16, height as u16, !0);
    let reply = request.map_err(failure)?.reply().map_err(failure)?;
    let (setup, depth) = (server.setup(), reply.depth);
    let format = setup.pixmap_formats.iter().find(|format| format.depth == depth);
    let depths = setup.roots.iter().flat_map(|screen| &screen.allowed_depths).filter(|allowed| allowed.depth == depth);
    let visual = depths.flat_map(|allowed| &allowed.visuals).find(|visual| visual.red_mask != 0);
    let (Some(format), Some(visual), 15..) = (format, visual, depth) else {
        return Err(failure(format!("it has {depth} bits a pixel, and true colour is needed")));
    };
    let (masks, bytes) =
        ([visual.red_mask, visual.green_mask, visual.blue_mask], usize::from(format.bits_per_pixel / 8));
    let is_low_first = setup.image_byte_order == ImageOrder::LSB_FIRST;
    let mut image = RgbaImage::new(width, height);
    for (row, stored) in image.rows_mut().zip(reply.data.chunks_exact((reply.data.len() / height as usize).max(1))) {
        for (pixel, stored) in row.zip(stored.chunks_exact(bytes)) {
            if let (&[blue, green, red, _], [0xff0000, 0xff00, 0xff], true) = (stored, masks, is_low_first) {
                pixel.0 = [red, green, blue, 255];
                continue;
            }
            let join = |value: u32, byte: &u8| value << 8 | u32::from(*byte);
            let value = if is_low_first { stored.iter().rev().fold(0, join) } else { stored.iter().fold(0, join) };
            let [red, green, blue] = masks.map(|mask| (u64::from(value & mask) * 255 / u64::from(mask.max(1))) as u8);
            pixel.0 = [red, green, blue, 255];
        }
    }
    Ok(image)
}

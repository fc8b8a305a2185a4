//! Warps, through the command line and in the real window.

mod documents;
mod fit;
mod pixels;
#[cfg(all(target_os = "linux", feature = "app"))]
mod screen;
#[cfg(all(target_os = "linux", feature = "app"))]
mod table;
#[cfg(all(target_os = "linux", feature = "app"))]
mod tuio;
mod vector;
#[cfg(all(target_os = "linux", feature = "app"))]
mod window;

use image::{Rgba, RgbaImage};

use crate::support::Folder;

/// A folder with `grid.png`, whose red is x and whose green is y.
fn folder_with_grid() -> Folder {
    let folder = Folder::new();
    RgbaImage::from_fn(256, 256, |x, y| Rgba([x as u8, y as u8, 0, 255])).save(folder.path("grid.png")).unwrap();
    folder
}

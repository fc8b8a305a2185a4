//! Reads a region in pixels from monitors that the system may measure in points.
//!
//! A monitor's corner is its place in points times the largest scale of any monitor, so that no two overlap.

use image::RgbaImage;

use super::{Region, failure};
use crate::Result;

pub(super) struct MonitorArea {
    /// In the system's units.
    pub bounds: Region,
    /// Pixels to one of those units.
    pub scale: u32,
}

/// Reads from the monitor that holds the region's top left corner. `capture` takes that monitor's index, and a corner
/// and a size within it in the system's units, and gives all the pixels there.
pub(super) fn read(
    region: Region,
    monitors: &[MonitorArea],
    capture: impl FnOnce(usize, [u32; 2], [u32; 2]) -> Result<RgbaImage>,
) -> Result<RgbaImage> {
    let largest = monitors.iter().map(|monitor| monitor.scale).max().unwrap_or(1) as i32;
    let locate = |(index, &MonitorArea { bounds, scale }): (usize, &MonitorArea)| {
        let x = region.x.checked_sub(bounds.x * largest)?;
        let y = region.y.checked_sub(bounds.y * largest)?;
        let [width, height] = [bounds.width, bounds.height].map(|side| side * scale);
        let holds_corner = (0..width as i32).contains(&x) && (0..height as i32).contains(&y);
        holds_corner.then(|| (index, Region { x, y, ..region }.within(width, height)))
    };
    let found = monitors.iter().enumerate().find_map(locate);
    let (index, corner) = found.ok_or_else(|| failure(format!("no monitor holds {},{}", region.x, region.y)))?;
    let [x, y] = corner?;
    let scale = monitors[index].scale;
    let size = [x % scale + region.width, y % scale + region.height].map(|side| side.div_ceil(scale));
    let around = capture(index, [x / scale, y / scale], size)?;
    Ok(image::imageops::crop_imm(&around, x % scale, y % scale, region.width, region.height).to_image())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_region_is_in_pixels_on_a_retina_display_and_on_its_neighbour() {
        let monitor = |x, scale| MonitorArea { bounds: Region { x, y: 0, width: 100, height: 60 }, scale };
        let monitors = [monitor(0, 2), monitor(100, 1)];
        // Each pixel holds its own place and its monitor.
        let capture = |index: usize, [left, top]: [u32; 2], [width, height]: [u32; 2]| {
            let scale = monitors[index].scale;
            let pixel = |x, y| image::Rgba([(left * scale + x) as u8, (top * scale + y) as u8, index as u8, 255]);
            Ok(RgbaImage::from_fn(width * scale, height * scale, pixel))
        };
        let read = |x, y| read(Region { x, y, width: 40, height: 21 }, &monitors, capture);

        let retina = read(151, 99).unwrap();
        assert_eq!(retina.dimensions(), (40, 21));
        assert_eq!([retina[(0, 0)].0, retina[(39, 20)].0], [[151, 99, 0, 255], [190, 119, 0, 255]]);
        assert_eq!(read(205, 7).unwrap()[(0, 0)].0, [5, 7, 1, 255]);
        assert!(read(170, 0).unwrap_err().to_string().contains("outside the 200x120 screen"));
        assert!(read(-1, 0).unwrap_err().to_string().contains("no monitor holds -1,0"));
    }
}

//! Small pictures of the image files in a directory, read when they are first on show.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

use image::{RgbaImage, imageops};
use rayon::prelude::*;

use super::types::ending;
use crate::data::{self, Dataset, Format, Hierarchy, ReadOptions};
use crate::marks::{Color, Raster};

const ENDINGS: [&str; 8] = ["png", "jpg", "jpeg", "webp", "gif", "bmp", "tif", "tiff"];
const SIDE: u32 = 80;
const LARGEST_FILE: f64 = 64e6;
/// Past this many, those that are not on show are forgotten.
const MOST_KEPT: usize = 1024;
/// How many a window reads at once.
const MOST_PENDING: usize = 2;

/// Unset until it is read, and `None` if that failed.
type Slot = Arc<OnceLock<Option<Raster<Color>>>>;

pub(super) struct Thumbnails {
    root: PathBuf,
    /// By leaf.
    slots: HashMap<usize, Slot>,
    /// Whether the last call had to leave some out.
    pub is_behind: bool,
}

impl Thumbnails {
    pub fn new(root: &Path) -> Self {
        Self { root: root.canonicalize().unwrap_or_else(|_| root.to_owned()), slots: HashMap::new(), is_behind: false }
    }

    /// Links, pipes and devices have a size of 0, so they are never opened.
    pub fn is_image(hierarchy: &Hierarchy, leaf: usize) -> bool {
        (1.0..LARGEST_FILE).contains(&hierarchy.size(leaf))
            && ending(hierarchy.name(leaf)).is_some_and(|ending| ENDINGS.contains(&ending.as_str()))
    }

    /// A picture for each of these leaves. A window does not wait for them, and gets each in a later frame.
    pub fn of(&mut self, hierarchy: &Hierarchy, leaves: &[usize], is_live: bool) -> Vec<Option<Raster<Color>>> {
        if self.slots.len() > MOST_KEPT + leaves.len() {
            self.slots.retain(|leaf, _| leaves.contains(leaf));
        }
        // The names may come from a table in the folder, and must not lead to pictures outside it.
        let is_inside = |path: &PathBuf| path.starts_with(&self.root) && path.is_file();
        let path = |leaf: usize| self.root.join(hierarchy.path(leaf)).canonicalize().ok().filter(is_inside);
        if is_live && !cfg!(browser) {
            let pending = self.slots.values().filter(|slot| slot.get().is_none()).count();
            let unread = leaves.iter().rev().filter(|leaf| !self.slots.contains_key(leaf));
            for leaf in unread.take(MOST_PENDING.saturating_sub(pending)).copied().collect::<Vec<_>>() {
                let (slot, path) = (self.slots.entry(leaf).or_default().clone(), path(leaf));
                rayon::spawn(move || _ = slot.get_or_init(|| read(&path?)));
            }
        } else {
            let slots: Vec<(usize, Slot)> =
                leaves.iter().map(|&leaf| (leaf, self.slots.entry(leaf).or_default().clone())).collect();
            slots
                .par_iter()
                .filter(|(_, slot)| slot.get().is_none())
                .for_each(|(leaf, slot)| _ = slot.set(path(*leaf).and_then(|path| read(&path))));
        }
        let found: Vec<_> = leaves.iter().map(|leaf| self.slots.get(leaf).and_then(|slot| slot.get())).collect();
        self.is_behind = found.iter().any(Option::is_none);
        found.into_iter().map(|picture| picture?.clone()).collect()
    }
}

/// The square in the middle of the picture.
fn read(path: &Path) -> Option<Raster<Color>> {
    let options = ReadOptions { format: Some(Format::Image), ..ReadOptions::default() };
    let Dataset::Image(picture) = data::read(path, &options).ok()?.dataset else { return None };
    let (width, height, side) = (picture.width(), picture.height(), picture.width().min(picture.height()));
    let whole = RgbaImage::from_raw(width, height, picture.rgba().to_vec())?;
    let square = imageops::crop_imm(&whole, (width - side) / 2, (height - side) / 2, side, side);
    let small = imageops::thumbnail(&*square, SIDE.min(side), SIDE.min(side));
    Some(Raster { size: small.dimensions().into(), texels: bytemuck::cast_slice(small.as_raw()).to_vec().into() })
}

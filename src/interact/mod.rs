//! From pointers to what they mean: one recognizer of taps and drags, one of pans, pinches and lassoes, and one picker of rows.

mod navigation;
mod picker;
mod pointers;

pub(crate) use navigation::{Deed, Navigation};
pub(crate) use picker::Picker;
pub(crate) use pointers::{Grip, Motion, Pointers, SLOP};

/// Adds an item to a list, or removes it if it is there.
pub(crate) fn toggle<T: PartialEq>(list: &mut Vec<T>, item: T) {
    match list.iter().position(|listed| *listed == item) {
        Some(at) => drop(list.remove(at)),
        None => list.push(item),
    }
}

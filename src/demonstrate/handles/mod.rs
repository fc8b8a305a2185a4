//! The twelve interactive encodings as one kind of handle, and the page on which to try them.

mod handle;
mod meter;
mod practice;
#[cfg(test)]
mod tests;

pub(super) use handle::{Handle, READOUT, draw_readout};
pub(super) use practice::Practice;

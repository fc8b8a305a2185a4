//! Counts as a NumPy array.

use std::io::Write;
use std::path::Path;

use crate::whole_file::WholeFile;
use crate::{Counts, Result};

impl Counts {
    /// Writes a `.npy` file of float32, height by width.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<()> {
        const MAGIC: &[u8] = b"\x93NUMPY\x01\x00";
        let header =
            format!("{{'descr': '<f4', 'fortran_order': False, 'shape': ({}, {}), }}", self.height, self.width);
        // The values must start at a multiple of 64 bytes, after two bytes of length and a line end.
        let length = (MAGIC.len() + 2 + header.len() + 1).next_multiple_of(64) - MAGIC.len() - 2;
        WholeFile::write(path.as_ref(), |out| {
            out.write_all(MAGIC)?;
            out.write_all(&(length as u16).to_le_bytes())?;
            writeln!(out, "{header:<0$}", length - 1)?;
            self.values.iter().try_for_each(|value| out.write_all(&value.to_le_bytes()))
        })
    }
}

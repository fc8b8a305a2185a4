//! TIFF with a palette of 256 colours, as scanned maps often are.
//!
//! The decoder refuses these, but reads the same bytes as shades of grey. Each shade is then an index into the palette.

use std::io::Read;

use super::source::Source;
use crate::data::{DataError, limits};

const INTERPRETATION_TAG: u32 = 262;
const COLOUR_MAP_TAG: u32 = 320;
const BLACK_IS_ZERO: u8 = 1;
const PALETTE: u32 = 3;
const ENTRY_BYTES: u64 = 12;

type Colours = [[u8; 3]; 256];

/// The file marked as grey, and its palette. `None` for any other image.
pub(super) fn as_grey(source: &Source) -> Result<Option<(Source, Colours)>, DataError> {
    let big_endian = match source.head(4)?.as_slice() {
        b"MM\0*" => true,
        b"II*\0" => false,
        _ => return Ok(None),
    };
    let Some((interpretation, colours)) = find_palette(source, big_endian) else { return Ok(None) };
    limits::DOCUMENT_BYTES.check(source.size())?;
    let mut bytes = source.head(usize::MAX)?;
    bytes[interpretation as usize + usize::from(big_endian)] = BLACK_IS_ZERO;
    Ok(Some((Source::in_memory(bytes), colours)))
}

/// Where the first image says that it has a palette, and the palette.
fn find_palette(source: &Source, big_endian: bool) -> Option<(u64, Colours)> {
    let number = |at: u64, length: usize| {
        let bytes = &mut [0; 4][..length];
        source.at(at).read_exact(bytes).ok()?;
        if !big_endian {
            bytes.reverse();
        }
        Some(bytes.iter().fold(0, |number, &byte| number << 8 | u32::from(byte)))
    };
    let directory = u64::from(number(4, 4)?);
    let entries = (0..u64::from(number(directory, 2)?)).map(|index| directory + 2 + index * ENTRY_BYTES);
    // An entry is a tag, a type, a count, and then a value or its position.
    let entry = |tag: u32| entries.clone().find(|&at| number(at, 2) == Some(tag));
    let (interpretation, map) = (entry(INTERPRETATION_TAG)? + 8, entry(COLOUR_MAP_TAG)?);
    if number(interpretation, 2)? != PALETTE || number(map + 4, 4)? != 3 * 256 {
        return None;
    }
    // All reds, then all greens, then all blues, in 16 bits each.
    let (start, mut colours) = (u64::from(number(map + 8, 4)?), [[0; 3]; 256]);
    for index in 0..3 * 256 {
        colours[index % 256][index / 256] = (number(start + 2 * index as u64, 2)? >> 8) as u8;
    }
    Some((interpretation, colours))
}

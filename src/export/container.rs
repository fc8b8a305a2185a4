//! Counts the frames in an MP4 or WebM file, to tell a whole video from one that was cut short.
//!
//! Both formats are trees of elements that state their own lengths. A file is whole only if those lengths add up to its
//! own, so the pictures themselves need not be read.

use std::io::{self, Read, Seek, SeekFrom};
use std::ops::Range;

use super::Format;

/// Its kind, and where its content lies in the file.
type Element = (u64, Range<u64>);
/// Reads an element's header, and gives its kind and the length of its content.
type Header<R> = fn(&mut R) -> io::Result<(u64, u64)>;

const WEBM_SEGMENT: u64 = 0x1853_8067;
const WEBM_CLUSTER: u64 = 0x1f43_b675;
/// A simple block, and the group that holds a frame with transparency.
const WEBM_FRAMES: [u64; 2] = [0xa3, 0xa0];

/// An error if the file is not whole.
pub(super) fn frames<R: Read + Seek>(file: &mut R, format: Format) -> io::Result<u64> {
    let all = 0..file.seek(SeekFrom::End(0))?;
    if format == Format::Webm { webm_frames(file, all) } else { mp4_frames(file, all) }
}

fn damaged() -> io::Error {
    io::ErrorKind::InvalidData.into()
}

/// A big-endian number of up to eight bytes.
fn number(file: &mut impl Read, bytes: usize) -> io::Result<u64> {
    let mut whole = [0; 8];
    file.read_exact(&mut whole[8 - bytes..])?;
    Ok(u64::from_be_bytes(whole))
}

/// The elements that fill this part of the file, which they must do exactly.
fn elements<R: Read + Seek>(file: &mut R, part: Range<u64>, header: Header<R>) -> io::Result<Vec<Element>> {
    let mut found = Vec::new();
    let mut next = part.start;
    while next < part.end {
        file.seek(SeekFrom::Start(next))?;
        let (kind, length) = header(file)?;
        let start = file.stream_position()?;
        next = start.checked_add(length).filter(|&end| end <= part.end).ok_or_else(damaged)?;
        found.push((kind, start..next));
    }
    Ok(found)
}

fn content_of<R: Read + Seek>(file: &mut R, part: Range<u64>, header: Header<R>, kind: u64) -> io::Result<Range<u64>> {
    let found = elements(file, part, header)?.into_iter().find(|(own, _)| *own == kind);
    found.map(|(_, content)| content).ok_or_else(damaged)
}

fn mp4_header(file: &mut impl Read) -> io::Result<(u64, u64)> {
    let size = number(file, 4)?;
    let kind = number(file, 4)?;
    // A size counts its header. 1 means that a longer size follows, and 0 that it was never filled in.
    let length = if size == 1 { number(file, 8)?.checked_sub(16) } else { size.checked_sub(8) };
    Ok((kind, length.ok_or_else(damaged)?))
}

fn mp4_frames<R: Read + Seek>(file: &mut R, mut part: Range<u64>) -> io::Result<u64> {
    let kind = |name: &[u8; 4]| u64::from(u32::from_be_bytes(*name));
    content_of(file, part.clone(), mp4_header, kind(b"mdat"))?;
    for name in [b"moov", b"trak", b"mdia", b"minf", b"stbl", b"stsz"] {
        part = content_of(file, part, mp4_header, kind(name))?;
    }
    // The table of sample sizes starts with a version, a size for all, and the count.
    file.seek(SeekFrom::Start(part.start + 8))?;
    number(file, 4)
}

/// A number whose leading zeros say how many bytes follow the first, and the 1 bit that ends those zeros.
fn webm_number(file: &mut impl Read) -> io::Result<(u64, u64)> {
    let first = number(file, 1)?;
    let more = 7 - first.checked_ilog2().ok_or_else(damaged)? as usize;
    Ok((first << (8 * more) | number(file, more)?, 1 << (7 * (more + 1))))
}

fn webm_header(file: &mut impl Read) -> io::Result<(u64, u64)> {
    let (kind, _) = webm_number(file)?;
    let (length, marker) = webm_number(file)?;
    Ok((kind, length - marker))
}

fn webm_frames<R: Read + Seek>(file: &mut R, all: Range<u64>) -> io::Result<u64> {
    let segment = content_of(file, all, webm_header, WEBM_SEGMENT)?;
    let mut frames = 0;
    for (_, cluster) in elements(file, segment, webm_header)?.into_iter().filter(|(kind, _)| *kind == WEBM_CLUSTER) {
        frames += elements(file, cluster, webm_header)?.iter().filter(|(kind, _)| WEBM_FRAMES.contains(kind)).count();
    }
    Ok(frames as u64)
}

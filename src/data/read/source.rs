//! Bytes that can be read from any position, more than once and from several threads.
//!
//! Pipes, compressed files and re-encoded text are spooled first, so that readers need only this one kind of input.
//! Files are read rather than mapped: mapped pages count as memory, and a file that shrinks would crash the program.

use std::fs::File;
use std::io::{self, Cursor, Read, Seek, SeekFrom, Write};
use std::path::Path;
use std::sync::{Arc, Mutex, PoisonError};

use super::format;
use crate::data::{DataError, Progress, limits};

/// A spool larger than this moves to a temporary file.
const SPOOL_IN_MEMORY: usize = if cfg!(browser) { usize::MAX } else { 32 << 20 };
pub(super) const BLOCK_BYTES: usize = 1 << 20;
/// As much as `zstd --long` may use.
const LONGEST_ZSTD_WINDOW_LOG: u32 = if usize::BITS > 32 { 31 } else { 30 };

pub(super) trait Storage: Read + Seek + Send {}
impl<T: Read + Seek + Send> Storage for T {}

/// Clones share the bytes, and each has its own position.
#[derive(Clone)]
pub(super) struct Source {
    storage: Arc<Mutex<dyn Storage>>,
    /// Bytes at the front that are not content, such as a byte-order mark.
    hidden: u64,
    length: u64,
    position: u64,
}

impl Source {
    pub fn new(storage: impl Storage + 'static, length: u64) -> Self {
        Self { storage: Arc::new(Mutex::new(storage)), hidden: 0, length, position: 0 }
    }

    pub fn in_memory(bytes: Vec<u8>) -> Self {
        let length = bytes.len() as u64;
        Self::new(Cursor::new(bytes), length)
    }

    pub fn open(path: &Path) -> Result<Self, DataError> {
        if path == Path::new("-") {
            return Self::drain(io::stdin().lock(), DataError::Io);
        }
        let file = File::open(path)?;
        match file.metadata()? {
            metadata if metadata.is_file() && metadata.len() > 0 => Ok(Self::new(file, metadata.len())),
            _ => Self::drain(file, DataError::Io),
        }
    }

    /// Collects the blocks that `next` appends to its buffer, until it returns false.
    pub fn spool(mut next: impl FnMut(&mut Vec<u8>) -> Result<bool, DataError>) -> Result<Self, DataError> {
        let (mut spool, mut block, mut length) = (tempfile::spooled_tempfile(SPOOL_IN_MEMORY), Vec::new(), 0);
        loop {
            block.clear();
            let more = next(&mut block)?;
            length += block.len() as u64;
            limits::STREAM_BYTES.check(length)?;
            spool.write_all(&block)?;
            if !more {
                return Ok(Self::new(spool, length));
            }
        }
    }

    pub fn drain(mut stream: impl Read, describe: impl Fn(io::Error) -> DataError) -> Result<Self, DataError> {
        let mut first = true;
        Self::spool(|block| {
            stream.by_ref().take(BLOCK_BYTES as u64).read_to_end(block).map_err(&describe)?;
            // An endless stream of noise is refused at its start.
            if std::mem::take(&mut first) && block.len() == BLOCK_BYTES {
                format::by_signature(block)?;
            }
            Ok(!block.is_empty())
        })
    }

    /// The content of a gzip or zstd file; any other file as it is.
    pub fn decompressed(mut self, progress: &Progress) -> Result<Self, DataError> {
        // Twice, because a download is sometimes compressed again on its way.
        for _ in 0..2 {
            let head = self.head(4)?;
            if head.starts_with(format::GZIP) {
                progress.begin(self.length);
                let stream = flate2::read::MultiGzDecoder::new(Reporting(self, progress));
                self = Self::drain(stream, |error| DataError::malformed("gzip", error))?;
            } else if format::is_zstd(&head) {
                progress.begin(self.length);
                self = Self::unzstd(Reporting(self, progress))?;
            }
        }
        Ok(self)
    }

    #[cfg(not(browser))]
    fn unzstd(packed: Reporting) -> Result<Self, DataError> {
        let mut stream = zstd::Decoder::new(packed)?;
        stream.window_log_max(LONGEST_ZSTD_WINDOW_LOG)?;
        Self::drain(stream, |error| DataError::malformed("zstd", error))
    }

    #[cfg(browser)]
    fn unzstd(_: Reporting) -> Result<Self, DataError> {
        Err(DataError::not_in_browser("zstd"))
    }

    pub fn size(&self) -> u64 {
        self.length
    }

    /// A reader that starts at `position`.
    pub fn at(&self, position: u64) -> Self {
        Self { position, ..self.clone() }
    }

    pub fn without_first(self, bytes: usize) -> Self {
        Self { hidden: self.hidden + bytes as u64, length: self.length.saturating_sub(bytes as u64), ..self }
    }

    /// The first `most` bytes, or all if there are fewer.
    pub fn head(&self, most: usize) -> io::Result<Vec<u8>> {
        let mut bytes = vec![0; self.length.min(most as u64) as usize];
        self.at(0).read_exact(&mut bytes)?;
        Ok(bytes)
    }

    /// Everything, for the formats that are parsed as a whole.
    pub fn text(&self) -> Result<String, DataError> {
        limits::DOCUMENT_BYTES.check(self.length)?;
        String::from_utf8(self.head(usize::MAX)?).map_err(|_| DataError::Encoding("UTF-8"))
    }
}

impl Read for Source {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let wanted = self.length.saturating_sub(self.position).min(buffer.len() as u64) as usize;
        if wanted == 0 {
            return Ok(0);
        }
        let mut storage = self.storage.lock().unwrap_or_else(PoisonError::into_inner);
        storage.seek(SeekFrom::Start(self.hidden + self.position))?;
        let count = storage.read(&mut buffer[..wanted])?;
        self.position += count as u64;
        Ok(count)
    }
}

impl Seek for Source {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        let position = match to {
            SeekFrom::Start(position) => Some(position),
            SeekFrom::End(offset) => self.length.checked_add_signed(offset),
            SeekFrom::Current(offset) => self.position.checked_add_signed(offset),
        };
        self.position = position.ok_or(io::ErrorKind::InvalidInput)?;
        Ok(self.position)
    }
}

/// A source that counts what is read from it as progress.
pub(super) struct Reporting<'a>(pub Source, pub &'a Progress);

impl Read for Reporting<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.read(buffer).inspect(|&count| self.1.advance(count as u64))
    }
}

impl Seek for Reporting<'_> {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        self.0.seek(to)
    }
}

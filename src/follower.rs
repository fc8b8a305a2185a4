//! Watches a file or a pipe on a thread of its own, and hands over the rows that are appended to it.

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom};
use std::path::{Path, PathBuf};
use std::sync::mpsc::{Receiver, RecvTimeoutError, sync_channel};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

use crate::data::{DataError, FirstLines, GrowingReader, HEAD_BYTES, Lines, Loaded, Progress, Table};
use crate::files::Loader;
use crate::message::Message;
use crate::spec::{Playback, Source, Spec};
use crate::{Error, Result, Scene, demo};

/// How long it waits before it looks at a file again.
const INTERVAL: Duration = Duration::from_millis(40);
/// A file that has lost its content may be in the middle of being written again. It gets so many looks to regain it.
const LOOKS_OF_GRACE: usize = 12;
/// So many bytes before the place that has been read to show whether a file still has the same content.
const FINGERPRINT_BYTES: u64 = 256;
/// The most that is read at once. A line that is longer is dropped.
const MOST_BYTES: usize = 16 << 20;
/// So many batches wait to be taken. Past that, reading waits too.
const MOST_WAITING: usize = 4;

/// What was appended at one time.
#[derive(Default)]
pub(crate) struct Batch {
    pub rows: Option<Table>,
    pub warnings: Vec<Message>,
}

/// What one look at an input has found.
#[derive(Debug, PartialEq)]
enum Change {
    /// Perhaps none.
    Bytes(Vec<u8>),
    /// The file was emptied or replaced, and is read from its start.
    Restarted,
    Ended,
}

struct GrowingFile {
    path: PathBuf,
    /// It stays open, so that the last rows of a log are read even after it has been renamed.
    file: File,
    offset: u64,
    /// The last bytes before `offset`.
    fingerprint: Vec<u8>,
    looks_at_other_content: usize,
}

fn read_at(mut file: &File, start: u64, most: u64) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    file.seek(SeekFrom::Start(start))?;
    file.take(most).read_to_end(&mut bytes)?;
    Ok(bytes)
}

impl GrowingFile {
    fn new(path: &Path, file: File, offset: u64) -> io::Result<Self> {
        let length = offset.min(FINGERPRINT_BYTES);
        let fingerprint = read_at(&file, offset - length, length)?;
        Ok(Self { path: path.into(), file, offset, fingerprint, looks_at_other_content: 0 })
    }

    /// What a file has after the place that has been read to. `None` if it has other content before that.
    fn rest_of(&self, file: &File) -> io::Result<Option<Vec<u8>>> {
        let known = self.fingerprint.len();
        let bytes = read_at(file, self.offset - known as u64, (known + MOST_BYTES) as u64)?;
        Ok(bytes.strip_prefix(&self.fingerprint[..]).map(<[u8]>::to_vec))
    }

    fn look(&mut self) -> io::Result<Change> {
        let mut rest = self.rest_of(&self.file)?.filter(|bytes| !bytes.is_empty());
        if rest.is_none() {
            // Between the renaming of an old log and the making of a new one, there is no file.
            let Ok(current) = File::open(&self.path) else { return Ok(Change::Bytes(Vec::new())) };
            rest = self.rest_of(&current)?;
            self.looks_at_other_content = if rest.is_some() { 0 } else { self.looks_at_other_content + 1 };
            if self.looks_at_other_content > LOOKS_OF_GRACE {
                *self = Self::new(&self.path, current, 0)?;
                return Ok(Change::Restarted);
            }
            if rest.is_some() {
                self.file = current;
            }
        }
        let bytes = rest.unwrap_or_default();
        self.offset += bytes.len() as u64;
        self.fingerprint.extend(&bytes[bytes.len().saturating_sub(FINGERPRINT_BYTES as usize)..]);
        self.fingerprint.drain(..self.fingerprint.len().saturating_sub(FINGERPRINT_BYTES as usize));
        Ok(Change::Bytes(bytes))
    }
}

/// The blocks of a pipe, which another thread reads, since a read waits for as long as the writer does.
struct Pipe(Receiver<io::Result<Vec<u8>>>);

impl Pipe {
    fn new(mut input: impl Read + Send + 'static) -> Self {
        const BLOCK_BYTES: usize = 1 << 16;
        let (sender, receiver) = sync_channel(MOST_BYTES / BLOCK_BYTES);
        std::thread::spawn(move || {
            let mut block = vec![0; BLOCK_BYTES];
            loop {
                let read = match input.read(&mut block) {
                    Ok(0) => return,
                    Err(error) if error.kind() == io::ErrorKind::Interrupted => continue,
                    read => read.map(|length| block[..length].to_vec()),
                };
                let has_failed = read.is_err();
                if sender.send(read).is_err() || has_failed {
                    return;
                }
            }
        });
        Self(receiver)
    }

    /// Gathers what comes within one interval.
    fn look(&self) -> io::Result<Change> {
        let deadline = std::time::Instant::now() + INTERVAL;
        let mut bytes = Vec::new();
        while bytes.len() < MOST_BYTES {
            match self.0.recv_timeout(deadline.saturating_duration_since(std::time::Instant::now())) {
                Ok(block) => bytes.extend(block?),
                Err(RecvTimeoutError::Disconnected) if bytes.is_empty() => return Ok(Change::Ended),
                Err(_) => break,
            }
        }
        Ok(Change::Bytes(bytes))
    }
}

/// An input whose first rows have been read.
struct Tail {
    name: String,
    input: Input,
    lines: Lines,
    reader: GrowingReader,
    /// The start of a row that is still being written.
    unfinished: Vec<u8>,
}

enum Input {
    File(GrowingFile),
    Pipe(Pipe),
}

/// Whether reading failed only because no row has been written yet.
fn lacks_rows(error: &DataError) -> bool {
    match error {
        DataError::InFile { cause, .. } | DataError::Explained(cause, _) => lacks_rows(cause),
        other => matches!(other, DataError::Empty | DataError::NoRows),
    }
}

impl Tail {
    /// Waits until the input has a row.
    fn open(source: &Source, progress: &Progress) -> Result<(Loaded, Self), DataError> {
        if source.file == Path::new("-") {
            return Self::of_pipe("standard input", Pipe::new(io::stdin()), source, progress);
        }
        let name = source.file.display().to_string();
        let open = || {
            let file = File::open(&source.file)?;
            match file.metadata()?.is_file() {
                true => Self::of_file(&name, source, progress),
                false => Self::of_pipe(&name, Pipe::new(file), source, progress),
            }
        };
        open().map_err(|error| error.in_file(&name))
    }

    fn of_file(name: &str, source: &Source, progress: &Progress) -> Result<(Loaded, Self), DataError> {
        loop {
            let file = File::open(&source.file)?;
            let lines = Lines::of(&read_at(&file, 0, HEAD_BYTES as u64)?)?;
            // Only the end is searched for the last whole row, from the start of a line.
            let start = file.metadata()?.len().saturating_sub(MOST_BYTES as u64 / 16);
            let end = read_at(&file, start, MOST_BYTES as u64)?;
            let skipped = memchr::memchr(b'\n', &end).filter(|_| start > 0).map_or(0, |at| at + 1);
            let length = start + (skipped + lines.whole(&end[skipped..])) as u64;
            let first = FirstLines::File(file.try_clone()?, length);
            match GrowingReader::start(name, first, lines, &source.read, progress) {
                Err(error) if lacks_rows(&error) => std::thread::sleep(INTERVAL),
                Err(error) => return Err(error),
                Ok((loaded, reader)) => {
                    let input = Input::File(GrowingFile::new(&source.file, file, length)?);
                    return Ok((loaded, Self { name: name.into(), input, lines, reader, unfinished: Vec::new() }));
                }
            }
        }
    }

    fn of_pipe(name: &str, pipe: Pipe, source: &Source, progress: &Progress) -> Result<(Loaded, Self), DataError> {
        let mut bytes = Vec::new();
        loop {
            let change = pipe.look()?;
            let has_ended = change == Change::Ended;
            if let Change::Bytes(more) = change {
                bytes.extend(more);
            }
            let lines = Lines::of(&bytes[..bytes.len().min(HEAD_BYTES)]).map_err(|error| error.in_file(name))?;
            let length = if has_ended || bytes.len() > MOST_BYTES { bytes.len() } else { 0 };
            let length = Some(lines.whole(&bytes)).filter(|&whole| whole > 0 && !has_ended).unwrap_or(length);
            match GrowingReader::start(name, FirstLines::Bytes(bytes[..length].into()), lines, &source.read, progress) {
                Err(error) if lacks_rows(&error) && !has_ended && bytes.len() <= MOST_BYTES => {}
                Err(error) => return Err(error),
                Ok((loaded, reader)) => {
                    let unfinished = bytes.split_off(length);
                    return Ok((
                        loaded,
                        Self { name: name.into(), input: Input::Pipe(pipe), lines, reader, unfinished },
                    ));
                }
            }
        }
    }

    fn read(&mut self, length: usize) -> Batch {
        if length == 0 {
            return Batch::default();
        }
        let (rows, warnings) = self.reader.read(&self.unfinished[..length]);
        self.unfinished.drain(..length);
        Batch { rows, warnings }
    }

    /// Waits for about one interval. Says too whether the input has ended.
    fn next(&mut self) -> (Batch, bool) {
        let change = match &mut self.input {
            Input::Pipe(pipe) => pipe.look(),
            Input::File(file) => {
                std::thread::sleep(INTERVAL);
                file.look()
            }
        };
        let warning = |name: &str, text: &str| Batch { rows: None, warnings: vec![format!("{name} {text}").into()] };
        match change {
            Ok(Change::Bytes(bytes)) if bytes.is_empty() => (Batch::default(), false),
            Ok(Change::Bytes(bytes)) => {
                self.unfinished.extend(bytes);
                let mut batch = self.read(self.lines.whole(&self.unfinished));
                if self.unfinished.len() > MOST_BYTES {
                    self.unfinished.clear();
                    batch.warnings.push(format!("{}: a line of over 16 MB was left out", self.name).into());
                }
                (batch, false)
            }
            Ok(Change::Restarted) => {
                let lost =
                    if self.unfinished.is_empty() { "" } else { ", but for a last line that was never finished" };
                self.unfinished.clear();
                let text = format!("was emptied or replaced, and is read from its start. Its earlier rows stay{lost}");
                (warning(&self.name, &text), false)
            }
            Ok(Change::Ended) => (self.read(self.unfinished.len()), true),
            Err(error) => (warning(&self.name, &format!("can no longer be followed: {error}")), true),
        }
    }
}

type Waker = Box<dyn Fn() + Send>;

/// Its thread ends when it is dropped.
pub(crate) struct Follower {
    batches: Receiver<Batch>,
    waker: Arc<Mutex<Option<Waker>>>,
}

impl Follower {
    /// Refuses a source that no rows can be appended to.
    pub fn check(source: &Source) -> Result<()> {
        let what = match &source.file {
            file if demo::name_in(file).is_some() => "is built in",
            file if file.is_dir() => "is a folder",
            _ => return Ok(()),
        };
        let cause = format!(" needs a file that grows, or - for standard input; {} {what}", source.file.display());
        Err(Error::setting(message![Playback::follow, cause]))
    }

    /// Waits until the source has a row, and reads all that it has by then.
    pub fn open(source: &Source, progress: &Progress) -> Result<(Loaded, Self)> {
        Self::check(source)?;
        let (loaded, mut tail) = Tail::open(source, progress)?;
        let (sender, batches) = sync_channel(MOST_WAITING);
        let waker = Arc::new(Mutex::new(None::<Waker>));
        let wanted = Arc::downgrade(&waker);
        std::thread::spawn(move || {
            let mut has_ended = false;
            while !has_ended && wanted.strong_count() > 0 {
                let batch;
                (batch, has_ended) = tail.next();
                if (batch.rows.is_some() || !batch.warnings.is_empty())
                    && sender.send(batch).is_ok()
                    && let Some(waker) = wanted.upgrade()
                {
                    waker.lock().unwrap_or_else(PoisonError::into_inner).iter().for_each(|wake| wake());
                }
            }
        });
        Ok((loaded, Self { batches, waker }))
    }

    /// The scene of the rows that its source has so far, and the follower of the rest.
    pub fn load(spec: &Spec, progress: &Progress) -> Result<(Scene, Self)> {
        let (loaded, follower) = Self::open(&spec.source, progress)?;
        Ok((Scene::of_recent_rows(loaded, spec, &Loader::watched(progress))?, follower))
    }

    /// `wake` is called on the follower's thread whenever a batch is ready.
    pub fn on_batch(&self, wake: impl Fn() + Send + 'static) {
        *self.waker.lock().unwrap_or_else(PoisonError::into_inner) = Some(Box::new(wake));
    }

    /// The batches that are ready.
    pub fn take(&self) -> Vec<Batch> {
        self.batches.try_iter().take(MOST_WAITING).collect()
    }

    /// Waits for at least one batch. `None` once the input has ended.
    pub fn wait(&self) -> Option<Vec<Batch>> {
        Some([self.batches.recv().ok()?].into_iter().chain(self.take()).collect())
    }
}

#[cfg(test)]
mod tests {
    use std::io::Write;

    use super::*;

    fn log(text: &str) -> (tempfile::TempDir, PathBuf, GrowingFile) {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("log.csv");
        std::fs::write(&path, text).unwrap();
        let file = GrowingFile::new(&path, File::open(&path).unwrap(), text.len() as u64).unwrap();
        (folder, path, file)
    }

    /// All that it finds in more looks than a file has grace for.
    fn changes(file: &mut GrowingFile) -> Vec<String> {
        let found = (0..2 * LOOKS_OF_GRACE).map(|_| match file.look().unwrap() {
            Change::Bytes(bytes) => String::from_utf8(bytes).unwrap(),
            other => format!("{other:?}"),
        });
        found.filter(|text| !text.is_empty()).collect()
    }

    #[test]
    fn a_rotated_log_gives_its_last_rows_and_then_the_new_file() {
        let (folder, path, mut file) = log("x\n1\n");
        File::options().append(true).open(&path).unwrap().write_all(b"2\n").unwrap();
        std::fs::rename(&path, folder.path().join("log.1")).unwrap();
        assert_eq!(changes(&mut file), ["2\n"]);
        std::fs::write(&path, "x\n3\n4\n5\n").unwrap();
        assert_eq!(changes(&mut file), ["Restarted", "x\n3\n4\n5\n"]);
    }

    #[test]
    fn a_file_that_is_written_again_with_more_rows_gives_only_those() {
        let (_folder, path, mut file) = log("x\n1\n");
        std::fs::write(&path, "").unwrap();
        assert_eq!(file.look().unwrap(), Change::Bytes(Vec::new()));
        std::fs::write(&path, "x\n1\n2\n").unwrap();
        assert_eq!(changes(&mut file), ["2\n"]);
    }
}

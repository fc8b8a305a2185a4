//! MP4 and WebM, through ffmpeg.

use std::ffi::OsString;
use std::fs::File;
use std::io::{self, Read, Seek, Write};
use std::path::Path;
use std::process::{Command, Stdio};

use super::{Encoder, Format, Reel, container};
use crate::error::FFMPEG_REMEDY;
use crate::whole_file::{Temporary, WholeFile};
use crate::{Error, Result};

/// The codecs need even sizes, so an odd one gains a copy of its last row or column.
/// The frames are tagged as sRGB, or players would guess. From 7.1 on, ffmpeg ignores tags that are given as flags.
fn filters(reel: Reel) -> String {
    let (right, bottom) = (reel.width % 2, reel.height % 2);
    let format = if reel.is_transparent { "yuva420p" } else { "yuv420p" };
    let (width, height) = (reel.width + right, reel.height + bottom);
    format!(
        "pad={width}:{height},fillborders=right={right}:bottom={bottom}:mode=smear,\
         scale=out_color_matrix=bt709,format={format},\
         setparams=range=tv:colorspace=bt709:color_primaries=bt709:color_trc=iec61966-2-1"
    )
}

pub(super) fn encoder(reel: Reel, format: Format, path: &Path) -> Result<Encoder<'_>> {
    let file = WholeFile::create(path).map_err(Error::writing(path))?;
    // A file, since a pipe that nobody reads would fill and stall ffmpeg.
    let mut log = tempfile::tempfile().map_err(Error::writing(&std::env::temp_dir()))?;
    let codec = match format {
        Format::Webm => "-c:v libvpx-vp9 -crf 26 -b:v 0 -deadline realtime -cpu-used 6 -row-mt 1 -f webm",
        _ => "-c:v libx264 -crf 18 -preset fast -movflags +faststart -f mp4",
    };
    // A video for a pipe or a device is made in a file too, so that it can be checked.
    let (video, scratch) = match file.unfinished_path() {
        Some(unfinished) => (unfinished.to_owned(), None),
        None => {
            let folder = Temporary::folder_in(&std::env::temp_dir()).map_err(Error::writing(&std::env::temp_dir()))?;
            (folder.path().join("video"), Some(folder))
        }
    };
    let mut output = OsString::from("file:");
    output.push(&video);
    let mut command = Command::new("ffmpeg");
    command
        .args("-v error -y -f rawvideo -pixel_format rgba".split(' '))
        .args(["-video_size", &format!("{}x{}", reel.width, reel.height), "-framerate", &reel.fps.to_string()])
        .args(["-i", "pipe:0", "-vf", &filters(reel)])
        .args(codec.split(' '))
        .arg(output)
        .stdin(Stdio::piped())
        .stdout(Stdio::null())
        .stderr(log.try_clone().map_err(Error::writing(path))?);
    Ok(Box::new(move |mut frames| {
        let mut ffmpeg = command.spawn().map_err(|error| match error.kind() {
            io::ErrorKind::NotFound => Error::Video(format!(
                "video needs ffmpeg, which was not found. {FFMPEG_REMEDY}; or write a .gif or .apng"
            )),
            _ => Error::Video(format!("ffmpeg could not be started: {error}")),
        })?;
        if let Some(mut input) = ffmpeg.stdin.take() {
            for frame in &mut frames {
                match frame {
                    Ok(frame) if input.write_all(&frame).is_ok() => {}
                    // ffmpeg has stopped reading. Its status or its file will show that.
                    Ok(_) => break,
                    Err(error) => {
                        drop(input);
                        return ffmpeg.wait().and(Err(error)).map_err(Error::writing(path));
                    }
                }
            }
        }
        let status = ffmpeg.wait().map_err(Error::writing(path))?;
        let mut said = Vec::new();
        log.rewind().and_then(|()| log.take(4000).read_to_end(&mut said)).map_err(Error::writing(path))?;
        let said = String::from_utf8_lossy(&said);
        if !status.success() {
            return Err(Error::Video(format!("ffmpeg failed ({status}): {}", said.trim())));
        }
        // Some versions of ffmpeg exit with 0 when their last write meets a full disk.
        let written = File::open(&video).and_then(|mut video| container::frames(&mut video, format));
        if !written.is_ok_and(|written| written >= reel.frames as u64) {
            let cause = format!("ffmpeg did not write a whole video, so {} is as it was", path.display());
            return Err(Error::Video(format!("{cause}; see whether the disk is full\n{said}").trim().into()));
        }
        match scratch {
            Some(_folder) => file.fill(|out| io::copy(&mut File::open(&video)?, out).map(drop)),
            None => file.commit(),
        }
        .map_err(Error::writing(path))
    }))
}

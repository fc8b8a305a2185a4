//! MP4 and WebM, through ffmpeg.

use std::ffi::OsString;
use std::io::{self, Read, Seek, Write};
use std::path::Path;
use std::process::{Command, Stdio};

use super::{Encoder, Format, Reel};
use crate::error::FFMPEG_REMEDY;
use crate::whole_file::WholeFile;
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
    let mut output = OsString::from("file:");
    output.push(file.unfinished_path());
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
        let input = ffmpeg.stdin.take().ok_or(io::ErrorKind::BrokenPipe.into());
        let fed = input.and_then(|mut input| (&mut frames).try_for_each(|frame| input.write_all(&frame?)));
        let status = ffmpeg.wait().map_err(Error::writing(path))?;
        if !status.success() {
            let mut said = Vec::new();
            log.rewind().and_then(|()| log.take(4000).read_to_end(&mut said)).map_err(Error::writing(path))?;
            return Err(Error::Video(format!("ffmpeg failed ({status}): {}", String::from_utf8_lossy(&said).trim())));
        }
        fed.and_then(|()| file.commit()).map_err(Error::writing(path))
    }))
}

//! Frames to files. One thread draws while another encodes, with at most a few frames between them.

mod format;
mod gif;
mod html;
mod npy;
mod palette;
mod png;
mod video;

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::mpsc::sync_channel;

use image::RgbaImage;

pub(crate) use self::format::Format;
use self::palette::Palette;
use crate::spec::within;
use crate::timing::frame_positions;
use crate::whole_file::WholeFile;
use crate::{Error, Renderer, Result, Scene, Viewport};

/// Frames on their way to an encoder. An error ends them early, and then nothing may be put in place.
type Frames<'a> = &'a mut dyn Iterator<Item = io::Result<RgbaImage>>;
/// Finishes a file from its frames.
type Encoder<'a> = Box<dyn FnOnce(Frames) -> Result<()> + Send + 'a>;

/// What an encoder needs to know before the first frame.
#[derive(Clone, Copy)]
struct Reel {
    width: u32,
    height: u32,
    frames: usize,
    fps: f64,
}

/// Writes a scene to a file. A file that is already there stays whole until the new one is complete.
///
/// ```no_run
/// # let mut scene = vizmorph::Scene::load(&vizmorph::spec::Spec::pixelplex("demo:cars"))?;
/// vizmorph::Export::to("cars.gif").run(&mut scene, &mut vizmorph::Renderer::headless()?)?;
/// # Ok::<(), vizmorph::Error>(())
/// ```
#[must_use]
pub struct Export<'a> {
    path: PathBuf,
    at: Option<f64>,
    strip: Option<usize>,
    viewport: Option<Viewport>,
    progress: Box<dyn FnMut(usize, usize) -> bool + 'a>,
}

impl<'a> Export<'a> {
    /// The name decides the format: `.png`, `.gif`, `.apng`, `.mp4`, `.webm`, `.html`, `DIR/` for numbered PNGs, or `-`
    /// for raw RGBA frames on standard output.
    pub fn to(path: impl Into<PathBuf>) -> Self {
        Self { path: path.into(), at: None, strip: None, viewport: None, progress: Box::new(|_, _| true) }
    }

    /// The position of a still, from 0 to 1. Without it, a still shows the end.
    pub fn at(self, position: f64) -> Self {
        Self { at: Some(position), ..self }
    }

    /// Makes a PNG of so many evenly spaced frames side by side, both ends included.
    pub fn strip(self, frames: usize) -> Self {
        Self { strip: Some(frames), ..self }
    }

    /// Draws at this size and scale, in place of the spec's.
    pub fn viewport(self, viewport: Viewport) -> Self {
        Self { viewport: Some(viewport), ..self }
    }

    /// Is told how many frames are done, and of how many. It stops the export by returning `false`.
    pub fn on_progress(self, progress: impl FnMut(usize, usize) -> bool + 'a) -> Self {
        Self { progress: Box::new(progress), ..self }
    }

    /// The format, if the settings suit it.
    pub(crate) fn format(&self) -> Result<Format> {
        let format = Format::of(&self.path)?;
        within("at", self.at.unwrap_or(1.0), 0.0, 1.0)?;
        within("strip", self.strip.unwrap_or(1) as f64, 1.0, 1000.0)?;
        match (self.at, self.strip, format) {
            (Some(_), Some(_), _) => Err(Error::setting("--at is one frame and --strip is several; give one of them")),
            (_, _, Format::Png) | (_, None, Format::Raw) | (None, None, _) => Ok(format),
            _ => Err(Error::setting("--at and --strip make a still, so the output must be a .png")),
        }
    }

    /// Draws and writes every frame. Gives what the user should know about the result.
    pub fn run(mut self, scene: &mut Scene, renderer: &mut Renderer) -> Result<Vec<String>> {
        let format = self.format()?;
        scene.refuse_to_overwrite_data(&self.path)?;
        let (viewport, spec) = (self.viewport.unwrap_or_else(|| scene.viewport()), scene.spec());
        let mut notes = Vec::new();
        let fps = format.frame_rate(spec.playback.fps, &mut notes);
        let positions: Vec<f64> = match (self.strip, self.at) {
            (Some(frames), _) => frame_positions(frames).collect(),
            (None, at) if at.is_some() || format == Format::Png => vec![at.unwrap_or(1.0)],
            _ => frame_positions(frame_count(fps, scene.duration())?).collect(),
        };
        let reel = Reel { width: viewport.width(), height: viewport.height(), frames: positions.len(), fps };

        let path = self.path.as_path();
        let mut palette = || {
            let samples =
                frame_positions(reel.frames.min(9)).map(|position| scene.render(renderer, viewport, position));
            Palette::of(samples)
        };
        let encoder: Encoder = match format {
            Format::Png => into_file(path, move |frames, out| png::strip(reel, frames, out))?,
            Format::Apng => into_file(path, move |frames, out| png::animation(reel, frames, out))?,
            Format::Gif => {
                let palette = palette()?;
                into_file(path, move |frames, out| gif::write(reel, palette, frames, out))?
            }
            Format::Html => {
                let page = html::Page { title: spec.look.title, ends: None, palette: palette()? };
                let page = html::Page { ends: scene.stage.ends(), ..page };
                into_file(path, move |frames, out| html::write(reel, page, frames, out))?
            }
            Format::Folder => {
                notes.extend(png::note_on_older_frames(path, reel));
                Box::new(move |frames| png::sequence(reel, frames, path).map_err(Error::writing(path)))
            }
            Format::Mp4 | Format::Webm => video::encoder(reel, format, path)?,
            Format::Svg => {
                let only = || Error::setting("only `transmogrify` writes .svg, from an SVG; write a .png");
                let (svg, notes) = scene.stage.svg().ok_or_else(only)??;
                return WholeFile::write(path, |out| out.write_all(svg.as_bytes())).map(|()| notes);
            }
            Format::Raw => Box::new(|frames| write_raw(frames).map_err(Error::writing(Path::new("standard output")))),
        };
        pipe(scene, renderer, viewport, &positions, encoder, &mut self.progress)?;
        Ok(notes)
    }
}

/// round(fps x duration), and at least one.
pub(crate) fn frame_count(fps: f64, duration: f64) -> Result<usize> {
    let frames = (fps * duration).round().max(1.0);
    within("the number of frames, fps x duration,", frames, 1.0, 1e7).map(|()| frames as usize)
}

/// Creates the file now, so that a bad path is reported before any frame is drawn.
fn into_file<'a>(
    path: &'a Path,
    encode: impl FnOnce(Frames, &mut dyn Write) -> io::Result<()> + Send + 'a,
) -> Result<Encoder<'a>> {
    let file = WholeFile::create(path).map_err(Error::writing(path))?;
    Ok(Box::new(move |frames| file.fill(|out| encode(frames, out)).map_err(Error::writing(path))))
}

fn write_raw(frames: Frames) -> io::Result<()> {
    let mut out = io::stdout().lock();
    for frame in frames {
        out.write_all(&frame?)?;
        out.flush()?;
    }
    Ok(())
}

fn pipe(
    scene: &mut Scene,
    renderer: &mut Renderer,
    viewport: Viewport,
    positions: &[f64],
    encoder: Encoder,
    progress: &mut dyn FnMut(usize, usize) -> bool,
) -> Result<()> {
    let (sender, receiver) = sync_channel::<crate::render::PendingImage>(1);
    let count = positions.len();
    std::thread::scope(|scope| {
        let encoding = scope.spawn(move || {
            let next = |_| receiver.recv().map_err(io::Error::other)?.finish().map_err(io::Error::other);
            encoder(&mut (0..count).map(next))
        });
        let mut draw = move || {
            for (done, &position) in positions.iter().enumerate() {
                if !progress(done, count) {
                    return Err(Error::Cancelled);
                }
                // A closed channel means that the encoder has failed, and it will say why.
                if sender.send(renderer.start_image(&scene.frame(viewport, position))?).is_err() {
                    break;
                }
            }
            Ok(())
        };
        let drawn = draw();
        drop(draw);
        drawn.and(encoding.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
    })
}

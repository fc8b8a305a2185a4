//! Frames to files. One thread draws while another encodes, with at most a few frames between them.

mod changes;
mod container;
mod flipbook;
mod format;
mod gif;
mod html;
mod live;
pub(crate) mod markup;
mod npy;
mod palette;
mod pdf;
mod png;
pub(crate) mod svg;
mod video;

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::mpsc::sync_channel;

use image::RgbaImage;

pub(crate) use self::flipbook::Flipbook;
pub(crate) use self::format::Format;
pub use self::live::WebPlayer;
use self::palette::Palette;
use crate::marks::Frame;
use crate::message::{Message, texts};
use crate::render::PendingImage;
use crate::settings::Setting;
use crate::spec::{PageLayout, Playback, Show, Spec, within};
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
    /// Whether so many frames were asked for, so that a still one cannot be held in place of several.
    is_counted: bool,
    is_transparent: bool,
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
    is_transparent: bool,
    is_interactive: bool,
    progress: Box<dyn FnMut(usize, usize) -> bool + 'a>,
}

impl<'a> Export<'a> {
    pub(crate) const AT: Setting = setting!("at", range: 0.0..=1.0);
    const STRIP: Setting = setting!("strip", range: 1.0..=1000.0);
    const INTERACTIVE: Setting = setting!("interactive");

    /// The name decides the format: `.png`, `.svg`, `.pdf`, `.gif`, `.apng`, `.mp4`, `.webm`, `.html`, `DIR/` for
    /// numbered PNGs, or `-` for raw RGBA frames on standard output.
    pub fn to(path: impl Into<PathBuf>) -> Self {
        Self {
            path: path.into(),
            at: None,
            strip: None,
            viewport: None,
            is_transparent: false,
            is_interactive: false,
            progress: Box::new(|_, _| true),
        }
    }

    /// The position of a still, from 0 to 1. Without it, a still shows the end, and a PDF every step.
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

    /// Leaves out the background. A GIF, an MP4 and a web page cannot.
    pub fn transparent(self) -> Self {
        Self { is_transparent: true, ..self }
    }

    /// Makes an `.html` page hold the live scene with its data, in place of frames.
    pub fn interactive(self) -> Self {
        Self { is_interactive: true, ..self }
    }

    /// The format, if the settings suit it.
    pub(crate) fn format(&self) -> Result<Format> {
        let format = Format::of(&self.path)?;
        Self::AT.check_number(self.at.unwrap_or(1.0))?;
        Self::STRIP.check_number(self.strip.unwrap_or(1) as f64)?;
        let refusal = match format {
            _ if self.at.is_some() && self.strip.is_some() => {
                message![Self::AT, " is one frame and ", Self::STRIP, " is several"; "give one of them"]
            }
            _ if self.strip.is_some() && format != Format::Png => {
                message![Self::STRIP, " makes a still, so the output must be a .png"]
            }
            _ if self.at.is_some() && !format.is_still() && format != Format::Raw => {
                message![Self::AT, " makes a still, so the output must be a .png, .svg or .pdf"]
            }
            _ if self.is_interactive && format != Format::Html => {
                message![Self::INTERACTIVE, " makes a page, so the output must be .html"]
            }
            Format::Gif | Format::Mp4 | Format::Html if self.is_transparent => message![
                setting!("transparent"),
                " needs a format that can be seen through: .png, .svg, .pdf, .apng or .webm"
            ],
            _ => return Ok(format),
        };
        Err(Error::setting(refusal))
    }

    /// Draws and writes every frame. Gives what the user should know about the result.
    pub fn run(self, scene: &mut Scene, renderer: &mut Renderer) -> Result<Vec<String>> {
        self.write(scene, renderer).map(|notes| texts(&notes)).map_err(Error::public)
    }

    /// Like `run`, with messages that a front end can word.
    pub(crate) fn write(mut self, scene: &mut Scene, renderer: &mut Renderer) -> Result<Vec<Message>> {
        let format = self.format()?;
        scene.guard().check(&self.path)?;
        let asked = self.viewport.or(scene.spec().playback.size.map(|_| scene.viewport()));
        let viewport = asked.unwrap_or(format.viewport());
        let has_frames = !format.is_still() && !self.is_interactive && self.at.is_none();
        let idle = (scene.spec().playback.hold.is_some() && !has_frames)
            .then(|| message![Playback::hold, " has no effect on a still or on an interactive page"]);
        let notes = match format {
            Format::Svg | Format::Pdf => self.write_drawings(format, scene, renderer, viewport),
            Format::Html if self.is_interactive => {
                let file = WholeFile::create(&self.path).map_err(Error::writing(&self.path))?;
                let (page, mut notes) = live::Page::of(scene, renderer, viewport, &mut || (self.progress)(0, 1))?;
                if scene.spec().playback.fps.is_some() {
                    notes.push(message![Playback::fps, " has no effect on an interactive page"]);
                }
                file.fill(|out| page.write(out)).map_err(Error::writing(&self.path)).map(|()| notes)
            }
            _ => self.write_frames(format, scene, renderer, viewport),
        }?;
        Ok(notes.into_iter().chain(idle).chain(self.idle_layout(&scene.spec())).collect())
    }

    /// A warning, if the spec asks for a layout that this export cannot have.
    fn idle_layout(&self, spec: &Spec) -> Option<Message> {
        match spec.playback.page_layout {
            PageLayout::Slides => None,
            _ if !self.is_interactive => {
                Some(message![Playback::page_layout, " has no effect without ", Self::INTERACTIVE])
            }
            _ if !spec.can_scroll() => Some(
                message![Playback::page_layout, " has no effect on this scene"; "it needs steps, a morph or an animation"],
            ),
            _ => None,
        }
    }

    fn frame(&self, scene: &mut Scene, viewport: Viewport, position: f64) -> Frame {
        let frame = scene.frame(viewport, position);
        if self.is_transparent { frame.transparent() } else { frame }
    }

    fn write_drawings(
        &mut self,
        format: Format,
        scene: &mut Scene,
        renderer: &mut Renderer,
        viewport: Viewport,
    ) -> Result<Vec<Message>> {
        if let Some(warped) = (format == Format::Svg && self.at.is_none()).then(|| scene.stage.svg()).flatten() {
            let (svg, notes) = warped?;
            return WholeFile::write(&self.path, |out| out.write_all(svg.as_bytes()))
                .map(|()| notes.into_iter().map(Into::into).collect());
        }
        let positions =
            if format == Format::Pdf && self.at.is_none() { scene.stops() } else { vec![self.at.unwrap_or(1.0)] };
        // A page is gone through twice, to draw it and to encode it, and counts as half done after the first time.
        let pages = positions.len();
        let mut halves = 0..;
        let mut go_on = |export: &mut Self| match (export.progress)(halves.next().unwrap_or(0) / 2, pages) {
            true => Ok(()),
            false => Err(Error::Cancelled),
        };
        let mut drawings = Vec::new();
        for &position in &positions {
            go_on(self)?;
            drawings.push(renderer.drawing(&self.frame(scene, viewport, position))?);
        }
        let title = scene.spec().look.title;
        if format == Format::Svg {
            WholeFile::write(&self.path, |out| svg::write(&drawings[0], title.as_deref(), out))?;
            return Ok(Vec::new());
        }
        let mut book = pdf::Book::begin(&drawings).map_err(Error::writing(&self.path))?;
        for drawing in drawings {
            go_on(self)?;
            book.add(&drawing).map_err(Error::writing(&self.path))?;
        }
        WholeFile::write(&self.path, |out| out.write_all(&book.finish(title.as_deref())))?;
        Ok(Vec::new())
    }

    fn write_frames(
        &mut self,
        format: Format,
        scene: &mut Scene,
        renderer: &mut Renderer,
        viewport: Viewport,
    ) -> Result<Vec<Message>> {
        let (spec, mut notes) = (scene.spec(), Vec::new());
        let fps = format.frame_rate(spec.playback.fps, &mut notes);
        let positions: Vec<f64> = match (self.strip, self.at) {
            (Some(frames), _) => frame_positions(frames).collect(),
            (None, at) if at.is_some() || format == Format::Png => vec![at.unwrap_or(1.0)],
            _ => animation_positions(scene, format, fps)?,
        };
        let reel = Reel {
            width: viewport.width(),
            height: viewport.height(),
            frames: positions.len(),
            fps,
            is_counted: spec.playback.fps.is_some() || spec.playback.duration.is_some(),
            is_transparent: self.is_transparent,
        };

        let path = &self.path.clone();
        let mut palette = || {
            let samples =
                frame_positions(reel.frames.min(9)).map(|position| scene.render(renderer, viewport, position));
            Palette::of(samples)
        };
        let encoder: Encoder = match format {
            Format::Apng => into_file(path, move |frames, out| png::animation(reel, frames, out))?,
            Format::Gif => {
                let palette = palette()?;
                into_file(path, move |frames, out| gif::write(reel, palette, frames, out))?
            }
            Format::Html => {
                let page = html::Page { palette: palette()?, look: markup::look_of(&spec), ends: scene.stage.ends() };
                into_file(path, move |frames, out| html::write(reel, page, frames, out))?
            }
            Format::Folder => {
                let guard = scene.guard();
                let mut frames = (0..reel.frames).map(|index| path.join(png::frame_name(reel, index)));
                frames.try_for_each(|frame| if frame.exists() { guard.check(&frame) } else { Ok(()) })?;
                notes.extend(png::note_on_older_frames(path, reel));
                Box::new(move |frames| png::sequence(reel, frames, path).map_err(Error::writing(path)))
            }
            Format::Mp4 | Format::Webm => video::encoder(reel, format, path)?,
            Format::Raw => Box::new(|frames| write_raw(frames).map_err(Error::writing(Path::new("standard output")))),
            Format::Png | Format::Svg | Format::Pdf => {
                into_file(path, move |frames, out| png::strip(reel, frames, out))?
            }
        };
        pipe(positions.len(), encoder, |done| match (self.progress)(done, positions.len()) {
            true => renderer.start_image(&self.frame(scene, viewport, positions[done])),
            false => Err(Error::Cancelled),
        })?;
        Ok(notes.into_iter().map(Into::into).collect())
    }
}

/// The position of each frame, with those of a pause on the last.
fn animation_positions(scene: &Scene, format: Format, fps: f64) -> Result<Vec<f64>> {
    /// In seconds, and as a share of a duration that is given.
    const USUAL_REST: [f64; 2] = [1.5, 0.2];
    let Spec { show, playback, .. } = scene.spec();
    let moves = match &show {
        Show::Morph(morph) => morph.from != morph.to,
        other => matches!(other, Show::Animate(_)),
    };
    let is_fixed = playback.fps.is_some() && playback.duration.is_some();
    let rests = moves && matches!(format, Format::Gif | Format::Apng | Format::Html) && !is_fixed;
    let usual = || playback.duration.map_or(USUAL_REST[0], |duration| USUAL_REST[0].min(duration * USUAL_REST[1]));
    let hold = playback.hold.or(rests.then(usual)).unwrap_or(0.0);
    if playback.duration.is_some_and(|duration| hold >= duration) {
        return Err(Error::setting(message![
            Playback::hold,
            " lies within ",
            Playback::duration,
            ", so it must be shorter"
        ]));
    }
    let frames = frame_count(fps, playback.duration.unwrap_or(scene.duration() + hold))?;
    let held = ((hold * fps).round() as usize).min(frames - 1);
    Ok(frame_positions(frames - held).chain(std::iter::repeat_n(1.0, held)).collect())
}

/// Tells embedded fonts apart, and studies.
pub(crate) fn checksum(bytes: &[u8]) -> u32 {
    let mut sum = flate2::Crc::new();
    sum.update(bytes);
    sum.sum()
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

/// Draws so many frames on this thread, while another encodes them.
fn pipe(count: usize, encoder: Encoder, mut frame: impl FnMut(usize) -> Result<PendingImage>) -> Result<()> {
    let (sender, receiver) = sync_channel::<PendingImage>(1);
    std::thread::scope(|scope| {
        let encoding = scope.spawn(move || {
            let next = |_| receiver.recv().map_err(io::Error::other)?.finish().map_err(io::Error::other);
            encoder(&mut (0..count).map(next))
        });
        let mut draw = move || {
            for done in 0..count {
                // A closed channel means that the encoder has failed, and it will say why.
                if sender.send(frame(done)?).is_err() {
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

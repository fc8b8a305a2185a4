//! The gallery's pictures. Another thread draws each one's poster, and plays the one that is pointed at.

use std::sync::mpsc::{Receiver, Sender, channel, sync_channel};
use std::time::{Duration, Instant};

use egui::{ColorImage, TextureHandle, TextureOptions};

use crate::gallery::{Entry, entries};
use crate::{Gpu, Renderer, Scene, Theme, Viewport};

const FRAME: Duration = Duration::from_millis(50);
/// At the end of each round, in seconds.
const REST: f64 = 0.8;

pub(super) struct Previews {
    /// In order. An entry that fails has none, and says why when it is opened.
    posters: Vec<Option<TextureHandle>>,
    arriving: Receiver<Option<ColorImage>>,
    pointed: Option<usize>,
    wishes: Sender<Option<usize>>,
    frames: Receiver<(usize, ColorImage)>,
    frame: Option<TextureHandle>,
}

fn load(Entry { spec, .. }: &Entry) -> Option<Scene> {
    let mut spec = spec.clone();
    spec.look.title = None;
    Scene::load(&spec).ok()
}

fn picture(scene: &mut Scene, renderer: &mut Renderer, position: f64) -> Option<ColorImage> {
    let image = scene.render(renderer, Viewport::new(768, 432).with_scale(0.9), position).ok()?;
    Some(ColorImage::from_rgba_unmultiplied([768, 432], &image))
}

impl Previews {
    pub fn new(gpu: &Gpu, theme: Theme) -> Self {
        let ((posters, arriving), (wishes, wished), (played, frames)) =
            (channel(), channel::<Option<usize>>(), sync_channel(1));
        let [gpu, other] = [gpu.clone(), gpu.clone()];
        std::thread::spawn(move || {
            let mut renderer = Renderer::new(&gpu);
            let poster = |entry: Entry| picture(&mut load(&entry)?, &mut renderer, entry.poster);
            entries(theme).into_iter().map(poster).try_for_each(|poster| posters.send(poster)).ok();
        });
        std::thread::spawn(move || {
            let (mut renderer, entries) = (None, entries(theme));
            let mut playing: Option<(usize, Scene, Instant)> = None;
            loop {
                let wish = wished.recv_timeout(if playing.is_some() { FRAME / 3 } else { Duration::MAX });
                if wish == Err(std::sync::mpsc::RecvTimeoutError::Disconnected) {
                    return;
                }
                if let Some(wish) = wish.into_iter().chain(wished.try_iter()).last() {
                    playing = wish.and_then(|index: usize| Some((index, load(&entries[index])?, Instant::now())));
                }
                let Some((index, scene, start)) = &mut playing else { continue };
                let position = start.elapsed().as_secs_f64() % (scene.duration() + REST) / scene.duration();
                let frame = picture(scene, renderer.get_or_insert_with(|| Renderer::new(&other)), position);
                frame.map(|frame| played.send((*index, frame)));
            }
        });
        Self { posters: Vec::new(), arriving, pointed: None, wishes, frames, frame: None }
    }

    /// Takes in what has been drawn, of so many entries.
    pub fn follow(&mut self, context: &egui::Context, pointed: Option<usize>, entries: usize) {
        let upload = |image| context.load_texture("preview", image, TextureOptions::LINEAR);
        self.posters.extend(self.arriving.try_iter().map(|image| image.map(upload)));
        if std::mem::replace(&mut self.pointed, pointed) != pointed {
            self.wishes.send(pointed).ok();
            self.frame = None;
        }
        if let Some((_, frame)) = self.frames.try_recv().ok().filter(|(index, _)| Some(*index) == pointed) {
            self.frame = Some(upload(frame));
        }
        if pointed.is_some() || self.posters.len() < entries {
            context.request_repaint_after(if pointed.is_some() { FRAME } else { FRAME * 3 });
        }
    }

    pub fn picture(&self, index: usize) -> Option<&TextureHandle> {
        self.frame.as_ref().filter(|_| self.pointed == Some(index)).or(self.posters.get(index)?.as_ref())
    }
}

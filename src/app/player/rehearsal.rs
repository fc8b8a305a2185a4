//! The whole talk as one story, for the slider to play, and the pictures of its steps. Both are made on other threads.

use std::sync::Arc;

use egui::{ColorImage, TextureHandle};

use crate::app::notices::Notices;
use crate::app::task::Task;
use crate::app::workspace::Talk;
use crate::spec::Spec;
use crate::timing::Clock;
use crate::{Gpu, Renderer, Scene, Theme, Viewport};

const PICTURE: [usize; 2] = [320, 180];

/// What a story was made of.
type Key = (Vec<Arc<Spec>>, Theme);

/// A step's picture in a theme, unless it could not be drawn.
type Picture<T> = (Arc<Spec>, Theme, Option<T>);

#[derive(Default)]
pub(super) struct Rehearsal {
    /// It may be of an earlier talk, until the next is ready.
    pub story: Option<(Scene, Clock)>,
    pub is_on_show: bool,
    made_of: Option<Key>,
    building: Option<Task<Scene>>,
    pictures: Vec<Picture<TextureHandle>>,
    drawing: Option<Task<Picture<ColorImage>>>,
}

impl Rehearsal {
    /// Starts by playing a story that has been opened.
    pub fn of(story: Scene, clock: Clock, talk: &Talk) -> Self {
        let made_of = Some((talk.states.clone(), story.spec().look.theme));
        Self { story: Some((story, clock)), is_on_show: true, made_of, ..Self::default() }
    }

    pub fn is_ready(&self) -> bool {
        self.story.is_some() && self.building.is_none()
    }

    pub fn forget_textures(&mut self) {
        (self.pictures, self.drawing) = Default::default();
    }

    /// `scene` is of the same data.
    pub fn follow(
        &mut self,
        talk: &Talk,
        scene: &mut Scene,
        gpu: &Gpu,
        context: &egui::Context,
        notices: &mut Notices,
    ) {
        let theme = scene.spec().look.theme;
        match Task::take_finished(&mut self.building, context) {
            Some(Ok(story)) => {
                let mut clock = self.story.take().map_or(Clock::new(story.duration(), false), |(_, clock)| clock);
                clock.fit(story.duration(), false);
                self.story = Some((story, clock));
            }
            Some(Err(error)) => {
                notices.fail(format!("The steps cannot be played: {error}"));
                (self.story, self.is_on_show) = (None, false);
            }
            None => {}
        }
        let is_current = self.made_of.as_ref().is_some_and(|(states, own)| *states == talk.states && *own == theme);
        if !is_current && self.building.is_none() {
            self.made_of = Some((talk.states.clone(), theme));
            self.building = talk.story(theme).map(|story| {
                let build = scene.builder();
                context.request_repaint();
                Task::aside(move || build(&story))
            });
            self.story.take_if(|_| talk.is_empty());
        }
        self.draw_a_picture(talk, scene, gpu, context);
    }

    fn draw_a_picture(&mut self, talk: &Talk, scene: &mut Scene, gpu: &Gpu, context: &egui::Context) {
        let theme = scene.spec().look.theme;
        if let Some(Ok((state, theme, picture))) = Task::take_finished(&mut self.drawing, context) {
            let upload = |image| context.load_texture("step", image, egui::TextureOptions::LINEAR);
            self.pictures.push((state, theme, picture.map(upload)));
        }
        self.pictures
            .retain(|(state, own, _)| *own == theme && talk.states.iter().any(|step| Arc::ptr_eq(step, state)));
        let lacking =
            talk.states.iter().position(|step| self.pictures.iter().all(|(state, ..)| !Arc::ptr_eq(step, state)));
        let Some(index) = lacking.filter(|_| self.drawing.is_none()) else { return };
        let (step, state, build, gpu) =
            (talk.states[index].clone(), talk.state(index, theme), scene.builder(), gpu.clone());
        context.request_repaint();
        self.drawing = Some(Task::aside(move || {
            let viewport = Viewport::new(PICTURE[0] as u32, PICTURE[1] as u32).with_scale(0.4);
            let image = state.and_then(|state| {
                build(&state).and_then(|mut own| own.render(&mut Renderer::new(&gpu), viewport, 1.0)).ok()
            });
            Ok((step, theme, image.map(|image| ColorImage::from_rgba_unmultiplied(PICTURE, &image))))
        }));
    }

    pub fn pictures(&self, talk: &Talk) -> Vec<Option<TextureHandle>> {
        let of = |step| {
            self.pictures.iter().find(|(state, ..)| Arc::ptr_eq(step, state)).and_then(|(.., picture)| picture.clone())
        };
        talk.states.iter().map(of).collect()
    }
}

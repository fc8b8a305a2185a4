//! The pictures of a talk's steps, which are drawn one at a time on another thread.

use std::sync::Arc;

use egui::{ColorImage, TextureHandle};

use crate::app::task::Task;
use crate::player::Talk;
use crate::spec::Spec;
use crate::{Gpu, Renderer, Scene, Theme, Viewport};

const PICTURE: [usize; 2] = [320, 180];

/// A step's picture in a theme, unless it could not be drawn.
type Picture<T> = (Arc<Spec>, Theme, Option<T>);

#[derive(Default)]
pub(super) struct StepPictures {
    pictures: Vec<Picture<TextureHandle>>,
    drawing: Option<Task<Picture<ColorImage>>>,
}

impl StepPictures {
    /// Starts on a step that has no picture yet. `scene` is of the same data.
    pub fn follow(&mut self, talk: &Talk, scene: &mut Scene, gpu: &Gpu, context: &egui::Context) {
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

    pub fn of(&self, talk: &Talk) -> Vec<Option<TextureHandle>> {
        let of = |step| {
            self.pictures.iter().find(|(state, ..)| Arc::ptr_eq(step, state)).and_then(|(.., picture)| picture.clone())
        };
        talk.states.iter().map(of).collect()
    }
}

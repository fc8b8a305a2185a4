//! The least data from which a scene draws the same frames.
//!
//! A column may matter in many ways: it may order, weigh, brush or be found by its name. So whatever the reader cannot
//! read off the chart is left out on trial, and comes back only if the pictures change without it.

use image::RgbaImage;

use super::contents::Contents;
use crate::layout::counted;
use crate::message::Message;
use crate::spec::Show;
use crate::{Error, Renderer, Result, Scene, Viewport};

/// The share of a frame's pixels that may change when decimals are dropped, since a dot at the very edge of a pixel may
/// cross it.
const MOST_CHANGED: f64 = 0.005;

/// What a reader gets from one frame.
struct Sight {
    picture: RgbaImage,
    texts: Vec<String>,
}

impl Sight {
    fn of(scene: &mut Scene, renderer: &mut Renderer, position: f64) -> Result<Self> {
        let frame = scene.frame(Viewport::default(), position);
        let texts = frame.labels().map(|label| label.text.clone()).collect();
        Ok(Self { picture: renderer.start_image(&frame)?.finish()?, texts })
    }

    fn is_same(&self, other: &Self) -> bool {
        self.picture == other.picture
    }

    /// Whether it has the same text, and nearly the same pixels.
    fn reads_same(&self, other: &Self) -> bool {
        let changed = self.picture.pixels().zip(other.picture.pixels()).filter(|(a, b)| a != b).count();
        self.texts == other.texts && changed as f64 <= MOST_CHANGED * self.picture.pixels().len() as f64
    }
}

struct Judge<'a> {
    renderer: &'a mut Renderer,
    go_on: &'a mut dyn FnMut() -> bool,
    positions: Vec<f64>,
    sights: Vec<Sight>,
}

impl Judge<'_> {
    fn look_at(&mut self, scene: &mut Scene) -> Result<()> {
        self.sights = self.positions.iter().map(|&at| Sight::of(scene, self.renderer, at)).collect::<Result<_>>()?;
        Ok(())
    }

    fn is_alike(&mut self, contents: &Contents) -> Result<bool> {
        self.passes(contents, Sight::is_same)
    }

    fn passes(&mut self, contents: &Contents, test: fn(&Sight, &Sight) -> bool) -> Result<bool> {
        if !(self.go_on)() {
            return Err(Error::Cancelled);
        }
        let Ok(mut scene) = contents.scene() else { return Ok(false) };
        for (&at, sight) in self.positions.iter().zip(&self.sights) {
            if !test(sight, &Sight::of(&mut scene, self.renderer, at)?) {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Changes as many of these columns as it can, by halving the list until a part does no harm. Gives the rest.
    fn change(
        &mut self,
        contents: &mut Contents,
        columns: &[String],
        changed: &dyn Fn(&Contents, &[String]) -> Contents,
    ) -> Result<Vec<String>> {
        if columns.is_empty() {
            return Ok(Vec::new());
        }
        let trial = changed(contents, columns);
        if self.is_alike(&trial)? {
            *contents = trial;
            return Ok(Vec::new());
        }
        if let [_] = columns {
            return Ok(columns.to_vec());
        }
        let (first, second) = columns.split_at(columns.len() / 2);
        Ok([self.change(contents, first, changed)?, self.change(contents, second, changed)?].concat())
    }
}

/// With what the user should know about them.
pub(super) fn contents(
    scene: &mut Scene,
    renderer: &mut Renderer,
    go_on: &mut dyn FnMut() -> bool,
) -> Result<(Contents, Vec<Message>)> {
    let mut contents = Contents::of(scene)?;
    if let Show::Transmogrify(canvas) = &contents.spec.show {
        let note = Message::note(format!("the page holds {}, whole", counted(canvas.images.len(), "picture")));
        let notes = Vec::from_iter(Some(note).filter(|_| !canvas.images.is_empty()));
        return Ok((contents, notes));
    }
    let stops = scene.stops();
    let halfway = [0.0].iter().chain(&stops).zip(&stops).map(|(from, to)| from.midpoint(*to));
    let mut positions = Vec::from_iter(halfway.chain(stops.iter().copied()).chain([0.0]));
    positions.sort_by(f64::total_cmp);
    positions.dedup();
    let (mut judge, mut notes) = (Judge { renderer, go_on, positions, sights: Vec::new() }, Vec::new());
    judge.look_at(scene)?;
    if !judge.is_alike(&contents)? {
        notes.push("the page leaves out what is read from disk as the scene plays, such as thumbnails".into());
        judge.look_at(&mut contents.scene()?)?;
    }

    let mut shown = None;
    if let Some((by_row, rows)) = contents.filtered_by_row()?
        && judge.is_alike(&by_row)?
    {
        (contents, shown) = (by_row, Some(rows));
    }
    if let Some(legible) = scene.stage.columns() {
        let others = Vec::from_iter(contents.columns().into_iter().filter(|name| !legible.contains(name)));
        judge.change(&mut contents, &others, &Contents::without)?;
    }
    let mut whole = Vec::new();
    if let Some(rows) = &shown {
        let columns = contents.columns();
        whole = judge.change(&mut contents, &columns, &|contents, columns| contents.only_in(columns, rows))?;
    }
    let held = contents.data.iter().map(|data| Message::note(data.in_words(shown.as_ref().map(Vec::len))));
    notes.extend(held);
    if let Some(shortened) = contents.shortened()
        && judge.passes(&shortened, Sight::reads_same)?
    {
        contents = shortened;
        let columns = Vec::from_iter(contents.data[0].grids.keys().map(String::as_str)).join(", ");
        notes.push(Message::note(format!("the page leaves out the decimals of {columns} that it does not show")));
    }
    if !whole.is_empty() {
        let columns = whole.join(", ");
        let note = format!("the rows that the filters leave out keep their {columns}, which the chart depends on");
        notes.push(note.into());
    }
    Ok((contents, notes))
}

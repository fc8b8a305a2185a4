//! Every public item that release 3b30496 added, with its type, so that a break fails to compile. Nothing here may change.

#![allow(dead_code, clippy::all)]

use std::fmt::Debug;
use std::path::{Path, PathBuf};
use std::str::FromStr;

use serde::Serialize;
use serde::de::DeserializeOwned;
use vizmorph::*;

const _: () = {
    fn traits() where data::Clock: Send + Sync + Clone + Copy + Debug + Default + PartialEq + FromStr {}
    fn name(a: data::Clock) { let _: Option<&'static str> = data::Clock::name(a); }
    fn wall(a: data::Clock, b: f64) { let _: f64 = data::Clock::wall(a, b); }
    fn instant(a: data::Clock, b: f64) { let _: f64 = data::Clock::instant(a, b); }
    fn format(a: data::Clock, b: f64) { let _: String = data::Clock::format(a, b); }
};
const _: () = {
    fn clock(a: &data::Column) { let _: data::Clock = data::Column::clock(a); }
    fn unit(a: &data::Column) { let _: data::Unit = data::Column::unit(a); }
    fn is_ordered(a: &data::Column) { let _: bool = data::Column::is_ordered(a); }
    fn categories_in_order(a: &data::Column) { let _: Option<&[String]> = data::Column::categories_in_order(a); }
    fn as_periods(a: &data::Column) { let _: Option<data::Column> = data::Column::as_periods(a); }
    fn parse_time(a: &data::Column, b: &str) { let _: Option<f64> = data::Column::parse_time(a, b); }
    fn parse_number(a: &data::Column, b: &str) { let _: Option<f64> = data::Column::parse_number(a, b); }
};
const _: () = {
    fn variants(it: data::Format) { match it { data::Format::Arrow => {} _ => {} } }
};
const _: () = {
    fn fields(it: data::ReadOptions) { let _: Option<String> = it.time_zone; let _: Option<String> = it.time_columns; }
};
const _: () = {
    fn traits() where data::Unit: Send + Sync + Clone + Copy + Debug + Default + PartialEq + Eq + Serialize {}
    fn variants(it: data::Unit) { match it { data::Unit::Plain | data::Unit::Duration | data::Unit::TimeOfDay => {} _ => {} } }
};
const _: () = {
    fn traits() where player::Event: Send + Sync + Clone + Copy + Debug + PartialEq {}
    fn variants(it: player::Event) { match it { player::Event::Press(a, b) => { let _: u64 = a; let _: [f32; 2] = b; } player::Event::Move(a, b) => { let _: u64 = a; let _: [f32; 2] = b; } player::Event::Release(a, b) => { let _: u64 = a; let _: [f32; 2] = b; } player::Event::Cancel(a) => { let _: u64 = a; } player::Event::Scroll(a, b) => { let _: [f32; 2] = a; let _: [f32; 2] = b; } player::Event::Zoom(a, b) => { let _: [f32; 2] = a; let _: f32 = b; } player::Event::Key(a) => { let _: player::Key = a; } player::Event::Leave => {} _ => {} } }
};
const _: () = {
    fn traits() where player::Key: Send + Sync + Clone + Copy + Debug + PartialEq + Eq {}
    fn variants(it: player::Key) { match it { player::Key::Point(a, b) => { let _: i8 = a; let _: i8 = b; } player::Key::Next | player::Key::Previous | player::Key::Play | player::Key::Home | player::Key::End | player::Key::Tap | player::Key::ZoomIn | player::Key::ZoomOut | player::Key::Delete | player::Key::Reset => {} _ => {} } }
};
const _: () = {
    fn traits() where player::Cursor: Send + Sync + Clone + Copy + Debug + Default + PartialEq + Eq {}
    fn variants(it: player::Cursor) { match it { player::Cursor::Arrow | player::Cursor::Hand | player::Cursor::Grab | player::Cursor::Crosshair | player::Cursor::ResizeVertical => {} _ => {} } }
};
const _: () = {
    fn traits() where player::Tool: Send + Sync + Clone + Copy + Debug + Default + PartialEq + Eq {}
    fn variants(it: player::Tool) { match it { player::Tool::Pan | player::Tool::Box | player::Tool::Lasso => {} _ => {} } }
};
const _: () = {
    fn traits() where player::Player: Send {}
    fn input(a: &mut player::Player, b: player::Event) { let _: () = player::Player::input(a, b); }
    fn add_shape(a: &mut player::Player, b: &spec::Shape) { let _: Result<()> = player::Player::add_shape(a, b); }
    fn new(a: Scene) { let _: player::Player = player::Player::new(a); }
    fn scene(a: &player::Player) { let _: &Scene = player::Player::scene(a); }
    fn resize(a: &mut player::Player, b: Viewport) { let _: () = player::Player::resize(a, b); }
    fn set_tool(a: &mut player::Player, b: player::Tool) { let _: () = player::Player::set_tool(a, b); }
    fn set_reduced_motion(a: &mut player::Player, b: bool) { let _: () = player::Player::set_reduced_motion(a, b); }
    fn position(a: &player::Player) { let _: f64 = player::Player::position(a); }
    fn seek(a: &mut player::Player, b: f64) { let _: () = player::Player::seek(a, b); }
    fn is_playing(a: &player::Player) { let _: bool = player::Player::is_playing(a); }
    fn step(a: &player::Player) { let _: usize = player::Player::step(a); }
    fn caption(a: &player::Player) { let _: Option<&str> = player::Player::caption(a); }
    fn caption_height(a: &player::Player) { let _: u32 = player::Player::caption_height(a); }
    fn cursor(a: &player::Player) { let _: player::Cursor = player::Player::cursor(a); }
    fn pick(a: &mut player::Player, b: [f32; 2]) { let _: Option<usize> = player::Player::pick(a, b); }
    fn selection(a: &mut player::Player) { let _: Option<Vec<usize>> = player::Player::selection(a); }
    fn advance(a: &mut player::Player, b: f64) { let _: Result<bool> = player::Player::advance(a, b); }
    fn draw(a: &mut player::Player, b: &mut Renderer, c: &wgpu::Texture) { let _: Result<()> = player::Player::draw(a, b, c); }
};
const _: () = {
    fn traits() where spec::AnimateSpec: Send + Sync + Clone + Debug + PartialEq + Serialize + DeserializeOwned {}
    fn fields(it: spec::AnimateSpec) { let _: spec::View = it.view; }
    fn new(a: impl Into<spec::View>) { let _: spec::AnimateSpec = spec::AnimateSpec::new(a); }
};
const _: () = {
    fn variants(it: spec::Brush) { match it { spec::Brush::Missing { missing, .. } => { let _: String = missing; } spec::Brush::Region { columns, outline, .. } => { let _: [String; 2] = columns; let _: std::sync::Arc<[[f64; 2]]> = outline; } spec::Brush::Search { search, .. } => { let _: String = search; } spec::Brush::Rows { rows, .. } => { let _: spec::RowList = rows; } spec::Brush::All { all, .. } => { let _: Vec<spec::Brush> = all; } spec::Brush::Any { any, .. } => { let _: Vec<spec::Brush> = any; } spec::Brush::Not { not, .. } => { let _: Vec<spec::Brush> = not; } _ => {} } }
    fn missing(a: impl Into<String>) { let _: spec::Brush = spec::Brush::missing(a); }
    fn region(a: [&str; 2], b: impl IntoIterator<Item = [f64; 2]>) { let _: spec::Brush = spec::Brush::region(a, b); }
    fn search(a: impl Into<String>) { let _: spec::Brush = spec::Brush::search(a); }
    fn rows(a: impl IntoIterator<Item = u32>) { let _: spec::Brush = spec::Brush::rows(a); }
    fn all(a: impl IntoIterator<Item = spec::Brush>) { let _: spec::Brush = spec::Brush::all(a); }
    fn any(a: impl IntoIterator<Item = spec::Brush>) { let _: spec::Brush = spec::Brush::any(a); }
    fn except(a: impl IntoIterator<Item = spec::Brush>) { let _: spec::Brush = spec::Brush::except(a); }
};
const _: () = {
    fn traits() where spec::RowList: Send + Sync + Clone + Debug + PartialEq + Eq + Serialize + DeserializeOwned + FromIterator<u32> + TryFrom<String>, String: From<spec::RowList> {}
    fn count(a: &spec::RowList) { let _: usize = spec::RowList::count(a); }
};
const _: () = {
    fn fields(it: spec::Link) { let _: Option<u32> = it.until; }
};
const _: () = {
    fn traits() where spec::Bars: Send + Sync + Clone + Copy + Debug + PartialEq + Eq + Serialize + DeserializeOwned {}
    fn variants(it: spec::Bars) { match it { spec::Bars::Stacked | spec::Bars::Grouped | spec::Bars::Percent => {} _ => {} } }
};
const _: () = {
    fn traits() where spec::Categories: Send + Sync + Clone + Debug + PartialEq + Serialize + DeserializeOwned {}
    fn variants(it: spec::Categories) { match it { spec::Categories::Text(a) => { let _: String = a; } spec::Categories::Ordered { column, order, .. } => { let _: String = column; let _: Vec<String> = order; } _ => {} } }
    fn ordered<S: Into<String>>(a: impl Into<String>, b: impl IntoIterator<Item = S>) { let _: spec::Categories = spec::Categories::ordered(a, b); }
    fn in_file_order(a: impl Into<String>) { let _: spec::Categories = spec::Categories::in_file_order(a); }
};
const _: () = {
    fn fields(it: spec::ChartSpec) { let _: bool = it.reduced; let _: Vec<spec::Brush> = it.filters; let _: Vec<spec::Brush> = it.domains; let _: Option<[f64; 3]> = it.zoom; let _: Option<f64> = it.trim; let _: Option<usize> = it.bins; let _: Option<String> = it.bin_width; let _: Vec<spec::Categories> = it.categories; let _: Option<spec::Bars> = it.bars; let _: Option<String> = it.split; let _: Option<String> = it.time; let _: Option<String> = it.key; let _: Option<String> = it.window; let _: bool = it.cumulative; let _: Option<usize> = it.top; let _: bool = it.trails; let _: Option<PathBuf> = it.regions; let _: Option<spec::Projection> = it.projection; }
};
const _: () = {
    fn fields(it: spec::ExploreSpec) { let _: bool = it.chart_only; }
};
const _: () = {
    fn variants(it: spec::ViewKind) { match it { spec::ViewKind::Heatmap | spec::ViewKind::Swarm | spec::ViewKind::Map => {} _ => {} } }
};
const _: () = {
    fn traits() where spec::Anchor: Send + Sync + Clone + Debug + PartialEq {}
    fn variants(it: spec::Anchor) { match it { spec::Anchor::Row(a) => { let _: usize = a; } spec::Anchor::Named(a) => { let _: String = a; } spec::Anchor::Bar(a) => { let _: String = a; } spec::Anchor::Place(a) => { let _: [String; 2] = a; } _ => {} } }
};
const _: () = {
    fn traits() where spec::Note: Send + Sync + Clone + Debug + PartialEq + Serialize + DeserializeOwned {}
    fn fields(it: spec::Note) { let _: String = it.text; let _: spec::Anchor = it.anchor; }
    fn new(a: impl Into<String>, b: spec::Anchor) { let _: spec::Note = spec::Note::new(a, b); }
};
const _: () = {
    fn fields(it: spec::Step) { let _: Option<Vec<spec::Brush>> = it.filters; let _: Option<Vec<spec::Brush>> = it.domains; let _: Option<Vec<String>> = it.log; let _: Option<f64> = it.trim; let _: Option<usize> = it.bins; let _: Option<String> = it.bin_width; let _: Option<Vec<spec::Categories>> = it.categories; let _: Option<spec::Bars> = it.bars; let _: Option<String> = it.split; let _: Option<Vec<spec::Brush>> = it.brushes; let _: Option<Vec<String>> = it.flip; let _: Option<usize> = it.top; let _: Option<String> = it.title; let _: Option<String> = it.time; let _: Option<spec::Source> = it.data; let _: Vec<spec::Note> = it.notes; let _: Option<[f64; 3]> = it.zoom; let _: Option<Box<spec::ChartSpec>> = it.chart; let _: bool = it.keep; }
};
const _: () = {
    fn traits() where spec::Spec: FromStr {}
    fn to_story(a: &spec::Spec) { let _: Result<String> = spec::Spec::to_story(a); }
    fn paths(a: &mut spec::Spec) { fn gives<'a>(_: impl Iterator<Item = &'a mut PathBuf>) {} gives(spec::Spec::paths(a)); }
    fn animate(a: impl Into<PathBuf>, b: impl Into<spec::View>, c: impl Into<String>) { let _: spec::Spec = spec::Spec::animate(a, b, c); }
};
const _: () = {
    fn variants(it: spec::Show) { match it { spec::Show::Animate(a) => { let _: spec::AnimateSpec = a; } _ => {} } }
};
const _: () = {
    fn transparent(a: Export) { let _: Export = Export::transparent(a); }
    fn interactive(a: Export) { let _: Export = Export::interactive(a); }
};
const _: () = {
    fn traits() where Files: Send + Sync + Clone + Default {}
    fn new() { let _: Files = Files::new(); }
    fn with(a: Files, b: impl AsRef<Path>, c: impl Into<std::sync::Arc<[u8]>>) { let _: Files = Files::with(a, b, c); }
    fn with_data(a: Files, b: impl AsRef<Path>, c: impl Into<data::Loaded>) { let _: Files = Files::with_data(a, b, c); }
    fn and_disk(a: Files) { let _: Files = Files::and_disk(a); }
};
const _: () = {
    fn background(a: Theme) { let _: Color = Theme::background(a); }
    fn text(a: Theme) { let _: Color = Theme::text(a); }
};
const _: () = {
    async fn request(a: &wgpu::Adapter) { let _: Result<Gpu> = Gpu::request(a).await; }
    fn device(a: &Gpu) { let _: &wgpu::Device = Gpu::device(a); }
    fn queue(a: &Gpu) { let _: &wgpu::Queue = Gpu::queue(a); }
};
const _: () = {
    fn load_from(a: &spec::Spec, b: &Files) { let _: Result<Scene> = Scene::load_from(a, b); }
    fn load_from_with_progress(a: &spec::Spec, b: &Files, c: &data::Progress) { let _: Result<Scene> = Scene::load_from_with_progress(a, b, c); }
    fn stops(a: &Scene) { let _: Vec<f64> = Scene::stops(a); }
    fn table(a: &Scene) { let _: Option<&data::Table> = Scene::table(a); }
    fn values(a: &mut Scene, b: f64) { let _: Result<data::Table> = Scene::values(a, b); }
    fn save_values(a: &mut Scene, b: impl AsRef<Path>, c: f64) { let _: Result<()> = Scene::save_values(a, b, c); }
};
const _: () = {
    fn missing_fonts() { let _: Vec<String> = vizmorph::missing_fonts(); }
};

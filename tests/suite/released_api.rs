//! Every public item of release 828d5d1, with its type, so that a break fails to compile. Nothing here may change.

#![allow(dead_code, clippy::all)]

use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::path::{Path, PathBuf};
use std::str::FromStr;

use serde::Serialize;
use serde::de::DeserializeOwned;
use vizmorph::*;

const _: () = {
    fn traits() where data::Column: Send + Sync + Clone + Debug {}
    fn numbers(a: impl Into<String>, b: Vec<f64>) { let _: data::Column = data::Column::numbers(a, b); }
    fn times(a: impl Into<String>, b: Vec<f64>) { let _: data::Column = data::Column::times(a, b); }
    fn categories<S: AsRef<str>>(a: impl Into<String>, b: impl IntoIterator<Item = Option<S>>) { let _: data::Column = data::Column::categories(a, b); }
    fn name(a: &data::Column) { let _: &str = data::Column::name(a); }
    fn kind(a: &data::Column) { let _: data::ColumnKind = data::Column::kind(a); }
    fn missing(a: &data::Column) { let _: usize = data::Column::missing(a); }
    fn range(a: &data::Column) { let _: Option<(f64, f64)> = data::Column::range(a); }
    fn number(a: &data::Column, b: usize) { let _: Option<f64> = data::Column::number(a, b); }
    fn text(a: &data::Column, b: usize) { let _: Option<String> = data::Column::text(a, b); }
};
const _: () = {
    fn traits() where data::ColumnKind: Send + Sync + Clone + Copy + Debug + PartialEq + Eq + Serialize + DeserializeOwned {}
    fn variants(it: data::ColumnKind) { match it { data::ColumnKind::Number | data::ColumnKind::Time | data::ColumnKind::Category | data::ColumnKind::Text => {} _ => {} } }
};
const _: () = {
    fn traits() where data::DataError: Send + Sync + Debug + std::error::Error + Display + From<std::io::Error>, Error: From<data::DataError> {}
    fn variants(it: data::DataError) { match it { data::DataError::InFile { file, cause, .. } => { let _: String = file; let _: Box<data::DataError> = cause; } data::DataError::Io(a) => { let _: std::io::Error = a; } data::DataError::Encoding(a) => { let _: &'static str = a; } data::DataError::Malformed { format, cause, .. } => { let _: &'static str = format; let _: String = cause; } data::DataError::Unsupported(a) => { let _: String = a; } data::DataError::TooLarge { limit, unit, .. } => { let _: u64 = limit; let _: &'static str = unit; } data::DataError::UnknownName { what, name, hint, .. } => { let _: &'static str = what; let _: String = name; let _: String = hint; } data::DataError::Invalid(a) => { let _: String = a; } data::DataError::Empty | data::DataError::NoRows => {} _ => {} } }
};
const _: () = {
    fn traits() where data::Synthetic: Send + Sync + Clone + Copy + Debug + PartialEq + Eq {}
    fn variants(it: data::Synthetic) { match it { data::Synthetic::Particles | data::Synthetic::Clusters | data::Synthetic::Wide => {} _ => {} } }
    fn table(a: data::Synthetic, b: usize, c: u64) { let _: std::result::Result<data::Table, data::DataError> = data::Synthetic::table(a, b, c); }
};
const _: () = {
    fn traits() where data::Graph: Send + Sync + Clone + Debug {}
    fn nodes(a: &data::Graph) { let _: &data::Table = data::Graph::nodes(a); }
    fn edges(a: &data::Graph) { let _: &[[u32; 2]] = data::Graph::edges(a); }
    fn edge_attributes(a: &data::Graph) { let _: Option<&data::Table> = data::Graph::edge_attributes(a); }
    fn is_directed(a: &data::Graph) { let _: bool = data::Graph::is_directed(a); }
};
const _: () = {
    fn traits() where data::Hierarchy: Send + Sync + Clone + Debug {}
    fn from_groups(a: &data::Table, b: &[&str], c: Option<&str>) { let _: std::result::Result<data::Hierarchy, data::DataError> = data::Hierarchy::from_groups(a, b, c); }
    fn nodes(a: &data::Hierarchy) { let _: std::ops::Range<usize> = data::Hierarchy::nodes(a); }
    fn leaves(a: &data::Hierarchy) { fn gives(_: impl Iterator<Item = usize>) {} gives(data::Hierarchy::leaves(a)); }
    fn name(a: &data::Hierarchy, b: usize) { let _: &str = data::Hierarchy::name(a, b); }
    fn parent(a: &data::Hierarchy, b: usize) { let _: Option<usize> = data::Hierarchy::parent(a, b); }
    fn children(a: &data::Hierarchy, b: usize) { let _: std::ops::Range<usize> = data::Hierarchy::children(a, b); }
    fn size(a: &data::Hierarchy, b: usize) { let _: f64 = data::Hierarchy::size(a, b); }
    fn path(a: &data::Hierarchy, b: usize) { let _: String = data::Hierarchy::path(a, b); }
    fn attributes(a: &data::Hierarchy) { let _: Option<&data::Table> = data::Hierarchy::attributes(a); }
    fn leaf_table(a: &data::Hierarchy) { let _: std::result::Result<data::Table, data::DataError> = data::Hierarchy::leaf_table(a); }
};
const _: () = {
    fn traits() where data::Dataset: Send + Sync + Debug {}
    fn variants(it: data::Dataset) { match it { data::Dataset::Table(a) => { let _: data::Table = a; } data::Dataset::Graph(a) => { let _: data::Graph = a; } data::Dataset::Hierarchy(a) => { let _: data::Hierarchy = a; } data::Dataset::Regions(a) => { let _: data::Regions = a; } data::Dataset::Image(a) => { let _: data::Picture = a; } _ => {} } }
};
const _: () = {
    fn traits() where data::Guess: Send + Sync + Clone + Debug + PartialEq + Eq + Serialize {}
    fn fields(it: data::Guess) { let _: String = it.what; let _: String = it.value; let _: &'static str = it.flag; }
};
const _: () = {
    fn traits() where data::Loaded: Send + Sync + Debug + From<data::Table> {}
    fn fields(it: data::Loaded) { let _: data::Dataset = it.dataset; let _: Vec<String> = it.warnings; let _: Vec<data::Guess> = it.guesses; let _: Vec<data::SkippedLines> = it.skipped; }
    fn into_table(a: data::Loaded) { let _: std::result::Result<data::Table, data::DataError> = data::Loaded::into_table(a); }
};
const _: () = {
    fn traits() where data::SkippedLines: Send + Sync + Clone + Debug + PartialEq + Eq + Serialize {}
    fn fields(it: data::SkippedLines) { let _: usize = it.first; let _: usize = it.last; let _: &'static str = it.reason; }
};
const _: () = {
    fn traits() where data::DatasetKind: Send + Sync + Clone + Copy + Debug + PartialEq + Eq + Serialize + DeserializeOwned + clap::ValueEnum {}
    fn variants(it: data::DatasetKind) { match it { data::DatasetKind::Table | data::DatasetKind::Graph | data::DatasetKind::Hierarchy => {} _ => {} } }
};
const _: () = {
    fn traits() where data::DateOrder: Send + Sync + Clone + Copy + Debug + PartialEq + Eq + Serialize + DeserializeOwned + clap::ValueEnum {}
    fn variants(it: data::DateOrder) { match it { data::DateOrder::Dmy | data::DateOrder::Mdy | data::DateOrder::Ymd => {} _ => {} } }
};
const _: () = {
    fn traits() where data::DecimalMark: Send + Sync + Clone + Copy + Debug + PartialEq + Eq + Serialize + DeserializeOwned + clap::ValueEnum {}
    fn variants(it: data::DecimalMark) { match it { data::DecimalMark::Point | data::DecimalMark::Comma => {} _ => {} } }
};
const _: () = {
    fn traits() where data::Delimiter: Send + Sync + Clone + Copy + Debug + PartialEq + Eq + Serialize + DeserializeOwned + FromStr + Display + TryFrom<String>, String: From<data::Delimiter> {}
    fn variants(it: data::Delimiter) { match it { data::Delimiter::Byte(a) => { let _: u8 = a; } data::Delimiter::Space | data::Delimiter::Aligned | data::Delimiter::None => {} _ => {} } }
};
const _: () = {
    fn traits() where data::Format: Send + Sync + Clone + Copy + Debug + PartialEq + Eq + Serialize + DeserializeOwned + clap::ValueEnum {}
    fn variants(it: data::Format) { match it { data::Format::Csv | data::Format::Json | data::Format::Parquet | data::Format::Spreadsheet | data::Format::Xml | data::Format::Gml | data::Format::NodeEdge | data::Format::Image => {} _ => {} } }
};
const _: () = {
    fn traits() where data::ReadOptions: Send + Sync + Clone + Debug + Default + PartialEq + Serialize + DeserializeOwned {}
    fn fields(it: data::ReadOptions) { let _: Option<data::Format> = it.format; let _: Option<data::DatasetKind> = it.kind; let _: Option<String> = it.sheet; let _: Option<String> = it.encoding; let _: Option<data::Delimiter> = it.delimiter; let _: Option<usize> = it.skip_rows; let _: Option<usize> = it.header_rows; let _: Option<usize> = it.skip_footer; let _: Option<data::DecimalMark> = it.decimal; let _: Option<data::DateOrder> = it.date_order; let _: Vec<String> = it.missing; let _: Option<PathBuf> = it.nodes; let _: Option<String> = it.source_column; let _: Option<String> = it.target_column; let _: Option<String> = it.id_column; let _: Option<String> = it.parent_column; let _: Option<String> = it.path_column; let _: Option<String> = it.path_separator; let _: Vec<String> = it.group_by; let _: Option<String> = it.size_column; let _: std::collections::BTreeMap<String, data::ColumnKind> = it.types; }
};
const _: () = {
    fn traits() where data::Picture: Send + Sync + Clone + Debug {}
    fn width(a: &data::Picture) { let _: u32 = data::Picture::width(a); }
    fn height(a: &data::Picture) { let _: u32 = data::Picture::height(a); }
    fn rgba(a: &data::Picture) { let _: &[u8] = data::Picture::rgba(a); }
    fn svg(a: &data::Picture) { let _: Option<&str> = data::Picture::svg(a); }
};
const _: () = {
    fn traits() where data::Progress: Send + Sync + Clone + Debug + Default {}
    fn fraction(a: &data::Progress) { let _: Option<f32> = data::Progress::fraction(a); }
};
const _: () = {
    fn traits() where data::Join: Send + Sync + Clone + Debug + PartialEq + Eq {}
    fn fields(it: data::Join) { let _: Vec<Option<usize>> = it.regions; let _: String = it.property; let _: Vec<String> = it.unmatched_keys; let _: Vec<usize> = it.unmatched_regions; let _: Vec<String> = it.warnings; }
};
const _: () = {
    fn traits() where data::Polygon: Send + Sync + Clone + Debug + PartialEq {}
    fn fields(it: data::Polygon) { let _: Vec<[f64; 2]> = it.outline; let _: Vec<Vec<[f64; 2]>> = it.holes; }
};
const _: () = {
    fn traits() where data::Regions: Send + Sync + Clone + Debug {}
    fn shapes(a: &data::Regions) { let _: &[Vec<data::Polygon>] = data::Regions::shapes(a); }
    fn properties(a: &data::Regions) { let _: &data::Table = data::Regions::properties(a); }
    fn join(a: &data::Regions, b: &data::Table, c: &str) { let _: std::result::Result<data::Join, data::DataError> = data::Regions::join(a, b, c); }
};
const _: () = {
    fn traits() where data::Table: Send + Sync + Clone + Debug, data::Loaded: From<data::Table> {}
    fn new(a: Vec<data::Column>) { let _: std::result::Result<data::Table, data::DataError> = data::Table::new(a); }
    fn rows(a: &data::Table) { let _: usize = data::Table::rows(a); }
    fn columns(a: &data::Table) { let _: &[data::Column] = data::Table::columns(a); }
    fn index_of(a: &data::Table, b: &str) { let _: std::result::Result<usize, data::DataError> = data::Table::index_of(a, b); }
};
const _: () = {
    fn traits() where spec::Shape: Send + Sync + Clone + Debug + PartialEq + Serialize + DeserializeOwned + FromStr + Display + TryFrom<String>, String: From<spec::Shape> {}
    fn straightened(a: &spec::Shape) { let _: spec::Shape = spec::Shape::straightened(a); }
    fn snapped(a: &spec::Shape, b: &[spec::Image], c: f64) { let _: spec::Shape = spec::Shape::snapped(a, b, c); }
};
const _: () = {
    fn traits() where spec::Easing: Send + Sync + Clone + Copy + Debug + PartialEq + Eq + Serialize + DeserializeOwned + Default {}
    fn variants(it: spec::Easing) { match it { spec::Easing::Smooth | spec::Easing::Linear | spec::Easing::In | spec::Easing::Out => {} _ => {} } }
};
const _: () = {
    fn traits() where spec::Animation: Send + Sync + Clone + Copy + Debug + Default + PartialEq + Eq + Serialize + DeserializeOwned {}
    fn variants(it: spec::Animation) { match it { spec::Animation::Auto | spec::Animation::Quadrature | spec::Animation::Delay | spec::Animation::Ribbon | spec::Animation::None => {} _ => {} } }
};
const _: () = {
    fn traits() where spec::CanvasSpec: Send + Sync + Clone + Debug + Default + PartialEq + Serialize + DeserializeOwned {}
    fn fields(it: spec::CanvasSpec) { let _: spec::Framing = it.framing; let _: Option<[f64; 4]> = it.view; let _: Vec<spec::Shape> = it.shapes; let _: Vec<spec::Link> = it.links; let _: Vec<spec::Image> = it.images; }
    fn add_image(a: &mut spec::CanvasSpec, b: spec::Image) { let _: spec::Shape = spec::CanvasSpec::add_image(a, b); }
    fn add_warp(a: &mut spec::CanvasSpec, b: spec::Shape, c: spec::Shape) { let _: &mut spec::Link = spec::CanvasSpec::add_warp(a, b, c); }
};
const _: () = {
    fn traits() where spec::Framing: Send + Sync + Clone + Copy + Debug + Default + PartialEq + Eq + Serialize + DeserializeOwned {}
    fn variants(it: spec::Framing) { match it { spec::Framing::Canvas | spec::Framing::Results => {} _ => {} } }
};
const _: () = {
    fn traits() where spec::Link: Send + Sync + Clone + Copy + Debug + PartialEq + Serialize + DeserializeOwned {}
    fn fields(it: spec::Link) { let _: usize = it.from; let _: usize = it.to; let _: spec::Animation = it.animation; let _: f64 = it.opacity; let _: u32 = it.step; }
    fn new(a: usize, b: usize) { let _: spec::Link = spec::Link::new(a, b); }
};
const _: () = {
    fn traits() where spec::Brush: Send + Sync + Clone + Debug + PartialEq + Serialize + DeserializeOwned {}
    fn variants(it: spec::Brush) { match it { spec::Brush::Text(a) => { let _: String = a; } spec::Brush::Range { column, from, to, .. } => { let _: String = column; let _: f64 = from; let _: f64 = to; } spec::Brush::Values { column, values, .. } => { let _: String = column; let _: Vec<String> = values; } _ => {} } }
    fn range(a: impl Into<String>, b: f64, c: f64) { let _: spec::Brush = spec::Brush::range(a, b, c); }
    fn values<S: Into<String>>(a: impl Into<String>, b: impl IntoIterator<Item = S>) { let _: spec::Brush = spec::Brush::values(a, b); }
};
const _: () = {
    fn traits() where spec::ChartSpec: Send + Sync + Clone + Debug + Default + PartialEq + Serialize + DeserializeOwned {}
    fn fields(it: spec::ChartSpec) { let _: Vec<String> = it.columns; let _: Option<String> = it.color; let _: Option<String> = it.label; let _: Option<String> = it.weight; let _: Vec<usize> = it.highlight; let _: Vec<String> = it.log; let _: Vec<String> = it.flip; let _: Vec<spec::Brush> = it.brushes; let _: Option<usize> = it.max_lines; let _: bool = it.fit_columns; let _: f64 = it.scroll; let _: f64 = it.top_row; let _: Option<spec::Sort> = it.sort; let _: Option<String> = it.period; let _: Option<[String; 2]> = it.facet; let _: std::collections::BTreeMap<String, f64> = it.lengths; let _: std::collections::BTreeMap<String, f64> = it.angles; let _: spec::DotsSpec = it.dots; }
};
const _: () = {
    fn traits() where spec::Sort: Send + Sync + Clone + Copy + Debug + PartialEq + Eq + Serialize + DeserializeOwned {}
    fn variants(it: spec::Sort) { match it { spec::Sort::Ascending | spec::Sort::Descending => {} _ => {} } }
};
const _: () = {
    fn traits() where spec::DotsSpec: Send + Sync + Clone + Debug + Default + PartialEq + Serialize + DeserializeOwned {}
    fn fields(it: spec::DotsSpec) { let _: Option<spec::Strategy> = it.strategy; let _: Option<spec::LineForm> = it.line; let _: Option<spec::Path> = it.path; let _: Option<spec::StageOrder> = it.order; let _: Option<spec::StaggerBy> = it.stagger_by; let _: bool = it.track; }
};
const _: () = {
    fn traits() where spec::LineForm: Send + Sync + Clone + Copy + Debug + PartialEq + Eq + Serialize + DeserializeOwned {}
    fn variants(it: spec::LineForm) { match it { spec::LineForm::Geometric | spec::LineForm::Oriented | spec::LineForm::Bent => {} _ => {} } }
};
const _: () = {
    fn traits() where spec::Path: Send + Sync + Clone + Copy + Debug + PartialEq + Eq + Serialize + DeserializeOwned {}
    fn variants(it: spec::Path) { match it { spec::Path::Vertical | spec::Path::Shortest => {} _ => {} } }
};
const _: () = {
    fn traits() where spec::StageOrder: Send + Sync + Clone + Copy + Debug + PartialEq + Eq + Serialize + DeserializeOwned {}
    fn variants(it: spec::StageOrder) { match it { spec::StageOrder::Together | spec::StageOrder::PositionShapeSize | spec::StageOrder::ShapeSizePosition | spec::StageOrder::ShapePositionSize => {} _ => {} } }
};
const _: () = {
    fn traits() where spec::StaggerBy: Send + Sync + Clone + Copy + Debug + PartialEq + Eq + Serialize + DeserializeOwned {}
    fn variants(it: spec::StaggerBy) { match it { spec::StaggerBy::None | spec::StaggerBy::Value | spec::StaggerBy::Distance | spec::StaggerBy::Cluster => {} _ => {} } }
};
const _: () = {
    fn traits() where spec::Strategy: Send + Sync + Clone + Copy + Debug + PartialEq + Eq + Serialize + DeserializeOwned {}
    fn variants(it: spec::Strategy) { match it { spec::Strategy::Successive | spec::Strategy::Simultaneous | spec::Strategy::Connected => {} _ => {} } }
};
const _: () = {
    fn traits() where spec::Board: Send + Sync + Clone + Debug + Default + PartialEq + Serialize + DeserializeOwned {}
    fn fields(it: spec::Board) { let _: spec::BoardView = it.view; let _: Option<String> = it.x; let _: Option<String> = it.y; let _: Option<String> = it.size; let _: Option<String> = it.color; let _: Option<spec::Sort> = it.sort; let _: Option<String> = it.caption; let _: Vec<Vec<spec::Gesture>> = it.shown; let _: std::collections::BTreeMap<String, Color> = it.colors; }
};
const _: () = {
    fn traits() where spec::BoardView: Send + Sync + Clone + Copy + Debug + PartialEq + Eq + Serialize + DeserializeOwned + Default {}
    fn variants(it: spec::BoardView) { match it { spec::BoardView::Scatter | spec::BoardView::Bar | spec::BoardView::Pie | spec::BoardView::Line | spec::BoardView::Table => {} _ => {} } }
};
const _: () = {
    fn traits() where spec::ExploreSpec: Send + Sync + Clone + Debug + PartialEq + Serialize + DeserializeOwned + Default {}
    fn fields(it: spec::ExploreSpec) { let _: Option<spec::Task> = it.task; let _: String = it.search; let _: bool = it.paused; let _: Vec<spec::Board> = it.path; }
    fn story(a: &spec::ExploreSpec) { let _: spec::StorySpec = spec::ExploreSpec::story(a); }
};
const _: () = {
    fn traits() where spec::Task: Send + Sync + Clone + Copy + Debug + PartialEq + Eq + Serialize + DeserializeOwned {}
    fn variants(it: spec::Task) { match it { spec::Task::Anomalies | spec::Task::Clusters | spec::Task::Correlation | spec::Task::Derived | spec::Task::Distribution | spec::Task::Extremum | spec::Task::Filter | spec::Task::Order | spec::Task::Range | spec::Task::Retrieve => {} _ => {} } }
};
const _: () = {
    fn traits() where spec::Gesture: Send + Sync + Clone + Debug + PartialEq + Serialize + DeserializeOwned + FromStr + Display + TryFrom<String>, String: From<spec::Gesture> {}
    fn variants(it: spec::Gesture) { match it { spec::Gesture::Move(a, b) => { let _: usize = a; let _: [f32; 2] = b; } spec::Gesture::Resize(a, b) => { let _: usize = a; let _: f32 = b; } spec::Gesture::Paint(a, b) => { let _: usize = a; let _: Color = b; } spec::Gesture::Stack(a) => { let _: Vec<usize> = a; } spec::Gesture::MoveBar(a, b) => { let _: String = a; let _: f32 = b; } spec::Gesture::Reset(a) => { let _: usize = a; } _ => {} } }
};
const _: () = {
    fn traits() where spec::Encoding: Send + Sync + Clone + Copy + Debug + PartialEq + Eq + Serialize + DeserializeOwned {}
    fn variants(it: spec::Encoding) { match it { spec::Encoding::PositionHorizontal | spec::Encoding::PositionVertical | spec::Encoding::DistanceHorizontal | spec::Encoding::DistanceVertical | spec::Encoding::LengthHorizontal | spec::Encoding::LengthVertical | spec::Encoding::CurvatureHorizontal | spec::Encoding::CurvatureVertical | spec::Encoding::AreaRectangular | spec::Encoding::AreaCircular | spec::Encoding::Angle | spec::Encoding::Shading => {} _ => {} } }
};
const _: () = {
    fn traits() where spec::HandlesSpec: Send + Sync + Clone + Debug + Default + PartialEq + Serialize + DeserializeOwned {}
    fn fields(it: spec::HandlesSpec) { let _: bool = it.by_eye; let _: Vec<spec::Trial> = it.trials; }
};
const _: () = {
    fn traits() where spec::Trial: Send + Sync + Clone + Debug + PartialEq + Serialize + DeserializeOwned {}
    fn fields(it: spec::Trial) { let _: spec::Encoding = it.encoding; let _: f64 = it.target; let _: f64 = it.response; let _: f64 = it.seconds; let _: u32 = it.re_entries; let _: u32 = it.direction_changes; }
    fn error(a: &spec::Trial) { let _: f64 = spec::Trial::error(a); }
};
const _: () = {
    fn traits() where spec::Image: Send + Sync + Clone + Debug + PartialEq + Serialize + DeserializeOwned + From<image::ImageBuffer<image::Rgba<u8>, Vec<u8>>> {}
    fn fields(it: spec::Image) { let _: [f64; 2] = it.at; let _: f64 = it.scale; let _: f64 = it.opacity; let _: u32 = it.step; }
    fn open(a: impl Into<PathBuf>) { let _: Result<spec::Image> = spec::Image::open(a); }
};
const _: () = {
    fn traits() where spec::MorphSpec: Send + Sync + Clone + Debug + PartialEq + Serialize + DeserializeOwned {}
    fn fields(it: spec::MorphSpec) { let _: spec::View = it.from; let _: spec::View = it.to; let _: spec::Timing = it.timing; let _: Option<spec::Easing> = it.easing; let _: Option<f64> = it.stagger; let _: Option<Vec<String>> = it.axes; }
    fn new(a: impl Into<spec::View>, b: impl Into<spec::View>) { let _: spec::MorphSpec = spec::MorphSpec::new(a, b); }
};
const _: () = {
    fn traits() where spec::Timing: Send + Sync + Clone + Copy + Debug + Default + PartialEq + Eq + Serialize + DeserializeOwned {}
    fn variants(it: spec::Timing) { match it { spec::Timing::Staged | spec::Timing::Basic => {} _ => {} } }
};
const _: () = {
    fn traits() where spec::View: Send + Sync + Clone + Debug + PartialEq + Serialize + DeserializeOwned + From<spec::ViewKind> + FromStr + Display + TryFrom<String>, String: From<spec::View> {}
    fn fields(it: spec::View) { let _: spec::ViewKind = it.kind; let _: Vec<String> = it.columns; }
};
const _: () = {
    fn traits() where spec::ViewKind: Send + Sync + Clone + Copy + Debug + PartialEq + Eq + Hash, spec::View: From<spec::ViewKind> {}
    fn variants(it: spec::ViewKind) { match it { spec::ViewKind::Table | spec::ViewKind::Parallel | spec::ViewKind::Splom | spec::ViewKind::Hyperbox | spec::ViewKind::Linear | spec::ViewKind::Spiral | spec::ViewKind::Sunburst | spec::ViewKind::Treemap | spec::ViewKind::SunburstFull | spec::ViewKind::TreemapSquarified | spec::ViewKind::TreemapSliced | spec::ViewKind::NodeLink | spec::ViewKind::Scatter | spec::ViewKind::Bar | spec::ViewKind::Pie | spec::ViewKind::Line => {} _ => {} } }
    fn name(a: spec::ViewKind) { let _: &'static str = spec::ViewKind::name(a); }
};
const _: () = {
    fn traits() where spec::AreaAnimation: Send + Sync + Clone + Copy + Debug + Default + PartialEq + Eq + Serialize + DeserializeOwned + clap::ValueEnum {}
    fn variants(it: spec::AreaAnimation) { match it { spec::AreaAnimation::Plant | spec::AreaAnimation::Ticker => {} _ => {} } }
};
const _: () = {
    fn traits() where spec::Backdrop: Send + Sync + Clone + Copy + Debug + Default + PartialEq + Eq + Serialize + DeserializeOwned {}
    fn variants(it: spec::Backdrop) { match it { spec::Backdrop::Density | spec::Backdrop::Ghosts => {} _ => {} } }
};
const _: () = {
    fn traits() where spec::GlyphShape: Send + Sync + Clone + Copy + Debug + Default + PartialEq + Eq + Serialize + DeserializeOwned + clap::ValueEnum {}
    fn variants(it: spec::GlyphShape) { match it { spec::GlyphShape::Circle | spec::GlyphShape::Square => {} _ => {} } }
};
const _: () = {
    fn traits() where spec::GraphMethod: Send + Sync + Clone + Copy + Debug + Default + PartialEq + Eq + Serialize + DeserializeOwned + clap::ValueEnum {}
    fn variants(it: spec::GraphMethod) { match it { spec::GraphMethod::Nodes | spec::GraphMethod::Edges | spec::GraphMethod::Neighbours | spec::GraphMethod::SpanningTree => {} _ => {} } }
};
const _: () = {
    fn traits() where spec::GraphSampling: Send + Sync + Clone + Debug + Default + PartialEq + Serialize + DeserializeOwned {}
    fn fields(it: spec::GraphSampling) { let _: spec::GraphMethod = it.method; let _: Option<usize> = it.sample; let _: Option<String> = it.grow_from; }
};
const _: () = {
    fn traits() where spec::MapSampling: Send + Sync + Clone + Debug + Default + PartialEq + Serialize + DeserializeOwned {}
    fn fields(it: spec::MapSampling) { let _: Option<PathBuf> = it.regions; let _: Option<String> = it.layer; let _: Option<String> = it.key; let _: Option<spec::ShareUnits> = it.units; let _: Option<spec::Projection> = it.projection; let _: spec::GlyphShape = it.glyph; let _: Option<f64> = it.grow; }
};
const _: () = {
    fn traits() where spec::PixelplexSpec: Send + Sync + Clone + Debug + PartialEq + Serialize + DeserializeOwned + Default {}
    fn fields(it: spec::PixelplexSpec) { let _: spec::PixelplexView = it.view; let _: usize = it.sample; let _: f64 = it.fade_in; let _: f64 = it.hang; let _: f64 = it.fade_out; let _: Option<f64> = it.rate; let _: Option<f64> = it.glyph_size; let _: spec::Backdrop = it.background; let _: f64 = it.cleared_at; let _: spec::MapSampling = it.map; let _: spec::TreemapSampling = it.treemap; let _: spec::GraphSampling = it.graph; }
};
const _: () = {
    fn traits() where spec::PixelplexView: Send + Sync + Clone + Copy + Debug + Default + PartialEq + Eq + Serialize + DeserializeOwned + clap::ValueEnum {}
    fn variants(it: spec::PixelplexView) { match it { spec::PixelplexView::Auto | spec::PixelplexView::Parallel | spec::PixelplexView::Map | spec::PixelplexView::Treemap | spec::PixelplexView::Graph => {} _ => {} } }
};
const _: () = {
    fn traits() where spec::Projection: Send + Sync + Clone + Copy + Debug + PartialEq + Eq + Serialize + DeserializeOwned + clap::ValueEnum {}
    fn variants(it: spec::Projection) { match it { spec::Projection::Albers | spec::Projection::AlbersUsa | spec::Projection::EqualEarth | spec::Projection::Cylindrical | spec::Projection::Planar | spec::Projection::Screen => {} _ => {} } }
};
const _: () = {
    fn traits() where spec::ShareUnits: Send + Sync + Clone + Copy + Debug + PartialEq + Eq + Serialize + DeserializeOwned + clap::ValueEnum {}
    fn variants(it: spec::ShareUnits) { match it { spec::ShareUnits::Counts | spec::ShareUnits::Percent | spec::ShareUnits::Fraction => {} _ => {} } }
};
const _: () = {
    fn traits() where spec::TreemapSampling: Send + Sync + Clone + Debug + PartialEq + Serialize + DeserializeOwned + Default {}
    fn fields(it: spec::TreemapSampling) { let _: spec::TreemapTiling = it.tiling; let _: spec::AreaAnimation = it.animation; let _: f64 = it.min_size; let _: f64 = it.crowding; }
};
const _: () = {
    fn traits() where spec::TreemapTiling: Send + Sync + Clone + Copy + Debug + Default + PartialEq + Eq + Serialize + DeserializeOwned + clap::ValueEnum {}
    fn variants(it: spec::TreemapTiling) { match it { spec::TreemapTiling::SliceAndDice | spec::TreemapTiling::Squarified | spec::TreemapTiling::Cushion => {} _ => {} } }
};
const _: () = {
    fn traits() where spec::Step: Send + Sync + Clone + Debug + PartialEq + Serialize + DeserializeOwned, spec::StorySpec: FromIterator<spec::Step> {}
    fn fields(it: spec::Step) { let _: spec::View = it.view; let _: Option<f64> = it.duration; let _: spec::Timing = it.timing; let _: Option<spec::Easing> = it.easing; let _: Option<f64> = it.stagger; let _: f64 = it.hold; let _: Option<String> = it.caption; let _: Option<Vec<usize>> = it.highlight; let _: Option<String> = it.color; let _: Option<spec::Sort> = it.sort; }
    fn new(a: impl Into<spec::View>) { let _: spec::Step = spec::Step::new(a); }
};
const _: () = {
    fn traits() where spec::StorySpec: Send + Sync + Clone + Debug + Default + PartialEq + FromIterator<spec::Step> {}
    fn fields(it: spec::StorySpec) { let _: Vec<spec::Step> = it.steps; }
};
const _: () = {
    fn traits() where spec::Spec: Send + Sync + Clone + Debug + PartialEq {}
    fn fields(it: spec::Spec) { let _: spec::Source = it.source; let _: spec::Show = it.show; let _: spec::ChartSpec = it.chart; let _: spec::Look = it.look; let _: spec::Playback = it.playback; }
    fn transmogrify(a: spec::CanvasSpec) { let _: spec::Spec = spec::Spec::transmogrify(a); }
    fn open(a: impl AsRef<Path>) { let _: Result<spec::Spec> = spec::Spec::open(a); }
    fn save(a: &spec::Spec, b: impl AsRef<Path>) { let _: Result<()> = spec::Spec::save(a, b); }
    fn new(a: impl Into<PathBuf>, b: spec::Show) { let _: spec::Spec = spec::Spec::new(a, b); }
    fn morph(a: impl Into<PathBuf>, b: impl Into<spec::View>, c: impl Into<spec::View>) { let _: spec::Spec = spec::Spec::morph(a, b, c); }
    fn pixelplex(a: impl Into<PathBuf>) { let _: spec::Spec = spec::Spec::pixelplex(a); }
};
const _: () = {
    fn traits() where spec::Show: Send + Sync + Clone + Debug + PartialEq {}
    fn variants(it: spec::Show) { match it { spec::Show::Morph(a) => { let _: spec::MorphSpec = a; } spec::Show::Story(a) => { let _: spec::StorySpec = a; } spec::Show::Pixelplex(a) => { let _: spec::PixelplexSpec = a; } spec::Show::Transmogrify(a) => { let _: spec::CanvasSpec = a; } spec::Show::Explore(a) => { let _: spec::ExploreSpec = a; } spec::Show::Handles(a) => { let _: spec::HandlesSpec = a; } _ => {} } }
};
const _: () = {
    fn traits() where spec::Source: Send + Sync + Clone + Debug + Default + PartialEq + Serialize + DeserializeOwned {}
    fn fields(it: spec::Source) { let _: PathBuf = it.file; let _: data::ReadOptions = it.read; }
};
const _: () = {
    fn traits() where spec::Look: Send + Sync + Clone + Debug + Default + PartialEq + Serialize + DeserializeOwned {}
    fn fields(it: spec::Look) { let _: Theme = it.theme; let _: Vec<Color> = it.palette; let _: Option<String> = it.title; let _: bool = it.bare; }
};
const _: () = {
    fn traits() where spec::Playback: Send + Sync + Clone + Debug + Default + PartialEq + Serialize + DeserializeOwned {}
    fn fields(it: spec::Playback) { let _: Option<f64> = it.duration; let _: Option<[u32; 2]> = it.size; let _: Option<f64> = it.fps; let _: u64 = it.seed; }
};
const _: () = {
    fn traits() where Error: Send + Sync + Debug + std::error::Error + Display + From<data::DataError> {}
    fn variants(it: Error) { match it { Error::Data(a) => { let _: data::DataError = a; } Error::Setting(a) => { let _: String = a; } Error::Story { path, cause, .. } => { let _: PathBuf = path; let _: String = cause; } Error::NoAdapter(a) => { let _: String = a; } Error::Device(a) => { let _: String = a; } Error::Write { path, source, .. } => { let _: PathBuf = path; let _: std::io::Error = source; } Error::Video(a) => { let _: String = a; } Error::Window(a) => { let _: String = a; } Error::Cancelled => {} _ => {} } }
};
const _: fn(Result<u8>) -> std::result::Result<u8, Error> = |same| same;
const _: () = {
    fn traits() where  {}
    fn to(a: impl Into<PathBuf>) { let _: Export = Export::to(a); }
    fn at(a: Export, b: f64) { let _: Export = Export::at(a, b); }
    fn strip(a: Export, b: usize) { let _: Export = Export::strip(a, b); }
    fn viewport(a: Export, b: Viewport) { let _: Export = Export::viewport(a, b); }
    fn on_progress(a: Export, b: impl FnMut(usize, usize) -> bool) { let _: Export = Export::on_progress(a, b); }
    fn run(a: Export, b: &mut Scene, c: &mut Renderer) { let _: Result<Vec<String>> = Export::run(a, b, c); }
};
const _: () = {
    fn traits() where Color: Send + Sync + Clone + Copy + Debug + Default + PartialEq + Eq + Hash + bytemuck::Pod + bytemuck::Zeroable + Serialize + DeserializeOwned + FromStr + Display + TryFrom<String>, String: From<Color> {}
    fn rgb(a: u8, b: u8, c: u8) { let _: Color = Color::rgb(a, b, c); }
    fn to_rgba(a: Color) { let _: [u8; 4] = Color::to_rgba(a); }
};
const _: () = {
    fn traits() where Theme: Send + Sync + Clone + Copy + Debug + Default + PartialEq + Eq + Serialize + DeserializeOwned {}
    fn variants(it: Theme) { match it { Theme::Light | Theme::Dark => {} _ => {} } }
};
const _: () = {
    fn traits() where Viewport: Send + Sync + Clone + Copy + Debug + PartialEq + Default {}
    fn new(a: u32, b: u32) { let _: Viewport = Viewport::new(a, b); }
    fn with_scale(a: Viewport, b: f32) { let _: Viewport = Viewport::with_scale(a, b); }
    fn width(a: &Viewport) { let _: u32 = Viewport::width(a); }
    fn height(a: &Viewport) { let _: u32 = Viewport::height(a); }
    fn scale(a: &Viewport) { let _: f32 = Viewport::scale(a); }
};
const _: () = {
    fn traits() where Compute: Send + Sync + Clone + Copy + Debug + Default + PartialEq + Eq + Serialize + DeserializeOwned {}
    fn variants(it: Compute) { match it { Compute::Auto | Compute::Gpu | Compute::Cpu => {} _ => {} } }
};
const _: () = {
    fn traits() where Counts: Send + Sync + Clone + Debug + PartialEq {}
    fn fields(it: Counts) { let _: usize = it.width; let _: usize = it.height; let _: Vec<f32> = it.values; }
    fn save(a: &Counts, b: impl AsRef<Path>) { let _: Result<()> = Counts::save(a, b); }
};
const _: () = {
    fn traits() where Gpu: Send + Sync + Clone + Debug {}
    fn headless() { let _: Result<Gpu> = Gpu::headless(); }
    fn from_device(a: wgpu::Device, b: wgpu::Queue) { let _: Gpu = Gpu::from_device(a, b); }
    fn description(a: &Gpu) { let _: String = Gpu::description(a); }
    fn is_software(a: &Gpu) { let _: bool = Gpu::is_software(a); }
};
const _: () = {
    fn traits() where Renderer: Send + Sync {}
    fn new(a: &Gpu) { let _: Renderer = Renderer::new(a); }
    fn headless() { let _: Result<Renderer> = Renderer::headless(); }
    fn with_compute(a: Renderer, b: Compute) { let _: Renderer = Renderer::with_compute(a, b); }
    fn gpu(a: &Renderer) { let _: &Gpu = Renderer::gpu(a); }
    fn compute(a: &Renderer) { let _: Compute = Renderer::compute(a); }
};
const _: () = {
    fn traits() where Scene: Send {}
    fn load(a: &spec::Spec) { let _: Result<Scene> = Scene::load(a); }
    fn load_with_progress(a: &spec::Spec, b: &data::Progress) { let _: Result<Scene> = Scene::load_with_progress(a, b); }
    fn new(a: impl Into<data::Loaded>, b: &spec::Spec) { let _: Result<Scene> = Scene::new(a, b); }
    fn with_spec(a: &Scene, b: &spec::Spec) { let _: Result<Scene> = Scene::with_spec(a, b); }
    fn spec(a: &Scene) { let _: spec::Spec = Scene::spec(a); }
    fn set_spec(a: &mut Scene, b: &spec::Spec) { let _: Result<()> = Scene::set_spec(a, b); }
    fn duration(a: &Scene) { let _: f64 = Scene::duration(a); }
    fn viewport(a: &Scene) { let _: Viewport = Scene::viewport(a); }
    fn warnings(a: &Scene) { let _: Vec<String> = Scene::warnings(a); }
    fn render(a: &mut Scene, b: &mut Renderer, c: Viewport, d: f64) { let _: Result<image::RgbaImage> = Scene::render(a, b, c, d); }
    fn draw(a: &mut Scene, b: &mut Renderer, c: &wgpu::Texture, d: Viewport, e: f64) { let _: Result<()> = Scene::draw(a, b, c, d, e); }
    fn counts(a: &Scene, b: &mut Renderer, c: Viewport) { let _: Result<Counts> = Scene::counts(a, b, c); }
    fn selected_rows(a: &Scene) { fn gives(_: impl Iterator<Item = usize>) {} gives(Scene::selected_rows(a)); }
    fn save_selected(a: &Scene, b: impl AsRef<Path>) { let _: Result<()> = Scene::save_selected(a, b); }
};
const _: () = {
    fn traits() where Warp: Send + Sync + Debug {}
    fn new(a: &spec::Shape, b: &spec::Shape) { let _: Warp = Warp::new(a, b); }
    fn forward(a: &Warp, b: [f64; 2]) { let _: Option<[f64; 2]> = Warp::forward(a, b); }
    fn backward(a: &Warp, b: [f64; 2]) { let _: Option<[f64; 2]> = Warp::backward(a, b); }
};
const _: () = {
    fn read(a: &Path, b: &data::ReadOptions) { let _: std::result::Result<data::Loaded, data::DataError> = data::read(a, b); }
    fn read_bytes(a: &str, b: &[u8], c: &data::ReadOptions) { let _: std::result::Result<data::Loaded, data::DataError> = data::read_bytes(a, b, c); }
    fn read_with_progress(a: &Path, b: &data::ReadOptions, c: &data::Progress) { let _: std::result::Result<data::Loaded, data::DataError> = data::read_with_progress(a, b, c); }
    fn write_csv(a: &data::Table, b: impl Iterator<Item = usize>, c: impl std::io::Write) { let _: std::io::Result<()> = data::write_csv(a, b, c); }
    fn run() { let _: std::process::ExitCode = run_command_line(); }
};

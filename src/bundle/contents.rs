//! A spec with all the data that it reads, and the same with less.

use std::path::{Path, PathBuf};

use crate::data::{Column, Grids, Inputs, Packed, ReadOptions, Table};
use crate::layout::{count, counted};
use crate::spec::{Brush, ChartSpec, Look, Show, Source, Spec, is_font_file};
use crate::{Error, Files, Result, Scene};

/// What one file held.
#[derive(Clone)]
pub(super) struct Data {
    origin: Source,
    pub inputs: Inputs,
    /// For the columns that travel with fewer decimals.
    pub grids: Grids,
}

/// The spec calls each file by its place in `data`, so that no path travels.
#[derive(Clone)]
pub(super) struct Contents {
    pub spec: Spec,
    pub data: Vec<Data>,
    /// Its logo, its font and its icons, by the names that the spec and the data have for them.
    pub assets: Vec<(String, Vec<u8>)>,
}

fn name(index: usize) -> String {
    format!("data-{index}")
}

/// The story's chart, and those that its steps have for themselves.
fn charts(spec: &mut Spec) -> Vec<&mut ChartSpec> {
    let steps = if let Show::Story(story) = &mut spec.show { &mut story.steps[..] } else { &mut [] };
    [&mut spec.chart].into_iter().chain(steps.iter_mut().filter_map(|step| step.chart.as_deref_mut())).collect()
}

/// The logo and the file of the font, which the look then calls by plain names.
fn assets_of_look(scene: &Scene, look: &mut Look) -> Result<Vec<(String, Vec<u8>)>> {
    let logo = scene.dress.logo.as_ref().map(|logo| ("logo.png", logo.file()));
    let font = look.font.as_ref().filter(|font| is_font_file(font)).map(|file| scene.loader.bytes(file)).transpose()?;
    let assets = [(&mut look.logo, logo), (&mut look.font, font.map(|bytes| ("font.ttf", bytes.to_vec())))];
    let renamed = |(path, asset): (&mut Option<PathBuf>, Option<(&str, Vec<u8>)>)| {
        asset.map(|(name, bytes)| (path.insert(name.into()).display().to_string(), bytes))
    };
    Ok(assets.into_iter().filter_map(renamed).collect())
}

/// The pictures of the rows that one chart keeps.
fn icons_of(state: &Spec, data: &[Data], scene: &Scene) -> Result<Vec<(String, Vec<u8>)>> {
    let table = data.iter().find(|own| own.origin == state.source).and_then(|own| own.inputs.table().ok());
    let Some((column, table)) = table.and_then(|own| Some((own.index_of(state.look.icons.as_ref()?).ok()?, own)))
    else {
        return Ok(Vec::new());
    };
    let kept = crate::chart::kept_rows(&table, &state.chart).ok().flatten();
    let files = kept.map_or_else(|| table.columns()[column].clone(), |rows| table.columns()[column].of_rows(&rows));
    let folder = state.source.file.parent().unwrap_or(Path::new(""));
    let asset = |name: &String| Ok((name.clone(), scene.loader.icon(&folder.join(name))?.file()));
    files.as_codes().into_iter().flat_map(|(_, names)| names).map(asset).collect()
}

impl Data {
    fn new(origin: Source, inputs: Inputs) -> Self {
        Self { origin, inputs, grids: Grids::new() }
    }

    fn packed(&self) -> Result<Packed> {
        Packed::of(&self.inputs, &self.grids)
            .ok_or_else(|| Error::setting(format!("{} holds no rows", self.origin.file.display())))
    }

    /// As the page will have them.
    fn unpacked(&self) -> Result<Inputs> {
        Ok(if self.grids.is_empty() { self.inputs.clone() } else { self.packed()?.unpack()?.into() })
    }

    pub fn tables(&self) -> Vec<&Table> {
        match &self.inputs {
            Inputs::Table(table) => vec![table],
            Inputs::Graph(graph) => [graph.nodes()].into_iter().chain(graph.edge_attributes()).collect(),
            Inputs::Hierarchy(hierarchy) => hierarchy.attributes().into_iter().collect(),
            Inputs::Regions(regions) => vec![regions.properties()],
            Inputs::Picture(_) | Inputs::Nothing => Vec::new(),
        }
    }

    /// `shown` is how many rows have all their values, if not all do.
    pub fn in_words(&self, shown: Option<usize>) -> String {
        let rows = match &self.inputs {
            Inputs::Table(table) => match shown {
                Some(shown) => format!("{} of {}", count(shown), counted(table.rows(), "row")),
                None => format!("all {}", counted(table.rows(), "row")),
            },
            Inputs::Graph(graph) => {
                format!("all {} and {}", counted(graph.nodes().rows(), "node"), counted(graph.edges().len(), "edge"))
            }
            Inputs::Hierarchy(own) => format!("the names and sizes of all {}", counted(own.nodes().len(), "node")),
            Inputs::Regions(own) => format!("all {}", counted(own.shapes().len(), "region")),
            Inputs::Picture(_) | Inputs::Nothing => "nothing".into(),
        };
        let names = Vec::from_iter(self.tables().into_iter().flat_map(Table::columns).map(Column::name)).join(", ");
        let columns = if names.is_empty() { names } else { format!(", with the columns {names}") };
        let file = self.origin.file.file_name().map_or("the data".into(), |name| name.to_string_lossy());
        format!("the page holds {rows} of {file}{columns}")
    }
}

impl Contents {
    pub fn of(scene: &Scene) -> Result<Self> {
        let (mut spec, mut data) = (scene.spec(), Vec::new());
        let mut assets = assets_of_look(scene, &mut spec.look)?;
        if let Show::Transmogrify(canvas) = &mut spec.show {
            canvas.images.iter_mut().for_each(|image| image.flatten());
            spec.source = Source::default();
            return Ok(Self { spec, data, assets });
        }
        data.push(Data::new(spec.source.clone(), scene.inputs.clone()));
        let mut take = |file: &mut PathBuf, read: ReadOptions| {
            let origin = Source { file: file.clone(), read };
            let known = data.iter().position(|own: &Data| own.origin == origin);
            if known.is_none() {
                let (inputs, _) = scene.loader.read(Path::new(file), &origin.read)?;
                data.push(Data::new(origin, inputs));
            }
            *file = name(known.unwrap_or(data.len() - 1)).into();
            Result::<_>::Ok(())
        };
        take(&mut spec.source.file, std::mem::take(&mut spec.source.read))?;
        let of_layer = |layer: &Option<String>| ReadOptions { sheet: layer.clone(), ..ReadOptions::default() };
        let states = crate::spec::states::states_of(&scene.spec());
        if let Show::Story(story) = &mut spec.show {
            // Each step names its own shapes, since the layers of one file travel apart.
            for (step, state) in story.steps.iter_mut().zip(&states) {
                step.regions.clone_from(&state.chart.regions);
                step.regions.iter_mut().try_for_each(|file| take(file, of_layer(&state.chart.layer)))?;
            }
        }
        for ChartSpec { regions, layer, .. } in charts(&mut spec) {
            regions.iter_mut().try_for_each(|file| take(file, of_layer(layer)))?;
        }
        match &mut spec.show {
            Show::Story(story) => {
                for Source { file, read } in story.steps.iter_mut().filter_map(|step| step.data.as_mut()) {
                    take(file, std::mem::take(read))?;
                }
            }
            Show::Pixelplex(sampling) => {
                let read = ReadOptions { sheet: sampling.map.layer.clone(), ..ReadOptions::default() };
                sampling.map.regions.iter_mut().try_for_each(|file| take(file, read.clone()))?;
            }
            _ => {}
        }
        for state in states.iter().chain([&scene.spec()]) {
            assets.extend(icons_of(state, &data, scene)?);
        }
        assets.sort();
        assets.dedup_by(|a, b| a.0 == b.0);
        Ok(Self { spec, data, assets })
    }

    pub fn scene(&self) -> Result<Scene> {
        let mut files = Files::from_assets(self.assets.clone());
        for (index, data) in self.data.iter().enumerate() {
            files = files.with_inputs(name(index), data.unpacked()?);
        }
        Scene::load_from(&self.spec, &files)
    }

    /// Each name once.
    pub fn columns(&self) -> Vec<String> {
        let columns = self.data.iter().flat_map(Data::tables).flat_map(Table::columns);
        indexmap::IndexSet::<String>::from_iter(columns.map(|column| column.name().to_owned())).into_iter().collect()
    }

    pub fn without(&self, names: &[String]) -> Self {
        let is_kept = |name: &str| !names.iter().any(|own| own == name);
        let kept = |column: &Column| is_kept(column.name()).then(|| column.clone());
        let mut own = self.clone();
        charts(&mut own.spec).into_iter().for_each(|chart| chart.columns.retain(|name| is_kept(name)));
        own.data.iter_mut().for_each(|data| data.inputs = data.inputs.mapped(&kept));
        own
    }

    /// With no value in these columns of its one table, but in the rows that are shown.
    pub fn only_in(&self, names: &[String], shown: &[u32]) -> Self {
        let is_named = |column: &Column| names.iter().any(|own| own == column.name());
        let thinned = |column: &Column| Some(if is_named(column) { column.only_in(shown) } else { column.clone() });
        let mut own = self.clone();
        own.data[0].inputs = self.data[0].inputs.mapped(&thinned);
        own
    }

    /// With only the decimals that it shows. `None` if no column of its first table can spare any.
    pub fn shortened(&self) -> Option<Self> {
        let Inputs::Table(table) = &self.data.first()?.inputs else { return None };
        let grids = Some(super::digits::grids(&self.spec, table)).filter(|grids| !grids.is_empty())?;
        let mut own = self.clone();
        own.data[0].grids = grids;
        Some(own)
    }

    /// With each list of filters as the rows that it keeps, so that it needs no column. Gives too the rows that any
    /// step keeps. `None` unless it is of one table, and some rows are never shown.
    pub fn filtered_by_row(&self) -> Result<Option<(Self, Vec<u32>)>> {
        let tables = Vec::from_iter(self.data.iter().filter(|data| !matches!(data.inputs, Inputs::Regions(_))));
        let ([_], Some(Inputs::Table(table))) = (&tables[..], self.data.first().map(|data| &data.inputs)) else {
            return Ok(None);
        };
        let mut states = crate::spec::states::states_of(&self.spec);
        if states.is_empty() {
            states.push(self.spec.clone());
        }
        let mut is_shown = vec![false; table.rows()];
        for state in &states {
            let Some(rows) = crate::chart::kept_rows(table, &state.chart)? else { return Ok(None) };
            rows.iter().for_each(|&row| is_shown[row as usize] = true);
        }
        // What a filter keeps depends on the order that its chart gives to categories.
        let by_row = |filters: &[Brush], chart: &ChartSpec| {
            let rows = crate::chart::kept_rows(table, &ChartSpec { filters: filters.to_vec(), ..chart.clone() })?;
            Result::<_>::Ok(Vec::from_iter(rows.map(|rows| Brush::Rows { rows: rows.iter().copied().collect() })))
        };
        let mut own = self.clone();
        for chart in charts(&mut own.spec) {
            chart.filters = by_row(&chart.filters, chart)?;
        }
        if let Show::Story(story) = &mut own.spec.show {
            for (step, state) in story.steps.iter_mut().zip(&states) {
                step.filters = step.filters.as_ref().map(|filters| by_row(filters, &state.chart)).transpose()?;
            }
        }
        let shown = Vec::from_iter((0..table.rows() as u32).filter(|&row| is_shown[row as usize]));
        Ok(Some((own, shown)))
    }

    pub fn packed(&self) -> Result<Vec<(String, Packed)>> {
        self.data.iter().enumerate().map(|(index, data)| Ok((name(index), data.packed()?))).collect()
    }
}

//! `vizmorph pixelplex`.

use std::path::PathBuf;

use super::flags::Given;
use super::run::{Call, DataFlags};
use crate::quoting::split_names;
use crate::settings::Value;
use crate::spec::{MapSampling, PixelplexSpec, PixelplexView, Show, Spec};
use crate::{Error, Result};

#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  vizmorph pixelplex demo:particles --brush energy=3..6\n  vizmorph pixelplex demo:particles --view scatter:radius,angle\n  vizmorph pixelplex counties.csv --regions counties.json --key fips\n  vizmorph pixelplex ~/Pictures --view treemap"
)]
pub(super) struct PixelplexArgs {
    /// The kind of chart: auto, parallel, scatter:X,Y, line:TIME,VALUE, map, treemap or graph [default: auto]
    #[arg(long, value_name = "VIEW", value_parser = sampled_view)]
    view: Option<PixelplexSpec>,
    /// Write the density as float32, height by width, and open no window; use it with --bare
    #[arg(long, value_name = "FILE.npy")]
    counts: Option<PathBuf>,
    #[command(flatten)]
    data: DataFlags,
}

fn sampled_view(text: &str) -> Result<PixelplexSpec, String> {
    let (name, channels) = text.split_once(':').unwrap_or((text, ""));
    Ok(PixelplexSpec { view: PixelplexView::parse(name)?, channels: split_names(channels), ..PixelplexSpec::default() })
}

impl PixelplexArgs {
    pub fn call(self, given: &Given) -> Result<Call> {
        let call = self.data.call(Spec::of(Show::Pixelplex(self.view.unwrap_or_default())), given)?;
        if let Show::Pixelplex(sampling) = &call.spec.show {
            sampling.check()?;
            let has_regions = sampling.map.regions.is_some();
            if has_regions && !matches!(sampling.view, PixelplexView::Auto | PixelplexView::Map) {
                let map = PixelplexSpec::view.with_value("map");
                return Err(Error::setting(message![MapSampling::regions, " is only for ", map]));
            }
            if let Some(own) =
                [MapSampling::layer, MapSampling::key].into_iter().find(|own| given.has(own) && !has_regions)
            {
                return Err(Error::setting(message![own, " needs ", MapSampling::regions]));
            }
        }
        Ok(Call { counts: self.counts, ..call })
    }
}

//! Shows more data than there are pixels by sampling it through time (Shearer, Ogawa, Ma and Kohlenberg, 2008).

mod parallel;
mod population;
mod pulse;

use crate::Result;
use crate::spec::{PixelplexSpec, Spec};
use crate::stage::{Material, Stage};

/// How long an export runs, unless it is told.
const USUAL_SECONDS: f64 = 10.0;

pub(crate) fn build(material: &Material, spec: &Spec, sampling: &PixelplexSpec) -> Result<Box<dyn Stage>> {
    Ok(Box::new(parallel::Paramation::new(material.table()?, spec, sampling)?))
}

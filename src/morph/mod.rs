//! Morphs from one view of the data to another, with every row keeping its identity.

mod table_parallel;

use crate::Result;
use crate::spec::{MorphSpec, Spec};
use crate::stage::{Material, Stage};

pub(crate) fn build(material: &Material, spec: &Spec, morph: &MorphSpec) -> Result<Box<dyn Stage>> {
    Ok(Box::new(table_parallel::TableParallel::new(material.table()?, spec, morph)?))
}

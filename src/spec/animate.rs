//! One view, played through time.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::{MorphSpec, View};

/// A view that plays through the chart's `time`, from the first to the last.
///
/// ```
/// use vizmorph::spec::{Spec, View};
///
/// let mut spec = Spec::animate("demo:gapminder", "bar:country,pop".parse::<View>()?, "year");
/// spec.chart.key = Some("country".into());
/// spec.chart.top = Some(3);
/// let leaders = vizmorph::Scene::load(&spec)?.values(1.0)?;
/// assert_eq!(leaders.columns()[0].text(0).as_deref(), Some("China"));
/// # Ok::<(), vizmorph::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct AnimateSpec {
    /// Any view of a table.
    pub view: View,
}

impl AnimateSpec {
    /// Plays this view.
    pub fn new(view: impl Into<View>) -> Self {
        Self { view: view.into() }
    }

    /// It is the morph of a view that spans all the times to itself.
    pub(crate) fn as_morph(&self) -> MorphSpec {
        let mut view = self.view.clone();
        view.overrides.time = Some("..".into());
        MorphSpec::new(view.clone(), view)
    }
}

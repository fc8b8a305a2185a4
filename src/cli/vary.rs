//! `--vary`: from settings with several values to a spec for each combination.

use std::path::{Path, PathBuf};

use super::flags::{Given, offered};
use super::{terminal, wrong_call};
use crate::bench::{Variant, Variants};
use crate::files::Loader;
use crate::overwriting::Guard;
use crate::quoting::split_names;
use crate::settings::{Setting, Settings, Topic};
use crate::spec::{MorphSpec, Playback, Show, Spec};
use crate::{Error, Result, Scene};

const MOST_COMBINATIONS: usize = 200;

#[derive(clap::Args)]
pub(super) struct VaryFlags {
    /// A story, as --save writes it
    #[arg(value_name = "STORY.toml")]
    story: PathBuf,
    /// A setting and its values, such as path=straight,spread. Quote a value with a comma as in CSV. Repeatable
    #[arg(long, value_name = "KEY=A,B")]
    vary: Vec<String>,
}

/// A setting with the values that it takes in turn.
struct Factor {
    setting: Setting,
    values: Vec<String>,
}

fn key_of(setting: &Setting) -> String {
    setting.declared.word().replace('_', "-")
}

impl Factor {
    /// A setting goes by its flag or by its key in a story.
    fn parse(text: &str) -> Result<Self> {
        let (key, values) = text.split_once('=').unwrap_or((text, ""));
        let key = key.trim().trim_start_matches("--").replace('_', "-");
        let offered = ["morph", "play"].into_iter().flat_map(offered).map(|(setting, _)| setting);
        let settings = Vec::from_iter(
            offered.filter(|own| ![Playback::hold, Playback::page_layout, crate::spec::DotsSpec::track].contains(own)),
        );
        let is_named =
            |own: &&Setting| key_of(own) == key || own.declared.key() == key || own.declared.aliases.contains(&&*key);
        let Some(setting) = settings.iter().find(is_named).cloned() else {
            let nearest = settings.iter().map(key_of).min_by_key(|own| strsim::levenshtein(own, &key));
            let hint =
                nearest.filter(|own| strsim::levenshtein(own, &key) <= 2).map(|own| format!("did you mean {own}?"));
            let hint = hint.unwrap_or("give a setting of `vizmorph morph`, such as timing, path or stagger".into());
            return Err(Error::setting(format!("there is no setting called '{key}' to vary; {hint}")));
        };
        let values = crate::morph::distinct(split_names(values));
        if values.is_empty() {
            return Err(Error::setting(format!("--vary {key} has no values; write it as {key}=A,B")));
        }
        Ok(Self { setting, values })
    }

    /// A setting of motion goes to every step, and any other to the story as a whole.
    fn apply(&self, value: &str, spec: &mut Spec) -> Result<()> {
        let given = Given(vec![(self.setting.clone(), value.into())]);
        let is_of_morph = matches!(self.setting.declared.topic, Topic::Motion | Topic::Ends);
        let is_of_step = self.setting.declared.topic == Topic::Motion && self.setting != MorphSpec::axes;
        match &mut spec.show {
            Show::Morph(_) => given.apply(spec),
            _ if !is_of_morph => given.apply(spec),
            Show::Story(story) if is_of_step => {
                // The first step comes from no other.
                let mut steps = story.steps.iter_mut().skip(1);
                steps.try_for_each(|step| step.edit_motion(|morph| given.apply_to(|visitor| morph.visit_all(visitor))))
            }
            _ => Err(Error::setting(format!("this story has no `{}` to vary", key_of(&self.setting)))),
        }
    }
}

impl VaryFlags {
    fn factors(&self) -> Result<Vec<Factor>> {
        let factors: Vec<Factor> = self.vary.iter().map(|text| Factor::parse(text)).collect::<Result<_>>()?;
        for (index, Factor { setting, values }) in factors.iter().enumerate() {
            if factors[..index].iter().any(|earlier| earlier.setting.is(setting)) {
                return Err(Error::setting(format!(
                    "{} is varied twice; give all its values at once",
                    key_of(setting)
                )));
            }
            values.iter().try_for_each(|value| Given(vec![(setting.clone(), value.as_str().into())]).check())?;
        }
        let combinations = factors.iter().fold(1_usize, |product, factor| product.saturating_mul(factor.values.len()));
        if combinations > MOST_COMBINATIONS {
            return Err(Error::setting(format!(
                "--vary makes {combinations} combinations, and at most {MOST_COMBINATIONS} can be run; vary fewer settings or values"
            )));
        }
        Ok(factors)
    }

    /// Reads the story, with the `given` flags laid over it. It refuses an `output` that would replace an input.
    pub fn variants(&self, given: &Given, output: &Path) -> Result<Variants> {
        let factors = self.factors().unwrap_or_else(|error| wrong_call(error));
        let (mut spec, warning) = Spec::read(&self.story)?;
        terminal::warn(&Vec::from_iter(warning.map(Into::into)));
        given.apply(&mut spec)?;
        spec.chart.dots.track = false;
        let mut list = vec![Variant { settings: Default::default(), spec: spec.clone() }];
        for factor in &factors {
            let varied = |(variant, value): (&Variant, &String)| {
                let mut own = variant.clone();
                own.settings.insert(key_of(&factor.setting), value.clone());
                factor.apply(value, &mut own.spec).map(|()| own)
            };
            let pairs = list.iter().flat_map(|variant| factor.values.iter().map(move |value| (variant, value)));
            list = pairs.map(varied).collect::<Result<_>>()?;
        }
        list.iter().try_for_each(|variant| Guard::of(&variant.spec).check(output))?;
        let original = terminal::while_reading(|progress| Scene::load_by(&spec, &Loader::watched(progress)))?;
        terminal::warn(&original.messages());
        Variants::new(original, list)
    }
}

//! Arguments that set a feature's weights.

use anyhow::Result;
use clap::Args;
use tolmach::Translator;

use crate::UsageError;

#[derive(Args)]
pub(crate) struct WeightArgs {
    /// A feature's weights, as in adhesion=1 or translation=0.5,0,0,0; it may be repeated
    #[arg(long = "weight", value_name = "FEATURE=VALUES", value_parser = parse_weights)]
    pub(crate) given: Vec<(String, Vec<f32>)>,
}

impl WeightArgs {
    pub(super) fn apply(&self, translator: &mut Translator) -> Result<()> {
        if self.given.is_empty() {
            return Ok(());
        }
        let mut weights = translator.weights().clone();
        self.given.iter().for_each(|(name, values)| weights.set(name, values.clone()));
        Ok(translator.set_weights(&weights).map_err(UsageError::of)?)
    }
}

fn parse_weights(text: &str) -> Result<(String, Vec<f32>), String> {
    let (name, values) =
        text.split_once('=').ok_or("give a feature and its weights, as in adhesion=1")?;
    let parse = |value: &str| {
        let number = value.trim().parse().ok().filter(|number: &f32| number.is_finite());
        number.ok_or_else(|| format!("`{value}` is not a number"))
    };
    Ok((name.trim().to_owned(), values.split(',').map(parse).collect::<Result<_, _>>()?))
}

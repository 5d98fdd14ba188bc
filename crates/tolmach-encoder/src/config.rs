//! The shape of a model, from its `config.json`.

use std::path::Path;

use serde::Deserialize;

use crate::Error;

/// A window needs room for some subwords besides the two special ones.
const FEWEST_POSITIONS: usize = 8;

#[derive(Clone, Debug, Deserialize)]
pub(crate) struct Config {
    model_type: String,
    pub(crate) hidden_size: usize,
    pub(crate) intermediate_size: usize,
    pub(crate) num_attention_heads: usize,
    pub(crate) num_hidden_layers: usize,
    pub(crate) max_position_embeddings: usize,
    pub(crate) layer_norm_eps: Option<f32>,
    hidden_act: Option<String>,
    position_embedding_type: Option<String>,
    pad_token_id: Option<usize>,
}

/// Another architecture lacks most fields, and should be refused by its name.
#[derive(Deserialize)]
struct Architecture {
    model_type: String,
}

impl Config {
    pub(crate) fn read(path: &Path) -> Result<Self, Error> {
        let bytes = std::fs::read(path).map_err(|problem| Error::model(path, problem))?;
        let bytes = bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(&bytes);
        let malformed = |problem: serde_json::Error| Error::model(path, problem);
        let Architecture { model_type } = serde_json::from_slice(bytes).map_err(malformed)?;
        if !["bert", "roberta", "xlm-roberta"].contains(&model_type.as_str()) {
            return Err(Error::model(path, format!("the model is of type `{model_type:.40}`")));
        }
        let config: Self = serde_json::from_slice(bytes).map_err(malformed)?;
        config.problem().map_or(Ok(config), |problem| Err(Error::model(path, problem)))
    }

    fn problem(&self) -> Option<&'static str> {
        let heads = self.num_attention_heads;
        if self.hidden_act.as_deref().is_some_and(|name| name != "gelu") {
            Some("only the activation `gelu` is supported")
        } else if self.position_embedding_type.as_deref().is_some_and(|name| name != "absolute") {
            Some("only absolute positions are supported")
        } else if [self.hidden_size, self.intermediate_size, heads].contains(&0)
            || !self.hidden_size.is_multiple_of(heads)
            || self.positions() < FEWEST_POSITIONS
        {
            Some("its sizes do not fit together")
        } else {
            None
        }
    }

    /// RoBERTa counts positions from after its padding id.
    pub(crate) fn first_position(&self) -> usize {
        if self.model_type == "bert" { 0 } else { self.pad_token_id.unwrap_or(1).saturating_add(1) }
    }

    /// The most subwords that it takes at once.
    pub(crate) fn positions(&self) -> usize {
        self.max_position_embeddings.saturating_sub(self.first_position())
    }
}

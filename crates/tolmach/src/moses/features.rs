//! The `[feature]` and `[weight]` sections of a moses.ini.

use tolmach_core::split_blanks;
use tolmach_io::Error;

use super::ini::{Ini, Line};
use super::scheme;
use crate::features::{Declaration, FeatureKind};

/// Settings that only say how Moses is to load or cache something.
const PASSED_OVER: [&str; 4] = ["lazyken", "load", "cache-size", "verbosity"];

pub(super) struct Feature {
    pub(super) declaration: Declaration,
    pub(super) line: Line,
    pub(super) weights: Vec<f32>,
    pub(super) path: Option<String>,
    pub(super) table_limit: Option<usize>,
    /// The order that a language model is to be cut to. KenLM ignores its own.
    pub(super) order: Option<usize>,
    /// Such as `KENLM`.
    class: String,
    width: usize,
}

/// The features, with their weights. One of them is a phrase table.
pub(super) fn read(ini: &Ini) -> Result<Vec<Feature>, Error> {
    let mut features = Vec::new();
    for line in ini.lines("feature") {
        features.push(Feature::parse(line, &features).map_err(|problem| ini.error(line, problem))?);
    }
    if features.iter().all(|feature| feature.declaration.kind != FeatureKind::Translation) {
        return Err(ini.lacks("a PhraseDictionaryMemory under [feature]"));
    }
    for line in ini.lines("weight") {
        set_weights(&line.text, &mut features).map_err(|problem| ini.error(line, problem))?;
    }
    for Feature { declaration, line, weights, .. } in &mut features {
        if weights.is_empty() && declaration.kind == FeatureKind::UnknownWordPenalty {
            weights.push(1.0);
        } else if weights.is_empty() {
            return Err(
                ini.error(line, format!("`{}` has no line under [weight]", declaration.moses_name))
            );
        }
    }
    Ok(features)
}

fn set_weights(line: &str, features: &mut [Feature]) -> Result<(), String> {
    let (name, values) = line.split_once('=').ok_or("expected `Name0= 0.1 0.2`")?;
    let feature = features.iter_mut().find(|feature| feature.declaration.moses_name == name.trim());
    let feature = feature
        .ok_or_else(|| format!("there are weights for `{name}`, which is not under [feature]"))?;
    let values = split_blanks(values)
        .map(|value| value.parse().ok().filter(|value: &f32| value.is_finite()));
    feature.weights =
        (values.collect::<Option<Vec<f32>>>().filter(|values| values.len() == feature.width))
            .ok_or_else(|| format!("`{name}` needs {} finite weights", feature.width))?;
    Ok(())
}

fn kind_of(class: &str, settings: &[(&str, &str)]) -> Result<FeatureKind, String> {
    Ok(match class {
        "PhraseDictionaryMemory" => FeatureKind::Translation,
        "KENLM" | "SRILM" | "IRSTLM" => FeatureKind::LanguageModel,
        "Distortion" => FeatureKind::Distortion,
        "WordPenalty" => FeatureKind::WordPenalty,
        "PhrasePenalty" => FeatureKind::PhrasePenalty,
        "UnknownWordPenalty" => FeatureKind::UnknownWordPenalty,
        "LexicalReordering" => {
            let (_, name) =
                settings.iter().find(|(key, _)| *key == "type").ok_or("`type=` is missing")?;
            let lacking = || format!("Tolmach lacks the LexicalReordering of `type={name}`");
            FeatureKind::LexicalReordering(scheme::parse(name).ok_or_else(lacking)?)
        }
        "PhraseDictionaryCompact"
        | "PhraseDictionaryOnDisk"
        | "PhraseDictionaryBinary"
        | "ProbingPT" => {
            return Err(format!(
                "Tolmach lacks the feature `{class}`\n  Use PhraseDictionaryMemory, with the text table that it was built from."
            ));
        }
        _ => return Err(format!("Tolmach lacks the feature `{class}`")),
    })
}

impl Feature {
    fn parse(line: &Line, earlier: &[Self]) -> Result<Self, String> {
        let mut words = split_blanks(&line.text);
        let class = words.next().unwrap_or_default();
        let settings: Vec<(&str, &str)> =
            words.map(|word| word.split_once('=').unwrap_or((word, ""))).collect();
        let kind = kind_of(class, &settings)?;
        let mut declaration = Declaration::first_of(kind);
        declaration.moses_name =
            format!("{class}{}", earlier.iter().filter(|other| other.class == class).count());
        let alike =
            earlier.iter().filter(|other| other.declaration.kind.names() == kind.names()).count();
        match kind {
            _ if alike == 0 => {}
            FeatureKind::LanguageModel | FeatureKind::LexicalReordering(_) => {
                declaration.name += &format!("-{}", alike + 1)
            }
            _ => return Err(format!("Tolmach lacks a second `{class}`")),
        }
        let width =
            if let FeatureKind::LexicalReordering(scheme) = kind { scheme.width() } else { 1 };
        let (line, class) = (line.clone(), class.to_owned());
        let mut feature = Self {
            declaration,
            line,
            weights: Vec::new(),
            path: None,
            table_limit: None,
            order: None,
            class,
            width,
        };
        settings.into_iter().try_for_each(|(key, value)| feature.set(key, value))?;
        let name = &feature.declaration.moses_name;
        if earlier.iter().any(|other| other.declaration.moses_name == *name) {
            return Err(format!("two features are named `{name}`"));
        }
        Ok(feature)
    }

    fn set(&mut self, key: &str, value: &str) -> Result<(), String> {
        let number =
            || value.parse::<usize>().map_err(|_| format!("`{key}={value}` needs a whole number"));
        match (key, self.declaration.kind) {
            ("name", _) if !value.is_empty() => self.declaration.moses_name = value.to_owned(),
            ("path", _) => self.path = Some(value.to_owned()),
            ("tuneable", _) => self.declaration.is_fixed |= matches!(value, "false" | "0" | "no"),
            ("num-features", FeatureKind::Translation) => self.width = number()?,
            ("num-features", _) if number()? == self.width => {}
            ("table-limit", FeatureKind::Translation) => self.table_limit = Some(number()?),
            ("order", FeatureKind::LanguageModel) => {
                self.order = Some(number()?).filter(|_| self.class != "KENLM")
            }
            ("type", FeatureKind::LexicalReordering(_)) => {}
            ("factor" | "input-factor" | "output-factor" | "oov-feature", _) if value == "0" => {}
            _ if PASSED_OVER.contains(&key) => {}
            _ => return Err(format!("Tolmach lacks `{key}={value}` for `{}`", self.class)),
        }
        Ok(())
    }
}

//! The `[feature]` and `[weight]` sections of a moses.ini.

use tolmach_core::split_blanks;
use tolmach_io::Error;

use super::ini::{Ini, Line};
use super::kind::FeatureKind;
use super::scheme;
use crate::builtin::numbered_name;

/// Settings that only say how Moses is to load or cache something.
const IGNORED: [&str; 4] = ["lazyken", "load", "cache-size", "verbosity"];

pub(super) struct Feature {
    pub(super) kind: FeatureKind,
    /// In Tolmach.
    pub(super) name: String,
    pub(super) moses_name: String,
    /// Whether it has `tuneable=false`.
    pub(super) is_fixed: bool,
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
    if features.iter().all(|feature| feature.kind != FeatureKind::Translation) {
        return Err(ini.lacks("a PhraseDictionaryMemory under [feature]"));
    }
    for line in ini.lines("weight") {
        set_weights(&line.text, &mut features).map_err(|problem| ini.error(line, problem))?;
    }
    for Feature { kind, moses_name, line, weights, .. } in &mut features {
        if weights.is_empty() && *kind == FeatureKind::UnknownWordPenalty {
            weights.push(1.0);
        } else if weights.is_empty() {
            return Err(ini.error(line, format!("`{moses_name}` has no line under [weight]")));
        }
    }
    Ok(features)
}

fn set_weights(line: &str, features: &mut [Feature]) -> Result<(), String> {
    let (name, values) = line.split_once('=').ok_or("expected `Name0= 0.1 0.2`")?;
    let feature = features.iter_mut().find(|feature| feature.moses_name == name.trim());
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
        let moses_name =
            format!("{class}{}", earlier.iter().filter(|other| other.class == class).count());
        let alike = earlier.iter().filter(|other| other.kind.name() == kind.name()).count();
        let may_repeat =
            matches!(kind, FeatureKind::LanguageModel | FeatureKind::LexicalReordering(_));
        if alike > 0 && !may_repeat {
            return Err(format!("Tolmach lacks a second `{class}`"));
        }
        let width =
            if let FeatureKind::LexicalReordering(scheme) = kind { scheme.width() } else { 1 };
        let (line, class) = (line.clone(), class.to_owned());
        let mut feature = Self {
            kind,
            name: numbered_name(kind.name(), alike),
            moses_name,
            is_fixed: false,
            line,
            weights: Vec::new(),
            path: None,
            table_limit: None,
            order: None,
            class,
            width,
        };
        settings.into_iter().try_for_each(|(key, value)| feature.set(key, value))?;
        let name = &feature.moses_name;
        if earlier.iter().any(|other| other.moses_name == *name) {
            return Err(format!("two features are named `{name}`"));
        }
        Ok(feature)
    }

    fn set(&mut self, key: &str, value: &str) -> Result<(), String> {
        let number =
            || value.parse::<usize>().map_err(|_| format!("`{key}={value}` needs a whole number"));
        match (key, self.kind) {
            ("name", _) if !value.is_empty() => self.moses_name = value.to_owned(),
            ("path", _) => self.path = Some(value.to_owned()),
            ("tuneable", _) => self.is_fixed |= matches!(value, "false" | "0" | "no"),
            ("num-features", FeatureKind::Translation) => self.width = number()?,
            ("num-features", _) if number()? == self.width => {}
            ("table-limit", FeatureKind::Translation) => self.table_limit = Some(number()?),
            ("order", FeatureKind::LanguageModel) => {
                self.order = Some(number()?).filter(|_| self.class != "KENLM")
            }
            ("type", FeatureKind::LexicalReordering(_)) => {}
            ("factor" | "input-factor" | "output-factor" | "oov-feature", _) if value == "0" => {}
            _ if IGNORED.contains(&key) => {}
            _ => return Err(format!("Tolmach lacks `{key}={value}` for `{}`", self.class)),
        }
        Ok(())
    }
}

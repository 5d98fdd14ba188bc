//! The models that a server has, and which of them a request means.

use std::sync::Arc;

use tolmach::corpus::Language;
use tolmach::{Journal, Translator, detect_language};

use crate::Error;
use crate::reply::Refusal;
use crate::teacher::Teacher;

/// A translator to serve, and the languages that it translates from and into.
#[derive(Debug)]
pub struct ServedModel {
    pub(crate) translator: Arc<Translator>,
    pub(crate) languages: [Language; 2],
    pub(crate) journal: Option<Journal>,
}

impl ServedModel {
    /// One that does not learn.
    pub fn new(translator: impl Into<Arc<Translator>>, languages: [&str; 2]) -> Self {
        Self {
            translator: translator.into(),
            languages: languages.map(Language::new),
            journal: None,
        }
    }

    /// One that learns from suggestions, which it writes to its journal.
    #[must_use]
    pub fn learning(journal: Journal, languages: [&str; 2]) -> Self {
        let model = Self::new(Arc::clone(journal.translator()), languages);
        Self { journal: Some(journal), ..model }
    }

    pub(crate) fn check_all(models: &[Self]) -> Result<(), Error> {
        let codes = Vec::from_iter(
            models.iter().map(|model| model.languages.each_ref().map(Language::code)),
        );
        if let Some([source, target]) =
            (1..codes.len()).find_map(|at| codes[..at].iter().find(|own| **own == codes[at]))
        {
            return Err(Error::Settings(format!(
                "two models translate from {source} into {target}"
            )));
        } else if models.is_empty() {
            return Err(Error::Settings("there is no model to serve".to_owned()));
        }
        Ok(())
    }
}

/// A model of a running server.
pub(crate) struct Model {
    pub(crate) translator: Arc<Translator>,
    pub(crate) languages: [Language; 2],
    pub(crate) teacher: Option<Teacher>,
}

pub(crate) struct Models(pub(crate) Vec<Model>);

/// The model for a text. With `auto`, it has the confidence in the source language.
pub(crate) struct Choice<'a> {
    pub(crate) model: &'a Model,
    pub(crate) confidence: Option<f32>,
}

/// The codes that a request gives.
#[derive(Clone)]
pub(crate) struct Direction {
    /// `None` stands for `auto`.
    pub(crate) source: Option<Language>,
    pub(crate) target: Language,
}

impl Models {
    /// The models that fit, the closest first. There is at least one.
    pub(crate) fn fitting(
        &self,
        Direction { source, target }: &Direction,
    ) -> Result<Vec<&Model>, Refusal> {
        let ranked = self.0.iter().filter_map(|model| {
            let from =
                source.as_ref().map_or(Some(0), |source| source.closeness(&model.languages[0]))?;
            Some((from + target.closeness(&model.languages[1])?, model))
        });
        let mut ranked = Vec::from_iter(ranked);
        ranked.sort_by_key(|&(closeness, _)| std::cmp::Reverse(closeness));
        if ranked.is_empty() {
            let from = source
                .as_ref()
                .map(|source| format!(" from {:.40}", source.code()))
                .unwrap_or_default();
            return Err(Refusal::invalid(format!(
                "no model translates{from} into {:.40}",
                target.code()
            )));
        }
        Ok(ranked.into_iter().map(|(_, model)| model).collect())
    }

    pub(crate) fn choose(&self, direction: &Direction, text: &str) -> Result<Choice<'_>, Refusal> {
        let fitting = self.fitting(direction)?;
        let detected = if direction.source.is_none() { self.detect(text) } else { Vec::new() };
        let from = |(language, confidence): (&Language, f32)| {
            let model =
                fitting.iter().find(|model| model.languages[0].code() == language.code())?;
            Some(Choice { model, confidence: Some(confidence) })
        };
        Ok(detected
            .into_iter()
            .find_map(from)
            .unwrap_or(Choice { model: fitting[0], confidence: None }))
    }

    pub(crate) fn detect(&self, text: &str) -> Vec<(&Language, f32)> {
        detect_language(text, self.0.iter().map(|model| (&*model.translator, &model.languages)))
    }

    pub(crate) fn learn(&self) -> bool {
        self.0.iter().any(|model| model.teacher.is_some())
    }
}

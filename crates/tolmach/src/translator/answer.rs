//! From a query's text to a decoder's request, and from its translations back to text.

use tolmach_core::{Prefix, Request, Translation, composed};
use tolmach_decode::{GreedyStep, select_least_risky};
use tolmach_metrics::{Bleu, MetricTokenization};

use super::Translator;
use super::forced::ForcedSpans;
use super::prefix::TypedPrefix;
use super::query::{Answer, Query};
use crate::Error;

impl Translator {
    /// Translates one sentence, with n-best lists, scores, links and whatever else is asked for.
    ///
    /// ```
    /// # use tolmach::{ParallelCorpus, Trainer};
    /// # let pairs = [("Le chat dort.", "The cat sleeps."), ("Le chien dort.", "The dog sleeps."), ("Le chat mange.", "The cat eats.")];
    /// # let translator = Trainer::default().train(&ParallelCorpus::from_pairs(pairs))?;
    /// use tolmach::{Glossary, Query};
    ///
    /// let mut glossary = Glossary::new(translator.tokenization());
    /// glossary.insert("chien", "hound");
    /// let query = Query::new("Le chien mange.").with_glossary(&glossary).n_best(2).distinct(true);
    /// let answer = translator.answer(&query)?;
    /// assert_eq!(answer.texts[0], "The hound eats.");
    /// println!("{}", answer.explain(translator.weights()));
    /// # Ok::<(), tolmach::Error>(())
    /// ```
    ///
    /// # Errors
    /// If a range to keep is not part of the sentence, the decoder cannot do what is asked or gives
    /// nothing, the model takes tagged text and a token has no tag, or the model's file is damaged.
    pub fn answer(&self, query: &Query<'_>) -> Result<Answer, Error> {
        self.with_request(query, |request, source, text| {
            let mut translations = self.decoder().decode(request);
            self.decoder.check()?;
            if translations.is_empty() {
                return Err(Error::other("it gave no translation").in_component("decoder", "used"));
            }
            if let Some((_, scale)) = query.least_risk {
                select_least_risky(&mut translations, &Bleu::new(MetricTokenization::None), scale);
                translations.truncate(query.n_best.max(1));
            }
            let source = source.iter().map(|&token| token.to_owned()).collect();
            Ok(Answer { source, texts: translations.iter().map(text).collect(), translations })
        })
    }

    /// Each step that its decoder takes.
    ///
    /// # Errors
    /// As for [`answer`](Self::answer), or if the decoder cannot list its steps. The greedy ones can.
    pub fn trace(&self, query: &Query<'_>) -> Result<Vec<GreedyStep>, Error> {
        let cannot = Error::DecoderCannot { decoder: self.decoder_kind(), what: "trace its steps" };
        let steps =
            self.with_request(query, |request, _, _| Ok(self.decoder.inner.trace(request)))?;
        self.decoder.check()?;
        steps.ok_or(cannot)
    }

    /// Gives `work` the request, the source tokens, and a function from a translation to its text.
    fn with_request<T>(
        &self,
        query: &Query<'_>,
        work: impl FnOnce(&Request<'_>, &[&str], &dyn Fn(&Translation) -> String) -> Result<T, Error>,
    ) -> Result<T, Error> {
        let (surface, sentence) = (self.surface(), composed(query.sentence));
        let (sentence, given_tags) = surface.untagged(&sentence, None)?;
        let tokens = surface.source_tokenizer().tokenize(&sentence);
        let forced = ForcedSpans::find(query, &sentence, &tokens, surface)?;
        let tokens: Vec<&str> = tokens.iter().map(|token| token.text).collect();
        let prefix = TypedPrefix::new(query.typed, surface, self.components());

        let plain = forced.without_markup(&tokens);
        let mut words = surface.words(&plain);
        for (word, token) in words.iter_mut().zip(&tokens).filter(|(word, _)| word.is_empty()) {
            word.push_str(token);
        }
        let (words, typed) = (as_strs(&words), as_strs(&prefix.words));
        let found_tags = self.tags(&words);
        let tags = if surface.is_tagged() { given_tags } else { as_strs(&found_tags) };
        let request = Request::new(&words)
            .tagged(&tags)
            .n_best(query.least_risk.map_or(0, |(candidates, _)| candidates).max(query.n_best))
            .distinct(query.distinct || query.least_risk.is_some())
            .forcing(&forced.spans)
            .completing(Prefix { tokens: &typed, ends_mid_word: prefix.ends_mid_word });
        if !self.decoder().obeys(&request) {
            let what = if typed.is_empty() { "force translations" } else { "complete a prefix" };
            return Err(Error::DecoderCannot { decoder: self.decoder_kind(), what });
        }
        let text = |translation: &Translation| {
            let (words, kept) = forced.as_written(translation, typed.len());
            prefix.restore(surface.text(&plain, words, &kept))
        };
        work(&request, &tokens, &text)
    }
}

pub(super) fn as_strs(words: &[String]) -> Vec<&str> {
    words.iter().map(String::as_str).collect()
}

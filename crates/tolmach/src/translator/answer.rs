//! From a query's text to a decoder's request, and from its translations back to text.

use tolmach_core::{Prefix, Request, Tokenizer, Translation, composed};
use tolmach_decode::{GreedyStep, select_least_risky};
use tolmach_metrics::{Bleu, MetricTokenization};

use super::settled::Settled;
use super::typed::Typed;
use crate::{Answer, Error, Query, Translator};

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
    pub fn answer(&self, query: &Query<'_>) -> Result<Answer, Error> {
        self.with_request(query, |request, source, text| {
            let mut translations = self.decoder().decode(request);
            if let Some((_, scale)) = query.least_risk {
                select_least_risky(&mut translations, &Bleu::new(MetricTokenization::None), scale);
                translations.truncate(query.n_best.max(1));
            }
            let source = source.iter().map(|&token| token.to_owned()).collect();
            Answer { source, texts: translations.iter().map(text).collect(), translations }
        })
    }

    /// Each step that its decoder takes, which must be one of the greedy ones.
    pub fn trace(&self, query: &Query<'_>) -> Result<Vec<GreedyStep>, Error> {
        let steps = self.with_request(query, |request, _, _| self.decoder.trace(request))?;
        steps.ok_or(Error::DecoderCannot { decoder: self.decoder_kind(), what: "trace its steps" })
    }

    /// Gives `work` the request, the source tokens, and the way to make a translation's text.
    fn with_request<T>(
        &self,
        query: &Query<'_>,
        work: impl FnOnce(&Request<'_>, &[&str], &dyn Fn(&Translation) -> String) -> T,
    ) -> Result<T, Error> {
        let (surface, sentence) = (self.surface(), composed(query.sentence));
        let (sentence, tags) = surface.untagged(&sentence, None)?;
        let tokens = self.tokenization().tokenize(&sentence);
        let settled = Settled::find(query, &sentence, &tokens, self.tokenization())?;
        let tokens: Vec<&str> = tokens.iter().map(|token| token.text).collect();
        let typed = Typed::new(query.typed, &self.parts);

        let plain = settled.without_markup(&tokens);
        let mut words = surface.words(&plain);
        words
            .iter_mut()
            .zip(&tokens)
            .filter(|(word, _)| word.is_empty())
            .for_each(|(word, token)| word.push_str(token));
        let [words, prefix] =
            [&words, &typed.words].map(|words| Vec::from_iter(words.iter().map(String::as_str)));
        let request = Request::new(&words)
            .tagged(&tags)
            .n_best(query.least_risk.map_or(0, |(candidates, _)| candidates).max(query.n_best))
            .distinct(query.distinct || query.least_risk.is_some())
            .forcing(&settled.forced)
            .completing(Prefix { tokens: &prefix, ends_mid_word: typed.ends_mid_word });
        if !self.decoder().obeys(&request) {
            let what = if prefix.is_empty() { "force translations" } else { "complete a prefix" };
            return Err(Error::DecoderCannot { decoder: self.decoder_kind(), what });
        }
        let text = |translation: &Translation| {
            let (words, kept) = settled.as_written(translation, prefix.len());
            typed.restore(surface.text(&plain, words, &kept))
        };
        Ok(work(&request, &tokens, &text))
    }
}

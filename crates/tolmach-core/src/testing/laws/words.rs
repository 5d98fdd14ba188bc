//! The laws of tokenisers, taggers and word aligners.

use super::{BrokenLaw, Laws, REPEATABLE, are_distinct, require, require_equal};
use crate::testing::corpora::{borrowed, raw_text, sentence};
use crate::{Alignment, Bitext, Tagger, Text, Tokenizer, WordAligner, is_blank};

impl Laws {
    /// Tokens are in order, do not overlap, are not empty, hold no ASCII blank, and are what the
    /// text has at their offsets unless that is spaces.
    ///
    /// # Errors
    /// With the first law that is broken, and an input that breaks it.
    pub fn check_tokenizer(&self, tokenizer: &dyn Tokenizer) -> Result<(), BrokenLaw> {
        self.run("Tokenizer", raw_text(), |text| {
            let tokens = tokenizer.tokenize(&text);
            for token in &tokens {
                let is_solid = !token.text.is_empty() && !token.text.contains(is_blank);
                require(is_solid, "no token is empty or holds an ASCII blank", token)?;
                let is_there = |own: &str| own == token.text || own.trim().is_empty();
                let law = "a token is what the text has at its offsets";
                require(text.get(token.bytes()).is_some_and(is_there), law, token)?;
            }
            let in_order = tokens.is_sorted_by(|earlier, later| earlier.end <= later.start);
            require(in_order, "tokens are in order and do not overlap", &tokens)?;
            require_equal(&tokens, &tokenizer.tokenize(&text), REPEATABLE)
        })
    }

    /// Each token gets one tag, and each tag has a name of its own.
    ///
    /// # Errors
    /// With the first law that is broken, and an input that breaks it.
    pub fn check_tagger(&self, tagger: &dyn Tagger, text: &Text) -> Result<(), BrokenLaw> {
        self.run("Tagger", sentence(text), |tokens| {
            let (tokens, names) = (borrowed(&tokens), tagger.tag_names());
            let tags = tagger.tag(&tokens);
            require(tags.len() == tokens.len(), "each token gets one tag", &tags)?;
            let are_named = tags.iter().all(|tag| usize::from(tag.0) < names.len());
            let law = "each tag has a name of its own";
            require(are_named && are_distinct(&names), law, (&tags, &names))?;
            require_equal(tags, tagger.tag(&tokens), REPEATABLE)
        })
    }

    /// Links lie inside their pair, are distinct and in order, have confidences from 0 to 1, and
    /// are the same with scores and without.
    ///
    /// # Errors
    /// With the first law that is broken, and an input that breaks it.
    pub fn check_aligner(
        &self,
        aligner: &dyn WordAligner,
        bitext: &Bitext,
    ) -> Result<(), BrokenLaw> {
        let pairs = (sentence(bitext.source()), sentence(bitext.target()));
        self.run("WordAligner", pairs, |(source, target)| {
            let (source, target) = (borrowed(&source), borrowed(&target));
            let scored = aligner.scored_links(&source, &target);
            let links = Alignment::from_iter(scored.iter().map(|one| one.link));
            let are_inside = links.check(source.len(), target.len()).is_ok();
            require(are_inside, "links lie inside their pair", &scored)?;
            let in_order = scored.is_sorted_by(|earlier, later| earlier.link < later.link);
            require(in_order, "links are distinct and in order", &scored)?;
            let are_shares = scored.iter().all(|one| (0.0..=1.0).contains(&one.confidence));
            require(are_shares, "a confidence is from 0 to 1", &scored)?;
            require_equal(scored, aligner.scored_links(&source, &target), REPEATABLE)?;
            let law = "`align` gives the links of `scored_links`";
            require_equal(aligner.align(&source, &target), links, law)
        })
    }
}

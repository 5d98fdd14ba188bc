//! Tokenisers, taggers, aligners and metrics with one fault each.

use std::sync::atomic::{AtomicU16, Ordering};

use tolmach::core::testing::Laws;
use tolmach::core::*;

use crate::{BITEXT, assert_caught, french};

struct Faulty(&'static str);

impl Tokenizer for Faulty {
    fn tokenize<'a>(&self, text: &'a str) -> Vec<Token<'a>> {
        let mut tokens = BlankTokenizer.tokenize(text);
        match self.0 {
            "ASCII blank" => tokens = vec![Token::within(text, text)],
            "offsets" => {
                tokens.iter_mut().for_each(|one| one.end = one.start + one.text.chars().count())
            }
            "in order" => tokens.reverse(),
            "panics" => tokens.retain(|token| &token.text[..1] != "#"),
            _ => {}
        }
        tokens
    }
}

#[test]
fn tokenizers() {
    let check = |fault| Laws::default().check_tokenizer(&Faulty(fault));
    assert_caught(&["ASCII blank", "offsets", "in order", "panics"], check);
    assert_eq!(
        check("ASCII blank").unwrap_err().to_string(),
        "this Tokenizer breaks the law that no token is empty or holds an ASCII blank\n  \
         found: Token { text: \"\\t\", start: 0, end: 1 }\n  input: \"\\t\""
    );
}

impl Tagger for Faulty {
    fn tag_names(&self) -> Vec<String> {
        vec!["even".to_owned(), "odd".to_owned()]
    }

    fn tag(&self, tokens: &[&str]) -> Vec<Tag> {
        static CALLS: AtomicU16 = AtomicU16::new(0);
        let call = CALLS.fetch_add(1, Ordering::Relaxed);
        let tag = |token: &&str| match self.0 {
            "one tag" => french().vocabulary().id(token).map(|_| Tag(0)),
            "name" => Some(Tag(token.len() as u16)),
            "same answer" => Some(Tag(call % 2)),
            _ => Some(Tag(token.len() as u16 % 2)),
        };
        tokens.iter().filter_map(tag).collect()
    }
}

#[test]
fn taggers() {
    let check = |fault| Laws::default().check_tagger(&Faulty(fault), french());
    assert_caught(&["one tag", "name", "same answer"], check);
}

impl WordAligner for Faulty {
    fn scored_links(&self, source: &[&str], target: &[&str]) -> Vec<ScoredLink> {
        let count = if self.0 == "inside" { source.len() } else { source.len().min(target.len()) };
        let confidence = if self.0 == "confidence" { -0.5 } else { 0.5 };
        let step = if self.0 == "distinct" { 0 } else { 1 };
        (0..count)
            .map(|at| ScoredLink { link: Link::new(at * step, at * step), confidence })
            .collect()
    }

    fn align(&self, source: &[&str], target: &[&str]) -> Alignment {
        let links = self.scored_links(source, target).into_iter().map(|scored| scored.link);
        links.skip(usize::from(self.0 == "`align`")).collect()
    }
}

#[test]
fn aligners() {
    let check = |fault| Laws::default().check_aligner(&Faulty(fault), &BITEXT);
    assert_caught(&["inside", "distinct", "confidence", "`align`"], check);
}

/// The share of sentences that are not their first reference.
impl Metric for Faulty {
    fn name(&self) -> &str {
        if self.0 == "lower case" { "SER" } else { "ser" }
    }

    fn signature(&self, references: usize) -> String {
        format!("nrefs:{references}")
    }

    fn higher_is_better(&self) -> bool {
        self.0 == "scores best"
    }

    fn scorer<'a>(&'a self, references: &[&str]) -> Box<dyn SentenceScorer + 'a> {
        Box::new(Against(self.0, references[0].to_owned()))
    }

    fn score(&self, statistics: &Statistics) -> f64 {
        let [wrong, all] = statistics.first_chunk().copied().unwrap_or_default();
        wrong / if self.0 == "NaN" { all } else { all.max(1.0) }
    }
}

struct Against(&'static str, String);

impl SentenceScorer for Against {
    fn statistics(&self, hypothesis: &str) -> Statistics {
        let mut values = vec![f64::from(hypothesis != self.1), 1.0];
        match self.0 {
            "finite" => values.push(1.0 / hypothesis.len() as f64),
            "as many" => values.extend(split_blanks(hypothesis).map(|_| 1.0)),
            _ => {}
        }
        values.into()
    }
}

#[test]
fn metrics() {
    let faults = ["lower case", "scores best", "NaN", "finite", "as many"];
    assert_caught(&faults, |fault| Laws::default().check_metric(&Faulty(fault)));
}

//! Feature templates: the classifiers' features of a source word.

use std::fmt::Debug;

use serde::{Deserialize, Serialize};

/// No token has a blank, so no word can be taken for these.
const DELIMITERS: [&str; 2] = ["sentence start", "sentence end"];

const DIGITS: [&str; 5] = ["0", "1", "2", "3", "4"];

/// A source sentence as templates see it. Before and after its words there are delimiters.
#[derive(Clone, Copy, Debug)]
pub struct TaggedSentence<'a> {
    tokens: &'a [&'a str],
    tags: &'a [&'a str],
    length_bin: usize,
}

impl<'a> TaggedSentence<'a> {
    /// `bounds` are the longest sentences of each length bin but the last.
    pub(super) fn new(tokens: &'a [&'a str], tags: &'a [&'a str], bounds: [usize; 3]) -> Self {
        Self {
            tokens,
            tags,
            length_bin: bounds.iter().filter(|&&bound| bound < tokens.len()).count(),
        }
    }

    /// Its words, without delimiters.
    #[must_use]
    pub fn tokens(&self) -> &'a [&'a str] {
        self.tokens
    }

    /// The word or delimiter at a position.
    #[must_use]
    pub fn word(&self, position: isize) -> &'a str {
        self.at(self.tokens, position)
    }

    /// The tag or delimiter at a position. With no tags, a word's is empty.
    #[must_use]
    pub fn tag(&self, position: isize) -> &'a str {
        self.at(self.tags, position)
    }

    /// From 0 to 3: which quarter of the training words were in sentences of about this length.
    #[must_use]
    pub fn length_bin(&self) -> usize {
        self.length_bin
    }

    fn at(&self, texts: &[&'a str], position: isize) -> &'a str {
        match usize::try_from(position) {
            Err(_) => DELIMITERS[0],
            Ok(at) if at >= self.tokens.len() => DELIMITERS[1],
            Ok(at) => texts.get(at).copied().unwrap_or_default(),
        }
    }

    /// From the delimiter before its words through the one after.
    pub(super) fn positions(&self) -> impl Iterator<Item = isize> + use<> {
        -1..=self.tokens.len() as isize
    }
}

/// One feature of a source word. Each value that it takes has a weight for each class.
pub trait FeatureTemplate: Debug + Send + Sync {
    /// The name under which a model keeps it, with no blanks.
    fn name(&self) -> &str;

    /// Appends its value at `position`, which runs from -1 through the number of words.
    fn describe(&self, sentence: &TaggedSentence<'_>, position: isize, value: &mut String);
}

/// The built-in feature templates.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Template {
    /// The word.
    Word,
    /// Its tag.
    Tag,
    /// Which fifth of the sentence it is in.
    Position,
    /// The [bin](TaggedSentence::length_bin) of the sentence's length.
    Length,
    /// The word before it.
    PreviousWord,
    /// The word after it.
    NextWord,
    /// The tag before it, with its own.
    PreviousTags,
    /// Its tag, with the one after.
    NextTags,
}

impl Template {
    /// The four of Green, Galley and Manning.
    pub const PAPER: [Self; 4] = [Self::Word, Self::Tag, Self::Position, Self::Length];

    /// Those that look at a word's neighbours, which that paper only suggests.
    pub const CONTEXT: [Self; 4] =
        [Self::PreviousWord, Self::NextWord, Self::PreviousTags, Self::NextTags];
}

impl FeatureTemplate for Template {
    fn name(&self) -> &str {
        match self {
            Self::Word => "word",
            Self::Tag => "tag",
            Self::Position => "position",
            Self::Length => "length",
            Self::PreviousWord => "previous-word",
            Self::NextWord => "next-word",
            Self::PreviousTags => "previous-tags",
            Self::NextTags => "next-tags",
        }
    }

    fn describe(&self, sentence: &TaggedSentence<'_>, position: isize, value: &mut String) {
        let fifth = || 5 * position.max(0) as usize / sentence.tokens.len().max(1);
        match self {
            Self::Word => value.push_str(sentence.word(position)),
            Self::Tag => value.push_str(sentence.tag(position)),
            Self::Position => value.push_str(DIGITS[fifth().min(4)]),
            Self::Length => value.push_str(DIGITS[sentence.length_bin]),
            Self::PreviousWord => value.push_str(sentence.word(position - 1)),
            Self::NextWord => value.push_str(sentence.word(position + 1)),
            Self::PreviousTags => {
                value.extend([sentence.tag(position - 1), " ", sentence.tag(position)])
            }
            Self::NextTags => {
                value.extend([sentence.tag(position), " ", sentence.tag(position + 1)])
            }
        }
    }
}

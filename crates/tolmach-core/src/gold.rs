//! Reference links, some of which are only possible.

use std::{fmt, str::FromStr};

use crate::{Alignment, Link, ParseLinkError, split_blanks};

/// Reference links for one sentence pair. As text, `3-4` is sure and `3?4` (or `3p4`) possible.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct GoldAlignment {
    sure: Alignment,
    possible: Alignment,
}

impl GoldAlignment {
    /// Reference links; the sure ones count as possible too.
    #[must_use]
    pub fn new(sure: Alignment, possible: &[Link]) -> Self {
        Self { possible: sure.iter().chain(possible).copied().collect(), sure }
    }

    /// Merges two references. A link is sure if it is sure in both, and possible if either has it.
    #[must_use]
    pub fn merged(&self, other: &Self) -> Self {
        let sure = self.sure.iter().copied().filter(|&link| other.sure.contains(link)).collect();
        Self::new(sure, &[&self.possible[..], &other.possible[..]].concat())
    }

    /// The links that an aligner must find.
    #[must_use]
    pub fn sure(&self) -> &Alignment {
        &self.sure
    }

    /// The links that an aligner may give, the sure ones included.
    #[must_use]
    pub fn possible(&self) -> &Alignment {
        &self.possible
    }
}

impl FromStr for GoldAlignment {
    type Err = ParseLinkError;

    fn from_str(line: &str) -> Result<Self, ParseLinkError> {
        let (mut sure, mut possible) = (Vec::new(), Vec::new());
        for text in split_blanks(line) {
            let links = if text.contains('-') { &mut sure } else { &mut possible };
            links.push(Link::parse(text, &['-', '?', 'p'])?);
        }
        Ok(Self::new(sure.into_iter().collect(), &possible))
    }
}

impl fmt::Display for GoldAlignment {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.possible.iter().enumerate().try_for_each(|(index, &link)| {
            let blank = if index == 0 { "" } else { " " };
            let mark = if self.sure.contains(link) { '-' } else { '?' };
            write!(out, "{blank}{}{mark}{}", link.source(), link.target())
        })
    }
}

//! The keywords of ICU messages, such as `{count, plural, one {` and `} other {`.

use super::run;

const LONGEST: usize = 128;

/// The branches that are open, innermost last: whether each lies within a plural.
#[derive(Default)]
pub(crate) struct Branches(Vec<bool>);

impl Branches {
    pub(crate) fn is_open(&self) -> bool {
        !self.0.is_empty()
    }

    /// Whether `#` stands for the number here.
    pub(crate) fn is_in_a_plural(&self) -> bool {
        self.0.last() == Some(&true)
    }

    /// The length of the keywords that `text` starts with, which open or close a branch.
    pub(crate) fn keywords(&mut self, text: &str) -> Option<usize> {
        let rest = if let Some(rest) = text.strip_prefix('}').filter(|_| self.is_open()) {
            after_selector(rest).or_else(|| {
                self.0.pop();
                Some(rest.trim_start().strip_prefix('}').unwrap_or(rest))
            })?
        } else {
            let (_, rest) = word(text.strip_prefix('{')?)?;
            let (kind, rest) = word(rest.strip_prefix(',')?)?;
            if !["plural", "select", "selectordinal"].contains(&kind) {
                return None;
            }
            let mut rest = rest.strip_prefix(',')?.trim_start();
            if let Some(offset) = rest.strip_prefix("offset:") {
                rest = word(offset)?.1;
            }
            rest = after_selector(rest)?;
            self.0.push(kind != "select" || self.is_in_a_plural());
            rest
        };
        Some(text.len() - rest.len())
    }
}

/// The first word, and the rest without the spaces around that word.
fn word(text: &str) -> Option<(&str, &str)> {
    let text = text.trim_start();
    let length = run(text, LONGEST, |byte| byte.is_ascii_alphanumeric() || b"_-=.".contains(&byte));
    (length > 0).then(|| (&text[..length], text[length..].trim_start()))
}

fn after_selector(text: &str) -> Option<&str> {
    word(text)?.1.strip_prefix('{')
}

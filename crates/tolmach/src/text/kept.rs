//! Source text that is copied into the translation, which casing and spacing must not change.

/// A word of a translation that was copied from the source text.
#[derive(Clone, Copy)]
pub(crate) struct Kept {
    pub(crate) at: usize,
    /// The characters just before and after it in the source.
    pub(crate) neighbours: [Option<char>; 2],
}

/// Whether copied text is a tag or placeholder, which cannot begin a sentence.
pub(crate) fn is_markup(text: &str) -> bool {
    !text.starts_with(char::is_alphanumeric)
}

impl Kept {
    /// Empties the markup among `words`, so that casing skips it. Gives the text of each kept word.
    pub(crate) fn hide(kept: &[Self], words: &mut [String]) -> Vec<String> {
        let hide = |&Self { at, .. }: &Self| {
            if is_markup(&words[at]) { std::mem::take(&mut words[at]) } else { words[at].clone() }
        };
        kept.iter().map(hide).collect()
    }

    /// Undoes [`hide`](Self::hide), and gives the positions that are to have no space before them,
    /// so that a tag touches a word or a mark if it did in the source.
    pub(crate) fn restore(kept: &[Self], hidden: Vec<String>, words: &mut [String]) -> Vec<usize> {
        kept.iter().zip(hidden).for_each(|(kept, text)| words[kept.at] = text);
        let mut joined = Vec::new();
        for &Self { at, neighbours: [before, after] } in kept {
            let previous = words[..at].last().and_then(|word| word.chars().last());
            let next = words.get(at + 1).and_then(|word| word.chars().next());
            joined.extend(before.zip(previous).is_some_and(are_alike).then_some(at));
            joined.extend(after.zip(next).is_some_and(are_alike).then_some(at + 1));
        }
        joined
    }
}

fn are_alike((source, target): (char, char)) -> bool {
    // In a script without spaces, the lack of one says nothing about spacing in the translation.
    let is_spaced = source.is_lowercase() || source.is_uppercase() || source.is_ascii_digit();
    source == target || is_spaced && target.is_alphanumeric()
}

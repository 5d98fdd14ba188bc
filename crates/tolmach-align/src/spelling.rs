//! How alike two words look, whatever their scripts.

use tolmach_core::{Bitext, WordId, composed};

use crate::simd::{Arch, Dispatch, Kernel, Simd};

const LONGEST: usize = 16;

/// The share of letters that unrelated words may have in common, in order.
const CHANCE: f32 = 0.55;

/// The start of a word in rough Latin letters.
#[derive(Clone, Copy)]
pub(crate) struct Spelling {
    letters: [u8; LONGEST],
    length: u8,
    /// A bit for each kind of letter, which rules out most pairs at once.
    kinds: u32,
    is_word: bool,
}

impl Spelling {
    pub(crate) fn new(word: &str) -> Self {
        let mut spelling = Self {
            letters: [0; LONGEST],
            length: 0,
            kinds: 0,
            is_word: word.contains(char::is_alphabetic),
        };
        let mut previous = 0;
        for letter in composed(word)
            .chars()
            .flat_map(|character| any_ascii::any_ascii_char(character).bytes())
        {
            // Languages differ most over these when they borrow a word.
            let letter = match letter.to_ascii_lowercase() {
                b'k' | b'q' => b'c',
                b'y' | b'j' => b'i',
                b'w' => b'v',
                b'z' => b's',
                b'h' | b'\'' if spelling.is_word && spelling.length > 0 => continue,
                other => other,
            };
            let is_doubled =
                std::mem::replace(&mut previous, letter) == letter && letter.is_ascii_alphabetic();
            if !is_doubled && usize::from(spelling.length) < LONGEST {
                spelling.letters[usize::from(spelling.length)] = letter;
                spelling.length += 1;
                spelling.kinds |= 1 << (letter % 32);
            }
        }
        spelling
    }

    /// Words such as `a` and `à` are often spelled the same by chance.
    pub(crate) fn is_short_word(&self) -> bool {
        self.is_word && self.length < 3
    }

    /// Visits the positions and the likeness of each source and target word that are alike.
    pub(crate) fn for_each_alike(words: [&[Self]; 2], mut visit: impl FnMut(usize, usize, f32)) {
        Arch::default().dispatch(Comparison { words, visit: &mut visit });
    }

    /// From 0 to 1, if the two are alike enough to be taken for cognates.
    #[inline(always)]
    pub(crate) fn likeness(&self, other: &Self) -> Option<f32> {
        if !share_most(self.kinds, other.kinds) {
            return None;
        }
        if self.letters == other.letters {
            return Some(1.0);
        }
        // Numbers and short words look alike by chance.
        if !(self.is_word && other.is_word) || self.length.min(other.length) < 4 {
            return None;
        }
        let share =
            2.0 * self.common_subsequence(other) as f32 / f32::from(self.length + other.length);
        (share > CHANCE).then(|| (share - CHANCE) / (1.0 - CHANCE))
    }

    /// The length of the longest common subsequence, a row of the table at a time (Hyyrö, 2004).
    #[inline(always)]
    fn common_subsequence(&self, other: &Self) -> u32 {
        let mut unmatched = u32::MAX;
        for &letter in &other.letters[..other.length.into()] {
            let mut matches = 0u16;
            for (index, &own) in self.letters.iter().enumerate() {
                matches |= u16::from(own == letter) << index;
            }
            let matches = u32::from(matches);
            unmatched = unmatched.wrapping_add(unmatched & matches) | (unmatched & !matches);
        }
        unmatched.count_zeros()
    }
}

#[inline(always)]
fn share_most(kinds: u32, others: u32) -> bool {
    2 * (kinds & others).count_ones() > kinds.count_ones().max(others.count_ones())
}

/// [`Spelling::for_each_alike`], compiled for each instruction set.
struct Comparison<'a, Visit> {
    words: [&'a [Spelling]; 2],
    visit: &'a mut Visit,
}

impl<Visit: FnMut(usize, usize, f32)> Kernel for Comparison<'_, Visit> {
    type Output = ();

    #[inline(always)]
    fn run<S: Simd>(self, _: S) {
        const BLOCK: usize = 16;
        for (block, targets) in self.words[1].chunks(BLOCK).enumerate() {
            let mut kinds = [0; BLOCK];
            kinds.iter_mut().zip(targets).for_each(|(kinds, target)| *kinds = target.kinds);
            for (i, source) in self.words[0].iter().enumerate() {
                // A whole block is ruled out at once, with no branch to mispredict.
                let mut candidates = 0u16;
                for (lane, &kinds) in kinds.iter().enumerate() {
                    candidates |= u16::from(share_most(source.kinds, kinds)) << lane;
                }
                while candidates != 0 {
                    let lane = candidates.trailing_zeros() as usize;
                    if let Some(likeness) = source.likeness(&targets[lane]) {
                        (self.visit)(i, block * BLOCK + lane, likeness);
                    }
                    candidates &= candidates - 1;
                }
            }
        }
    }
}

/// The spelling of each word of a bitext's two vocabularies.
pub(crate) struct Spellings([Vec<Spelling>; 2]);

impl Spellings {
    pub(crate) fn new(bitext: &Bitext) -> Self {
        Self(bitext.sides().map(|text| text.vocabulary().words().map(Spelling::new).collect()))
    }

    pub(crate) fn of(&self, words: [&[WordId]; 2]) -> [Vec<Spelling>; 2] {
        [0, 1].map(|side| words[side].iter().map(|word| self.0[side][word.index()]).collect())
    }
}

#[cfg(test)]
mod tests {
    use proptest::{prelude::*, test_runner::RngSeed};

    use super::Spelling;

    #[test]
    fn cognates_are_seen_across_scripts() {
        let likeness = |a, b| Spelling::new(a).likeness(&Spelling::new(b));
        assert_eq!([likeness("president", "Президент"), likeness("1999", "1999")], [Some(1.0); 2]);
        assert!(likeness("government", "gouvernement").is_some_and(|likeness| likeness < 1.0));
        assert_eq!(
            [likeness("house", "maison"), likeness("1999", "1998"), likeness("", "")],
            [None; 3]
        );
    }

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), ..Default::default() })]

        #[test]
        fn the_common_subsequence_is_the_longest(a in "[0-3]{0,7}", b in "[0-3]{0,16}") {
            let is_in_b = |subset: &u32| {
                let mut rest = b.chars();
                a.chars()
                    .enumerate()
                    .filter(|(index, _)| subset >> index & 1 == 1)
                    .all(|(_, letter)| rest.any(|other| other == letter))
            };
            let longest = (0..1u32 << a.len()).filter(is_in_b).map(u32::count_ones).max();
            prop_assert_eq!(
                Some(Spelling::new(&a).common_subsequence(&Spelling::new(&b))),
                longest
            );
        }
    }
}

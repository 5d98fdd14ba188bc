//! A corpus with known links, and short ways to train on it.

use tolmach_align::{Aligner, AlignerSettings};
use tolmach_core::{Alignment, Bitext, Link, Monitor};

/// A toy language pair with known links: letters become Chinese characters, and `a` trades
/// places with the next.
pub(crate) fn toy(count: u64) -> (Bitext, Vec<Alignment>) {
    let (mut bitext, mut alignments) = (Bitext::default(), Vec::new());
    for n in 1..=count {
        let mut letters = Vec::new();
        for digit in format!("{:x}", n.wrapping_mul(0x9E37_79B9_7F4A_7C15) >> (16 + n % 32)).chars()
        {
            letters.extend(digit.to_digit(16).filter(|letter| !letters.contains(letter)));
        }
        let mut order: Vec<usize> = (0..letters.len()).collect();
        letters[..letters.len() - 1]
            .iter()
            .position(|&letter| letter == 0)
            .inspect(|&at| order.swap(at, at + 1));
        let spell = |first: u32, letter: u32| char::from_u32(first + letter).unwrap().to_string();
        bitext.push(
            letters.iter().map(|&letter| spell(97, letter)),
            order.iter().map(|&at| spell(0x4E00, letters[at])),
        );
        alignments.push(
            order.iter().enumerate().map(|(target, &source)| Link::new(source, target)).collect(),
        );
    }
    (bitext, alignments)
}

pub(crate) fn train(bitext: &Bitext, settings: &AlignerSettings) -> Aligner {
    Aligner::train(bitext, settings, &Monitor::default()).unwrap()
}

pub(crate) fn align_all(aligner: &Aligner, bitext: &Bitext) -> Vec<Alignment> {
    aligner.align_all(bitext, &Monitor::default()).unwrap()
}

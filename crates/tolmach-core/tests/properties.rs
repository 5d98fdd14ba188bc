//! The shared types against plain models of them.

use proptest::{prelude::*, test_runner::RngSeed};
use tolmach_core::*;

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), ..Default::default() })]

    #[test]
    fn coverage_behaves_as_a_set(
        steps in prop::collection::vec((0..70usize, 0..66usize, any::<bool>()), 0..60),
    ) {
        const LENGTH: usize = 5000;
        let mut coverage = Coverage::default();
        let mut set = vec![false; LENGTH];
        for (offset, length, short) in steps {
            let first_gap = set.iter().position(|covered| !covered).unwrap();
            let (offset, length) = if short { (offset % 5, length % 4) } else { (offset, length) };
            let start = (first_gap + offset).saturating_sub(1);
            let span = Span::new(start, start + length);
            let fits =
                length > 0 && span.end() <= first_gap + 64 && !set[span.range()].contains(&true);
            prop_assert_eq!(coverage.with(span).is_some(), fits);
            if fits {
                coverage = coverage.with(span).unwrap();
                set[span.range()].fill(true);
            }
        }
        let open: Vec<_> = (0..LENGTH).filter(|&position| !set[position]).collect();
        prop_assert_eq!(
            coverage.gaps(LENGTH).flat_map(Span::range).collect::<Vec<_>>(),
            open.clone()
        );
        prop_assert_eq!(coverage.first_gap(), open[0]);
        prop_assert_eq!(coverage.count(), LENGTH - open.len());
        prop_assert_eq!(
            coverage.end(),
            set.iter().rposition(|&covered| covered).map_or(0, |last| last + 1)
        );
        prop_assert!((0..LENGTH).all(|position| coverage.contains(position) == set[position]));
    }

    #[test]
    fn links_survive_being_text(
        links in prop::collection::vec((0..9usize, 0..9usize), 0..20),
        sure in 0..20usize,
    ) {
        let links: Vec<_> =
            links.into_iter().map(|(source, target)| Link::new(source, target)).collect();
        let gold = GoldAlignment::new(links.iter().take(sure).copied().collect(), &links);
        prop_assert_eq!(gold.to_string().parse(), Ok(gold.clone()));
        prop_assert_eq!(gold.sure().to_string().parse(), Ok(gold.sure().clone()));
    }

    #[test]
    fn appending_and_selecting_keep_the_words(
        lines in prop::collection::vec("[a-c ]{0,12}", 1..12),
        cut in 0..12usize,
    ) {
        let (first, second) = lines.split_at(cut % lines.len());
        let mut text = Text::from_tokenized(first);
        text.append(&Text::from_tokenized(second));
        let whole = Text::from_tokenized(&lines);
        prop_assert_eq!(text.words(), whole.words());
        let reversed = text.select((0..lines.len()).rev());
        for (index, line) in lines.iter().rev().enumerate() {
            prop_assert_eq!(reversed.tokens(index), line.split_whitespace().collect::<Vec<_>>());
        }
    }
}

#[test]
fn a_bad_link_is_named() {
    let error = "0-0 1:2".parse::<Alignment>().unwrap_err();
    assert!(error.to_string().contains("`1:2`"));
    assert!("0-3".parse::<Alignment>().unwrap().check(1, 3).is_err());
}

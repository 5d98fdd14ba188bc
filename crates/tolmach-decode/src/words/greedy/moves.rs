//! The six operations on a translation and its alignment.
//!
//! Slot 0 is NULL and the last slot the end, so real words lie in between. Gap n is before slot n.

use std::ops::Range;

use tolmach_core::LanguageModel;

use crate::climb::{Climber, Traced};
use crate::words::sentence::{NULL, Positions, Sentence, Slot, WordIndex};
use crate::{Operation, SearchSettings};

/// How many of a source word's best changes are combined with another change or an insertion.
const COMBINED: usize = 4;

/// Nothing is inserted once there are this many target words for each source word. Under weights
/// that reward a word more than it costs, the climb would otherwise never end.
const MOST_GROWTH: usize = 4;

/// A source word's new translation, and the gap where it goes.
#[derive(Clone, Copy)]
struct Change {
    source: usize,
    word: WordIndex,
    gap: usize,
}

struct Moves<'m, 'a, L: LanguageModel> {
    climber: &'m mut Climber<&'a Sentence<'a, L>>,
    current: Vec<Traced<Slot>>,
    neighbour: Vec<Traced<Slot>>,
    /// How many words apart the parts of one operation may be.
    reach: usize,
}

pub(super) fn offer_all<'a, L: LanguageModel>(
    climber: &mut Climber<&'a Sentence<'a, L>>,
    settings: &SearchSettings,
) {
    let reach = settings.distortion_limit;
    let mut moves = Moves { current: climber.current(), climber, neighbour: Vec::new(), reach };
    let sources = 0..moves.climber.chain.len();
    let changes: Vec<Vec<Change>> = sources.clone().map(|source| moves.change(source)).collect();
    for source in sources {
        moves.change_two(
            &changes[source],
            changes[source + 1..].iter().take(reach.max(1)).flatten(),
        );
        moves.change_and_insert(source, &changes[source], settings.inserts_anywhere);
    }
    for slot in 1..moves.end() {
        moves.remove_or_join(slot);
        moves.swap_segments(slot);
    }
}

impl<L: LanguageModel> Moves<'_, '_, L> {
    fn end(&self) -> usize {
        self.current.len() - 1
    }

    fn generator(&self, source: usize) -> usize {
        let generates = |slot: &Traced<Slot>| slot.unit.generates.contains(source);
        self.current.iter().position(generates).unwrap_or_default()
    }

    /// The gaps within `distance` of a source word's translation, or of its left neighbour's.
    fn gaps_near(&self, source: usize, distance: usize) -> Range<usize> {
        let slot =
            (0..=source).rev().map(|at| self.generator(at)).find(|&slot| slot > 0).unwrap_or(0);
        slot.saturating_sub(distance).max(1)..self.end().min(slot + 1 + distance) + 1
    }

    /// Offers each other translation of a word, and gives the best few, each at its best gap.
    fn change(&mut self, source: usize) -> Vec<Change> {
        let (sentence, slot) = (self.climber.chain, self.generator(source));
        let old = self.current[slot].unit;
        let is_alone = slot > 0 && old.generates.len() == 1;
        let mut ranked = Vec::new();
        for &word in
            sentence.candidates[source].iter().chain([&NULL]).filter(|&&word| word != old.word)
        {
            let gaps = if is_alone || word == NULL {
                slot..slot + 1
            } else {
                self.gaps_near(source, self.reach)
            };
            let offer = |gap| {
                let change = Change { source, word, gap };
                Some((self.offer_changes(Operation::Change, &[change], None)?, change))
            };
            ranked.extend(gaps.filter_map(offer).max_by(|a, b| a.0.total_cmp(&b.0)));
        }
        ranked.sort_by(|a, b| b.0.total_cmp(&a.0));
        ranked.into_iter().take(COMBINED).map(|(_, change)| change).collect()
    }

    fn change_two<'c>(&mut self, own: &[Change], later: impl Iterator<Item = &'c Change>) {
        for &second in later {
            for &first in own {
                self.offer_changes(Operation::Change2, &[first, second], None);
            }
        }
    }

    /// The change may be to the translation that the word has, which leaves just the insertion.
    fn change_and_insert(&mut self, source: usize, changes: &[Change], is_anywhere: bool) {
        let (sentence, near) = (self.climber.chain, self.gaps_near(source, 0));
        let every_gap = 1..self.end() + 1;
        // An insertion alone does not depend on the source word, so the first offers them all.
        let alone = match (is_anywhere, source) {
            (false, _) => near,
            (true, 0) => every_gap.clone(),
            (true, _) => 0..0,
        };
        if self.end() > MOST_GROWTH * sentence.len() {
            return;
        }
        for &word in &sentence.infertile {
            for gap in alone.clone() {
                self.offer_changes(Operation::ChangeAndInsert, &[], Some((word, 2 * gap)));
            }
            for &change in changes.iter().filter(|change| change.word != NULL) {
                let others = every_gap.clone().filter(|&gap| is_anywhere && gap != change.gap);
                for side in others.map(|gap| 2 * gap).chain([2 * change.gap, 2 * change.gap + 1]) {
                    self.offer_changes(Operation::ChangeAndInsert, &[change], Some((word, side)));
                }
            }
        }
    }

    /// An insertion's place is twice its gap, and one more to go after the changes there.
    fn offer_changes(
        &mut self,
        operation: Operation,
        changes: &[Change],
        insertion: Option<(WordIndex, usize)>,
    ) -> Option<f64> {
        let freed: Positions = changes.iter().map(|change| change.source).collect();
        let inserted = |place: usize| {
            insertion
                .filter(|&(_, at)| at == place)
                .map(|(word, _)| Traced::new(Slot::infertile(word)))
        };
        self.neighbour.clear();
        for (gap, mut slot) in self.current.iter().copied().enumerate() {
            self.neighbour.extend(inserted(2 * gap));
            for change in changes.iter().filter(|change| change.gap == gap && change.word != NULL) {
                self.neighbour.push(Traced::new(Slot {
                    word: change.word,
                    generates: Positions::of(change.source),
                }));
            }
            self.neighbour.extend(inserted(2 * gap + 1));
            let was_fertile = !slot.unit.generates.is_empty();
            slot.unit.generates = slot.unit.generates.without(freed);
            if gap == 0 || !(was_fertile && slot.unit.generates.is_empty()) {
                self.neighbour.push(slot);
            }
        }
        let spurious =
            changes.iter().filter(|change| change.word == NULL).map(|change| change.source);
        let null = &mut self.neighbour[0].unit.generates;
        *null = null.and(spurious.collect());
        self.climber.offer(operation, &self.neighbour)
    }

    fn remove_or_join(&mut self, slot: usize) {
        let generates = self.current[slot].unit.generates;
        self.neighbour.clone_from(&self.current);
        self.neighbour.remove(slot);
        if generates.is_empty() {
            self.climber.offer(Operation::RemoveInfertile, &self.neighbour);
            return;
        }
        let reach = self.reach.max(1);
        for heir in slot.saturating_sub(reach).max(1)..(slot + reach).min(self.end() - 1) {
            let own = self.neighbour[heir].unit.generates;
            self.neighbour[heir].unit.generates = own.and(generates);
            self.climber.offer(Operation::JoinWords, &self.neighbour);
            self.neighbour[heir].unit.generates = own;
        }
    }

    /// Swaps each segment that begins at `start` with each later one.
    fn swap_segments(&mut self, start: usize) {
        for last_end in start + 2..=self.end().min(start + 1 + self.reach) {
            for (first_end, last_start) in
                (start + 1..last_end).flat_map(|end| (end..last_end).map(move |next| (end, next)))
            {
                let parts = [
                    0..start,
                    last_start..last_end,
                    first_end..last_start,
                    start..first_end,
                    last_end..self.current.len(),
                ];
                self.neighbour.clear();
                parts
                    .into_iter()
                    .for_each(|part| self.neighbour.extend_from_slice(&self.current[part]));
                self.climber.offer(Operation::SwapSeg, &self.neighbour);
            }
        }
    }
}

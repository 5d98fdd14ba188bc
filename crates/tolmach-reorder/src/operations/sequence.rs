//! A linked pair of sentences or phrases as the operations that generate it.

use std::ops::Range;

use smallvec::SmallVec;
use tolmach_core::{Link, Vocabulary, WordId};

/// Wider jumps are not told from one this wide.
pub(super) const WIDEST_JUMP: isize = 5;

/// The spelling of each [`Operation::Rare`].
const KINDS: [&str; 5] = ["J", "D", "G0", "G1", "G2"];

/// One step of generating both sides, in target order.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Operation {
    /// The source position moves by this much, which is not 0.
    Jump(isize),
    /// A source word gives nothing.
    Drop(WordId),
    /// A target word comes from these source words, or from none.
    Generate(WordId, SmallVec<[WordId; 4]>),
    /// Any rare operation of one kind, as an index into [`KINDS`].
    Rare(usize),
}

impl Operation {
    pub(super) fn jump(from: usize, to: usize) -> Option<Self> {
        let distance = (to as isize - from as isize).clamp(-WIDEST_JUMP, WIDEST_JUMP);
        (distance != 0).then_some(Self::Jump(distance))
    }

    /// Its word in the model, which is part of the file format. No token has a space, so no two
    /// operations are spelled alike.
    pub(super) fn spell(&self, [sources, targets]: [&Vocabulary; 2], text: &mut String) {
        let mut write = |kind: &str, words: &mut dyn Iterator<Item = Option<&str>>| {
            text.push_str(kind);
            words.for_each(|word| text.extend([" ", word.unwrap_or_default()]));
        };
        match self {
            Self::Jump(distance) => write(&format!("{distance:+}"), &mut std::iter::empty()),
            Self::Drop(word) => write("D", &mut std::iter::once(sources.word(*word))),
            Self::Generate(word, from) => {
                let from = from.iter().map(|&word| sources.word(word));
                write("G", &mut std::iter::once(targets.word(*word)).chain(from));
            }
            Self::Rare(kind) => write(KINDS[*kind], &mut std::iter::empty()),
        }
    }

    /// The inverse of [`spell`](Self::spell), if the vocabularies have its words.
    pub(super) fn parse(text: &str, [sources, targets]: [&Vocabulary; 2]) -> Option<Self> {
        let mut words = text.split(' ');
        Some(match (words.next()?, words.next()) {
            ("D", Some(word)) => Self::Drop(sources.id(word)?),
            ("G", Some(word)) => {
                let from = words.map(|word| sources.id(word)).collect::<Option<_>>()?;
                Self::Generate(targets.id(word)?, from)
            }
            _ => match KINDS.iter().position(|&kind| kind == text) {
                Some(kind) => Self::Rare(kind),
                None => Self::Jump(text.parse().ok()?),
            },
        })
    }

    /// What stands for all the rare operations of its kind.
    pub(super) fn as_rare(&self) -> Self {
        Self::Rare(match self {
            Self::Jump(_) => 0,
            Self::Drop(_) => 1,
            Self::Generate(_, from) => 2 + from.len().min(2),
            Self::Rare(kind) => *kind,
        })
    }
}

/// The spelling of what stands for a [spelled](Operation::spell) operation if it is rare.
pub(super) fn kind_of(spelling: &str) -> &'static str {
    let mut words = spelling.split(' ');
    match words.next() {
        Some("D") => KINDS[1],
        Some("G") => KINDS[2 + words.skip(1).take(2).count()],
        _ => KINDS[0],
    }
}

/// Gives `visit` each operation, but for any jump to the first source word that is taken. Returns
/// the position of that word, and the position after the last that is taken.
///
/// An unlinked source word is dropped right after the word before it, or else first of all.
pub(super) fn for_each_operation(
    [source, target]: [&[WordId]; 2],
    links: &[Link],
    mut visit: impl FnMut(Operation),
) -> Range<usize> {
    let fits = |link: &Link| link.source() < source.len() && link.target() < target.len();
    let mut links: SmallVec<[Link; 16]> = links.iter().copied().filter(fits).collect();
    links.sort_unstable_by_key(|link| link.transposed());
    let mut is_unlinked = SmallVec::<[bool; 16]>::from_elem(true, source.len());
    links.iter().for_each(|link| is_unlinked[link.source()] = false);
    let mut drop_from = |mut position: usize, visit: &mut dyn FnMut(Operation)| {
        while is_unlinked.get_mut(position).is_some_and(std::mem::take) {
            visit(Operation::Drop(source[position]));
            position += 1;
        }
        position
    };

    let after_drops = drop_from(0, &mut visit);
    let mut taken = (after_drops > 0).then_some(0..after_drops);
    let (mut links, mut previous) = (&links[..], None);
    for (position, &word) in target.iter().enumerate() {
        let own;
        (own, links) = links.split_at(links.partition_point(|link| link.target() == position));
        let first = own.first().map(|link| link.source());
        // Target words that share their source word need no jump back to it.
        let moves_to = first.filter(|_| first != previous);
        if let Some((to, taken)) = moves_to.zip(taken.as_ref()) {
            Operation::jump(taken.end, to).into_iter().for_each(&mut visit);
        }
        visit(Operation::Generate(word, own.iter().map(|link| source[link.source()]).collect()));
        let mut end = taken.as_ref().filter(|_| moves_to.is_none()).map(|taken| taken.end);
        for link in own {
            end = end.max(Some(drop_from(link.source() + 1, &mut visit)));
        }
        let start = taken.map(|taken| taken.start).or(first);
        (taken, previous) = (start.zip(end).map(|(start, end)| start..end), first.or(previous));
    }
    taken.unwrap_or(0..0)
}

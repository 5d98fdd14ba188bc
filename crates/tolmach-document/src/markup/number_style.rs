//! Giving a number the separators of the target language, as a corpus shows them.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::marked::{Atom, AtomKind, Marked};
use super::recognize::numbers::{PER_CENT, SPACES, is_digit};

/// A change needs this many examples, and this share of all that there are for its separator.
const FEWEST_EXAMPLES: u32 = 3;
const LEAST_SHARE: f32 = 0.6;

/// How numbers change between two languages. The default leaves them as they are.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub struct NumberStyle {
    decimal: BTreeMap<char, char>,
    thousands: BTreeMap<char, char>,
    /// What goes before a per cent sign.
    per_cent: Option<String>,
}

/// The digits of a number, with a separator before each group but the first.
struct Groups<'a> {
    prefix: &'a str,
    groups: Vec<&'a str>,
    separators: Vec<char>,
    suffix: &'a str,
}

type Votes<Key, Choice> = BTreeMap<Key, BTreeMap<Choice, u32>>;

impl NumberStyle {
    /// Learns from the numbers that have the same digits in a sentence and its translation.
    pub fn learn<'a>(pairs: impl IntoIterator<Item = (&'a Marked, &'a Marked)>) -> Self {
        let (mut decimal, mut thousands, mut per_cent) = (Votes::new(), Votes::new(), Votes::new());
        for (source, target) in pairs {
            let targets = Vec::from_iter(numbers(target).take(32));
            for space in targets.iter().filter_map(|number| number.suffix.strip_suffix(PER_CENT)) {
                *per_cent.entry(()).or_default().entry(space).or_default() += 1;
            }
            for number in numbers(source) {
                let same = targets.iter().find(|other| other.groups == number.groups);
                let Some((same, grouping)) = same.zip(number.grouping()) else { continue };
                for (index, (&from, &to)) in
                    number.separators.iter().zip(&same.separators).enumerate()
                {
                    let votes = if index < grouping { &mut thousands } else { &mut decimal };
                    *votes.entry(from).or_default().entry(to).or_default() += 1;
                }
            }
        }
        let per_cent = winners(per_cent, |a: &str, b| a.is_empty() == b.is_empty())
            .remove(&())
            .map(String::from);
        let alike = |a, b| a == b || SPACES.contains(&a) && SPACES.contains(&b);
        Self { decimal: winners(decimal, alike), thousands: winners(thousands, alike), per_cent }
    }

    /// One of the atoms of `source`, as the target language writes it.
    #[must_use]
    pub fn localize(&self, source: &Marked, atom: &Atom) -> String {
        let text = &source.text()[atom.bytes.clone()];
        let Some(number) = Groups::of(text).filter(|_| atom.kind == AtomKind::Number) else {
            return text.to_owned();
        };
        // After a name, as in `Python 3.12`, a full stop is not a decimal point.
        let before =
            source.text()[..atom.bytes.start].trim_end().rsplit(' ').next().unwrap_or_default();
        let is_version = number.separators == ['.']
            && number.suffix.is_empty()
            && (before.starts_with(char::is_uppercase) || before == "version");
        let separators = self.separators(&number).filter(|_| !is_version);
        let mut localized = String::from(number.prefix) + number.groups[0];
        for (&separator, group) in
            separators.as_ref().unwrap_or(&number.separators).iter().zip(&number.groups[1..])
        {
            localized.push(separator);
            localized.push_str(group);
        }
        match self.per_cent.as_ref().filter(|_| number.suffix.ends_with(PER_CENT)) {
            Some(space) => localized + space + number.suffix.trim_start_matches(SPACES),
            None => localized + number.suffix,
        }
    }

    /// The new separators, if each is known.
    fn separators(&self, number: &Groups<'_>) -> Option<Vec<char>> {
        let grouping = number.grouping()?;
        let (groups, decimal) = number.separators.split_at(grouping);
        let decimal = decimal.iter().map(|own| self.decimal.get(own).copied());
        // `1,500` is a decimal in a language that never groups by commas.
        let as_decimal = |own| self.decimal.get(own).filter(|_| number.separators.len() == 1);
        let groups = groups.iter().map(|own| self.thousands.get(own).or(as_decimal(own)).copied());
        let all: Vec<char> = groups.chain(decimal).collect::<Option<_>>()?;
        (grouping == 0 || all.get(grouping) != all.first()).then_some(all)
    }
}

fn numbers(marked: &Marked) -> impl Iterator<Item = Groups<'_>> {
    let atoms = marked.atoms().iter().filter(|atom| atom.kind == AtomKind::Number);
    atoms.filter_map(|atom| Groups::of(&marked.text()[atom.bytes.clone()]))
}

/// Each key's commonest choice, if that is clear. Choices that are `alike` count together.
fn winners<Key: Ord, Choice: Copy>(
    votes: Votes<Key, Choice>,
    alike: fn(Choice, Choice) -> bool,
) -> BTreeMap<Key, Choice> {
    let winner = |(key, counts): (Key, BTreeMap<Choice, u32>)| {
        let support = |choice| {
            counts
                .iter()
                .filter(|(other, _)| alike(choice, **other))
                .map(|(_, count)| count)
                .sum::<u32>()
        };
        let (&choice, _) =
            counts.iter().max_by_key(|&(&choice, &count)| (support(choice), count))?;
        let least = LEAST_SHARE * counts.values().sum::<u32>() as f32;
        (support(choice) >= FEWEST_EXAMPLES && support(choice) as f32 >= least)
            .then_some((key, choice))
    };
    votes.into_iter().filter_map(winner).collect()
}

impl<'a> Groups<'a> {
    fn of(text: &'a str) -> Option<Self> {
        let (prefix, rest) = text.split_at(text.find(is_digit)?);
        let (digits, suffix) = rest.split_at(rest.trim_end_matches(|mark| !is_digit(mark)).len());
        let groups = digits.split(|mark| !is_digit(mark)).collect();
        Some(Self {
            prefix,
            groups,
            separators: digits.chars().filter(|&mark| !is_digit(mark)).collect(),
            suffix,
        })
    }

    /// How many separators part thousands. One more may be a decimal point. It is `None` for dates,
    /// times and the like.
    fn grouping(&self) -> Option<usize> {
        let first = *self.separators.first()?;
        let may_group = self.groups[0].len() <= 3 && !self.groups[0].starts_with('0');
        let groups = |&(&separator, group): &(&char, &&str)| {
            may_group && separator == first && group.len() == 3
        };
        let grouping = self.separators.iter().zip(&self.groups[1..]).take_while(groups).count();
        let is_plain = match self.separators[grouping..] {
            [] => true,
            [decimal] => matches!(decimal, '.' | ',') && (grouping == 0 || decimal != first),
            _ => false,
        };
        (is_plain && (".,'’".contains(first) || SPACES.contains(&first))).then_some(grouping)
    }
}

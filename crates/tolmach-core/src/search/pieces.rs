//! Translating a long line in pieces, so that time and memory grow linearly with its length.

use hashbrown::HashSet;

use crate::{Forced, Hints, Link, Prefix, Request, Segment, Span, Suggestion, Translation};

/// Tokens to cut after, best first.
const BREAKS: [&[&str]; 2] = [&[".", "!", "?", "。"], &[";", ":", ",", "、", "，"]];

/// Decodes each piece that [`each_piece`] makes, and joins their translations.
pub fn in_pieces(
    request: &Request<'_>,
    longest: usize,
    decode: impl Fn(&Request<'_>) -> Vec<Translation>,
) -> Vec<Translation> {
    joined(each_piece(request, longest, |piece| ranked(decode(piece), request)), request)
}

/// As [`in_pieces`], but the pieces end at `breaks`, which are in rising order, and `decode` is also
/// given each one's start. The result is empty if any piece has no translation.
pub fn between_breaks(
    request: &Request<'_>,
    breaks: &[usize],
    decode: impl Fn(usize, &Request<'_>) -> Vec<Translation>,
) -> Vec<Translation> {
    let end_after = |start: usize| {
        let next = breaks.get(breaks.partition_point(|&at| at <= start));
        next.map_or(request.tokens.len(), |&end| end.min(request.tokens.len()))
    };
    joined(cut(request, end_after, decode), request)
}

/// Splits the sentence into pieces of about `longest` tokens. Gives the start of each, and the
/// result of `work` for it.
///
/// No forced or suggested span is split. A piece's forced spans are in order and do not overlap. The first piece
/// has the prefix.
pub fn each_piece<T>(
    request: &Request<'_>,
    longest: usize,
    work: impl Fn(&Request<'_>) -> T,
) -> Vec<(usize, T)> {
    let end_after = |start: usize| start + first_piece_length(&request.tokens[start..], longest);
    cut(request, end_after, |_, piece| work(piece))
}

fn cut<T>(
    request: &Request<'_>,
    end_after: impl Fn(usize) -> usize,
    work: impl Fn(usize, &Request<'_>) -> T,
) -> Vec<(usize, T)> {
    let (forced, mut zones) = (valid_forced_spans(request), request.hints.zones.to_vec());
    zones.sort_unstable();
    let (mut later_forced, mut later_zones) = (&forced[..], &zones[..]);
    let (mut start, mut later_in_order) = (0, request.hints.in_order);
    let mut suggestions = Vec::from_iter(request.hints.suggestions);
    suggestions.sort_by_key(|suggestion| suggestion.source.start());
    let (mut later_walls, mut later_suggestions) = (request.hints.walls, &suggestions[..]);
    let mut results = Vec::new();
    while results.is_empty() || start < request.tokens.len() {
        let mut end = end_after(start);
        for own in later_suggestions.iter().filter(|own| own.source.end() <= request.tokens.len()) {
            if own.source.start() >= end {
                break;
            }
            end = end.max(own.source.end());
        }
        let forced = take_while(&mut later_forced, |forced| forced.source.start() < end);
        let end = forced.last().map_or(end, |last| last.source.end().max(end));
        let within = |span: &Span| Span::new(span.start() - start, span.end().min(end) - start);
        let forced = Vec::from_iter(forced.iter().map(|Forced { source, target }| Forced {
            source: within(source),
            target: target.clone(),
        }));
        let zones = take_while(&mut later_zones, |zone| zone.start() < end).iter().map(within);
        let [in_order, walls] = [&mut later_in_order, &mut later_walls].map(|later| {
            let positions = take_while(later, |&at| at < end).iter();
            Vec::from_iter(positions.filter_map(|at| at.checked_sub(start)))
        });
        let suggestions = take_while(&mut later_suggestions, |own| own.source.start() < end).iter();
        let suggestions =
            suggestions.map(|&own| Suggestion { source: within(&own.source), ..own.clone() });
        let (zones, suggestions) = (&Vec::from_iter(zones), &Vec::from_iter(suggestions));
        let hints =
            Hints { zones, in_order: &in_order, walls: &walls, suggestions, ..request.hints };
        let mut piece = request.clone().forcing(&forced).hinting(hints);
        piece.tokens = &request.tokens[start..end];
        piece.tags = request.tags.get(start..end).unwrap_or_default();
        if start > 0 {
            piece.prefix = Prefix::default();
        }
        results.push((start, work(start, &piece)));
        start = end;
    }
    results
}

fn take_while<'a, T>(items: &mut &'a [T], takes: impl Fn(&T) -> bool) -> &'a [T] {
    let count = items.iter().take_while(|item| takes(item)).count();
    items.split_off(..count).unwrap_or_default()
}

/// The best translations of the whole, from each piece's start and list.
fn joined(mut lists: Vec<(usize, Vec<Translation>)>, request: &Request<'_>) -> Vec<Translation> {
    if let [(_, only)] = &mut lists[..] {
        return std::mem::take(only);
    }
    let joined = best_choices(&lists, request.n_best.max(1)).into_iter().map(|choices| {
        join(lists.iter().zip(choices).map(|((start, list), choice)| (*start, &list[choice])))
    });
    ranked(joined.collect(), request)
}

/// Sorted by their final scores, best first, and cut to the length that was asked for.
fn ranked(mut translations: Vec<Translation>, request: &Request<'_>) -> Vec<Translation> {
    translations.sort_by(|a, b| b.score.total_cmp(&a.score));
    if request.distinct {
        let mut seen = HashSet::new();
        translations.retain(|translation| seen.insert(translation.tokens.join(" ")));
    }
    translations.truncate(request.n_best.max(1));
    translations
}

fn valid_forced_spans<'a>(request: &Request<'a>) -> Vec<&'a Forced> {
    let mut forced = Vec::from_iter(request.forced);
    forced.sort_by_key(|forced| forced.source.start());
    let mut free = 0;
    forced.retain(|Forced { source, .. }| {
        let fits =
            !source.is_empty() && free <= source.start() && source.end() <= request.tokens.len();
        free = if fits { source.end() } else { free };
        fits
    });
    forced
}

fn first_piece_length(tokens: &[&str], longest: usize) -> usize {
    if tokens.len() <= longest {
        return tokens.len();
    }
    // A break too near the start would leave the next piece with the same problem.
    let last = |breaks: &&[&str]| (longest / 4..longest).rfind(|&at| breaks.contains(&tokens[at]));
    BREAKS.iter().find_map(last).map_or(longest, |at| at + 1)
}

/// The `count` best ways to take one translation from each list.
fn best_choices(lists: &[(usize, Vec<Translation>)], count: usize) -> Vec<Vec<usize>> {
    // For each list: the best totals so far, each with a back pointer and its choice from the list.
    let mut rounds: Vec<Vec<(f64, usize, usize)>> = vec![vec![(0.0, 0, 0)]];
    for (_, list) in lists {
        let mut round = Vec::new();
        for (earlier, &(total, ..)) in rounds[rounds.len() - 1].iter().enumerate() {
            let choices = list.iter().enumerate().take(count / (earlier + 1));
            round.extend(
                choices.map(|(choice, one)| (total + f64::from(one.score), earlier, choice)),
            );
        }
        round.sort_by(|a, b| b.0.total_cmp(&a.0));
        round.truncate(count);
        rounds.push(round);
    }
    let choices = |mut place: usize| {
        let mut choices = vec![0; lists.len()];
        for (choice, round) in choices.iter_mut().zip(&rounds[1..]).rev() {
            (_, place, *choice) = round[place];
        }
        choices
    };
    (0..rounds[lists.len()].len()).map(choices).collect()
}

/// Takes each piece's translation with the source position where the piece starts.
fn join<'a>(pieces: impl Iterator<Item = (usize, &'a Translation)>) -> Translation {
    let (mut whole, mut links) = (Translation::default(), Vec::new());

    for (source_start, piece) in pieces {
        let target_start = whole.tokens.len();
        whole.tokens.extend_from_slice(&piece.tokens);
        whole.score += piece.score;
        whole.features.resize(piece.features.len(), 0.0);
        whole.features.iter_mut().zip(&piece.features).for_each(|(sum, value)| *sum += value);
        whole.segments.extend(piece.segments.iter().map(|segment| Segment {
            source: segment.source.shifted(source_start),
            target: segment.target.shifted(target_start),
        }));
        let moved = |link: &Link| link.shifted(source_start, target_start);
        links.extend(piece.links.iter().map(moved));
    }
    whole.links = links.into_iter().collect();
    whole
}

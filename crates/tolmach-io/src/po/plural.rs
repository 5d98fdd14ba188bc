//! The `Plural-Forms` of a gettext catalogue: a formula in C that gives each number `n` its form.

/// The numbers whose forms stand for the singular and the plural. Some languages have a dual for 2.
const NUMBERS: [u64; 2] = [1, 3];

/// More than any language needs, without its blanks. It bounds the recursion.
const LONGEST: usize = 500;

type Operator = (&'static str, fn(u64, u64) -> Option<u64>);

/// From those that bind most loosely. One that begins another comes after it.
const OPERATORS: [&[Operator]; 6] = [
    &[("||", |a, b| Some((a != 0 || b != 0).into()))],
    &[("&&", |a, b| Some((a != 0 && b != 0).into()))],
    &[("==", |a, b| Some((a == b).into())), ("!=", |a, b| Some((a != b).into()))],
    &[
        ("<=", |a, b| Some((a <= b).into())),
        (">=", |a, b| Some((a >= b).into())),
        ("<", |a, b| Some((a < b).into())),
        (">", |a, b| Some((a > b).into())),
    ],
    &[("+", u64::checked_add), ("-", |a, b| Some(a.wrapping_sub(b)))],
    &[("*", u64::checked_mul), ("/", u64::checked_div), ("%", u64::checked_rem)],
];

/// The forms of the singular and of the plural, unless the header's field is malformed.
pub(super) fn forms(field: Option<&str>) -> Option<[u64; 2]> {
    // A template has a word in place of its formula.
    let Some(field) = field.filter(|field| !field.contains("EXPRESSION")) else {
        return Some([0, 1]);
    };
    let field = field.replace(char::is_whitespace, "");
    let formula = field
        .split(';')
        .find_map(|part| part.strip_prefix("plural="))
        .filter(|formula| formula.len() <= LONGEST)?;
    let [singular, plural] = NUMBERS.map(|n| {
        let mut evaluation = Evaluation { rest: formula, n };
        evaluation.choice().filter(|_| evaluation.rest.is_empty())
    });
    Some([singular?, plural?])
}

/// Works a formula out as it reads it.
struct Evaluation<'a> {
    rest: &'a str,
    n: u64,
}

impl Evaluation<'_> {
    fn takes(&mut self, sign: &str) -> bool {
        self.rest.strip_prefix(sign).map(|rest| self.rest = rest).is_some()
    }

    fn choice(&mut self) -> Option<u64> {
        let condition = self.operations(&OPERATORS)?;
        if !self.takes("?") {
            return Some(condition);
        }
        let then = self.choice().filter(|_| self.takes(":"))?;
        self.choice().map(|otherwise| if condition != 0 { then } else { otherwise })
    }

    fn operations(&mut self, levels: &[&[Operator]]) -> Option<u64> {
        let Some((operators, tighter)) = levels.split_first() else { return self.operand() };
        let mut value = self.operations(tighter)?;
        while let Some((_, apply)) = operators.iter().find(|(sign, _)| self.takes(sign)) {
            value = apply(value, self.operations(tighter)?)?;
        }
        Some(value)
    }

    fn operand(&mut self) -> Option<u64> {
        if self.takes("n") {
            Some(self.n)
        } else if self.takes("!") {
            Some((self.operand()? == 0).into())
        } else if self.takes("(") {
            self.choice().filter(|_| self.takes(")"))
        } else {
            let after = self.rest.trim_start_matches(|digit: char| digit.is_ascii_digit());
            std::mem::replace(&mut self.rest, after).strip_suffix(after)?.parse().ok()
        }
    }
}

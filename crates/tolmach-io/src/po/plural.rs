//! The `Plural-Forms` of a gettext catalogue: a formula in C that gives each number `n` its form.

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

/// No language has more than six.
const MOST_FORMS: usize = 16;

/// Which translation of a plural entry serves each number.
#[derive(Clone, Debug)]
pub struct PluralForms {
    formula: String,
    count: Option<usize>,
}

impl PluralForms {
    /// The problem with a plural entry for which [`parse`](Self::parse) gave nothing.
    pub const MALFORMED: &str = "the entry has a plural, but the header's Plural-Forms is malformed\n  \
        Write it as in `nplurals=2; plural=n != 1;`.";

    /// Reads the header's field, unless it is malformed. With no field, the forms are English ones.
    #[must_use]
    pub fn parse(field: Option<&str>) -> Option<Self> {
        // A template has a word in place of its formula.
        let field = field.filter(|field| !field.contains("EXPRESSION")).unwrap_or("plural=n!=1");
        let field = field.replace(char::is_whitespace, "");
        let value = |name: &str| field.split(';').find_map(|part| part.strip_prefix(name));
        let formula = value("plural=").filter(|formula| formula.len() <= LONGEST)?.to_owned();
        let count = value("nplurals=").and_then(|count| count.parse().ok());
        let forms = Self { formula, count: count.filter(|count| (1..=MOST_FORMS).contains(count)) };
        forms.of(1).and(forms.of(3)).map(|_| forms)
    }

    /// The number of forms, if the header gives it.
    #[must_use]
    pub fn count(&self) -> Option<usize> {
        self.count
    }

    /// The form for `n` things, unless the formula overflows or divides by zero.
    #[must_use]
    pub fn of(&self, n: u64) -> Option<u64> {
        let mut evaluation = Evaluation { rest: &self.formula, n };
        evaluation.choice().filter(|_| evaluation.rest.is_empty())
    }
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

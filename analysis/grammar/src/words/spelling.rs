//! What is known of the strings that a symbol spells, and how that adds up over a choice or a sequence.

#[derive(Clone, Copy, Default)]
pub(super) struct Spelling {
    pub is_empty_too: bool,
    /// Some have more than one character.
    pub is_long: bool,
    pub is_unbounded: bool,
    pub has_letter: bool,
    /// It has one that marks no exponent, as the `e` of `1e+3` does.
    pub has_plain_letter: bool,
    pub has_digit: bool,
    /// Some begin with `+` or `-`.
    pub begins_with_sign: bool,
    /// Some begin with another mark that words can hold, as `.5` and `$name` do.
    pub begins_with_mark: bool,
    pub is_quote: bool,
    pub is_bracket: bool,
    /// It draws on a set of characters, as `digit` does, and is not only `a b | a c`.
    pub has_alphabet: bool,
    /// It can only be part of a word between quotes.
    pub is_wild: bool,
    /// It holds two words in a row, a list of them, or punctuation that is in no alphabet. It is then wild too.
    pub has_seam: bool,
    /// A seam beside a word of letters, as in `name "." name`. No identifier has one, though a number may.
    pub joins_names: bool,
    /// A seam at a bracket, or a list with marks between its words. Only a comment may have one.
    pub is_phrase: bool,
}

impl Spelling {
    pub fn or(self, other: Self) -> Self {
        Self {
            is_empty_too: self.is_empty_too || other.is_empty_too,
            is_long: self.is_long || other.is_long,
            is_unbounded: self.is_unbounded || other.is_unbounded,
            has_letter: self.has_letter || other.has_letter,
            has_plain_letter: self.has_plain_letter || other.has_plain_letter,
            has_digit: self.has_digit || other.has_digit,
            begins_with_sign: self.begins_with_sign || other.begins_with_sign,
            begins_with_mark: self.begins_with_mark || other.begins_with_mark,
            is_quote: self.is_quote && other.is_quote,
            is_bracket: self.is_bracket && other.is_bracket,
            has_alphabet: self.has_alphabet || other.has_alphabet,
            is_wild: self.is_wild || other.is_wild,
            has_seam: self.has_seam || other.has_seam,
            joins_names: self.joins_names || other.joins_names,
            is_phrase: self.is_phrase || other.is_phrase,
        }
    }

    pub fn of_character(c: char) -> Self {
        let (is_sign, is_mark) = (matches!(c, '+' | '-'), ".$#@?!'".contains(c));
        Self {
            has_letter: c.is_alphabetic() || c == '_',
            has_plain_letter: c.is_alphabetic() && !"eEpPdD".contains(c),
            has_digit: c.is_numeric(),
            begins_with_sign: is_sign,
            begins_with_mark: is_mark,
            is_quote: "\"'`“”".contains(c),
            is_bracket: "()[]{}".contains(c),
            is_wild: !c.is_alphanumeric() && c != '_' && !is_sign && !is_mark,
            ..Self::default()
        }
    }

    /// `//`, `<=`, or the end of a line: a token by itself, unless it is in a comment or a string.
    pub fn of_long_mark() -> Self {
        Self { is_long: true, is_wild: true, ..Self::default() }
    }

    /// The `parts` in a row. If `repeats`, the rule's own name stands before or after them.
    pub fn of_sequence(parts: &[Self], repeats: bool) -> Self {
        let Some(joined) = parts.iter().copied().reduce(Self::or) else {
            return Self { is_empty_too: !repeats, is_long: repeats, is_unbounded: repeats, ..Self::default() };
        };
        // The `b` of `b"…"` is a part of the string.
        let has_prefix = parts.len() > 3 && parts[0].has_letter && !parts[0].is_long;
        if let [first, _, .., last] = parts[usize::from(has_prefix)..]
            && first.is_quote
            && last.is_quote
        {
            return Self { is_long: true, is_unbounded: true, has_letter: true, has_alphabet: true, ..Self::default() };
        }
        let leading = || parts.iter().take(1 + parts.iter().take_while(|part| part.is_empty_too).count());
        let is_row = parts.len() > 1;
        let has_solid = parts.iter().any(|part| part.is_solid());
        let has_mark = parts.iter().any(|part| part.is_mark());
        let is_list = repeats
            && (has_solid || leading().any(|it| it.begins_with_sign && joined.is_long || it.is_only_signs() && is_row));
        let has_seam = is_list
            || is_row && parts.iter().any(|part| part.is_wild && part.is_mark())
            || parts.windows(2).any(|pair| is_seam(pair[0], pair[1]));
        let joins_names = parts.iter().any(|part| part.is_solid() && part.has_letter)
            && parts.iter().filter(|part| part.is_solid() || part.is_mark()).count() > 1;
        let is_phrase = is_list && has_mark || is_row && parts.iter().any(|part| part.is_bracket);
        Self {
            is_empty_too: !repeats && parts.iter().all(|part| part.is_empty_too),
            is_long: joined.is_long || is_row || repeats,
            is_unbounded: joined.is_unbounded || repeats,
            begins_with_sign: leading().any(|part| part.begins_with_sign),
            begins_with_mark: leading().any(|part| part.begins_with_mark),
            is_quote: !is_row && joined.is_quote && !repeats,
            is_wild: joined.is_wild || has_seam,
            has_seam: joined.has_seam || has_seam,
            joins_names: joined.joins_names || joins_names,
            is_phrase: joined.is_phrase || is_phrase,
            ..joined
        }
    }

    /// A whole word by itself, unlike the `{ digit }` or the `rest` that goes on with one.
    pub fn is_solid(self) -> bool {
        self.is_unbounded && !self.is_empty_too
    }

    fn is_mark(self) -> bool {
        !self.has_letter && !self.has_digit
    }

    pub fn is_only_signs(self) -> bool {
        self.begins_with_sign && self.is_mark()
    }
}

/// Whether one word ends and another begins between two neighbours.
fn is_seam(left: Spelling, right: Spelling) -> bool {
    let is_exponent = left.has_letter && !left.has_plain_letter && !left.has_digit && !left.is_long;
    // `name number`; but `digits fraction` goes on with a mark.
    left.is_solid() && right.is_solid() && !right.begins_with_mark
        // `number + …`; but `e + digits` goes on with an exponent, and `letter { letter | - }` with a hyphen.
        || right.begins_with_sign && !is_exponent && !right.has_letter
        // `- name`.
        || left.is_only_signs() && right.has_letter && right.is_solid() && !right.has_digit
        // `name . name`.
        || left.is_solid() && left.has_letter && right.begins_with_mark && (right.is_long || !right.is_empty_too)
}

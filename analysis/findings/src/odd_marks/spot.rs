//! Goes through the tokens of a rule for odd marks, and counts what would make one the author's habit.

use bnfls_model::{Model, bare};
use bnfls_syntax::{Block, Node, NodeKind, NodeRef, Notation, Placed, Token, TokenKind, remarks_empty};
use bnfls_text::{BREAKS, Span};
use rustc_hash::FxHashSet;

use super::{Mark, oddity::Oddity};

/// With more different unquoted marks than this, the author leaves punctuation bare by habit.
const MOST_SLIPS: usize = 2;

/// One token, between its neighbours.
struct Site<'a> {
    /// That of its own file, which may be an imported one.
    notation: &'a Notation,
    block: &'a Block,
    before: Token,
    token: Token,
    /// All the tokens after it.
    later: &'a [Token],
}

#[derive(Default)]
pub(super) struct Habits<'a> {
    unquoted: FxHashSet<&'a str>,
    /// Whether a suffix stands apart where it can be nothing else, as in `( item + )`.
    detaches_suffixes: bool,
    /// Whether it repeats with `*` or `+`.
    has_repeating_signs: bool,
    /// How many pairs of symbols have a comma between them, and how many only a space.
    commas: usize,
    spaces: usize,
    /// How often it has a word such as `lambda` for nothing.
    words_for_nothing: usize,
}

impl Habits<'_> {
    /// Whether the author writes so throughout, which leaves no doubt.
    pub fn explain(&self, oddity: Oddity) -> bool {
        match oddity {
            Oddity::UnquotedPunctuation => self.unquoted.len() > MOST_SLIPS,
            Oddity::DetachedSign => self.detaches_suffixes,
            Oddity::EllipsisAsSuffix => !self.has_repeating_signs,
            Oddity::WordForNothing => self.words_for_nothing > 1,
            Oddity::JoiningComma => self.commas * 4 > self.spaces,
            _ => false,
        }
    }
}

pub(super) fn marks_in<'a>(model: &'a Model, placed: &'a Placed, habits: &mut Habits<'a>, marks: &mut Vec<Mark<'a>>) {
    let (block, notation) = (&*placed.block, model.document().notation_at(placed.start));
    for (at, pair) in block.tokens.windows(2).enumerate() {
        let site = Site { notation, block, before: pair[0], token: pair[1], later: &block.tokens[at + 2..] };
        habits.spaces += usize::from(site.before.kind.ends_operand() && site.token.kind.starts_operand());
        let oddity = match site.token.kind {
            TokenKind::Comma => joining_comma(&site, habits),
            TokenKind::Empty if begins_a_sequence(&site) => Some(Oddity::BesideEpsilon),
            TokenKind::Empty if ends_a_sequence(&site) => Some(Oddity::AfterSymbols),
            TokenKind::Bare if closes_a_bare_name(model, &site) => Some(Oddity::LostAngle),
            TokenKind::Empty => word_for_nothing(model, &site, habits),
            TokenKind::Name => is_operator_in_words(model, &site).then_some(Oddity::OperatorInWords),
            TokenKind::Comment if swallows_alternatives(site.text()) => Some(Oddity::OpenComment),
            TokenKind::Comment if goes_on_after_semicolon(model, &site) => Some(Oddity::Semicolon),
            TokenKind::Define if opens_row_of_operators(&site) => Some(Oddity::RowOfOperators),
            TokenKind::Comment => hides_symbols(&site).then_some(Oddity::Comment),
            TokenKind::AngleName => is_in_angles_by_chance(model, &site).then_some(Oddity::Angles),
            TokenKind::Literal => quotes_a_rule(model, &site).then_some(Oddity::QuotedRule),
            TokenKind::Bare => unquoted(model, &site, habits),
            TokenKind::Postfix => detached_sign(&site, habits),
            TokenKind::Ellipsis | TokenKind::Special => ellipsis(&site),
            TokenKind::Open if site.attached_after().is_some_and(|it| it.kind == TokenKind::Close) => {
                Some(Oddity::EmptyBrackets).filter(|_| site.text() != "(")
            }
            TokenKind::Open => {
                let name = site.before.span.shift(placed.start);
                let text = block.slice(site.before.span);
                marks.extend(is_call(model, &site).then_some(Mark { oddity: Oddity::Call, span: name, text }));
                let row = opens_row_of_operators(&site).then_some(Oddity::RowOfOperators);
                row.or_else(|| closes_cycle(model, placed, &site).then_some(Oddity::IdleBrackets))
            }
            _ => None,
        };
        marks.extend(oddity.map(|oddity| Mark {
            oddity,
            span: site.token.span.shift(placed.start),
            text: site.text(),
        }));
    }
}

impl<'a> Site<'a> {
    fn text(&self) -> &'a str {
        self.block.slice(self.token.span)
    }

    fn is_attached(&self) -> bool {
        self.before.span.end == self.token.span.start
    }

    fn after(&self) -> Option<Token> {
        self.later.first().copied()
    }

    /// The next token, if no space stands before it.
    fn attached_after(&self) -> Option<Token> {
        self.after().filter(|after| after.span.start == self.token.span.end)
    }

    fn is_between_spaces(&self) -> bool {
        !self.is_attached() && self.attached_after().is_none()
    }

    fn is_whole_alternative(&self) -> bool {
        matches!(self.before.kind, TokenKind::Define | TokenKind::Bar | TokenKind::Open)
            && self.after().is_none_or(|after| !after.kind.starts_operand())
    }

    fn precedes_on_its_line(&self) -> bool {
        let gap = |after: Token| Span { start: self.token.span.end, end: after.span.start };
        self.after().is_some_and(|after| !self.block.slice(gap(after)).contains(BREAKS))
    }

    fn precedes_operand(&self) -> bool {
        self.after().is_some_and(|after| after.kind.starts_operand()) && self.precedes_on_its_line()
    }
}

fn unquoted<'a>(model: &Model, site: &Site<'a>, habits: &mut Habits<'a>) -> Option<Oddity> {
    let text = site.text();
    if site.notation.has_chosen_marks() {
        return None;
    }
    let marks_rule =
        |name: Token| name.kind == TokenKind::Name && model.find_rule(site.block.slice(name.span)).is_some();
    // `$expr`, from one who marks the uses of rules.
    if text == "$" && site.attached_after().is_some_and(marks_rule) {
        return Some(Oddity::Unquoted);
    }
    if !site.notation.quoted {
        let begins_escape = text == "\\" && site.attached_after().is_some();
        return begins_escape.then_some(Oddity::Unquoted);
    }
    habits.unquoted.insert(text);
    // Brackets and the end of input have readings of their own, and no notation has a use for `=` or `<=`.
    let is_plain =
        site.is_whole_alternative() || text.contains(|c: char| c.is_alphanumeric() || "()[]{}（）$=＝<>".contains(c));
    match text {
        // An arrow may begin a remark.
        "=>" | "<-" if !site.is_whole_alternative() => Some(Oddity::UnquotedPunctuation),
        _ if is_plain => None,
        // The judge has weighed `sum + term` against its other readings.
        "+" | "-" | "*" | "/" | "&&" | "||" if site.is_between_spaces() => None,
        "," | ";" | ":" => Some(Oddity::UnquotedPunctuation),
        "." if !site.is_attached() => Some(Oddity::UnquotedPunctuation),
        "%" | "^" | "!" | "&" if site.is_between_spaces() => Some(Oddity::UnquotedPunctuation),
        _ => Some(Oddity::Unquoted),
    }
}

fn detached_sign(site: &Site<'_>, habits: &mut Habits<'_>) -> Option<Oddity> {
    habits.has_repeating_signs |= matches!(site.text(), "*" | "+");
    if site.is_attached() {
        return None;
    }
    let may_be_infix = site.text() == "+" && site.precedes_operand();
    habits.detaches_suffixes |= !may_be_infix;
    (may_be_infix && !site.notation.has_chosen_marks()).then_some(Oddity::DetachedSign)
}

/// Between two names, a comma may be the terminal of a list. Those in a call part its arguments.
fn joining_comma(site: &Site<'_>, habits: &mut Habits<'_>) -> Option<Oddity> {
    habits.commas += 1;
    let is_name = |token: Token| matches!(token.kind, TokenKind::Name | TokenKind::AngleName);
    let is_in_list = site.text() == "," && is_name(site.before) && site.after().is_some_and(is_name);
    let is_open = is_in_list && !site.notation.has_chosen_marks();
    (is_open && site.block.tokens_of(TokenKind::Call).next().is_none()).then_some(Oddity::JoiningComma)
}

/// In a long list of words, `lambda` is as likely a kind of expression as the empty string. `leer` is German for empty
/// and Spanish for read, and `vazio` may be the type `void`.
fn word_for_nothing(model: &Model, site: &Site<'_>, habits: &mut Habits<'_>) -> Option<Oddity> {
    let word = bare(site.text());
    if !["lambda", "leer", "vacio", "vacío", "vazio", "vide"].iter().any(|known| known.eq_ignore_ascii_case(word)) {
        return None;
    }
    habits.words_for_nothing += 1;
    let is_word =
        |alt: NodeRef<'_>| site.block.slice(alt.span()).chars().all(char::is_alphabetic) && alt.span().len() > 2;
    let is_in_list = site.block.roots().count() > 2 && (site.notation.quoted || site.block.roots().all(is_word));
    let is_symbol_too = || model.undefined.iter().any(|it| model.document().word(it.word) == word);
    (is_in_list || is_symbol_too()).then_some(Oddity::WordForNothing)
}

/// The `or` of `"+" or "-"`, and the `except` of `char except '"'`, in a file that quotes its keywords.
fn is_operator_in_words(model: &Model, site: &Site<'_>) -> bool {
    let is_literal = |token: &Token| token.kind == TokenKind::Literal;
    ["or", "except", "but"].contains(&site.text())
        && site.before.kind.ends_operand()
        && site.precedes_operand()
        && (is_literal(&site.before) || site.later.iter().take(2).any(is_literal))
        && model.find_rule(site.text()).is_none()
}

/// Whether a comment holds another's opening, below a line that begins with a bar. Its own end is then likely missing.
fn swallows_alternatives(comment: &str) -> bool {
    let is_open = |(open, close): (&str, &str)| {
        comment.starts_with(open) && comment.matches(open).count() > comment.matches(close).count()
    };
    [("(*", "*)"), ("/*", "*/")].into_iter().any(is_open)
        && comment.lines().skip(1).any(|line| line.trim_start().starts_with("| "))
}

/// Whether a remark after a `;` is mostly the grammar's own symbols, as in `"(" test ; test ")" body`.
fn goes_on_after_semicolon(model: &Model, site: &Site<'_>) -> bool {
    let Some(remark) = site.text().strip_prefix("; ") else { return false };
    let is_symbol = |word: &&str| model.find_rule(word).is_some() || word.starts_with(['"', '\'', '|', ';']);
    let is_close = site.token.span.start <= site.before.span.end + 1;
    let (words, symbols) = (remark.split_whitespace().count(), remark.split_whitespace().filter(is_symbol).count());
    is_close
        && site.before.kind.ends_operand()
        && symbols * 4 > words * 3
        && (words > 1 || model.find_rule(remark).is_some_and(|rule| model.analysis().is_used(rule)))
}

/// Whether a word or a mark follows an ε that begins its alternative. A rule may: some write `ε A` while they substitute.
fn begins_a_sequence(site: &Site<'_>) -> bool {
    let is_text = |after: Token| matches!(after.kind, TokenKind::Bare | TokenKind::Name);
    matches!(site.before.kind, TokenKind::Define | TokenKind::Bar)
        && site
            .after()
            .is_some_and(|after| is_text(after) && !site.block.slice(after.span).starts_with(char::is_uppercase))
        && site.precedes_on_its_line()
}

/// Whether an ε stands after a symbol, at the end of its rule. An empty literal there may be a slip of another kind.
fn ends_a_sequence(site: &Site<'_>) -> bool {
    let is_last = site.later.iter().all(|it| matches!(it.kind, TokenKind::Comment | TokenKind::Terminator));
    is_last && site.before.kind.ends_operand() && !site.text().is_empty() && !site.text().starts_with(['"', '\''])
}

/// The `>` of `expr>`, in a file that has `<expr>`.
fn closes_a_bare_name(model: &Model, site: &Site<'_>) -> bool {
    let is_angled = |rule| model.names.info(rule).is_angle;
    site.text() == ">"
        && site.before.kind == TokenKind::Name
        && site.is_attached()
        && model.find_rule(site.block.slice(site.before.span)).is_some_and(is_angled)
}

/// Whether a short comment is all of an alternative, or all that tells one from another.
fn hides_symbols(site: &Site<'_>) -> bool {
    const MOST_WORDS: usize = 3;
    let text = site.text();
    if site.notation.quoted || !text.starts_with(['#', '/']) || text.starts_with("/*") || remarks_empty(text) {
        return false;
    }
    let symbols = text[1..].split(" #").next().unwrap_or("").split_whitespace().filter(|word| *word != "/");
    let is_beside =
        !site.block.slice(Span { start: site.before.span.end, end: site.token.span.start }).contains(BREAKS);
    if symbols.count() > MOST_WORDS || !is_beside {
        return false;
    }
    let mut alternatives = site.block.roots().take(100).map(|alt| alt.span());
    let Some(own) = alternatives.clone().filter(|alt| alt.start <= site.token.span.start).last() else { return false };
    let has_twin = alternatives.any(|other| other != own && site.block.slice(other) == site.block.slice(own));
    own.is_empty() || has_twin && own.end == site.before.span.end
}

/// Whether a rule's name is in angle brackets, in a file that names no rule so, and they may mean something: they touch
/// another symbol, as in `List<type>`, or stand apart from the name, as in `item < item >`.
fn is_in_angles_by_chance(model: &Model, site: &Site<'_>) -> bool {
    let touches_name = site.is_attached() && site.before.kind == TokenKind::Name
        || site.attached_after().is_some_and(|after| after.kind == TokenKind::Name);
    let is_odd = if site.notation.quoted { site.text().starts_with("< ") } else { touches_name };
    let is_plain = |rule| !model.names.info(rule).is_angle;
    is_odd && !site.notation.angle_names && model.find_rule(bare(site.text())).is_some_and(is_plain)
}

fn quotes_a_rule(model: &Model, site: &Site<'_>) -> bool {
    let inner = site.text().trim_matches(['"', '\'']);
    let is_padded = inner.starts_with(' ') && inner.ends_with(' ');
    is_padded && model.find_rule(inner.trim()).is_some_and(|rule| !model.analysis().is_used(rule))
}

/// A body that is only `...` is plainly yet to be written.
fn ellipsis(site: &Site<'_>) -> Option<Oddity> {
    let nodes = &site.block.nodes;
    let is_dots = site.token.kind == TokenKind::Ellipsis || site.text().starts_with(['.', '…']);
    if !is_dots || nodes.len() <= 2 || nodes.len() >= 1_000 {
        return None;
    }
    if nodes.iter().any(|node| node.span == site.token.span) {
        return Some(Oddity::Ellipsis);
    }
    let repeats = |node: &Node| matches!(node.kind, NodeKind::Repeat { .. }) && node.span.end == site.token.span.end;
    // Nobody asks for one keyword again and again.
    let oddity =
        if site.before.kind == TokenKind::Literal { Oddity::RepeatedLiteral } else { Oddity::EllipsisAsSuffix };
    (!site.is_attached() && nodes.iter().any(repeats)).then_some(oddity)
}

/// Whether the site is the `(` of `IF(a, b)`, and no rule has that name. `WORD(a | b)` only lacks a space.
fn is_call(model: &Model, site: &Site<'_>) -> bool {
    if site.before.kind != TokenKind::Name || !site.is_attached() || site.text() != "(" {
        return false;
    }
    let mut inside = site.later.iter().take(20).take_while(|it| !matches!(it.kind, TokenKind::Open | TokenKind::Close));
    inside.any(|it| it.kind == TokenKind::Comma)
        && site.block.tokens_of(TokenKind::Comma).next().is_some_and(|first| first.start > site.token.span.start)
        && model.find_rule(site.block.slice(site.before.span)).is_none()
}

/// Whether the site opens an alternative `( sum )` or `[ sum ]`, and `sum` leads back to the rule with nothing before it.
fn closes_cycle(model: &Model, placed: &Placed, site: &Site<'_>) -> bool {
    let Some(owner) = model.rule_of(placed).filter(|&rule| model.analysis().is_left_recursive(rule)) else {
        return false;
    };
    let Some(name) = site.after().filter(|_| !site.notation.has_chosen_marks()) else {
        return false;
    };
    let is_on_cycle = |rule| model.analysis().cycle_members(owner).any(|member| member == rule);
    let closing = site.later.get(1).filter(|it| it.kind == TokenKind::Close);
    let is_only_group = |alt: NodeRef<'_>| closing.is_some_and(|it| alt.span() == site.token.span.cover(it.span));
    model.find_rule(site.block.slice(name.span)).is_some_and(is_on_cycle)
        && site.block.roots().take(100).any(is_only_group)
}

/// Whether a bracket or the start of a body is followed by two operators of one level, which no language has in a row.
fn opens_row_of_operators(site: &Site<'_>) -> bool {
    use TokenKind::{Comma, Literal};
    const LEVELS: [&[&str]; 5] =
        [&["+", "-"], &["*", "/", "%"], &["==", "!=", "<=", ">="], &["+=", "-=", "*=", "/="], &["&&", "||"]];
    // `( "*" "/" )` ends a comment, but `( "*", "/", "%" )` is a list.
    let lists_three = site.later.iter().take(5).map(|it| it.kind).eq([Literal, Comma, Literal, Comma, Literal]);
    if site.text() != "[" && !(site.text() != "{" && lists_three) {
        return false;
    }
    let symbols = site.later.iter().filter(|it| it.kind != TokenKind::Comma);
    let literals = symbols.take_while(|it| it.kind == TokenKind::Literal);
    let mut values = literals.map(|it| site.block.slice(it.span).trim_matches(['"', '\'']));
    let (Some(first), Some(second)) = (values.next(), values.next()) else { return false };
    first != second && LEVELS.iter().any(|level| level.contains(&first) && level.contains(&second))
}

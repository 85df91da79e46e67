//! Points out marks that may belong to a notation of the author's own. No reading that bnfls knows explains them, so
//! each is read in the plainest way, which may well be wrong.

use bnfls_grammar::RuleId;
use bnfls_model::{Code, Model, bare, wording::quoted};
use bnfls_syntax::{Block, NodeRef, Placed, Token, TokenKind};
use bnfls_text::{BREAKS, Span};
use rustc_hash::FxHashSet;

use crate::Finding;

/// More notes than this on one file would not be read.
const MOST_NOTES: usize = 2;
/// With more different unquoted marks than this, the author leaves punctuation bare by habit.
const MOST_SLIPS: usize = 2;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Oddity {
    /// `item#`, in a file that quotes its terminals; or `\d`, in any.
    Unquoted,
    /// The `;` of `digit = [0-9] ;`, in a file that has `";"` and no terminators.
    UnquotedPunctuation,
    /// `first + rest`, in a file whose suffixes are attached.
    DetachedSign,
    /// `"a" | ...`, with no end to the range.
    Ellipsis,
    /// `IF(a, b)`, with no rule `IF`.
    Call,
    /// `atom = NUM | ( sum )`, where that makes `atom` left-recursive.
    IdleBrackets,
    /// `[ "+" "-" ]`, whose brackets may list a choice.
    RowOfOperators,
    /// `item, list`, in a file that has mostly spaces between its symbols.
    JoiningComma,
    /// `[]`, which may be an empty list.
    EmptyBrackets,
    /// `literal = number | string | lambda`, with no rule `lambda` yet.
    Lambda,
    /// `a | | b |`.
    SecondBlank,
}

struct Mark<'a> {
    oddity: Oddity,
    span: Span,
    text: &'a str,
}

/// One token, between its neighbours.
struct Site<'a> {
    block: &'a Block,
    before: Token,
    token: Token,
    /// All the tokens after it.
    later: &'a [Token],
}

#[derive(Default)]
struct Habits<'a> {
    unquoted: FxHashSet<&'a str>,
    /// Whether a suffix stands apart where it can be nothing else, as in `( item + )`.
    detaches_suffixes: bool,
    /// How many pairs of symbols have a comma between them, and how many only a space.
    commas: usize,
    spaces: usize,
    /// How often it has the word `lambda` for nothing.
    lambdas: usize,
}

/// `noted` are the places that have a note already.
pub(crate) fn findings(model: &Model, noted: &[Span]) -> Vec<Finding> {
    let (mut marks, mut seen) = (marks(model), FxHashSet::default());
    marks.retain(|mark| seen.insert(mark.oddity) && !noted.iter().any(|it| it.meets(mark.span)));
    marks.iter().take(MOST_NOTES).map(finding).collect()
}

/// The rules that may well be misread, so that a rewrite could spoil what was meant. They are sorted.
pub fn doubtful_rules(model: &Model) -> Vec<RuleId> {
    // Punctuation is most likely the terminal that it is read as, and what is left out stays left out.
    let is_grave =
        |mark: &Mark<'_>| !matches!(mark.oddity, Oddity::UnquotedPunctuation | Oddity::Ellipsis | Oddity::SecondBlank);
    let marks = marks(model).into_iter().filter(is_grave).map(|mark| mark.span);
    let mut rules: Vec<RuleId> = marks.filter_map(|span| model.rule_at(span.start)).collect();
    // A rule with no body is yet to be written.
    rules.extend(crate::reading::blank_rules(model).filter_map(|finding| finding.rule));
    rules.sort_unstable();
    rules
}

fn marks(model: &Model) -> Vec<Mark<'_>> {
    if model.semantics().is_defined {
        return Vec::new();
    }
    let (mut marks, mut habits) = (Vec::new(), Habits::default());
    for placed in model.document().blocks() {
        let counts = placed.block.error.is_none() && model.rule_of(placed).is_some_and(|rule| !model.is_token(rule));
        if counts {
            marks_in(model, placed, &mut habits, &mut marks);
        }
    }
    let mut nullable = model.grammar().named_rules().filter(|&rule| model.analysis().is_nullable(rule));
    let blank = nullable.find_map(|rule| second_blank(model, rule));
    marks.extend(blank.map(|span| Mark { oddity: Oddity::SecondBlank, span, text: "" }));
    let is_habit = |mark: &Mark<'_>| match mark.oddity {
        Oddity::UnquotedPunctuation => habits.unquoted.len() > MOST_SLIPS,
        Oddity::DetachedSign => habits.detaches_suffixes,
        Oddity::Lambda => habits.lambdas > 1,
        Oddity::JoiningComma => habits.commas * 4 > habits.spaces,
        _ => false,
    };
    marks.retain(|mark| !is_habit(mark));
    marks
}

fn marks_in<'a>(model: &Model, placed: &'a Placed, habits: &mut Habits<'a>, marks: &mut Vec<Mark<'a>>) {
    let block = &*placed.block;
    for (at, pair) in block.tokens.windows(2).enumerate() {
        let site = Site { block, before: pair[0], token: pair[1], later: &block.tokens[at + 2..] };
        habits.spaces += usize::from(site.before.kind.ends_operand() && site.token.kind.starts_operand());
        let oddity = match site.token.kind {
            TokenKind::Comma => joining_comma(model, &site, habits),
            TokenKind::Empty => lambda(model, &site, habits),
            TokenKind::Bare => unquoted(model, &site, habits),
            TokenKind::Postfix => detached_sign(model, &site, habits),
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

    fn precedes_operand(&self) -> bool {
        self.after().is_some_and(|after| {
            let gap = Span { start: self.token.span.end, end: after.span.start };
            after.kind.starts_operand() && !self.block.slice(gap).contains(BREAKS)
        })
    }
}

fn unquoted<'a>(model: &Model, site: &Site<'a>, habits: &mut Habits<'a>) -> Option<Oddity> {
    let text = site.text();
    if model.notation().has_chosen_marks() {
        return None;
    }
    let marks_rule =
        |name: Token| name.kind == TokenKind::Name && model.find_rule(site.block.slice(name.span)).is_some();
    // `$expr`, from one who marks the uses of rules.
    if text == "$" && site.attached_after().is_some_and(marks_rule) {
        return Some(Oddity::Unquoted);
    }
    if !model.notation().quoted {
        let begins_escape = text == "\\" && site.attached_after().is_some();
        return begins_escape.then_some(Oddity::Unquoted);
    }
    habits.unquoted.insert(text);
    // Brackets and the end of input have readings of their own, and no notation has a use for `=` or `<=`.
    let is_plain =
        site.is_whole_alternative() || text.contains(|c: char| c.is_alphanumeric() || "()[]{}（）$=＝<>".contains(c));
    match text {
        _ if is_plain => None,
        // The judge has weighed `sum + term` against its other readings.
        "+" | "-" | "*" | "/" | "&&" | "||" if site.is_between_spaces() => None,
        "," | ";" | ":" => Some(Oddity::UnquotedPunctuation),
        "." if !site.is_attached() => Some(Oddity::UnquotedPunctuation),
        _ => Some(Oddity::Unquoted),
    }
}

fn detached_sign(model: &Model, site: &Site<'_>, habits: &mut Habits<'_>) -> Option<Oddity> {
    if site.is_attached() {
        return None;
    }
    let may_be_infix = site.text() == "+" && site.precedes_operand();
    habits.detaches_suffixes |= !may_be_infix;
    (may_be_infix && !model.notation().has_chosen_marks()).then_some(Oddity::DetachedSign)
}

/// Between two names, a comma may be the terminal of a list. Those in a call part its arguments.
fn joining_comma(model: &Model, site: &Site<'_>, habits: &mut Habits<'_>) -> Option<Oddity> {
    habits.commas += 1;
    let is_name = |token: Token| matches!(token.kind, TokenKind::Name | TokenKind::AngleName);
    let is_in_list = site.text() == "," && is_name(site.before) && site.after().is_some_and(is_name);
    let is_open = is_in_list && !model.notation().has_chosen_marks();
    (is_open && site.block.tokens_of(TokenKind::Call).next().is_none()).then_some(Oddity::JoiningComma)
}

/// In a long list of alternatives, `lambda` is as likely a kind of expression as the empty string.
fn lambda(model: &Model, site: &Site<'_>, habits: &mut Habits<'_>) -> Option<Oddity> {
    let is_lambda = bare(site.text()).eq_ignore_ascii_case("lambda");
    habits.lambdas += usize::from(is_lambda);
    (is_lambda && model.notation().quoted && site.block.roots().count() > 2).then_some(Oddity::Lambda)
}

/// A body that is only `...` is plainly yet to be written.
fn ellipsis(site: &Site<'_>) -> Option<Oddity> {
    let is_dots = site.token.kind == TokenKind::Ellipsis || site.text().starts_with(['.', '…']);
    let is_symbol = || site.block.nodes.iter().any(|node| node.span == site.token.span);
    (is_dots && site.block.nodes.len() > 2 && site.block.nodes.len() < 1_000 && is_symbol()).then_some(Oddity::Ellipsis)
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
    let Some(name) = site.after().filter(|_| !model.notation().has_chosen_marks()) else {
        return false;
    };
    let is_on_cycle = |rule| model.analysis().cycle_members(owner).any(|member| member == rule);
    let closing = site.later.get(1).filter(|it| it.kind == TokenKind::Close);
    let is_only_group = |alt: NodeRef<'_>| closing.is_some_and(|it| alt.span() == site.token.span.cover(it.span));
    model.find_rule(site.block.slice(name.span)).is_some_and(is_on_cycle)
        && site.block.roots().take(100).any(is_only_group)
}

/// Whether a bracket is followed by two operators of one level, which no language has in a row.
fn opens_row_of_operators(site: &Site<'_>) -> bool {
    use TokenKind::{Comma, Literal};
    const LEVELS: [&[&str]; 5] =
        [&["+", "-"], &["*", "/", "%"], &["==", "!=", "<=", ">="], &["+=", "-=", "*=", "/="], &["&&", "||"]];
    // `( "*" "/" )` ends a comment, but `( "*", "/", "%" )` is a list.
    let lists_three = site.later.iter().take(5).map(|it| it.kind).eq([Literal, Comma, Literal, Comma, Literal]);
    if site.text() != "[" && !(site.text() == "(" && lists_three) {
        return false;
    }
    let symbols = site.later.iter().filter(|it| it.kind != TokenKind::Comma);
    let literals = symbols.take_while(|it| it.kind == TokenKind::Literal);
    let mut values = literals.map(|it| site.block.slice(it.span).trim_matches(['"', '\'']));
    let (Some(first), Some(second)) = (values.next(), values.next()) else { return false };
    first != second && LEVELS.iter().any(|level| level.contains(&first) && level.contains(&second))
}

/// The second blank alternative of `rule`. One may mean nothing, but nobody says that twice: in `op ::= && | ||` the
/// author means an operator, which dropping one of them would destroy.
pub fn second_blank(model: &Model, rule: RuleId) -> Option<Span> {
    let empty = model.grammar().alternatives(rule).iter().filter(|&&alt| model.grammar().symbols(alt).is_empty());
    empty.map(|&alt| model.alt_span(alt)).filter(|span| span.is_empty()).nth(1)
}

fn finding(mark: &Mark<'_>) -> Finding {
    let text = quoted(mark.text);
    let (message, help) = match mark.oddity {
        Oddity::Unquoted | Oddity::UnquotedPunctuation => (
            format!("{text} has no quotes and no meaning that bnfls knows here, so it is read as a terminal"),
            "if it is one, put it in quotes; if not, the sets and conflicts around it are wrong",
        ),
        Oddity::DetachedSign => (
            format!("{text} stands between two symbols, and is read as \"one or more\" of the first"),
            "if that is meant, write it right after its symbol; a terminal needs quotes, and a sequence only a space",
        ),
        Oddity::Ellipsis => (
            format!("what {text} leaves out is not known, so it is read as one terminal"),
            "write out what it stands for, or a range such as `\"a\" | ... | \"z\"`; if it is a terminal, put it in quotes",
        ),
        Oddity::Call => (
            format!("{text} has no rule, so it is read as a terminal, and its arguments as a sequence"),
            "if it takes arguments, define it as a rule with parameters",
        ),
        Oddity::IdleBrackets => (
            "these brackets are not read as terminals, which makes the rule left-recursive".to_owned(),
            "if they are terminals, put them in quotes",
        ),
        Oddity::RowOfOperators => (
            "the operators in these brackets are read as a sequence".to_owned(),
            "if any one of them is meant, put bars between them, and use parentheses unless it may be left out",
        ),
        Oddity::JoiningComma => (
            "this comma is read as joining two symbols, as a space does elsewhere in the file".to_owned(),
            "if it is a terminal, put it in quotes; if not, a space will do",
        ),
        Oddity::EmptyBrackets => (
            "these brackets hold nothing, so they are read as the empty string".to_owned(),
            "if they are terminals, put them in quotes",
        ),
        Oddity::Lambda => (
            format!("{text} has no rule, so it is read as the empty string"),
            "if that is meant, write `ε`; if not, give it a rule, or put it in quotes",
        ),
        Oddity::SecondBlank => (
            "this rule has several blank alternatives, and each is read as the empty string".to_owned(),
            "take away the bars that part nothing; if a bar is a terminal, put it in quotes",
        ),
    };
    Finding::new(Code::OtherReading, mark.span, message).note("help", help.to_owned())
}

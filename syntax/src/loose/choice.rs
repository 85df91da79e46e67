//! What a text leaves open. The judge tries these choices, `other-reading` words them, and a comment fixes them.

use crate::{
    notation::{Bracket, Escapes, Family, Notation, Versions},
    spellings::{MAYBE_EMPTY, maybe_empty},
};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Terminals {
    /// All punctuation belongs to the notation.
    Quoted,
    /// As `Quoted`, but punctuation that is no operator is a terminal.
    Mixed,
    /// Punctuation is a terminal unless its use shows otherwise.
    Bare,
}

/// One answer to one question about a text. The judge tries them in this order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Choice {
    /// Read by another notation altogether.
    Notation(Family),
    HidingAngles(bool),
    Commas(bool),
    SpacedNames(bool),
    Terminator(Option<char>),
    SemicolonComments(bool),
    ArrowActions(bool),
    MarkedActions(bool),
    OtherDefine(&'static str),
    Escapes(Escapes),
    Letters(bool),
    Separator(char),
    DoubleBars(bool),
    /// Whether `[ ]`, `{ }` and `? * +` are operators, among bare terminals.
    Operators(bool),
    Square(Bracket),
    Curly(Bracket),
    Suffixes(bool),
    Optional(Option<&'static str>),
    FlushContinuations(bool),
    LinesAreAlternatives(bool),
    TerminalBars(bool),
    InfixSigns(bool),
    JoiningPlus(bool),
    Terminals(Terminals),
    TerminalParentheses(bool),
    EmptyBeforeBar(bool),
    Empty(Option<&'static str>),
    /// The judge never tries this: it takes the names of the whole file.
    Versions(Versions),
}

/// How a comment spells each choice that an author can make. `empty` also takes a mark.
#[rustfmt::skip]
const COMMENTS: &[(&str, &str, Choice)] = &[
    ("brackets", "operators", Choice::Operators(true)),
    ("brackets", "terminals", Choice::Operators(false)),
    ("square", "options", Choice::Square(Bracket::Option)),
    ("square", "classes", Choice::Square(Bracket::Class)),
    ("square", "groups", Choice::Square(Bracket::Group)),
    ("square", "terminals", Choice::Square(Bracket::Terminal)),
    ("curly", "repetitions", Choice::Curly(Bracket::Repetition)),
    ("curly", "groups", Choice::Curly(Bracket::Group)),
    ("curly", "terminals", Choice::Curly(Bracket::Terminal)),
    ("parentheses", "groups", Choice::TerminalParentheses(false)),
    ("parentheses", "terminals", Choice::TerminalParentheses(true)),
    ("symbols", "letters", Choice::Letters(true)),
    ("symbols", "words", Choice::Letters(false)),
    ("terminals", "quoted", Choice::Terminals(Terminals::Quoted)),
    ("terminals", "mixed", Choice::Terminals(Terminals::Mixed)),
    ("terminals", "bare", Choice::Terminals(Terminals::Bare)),
    ("signs", "terminals", Choice::InfixSigns(true)),
    ("signs", "operators", Choice::InfixSigns(false)),
    ("separator", "slash", Choice::Separator('/')),
    ("separator", "bar", Choice::Separator('|')),
    ("terminator", "semicolon", Choice::Terminator(Some(';'))),
    ("terminator", "dot", Choice::Terminator(Some('.'))),
    ("terminator", "comma", Choice::Terminator(Some(','))),
    ("terminator", "none", Choice::Terminator(None)),
    ("lines", "alternatives", Choice::LinesAreAlternatives(true)),
    ("lines", "sequence", Choice::LinesAreAlternatives(false)),
    ("first-bar", "empty", Choice::EmptyBeforeBar(true)),
    ("first-bar", "layout", Choice::EmptyBeforeBar(false)),
    ("marks", "actions", Choice::MarkedActions(true)),
    ("marks", "text", Choice::MarkedActions(false)),
    ("empty", "none", Choice::Empty(None)),
    ("versions", "last", Choice::Versions(Versions::Last)),
    ("versions", "merged", Choice::Versions(Versions::Merged)),
];

/// "`here`; read `there`, …": how the file is read, and how it would be after a choice.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Wording {
    pub here: String,
    pub there: String,
}

impl Choice {
    /// The choice that `bnfls: VERB WORD` makes; `None` if the verb is about something else.
    pub fn from_comment(verb: &str, word: &str) -> Option<Result<Self, String>> {
        if verb == "notation" {
            return Some(word.parse().map(Self::Notation));
        }
        let known = COMMENTS.iter().find(|entry| (entry.0, entry.1) == (verb, word)).map(|entry| entry.2);
        let mark = maybe_empty(word).filter(|_| verb == "empty").map(|mark| Self::Empty(Some(mark.spelling)));
        let words = Self::words_after(verb);
        let expected = || words.iter().map(|word| format!("`{word}`")).collect::<Vec<_>>().join(" or ");
        (!words.is_empty()).then(|| known.or(mark).ok_or_else(|| format!("`bnfls: {verb}` takes {}", expected())))
    }

    /// The verbs of the comments that choose a reading.
    pub fn verbs() -> Vec<&'static str> {
        let mut verbs: Vec<&str> = ["notation"].into_iter().chain(COMMENTS.iter().map(|entry| entry.0)).collect();
        verbs.dedup();
        verbs
    }

    /// The words that may follow one of [`Self::verbs`].
    pub fn words_after(verb: &str) -> Vec<&'static str> {
        let mut words: Vec<&str> = COMMENTS.iter().filter(|entry| entry.0 == verb).map(|entry| entry.1).collect();
        match verb {
            "notation" => words.extend(Family::ALL.map(Family::name)),
            "empty" => words.extend(MAYBE_EMPTY.iter().map(|mark| mark.spelling).filter(|&mark| mark != "none")),
            _ => {}
        }
        words
    }

    /// What follows `bnfls:` in the comment that makes this choice, if an author can make it.
    pub fn comment(self) -> Option<String> {
        match self {
            Self::Notation(family) => Some(format!("notation {family}")),
            Self::Empty(Some("none")) => None,
            Self::Empty(Some(mark)) => Some(format!("empty {mark}")),
            _ => COMMENTS.iter().find(|entry| entry.2 == self).map(|(verb, word, _)| format!("{verb} {word}")),
        }
    }

    pub fn answers_the_same_as(self, other: Self) -> bool {
        std::mem::discriminant(&self) == std::mem::discriminant(&other)
    }

    pub(crate) fn apply(self, notation: &mut Notation) {
        let habits = &mut notation.habits;
        match self {
            // The judge begins anew from another notation, and from quoted or bare terminals.
            Self::Notation(_) => {}
            Self::Terminals(terminals) => habits.stray_terminals = notation.quoted && terminals == Terminals::Mixed,
            Self::HidingAngles(value) => {
                habits.hiding_angles = value;
                notation.angle_names &= !value;
            }
            Self::Commas(value) => notation.commas = value,
            Self::SpacedNames(value) => notation.spaced_names = value,
            Self::Terminator(mark) => notation.terminator = mark,
            Self::SemicolonComments(value) => habits.semicolon_comments = value,
            Self::ArrowActions(value) => habits.arrow_actions = value,
            Self::MarkedActions(value) => habits.marked_actions = value,
            Self::OtherDefine(define) => drop(habits.other_defines.insert(define)),
            Self::Escapes(escapes) => notation.escapes = escapes,
            Self::Letters(_) | Self::Operators(_) if notation.quoted => {}
            Self::Letters(value) => (notation.letters, notation.postfix) = (value, !value),
            Self::Separator(mark) => notation.separator = mark,
            Self::Operators(true) => {
                (notation.square, notation.curly, notation.postfix) = (Bracket::Option, Bracket::Repetition, true);
            }
            Self::Operators(false) => {
                (notation.square, notation.curly, notation.postfix) = (Bracket::Terminal, Bracket::Terminal, false);
            }
            Self::Square(meaning) => notation.square = meaning,
            Self::Curly(meaning) => notation.curly = meaning,
            Self::Suffixes(value) => notation.postfix = value,
            Self::Optional(suffix) => habits.optional = suffix,
            Self::FlushContinuations(value) => habits.flush_continuations = value,
            Self::LinesAreAlternatives(value) => habits.lines_are_alternatives = value,
            Self::DoubleBars(value) => habits.double_bars = value,
            Self::TerminalBars(value) => habits.terminal_bars = value,
            Self::InfixSigns(value) => habits.infix_signs = value,
            Self::JoiningPlus(value) => habits.joining_plus = value,
            Self::TerminalParentheses(value) => habits.terminal_parentheses = value,
            Self::EmptyBeforeBar(value) => habits.empty_before_bar = value,
            Self::Empty(mark) => habits.empty = mark,
            Self::Versions(versions) => notation.versions = Some(versions),
        }
    }

    /// The answer that `notation` gives to this choice's question.
    pub fn as_made_in(self, notation: &Notation) -> Self {
        let habits = &notation.habits;
        match self {
            Self::Notation(_) => Self::Notation(notation.family),
            Self::Terminals(_) if !notation.quoted => Self::Terminals(Terminals::Bare),
            Self::Terminals(_) if habits.stray_terminals => Self::Terminals(Terminals::Mixed),
            Self::Terminals(_) => Self::Terminals(Terminals::Quoted),
            Self::HidingAngles(_) => Self::HidingAngles(habits.hiding_angles),
            Self::Commas(_) => Self::Commas(notation.commas),
            Self::SpacedNames(_) => Self::SpacedNames(notation.spaced_names),
            Self::Terminator(_) => Self::Terminator(notation.terminator),
            Self::SemicolonComments(_) => Self::SemicolonComments(habits.semicolon_comments),
            Self::ArrowActions(_) => Self::ArrowActions(habits.arrow_actions),
            Self::MarkedActions(_) => Self::MarkedActions(habits.marked_actions),
            Self::OtherDefine(_) | Self::Versions(_) => self,
            Self::Escapes(_) => Self::Escapes(notation.escapes),
            Self::Letters(_) => Self::Letters(notation.letters),
            Self::Separator(_) => Self::Separator(notation.separator),
            Self::Operators(value) => Self::Operators(!value),
            Self::Square(_) => Self::Square(notation.square),
            Self::Curly(_) => Self::Curly(notation.curly),
            Self::Suffixes(_) => Self::Suffixes(notation.postfix),
            Self::Optional(_) => Self::Optional(habits.optional),
            Self::FlushContinuations(_) => Self::FlushContinuations(habits.flush_continuations),
            Self::LinesAreAlternatives(_) => Self::LinesAreAlternatives(habits.lines_are_alternatives),
            Self::DoubleBars(_) => Self::DoubleBars(habits.double_bars),
            Self::TerminalBars(_) => Self::TerminalBars(habits.terminal_bars),
            Self::InfixSigns(_) => Self::InfixSigns(habits.infix_signs),
            Self::JoiningPlus(_) => Self::JoiningPlus(habits.joining_plus),
            Self::TerminalParentheses(_) => Self::TerminalParentheses(habits.terminal_parentheses),
            Self::EmptyBeforeBar(_) => Self::EmptyBeforeBar(habits.empty_before_bar),
            Self::Empty(_) => Self::Empty(habits.empty),
        }
    }

    /// How to tell an author that the file, which is read by `notation`, could be read with this choice.
    pub fn wording(self, notation: &Notation) -> Wording {
        let now = self.as_made_in(notation);
        let subject = match (now, self) {
            (Self::Empty(Some(mark)), _) | (_, Self::Empty(Some(mark))) => format!("`{mark}` is"),
            (Self::Terminator(Some(mark)), _) | (_, Self::Terminator(Some(mark))) => format!("a final `{mark}` is"),
            _ => now.subject().to_owned(),
        };
        Wording { here: format!("{subject} read {}", now.meaning()), there: self.meaning() }
    }

    fn subject(self) -> &'static str {
        match self {
            Self::Operators(false) => "unquoted brackets are",
            Self::Operators(true) => "unquoted brackets and suffixes are",
            Self::Square(_) => "square brackets are",
            Self::Curly(_) => "unquoted braces are",
            Self::TerminalParentheses(_) => "the parentheses around a sequence are",
            Self::Letters(_) => "a run of letters is",
            Self::Terminals(_) => "unquoted punctuation is",
            Self::InfixSigns(_) => "a sign between two symbols is",
            Self::Separator(_) => "`/` is",
            Self::LinesAreAlternatives(_) => "the lines of a rule are",
            Self::EmptyBeforeBar(_) => "a bar before the first alternative is",
            Self::MarkedActions(_) => "a name after `#` or `@` is",
            _ => "the file is",
        }
    }

    fn meaning(self) -> String {
        let meaning = match self {
            Self::Notation(family) => return format!("as {family} notation"),
            Self::Operators(true) => "as operators",
            Self::Terminals(Terminals::Quoted) => "as part of the notation",
            Self::Terminals(Terminals::Mixed) => "as terminals where it is no operator",
            Self::Terminals(Terminals::Bare) => "as terminals wherever it can be",
            Self::Square(Bracket::Option) => "as options",
            Self::Square(Bracket::Class) => "as character classes",
            Self::Square(Bracket::Group) | Self::Curly(Bracket::Group) | Self::TerminalParentheses(false) => {
                "as groups"
            }
            Self::Curly(Bracket::Repetition) => "as repetitions",
            Self::Letters(true) => "letter by letter",
            Self::Letters(false) => "as one symbol",
            Self::InfixSigns(false) => "as an operator",
            Self::Separator('/') => "as the mark between alternatives",
            Self::Terminator(Some(_)) => "as the end of its rule",
            Self::LinesAreAlternatives(true) => "as alternatives",
            Self::LinesAreAlternatives(false) => "as one sequence",
            Self::EmptyBeforeBar(true) => "as the end of an empty alternative",
            Self::EmptyBeforeBar(false) => "as layout",
            Self::MarkedActions(true) => "as an action",
            Self::MarkedActions(false) => "as a comment or a terminal",
            Self::Empty(Some(_)) => "as the empty string",
            Self::Empty(None) | Self::Terminator(None) | Self::Separator(_) | Self::InfixSigns(true) => "as a terminal",
            _ => "as terminals",
        };
        meaning.to_owned()
    }
}

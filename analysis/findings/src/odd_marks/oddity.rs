//! The kinds of odd mark, and what is said of each.

use bnfls_model::{Code, wording::quoted};

use super::Mark;
use crate::Finding;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Oddity {
    /// `item#`, in a file that quotes its terminals; or `\d`, in any.
    Unquoted,
    /// The `;` of `digit = [0-9] ;`, in a file that has `";"` and no terminators.
    UnquotedPunctuation,
    /// `first + rest`, in a file whose suffixes are attached.
    DetachedSign,
    /// `"a" | ...`, with no end to the range.
    Ellipsis,
    /// `name ...`, in a file that repeats with `*` or `+`.
    EllipsisAsSuffix,
    /// `"int" "double" ...`.
    RepeatedLiteral,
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
    WordForNothing,
    /// The `3` of `items → item items | 3`, if it is only ever used so.
    LoneEnding,
    /// The `" "` of `args → list | " "`, likewise.
    LoneSpace,
    /// `ε x`, in which the `x` may be a remark.
    BesideEpsilon,
    /// `else stmt ε`, in which a bar may be missing.
    AfterSymbols,
    /// `print expr> ;`.
    LostAngle,
    /// The `# num` of `operand → reg | # num`, among bare terminals.
    Comment,
    /// `List<type>` or `item < item >`, where no rule's name has angle brackets.
    Angles,
    /// `" chars "`, beside a rule `chars` that nothing uses.
    QuotedRule,
    /// `"+" or "-"`.
    OperatorInWords,
    /// A comment that is not closed before the next one.
    OpenComment,
    /// The `; test ")"` of `"(" test ; test ")"`.
    Semicolon,
    /// `a | | b |`.
    SecondBlank,
}

impl Oddity {
    /// Whether a rewrite could spoil what was meant. Punctuation is most likely the terminal that it is read as, a
    /// comment goes with its alternative, and what is left out or stands alone stays so.
    pub fn is_grave(self) -> bool {
        use Oddity::{Comment, Ellipsis, LoneEnding, LoneSpace, SecondBlank, UnquotedPunctuation};
        !matches!(self, UnquotedPunctuation | Comment | Ellipsis | LoneEnding | LoneSpace | SecondBlank)
    }
}

pub(super) fn finding(mark: &Mark<'_>) -> Finding {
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
        Oddity::EllipsisAsSuffix | Oddity::RepeatedLiteral => (
            format!("{text} is read as \"one or more\" of the symbol before it"),
            "if that is meant, write `+` right after that symbol; if it leaves something out, write that",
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
            "these operators are read as a sequence".to_owned(),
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
        Oddity::WordForNothing => (
            format!("{text} has no rule, so it is read as the empty string"),
            "if that is meant, write `ε`; if not, give it a rule, or put it in quotes",
        ),
        Oddity::LoneEnding => (
            format!(
                "{text} is read as a terminal, though it only stands alone and ends lists, as the empty string would"
            ),
            "if it means nothing, write `ε`",
        ),
        Oddity::LoneSpace => (
            format!("{text} is read as a space in the input, though it only stands alone, as the empty string would"),
            "if it means nothing, write `ε`",
        ),
        Oddity::BesideEpsilon => (
            format!("what follows {text} is read as symbols, so this alternative is not empty"),
            "if it is a remark, make it a comment",
        ),
        Oddity::AfterSymbols => (
            format!("{text} follows other symbols, so it adds nothing, and this alternative is not empty"),
            "if it is an alternative of its own, put a bar before it",
        ),
        Oddity::LostAngle => (
            format!("{text} is read as a terminal, though it may close the name before it"),
            "if it does, open that name with `<`; if not, put a space between them",
        ),
        Oddity::Comment => (
            format!("{text} is read as a comment, which leaves its alternative empty or the same as another"),
            "if its first mark is a terminal, put that in quotes; if the alternative is meant to be empty, write `ε`",
        ),
        Oddity::Angles => (
            format!("{text} is read as the name of a rule, and its brackets as no symbols"),
            "if they are terminals, put quotes around them; if they repeat, write `{ }`; if neither, leave them out",
        ),
        Oddity::QuotedRule => (
            format!("{text} is read as one literal, and not as a rule between two quotes"),
            "if the quotes are terminals, put each in quotes of the other kind",
        ),
        Oddity::OperatorInWords => (
            format!("{text} has no rule, so it is read as a terminal"),
            "if it is one, put it in quotes; a choice is written `a | b`, and an exception `a - b`",
        ),
        Oddity::OpenComment => (
            "this comment is not closed before the next one, and so takes in the alternatives between them".to_owned(),
            "close it where it is meant to end",
        ),
        Oddity::Semicolon => (
            "the text after this `;` is read as a comment, though it looks like symbols".to_owned(),
            "if the `;` is a terminal, put it in quotes",
        ),
        Oddity::SecondBlank => (
            "this rule has several blank alternatives, and each is read as the empty string".to_owned(),
            "take away the bars that part nothing; if a bar is a terminal, put it in quotes",
        ),
    };
    Finding::new(Code::OtherReading, mark.span, message).note("help", help.to_owned())
}

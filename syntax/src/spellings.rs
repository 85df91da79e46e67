//! The ways in which people spell the marks of a grammar. Each stands here and nowhere else, so a new spelling is one
//! more entry.

/// Defining operators, each before those that it begins with.
#[rustfmt::skip]
pub(crate) const DEFINES: [&str; 45] = [
    ":::=", "::==", "::=>", "::=", "::-", "⩴", ":==", ":=", ":-", "≔", "≝", "--->", "-->", "->>",
    "->", "–>", "—>", "−>", "―>", "===", "==>", "=>", "→", "⟶", "⇒", "⟹", "➔", "⇨", "⇾",
    "➝", "➜", "↦", "🡪", "\u{f0e0}", "\u{f0ae}", "&rarr;", "-&gt;", "<--", "<-", "←", "=::", "|=", "=", "::", ":",
];

/// Stands for the operator in a table of productions, which has only a space or a tab there.
pub(crate) const NO_DEFINE: &str = " ";

pub(crate) fn is_arrow(define: &str) -> bool {
    !define.starts_with([':', '⩴', '≔', '≝']) && !is_everyday(define)
}

/// Prose and programs are full of `=` and `:`.
pub(crate) fn is_everyday(define: &str) -> bool {
    matches!(define, "=" | ":" | "::" | "===" | "|=")
}

/// Beside another operator, these write the steps of a derivation.
pub(crate) fn is_double_arrow(define: &str) -> bool {
    matches!(define, "=>" | "==>" | "⇒" | "⟹")
}

/// The opening and the closing of a comment. A line comment has no closing.
#[rustfmt::skip]
pub(crate) const COMMENTS: [(&str, &str); 9] =
    [("//", ""), ("#", ""), ("/*", "*/"), ("(*", "*)"), ("--", ""), (";", ""), ("%", ""), ("<!--", "-->"), ("{- ", " -}")];

/// The style of the comment that `text` would begin, as an index into [`COMMENTS`].
pub(crate) fn comment_style(text: &str) -> Option<usize> {
    COMMENTS.iter().position(|(open, _)| text.starts_with(open))
}

/// What stands around a name: typed, typeset, or escaped for Markdown.
const ANGLES: [(&str, &str); 7] =
    [("<", ">"), ("⟨", "⟩"), ("〈", "〉"), ("‹", "›"), ("\\<", "\\>"), ("&lt;", "&gt;"), ("＜", "＞")];

/// What follows the angle bracket that opens `text`.
pub(crate) fn after_angle(text: &str) -> Option<&str> {
    // Asked at every token, so the first byte goes first.
    let first = *text.as_bytes().first()?;
    ANGLES.iter().filter(|(open, _)| open.as_bytes()[0] == first).find_map(|(open, _)| text.strip_prefix(open))
}

/// The length of the closing angle bracket that begins `text`.
pub(crate) fn closing_angle_len(text: &str) -> Option<usize> {
    ANGLES.iter().find(|(_, close)| text.starts_with(close)).map(|(_, close)| close.len())
}

/// What a few authors put around names in place of angle brackets: other brackets, or Markdown's emphasis.
const NAME_BRACKETS: [(&str, &str); 4] = [("[", "]"), ("{", "}"), ("**", "**"), ("*", "*")];

/// The bracket that opens `text`, and the `digit` of its `[digit]` or `*digit*`.
pub(crate) fn in_name_brackets(text: &str) -> Option<(&'static str, &str)> {
    if !text.starts_with(['[', '{', '*']) {
        return None;
    }
    let &(open, close) = NAME_BRACKETS.iter().find(|(open, _)| text.starts_with(*open))?;
    let inner = text.strip_prefix(open).filter(|inner| inner.starts_with(char::is_alphabetic))?;
    let after = inner.trim_start_matches(|c: char| c.is_alphanumeric() || c == '_' || c == '-' || c == '\'');
    after.starts_with(close).then(|| (open, &inner[..inner.len() - after.len()]))
}

/// Whether [`bare`] would take something off.
pub fn is_bracketed(name: &str) -> bool {
    bare(name).len() != name.len()
}

/// A name without its brackets.
pub fn bare(name: &str) -> &str {
    let Some(inner) = after_angle(name) else {
        let whole = in_name_brackets(name).filter(|(open, inner)| inner.len() + 2 * open.len() == name.len());
        return whole.map_or(name, |(_, inner)| inner);
    };
    let mut closings = ANGLES.iter().rev().filter(|(_, close)| close.as_bytes().last() == inner.as_bytes().last());
    closings.find_map(|(_, close)| inner.strip_suffix(close)).unwrap_or(inner).trim()
}

/// The bar, and what keyboards and PDFs give in its place.
pub(crate) fn is_bar(c: char) -> bool {
    matches!(c, '|' | '∣' | '│' | '¦' | '｜' | '┃' | '⏐' | '❘' | '⎮')
}

/// `? * +`, typed or typeset.
pub(crate) fn is_suffix(c: char) -> bool {
    matches!(c, '?' | '*' | '+' | '∗' | '⁺')
}

/// What may begin an unquoted keyword: `%token`, `@import`, `?i32`, `:else`.
pub(crate) const WORD_MARKS: [char; 4] = ['%', '@', '?', ':'];
/// What may begin one only in a list of such: `.text | .data`.
pub(crate) const LIST_MARKS: [char; 4] = ['.', '$', '#', '-'];

/// The length of the three or so dots that begin `text`, on any keyboard.
pub(crate) fn ellipsis_len(text: &str) -> Option<usize> {
    [".....", "....", "...", ". . .", "……", "…", "⋯", "．．．", "···"]
        .into_iter()
        .find(|dots| text.starts_with(dots))
        .map(str::len)
}

/// How standards write "optional" after a symbol, each before those that it ends with.
pub(crate) const OPTIONAL: [&str; 6] = ["<sub>opt</sub>", "(opt)", "_opt", "-opt", "ₒₚₜ", "opt"];

/// The mark of `E'`, on any keyboard.
pub fn is_prime(c: char) -> bool {
    matches!(c, '\'' | '′' | '’' | '″' | '´' | '`')
}

/// The letter epsilon, in its many shapes, of which the last is the Symbol font's. It is nothing wherever it stands.
pub(crate) fn is_epsilon(c: char) -> bool {
    matches!(c, 'ε' | 'ϵ' | '𝜀' | 'ɛ' | 'Ɛ' | '𝜖' | '𝛆' | 'ℇ' | 'ԑ' | '\u{f065}')
}

/// Nothing, as markup and tools spell it, each before those that it begins with.
#[rustfmt::skip]
pub(crate) const MARKED_UP_EMPTY: [&str; 13] = [
    "$\\varepsilon$", "$\\epsilon$", "$\\lambda$", "$ \\varepsilon $", "$ \\epsilon $", "\\varepsilon", "\\epsilon",
    "\\lambda", "&epsilon;", "&lambda;", "%empty", "%epsilon", "\\L",
];

#[rustfmt::skip]
const EMPTY_WORDS: [&str; 32] = [
    "eps", "epsilon", "épsilon", "epsylon", "epsilion", "epislon",
    "empty", "nothing", "lambda", "\\lambda", "λ", "𝜆", "𝛌", "𝝀", "𝝺", "𝞴",
    "Λ", "є", "Є", "ε", "ϵ",
    "empty string", "empty-string", "empty_string", "vazio", "vacio", "vacío", "vide", "leer", "vuoto", "пусто",
    "空",
];

/// Whether a word says "nothing". It means that as a whole alternative, if no rule defines it.
pub(crate) fn says_empty(word: &str) -> bool {
    // `_empty_list_`, in Markdown's italics.
    let word = word.strip_prefix('_').and_then(|inner| inner.strip_suffix('_')?.split('_').next()).unwrap_or(word);
    // `TK_EPS`, from one who gives every terminal a prefix. `TK_EMPTY` may well be a keyword.
    let is_epsilon = |last: &str| ["eps", "epsilon"].iter().any(|known| known.eq_ignore_ascii_case(last));
    EMPTY_WORDS.iter().any(|known| known.eq_ignore_ascii_case(word))
        || word.split_once('_').is_some_and(|(prefix, last)| prefix.starts_with(['t', 'T']) && is_epsilon(last))
}

/// Whether a rule's name says that it derives nothing: `empty`, `null_statement`.
pub fn is_named_empty(name: &str) -> bool {
    says_empty(name)
        || name.chars().count() == 1
        || remarks_empty(name)
        || ["empty", "Empty"].iter().any(|word| name.contains(word))
}

/// Whether a comment says that nothing stands in its place: `/* empty */`, `// no arguments`.
pub fn remarks_empty(comment: &str) -> bool {
    let is_telling = |word: &str| {
        says_empty(word)
            || ["no", "none", "blank", "null", "bnfls"].iter().any(|known| known.eq_ignore_ascii_case(word))
    };
    comment.split(|c: char| !c.is_alphanumeric()).any(is_telling)
}

/// What one course writes for nothing and another uses as a terminal.
pub(crate) struct MaybeEmpty {
    pub spelling: &'static str,
    /// How likely it is to mean nothing before its use is looked at: above 0, more likely than not.
    pub leaning: i32,
}

const fn maybe(spelling: &'static str, leaning: i32) -> MaybeEmpty {
    MaybeEmpty { spelling, leaning }
}

#[rustfmt::skip]
pub(crate) const MAYBE_EMPTY: [MaybeEmpty; 65] = [
    maybe("'\\L'", 6), maybe("\"\\L\"", 6),
    maybe("\"ε\"", 6), maybe("'ε'", 6), maybe("\"ϵ\"", 6), maybe("'ϵ'", 6), maybe("\"λ\"", 2), maybe("'λ'", 2),
    maybe("\"epsilon\"", 2), maybe("'epsilon'", 2), maybe("\"empty\"", -5), maybe("'empty'", -5),
    maybe("\"e\"", -10), maybe("'e'", -10), maybe("\"E\"", -10), maybe("'E'", -10),
    maybe("∈", 6), maybe("€", 2), maybe("∅", 2), maybe("Ø", 2), maybe("ø", 2), maybe("£", -2), maybe("Ɛ", 6),
    maybe("∊", 6), maybe("ℰ", 6), maybe("϶", 6), maybe("ξ", 2), maybe("∑", -2), maybe("Σ", -2), maybe("Ε", 2),
    maybe("φ", -2), maybe("ϕ", -2), maybe("Φ", -2), maybe("⊥", -5),
    // What becomes of an ε from DOS, or from UTF-8, that is saved as Latin-1.
    maybe("î", 2), maybe("Îµ", 6),
    maybe("EMPTY", 2), maybe("NOTHING", 2), maybe("LAMBDA", -2), maybe("VAZIO", 2), maybe("VACIO", 2),
    maybe("VIDE", 2), maybe("LEER", -2),
    maybe("<null>", -2), maybe("<nil>", -2), maybe("<none>", 2), maybe("<e>", -2), maybe("<>", -2),
    maybe("null", -5), maybe("NULL", -5), maybe("nil", -5), maybe("NIL", -5), maybe("none", -5), maybe("None", -5),
    maybe("e", -5), maybe("E", -5), maybe("#", -5), maybe("@", -5), maybe("^", -5), maybe("~", -5), maybe("&", -5),
    maybe("$", -5), maybe("_", -5), maybe("!", -8), maybe("?", -8),
];

/// `"λ"` or `'ε'`. Where that means nothing, it does so among other symbols too.
pub(crate) fn is_quoted_letter(spelling: &str) -> bool {
    spelling.starts_with(['"', '\'']) && !spelling.is_ascii()
}

pub(crate) fn maybe_empty(spelling: &str) -> Option<&'static MaybeEmpty> {
    // A space that has slipped into `" λ"` changes nothing.
    let is_alike =
        |known: &str| spelling.len() <= known.len() + 2 && spelling.chars().filter(|&c| c != ' ').eq(known.chars());
    let is_padded = is_quoted_letter(spelling);
    MAYBE_EMPTY.iter().find(|known| known.spelling == spelling || is_padded && is_alike(known.spelling))
}

/// The usual bracket for one of full width, as a Chinese or Japanese keyboard gives it. Any other text stays.
pub(crate) fn narrow(mark: &str) -> &str {
    match mark {
        "［" => "[",
        "］" => "]",
        "｛" => "{",
        "｝" => "}",
        _ => mark,
    }
}

/// Whether an action only says how an operator binds: yacc's `%prec NEG`, or ANTLR's `<assoc=right>`.
pub fn states_precedence(action: &str) -> bool {
    action.starts_with("%prec") || action.strip_prefix('<').is_some_and(|inner| inner.trim_start().starts_with("assoc"))
}

/// Lines after which the rules describe tokens.
pub(crate) const TOKEN_SECTIONS: [&str; 2] = ["<?TOKENS?>", "@terminals"];

/// What sets a terminal apart in a page that is marked up.
#[rustfmt::skip]
const EMPHASES: [(&str, &str); 8] = [
    ("<b>", "</b>"), ("<u>", "</u>"), ("<strong>", "</strong>"), ("<code>", "</code>"), ("<tt>", "</tt>"),
    ("<kbd>", "</kbd>"), ("**", "**"), ("*", "*"),
];

/// The length of the terminal in bold or the like that begins `line`: `<b>while</b>`, `**while**`.
pub(crate) fn emphasised_len(line: &str) -> Option<usize> {
    let (open, close) = EMPHASES.iter().find(|(open, _)| line.starts_with(open))?;
    let (inner, _) = line[open.len()..].split_once(close)?;
    // In `** | a ** b` the stars are terminals themselves.
    let is_phrase =
        *open == "**" && inner.split(' ').all(|word| word.len() > 1 && word.chars().all(char::is_alphabetic));
    let is_tight = !inner.is_empty() && !inner.contains(' ') || is_phrase;
    // `*ID*` is in italics, and `*F*T` a product.
    let after = &line[open.len() + inner.len() + close.len()..];
    let is_word = inner.len() > 1 && inner.chars().all(|c| c.is_alphanumeric() || c == '_');
    let is_tight = is_tight && (*open != "*" || is_word && !after.starts_with(char::is_alphanumeric));
    is_tight.then_some(open.len() + inner.len() + close.len())
}

/// What an unquoted terminal stands for: `<b>if</b>` for `if`, and `\[` for `[`.
pub(crate) fn unmarked(terminal: &str) -> &str {
    let is_escape = |mark: &&str| {
        mark.len() == 1 && mark.starts_with(|c| is_escapable(c) || is_escapable_sign(c) || "\"'".contains(c))
    };
    let escaped = terminal.strip_prefix('\\').filter(is_escape);
    let emphasised = || EMPHASES.iter().find_map(|(open, close)| terminal.strip_prefix(open)?.strip_suffix(close));
    escaped.or_else(emphasised).filter(|inner| !inner.is_empty()).unwrap_or(terminal)
}

/// The marks that a backslash makes terminals.
pub(crate) fn is_escapable(c: char) -> bool {
    "()[]{}.".contains(c)
}

/// The signs that lexer exercises write with a backslash, as in `\+ | \=\=`.
pub(crate) fn is_escapable_sign(c: char) -> bool {
    "+*=:-<>".contains(c)
}

/// A digit, on the line or below it.
pub(crate) fn is_subscript(c: char) -> bool {
    c.is_ascii_digit() || ('₀'..='₉').contains(&c)
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Separator {
    None,
    Comma,
    FirstArgument,
}

/// A function that authors call without defining it, as Menhir and parser libraries have it.
pub(crate) struct Combinator {
    /// How often its item comes, at least and at most.
    pub bounds: (u16, u16),
    pub separator: Separator,
}

pub(crate) fn combinator(name: &str) -> Option<Combinator> {
    const MANY: u16 = crate::tree::Node::UNBOUNDED;
    let plain = name.get(..name.len().min(30))?.replace(['_', '-'], "").to_ascii_lowercase();
    let (bounds, separator) = match plain.as_str() {
        "option" | "optional" | "ioption" | "maybe" => ((0, 1), Separator::None),
        "list" | "many" | "zeroormore" => ((0, MANY), Separator::None),
        "nonemptylist" | "many1" | "oneormore" => ((1, MANY), Separator::None),
        "commasep" | "commaseparated" => ((0, MANY), Separator::Comma),
        "commasep1" => ((1, MANY), Separator::Comma),
        "separatedlist" => ((0, MANY), Separator::FirstArgument),
        "separatednonemptylist" => ((1, MANY), Separator::FirstArgument),
        _ => return None,
    };
    Some(Combinator { bounds, separator })
}

/// What heads a line about the grammar, in a few languages: `Terminals: a, b`, `Start symbol: S`.
#[rustfmt::skip]
const LEGENDS: [&str; 34] = [
    "terminals", "nonterminals", "terminalsymbols", "nonterminalsymbols", "variables", "tokens", "keywords", "key",
    "legend", "notation", "start", "startsymbol", "startingsymbol", "axiom", "productions", "rules", "grammar", "note",
    "terminales", "noterminales", "inicio", "simboloinicial", "símboloinicial", "producciones", "axioma", "terminais",
    "nãoterminais", "naoterminais", "produções", "terminaux", "nonterminaux", "axiome", "terminale", "startsymbole",
];

pub(crate) fn is_legend(name: &str) -> bool {
    name.len() < 24
        && name.starts_with(char::is_uppercase)
        && LEGENDS.contains(&name.replace([' ', '-'], "").to_lowercase().as_str())
}

/// Whether a comment is only the heading of a list of symbols: `#start`, `// non terminals`.
pub(crate) fn lists_symbols(comment: &str) -> bool {
    let letters: String = comment.chars().filter(|c| c.is_alphabetic()).collect();
    ["start", "startsymbol", "terminals", "nonterminals"].iter().any(|word| word.eq_ignore_ascii_case(&letters))
}

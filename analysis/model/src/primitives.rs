//! The names that authors leave to the lexer without a word: `ident`, `<char>`, `string literal`.

use std::sync::LazyLock;

use bnfls_grammar::{Primitive, rewrite::named_bracket};
use rustc_hash::FxHashMap;

#[rustfmt::skip]
const LETTERS: [&str; 17] = [
    "nondigit", "letter", "alpha", "lower", "upper", "lowercase", "uppercase", "underscore",
    "letra", "lettre", "lettera", "litera", "buchstabe", "буква", "літера", "字母", "英字",
];
#[rustfmt::skip]
const DIGITS: [&str; 11] =
    ["digit", "hexdigit", "xdigit", "digito", "dígito", "chiffre", "cifra", "cyfra", "ziffer", "цифра", "数字"];
#[rustfmt::skip]
const CHARACTERS: [&str; 20] = [
    "char", "character", "ascii", "unicode", "utf", "any", "anything", "alnum", "alphanum", "alphanumeric", "caracter",
    "caractere", "printable", "punctuation", "escape", "exponent", "carattere", "zeichen", "字符", "文字",
];
const SPACES: [&str; 7] = ["space", "whitespace", "ws", "sp", "blank", "tab", "wsp"];
const LAYOUT: [&str; 6] = ["newline", "nl", "eol", "indent", "dedent", "outdent"];

#[rustfmt::skip]
const IDENTIFIERS: [&str; 16] = [
    "identifier", "ident", "iden", "id", "identificador", "identificateur", "identifiant", "identificatore",
    "identificator", "identyfikator", "bezeichner", "идентификатор", "ідентифікатор", "标识符", "識別子", "식별자",
];

#[rustfmt::skip]
const VALUES: [&str; 46] = [
    "number", "num", "numeral", "numeric", "int", "uint", "integer", "intlit", "nat", "natural", "float", "floating", "double",
    "real", "decimal", "hex", "dec", "oct", "bin", "numero", "número", "entero", "inteiro", "entier", "flotante", "число", "zahl",
    "string", "str", "cadena", "cadeia", "chaine", "chaîne", "stringa", "zeichenkette", "строка",
    "intero", "liczba", "целое", "整数", "无符号整数", "无符号数", "实数", "浮点数", "字符串", "文字列",
];
const COMMENTS: [&str; 4] = ["comment", "comentario", "commentaire", "комментарий"];

#[rustfmt::skip]
const WORDS: [&str; 21] = [
    "name", "word", "symbol", "varname", "nombre", "nome", "имя", "text", "bool", "boolean", "literal", "lit",
    "constant", "eof", "eoi", "constante", "constanta", "konstante", "константа", "常数", "常量",
];

/// The names that a lexer gives to punctuation.
#[rustfmt::skip]
const MARKS: [&str; 27] = [
    "comma", "semicolon", "semi", "colon", "dot", "period", "plus", "minus", "star", "slash", "equals", "arrow", "pipe",
    "bang", "tilde", "quote", "backslash", "ampersand", "percent", "caret", "eq", "ne", "neq", "lt", "le", "gt", "ge",
];

/// `comma`, `lparen`, `close_brace`.
fn names_a_mark(parts: &[String]) -> bool {
    MARKS.contains(&parts.concat().as_str()) || named_bracket(parts).is_some()
}

/// Words that say more of a primitive, but name none by themselves.
#[rustfmt::skip]
const QUALIFIERS: [&str; 32] = [
    "const", "value", "val", "token", "var", "variable", "function", "func", "type", "class", "field", "label", "unsigned",
    "signed", "quoted", "binary", "octal", "point", "case", "non", "zero", "nonzero", "single", "multi",
    "end", "of", "line", "positive", "negative", "white", "opt", "optional",
];

/// What is a token in one language, and a phrase in the next.
#[rustfmt::skip]
const MAYBE_TOKENS: [&str; 15] = [
    "variable", "value", "label", "key", "keyword", "token", "message", "alias", "title", "tag", "path", "filename",
    "url", "regex", "color",
];

pub fn may_be_token(name: &str) -> bool {
    MAYBE_TOKENS.iter().any(|known| known.eq_ignore_ascii_case(name))
}

/// Keywords of many languages, which their manuals set in bold instead of quoting them.
#[rustfmt::skip]
const KEYWORDS: [&str; 54] = [
    "and", "begin", "break", "case", "class", "const", "continue", "def", "do", "elif", "else", "elseif", "end",
    "false", "fi", "for", "fun", "function", "goto", "if", "import", "in", "let", "local", "new", "nil", "not", "null",
    "od", "of", "or", "print", "read", "repeat", "return", "skip", "then", "true", "until", "var", "void", "while",
    "default", "enum", "extern", "fn", "func", "static", "struct", "switch", "write", "pass", "yield", "include",
];

pub fn is_keyword(word: &str) -> bool {
    KEYWORDS.contains(&word)
}

/// A name that ends in one of these is a primitive whatever comes before: `user name`, `path string`.
const NOUNS: [&str; 10] =
    ["name", "id", "ident", "identifier", "string", "number", "integer", "comment", "keyword", "token"];

/// A name that holds one of these is no primitive: `char type`, `digit list`.
#[rustfmt::skip]
const PHRASES: [&str; 16] = [
    "list", "expr", "expression", "stmt", "statement", "decl", "declaration", "def", "definition", "block", "type",
    "array", "range", "set", "class", "group",
];

/// The words of `stringLiteral`, `hex-digit` or `<NEW LINE>`, in small letters.
fn parts(name: &str) -> Vec<String> {
    let mut spaced = String::new();
    let mut last = ' ';
    for c in name.chars() {
        spaced.extend((c.is_uppercase() && last.is_lowercase()).then_some(' '));
        spaced.push(if c.is_alphabetic() { c } else { ' ' });
        last = c;
    }
    spaced.to_lowercase().split_whitespace().map(str::to_owned).collect()
}

static KINDS: LazyLock<FxHashMap<&str, Primitive>> = LazyLock::new(|| {
    let kinds: [(&[&str], Primitive); 9] = [
        (&LETTERS, Primitive::Letter),
        (&DIGITS, Primitive::Digit),
        (&CHARACTERS, Primitive::Character),
        (&SPACES, Primitive::Space),
        (&LAYOUT, Primitive::Layout),
        (&IDENTIFIERS, Primitive::Identifier),
        (&VALUES, Primitive::Value),
        (&COMMENTS, Primitive::Comment),
        (&WORDS, Primitive::Word),
    ];
    kinds.into_iter().flat_map(|(words, kind)| words.iter().map(move |&word| (word, kind))).collect()
});

fn kind_of(word: &str) -> Option<Primitive> {
    let singular = word.strip_suffix('s').filter(|one| ["digit", "letter", "char", "character", "space"].contains(one));
    KINDS.get(singular.unwrap_or(word)).copied()
}

/// Whether two words that are written as one name a number or a string.
fn is_compound_value(word: &str) -> bool {
    let first =
        ["literal", "lit", "number", "integer", "constant", "const"].iter().find_map(|last| word.strip_suffix(last));
    first.is_some_and(|first| kind_of(first) == Some(Primitive::Value) || ["long", "char", "bool"].contains(&first))
}

/// What the name of any symbol says of it.
pub(crate) fn kind_of_name(name: &str) -> Primitive {
    let is_variable = ["var", "variable"].iter().any(|word| word.eq_ignore_ascii_case(name));
    primitive(name).unwrap_or(if is_variable { Primitive::Variable } else { Primitive::Other })
}

/// What a lexer would read for this name, if it is one that needs no definition.
pub fn primitive(name: &str) -> Option<Primitive> {
    let parts = parts(name.get(..name.len().min(100))?);
    let is_known = |part: &String| kind_of(part).is_some() || QUALIFIERS.contains(&part.as_str());
    let kinds = || parts.iter().rev().filter_map(|part| kind_of(part));
    let is_character = |kind: Primitive| matches!(kind, Primitive::Letter | Primitive::Digit | Primitive::Character);
    // `u8`, `f64`.
    let is_sized =
        name.strip_prefix(['u', 'i', 'f']).is_some_and(|bits| ["8", "16", "32", "64", "128"].contains(&bits));
    match parts.as_slice() {
        _ if is_sized => Some(Primitive::Value),
        _ if ["a-z", "A-Z"].contains(&name) => Some(Primitive::Letter),
        _ if ["endofline", "endoffile", "newline", "linebreak"].contains(&parts.concat().as_str()) => {
            Some(Primitive::Layout)
        }
        _ if names_a_mark(&parts) => Some(Primitive::Mark),
        // `kw_print`, `if_kw`, `tk_semi`.
        [one, other]
            if [one, other].iter().any(|it| ["kw", "tk", "tok"].contains(&it.as_str()))
                && !PHRASES.contains(&other.as_str()) =>
        {
            Some(Primitive::Word)
        }
        // `any character but a quote`.
        [first, _, ..] if first == "any" => Some(Primitive::Character),
        // `no_newline`, `not a quote`.
        [first, .., last]
            if ["no", "not"].contains(&first.as_str()) && (kind_of(last).is_some() || last.starts_with("quot")) =>
        {
            Some(Primitive::Character)
        }
        [first, _] if first == "quoted" && !PHRASES.contains(&parts[1].as_str()) => Some(Primitive::Value),
        // An `int literal` is a number, and a `char literal` a word.
        _ if parts.iter().all(is_known) => {
            let last = kinds().next()?;
            Some(kinds().find(|&kind| last == Primitive::Word && kind == Primitive::Value).unwrap_or(last))
        }
        // `stringliteral`, `floatnumber`.
        [only] if is_compound_value(only) => Some(Primitive::Value),
        // A `qualified identifier` or a `format string` may well be a phrase.
        [_, last] | [_, _, last] if NOUNS.contains(&last.as_str()) => {
            kind_of(last).filter(|&kind| kind == Primitive::Comment).or(Some(Primitive::Word))
        }
        // `ascii letter or underscore`.
        _ if parts.iter().any(|part| PHRASES.contains(&part.as_str())) => None,
        _ => kinds().find(|&kind| is_character(kind)),
    }
}

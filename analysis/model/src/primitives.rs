//! The names that authors leave to the lexer without a word: `ident`, `<char>`, `string literal`.

use std::sync::LazyLock;

use bnfls_grammar::Primitive;
use rustc_hash::FxHashMap;

const LETTERS: [&str; 11] = [
    "letter",
    "alpha",
    "lower",
    "upper",
    "lowercase",
    "uppercase",
    "letra",
    "lettre",
    "buchstabe",
    "буква",
    "underscore",
];
const DIGITS: [&str; 8] = ["digit", "hexdigit", "digito", "dígito", "chiffre", "ziffer", "цифра", "xdigit"];
const CHARACTERS: [&str; 11] = [
    "char",
    "character",
    "ascii",
    "unicode",
    "any",
    "anything",
    "alnum",
    "alphanum",
    "alphanumeric",
    "caracter",
    "caractere",
];
const SPACES: [&str; 7] = ["space", "whitespace", "ws", "sp", "blank", "tab", "wsp"];
const LAYOUT: [&str; 6] = ["newline", "nl", "eol", "indent", "dedent", "outdent"];

#[rustfmt::skip]
const WORDS: [&str; 47] = [
    "identifier", "ident", "id", "name", "word", "symbol", "varname", "identificador", "identificateur", "nombre",
    "nome", "идентификатор", "number", "num", "numeral", "numeric", "int", "integer", "intlit", "nat", "natural",
    "float", "floating", "double", "real", "decimal", "hex", "numero", "número", "entero", "inteiro", "entier",
    "число", "string", "str", "text", "cadena", "cadeia", "строка", "bool", "boolean", "literal", "lit", "constant",
    "comment", "eof", "eoi",
];

/// The names that a lexer gives to punctuation.
#[rustfmt::skip]
const MARKS: [&str; 20] = [
    "comma", "semicolon", "semi", "colon", "dot", "period", "plus", "minus", "star", "slash", "equals", "arrow", "pipe",
    "bang", "tilde", "quote", "backslash", "ampersand", "percent", "caret",
];
const BRACKETS: [&str; 9] = ["par", "paren", "parenthesis", "brace", "brack", "bracket", "curly", "square", "angle"];

/// `comma`, `lparen`, `close_brace`.
fn names_a_mark(parts: &[String]) -> bool {
    let name = parts.concat();
    let sides = ["l", "r", "left", "right", "open", "close"];
    MARKS.contains(&name.as_str())
        || sides.iter().filter_map(|side| name.strip_prefix(side)).any(|it| BRACKETS.contains(&it))
}

/// Words that say more of a primitive, but name none by themselves.
#[rustfmt::skip]
const QUALIFIERS: [&str; 30] = [
    "const", "value", "token", "var", "variable", "function", "func", "type", "class", "field", "label", "unsigned",
    "signed", "quoted", "binary", "octal", "point", "case", "non", "zero", "nonzero", "printable",
    "end", "of", "line", "positive", "negative", "white", "opt", "optional",
];

/// Keywords of many languages, which their manuals set in bold instead of quoting them.
#[rustfmt::skip]
const KEYWORDS: [&str; 53] = [
    "and", "begin", "break", "case", "class", "const", "continue", "def", "do", "elif", "else", "elseif", "end",
    "false", "fi", "for", "fun", "function", "goto", "if", "import", "in", "let", "local", "new", "nil", "not", "null",
    "od", "of", "or", "print", "read", "repeat", "return", "skip", "then", "true", "until", "var", "void", "while",
    "default", "enum", "extern", "fn", "func", "static", "struct", "switch", "write", "pass", "yield",
];

pub fn is_keyword(word: &str) -> bool {
    KEYWORDS.contains(&word)
}

/// A name that ends in one of these is a primitive whatever comes before: `user name`, `path string`.
const NOUNS: [&str; 11] =
    ["name", "id", "identifier", "string", "number", "integer", "char", "character", "digit", "letter", "keyword"];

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
    let kinds: [(&[&str], Primitive); 6] = [
        (&LETTERS, Primitive::Letter),
        (&DIGITS, Primitive::Digit),
        (&CHARACTERS, Primitive::Character),
        (&SPACES, Primitive::Space),
        (&LAYOUT, Primitive::Layout),
        (&WORDS, Primitive::Word),
    ];
    kinds.into_iter().flat_map(|(words, kind)| words.iter().map(move |&word| (word, kind))).collect()
});

fn kind_of(word: &str) -> Option<Primitive> {
    let singular = word.strip_suffix('s').filter(|one| ["digit", "letter", "char", "character", "space"].contains(one));
    KINDS.get(singular.unwrap_or(word)).copied()
}

/// What a lexer would read for this name, if it is one that needs no definition.
pub fn primitive(name: &str) -> Option<Primitive> {
    let parts = parts(name.get(..name.len().min(100))?);
    // `any character but a quote`.
    if parts.len() > 1 && parts[0] == "any" {
        return Some(Primitive::Character);
    }
    let is_known = |part: &String| kind_of(part).is_some() || QUALIFIERS.contains(&part.as_str());
    let is_end_of_line = ["endofline", "endoffile", "newline", "linebreak"].contains(&parts.concat().as_str());
    let ends_in_noun = matches!(parts.len(), 2 | 3) && parts.last().is_some_and(|last| NOUNS.contains(&last.as_str()));
    // `u8`, `f64`.
    let is_sized =
        name.strip_prefix(['u', 'i', 'f']).is_some_and(|bits| ["8", "16", "32", "64", "128"].contains(&bits));
    let last = parts.iter().rev().find_map(|part| kind_of(part));
    match last.filter(|_| parts.iter().all(is_known)) {
        _ if is_end_of_line => Some(Primitive::Layout),
        _ if is_sized => Some(Primitive::Word),
        None if names_a_mark(&parts) => Some(Primitive::Mark),
        None if ends_in_noun => Some(last.unwrap_or(Primitive::Word)),
        kind => kind,
    }
}

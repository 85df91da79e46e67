//! Spells names as a notation's own definition has them, which is stricter than what bnfls reads.

use crate::{
    dialects,
    notation::{Family, Notation},
    {is_name, is_prime},
};

/// Names that ANTLR refuses, because they mean something in the Java that it writes.
#[rustfmt::skip]
const JAVA_WORDS: [&str; 61] = [
    "abstract", "assert", "boolean", "break", "byte", "case", "catch", "char", "class", "const", "continue", "default",
    "do", "double", "else", "enum", "extends", "false", "final", "finally", "float", "for", "goto", "if", "implements",
    "import", "instanceof", "int", "interface", "long", "native", "new", "null", "package", "private", "protected",
    "public", "return", "short", "static", "strictfp", "super", "switch", "synchronized", "this", "throw", "throws",
    "transient", "true", "try", "void", "volatile", "while", "rule", "parserRule", "SKIP", "MORE", "HIDDEN",
    "DEFAULT_MODE", "DEFAULT_TOKEN_CHANNEL", "MAX_CHAR_VALUE",
];

impl Notation {
    /// Whether the name alone says that it is a token's, or a rule's. `None` where names do not say.
    pub fn names_a_token(&self, name: &str) -> Option<bool> {
        self.semantics().defines_tokens().then(|| name.trim_start_matches('_').starts_with(char::is_uppercase))
    }

    /// `name`, or the nearest to it that a rule or a token may have. It is given without angle brackets.
    pub fn legal_name(&self, name: &str, is_token: bool) -> String {
        let name = self.with_legal_characters(name);
        let cased = match (self.family, is_token) {
            (Family::Lark, true) => in_snake_case(&name).to_uppercase(),
            (Family::Lark, false) => in_snake_case(&name),
            (Family::Antlr, _) if self.names_a_token(&name) == Some(is_token) && !name.starts_with('_') => name,
            (Family::Antlr, true) => in_snake_case(name.trim_start_matches('_')).to_uppercase(),
            (Family::Antlr, false) if !name.contains(char::is_lowercase) => name.trim_start_matches('_').to_lowercase(),
            (Family::Antlr, false) => {
                let (first, rest) = name.trim_start_matches('_').split_at(1);
                first.to_lowercase() + rest
            }
            _ => name,
        };
        let is_refused = dialects::of(self.family).is_some_and(|dialect| !(dialect.is_name)(&cased));
        if is_refused || self.is_reserved(&cased) { cased + "_" } else { cased }
    }

    /// Whether the format's tool lets no rule have this name, though it is well formed.
    pub fn is_reserved(&self, name: &str) -> bool {
        match self.family {
            Family::Antlr => JAVA_WORDS.contains(&name) || self.predefined(name).is_some(),
            Family::Yacc => self.predefined(name).is_some(),
            _ => false,
        }
    }

    fn with_legal_characters(&self, name: &str) -> String {
        let is_allowed = |c: char| match self.family {
            Family::Bnf | Family::Sql => true,
            Family::Arrow => c.is_alphanumeric() || "_-'".contains(c),
            Family::Abnf | Family::Gbnf => c.is_ascii_alphanumeric() || c == '-',
            Family::Iso => c.is_alphanumeric() || c == '_' || c == ' ',
            Family::W3c | Family::GrammarKit => c.is_alphanumeric() || c == '_' || c == '-',
            Family::Yacc | Family::Antlr | Family::Lark => c.is_ascii_alphanumeric() || c == '_',
            Family::Wirth | Family::Colon | Family::Pegen | Family::TatSu | Family::Unread(_) => {
                c.is_alphanumeric() || c == '_'
            }
        };
        // Where case tells tokens from rules, that is mended afterwards.
        let is_well_formed = if self.semantics().defines_tokens() {
            name.strip_prefix('_').unwrap_or(name).starts_with(char::is_alphabetic)
        } else {
            is_name(name, self.angle_names, self)
        };
        if is_well_formed && name.chars().all(is_allowed) {
            return name.to_owned();
        }
        let joint = self.name_joint().unwrap_or('_').to_string();
        let spelled = name.replace(is_prime, " prime ");
        let words = spelled.split(|c: char| !c.is_alphanumeric() || !is_allowed(c)).filter(|word| !word.is_empty());
        let name = words.collect::<Vec<_>>().join(&joint);
        if name.starts_with(char::is_alphabetic) {
            name
        } else {
            format!("rule{joint}{name}").trim_end_matches(&joint).to_owned()
        }
    }

    /// What must stand between the words of a name, where there is no choice.
    pub fn name_joint(&self) -> Option<char> {
        matches!(self.family, Family::Abnf | Family::Gbnf).then_some('-')
    }

    /// Whether the tail of a rule called `E` is `E'`, in a file that does not show it.
    pub fn primes_letters(&self) -> bool {
        matches!(self.family, Family::Arrow | Family::Bnf) || !self.quoted
    }

    /// Whether the tail of a rule called `list` is `list'`, in a file that does not show it.
    pub fn primes_words(&self) -> bool {
        self.family == Family::Arrow && !self.quoted
    }
}

/// `ifStatement` is `if_statement`.
fn in_snake_case(name: &str) -> String {
    let mut result = String::new();
    let mut is_after_small = false;
    for c in name.chars() {
        if c.is_uppercase() && is_after_small {
            result.push('_');
        }
        is_after_small = c.is_lowercase();
        result.push(c.to_ascii_lowercase());
    }
    result
}

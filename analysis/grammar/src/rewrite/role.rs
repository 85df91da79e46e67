//! What a new rule is for, and how it gets a name from that.

use std::sync::Arc;

use smol_str::SmolStr;

/// What a new rule is for, to name it by.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Role<'a> {
    Rest,
    /// What is left of a removed rule, once its user reads its beginning.
    Remainder,
    Tail,
    List,
    Option,
    Part,
    /// The alternatives of a rule that no conflict is about.
    Other,
    /// A level of precedence, with a word for it.
    Level(&'a str),
}

impl Role<'_> {
    /// The word for the last level of a rule that is a list, rather than arithmetic.
    pub const ITEM: &'static str = "item";
}

/// Gives the `n`th candidate for the name of a rule made from another, or `None` if the file has it already.
pub type Namer = Arc<dyn Fn(&str, Role<'_>, usize) -> Option<SmolStr> + Send + Sync>;

/// `word` alone, in the letter case and brackets of the name `like`. `None` as for [`extended`].
pub(super) fn alone(namer: &Namer, like: &str, word: &str) -> Option<SmolStr> {
    namer(like, Role::Level(word), 0).filter(|name| ends_in(name, word))
}

/// `name` with more words, joined as the file joins them: `stmt_after_id`, `stmtAfterId`. `None` if that is taken, or
/// if the file's names are letters.
pub(super) fn extended(namer: &Namer, name: &str, words: &[String]) -> Option<SmolStr> {
    let mut name = SmolStr::new(name);
    for word in words {
        // The first candidate for a level is its word alone, and the next has the name before it.
        let attempt = usize::from(word != Role::ITEM);
        name = namer(&name, Role::Level(word), attempt).filter(|longer| longer.len() > name.len())?;
    }
    Some(name)
}

fn ends_in(name: &str, word: &str) -> bool {
    without_brackets(name).to_lowercase().ends_with(word)
}

/// A textbook's `A` or `B'` says nothing of what it stands for.
pub(super) fn is_worded(name: &str) -> bool {
    without_brackets(name).chars().count() >= 3
}

/// Who writes `F'` or `call'` follows a textbook, and gets its answer.
pub(super) fn is_textbook(new_name: &str) -> bool {
    !is_worded(new_name) || new_name.contains(['\'', '′'])
}

pub(super) fn without_brackets(name: &str) -> &str {
    name.trim_matches(|c: char| !c.is_alphanumeric())
}

/// The words of `<if-stmt>`, `ifStmt` or `IF_STMT`, as they are written there. `None` unless they are plain ASCII.
pub(super) fn words_of(name: &str) -> Option<Vec<&str>> {
    let mut words = Vec::new();
    for part in without_brackets(name).split(['_', '-', ' ']).filter(|part| !part.is_empty()) {
        let bytes = part.as_bytes();
        if !bytes.iter().all(u8::is_ascii_alphanumeric) {
            return None;
        }
        let mut start = 0;
        for at in 1..bytes.len() {
            if bytes[at].is_ascii_uppercase() && !bytes[at - 1].is_ascii_uppercase() {
                words.push(&part[start..at]);
                start = at;
            }
        }
        words.push(&part[start..]);
    }
    (!words.is_empty()).then_some(words)
}

/// [`words_of`], in lower case.
pub(super) fn lower_words_of(name: &str) -> Option<Vec<String>> {
    Some(words_of(name)?.into_iter().map(str::to_lowercase).collect())
}

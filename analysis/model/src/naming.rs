//! Makes up names for new rules, in the style of those that the file has.

use std::sync::Arc;

use bnfls_grammar::rewrite::{Namer, Role};
use bnfls_syntax::{NodeKind, TokenKind, is_bracketed, is_letter_name, is_prime, name_key};
use rustc_hash::FxHashSet;

use crate::{Model, bare, is_upper_case, limits::LONGEST_REPEATED};

struct Style {
    /// Every name in the file, and every bare terminal.
    taken: FxHashSet<String>,
    /// What stands between the words of a name; `None` for camelCase.
    joint: Option<char>,
    /// Whether a name such as `logic_or` is an exception among camelCase, which new names do not follow.
    has_stray_snakes: bool,
    prime: char,
    primes_letters: bool,
    primes_words: bool,
}

pub fn namer(model: &Model) -> Namer {
    let (document, notation) = (model.document(), model.notation());
    let words = document.blocks().iter().flat_map(|placed| {
        let names = placed
            .block
            .nodes
            .iter()
            .filter_map(|node| if let NodeKind::Name { word, .. } = node.kind { Some(word) } else { None });
        names.chain(placed.block.head().map(|head| head.word))
    });
    let names: Vec<&str> = model.grammar().named_rules().map(|rule| model.name(rule)).collect();
    let count = |has: &dyn Fn(&str) -> bool| names.iter().filter(|name| has(name)).count();
    let is_camel =
        |name: &str| name.chars().zip(name.chars().skip(1)).any(|(a, b)| a.is_lowercase() && b.is_uppercase());
    let usual = match notation.name_joint() {
        Some(joint) => Some(joint),
        _ if count(&|name| name.starts_with(char::is_uppercase) && name.contains(char::is_lowercase)) * 2
            > names.len() =>
        {
            None
        }
        _ if notation.angle_names => Some('-'),
        _ => Some('_'),
    };
    let votes = [Some('_'), Some('-'), Some(' ')]
        .map(|joint| (count(&|name| joint.is_some_and(|joint| name.contains(joint))), joint));
    let joint = votes
        .into_iter()
        .chain([(count(&is_camel), None)])
        .filter(|&(votes, _)| votes > 0)
        .max()
        .map_or(usual, |(_, joint)| joint);
    let prime = names.iter().find_map(|name| name.chars().next_back().filter(|&c| is_prime(c) && c != '″'));
    let has_primes = prime.is_some();
    let is_numbered = count(&|name| is_letter_name(name) && name.ends_with(char::is_numeric)) > 0;
    let style = Style {
        taken: words.collect::<FxHashSet<_>>().into_iter().map(|word| document.word(word).to_owned()).collect(),
        joint,
        has_stray_snakes: joint.is_none()
            && count(&|name| name.contains('_') && !is_upper_case(name)) * 3 < count(&is_camel),
        prime: prime.unwrap_or('\''),
        primes_letters: has_primes || notation.primes_letters() && !is_numbered,
        primes_words: has_primes || notation.primes_words(),
    };
    let notation = notation.clone();
    Arc::new(move |base, role, attempt| {
        // A rule may lend its name to thousands of others.
        let beginning: String = bare(base).chars().take(LONGEST_REPEATED).collect();
        let name = style.candidate(&beginning, role, attempt);
        if style.taken.contains(&*name_key(&name, &notation)) {
            return None;
        }
        Some(if is_bracketed(base) { base.replacen(bare(base), &name, 1) } else { name }.into())
    })
}

impl Style {
    fn candidate(&self, base: &str, role: Role, attempt: usize) -> String {
        const LEVEL_LETTERS: [&str; 8] = ["T", "F", "P", "G", "H", "U", "V", "W"];
        const MOST_PRIMES: usize = 3;
        let is_letter = is_letter_name(base);
        let stem = base.trim_end_matches(is_prime);
        let count = attempt + usize::from(!matches!(role, Role::Level(word) if word != Role::ITEM));
        let number = if count <= 1 { String::new() } else { count.to_string() };
        let word = match role {
            Role::Level(_) if is_letter => {
                return LEVEL_LETTERS.get(attempt).map_or(format!("T{attempt}"), |letter| (*letter).to_owned());
            }
            // `term`; or, if that is taken or says too little, `statement_term`.
            Role::Level(word) if attempt == 0 && word != Role::ITEM => {
                return self.cased(word, base, base.starts_with(char::is_uppercase));
            }
            Role::Level(word) => word,
            _ if is_letter && !self.primes_letters => {
                return format!("{}{}", stem.trim_end_matches(char::is_numeric), attempt + 1);
            }
            _ if (is_letter || self.primes_words) && attempt < MOST_PRIMES => {
                return format!("{stem}{}", self.prime.to_string().repeat(attempt + 1));
            }
            _ if is_letter || self.primes_words => return format!("{stem}{}", attempt - MOST_PRIMES + 1),
            Role::Rest | Role::Remainder => "rest",
            Role::Tail => "tail",
            Role::List => "list",
            Role::Option => "opt",
            Role::Part => "part",
            Role::Other => "other",
        };
        if self.has_stray_snakes && !is_upper_case(base) && stem.trim_matches('_') == stem {
            let mut words = stem.split('_').chain([word]).filter(|word| !word.is_empty());
            let first = words.next().unwrap_or_default();
            return format!("{first}{}{number}", words.map(capitalised).collect::<String>());
        }
        let joint = self.joint.or((is_upper_case(base) || base.contains('_')).then_some('_'));
        format!(
            "{stem}{}{}{number}",
            joint.map_or(String::new(), String::from),
            self.cased(word, base, joint.is_none())
        )
    }

    fn cased(&self, word: &str, like: &str, is_capitalised: bool) -> String {
        match () {
            _ if is_upper_case(like) => word.to_uppercase(),
            _ if is_capitalised => capitalised(word),
            _ => word.to_owned(),
        }
    }
}

fn capitalised(word: &str) -> String {
    let mut letters = word.chars();
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect()
}

/// How an empty alternative is written in this file.
pub fn spelled_empty(model: &Model) -> &str {
    let spelling = match &model.empty {
        Some(spelling) => spelling,
        None if has_blank_alternative(model) => "",
        None => model.notation().usual_empty(model.grammar().has_parts()),
    };
    match spelling {
        "ε" if model.config().lacks_greek && model.notation().quoted => "\"\"",
        "ε" if model.config().lacks_greek => "epsilon",
        _ => spelling,
    }
}

/// Whether the file leaves an empty alternative blank, beside others, with not even a comment on it.
fn has_blank_alternative(model: &Model) -> bool {
    let mut blocks = model.document().blocks().iter().map(|placed| &placed.block);
    blocks.any(|block| {
        block.head().is_some()
            && block.tokens_of(TokenKind::Comment).all(|comment| !block.slice(comment).to_lowercase().contains("empty"))
            && block.roots().count() > 1
            && block.roots().any(|alt| alt.span().is_empty())
    })
}

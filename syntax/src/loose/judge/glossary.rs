//! What is known of a word only from the names of all rules: that it is a remark, a rule with parameters, or a rule's
//! name with a subscript.

use std::collections::BTreeSet;

use bnfls_text::is_blank;
use rustc_hash::FxHashSet;

use crate::{
    directive::comment_start,
    literal::is_quote,
    loose::scan::{is_sentence, parameter_list, split_head},
    spellings::{LIST_MARKS, WORD_MARKS, bare, is_arrow, is_epsilon, is_subscript},
};

/// The lines that are no comments, and the names of the rules.
pub(super) struct Glossary<'a> {
    pub lines: Vec<&'a str>,
    pub rules: FxHashSet<&'a str>,
}

pub(super) fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| !c.is_alphanumeric() && c != '_' && c != '\'').filter(|word| !word.is_empty())
}

const ARGUMENTS: [&str; 8] = ["id", "ident", "identifier", "name", "num", "number", "int", "string"];

/// What marks the place in an item of an LR parser.
const DOTS: [char; 3] = ['.', '•', '·'];

fn last_alternative(line: &str) -> &str {
    let body = split_head(line).map_or(line, |head| head.body);
    body.rsplit('|').next().unwrap_or(body).trim()
}

fn without_comment(line: &str) -> &str {
    &line[..comment_start(line).unwrap_or(line.len())]
}

/// The two parts of a line that ends in a symbol, a wide gap, and words in small letters, perhaps behind an arrow.
fn margin_of(line: &str) -> Option<(&str, &str)> {
    let (rule, remark) = line.rsplit_once("    ")?;
    let text = remark.strip_prefix("<- ").unwrap_or(remark);
    let is_worded =
        text.len() > 3 && text.starts_with(char::is_lowercase) && text.chars().all(|c| c.is_lowercase() || c == ' ');
    let follows_symbol = split_head(rule).map_or(rule, |head| head.body).trim_end().ends_with(|c| c != '|');
    (is_worded && follows_symbol).then_some((rule, remark))
}

impl<'a> Glossary<'a> {
    /// The words in parentheses that end a line, and are no part of its rule: `(not yet used)`.
    pub fn remarks(&self) -> BTreeSet<String> {
        let (mut sure, mut likely) = (Vec::new(), Vec::new());
        for line in self.lines.iter().map(|line| line.trim_end()).filter(|line| line.ends_with(')')) {
            let Some((before, remark)) = line.rfind('(').map(|at| line.split_at(at)) else { continue };
            let inner = &remark[1..remark.len() - 1];
            let is_worded = inner.starts_with(char::is_alphabetic)
                && !inner.ends_with(' ')
                && inner.contains(char::is_lowercase)
                && inner.chars().all(|c| c.is_alphanumeric() || " -,/".contains(c));
            let follows_symbol = before.ends_with(is_blank) && !before.trim_end().ends_with(['|', '=', '>', '→', ':']);
            let follows_name = before.trim_end().ends_with('>') && before.contains('<') && before.ends_with(is_blank);
            // `read (id)` and `max (x, y)` have arguments.
            let are_arguments = words(inner).all(|word| word.len() == 1 || ARGUMENTS.contains(&word));
            if !is_worded || are_arguments || before.trim().is_empty() || !follows_symbol && !follows_name {
                continue;
            }
            let count = words(inner).count();
            let names_rule = words(inner).any(|word| self.rules.contains(word));
            let gap = before.chars().rev().take_while(|&c| is_blank(c)).count();
            let is_apart = gap > 1 || before.ends_with('\t');
            let is_in_column = gap > 2 && !before.contains(['"', '\'']);
            if count > 3 && is_sentence(inner) && is_apart || !names_rule && (count > 1 && is_apart || is_in_column) {
                sure.push(remark);
            } else if !names_rule {
                likely.push(remark);
            }
        }
        // `(done)` after one rule may be a group, but not after most.
        let is_habit = likely.len() >= 3 && likely.len() * 2 >= self.rules.len();
        sure.into_iter().chain(likely.into_iter().filter(|_| is_habit)).map(str::to_owned).collect()
    }

    /// The words that stand far right in several lines, and are used nowhere else.
    ///
    /// ```text
    /// e ::= n          number
    ///     | e + e      addition
    /// ```
    pub fn margin(&self) -> Vec<String> {
        let mut split: Vec<(&str, &str)> = Vec::new();
        for line in self.lines.iter().take(2_000).map(|line| line.trim_end()) {
            let is_in_rule = comment_start(line).is_none() && (line.starts_with('|') || split_head(line).is_some());
            split.push(margin_of(line).filter(|_| is_in_rule).unwrap_or((line, "")));
        }
        if split.iter().all(|(_, remark)| remark.is_empty()) {
            return Vec::new();
        }
        let symbols: FxHashSet<&str> = split.iter().flat_map(|(rule, _)| words(without_comment(rule))).collect();
        let is_remark = |remark: &&str| {
            words(remark).any(|word| !symbols.contains(word)) && !words(remark).any(|word| self.rules.contains(word))
        };
        let remarks: BTreeSet<&str> = split.iter().map(|&(_, remark)| remark).filter(is_remark).collect();
        // `show    tables` and `show    views` differ in nothing else.
        let mut seen = FxHashSet::default();
        let has_twins =
            split.iter().filter(|(_, remark)| !remark.is_empty()).any(|(rule, _)| !seen.insert(last_alternative(rule)));
        // Papers name their rules by a letter. Elsewhere, one word in a column may well be a terminal.
        let are_worded = remarks.iter().any(|remark| remark.contains(' '))
            || self.rules.iter().any(|rule| rule.chars().count() == 1);
        if remarks.len() < 2 || has_twins || !are_worded {
            Vec::new()
        } else {
            remarks.into_iter().map(str::to_owned).collect()
        }
    }

    /// The lines that put a dot into an alternative of an earlier rule, if there are several: `S -> a . S`.
    pub fn items(&self) -> Vec<String> {
        const FEWEST: usize = 3;
        let (mut alternatives, mut found) = (FxHashSet::default(), Vec::new());
        for line in self.lines.iter().take(2_000) {
            let Some(head) = split_head(line).filter(|head| is_arrow(head.operator)) else { continue };
            let body = head.body.replace(is_blank, "");
            // An item of LR(1) ends in its lookahead.
            let cores = [&body[..], body.rsplit_once(',').map_or("", |(core, _)| core)];
            let is_item =
                |core: &str| core.contains(DOTS) && alternatives.contains(&(head.name, core.replacen(DOTS, "", 1)));
            if cores.into_iter().any(is_item) {
                found.push(line.trim_end().to_owned());
            } else {
                alternatives.extend(body.split('|').map(|alt| (head.name, alt.replace(is_epsilon, ""))));
            }
        }
        if found.len() < FEWEST { Vec::new() } else { found }
    }

    /// The lines that take one of the alternatives of an earlier rule, and have the next step right below them.
    ///
    /// ```text
    /// S -> a S b | c        S -> a S b
    ///                         -> a c b
    /// ```
    pub fn derivations(&self) -> BTreeSet<String> {
        let packed = |text: &str| text.replace(is_blank, "");
        let (mut alternatives, mut found) = (FxHashSet::default(), BTreeSet::new());
        for pair in self.lines.windows(2).take(2_000) {
            let Some(head) = split_head(pair[0]) else { continue };
            // A derivation begins with the start rule, which may have only one alternative.
            if head.body.contains('|') || alternatives.is_empty() {
                alternatives.extend(head.body.split('|').map(|alt| (head.name, packed(alt))));
            } else if is_arrow(head.operator)
                && pair[1].starts_with(head.operator)
                && alternatives.contains(&(head.name, packed(head.body)))
            {
                found.insert(pair[0].trim_end().to_owned());
            }
        }
        found
    }

    /// Whether the first rule stands behind a brace, or right below one that ends its line.
    pub fn is_in_braces(&self, define: &str) -> bool {
        let Some(first) = self.lines.iter().position(|line| line.contains(define)).filter(|_| is_arrow(define)) else {
            return false;
        };
        let before = self.lines[first].split(define).next().unwrap_or("");
        before.contains('{') && !before.contains('}') || first > 0 && self.lines[first - 1].trim_end().ends_with('{')
    }

    /// The rules whose names follow a mark with no space: the `expr` of `test ?expr :expr`.
    pub fn names_after_marks(&self) -> Vec<&'a str> {
        let marked = self
            .lines
            .iter()
            .flat_map(|line| line.split(|c| WORD_MARKS.contains(&c) || LIST_MARKS.contains(&c)).skip(1));
        marked.filter_map(|rest| self.rules.get(rest.split(|c| is_blank(c) || c == '|').next()?).copied()).collect()
    }

    /// The rules with parameters: the `list` of `list(X) = X { "," X }`, where the grammar has `list(name)`.
    pub fn templates(&self, define: &str) -> BTreeSet<String> {
        let template = |line: &str| -> Option<String> {
            let after = line.trim_start_matches(|c: char| c.is_alphanumeric() || c == '_' || c == '-');
            let name = &line[..line.len() - after.len()];
            let (len, mut parameters) = parameter_list(after).filter(|_| !name.is_empty())?;
            let body = after[len..].trim_start().strip_prefix(define)?;
            // `FIRST(A) = { a }` is no rule.
            let is_parameter =
                |it: &str| !self.rules.contains(it) && (body.trim().is_empty() || words(body).any(|word| word == it));
            parameters.all(is_parameter).then(|| name.to_owned())
        };
        let mut templates: BTreeSet<String> = self.lines.iter().filter_map(|line| template(line)).take(100).collect();
        templates.retain(|name| self.lines.iter().any(|line| self.has_call(line, name)));
        templates
    }

    /// Whether `line` gives `name` a rule, a token or a literal as its first argument, as a sample program would not.
    fn has_call(&self, line: &str, name: &str) -> bool {
        line.match_indices(name).filter(|&(at, _)| at > 0).any(|(at, _)| {
            let arguments = line[at + name.len()..].strip_prefix(['(', '<']).unwrap_or("").trim_start();
            let is_symbol = |word: &str| self.rules.contains(word) || word.len() > 1 && word == word.to_uppercase();
            arguments.starts_with(is_quote)
                || arguments.split([',', ' ', ')', '>']).take(1).chain(words(arguments).take(1)).any(is_symbol)
        })
    }

    /// The rules whose uses are told apart by numbers, as in `e ::= e1 + e2`. One number alone may be a rule that is
    /// yet to be written.
    pub fn subscripted(&self) -> BTreeSet<String> {
        if self.rules.iter().any(|rule| rule.ends_with(is_subscript)) {
            return BTreeSet::new();
        }
        let stem = |word| -> &str { str::trim_end_matches(word, is_subscript) };
        let mut found = BTreeSet::new();
        let mut rule = "";
        for line in &self.lines {
            let is_numbered = |word: &&str| word.ends_with(is_subscript) && !self.rules.contains(word);
            rule = if line.starts_with('|') { rule } else { words(line).next().unwrap_or("") };
            let own: BTreeSet<&str> = words(line).filter(is_numbered).filter(|&word| stem(word) == rule).collect();
            let is_rule = || line.starts_with('|') || split_head(line).is_some_and(|head| bare(head.name) == rule);
            let has_attribute = own.iter().any(|word| line.contains(&format!("{word}.")) && line.contains('{'));
            if (own.len() > 1 || has_attribute) && is_rule() {
                found.insert(rule.to_owned());
            }
        }
        if found.is_empty() {
            return BTreeSet::new();
        }
        // Who numbers the uses of one rule numbers those of the others too.
        let numbered = self.lines.iter().flat_map(|line| words(line)).filter(|word| word.ends_with(is_subscript));
        numbered.map(stem).filter(|stem| self.rules.contains(stem)).map(str::to_owned).collect()
    }
}

//! The formats that bnfls knows, but does not read. A file in one is named as that, and gets no verdict.

use bnfls_text::BREAKS;

/// A format that is not read.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Unread {
    Pest,
    JavaCc,
    CocoR,
    Bnfc,
    TreeSitter,
    Peggy,
}

impl Unread {
    const ALL: [Self; 6] = [Self::Pest, Self::JavaCc, Self::CocoR, Self::Bnfc, Self::TreeSitter, Self::Peggy];

    pub fn name(self) -> &'static str {
        match self {
            Self::Pest => "pest",
            Self::JavaCc => "JavaCC",
            Self::CocoR => "Coco/R",
            Self::Bnfc => "BNFC",
            Self::TreeSitter => "tree-sitter",
            Self::Peggy => "PEG.js",
        }
    }

    pub(super) fn of_extension(extension: &str) -> Option<Self> {
        match extension {
            "pest" => Some(Self::Pest),
            "pegjs" | "peggy" => Some(Self::Peggy),
            "jj" | "jjt" => Some(Self::JavaCc),
            "atg" => Some(Self::CocoR),
            "cf" | "lbnf" => Some(Self::Bnfc),
            _ => None,
        }
    }

    pub(super) fn marked_in(sample: &str) -> Option<Self> {
        let lines: Vec<&str> = sample.split(BREAKS).map(str::trim).filter(|line| !line.is_empty()).collect();
        Self::ALL.into_iter().find(|format| format.is_marked(&lines))
    }

    fn is_marked(self, lines: &[&str]) -> bool {
        let count = |is_wanted: fn(&str) -> bool| lines.iter().filter(|line| is_wanted(line)).count();
        match self {
            Self::Pest => {
                let rules = count(is_pest_head);
                rules > 0 && rules == count(|line| body_after(line, "=").is_some()) && count(has_pest_sequence) > 0
            }
            Self::JavaCc => count(|line| line.starts_with("PARSER_BEGIN(") || line.starts_with("PARSER_BEGIN (")) > 0,
            Self::CocoR => count(|line| line.starts_with("COMPILER ")) > 0 && count(is_coco_section) > 0,
            Self::Peggy => {
                count(returns_from_action) > 0 && count(|line| line.starts_with("= ") && line.contains(':')) > 0
            }
            Self::Bnfc => {
                count(is_labelled_rule) * 2 > count(|line| line.contains("::="))
                    && count(|line| line.ends_with(';')) > 0
            }
            Self::TreeSitter => {
                let opens = |line: &str| {
                    (line.starts_with("module.exports") || line.starts_with("export default"))
                        && line.contains("grammar(")
                };
                count(opens) > 0 || count(|line| line.starts_with("\"$schema\"") && line.contains("tree-sitter")) > 0
            }
        }
    }
}

/// What follows `name` and `define` at the start of a line.
fn body_after<'a>(line: &'a str, define: &str) -> Option<&'a str> {
    let after = line.trim_start_matches(|c: char| c.is_alphanumeric() || c == '_');
    after.trim_start().strip_prefix(define).filter(|_| after.len() < line.len()).map(str::trim_start)
}

/// `name = { …` or `name = @{ …`.
fn is_pest_head(line: &str) -> bool {
    body_after(line, "=").is_some_and(|body| body.trim_start_matches(['_', '@', '$', '!', ' ']).starts_with('{'))
}

fn has_pest_sequence(line: &str) -> bool {
    !line.starts_with("//") && line.split('"').step_by(2).any(|part| part.contains(" ~ "))
}

fn is_coco_section(line: &str) -> bool {
    ["CHARACTERS", "TOKENS", "PRODUCTIONS"].iter().any(|section| line.starts_with(section))
}

/// `EAdd. Exp ::= …`, but not the `a.` or `iv.` of a list.
fn is_labelled_rule(line: &str) -> bool {
    let Some((label, rest)) = line.split_once("::=").and_then(|(head, _)| head.split_once('.')) else { return false };
    let label = label.trim_end();
    let is_word = label.starts_with(char::is_uppercase) && label.contains(char::is_lowercase) && !label.contains(' ');
    (is_word || ["_", "[]", "(:)", "(:[])"].contains(&label)) && rest.starts_with([' ', '\t'])
}

fn returns_from_action(line: &str) -> bool {
    !line.starts_with("//") && (line.contains("{ return ") || line.contains("{return "))
}

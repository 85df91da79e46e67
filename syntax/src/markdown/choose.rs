//! Decides which fenced blocks are the grammar: those that are tagged with a notation or, with none, those that read as
//! one. Another block joins them if it is written like them and belongs with them.

use std::{collections::BTreeSet, ops::Range};

use super::{Region, fences::Fence};
use crate::{loose::judge::Likeness, spellings::is_everyday};

/// A block with one of these tags is no grammar, whatever it looks like.
#[rustfmt::skip]
const DATA_TAGS: [&str; 14] =
    ["yaml", "yml", "json", "toml", "ini", "console", "diff", "mermaid", "dot", "make", "makefile", "html", "xml", "css"];

/// Past this many untagged blocks, the others are not looked into.
const MOST_JUDGED: usize = 2_000;
/// How many untagged blocks can join the grammar by way of one another.
const LONGEST_CHAIN: usize = 50;

#[derive(Default)]
pub(super) struct Chosen {
    pub grammar: Vec<Region>,
    pub lookalikes: Vec<Range<usize>>,
}

struct Candidate<'a> {
    fence: &'a Fence,
    likeness: Likeness,
    is_in: bool,
}

/// What the blocks that are in the grammar so far have and lack.
struct Members {
    /// `None` if there are none.
    define: Option<&'static str>,
    defined: BTreeSet<String>,
    missing: BTreeSet<String>,
}

pub(super) fn choose(text: &str, fences: &[Fence]) -> Chosen {
    let mut chosen = Chosen::default();
    if fences.iter().all(Fence::is_tagged_as_grammar) {
        chosen.grammar.extend(fences.iter().map(|fence| fence.region.clone()));
        return chosen;
    }
    let has_tags = fences.iter().any(Fence::is_tagged_as_grammar);
    let mut candidates = candidates(text, fences, has_tags);
    // Programs have `=` and `->` too, but not `::=`.
    let define = candidates.iter().filter(|it| it.is_in).map(|it| it.likeness.define).min_by_key(|&it| it != "::=");
    for candidate in &mut candidates {
        candidate.is_in &= has_tags || Some(candidate.likeness.define) == define;
    }
    let mut members = Members::of(&candidates, define);
    // A block that joins may need another in turn.
    for _ in 0..LONGEST_CHAIN {
        let mut joining =
            candidates.iter_mut().filter(|it| !it.is_in && members.take(&it.likeness, has_tags)).peekable();
        if joining.peek().is_none() {
            break;
        }
        joining.for_each(|candidate| candidate.is_in = true);
        members = Members::of(&candidates, define);
    }
    for Candidate { fence, likeness, is_in } in candidates {
        if is_in {
            chosen.grammar.push(fence.region.clone());
        } else if likeness.may_be_grammar
            || members.may_want(&likeness)
            || define.is_some() && opens_with_bar(text, fence)
        {
            chosen.lookalikes.push(fence.region.lines.clone());
        }
    }
    chosen
}

/// The blocks that may hold rules. Those that surely do are in.
fn candidates<'a>(text: &str, fences: &'a [Fence], has_tags: bool) -> Vec<Candidate<'a>> {
    let mut candidates = Vec::new();
    for (at, fence) in fences.iter().enumerate() {
        // Some tag a grammar `html`, to get colours for its angle brackets.
        let is_data = DATA_TAGS.contains(&fence.tag.as_str()) && !text[fence.whole.clone()].contains("> ::=");
        if fence.is_tagged_as_grammar() || at < MOST_JUDGED && !is_data {
            let likeness = Likeness::of(&fence.region.text(text));
            let is_in = if has_tags { fence.is_tagged_as_grammar() } else { likeness.is_grammar };
            candidates.push(Candidate { fence, likeness, is_in });
        }
    }
    candidates
}

/// Whether an untagged block begins with `| more`, as if it went on with a rule, and is no table.
fn opens_with_bar(text: &str, fence: &Fence) -> bool {
    let after_bar = text[fence.region.lines.clone()].trim_start().strip_prefix("| ");
    fence.tag.is_empty() && after_bar.is_some_and(|rest| !rest.contains("---"))
}

impl Members {
    fn of(candidates: &[Candidate<'_>], define: Option<&'static str>) -> Self {
        let members = || candidates.iter().filter(|it| it.is_in).map(|it| &it.likeness);
        let defined: BTreeSet<String> = members().flat_map(|it| &it.defined).cloned().collect();
        let missing = members().flat_map(|it| it.used.difference(&defined)).cloned().collect();
        Self { define, defined, missing }
    }

    fn are_written_as(&self, block: &Likeness) -> bool {
        Some(block.define) == self.define && block.is_sound
    }

    /// Whether `block` defines what they lack or, where that cannot be a program's doing, builds on them.
    fn take(&self, block: &Likeness, has_tags: bool) -> bool {
        let fills_gap = !block.defined.is_disjoint(&self.missing);
        let builds_on = !block.used.is_disjoint(&self.defined) && !has_tags && !is_everyday(block.define);
        self.are_written_as(block) && (fills_gap || builds_on)
    }

    /// Whether `block` only uses their rules, or only adds to them.
    fn may_want(&self, block: &Likeness) -> bool {
        let uses_only_rules = !block.used.is_empty() && block.used.is_subset(&self.defined);
        self.are_written_as(block) && (uses_only_rules || block.defined.is_subset(&self.defined))
    }
}

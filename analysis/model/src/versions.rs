//! Finds the last version of a grammar in a file that has several, as an exercise has one before and one after its
//! rewriting.
//!
//! ```text
//! E → E + T | T          the first version
//! T → id
//!
//! E → T R                the last: it begins anew, and repeats `T → id`
//! R → + T R | ε
//! T → id
//! ```

use bnfls_grammar::{Builder, RuleId};
use bnfls_syntax::{Block, Document, Node, NodeKind, TokenKind, Versions, bare, is_letter_name};
use bnfls_text::Span;
use rustc_hash::FxHashSet;

use crate::names::{Names, written_name};

/// How many alternatives of a rule are compared between two versions.
const MOST_COMPARED: usize = 30;

#[derive(Clone, Copy)]
struct Definition<'a> {
    rule: RuleId,
    /// The index of `block`.
    at: usize,
    block: &'a Block,
}

/// Lets the definitions of the last version replace those before them.
pub(crate) fn prefer_last(document: &Document, names: &mut Names, builder: &mut Builder<Span>) {
    if !names.rules.iter().any(|info| info.is_redefined) {
        return;
    }
    let version = last_version(document, names);
    for definitions in version.chunk_by(|a, b| a.rule == b.rule) {
        let (rule, at) = (definitions[0].rule, definitions[0].at);
        let (info, placed) = (&mut names.rules[rule.index()], &document.blocks()[at]);
        let Some(head) = placed.block.head().filter(|_| (info.block as usize) < at) else { continue };
        info.block = at as u32;
        info.is_redefined = definitions.len() > 1;
        info.is_opaque = definitions.iter().any(|it| document.blocks()[it.at].block.error.is_some());
        builder.move_declaration(rule, written_name(document, &placed.block, head), head.name.shift(placed.start));
        names.renewed.push(rule);
    }
}

/// The definitions of the last version. There are none if the file has one version, in which a rule that is given
/// several times has all those alternatives.
fn last_version<'a>(document: &'a Document, names: &Names) -> Vec<Definition<'a>> {
    let notation = document.notation();
    if notation.semantics().is_defined || document.is_joined() || notation.versions == Some(Versions::Merged) {
        return Vec::new();
    }
    let definition = |(at, block): (usize, &'a Block)| {
        let head = block.head().filter(|head| !head.define.is_empty())?;
        Some(Definition { rule: names.rule(head.word)?, at, block })
    };
    let blocks = document.blocks().iter().map(|placed| &*placed.block);
    let mut earlier: Vec<Definition<'_>> = blocks.enumerate().filter_map(definition).collect();
    let exercise = start_of_last_exercise(document, &earlier);
    let last = earlier.split_off(start_of_last_run(&earlier, names.rules.len()).max(exercise));
    let is_version = notation.versions == Some(Versions::Last)
        || exercise > 0 && exercise == earlier.len()
        || Halves::of(&earlier, &last, names).are_versions();
    if is_version && !earlier.is_empty() { last } else { Vec::new() }
}

/// Where the first rule is last given anew below a heading, by one who has bars to write its alternatives with. 0 if it
/// never is.
///
/// ```text
/// S → a b | a c
/// Left factored:
/// S → a X
/// ```
fn start_of_last_exercise(document: &Document, definitions: &[Definition<'_>]) -> usize {
    // A specification may add to `statement` in each of its sections. An exercise does not add to `S`.
    let is_exercise = |first: &&Definition<'_>| {
        let name = first.block.head().map_or("", |head| bare(first.block.slice(head.name)));
        is_letter_name(name) && first.block.roots().nth(1).is_some()
    };
    let Some(first) = definitions.first().filter(is_exercise) else { return 0 };
    let is_below_heading = |pair: &[Definition<'_>]| {
        let between = &document.blocks()[pair[0].at + 1..pair[1].at];
        pair[1].rule == first.rule && between.iter().any(|placed| has_words(&placed.block))
    };
    definitions.windows(2).rposition(is_below_heading).map_or(0, |before| before + 1)
}

fn has_words(block: &Block) -> bool {
    block.tokens_of(TokenKind::Prose).any(|span| {
        block.slice(span).lines().any(|line| !line.starts_with("```") && line.contains(char::is_alphabetic))
    })
}

/// Where the last stretch begins in which the definitions of each rule stand together.
fn start_of_last_run(definitions: &[Definition<'_>], rules: usize) -> usize {
    let mut is_seen = vec![false; rules];
    for (at, definition) in definitions.iter().enumerate().rev() {
        let goes_on = definitions.get(at + 1).is_some_and(|next| next.rule == definition.rule);
        if is_seen[definition.rule.index()] && !goes_on {
            return at + 1;
        }
        is_seen[definition.rule.index()] = true;
    }
    0
}

/// The definitions before and after the place where a last version would begin.
struct Halves<'a> {
    names: &'a Names,
    last: &'a [Definition<'a>],
    /// The blocks of each rule.
    in_earlier: Vec<Vec<&'a Block>>,
    in_last: Vec<Vec<&'a Block>>,
    /// The rules that are in both.
    shared: Vec<usize>,
    /// Whether several are, and both halves give the same one first.
    begin_alike: bool,
}

impl<'a> Halves<'a> {
    fn of(earlier: &[Definition<'a>], last: &'a [Definition<'a>], names: &'a Names) -> Self {
        let rules = names.rules.len();
        let [in_earlier, in_last] = [earlier, last].map(|definitions| {
            let mut by_rule: Vec<Vec<&Block>> = vec![Vec::new(); rules];
            definitions.iter().for_each(|definition| by_rule[definition.rule.index()].push(definition.block));
            by_rule
        });
        let is_shared = |&rule: &usize| !in_earlier[rule].is_empty() && !in_last[rule].is_empty();
        let first_shared =
            |definitions: &[Definition<'_>]| definitions.iter().map(|it| it.rule.index()).find(is_shared);
        let shared: Vec<usize> = (0..rules).filter(is_shared).collect();
        let begin_alike = shared.len() >= 2 && first_shared(earlier) == first_shared(last);
        Self { names, last, in_earlier, in_last, shared, begin_alike }
    }

    /// Whether the last definitions are meant to replace the earlier ones.
    fn are_versions(&self) -> bool {
        self.is_amended() || self.begin_alike && (self.is_copy() || self.is_rewritten())
    }

    /// Nobody would give one alternative twice.
    fn repeats_an_alternative(&self, rule: usize) -> bool {
        share_an_alternative(&self.in_earlier[rule], &self.in_last[rule])
    }

    /// `atom → NUM | ID`, and further down `atom → NUM | call`.
    fn is_amended(&self) -> bool {
        self.shared.iter().all(|&rule| {
            let (earlier, last) = (&self.in_earlier[rule][..], &self.in_last[rule][..]);
            // `sum = term { "+" term }` may be given once more, to recall it.
            let is_recalled = matches!((earlier, last), ([one], [other]) if one.nodes.len() == other.nodes.len());
            self.repeats_an_alternative(rule) && (is_recalled || has_choices(earlier) && has_choices(last))
        })
    }

    /// Most rules are in both, and not only those of a token or two, and some alternative is too.
    fn is_copy(&self) -> bool {
        let count = |by_rule: &[Vec<&Block>]| by_rule.iter().filter(|blocks| !blocks.is_empty()).count();
        self.shared.len() * 5 >= count(&self.in_earlier).min(count(&self.in_last)) * 3
            && self.shared.iter().flat_map(|&rule| &self.in_last[rule]).any(|block| block.nodes.len() > 2)
            && self.shared.iter().any(|&rule| self.repeats_an_alternative(rule))
    }

    /// `expr → expr op expr | NUM`, and further down `expr → sum` with new rules that need none of the old ones.
    fn is_rewritten(&self) -> bool {
        let anew = &self.last[self.last.iter().position(|it| it.rule.index() == 0).unwrap_or(self.last.len())..];
        let own: FxHashSet<RuleId> = anew.iter().map(|it| it.rule).collect();
        let is_old = |node: &Node| match node.kind {
            NodeKind::Name { word, .. } => self.names.rule(word).is_some_and(|used| !own.contains(&used)),
            _ => false,
        };
        has_choices(&self.in_earlier[0])
            && anew.iter().all(|it| self.in_last[it.rule.index()].len() == 1 && !it.block.nodes.iter().any(is_old))
            && anew.iter().any(|it| self.in_earlier[it.rule.index()].is_empty())
    }
}

fn has_choices(blocks: &[&Block]) -> bool {
    blocks.iter().any(|block| block.roots().nth(1).is_some())
}

fn share_an_alternative(one: &[&Block], other: &[&Block]) -> bool {
    fn alternatives<'a>(blocks: &'a [&Block]) -> impl Iterator<Item = &'a [Node]> {
        blocks.iter().flat_map(|block| block.roots()).map(|alt| alt.descendants()).take(MOST_COMPARED)
    }
    // One version may write its names in angle brackets.
    let is_alike = |(a, b): (&Node, &Node)| match (a.kind, b.kind) {
        (NodeKind::Name { word: a, .. }, NodeKind::Name { word: b, .. }) => a == b,
        (NodeKind::Class(_) | NodeKind::Opaque(_), _) => false,
        (a, b) => a == b,
    };
    alternatives(one).any(|a| alternatives(other).any(|b| a.len() == b.len() && a.iter().zip(b).all(is_alike)))
}

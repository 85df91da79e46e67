//! Spells new alternatives as their pieces were written. Symbols that stood together in the file keep their text,
//! with its quotes, letter case, brackets and spacing.

use bnfls_grammar::{
    RuleId, TerminalId, TerminalKind,
    rewrite::{Draft, Expr, Sequence},
};
use bnfls_model::Model;
use bnfls_syntax::{NodeKind, Notation, Printable, Spelled, quote};
use bnfls_text::{Group, Span};
use rustc_hash::FxHashMap;

use super::notes::{Definition, definitions, group_at};

/// In a grammar with more symbols, only the rules that change are looked through.
const LARGEST_SEARCHED_WHOLE: usize = 5_000;
/// How many places with one first item are compared, in the rule itself and in the others.
const MOST_CANDIDATES: usize = 12;

/// An alternative of the file, at any depth.
struct Source<'a> {
    rule: RuleId,
    file: u32,
    items: &'a [Expr],
    text: &'a str,
    /// For each item, where in `text` it is. The characters of a literal share its span.
    spans: Vec<Span>,
    /// For each item, whether it is on one line, with no comment or action in it.
    is_plain: Vec<bool>,
}

/// An item of a source.
#[derive(Clone, Copy)]
struct Spot {
    source: usize,
    item: usize,
}

pub(super) struct Spellings<'a> {
    model: &'a Model,
    draft: &'a Draft,
    sources: Vec<Source<'a>>,
    /// By item, in one rule or in any.
    spots: FxHashMap<(Option<RuleId>, &'a Expr), Vec<Spot>>,
    /// Whether the file has `sum ::= <term> + <sum>`.
    angles_uses: bool,
}

impl<'a> Spellings<'a> {
    pub fn new(model: &'a Model, draft: &'a Draft) -> Self {
        let mut rules: Vec<RuleId> = draft.changes(model.draft()).filter(|&rule| !draft.is_new(rule)).collect();
        if model.grammar().size() <= LARGEST_SEARCHED_WHOLE {
            rules.extend(
                model.grammar().named_rules().filter(|rule| rules.binary_search(rule).is_err()).collect::<Vec<_>>(),
            );
        }
        let mut spellings = Self {
            model,
            draft,
            sources: Vec::new(),
            spots: FxHashMap::default(),
            angles_uses: angles_only_uses(model),
        };
        for rule in rules {
            for definition in definitions(model, rule).unwrap_or_default() {
                let sequences = &model.draft().rule(rule).alternatives[definition.first..];
                spellings.add(rule, &definition, definition.alts, sequences);
            }
        }
        spellings
    }

    fn add(
        &mut self,
        rule: RuleId,
        definition: &Definition<'a>,
        alts: &[bnfls_grammar::AltId],
        sequences: &'a [Sequence],
    ) {
        let (model, grammar) = (self.model, self.model.grammar());
        for (&alt, items) in alts.iter().zip(sequences) {
            let spans: Vec<Span> =
                grammar.positions(alt).map(|position| definition.local(model.symbol_span(position))).collect();
            let is_plain =
                spans.iter().map(|&span| definition.is_one_line(span) && !definition.layout.has_aside(span)).collect();
            for (at, item) in items.iter().enumerate() {
                for scope in [Some(rule), None] {
                    let spots = self.spots.entry((scope, item)).or_default();
                    if spots.len() < MOST_CANDIDATES {
                        spots.push(Spot { source: self.sources.len(), item: at });
                    }
                }
            }
            let file = model.document().file_at(definition.placed.start).start;
            self.sources.push(Source { rule, file, items, text: &definition.placed.block.text, spans, is_plain });
            for (item, &symbol) in items.iter().zip(grammar.symbols(alt)) {
                if let (Expr::Group(group), Some(part)) = (item, group_at(model, symbol)) {
                    self.add(rule, definition, grammar.alternatives(part), &group.alternatives);
                }
            }
        }
    }

    /// `items` as they are to be written in a rule that is `origin`, or was made from it.
    pub fn pieces(&self, origin: RuleId, mut items: &[Expr]) -> Vec<Printable> {
        let file = self.model.document().file_at(self.model.rule_span(origin).start);
        let mut pieces = Vec::new();
        while let Some(first) = items.first() {
            let spots = [None, Some(origin)].into_iter().filter_map(|scope| self.spots.get(&(scope, first))).flatten();
            let runs = spots.filter_map(|spot| {
                let source = &self.sources[spot.source];
                Some((source.run(spot.item, items).filter(|_| source.file == file.start)?, source.rule == origin))
            });
            // Of several spellings, such as `<term>` and a slip `< term>`, the first is taken.
            let longest = runs.rev().max_by_key(|(run, is_own)| (run.length, *is_own)).map(|(run, _)| run);
            let run =
                longest.unwrap_or_else(|| Run { piece: self.item(origin, first, file.document.notation()), length: 1 });
            pieces.push(run.piece);
            items = &items[run.length..];
        }
        pieces
    }

    fn item(&self, origin: RuleId, item: &Expr, notation: &Notation) -> Printable {
        match item {
            Expr::Rule(rule) if self.angles_uses => Printable::Rule(format!("<{}>", self.draft.rule(*rule).name)),
            Expr::Rule(rule) => Printable::Rule(self.draft.rule(*rule).name.to_string()),
            // What cannot be spelled is left out, and so fails to read back.
            Expr::Terminal(terminal) => {
                spelled(self.model, self.draft, *terminal, notation).unwrap_or(Spelled::atom(""))
            }
            Expr::Group(group) => Printable::Group(Group {
                alternatives: group.alternatives.iter().map(|sequence| self.pieces(origin, sequence)).collect(),
                min: group.min,
                max: group.max,
            }),
        }
    }
}

/// Whether rules are defined without angle brackets, and mostly used with them.
fn angles_only_uses(model: &Model) -> bool {
    let nodes = model.document().blocks().iter().flat_map(|placed| &placed.block.nodes);
    let uses = nodes.filter_map(|node| match node.kind {
        NodeKind::Name { word, angle } => model.names.rule(word).map(|_| angle),
        _ => None,
    });
    !model.semantics().is_defined
        && model.names.rules.iter().all(|info| !info.is_angle)
        && uses.clone().filter(|&angle| angle).count() * 2 > uses.count()
}

/// Some items as one piece of text.
struct Run {
    piece: Printable,
    length: usize,
}

impl Source<'_> {
    /// The longest beginning of `wanted` that stands here from `start` on.
    fn run(&self, start: usize, wanted: &[Expr]) -> Option<Run> {
        let is_joined = |at: usize| {
            let (previous, span) = (self.spans[at - 1], self.spans[at]);
            previous == span
                || self
                    .text
                    .get(previous.end as usize..span.start as usize)
                    .is_some_and(|gap| gap.chars().all(|c| " \t,".contains(c)))
        };
        let fits =
            |&at: &usize| self.items[at] == wanted[at - start] && self.is_plain[at] && (at == start || is_joined(at));
        let mut end = start + (start..self.items.len().min(start + wanted.len())).take_while(fits).count();
        if end == start {
            return None;
        }
        // The characters of a literal share its span. What a call stands for is written elsewhere, so spans need not rise.
        let is_same = |span: &&Span| **span == self.spans[start];
        let literal = start - self.spans[..start].iter().rev().take_while(is_same).count()
            ..start + self.spans[start..].iter().take_while(is_same).count();
        if literal.start < start || literal.end > end {
            let part = start - literal.start..end.min(literal.end) - literal.start;
            return self.part_of_literal(self.spans[start], literal.len(), part);
        }
        while self.spans.get(end) == Some(&self.spans[end - 1]) {
            end -= 1;
        }
        let text = &self.text[self.spans[start].cover(self.spans[end - 1]).range()];
        let is_atom = end == literal.end && !matches!(wanted[0], Expr::Group(_));
        // A class or an exception may need brackets, which its usual spelling knows.
        if is_atom
            && end == start + 1
            && matches!(wanted[0], Expr::Terminal(_))
            && text.len() > 3
            && text.contains([' ', '.', '|'])
        {
            return None;
        }
        Some(Run { piece: if is_atom { Spelled::atom(text) } else { Spelled::compound(text) }, length: end - start })
    }

    /// Some of the `count` characters of a literal that is read a character at a time: `"est"` of `"slowest"`.
    fn part_of_literal(&self, span: Span, count: usize, part: std::ops::Range<usize>) -> Option<Run> {
        let (opening, rest) = self.text[span.range()].split_once('"')?;
        let inside = rest.strip_suffix('"').filter(|inside| inside.chars().count() == count)?;
        let characters: String = inside.chars().skip(part.start).take(part.len()).collect();
        Some(Run { piece: Spelled::atom(format!("{opening}\"{characters}\"")), length: part.len() })
    }
}

/// A terminal as the file first spells it. `None` for a class that a rewrite has made, if the notation cannot write it in one piece.
pub(super) fn spelled(model: &Model, draft: &Draft, terminal: TerminalId, notation: &Notation) -> Option<Printable> {
    let terminal = draft.terminal(terminal);
    Some(match (terminal.spelling.as_str(), &terminal.kind) {
        (_, TerminalKind::End) => Spelled::atom(model.end.as_deref().unwrap_or("$")),
        ("", TerminalKind::Literal(text)) => Spelled::atom(quote(text, notation)?),
        ("", TerminalKind::Class(set)) => match notation.class(set)?.as_slice() {
            [only] => Printable::Terminal(only.spelled.clone()),
            _ => return None,
        },
        ("", _) => return None,
        (text, TerminalKind::Class(_)) if !text.starts_with('[') && text.matches('|').count() > 1 => {
            Spelled::atom(format!("( {text} )"))
        }
        (text, TerminalKind::Class(_) | TerminalKind::Opaque)
            if text.contains(' ') && !text.starts_with(['?', '<', '[']) =>
        {
            Spelled::compound(text)
        }
        (text, _) => Spelled::atom(text),
    })
}

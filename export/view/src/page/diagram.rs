//! Railroad diagrams, with the clashing branches marked.

use std::collections::BTreeMap;

use bnfls_grammar::{AltId, RuleId, RuleKind, Symbol};
use bnfls_model::wording::clip;
use bnfls_text::Span;
use railroad::{
    Choice, Comment, Diagram, Empty, LabeledBox, Node, NodeGeometry, NonTerminal, Optional, Repeat, Sequence,
    SimpleEnd, SimpleStart, Stack, Terminal,
};

use super::Page;

/// How many alternatives and symbols of one rule are drawn.
const MOST_DRAWN: usize = 400;
/// A longer sequence is broken into rows. In pixels.
const WIDEST_ROW: i64 = 640;

type Drawn = Box<dyn Node>;

impl Page<'_> {
    pub(super) fn diagrams(&self) -> String {
        let (analysis, grammar) = (self.model.analysis(), self.model.grammar());
        let mut clashes: BTreeMap<AltId, Vec<_>> = BTreeMap::new();
        for conflict in analysis
            .conflicts()
            .iter()
            .filter(|conflict| self.rules.binary_search(&grammar.rule(conflict.decision).owner).is_ok())
        {
            conflict
                .alternatives
                .iter()
                .for_each(|&alt| clashes.entry(alt).or_default().extend(conflict.tokens.iter().take(5)));
        }
        let mark = |alt: AltId| match clashes.get(&alt).map(|tokens| self.model.spellings(tokens.iter().copied())) {
            Some(tokens) if tokens.is_empty() => Some("clash".to_owned()),
            Some(tokens) => Some(clip(&format!("clash on {}", tokens.join(" ")), 32)),
            None => (analysis.is_left_recursive_alt(alt)
                && !analysis.is_lexical(grammar.rule_of(alt))
                && grammar.is_named(grammar.rule_of(alt)))
            .then(|| "left recursion".to_owned()),
        };
        let figure = |&rule: &RuleId| {
            let body = Painter { page: self, mark: &mark, budget: MOST_DRAWN }.choice(rule);
            let mut diagram =
                Diagram::new(Sequence::<Drawn>::new(vec![Box::new(SimpleStart), body, Box::new(SimpleEnd)]));
            // `width()` and `height()` take time exponential in the nesting.
            let NodeGeometry { width, height, .. } = diagram.compute_geometry();
            let label = format!("Diagram of {}", grammar.name(rule));
            for (name, value) in [
                ("width", width.to_string()),
                ("height", height.to_string()),
                ("role", "group".to_owned()),
                ("aria-label", label),
            ] {
                diagram.attr(name.to_owned()).or_insert(value);
            }
            let kind = if self.model.is_token(rule) { " <span class=\"aside\">token</span>" } else { "" };
            format!(
                "<figure{}><figcaption>{}{kind}</figcaption>{diagram}</figure>",
                self.current_mark(rule),
                self.rule_link(rule)
            )
        };
        self.rules.iter().map(figure).collect()
    }
}

struct Painter<'a> {
    page: &'a Page<'a>,
    /// What is wrong with an alternative, if anything.
    mark: &'a dyn Fn(AltId) -> Option<String>,
    budget: usize,
}

fn rest() -> Drawn {
    Box::new(Comment::new("and more".to_owned()))
}

impl Painter<'_> {
    fn spend(&mut self) -> bool {
        self.budget = self.budget.saturating_sub(1);
        self.budget > 0
    }

    fn choice(&mut self, rule: RuleId) -> Drawn {
        let all = self.page.model.grammar().alternatives(rule);
        let mut branches: Vec<Drawn> = Vec::new();
        for &alt in all {
            if !self.spend() {
                branches.push(rest());
                break;
            }
            let branch = self.sequence(alt);
            branches.push(self.marked(alt, branch));
        }
        if branches.len() == 1 { branches.remove(0) } else { Box::new(Choice::new(branches)) }
    }

    fn marked(&self, alt: AltId, drawn: Drawn) -> Drawn {
        let Some(why) = (self.mark)(alt) else { return drawn };
        let mut marked = LabeledBox::new(drawn, Comment::new(why));
        marked.attr("data-clash".to_owned()).or_default();
        marked.attr("data-source".to_owned()).or_insert((self.page.locate)(self.page.model.alt_span(alt)));
        Box::new(marked)
    }

    fn sequence(&mut self, alt: AltId) -> Drawn {
        let grammar = self.page.model.grammar();
        let mut rows: Vec<Sequence<Drawn>> = vec![Sequence::default()];
        let mut width = 0;
        for position in grammar.positions(alt) {
            let is_drawn = self.spend();
            let drawn = if is_drawn {
                self.symbol(grammar.symbol(position), self.page.model.symbol_span(position))
            } else {
                rest()
            };
            let own_width = drawn.compute_geometry().width;
            if width > 0 && width + own_width > WIDEST_ROW {
                rows.push(Sequence::default());
                width = 0;
            }
            width += own_width;
            let last = rows.len() - 1;
            rows[last].push(drawn);
            if !is_drawn {
                break;
            }
        }
        match rows.len() {
            1 if width == 0 => Box::new(Comment::new("ε".to_owned())),
            1 => Box::new(rows.remove(0)),
            _ => Box::new(Stack::new(rows)),
        }
    }

    fn symbol(&mut self, symbol: Symbol, span: Span) -> Drawn {
        let grammar = self.page.model.grammar();
        let rule = match symbol {
            Symbol::Rule(rule) => rule,
            Symbol::Terminal(terminal) => {
                let mut node = Terminal::new(clip(grammar.spelling(terminal), 40));
                node.attr("data-source".to_owned()).or_insert((self.page.locate)(span));
                return Box::new(node);
            }
        };
        let (body, min, max) = match grammar.rule(rule).kind {
            RuleKind::Named | RuleKind::Token => {
                let mut node = NonTerminal::new(clip(self.page.model.name(rule), 40));
                for (name, value) in [
                    ("data-source", &*(self.page.locate)(self.page.model.rule_span(rule))),
                    ("tabindex", "0"),
                    ("role", "link"),
                ] {
                    node.attr(name.to_owned()).or_insert(value.to_owned());
                }
                return Box::new(node);
            }
            RuleKind::Group => return self.choice(rule),
            RuleKind::Repeat { body, min, max } => (body, min, max),
            RuleKind::More { body } => (body, 0, None),
        };
        let mut drawn = self.choice(body);
        drawn = match (min, max) {
            (_, Some(1)) => drawn,
            (0 | 1, None) => Box::new(Repeat::new(drawn, Empty)),
            (_, None) => Box::new(Repeat::new(drawn, Comment::new(format!("{min} or more")))),
            (_, Some(max)) => Box::new(Repeat::new(
                drawn,
                Comment::new(if min == max { format!("{min} times") } else { format!("{min} to {max}") }),
            )),
        };
        if min == 0 {
            drawn = Box::new(Optional::new(drawn));
        }
        // After the required rounds, the decision is a part of its own.
        let entering = grammar.alternatives(rule)[0];
        match grammar.symbols(entering).last() {
            Some(&Symbol::Rule(more)) if min > 0 && more != body => self.marked(grammar.alternatives(more)[0], drawn),
            _ => self.marked(entering, drawn),
        }
    }
}

//! Draws a rule as a railroad diagram, in SVG.

mod marks;
mod standalone;

use bnfls_grammar::{AltId, RuleId, RuleKind, Symbol, TerminalKind};
use bnfls_model::{Model, wording::visible};
use bnfls_text::Span;
use railroad::{
    Choice, Comment, Diagram, Empty, LabeledBox, Link, Node, NodeGeometry, NonTerminal, Optional, Repeat, Sequence,
    SimpleEnd, SimpleStart, Stack, Terminal,
};

pub(crate) use self::marks::Marks;
pub use self::standalone::{Folder, standalone};

/// A longer sequence is broken into rows. In pixels.
const WIDEST_ROW: i64 = 640;

type Drawn = Box<dyn Node>;

/// Where a click leads.
#[derive(Clone, Copy)]
pub(crate) enum Links<'a> {
    Nowhere,
    /// From a name, to the address that this gives its rule.
    ToRules(&'a dyn Fn(RuleId) -> String),
    /// From everything, to the place in the editor that this gives its span.
    ToSource(&'a dyn Fn(Span) -> String),
}

pub(crate) struct Painter<'a> {
    pub model: &'a Model,
    pub links: Links<'a>,
    pub marks: &'a Marks,
    /// How many more alternatives and symbols are drawn.
    pub budget: usize,
}

/// SVG would draw a tab, or several spaces, as one space.
fn label(text: &str) -> String {
    visible(text).replace('\t', "␉").replace("  ", "\u{a0}\u{a0}")
}

fn rest() -> Drawn {
    Box::new(Comment::new("and more".to_owned()))
}

impl Painter<'_> {
    pub fn diagram(mut self, rule: RuleId) -> Diagram<Sequence<Drawn>> {
        let body = self.choice(rule);
        let mut diagram = Diagram::new(Sequence::<Drawn>::new(vec![Box::new(SimpleStart), body, Box::new(SimpleEnd)]));
        // `width()` and `height()` take time exponential in the nesting.
        let NodeGeometry { width, height, .. } = diagram.compute_geometry();
        let label = format!("Diagram of {}", visible(self.model.grammar().name(rule)));
        for (name, value) in [
            ("width", width.to_string()),
            ("height", height.to_string()),
            ("role", "group".to_owned()),
            ("aria-label", label),
        ] {
            diagram.attr(name.to_owned()).or_insert(value);
        }
        diagram
    }

    fn spend(&mut self) -> bool {
        self.budget = self.budget.saturating_sub(1);
        self.budget > 0
    }

    fn choice(&mut self, rule: RuleId) -> Drawn {
        let mut branches: Vec<Drawn> = Vec::new();
        for &alt in self.model.grammar().alternatives(rule) {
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
        let Some(why) = self.marks.on(alt) else { return drawn };
        let mut marked = LabeledBox::new(drawn, Comment::new(why.to_owned()));
        marked.attr("data-clash".to_owned()).or_default();
        if let Links::ToSource(locate) = self.links {
            marked.attr("data-source".to_owned()).or_insert(locate(self.model.alt_span(alt)));
        }
        Box::new(marked)
    }

    fn sequence(&mut self, alt: AltId) -> Drawn {
        let grammar = self.model.grammar();
        let mut rows: Vec<Sequence<Drawn>> = vec![Sequence::default()];
        let mut width = 0;
        for position in grammar.positions(alt) {
            let is_drawn = self.spend();
            let drawn =
                if is_drawn { self.symbol(grammar.symbol(position), self.model.symbol_span(position)) } else { rest() };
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
        let grammar = self.model.grammar();
        match symbol {
            Symbol::Rule(rule) => match grammar.rule(rule).kind {
                RuleKind::Named | RuleKind::Token => self.name(rule),
                RuleKind::Group => self.choice(rule),
                RuleKind::Repeat { body, min, max } => self.repetition(rule, body, min, max),
                RuleKind::More { body } => self.repetition(rule, body, 0, None),
            },
            Symbol::Terminal(terminal) => {
                let mut node = Terminal::new(label(grammar.spelling(terminal)));
                if let Links::ToSource(locate) = self.links {
                    node.attr("data-source".to_owned()).or_insert(locate(span));
                }
                match grammar.terminal(terminal).kind {
                    TerminalKind::Token(rule) => self.linked(node, rule),
                    _ => Box::new(node),
                }
            }
        }
    }

    fn name(&self, rule: RuleId) -> Drawn {
        let mut node = NonTerminal::new(label(self.model.name(rule)));
        if let Links::ToSource(locate) = self.links {
            let source = locate(self.model.rule_span(rule));
            for (name, value) in [("data-source", source.as_str()), ("tabindex", "0"), ("role", "link")] {
                node.attr(name.to_owned()).or_insert(value.to_owned());
            }
        }
        self.linked(node, rule)
    }

    fn linked(&self, node: impl Node + 'static, rule: RuleId) -> Drawn {
        let Links::ToRules(address) = self.links else { return Box::new(node) };
        let mut link = Link::new(node, address(rule));
        // The library writes only `xlink:href`, which SVG 2 has retired.
        link.attr("href".to_owned()).or_insert(address(rule));
        Box::new(link)
    }

    fn repetition(&mut self, part: RuleId, body: RuleId, min: u16, max: Option<u16>) -> Drawn {
        let grammar = self.model.grammar();
        let mut drawn = self.choice(body);
        drawn = match (min, max) {
            (_, Some(1)) => drawn,
            (0 | 1, None) => Box::new(Repeat::new(drawn, Empty)),
            (_, None) => Box::new(Repeat::new(drawn, Comment::new(format!("{min} or more")))),
            (_, Some(max)) if min == max => Box::new(Repeat::new(drawn, Comment::new(format!("{min} times")))),
            (_, Some(max)) => Box::new(Repeat::new(drawn, Comment::new(format!("{min} to {max}")))),
        };
        if min == 0 {
            drawn = Box::new(Optional::new(drawn));
        }
        // After the required rounds, the decision is a part of its own.
        let entering = grammar.alternatives(part)[0];
        match grammar.symbols(entering).last() {
            Some(&Symbol::Rule(more)) if min > 0 && more != body => self.marked(grammar.alternatives(more)[0], drawn),
            _ => self.marked(entering, drawn),
        }
    }
}

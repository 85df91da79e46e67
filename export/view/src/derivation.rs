//! A parse tree as a chain of sentential forms: `E ⇒ T E' ⇒ …`.

use bnfls_grammar::{Symbol, run::Derivation};
use bnfls_model::{
    Model,
    limits::MAX_CELLS,
    run::{Node, Run},
};

use crate::{Handout, sheet::Sheet};

/// Which rule of a form is replaced next.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Order {
    Leftmost,
    Rightmost,
}

struct TreeNode {
    symbol: Symbol,
    children: Vec<usize>,
}

/// Each form as its symbols, from the start rule to the sentence. A rule's groups, options and repetitions are
/// written out in the same step as the rule. Fails past the limit for printing.
pub fn forms(model: &Model, run: &Run<'_>, tree: &Derivation, order: Order) -> Result<Vec<Vec<String>>, String> {
    let grammar = model.grammar();
    let (mut nodes, mut open) = (Vec::<TreeNode>::new(), Vec::<usize>::new());
    for node in run.nodes(tree) {
        let symbol = match node {
            Node::Open { alt, .. } => Symbol::Rule(grammar.rule_of(alt)),
            Node::Token { terminal, .. } => Symbol::Terminal(terminal),
            Node::Close => {
                open.pop();
                continue;
            }
        };
        let new = nodes.len();
        if let Some(&parent) = open.last() {
            nodes[parent].children.push(new);
        }
        if let Symbol::Rule(_) = symbol {
            open.push(new);
        }
        nodes.push(TreeNode { symbol, children: Vec::new() });
    }
    let is_rule = |&node: &usize| matches!(nodes[node].symbol, Symbol::Rule(_));
    let too_long = || format!("the derivation has more symbols than the limit of {MAX_CELLS} for printing");
    let (mut form, mut forms, mut room) = (vec![0], Vec::new(), MAX_CELLS);
    loop {
        room = room.checked_sub(1 + form.len()).ok_or_else(too_long)?;
        forms.push(form.iter().map(|&node| grammar.describe(nodes[node].symbol)).collect());
        let next = match order {
            Order::Leftmost => form.iter().position(is_rule),
            Order::Rightmost => form.iter().rposition(is_rule),
        };
        let Some(at) = next else { return Ok(forms) };
        form.splice(at..=at, nodes[form[at]].children.iter().copied());
    }
}

/// Both derivations of an ambiguous sentence, and none of a rejected one.
pub fn add_to(handout: &mut Handout, model: &Model, run: &Run<'_>, order: Order) -> Result<(), String> {
    let row = |form: &[String]| if form.is_empty() { "ε".to_owned() } else { form.join(" ") };
    for (at, tree) in run.trees().enumerate() {
        let forms = forms(model, run, tree, order)?;
        let start = row(&forms[0]);
        let indent = " ".repeat(start.chars().count());
        let step =
            |(at, form): (usize, &Vec<String>)| format!("{} ⇒ {}", if at == 0 { &start } else { &indent }, row(form));
        handout.heading(match (at, order) {
            (0, Order::Leftmost) => "Leftmost derivation",
            (0, Order::Rightmost) => "Rightmost derivation",
            _ => "Another derivation of the same sentence",
        });
        handout.lines(forms[1..].iter().enumerate().map(step).collect());
    }
    Ok(())
}

/// The first `most` rows of the trace, if it has any. Returns whether those are all.
pub fn add_trace_to(handout: &mut Handout, run: &Run<'_>, most: usize) -> bool {
    let mut sheet = Sheet::new(&["stack", "input", "action"]);
    let mut is_whole = true;
    run.trace(|row| {
        is_whole = sheet.0.len() <= most;
        if is_whole {
            sheet.0.push(vec![row.stack, row.input, row.action]);
        }
        is_whole
    });
    if sheet.0.len() > 1 {
        handout.table(sheet);
    }
    is_whole
}

/// The trace if it is wanted, and then the derivation or the rejection. Fails past the limit for printing.
pub fn handout(model: &Model, run: &Run<'_>, has_trace: bool, order: Order) -> Result<Handout, String> {
    const MOST_ROWS: usize = MAX_CELLS / 50;
    let mut handout = Handout::default();
    if has_trace && !add_trace_to(&mut handout, run, MOST_ROWS) {
        return Err(format!("the trace has more rows than the limit of {MOST_ROWS} for this format"));
    }
    match run.failure() {
        Some(failure) => handout.lines(vec![crate::sentence::rejection(&failure)]),
        None => add_to(&mut handout, model, run, order)?,
    }
    Ok(handout)
}

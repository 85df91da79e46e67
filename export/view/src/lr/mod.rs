//! An LR parser as courses teach it: its states with their items, its automaton, and its ACTION and GOTO tables.

pub(crate) mod drawing;
pub mod graph;

use std::collections::BTreeMap;

use bnfls_classes::{
    Item, Token,
    lr::{Action, Cell, Conflict, Kind, Label, Rival, StateId, Table},
};
use bnfls_grammar::{AltId, RuleId};
use bnfls_model::{Model, limits::MAX_CELLS, lr_wording as words, wording::count};

use self::drawing::Drawing;
use crate::{
    Format, Handout,
    handout::Block,
    sheet::{Place, Sheet},
    tables::WIDEST_GRID,
};

/// An LR table, after declared precedence, with the grammar that it is of.
pub struct Parser<'a> {
    pub model: &'a Model,
    pub table: Table<'a>,
}

impl<'a> Parser<'a> {
    /// Fails past a limit.
    pub fn new(model: &'a Model, kind: Kind) -> Result<Self, String> {
        Ok(Self { model, table: model.lr_table(kind)? })
    }

    pub fn states(&self) -> Vec<StateId> {
        self.table.automaton.states().collect()
    }

    pub fn items(&self, state: StateId) -> Vec<Item> {
        self.table.automaton[state].items(self.table.plain)
    }

    pub fn lookahead(&self, state: StateId, item: Item) -> Vec<String> {
        self.tokens(self.table.lookahead(state, item))
    }

    pub fn tokens(&self, tokens: impl IntoIterator<Item = Token>) -> Vec<String> {
        words::in_order(tokens).into_iter().map(|token| words::token(self.table.plain, token)).collect()
    }

    /// `C → c • C, c/d`.
    pub fn item_with_lookahead(&self, state: StateId, item: Item) -> String {
        let (text, lookahead) = (words::item(self.table.plain, item), self.lookahead(state, item));
        if lookahead.is_empty() { text } else { format!("{text}, {}", lookahead.join("/")) }
    }

    pub fn row(&self, state: StateId) -> Vec<Cell> {
        let settled = self.table.row(state).into_iter().map(|cell| self.table.settle(cell));
        settled.filter(|cell| !cell.actions.is_empty()).collect()
    }

    pub fn conflicts(&self, state: StateId) -> Vec<Conflict> {
        let settled: Vec<Cell> = self.table.contested(state).into_iter().map(|cell| self.table.settle(cell)).collect();
        self.table.conflicts_in(state, &settled)
    }

    /// `` shift-reduce on `*`: reduce by `E → T`, or shift for `T → T • * F` ``.
    pub fn conflict_in_words(&self, conflict: &Conflict) -> String {
        let tokens = words::any_token(self.table.plain, conflict.tokens.iter().copied());
        format!("{} on {tokens}: {}", conflict_name(conflict), words::choice(self.model, &self.table, conflict))
    }

    pub fn number(&self, alt: AltId) -> usize {
        words::number(self.model, self.table.plain, alt)
    }

    /// `s5`, `r2` or `acc`.
    pub fn action(&self, action: Action) -> String {
        match action {
            Action::Shift(state) => format!("s{}", state.index()),
            Action::Reduce(alt) => format!("r{}", self.number(alt)),
            Action::Accept => "acc".to_owned(),
        }
    }

    fn cell(&self, cell: &Cell) -> String {
        cell.actions.iter().map(|&action| self.action(action)).collect::<Vec<_>>().join("/")
    }

    /// The productions that are in some sentence, the added one first.
    pub fn productions(&self) -> impl Iterator<Item = AltId> {
        let (analysis, grammar) = (self.table.plain.analysis(), self.table.plain.grammar());
        grammar.all_alternatives().filter(|&alt| analysis.is_reached(grammar.rule_of(alt)))
    }

    /// Fails if the items and cells of all states are together too many to print.
    pub fn check_printable(&self) -> Result<(), String> {
        let width = self.table.plain.tokens().all().len();
        let size = |state: StateId| {
            let items = self.items(state);
            let lookaheads: usize = items.iter().map(|&item| self.table.lookahead(state, item).len()).sum();
            let conflicts: usize = self.table.contested(state).iter().map(|cell| cell.actions.len().pow(2)).sum();
            items.len() + lookaheads / 4 + conflicts + width
        };
        let left = self.table.automaton.states().try_fold(MAX_CELLS, |left, state| left.checked_sub(size(state)));
        let kind = self.table.kind.name();
        left.map(drop).ok_or_else(|| format!("the {kind} table is larger than the limit of {MAX_CELLS} for printing"))
    }

    /// Everything about `states`, laid out for a format. [`Self::check_printable`] comes first, if they are many.
    pub fn handout(&self, states: &[StateId], format: Format) -> Handout {
        let mut handout = Handout::default();
        if format == Format::Csv {
            handout.blocks.push(self.grid(states));
            return handout;
        }
        let conflicts: Vec<Conflict> = states.iter().flat_map(|&state| self.conflicts(state)).collect();
        handout.lines(vec![self.summary()]);
        if !conflicts.is_empty() {
            let mut sheet = Sheet::new(&["state", "conflict", "on", "between"]);
            sheet.0.extend(conflicts.iter().map(|conflict| self.conflict_row(conflict)));
            handout.table(sheet);
        }
        handout.heading("ACTION and GOTO");
        let is_narrow = self.table.plain.tokens().all().len() < WIDEST_GRID / 3;
        let fits = |grid: &Block| matches!(grid, Block::Table { sheet, .. } if sheet.width() <= WIDEST_GRID);
        let grid = is_narrow.then(|| self.grid(states)).filter(|grid| format == Format::Markdown || fits(grid));
        handout.blocks.push(grid.unwrap_or_else(|| self.list(states)));
        if states.len() == self.table.automaton.states().len() {
            handout.heading("Productions");
            let mut sheet = Sheet::new(&["number", "production"]);
            let row = |alt: AltId| vec![self.number(alt).to_string(), self.table.plain.grammar().production(alt)];
            sheet.0.extend(self.productions().map(row));
            handout.table(sheet);
        }
        handout.heading("States");
        handout.table(self.item_sheet(states));
        if let Some(drawing) = Drawing::new(self).filter(|drawing| drawing.fits(format)) {
            handout.heading("Automaton");
            handout.blocks.push(Block::Diagram(drawing));
        }
        handout
    }

    fn conflict_row(&self, conflict: &Conflict) -> Vec<String> {
        let (plain, tokens) = (self.table.plain, self.tokens(conflict.tokens.iter().copied()));
        let rival =
            self.table.rival_items(conflict).first().map_or("accept".to_owned(), |&item| words::item(plain, item));
        let between = format!("{}  and  {rival}", words::item(plain, plain.complete(conflict.reduction)));
        vec![conflict.state.index().to_string(), conflict_name(conflict).to_owned(), tokens.join(" "), between]
    }

    /// `SLR(1): 12 states, no conflict`.
    fn summary(&self) -> String {
        let states = self.table.automaton.states();
        let contested = states.clone().flat_map(|state| self.table.contested(state));
        let (mut open, mut settled) = (0, 0);
        for cell in contested {
            if self.table.settle(cell).actions.len() > 1 { open += 1 } else { settled += 1 }
        }
        let conflicts =
            if open == 0 { "no conflict".to_owned() } else { format!("a conflict in {}", count(open, "cell")) };
        let ranked =
            if settled == 0 { String::new() } else { format!("; precedence settles {}", count(settled, "cell")) };
        format!("{}: {}, {conflicts}{ranked}", self.table.kind.name(), count(states.len(), "state"))
    }

    /// Each item beside what the parser does about it.
    fn item_sheet(&self, states: &[StateId]) -> Sheet {
        let plain = self.table.plain;
        let mut sheet = Sheet::new(&["state", "item", "move"]);
        for &state in states {
            for (at, item) in self.items(state).into_iter().enumerate() {
                let goes = |label: Label| {
                    let to = self.table.automaton[state].after(label)?;
                    Some(format!("on {} to {}", words::label(plain, label), to.index()))
                };
                let action = match plain.next(item) {
                    Some(symbol) => Label::all_of(symbol, plain).filter_map(goes).collect::<Vec<_>>().join(", "),
                    None if plain.is_added(item.alt) => "accept".to_owned(),
                    None => format!("reduce {}", self.number(item.alt)),
                };
                let number = if at == 0 { state.index().to_string() } else { String::new() };
                sheet.0.push(vec![number, self.item_with_lookahead(state, item), action]);
            }
        }
        sheet
    }

    /// The tokens, and then the rules.
    fn grid(&self, states: &[StateId]) -> Block {
        let (plain, automaton) = (self.table.plain, self.table.automaton);
        let tokens = words::in_order(plain.tokens().all());
        let mut rules: Vec<RuleId> =
            states.iter().flat_map(|&state| &automaton[state].gotos).map(|goto| goto.on).collect();
        rules.sort_unstable();
        rules.dedup();
        let names = rules.iter().map(|&rule| plain.grammar().name(rule).to_owned());
        let mut sheet =
            Sheet(vec![["state".to_owned()].into_iter().chain(self.tokens(tokens.clone())).chain(names).collect()]);
        let mut marked = Vec::new();
        for &state in states {
            let cells: BTreeMap<Token, Cell> = self.row(state).into_iter().map(|cell| (cell.token, cell)).collect();
            let mut row = vec![state.index().to_string()];
            for cell in tokens.iter().map(|token| cells.get(token)) {
                if cell.is_some_and(|cell| cell.actions.len() > 1) {
                    marked.push(Place { row: sheet.0.len(), column: row.len() });
                }
                row.push(cell.map(|cell| self.cell(cell)).unwrap_or_default());
            }
            let goto =
                |&rule: &RuleId| automaton[state].goto(rule).map(|to| to.index().to_string()).unwrap_or_default();
            row.extend(rules.iter().map(goto));
            sheet.0.push(row);
        }
        Block::Table { sheet, marked }
    }

    /// For a table that is too wide: a line for the equal cells of a row.
    fn list(&self, states: &[StateId]) -> Block {
        let mut sheet = Sheet::new(&["state", "action", "on"]);
        let mut marked = Vec::new();
        for &state in states {
            let number = state.index().to_string();
            let mut cells = self.row(state);
            cells.sort_by(|a, b| a.actions.cmp(&b.actions));
            for equal in cells.chunk_by(|a, b| a.actions == b.actions) {
                if equal[0].actions.len() > 1 {
                    marked.push(Place { row: sheet.0.len(), column: 1 });
                }
                let tokens = self.tokens(equal.iter().map(|cell| cell.token));
                sheet.0.push(vec![number.clone(), self.cell(&equal[0]), tokens.join(" ")]);
            }
            for goto in &self.table.automaton[state].gotos {
                let name = self.table.plain.grammar().name(goto.on).to_owned();
                sheet.0.push(vec![number.clone(), format!("go to {}", goto.to.index()), name]);
            }
        }
        Block::Table { sheet, marked }
    }
}

pub fn conflict_name(conflict: &Conflict) -> &'static str {
    if let Rival::Reduce(_) = conflict.rival { "reduce-reduce" } else { "shift-reduce" }
}

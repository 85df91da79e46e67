//! Reads `bnfls:` comments and yacc's declarations, and weighs them against flags and settings.

use std::collections::BTreeMap;

use bnfls_grammar::RuleId;
use bnfls_syntax::{Choice, Directive, Document, Word};
use bnfls_text::Span;

use crate::{
    Code, Config, Level, Target,
    declared::{self, Alias},
    precedence::{self, Operator},
    samples::{self, SamplePattern},
    wording::quoted,
};
use crate::{names::Names, preface};

/// What may follow `bnfls:`, beside the verbs that choose a reading.
pub const VERBS: &[&str] = &[
    "start",
    "token",
    "skip",
    "allow",
    "severity",
    "target",
    "left",
    "right",
    "nonassoc",
    "prefix",
    "accept",
    "reject",
    "accept-files",
    "reject-files",
    "import",
];

/// An `accept` or `reject` comment.
#[derive(Clone, Debug)]
pub struct Example {
    /// `None` if no rule comes after it: it is then about the start rule.
    pub rule: Option<RuleId>,
    pub is_accepted: bool,
    pub text: String,
    pub text_span: Span,
    pub span: Span,
}

#[derive(Debug, Default)]
pub struct Steering {
    pub starts: Vec<RuleId>,
    pub tokens: Vec<Word>,
    pub aliases: Vec<Alias>,
    /// The tokens that stand for the end of input.
    pub end_names: Vec<Word>,
    /// The token rules that are dropped from the input.
    pub skipped: Vec<RuleId>,
    pub target: Option<Target>,
    /// From the loosest to the tightest.
    pub operators: Vec<Operator>,
    /// `bnfls: token none` turns off the convention that UPPER_CASE rules are tokens.
    pub ignores_token_convention: bool,
    pub allowed: Vec<(RuleId, Code)>,
    pub allowed_everywhere: Vec<Code>,
    /// How many conflicts of a code `%expect` and `%expect-rr` declare.
    pub expected: BTreeMap<Code, usize>,
    pub levels: BTreeMap<Code, Level>,
    pub examples: Vec<Example>,
    pub samples: Vec<SamplePattern>,
    /// The comments that could not be followed, and why.
    pub problems: Vec<(Span, String)>,
}

/// The names in a comment's argument, with their offsets. A name with spaces stands alone, or in angle brackets,
/// or between commas.
pub fn names_in<'a>(argument: &'a str, document: &Document, names: &Names) -> Vec<(usize, &'a str)> {
    let mut found = Vec::new();
    let mut rest = argument;
    loop {
        rest = rest.trim_start_matches([' ', '\t', ',']);
        let phrase = rest.split(',').next().unwrap_or("").trim_end();
        let len = match rest.find('>').filter(|_| rest.starts_with('<')) {
            Some(close) => close + 1,
            None if phrase.len() < 200 && names.find(document, phrase).is_some() => phrase.len(),
            None => phrase.find([' ', '\t']).unwrap_or(phrase.len()),
        };
        if len == 0 {
            return found;
        }
        found.push((argument.len() - rest.len(), &rest[..len]));
        rest = &rest[len..];
    }
}

impl Steering {
    pub fn read(document: &Document, names: &Names, config: &Config) -> Self {
        let mut steering = Self { levels: config.surroundings.severity.clone(), ..Self::default() };
        let mut declared_starts = Vec::new();
        let mut next_rule = (0, None);
        for &at in &names.steering_blocks {
            let placed = &document.blocks()[at];
            let file = document.file_at(placed.start);
            // An imported file may name its own start, for when it is used alone.
            let names_starts = file.index <= document.main_file().index;
            if names.rules.first().is_some_and(|first| at <= first.block as usize) {
                declared_starts.extend(preface::starts(placed, document, names));
            }
            let starts = declared::follow(placed, document, names, &mut steering);
            if names_starts {
                declared_starts.extend(starts);
            }
            for directive in Directive::all_in(&placed.block) {
                if directive.verb == "start" && !names_starts {
                    continue;
                }
                if next_rule.0 <= at {
                    let end = document.blocks_of(file).end;
                    let heads = document.blocks()[..end]
                        .iter()
                        .enumerate()
                        .skip(at)
                        .find_map(|(at, placed)| Some((at + 1, names.rule(placed.block.head()?.word))));
                    next_rule = heads.unwrap_or((end, None));
                }
                if let Err(problem) = steering.follow(directive, placed.start, next_rule.1, document, names) {
                    steering.problems.push((directive.span.shift(placed.start), problem));
                }
            }
        }
        let rules = |list: &[String]| -> Vec<RuleId> {
            list.iter()
                .flat_map(|text| names_in(text, document, names))
                .filter_map(|(_, name)| names.find(document, name))
                .collect()
        };
        let candidates = [
            rules(&config.flags.start.0),
            std::mem::take(&mut steering.starts),
            declared_starts,
            rules(&config.surroundings.start.0),
        ];
        steering.starts = candidates.into_iter().find(|starts| !starts.is_empty()).unwrap_or_default();
        for settings in [&config.flags, &config.surroundings] {
            settings.token.0.iter().for_each(|list| steering.declare_tokens(list, document, names));
            steering.allowed_everywhere.extend(settings.allow.0.iter().filter_map(|code| code.parse::<Code>().ok()));
        }
        steering.target = config.flags.target.or(steering.target).or(config.surroundings.target);
        steering.skipped.extend(rules(&config.surroundings.skip.0));
        steering.tokens.extend(steering.skipped.iter().map(|&rule| names.info(rule).word));
        steering.allowed.sort_unstable();
        steering.levels.extend(&config.flags.severity);
        steering
    }

    fn declare_tokens(&mut self, list: &str, document: &Document, names: &Names) {
        self.ignores_token_convention |= list == "none" && names.find(document, list).is_none();
        self.tokens
            .extend(names_in(list, document, names).into_iter().filter_map(|(_, name)| document.find_name(name)));
    }

    fn follow(
        &mut self,
        directive: Directive<'_>,
        offset: u32,
        rule: Option<RuleId>,
        document: &Document,
        names: &Names,
    ) -> Result<(), String> {
        let Directive { verb, argument, span } = directive;
        if let Some(choice) = directive.choice() {
            return choice.map(drop);
        }
        let mut words = argument.split([' ', '\t', ',']).filter(|word| !word.is_empty());
        match verb {
            "start" | "token" | "tokens" | "allow" | "severity" | "skip" | "target" | "left" | "right" | "nonassoc"
            | "prefix"
                if argument.is_empty() =>
            {
                return Err(format!("`bnfls: {verb}` needs an argument"));
            }
            "start" => {
                for (_, name) in names_in(argument, document, names) {
                    self.starts.push(
                        names
                            .find(document, name)
                            .ok_or_else(|| format!("there is no rule {} to start from", quoted(name)))?,
                    );
                }
            }
            "import" if argument.is_empty() => return Err("`bnfls: import` needs the path of a file".to_owned()),
            // The files were joined before the model was built.
            "import" => {}
            "token" | "tokens" => self.declare_tokens(argument, document, names),
            "skip" => {
                for (_, name) in names_in(argument, document, names) {
                    let rule = names
                        .find(document, name)
                        .ok_or_else(|| format!("there is no rule {} to skip", quoted(name)))?;
                    self.skipped.push(rule);
                }
            }
            "target" => self.target = Some(words.next().unwrap_or("").parse()?),
            "left" | "right" | "nonassoc" | "prefix" => {
                let start = offset + directive.argument_span().start;
                precedence::declare(&mut self.operators, verb, argument, start, document)?;
            }
            "allow" => {
                let rule = rule.ok_or("`bnfls: allow` belongs above a rule, or at the end of one of its lines")?;
                self.allowed.push((rule, words.next().unwrap_or("").parse()?));
                // What follows the codes is the author's reason.
                self.allowed.extend(words.map_while(|code| Some((rule, code.parse().ok()?))));
            }
            "severity" => {
                self.levels.insert(words.next().unwrap_or("").parse()?, words.next().unwrap_or("").parse()?);
            }
            "accept-files" | "reject-files" if argument.is_empty() => {
                return Err(format!("`bnfls: {verb}` needs a pattern, such as `samples/*.txt`"));
            }
            "accept-files" | "reject-files" => {
                let start = offset + directive.argument_span().start;
                self.samples.extend(samples::patterns_in(argument, start, verb == "accept-files"));
            }
            "accept" | "reject" => self.examples.push(Example {
                rule,
                is_accepted: verb == "accept",
                text: if argument == "ε" { String::new() } else { argument.to_owned() },
                text_span: directive.argument_span().shift(offset),
                span: span.shift(offset),
            }),
            _ => {
                let known = [VERBS, &Choice::verbs()].concat().join(", ");
                return Err(format!("unknown instruction {}: expected one of {known}", quoted(verb)));
            }
        }
        Ok(())
    }

    pub fn allows(&self, rule: RuleId, code: Code) -> bool {
        self.allowed_everywhere.contains(&code) || self.allowed.binary_search(&(rule, code)).is_ok()
    }
}

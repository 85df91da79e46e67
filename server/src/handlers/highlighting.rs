//! Semantic tokens.

use bnfls_features::highlighting::{Class, highlights};
use bnfls_model::limits::MAX_HIGHLIGHTS;
use lsp_types::*;

use crate::snapshot::Snapshot;

/// Only standard types, so that every theme has a colour for each.
const TYPES: [(Class, SemanticTokenType); 8] = [
    (Class::Rule, SemanticTokenType::FUNCTION),
    (Class::Token, SemanticTokenType::ENUM_MEMBER),
    (Class::Literal, SemanticTokenType::STRING),
    (Class::Pattern, SemanticTokenType::REGEXP),
    (Class::Operator, SemanticTokenType::OPERATOR),
    (Class::Keyword, SemanticTokenType::KEYWORD),
    (Class::Number, SemanticTokenType::NUMBER),
    (Class::Comment, SemanticTokenType::COMMENT),
];

pub fn legend() -> SemanticTokensLegend {
    let token_modifiers = vec![SemanticTokenModifier::DEFINITION, SemanticTokenModifier::new("nullable")];
    SemanticTokensLegend { token_types: TYPES.map(|(_, name)| name).to_vec(), token_modifiers }
}

pub fn tokens(snapshot: &Snapshot, within: Option<Range>) -> SemanticTokens {
    let positions = snapshot.positions(snapshot.file());
    let within = within.map_or(snapshot.file().span(), |range| snapshot.span(range));
    let mut data = Vec::new();
    let mut last = Position::default();
    for highlight in highlights(&snapshot.model, within) {
        let token_type = TYPES.iter().position(|(class, _)| *class == highlight.class).unwrap_or(0) as u32;
        let token_modifiers_bitset = u32::from(highlight.is_definition) | u32::from(highlight.is_nullable) << 1;
        let range = snapshot.range(highlight.span);
        // Not every client takes a token that runs over lines.
        for line in (range.start.line..=range.end.line).take(MAX_HIGHLIGHTS.saturating_sub(data.len())) {
            let start = range.start.max(Position::new(line, 0));
            let end =
                if line == range.end.line { range.end } else { positions.position(positions.line_end(line as usize)) };
            if end.character > start.character {
                let delta_start = start.character - if line == last.line { last.character } else { 0 };
                data.push(SemanticToken {
                    delta_line: line - last.line,
                    delta_start,
                    length: end.character - start.character,
                    token_type,
                    token_modifiers_bitset,
                });
                last = start;
            }
        }
    }
    SemanticTokens { result_id: None, data }
}

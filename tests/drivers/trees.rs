//! Uses the tree of a Pebble program as a tool would, with a lexer of its own for nested comments in `{- -}`.

mod module;

use module::*;

fn own_tokens(text: &str) -> Vec<Token<'_>> {
    let (mut tokens, mut offset) = (Vec::new(), 0);
    while offset < text.len() {
        let mut token = token_at(text, offset);
        if text[token.offset..].starts_with("{-") {
            let (mut end, mut depth) = (token.offset + 2, 1);
            while depth > 0 {
                depth += i32::from(text[end..].starts_with("{-")) - i32::from(text[end..].starts_with("-}"));
                end += 1;
            }
            token = Token { kind: Kind::Skipped, text: &text[token.offset..=end], ..token };
        }
        offset = token.offset + token.text.len();
        tokens.push(token);
    }
    tokens
}

struct Outline;

impl<'t> Visitor<'t> for Outline {
    fn visit_statement(&mut self, node: StatementNode<'t>) -> bool {
        let (inner, span) = (node.element.innermost(), node.element.span());
        println!("{} {} {}..{}", inner.rule().unwrap().name(), inner.alternative(), span.start, span.end);
        for comment in node.element.skipped_before() {
            println!("after {}", comment.text);
        }
        match node.kind() {
            StatementKind::Let { name, expression } => {
                if let ExpressionKind::Plus { left, right } = expression.kind() {
                    println!("{} is [{}] and [{}]", name.text, left.element.text(), right.element.text());
                }
            }
            StatementKind::If { block_2, .. } => println!("else: {}", u8::from(block_2.is_some())),
            _ => {}
        }
        true
    }

    fn visit_call(&mut self, node: CallNode<'t>) -> bool {
        println!("{} takes {}", node.name().text, node.expression_list().len());
        false
    }
}

fn main() {
    let text = std::io::read_to_string(std::io::stdin()).unwrap();
    let tree = build_tree_from(&text, own_tokens(&text)).unwrap();
    tree.root().element.walk(&mut Outline);
    println!("{} comments", tree.skipped().len());
}

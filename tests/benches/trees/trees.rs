//! Builds the tree of the JSON on standard input with the parser that the argument names, and exits without freeing it.

mod bnfls;

#[allow(dead_code, unused_macros)]
mod lelwel {
    use logos::Logos;

    #[derive(Logos, Clone, Copy, Debug, PartialEq)]
    pub enum Token {
        EOF,
        #[token("true")]
        True,
        #[token("false")]
        False,
        #[token("null")]
        Null,
        #[token("{")]
        LBrace,
        #[token("}")]
        RBrace,
        #[token("[")]
        LBracket,
        #[token("]")]
        RBracket,
        #[token(",")]
        Comma,
        #[token(":")]
        Colon,
        #[regex(r#""([^"\\\x00-\x1F]|\\(["\\/bfnrt]|u[0-9a-fA-F]{4}))*""#)]
        String,
        #[regex(r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?")]
        Number,
        #[regex(r"[ \t\r\n]+")]
        Space,
        Error,
    }

    include!("generated.rs");

    impl<'a> ParserCallbacks<'a> for Parser<'a> {
        type Diagnostic = String;
        type Context = ();

        fn create_tokens(_: &mut (), source: &'a str, _: &mut Vec<String>) -> (Vec<Token>, Vec<Span>) {
            Token::lexer(source).spanned().map(|(token, span)| (token.unwrap_or(Token::Error), span)).unzip()
        }

        fn create_diagnostic(&self, _: Span, message: String) -> String {
            message
        }
    }
}

fn keep<T>(tree: T) {
    std::mem::forget(std::hint::black_box(tree));
}

fn main() {
    let text = std::io::read_to_string(std::io::stdin()).unwrap();
    match std::env::args().nth(1).unwrap().as_str() {
        "build_tree" => keep(bnfls::build_tree(&text).unwrap()),
        "parse" => keep(bnfls::parse(&text).unwrap()),
        "serde_json" => keep(serde_json::from_str::<serde_json::Value>(&text).unwrap()),
        "lelwel" => {
            let mut errors = Vec::new();
            keep(lelwel::Parser::new(&text, &mut errors).parse(&mut errors));
            assert!(errors.is_empty(), "{errors:?}");
        }
        other => panic!("there is no parser {other}"),
    }
}

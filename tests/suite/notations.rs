//! Grammars as people write and save them.

use expect_test::expect;
use serde_json::{Value, json};

use crate::program::{Folder, bnfls, checked, codes, column, each, notation_samples, sets};

#[test]
fn each_notation_is_detected_and_has_the_one_conflict() {
    let line = |(name, text): (String, String)| {
        let file = checked(text);
        assert_eq!(column(&file["diagnostics"], "code"), json!(["first-first"]), "{name}");
        format!(
            "{name}: {} {} {} {}\n",
            file["notation"], file["start"], file["diagnostics"][0]["severity"], file["diagnostics"][0]["lookahead"]
        )
    };
    expect![[r##"
        abnf.abnf: "abnf" "list" "info" ["DIGIT","%s\"o\"","%x41-46","\"(\""]
        arrow.bnf: "arrow" "list" "warning" ["id","("]
        bare-names.bnf: "w3c" "list" "warning" ["\"a\" | … | \"z\"","\"(\""]
        bnf-bare.bnf: "bnf" "list" "warning" ["id","("]
        bnf-quoted.bnf: "bnf" "list" "warning" ["\"id\"","\"(\""]
        colon.bnf: "colon" "list" "warning" ["NAME","'('"]
        equals.ebnf: "wirth" "list" "warning" ["NAME","\"(\""]
        gbnf.gbnf: "gbnf" "root" "info" ["[a-z#]","\"(\""]
        grammar-kit.bnf: "grammar-kit" "list" "info" ["id","!'x'"]
        iso.ebnf: "iso" "item list" "warning" ["\"x\"","? any letter ?","\"(\""]
        markdown.md: "w3c" "list" "warning" ["\"id\"","\"(\""]
        sql.bnf: "sql" "item list" "warning" ["ROW","COLUMN","("]
        w3c.ebnf: "w3c" "list" "warning" ["ID","#x28"]
        wirth.ebnf: "wirth" "List" "warning" ["\"a\" … \"z\"","\"(\""]
        yacc.bnf: "yacc" "list" "info" ["ID","'('"]
    "##]]
    .assert_eq(&notation_samples().into_iter().map(line).collect::<String>());
}

#[test]
fn every_spelling_of_the_operator_and_of_nothing_means_the_same() {
    let right = sets("S → a S | ε\n")["rules"].take();
    for define in ["::=", ":=", "=", ":", "->", "-->", "=>", "⟶", "–>", "➔"] {
        for empty in [
            "ε",
            "ϵ",
            "𝜀",
            "λ",
            "eps",
            "epsilon",
            "EPSILON",
            "<empty>",
            "\"\"",
            "%empty",
            "\\epsilon",
            "$\\varepsilon$",
            "",
        ] {
            assert_eq!(sets(format!("S {define} a S | {empty}\n"))["rules"], right, "{define} {empty}");
        }
    }
    assert_eq!(sets("S → a EOF")["rules"], sets("S → a $")["rules"]);
}

#[test]
fn comments_prose_and_pasted_characters_change_nothing() {
    let first = |text: &str| {
        (codes(text), column(&sets(text)["rules"], "nullable"), sets(text)["rules"][0]["alternatives"].clone())
    };
    let right = first("<a> ::= \"x\" <b>\n<b> ::= \"y\" | ε\n");
    for comment in [
        "// note",
        "# note",
        "/* a ::= b\n */",
        "(* note *)",
        "-- note",
        "; note",
        "<!-- note -->",
        "And here is the next rule.",
        "======",
    ] {
        assert_eq!(
            first(&format!("Homework 2\n\n<a>\u{a0}::= \"x\"\u{a0}<b>\n{comment}\n<b> ::= “y” | ε")),
            right,
            "{comment}"
        );
    }
}

#[test]
fn small_habits_are_understood() {
    assert_eq!(codes("tag ::= '<' NAME '>'  [ WFC: Unique Att ]\n    [VC: Valid]\n"), json!([]));
    assert_eq!(codes("<s> ::= \"0\"-\"9\" | \"5\" \"x\"\n"), json!(["first-first"]));
    assert_eq!(codes("<s> ::= [α-ω] | \"λ\" \"x\"\n"), json!(["first-first"]));
    assert_eq!(sets("item\u{a0}list = \"x\", \"y\" ;\n")["start"], "item list");
    assert_eq!(sets("Statement:\n    do Block\nBlock:\n    begin end\n")["start"], "Statement");
}

#[test]
fn bars_and_primes_may_come_from_any_keyboard() {
    for (bar, prime) in [("|", "'"), ("｜", "´"), ("∣", "`"), ("¦", "′")] {
        let rules = sets(format!("E -> nE{prime}\nE{prime} -> +nE{prime}\n{bar} ε\n"))["rules"].take();
        assert_eq!(column(&rules, "name"), json!(["E", format!("E{prime}")]));
        assert_eq!(column(&rules, "nullable"), json!([false, true]), "{bar}");
        let fixed = bnfls(&["fix"], format!("E -> E + n | n E{prime}\nE{prime} -> x\n")).out;
        assert!(fixed.starts_with(&format!("E -> n E{prime} E{prime}{prime}\n")), "{fixed}");
    }
    assert_eq!(sets("s = t`+` t .\nt = `a` | `b` .\n")["rules"][1]["follow"], json!(["`+`", "$"]));
}

#[test]
fn a_remark_may_stand_for_an_empty_alternative() {
    for remark in ["# empty", "-- nothing", "// empty", "/* empty */"] {
        assert_eq!(codes(&format!("S -> A a\nA -> a | {remark}\n")), json!(["first-follow"]), "{remark}");
    }
}

#[test]
fn a_range_is_a_class_however_it_is_written() {
    for range in ["0-9", "0..9", "['0'-'9' 'a'-'f']", "[\"0\"-\"9\"]+"] {
        assert_eq!(codes(&format!("<s> ::= {range} | \"5\" \"x\"\n")), json!(["first-first"]), "{range}");
        assert_eq!(codes(&format!("<s> ::= {range} | \"z\" \"x\"\n")), json!([]), "{range}");
    }
    assert_eq!(codes("<s> ::= a-z | q <s>\n"), json!(["first-first"]));
    assert_eq!(sets("s ::= a-z \"x\"\na-z ::= \"y\"\n")["rules"][0]["first"], json!(["\"y\""]));
}

#[test]
fn a_bar_that_opens_the_first_line_of_a_group_is_layout() {
    assert_eq!(sets("s ::= (\n  | \"a\"\n  | \"b\"\n) \"c\"\n")["rules"][0]["first"], json!(["\"a\"", "\"b\""]));
    assert_eq!(sets("s ::= ( | \"a\" ) \"c\"\n")["rules"][0]["first"], json!(["\"a\"", "\"c\""]));
}

#[test]
fn a_lone_e_is_nothing_only_where_it_is_no_letter() {
    let is_nullable = |text: &str| sets(text)["rules"][0]["nullable"].take();
    assert_eq!(is_nullable("list ::= \"x\" list | e\n"), true);
    assert_eq!(is_nullable("<list> ::= \"x\" <list> | E\n"), true);
    assert_eq!(is_nullable("letter ::= a | b | c | d | e\nword ::= letter \"!\"\n"), false);
}

#[test]
fn the_sets_of_a_formal_definition_are_skipped() {
    let right = sets("S -> a A\nA -> b A\nA -> c\n")["rules"].take();
    for rules in ["P = {\nS -> a A,\nA -> b A,\nA -> c\n}\n", "P:\nS -> a A\nA -> b A | c\n"] {
        let text = format!("G = (V, T, P, S)\nV = {{S, A}}\nT = {{a, b, c}}\n{rules}");
        assert_eq!((&sets(&text)["rules"], codes(&text)), (&right, json!([])), "{text}");
    }
    let block = bnfls(&["parse", "--input", "do { x }"], "block -> do {\n  body\n}\nbody -> x | ε\n");
    assert_eq!(block.status, 0, "{block:?}");
}

#[test]
fn the_marks_of_a_list_are_no_part_of_its_rules() {
    let right = sets("S -> A b\nA -> - b | ε\n")["rules"].take();
    for (one, two) in [
        ("-", "-"),
        ("*", "*"),
        (">", ">"),
        ("a)", "b)"),
        ("(i)", "(ii)"),
        ("1.1", "1.2"),
        ("R1:", "R2:"),
        ("Rule 1:", "Rule 2:"),
    ] {
        let text = format!("{one} S -> A b\n{two} A -> - b | ε\n");
        assert_eq!((&sets(&text)["rules"], codes(&text)), (&right, json!([])), "{text}");
    }
    assert_eq!(bnfls(&["fix"], "- E -> E + n | n\n").out, "- E -> n E'\n  E' -> + n E' | ε\n");
    assert_eq!(column(&sets("- note: two rules\ns: t 'x'\nt: 'y'\n")["rules"], "name"), json!(["s", "t"]));
}

#[test]
fn numbers_in_the_margin_are_comments() {
    let numbered = "S -> A b (1)\nA -> b (2)\n   | ε (3)\n";
    assert_eq!(sets(numbered)["rules"], sets("S -> A b\nA -> b | ε\n")["rules"]);
    let fixed = bnfls(&["fix"], numbered);
    assert!(fixed.status == 0 && ["(1)", "(2)", "(3)"].iter().all(|number| fixed.out.contains(number)), "{fixed:?}");
    assert_eq!(sets("S -> a (1)\n  | (1)\n")["rules"][0]["first"], json!(["a", "("]));
}

#[test]
fn an_unquoted_sign_of_arithmetic_is_a_terminal() {
    for (sign, define) in [("+", "->"), ("-", "->"), ("*", "::="), ("-", "=")] {
        let grammar = format!("E {define} E {sign} T | T\nT {define} 'id' | '(' E ')'\n");
        assert_eq!(codes(&grammar), json!(["left-recursion"]), "{grammar}");
        let fixed = bnfls(&["fix"], &grammar);
        assert!(fixed.status == 0 && fixed.out.contains(&format!("{sign} T")), "{fixed:?}");
    }
    for body in ["<t> + <e> | <t>", "<t> + <t> | <t> - <t>", "<t> { + <t> }"] {
        let grammar = format!("<e> ::= {body}\n<t> ::= 'x' | 'y' <u>*\n<u> ::= 'z'\n");
        assert!(each(&sets(&grammar)["rules"][1]["follow"]).any(|token| token == "+"), "{body}");
        assert_eq!(bnfls(&["fix"], &grammar).status, 0, "{body}");
    }
    assert_eq!(codes("<s> ::= <t> + <u>\n<t> ::= 'a'\n<u> ::= 'a' +\n"), json!(["first-follow"]));
    assert_eq!(sets("<s> ::= ('a')* <t> / 'b'\n<t> ::= 'c'\n")["rules"][0]["first"], json!(["'a'", "'b'", "'c'"]));
    assert_eq!(codes("s ::= t + u\nt ::= 'a'\nu ::= 'a'\n"), json!(["first-follow", "other-reading"]));
}

#[test]
fn a_typeset_star_repeats_or_multiplies() {
    for grammar in ["S → (a b)∗ a\n", "S → a⁺ a\n", "s ::= 'a'∗ 'a'\n"] {
        assert_eq!(codes(grammar)[0], "first-follow", "{grammar}");
    }
    assert_eq!(sets("T ::= F ∗ T\nF ::= id\n")["rules"][1]["follow"], json!(["∗"]));
}

#[test]
fn a_rule_is_not_skipped_as_prose_without_a_word() {
    for (first, second) in [("s: v 'x'", "?v: 'a' | 'a' 'b'"), ("s = v 'x' ;", "$v = w ;"), ("s = 'x' ;", "V<T> = T ;")]
    {
        assert_eq!(codes(&format!("{first}\n{second}\n")), json!(["syntax"]), "{second}");
    }
    assert_eq!(codes("@author: Ada\ns: t 'x'\nt: 'y'\n"), json!([]));
    assert_eq!(column(&sets("Start ::= Pair 'x'\n\nPair = ID ID\n")["rules"], "name"), json!(["Start", "Pair"]));
}

#[test]
fn keywords_may_be_bare_where_only_punctuation_is_quoted() {
    let messages = |text: &str| column(&checked(text)["diagnostics"], "message");
    let grammar = "stat ::= while exp do stat end | ';'\nexp ::= '(' exp ')' | call\n";
    assert_eq!(messages(grammar), json!(["`call` is not defined"]));
    assert_eq!(each(&messages(&grammar.replace("while", "'while'"))).len(), 3);
}

#[test]
fn a_mark_that_no_name_can_hold_is_named() {
    assert_eq!(checked("<a> ::= \"x\" <b%c>\n")["diagnostics"][0]["message"], "a name cannot hold `%`");
}

#[test]
fn a_missing_terminator_is_no_error() {
    assert_eq!(codes("a = \"x\", b ;\nb = \"y\", c\nc = \"z\" ;\n"), json!([]));
}

#[test]
fn a_comment_that_describes_a_rule_is_a_terminal() {
    let rules =
        sets("Line = Char End .\nChar = /* any character but a newline */ .\nEnd = /* empty */ .\n")["rules"].take();
    assert_eq!(column(&rules, "nullable"), json!([false, false, true]));
    let iso = "line = char, \"!\" ;\nchar = (* any character but a newline *) ;\n";
    assert_eq!(column(&sets(iso)["rules"], "nullable"), json!([false, false]));
    assert_eq!(bnfls(&["convert", "--to", "abnf"], iso).status, 0);
    assert_eq!(codes("<s> ::= \"'\" <any character but \"'\"> \"'\"\n"), json!([]));
}

#[test]
fn encodings_and_line_endings_give_the_same_result_and_are_kept() {
    let (text, fixed) = (
        "// é\n<liste> ::= \"é\" | \"é\" <liste>\n",
        "// é\n<liste> ::= \"é\" <liste-rest>\n<liste-rest> ::= ε | <liste>\n",
    );
    type Encode = fn(&str) -> Vec<u8>;
    let encodings: [Encode; 6] = [
        |text| text.into(),
        |text| format!("\u{feff}{text}").into(),
        |text| format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
        |text| format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_be_bytes).collect(),
        |text| text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        |text| text.replace('ε', "\"\"").chars().map(|c| c as u8).collect(),
    ];
    for (encode, ending) in encodings.into_iter().flat_map(|encode| ["\n", "\r\n", "\r"].map(|ending| (encode, ending)))
    {
        let bytes = encode(&text.replace('\n', ending));
        assert_eq!(checked(&bytes), checked(text));
        let folder = Folder::with(&[]);
        folder.write("g.bnf", bytes);
        assert_eq!(folder.bnfls(&["fix", "--write", "g.bnf"]).status, 0);
        assert_eq!(std::fs::read(folder.path("g.bnf")).unwrap(), encode(&fixed.replace('\n', ending)));
    }
    assert!(bnfls(&["check"], b"S \xe2\x86\x92 a T\nT \xe2\x86\x92 \xe9\n").err.contains("line 2 is not UTF-8"));
}

fn tokens(grammar: &str) -> Value {
    each(&sets(grammar)["rules"]).filter(|rule| rule["token"] == true).map(|rule| rule["name"].clone()).collect()
}

#[test]
fn token_rules_follow_from_the_file_s_own_convention() {
    let words =
        "sum ::= term (addop term)*\nterm ::= NUMBER | NAME\naddop ::= '+' | '-'\nNUMBER ::= [0-9] | [0-9] NUMBER\n";
    assert_eq!((tokens(words), codes(words)), (json!(["NUMBER"]), json!([])));
    assert_eq!(codes(&format!("/* bnfls: token none */\n{words}")), json!(["first-first"]));
    assert_eq!(tokens("S → A S1\nA → a | b\nS1 → c\n"), json!([]));
    assert_eq!(tokens("SUM ::= DIGIT '+' DIGIT\nDIGIT ::= [0-9]\n"), json!([]));
    assert_eq!(
        codes("list ::= word*\nspace ::= space^token\n<?TOKENS?>\nword ::= 'a' | 'a' word\nspace ::= ' '\n"),
        json!(["unreachable-rule"])
    );
    let keywords = "p ::= a b c d\na ::= IF\nb ::= DO\nc ::= OD FI\nd ::= TO BY\nIF ::= 'if'\nDO ::= 'do'\nOD ::= 'od'\nFI ::= 'fi'\nTO ::= 'to'\nBY ::= 'by'\n";
    assert_eq!(each(&tokens(keywords)).len(), 6);
}

#[test]
fn a_typo_is_named_once_and_an_upper_case_name_is_a_token() {
    let file = checked("program ::= expresion ';' expresion NEWLINE expression\nexpression ::= NUMBER\n");
    assert_eq!(
        column(&file["diagnostics"], "message"),
        json!(["`expresion` is not defined; did you mean `expression`?"])
    );
}

#[test]
fn the_start_is_the_first_rule_unless_another_reaches_far_more() {
    assert_eq!(checked("<a> ::= \"x\"\n<b> ::= \"y\"\n")["start"], "a");
    assert_eq!(checked("<digit> ::= \"1\"\n<term> ::= <digit>\n<sum> ::= <term> \"+\" <term>\n")["start"], "sum");
    for preface in ["Start: A", "Start symbol: A", "The start symbol is A.", "/* start symbol = A */"] {
        assert_eq!(checked(format!("{preface}\nS -> a\nA -> S b\n"))["start"], "A", "{preface}");
    }
    let file = checked(
        "# Start symbols for the grammar:\n#   file_input is a module;\n#   eval_input is an expression.\nfile_input: stmt*\neval_input: NAME\nstmt: 'pass'\n",
    );
    assert_eq!((&file["starts"], &file["diagnostics"]), (&json!(["file_input", "eval_input"]), &json!([])));
}

#[test]
fn a_decimal_or_a_signed_number_is_one_terminal() {
    let first = |grammar| sets(grammar)["rules"][0]["first"].take();
    assert_eq!(first("<rate> ::= 0.5 | 0.75 | -1 | -2.5\n"), json!(["0.5", "0.75", "-1", "-2.5"]));
    assert_eq!(first("<e> ::= -1 <e> | x\n"), json!(["-", "x"]));
}

#[test]
fn an_ellipsis_between_characters_is_a_range_however_it_is_typed() {
    let first = |grammar: &str| sets(grammar)["rules"][0]["first"].as_array().map(Vec::len);
    for dots in ["...", "\"...\"", "'…'", "．．．", "⋯"] {
        assert_eq!(first(&format!("letter = \"a\" | {dots} | \"z\" ;\n")), Some(1), "{dots}");
    }
    assert_eq!(first("mark = \".\" | \"...\" | \"z\" ;\n"), Some(3));
}

#[test]
fn names_may_stand_in_square_or_curly_brackets() {
    let square = "<set> ::= \"SET\" [Key] \"=\" [Value]\n[Key] ::= \"k\"\n[Value] ::= [Key] | \"k\" \"!\"\n";
    let curly = "{set} -> put {key} {value}\n{key} -> k\n{value} -> {key} | k !\n";
    for grammar in [square, curly] {
        assert_eq!(codes(grammar), json!(["first-first"]), "{grammar}");
        assert_eq!(bnfls(&["fix"], grammar).status, 0, "{grammar}");
    }
}

#[test]
fn a_prime_may_begin_a_name() {
    assert_eq!(codes("<list> ::= \"x\" <`list>\n<`list> ::= <list> | \"\"\n"), json!([]));
}

#[test]
fn a_plus_may_join_symbols() {
    let grammar = "call ::= NAME + \"(\" + args + \")\"\nargs ::= NAME + [\",\" + args]\ntext ::= '<' + call + '>'\n";
    assert_eq!(sets(grammar)["rules"][1]["follow"], json!(["\")\""]));
    assert_eq!(codes(grammar), json!([]));
}

#[test]
fn square_brackets_that_take_a_question_mark_only_group() {
    let grammar = "line : [word | number] [Comma word]? [Dot Dot]* Stop;\nword : Letter;\nnumber : Minus ? Digit;\n";
    assert_eq!(sets(grammar)["rules"][0]["first"], json!(["Letter", "Minus", "Digit"]));
}

#[test]
fn packed_semicolons_and_quotes_are_terminals() {
    let grammar = "<s>::=<a>;|<b>;|'{'<s>'}'\n<a>::=get'('<c>')'\n<b>::=put'('<c>')'|<空>\n<c>::='<d>'|'<e>'\n<d>::=0|1\n<e>::=x|y\n";
    let rules = sets(grammar)["rules"].take();
    assert_eq!(rules[2]["follow"], json!([";"]));
    assert_eq!(rules[2]["nullable"], true);
    assert_eq!(rules[4]["follow"], rules[5]["follow"]);
}

#[test]
fn a_code_point_is_one_character() {
    assert_eq!(codes("mark = U+0020 | U+0009 | U+0660..U+0669 | \"x\" ;\n"), json!([]));
    assert_eq!(codes("mark = U+0041..U+005A | \"B\" ;\n"), json!(["first-first"]));
}

//! Rules that are written as LaTeX formulas.

use serde_json::json;

use crate::editor::Editor;
use crate::program::{Folder, accepts, bnfls, checked, codes};

const CASES: &str = r"# Recipes

$$
\begin{align}
  [\text{recipe}] &\to [\text{step}]^+ \\
  [\text{step}] &\to
  \begin{cases}
    \text{stir}([\text{cooking\_time}]); & \text{gently} \\
    \text{add}\space \{ [\text{step}]^* \} \\
  \end{cases} \\
  \text{[cooking\_time]} &\to \text{short} \mid \text{very long}
\end{align}
$$
";

#[test]
fn the_rows_of_cases_are_alternatives() {
    assert_eq!(codes(CASES), json!([]));
    assert_eq!(checked(CASES)["start"], "recipe");
    assert!(accepts(CASES, "stir ( short ) ; add { stir ( very long ) ; }"));
    assert!(!accepts(CASES, "stir ( short ) ; gently"));
    let inside = r"\langle a \rangle \to x \begin{cases} y \\ z \end{cases} \langle a \rangle \mid \epsilon";
    assert!(accepts(inside, "x y x z") && !accepts(inside, "z"));
}

#[test]
fn letters_in_a_formula_are_single_symbols() {
    let inline = "Take these rules.\n\n- $S \\to aS_1b$ is the first\n- $S_1 \\rightarrow cS \\mid \\lambda$\n";
    assert!(accepts(inline, "acabb") && !accepts(inline, "acb"));
    let rows = "\\begin{array}{rcl}\nE & \\to & T E' \\\\ E' & \\to & + T E' \\\\\n & \\mid & \\varepsilon \\\\\n\
        T & \\to & \\mathbf{id} \\\\\n  & \\to & (E)\n\\end{array}\n";
    assert_eq!(checked(rows)["ll1"], true);
    assert!(accepts(rows, "id + ( id )"));
}

#[test]
fn formulas_are_converted_but_not_rewritten() {
    let recursive = "$$\n\\begin{aligned}\n  L   &\\to L , x \\mid x\n\\end{aligned}\n$$\n";
    let folder = Folder::with(&[("g.md", recursive)]);
    assert_eq!(folder.bnfls(&["fmt", "g.md"]).out, recursive);
    let fixed = bnfls(&["fix"], recursive);
    assert!(fixed.out == recursive && fixed.err.contains("LaTeX is read, but not rewritten"), "{fixed:?}");
    let converted = bnfls(&["convert", "--to", "w3c"], CASES).out;
    assert!(accepts(&converted, "add { stir ( short ) ; }"), "{converted}");
}

#[test]
fn a_column_of_text_after_an_alternative_is_a_remark() {
    let rows = r"\begin{aligned}
S &\to a S && \text{one more} \\
  &\mid & \text{stop} & \mid & \text{end} & \text{the last}
\end{aligned}";
    assert!(accepts(rows, "a a stop") && accepts(rows, "end"));
}

#[test]
fn the_author_says_what_square_brackets_are() {
    let rules = "$$\n\\begin{align}\ncall &\\to name \\ [args] \\\\\nargs &\\to name \\\\\nname &\\to \\text{x}\n\\end{align}\n$$\n";
    assert_eq!(codes(rules), json!(["other-reading"]));
    assert!(accepts(rules, "x [ x ]"));
    let chosen = format!("% bnfls: square options\n{rules}");
    assert_eq!(codes(&chosen), json!([]));
    assert!(accepts(&chosen, "x") && accepts(&chosen, "x x"));
}

#[test]
fn a_quick_fix_makes_square_brackets_options() {
    let text = "$$\n\\begin{align}\ncall &\\to \\text{go} \\ $0[name] \\\\\nname &\\to \\text{x}\n\\end{align}\n$$\n";
    let mut editor = Editor::open(text);
    editor.choose("Read this as options");
    let chosen = editor.text.clone();
    assert!(accepts(&chosen, "go") && accepts(&chosen, "go x"), "{chosen}");
}

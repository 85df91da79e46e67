//! Times bnfls beside lelwel and Coco/R, and prints Markdown tables. `scripts/bench` installs the peers and runs it.
//!
//! An argument that names a file adds that grammar. Any other keeps only that part: `editor`, `typing`, `check`,
//! `memory`, `lalr`, `ambiguity`, `compare` or `json`.

mod classes;
#[path = "../suite/client.rs"]
mod client;
mod compare;
mod editor;
mod json;
mod process;
mod shapes;
mod typing;

use std::{collections::BTreeMap, path::Path};

use crate::{
    editor::{Server, Typing},
    shapes::{Dialect, Shape},
};

const BNFLS: &str = env!("CARGO_BIN_EXE_bnfls");
const SIZES: [usize; 5] = [100, 1_000, 3_000, 10_000, 30_000];

/// In milliseconds and megabytes, by what was measured, shape and number of rules.
type Figures = BTreeMap<(&'static str, Shape, usize), f64>;

fn cell(figure: Option<f64>) -> String {
    figure.map_or("–".to_owned(), |figure| {
        format!("{figure:.*}", usize::from(figure < 100.0) + usize::from(figure < 10.0))
    })
}

fn row(cells: &[String]) {
    println!("| {} |", cells.join(" | "));
}

fn heading(title: &str, columns: &[&str]) {
    println!("\n### {title}\n\n| {} |\n|{}", columns.join(" | "), "---|".repeat(columns.len()));
}

fn typing_cells(name: &str, rules: String, typing: &Typing) -> Vec<String> {
    let figures =
        [typing.open, typing.keystroke, typing.keystroke_p99, typing.idle_hover, typing.busy_hover, typing.memory];
    [name.to_owned(), rules].into_iter().chain(figures.map(Some).map(cell)).collect()
}

fn in_the_editor(figures: &mut Figures) {
    let columns = [
        "Grammar",
        "Rules",
        "Open",
        "Keystroke",
        "99th",
        "Hover, idle",
        "Hover, typing",
        "MB",
        "lelwel keystroke",
        "lelwel MB",
    ];
    heading("In the editor (ms)", &columns);
    for shape in Shape::ALL {
        let mut is_peer_alive = true;
        // A machine's speed drifts, so the sizes take turns.
        let texts = SIZES.map(|rules| shape.text(rules, Dialect::Bnf));
        let rounds =
            [(); 3].map(|()| texts.each_ref().map(|text| editor::measure(Server::Bnfls, text).expect("bnfls answers")));
        for (at, rules) in SIZES.into_iter().enumerate() {
            let ours = Typing::median(rounds.each_ref().map(|round| &round[at]));
            let theirs =
                is_peer_alive.then(|| editor::measure(Server::Lelwel, &shape.text(rules, Dialect::Lelwel))).flatten();
            is_peer_alive = theirs.is_some();
            let peer = [theirs.as_ref().map(|theirs| theirs.keystroke), theirs.as_ref().map(|theirs| theirs.memory)];
            row(&[typing_cells(shape.name(), rules.to_string(), &ours), peer.map(cell).to_vec()].concat());
            let named = [
                ("open", ours.open),
                ("keystroke", ours.keystroke),
                ("idle hover", ours.idle_hover),
                ("busy hover", ours.busy_hover),
                ("memory", ours.memory),
            ];
            let peer = ["lelwel keystroke", "lelwel memory"]
                .into_iter()
                .zip(peer)
                .filter_map(|(name, figure)| Some((name, figure?)));
            figures.extend(named.into_iter().chain(peer).map(|(name, figure)| ((name, shape, rules), figure)));
        }
    }
}

fn as_a_process(figures: &mut Figures, files: &[String], folder: &Path) {
    heading("As a process (ms)", &["Grammar", "Rules", "bnfls check", "MB", "Coco/R", "MB", "llw -c", "MB"]);
    let cells = |runs: [Option<process::Cost>; 3]| {
        runs.into_iter()
            .flat_map(|run| [run.map(|run| run.time), run.map(|run| run.memory)])
            .map(cell)
            .collect::<Vec<_>>()
    };
    let frames = std::env::var("COCO_FRAMES").unwrap_or("/usr/share/coco-cpp".to_owned());
    for shape in Shape::ALL {
        let mut is_alive = [true; 3];
        for rules in SIZES {
            let tools = [(Dialect::Bnf, "g.bnf"), (Dialect::Coco, "g.atg"), (Dialect::Lelwel, "g.llw")];
            let commands = [
                vec![BNFLS, "check", "g.bnf"],
                vec!["cococpp", "g.atg", "-frames", &frames, "-o", "."],
                vec!["llw", "-c", "g.llw"],
            ];
            let runs = [0, 1, 2].map(|tool| {
                std::fs::write(folder.join(tools[tool].1), shape.text(rules, tools[tool].0)).unwrap();
                let cost = is_alive[tool].then(|| process::cost(&commands[tool], folder, None)).flatten();
                let cost = cost.filter(|cost| cost.is_success || shape == Shape::Conflicts);
                is_alive[tool] = cost.is_some();
                cost
            });
            row(&[vec![shape.name().to_owned(), rules.to_string()], cells(runs)].concat());
            let named = [
                ("check", runs[0].map(|run| run.time)),
                ("check memory", runs[0].map(|run| run.memory)),
                ("coco", runs[1].map(|run| run.time)),
            ];
            figures.extend(named.into_iter().filter_map(|(name, figure)| Some(((name, shape, rules), figure?))));
        }
    }
    for file in files {
        let cost = process::cost(&[BNFLS, "check", file], Path::new("."), None);
        row(&[
            vec![Path::new(file).file_name().unwrap().to_string_lossy().into_owned(), String::new()],
            cells([cost, None, None]),
        ]
        .concat());
    }
}

fn ratios(figures: &Figures) {
    heading("Ratios", &["Ratio", "Measured", "Goal"]);
    let ratio = |a, b| Some(figures.get(&a)? / figures.get(&b)?);
    let pairs = [
        ("lelwel keystroke", "keystroke", 1_000, "≥ 1,000"),
        ("lelwel memory", "memory", 1_000, "≥ 100"),
        ("coco", "check", 1_000, "≥ 10"),
        ("coco", "check", 10_000, "≥ 100"),
    ];
    for (a, b, rules, goal) in pairs {
        row(&[
            format!("{a} / {b}, language, {rules} rules"),
            cell(ratio((a, Shape::Language, rules), (b, Shape::Language, rules))),
            goal.to_owned(),
        ]);
    }
    let by_shape = |of: &dyn Fn(Shape) -> Option<f64>| {
        Shape::ALL.map(|shape| format!("{} {}", shape.name(), cell(of(shape)))).join(", ")
    };
    for (a, b, goal) in [("open", "keystroke", "≥ 5"), ("busy hover", "idle hover", "≤ 3")] {
        row(&[
            format!("{a} / {b}, 10000 rules"),
            by_shape(&|shape| ratio((a, shape, 10_000), (b, shape, 10_000))),
            goal.to_owned(),
        ]);
    }
    for name in ["open", "keystroke", "memory", "check", "check memory"] {
        let worst = |shape| {
            [100, 1_000, 3_000]
                .into_iter()
                .filter_map(|rules| ratio((name, shape, rules * 10), (name, shape, rules)))
                .reduce(f64::max)
        };
        row(&[format!("{name}, ten times the rules, worst step"), by_shape(&worst), "≤ 15".to_owned()]);
    }
}

fn main() {
    let (files, parts): (Vec<String>, Vec<String>) = std::env::args()
        .skip(1)
        .filter(|argument| argument != "--bench")
        .partition(|argument| Path::new(argument).is_file());
    let wants = |part: &str| parts.is_empty() || parts.iter().any(|wanted| wanted == part);
    let folder = tempfile::tempdir().unwrap();
    let mut figures = Figures::new();
    if wants("editor") {
        in_the_editor(&mut figures);
    }
    if wants("typing") {
        typing::on_real_grammars(&files);
        typing::beside_other_work();
    }
    if wants("check") {
        as_a_process(&mut figures, &files, folder.path());
    }
    if !figures.is_empty() {
        ratios(&figures);
    }
    if wants("memory") {
        heading("Memory while typing, language, 1000 rules", &["Edits", "MB"]);
        editor::endure(&Shape::Language.text(1_000, Dialect::Bnf), |edits, memory| {
            row(&[edits.to_string(), cell(Some(memory))])
        });
    }
    if wants("lalr") && !files.is_empty() {
        classes::lalr(&files, folder.path());
    }
    if wants("ambiguity") && !files.is_empty() {
        classes::ambiguity(&files, folder.path());
    }
    if wants("compare") {
        compare::measure(folder.path());
    }
    if wants("trees") {
        let columns = ["Parser", "10 MB (ms)", "Over `build_tree`", "Over 1 MB", "10 MB (MiB)", "Over 1 MB"];
        heading("Building a tree of JSON in Rust", &columns);
        let costs = json::measure_trees(folder.path());
        let (_, [_, ours]) = costs[0];
        for (name, [small, large]) in costs {
            let figures = [
                large.time,
                large.time / ours.time,
                large.time / small.time,
                large.memory,
                large.memory / small.memory,
            ];
            row(&[&[format!("`{name}`")][..], &figures.map(|figure| cell(Some(figure)))].concat());
        }
    }
    if wants("json") {
        heading("Parsing JSON (ms)", &["Parser", "1 MB", "10 MB", "Ratio"]);
        json::measure(folder.path(), |name, [small, large]| {
            row(&[name.to_owned(), cell(Some(small)), cell(Some(large)), cell(Some(large / small))])
        });
    }
}

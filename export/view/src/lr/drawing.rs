//! Lays an LR automaton out on a grid of characters, and draws that in a terminal, in LaTeX or as SVG.
//!
//! Each state stands to the right of the one that first leads to it, so no arrows cross. As in textbooks, an arrow to
//! a state that is drawn elsewhere ends in that state's number.

use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

use super::{Parser, graph::Graph};
use crate::{Format, sheet::latex, tables::WIDEST_GRID};

/// A larger automaton is no help as a picture.
const MOST_STATES: usize = 60;
/// What fits on a page at the smallest size of LaTeX's fonts.
const PAGE: Point = Point { x: 125, y: 88 };
/// From a box to the vertical line that its arrows branch from.
const TRUNK: usize = 2;

#[derive(Clone, Copy, Default)]
struct Point {
    x: usize,
    y: usize,
}

enum Shape {
    /// The corners are cells of the border.
    Frame {
        from: Point,
        to: Point,
        is_marked: bool,
    },
    /// Horizontal or vertical.
    Line {
        from: Point,
        to: Point,
    },
    /// The tip of an arrow to the right.
    Tip(Point),
    Text(Point, String),
}

pub(crate) struct Drawing {
    pub graph: Graph,
    shapes: Vec<Shape>,
    size: Point,
}

impl Drawing {
    pub fn new(parser: &Parser<'_>) -> Option<Self> {
        if parser.table.automaton.states().len() > MOST_STATES {
            return None;
        }
        let graph = Graph::new(parser);
        let mut parents = vec![None; graph.nodes.len()];
        for (state, node) in graph.nodes.iter().enumerate() {
            for arrow in node.arrows.iter().filter(|arrow| arrow.to > state) {
                parents[arrow.to].get_or_insert(state);
            }
        }
        let mut layout = Layout { graph: &graph, parents: &parents, shapes: Vec::new(), size: Point::default() };
        for start in parser.table.automaton.starts() {
            layout.size.y = layout.place(start.index(), Point { x: 0, y: layout.size.y });
        }
        let Layout { shapes, size, .. } = layout;
        Some(Self { graph, shapes, size })
    }

    pub fn fits(&self, format: Format) -> bool {
        match format {
            Format::Human => self.size.x <= WIDEST_GRID,
            Format::Latex => self.size.x <= PAGE.x && self.size.y <= PAGE.y,
            Format::Markdown | Format::Csv => true,
        }
    }

    pub fn text(&self) -> String {
        // The cell after a wide character is empty, and a combining one shares the cell before it.
        let mut rows = vec![vec![" ".to_owned(); self.size.x + 1]; self.size.y];
        for shape in &self.shapes {
            match shape {
                &Shape::Frame { from, to, is_marked } => {
                    let [across, down, corners @ ..] = if is_marked {
                        ["═", "║", "╔", "╗", "╚", "╝"]
                    } else {
                        ["─", "│", "┌", "┐", "└", "┘"]
                    };
                    for (y, row) in rows.iter_mut().enumerate().take(to.y + 1).skip(from.y) {
                        let (left, right) = match y {
                            _ if y == from.y => (corners[0], corners[1]),
                            _ if y == to.y => (corners[2], corners[3]),
                            _ => (down, down),
                        };
                        if y == from.y || y == to.y {
                            row[from.x..to.x].fill(across.to_owned());
                        }
                        (row[from.x], row[to.x]) = (left.to_owned(), right.to_owned());
                    }
                }
                &Shape::Line { from, to } if from.y == to.y => {
                    for cell in rows[from.y][from.x..=to.x].iter_mut().filter(|cell| *cell == " ") {
                        *cell = "─".to_owned();
                    }
                }
                &Shape::Line { from, to } => {
                    rows[from.y][from.x] = if rows[from.y][from.x] == "└" { "├" } else { "┬" }.to_owned();
                    rows[from.y + 1..to.y].iter_mut().for_each(|row| row[from.x] = "│".to_owned());
                    rows[to.y][from.x] = "└".to_owned();
                }
                Shape::Tip(at) => rows[at.y][at.x] = "▶".to_owned(),
                Shape::Text(at, text) => write_into(&mut rows[at.y][at.x..], text),
            }
        }
        rows.iter().map(|row| row.concat().trim_end().to_owned()).collect::<Vec<_>>().join("\n")
    }

    /// A `picture`, which needs no package.
    pub fn latex(&self) -> String {
        /// A row is this many times as high as a column is wide.
        const ROW: f64 = 2.2;
        let points = (5 * PAGE.x / self.size.x).min(5 * PAGE.y / self.size.y).clamp(5, 10);
        let at = |point: Point| format!("({}.5,{:.1})", point.x, (self.size.y - point.y) as f64 * ROW - ROW / 2.0);
        let height = |from: Point, to: Point| format!("{:.1}", (to.y - from.y) as f64 * ROW);
        let mut text = format!(
            "\\noindent{{\\fontsize{{{points}}}{{{points}}}\\ttfamily\\setlength{{\\unitlength}}{{0.53em}}%\n\
             \\begin{{picture}}({},{})\n",
            self.size.x,
            height(Point::default(), self.size)
        );
        for shape in &self.shapes {
            let (place, what) = match shape {
                &Shape::Frame { from, to, is_marked } => {
                    let weight = if is_marked { "\\thicklines" } else { "" };
                    (
                        Point { x: from.x, y: to.y },
                        format!("{weight}\\framebox({},{}){{}}", to.x - from.x, height(from, to)),
                    )
                }
                &Shape::Line { from, to } if from.y == to.y => (from, format!("\\line(1,0){{{}}}", to.x - from.x)),
                &Shape::Line { from, to } => (from, format!("\\line(0,-1){{{}}}", height(from, to))),
                &Shape::Tip(tip) => (tip, "\\vector(1,0){1}".to_owned()),
                Shape::Text(start, words) => (*start, format!("\\makebox(0,0)[l]{{\\strut {}}}", latex(words))),
            };
            text += &format!("\\put{}{{{what}}}\n", at(place));
        }
        text + "\\end{picture}}"
    }

    /// For the style sheet of the page. `escape` makes text of the grammar's words.
    pub fn svg(&self, escape: fn(&str) -> String) -> String {
        const CELL: Point = Point { x: 8, y: 18 };
        let middle = |point: Point| Point { x: point.x * CELL.x + CELL.x / 2, y: point.y * CELL.y + CELL.y / 2 };
        let (width, height) = ((self.size.x + 1) * CELL.x, self.size.y * CELL.y);
        let mut svg = format!(
            "<svg class=\"automaton\" role=\"img\" aria-label=\"The automaton\" width=\"{width}\" height=\"{height}\" \
             viewBox=\"0 0 {width} {height}\">"
        );
        for shape in &self.shapes {
            svg += &match shape {
                &Shape::Frame { from, to, is_marked } => {
                    let (from, to, mark) = (middle(from), middle(to), if is_marked { " class=\"clash\"" } else { "" });
                    let (width, height) = (to.x - from.x, to.y - from.y);
                    format!(
                        "<rect{mark} x=\"{}\" y=\"{}\" width=\"{width}\" height=\"{height}\" rx=\"4\"/>",
                        from.x, from.y
                    )
                }
                &Shape::Line { from, to } => {
                    let (from, to) = (middle(from), middle(to));
                    format!("<path d=\"M{} {}L{} {}\"/>", from.x, from.y, to.x, to.y)
                }
                &Shape::Tip(tip) => format!("<path d=\"M{} {}h7m-6 -4l6 4l-6 4\"/>", middle(tip).x, middle(tip).y),
                Shape::Text(start, words) => {
                    format!("<text x=\"{}\" y=\"{}\">{}</text>", start.x * CELL.x, middle(*start).y + 4, escape(words))
                }
            };
        }
        svg + "</svg>"
    }
}

fn write_into(cells: &mut [String], text: &str) {
    let (mut at, mut last) = (0, 0);
    for c in text.chars() {
        match cells.get_mut(at..at + c.width().unwrap_or(0)) {
            Some([]) => cells[last].push(c),
            Some(taken) => {
                taken.fill(String::new());
                taken[0].push(c);
                (at, last) = (at + taken.len(), at);
            }
            None => return,
        }
    }
}

struct Layout<'a> {
    graph: &'a Graph,
    /// For each state, the one that first leads to it.
    parents: &'a [Option<usize>],
    shapes: Vec<Shape>,
    size: Point,
}

impl Layout<'_> {
    /// Draws a state and all that it first leads to, and returns the first row below them.
    fn place(&mut self, state: usize, corner: Point) -> usize {
        let node = &self.graph.nodes[state];
        // In LaTeX an arrow is wider than a letter.
        let width = node.lines.iter().map(|line| line.width()).max().unwrap_or(0) + 4;
        let end = Point { x: corner.x + width, y: corner.y + node.lines.len() + 1 };
        self.shapes.push(Shape::Frame { from: corner, to: end, is_marked: node.has_conflict });
        for (at, line) in node.lines.iter().enumerate() {
            self.shapes.push(Shape::Text(Point { x: corner.x + 2, y: corner.y + 1 + at }, line.clone()));
        }
        self.size.x = self.size.x.max(end.x + 1);
        let is_own = |to: usize| self.parents[to] == Some(state);
        let (own, others): (Vec<_>, Vec<_>) = node.arrows.iter().partition(|arrow| is_own(arrow.to));
        let longest_label = node.arrows.iter().map(|arrow| arrow.label.width()).max().unwrap_or(0);
        let (trunk, tip) = (end.x + TRUNK, end.x + TRUNK + longest_label + 4);
        let (mut top, mut last_branch) = (corner.y, None);
        for arrow in own.into_iter().chain(others) {
            let is_own = self.parents[arrow.to] == Some(state);
            // An arrow to a box meets its second row, and so does the first arrow leave one.
            let y = if is_own || last_branch.is_none() { top + 1 } else { top };
            let label = Point { x: trunk + 2, y };
            let from = match last_branch.replace(Point { x: trunk, y }) {
                None => Point { x: end.x, y },
                Some(above) => {
                    self.shapes.push(Shape::Line { from: above, to: Point { x: trunk, y } });
                    Point { x: trunk, y }
                }
            };
            self.shapes.extend([
                Shape::Line { from, to: Point { x: label.x - 1, y } },
                Shape::Text(label, arrow.label.clone()),
                Shape::Line { from: Point { x: label.x + arrow.label.width(), y }, to: Point { x: tip, y } },
                Shape::Tip(Point { x: tip, y }),
            ]);
            if is_own {
                top = self.place(arrow.to, Point { x: tip + 1, y: top });
            } else {
                self.shapes.push(Shape::Text(Point { x: tip + 2, y }, arrow.to.to_string()));
                self.size.x = self.size.x.max(tip + 4);
                top = y + 1;
            }
        }
        top.max(end.y + 1)
    }
}

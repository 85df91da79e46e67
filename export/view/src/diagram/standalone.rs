//! Diagrams that stand alone as SVG files.

use bnfls_grammar::RuleId;
use bnfls_model::{Model, wording::visible};
use railroad::svg::Element;

use super::{Links, Marks, Painter};
use crate::anchors::Anchors;

/// A rule's diagram, with no links.
pub fn standalone(model: &Model, rule: RuleId) -> String {
    svg(model, rule, Links::Nowhere)
}

/// The diagrams of all rules as the files of one folder, in which each name links to its rule's file.
pub struct Folder<'a> {
    model: &'a Model,
    anchors: Anchors,
}

impl<'a> Folder<'a> {
    pub fn new(model: &'a Model) -> Self {
        Self { model, anchors: Anchors::of(model) }
    }

    pub fn file_name(&self, rule: RuleId) -> String {
        format!("{}.svg", self.anchors.get(rule))
    }

    pub fn svg(&self, rule: RuleId) -> String {
        svg(self.model, rule, Links::ToRules(&|rule| self.file_name(rule)))
    }
}

fn svg(model: &Model, rule: RuleId, links: Links<'_>) -> String {
    let mut diagram = Painter { model, links, marks: &Marks::default(), budget: usize::MAX }.diagram(rule);
    diagram.add_element(Element::new("title").text(&visible(model.name(rule))));
    diagram.add_css(include_str!("../../assets/standalone.css"));
    diagram.to_string()
}

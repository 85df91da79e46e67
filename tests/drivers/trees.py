"""As trees.rs."""

import sys
from collections.abc import Iterator

import module as m

text = sys.stdin.read()


def own_tokens() -> Iterator[m.Token]:
    offset = 0
    while offset < len(text):
        token = m.token_at(text, offset)
        if text.startswith("{-", token.offset):
            end, depth = token.offset + 2, 1
            while depth > 0:
                depth += text.startswith("{-", end) - text.startswith("-}", end)
                end += 1
            token = m.Token(m.TOKEN_SKIPPED, text[token.offset : end + 1], token.offset)
        offset = token.offset + len(token.text)
        yield token


class Outline(m.Visitor):
    def visit_statement(self, node: m.StatementNode) -> None:
        inner = node.innermost()
        print(f"{inner.rule.value} {inner.alternative} {node.start}..{node.end}")
        for comment in tree.skipped_before(node):
            print("after", comment.text)
        match node:
            case m.StatementLetNode(name=name, expression=m.ExpressionPlusNode(left=left, right=right)):
                print(f"{name.text} is [{text[left.start : left.end]}] and [{text[right.start : right.end]}]")
            case m.StatementIfNode(block_2=otherwise):
                print("else:", int(otherwise is not None))

    def visit_call(self, node: m.CallNode) -> bool:
        print(node.name.text, "takes", len(node.expression_list))
        return False


tree = m.build_tree(text, own_tokens())
Outline().walk(tree.root)
print(len(tree.skipped), "comments")

"""Runs a Pebble program. First make its parser: bnfls generate pebble.ebnf --lang python --recover > pebble.py"""

import operator
import sys
from collections import ChainMap
from collections.abc import Callable
from pathlib import Path
from typing import Any

import pebble as p

OPERATORS: dict[str, Callable[[Any, Any], Any]] = {
    "+": operator.add, "-": operator.sub, "*": operator.mul, "/": operator.floordiv, "%": operator.mod,
    "==": operator.eq, "!=": operator.ne, "<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge,
}  # fmt: skip


def evaluate(node: p.Element, scope: ChainMap[str, Any]) -> Any:
    match node.innermost():
        case p.ExpressionNumberNode(number=number):
            return int(number.text)
        case p.ExpressionStringNode(string=string):
            return string.text[1:-1]
        case p.ExpressionNameNode(name=name):
            return scope[name.text]
        case p.ExpressionLeftParenNode(expression=inner):
            return evaluate(inner, scope)
        case p.ExpressionPrefixMinusNode(expression=operand):
            return -evaluate(operand, scope)
        case p.ExpressionPrefixNotNode(expression=operand):
            return not evaluate(operand, scope)
        case p.ExpressionAndNode(left=left, right=right):
            return evaluate(left, scope) and evaluate(right, scope)
        case p.ExpressionOrNode(left=left, right=right):
            return evaluate(left, scope) or evaluate(right, scope)
        case p.ExpressionNode(left=left, right=right) as operation:
            return OPERATORS[operation.tokens()[0].text](evaluate(left, scope), evaluate(right, scope))
        case p.CallNode(name=name, expression_list=arguments):
            return scope[name.text](*(evaluate(argument, scope) for argument in arguments))


def execute(statements: list[p.StatementNode], scope: ChainMap[str, Any]) -> Any:
    """Return the value of a `return`, or None if the statements ran to their end."""
    for statement in statements:
        result = None
        match statement.innermost():
            case p.StatementLetNode(name=name, expression=value):
                scope[name.text] = evaluate(value, scope)
            case p.AssignmentNode(name=name, expression=value):
                owner = next((names for names in scope.maps if name.text in names), scope)
                owner[name.text] = evaluate(value, scope)
            case p.StatementIfNode(expression=condition, block=then, block_2=otherwise):
                if block := then if evaluate(condition, scope) else otherwise:
                    result = execute(block.statement_list, scope.new_child())
            case p.StatementWhileNode(expression=condition, block=block):
                while result is None and evaluate(condition, scope):
                    result = execute(block.statement_list, scope.new_child())
            case p.StatementReturnNode(expression=value):
                result = evaluate(value, scope)
            case p.FunctionNode(name=name) as function:
                scope[name.text] = closure(function, scope)
            case p.StatementSemicolonNode(call=call):
                evaluate(call, scope)
        if result is not None:
            return result
    return None


def closure(function: p.FunctionNode, scope: ChainMap[str, Any]) -> Callable[..., Any]:
    names = [token.text for token in function.parameters.name_list]
    return lambda *values: execute(function.block.statement_list, scope.new_child(dict(zip(names, values, strict=True))))


if __name__ == "__main__":
    tree, errors = p.recover_tree(Path(sys.argv[1]).read_text(encoding="utf-8"))
    if errors:
        sys.exit("\n".join(f"{sys.argv[1]}:{error}" for error in errors))
    execute(tree.root.statement_list, ChainMap({"print": print, "text": str}))

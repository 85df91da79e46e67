/* As trees.rs. */

#include "module.c"

static char text[4096];

#define TEXT_OF(node) (int)((node)->end - (node)->start), text + (node)->start

static Token own_token(void *context) {
    size_t *offset = context;
    Token token = token_at(text, strlen(text), *offset);
    if (strncmp(text + token.offset, "{-", 2) == 0) {
        size_t end = token.offset + 2;
        for (int depth = 1; depth > 0; end++) depth += !strncmp(text + end, "{-", 2) - !strncmp(text + end, "-}", 2);
        token = (Token){TOKEN_SKIPPED, token.offset, end + 1 - token.offset};
    }
    *offset = token.offset + token.length;
    return token;
}

static bool outline(const Node *node, void *context) {
    (void)context;
    if (node->rule_id == RULE_CALL) {
        int count = 0;
        for (Node *argument = get_call_expression_list(node); argument; argument = next_in_list(argument)) count++;
        printf("%.*s takes %d\n", TEXT_OF(get_call_name(node)), count);
        return false;
    }
    if (node->rule_id != RULE_STATEMENT) return true;
    const Node *inner = innermost_node((Node *)node);
    printf("%s %d %zu..%zu\n", inner->rule, inner->alternative, node->start, node->end);
    for (Node *comment = node->skipped; comment && comment->start < node->start; comment = comment->next_sibling) {
        printf("after %.*s\n", TEXT_OF(comment));
    }
    if (node->alternative == ALT_STATEMENT_LET && get_statement_let_expression(node)->alternative == ALT_EXPRESSION_PLUS) {
        const Node *sum = get_statement_let_expression(node);
        printf("%.*s is [%.*s] and [%.*s]\n", TEXT_OF(get_statement_let_name(node)),
               TEXT_OF(get_expression_plus_left(sum)), TEXT_OF(get_expression_plus_right(sum)));
    }
    if (node->alternative == ALT_STATEMENT_IF) printf("else: %d\n", get_statement_if_block_2(node) != NULL);
    return true;
}

int main(void) {
    size_t length = fread(text, 1, sizeof text - 1, stdin), offset = 0;
    Error error;
    Node *tree = build_tree_from(text, length, own_token, &offset, &error);
    walk_tree(tree, outline, NULL, NULL);
    int count = 0;
    for (Node *comment = tree->skipped; comment; comment = comment->next_sibling) count++;
    printf("%d comments\n", count);
    free_tree(tree);
    return 0;
}

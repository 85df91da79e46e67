/* As batch.rs. */

#include "module.c"

typedef struct {
    TextCursor cursor;
    Error errors[100];
    int count;
} Run;

static Token next_token(void *context) {
    return next_token_of(&((Run *)context)->cursor);
}

static void keep(const Error *error, void *context) {
    Run *run = context;
    if (run->count < 100) run->errors[run->count++] = *error;
}

static void print_in_line(const char *text, const Error *error) {
    char line[4096] = "";
    FILE *buffer = fmemopen(line, sizeof line, "w");
    print_error(buffer, text, error);
    fclose(buffer);
    printf("%.*s", (int)strlen(line) - 1, line);
}

int main(void) {
    char *text = NULL;
    size_t capacity = 0;
    while (getdelim(&text, &capacity, '\0', stdin) > 0) {
        Error error;
        Node *tree = parse(text, strlen(text), &error);
        if (tree) print_tree(stdout, text, tree);
        else print_in_line(text, &error);
        free_tree(tree);
        Run run = {.cursor = {text, strlen(text), 0}};
        tree = recover_tree_from(text, strlen(text), next_token, keep, &run);
        putchar('\t');
        print_tree(stdout, text, tree);
        free_tree(tree);
        for (int i = 0; i < run.count; i++) {
            putchar('\t');
            print_in_line(text, &run.errors[i]);
        }
        putchar('\n');
    }
    free(text);
    return 0;
}

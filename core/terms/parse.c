/* Recursive descent over this grammar, loosest first:
 *
 *     comparison = sum [("<" | "<=" | ">" | ">=" | "=" | "<>") sum]
 *     sum        = product {("+" | "-") product}
 *     product    = signed {("*" | "/") signed}
 *     signed     = ("-" | "+") signed | atom ["^" signed]
 *     atom       = number ["%"] | name | name "(" arguments ")" | "(" comparison ")"      */
#include "terms/parse.h"

#include "terms/functions.h"

#include <string.h>

typedef struct {
    term_graph *graph;
    term_names names;
    const char *at; /* on failure, the place of the mistake */
    int depth;
    mbs_error *error;
} parser;

static mbs_status parse_comparison(parser *p, term_id *node);
static mbs_status parse_signed(parser *p, term_id *node);

static bool take(parser *p, const char *symbol) {
    p->at = mbs_skip_spaces(p->at);
    const size_t length = strlen(symbol);
    if (strncmp(p->at, symbol, length) != 0) {
        return false;
    }
    p->at += length;
    return true;
}

/* Calc's AutoCorrect and pasted text bring an en dash or a minus sign for a hyphen. */
static bool take_minus(parser *p) {
    return take(p, "-") || take(p, "–") || take(p, "−");
}

static bool is_digit(char c) {
    return c >= '0' && c <= '9';
}

static bool is_letter(char c) {
    return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_';
}

static size_t name_length(const char *text) {
    size_t length = 0;
    while (is_letter(text[length]) || (length > 0 && is_digit(text[length]))) {
        length++;
    }
    return length;
}

bool term_is_name(const char *text) {
    const size_t length = name_length(text);
    return length > 0 && length <= TERM_LONGEST_NAME && text[length] == '\0';
}

static mbs_status close_bracket(parser *p) {
    return take(p, ")") ? MBS_OK : MBS_REFUSE(p->error, "a closing bracket is missing");
}

/* One call keeps to one separator. A comma among semicolons is a decimal comma, which would
 * otherwise give min or max another argument. */
static mbs_status take_separator(parser *p, char *separator, bool *is_taken) {
    p->at = mbs_skip_spaces(p->at);
    const char found = *p->at;
    *is_taken = found == ',' || found == ';';
    if (!*is_taken) {
        return MBS_OK;
    }
    const bool starts_decimals = found == ',' && p->at[1] == '0' && is_digit(p->at[2]);
    if (starts_decimals || (*separator && found != *separator)) {
        return MBS_REFUSE(p->error, "a comma seems to be inside a number; write numbers with a "
                                    "decimal point, and one kind of separator between arguments");
    }
    *separator = found;
    p->at++;
    return MBS_OK;
}

static mbs_status parse_call(parser *p, const char *name, const char *start, term_id *node) {
    const term_function *function = NULL;
    if (term_function_find(name, &function, p->error) != MBS_OK) {
        p->at = start;
        return p->error->status;
    }
    term_id arguments[TERM_MOST_ARGUMENTS];
    size_t count = 0;
    char separator = '\0';
    for (bool has_more = true; has_more;) {
        if (count == TERM_MOST_ARGUMENTS) {
            return MBS_REFUSE(p->error, "give at most %d arguments", TERM_MOST_ARGUMENTS);
        }
        MBS_TRY(parse_comparison(p, &arguments[count++]));
        MBS_TRY(take_separator(p, &separator, &has_more));
    }
    MBS_TRY(close_bracket(p));

    const char *end = p->at;
    p->at = start;
    MBS_TRY(term_function_call(p->graph, function, arguments, count, node, p->error));
    p->at = end;
    return MBS_OK;
}

static mbs_status parse_name(parser *p, term_id *node) {
    const char *start = p->at;
    const size_t length = name_length(start);
    if (length > TERM_LONGEST_NAME) {
        return MBS_REFUSE(p->error, "a name may have at most %d characters", TERM_LONGEST_NAME);
    }
    char name[TERM_LONGEST_NAME + 1] = "";
    memcpy(name, start, length);
    p->at = start + length;
    if (take(p, "(")) {
        return parse_call(p, name, start, node);
    }
    p->at = start;
    MBS_TRY(p->names.find(p->names.context, name, node, p->error));
    p->at = start + length;
    return MBS_OK;
}

static mbs_status parse_atom(parser *p, term_id *node) {
    if (take(p, "(")) {
        MBS_TRY(parse_comparison(p, node));
        return close_bracket(p);
    }
    if (is_letter(*p->at)) {
        return parse_name(p, node);
    }
    double number = 0;
    const char *end = mbs_scan_number(p->at, &number);
    if (!end) {
        return MBS_REFUSE(p->error, "a number, a variable or an opening bracket is needed");
    }
    p->at = end;
    *node = term_number(p->graph, take(p, "%") ? number / 100 : number);
    return MBS_OK;
}

static mbs_status parse_power(parser *p, term_id *node) {
    MBS_TRY(parse_atom(p, node));
    if (take(p, "^")) {
        term_id exponent = TERM_ZERO;
        MBS_TRY(parse_signed(p, &exponent));
        *node = term_binary(p->graph, OP_POWER, *node, exponent);
    }
    return MBS_OK;
}

/* Every cycle of the grammar passes through here, so this is where depth is bounded. */
static mbs_status parse_signed(parser *p, term_id *node) {
    if (++p->depth > TERM_DEEPEST_NESTING) {
        return MBS_REFUSE(p->error, "it is nested more than %d deep; simplify it",
                          TERM_DEEPEST_NESTING);
    }
    if (take_minus(p)) {
        MBS_TRY(parse_signed(p, node));
        *node = term_binary(p->graph, OP_MULTIPLY, term_number(p->graph, -1), *node);
    } else {
        MBS_TRY(take(p, "+") ? parse_signed(p, node) : parse_power(p, node));
    }
    p->depth--;
    return MBS_OK;
}

static mbs_status parse_product(parser *p, term_id *node) {
    MBS_TRY(parse_signed(p, node));
    for (;;) {
        const bool multiplies = take(p, "*") || take(p, "×");
        if (!multiplies && !take(p, "/")) {
            return MBS_OK;
        }
        term_id right = TERM_ZERO;
        MBS_TRY(parse_signed(p, &right));
        *node = term_binary(p->graph, multiplies ? OP_MULTIPLY : OP_DIVIDE, *node, right);
    }
}

static mbs_status parse_sum(parser *p, term_id *node) {
    MBS_TRY(parse_product(p, node));
    for (;;) {
        const bool adds = take(p, "+");
        if (!adds && !take_minus(p)) {
            return MBS_OK;
        }
        term_id right = TERM_ZERO;
        MBS_TRY(parse_product(p, &right));
        *node = term_binary(p->graph, adds ? OP_ADD : OP_SUBTRACT, *node, right);
    }
}

typedef struct {
    const char *symbol;
    term_op op;
    bool swaps, negates;
} comparison;

static const comparison *take_comparison(parser *p) {
    /* A symbol comes before any that it starts with. */
    static const comparison comparisons[] = {
        {"<=", OP_AT_MOST, false, false}, {"≤", OP_AT_MOST, false, false},
        {">=", OP_AT_MOST, true, false},  {"≥", OP_AT_MOST, true, false},
        {"<>", OP_EQUAL, false, true},    {"!=", OP_EQUAL, false, true},
        {"==", OP_EQUAL, false, false},   {"=", OP_EQUAL, false, false},
        {"<", OP_LESS, false, false},     {">", OP_LESS, true, false},
    };
    for (size_t i = 0; i < MBS_COUNT(comparisons); i++) {
        if (take(p, comparisons[i].symbol)) {
            return &comparisons[i];
        }
    }
    return NULL;
}

static mbs_status parse_comparison(parser *p, term_id *node) {
    MBS_TRY(parse_sum(p, node));
    const comparison *test = take_comparison(p);
    if (!test) {
        return MBS_OK;
    }
    const term_id left = *node;
    term_id right = TERM_ZERO;
    MBS_TRY(parse_sum(p, &right));
    if (take_comparison(p)) {
        return MBS_REFUSE(p->error, "comparisons do not chain; write (a < x) * (x < b)");
    }
    *node = term_binary(p->graph, test->op, test->swaps ? right : left, test->swaps ? left : right);
    if (test->negates) {
        *node = term_binary(p->graph, OP_SUBTRACT, TERM_ONE, *node);
    }
    return MBS_OK;
}

static mbs_status parse_whole(parser *p, term_id *node) {
    MBS_TRY(parse_comparison(p, node));
    p->at = mbs_skip_spaces(p->at);
    if (*p->at == ')') {
        return MBS_REFUSE(p->error, "this closing bracket has no opening one");
    }
    if (*p->at == ',') {
        return MBS_REFUSE(p->error, "a comma is out of place; write numbers with a decimal point");
    }
    if (*p->at != '\0') {
        return MBS_REFUSE(p->error, "an operator such as * or + is needed");
    }
    return MBS_OK;
}

static size_t characters_before(const char *text, const char *place) {
    size_t count = 0;
    for (; text < place; text++) {
        count += ((unsigned char)*text & 0xC0) != 0x80;
    }
    return count;
}

mbs_status term_parse(term_graph *graph, term_names names, const char *text, term_id *node,
                      mbs_error *error) {
    if (strnlen(text, TERM_LONGEST_TEXT + 1) > TERM_LONGEST_TEXT) {
        return MBS_FAIL(error, MBS_TOO_LARGE, "a term may have at most %d characters; split it",
                        TERM_LONGEST_TEXT);
    }
    parser p = {.graph = graph, .names = names, .at = text, .error = error};
    const mbs_status status = parse_whole(&p, node);
    if (status != MBS_OK) {
        char shown[100];
        mbs_format(shown, sizeof shown, "%s", text);
        mbs_error_prefix(error, "in \"%s\" at position %zu", shown,
                         characters_before(text, p.at) + 1);
        return status;
    }
    return term_graph_check(graph, error);
}

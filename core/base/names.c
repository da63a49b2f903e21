/* Loose matching of the names that people type. */
#include <paydown/base.h>

#include <string.h>

enum { LONGEST_NAME = 48 };

/* The next character that counts, in lower case; 0 at the end. */
static char next_letter(const char **name) {
    const char *at = mbs_skip_spaces(*name);
    while (*at == '_' || *at == '-') {
        at = mbs_skip_spaces(at + 1);
    }
    *name = *at ? at + 1 : at;
    if (*at >= 'A' && *at <= 'Z') {
        return (char)(*at - 'A' + 'a');
    }
    return *at;
}

bool mbs_same_name(const char *a, const char *b) {
    for (;;) {
        const char letter = next_letter(&a);
        if (letter != next_letter(&b)) {
            return false;
        }
        if (letter == '\0') {
            return true;
        }
    }
}

static size_t fold(const char *name, char folded[LONGEST_NAME + 1]) {
    size_t length = 0;
    for (char letter = next_letter(&name); letter && length < LONGEST_NAME;
         letter = next_letter(&name)) {
        folded[length++] = letter;
    }
    folded[length] = '\0';
    return length;
}

static size_t smaller(size_t a, size_t b) {
    return a < b ? a : b;
}

/* Insertions, deletions, substitutions and swaps of neighbors that turn `a` into `b`. */
static size_t edit_distance(const char *a, size_t a_length, const char *b, size_t b_length) {
    size_t cost[LONGEST_NAME + 1][LONGEST_NAME + 1] = {{0}};
    for (size_t i = 0; i <= a_length; i++) {
        for (size_t j = 0; j <= b_length; j++) {
            if (i == 0 || j == 0) {
                cost[i][j] = i + j;
                continue;
            }
            size_t best = smaller(cost[i - 1][j], cost[i][j - 1]) + 1;
            best = smaller(best, cost[i - 1][j - 1] + (a[i - 1] != b[j - 1]));
            if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1]) {
                best = smaller(best, cost[i - 2][j - 2] + 1);
            }
            cost[i][j] = best;
        }
    }
    return cost[a_length][b_length];
}

void mbs_suggest(mbs_suggestion *suggestion, const char *candidate) {
    char typed[LONGEST_NAME + 1];
    char offered[LONGEST_NAME + 1];
    const size_t typed_length = fold(suggestion->typed, typed);
    const size_t offered_length = fold(candidate, offered);
    const size_t distance = edit_distance(typed, typed_length, offered, offered_length);

    const bool is_part = smaller(typed_length, offered_length) >= 3 &&
                         (strstr(offered, typed) || strstr(typed, offered));
    const bool is_close = is_part || distance <= typed_length / 2;
    if (is_close && (!suggestion->nearest || distance < suggestion->distance)) {
        suggestion->nearest = candidate;
        suggestion->distance = distance;
    }
}

/* Which character separates a file's fields. Lines vote, so that titles and notes are outvoted. */
#include "formats/delimited.h"
#include "formats/spelling.h"

#include <string.h>

/* The less likely a character is to occur inside a value, the earlier it stands. */
static const char candidates[] = "\t|;,";

enum {
    CANDIDATES = sizeof candidates - 1,
    VOTING_LINES = 200,
    BESIDE_DIGIT = 4, /* punctuation in prose seldom touches a number, so it counts for less */
};

/* The nearest character on one side of `at`, past spaces, quotes and signs; 0 at the line's end. */
static char neighbor(const char *line, size_t length, size_t at, bool after) {
    while (after ? ++at < length : at-- > 0) {
        if (!strchr(" \t\"%$-", line[at])) {
            return line[at];
        }
    }
    return 0;
}

static int weight_at(const char *line, size_t length, size_t at) {
    const char before = neighbor(line, length, at, false);
    const char after = neighbor(line, length, at, true);
    /* strchr finds the terminator too, so a tab at either end of the line is padding. */
    if (line[at] == '\t' && (strchr(candidates, before) || strchr(candidates, after))) {
        return 0;
    }
    return mbs_is_digit(before) || mbs_is_digit(after) ? BESIDE_DIGIT : 1;
}

static void vote(const char *line, size_t length, int votes[CANDIDATES]) {
    size_t choice = 0;
    int best = 0;
    bool is_quoted = false;
    for (size_t at = 0; at < length; at++) {
        is_quoted ^= line[at] == '"';
        const char *found = is_quoted ? NULL : strchr(candidates, line[at]);
        if (!found) {
            continue;
        }
        const size_t candidate = (size_t)(found - candidates);
        const int weight = weight_at(line, length, at);
        if (weight > best || (weight == best && candidate < choice)) {
            best = weight;
            choice = candidate;
        }
    }
    votes[choice] += best;
}

char mbs_find_delimiter(const char *text) {
    const size_t longest_sample = 1000;
    int votes[CANDIDATES] = {0};
    for (int line = 0; line < VOTING_LINES && *text; line++) {
        const size_t length = strcspn(text, "\r\n");
        vote(text, length < longest_sample ? length : longest_sample, votes);
        text += length;
        text += strspn(text, "\r\n");
    }
    size_t winner = CANDIDATES - 1;
    for (size_t i = winner; i-- > 0;) {
        if (votes[i] > 0 && votes[i] >= votes[winner]) {
            winner = i;
        }
    }
    return candidates[winner];
}

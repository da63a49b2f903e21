#include "functions/loan_ids.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
    uint64_t key;
    size_t index;
} keyed_loan;

const char *sheet_loan_id(mbs_arena *arena, const mbs_loan_list *list, size_t index) {
    if (list->ids) {
        return list->ids[index];
    }
    char place[24];
    mbs_format(place, sizeof place, "%zu", index + 1);
    return mbs_copy_text(arena, place);
}

/* 7, "7" and "007" share a key. */
static uint64_t key_of(mbs_cell id) {
    const char *rest = id.text ? mbs_scan_number(id.text, &id.number) : "";
    return rest && !*rest ? sheet_hash_number(0, id.number) : sheet_hash_text(1, id.text);
}

static int compare_loans(const void *first, const void *second) {
    const keyed_loan *a = first;
    const keyed_loan *b = second;
    if (a->key != b->key) {
        return a->key < b->key ? -1 : 1;
    }
    return (a->index > b->index) - (a->index < b->index);
}

static mbs_status sort_loans(sheet_entry *entry, const void *request, const void **value,
                             mbs_error *error) {
    const mbs_loan_list *list = request;
    keyed_loan *sorted = mbs_alloc(sheet_entry_arena(entry), list->count, sizeof *sorted);
    if (!sorted) {
        return MBS_OUT_OF_MEMORY(error);
    }
    for (size_t i = 0; i < list->count; i++) {
        const mbs_cell id = {list->ids ? list->ids[i] : NULL, (double)(i + 1)};
        sorted[i] = (keyed_loan){key_of(id), i};
    }
    qsort(sorted, list->count, sizeof *sorted, compare_loans);
    *value = sorted;
    return MBS_OK;
}

static size_t count_below(const keyed_loan *sorted, size_t count, uint64_t key) {
    size_t low = 0;
    while (low < count) {
        const size_t middle = low + (count - low) / 2;
        if (sorted[middle].key < key) {
            low = middle + 1;
        } else {
            count = middle;
        }
    }
    return low;
}

static mbs_status add_if_wanted(sheet_call *call, mbs_cell wanted, size_t index,
                                sheet_found_loans *found) {
    const char *id = sheet_loan_id(call->arena, &sheet_security_of(call)->tape->list, index);
    found->indexes = mbs_extend(call->arena, found->indexes, found->count, sizeof index);
    if (!id || !found->indexes) {
        return MBS_OUT_OF_MEMORY(call->error);
    }
    if (wanted.text && strcmp(id, wanted.text) != 0) {
        return MBS_OK;
    }
    if (found->id && strcmp(id, found->id) != 0) {
        return MBS_REFUSE(call->error,
                          "row is %.15g, which could be the loan \"%.60s\" or \"%.60s\"; give the "
                          "id as text",
                          wanted.number, found->id, id);
    }
    found->id = id;
    found->indexes[found->count++] = index;
    return MBS_OK;
}

mbs_status sheet_find_loans(sheet_call *call, mbs_cell wanted, sheet_found_loans *found) {
    static const sheet_recipe recipe = {SHEET_RESULT, sort_loans};
    const mbs_loan_list *list = &sheet_security_of(call)->tape->list;
    sheet_entry *entry = NULL;
    MBS_TRY(sheet_cache_get(call->cache, &recipe, sheet_hash_input(0, sheet_security_input(call)),
                            list, &entry, call->error));
    const keyed_loan *sorted = sheet_entry_value(entry);
    const uint64_t key = key_of(wanted);
    *found = (sheet_found_loans){0};
    for (size_t i = count_below(sorted, list->count, key); i < list->count && sorted[i].key == key;
         i++) {
        MBS_TRY(add_if_wanted(call, wanted, sorted[i].index, found));
    }
    return MBS_OK;
}

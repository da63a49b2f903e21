#include <paydown/base.h>

#include <stdint.h>
#include <stdlib.h>
#include <string.h>

enum {
    ALIGNMENT = 64,         /* a cache line, and the widest vector */
    LARGEST_POOL = 1 << 16, /* short texts share pools that grow to this size */
};

/* Every allocation is a block of its own, so that sanitizers see an overrun of any one. */
struct mbs_block {
    struct mbs_block *next;
};

void *mbs_alloc(mbs_arena *arena, size_t count, size_t size) {
    const size_t overhead = sizeof(struct mbs_block) + ALIGNMENT;
    if (size != 0 && count > (PTRDIFF_MAX - overhead) / size) {
        return NULL;
    }
    const size_t bytes = count * size + overhead;
    struct mbs_block *block = calloc(1, bytes);
    if (!block) {
        return NULL;
    }
    block->next = arena->blocks;
    arena->blocks = block;
    arena->bytes += bytes;

    char *start = (char *)(block + 1);
    return start + (ALIGNMENT - (uintptr_t)start % ALIGNMENT);
}

void *mbs_copy(mbs_arena *arena, const void *items, size_t count, size_t size) {
    void *copy = mbs_alloc(arena, count, size);
    if (copy && count > 0) {
        memcpy(copy, items, count * size);
    }
    return copy;
}

void *mbs_extend(mbs_arena *arena, void *items, size_t count, size_t size) {
    /* The capacity doubles, so the count alone tells when the list is full. */
    const size_t first_capacity = 16;
    const bool is_full = count == 0 || (count >= first_capacity && (count & (count - 1)) == 0);
    if (!is_full) {
        return items;
    }
    void *larger = mbs_alloc(arena, count == 0 ? first_capacity : 2 * count, size);
    if (larger && count > 0) {
        memcpy(larger, items, count * size);
    }
    return larger;
}

static bool start_text_pool(mbs_arena *arena, size_t needed) {
    size_t size = arena->bytes / 4 < LARGEST_POOL ? arena->bytes / 4 : LARGEST_POOL;
    if (size < needed) {
        size = needed;
    }
    char *pool = mbs_alloc(arena, size, 1);
    if (!pool) {
        return false;
    }
    arena->spare_text = pool;
    arena->spare_size = size;
    return true;
}

char *mbs_copy_span(mbs_arena *arena, const char *text, size_t length) {
    if (length >= arena->spare_size && !start_text_pool(arena, length + 1)) {
        return NULL;
    }
    char *copy = arena->spare_text;
    memcpy(copy, text, length);
    copy[length] = '\0';
    arena->spare_text += length + 1;
    arena->spare_size -= length + 1;
    return copy;
}

char *mbs_copy_text(mbs_arena *arena, const char *text) {
    return mbs_copy_span(arena, text, strlen(text));
}

void mbs_arena_free(mbs_arena *arena) {
    struct mbs_block *block = arena->blocks;
    while (block) {
        struct mbs_block *next = block->next;
        free(block);
        block = next;
    }
    *arena = (mbs_arena){0};
}

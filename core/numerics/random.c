/* Philox (Salmon, Moraes, Dror and Shaw 2011), from Random123. */
#include "numerics/random.h"

#include <Random123/philox.h>

enum { WORDS = 4, DRAWS_PER_COUNTER = 2 * WORDS };

void random_draws(random_key key, size_t dimension, size_t first, size_t count,
                  random_draw *draws) {
    const philox4x64_key_t philox_key = {{key.seed, key.stream}};
    for (size_t done = 0; done < count; done += DRAWS_PER_COUNTER) {
        const philox4x64_ctr_t counter = {{(first + done) / DRAWS_PER_COUNTER, dimension, 0, 0}};
        const philox4x64_ctr_t bits = philox4x64(counter, philox_key);
        for (size_t word = 0; word < WORDS; word++) {
            draws[done + word] = (random_draw)(bits.v[word] & INT32_MAX);
            draws[done + WORDS + word] = (random_draw)(bits.v[word] >> (64 - DRAW_BITS));
        }
    }
}

/* The vector type of the instruction set that a *.simd.c file is being compiled for.
 * Arithmetic uses C's operators; elementary functions come from glibc's libmvec. */
#ifndef NUMERICS_SIMD_H
#define NUMERICS_SIMD_H

#include <math.h>
#include <stddef.h>
#include <stdint.h>

#define SIMD_JOIN(a, b) a##_##b
#define SIMD_EXPAND(a, b) SIMD_JOIN(a, b)
/* The name of this instruction set's build of a kernel; see numerics/kernels.h. */
#define SIMD_BUILD(type) SIMD_EXPAND(type, SIMD_SET)

#if defined(__AVX512F__)
#define LANES 8
#define X86(operation) _mm512_##operation##_pd
#define LIBMVEC_PREFIX "_ZGVeN8"
#elif defined(__AVX2__)
#define LANES 4
#define X86(operation) _mm256_##operation##_pd
#define LIBMVEC_PREFIX "_ZGVdN4"
#elif defined(__x86_64__)
#define LANES 2
#define X86(operation) _mm_##operation##_pd
#define LIBMVEC_PREFIX "_ZGVbN2"
#else
#define LANES 2
#endif

typedef double vec __attribute__((vector_size(LANES * sizeof(double)), may_alias));
typedef int64_t vec_mask __attribute__((vector_size(LANES * sizeof(double))));

static inline vec vec_load(const double *from) {
    return *(const vec *)from;
}

static inline void vec_store(double *to, vec value) {
    *(vec *)to = value;
}

static inline vec vec_all(double value) {
    return value - (vec){0};
}

static inline vec vec_select(vec_mask mask, vec when_true, vec when_false) {
    return (vec)((mask & (vec_mask)when_true) | (~mask & (vec_mask)when_false));
}

/* 1 where a comparison holds and 0 elsewhere. */
static inline vec vec_indicator(vec_mask mask) {
    return (vec)(mask & (vec_mask)vec_all(1));
}

static inline double vec_sum(vec value) {
    double sum = 0;
    for (int lane = 0; lane < LANES; lane++) {
        sum += value[lane];
    }
    return sum;
}

/* vec_min and vec_max give `b` when either is NaN, so put a constant bound first to keep a NaN. */
#ifdef X86
#include <immintrin.h>

#define VECTOR_FUNCTION(name) vec vec_##name(vec x) __asm__(LIBMVEC_PREFIX "v_" #name);

vec vec_pow(vec x, vec y) __asm__(LIBMVEC_PREFIX "vv_pow");

static inline vec vec_min(vec a, vec b) {
    return X86(min)(a, b);
}

static inline vec vec_max(vec a, vec b) {
    return X86(max)(a, b);
}

static inline vec vec_sqrt(vec x) {
    return X86(sqrt)(x);
}
#else
#define VECTOR_FUNCTION(name)                                                                      \
    static inline vec vec_##name(vec x) {                                                          \
        return (vec){name(x[0]), name(x[1])};                                                      \
    }

static inline vec vec_min(vec a, vec b) {
    return vec_select(a < b, a, b);
}

static inline vec vec_max(vec a, vec b) {
    return vec_select(a > b, a, b);
}

static inline vec vec_pow(vec x, vec y) {
    return (vec){pow(x[0], y[0]), pow(x[1], y[1])};
}

VECTOR_FUNCTION(sqrt)
#endif

VECTOR_FUNCTION(exp)
VECTOR_FUNCTION(expm1)
VECTOR_FUNCTION(log)
VECTOR_FUNCTION(log1p)
VECTOR_FUNCTION(atan)
VECTOR_FUNCTION(erfc)

#endif

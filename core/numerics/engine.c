#include <paydown/numerics.h>

#include <omp.h>

bool mbs_kernel_is_available(mbs_kernel kernel) {
#ifdef __x86_64__
    if (kernel == MBS_AVX512) {
        return __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq");
    }
    if (kernel == MBS_AVX2) {
        return __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma");
    }
#endif
    return kernel == MBS_REFERENCE || kernel == MBS_PORTABLE;
}

mbs_engine mbs_best_engine(void) {
    mbs_engine engine = {.kernel = MBS_PORTABLE, .threads = omp_get_max_threads()};
    if (mbs_kernel_is_available(MBS_AVX512)) {
        engine.kernel = MBS_AVX512;
    } else if (mbs_kernel_is_available(MBS_AVX2)) {
        engine.kernel = MBS_AVX2;
    }
    return engine;
}

const char *mbs_kernel_name(mbs_kernel kernel) {
    static const char *const names[] = {"reference", "portable", "AVX2", "AVX-512"};
    return kernel < MBS_KERNEL_COUNT ? names[kernel] : "unknown";
}

/* A list of monthly CPRs becomes a model of one term. */
#include <paydown/behavior.h>

enum { ROOM_FOR_A_NUMBER = 26 };

static mbs_status write_formula(mbs_arena *scratch, const double *cprs, size_t count,
                                const char **formula, mbs_error *error) {
    if (count == 0 || count > MBS_MAX_MONTHS) {
        return MBS_REFUSE(error, "there are %zu CPRs; give from 1 to %d", count, MBS_MAX_MONTHS);
    }
    const size_t size = (count + 2) * ROOM_FOR_A_NUMBER;
    char *text = mbs_alloc(scratch, size, 1);
    if (!text) {
        return MBS_OUT_OF_MEMORY(error);
    }
    size_t length = mbs_format(text, size, "monthly(choose(projection_month");
    for (size_t month = 0; month < count; month++) {
        if (mbs_check_limits((mbs_limits){"the CPR", 0, 1, true}, cprs[month], error) != MBS_OK) {
            mbs_error_prefix(error, "month %zu", month + 1);
            return error->status;
        }
        length += mbs_format(text + length, size - length, ",%.15g", cprs[month]);
    }
    mbs_append(text, size, "))");
    *formula = text;
    return MBS_OK;
}

mbs_status mbs_model_from_cprs(mbs_arena *arena, const double *cprs, size_t count,
                               const mbs_model **model, mbs_error *error) {
    char name[40];
    mbs_format(name, sizeof name, "%zu monthly CPRs", count);
    mbs_term term = {.equation = "prepay", .coefficient = 1};
    const mbs_equations equations = {
        .name = name, .link = MBS_IDENTITY, .period = 1, .terms = &term, .term_count = 1};
    mbs_arena scratch = {0};
    mbs_status status = write_formula(&scratch, cprs, count, &term.term, error);
    if (status == MBS_OK) {
        status = mbs_model_make(arena, &equations, model, error);
    }
    mbs_arena_free(&scratch);
    return status;
}

#include "market/repeated_paths.h"

mbs_status paths_repeat(mbs_arena *arena, const mbs_paths *paths, const mbs_paths **repeated,
                        mbs_error *error) {
    const size_t rows = paths->months + MBS_TRAILING_MONTHS;
    const size_t width = block_width(paths->wanted_count);
    mbs_paths *copy = mbs_copy(arena, paths, 1, sizeof *paths);
    double *block = mbs_alloc(arena, MBS_SERIES_COUNT * rows * width, sizeof *block);
    if (!copy || !block) {
        return MBS_OUT_OF_MEMORY(error);
    }
    copy->count = paths->wanted_count;
    copy->width = width;
    copy->blocks = (copy->count + width - 1) / width;
    copy->block_stride = 0;
    for (mbs_series series = 0; series < MBS_SERIES_COUNT; series++) {
        copy->series[series] = block;
        for (size_t row = 0; row < rows; row++, block += width) {
            row_fill(block, *mbs_paths_row(paths, series, 0, row), width);
        }
    }
    *repeated = copy;
    return MBS_OK;
}

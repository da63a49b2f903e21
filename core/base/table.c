#include <paydown/base.h>

#include <stdint.h>

mbs_status mbs_table_make(mbs_arena *arena, size_t rows, size_t columns, mbs_table *table,
                          mbs_error *error) {
    if (columns != 0 && rows > SIZE_MAX / columns) {
        return MBS_OUT_OF_MEMORY(error);
    }
    mbs_cell *cells = mbs_alloc(arena, rows * columns, sizeof *cells);
    if (!cells) {
        return MBS_OUT_OF_MEMORY(error);
    }
    for (size_t i = 0; i < rows * columns; i++) {
        cells[i].text = "";
    }
    *table = (mbs_table){.rows = rows, .columns = columns, .cells = cells};
    return MBS_OK;
}

mbs_status mbs_table_copy(mbs_arena *arena, const mbs_table *source, mbs_table *copy,
                          mbs_error *error) {
    const size_t count = source->rows * source->columns;
    mbs_cell *cells = mbs_copy(arena, source->cells, count, sizeof *cells);
    if (!cells) {
        return MBS_OUT_OF_MEMORY(error);
    }
    for (size_t i = 0; i < count; i++) {
        if (!cells[i].text) {
            continue;
        }
        cells[i].text = cells[i].text[0] ? mbs_copy_text(arena, cells[i].text) : "";
        if (!cells[i].text) {
            return MBS_OUT_OF_MEMORY(error);
        }
    }
    *copy = (mbs_table){.rows = source->rows, .columns = source->columns, .cells = cells};
    return MBS_OK;
}

bool mbs_cell_is_blank(mbs_cell cell) {
    return cell.text && *mbs_skip_spaces(cell.text) == '\0';
}

bool mbs_row_is_blank(const mbs_table *table, size_t row) {
    for (size_t column = 0; column < table->columns; column++) {
        if (!mbs_cell_is_blank(*mbs_table_at(table, row, column))) {
            return false;
        }
    }
    return true;
}

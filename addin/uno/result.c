#include "uno/result.h"

#include "uno/text.h"

#include <stdint.h>
#include <string.h>

static void write_number(uno_Any *result, double number) {
    uno_type_any_assign(result, &number, simple_type(typelib_TypeClass_DOUBLE), NULL, NULL);
}

/* Calc reads the low bits of a NaN as an error code, and keeps codes that it does not know. */
void result_write_error(uno_Any *result, int code) {
    const uint64_t quiet_nan = 0x7ff8000000000000;
    const uint64_t bits = quiet_nan | (uint16_t)code;
    double number;
    memcpy(&number, &bits, sizeof number);
    write_number(result, number);
}

static bool write_cell(uno_Any *result, mbs_cell cell) {
    if (!cell.text) {
        write_number(result, cell.number);
        return true;
    }
    rtl_uString *string = NULL;
    text_to_uno(&string, cell.text);
    if (!string) {
        return false;
    }
    uno_type_any_assign(result, &string, simple_type(typelib_TypeClass_STRING), NULL, NULL);
    rtl_uString_release(string);
    return true;
}

static bool resize(uno_Sequence **sequence, uno_type *type, size_t length) {
    return length <= SAL_MAX_INT32 &&
           uno_type_sequence_realloc(sequence, type, (sal_Int32)length, NULL, NULL);
}

static bool write_rows(uno_Sequence **rows, const mbs_table *table) {
    uno_type *row_type = named_type(typelib_TypeClass_SEQUENCE, "[]any");
    bool written = true;
    for (size_t row = 0; written && row < table->rows; row++) {
        written = resize(&rows[row], row_type, table->columns);
        uno_Any *cells = sequence_items(rows[row]);
        for (size_t column = 0; written && column < table->columns; column++) {
            written = write_cell(&cells[column], *mbs_table_at(table, row, column));
        }
    }
    typelib_typedescriptionreference_release(row_type);
    return written;
}

static bool write_table(uno_Any *result, const mbs_table *table) {
    uno_type *type = named_type(typelib_TypeClass_SEQUENCE, "[][]any");
    uno_Sequence *rows;
    uno_type_constructData(&rows, type);
    const bool written =
        resize(&rows, type, table->rows) && write_rows(sequence_items(rows), table);
    if (written) {
        uno_type_any_assign(result, &rows, type, NULL, NULL);
    }
    uno_type_destructData(&rows, type, NULL);
    typelib_typedescriptionreference_release(type);
    return written;
}

bool result_write(uno_Any *result, const sheet_value *value) {
    switch (value->kind) {
    case SHEET_CELL:
        return write_cell(result, value->cell);
    case SHEET_RANGE:
        return write_table(result, &value->range);
    case SHEET_ERROR:
        result_write_error(result, value->error_code);
        return true;
    case SHEET_OMITTED:
        break;
    }
    return write_cell(result, mbs_text_cell(""));
}

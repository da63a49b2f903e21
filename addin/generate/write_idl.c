/* Prints idl/paydown.idl, the UNO interface that Calc reads to learn our functions. */
#include "sheet/sheet.h"

#include <stdio.h>
#include <stdlib.h>

/* "months left" becomes MonthsLeft. The capital keeps a name such as "type" from being a keyword.
 */
static void print_identifier(const char *name) {
    bool starts_word = true;
    for (const char *letter = name; *letter; letter++) {
        const bool lower = *letter >= 'a' && *letter <= 'z';
        if (*letter != ' ') {
            putchar(starts_word && lower ? *letter - 'a' + 'A' : *letter);
        }
        starts_word = *letter == ' ';
    }
}

/* Calc lets the user omit any parameter of type `any`, so a call with too few arguments reaches
 * the function layer, which can say what is missing. */
static void print_method(const sheet_function *function) {
    const sheet_function_help help = sheet_describe(function);
    printf("    any %s(\n        [in] com::sun::star::beans::XPropertySet Workbook", help.name);
    for (size_t i = 0; i < help.argument_count; i++) {
        const sheet_argument_help argument = sheet_describe_argument(function, i);
        printf(",\n        [in] %s ",
               argument.wants_reference ? "com::sun::star::table::XCellRange" : "any");
        print_identifier(argument.name);
    }
    if (help.takes_options) {
        for (int place = 0; place < SHEET_OPTION_PLACES; place++) {
            printf(",%s[in] any Option%d", place % 5 == 0 ? "\n        " : " ", place + 1);
        }
        printf(",\n        [in] sequence<any> Options");
    }
    printf(");\n");
}

int main(void) {
    printf("// Generated from the declarations in addin/functions by `./run generate`.\n\n"
           "module org { module paydown {\n\n"
           "interface XFunctions {\n");
    const sheet_function *function;
    for (size_t i = 0; (function = sheet_function_at(i)); i++) {
        print_method(function);
    }
    printf("};\n\n}; };\n");
    return fflush(stdout) == 0 && !ferror(stdout) ? EXIT_SUCCESS : EXIT_FAILURE;
}

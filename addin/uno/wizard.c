#include "uno/wizard.h"

#include "uno/arguments.h"
#include "uno/text.h"

enum { MAX_NAME = 64, MAX_HELP = 2000 };

const sheet_function *function_named(const rtl_uString *method) {
    const sheet_function *function;
    for (size_t i = 0; (function = sheet_function_at(i)); i++) {
        if (text_equals(method, sheet_describe(function).name)) {
            break;
        }
    }
    return function;
}

static void write_display_name(const sheet_function *function, char name[MAX_NAME]) {
    mbs_format(name, MAX_NAME, ADDIN_SERVICE ".%s", sheet_describe(function).name);
}

void wizard_method_name(const incoming_call *call) {
    const sheet_function *function;
    for (size_t i = 0; (function = sheet_function_at(i)); i++) {
        char name[MAX_NAME];
        write_display_name(function, name);
        if (text_equals(call_text_argument(call, 0), name)) {
            call_return_text(call, sheet_describe(function).name);
        }
    }
}

void wizard_display_name(const incoming_call *call) {
    const sheet_function *function = function_named(call_text_argument(call, 0));
    if (function) {
        char name[MAX_NAME];
        write_display_name(function, name);
        call_return_text(call, name);
    }
}

void wizard_function_help(const incoming_call *call) {
    const sheet_function *function = function_named(call_text_argument(call, 0));
    if (function) {
        call_return_text(call, sheet_describe(function).help);
    }
}

/* Describes the parameter that Calc asks about, using `buffer` for the options' help. The name
 * is NULL for the hidden workbook and for a parameter that does not exist. */
static sheet_argument_help asked_argument(const incoming_call *call, char buffer[MAX_HELP]) {
    const sheet_function *function = function_named(call_text_argument(call, 0));
    const sal_Int32 parameter = *(sal_Int32 *)call->arguments[1];
    if (!function || parameter < FIRST_VISIBLE_PARAMETER) {
        return (sheet_argument_help){0};
    }
    const size_t index = (size_t)(parameter - FIRST_VISIBLE_PARAMETER);
    const sheet_function_help help = sheet_describe(function);
    if (index < help.argument_count) {
        return sheet_describe_argument(function, index);
    }
    if (index <= help.argument_count + SHEET_OPTION_PLACES && help.takes_options) {
        const bool is_first = index == help.argument_count;
        sheet_describe_options(function, buffer, MAX_HELP);
        return (sheet_argument_help){
            .name = is_first ? "options" : "…", .help = buffer, .optional = true};
    }
    return (sheet_argument_help){0};
}

void wizard_argument_name(const incoming_call *call) {
    char buffer[MAX_HELP];
    const sheet_argument_help argument = asked_argument(call, buffer);
    if (argument.name) {
        call_return_text(call, argument.name);
    }
}

void wizard_argument_help(const incoming_call *call) {
    char buffer[MAX_HELP];
    const sheet_argument_help argument = asked_argument(call, buffer);
    if (argument.name) {
        /* The Wizard labels every parameter of type `any` optional, so the help must say. */
        char help[MAX_HELP];
        mbs_format(help, sizeof help, "%s%s", argument.optional ? "" : "Required. ", argument.help);
        call_return_text(call, help);
    }
}

void wizard_category(const incoming_call *call) {
    call_return_text(call, "Financial");
}

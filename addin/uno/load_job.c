/* Runs when a workbook has loaded. A saved handle names an object that this process has yet to
 * make, and Calc trusts the results saved in an .xlsx, so the constructors must run again. */
#include "uno/classes.h"
#include "uno/formula_search.h"

static bool is_modified(office_scope *scope, office_value document) {
    return office_is_true(office_call(scope, document, "util.XModifiable::isModified"));
}

static void mark_unmodified(office_scope *scope, office_value document) {
    OFFICE_CALL(scope, document, "util.XModifiable::setModified", office_boolean(scope, false));
}

static void mark_charts_unmodified(office_scope *scope, office_value sheet) {
    const office_value charts = office_call(scope, sheet, "table.XTableChartsSupplier::getCharts");
    const int count = office_count(scope, charts);
    for (int i = 0; i < count; i++) {
        const office_value chart =
            office_call(scope, office_item(scope, charts, i),
                        "document.XEmbeddedObjectSupplier::getEmbeddedObject");
        mark_unmodified(scope, chart);
    }
}

/* Calculating marks each chart modified, and a workbook is modified while any of its charts is. */
static void recalculate(office_scope *scope, office_value document) {
    const bool was_modified = is_modified(scope, document);
    office_call(scope, document, "sheet.XCalculatable::calculateAll");
    if (was_modified || !is_modified(scope, document)) {
        return;
    }
    const office_value sheets =
        office_call(scope, document, "sheet.XSpreadsheetDocument::getSheets");
    const int count = office_count(scope, sheets);
    for (int i = 0; i < count; i++) {
        mark_charts_unmodified(scope, office_item(scope, sheets, i));
    }
    mark_unmodified(scope, document);
}

static void execute(const incoming_call *call) {
    office_scope scope = {0};
    const office_value arguments =
        office_borrow(call->method->pParams[0].pTypeRef, call->arguments[0]);
    const office_value environment = office_find(&scope, arguments, "Environment");
    const office_value document = office_find(&scope, environment, "Model");
    if (workbook_uses_addin(document)) {
        recalculate(&scope, document);
    }
    office_scope_close(&scope);
}

const object_class load_job_class = {
    .implementation = "org.paydown.LoadJob",
    .services = (const char *const[]){"org.paydown.LoadJob", NULL},
    .interfaces = (const char *const[]){"com.sun.star.task.XJob", NULL},
    .methods = (const object_method[]){{"execute", execute}, {NULL, NULL}},
};

/* RATES: a market's simulated rates, month by month. */
#include "functions/runs.h"

#include <paydown/rates.h>

static const sheet_parameter months = {
    .name = "months",
    .help = "How many months to show.",
    .type = &sheet_whole_type,
    .low = 1,
    .high = MBS_MAX_MONTHS,
    .fallback = "360",
};

static const sheet_parameter path = {
    .name = "path",
    .help = "Gives this one path, counted from 1, in place of the summary.",
    .type = &sheet_whole_type,
    .low = 1,
    .high = MBS_MAX_PATHS,
};

static size_t months_of(const sheet_call *call) {
    return (size_t)sheet_number_of(call, &months);
}

static mbs_status make_summary(sheet_entry *entry, const void *request, const void **value,
                               mbs_error *error) {
    sheet_call call = *(const sheet_call *)request;
    call.error = error; /* the cache keeps a failure with its reason */
    const mbs_paths *paths = NULL;
    MBS_TRY(sheet_paths_of(&call, months_of(&call), &paths));
    mbs_rate_summary *summary = mbs_alloc(sheet_entry_arena(entry), 1, sizeof *summary);
    if (!summary) {
        return MBS_OUT_OF_MEMORY(error);
    }
    *value = summary;
    return mbs_rates_summarize(sheet_entry_arena(entry), paths, summary, error);
}

static mbs_status return_summary(sheet_call *call) {
    static const sheet_recipe recipe = {SHEET_RESULT, make_summary};
    const uint64_t market = sheet_hash_input(0, sheet_input_of(call, &sheet_market_argument));
    const uint64_t hash = sheet_hash_number(market, (double)mbs_paths_horizon(months_of(call)));
    sheet_entry *entry = NULL;
    MBS_TRY(sheet_cache_get(call->cache, &recipe, hash, call, &entry, call->error));

    const mbs_rate_summary *summary = sheet_entry_value(entry);
    const double *const *mean = summary->mean.series;
    const double *const *low = summary->low.series;
    const double *const *high = summary->high.series;
    static const char *const headings[] = {
        "discount", "short",    "short low", "short high",   "10y",
        "10y low",  "10y high", "mortgage",  "mortgage low", "mortgage high"};
    const double *const columns[] = {mean[MBS_DISCOUNT],     mean[MBS_SHORT_RATE],
                                     low[MBS_SHORT_RATE],    high[MBS_SHORT_RATE],
                                     mean[MBS_RATE_10Y],     low[MBS_RATE_10Y],
                                     high[MBS_RATE_10Y],     mean[MBS_MORTGAGE_RATE],
                                     low[MBS_MORTGAGE_RATE], high[MBS_MORTGAGE_RATE]};
    return sheet_return_months(call, headings, columns, MBS_COUNT(columns), months_of(call));
}

static mbs_status return_path(sheet_call *call) {
    const mbs_paths *paths = NULL;
    mbs_rates one;
    MBS_TRY(sheet_paths_of(call, months_of(call), &paths));
    MBS_TRY(mbs_rates_on_path(call->arena, paths, (size_t)sheet_number_of(call, &path), &one,
                              call->error));
    static const char *const headings[] = {"discount", "short", "10y", "mortgage"};
    const double *const columns[] = {one.series[MBS_DISCOUNT], one.series[MBS_SHORT_RATE],
                                     one.series[MBS_RATE_10Y], one.series[MBS_MORTGAGE_RATE]};
    return sheet_return_months(call, headings, columns, MBS_COUNT(columns), months_of(call));
}

static mbs_status rates(sheet_call *call) {
    return sheet_input_of(call, &path)->has_value ? return_path(call) : return_summary(call);
}

const sheet_function sheet_rates = {
    .name = "RATES",
    .help = "A table of simulated rates by month: their means, and a band that holds 90% of paths.",
    .details = "The columns are `month` and `discount`, then `short`, `10y` and `mortgage`, each "
               "followed by its 5th and 95th percentiles, such as `10y low` and `10y high`. One "
               "`path` has no percentiles. A month's rates are those known at its start, and its "
               "discount factor is from its end. The short rate compounds continuously, and the "
               "10-year zero yield semiannually.",
    .arguments = {&sheet_market_argument},
    .options = {&months, &path},
    .returns_table = true,
    .example = {"MBS.RATES(MBS.MARKET(5%);\"column\";\"discount\";\"row\";120)", .value = 0.610271,
                .tolerance = 1e-6, .basis = "the paths reprice the curve: 1.025 to the power −20"},
    .call = rates,
};

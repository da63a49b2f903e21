/* The speeds of a projection by month: their means over paths, and the band of the CPR. */
#include "cashflow/projection.h"

#include "numerics/quantile.h"

enum { MEAN_COUNT = MBS_CDR + 1 };

/* By multiplication, since this runs for every path and month. */
static double annualized(double monthly) {
    const double one = 1 - monthly;
    const double four = one * one * one * one;
    return 1 - four * four * four;
}

/* `context` receives each path's CPR, month by month. */
static void sum_speeds(const projection *plan, void *context, size_t block, size_t month,
                       const flow_rows *rows, double *sums) {
    const double may_default = plan->terms ? plan->terms[month].may_default : 1;
    const size_t first = block * plan->width;
    double *cprs = (double *)context + month * plan->path_count + first;
    for (size_t lane = 0; lane < plan->width && first + lane < plan->path_count; lane++) {
        const double mdr = rows->hazards.defaults[lane] * may_default;
        cprs[lane] = annualized(rows->hazards.prepay[lane]);
        sums[MBS_SMM] += rows->hazards.prepay[lane];
        sums[MBS_CPR] += cprs[lane];
        sums[MBS_MDR] += mdr;
        sums[MBS_CDR] += annualized(mdr);
    }
}

static mbs_status tabulate(mbs_arena *scratch, mbs_arena *arena, projection *plan,
                           const mbs_speeds **result, mbs_error *error) {
    MBS_TRY(projection_plan(scratch, plan, error));
    const size_t months = plan->months;
    double *cprs = mbs_alloc(scratch, months * plan->path_count, sizeof *cprs);
    double *band = mbs_alloc(arena, 2 * months, sizeof *band);
    mbs_speeds *speeds = mbs_alloc(arena, 1, sizeof *speeds);
    if (!cprs || !band || !speeds) {
        return MBS_OUT_OF_MEMORY(error);
    }
    double *means = NULL;
    MBS_TRY(projection_run(arena, plan, (flow_observer){MEAN_COUNT, sum_speeds, cprs, true}, &means,
                           error));
    for (size_t month = 0; month < months; month++) {
        double *of_month = cprs + month * plan->path_count;
        band[month] = quantile_of(of_month, plan->path_count, 0.025);
        band[months + month] = quantile_of(of_month, plan->path_count, 0.975);
    }
    speeds->months = months;
    for (size_t speed = 0; speed < MEAN_COUNT; speed++) {
        speeds->speeds[speed] = means + speed * months;
    }
    speeds->speeds[MBS_CPR_LOW] = band;
    speeds->speeds[MBS_CPR_HIGH] = band + months;
    *result = speeds;
    return MBS_OK;
}

mbs_status mbs_project_speeds(mbs_arena *arena, mbs_engine engine, const mbs_security *collateral,
                              const mbs_model *model, const mbs_paths *paths,
                              const mbs_speeds **speeds, mbs_error *error) {
    mbs_arena scratch = {0};
    projection plan = {.engine = engine, .security = collateral, .model = model, .paths = paths};
    const mbs_status status = tabulate(&scratch, arena, &plan, speeds, error);
    mbs_arena_free(&scratch);
    return status;
}

#include <paydown/base.h>

static bool is_within(mbs_limits limits, double value) {
    return value >= limits.low && value <= limits.high;
}

mbs_status mbs_check_limits(mbs_limits limits, double value, mbs_error *error) {
    if (is_within(limits, value)) {
        return MBS_OK;
    }
    if (!limits.is_fraction) {
        return MBS_REFUSE(error, "%s is %g; give a value from %g to %g", limits.name, value,
                          limits.low, limits.high);
    }
    if (is_within(limits, value / 100)) {
        return MBS_REFUSE(error, "%s is %g, which means %g%%; type %g%% or %g", limits.name, value,
                          100 * value, value, value / 100);
    }
    return MBS_REFUSE(error, "%s is %g%%; give a value from %g%% to %g%%", limits.name, 100 * value,
                      100 * limits.low, 100 * limits.high);
}

/* The types of class, and what each may be given. */
#include "cashflow/deal.h"

#include <math.h>
#include <string.h>

enum { LONGEST_NAME = 100 };

static const char *const type_names[MBS_CLASS_TYPE_COUNT][8] = {
    {"SEQ", "sequential", "senior", "mezzanine", "mezz", "subordinate", "sub"},
    {"Z", "accrual", "Z bond"},
    {"PAC", "PAC I", "PAC II", "PAC III", "PAC 1", "PAC 2", "PAC 3"},
    {"TAC"},
    {"SUP", "support", "companion"},
    {"PRORATA", "PT", "pass-through"},
    {"IO", "interest only"},
    {"PO", "principal only"},
    {"FLOAT", "floater", "FLT"},
    {"INVERSE", "inverse floater", "INV"},
    {"OVERLEY"},
    {"RESIDUAL"},
};

const char *mbs_class_type_name(mbs_class_type type) {
    return type < MBS_CLASS_TYPE_COUNT ? type_names[type][0] : "unknown";
}

mbs_status mbs_class_type_find(const char *name, mbs_class_type *type, mbs_error *error) {
    for (mbs_class_type each = 0; each < MBS_CLASS_TYPE_COUNT; each++) {
        for (const char *const *known = type_names[each]; *known; known++) {
            if (mbs_same_name(name, *known)) {
                *type = each;
                return MBS_OK;
            }
        }
    }
    return MBS_REFUSE(
        error,
        "type is \"%.60s\"; give SEQ, Z, PAC, TAC, SUP, PRORATA, IO, PO, FLOAT, INVERSE or OVERLEY",
        name);
}

mbs_class mbs_class_make(const char *name, mbs_class_type type) {
    return (mbs_class){.name = name,
                       .type = type,
                       .size = NAN,
                       .coupon = NAN,
                       .low = NAN,
                       .high = NAN,
                       .index = MBS_SHORT_RATE,
                       .index_level = NAN,
                       .margin = NAN,
                       .multiplier = NAN,
                       .cap = NAN,
                       .floor = NAN};
}

mbs_status failed_in_class(const mbs_class *terms, mbs_error *error) {
    mbs_error_prefix(error, "class %.60s", terms->name);
    return error->status;
}

static mbs_status check_numbers(const mbs_class *terms, mbs_error *error) {
    const bool takes_speeds = is_scheduled(terms->type) || terms->type == MBS_OVERLEY;
    const bool floats = is_floating(terms->type);
    const struct {
        mbs_limits limits;
        double value;
        bool applies;
    } fields[] = {
        {{"size", 1e-9, 1e15, false}, terms->size, true},
        {{"coupon", 0, 1, true}, terms->coupon, terms->type != MBS_PO},
        {{"low", 0, 5000, false}, terms->low, takes_speeds},
        {{"high", 0, 5000, false}, terms->high, takes_speeds},
        {{"index", -0.1, 0.5, true}, terms->index_level, floats},
        {{"margin", -1, 10, true}, terms->margin, floats},
        {{"multiplier", 0, 1000, false}, terms->multiplier, floats},
        {{"cap", 0, 10, true}, terms->cap, floats},
        {{"floor", 0, 1, true}, terms->floor, floats},
    };
    for (size_t i = 0; i < MBS_COUNT(fields); i++) {
        /* A zero where nothing belongs is what a formula makes of an empty cell. */
        if (isnan(fields[i].value) || (!fields[i].applies && fields[i].value == 0)) {
            continue;
        }
        if (!fields[i].applies) {
            return MBS_REFUSE(error, "%s is %g, but a class of type %s has none; leave it blank",
                              fields[i].limits.name, fields[i].value,
                              mbs_class_type_name(terms->type));
        }
        MBS_TRY(mbs_check_limits(fields[i].limits, fields[i].value, error));
    }
    if (terms->floor > terms->cap) {
        return MBS_REFUSE(error, "the floor of %g%% is above the cap of %g%%; swap them",
                          100 * terms->floor, 100 * terms->cap);
    }
    return MBS_OK;
}

static mbs_status check_speeds(const mbs_class *terms, mbs_error *error) {
    const bool has_low = !isnan(terms->low);
    const bool has_high = !isnan(terms->high);
    if (terms->type == MBS_PAC && terms->low > terms->high) {
        return MBS_REFUSE(error, "the band is reversed: low is %g and high is %g; swap them",
                          terms->low, terms->high);
    }
    if (terms->schedule) {
        return is_scheduled(terms->type)
                   ? MBS_OK
                   : MBS_REFUSE(error, "only a PAC or a TAC has a schedule; change its type");
    }
    if (terms->type == MBS_PAC && !(has_low && has_high)) {
        return MBS_REFUSE(error, "a PAC needs a band; give low and high PSA speeds, or a schedule");
    }
    const bool has_one_speed =
        has_low && has_high ? terms->low == terms->high : has_low || has_high;
    if ((terms->type == MBS_TAC || terms->type == MBS_OVERLEY) && !has_one_speed) {
        return MBS_REFUSE(error, "type %s has one PSA speed; give it as low, and leave high blank",
                          mbs_class_type_name(terms->type));
    }
    return MBS_OK;
}

mbs_status check_class(const mbs_class *terms, mbs_error *error) {
    if (mbs_same_name(terms->name, "") || strlen(terms->name) > LONGEST_NAME) {
        return MBS_REFUSE(error, "give it a name of 1 to %d characters", LONGEST_NAME);
    }
    if (terms->type >= MBS_RESIDUAL || mbs_same_name(terms->name, "residual")) {
        return MBS_REFUSE(error, "every deal adds its own residual; remove this class, or give it "
                                 "another name and type");
    }
    if (terms->index == MBS_DISCOUNT || terms->index >= MBS_SERIES_COUNT) {
        return MBS_REFUSE(
            error, "its index is not a rate; give the short, 2-year, 10-year or mortgage rate");
    }
    MBS_TRY(check_numbers(terms, error));
    return check_speeds(terms, error);
}

/* PSA, SDA, SMM, CPR and REALIZED. */
#include "functions/common.h"

static const sheet_parameter month = {
    .name = "month",
    .help = "The loan month, which is 1 for a new loan's first payment; or a range of them.",
    .type = &sheet_number_type,
    .high = 2 * MBS_MAX_MONTHS,
    .maps = true,
};

/* Calc hands over 150% as 1.5, and no one quotes a speed as slow as that. */
static mbs_status read_speed(sheet_call *call, const sheet_value *value, sheet_input *input) {
    MBS_TRY(sheet_number_type.read(call, value, input));
    if (input->number > 0 && input->number < MBS_SLOWEST_QUOTED_SPEED) {
        return MBS_REFUSE(call->error,
                          "speed is %.12g, but it is in percent of the benchmark; for %.12g%% type "
                          "%.12g, or for so slow a speed scale the result at 100",
                          input->number, 100 * input->number, 100 * input->number);
    }
    return MBS_OK;
}

static const sheet_type speed_type = {.description = "a number", .read = read_speed};

static const sheet_parameter speed = {
    .name = "speed",
    .help = "In percent of the benchmark, such as 165 (not 165%); or a range of them.",
    .type = &speed_type,
    .high = 100000,
    .maps = true,
    .fallback = "100",
};

static mbs_status psa(sheet_call *call) {
    return sheet_return_number(
        call, mbs_psa_cpr(sheet_number_of(call, &month), sheet_number_of(call, &speed)));
}

const sheet_function sheet_psa = {
    .name = "PSA",
    .help = "The annual prepayment rate (CPR) in a loan month at a PSA speed.",
    .arguments = {&month, &speed},
    .example = {"MBS.PSA(15;150)", .value = 0.045, .tolerance = 1e-15, .basis = "1.5 × 15 × 0.2%"},
    .call = psa,
};

static mbs_status sda(sheet_call *call) {
    return sheet_return_number(
        call, mbs_sda_cdr(sheet_number_of(call, &month), sheet_number_of(call, &speed)));
}

const sheet_function sheet_sda = {
    .name = "SDA",
    .help = "The annual default rate (CDR) in a loan month at an SDA speed.",
    .arguments = {&month, &speed},
    .example = {"MBS.SDA(61;200)", .value = 0.01181, .tolerance = 1e-15,
                .basis = "2 × (0.6% − 0.0095%)"},
    .call = sda,
};

static const sheet_parameter annual = {
    .name = "annual",
    .help = "A CPR or CDR, or a range of them.",
    .type = &sheet_fraction_type,
    .high = 1,
    .maps = true,
};

static mbs_status smm(sheet_call *call) {
    return sheet_return_number(call, mbs_monthly_rate(sheet_number_of(call, &annual)));
}

const sheet_function sheet_smm = {
    .name = "SMM",
    .help = "The monthly rate (SMM or MDR) that equals an annual rate (CPR or CDR).",
    .arguments = {&annual},
    .example = {"MBS.SMM(6%)", .value = 0.00514301, .tolerance = 5e-9, .basis = "1 − 0.94^(1/12)"},
    .call = smm,
};

static const sheet_parameter monthly = {
    .name = "monthly",
    .help = "An SMM or MDR, or a range of them.",
    .type = &sheet_fraction_type,
    .high = 1,
    .maps = true,
};

static mbs_status cpr(sheet_call *call) {
    return sheet_return_number(call, mbs_annual_rate(sheet_number_of(call, &monthly)));
}

const sheet_function sheet_cpr = {
    .name = "CPR",
    .help = "The annual rate (CPR or CDR) that equals a monthly rate (SMM or MDR).",
    .arguments = {&monthly},
    .example = {"MBS.CPR(1%)", .value = 0.113615, .tolerance = 5e-7, .basis = "1 − 0.99^12"},
    .call = cpr,
};

static const sheet_parameter later_balance = {
    .name = "later balance",
    .help = "The balance at the end of the period, in the units of the collateral's.",
    .type = &sheet_number_type,
    .high = 1e15,
    .positive = true,
};

static const sheet_parameter months = {
    .name = "months",
    .help = "The length of the period.",
    .type = &sheet_whole_type,
    .low = 1,
    .high = MBS_MAX_MONTHS,
};

static mbs_status realized(sheet_call *call) {
    mbs_realized speeds;
    size_t count = 0;
    const mbs_loan *loans = mbs_security_loans(sheet_security_of(call), &count);
    MBS_TRY(mbs_realized_speeds(loans, count, sheet_number_of(call, &later_balance),
                                (int)sheet_number_of(call, &months), &speeds, call->error));
    const sheet_report_line lines[] = {
        {"smm", speeds.smm}, {"cpr", speeds.cpr}, {"psa", speeds.psa}, {"abs", speeds.abs}};
    return sheet_return_report(call, lines, MBS_COUNT(lines));
}

const sheet_function sheet_realized = {
    .name = "REALIZED",
    .help = "The prepayment speeds that took collateral to a later balance.",
    .details = "A report of `smm, cpr, psa, abs`. The first two are fractions; the others are as "
               "quoted, such as 150 and 1.5. Describe the collateral as it stood at the start.",
    .arguments = {&sheet_collateral_argument, &later_balance, &months},
    .returns_table = true,
    .example = {"MBS.REALIZED(MBS.POOL(851506.25;9.5%;344;\"age\";16);847322.82;1;\"row\";\"psa\")",
                .value = 150, .tolerance = 0.005, .basis = "the Standard Formulas, SF-7 and SF-8"},
    .call = realized,
};

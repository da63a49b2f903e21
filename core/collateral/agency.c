#include <paydown/collateral.h>

/* Actual delays: days from the end of the month of accrual to the payment. */
static const struct {
    int days;
    const char *names[9];
} agencies[] = {
    {14, {"Ginnie Mae I", "Ginnie Mae 1", "Ginnie I", "GNMA I", "GNMA 1", "Ginnie Mae", "GNMA"}},
    {19, {"Ginnie Mae II", "Ginnie Mae 2", "Ginnie II", "GNMA II", "GNMA 2"}},
    {24, {"Fannie Mae", "Fannie", "FNMA", "UMBS"}},
    {14, {"Freddie Mac Gold", "Freddie Gold", "FHLMC Gold", "Gold"}},
    {44, {"Old Freddie Mac", "Old Freddie", "Freddie Mac 75 day"}},
};

mbs_status mbs_agency_delay(const char *agency, int *days, mbs_error *error) {
    for (size_t i = 0; i < MBS_COUNT(agencies); i++) {
        for (const char *const *name = agencies[i].names; *name; name++) {
            if (mbs_same_name(agency, *name)) {
                *days = agencies[i].days;
                return MBS_OK;
            }
        }
    }
    /* "Freddie Mac" alone is refused too: its three programs have three delays. */
    return MBS_REFUSE(error,
                      "delay is \"%.60s\", which names no one program; give the actual delay in "
                      "days, or Ginnie Mae I, Ginnie Mae II, Fannie Mae, UMBS, Freddie Mac Gold or "
                      "Old Freddie Mac",
                      agency);
}

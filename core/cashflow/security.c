#include "cashflow/projection.h"

mbs_security mbs_tape_security(const mbs_tape *tape) {
    return (mbs_security){.loan = &tape->whole, .tape = tape};
}

mbs_security mbs_tape_loan(const mbs_tape *tape, size_t index) {
    return (mbs_security){.loan = &tape->list.loans[index], .tape = tape};
}

const mbs_loan *mbs_security_loans(const mbs_security *security, size_t *count) {
    *count = is_whole_tape(security) ? security->tape->list.count : 1;
    return is_whole_tape(security) ? security->tape->list.loans : security->loan;
}

size_t mbs_security_months(const mbs_security *security) {
    return mbs_loan_months(security->loan);
}

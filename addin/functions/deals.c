/* Deals and their classes. */
#include "functions/common.h"

const sheet_kind sheet_deal_kind = {.name = "deal"};
const sheet_kind sheet_tranche_kind = {.name = "tranche"};

#ifndef BEHAVIOR_SAMPLE_RANGE_H
#define BEHAVIOR_SAMPLE_RANGE_H

#include <paydown/behavior.h>

mbs_status check_sample_range(mbs_sample_range range, mbs_error *error);

#endif

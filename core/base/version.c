#include <paydown/base.h>

const char *mbs_version(void) {
    return PAYDOWN_VERSION;
}

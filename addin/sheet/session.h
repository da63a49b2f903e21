/* What a session shows of itself beyond sheet.h, for tests and benchmarks. */
#ifndef SHEET_SESSION_H
#define SHEET_SESSION_H

#include "sheet/cache.h"
#include "sheet/sheet.h"

sheet_cache_usage sheet_session_usage(sheet_session *session);

#endif

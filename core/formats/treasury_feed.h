/* The Treasury's XML feed of daily par yield curves. */
#ifndef FORMATS_TREASURY_FEED_H
#define FORMATS_TREASURY_FEED_H

#include <paydown/formats.h>

/* Whether the source is a file of XML, other than a web page. */
bool mbs_may_be_treasury_feed(mbs_source source);

/* The feed laid out as the Treasury's CSV files are: headings, then a row for each entry. */
mbs_status mbs_read_treasury_feed(mbs_arena *arena, FILE *file, mbs_table *table, mbs_error *error);

#endif

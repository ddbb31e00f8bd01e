/* The quality of the fix, as tables name and spell it. */
#pragma once

#include "core/formats/table/table.h"
#include "core/model/readings.h"

/* How surely a column holds the fix. */
typedef enum {
    TL_FIX_COLUMN_NOT,
    TL_FIX_COLUMN_DOUBTFUL, /* "quality", "status": all of it must look like one */
    TL_FIX_COLUMN_LIKELY,   /* "GPS quality" */
    TL_FIX_COLUMN_SURE,     /* "fix", or chosen by the user */
} TlFixLikelihood;

typedef struct {
    guint column;
    TlFixLikelihood likelihood;
    gboolean is_chosen;

    /* Of the rows read so far. */
    gboolean speaks_of_rtk;
    char last_words[32];
    float last_fix;
} TlFixColumn;

/* By its name and the sampled rows. Warns of one that is named as the fix and holds other things.
 */
TlFixLikelihood tl_fix_column_rate(const TlTable *table, guint column, GPtrArray *warnings);

/* The GGA quality in a row, or NaN. Some words are settled only by tl_fix_column_finish(). */
float tl_fix_column_read(TlFixColumn *fix, const TlTable *table, const TlRow *row);

/* With the whole column in the readings' trait: settles it, or takes it away. */
void tl_fix_column_finish(const TlFixColumn *fix, const TlTable *table, TlReadings *readings,
                          GPtrArray *warnings);

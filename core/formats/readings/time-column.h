/* The times of a table's rows, with dates from a column or from Geosoft's "//date" comments. */
#pragma once

#include "core/formats/readings/columns.h"

typedef struct TlTimeColumn TlTimeColumn;

/* Both must outlive it. */
TlTimeColumn *tl_time_column_new(const TlTable *table, const TlSurveyColumns *columns);
void tl_time_column_free(TlTimeColumn *column);

/* For the comments of any row, be it a reading or not. */
void tl_time_column_heed(TlTimeColumn *column, const char *comments);

/* What to keep as the time of reading `index`, until tl_time_column_finish() makes seconds of it.
 */
double tl_time_column_read(TlTimeColumn *column, const TlRow *row, guint index);

/* Takes the readings' times away if none could be read. */
void tl_time_column_finish(const TlTimeColumn *column, TlReadings *readings, GPtrArray *warnings);

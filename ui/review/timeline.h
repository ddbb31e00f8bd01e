/*
 * The readings of a review in one row, trace after trace, for replay and charts. Any stretch of it
 * is summed up in little time. It never changes, and must not outlive its traces.
 */
#pragma once

#include "core/review/trace.h"

typedef enum {
    TL_SERIES_RAW,
    TL_SERIES_PROCESSED,
    TL_SERIES_SPEED,       /* m/s */
    TL_SERIES_CROSS_TRACK, /* cm */
    TL_SERIES,
} TlSeries;

typedef struct {
    double least, most; /* NaN where there is no value */
} TlExtremes;

typedef struct TlTimeline TlTimeline;

/* Of a GPtrArray of TlTrace. */
TlTimeline *tl_timeline_new(const GPtrArray *traces);
void tl_timeline_free(TlTimeline *timeline);

guint tl_timeline_count(const TlTimeline *timeline);

/* The trace that holds a reading, and its row there. */
const TlTrace *tl_timeline_locate(const TlTimeline *timeline, guint reading, guint *row);

/* Of the readings from `first` up to, but without, `end`. */
TlExtremes tl_timeline_extremes(const TlTimeline *timeline, TlSeries series, guint first,
                                guint end);

/* The reading that `*seconds` of replay lead to. Leaves in that what is not used up. */
guint tl_timeline_advance(const TlTimeline *timeline, guint reading, double *seconds);

/* The nearest reading on the track. FALSE where the track does not come within `reach` metres. */
gboolean tl_timeline_find(const TlTimeline *timeline, TlPoint point, double reach, guint *reading);

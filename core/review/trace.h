/* Readings laid out in a frame, with a verdict on each. Only good ones count for anything. */
#pragma once

#include "core/model/notebook.h"
#include "core/model/readings.h"

typedef enum {
    TL_READING_GOOD,
    TL_READING_NO_POSITION,
    TL_READING_BAD_FIX,
    TL_READING_BAD_TIME,
    TL_READING_JUMPED,   /* its position leapt aside, and later back */
    TL_READING_NO_VALUE, /* well placed, but the channel is empty or stuck */
    TL_READING_VERDICTS,
} TlReadingVerdict;

/* Good readings in an unbroken row, from `first` to `last`. Those between may lack a value. */
typedef struct {
    guint first, last;
} TlSpell;

/* A short piece of a spell: the mean of its readings, with the receiver's noise smoothed away. */
typedef struct {
    TlPoint at;
    guint first, last;  /* readings */
    gboolean is_joined; /* to the one before */
} TlStation;

/* The arrays have an entry for each reading. */
typedef struct {
    TlReadings *readings;
    const double *raw; /* the channel, or NULL where these readings lack it */
    TlPoint *at;       /* of the trailer, with repeated positions spread out; NaN for none */
    guint8 *verdicts;  /* of TlReadingVerdict */
    guint counts[TL_READING_VERDICTS];
    gboolean is_flat;     /* the channel never changes */
    gboolean is_shuffled; /* the times are in no order, so no reading follows on from another */
    GArray *spells;       /* of TlSpell */
    GArray *stations;     /* of TlStation: the trailer's true track, about every 0.25 m */
    double length;        /* m of that */

    /* After processing; both NULL where `raw` is. NaN where a reading is not mapped. */
    TlPoint *sensed; /* where the sensor was when it took the reading */
    double *values;
} TlTrace;

/* Keeps a reference. Fills in all but what processing does. `channel` may be NULL. */
TlTrace *tl_trace_new(TlReadings *readings, const char *channel, const TlProcessing *processing,
                      const TlFrame *frame);
void tl_trace_free(TlTrace *trace);

static inline gboolean tl_trace_is_good(const TlTrace *trace, guint index)
{
    return trace->verdicts[index] == TL_READING_GOOD;
}

/* The reading's time, or its number where there are no times. */
static inline double tl_trace_clock(const TlTrace *trace, guint index)
{
    return trace->readings->time != NULL ? trace->readings->time[index] : index;
}

/* "good", "no-position", "bad-fix", "bad-time", "jumped" or "no-value", as files spell it. */
const char *tl_reading_verdict_name(TlReadingVerdict verdict);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(TlTrace, tl_trace_free)

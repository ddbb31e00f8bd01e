/* Numbers from a device that sends lines of text. It has no clock. */
#pragma once

#include "core/model/sample.h"

#define TL_LINE_LONGEST 255
#define TL_LINE_MAX_FIELDS 64

typedef struct {
    char prefix[16]; /* lines without it are passed over; fields are counted after it */
    char separator;  /* a space stands for any run of spaces and tabs */
    guint count;
    guint fields[TL_MAX_CHANNELS];                            /* from 0 */
    double scales[TL_MAX_CHANNELS], offsets[TL_MAX_CHANNELS]; /* field × scale + offset */
    guint first_width; /* characters that field 0 must have, which shows up a lost one; or 0 */
    double max_age;    /* s */
} TlLineLayout;

/* The first field, of those between commas. */
TlLineLayout tl_line_layout_default(void);

/* A Geometrics counter's "$ 54321.123,1234": the field in nT, and the signal level. */
TlLineLayout tl_line_layout_geometrics(void);

typedef struct {
    TlLineLayout layout;
    double values[TL_MAX_CHANNELS];
    double heard;
    guint taken, refused;                   /* lines */
    char last_refused[TL_LINE_LONGEST + 1]; /* printable ASCII */

    char line[TL_LINE_LONGEST + 1];
    gsize length;
    gboolean is_whole; /* the line was heard from its start, and is not too long */
} TlLineReader;

TlLineReader tl_line_reader_init(const TlLineLayout *layout);
void tl_line_reader_feed(TlLineReader *reader, const guint8 *bytes, gsize size, double now);

/* Fills in the layout's count of values: with NaN, and FALSE, where they are stale. */
gboolean tl_line_reader_get(const TlLineReader *reader, double now, double *values);

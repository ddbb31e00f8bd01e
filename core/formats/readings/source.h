/* What the reader of each survey format is given, and the steps that follow it. For this folder. */
#pragma once

#include "core/base/error.h"
#include "core/formats/reader.h"
#include "core/formats/readings/readings-read.h"
#include "core/formats/table/position.h"

#define TL_READINGS_MAX_BYTES (20000 * TL_MEGABYTE)
#define TL_READINGS_MAX_VALUES 500000000 /* rows times channels: 4 GB of memory */

typedef struct {
    const char *path;
    const TlReadOptions *options;
    GPtrArray *warnings;
    GCancellable *cancellable;
    gboolean is_for_joining; /* it needs times, and its positions are of no use */
} TlSource;

typedef enum {
    TL_SURVEY_NONE,
    TL_SURVEY_TABLE,
    TL_SURVEY_XYZ, /* a table with Line or Tie rows */
    TL_SURVEY_STN,
    TL_SURVEY_NMEA,
    TL_SURVEY_TLOG,
} TlSurveyKind;

TlSurveyKind tl_survey_kind(const char *path, const TlReadOptions *options);

/* Reads any format, and leaves the tally out of the warnings. The error does not name the file. */
TlReadings *tl_source_read(const TlSource *source, GError **error);

/* Named after the file. */
TlReadings *tl_source_new_readings(const TlSource *source, const char *format,
                                   const char *const *channels);

/* Adds a row of NaN, unless that is one too many or the reading has been cancelled. */
gboolean tl_source_add_row(const TlSource *source, TlReadings *readings, GError **error);

/* One for each format. Positions come out in WGS 84, and times as the file has them. */
TlReadings *tl_read_nmea(const TlSource *source, GError **error);
TlReadings *tl_read_tlog(const TlSource *source, GError **error);
TlReadings *tl_read_stn(const TlSource *source, GError **error);
TlReadings *tl_read_survey_table(const TlSource *source, TlTable *table, gboolean is_xyz,
                                 GError **error);
TlReadings *tl_read_state_log(const TlSource *source, TlTable *table, GError **error);

gboolean tl_table_is_state_log(const TlTable *table);

/* Whether it is a row such as "Line 10" or "Tie 2", which announces those after it. */
gboolean tl_row_announces_line(const TlRow *row);

/* Finds the columns of a table's positions, where x and y may be a local grid. */
gboolean tl_source_find_positions(const TlSource *source, const TlTable *table, gboolean is_xyz,
                                  TlPositionColumns *columns, GError **error);

/* Turns `at` from the file's own x and y into WGS 84, and notes the system. */
gboolean tl_source_place(const TlSource *source, const TlPositionColumns *columns,
                         TlReadings *readings, GError **error);

/* Takes away lone positions far from all others, and warns of surveys that lie far apart. */
void tl_readings_drop_strays(TlReadings *readings, GPtrArray *warnings);

/* Turns numbers from a column with that name into seconds, and finds whether they are dated. */
void tl_readings_scale_times(TlReadings *readings, const char *name, GPtrArray *warnings);

/* 1 where its times mostly rise from row to row, -1 where they mostly fall, and else 0. */
int tl_readings_direction(const TlReadings *readings);
void tl_readings_reverse(TlReadings *readings);

/* Puts the oldest row first, blanks wild times, unwraps midnight, and marks where time restarts. */
void tl_readings_mend_times(TlReadings *readings, GPtrArray *warnings);

/* Counts rows with no position, a repeated one or no time, and warns of all in the tally. */
void tl_readings_take_tally(TlReadings *readings, GPtrArray *warnings);

/* Passes the source's warnings on, and keeps them with the readings. The last two may be NULL. */
void tl_source_hand_over_warnings(const TlSource *source, TlReadings *readings,
                                  GPtrArray *warnings);

/*
 * What a sensor read and where: one run, or one survey file. It is kept in columns, as there may be
 * ten million rows. Once filled in it never changes, and threads may share it.
 */
#pragma once

#include "core/model/run.h"

#define TL_READINGS_MAX 50000000
#define TL_READINGS_MAX_CHANNELS 64

/* What may be known of the rig at each reading, as in TlSample. The numbers are stored. */
typedef enum {
    TL_TRAIT_FIX,
    TL_TRAIT_HEADING,
    TL_TRAIT_HITCH,
    TL_TRAIT_SPEED,
    TL_TRAIT_YAW_RATE,
    TL_TRAIT_PROGRESS,
    TL_TRAIT_CROSS_TRACK,
    TL_TRAIT_BATTERY,
    TL_TRAIT_STATE,
    TL_TRAIT_SATELLITES,
    TL_TRAIT_ESTIMATED,
    TL_TRAITS,
} TlTrait;

/* What was wrong with rows of a file. Such rows are kept, with NaN for what they lack. */
typedef struct {
    guint no_position; /* empty, zero or unreadable */
    guint bad_time;
    guint repeated;  /* at the very place of the row before */
    guint rollovers; /* times that the clock passed midnight */
} TlTally;

typedef struct {
    char *name;         /* of the file, without its folder, or of the run */
    const char *format; /* a static or interned id: "csv", "stn", "run" */
    char *crs;          /* of the file's positions, as tl_crs_new() takes it; NULL for WGS 84 */
    gboolean is_local;  /* `at` is a local grid, laid on a TlFrame at `local_origin` */
    TlLonLat local_origin;
    gboolean simulated;
    gboolean is_dated; /* `time` is in Unix seconds, or else counts from a midnight or from 0 */
    double swath;      /* m, of the rig that a run was driven with; 0 where it is not known */
    TlTally tally;
    GPtrArray *warnings; /* of strings: what its reader said, each after the name of the file */
    guint records;       /* of every kind, in an autopilot's log that was just read; else 0 */

    /* Columns of `count` rows, in the order of measurement. NaN is "not known". */
    guint count;
    TlLonLat *at;
    guint8 *starts_line;      /* the file says that this row does not follow on from the last */
    double *time;             /* s; NULL where there is none */
    float *traits[TL_TRAITS]; /* each NULL where there is none */
    GStrv channels;           /* their names, the likeliest to be mapped first; may be empty */
    double *values[TL_READINGS_MAX_CHANNELS];

    guint room; /* rows that the columns can hold */
} TlReadings;

/* With no rows, no times and no traits. `channels` ends with NULL. */
TlReadings *tl_readings_new(const char *name, const char *format, const char *const *channels);
TlReadings *tl_readings_ref(TlReadings *readings);
void tl_readings_unref(TlReadings *readings);

/* These give it a column, of NaN, unless it has that already. */
void tl_readings_add_time(TlReadings *readings);
void tl_readings_add_trait(TlReadings *readings, TlTrait trait);

/* Makes room for about so many rows in all, so that the columns it has now fill faster. */
void tl_readings_reserve(TlReadings *readings, guint rows);

/* Adds `rows` rows of which nothing is known, and returns the number of the first. */
guint tl_readings_grow(TlReadings *readings, guint rows);

/* With the run's channels, times and traits, for its samples to be added to. */
TlReadings *tl_readings_new_for_run(const char *name, const TlRun *run);
void tl_readings_add_samples(TlReadings *readings, const TlSample *samples, guint count);

/* Row `index`, without its channels. */
TlSample tl_readings_sample(const TlReadings *readings, guint index);

/* Its name in a track file. */
const char *tl_trait_name(TlTrait trait);

/* The values of the channel with that name, or NULL. */
const double *tl_readings_channel(const TlReadings *readings, const char *name);

/* NaN where there is no such column. */
static inline double tl_readings_trait(const TlReadings *readings, TlTrait trait, guint index)
{
    return readings->traits[trait] != NULL ? readings->traits[trait][index] : NAN;
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC(TlReadings, tl_readings_unref)

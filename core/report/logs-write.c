/*
 * The four column logs of the Segway-towed survey system. Angles and their rates are in radians,
 * clockwise; columns are numbered from 1, as in docs/products.md.
 */
#include <glib/gi18n-lib.h>

#include "core/formats/crs.h"
#include "core/geo/utm.h"
#include "core/motion/kinematics.h"
#include "core/report/rows.h"

#define MAX_COLUMNS 22
#define LONGEST_TICK 1.0 /* s; distance and yaw are not reckoned across a longer one */

enum {
    VEHICLE_STATE,
    SENSOR,
    COMMANDS,
    ERROR_STATE,
    LOGS
};

/* The rig at one reading. */
typedef struct {
    TlSample sample;
    TlLonLat origin; /* of the review */
    TlGeoPose robot;
    double hitch;                  /* the trailer's heading less the robot's */
    double yaw_rate;               /* of the robot */
    double trailer_speed;          /* m/s */
    double elapsed, distance, yaw; /* since the start of the run */
} State;

/* A row with no place still has the survey's zone, by which readers know the log. */
static void put_place(double *columns, TlGeoPose pose, TlLonLat origin)
{
    TlUtm utm;

    if (tl_utm_from_lonlat(pose.at, &utm)) {
        columns[0] = utm.easting;
        columns[1] = utm.northing;
        columns[2] = tl_utm_band(pose.at.lat);
        columns[3] = utm.zone;
        columns[4] = tl_radians(pose.heading_deg);
    } else {
        columns[2] = tl_utm_band(origin.lat);
        columns[3] = tl_crs_utm_zone(origin);
    }
}

static void fill_vehicle_state(const State *state, double *columns)
{
    put_place(&columns[2], state->robot, state->origin);
    columns[7] = state->sample.speed;
    columns[10] = columns[6];
    columns[13] = state->yaw_rate;
    columns[14] = state->hitch;
    put_place(&columns[15], state->sample.trailer, state->origin);
    columns[20] = state->trailer_speed;
}

static void fill_sensor(const State *state, double *columns)
{
    columns[10] = state->distance;
    columns[11] = state->yaw;
    columns[13] = state->sample.battery;
    columns[14] = state->yaw_rate;
    columns[17] = state->sample.state;
    columns[21] = state->sample.speed;
    columns[22] = state->yaw_rate;
}

static void fill_commands(const State *state, double *columns)
{
    columns[2] = state->elapsed;
    columns[3] = state->yaw_rate;
    columns[4] = state->sample.speed;
}

static void fill_error_state(const State *state, double *columns)
{
    columns[17] = -state->sample.cross_track;
}

static const struct {
    const char *suffix;   /* NULL for the file that the user named */
    const char *decimals; /* a digit for each column, or L for a letter */
    void (*fill)(const State *state, double *columns);
} LAYOUTS[LOGS] = {
    [VEHICLE_STATE] = {NULL, "344L053555555544L05300", fill_vehicle_state},
    [SENSOR] = {"_sensor", "3555533333501533033035", fill_sensor},
    [COMMANDS] = {"_commands", "3353", fill_commands},
    [ERROR_STATE] = {"_errors", "3005555433005555433", fill_error_state},
};

static gboolean write_row(TlRows *rows, guint log, const State *state, GError **error)
{
    const char *decimals = LAYOUTS[log].decimals;
    double columns[MAX_COLUMNS + 1];

    for (guint i = 0; i <= MAX_COLUMNS; i++)
        columns[i] = NAN;
    columns[1] = state->sample.time;
    LAYOUTS[log].fill(state, columns);
    for (guint i = 0; decimals[i] != '\0'; i++) {
        if (decimals[i] == 'L')
            tl_rows_add_word(rows, (char[]){(char)columns[i + 1], '\0'});
        else
            tl_rows_add_number(rows, columns[i + 1], g_ascii_digit_value(decimals[i]));
    }
    return tl_rows_end_row(rows, error);
}

static TlGeoPose locate_robot(const TlReview *review, TlGeoPose trailer, double hitch)
{
    const TlRig *rig = &review->mission->rig;

    if (rig->tongue == 0 && rig->hitch_offset == 0)
        return trailer;
    if (!tl_lonlat_is_valid(trailer.at) || isnan(trailer.heading_deg + hitch))
        return (TlGeoPose){{NAN, NAN}, NAN};
    return tl_frame_pose_to_geo(
        review->frame,
        tl_rig_pose(rig, tl_frame_pose_to_local(review->frame, trailer), hitch).robot);
}

static void advance(State *state, const TlReview *review, const TlTrace *trace, guint index)
{
    TlSample sample = tl_readings_sample(trace->readings, index);
    TlReadingVerdict verdict = trace->verdicts[index];
    double tick = sample.time - state->sample.time;

    /* The logs have no column for the fix, so a rejected place would read back as a good one. */
    if (verdict != TL_READING_GOOD && verdict != TL_READING_NO_VALUE)
        sample.trailer.at = (TlLonLat){NAN, NAN};
    state->sample = sample;
    state->hitch = tl_radians(sample.hitch_deg);
    state->yaw_rate = -sample.yaw_rate;
    state->robot = locate_robot(review, sample.trailer, state->hitch);
    state->trailer_speed = tl_trailer_speed(&review->mission->rig, state->hitch,
                                            (TlMotion){sample.speed, sample.yaw_rate});
    if (!isnan(tick))
        state->elapsed += tick;
    if (tick > 0 && tick <= LONGEST_TICK && !isnan(sample.speed + sample.yaw_rate)) {
        state->distance += fabs(sample.speed) * tick;
        state->yaw += state->yaw_rate * tick;
    }
}

static gboolean write_trace(TlRows **logs, const TlReview *review, const TlTrace *trace,
                            GError **error)
{
    const TlReadings *readings = trace->readings;
    gboolean has_motion =
        readings->traits[TL_TRAIT_SPEED] != NULL && readings->traits[TL_TRAIT_YAW_RATE] != NULL;
    State state = {tl_sample_unknown(), tl_frame_get_origin(review->frame),
                   .distance = has_motion ? 0 : NAN, .yaw = has_motion ? 0 : NAN};

    for (guint i = 0; i < readings->count; i++) {
        advance(&state, review, trace, i);
        for (guint log = 0; log < LOGS; log++) {
            if (!write_row(logs[log], log, &state, error))
                return FALSE;
        }
    }
    return TRUE;
}

gboolean tl_write_logs(const TlProductJob *job, GError **error)
{
    g_autoptr(GPtrArray) logs = g_ptr_array_new_with_free_func((GDestroyNotify)tl_rows_free);
    const char *extension =
        tl_path_has_extension(tl_staging_path(job->output), "txt") ? ".txt" : ".log";

    for (guint log = 0; log < LOGS; log++) {
        g_autofree char *ending =
            LAYOUTS[log].suffix != NULL ? g_strconcat(LAYOUTS[log].suffix, extension, NULL) : NULL;
        TlRows *rows = tl_rows_new(job, ending, error);

        if (rows == NULL)
            return FALSE;
        g_ptr_array_add(logs, rows);
    }
    for (guint i = 0; i < job->review->traces->len; i++) {
        if (!write_trace((TlRows **)logs->pdata, job->review, tl_review_trace(job->review, i),
                         error))
            return FALSE;
    }
    for (guint log = 0; log < LOGS; log++) {
        if (!tl_rows_finish(logs->pdata[log], error))
            return FALSE;
    }
    if (job->review->simulated)
        tl_warn(job->warnings, _("The logs have no place to say that the survey was simulated"));
    return TRUE;
}

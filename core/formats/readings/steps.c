#include "core/formats/readings/steps.h"

#include <string.h>

#include "core/base/quantile.h"
#include "core/formats/readings/typical.h"

#define METRES_A_DEGREE 111200.0

/* A join must be as strict as a review, which cannot see a fault that has been smoothed over. */
#define SHORTEST_DROPOUT 0.3    /* s */
#define DROPOUT_STEPS 1.8       /* of the track's usual one */
#define LONGEST_STEP 2.5        /* s, however slow the track */
#define POSITION_NOISE 0.2      /* m */
#define NEIGHBOURS 3            /* moves to either side that say how fast the track goes */
#define LONGEST_HOLD 64         /* rows that repeat a position, looked through for those */
#define LONGEST_EXCURSION 120.0 /* s between a jump aside and the jump back */

static double step_at(gconstpointer data, guint row)
{
    const TlReadings *track = data;
    double step = track->time[row] - track->time[row - 1];

    return step > 0 ? step : NAN;
}

/* From the row before, in metres. */
static TlPoint move_at(const TlReadings *track, guint row)
{
    TlLonLat from = track->at[row - 1], to = track->at[row];

    return (TlPoint){METRES_A_DEGREE * remainder(to.lon - from.lon, 360) * cos(tl_radians(to.lat)),
                     METRES_A_DEGREE * (to.lat - from.lat)};
}

static double length_of(TlPoint move)
{
    return sqrt(tl_point_dot(move, move));
}

/* `steps` is how many of the usual ones the move took. */
static gboolean is_jump(const TlReadings *track, guint row, double length, double steps)
{
    double around[2 * NEIGHBOURS];
    guint count = 0;

    for (int way = -1; way <= 1 && length > POSITION_NOISE; way += 2) {
        for (guint far = 1, found = 0; far < LONGEST_HOLD && found < NEIGHBOURS; far++) {
            gint64 other = row + (gint64)way * far;
            if (other < 1 || other >= track->count)
                break;

            double moved = length_of(move_at(track, (guint)other));
            if (moved > 0) {
                around[count++] = moved;
                found++;
            }
        }
    }
    return count > 0 && length > POSITION_NOISE + 2 * tl_median(around, count) * fmax(steps, 1);
}

static gboolean jumps_back(const TlReadings *track, guint out, guint back)
{
    TlPoint there = move_at(track, out), home = move_at(track, back);

    return track->time[back] - track->time[out] <= LONGEST_EXCURSION &&
           tl_point_dot(there, home) < -0.5 * length_of(there) * length_of(home);
}

guint8 *tl_steps_judge(const TlReadings *track)
{
    guint8 *kinds = g_new(guint8, track->count);
    double usual = tl_typical(step_at, track, 1, track->count, 0.5);
    double longest = fmin(fmax(DROPOUT_STEPS * usual, SHORTEST_DROPOUT), LONGEST_STEP);
    guint jump = 0; /* that may yet be undone */

    memset(kinds, TL_STEP_BROKEN, track->count);
    for (guint i = 1; i < track->count; i++) {
        double step = track->time[i] - track->time[i - 1], length = length_of(move_at(track, i));

        if (track->starts_line[i] || !(step >= 0 && step <= longest) || isnan(length)) {
            jump = 0;
        } else if (!is_jump(track, i, length, step / usual)) {
            kinds[i] = TL_STEP_SOUND;
        } else if (jump > 0 && jumps_back(track, jump, i)) {
            memset(kinds + jump, TL_STEP_ASTRAY, i - jump);
            jump = 0;
        } else {
            jump = i;
        }
    }
    return kinds;
}

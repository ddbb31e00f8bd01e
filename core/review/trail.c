#include "core/review/trail.h"

#define SPACING 0.25      /* m between crossbars */
#define LONGEST_WAIT 0.3  /* s between samples that is never a dropout */
#define SLOWEST_BEAT 1.0  /* s between the samples of a slow receiver */
#define LONGEST_STEP 5.0  /* m between those */
#define NOISE 0.2         /* m that a place may move beyond what the speed explains */
#define SMOOTHING 0.25    /* s over which the cross-track error is averaged */
#define LONGEST_ROLL 10.0 /* m that a halting rig goes on along the path */

struct TlTrail {
    TlPlan *plan;
    GArray *crossbars, *stretches;
    guint samples;
    gboolean is_finished;

    double heard; /* the time of the latest sample, placed or not */
    double beat;  /* the shortest time between two so far; NaN before that */

    gboolean is_unbroken; /* up to `last` */
    TlSample last;
    TlPoint last_at, barred_at;

    gboolean is_stretching;
    TlPoint stretched_to;
    double cross_track;
};

TlTrail *tl_trail_new(TlPlan *plan)
{
    TlTrail trail = {tl_plan_ref(plan), g_array_new(FALSE, FALSE, sizeof(TlCrossbar)),
                     g_array_new(FALSE, FALSE, sizeof(TlStretch)), .heard = NAN, .beat = NAN};

    return g_memdup2(&trail, sizeof trail);
}

void tl_trail_free(TlTrail *trail)
{
    tl_plan_unref(trail->plan);
    g_array_unref(trail->crossbars);
    g_array_unref(trail->stretches);
    g_free(trail);
}

static void add_crossbar(TlTrail *self, const TlSample *sample, gboolean is_joined)
{
    TlPose pose = tl_frame_pose_to_local(self->plan->frame, sample->trailer);
    double half = self->plan->mission->rig.swath / 2;
    double ahead =
        tl_point_dot(tl_point_sub(pose.at, self->barred_at), tl_point_unit(pose.heading));
    TlCrossbar bar = {tl_frame_to_lonlat(self->plan->frame, tl_pose_beside(pose, half)),
                      tl_frame_to_lonlat(self->plan->frame, tl_pose_beside(pose, -half)),
                      is_joined ? (int)copysign(1, ahead) : 0};

    g_array_append_val(self->crossbars, bar);
    self->barred_at = pose.at;
}

static void break_off(TlTrail *self)
{
    if (self->is_unbroken && tl_point_distance(self->last_at, self->barred_at) > 0)
        add_crossbar(self, &self->last, TRUE);
    self->is_unbroken = self->is_stretching = FALSE;
}

static void stretch(TlTrail *self, const TlSample *sample, TlPoint at, double seconds)
{
    /* A cart that has left the passes is still driving, but has no cross-track error. */
    if (sample->state == TL_STATE_MANUAL || sample->state == TL_STATE_APPROACHING ||
        (sample->state == TL_STATE_DRIVING && isnan(sample->cross_track)))
        self->is_stretching = FALSE;
    if (sample->state != TL_STATE_DRIVING || !isfinite(sample->cross_track + sample->progress))
        return;
    self->cross_track += (sample->cross_track - self->cross_track) * fmin(seconds / SMOOTHING, 1);
    if (fabs(self->cross_track) > TL_TRAIL_TOLERANCE) {
        self->is_stretching = FALSE;
        return;
    }

    TlStretch *open = self->is_stretching
                          ? &g_array_index(self->stretches, TlStretch, self->stretches->len - 1)
                          : NULL;
    double moved = tl_point_distance(at, self->stretched_to);
    if (open != NULL && moved < LONGEST_ROLL && fabs(sample->progress - open->to) < moved + NOISE)
        open->to = sample->progress;
    else
        g_array_append_vals(self->stretches, &(TlStretch){sample->progress, sample->progress}, 1);
    self->is_stretching = TRUE;
    self->stretched_to = at;
}

/* A slow receiver is known by its beat. One position that is missing from that is a dropout. */
static gboolean is_on_time(const TlTrail *self, double seconds, double moved)
{
    return seconds > 0 &&
           (seconds <= LONGEST_WAIT || (seconds <= 1.5 * self->beat &&
                                        seconds <= 1.5 * SLOWEST_BEAT && moved <= LONGEST_STEP));
}

/* A run with no channels has a sensor that keeps its own log. */
static gboolean has_reading(const TlSample *sample, guint channels)
{
    for (guint i = 0; i < channels; i++) {
        if (isfinite(sample->channels[i]))
            return TRUE;
    }
    return channels == 0;
}

static void add_sample(TlTrail *self, const TlSample *sample, guint channels)
{
    TlPoint at = tl_sample_is_placed(sample) && has_reading(sample, channels)
                     ? tl_frame_to_local(self->plan->frame, sample->trailer.at)
                     : (TlPoint){NAN, NAN};
    double seconds = sample->time - self->last.time;
    double speed = fmax(fmax(fabs(sample->speed), fabs(self->last.speed)), 0);
    double moved = tl_point_distance(at, self->last_at);

    if (!(is_on_time(self, seconds, moved) && moved <= NOISE + 2 * speed * seconds))
        break_off(self);
    if (sample->time > self->heard)
        self->beat = fmin(self->beat, sample->time - self->heard);
    self->heard = sample->time;
    if (!isfinite(at.x + at.y))
        return;
    if (!self->is_unbroken || tl_point_distance(at, self->barred_at) >= SPACING)
        add_crossbar(self, sample, self->is_unbroken);
    stretch(self, sample, at, self->is_unbroken ? seconds : INFINITY);
    self->is_unbroken = TRUE;
    self->last = *sample;
    self->last_at = at;
}

gboolean tl_trail_add(TlTrail *trail, const TlRunPart *part)
{
    guint channels = g_strv_length(part->run->channels);

    if (part->first_sample > trail->samples)
        return FALSE;
    for (; trail->samples < part->first_sample + part->samples->len; trail->samples++)
        add_sample(trail,
                   &g_array_index(part->samples, TlSample, trail->samples - part->first_sample),
                   channels);
    for (guint i = 0; i < part->events->len; i++)
        trail->is_finished |= g_array_index(part->events, TlEvent, i).kind == TL_EVENT_FINISHED;
    if (part->run->ended && trail->samples >= part->run->samples)
        break_off(trail);
    return TRUE;
}

const GArray *tl_trail_get_crossbars(const TlTrail *trail)
{
    return trail->crossbars;
}

const GArray *tl_trail_get_stretches(const TlTrail *trail)
{
    return trail->stretches;
}

TlPlan *tl_trail_get_plan(const TlTrail *trail)
{
    return trail->plan;
}

gboolean tl_trail_is_finished(const TlTrail *trail)
{
    return trail->is_finished;
}

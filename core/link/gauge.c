#include "core/link/gauge.h"

#define SLACK 0.5    /* m along the path that are searched beyond what the move explains */
#define SHORTCUT 2.0 /* m of path for each that a vehicle moves, when it cuts a bend */

struct TlGauge {
    TlPlan *plan;
    double *starts; /* of each segment, and then the end */
    double progress;
    TlPoint last_at;
};

TlGauge *tl_gauge_new(TlPlan *plan)
{
    TlGauge *gauge = g_new(TlGauge, 1);

    *gauge = (TlGauge){tl_plan_ref(plan), g_new0(double, plan->path->len + 1)};
    for (guint i = 0; i < plan->path->len; i++)
        gauge->starts[i + 1] = gauge->starts[i] + tl_path_segment(plan->path, i)->length;
    tl_gauge_seek(gauge, 0);
    return gauge;
}

void tl_gauge_free(TlGauge *gauge)
{
    tl_plan_unref(gauge->plan);
    g_free(gauge->starts);
    g_free(gauge);
}

double tl_gauge_get_start(const TlGauge *gauge, guint segment)
{
    return gauge->starts[segment];
}

static guint segment_at(const TlGauge *self, double progress)
{
    guint low = 0, high = self->plan->path->len;

    while (high - low > 1) {
        guint middle = (low + high) / 2;

        *(self->starts[middle] <= progress ? &low : &high) = middle;
    }
    return low;
}

/* Metres along the segment, between `from` and `to`. */
static double nearest_on(const TlSegment *segment, TlPoint point, double from, double to)
{
    double middle = (from + to) / 2, bend = segment->curvature;
    TlPose pose = tl_segment_pose(segment, middle);
    TlPoint apart = tl_point_sub(point, pose.at), ahead = tl_point_unit(pose.heading);
    double along = tl_point_dot(ahead, apart);

    if (bend != 0)
        along = atan2(along * bend, 1 - tl_point_cross(ahead, apart) * bend) / bend;
    return CLAMP(middle + along, from, to);
}

TlFoot tl_gauge_find(const TlGauge *gauge, TlPoint point, double from, double to)
{
    double length = gauge->starts[gauge->plan->path->len];
    TlFoot best = {.cross_track = INFINITY};

    from = fmin(fmax(from, 0), length);
    to = fmax(fmin(to, length), from);
    for (guint i = segment_at(gauge, from), last = segment_at(gauge, to); i <= last; i++) {
        const TlSegment *segment = tl_path_segment(gauge->plan->path, i);
        double start = gauge->starts[i];
        double along =
            nearest_on(segment, point, fmax(from - start, 0), fmin(to - start, segment->length));
        TlPose pose = tl_segment_pose(segment, along);
        double apart = tl_point_distance(pose.at, point);
        double side = tl_point_cross(tl_point_unit(pose.heading), tl_point_sub(point, pose.at));

        if (apart < fabs(best.cross_track))
            best = (TlFoot){start + along, pose, copysign(apart, side)};
    }
    return best;
}

void tl_gauge_seek(TlGauge *gauge, double progress)
{
    gauge->progress = progress;
    gauge->last_at = tl_path_pose(gauge->plan->path, progress).at;
}

void tl_gauge_follow(TlGauge *gauge, TlSample *sample, double from, double to)
{
    TlPoint at = sample->fix > TL_FIX_NONE && tl_lonlat_is_valid(sample->trailer.at)
                     ? tl_frame_to_local(gauge->plan->frame, sample->trailer.at)
                     : (TlPoint){NAN, NAN};

    sample->cross_track = NAN;
    if (isfinite(at.x + at.y)) {
        double reach = SLACK + SHORTCUT * tl_point_distance(at, gauge->last_at);
        double held = CLAMP(gauge->progress, from, to);
        TlFoot foot = tl_gauge_find(gauge, at, fmax(held - reach, from), fmin(held + reach, to));

        gauge->progress = foot.progress;
        gauge->last_at = at;
        sample->cross_track = foot.cross_track;
    }
    sample->progress = gauge->progress;
}

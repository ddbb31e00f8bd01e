#include "core/motion/speed.h"

#include "core/motion/track.h"

/* A robot hitched at its centre pivots on the spot; the profile gives that this much path. */
#define PIVOT_LENGTH 0.01

/* Speeds come in steps of this ratio, which keeps the profile short. */
#define SPEED_RATIO 0.96

typedef struct {
    const TlRig *rig;
    double speed;
    GArray *steps; /* last first */
    double duration;
} Profile;

static void add_stretch(Profile *profile, double start, double length, double limit)
{
    double grades = ceil(log(limit / profile->speed) / log(SPEED_RATIO) - 1e-6);
    TlSpeedStep step = {fmax(start, 0), profile->speed * pow(SPEED_RATIO, fmax(grades, 0))};
    GArray *steps = profile->steps;

    profile->duration += length / step.speed;
    if (steps->len > 0 && g_array_index(steps, TlSpeedStep, steps->len - 1).speed == step.speed)
        g_array_set_size(steps, steps->len - 1);
    g_array_append_val(steps, step);
}

/* How far the robot turns for each metre of the trailer's, with the hitch at `angle`. */
static double yaw_per_metre(const TlRig *rig, double curvature, double angle)
{
    if (rig->hitch_offset == 0)
        return fabs(curvature);

    double off_course = fabs(angle - atan(rig->tongue * curvature));
    return hypot(1, rig->tongue * curvature) / rig->hitch_offset * sin(fmin(off_course, G_PI_2));
}

static void add_segment(Profile *profile, const TlSegment *segment, double start, double end_angle)
{
    const TlRig *rig = profile->rig;
    double curvature = segment->curvature;
    double cruise = profile->speed / hypot(1, rig->tongue * curvature);
    double left = segment->length;

    if (rig->hitch_offset == 0) {
        double length = fmin(PIVOT_LENGTH, left);
        double turn = fabs(end_angle - atan(rig->tongue * curvature)) + fabs(curvature) * length;
        left -= length;
        add_stretch(profile, start + left, length, fmin(cruise, rig->max_yaw_rate * length / turn));
    }

    /* Going back from the end, the yaw moves steadily toward that of the arc itself. */
    double length = rig->hitch_offset > 0 ? rig->hitch_offset / 4 : left;
    while (left > 0) {
        double angle = tl_hitch_angle_before(rig, end_angle, curvature, segment->length - left);
        double yaw = fmax(yaw_per_metre(rig, curvature, angle), fabs(curvature));
        double limit = rig->max_yaw_rate / yaw;

        if (limit >= cruise || yaw <= fabs(curvature) * 1.01 || length > left)
            length = left;
        left -= length;
        add_stretch(profile, start + left, length, fmin(cruise, limit));
    }
}

double tl_speed_profile(const TlRig *rig, const TlPath *path, double speed, GArray *steps)
{
    g_autoptr(GArray) backwards = g_array_new(FALSE, FALSE, sizeof(TlSpeedStep));
    Profile profile = {rig, speed, backwards, 0};
    double start = tl_path_length(path);
    double angle = 0;

    for (guint i = path->len; i-- > 0;) {
        const TlSegment *segment = tl_path_segment(path, i);

        start = i > 0 ? start - segment->length : 0;
        add_segment(&profile, segment, start, angle);
        angle = tl_hitch_angle_before(rig, angle, segment->curvature, segment->length);
    }
    for (guint i = backwards->len; i-- > 0;)
        g_array_append_vals(steps, &g_array_index(backwards, TlSpeedStep, i), 1);
    return profile.duration;
}

double tl_plan_time_left(const TlPlan *plan, double distance)
{
    double seconds = 0, end = plan->length;

    for (guint i = plan->speeds->len; i-- > 0 && end > distance;) {
        TlSpeedStep step = g_array_index(plan->speeds, TlSpeedStep, i);

        seconds += (end - fmax(step.distance, distance)) / step.speed;
        end = step.distance;
    }
    return seconds;
}

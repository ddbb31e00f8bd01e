#include "core/plan/cover/follow.h"

/* The turn away is reckoned this much wider than it can be, which leaves some steering in hand. */
#define RESERVE 1.06

/* The line has got away where it is this many turn radii off. */
#define LOST 2.5

/*
 * A point r away lies under the turn away unless the heading passes it by asin((r² − a²) / 2Rr),
 * with a the distance ahead. Directions are compared by the tangent of their angle from `ahead`.
 */
static double heading_for(const TlFollow *follow, TlPoint at, TlPoint ahead, guint index)
{
    double radius = RESERVE * follow->radius;
    double squared_ahead = follow->ahead * follow->ahead;
    double farthest = radius + sqrt(radius * radius + squared_ahead);
    double nearest = 0.9 * follow->step;
    double end = follow->points[index].along + 1.6 * farthest;
    TlPoint most = {0, -1};

    for (guint i = index; i < follow->count && follow->points[i].along < end; i++) {
        TlPoint offset = tl_point_sub(follow->points[i].at, at);
        TlPoint local = {tl_point_dot(ahead, offset), tl_point_cross(offset, ahead)};
        double squared = tl_point_dot(local, local);

        if (local.x <= 0 || squared < nearest * nearest || squared > farthest * farthest)
            continue;
        if (squared > squared_ahead) {
            double sine = (squared - squared_ahead) / (2 * radius);
            double cosine = sqrt(fmax(squared - sine * sine, 0));
            local = (TlPoint){local.x * cosine + local.y * sine, local.y * cosine - local.x * sine};
        }
        if (local.x > 0 && tl_point_cross(most, local) > 0)
            most = local;
    }
    return -atan2(most.y, most.x);
}

double tl_follow_heading(const TlFollow *follow, TlPoint at, guint index)
{
    TlPoint ahead = follow->points[index].ahead;

    return atan2(ahead.y, ahead.x) + heading_for(follow, at, ahead, index);
}

/* Looks well past the first nearest point, because a corner is cut. */
static guint nearest_from(const TlFollow *follow, TlPoint at, guint index, double lookout)
{
    double end = follow->points[index].along + lookout;
    double least = INFINITY;

    for (guint i = index; i < follow->count && follow->points[i].along < end; i++) {
        TlPoint offset = tl_point_sub(follow->points[i].at, at);
        if (tl_point_dot(offset, offset) < least) {
            least = tl_point_dot(offset, offset);
            index = i;
        }
    }
    return index;
}

TlPath *tl_follow(const TlFollow *follow, TlPose start, guint first, GArray *abreast)
{
    TlPath *path = tl_path_new();
    double most = follow->step / follow->radius;
    double length = follow->points[follow->last].along - follow->points[first].along;
    guint budget = (guint)((1.5 * length + TL_TAU * follow->radius) / follow->step);
    double turn = 0, off = 0;
    TlPose pose = start;

    g_array_set_size(abreast, 0);
    for (guint index = first;
         index < follow->last && path->len < budget && off < LOST * follow->radius;) {
        /* The turn decides where the step ends, and that decides the turn: twice round is enough.
         */
        for (guint round = 0; round < 2; round++) {
            TlPoint end =
                tl_point_step(pose.at, tl_point_unit(pose.heading + turn / 2), follow->step);
            double wanted = heading_for(follow, end, tl_point_unit(pose.heading), index);
            double change = CLAMP(wanted, -most, most) - turn;

            turn += change;
            if (fabs(change) < 1e-3)
                break;
        }
        tl_path_extend(path, &pose, follow->step,
                       fabs(turn) >= most * (1 - 1e-9) ? copysign(1 / follow->radius, turn)
                                                       : turn / follow->step);
        index = nearest_from(follow, pose.at, index, 3 * (follow->step + off));
        off = tl_point_distance(pose.at, follow->points[index].at);
        g_array_append_val(abreast, index);
    }
    return path;
}

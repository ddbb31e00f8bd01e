#include "core/geo/dubins.h"

/* Angles and lengths this close to a limit are on it: rounding must not add a whole circle. */
#define ROUNDING 1e-7
#define TOUCHING 1e-10

static const int TURNS[TL_DUBINS_WORDS][3] = {
    [TL_DUBINS_LSL] = {1, 0, 1},  [TL_DUBINS_RSR] = {-1, 0, -1}, [TL_DUBINS_LSR] = {1, 0, -1},
    [TL_DUBINS_RSL] = {-1, 0, 1}, [TL_DUBINS_RLR] = {-1, 1, -1}, [TL_DUBINS_LRL] = {1, -1, 1},
};

/* How far a turn to `side` (1 left, -1 right) goes from one heading to another. */
static double turn(int side, double from, double to)
{
    double angle = side * (to - from) + ROUNDING;

    angle -= TL_TAU * floor(angle / TL_TAU) + ROUNDING;
    return MAX(angle, 0);
}

static void add(TlDubins *found, guint *count, TlDubinsWord word, double first, double second,
                double third)
{
    TlDubins path = {word, {first, second, third}, first + second + third};
    guint at = (*count)++;

    for (; at > 0 && found[at - 1].length > path.length + ROUNDING; at--)
        found[at] = found[at - 1];
    found[at] = path;
}

guint tl_dubins_all(TlPose from, TlPose to, double radius, TlDubins found[TL_DUBINS_WORDS])
{
    TlPoint from_left = tl_point_left(tl_point_unit(from.heading));
    TlPoint to_left = tl_point_left(tl_point_unit(to.heading));
    guint count = 0;

    for (int side = 1; side >= -1; side -= 2) {
        TlPoint first = tl_point_step(from.at, from_left, side * radius);
        TlPoint same = tl_point_step(to.at, to_left, side * radius);
        TlPoint other = tl_point_step(to.at, to_left, -side * radius);

        /* Both circles turn the same way: their outer tangent, or a third circle between them. */
        double apart = tl_point_distance(first, same);
        double course = apart < ROUNDING ? from.heading : tl_point_heading_to(first, same);
        add(found, &count, side > 0 ? TL_DUBINS_LSL : TL_DUBINS_RSR,
            radius * turn(side, from.heading, course), apart,
            radius * turn(side, course, to.heading));
        if (apart >= ROUNDING && apart < 4 * radius) {
            double spread = acos(apart / (4 * radius));
            double swing = side * (spread + G_PI_2);
            add(found, &count, side > 0 ? TL_DUBINS_LRL : TL_DUBINS_RLR,
                radius * turn(side, from.heading, course + swing), radius * (G_PI + 2 * spread),
                radius * turn(side, course - swing, to.heading));
        }

        /* They turn opposite ways: the tangent that crosses between them. */
        apart = tl_point_distance(first, other);
        if (apart > 2 * radius - TOUCHING) {
            double straight = sqrt(MAX(apart * apart - 4 * radius * radius, 0));
            course = tl_point_heading_to(first, other) + side * atan2(2 * radius, straight);
            add(found, &count, side > 0 ? TL_DUBINS_LSR : TL_DUBINS_RSL,
                radius * turn(side, from.heading, course), straight,
                radius * turn(-side, course, to.heading));
        }
    }
    return count;
}

TlDubins tl_dubins_shortest(TlPose from, TlPose to, double radius)
{
    TlDubins found[TL_DUBINS_WORDS];

    tl_dubins_all(from, to, radius, found);
    return found[0];
}

guint tl_dubins_segments(const TlDubins *dubins, TlPose from, double radius, TlSegment segments[3])
{
    guint count = 0;

    for (guint i = 0; i < 3; i++) {
        if (dubins->parts[i] < 1e-9)
            continue;
        if (count > 0)
            from = tl_segment_end(&segments[count - 1]);
        segments[count++] = (TlSegment){
            .start = from,
            .length = dubins->parts[i],
            .curvature = TURNS[dubins->word][i] / radius,
        };
    }
    return count;
}

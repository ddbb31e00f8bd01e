#include "core/geo/path.h"

#define NO_LENGTH 1e-9

const char *tl_leg_kind_name(TlLegKind kind)
{
    static const char *const names[] = {"pass", "turn", "transit"};

    return names[kind];
}

TlPose tl_segment_pose(const TlSegment *segment, double distance)
{
    if (segment->curvature == 0)
        return tl_pose_ahead(segment->start, distance);

    /* By the chord, which stays exact on the gentlest arc. */
    double half = segment->curvature * distance / 2;
    TlPoint chord = tl_point_unit(segment->start.heading + half);
    return (TlPose){tl_point_step(segment->start.at, chord, 2 * sin(half) / segment->curvature),
                    segment->start.heading + 2 * half};
}

TlPose tl_segment_end(const TlSegment *segment)
{
    return tl_segment_pose(segment, segment->length);
}

TlPath *tl_path_new(void)
{
    return g_array_new(FALSE, FALSE, sizeof(TlSegment));
}

void tl_path_free(TlPath *path)
{
    g_array_unref(path);
}

void tl_path_extend(TlPath *path, TlPose *pose, double length, double curvature)
{
    TlSegment segment = {.start = *pose, .length = length, .curvature = curvature};

    if (length < NO_LENGTH)
        return;
    g_array_append_val(path, segment);
    *pose = tl_segment_end(&segment);
}

void tl_path_append(TlPath *path, const TlPath *tail)
{
    g_array_append_vals(path, tail->data, tail->len);
}

void tl_path_append_part(TlPath *path, const TlPath *source, double from, double to)
{
    double passed = 0;

    for (guint i = 0; i < source->len && passed < to; i++) {
        TlSegment part = *tl_path_segment(source, i);
        double begin = MAX(from - passed, 0);
        double end = MIN(to - passed, part.length);

        passed += part.length;
        if (end - begin < NO_LENGTH)
            continue;
        if (begin > 0)
            part.start = tl_segment_pose(&part, begin);
        part.length = end - begin;
        g_array_append_val(path, part);
    }
}

TlPath *tl_path_reversed(const TlPath *path)
{
    TlPath *reversed = tl_path_new();

    for (guint i = path->len; i-- > 0;) {
        TlSegment segment = *tl_path_segment(path, i);
        segment.start = tl_pose_reversed(tl_segment_end(&segment));
        segment.curvature = -segment.curvature;
        g_array_append_val(reversed, segment);
    }
    return reversed;
}

double tl_path_length(const TlPath *path)
{
    double length = 0;

    for (guint i = 0; i < path->len; i++)
        length += tl_path_segment(path, i)->length;
    return length;
}

TlPose tl_path_pose(const TlPath *path, double distance)
{
    for (guint i = 0; i < path->len; i++) {
        const TlSegment *segment = tl_path_segment(path, i);
        if (distance <= segment->length)
            return tl_segment_pose(segment, MAX(distance, 0));
        distance -= segment->length;
    }
    return tl_path_end(path);
}

TlPose tl_path_end(const TlPath *path)
{
    g_assert(path->len > 0);
    return tl_segment_end(tl_path_segment(path, path->len - 1));
}

guint tl_path_leg_end(const TlPath *path, guint first)
{
    guint end = first + 1;

    while (end < path->len && tl_path_segment(path, end)->leg == tl_path_segment(path, first)->leg)
        end++;
    return end;
}

GArray *tl_path_sample(const TlPath *path, guint first, guint end, double step)
{
    GArray *points = g_array_new(FALSE, FALSE, sizeof(TlPoint));

    for (guint i = first; i < end; i++) {
        const TlSegment *segment = tl_path_segment(path, i);
        guint steps = segment->curvature == 0 ? 1 : (guint)MAX(ceil(segment->length / step), 1);

        for (guint k = i == first ? 0 : 1; k <= steps; k++) {
            TlPoint point = tl_segment_pose(segment, segment->length * k / steps).at;
            g_array_append_val(points, point);
        }
    }
    return points;
}

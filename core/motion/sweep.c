#include "core/motion/sweep.h"

/* The swing dies away by a factor of e over each hitch offset. */
#define SETTLE_OFFSETS 6

TlSweep tl_sweep_init(const TlRig *rig, const TlEdgeTree *walls, double clearance)
{
    double keep = rig->width / 2 + clearance;
    /* Between samples a corner can come nearer by step² · bend / 8. */
    double bend = 1 / keep + 2 / rig->turn_radius;

    return (TlSweep){
        .rig = *rig,
        .walls = walls,
        .keep = keep + TL_SWEEP_MARGIN,
        .circle = hypot(rig->turn_radius, rig->tongue) + keep + 2 * TL_SWEEP_MARGIN,
        .settle = SETTLE_OFFSETS * rig->hitch_offset,
        .step = sqrt(8 * 0.75 * TL_SWEEP_MARGIN / bend),
    };
}

double tl_sweep_steady_angle(const TlSweep *sweep, double curvature)
{
    if (curvature == 0)
        return 0;
    return copysign(tl_rig_hitch_angle(&sweep->rig, 1 / fabs(curvature)), curvature);
}

static double room_round(const TlSweep *sweep, TlPoint from, TlPoint to)
{
    return tl_edge_tree_distance(sweep->walls, (TlEdge){from, to}, sweep->keep) - sweep->keep;
}

double tl_sweep_room(const TlSweep *sweep, TlPose trailer, double angle)
{
    TlRigPose pose = tl_rig_pose(&sweep->rig, trailer, angle);
    TlEdge chord = {trailer.at, pose.robot.at};
    double fold = sqrt(tl_edge_squared_distance_to(chord, pose.hitch));
    double room = room_round(sweep, chord.from, chord.to) - fold;

    if (room >= 0 || fold < 1e-6)
        return room;
    return fmin(room_round(sweep, trailer.at, pose.hitch),
                room_round(sweep, pose.hitch, pose.robot.at));
}

/* Whether the segment is far enough from every wall for any hitch angle. */
static gboolean is_in_the_open(const TlSweep *sweep, const TlSegment *segment)
{
    const TlRig *rig = &sweep->rig;

    if (fabs(segment->curvature) * rig->turn_radius > 0.5) {
        TlPoint left = tl_point_left(tl_point_unit(segment->start.heading));
        TlPoint centre = tl_point_step(segment->start.at, left, 1 / segment->curvature);
        double reach =
            sqrt(1 / (segment->curvature * segment->curvature) + rig->tongue * rig->tongue);
        return !tl_edge_tree_is_near(sweep->walls, (TlEdge){centre, centre},
                                     reach + rig->hitch_offset + sweep->keep);
    }
    if (segment->curvature != 0)
        return FALSE;

    TlEdge line = {segment->start.at,
                   tl_pose_ahead(segment->start, segment->length + rig->tongue).at};
    return !tl_edge_tree_is_near(sweep->walls, line, rig->hitch_offset + sweep->keep);
}

/* Whether the rig, in line, is clear over the first `length` of a straight segment. */
static gboolean line_is_clear(const TlSweep *sweep, const TlSegment *segment, double length)
{
    double reach = length + sweep->rig.tongue + sweep->rig.hitch_offset;
    TlEdge line = {segment->start.at, tl_pose_ahead(segment->start, reach).at};

    return !tl_edge_tree_is_near(sweep->walls, line, sweep->keep);
}

/*
 * Walks back from the segment's end, each time as far as the room allows. With `grazes` it notes
 * every fault, the segment starting at `start`; without, it stops at the first.
 */
static gboolean sweep_segment(const TlSweep *sweep, const TlSegment *segment, double end_angle,
                              GArray *grazes, double start)
{
    const TlRig *rig = &sweep->rig;
    /* Nothing on the rig moves faster than the hitch. */
    double pace = sqrt(1 + rig->tongue * rig->tongue * segment->curvature * segment->curvature);
    gboolean may_be_in_line = segment->curvature == 0;
    gboolean clear = TRUE;

    if (is_in_the_open(sweep, segment))
        return TRUE;
    for (double along = segment->length;;) {
        double angle =
            tl_hitch_angle_before(rig, end_angle, segment->curvature, segment->length - along);

        if (may_be_in_line && fabs(angle) * rig->hitch_offset < TL_SWEEP_MARGIN / 8) {
            if (line_is_clear(sweep, segment, along))
                return clear;
            if (grazes == NULL)
                return FALSE;
            may_be_in_line = FALSE;
        }

        double room = tl_sweep_room(sweep, tl_segment_pose(segment, along), angle);
        if (room < 0) {
            TlGraze graze = {start + along, -room};
            if (grazes == NULL)
                return FALSE;
            g_array_append_val(grazes, graze);
            clear = FALSE;
        }
        if (along <= 0 || room / pace > along)
            return clear;
        along = fmax(along - fmax(room, sweep->step) / pace, 0);
    }
}

static double angle_at_start(const TlSweep *sweep, const TlSegment *segment, double end_angle)
{
    return tl_hitch_angle_before(&sweep->rig, end_angle, segment->curvature, segment->length);
}

gboolean tl_sweep_is_clear(const TlSweep *sweep, const TlSegment *segments, guint count,
                           double *angle)
{
    double now = *angle;

    for (guint i = count; i-- > 0;) {
        if (!sweep_segment(sweep, &segments[i], now, NULL, 0))
            return FALSE;
        now = angle_at_start(sweep, &segments[i], now);
    }
    *angle = now;
    return TRUE;
}

gboolean tl_sweep_path_is_clear(const TlSweep *sweep, const TlPath *path, double angle)
{
    return tl_sweep_is_clear(sweep, (const TlSegment *)path->data, path->len, &angle);
}

gboolean tl_sweep_can_end_at(const TlSweep *sweep, const TlPath *path, guint count, double angle)
{
    double left = sweep->settle;

    for (guint i = count; i-- > 0 && left > 0;) {
        TlSegment segment = *tl_path_segment(path, i);

        if (segment.length > left) {
            segment.start = tl_segment_pose(&segment, segment.length - left);
            segment.length = left;
        }
        if (!tl_sweep_is_clear(sweep, &segment, 1, &angle))
            return FALSE;
        left -= segment.length;
    }
    return TRUE;
}

double tl_sweep_entry_angle(const TlSweep *sweep, const TlPath *path, double angle)
{
    for (guint i = path->len; i-- > 0;)
        angle = angle_at_start(sweep, tl_path_segment(path, i), angle);
    return angle;
}

GArray *tl_sweep_grazes(const TlSweep *sweep, const TlPath *path)
{
    GArray *grazes = g_array_new(FALSE, FALSE, sizeof(TlGraze));
    double start = tl_path_length(path);
    double angle = 0;

    for (guint i = path->len; i-- > 0;) {
        const TlSegment *segment = tl_path_segment(path, i);

        start -= segment->length;
        sweep_segment(sweep, segment, angle, grazes, start);
        angle = angle_at_start(sweep, segment, angle);
    }
    return grazes;
}

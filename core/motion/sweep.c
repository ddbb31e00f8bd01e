#include "core/motion/sweep.h"

/* Metres by which the rig may come nearer between two samples than at either. */
#define DIP 0.0015

/* Metres from its steady place at which the robot counts as there. */
#define SETTLED 0.0005

/* A path that was found clear is given this much when it is sampled again at other places. */
#define LENIENCE (DIP + SETTLED)

/* A line or arc, being walked back along. */
typedef struct {
    const TlSweep *sweep;
    const TlSegment *segment;
    double keep;
    TlSwing swing;
    TlPoint ahead; /* at its start */
    TlEdgeSubset walls;
} Stretch;

TlSweep tl_sweep_init(const TlRig *rig, const TlEdgeTree *walls, double clearance)
{
    double keep = rig->width / 2 + clearance + TL_SWEEP_MARGIN;

    return (TlSweep){
        .rig = *rig,
        .walls = walls,
        .keep = keep,
        .circle = hypot(rig->turn_radius, rig->tongue) + keep + TL_SWEEP_MARGIN,
        /* The swing dies away by a factor of e over each hitch offset. */
        .settle = rig->hitch_offset * log(1 + 2 * rig->hitch_offset / SETTLED),
    };
}

double tl_sweep_steady_angle(const TlSweep *sweep, double curvature)
{
    if (curvature == 0)
        return 0;
    return copysign(tl_rig_hitch_angle(&sweep->rig, 1 / fabs(curvature)), curvature);
}

double tl_sweep_room(const TlSweep *sweep, TlPose trailer)
{
    TlEdge rig = {trailer.at,
                  tl_pose_ahead(trailer, sweep->rig.tongue + sweep->rig.hitch_offset).at};

    return tl_edge_tree_distance(sweep->walls, rig, sweep->keep) - sweep->keep;
}

/* The trailer and the hitch at `along`; `*ahead` gets the trailer's direction. */
static TlEdge tongue_at(const Stretch *stretch, double along, TlPoint *ahead)
{
    const TlSegment *segment = stretch->segment;
    TlPoint chord = stretch->ahead;

    *ahead = chord;
    if (segment->curvature != 0 && along > 0) {
        TlPoint half = tl_point_unit(segment->curvature * along / 2);

        chord = tl_point_turned(chord, half);
        *ahead = tl_point_turned(chord, half);
        along = 2 * half.y / segment->curvature;
    }

    TlPoint trailer = tl_point_step(segment->start.at, chord, along);
    return (TlEdge){trailer, tl_point_step(trailer, *ahead, stretch->sweep->rig.tongue)};
}

/* Those that the rig could come near at any hitch angle. */
static void select_walls(Stretch *stretch)
{
    const TlRig *rig = &stretch->sweep->rig;
    const TlSegment *segment = stretch->segment;
    double bend = fabs(segment->curvature), turn = bend * segment->length;
    double reach = stretch->keep + rig->hitch_offset;
    TlEdge probe;

    if (turn + bend * rig->tongue > 2.5) {
        probe.from = probe.to =
            tl_point_step(segment->start.at, tl_point_left(stretch->ahead), 1 / segment->curvature);
        reach += stretch->swing.pace / bend;
    } else {
        /* The tongue lies between the trailer's arc, drawn on to the last hitch, and the hitch's.
         */
        double whole = segment->length + rig->tongue;
        TlPoint ahead;

        probe = (TlEdge){segment->start.at, tongue_at(stretch, whole, &ahead).from};
        reach += bend * (whole * whole / 8 + rig->tongue * rig->tongue / 2);
    }
    tl_edge_tree_select(stretch->sweep->walls, probe, reach, &stretch->walls);
}

static double distance_from(const Stretch *stretch, TlEdge bar, double at_most)
{
    return tl_edge_subset_distance(&stretch->walls, bar, stretch->keep, at_most);
}

/* To spare round the rig at `along`, or enough for all that is left of the stretch. */
static double room_at(const Stretch *stretch, double along, TlPoint off_course)
{
    double offset = stretch->sweep->rig.hitch_offset;
    TlPoint facing = tl_point_turned(stretch->swing.course, off_course), ahead;
    TlEdge tongue = tongue_at(stretch, along, &ahead);
    TlPoint robot = tl_point_step(tongue.to, tl_point_turned(ahead, facing), offset);
    double distance = stretch->keep + stretch->swing.pace * along + DIP;

    if (offset > 0)
        distance = distance_from(stretch, (TlEdge){tongue.to, robot}, distance);
    return distance_from(stretch, tongue, distance) - stretch->keep;
}

/*
 * How far the hitch can move back from a sample with `room`, if the next has room too. Nothing on
 * the rig moves faster than the hitch; and the distance to a wall sags between two samples by no
 * more than the bend of the wall's keep-out and of the rig's own tracks allow.
 */
static double stride(const Stretch *stretch, double room, TlPoint off_course)
{
    double offset = stretch->sweep->rig.hitch_offset;
    double circling = fabs(stretch->segment->curvature) / stretch->swing.pace;
    double swinging = offset > 0 ? (off_course.x > 0 ? fabs(off_course.y) : 1) / offset : 0;
    double bend = 1 / stretch->keep + circling + MAX(circling, swinging);
    double sagging = (sqrt(MAX(room, 0) + DIP) + sqrt(DIP)) * sqrt(2 / bend);

    return MAX(room, sagging);
}

/* Whether the rig, in line, is clear over the first `length` of a straight stretch. */
static gboolean line_is_clear(const Stretch *stretch, double length)
{
    const TlRig *rig = &stretch->sweep->rig;
    TlPoint start = stretch->segment->start.at;
    TlEdge line = {start,
                   tl_point_step(start, stretch->ahead, length + rig->tongue + rig->hitch_offset)};

    return distance_from(stretch, line, stretch->keep) >= stretch->keep;
}

/*
 * Walks back from the segment's end, each time as far as the room allows. With `grazes` it notes
 * every fault, the segment starting at `start`; without, it stops at the first.
 */
static gboolean sweep_segment(const TlSweep *sweep, const TlSegment *segment, double end_angle,
                              double keep, GArray *grazes, double start)
{
    Stretch stretch = {sweep, segment, keep,
                       tl_swing_init(&sweep->rig, segment->curvature, end_angle),
                       tl_point_unit(segment->start.heading)};
    gboolean may_be_in_line = segment->curvature == 0;
    gboolean clear = TRUE;

    select_walls(&stretch);
    for (double along = segment->length; stretch.walls.count > 0;) {
        TlPoint off_course = tl_swing_off_course(&stretch.swing, segment->length - along);

        if (may_be_in_line && off_course.x > 0 &&
            fabs(off_course.y) * sweep->rig.hitch_offset < SETTLED) {
            if (line_is_clear(&stretch, along))
                break;
            if (grazes == NULL)
                return FALSE;
            may_be_in_line = FALSE;
        }

        double room = room_at(&stretch, along, off_course);
        if (room < 0) {
            TlGraze graze = {start + along, -room};
            if (grazes == NULL)
                return FALSE;
            g_array_append_val(grazes, graze);
            clear = FALSE;
        }
        if (along <= 0 || room > along * stretch.swing.pace)
            break;
        along -= stride(&stretch, room, off_course) / stretch.swing.pace;
        along = MAX(along, 0);
    }
    return clear;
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
        if (!sweep_segment(sweep, &segments[i], now, sweep->keep, NULL, 0))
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

/* Looks at the last `left` metres of the first `count` segments. */
static gboolean stays_clear(const TlSweep *sweep, const TlPath *path, guint count, double angle,
                            double left)
{
    for (guint i = count; i-- > 0 && left > 0;) {
        TlSegment segment = *tl_path_segment(path, i);

        if (segment.length > left) {
            segment.start = tl_segment_pose(&segment, segment.length - left);
            segment.length = left;
        }
        if (!sweep_segment(sweep, &segment, angle, sweep->keep - LENIENCE, NULL, 0))
            return FALSE;
        left -= segment.length;
        if (i > 0 && left > 0)
            angle = angle_at_start(sweep, &segment, angle);
    }
    return TRUE;
}

gboolean tl_sweep_can_end_at(const TlSweep *sweep, const TlPath *path, guint count, double angle)
{
    return stays_clear(sweep, path, count, angle, sweep->settle);
}

gboolean tl_sweep_confirm(const TlSweep *sweep, const TlPath *path, double angle)
{
    return stays_clear(sweep, path, path->len, angle, INFINITY);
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
        sweep_segment(sweep, segment, angle, sweep->keep, grazes, start);
        angle = angle_at_start(sweep, segment, angle);
    }
    return grazes;
}

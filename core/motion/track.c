#include "core/motion/track.h"

/* Radians of hitch angle below which the rig is in line. */
#define IN_LINE 1e-4

/*
 * With u the robot's heading less the hitch's course, du/ds = pull · sin u − curvature.
 * In t = tan(u/2) that is a Riccati equation, whose stable root is the steady turn.
 */
TlSwing tl_swing_init(const TlRig *rig, double curvature, double angle)
{
    double pace = sqrt(1 + rig->tongue * rig->tongue * curvature * curvature);
    TlSwing swing = {{1 / pace, rig->tongue * curvature / pace}, pace};

    if (rig->hitch_offset == 0)
        return swing;

    double pull = pace / rig->hitch_offset;
    double of_course = swing.course.y / (1 + swing.course.x);
    double of_angle = angle == 0 ? 0 : tan(angle / 2);
    double now = (of_angle - of_course) / (1 + of_angle * of_course);

    swing.rate = sqrt(pull * pull - curvature * curvature);
    swing.steady = curvature / (pull + swing.rate);
    swing.excess = (now - swing.steady) / (1 - now * swing.steady);
    return swing;
}

TlPoint tl_swing_off_course(const TlSwing *swing, double distance)
{
    double excess = swing->excess == 0 ? 0 : swing->excess * exp(-swing->rate * distance);
    double half = (excess + swing->steady) / (1 + excess * swing->steady);

    return (TlPoint){(1 - half * half) / (1 + half * half), 2 * half / (1 + half * half)};
}

double tl_hitch_angle_before(const TlRig *rig, double angle, double curvature, double distance)
{
    TlSwing swing = tl_swing_init(rig, curvature, angle);
    TlPoint facing = tl_point_turned(swing.course, tl_swing_off_course(&swing, distance));

    return atan2(facing.y, facing.x);
}

TlRigPose tl_rig_pose(const TlRig *rig, TlPose trailer, double angle)
{
    TlPoint hitch = tl_pose_ahead(trailer, rig->tongue).at;

    return (TlRigPose){
        .trailer = trailer,
        .hitch = hitch,
        .robot = tl_pose_ahead((TlPose){hitch, trailer.heading + angle}, rig->hitch_offset),
    };
}

static void add_pose(GArray *track, const TlRig *rig, const TlSegment *segment, double start,
                     double along, double angle)
{
    TlRigPose pose = tl_rig_pose(rig, tl_segment_pose(segment, along), angle);

    pose.distance = start + along;
    g_array_append_val(track, pose);
}

GArray *tl_rig_track(const TlRig *rig, const TlPath *path, double step)
{
    GArray *track = g_array_new(FALSE, FALSE, sizeof(TlRigPose));
    double start = tl_path_length(path);
    double angle = 0;

    for (guint i = path->len; i-- > 0;) {
        const TlSegment *segment = tl_path_segment(path, i);
        guint steps = (guint)MAX(ceil(segment->length / step), 1);
        double at_end = angle;

        start = i > 0 ? start - segment->length : 0;
        /* A robot with its hitch at its centre pivots on the spot between segments. */
        angle = tl_hitch_angle_before(rig, at_end, segment->curvature, 0);
        if (i + 1 == path->len || fabs(angle - at_end) > IN_LINE)
            add_pose(track, rig, segment, start, segment->length, angle);
        for (guint k = 1; k <= steps; k++) {
            if (segment->curvature == 0 && fabs(angle) < IN_LINE)
                k = steps;
            double back = k < steps ? segment->length * k / steps : segment->length;
            angle = tl_hitch_angle_before(rig, at_end, segment->curvature, back);
            add_pose(track, rig, segment, start, segment->length - back, angle);
        }
    }

    TlRigPose *poses = (TlRigPose *)track->data;
    for (guint i = 0; i < track->len / 2; i++) {
        TlRigPose early = poses[track->len - 1 - i];
        poses[track->len - 1 - i] = poses[i];
        poses[i] = early;
    }
    return track;
}

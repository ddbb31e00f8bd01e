#include "core/motion/tracker.h"

#include "core/motion/gains.h"

#define SMOOTHING 0.4  /* s over which noise along the path is averaged */
#define CREEP 0.02     /* m/s, so that it gets there */
#define ARRIVED 0.002  /* m */
#define MOST_ERROR 0.5 /* m; beyond it the robot turns in no more steeply */

TlTracker tl_tracker_init(const TlRig *rig, TlReference *reference, double distance)
{
    return (TlTracker){*rig, reference, distance};
}

gboolean tl_tracker_has_arrived(const TlTracker *tracker)
{
    return tracker->distance >= tl_reference_length(tracker->reference) - ARRIVED;
}

static void locate(TlTracker *tracker, TlPoint trailer, double seconds)
{
    TlPose wanted = tl_reference_at(tracker->reference, tracker->distance).trailer;
    TlPoint apart = tl_point_sub(trailer, wanted.at), ahead = tl_point_unit(wanted.heading);

    tracker->cross_track = tl_point_cross(ahead, apart);
    tracker->error = tl_point_distance(trailer, wanted.at);
    tracker->distance +=
        CLAMP(tl_point_dot(ahead, apart), -MOST_ERROR, MOST_ERROR) * fmin(seconds / SMOOTHING, 1);
}

static double feed_back(const TlTracker *tracker, TlRigPose pose, TlSetpoint wanted)
{
    TlGains gains = tl_gains_for(&tracker->rig, fmax(tracker->speed, CREEP));
    double heading = wanted.trailer.heading;

    return -gains.offset * CLAMP(tracker->cross_track, -MOST_ERROR, MOST_ERROR) -
           gains.trailer * tl_angle_wrap(pose.trailer.heading - heading) -
           gains.robot * tl_angle_wrap(pose.robot.heading - heading - wanted.angle);
}

/* The command that takes a lagging drive from `now` to `next` in `seconds`. */
static double lead(double now, double next, double seconds)
{
    return now + (next - now) / (1 - exp(-seconds / TL_DRIVE_LAG));
}

TlMotion tl_tracker_step(TlTracker *tracker, const TlRigPose *pose, double seconds)
{
    const TlRig *rig = &tracker->rig;

    if (pose != NULL)
        locate(tracker, pose->trailer.at, seconds);

    double before = tracker->speed;
    TlSetpoint now = tl_reference_at(tracker->reference, tracker->distance);
    TlSetpoint next = tl_reference_at(tracker->reference, tracker->distance + before * seconds);
    double after = fmin(fmax(next.speed, CREEP), before + TL_REFERENCE_ACCELERATION * seconds);
    TlMotion command = {lead(before * now.pace, after * next.pace, seconds),
                        lead(before * now.yaw, after * next.yaw, seconds)};

    if (pose != NULL)
        command.yaw_rate += feed_back(tracker, *pose, now);
    if (pose != NULL)
        command.yaw_rate = tl_rig_spare_hitch(rig, tl_rig_pose_angle(*pose),
                                              tl_radians(rig->max_hitch_deg), command);
    command.yaw_rate = CLAMP(command.yaw_rate, -rig->max_yaw_rate, rig->max_yaw_rate);

    TlMotion midway = tl_motion_follow(tracker->expected, command, seconds / 2);
    tracker->distance +=
        seconds *
        tl_trailer_speed(rig, pose != NULL ? tl_rig_pose_angle(*pose) : now.angle, midway);
    tracker->expected = tl_motion_follow(tracker->expected, command, seconds);
    tracker->speed = after;
    return command;
}

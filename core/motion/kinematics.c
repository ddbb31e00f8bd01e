#include "core/motion/kinematics.h"

#define FOLDING 0.35 /* s in which the hitch may close on its limit */

TlRigPose tl_rig_pose_behind(const TlRig *rig, TlPose robot, double angle)
{
    TlPoint hitch = tl_pose_ahead(robot, -rig->hitch_offset).at;
    TlPose trailer = {hitch, robot.heading - (rig->tongue > 0 ? angle : 0)};

    return (TlRigPose){0, tl_pose_ahead(trailer, -rig->tongue), hitch, robot};
}

TlRigPose tl_rig_advance(const TlRig *rig, TlRigPose pose, TlMotion motion, double seconds)
{
    double turn = motion.yaw_rate * seconds;
    TlPose robot = tl_pose_ahead((TlPose){pose.robot.at, pose.robot.heading + turn / 2},
                                 motion.speed * seconds);

    robot.heading = tl_angle_wrap(pose.robot.heading + turn);
    if (rig->tongue == 0)
        return tl_rig_pose_behind(rig, robot, 0);

    /* Behind a hitch that moves in a straight line, the trailer follows a tractrix. */
    TlPoint hitch = tl_pose_ahead(robot, -rig->hitch_offset).at;
    double course = tl_point_heading_to(pose.hitch, hitch);
    double half = tan(tl_angle_wrap(pose.trailer.heading - course) / 2) *
                  exp(-tl_point_distance(pose.hitch, hitch) / rig->tongue);
    return tl_rig_pose_behind(rig, robot, tl_angle_wrap(robot.heading - course - 2 * atan(half)));
}

double tl_trailer_speed(const TlRig *rig, double angle, TlMotion motion)
{
    double sideways = rig->hitch_offset * motion.yaw_rate;

    if (rig->tongue == 0)
        return copysign(hypot(motion.speed, sideways), motion.speed);
    return motion.speed * cos(angle) + sideways * sin(angle);
}

double tl_rig_spare_hitch(const TlRig *rig, double angle, double limit, TlMotion command)
{
    if (rig->tongue == 0)
        return command.yaw_rate;

    double straightening = command.speed * sin(angle) / rig->tongue;
    double leverage = 1 + rig->hitch_offset * cos(angle) / rig->tongue;
    return CLAMP(command.yaw_rate, (straightening - (limit + angle) / FOLDING) / leverage,
                 (straightening + (limit - angle) / FOLDING) / leverage);
}

TlMotion tl_motion_follow(TlMotion now, TlMotion command, double seconds)
{
    double share = 1 - exp(-seconds / TL_DRIVE_LAG);

    return (TlMotion){now.speed + share * (command.speed - now.speed),
                      now.yaw_rate + share * (command.yaw_rate - now.yaw_rate)};
}

double tl_braking_distance(double speed)
{
    return fabs(speed) * TL_REACTION + speed * speed / (2 * TL_DRIVE_BRAKING);
}

TlRigPose tl_rig_brake(const TlRig *rig, TlRigPose pose, TlMotion motion)
{
    /* The turning ends much sooner than the rolling. */
    double rolling = motion.speed * fabs(motion.speed) / (2 * TL_DRIVE_BRAKING);

    pose = tl_rig_advance(rig, pose, motion, TL_REACTION);
    return tl_rig_advance(rig, pose, (TlMotion){rolling, 0}, 1);
}

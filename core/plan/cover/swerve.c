#include "core/plan/cover/swerve.h"

/* The robot's swing needs a little more room than the trailer alone; these are tried in turn. */
static const double ALLOWANCES[] = {0.012, 0.06, 0.25};

/* Where a swerve turns is found to within this share of the turn radius. */
#define PRECISION 0.06

/* Two opposite arcs, with a straight between where they alone do not reach far enough. */
typedef struct {
    double curvature; /* of the first */
    double arc, straight;
    double advance; /* along the lane */
} Shift;

static Shift shift_by(const TlScene *scene, double offset)
{
    double least = scene->rig->turn_radius;
    double size = fabs(offset);
    /* A slight shift at full lock would jerk the robot for nothing. */
    double radius = fmax(least, least * least / (6 * size));
    double angle = acos(fmax(1 - size / (2 * radius), 0));

    return (Shift){copysign(1 / radius, offset), radius * angle, fmax(size - 2 * radius, 0),
                   2 * radius * sin(angle)};
}

static void add_shift(TlPath *path, TlPose *pose, Shift shift, int sign)
{
    tl_path_extend(path, pose, shift.arc, sign * shift.curvature);
    tl_path_extend(path, pose, shift.straight, 0);
    tl_path_extend(path, pose, shift.arc, -sign * shift.curvature);
}

void tl_swerve_add(const TlScene *scene, const TlSwerve *swerve, TlPath *path, TlPose *pose)
{
    Shift shift = shift_by(scene, swerve->offset);

    add_shift(path, pose, shift, 1);
    tl_path_extend(path, pose, swerve->to - swerve->from - 2 * shift.advance, 0);
    add_shift(path, pose, shift, -1);
}

double tl_swerve_detour(const TlScene *scene, const TlSwerve *swerve)
{
    Shift shift = shift_by(scene, swerve->offset);

    return 2 * (2 * shift.arc + shift.straight - shift.advance);
}

static gboolean is_clear_after_straight(const TlSweep *sweep, const TlPath *path)
{
    /* The swing is slight any sooner; a longer straight might reach back to another obstacle. */
    double length = 2 * sweep->rig.hitch_offset;
    TlSegment straight = {tl_pose_ahead(tl_path_segment(path, 0)->start, -length), length};
    double angle = 0;

    return tl_sweep_is_clear(sweep, (const TlSegment *)path->data, path->len, &angle) &&
           tl_sweep_is_clear(sweep, &straight, 1, &angle);
}

static gboolean is_clear_both_ways(const TlScene *scene, const TlPath *path)
{
    if (!is_clear_after_straight(&scene->sweep, path))
        return FALSE;

    g_autoptr(TlPath) reversed = tl_path_reversed(path);
    return is_clear_after_straight(&scene->sweep, reversed);
}

static gboolean is_clear_beside(const TlScene *scene, TlPose lane, double from, double to,
                                double offset)
{
    lane.at = tl_point_step(lane.at, tl_point_left(tl_point_unit(lane.heading)), offset);
    return !tl_edge_tree_is_near(scene->walls,
                                 (TlEdge){tl_pose_ahead(lane, from).at, tl_pose_ahead(lane, to).at},
                                 scene->sweep.keep);
}

/* How far to `side` the lane must move to pass; 0 where no swerve goes that far. */
static double find_offset(const TlScene *scene, TlPose lane, double from, double to, int side)
{
    double reach = scene->rig->tongue + scene->rig->hitch_offset;
    /* A step no wider than the keep-out cannot jump clean into an obstacle. */
    double step = fmax(scene->sweep.keep, scene->swerve_size / 50) / 2;
    double blocked = 0;

    while (!is_clear_beside(scene, lane, from - reach, to + reach, side * (blocked + step))) {
        blocked += step;
        if (blocked > scene->swerve_size)
            return 0;
    }
    while (step > 0.005) {
        step /= 2;
        if (!is_clear_beside(scene, lane, from - reach, to + reach, side * (blocked + step)))
            blocked += step;
    }
    return side * (blocked + step);
}

/* Whether the way out is clear if it comes alongside `early` metres before `middle`. */
static gboolean can_shift(const TlScene *scene, TlPose middle, Shift shift, double early)
{
    g_autoptr(TlPath) path = tl_path_new();
    TlPose pose = tl_pose_ahead(middle, -early - shift.advance);

    add_shift(path, &pose, shift, 1);
    tl_path_extend(path, &pose, early, 0);
    return is_clear_both_ways(scene, path);
}

/* How little before `middle` the way out can come alongside; negative where `most` is too little.
 */
static double least_lead(const TlScene *scene, TlPose middle, double offset, double most)
{
    Shift shift = shift_by(scene, offset);
    double precision = PRECISION * scene->rig->turn_radius;
    double bad = -precision, good = 0;

    while (!can_shift(scene, middle, shift, good)) {
        if (good >= most)
            return -1;
        bad = good;
        good = fmin(2 * good + 2 * precision, most);
    }
    while (good - bad > 1.01 * precision) {
        double between = (good + bad) / 2;
        if (can_shift(scene, middle, shift, between))
            good = between;
        else
            bad = between;
    }
    return good;
}

static gboolean fit_swerve(const TlScene *scene, TlPose lane, double from, double to, double offset,
                           TlSwerve *swerve)
{
    double middle = (from + to) / 2;
    double most = to - middle + scene->rig->tongue + scene->rig->turn_radius;
    double before = least_lead(scene, tl_pose_ahead(lane, middle), offset, most);
    double after = before < 0 ? -1
                              : least_lead(scene, tl_pose_reversed(tl_pose_ahead(lane, middle)),
                                           -offset, most);
    double advance = shift_by(scene, offset).advance;

    /* Each half was found as if the other were straight, so together they may need easing. */
    for (guint easing = 0; after >= 0 && easing < 3; easing++) {
        double ease = easing * easing * 2 * PRECISION * scene->rig->turn_radius;
        g_autoptr(TlPath) path = tl_path_new();

        *swerve =
            (TlSwerve){offset, middle - before - ease - advance, middle + after + ease + advance};
        TlPose pose = tl_pose_ahead(lane, swerve->from);
        tl_swerve_add(scene, swerve, path, &pose);
        if (is_clear_both_ways(scene, path))
            return TRUE;
    }
    return FALSE;
}

gboolean tl_swerve_find(const TlScene *scene, TlPose lane, double from, double to, TlSwerve *swerve)
{
    double left = find_offset(scene, lane, from, to, 1);
    double right = find_offset(scene, lane, from, to, -1);
    const double offsets[] = {left < -right ? left : right, left < -right ? right : left};

    for (guint i = 0; i < G_N_ELEMENTS(offsets); i++) {
        for (guint k = 0; k < G_N_ELEMENTS(ALLOWANCES) && offsets[i] != 0; k++) {
            if (fit_swerve(scene, lane, from, to, offsets[i] + copysign(ALLOWANCES[k], offsets[i]),
                           swerve))
                return TRUE;
        }
    }
    return FALSE;
}

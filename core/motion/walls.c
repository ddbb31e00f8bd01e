#include "core/motion/walls.h"

#include "core/geo/edge-tree.h"
#include "core/model/bounds.h"

/* Of the clearance: what the rig never gives up, and what it does not plan to. */
#define LAST_SHARE 0.2
#define LAST_AT_MOST 0.1 /* m */
#define PLANNED_SHARE 0.7

#define SLOWING 0.85
#define MOST_SLOWINGS 20

struct TlWalls {
    TlRig rig;
    double last, planned; /* m from the rig's centre line */
    TlEdgeTree *obstacles;
    TlEdgeTree *fence; /* with no edges where there is none */
    gboolean has_fence;
};

TlWalls *tl_walls_new(const TlMission *mission, TlFrame *frame)
{
    g_autoptr(TlRegion) obstacles = tl_site_region(mission->site, TL_ROLE_OBSTACLE, frame);
    g_autoptr(TlRegion) fence = tl_mission_fence(mission, frame);
    g_autoptr(TlRegion) nothing = tl_region_new_empty();
    double side = mission->rig.width / 2, clearance = mission->survey.clearance;
    TlWalls walls = {
        .rig = mission->rig,
        .last = side + fmin(LAST_SHARE * clearance, LAST_AT_MOST),
        .planned = side + PLANNED_SHARE * clearance,
        .obstacles = tl_region_to_edge_tree(obstacles),
        .fence = tl_region_to_edge_tree(fence != NULL ? fence : nothing),
        .has_fence = fence != NULL,
    };

    return g_memdup2(&walls, sizeof walls);
}

void tl_walls_free(TlWalls *walls)
{
    tl_edge_tree_free(walls->obstacles);
    tl_edge_tree_free(walls->fence);
    g_free(walls);
}

/* From the rig at `rest`, and from the ground crossed on the way there. Exact to `enough`. */
static double distance_on_the_way(const TlEdgeTree *tree, TlRigPose pose, TlRigPose rest,
                                  double enough)
{
    const TlEdge lines[] = {
        {rest.trailer.at, rest.hitch},      {rest.hitch, rest.robot.at},
        {pose.robot.at, rest.robot.at},     {pose.hitch, rest.hitch},
        {pose.trailer.at, rest.trailer.at},
    };
    double reach = tl_point_distance(pose.trailer.at, pose.hitch) +
                   tl_point_distance(pose.hitch, pose.robot.at) +
                   tl_point_distance(pose.hitch, rest.hitch);
    double least = enough;

    if (!tl_edge_tree_is_near(tree, (TlEdge){pose.hitch, pose.hitch}, reach + enough))
        return enough;
    for (guint i = 0; i < G_N_ELEMENTS(lines); i++)
        least = fmin(least, tl_edge_tree_distance(tree, lines[i], enough));
    return least;
}

static gboolean is_outside_fence(const TlWalls *walls, TlRigPose pose)
{
    return walls->has_fence && !tl_edge_tree_encloses(walls->fence, pose.hitch);
}

TlEventKind tl_walls_foresee(const TlWalls *walls, TlRigPose pose, TlMotion motion)
{
    TlRigPose rest = tl_rig_brake(&walls->rig, pose, motion);

    if (distance_on_the_way(walls->obstacles, pose, rest, walls->last) < walls->last ||
        tl_edge_tree_encloses(walls->obstacles, pose.hitch))
        return TL_EVENT_OBSTACLE;
    if (distance_on_the_way(walls->fence, pose, rest, walls->last) < walls->last ||
        is_outside_fence(walls, pose))
        return TL_EVENT_FENCE;
    return TL_EVENT_NONE;
}

static gboolean closes_in(const TlWalls *walls, const TlEdgeTree *tree, TlRigPose pose,
                          TlRigPose rest)
{
    return distance_on_the_way(tree, pose, rest, walls->last) <
           distance_on_the_way(tree, pose, pose, walls->last) - 1e-4;
}

TlEventKind tl_walls_foresee_by_hand(const TlWalls *walls, TlRigPose pose, TlMotion motion)
{
    TlRigPose rest = tl_rig_brake(&walls->rig, pose, motion);

    /* An obstacle may have been drawn over the rig, which must then be let out. */
    if (closes_in(walls, walls->obstacles, pose, rest) &&
        !tl_edge_tree_encloses(walls->obstacles, pose.hitch))
        return TL_EVENT_OBSTACLE;

    TlRigPose leading = {.hitch = motion.speed < 0 ? pose.trailer.at : pose.robot.at};
    TlRigPose trailing = {.hitch = motion.speed < 0 ? pose.robot.at : pose.trailer.at};
    /* A rig that is on its way in has the fence across it, and could never pass otherwise. */
    if (is_outside_fence(walls, trailing))
        return TL_EVENT_NONE;
    return is_outside_fence(walls, leading) || closes_in(walls, walls->fence, pose, rest)
               ? TL_EVENT_FENCE
               : TL_EVENT_NONE;
}

double tl_walls_safe_share(const TlWalls *walls, TlRigPose pose, TlMotion motion)
{
    double share = 1;

    for (int i = 0; i < MOST_SLOWINGS; i++) {
        TlRigPose rest = tl_rig_brake(&walls->rig, pose,
                                      (TlMotion){motion.speed * share, motion.yaw_rate * share});

        if (distance_on_the_way(walls->obstacles, pose, rest, walls->planned) >= walls->planned &&
            distance_on_the_way(walls->fence, pose, rest, walls->planned) >= walls->planned)
            break;
        share *= SLOWING;
    }
    return share;
}

#include "core/plan/route/escape.h"

#include "core/plan/route/lattice.h"

/* Among equally roomy places the farther is tried first, which carries a search along a corridor.
 */
#define URGE 0.03

/* In turn radii, for each curve that it may try: a search gets no farther than this. */
#define RANGE 0.15

typedef struct {
    const TlScene *scene;
    const TlPath *before; /* NULL in a backward search */
    TlLattice *lattice;
} Search;

static TlPoint circle_centre(const TlScene *scene, TlPose pose, int side)
{
    return tl_point_step(pose.at, tl_point_left(tl_point_unit(pose.heading)),
                         side * scene->rig->turn_radius);
}

/* Whether the path so far stays clear when the rig goes on round the circle on `side`. */
static gboolean can_enter_circle(const Search *search, const TlPath *path, int side)
{
    const TlSweep *sweep = &search->scene->sweep;
    double angle = tl_sweep_steady_angle(sweep, side / sweep->rig.turn_radius);

    return tl_sweep_is_clear(sweep, (const TlSegment *)path->data, path->len, &angle) &&
           tl_sweep_can_end_at(sweep, search->before, search->before->len, angle);
}

static gboolean can_leave_circle(const Search *search, const TlNode *node, int side)
{
    const TlSweep *sweep = &search->scene->sweep;
    TlSegment arc = {node->pose, sweep->settle, side / sweep->rig.turn_radius};
    double angle = node->angle;

    arc.start = tl_segment_pose(&arc, -arc.length);
    return tl_sweep_is_clear(sweep, &arc, 1, &angle);
}

static gboolean reaches_harbour(const Search *search, const TlNode *node, guint index,
                                TlEscape *escape)
{
    const TlScene *scene = search->scene;

    for (int side = 1; side >= -1; side -= 2) {
        TlPoint centre = circle_centre(scene, node->pose, side);
        if (tl_edge_tree_is_near(scene->walls, (TlEdge){centre, centre}, scene->sweep.circle))
            continue;

        g_autoptr(TlPath) path =
            search->lattice != NULL ? tl_lattice_path(search->lattice, index) : tl_path_new();
        if (search->before != NULL ? can_enter_circle(search, path, side)
                                   : can_leave_circle(search, node, side)) {
            *escape = (TlEscape){g_steal_pointer(&path), centre};
            return TRUE;
        }
    }
    return FALSE;
}

/* How far the better of the two circles at `pose` is from the walls. */
static double roominess(const TlScene *scene, TlPose pose)
{
    double best = 0;

    for (int side = 1; side >= -1; side -= 2) {
        TlPoint centre = circle_centre(scene, pose, side);
        double room =
            tl_edge_tree_distance(scene->walls, (TlEdge){centre, centre}, scene->sweep.keep);

        /* A centre that is near enough to be inside an obstacle may well be. */
        if (room > best && (room > scene->rig->turn_radius ||
                            !tl_edge_tree_is_near(scene->walls, (TlEdge){pose.at, centre}, 1e-3)))
            best = room;
    }
    return fmin(best, scene->sweep.circle);
}

static gboolean node_is_clear(const Search *search, TlNode *node)
{
    const TlSweep *sweep = &search->scene->sweep;

    if (node->count == 0)
        return TRUE;
    if (search->before == NULL)
        return tl_sweep_is_clear(sweep, node->segments, 1, &node->angle);

    /* What follows is not known yet; the whole path is checked again at the harbour. */
    double angle = tl_sweep_steady_angle(sweep, node->segments[0].curvature);
    return tl_sweep_is_clear(sweep, node->segments, 1, &angle) &&
           (node->parent != 0 ||
            tl_sweep_can_end_at(sweep, search->before, search->before->len, angle));
}

static gboolean is_hopeless(const TlScene *scene, TlPoint from, guint budget)
{
    TlEdge point = {from, from};

    return tl_edge_tree_is_near(scene->walls, point, scene->sweep.circle) &&
           !tl_edge_tree_is_near(scene->room_edges, point,
                                 scene->sweep.circle + RANGE * budget * scene->rig->turn_radius);
}

static TlEscape find_escape(Search *search, TlPose pose, double angle, guint budget)
{
    TlNode root = {.pose = pose, .angle = angle, .parent = TL_LATTICE_ROOT};
    TlEscape escape = {0};
    guint index = 0;

    if (reaches_harbour(search, &root, 0, &escape) || is_hopeless(search->scene, pose.at, budget))
        return escape;

    g_autoptr(TlLattice) lattice =
        tl_lattice_new(search->scene->rig->turn_radius, search->before == NULL);
    search->lattice = lattice;
    tl_lattice_add(lattice, &root, 0);
    for (TlNode *node; budget-- > 0 && (node = tl_lattice_next(lattice, &index)) != NULL;) {
        if (!node_is_clear(search, node))
            continue;
        if (index > 0 && reaches_harbour(search, node, index, &escape))
            break;
        tl_lattice_take(lattice, node);
        for (guint move = 0; move < TL_LATTICE_MOVES; move++) {
            TlNode child;
            if (tl_lattice_move(lattice, index, move, &child) &&
                !tl_edge_tree_is_near(search->scene->walls, (TlEdge){child.pose.at, child.pose.at},
                                      search->scene->sweep.keep))
                tl_lattice_add(lattice, &child,
                               -roominess(search->scene, child.pose) - URGE * child.cost);
        }
    }
    search->lattice = NULL;
    return escape;
}

TlEscape tl_escape_forward(const TlScene *scene, const TlPath *before, TlPose pose,
                           TlEscapeEffort effort)
{
    return find_escape(&(Search){scene, before, NULL}, pose, 0, effort);
}

TlEscape tl_escape_backward(const TlScene *scene, TlPose pose, double angle, TlEscapeEffort effort)
{
    return find_escape(&(Search){scene, NULL, NULL}, pose, angle, effort);
}

void tl_escape_clear(TlEscape *escape)
{
    g_clear_pointer(&escape->path, tl_path_free);
}

#include "core/plan/route/search.h"

#include "core/geo/dubins.h"
#include "core/plan/route/lattice.h"

/* Overrating what is left makes the search dive for the start; shortcuts then mend the result. */
#define HASTE 1.6

/* Poses along the tail, or round its harbour, that Dubins paths are tried from. */
#define MAX_DEPARTURES (TL_HARBOUR_ARCS + 1)

#define WORDS_TO_TRY 3

typedef struct {
    const TlSearch *task;
    const TlSweep *sweep;
    double radius;
    TlLattice *lattice;
    TlBeacon *beacon;
    TlPath *lead;                     /* the last of the drive before, its tail and its harbour */
    guint context;                    /* how many segments of `lead` are the drive's */
    guint departures[MAX_DEPARTURES]; /* each a count of segments of `lead` */
    guint departure_count;
} State;

static TlPose pose_after(const State *state, const TlPath *path, guint count)
{
    if (count == state->context)
        return state->task->from->out;
    return count < path->len ? tl_path_segment(path, count)->start : tl_path_end(path);
}

static double length_between(const TlPath *path, guint first, guint end)
{
    double length = 0;

    for (guint i = first; i < end; i++)
        length += tl_path_segment(path, i)->length;
    return length;
}

/*
 * Looks for a clear Dubins path shorter than `limit` from the end of the first `count` segments of
 * `path` to `to`, that leaves those segments clear too.
 */
static gboolean shoot(const State *state, const TlPath *path, guint count, const TlNode *to,
                      double limit, guint tries, TlNode *shot)
{
    TlPose from = pose_after(state, path, count);
    TlDubins words[TL_DUBINS_WORDS];
    guint found = tl_dubins_all(from, to->pose, state->radius, words);

    for (guint i = 0; i < MIN(found, tries) && words[i].length < limit; i++) {
        shot->pose = from;
        shot->angle = to->angle;
        shot->cost = words[i].length;
        shot->count = tl_dubins_segments(&words[i], from, state->radius, shot->segments);
        if (tl_sweep_is_clear(state->sweep, shot->segments, shot->count, &shot->angle) &&
            tl_sweep_can_end_at(state->sweep, path, count, shot->angle))
            return TRUE;
    }
    return FALSE;
}

/* Works back from the end of `path`, replacing as much as it can at a time by one Dubins path. */
static void take_shortcuts(const State *state, TlPath *path)
{
    TlNode end = {.pose = state->task->to->in, .angle = state->task->angle};

    for (guint last = path->len; last > state->context + 1;) {
        TlNode shot;
        guint first = state->context;

        for (; first + 1 < last; first++) {
            double length = length_between(path, first, last);
            if (tl_guide_sees(state->task->scene->guide, pose_after(state, path, first).at,
                              end.pose.at) &&
                shoot(state, path, first, &end, length - 0.02 * state->radius, 2, &shot))
                break;
        }
        if (first + 1 < last) {
            g_array_remove_range(path, first, last - first);
            g_array_insert_vals(path, first, shot.segments, shot.count);
            last = first + shot.count;
        }
        if (last == state->context)
            break;

        const TlSegment *kept = tl_path_segment(path, --last);
        end.angle =
            tl_hitch_angle_before(&state->sweep->rig, end.angle, kept->curvature, kept->length);
        end.pose = kept->start;
    }
}

/* The whole way, where a Dubins path joins the tail to node `index`; or NULL. */
static TlPath *try_to_finish(const State *state, const TlNode *node, guint index)
{
    for (guint i = 0; i < state->departure_count; i++) {
        guint count = state->departures[i];
        double spent = node->cost + length_between(state->lead, state->context, count);
        TlNode shot;

        if (!tl_guide_sees(state->task->scene->guide, pose_after(state, state->lead, count).at,
                           node->pose.at) ||
            !shoot(state, state->lead, count, node, state->task->bound - spent, WORDS_TO_TRY,
                   &shot))
            continue;

        g_autoptr(TlPath) rest = tl_lattice_path(state->lattice, index);
        TlPath *path = g_array_append_vals(tl_path_new(), state->lead->data, count);
        g_array_append_vals(path, shot.segments, shot.count);
        tl_path_append(path, rest);
        take_shortcuts(state, path);
        return g_array_remove_range(path, 0, state->context);
    }
    return NULL;
}

/* `via` is a place that the way back to the start passes, with `beyond` still to go from there. */
static void add_node(State *state, const TlNode *node, TlPoint via, double beyond)
{
    TlPose start = pose_after(state, state->lead, state->departures[0]);
    double left = beyond + tl_point_distance(via, node->pose.at);

    if (beyond == 0) {
        left = tl_dubins_shortest(start, node->pose, state->radius).length;
    } else {
        double turn =
            fabs(tl_angle_wrap(node->pose.heading - tl_point_heading_to(via, node->pose.at)));
        left += state->radius * (turn - sin(turn)) *
                fmin(tl_point_distance(via, node->pose.at) / (2 * state->radius), 1);
    }
    if (node->cost + left < state->task->bound)
        tl_lattice_add(state->lattice, node, node->cost + HASTE * left);
}

static gboolean find_via(State *state, TlPoint from, TlPoint *via, double *beyond)
{
    double distance = tl_beacon_distance(state->beacon, from, via);

    *beyond = distance - tl_point_distance(from, *via);
    return isfinite(distance);
}

/* A long move across open ground, most of the way to `via`. */
static void add_leap(State *state, const TlNode *parent, guint index, TlPoint via, double beyond)
{
    double course = tl_point_heading_to(via, parent->pose.at);
    double distance = tl_point_distance(via, parent->pose.at);
    double shares[] = {1 - 2 * state->radius / distance, 0.5};

    for (guint i = 0; i < G_N_ELEMENTS(shares) && distance > (4 + 4 * i) * state->radius; i++) {
        TlNode child = {{tl_point_between(parent->pose.at, via, shares[i]), course}, parent->angle};
        TlDubins way = tl_dubins_shortest(child.pose, parent->pose, state->radius);

        child.cost = parent->cost + way.length;
        child.parent = index;
        child.count = tl_dubins_segments(&way, child.pose, state->radius, child.segments);
        add_node(state, &child, via, beyond);
    }
}

static void expand(State *state, TlNode parent, guint index)
{
    TlPoint via;
    double beyond = 0;

    if (!find_via(state, parent.pose.at, &via, &beyond))
        return;
    add_leap(state, &parent, index, via, beyond);

    /* Near a corner, one move can bring the next corner into sight. */
    gboolean at_corner = beyond > 0 && tl_point_distance(via, parent.pose.at) < 3 * state->radius;
    for (guint move = 0; move < TL_LATTICE_MOVES; move++) {
        TlNode child;
        if (tl_lattice_move(state->lattice, index, move, &child) &&
            !tl_edge_tree_is_near(state->sweep->walls, (TlEdge){child.pose.at, child.pose.at},
                                  state->sweep->keep) &&
            (!at_corner || find_via(state, child.pose.at, &via, &beyond)))
            add_node(state, &child, via, beyond);
    }
}

/* Starts the search at the goal and at every pose along its head. */
static void seed(State *state)
{
    const TlPath *head = state->task->to->head.path;
    TlNode node = {state->task->to->in, state->task->angle, 0, TL_LATTICE_ROOT};
    /* It was found for a rig that leaves the drive in line, which may make a difference. */
    gboolean fits = tl_sweep_confirm(state->sweep, head, node.angle);

    for (guint done = 0;; done++) {
        TlPoint via;
        double beyond = 0;
        guint index = tl_lattice_keep(state->lattice, &node);

        if ((done == head->len || !state->task->between_harbours) &&
            find_via(state, node.pose.at, &via, &beyond))
            add_node(state, &(TlNode){node.pose, node.angle, node.cost, index}, via, beyond);
        if (done == head->len)
            return;

        const TlSegment *segment = tl_path_segment(head, head->len - 1 - done);
        node =
            (TlNode){segment->start, node.angle, node.cost + segment->length, index, 1, {*segment}};
        if (fits)
            node.angle = tl_hitch_angle_before(&state->sweep->rig, node.angle, segment->curvature,
                                               segment->length);
        else if (!tl_sweep_is_clear(state->sweep, segment, 1, &node.angle))
            return;
    }
}

static void choose_departures(State *state)
{
    const TlDrive *from = state->task->from;
    double length = tl_path_length(from->path);
    guint tail = from->tail.path->len;

    tl_path_append_part(state->lead, from->path, length - state->sweep->settle, length);
    state->context = state->lead->len;
    tl_drive_append_onward(state->task->scene, from, state->lead);
    if (!state->task->between_harbours && tail > 0)
        state->departures[state->departure_count++] = state->context;
    if (!state->task->between_harbours && tail > 1)
        state->departures[state->departure_count++] = state->context + tail / 2;
    /* From a tight harbour the way on may lie only after most of a circle. */
    for (guint arcs = 0; arcs <= (state->task->between_harbours ? TL_HARBOUR_ARCS : 0); arcs++)
        state->departures[state->departure_count++] = state->context + tail + arcs;
}

TlPath *tl_search_run(const TlSearch *search)
{
    const TlScene *scene = search->scene;
    g_autoptr(TlLattice) lattice = tl_lattice_new(scene->rig->turn_radius, TRUE);
    g_autoptr(TlPath) lead = tl_path_new();
    State state = {search, &scene->sweep, scene->rig->turn_radius, lattice, .lead = lead};
    guint index = 0;

    choose_departures(&state);
    g_autoptr(TlBeacon) beacon =
        tl_beacon_new(scene->guide, pose_after(&state, lead, state.departures[0]).at);
    state.beacon = beacon;
    seed(&state);

    for (guint tried = 0; tried < search->budget && !tl_scene_is_cancelled(scene); tried++) {
        TlNode *node = tl_lattice_next(lattice, &index);
        if (node == NULL)
            break;
        if (!tl_sweep_is_clear(state.sweep, node->segments, node->count, &node->angle))
            continue;
        tl_lattice_take(lattice, node);

        TlPath *path = try_to_finish(&state, node, index);
        if (path != NULL)
            return path;
        expand(&state, *node, index);
    }
    return NULL;
}

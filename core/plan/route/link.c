#include "core/plan/route/link.h"

#include "core/geo/dubins.h"
#include "core/plan/route/search.h"

/* In turn radii: what a way costs beyond its bare length when it has to be searched for. */
#define AWKWARDNESS 2.0

/* A clear Dubins path this many turn radii longer than the shortest is not worth improving on. */
#define GOOD_ENOUGH 1.5

/* For two places with no way between them: finite, so that tours can still be compared. */
#define NO_WAY 1e6

/* Curves that a search may try: to improve on a way, to find one, and as a last resort. */
#define BUDGET_TO_IMPROVE 40
#define BUDGET_TO_FIND 400
#define BUDGET_AT_MOST 12000

double tl_link_guess(const TlScene *scene, const TlDrive *from, const TlDrive *to)
{
    return tl_dubins_shortest(from->out, to->in, scene->rig->turn_radius).length;
}

/* The shortest of the words that is clear, or NULL. `shortest` gets the length of the first. */
static TlPath *find_direct(const TlScene *scene, const TlDrive *from, const TlDrive *to,
                           double angle, double *shortest)
{
    TlDubins words[TL_DUBINS_WORDS];
    guint count = tl_dubins_all(from->out, to->in, scene->rig->turn_radius, words);

    *shortest = words[0].length;
    for (guint i = 0; i < count; i++) {
        TlSegment segments[3];
        guint parts = tl_dubins_segments(&words[i], from->out, scene->rig->turn_radius, segments);
        double at_start = angle;

        if (tl_sweep_is_clear(&scene->sweep, segments, parts, &at_start) &&
            tl_sweep_can_end_at(&scene->sweep, from->path, from->path->len, at_start))
            return g_array_append_vals(tl_path_new(), segments, parts);
    }
    return NULL;
}

/* What turning by `angle` adds to a long way. */
static double turn_cost(double radius, double angle)
{
    angle = fabs(tl_angle_wrap(angle));
    return radius * (angle - sin(angle));
}

double tl_link_estimate(const TlScene *scene, const TlDrive *from, const TlDrive *to)
{
    double radius = scene->rig->turn_radius;
    double shortest = 0;
    g_autoptr(TlPath) direct = find_direct(scene, from, to, to->entry_angle, &shortest);
    double length = direct != NULL ? tl_path_length(direct) : NO_WAY;

    if (length <= shortest + AWKWARDNESS * radius)
        return length;

    g_autoptr(TlBeacon) beacon = tl_beacon_new(scene->guide, to->in.at);
    TlPoint toward;
    double round = tl_beacon_distance(beacon, from->out.at, &toward);
    double turning =
        turn_cost(radius, tl_point_heading_to(from->out.at, toward) - from->out.heading);
    double escapes = tl_path_length(from->tail.path) + tl_path_length(to->head.path);
    return fmin(length, fmax(shortest + escapes, round + turning + radius) + AWKWARDNESS * radius);
}

TlPath *tl_link_find(const TlScene *scene, const TlDrive *from, const TlDrive *to, double angle)
{
    double shortest = 0;
    g_autoptr(TlPath) direct = find_direct(scene, from, to, angle, &shortest);
    TlSearch search = {scene, from, to, angle, INFINITY, BUDGET_TO_FIND, FALSE};

    if (direct != NULL) {
        search.bound = tl_path_length(direct);
        search.budget = BUDGET_TO_IMPROVE;
        if (search.bound <= shortest + GOOD_ENOUGH * scene->rig->turn_radius)
            return g_steal_pointer(&direct);
    }

    TlPath *found = tl_search_run(&search);
    if (found != NULL || direct != NULL)
        return found != NULL ? found : g_steal_pointer(&direct);

    /* By way of the harbours it is longer, but nearly always quick to find. */
    search.budget = BUDGET_AT_MOST;
    search.between_harbours = TRUE;
    found = tl_search_run(&search);
    search.budget = BUDGET_AT_MOST / 8;
    search.between_harbours = FALSE;
    return found != NULL ? found : tl_search_run(&search);
}

/* The path is put together from its end, because only then is every hitch angle known exactly. */
#include "core/plan/order/itinerary.h"

#include "core/plan/route/link.h"

/* A link longer than this many turn radii is a transit. */
#define LONGEST_TURN 12

/* After this many drives in a row have found no link to one, that one is to blame. */
#define PATIENCE 2

typedef struct {
    const TlDrive *drive;
    TlPath *link; /* to the stop after it; NULL for the last */
    double angle; /* of the hitch where the drive starts */
} Stop;

static gboolean is_pose(const TlDrive *drive)
{
    return drive->path->len == 0;
}

static void stop_clear(gpointer data)
{
    g_clear_pointer(&((Stop *)data)->link, tl_path_free);
}

/* Puts `drive` before the stops so far, which are kept last first. */
static gboolean prepend(GArray *stops, const TlScene *scene, const TlDrive *drive)
{
    g_autoptr(TlPath) link = NULL;
    double angle = 0;

    if (stops->len > 0) {
        const Stop *next = &g_array_index(stops, Stop, stops->len - 1);

        link = tl_link_find(scene, drive, next->drive, next->angle);
        if (link == NULL || !tl_sweep_confirm(&scene->sweep, link, next->angle))
            return FALSE;
        angle = tl_sweep_entry_angle(&scene->sweep, link, next->angle);
    }
    if (!tl_sweep_confirm(&scene->sweep, drive->path, angle))
        return FALSE;

    Stop stop = {drive, g_steal_pointer(&link),
                 tl_sweep_entry_angle(&scene->sweep, drive->path, angle)};
    g_array_append_val(stops, stop);
    return TRUE;
}

static void add_segment(TlPath *path, TlSegment segment, TlLegKind kind, gboolean new_leg)
{
    TlSegment *last = path->len > 0 ? tl_path_segment(path, path->len - 1) : NULL;

    new_leg = last != NULL && (new_leg || last->kind != kind);
    if (last != NULL && !new_leg && last->curvature == segment.curvature) {
        last->length += segment.length;
        return;
    }
    segment.start.heading = tl_angle_wrap(segment.start.heading);
    segment.kind = kind;
    segment.leg = last != NULL ? last->leg + new_leg : 0;
    g_array_append_val(path, segment);
}

static TlPath *join_stops(const GArray *stops, const TlScene *scene)
{
    TlPath *path = tl_path_new();
    TlLegKind between = TL_LEG_TRANSIT; /* a run-in belongs to the link before it */

    for (guint i = stops->len; i-- > 0;) {
        const Stop *stop = &g_array_index(stops, Stop, i);

        for (guint k = 0; k < stop->drive->path->len; k++) {
            const TlSegment *segment = tl_path_segment(stop->drive->path, k);
            gboolean is_pass = segment->kind == TL_LEG_PASS;
            add_segment(path, *segment, is_pass ? TL_LEG_PASS : between, is_pass && k == 0);
        }
        if (stop->link == NULL)
            continue;

        double longest = LONGEST_TURN * scene->rig->turn_radius + 2 * scene->survey->spacing;
        between =
            is_pose(stop->drive) || is_pose(stop[-1].drive) || tl_path_length(stop->link) > longest
                ? TL_LEG_TRANSIT
                : TL_LEG_TURN;
        for (guint k = 0; k < stop->link->len; k++)
            add_segment(path, *tl_path_segment(stop->link, k), between, FALSE);
    }
    return path;
}

TlPath *tl_itinerary_to_path(const GPtrArray *itinerary, const TlScene *scene)
{
    g_autoptr(GArray) stops = g_array_new(FALSE, FALSE, sizeof(Stop));
    guint failures = 0;

    g_array_set_clear_func(stops, stop_clear);
    for (guint left = itinerary->len; left > 0;) {
        const TlDrive *drive = itinerary->pdata[--left];

        if (tl_scene_is_cancelled(scene))
            return NULL;
        if (prepend(stops, scene, drive)) {
            failures = 0;
            continue;
        }

        const TlDrive *next =
            stops->len > 0 ? g_array_index(stops, Stop, stops->len - 1).drive : NULL;
        gboolean can_blame_next = next != NULL && !is_pose(next);
        if (is_pose(drive) && !can_blame_next)
            return NULL;
        if (can_blame_next && (++failures >= PATIENCE || is_pose(drive))) {
            g_array_set_size(stops, stops->len - 1);
            left += failures;
            failures = 0;
        }
    }
    return join_stops(stops, scene);
}

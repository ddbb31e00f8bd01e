/* The path is put together from its end, because only then is every hitch angle known exactly. */
#include "core/plan/order/itinerary.h"

#include "core/base/parallel.h"
#include "core/plan/route/link.h"

/* A link longer than this many turn radii is a transit. */
#define LONGEST_TURN 12

/* After this many drives in a row have found no link to one, that one is to blame. */
#define PATIENCE 2

typedef struct {
    guint position; /* in the itinerary */
    const TlDrive *drive;
    TlStroke *stump; /* what is kept of the itinerary's drive, where that had to end sooner */
    TlPath *link;    /* to the stop after it, or to where the rig comes to rest */
    double angle;    /* of the hitch where the drive starts */
} Stop;

typedef struct {
    const TlScene *scene;
    const GPtrArray *itinerary;
    TlPath **drafts; /* from each drive to the next, as if that ended in line; or NULL */
    GArray *stops;   /* last first */
} Assembly;

static gboolean is_pose(const TlDrive *drive)
{
    return drive->path->len == 0;
}

static void stop_clear(gpointer data)
{
    Stop *stop = data;

    g_clear_pointer(&stop->link, tl_path_free);
    g_clear_pointer(&stop->stump, tl_stroke_free);
}

static void draft_link(guint index, gpointer data)
{
    const Assembly *assembly = data;
    const TlDrive *from = assembly->itinerary->pdata[index];
    const TlDrive *to = assembly->itinerary->pdata[index + 1];

    assembly->drafts[index] = tl_link_find(assembly->scene, from, to, to->entry_angle);
}

/* Whether the stop's drive and link are clear; sets its angle. */
static gboolean fits_before(const TlSweep *sweep, Stop *stop, double angle)
{
    if (stop->link == NULL || !tl_sweep_confirm(sweep, stop->link, angle))
        return FALSE;
    angle = tl_sweep_entry_angle(sweep, stop->link, angle);
    stop->angle = tl_sweep_entry_angle(sweep, stop->drive->path, angle);
    return tl_sweep_confirm(sweep, stop->drive->path, angle);
}

/* The rig ends in line. Where it cannot at the drive's end, it goes on toward the harbour. */
static gboolean come_to_rest(const TlScene *scene, Stop *stop)
{
    double radius = scene->rig->turn_radius;

    stop->link = tl_path_new();
    if (is_pose(stop->drive) || fits_before(&scene->sweep, stop, 0))
        return TRUE;

    g_autoptr(TlPath) onward = tl_path_new();
    tl_drive_append_onward(scene, stop->drive, onward);
    for (guint steps = 1; steps * radius / 4 < tl_path_length(onward); steps++) {
        g_array_set_size(stop->link, 0);
        tl_path_append_part(stop->link, onward, 0, steps * radius / 4);
        if (fits_before(&scene->sweep, stop, 0))
            return TRUE;
    }
    return FALSE;
}

static gboolean link_to(const Assembly *assembly, Stop *stop, const Stop *next)
{
    const TlSweep *sweep = &assembly->scene->sweep;
    TlPath *draft = assembly->drafts[stop->position];

    if (next->position == stop->position + 1 && stop->stump == NULL && next->stump == NULL) {
        if (draft == NULL)
            return FALSE;
        stop->link = g_array_ref(draft);
        if (fits_before(sweep, stop, next->angle))
            return TRUE;
        tl_path_free(stop->link);
    }
    stop->link = tl_link_find(assembly->scene, stop->drive, next->drive, next->angle);
    return fits_before(sweep, stop, next->angle);
}

/* Takes the stop, and keeps it if it can go before those so far. */
static gboolean try_stop(Assembly *assembly, Stop stop)
{
    GArray *stops = assembly->stops;
    gboolean fits = stops->len > 0
                        ? link_to(assembly, &stop, &g_array_index(stops, Stop, stops->len - 1))
                        : come_to_rest(assembly->scene, &stop);

    if (fits)
        g_array_append_val(stops, stop);
    else
        stop_clear(&stop);
    return fits;
}

/* A long drive that ends in a trap, such as a harbour that has no way out, is ended sooner. */
static gboolean prepend(Assembly *assembly, guint position)
{
    const TlScene *scene = assembly->scene;
    const TlDrive *drive = assembly->itinerary->pdata[position];
    TlStrokeRules rules = {FALSE, 0, scene->rig->swath, TL_ESCAPE_THOROUGH};
    double length = tl_path_length(drive->path);

    if (try_stop(assembly, (Stop){position, drive}))
        return TRUE;
    for (guint radii = 4; radii * scene->rig->turn_radius < length / 3; radii *= 4) {
        g_autoptr(TlPath) part = tl_path_new();

        tl_path_append_part(part, drive->path, 0, length - radii * scene->rig->turn_radius);

        TlStroke *stump = tl_stroke_new(scene, part, &rules);
        if (stump != NULL && try_stop(assembly, (Stop){position, &stump->ways[0], stump}))
            return TRUE;
    }
    return FALSE;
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

        double longest = LONGEST_TURN * scene->rig->turn_radius + 2 * scene->survey->spacing;
        between = is_pose(stop->drive) || (i > 0 && is_pose(stop[-1].drive)) ||
                          tl_path_length(stop->link) > longest
                      ? TL_LEG_TRANSIT
                      : TL_LEG_TURN;
        for (guint k = 0; k < stop->link->len; k++)
            add_segment(path, *tl_path_segment(stop->link, k), between, FALSE);
    }
    return path;
}

static gboolean find_stops(Assembly *assembly)
{
    GArray *stops = assembly->stops;
    guint failures = 0;

    for (guint left = assembly->itinerary->len; left > 0;) {
        const TlDrive *drive = assembly->itinerary->pdata[--left];

        if (tl_scene_is_cancelled(assembly->scene))
            return FALSE;
        if (prepend(assembly, left)) {
            failures = 0;
            continue;
        }

        const TlDrive *next =
            stops->len > 0 ? g_array_index(stops, Stop, stops->len - 1).drive : NULL;
        gboolean can_blame_next = next != NULL && !is_pose(next);
        if (is_pose(drive) && !can_blame_next)
            return FALSE;
        if (can_blame_next && (++failures >= PATIENCE || is_pose(drive))) {
            g_array_set_size(stops, stops->len - 1);
            left += failures;
            failures = 0;
        }
    }
    return TRUE;
}

TlPath *tl_itinerary_to_path(const GPtrArray *itinerary, const TlScene *scene, GPtrArray *dropped)
{
    g_autoptr(GArray) stops = g_array_new(FALSE, FALSE, sizeof(Stop));
    g_autofree TlPath **drafts = g_new0(TlPath *, itinerary->len);
    Assembly assembly = {scene, itinerary, drafts, stops};

    g_array_set_clear_func(stops, stop_clear);
    tl_parallel(MAX(itinerary->len, 1) - 1, draft_link, &assembly);

    gboolean found = find_stops(&assembly);
    for (guint i = 0, left = stops->len; i < itinerary->len; i++) {
        gboolean is_kept = left > 0 && g_array_index(stops, Stop, left - 1).position == i;

        left -= is_kept;
        if (!is_kept || g_array_index(stops, Stop, left).stump != NULL)
            g_ptr_array_add(dropped, itinerary->pdata[i]);
        g_clear_pointer(&drafts[i], tl_path_free);
    }
    return found ? join_stops(stops, scene) : NULL;
}

#include "core/plan/cover/laps.h"

#include "core/plan/cover/hug.h"

#define MAX_LAPS 60

/* Laps stray a little from their lines, so each overlaps the next by this share of a swath. */
#define OVERLAP 0.06

/* Metres between the first lap's line and the keep-out, for what fitting arcs to it changes. */
#define TOLERANCE 0.005

typedef struct {
    double first; /* from the walls to the first lap */
    double pitch;
    guint count;
} Levels;

static Levels levels_of(const TlScene *scene)
{
    const TlSurvey *survey = scene->survey;
    double swath = scene->rig->swath;
    Levels levels = {
        .first = fmax(1.0015 * scene->sweep.keep + TOLERANCE,
                      survey->clearance + (0.5 - OVERLAP) * swath),
        .pitch = survey->spacing > swath ? survey->spacing
                                         : fmin(survey->spacing, (1 - OVERLAP) * swath),
    };
    /* Where lanes meet a wall aslant, the turn's circle lies up to a radius nearer to it. */
    double depth = scene->sweep.circle + 0.8 * scene->rig->turn_radius + survey->run_in;

    levels.count = (guint)CLAMP(round((depth - levels.first) / levels.pitch + 0.5), 1, MAX_LAPS);
    return levels;
}

TlRegion *tl_laps_inside(const TlScene *scene)
{
    Levels levels = levels_of(scene);
    g_autoptr(TlRegion) lapped =
        tl_region_grown(scene->large, levels.first + (levels.count - 0.5) * levels.pitch -
                                          OVERLAP * scene->rig->swath);

    return tl_region_difference(scene->target, lapped);
}

/* Whether a lap near point `index` would cover anything. */
static gboolean is_useful(const TlHug *hug, const TlShards *uncovered, guint index, guint stride)
{
    TlPoint from = tl_contour_point(hug->contour, index).at;
    TlPoint to = tl_contour_point(hug->contour, index + stride).at;
    double swath = hug->scene->rig->swath;

    return tl_shards_area_along(uncovered, from, to, swath) >
           0.01 * swath * tl_point_distance(from, to);
}

/* Hugs the stretches of `run` that have ground to cover, driving through short ones that have none.
 */
static void add_run(TlHug *hug, const TlShards *uncovered, TlRun run, GPtrArray *laps)
{
    const TlRig *rig = hug->scene->rig;
    guint stride = (guint)ceil(fmax(rig->swath, rig->turn_radius / 2) / hug->step);
    double bridge = 8 * rig->turn_radius;
    TlRun part = run;
    gboolean is_open = FALSE;

    /* A loop with an idle stretch is no loop, and is best begun there. */
    for (guint i = 0, idle = 0; run.is_loop && i < hug->contour->len; i += stride) {
        idle = is_useful(hug, uncovered, i, stride) ? 0 : idle + stride;
        if (idle * hug->step > bridge || idle >= hug->contour->len)
            run = (TlRun){i, i + hug->contour->len, FALSE};
    }
    if (run.is_loop) {
        tl_hug_loop(hug, laps);
        return;
    }

    for (guint i = run.first; i < run.last; i += stride) {
        guint end = MIN(i + stride, run.last);

        if (is_useful(hug, uncovered, i, end - i)) {
            if (!is_open)
                part = (TlRun){i, end, FALSE, i == run.first ? run.lead : 0};
            part.last = end;
            part.overrun = end == run.last ? run.overrun : 0;
            is_open = TRUE;
        }
        if (is_open && (end == run.last || tl_contour_point(hug->contour, end).along -
                                                   tl_contour_point(hug->contour, part.last).along >
                                               bridge)) {
            tl_hug_run(hug, part, part.first - run.first, laps);
            is_open = FALSE;
        }
    }
}

static gboolean is_near_target(const TlScene *scene, const GArray *ring, TlBox target)
{
    TlBox box = TL_BOX_EMPTY;

    for (guint i = 0; i < ring->len; i++)
        tl_box_include(&box, tl_ring_corner(ring, i));
    /* The outside of the fence also has an outline round the edge of the world. */
    return box.min.x > scene->world.min.x &&
           tl_box_meets(box, tl_box_grown(target, scene->rig->swath));
}

GPtrArray *tl_laps_make(const TlScene *scene, const TlShards *uncovered)
{
    GPtrArray *laps = tl_strokes_new();
    Levels levels = levels_of(scene);
    TlBox target = tl_region_bounds(scene->target);

    for (guint level = 0; level < levels.count && !tl_region_is_empty(scene->large); level++) {
        double offset = levels.first + level * levels.pitch;
        g_autoptr(TlRegion) grown = tl_region_grown(scene->large, offset);
        g_autoptr(GPtrArray) polygons = tl_region_to_polygons(grown);

        for (guint p = 0; p < polygons->len; p++) {
            const GPtrArray *rings = ((const TlPolygon *)polygons->pdata[p])->rings;

            for (guint r = 0; r < rings->len && !tl_scene_is_cancelled(scene); r++) {
                if (!is_near_target(scene, rings->pdata[r], target))
                    continue;

                TlHug hug = tl_hug_init(scene, offset - scene->sweep.keep);
                g_autoptr(GArray) contour = tl_contour_new(rings->pdata[r], FALSE, hug.step);
                g_autoptr(GArray) runs = tl_contour_runs(
                    contour, hug.wall_side, scene->rig->turn_radius, scene->rig->swath);
                hug.contour = contour;
                for (guint i = 0; i < runs->len; i++)
                    add_run(&hug, uncovered, g_array_index(runs, TlRun, i), laps);
            }
        }
    }
    return laps;
}

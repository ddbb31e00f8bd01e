#include "core/plan/cover/laps.h"

#include "core/base/parallel.h"
#include "core/plan/cover/hug.h"

#define MAX_LAPS 60

/* Laps stray a little from their lines, so each overlaps the next by this share of a swath. */
#define OVERLAP 0.06

/* Metres between the first lap's line and the keep-out, for what fitting arcs to it changes. */
#define TOLERANCE 0.0015

typedef struct {
    double first; /* from the walls to the first lap */
    double pitch;
    guint count;
} Levels;

typedef struct {
    TlHug hug; /* holds a reference to its contour */
    TlRun run;
    GPtrArray *strokes;
} Lap;

/* The laps are all laid out before any is followed. */
typedef struct {
    const TlShards *uncovered;
    GArray *laps;
    GArray *ends; /* of TlPose, one for each lap */
} Course;

static Levels levels_of(const TlScene *scene)
{
    const TlSurvey *survey = scene->survey;
    double swath = scene->rig->swath;
    Levels levels = {
        .first = fmax(scene->sweep.keep + TOLERANCE, survey->clearance + (0.5 - OVERLAP) * swath),
        .pitch = survey->spacing > swath ? survey->spacing
                                         : fmin(survey->spacing, (1 - OVERLAP) * swath),
    };
    /* Where lanes meet a wall aslant, the turn's circle lies up to a radius nearer to it. */
    double depth = scene->sweep.circle + 0.8 * scene->rig->turn_radius + survey->run_in;

    levels.count = (guint)CLAMP(round((depth - levels.first) / levels.pitch + 0.5), 1, MAX_LAPS);
    return levels;
}

/* All within `offset` of the large walls: true to them for the first lap, and smoothed beyond. */
static TlRegion *within(const TlScene *scene, double offset)
{
    double keep = scene->sweep.keep;

    if (offset < keep + OVERLAP * scene->rig->swath)
        return tl_region_grown(scene->large, offset);
    return tl_region_grown(scene->large_keep_out, offset - keep);
}

TlRegion *tl_laps_inside(const TlScene *scene)
{
    Levels levels = levels_of(scene);
    g_autoptr(TlRegion) lapped = within(scene, levels.first + (levels.count - 0.5) * levels.pitch -
                                                   OVERLAP * scene->rig->swath);

    return tl_region_difference(scene->work, lapped);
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

static void add_lap(Course *course, const TlHug *hug, TlRun run)
{
    TlContourPoint last = tl_contour_point(hug->contour, run.last);
    TlPose end = {last.at, atan2(last.ahead.y, last.ahead.x)};
    Lap lap = {*hug, run};

    g_array_ref(hug->contour);
    g_array_append_val(course->laps, lap);
    g_array_append_val(course->ends, end);
}

/* Adds the stretches of `run` with ground to cover, driving through short ones that have none. */
static void add_run(Course *course, const TlHug *hug, TlRun run)
{
    const TlShards *uncovered = course->uncovered;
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
        add_lap(course, hug, tl_hug_loop(hug, course->ends));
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
            add_lap(course, hug, tl_hug_approach(hug, part, part.first - run.first));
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

static void add_level(Course *course, const TlScene *scene, double offset)
{
    TlBox target = tl_region_bounds(scene->work);
    g_autoptr(TlRegion) grown = within(scene, offset);
    g_autoptr(GPtrArray) polygons = tl_region_to_polygons(grown);

    for (guint p = 0; p < polygons->len; p++) {
        const GPtrArray *rings = ((const TlPolygon *)polygons->pdata[p])->rings;

        for (guint r = 0; r < rings->len && !tl_scene_is_cancelled(scene); r++) {
            if (!is_near_target(scene, rings->pdata[r], target))
                continue;

            TlHug hug = tl_hug_init(scene, offset - scene->sweep.keep);
            g_autoptr(GArray) contour = tl_contour_new(rings->pdata[r], hug.step);
            g_autoptr(GArray) runs =
                tl_contour_runs(contour, scene->rig->turn_radius, scene->rig->swath);
            hug.contour = contour;
            for (guint i = 0; i < runs->len; i++)
                add_run(course, &hug, g_array_index(runs, TlRun, i));
        }
    }
}

static void follow_lap(guint index, gpointer laps)
{
    Lap *lap = &g_array_index((GArray *)laps, Lap, index);

    lap->strokes = tl_hug_follow(&lap->hug, lap->run);
}

GPtrArray *tl_laps_make(const TlScene *scene, const TlShards *uncovered)
{
    g_autoptr(GArray) laps = g_array_new(FALSE, FALSE, sizeof(Lap));
    g_autoptr(GArray) ends = g_array_new(FALSE, FALSE, sizeof(TlPose));
    GPtrArray *strokes = tl_strokes_new();
    Levels levels = levels_of(scene);

    for (guint level = 0; level < levels.count && !tl_region_is_empty(scene->large); level++)
        add_level(&(Course){uncovered, laps, ends}, scene, levels.first + level * levels.pitch);
    tl_parallel(laps->len, follow_lap, laps);
    for (guint i = 0; i < laps->len; i++) {
        Lap *lap = &g_array_index(laps, Lap, i);

        g_ptr_array_extend_and_steal(strokes, lap->strokes);
        g_array_unref(lap->hug.contour);
    }
    return strokes;
}

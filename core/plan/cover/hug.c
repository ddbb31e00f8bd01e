#include "core/plan/cover/hug.h"

#include "core/geo/fit.h"
#include "core/plan/cover/follow.h"

/* A graze up to this deep, in metres, is the robot's swing, and is mended by moving the line out.
 */
#define MENDABLE 0.12
#define MENDINGS 3

/* Settling onto a line takes this many times the distance to the point ahead. */
#define SETTLING 4

/* How many of the latest laps a loop looks among for one to go on from. */
#define RECENT 64

TlHug tl_hug_init(const TlScene *scene, double spare)
{
    double radius = scene->rig->turn_radius;
    /* In a turn at full lock the hitch runs this far outside the trailer. */
    double swing = hypot(radius, scene->rig->tongue) - radius;
    TlHug hug = {scene, NULL, CLAMP(radius / 10, 0.02, 0.5), spare};

    hug.stand_off = fmax(swing + 3 * TL_SWEEP_MARGIN - spare, 0);
    hug.ahead = sqrt(hug.stand_off * (hug.stand_off + 2 * radius));
    hug.ahead = fmax(fmin(hug.ahead, scene->rig->tongue), 2.5 * hug.step);
    return hug;
}

static void add_straight(GArray *line, TlContourPoint from, double start, double length,
                         double step)
{
    guint steps = (guint)ceil(length / step);

    for (guint k = 0; k < steps; k++) {
        double distance = start + length * k / steps;
        TlContourPoint point = {tl_point_step(from.at, from.ahead, distance), from.ahead,
                                from.along + distance};
        g_array_append_val(line, point);
    }
}

/* The run with its straight lead and overrun, and enough beyond for `follow` to look at. */
static GArray *line_of(const TlHug *hug, TlRun run, TlFollow *follow)
{
    GArray *line = g_array_new(FALSE, FALSE, sizeof(TlContourPoint));
    TlContourPoint end = tl_contour_point(hug->contour, run.last);
    double lookout = 2 * (hug->ahead + hug->scene->rig->turn_radius);

    add_straight(line, tl_contour_point(hug->contour, run.first), -run.lead, run.lead, hug->step);
    for (guint i = run.first; i < run.last; i++) {
        TlContourPoint point = tl_contour_point(hug->contour, i);
        g_array_append_val(line, point);
    }
    end.ahead = tl_contour_point(hug->contour, run.last - 1).ahead;
    add_straight(line, end, 0, run.overrun, hug->step);
    *follow = (TlFollow){NULL, 0, line->len, hug->scene->rig->turn_radius, hug->ahead, hug->step};
    if (run.overrun > 0)
        add_straight(line, end, run.overrun, lookout, hug->step);
    for (guint i = run.last;
         g_array_index(line, TlContourPoint, line->len - 1).along < end.along + lookout; i++) {
        TlContourPoint point = tl_contour_point(hug->contour, i);
        g_array_append_val(line, point);
    }
    follow->points = (const TlContourPoint *)line->data;
    follow->count = line->len;
    return line;
}

static guint index_at(const TlFollow *follow, guint from, double distance)
{
    guint index = from;

    while (index < follow->last &&
           follow->points[index].along < follow->points[from].along + distance)
        index++;
    return index;
}

static gboolean can_start_at(const TlHug *hug, const TlFollow *follow, guint index, double off,
                             TlPose *pose)
{
    TlContourPoint point = follow->points[index];

    pose->at = tl_point_step(point.at, tl_point_left(point.ahead), -off);
    pose->heading = tl_follow_heading(follow, off > 0 ? point.at : pose->at, index);
    if (tl_sweep_room(&hug->scene->sweep, *pose) < 0 || !tl_scene_is_open(hug->scene, pose->at))
        return FALSE;

    TlEscape head =
        tl_escape_backward(hug->scene, *pose, 0,
                           off > 0 || hug->stand_off == 0 ? TL_ESCAPE_THOROUGH : TL_ESCAPE_QUICK);
    gboolean found = head.path != NULL;
    tl_escape_clear(&head);
    return found;
}

/* Moves `*index` on to the first place where the rig can get onto the line. */
static gboolean find_start(const TlHug *hug, const TlFollow *follow, guint *index, TlPose *pose)
{
    double stride = follow->radius / 3;

    /* Next to a wall the line itself can be entered only from beyond a corner. */
    if (hug->stand_off > 0 && can_start_at(hug, follow, *index, 0, pose))
        return TRUE;
    for (; *index < follow->last; *index = index_at(follow, *index + 1, stride)) {
        if (can_start_at(hug, follow, *index, hug->stand_off * 1.1, pose))
            return TRUE;
        stride = fmin(stride * 1.2, 3 * follow->radius);
    }
    return FALSE;
}

static guint abreast_of(const TlFollow *follow, const GArray *abreast, double distance)
{
    return g_array_index(abreast, guint,
                         (guint)CLAMP(distance / follow->step, 0, abreast->len - 1));
}

/* Moves the line away from the wall beside each slight graze. FALSE where there is none. */
static gboolean mend(const TlHug *hug, const TlFollow *follow, GArray *line, const GArray *grazes,
                     const GArray *abreast)
{
    const TlRig *rig = &hug->scene->sweep.rig;
    g_autofree double *shifts = g_new0(double, line->len);
    TlContourPoint *points = (TlContourPoint *)line->data;
    gboolean any = FALSE;

    for (guint g = 0; g < grazes->len; g++) {
        TlGraze graze = g_array_index(grazes, TlGraze, g);
        guint first = abreast_of(follow, abreast, graze.distance - follow->step);
        double end = points[first].along + rig->tongue + rig->hitch_offset + 3 * follow->step;

        for (guint i = first; graze.depth < MENDABLE && i < line->len && points[i].along < end;
             i++) {
            shifts[i] = fmax(shifts[i], 1.1 * graze.depth + 0.0015);
            any = TRUE;
        }
    }
    for (guint i = 0; i < line->len; i++)
        points[i].at = tl_point_step(points[i].at, tl_point_left(points[i].ahead), -shifts[i]);
    return any;
}

/* A new path, as far as it is clear. `*index` moves on to where a next one might start. */
static TlPath *follow_while_clear(const TlHug *hug, const TlFollow *follow, GArray *line,
                                  TlPose start, guint *index)
{
    g_autoptr(GArray) abreast = g_array_new(FALSE, FALSE, sizeof(guint));
    double tolerance = CLAMP(hug->spare / 2, 0.001, 0.015 * hug->scene->rig->swath + 0.003);

    for (guint round = 0;; round++) {
        g_autoptr(TlPath) raw = tl_follow(follow, start, *index, abreast);
        g_autoptr(TlPath) path = tl_path_fit(raw, follow->radius, tolerance);
        g_autoptr(GArray) grazes = tl_sweep_grazes(&hug->scene->sweep, path);

        if (grazes->len == 0) {
            *index = MAX(abreast_of(follow, abreast, INFINITY), *index + 1);
            return g_steal_pointer(&path);
        }
        if (round < MENDINGS && mend(hug, follow, line, grazes, abreast))
            continue;

        double blocked = g_array_index(grazes, TlGraze, grazes->len - 1).distance;
        TlPath *part = tl_path_new();
        tl_path_append_part(part, path, 0, blocked - hug->step);
        *index = index_at(follow, MAX(abreast_of(follow, abreast, blocked), *index + 1),
                          follow->radius / 3);
        return part;
    }
}

GPtrArray *tl_hug_follow(const TlHug *hug, TlRun run)
{
    GPtrArray *strokes = tl_strokes_new();
    TlStrokeRules rules = {FALSE, 0, hug->scene->rig->swath, TL_ESCAPE_THOROUGH};
    TlFollow follow;
    g_autoptr(GArray) line = line_of(hug, run, &follow);
    guint index = 0;
    TlPose start;

    while (index < follow.last && !tl_scene_is_cancelled(hug->scene) &&
           find_start(hug, &follow, &index, &start)) {
        g_autoptr(TlPath) path = follow_while_clear(hug, &follow, line, start, &index);
        TlStroke *stroke = tl_stroke_new(hug->scene, path, &rules);

        if (stroke != NULL)
            g_ptr_array_add(strokes, stroke);
    }
    return strokes;
}

static guint settling_points(const TlHug *hug)
{
    return hug->stand_off > 0 ? (guint)ceil(SETTLING * hug->ahead / hug->step) : 0;
}

TlRun tl_hug_approach(const TlHug *hug, TlRun run, guint approach)
{
    run.first -= MIN(approach, settling_points(hug));
    return run;
}

/* The middle of the contour's straightest stretch. */
static guint calmest_point(const TlHug *hug)
{
    guint span = (guint)ceil(2 * hug->scene->rig->turn_radius / hug->step);
    double most = -INFINITY;
    guint best = 0;

    for (guint i = 0; i < hug->contour->len; i += 1 + span / 4) {
        double chord = tl_point_distance(tl_contour_point(hug->contour, i).at,
                                         tl_contour_point(hug->contour, i + 3 * span).at);
        if (chord > most + 1e-3) {
            most = chord;
            best = i + span;
        }
    }
    return best;
}

static guint entry_point(const TlHug *hug, const GArray *ends)
{
    const TlScene *scene = hug->scene;
    double pitch = fmax(scene->survey->spacing, scene->rig->swath);
    /* Far enough on for the shift from one lap to the next. */
    double advance = 1.3 * sqrt(4 * scene->rig->turn_radius * pitch);
    double least = 2 * pitch + advance / 2;
    guint best = calmest_point(hug);

    for (guint s = ends->len; s-- > 0 && s + RECENT > ends->len;) {
        TlPoint aim = tl_pose_ahead(g_array_index(ends, TlPose, s), advance).at;

        for (guint i = 0; i < hug->contour->len; i++) {
            TlPoint offset = tl_point_sub(tl_contour_point(hug->contour, i).at, aim);
            if (tl_point_dot(offset, offset) < least * least) {
                least = sqrt(tl_point_dot(offset, offset));
                best = i;
            }
        }
        if (least < 2 * pitch + advance / 2)
            break;
    }
    return best;
}

TlRun tl_hug_loop(const TlHug *hug, const GArray *ends)
{
    guint first = entry_point(hug, ends);

    return (TlRun){first, first + hug->contour->len + settling_points(hug) + 1};
}

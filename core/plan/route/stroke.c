#include "core/plan/route/stroke.h"

/* Ends are trimmed to within this share of the turn radius. */
#define TRIM_STEP (1.0 / 8)

/* The escapes at the far end of a path: out of it, and into it when it is driven backwards. */
typedef struct {
    TlEscape out, in;
} End;

typedef struct {
    const TlScene *scene;
    const TlStrokeRules *rules;
    gboolean needs_out, needs_in;
} Trim;

static void drive_clear(TlDrive *drive)
{
    g_clear_pointer(&drive->path, tl_path_free);
    tl_escape_clear(&drive->head);
    tl_escape_clear(&drive->tail);
}

static void end_clear(End *end)
{
    tl_escape_clear(&end->out);
    tl_escape_clear(&end->in);
}

static TlSegment run_in_to(TlPose start, double length)
{
    return (TlSegment){tl_pose_ahead(start, -length), length, 0, TL_LEG_TURN};
}

static TlEscape find_head(const TlScene *scene, const TlPath *path, const TlStrokeRules *rules)
{
    TlSegment run_in = run_in_to(tl_path_segment(path, 0)->start, rules->run_in);
    double angle = tl_sweep_entry_angle(&scene->sweep, path, 0);

    if (rules->run_in > 0 && !tl_sweep_is_clear(&scene->sweep, &run_in, 1, &angle))
        return (TlEscape){0};
    return tl_escape_backward(scene, run_in.start, angle, rules->effort);
}

/* Whether `path` can end at `to`; if so `end` is replaced. */
static gboolean try_end(const Trim *trim, const TlPath *path, double to, End *end)
{
    const TlScene *scene = trim->scene;
    g_autoptr(TlPath) last = tl_path_new();
    End found = {0};

    tl_path_append_part(last, path, to - scene->sweep.settle - scene->rig->turn_radius, to);
    if (last->len == 0)
        return FALSE;
    if (trim->needs_out) {
        found.out = tl_escape_forward(scene, last, tl_path_end(last), trim->rules->effort);
        if (found.out.path == NULL)
            return FALSE;
    }
    if (trim->needs_in) {
        g_autoptr(TlPath) first = tl_path_reversed(last);
        found.in = find_head(scene, first, trim->rules);
        if (found.in.path == NULL) {
            end_clear(&found);
            return FALSE;
        }
    }
    end_clear(end);
    *end = found;
    return TRUE;
}

/* A new path: as much of `path` as ends with the escapes that are needed. Or NULL. */
static TlPath *trim_end(const Trim *trim, const TlPath *path, End *end)
{
    double least = fmax(trim->rules->least_length, 1e-3);
    double step = TRIM_STEP * trim->scene->rig->turn_radius;
    double good = tl_path_length(path);
    double bad = good;
    double back = 2 * step;

    if (good < least)
        return NULL;
    while (!try_end(trim, path, good, end)) {
        if (good <= least)
            return NULL;
        bad = good;
        good = fmax(good - back, least);
        back *= 2;
    }
    while (bad - good > step) {
        double middle = (good + bad) / 2;
        if (try_end(trim, path, middle, end))
            good = middle;
        else
            bad = middle;
    }

    TlPath *trimmed = tl_path_new();
    tl_path_append_part(trimmed, path, 0, good);
    return trimmed;
}

/* Takes the escapes. */
static TlDrive make_drive(const TlScene *scene, const TlPath *path, double run_in, TlEscape *head,
                          TlEscape *tail)
{
    TlDrive drive = {tl_path_new(), .out = tl_path_end(path), .head = *head, .tail = *tail};
    TlSegment straight = run_in_to(tl_path_segment(path, 0)->start, run_in);

    if (run_in > 0)
        g_array_append_val(drive.path, straight);
    tl_path_append(drive.path, path);
    drive.in = straight.start;
    drive.entry_angle = tl_sweep_entry_angle(&scene->sweep, drive.path, 0);
    *head = *tail = (TlEscape){0};
    return drive;
}

/* Finds the escapes that let a one-way stroke be driven backwards too. */
static gboolean can_reverse(const TlScene *scene, const TlPath *backward,
                            const TlStrokeRules *rules, End *start, End *finish)
{
    TlStrokeRules quick = *rules;

    quick.effort = TL_ESCAPE_QUICK;
    if (!tl_sweep_path_is_clear(&scene->sweep, backward, 0))
        return FALSE;
    finish->in = find_head(scene, backward, &quick);
    if (finish->in.path == NULL)
        return FALSE;
    start->out = tl_escape_forward(scene, backward, tl_path_end(backward), quick.effort);
    return start->out.path != NULL;
}

TlStroke *tl_stroke_new(const TlScene *scene, const TlPath *path, const TlStrokeRules *rules)
{
    End start = {0}, finish = {0};
    g_autoptr(TlPath) shorter =
        trim_end(&(Trim){scene, rules, TRUE, rules->two_way}, path, &finish);
    g_autoptr(TlPath) turned = shorter != NULL ? tl_path_reversed(shorter) : NULL;
    g_autoptr(TlPath) backward =
        turned != NULL ? trim_end(&(Trim){scene, rules, rules->two_way, TRUE}, turned, &start)
                       : NULL;
    TlStroke *stroke = NULL;

    if (backward != NULL) {
        g_autoptr(TlPath) forward = tl_path_reversed(backward);

        stroke = g_new0(TlStroke, 1);
        stroke->two_way = rules->two_way || can_reverse(scene, backward, rules, &start, &finish);
        stroke->ways[0] = make_drive(scene, forward, rules->run_in, &start.in, &finish.out);
        if (stroke->two_way)
            stroke->ways[1] = make_drive(scene, backward, rules->run_in, &finish.in, &start.out);
    }
    end_clear(&start);
    end_clear(&finish);
    return stroke;
}

void tl_stroke_free(TlStroke *stroke)
{
    drive_clear(&stroke->ways[0]);
    drive_clear(&stroke->ways[1]);
    g_free(stroke);
}

GPtrArray *tl_strokes_new(void)
{
    return g_ptr_array_new_with_free_func((GDestroyNotify)tl_stroke_free);
}

void tl_drive_append_onward(const TlScene *scene, const TlDrive *drive, TlPath *path)
{
    const TlEscape *tail = &drive->tail;
    double radius = scene->rig->turn_radius;
    TlPose pose = tail->path->len > 0 ? tl_path_end(tail->path) : drive->out;
    double side = tl_point_cross(tl_point_unit(pose.heading), tl_point_sub(tail->harbour, pose.at));

    tl_path_append(path, tail->path);
    for (guint i = 0; i < TL_HARBOUR_ARCS; i++)
        tl_path_extend(path, &pose, TL_TAU * radius / TL_HARBOUR_ARCS, copysign(1 / radius, side));
}

TlDrive *tl_drive_new_at(const TlScene *scene, TlPose pose)
{
    TlDrive *drive = g_new(TlDrive, 1);

    *drive = (TlDrive){.path = tl_path_new(), .in = pose, .out = pose};
    drive->head = tl_escape_backward(scene, pose, 0, TL_ESCAPE_THOROUGH);
    drive->tail = tl_escape_forward(scene, drive->path, pose, TL_ESCAPE_THOROUGH);
    return drive;
}

void tl_drive_free(TlDrive *drive)
{
    drive_clear(drive);
    g_free(drive);
}

#include "core/plan/cover/lanes.h"

#include "core/base/parallel.h"
#include "core/plan/cover/swerve.h"

/* How many obstacles in a row one swerve may pass. */
#define MAX_PASSED 3

/* One span of a lane, being worked along. */
typedef struct {
    const TlScene *scene;
    GPtrArray *strokes;
    TlPose lane; /* at 0 along it */
    guint number;
    double reach; /* of the rig, ahead of the trailer */

    TlPath *piece;   /* since the lane was last broken */
    double at;       /* where the piece ends or, while it is empty, would start */
    double earliest; /* where a swerve may leave the lane */
} Walk;

static void run_straight(const Walk *walk, TlPath *path, double to)
{
    TlPose pose = tl_pose_ahead(walk->lane, walk->at);

    tl_path_extend(path, &pose, to - walk->at, 0);
}

static void end_piece(Walk *walk, double to)
{
    TlStrokeRules rules = {TRUE, walk->scene->survey->run_in, 0, TL_ESCAPE_THOROUGH};

    run_straight(walk, walk->piece, to);
    TlStroke *stroke = tl_stroke_new(walk->scene, walk->piece, &rules);
    if (stroke != NULL) {
        stroke->lane = walk->number;
        g_ptr_array_add(walk->strokes, stroke);
    }
    g_array_set_size(walk->piece, 0);
}

/*
 * The robot swings out well before a swerve, whichever way it is driven, so the swerve is checked
 * with what lies before it and with the lane after it, which is free up to `free_to`.
 */
static gboolean add_swerve(Walk *walk, const TlSwerve *swerve, double free_to)
{
    double settle = walk->scene->sweep.settle;
    guint before = walk->piece->len;
    TlPose pose = tl_pose_ahead(walk->lane, swerve->from);
    g_autoptr(TlPath) around = tl_path_new();

    run_straight(walk, walk->piece, swerve->from);
    double start = tl_path_length(walk->piece);
    tl_swerve_add(walk->scene, swerve, walk->piece, &pose);
    tl_path_append_part(around, walk->piece, start - settle, INFINITY);
    tl_path_extend(around, &pose, fmin(settle, free_to - swerve->to), 0);

    g_autoptr(TlPath) reversed = tl_path_reversed(around);
    g_autoptr(TlPath) earlier = tl_path_new();
    tl_path_append_part(earlier, walk->piece, start - 2 * settle, start - settle);

    /* Driven backwards, it ends at the hitch angle that an earlier swerve calls for. */
    g_autoptr(TlPath) onward = tl_path_reversed(earlier);
    const TlSweep *sweep = &walk->scene->sweep;
    if (!tl_sweep_confirm(sweep, around, 0) ||
        !tl_sweep_confirm(sweep, reversed, tl_sweep_entry_angle(sweep, onward, 0))) {
        g_array_set_size(walk->piece, before);
        return FALSE;
    }
    walk->at = walk->earliest = swerve->to;
    return TRUE;
}

/* Ending a lane costs a turn, and the ground that the turn needs on either side. */
static gboolean is_worth_it(const TlScene *scene, const TlSwerve *swerve, double blocked,
                            guint passed)
{
    return tl_swerve_detour(scene, swerve) + blocked <=
           passed * (G_PI * scene->rig->turn_radius + 4 * scene->sweep.circle);
}

/* Swerves round the first of `blocks` and any that follow close on it. Returns how many. */
static guint pass_blocks(Walk *walk, const TlSpan *blocks, guint count)
{
    const TlScene *scene = walk->scene;
    double lookout = 2 * scene->rig->turn_radius + walk->reach;
    double blocked = 0;
    TlSwerve chosen = {0};
    guint passed = 0;

    for (guint last = 0; last < MIN(count, MAX_PASSED); last++) {
        TlSwerve swerve;

        blocked += blocks[last].to - blocks[last].from;
        if (blocks[last].to - blocks[last].from > 1.5 * scene->swerve_size)
            break;
        if (tl_swerve_find(scene, walk->lane, blocks[0].from, blocks[last].to, &swerve) &&
            swerve.from >= walk->earliest && is_worth_it(scene, &swerve, blocked, last + 1)) {
            chosen = swerve;
            passed = last + 1;
        }

        double clear_from = passed == last + 1 ? chosen.to : blocks[last].to + lookout;
        if (last + 1 == count || blocks[last + 1].from > clear_from + lookout / 2)
            break;
    }

    double free_to = passed < count ? blocks[passed].from - walk->reach : INFINITY;
    return passed > 0 && add_swerve(walk, &chosen, free_to) ? passed : 0;
}

/* `blocks` are all those on the span's lane. */
static void walk_span(Walk *walk, TlSpan span, const TlSpan *blocks, guint count)
{
    /* What stands this near beyond an end is in the way of the turn. */
    double turning = walk->scene->sweep.circle - walk->scene->sweep.keep;
    double near = fmax(walk->reach, turning);
    guint i = 0;

    walk->at = span.from;
    walk->earliest = -INFINITY;
    for (; i < count && blocks[i].to < span.from - near; i++)
        walk->earliest = blocks[i].to + walk->reach;
    while (i < count && blocks[i].from < fmax(span.to, walk->at) + near) {
        guint passed =
            blocks[i].from < span.to + near ? pass_blocks(walk, blocks + i, count - i) : 0;

        if (passed == 0) {
            end_piece(walk, fmin(span.to, blocks[i].from - walk->reach));
            walk->earliest = blocks[i].to + walk->reach;
            walk->at = fmax(span.from, walk->earliest);
        }
        i += MAX(passed, 1);
    }
    end_piece(walk, span.to);
}

/* A new GArray of TlSpan: where the middle line of each strip is too near a wall. */
static GArray *find_blocks(const TlScene *scene, TlStrips strips)
{
    g_autoptr(GArray) edges = tl_edges_of_polygons(scene->keep_out);

    strips.half_width = strips.outer_reach = 0;
    return tl_strips_cut(&strips, edges, 0);
}

/* Moves `*first` on to the blocks of `strip`, and returns how many it has. */
static guint blocks_of(const GArray *blocks, guint strip, guint *first)
{
    guint end = *first;

    for (; end < blocks->len && g_array_index(blocks, TlSpan, end).strip <= strip; end++)
        *first += g_array_index(blocks, TlSpan, end).strip < strip;
    return end - *first;
}

/* A span of a lane, with all the blocks on that lane. */
typedef struct {
    TlPose lane; /* at 0 along it */
    TlSpan span;
    const TlSpan *blocks;
    guint count;
    GPtrArray *strokes; /* made of it */
} Stint;

typedef struct {
    const TlScene *scene;
    GArray *stints;
    GPtrArray *blocks; /* of each cell */
} Stints;

static Stints stints_init(const TlScene *scene, const GArray *layout)
{
    Stints all = {scene, g_array_new(FALSE, FALSE, sizeof(Stint)),
                  g_ptr_array_new_with_free_func((GDestroyNotify)g_array_unref)};

    for (guint c = 0; c < layout->len; c++) {
        const TlCell *cell = &g_array_index(layout, TlCell, c);
        GArray *blocks = find_blocks(scene, cell->strips);
        guint first = 0;

        g_ptr_array_add(all.blocks, blocks);
        for (guint i = 0; i < cell->spans->len; i++) {
            TlSpan span = g_array_index(cell->spans, TlSpan, i);
            guint count = blocks_of(blocks, span.strip, &first);
            Stint stint = {tl_strips_pose(&cell->strips, span.strip, 0), span,
                           count > 0 ? &g_array_index(blocks, TlSpan, first) : NULL, count};

            /* A strip that only touches a corner still gets a pass that can be seen and driven. */
            stint.span.to = fmax(span.to, span.from + scene->rig->swath / 10);
            g_array_append_val(all.stints, stint);
        }
    }
    return all;
}

static void stints_clear(Stints *all)
{
    g_array_unref(all->stints);
    g_ptr_array_unref(all->blocks);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Stints, stints_clear)

static void walk_stint(guint index, gpointer data)
{
    const Stints *all = data;
    const TlRig *rig = all->scene->rig;
    Stint *stint = &g_array_index(all->stints, Stint, index);
    g_autoptr(TlPath) piece = tl_path_new();
    Walk walk = {all->scene,
                 tl_strokes_new(),
                 stint->lane,
                 stint->span.strip,
                 rig->tongue + rig->hitch_offset,
                 piece};

    stint->strokes = walk.strokes;
    if (!tl_scene_is_cancelled(all->scene))
        walk_span(&walk, stint->span, stint->blocks, stint->count);
}

GPtrArray *tl_lanes_make(const TlScene *scene, const GArray *layout)
{
    g_auto(Stints) all = stints_init(scene, layout);
    GPtrArray *strokes = tl_strokes_new();

    tl_parallel(all.stints->len, walk_stint, &all);
    for (guint i = 0; i < all.stints->len; i++)
        g_ptr_array_extend_and_steal(strokes, g_array_index(all.stints, Stint, i).strokes);
    return strokes;
}

TlPath *tl_lanes_longest_clear(const TlScene *scene, const GArray *layout)
{
    g_auto(Stints) all = stints_init(scene, layout);
    double reach = scene->rig->tongue + scene->rig->hitch_offset;
    TlSegment longest = {.length = 0};

    for (guint i = 0; i < all.stints->len; i++) {
        const Stint *stint = &g_array_index(all.stints, Stint, i);
        double from = stint->span.from;

        for (guint k = 0; k <= stint->count; k++) {
            const TlSpan *block = k < stint->count ? &stint->blocks[k] : NULL;
            double to = block != NULL ? fmin(stint->span.to, block->from - reach) : stint->span.to;

            if (to - from > longest.length)
                longest = (TlSegment){tl_pose_ahead(stint->lane, from), to - from};
            from = block != NULL ? fmax(from, block->to) : from;
        }
    }
    return longest.length > 0 ? g_array_append_vals(tl_path_new(), &longest, 1) : NULL;
}

#include "core/plan/cover/patches.h"

#include "core/base/heap.h"
#include "core/base/index.h"
#include "core/base/parallel.h"

#define HEADINGS 18
#define LINES_TO_TRY 3
#define PATCHES_A_SPOT 4

/* Spots that are worked on at once. Fixed, so that the plan does not depend on the processor. */
#define BATCH 12

/* A band is weighed in this many slices across. */
#define SLICES 4

typedef struct {
    const TlScene *scene;
    const TlShards *uncovered;
    double width, price;
    double window;  /* how far to either side of a spot its ground is weighed */
    double turning; /* clear way that the rig needs beyond either end */
    GArray *grains; /* round the spot in hand */
} Patcher;

typedef struct {
    TlPose pose;
    double gain;
} Line;

/* The least ground that is worth a patch of `length`, with its way there and back. */
static double least_gain(const Patcher *patcher, double length)
{
    return patcher->width * (length + 8 * patcher->scene->rig->turn_radius) / patcher->price;
}

static double gain_of(const Patcher *patcher, TlPose pose)
{
    TlPoint ahead = tl_point_unit(pose.heading);
    double gain = 0;

    for (guint i = 0; i < patcher->grains->len; i++) {
        TlGrain grain = g_array_index(patcher->grains, TlGrain, i);
        TlPoint offset = tl_point_sub(grain.at, pose.at);
        if (fabs(tl_point_cross(ahead, offset)) < patcher->width / 2 &&
            fabs(tl_point_dot(ahead, offset)) < patcher->window)
            gain += grain.area;
    }
    return gain;
}

static TlPose shifted(TlPose pose, double left)
{
    return (TlPose){tl_point_step(pose.at, tl_point_left(tl_point_unit(pose.heading)), left),
                    pose.heading};
}

/* Of the bands at `pose`'s heading that hold its place, the one over the most ground. */
static Line richest_band(const Patcher *patcher, TlPose pose)
{
    TlPoint ahead = tl_point_unit(pose.heading);
    double slice = patcher->width / SLICES;
    double slices[2 * SLICES - 1] = {0};
    Line best = {pose, 0};

    for (guint i = 0; i < patcher->grains->len; i++) {
        TlGrain grain = g_array_index(patcher->grains, TlGrain, i);
        TlPoint offset = tl_point_sub(grain.at, pose.at);
        double at = tl_point_cross(ahead, offset) / slice + SLICES - 0.5;
        if (at >= 0 && at < 2 * SLICES - 1 && fabs(tl_point_dot(ahead, offset)) < patcher->window)
            slices[(guint)at] += grain.area;
    }
    for (guint first = 0; first < SLICES; first++) {
        double gain = 0;
        for (guint k = 0; k < SLICES; k++)
            gain += slices[first + k];
        if (gain > best.gain)
            best = (Line){shifted(pose, (first - (SLICES - 1) / 2.0) * slice), gain};
    }
    return best;
}

static double room_along(const Patcher *patcher, TlPose pose, double from, double to)
{
    const TlSweep *sweep = &patcher->scene->sweep;
    TlEdge line = {tl_pose_ahead(pose, from).at, tl_pose_ahead(pose, to).at};

    return tl_edge_tree_distance(sweep->walls, line, sweep->keep) - sweep->keep;
}

/* Moves the line sideways, by less than its width, until the rig can drive it. */
static gboolean make_room(const Patcher *patcher, Line *line)
{
    double room = room_along(patcher, line->pose, -patcher->turning, patcher->turning);

    for (int side = 1; side >= -1 && room < 0; side -= 2) {
        double shift = 0, lacking = -room;

        for (guint attempt = 0; attempt < 3 && shift + lacking < patcher->width; attempt++) {
            shift += lacking + TL_SWEEP_MARGIN;

            TlPose pose = shifted(line->pose, side * shift);
            double now = room_along(patcher, pose, -patcher->turning, patcher->turning);
            if (now >= 0) {
                *line = (Line){pose, gain_of(patcher, pose)};
                return TRUE;
            }
            if (-now >= lacking)
                break;
            lacking = -now;
        }
    }
    return room >= 0;
}

/* The heading along which the ground round the spot is most spread out. */
static double main_axis(const Patcher *patcher, TlPoint spot)
{
    TlPoint moments = {0, 0};

    for (guint i = 0; i < patcher->grains->len; i++) {
        TlGrain grain = g_array_index(patcher->grains, TlGrain, i);
        TlPoint offset = tl_point_sub(grain.at, spot);
        moments = tl_point_step(
            moments, (TlPoint){offset.x * offset.x - offset.y * offset.y, 2 * offset.x * offset.y},
            grain.area);
    }
    return atan2(moments.y, moments.x) / 2;
}

static void find_lines(const Patcher *patcher, TlPoint spot, Line best[LINES_TO_TRY])
{
    double axis = main_axis(patcher, spot);

    for (guint i = 0; i < LINES_TO_TRY; i++)
        best[i].gain = 0.7 * least_gain(patcher, 0);
    for (guint h = 0; h < HEADINGS; h++) {
        Line line = richest_band(patcher, (TlPose){spot, axis + G_PI * h / HEADINGS});
        guint at = LINES_TO_TRY - 1;

        if (line.gain <= best[at].gain || !make_room(patcher, &line) || line.gain <= best[at].gain)
            continue;
        for (; at > 0 && best[at - 1].gain < line.gain; at--)
            best[at] = best[at - 1];
        best[at] = line;
    }
}

/* How far ahead of `pose` the patch should run: on for as long as ground keeps coming. */
static double extent(const Patcher *patcher, TlPose pose)
{
    double step = patcher->width / 2;
    double end = step;

    for (guint k = 1; k * step < end + 2 * patcher->window; k++) {
        double from = k * step, to = from + step;

        if (room_along(patcher, pose, from, to + patcher->turning - step) < 0)
            break;
        if (tl_shards_area_along(patcher->uncovered, tl_pose_ahead(pose, from).at,
                                 tl_pose_ahead(pose, to).at,
                                 patcher->width) > 0.08 * step * patcher->width)
            end = to;
    }
    return end;
}

static gboolean is_worth_it(const Patcher *patcher, const TlPath *path)
{
    return tl_shards_area_under(patcher->uncovered, path, patcher->width) >=
           least_gain(patcher, tl_path_length(path));
}

static TlStroke *make_patch(const Patcher *patcher, TlPose pose)
{
    const TlScene *scene = patcher->scene;
    TlStrokeRules rules = {FALSE, 0, patcher->width / 2, TL_ESCAPE_QUICK};
    double behind = extent(patcher, tl_pose_reversed(pose));
    TlSegment line = {tl_pose_ahead(pose, -behind), behind + extent(patcher, pose)};
    g_autoptr(TlPath) path = g_array_append_vals(tl_path_new(), &line, 1);

    if (!is_worth_it(patcher, path) || !tl_scene_is_open(scene, pose.at) ||
        !tl_sweep_path_is_clear(&scene->sweep, path, 0))
        return NULL;

    g_autoptr(TlStroke) stroke = tl_stroke_new(scene, path, &rules);
    if (stroke == NULL || !is_worth_it(patcher, stroke->ways[0].path))
        return NULL;
    return g_steal_pointer(&stroke);
}

/* The grain that is nearest to the middle of what is left within a width of `spot`. */
static gboolean find_seed(const Patcher *patcher, TlPoint spot, TlPoint *seed)
{
    TlPoint moment = {0, 0};
    double near = 0, all = 0, least = INFINITY;

    for (guint i = 0; i < patcher->grains->len; i++) {
        TlGrain grain = g_array_index(patcher->grains, TlGrain, i);
        all += grain.area;
        if (tl_point_distance(grain.at, spot) < 1.5 * patcher->width) {
            near += grain.area;
            moment = tl_point_step(moment, tl_point_sub(grain.at, spot), grain.area);
        }
    }
    if (all < least_gain(patcher, 0) || near < least_gain(patcher, 0) / 4)
        return FALSE;
    for (guint i = 0; i < patcher->grains->len; i++) {
        TlPoint at = g_array_index(patcher->grains, TlGrain, i).at;
        double distance = tl_point_distance(at, tl_point_step(spot, moment, 1 / near));
        if (distance < least) {
            least = distance;
            *seed = at;
        }
    }
    return TRUE;
}

static TlStroke *patch_spot(const Patcher *patcher, TlPoint spot)
{
    Line lines[LINES_TO_TRY] = {0};
    TlPoint seed = spot;

    tl_shards_grains(patcher->uncovered, tl_box_grown((TlBox){spot, spot}, patcher->window),
                     patcher->width / 2, patcher->grains);
    if (!find_seed(patcher, spot, &seed))
        return NULL;
    find_lines(patcher, seed, lines);
    for (guint i = 0; i < LINES_TO_TRY && lines[i].gain > 0.7 * least_gain(patcher, 0); i++) {
        TlStroke *stroke = make_patch(patcher, lines[i].pose);
        if (stroke != NULL)
            return stroke;
    }
    return NULL;
}

/* A new GArray of TlGrain: what is left, gathered into squares two widths across. */
static GArray *find_spots(const Patcher *patcher)
{
    g_autoptr(GArray) grains = g_array_new(FALSE, FALSE, sizeof(TlGrain));
    g_autoptr(TlIndex) squares = tl_index_new();
    GArray *spots = g_array_new(FALSE, TRUE, sizeof(TlGrain));

    tl_shards_grains(patcher->uncovered, patcher->scene->world, patcher->width, grains);
    for (guint i = 0; i < grains->len; i++) {
        TlGrain grain = g_array_index(grains, TlGrain, i);
        TlPoint offset = tl_point_sub(grain.at, patcher->scene->world.min);
        guint *slot = tl_index_slot(squares, (guint64)(offset.x / (2 * patcher->width)) << 32 |
                                                 (guint64)(offset.y / (2 * patcher->width)));

        if (*slot == TL_INDEX_NONE)
            *slot = g_array_set_size(spots, spots->len + 1)->len - 1;

        TlGrain *spot = &g_array_index(spots, TlGrain, *slot);
        spot->area += grain.area;
        spot->at = tl_point_between(spot->at, grain.at, grain.area / spot->area);
    }
    return spots;
}

typedef struct {
    TlPoint at;
    guint made;
    TlStroke *offer;
    double gain; /* of the offer, when it was made */
} Spot;

typedef struct {
    Patcher patcher;
    Spot spots[BATCH];
    guint count;
} Batch;

static void make_offer(guint index, gpointer data)
{
    Batch *batch = data;
    Spot *spot = &batch->spots[index];
    g_autoptr(GArray) grains = g_array_new(FALSE, FALSE, sizeof(TlGrain));
    Patcher patcher = batch->patcher;

    patcher.grains = grains;
    spot->offer = patch_spot(&patcher, spot->at);
    if (spot->offer != NULL)
        spot->gain =
            tl_shards_area_under(patcher.uncovered, spot->offer->ways[0].path, patcher.width);
}

/* Takes the offers whose ground no earlier one took, and keeps the spots that may yield more. */
static void take_offers(Batch *batch, TlRooms *rooms, TlShards *uncovered, GPtrArray *strokes)
{
    double width = batch->patcher.width;
    guint kept = 0;

    for (guint i = 0; i < batch->count; i++) {
        Spot spot = batch->spots[i];
        g_autoptr(TlStroke) offer = spot.offer;

        if (offer == NULL || !tl_rooms_reach_stroke(rooms, offer))
            continue;
        if (tl_shards_area_under(uncovered, offer->ways[0].path, width) > 0.95 * spot.gain) {
            tl_shards_cut(uncovered, offer->ways[0].path, width);
            g_ptr_array_add(strokes, g_steal_pointer(&offer));
            spot.made++;
        }
        if (spot.made < PATCHES_A_SPOT)
            batch->spots[kept++] = spot;
    }
    batch->count = kept;
}

void tl_patches_add(const TlScene *scene, TlRooms *rooms, TlShards *uncovered, double width,
                    double price, GPtrArray *strokes)
{
    const TlRig *rig = scene->rig;
    Batch batch = {{
        scene,
        uncovered,
        width,
        price,
        .window = CLAMP(rig->turn_radius, 3 * width, 8 * width),
        .turning = fmax(scene->sweep.circle - scene->sweep.keep, rig->tongue + rig->hitch_offset) +
                   width / 2,
    }};
    g_autoptr(GArray) spots = find_spots(&batch.patcher);
    g_autoptr(TlHeap) by_area = tl_heap_new();
    guint index = 0;

    for (guint i = 0; i < spots->len; i++) {
        if (g_array_index(spots, TlGrain, i).area >= least_gain(&batch.patcher, 0) / 5)
            tl_heap_push(by_area, -g_array_index(spots, TlGrain, i).area, i);
    }
    while ((by_area->len > 0 || batch.count > 0) && !tl_scene_is_cancelled(scene)) {
        while (batch.count < BATCH && tl_heap_pop(by_area, NULL, &index))
            batch.spots[batch.count++] = (Spot){g_array_index(spots, TlGrain, index).at};
        tl_parallel(batch.count, make_offer, &batch);
        take_offers(&batch, rooms, uncovered, strokes);
    }
}

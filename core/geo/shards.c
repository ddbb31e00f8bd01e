#include "core/geo/shards.h"

#include <string.h>

#include "core/base/parallel.h"
#include "core/geo/convex-private.h"
#include "core/geo/trapezoids.h"

#define MAX_TILES 250000
#define DUST 1e-9 /* m² */

/* Arcs are cut as chords that stray from them by this much at most, in metres. */
#define CHORD_ERROR 0.002

/* Cuts are this much wider to either side, so that swaths which just meet leave nothing between. */
#define SEAM_ALLOWANCE 1e-5

/* Rows of tiles are cut in so many bands at once; fixed, so that the cores make no difference. */
#define BANDS 6
#define WORTH_SHARING 50 /* segments */

typedef struct Shard {
    struct Shard *next;
    TlBox box;
    guint count;
    TlConvexCorner corners[];
} Shard;

struct TlShards {
    TlTiling tiling;
    Shard **tiles;
    guint next_lines[BANDS]; /* each band numbers every BANDS-th line */
};

/* The rows that one thread cuts, from the first up to the end. */
typedef struct {
    guint first_row, end_row;
    guint next_line;
} Band;

/* A convex piece of a swath. */
typedef struct {
    TlPoint corners[4];
    TlHalfPlane sides[4];
    TlBox box;
} Blade;

typedef struct {
    guint first_column, last_column, first_row, last_row;
} TileRange;

static void load(const Shard *shard, TlConvex *convex)
{
    convex->count = shard->count;
    memcpy(convex->corners, shard->corners, shard->count * sizeof(TlConvexCorner));
}

static guint new_line(Band *band)
{
    return band->next_line += BANDS;
}

static void store(Band *band, Shard **list, TlConvex *convex)
{
    if (convex->count < 3 || tl_convex_area(convex->corners, convex->count, NULL) < DUST)
        return;
    if (convex->count > TL_CONVEX_MAX_CORNERS - 6) {
        TlConvex half = {.count = convex->count / 2 + 1};
        guint rest = convex->count - half.count + 1;

        memcpy(half.corners, convex->corners + rest - 1, half.count * sizeof(TlConvexCorner));
        convex->count = rest;
        convex->corners[rest - 1].line = new_line(band);
        half.corners[half.count++] =
            (TlConvexCorner){convex->corners[0].at, convex->corners[rest - 1].line};
        store(band, list, &half);
    }

    Shard *shard = g_malloc(sizeof(Shard) + convex->count * sizeof(TlConvexCorner));
    *shard = (Shard){*list, TL_BOX_EMPTY, convex->count};
    for (guint i = 0; i < convex->count; i++) {
        shard->corners[i] = convex->corners[i];
        tl_box_include(&shard->box, convex->corners[i].at);
    }
    *list = shard;
}

static void store_trapezoid(guint tile, TlConvex *trapezoid, gpointer data)
{
    TlShards *shards = data;

    /* With so few corners it is not split, and needs no band. */
    store(NULL, &shards->tiles[tile], trapezoid);
}

TlShards *tl_shards_new(const GPtrArray *polygons, double tile)
{
    TlShards *shards = g_new0(TlShards, 1);
    TlBox box = TL_BOX_EMPTY;

    for (guint i = 0; i < polygons->len; i++)
        tl_box_include_box(&box, tl_polygon_bounds(polygons->pdata[i]));
    box = tl_box_grown(tl_box_is_empty(box) ? (TlBox){{0, 0}, {0, 0}} : box, tile / 7);

    TlPoint size = tl_point_sub(box.max, box.min);
    tile = fmax(tile, sqrt(size.x * size.y / MAX_TILES));
    shards->tiling =
        (TlTiling){box.min, tile, (guint)ceil(size.x / tile), (guint)ceil(size.y / tile)};
    shards->tiles = g_new0(Shard *, (gsize)shards->tiling.columns * shards->tiling.rows);
    tl_trapezoids(polygons, &shards->tiling, &shards->next_lines[0], store_trapezoid, shards);
    for (guint i = 1; i < BANDS; i++)
        shards->next_lines[i] = shards->next_lines[0] + i;
    return shards;
}

static guint tile_count(const TlShards *shards)
{
    return shards->tiling.columns * shards->tiling.rows;
}

void tl_shards_free(TlShards *shards)
{
    for (guint i = 0; i < tile_count(shards); i++) {
        for (Shard *shard = shards->tiles[i], *next = NULL; shard != NULL; shard = next) {
            next = shard->next;
            g_free(shard);
        }
    }
    g_free(shards->tiles);
    g_free(shards);
}

static guint tile_along(double offset, double tile, guint count)
{
    return (guint)CLAMP(offset / tile, 0, count - 1);
}

static TileRange tiles_under(const TlShards *shards, TlBox box)
{
    const TlTiling *tiling = &shards->tiling;
    TlPoint low = tl_point_sub(box.min, tiling->origin);
    TlPoint high = tl_point_sub(box.max, tiling->origin);

    return (TileRange){
        tile_along(low.x, tiling->size, tiling->columns),
        tile_along(high.x, tiling->size, tiling->columns),
        tile_along(low.y, tiling->size, tiling->rows),
        tile_along(high.y, tiling->size, tiling->rows),
    };
}

/* The part of the blade's box that it takes up in one row of tiles. */
static TlBox blade_in_row(const TlShards *shards, const Blade *blade, guint row)
{
    double bottom = shards->tiling.origin.y + row * shards->tiling.size;
    double top = bottom + shards->tiling.size;
    TlBox box = TL_BOX_EMPTY;

    if (blade->box.max.x - blade->box.min.x < shards->tiling.size)
        return blade->box;
    for (guint i = 0; i < 4; i++) {
        TlPoint a = blade->corners[i], b = blade->corners[(i + 1) % 4];
        if (a.y == b.y || MAX(a.y, b.y) < bottom || MIN(a.y, b.y) > top)
            continue;
        tl_box_include(&box, tl_point_between(a, b, (CLAMP(a.y, bottom, top) - a.y) / (b.y - a.y)));
        tl_box_include(&box, tl_point_between(a, b, (CLAMP(b.y, bottom, top) - a.y) / (b.y - a.y)));
    }
    return box;
}

static double area_under_blade(const Shard *shard, const Blade *blade)
{
    TlConvex inside;

    if (!tl_box_meets(shard->box, blade->box))
        return 0;
    load(shard, &inside);
    for (guint i = 0; i < 4 && inside.count > 0; i++)
        tl_convex_split(&inside, &blade->sides[i], NULL);
    return tl_convex_area(inside.corners, inside.count, NULL);
}

static void cut_tile(Band *band, Shard **tile, const Blade *blade)
{
    Shard *made = NULL;

    while (*tile != NULL) {
        Shard *shard = *tile;
        TlConvex inside, outside;

        if (area_under_blade(shard, blade) < DUST / 10) {
            tile = &shard->next;
            continue;
        }
        load(shard, &inside);
        for (guint i = 0; i < 4; i++) {
            tl_convex_split(&inside, &blade->sides[i], &outside);
            store(band, &made, &outside);
        }
        *tile = shard->next;
        g_free(shard);
    }
    *tile = made;
}

/* Cuts within a band; with NULL for that, returns the area under the blade instead. */
static double apply_blade(const TlShards *shards, Band *cutting, const TlPoint corners[4])
{
    Blade blade = {.box = TL_BOX_EMPTY};
    gboolean is_sharp = FALSE;
    double area = 0;

    for (guint i = 0; i < 4; i++) {
        blade.corners[i] = corners[i];
        tl_box_include(&blade.box, corners[i]);
    }

    TileRange rows = tiles_under(shards, blade.box);
    if (cutting != NULL) {
        rows.first_row = MAX(rows.first_row, cutting->first_row);
        rows.last_row = MIN(rows.last_row, cutting->end_row - 1);
    }
    for (guint row = rows.first_row; row <= rows.last_row; row++) {
        TileRange range = tiles_under(shards, blade_in_row(shards, &blade, row));

        for (guint column = range.first_column; column <= range.last_column; column++) {
            Shard **tile = &shards->tiles[row * shards->tiling.columns + column];
            if (*tile == NULL)
                continue;
            /* The ends come first: what lies ahead then stays in one piece for the next blade. */
            for (guint i = 0; i < 4 && !is_sharp; i++) {
                guint side = (2 * i + 1 + i / 2) % 4;
                blade.sides[i] = tl_half_plane(corners[side], corners[(side + 1) % 4],
                                               cutting != NULL ? new_line(cutting) : 0);
            }
            is_sharp = TRUE;
            if (cutting != NULL)
                cut_tile(cutting, tile, &blade);
            for (const Shard *shard = *tile; cutting == NULL && shard != NULL; shard = shard->next)
                area += area_under_blade(shard, &blade);
        }
    }
    return area;
}

static double apply_segment(const TlShards *shards, Band *cutting, const TlSegment *segment,
                            double width)
{
    double half = width / 2 + SEAM_ALLOWANCE;
    double bend = fabs(segment->curvature);
    /* A swath wider than its turn folds over at the centre; the fold is not counted. */
    double inner = bend > 0 ? fmin(half, 0.999 / bend) : half;
    double left = segment->curvature > 0 ? inner : half;
    double right = segment->curvature < 0 ? inner : half;
    guint steps =
        (guint)fmax(ceil(segment->length * sqrt(bend * (1 + bend * half) / (8 * CHORD_ERROR))), 1);
    TlPoint corners[4] = {0};
    double area = 0;

    for (guint k = 0; k <= steps; k++) {
        double along = (segment->length + 2 * SEAM_ALLOWANCE) * k / steps - SEAM_ALLOWANCE;
        TlPose pose = tl_segment_pose(segment, along);
        TlPoint across = tl_point_left(tl_point_unit(pose.heading));

        corners[0] = corners[1];
        corners[3] = corners[2];
        corners[1] = tl_point_step(pose.at, across, -right);
        corners[2] = tl_point_step(pose.at, across, left);
        if (k > 0)
            area += apply_blade(shards, cutting, corners);
    }
    return area;
}

typedef struct {
    TlShards *shards;
    const TlPath *path; /* or else quads */
    double width;
    const GArray *quads;
} Cut;

static void cut_band(guint index, gpointer data)
{
    const Cut *cut = data;
    TlShards *shards = cut->shards;
    guint rows = shards->tiling.rows;
    Band band = {rows * index / BANDS, rows * (index + 1) / BANDS, shards->next_lines[index]};

    if (band.first_row == band.end_row)
        return;
    for (guint i = 0; cut->quads != NULL && i < cut->quads->len; i++)
        apply_blade(shards, &band, g_array_index(cut->quads, TlQuad, i).corners);
    for (guint i = 0; cut->path != NULL && i < cut->path->len; i++) {
        const TlSegment *segment = tl_path_segment(cut->path, i);
        TileRange reach =
            tiles_under(shards, tl_box_grown((TlBox){segment->start.at, segment->start.at},
                                             segment->length + cut->width));

        if (reach.first_row < band.end_row && reach.last_row >= band.first_row)
            apply_segment(shards, &band, segment, cut->width);
    }
    shards->next_lines[index] = band.next_line;
}

void tl_shards_cut(TlShards *shards, const TlPath *path, double width)
{
    Cut cut = {shards, path, width};

    if (path->len >= WORTH_SHARING) {
        tl_parallel(BANDS, cut_band, &cut);
        return;
    }
    for (guint i = 0; i < BANDS; i++)
        cut_band(i, &cut);
}

double tl_shards_area_under(const TlShards *shards, const TlPath *path, double width)
{
    double area = 0;

    for (guint i = 0; i < path->len; i++)
        area += apply_segment(shards, NULL, tl_path_segment(path, i), width);
    return area;
}

double tl_shards_area_along(const TlShards *shards, TlPoint from, TlPoint to, double width)
{
    TlSegment line = {{from, tl_point_heading_to(from, to)}, tl_point_distance(from, to)};

    return apply_segment(shards, NULL, &line, width);
}

void tl_shards_cut_quads(TlShards *shards, const GArray *quads)
{
    tl_parallel(BANDS, cut_band, &(Cut){shards, .quads = quads});
}

double tl_shards_area_under_quads(const TlShards *shards, const GArray *quads)
{
    double area = 0;

    for (guint i = 0; i < quads->len; i++)
        area += apply_blade(shards, NULL, g_array_index(quads, TlQuad, i).corners);
    return area;
}

double tl_shards_area(const TlShards *shards)
{
    double area = 0;

    for (guint i = 0; i < tile_count(shards); i++) {
        for (const Shard *shard = shards->tiles[i]; shard != NULL; shard = shard->next)
            area += tl_convex_area(shard->corners, shard->count, NULL);
    }
    return area;
}

static void grind(TlConvex *convex, TlBox within, double size, GArray *grains)
{
    TlBox box = TL_BOX_EMPTY;
    TlGrain grain;

    for (guint i = 0; i < convex->count; i++)
        tl_box_include(&box, convex->corners[i].at);
    if (!tl_box_meets(box, within))
        return;
    grain.area = tl_convex_area(convex->corners, convex->count, &grain.at);

    TlPoint extent = tl_point_sub(box.max, box.min);
    double longer = MAX(extent.x, extent.y);
    /* Hairlines are worth no one's trouble. */
    if (grain.area < longer * size / 20)
        return;
    if (longer <= size || convex->count + 2 >= TL_CONVEX_MAX_CORNERS) {
        g_array_append_val(grains, grain);
        return;
    }

    TlHalfPlane plane = {tl_point_between(box.min, box.max, 0.5),
                         extent.x > extent.y ? (TlPoint){0, 1} : (TlPoint){1, 0}, 0};
    TlConvex other;
    tl_convex_split(convex, &plane, &other);
    grind(convex, within, size, grains);
    grind(&other, within, size, grains);
}

void tl_shards_grains(const TlShards *shards, TlBox box, double size, GArray *grains)
{
    TileRange range = tiles_under(shards, box);

    for (guint row = range.first_row; row <= range.last_row; row++) {
        for (guint column = range.first_column; column <= range.last_column; column++) {
            const Shard *shard = shards->tiles[row * shards->tiling.columns + column];
            for (; shard != NULL; shard = shard->next) {
                TlConvex convex;
                if (!tl_box_meets(shard->box, box))
                    continue;
                load(shard, &convex);
                grind(&convex, box, size, grains);
            }
        }
    }
}

GPtrArray *tl_shards_to_polygons(const TlShards *shards, double least_area)
{
    g_autoptr(GArray) seams = g_array_new(FALSE, FALSE, sizeof(TlSeam));

    for (guint i = 0; i < tile_count(shards); i++) {
        for (const Shard *shard = shards->tiles[i]; shard != NULL; shard = shard->next) {
            for (guint k = 0; k < shard->count; k++) {
                TlSeam seam = {shard->corners[k].at, shard->corners[(k + 1) % shard->count].at,
                               shard->corners[k].line};
                g_array_append_val(seams, seam);
            }
        }
    }
    return tl_seams_merge(seams, least_area);
}

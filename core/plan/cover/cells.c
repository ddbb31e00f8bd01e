/*
 * What lanes waste is a sum over the edges they end on, so with running totals round an outline
 * any chord across it can be priced at every heading without laying a lane.
 */
#include "core/plan/cover/cells.h"

#define SWEPT_HEADINGS 24
#define EDGE_HEADINGS 12
#define MAX_CORNERS 300
#define MAX_DEPTH 12

typedef struct {
    const GArray *ring; /* anticlockwise */
    const TlLaneRules *rules;
    guint count; /* of headings */
    TlPoint directions[SWEPT_HEADINGS + EDGE_HEADINGS];
    double *totals; /* [corner][heading]: the cost of all edges before the corner */
} Prices;

/* From a corner to a point on the edge that leaves corner `edge`. */
typedef struct {
    guint corner, edge;
    TlPoint end;
    double cost; /* of both parts, each at its best heading */
} Chord;

static double price_edge(const Prices *prices, TlPoint from, TlPoint to, guint heading)
{
    TlPoint edge = tl_point_sub(to, from);

    return tl_lanes_edge_cost(prices->rules, fabs(tl_point_dot(prices->directions[heading], edge)),
                              fabs(tl_point_cross(prices->directions[heading], edge)));
}

static double *totals_at(const Prices *prices, guint corner)
{
    return prices->totals + (gsize)corner * prices->count;
}

static void prices_init(Prices *prices, const GArray *ring, const TlLaneRules *rules)
{
    g_autoptr(GArray) edges = g_array_new(FALSE, FALSE, sizeof(TlEdge));
    g_autoptr(GArray) headings = g_array_new(FALSE, FALSE, sizeof(double));

    tl_edges_add_ring(edges, ring);
    tl_longest_headings(edges, EDGE_HEADINGS, headings);
    *prices = (Prices){ring, rules, SWEPT_HEADINGS + headings->len};
    for (guint h = 0; h < prices->count; h++)
        prices->directions[h] =
            tl_point_unit(h < SWEPT_HEADINGS ? G_PI * h / SWEPT_HEADINGS
                                             : g_array_index(headings, double, h - SWEPT_HEADINGS));
    prices->totals = g_new0(double, (gsize)(ring->len + 1) * prices->count);
    for (guint i = 0; i < ring->len; i++) {
        for (guint h = 0; h < prices->count; h++)
            totals_at(prices, i + 1)[h] =
                totals_at(prices, i)[h] +
                price_edge(prices, tl_ring_corner(ring, i), tl_ring_corner(ring, i + 1), h);
    }
}

static double price_whole(const Prices *prices)
{
    double least = INFINITY;

    for (guint h = 0; h < prices->count; h++)
        least = fmin(least, totals_at(prices, prices->ring->len)[h]);
    return least;
}

static double price_chord(const Prices *prices, const Chord *chord)
{
    TlPoint start = tl_ring_corner(prices->ring, chord->edge);
    double share = tl_point_distance(start, chord->end) /
                   tl_point_distance(start, tl_ring_corner(prices->ring, chord->edge + 1));
    double least[2] = {INFINITY, INFINITY};

    for (guint h = 0; h < prices->count; h++) {
        double whole = totals_at(prices, prices->ring->len)[h];
        double before = totals_at(prices, chord->edge)[h];
        double part = before + share * (totals_at(prices, chord->edge + 1)[h] - before) -
                      totals_at(prices, chord->corner)[h] +
                      (chord->edge < chord->corner ? whole : 0);
        double cut = price_edge(prices, tl_ring_corner(prices->ring, chord->corner), chord->end, h);

        least[0] = MIN(least[0], part + cut);
        least[1] = MIN(least[1], whole - part + cut);
    }
    return least[0] + least[1];
}

/* Finds where a ray from the chord's corner first meets the ring. */
static gboolean cast(const GArray *ring, TlPoint direction, Chord *chord)
{
    TlPoint from = tl_ring_corner(ring, chord->corner);
    double nearest = INFINITY;

    for (guint i = 0; i < ring->len; i++) {
        TlPoint start = tl_ring_corner(ring, i);
        TlPoint edge = tl_point_sub(tl_ring_corner(ring, i + 1), start);
        TlPoint offset = tl_point_sub(start, from);
        double turn = tl_point_cross(direction, edge);

        if (turn <= 0 || i == chord->corner || (i + 1) % ring->len == chord->corner)
            continue;

        double distance = tl_point_cross(offset, edge) / turn;
        double share = tl_point_cross(offset, direction) / turn;
        if (distance > 0 && distance < nearest && share >= 0 && share <= 1) {
            nearest = distance;
            chord->edge = i;
            chord->end = tl_point_step(start, edge, share);
        }
    }
    return isfinite(nearest);
}

/* Chords start at inward corners: on along either edge, square to either, or half-way between. */
static Chord best_chord(const Prices *prices)
{
    const GArray *ring = prices->ring;
    Chord best = {.cost = INFINITY};

    for (guint i = 0; i < ring->len; i++) {
        TlPoint at = tl_ring_corner(ring, i);
        double arriving = tl_point_heading_to(tl_ring_corner(ring, i + ring->len - 1), at);
        double leaving = tl_point_heading_to(at, tl_ring_corner(ring, i + 1));
        double bend = tl_angle_wrap(arriving - leaving);
        const double turns[] = {bend, G_PI, G_PI_2, bend + G_PI_2, (bend + G_PI) / 2};

        for (guint k = 0; k < G_N_ELEMENTS(turns) && bend > 0; k++) {
            Chord chord = {.corner = i};
            if (!cast(ring, tl_point_unit(leaving + turns[k]), &chord))
                continue;
            chord.cost = price_chord(prices, &chord);
            if (chord.cost < best.cost)
                best = chord;
        }
    }
    return best;
}

static void add_corner(GArray *ring, TlPoint corner)
{
    if (ring->len == 0 || (tl_point_distance(corner, tl_ring_corner(ring, 0)) > 1e-9 &&
                           tl_point_distance(corner, tl_ring_corner(ring, ring->len - 1)) > 1e-9))
        g_array_append_val(ring, corner);
}

/* The corners from `first` to `last`, round the ring, and then `extra`. */
static GArray *part_of(const GArray *ring, guint first, guint last, TlPoint extra)
{
    GArray *part = g_array_new(FALSE, FALSE, sizeof(TlPoint));

    for (guint i = first; i <= (last < first ? last + ring->len : last); i++)
        add_corner(part, tl_ring_corner(ring, i));
    add_corner(part, extra);
    return part;
}

/*
 * Appends the rings that `ring` is best cut into, and returns what they cost. With `hope` it also
 * tries a cut that does not pay by itself: a horseshoe needs two.
 */
static double divide(GArray *ring, const TlLaneRules *rules, double least_gain, guint depth,
                     gboolean hope, GPtrArray *cells)
{
    Prices prices;
    guint before = cells->len;

    prices_init(&prices, ring, rules);
    double whole = price_whole(&prices);
    Chord chord = depth < MAX_DEPTH ? best_chord(&prices) : (Chord){.cost = INFINITY};
    gboolean pays = chord.cost + least_gain < whole;
    g_free(prices.totals);

    if (pays || (hope && isfinite(chord.cost))) {
        g_autoptr(GArray) one = part_of(ring, chord.corner, chord.edge, chord.end);
        g_autoptr(GArray) other =
            part_of(ring, (chord.edge + 1) % ring->len, chord.corner, chord.end);
        double cost = least_gain + divide(one, rules, least_gain, depth + 1, pays, cells);

        cost += divide(other, rules, least_gain, depth + 1, pays, cells);
        if (cost < whole)
            return cost;
        g_ptr_array_set_size(cells, (int)before);
    }
    g_ptr_array_add(cells, g_array_ref(ring));
    return whole;
}

static guint most_corners(const GPtrArray *polygons)
{
    guint most = 0;

    for (guint i = 0; i < polygons->len; i++) {
        const GArray *ring = ((const TlPolygon *)polygons->pdata[i])->rings->pdata[0];
        most = MAX(most, ring->len);
    }
    return most;
}

GPtrArray *tl_cells_outline(const TlRegion *ground, const TlLaneRules *rules)
{
    double tolerance = 0.2 * rules->spacing;

    while (TRUE) {
        double closing = rules->turn_radius + 3 * tolerance;
        g_autoptr(TlRegion) plain = tl_region_simplified(ground, tolerance / 2);
        g_autoptr(TlRegion) swollen = tl_region_grown_sharp(plain, closing);
        g_autoptr(TlRegion) closed = tl_region_grown_sharp(swollen, 2 * tolerance - closing);
        g_autoptr(TlRegion) outline = tl_region_simplified(closed, tolerance);
        g_autoptr(GPtrArray) polygons = tl_region_to_polygons(outline);

        if (polygons->len == 0)
            return NULL;
        if (most_corners(polygons) <= MAX_CORNERS)
            return g_steal_pointer(&polygons);
        tolerance *= 3;
    }
}

GPtrArray *tl_cells_split(const TlRegion *ground, const GPtrArray *outlines,
                          const TlLaneRules *rules, double least_gain)
{
    g_autoptr(GPtrArray) rings = g_ptr_array_new_with_free_func((GDestroyNotify)g_array_unref);
    GPtrArray *cells = g_ptr_array_new_with_free_func((GDestroyNotify)tl_region_free);
    g_autoptr(TlRegion) left = tl_region_copy(ground);

    for (guint i = 0; i < outlines->len; i++)
        divide(((const TlPolygon *)outlines->pdata[i])->rings->pdata[0], rules, least_gain, 0, TRUE,
               rings);

    /* Each cell is taken from what is left, and the last gets the rest, so no ground can be lost.
     */
    for (guint i = 0; i + 1 < rings->len; i++) {
        const GArray *ring = rings->pdata[i];
        g_autoptr(TlPolygon) polygon = tl_polygon_new();

        tl_polygon_add_ring(polygon, (const TlPoint *)ring->data, ring->len);
        g_autoptr(TlRegion) cutter = tl_region_new_polygon(polygon);
        g_autoptr(TlRegion) whole = g_steal_pointer(&left);
        g_ptr_array_add(cells, tl_region_intersection(whole, cutter));
        left = tl_region_difference(whole, cutter);
    }
    g_ptr_array_add(cells, g_steal_pointer(&left));
    return cells;
}

#include "core/geo/trapezoids.h"

#include "core/geo/edge.h"

/* An edge that is not level, from its lower end, clipped to a tile or a row. */
typedef struct {
    TlPoint low, high;
    guint line;
    double middle; /* its x, half-way up the slab in hand */
} Side;

typedef struct {
    const TlTiling *tiling;
    guint first_row_line, first_column_line;
    guint *next_line;
    TlTrapezoidSink sink;
    gpointer data;
} Cutter;

static int compare_doubles(gconstpointer a, gconstpointer b)
{
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

static int compare_middles(gconstpointer a, gconstpointer b)
{
    return compare_doubles(&((const Side *)a)->middle, &((const Side *)b)->middle);
}

static TlPoint side_at(const Side *side, double y)
{
    double share = (y - side->low.y) / (side->high.y - side->low.y);

    return (TlPoint){side->low.x + (side->high.x - side->low.x) * share, y};
}

/* Sends out the ground between every second pair of sides that span the slab. */
static void cut_slab(const Cutter *cutter, guint tile, const GArray *sides, const double bounds[2],
                     const guint lines[2], GArray *spanning)
{
    double middle = (bounds[0] + bounds[1]) / 2;

    g_array_set_size(spanning, 0);
    for (guint i = 0; i < sides->len; i++) {
        Side side = g_array_index(sides, Side, i);
        if (side.low.y <= bounds[0] && side.high.y >= bounds[1]) {
            side.middle = side_at(&side, middle).x;
            g_array_append_val(spanning, side);
        }
    }
    g_array_sort(spanning, compare_middles);
    for (guint i = 0; i + 1 < spanning->len; i += 2) {
        const Side *left = &g_array_index(spanning, Side, i), *right = left + 1;
        TlConvex trapezoid;

        trapezoid.count = 4;
        trapezoid.corners[0] = (TlConvexCorner){side_at(left, bounds[0]), lines[0]};
        trapezoid.corners[1] = (TlConvexCorner){side_at(right, bounds[0]), right->line};
        trapezoid.corners[2] = (TlConvexCorner){side_at(right, bounds[1]), lines[1]};
        trapezoid.corners[3] = (TlConvexCorner){side_at(left, bounds[1]), left->line};
        cutter->sink(tile, &trapezoid, cutter->data);
    }
}

static void cut_tile(const Cutter *cutter, guint row, guint column, const GArray *sides)
{
    const TlTiling *tiling = cutter->tiling;
    g_autoptr(GArray) levels = g_array_new(FALSE, FALSE, sizeof(double));
    g_autoptr(GArray) spanning = g_array_new(FALSE, FALSE, sizeof(Side));
    double bounds[2] = {0, tiling->origin.y + row * tiling->size};
    guint lines[2] = {0, cutter->first_row_line + row};

    for (guint i = 0; i < sides->len; i++) {
        const Side *side = &g_array_index(sides, Side, i);
        g_array_append_val(levels, side->low.y);
        g_array_append_val(levels, side->high.y);
    }
    g_array_sort(levels, compare_doubles);
    for (guint i = 0; i < levels->len; i++) {
        double level = g_array_index(levels, double, i);
        if (level <= bounds[1])
            continue;
        bounds[0] = bounds[1];
        lines[0] = lines[1];
        bounds[1] = level;
        lines[1] = level >= tiling->origin.y + (row + 1) * tiling->size
                       ? cutter->first_row_line + row + 1
                       : (*cutter->next_line)++;
        cut_slab(cutter, row * tiling->columns + column, sides, bounds, lines, spanning);
    }
}

static void add_side(GArray *sides, TlPoint low, TlPoint high, guint line)
{
    Side side = {low, high, line};

    if (high.y > low.y)
        g_array_append_val(sides, side);
}

/* Adds as sides on `x` the heights at which a line from the west has crossed an odd number of
 * `sides`. */
static void add_border(GArray *to, const GArray *sides, double x, guint line)
{
    g_autoptr(GArray) levels = g_array_new(FALSE, FALSE, sizeof(double));
    gboolean inside = FALSE;
    double start = 0;

    for (guint i = 0; i < sides->len; i++) {
        g_array_append_val(levels, g_array_index(sides, Side, i).low.y);
        g_array_append_val(levels, g_array_index(sides, Side, i).high.y);
    }
    g_array_sort(levels, compare_doubles);
    for (guint i = 0; i < levels->len; i++) {
        double level = g_array_index(levels, double, i);
        if (i + 1 < levels->len && g_array_index(levels, double, i + 1) == level) {
            i++;
            continue;
        }
        if (inside)
            add_side(to, (TlPoint){x, start}, (TlPoint){x, level}, line);
        inside = !inside;
        start = level;
    }
}

/* Halves a run of tiles, closing each half with sides along the border between them. */
static void cut_columns(const Cutter *cutter, guint row, guint first, guint end,
                        const GArray *sides)
{
    if (sides->len == 0)
        return;
    if (end - first == 1) {
        cut_tile(cutter, row, first, sides);
        return;
    }

    guint middle = (first + end) / 2;
    double x = cutter->tiling->origin.x + middle * cutter->tiling->size;
    g_autoptr(GArray) west = g_array_new(FALSE, FALSE, sizeof(Side));
    g_autoptr(GArray) east = g_array_new(FALSE, FALSE, sizeof(Side));
    for (guint i = 0; i < sides->len; i++) {
        const Side *side = &g_array_index(sides, Side, i);
        GArray *lower = side->low.x < x ? west : east;
        GArray *upper = side->high.x < x ? west : east;

        if (lower == upper) {
            g_array_append_vals(lower, side, 1);
            continue;
        }
        double share = (x - side->low.x) / (side->high.x - side->low.x);
        TlPoint crossing = {x, MIN(tl_point_between(side->low, side->high, share).y, side->high.y)};
        add_side(lower, side->low, crossing, side->line);
        add_side(upper, crossing, side->high, side->line);
    }

    guint before = east->len;
    add_border(east, west, x, cutter->first_column_line + middle);
    if (east->len > before)
        g_array_append_vals(west, &g_array_index(east, Side, before), east->len - before);
    cut_columns(cutter, row, first, middle, west);
    cut_columns(cutter, row, middle, end, east);
}

void tl_trapezoids(const GPtrArray *polygons, const TlTiling *tiling, guint *next_line,
                   TlTrapezoidSink sink, gpointer data)
{
    g_autoptr(GArray) edges = tl_edges_of_polygons(polygons);
    g_autoptr(GPtrArray) rows = g_ptr_array_new_with_free_func((GDestroyNotify)g_array_unref);
    Cutter cutter = {tiling, *next_line, *next_line + tiling->rows + 1, next_line, sink, data};

    *next_line = cutter.first_column_line + tiling->columns + 1;
    for (guint row = 0; row < tiling->rows; row++)
        g_ptr_array_add(rows, g_array_new(FALSE, FALSE, sizeof(Side)));
    for (guint i = 0; i < edges->len; i++) {
        TlEdge edge = g_array_index(edges, TlEdge, i);
        gboolean rises = edge.from.y < edge.to.y;
        Side side = {rises ? edge.from : edge.to, rises ? edge.to : edge.from, (*next_line)++};
        guint row = (guint)fmax((side.low.y - tiling->origin.y) / tiling->size - 1, 0);

        for (TlPoint low = side.low; low.y < side.high.y && row < tiling->rows; row++) {
            double top = tiling->origin.y + (row + 1) * tiling->size;
            if (top <= low.y)
                continue;
            TlPoint high = top < side.high.y ? side_at(&side, top) : side.high;
            add_side(rows->pdata[row], low, high, side.line);
            low = high;
        }
    }
    for (guint row = 0; row < tiling->rows; row++)
        cut_columns(&cutter, row, 0, tiling->columns, rows->pdata[row]);
}

#include "ui/map/handles.h"

#include "ui/map/tool.h"

#define ROOMY_EDGE 44.0  /* pixels that an edge needs for its "+" */
#define ROOMY_SHAPE 80.0 /* pixels that a shape needs for its move handle */
#define MOVE_REACH 14.0

/* A shape as the view shows it. Its rings are index for index the shape's. */
static TlPolygon *project(const TlShape *shape, const TlView *view)
{
    TlPolygon *polygon = tl_polygon_new();

    for (guint r = 0; r < shape->rings->len; r++) {
        guint count = tl_shape_ring(shape, r)->len;
        g_autofree TlPoint *pixels = g_new(TlPoint, count);
        for (guint i = 0; i < count; i++)
            pixels[i] = tl_view_locate(view, *tl_shape_corner(shape, (TlCorner){r, i}));
        tl_polygon_add_ring(polygon, pixels, count);
    }
    return polygon;
}

static double size_of(const TlPolygon *polygon)
{
    TlBox box = tl_polygon_bounds(polygon);

    return tl_box_is_empty(box) ? 0 : tl_point_distance(box.min, box.max);
}

static TlPoint middle_of(const TlPolygon *polygon)
{
    TlBox box = tl_polygon_bounds(polygon);

    return tl_point_between(box.min, box.max, 0.5);
}

static gboolean encloses(const GArray *ring, TlPoint pixel)
{
    gboolean inside = FALSE;

    for (guint i = 0; i < ring->len; i++) {
        TlPoint a = tl_ring_corner(ring, i), b = tl_ring_corner(ring, i + 1);
        if ((a.y > pixel.y) != (b.y > pixel.y))
            inside ^= pixel.x < a.x + (pixel.y - a.y) / (b.y - a.y) * (b.x - a.x);
    }
    return inside;
}

static TlLonLat on_edge(const TlShape *shape, TlCorner corner, double share)
{
    return tl_lonlat_between(*tl_shape_corner(shape, corner),
                             *tl_shape_corner(shape, (TlCorner){corner.ring, corner.index + 1}),
                             share);
}

/* The nearest corner within reach, or else the nearest edge. */
static TlHandle find_on_rings(const TlShape *shape, const TlPolygon *polygon, const TlView *view,
                              TlPoint pixel)
{
    TlHandle corner = {0}, edge = {0};
    double to_corner = TL_REACH, to_edge = TL_REACH * 0.7;

    for (guint r = 0; r < polygon->rings->len; r++) {
        const GArray *ring = polygon->rings->pdata[r];
        for (guint i = 0; i < ring->len; i++) {
            TlPoint a = tl_ring_corner(ring, i), b = tl_ring_corner(ring, i + 1);
            TlPoint nearest = tl_point_on_edge(pixel, a, b);
            double length = tl_point_distance(a, b);
            TlCorner here = {r, i};

            if (tl_point_distance(a, pixel) < to_corner) {
                to_corner = tl_point_distance(a, pixel);
                corner = (TlHandle){TL_HANDLE_CORNER, 0, here, *tl_shape_corner(shape, here)};
            }
            /* Up close, a long edge bows away from the straight line between its ends. */
            if (length > 0 && tl_point_distance(nearest, pixel) < TL_REACH + length / 100) {
                TlLonLat place = on_edge(shape, here, tl_point_distance(a, nearest) / length);
                double distance = tl_point_distance(tl_view_locate(view, place), pixel);
                if (distance < to_edge) {
                    to_edge = distance;
                    edge = (TlHandle){TL_HANDLE_EDGE, 0, here, place};
                }
            }
        }
    }
    return corner.kind != TL_HANDLE_NONE ? corner : edge;
}

/* `rank` gets how readily the handle yields to one of another shape. */
static TlHandle find_on_shape(const TlShape *shape, gboolean selected, const TlView *view,
                              TlPoint pixel, double *rank)
{
    g_autoptr(TlPolygon) polygon = project(shape, view);
    TlHandle handle = find_on_rings(shape, polygon, view, pixel);
    double size = size_of(polygon);
    gboolean inside = polygon->rings->len > 0 && encloses(polygon->rings->pdata[0], pixel);
    gboolean on_mover =
        size >= ROOMY_SHAPE && tl_point_distance(middle_of(polygon), pixel) < MOVE_REACH;
    /* Too small to tell its corners apart, it can only be taken whole. */
    gboolean tiny = size < 2.5 * TL_REACH && tl_shape_count_corners(shape) > 2;

    *rank = selected ? -3 : -2;
    if (!tiny && (handle.kind == TL_HANDLE_CORNER || (selected && handle.kind == TL_HANDLE_EDGE)))
        return handle;
    if (!inside && handle.kind == TL_HANDLE_NONE && !(selected && on_mover))
        return (TlHandle){0};

    /* A drag inside a field has to pan the map, so only obstacles move that way. */
    gboolean moves =
        selected && (on_mover || shape->role == TL_ROLE_OBSTACLE || size < ROOMY_SHAPE);
    *rank = selected && on_mover ? -2.5 : handle.kind != TL_HANDLE_NONE ? -1 : size;
    return (TlHandle){moves ? TL_HANDLE_MOVE : TL_HANDLE_INSIDE,
                      .place = tl_view_place(view, pixel)};
}

TlHandle tl_handle_at(const TlSite *site, guint selection, const TlView *view, TlPoint pixel)
{
    TlHandle best = {.shape = TL_NO_SHAPE};
    double least = INFINITY;

    for (guint s = 0; s < site->shapes->len; s++) {
        double rank = 0;
        TlHandle handle = find_on_shape(tl_site_shape(site, s), s == selection, view, pixel, &rank);
        if (handle.kind != TL_HANDLE_NONE && rank < least) {
            least = rank;
            best = handle;
            best.shape = s;
        }
    }
    return best;
}

void tl_handles_draw(const TlShape *shape, cairo_t *cr, const TlView *view)
{
    g_autoptr(TlPolygon) polygon = project(shape, view);
    double size = size_of(polygon);

    if (size < 2.5 * TL_REACH && tl_shape_count_corners(shape) > 2)
        return;
    for (guint r = 0; r < polygon->rings->len; r++) {
        const GArray *ring = polygon->rings->pdata[r];
        TlPoint last = {INFINITY, 0};
        for (guint i = 0; i < ring->len; i++) {
            TlPoint pixel = tl_ring_corner(ring, i);
            if (tl_point_distance(pixel, tl_ring_corner(ring, i + 1)) >= ROOMY_EDGE) {
                tl_draw_glyph(cr, view, TL_GLYPH_INSERT,
                              tl_view_locate(view, on_edge(shape, (TlCorner){r, i}, 0.5)), 0);
                tl_draw_edge_length(cr, view, *tl_shape_corner(shape, (TlCorner){r, i}),
                                    *tl_shape_corner(shape, (TlCorner){r, i + 1}));
            }
            if (tl_point_distance(last, pixel) >= TL_REACH) {
                tl_draw_glyph(cr, view, TL_GLYPH_CORNER, pixel, 0);
                last = pixel;
            }
        }
    }
    if (size >= ROOMY_SHAPE)
        tl_draw_glyph(cr, view, TL_GLYPH_MOVE, middle_of(polygon), 0);
}

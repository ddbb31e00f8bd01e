#include "ui/map/lines.h"

#include "core/model/site-edit.h"

/* Of the world: 50 m at mid latitudes, over which Mercator bends a line by a tenth of a millimetre.
 */
#define LONGEST_STEP 2e-6
#define MOST_STEPS 400
#define LEAST_STEP 1.5   /* pixels */
#define CLIP_MARGIN 12.0 /* pixels; wider than any line or arrow */
#define ARROW_GAP 260.0  /* pixels */
#define ARROW_ROOM 40.0  /* pixels of line that an arrow needs */

#define SCREEN 1000.0 /* pixels each way */
#define CROWD 10000   /* steps */
#define LINE_COST 8   /* steps that cairo could draw for the cost of beginning a line */

typedef struct {
    guint first, count;
    TlBox box;
    double length;
    gboolean is_hole; /* of the line before it */
} Line;

struct TlMapLines {
    GArray *points; /* of TlPoint, in the world */
    GArray *lines;
    TlBox box;
    double length;
};

TlMapLines *tl_map_lines_new(void)
{
    TlMapLines *lines = g_new(TlMapLines, 1);

    *lines = (TlMapLines){.box = TL_BOX_EMPTY};
    lines->points = g_array_new(FALSE, FALSE, sizeof(TlPoint));
    lines->lines = g_array_new(FALSE, FALSE, sizeof(Line));
    return lines;
}

void tl_map_lines_free(TlMapLines *lines)
{
    g_array_unref(lines->points);
    g_array_unref(lines->lines);
    g_free(lines);
}

/* A line that crosses the 180th meridian runs on past the world's edge. */
static TlPoint continuing(const TlMapLines *lines, const Line *line, TlLonLat place, double *step)
{
    TlPoint point = tl_world_from_lonlat(place);

    *step = 0;
    if (line->count > 0) {
        TlPoint last = g_array_index(lines->points, TlPoint, lines->points->len - 1);
        point.x += round(last.x - point.x);
        *step = tl_point_distance(last, point);
    }
    return point;
}

static void extend(TlMapLines *lines, Line *line, TlPoint point, double step)
{
    g_array_append_val(lines->points, point);
    tl_box_include(&line->box, point);
    line->length += step;
    line->count++;
}

void tl_map_lines_add(TlMapLines *lines, const TlLonLat *places, guint count, gboolean closed)
{
    Line line = {.first = lines->points->len, .box = TL_BOX_EMPTY};
    TlLonLat last = {0, 0};

    for (guint i = 0; count > 0 && i < count + closed; i++) {
        TlLonLat place = places[i % count];
        double step = 0;
        if (!tl_lonlat_is_valid(place))
            continue;
        TlPoint point = continuing(lines, &line, place, &step);
        guint steps = (guint)MIN(ceil(step / LONGEST_STEP), MOST_STEPS);
        for (guint k = 1; k < steps; k++) {
            TlPoint between =
                continuing(lines, &line, tl_lonlat_between(last, place, (double)k / steps), &step);
            extend(lines, &line, between, step);
        }
        extend(lines, &line, point, step);
        last = place;
    }
    g_array_append_val(lines->lines, line);
    tl_box_include_box(&lines->box, line.box);
    lines->length += line.length;
}

void tl_map_lines_add_local(TlMapLines *lines, TlFrame *frame, const TlPoint *points, guint count,
                            gboolean closed)
{
    g_autofree TlLonLat *places = g_new(TlLonLat, count);

    for (guint i = 0; i < count; i++)
        places[i] = tl_frame_to_lonlat(frame, points[i]);
    tl_map_lines_add(lines, places, count, closed);
}

void tl_map_lines_add_area(TlMapLines *lines, const GPtrArray *rings)
{
    for (guint r = 0; r < rings->len; r++) {
        const GArray *ring = rings->pdata[r];
        tl_map_lines_add(lines, (const TlLonLat *)ring->data, ring->len, TRUE);
        g_array_index(lines->lines, Line, lines->lines->len - 1).is_hole = r > 0;
    }
}

void tl_map_lines_add_polygon(TlMapLines *lines, TlFrame *frame, const TlPolygon *polygon)
{
    g_autoptr(TlShape) shape = tl_shape_new_from_polygon(TL_ROLE_FIELD, NULL, polygon, frame);

    tl_map_lines_add_area(lines, shape->rings);
}

double tl_map_lines_length(const TlMapLines *lines, const TlView *view)
{
    return lines->length * view->scale;
}

/* Puts the line's pixels in `pixels`; none where it is out of view. */
static void project(const TlMapLines *lines, const Line *line, const TlView *view, GArray *pixels)
{
    if (pixels->len > 0)
        g_array_set_size(pixels, 0);
    if (line->count == 0)
        return;

    TlPoint origin = tl_view_world_origin(view, (line->box.min.x + line->box.max.x) / 2);
    TlBox box = {tl_point_step(origin, line->box.min, view->scale),
                 tl_point_step(origin, line->box.max, view->scale)};
    if (!tl_box_meets(box, tl_view_box(view, CLIP_MARGIN)))
        return;

    const TlPoint *points = &g_array_index(lines->points, TlPoint, line->first);
    TlPoint *kept = (TlPoint *)g_array_set_size(pixels, line->count)->data;
    guint count = 0;
    for (guint i = 0; i < line->count; i++) {
        TlPoint pixel = tl_point_step(origin, points[i], view->scale);
        TlPoint step = count > 0 ? tl_point_sub(pixel, kept[count - 1]) : (TlPoint){INFINITY, 0};
        if (tl_point_dot(step, step) >= LEAST_STEP * LEAST_STEP || i + 1 == line->count)
            kept[count++] = pixel;
    }
    g_array_set_size(pixels, count);
}

/* Narrows the shares of a step that lie between two limits along one axis. */
static void clip_axis(double from, double to, double least, double most, double shares[2])
{
    if (from == to) {
        if (from < least || from > most)
            shares[1] = -1;
        return;
    }

    double at_least = (least - from) / (to - from), at_most = (most - from) / (to - from);
    shares[0] = MAX(shares[0], MIN(at_least, at_most));
    shares[1] = MIN(shares[1], MAX(at_least, at_most));
}

static void stroke_line(const GArray *pixels, cairo_t *cr, TlBox box)
{
    const TlPoint *points = (const TlPoint *)pixels->data;
    int dash_count = cairo_get_dash_count(cr);
    double dashes[2] = {0, 0};
    double along = 0;
    gboolean joined = FALSE;

    g_assert(dash_count <= 2);
    cairo_get_dash(cr, dashes, NULL);
    for (guint i = 1; i < pixels->len; i++) {
        TlPoint from = points[i - 1], to = points[i];
        double length = dash_count > 0 ? tl_point_distance(from, to) : 0;
        double shares[2] = {0, 1};

        clip_axis(from.x, to.x, box.min.x, box.max.x, shares);
        clip_axis(from.y, to.y, box.min.y, box.max.y, shares);
        if (shares[0] <= shares[1]) {
            TlPoint in = tl_point_between(from, to, shares[0]);
            TlPoint out = tl_point_between(from, to, shares[1]);
            if (!joined) {
                cairo_stroke(cr);
                /* Dashes count from the line's start, so that they stay put as the view moves. */
                if (dash_count > 0)
                    cairo_set_dash(cr, dashes, dash_count,
                                   fmod(along + shares[0] * length, dashes[0] + dashes[1]));
                cairo_move_to(cr, in.x, in.y);
            }
            cairo_line_to(cr, out.x, out.y);
        }
        joined = shares[0] <= shares[1] && shares[1] == 1;
        along += length;
    }
    cairo_stroke(cr);
}

void tl_map_lines_stroke(const TlMapLines *lines, cairo_t *cr, const TlView *view)
{
    g_autoptr(GArray) pixels = g_array_new(FALSE, FALSE, sizeof(TlPoint));

    for (guint i = 0; i < lines->lines->len; i++) {
        const Line *line = &g_array_index(lines->lines, Line, i);
        project(lines, line, view, pixels);
        if (pixels->len == 0)
            continue;
        /* However small an obstacle or a gap is, it must be seen. */
        if (line->length * view->scale < 2 * LEAST_STEP) {
            TlPoint dot = g_array_index(pixels, TlPoint, 0);
            double size = cairo_get_line_width(cr);
            cairo_rectangle(cr, dot.x - size / 2, dot.y - size / 2, size, size);
            cairo_fill(cr);
        } else {
            stroke_line(pixels, cr, tl_view_box(view, CLIP_MARGIN));
        }
    }
}

gboolean tl_map_lines_are_crowded(const TlMapLines *lines, const TlView *view)
{
    TlPoint size = tl_point_sub(lines->box.max, lines->box.min);
    double steps = MIN(lines->points->len, tl_map_lines_length(lines, view) / LEAST_STEP) +
                   (double)LINE_COST * lines->lines->len;
    double screens = MAX(size.x * view->scale / SCREEN, 1) * MAX(size.y * view->scale / SCREEN, 1);

    return steps / screens > CROWD;
}

/* The mask is larger than `box` by `thickness`. */
static void plot_step(guint8 *mask, gsize stride, TlBox box, TlPoint from, TlPoint to,
                      int thickness)
{
    double shares[2] = {0, 1};

    clip_axis(from.x, to.x, box.min.x, box.max.x, shares);
    clip_axis(from.y, to.y, box.min.y, box.max.y, shares);
    if (shares[0] > shares[1])
        return;

    TlPoint in = tl_point_sub(tl_point_between(from, to, shares[0]), box.min);
    TlPoint way = tl_point_sub(tl_point_sub(tl_point_between(from, to, shares[1]), box.min), in);
    int steps = (int)MAX(fabs(way.x), fabs(way.y)) + 1;
    for (int i = 0; i <= steps; i++) {
        TlPoint at = tl_point_step(in, way, (double)i / steps);
        guint8 *corner = mask + (int)at.y * stride + (int)at.x;
        for (int y = 0; y < thickness; y++) {
            for (int x = 0; x < thickness; x++)
                corner[y * stride + x] = 0xff;
        }
    }
}

void tl_map_lines_plot(const TlMapLines *lines, cairo_t *cr, const TlView *view, int thickness)
{
    g_autoptr(GArray) pixels = g_array_new(FALSE, FALSE, sizeof(TlPoint));
    TlBox box = tl_view_box(view, thickness);
    cairo_surface_t *mask = cairo_image_surface_create(CAIRO_FORMAT_A8, view->width + 3 * thickness,
                                                       view->height + 3 * thickness);
    guint8 *data = cairo_image_surface_get_data(mask);
    gsize stride = cairo_image_surface_get_stride(mask);

    for (guint i = 0; i < lines->lines->len; i++) {
        project(lines, &g_array_index(lines->lines, Line, i), view, pixels);

        const TlPoint *points = (const TlPoint *)pixels->data;
        for (guint k = pixels->len > 1; k < pixels->len; k++)
            plot_step(data, stride, box, points[k > 0 ? k - 1 : 0], points[k], thickness);
    }
    cairo_surface_mark_dirty(mask);

    int shift = -thickness - thickness / 2;
    cairo_mask_surface(cr, mask, shift, shift);
    cairo_surface_destroy(mask);
}

/* Cuts a ring down to where `inward` · point is at least `limit`. */
static void clip_ring(GArray *ring, TlPoint inward, double limit)
{
    guint count = ring->len;

    for (guint i = 0; i < count; i++) {
        TlPoint from = g_array_index(ring, TlPoint, i);
        TlPoint to = g_array_index(ring, TlPoint, (i + 1) % count);
        double from_in = tl_point_dot(from, inward) - limit;
        double to_in = tl_point_dot(to, inward) - limit;
        if (from_in >= 0)
            g_array_append_val(ring, from);
        if ((from_in >= 0) != (to_in >= 0)) {
            TlPoint crossing = tl_point_between(from, to, from_in / (from_in - to_in));
            g_array_append_val(ring, crossing);
        }
    }
    g_array_remove_range(ring, 0, count);
}

void tl_map_lines_fill(const TlMapLines *lines, cairo_t *cr, const TlView *view)
{
    g_autoptr(GArray) ring = g_array_new(FALSE, FALSE, sizeof(TlPoint));

    cairo_set_fill_rule(cr, CAIRO_FILL_RULE_EVEN_ODD);
    for (guint i = 0; i < lines->lines->len; i++) {
        const Line *line = &g_array_index(lines->lines, Line, i);
        project(lines, line, view, ring);
        if (ring->len == 0)
            continue;
        if (!line->is_hole)
            cairo_fill(cr);
        clip_ring(ring, (TlPoint){1, 0}, -1);
        clip_ring(ring, (TlPoint){0, 1}, -1);
        clip_ring(ring, (TlPoint){-1, 0}, -view->width - 1);
        clip_ring(ring, (TlPoint){0, -1}, -view->height - 1);
        cairo_new_sub_path(cr);
        for (guint k = 0; k < ring->len; k++)
            cairo_line_to(cr, tl_ring_corner(ring, k).x, tl_ring_corner(ring, k).y);
    }
    cairo_fill(cr);
    cairo_set_fill_rule(cr, CAIRO_FILL_RULE_WINDING);
}

void tl_map_lines_draw(const TlMapLines *lines, cairo_t *cr, const TlView *view, TlInk ink)
{
    if (tl_ink_fill(cr, ink))
        tl_map_lines_fill(lines, cr, view);
    tl_ink_line(cr, ink);
    if (cairo_get_line_width(cr) > 0)
        tl_map_lines_stroke(lines, cr, view);
}

void tl_map_lines_draw_arrows(const TlMapLines *lines, cairo_t *cr, const TlView *view, guint nth)
{
    g_autoptr(GArray) pixels = g_array_new(FALSE, FALSE, sizeof(TlPoint));

    for (guint i = nth / 2; i < lines->lines->len; i += nth) {
        const Line *line = &g_array_index(lines->lines, Line, i);
        double length = line->length * view->scale;
        double gap = length / ceil(length / ARROW_GAP);
        double ahead = gap / 2;

        if (length < ARROW_ROOM)
            continue;
        project(lines, line, view, pixels);
        for (guint k = 1; k < pixels->len; k++) {
            TlPoint from = tl_ring_corner(pixels, k - 1), to = tl_ring_corner(pixels, k);
            double step = tl_point_distance(from, to);
            while (ahead < step) {
                TlPoint at = tl_point_between(from, to, ahead / step);
                if (tl_view_shows(view, at, CLIP_MARGIN))
                    tl_draw_glyph(cr, view, TL_GLYPH_ARROW, at, -tl_point_heading_to(from, to));
                ahead += gap;
            }
            ahead -= step;
        }
    }
}

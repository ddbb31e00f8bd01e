#include "ui/review/picture.h"

#include "core/base/parallel.h"

#define PIECE 64       /* points; short pieces of a line can be skipped when out of view */
#define FAULT_STEP 0.2 /* m; closer points of a fault are left out */
#define MOST_SPOTS 300 /* further faults at one place are only dots */
#define NEIGHBOURS 400 /* pins to each side among which the nearest is sought */

typedef struct {
    TlMapLines *lines;
    TlFrame *frame;
    TlPoint points[PIECE];
    guint count;
} Pen;

static void lift(Pen *pen)
{
    if (pen->count > 0)
        tl_map_lines_add_local(pen->lines, pen->frame, pen->points, pen->count, FALSE);
    pen->count = 0;
}

static void line_to(Pen *pen, TlPoint point)
{
    if (pen->count == PIECE) {
        lift(pen);
        pen->points[pen->count++] = pen->points[PIECE - 1];
    }
    pen->points[pen->count++] = point;
}

static TlMapLines *track_new(const TlReview *review)
{
    Pen pen = {tl_map_lines_new(), review->frame};

    for (guint t = 0; t < review->traces->len; t++) {
        const GArray *stations = ((const TlTrace *)review->traces->pdata[t])->stations;
        for (guint i = 0; i < stations->len; i++) {
            if (!g_array_index(stations, TlStation, i).is_joined)
                lift(&pen);
            line_to(&pen, g_array_index(stations, TlStation, i).at);
        }
        lift(&pen);
    }
    return pen.lines;
}

/* Those that use the frame are one part, since threads would only take turns at it. */
static void add_part(guint index, gpointer data)
{
    TlBackdrop *backdrop = data;
    const TlReview *review = backdrop->review;

    if (index == 0) {
        backdrop->track = track_new(review);
        backdrop->ground = review->coverage != NULL ? tl_ground_new(review) : NULL;
    } else {
        backdrop->timeline = tl_timeline_new(review->traces);
        backdrop->mosaic = review->map != NULL ? tl_mosaic_new(review->map, review->frame) : NULL;
    }
}

static TlBackdrop *backdrop_new(TlReview *review)
{
    TlBackdrop *backdrop = g_atomic_rc_box_new0(TlBackdrop);

    backdrop->review = tl_review_ref(review);
    tl_parallel(2, add_part, backdrop);
    return backdrop;
}

static void backdrop_clear(gpointer data)
{
    TlBackdrop *backdrop = data;

    tl_map_lines_free(backdrop->track);
    tl_timeline_free(backdrop->timeline);
    g_clear_pointer(&backdrop->ground, tl_ground_free);
    g_clear_pointer(&backdrop->mosaic, tl_mosaic_free);
    tl_review_unref(backdrop->review);
}

static void add_pin(GArray *pins, TlLonLat place)
{
    TlPin pin = {tl_world_from_lonlat(place), INFINITY};

    g_array_append_val(pins, pin);
}

static void add_faults(TlReviewPicture *picture, TlQualityKind kind)
{
    const GArray *faults = picture->review->quality->checks[kind].faults;
    Pen pen = {tl_map_lines_new(), picture->review->frame};
    GArray *spots = g_array_new(FALSE, FALSE, sizeof(TlPin));

    for (guint i = 0; faults != NULL && i < faults->len; i++) {
        const TlEdge *edge = &g_array_index(faults, TlEdge, i);
        gboolean goes_on = i + 1 < faults->len && tl_point_distance(edge->to, edge[1].from) == 0;

        if (pen.count == 0 && !goes_on && tl_point_distance(edge->from, edge->to) == 0 &&
            spots->len < MOST_SPOTS)
            add_pin(spots, tl_frame_to_lonlat(pen.frame, edge->from));
        if (pen.count == 0)
            line_to(&pen, edge->from);
        if (!goes_on || tl_point_distance(pen.points[pen.count - 1], edge->to) >= FAULT_STEP)
            line_to(&pen, edge->to);
        if (!goes_on)
            lift(&pen);
    }
    picture->breaches[kind] = pen.lines;
    picture->spots[kind] = spots;
}

static int compare_eastwards(gconstpointer a, gconstpointer b)
{
    double x = (*(TlPin *const *)a)->world.x, other = (*(TlPin *const *)b)->world.x;

    return (x > other) - (x < other);
}

static void measure_room(GArray *pins, double latitude)
{
    g_autoptr(GPtrArray) sorted = g_ptr_array_sized_new(pins->len);
    double metre = tl_view_resolution(&(TlView){.scale = 1}, latitude);

    for (guint i = 0; i < pins->len; i++)
        g_ptr_array_add(sorted, &g_array_index(pins, TlPin, i));
    g_ptr_array_sort(sorted, compare_eastwards);
    for (int i = 0; i < (int)sorted->len; i++) {
        TlPin *pin = sorted->pdata[i];
        for (int way = -1; way <= 1; way += 2) {
            for (int k = i + way; k >= 0 && k < (int)sorted->len && ABS(k - i) < NEIGHBOURS;
                 k += way) {
                const TlPin *other = sorted->pdata[k];
                if (fabs(other->world.x - pin->world.x) >= pin->room * metre)
                    break;
                pin->room = MIN(pin->room, tl_point_distance(pin->world, other->world) / metre);
            }
        }
    }
}

static void add_pins(TlReviewPicture *picture)
{
    const TlReview *review = picture->review;
    const GArray *items = review->notebook->items;

    picture->targets = g_array_new(FALSE, FALSE, sizeof(TlPin));
    picture->items = g_array_new(FALSE, FALSE, sizeof(TlPin));
    for (guint i = 0; i < review->targets->len; i++)
        add_pin(picture->targets, g_array_index(review->targets, TlTarget, i).place);
    for (guint i = 0; i < items->len; i++)
        add_pin(picture->items, g_array_index(items, TlKnownItem, i).at);
    measure_room(picture->targets, tl_frame_get_origin(review->frame).lat);
}

TlReviewPicture *tl_review_picture_new(TlReview *review, const TlReviewPicture *earlier)
{
    TlReviewPicture *picture = g_atomic_rc_box_new0(TlReviewPicture);
    double range = review->map != NULL ? review->map->palette.high - review->map->palette.low : 0;

    picture->review = tl_review_ref(review);
    picture->backdrop = earlier != NULL && earlier->review->basis == review->basis
                            ? g_atomic_rc_box_acquire(earlier->backdrop)
                            : backdrop_new(review);
    picture->decimals = range > 0 ? (int)CLAMP(2 - floor(log10(range)), 0, 8) : 1;
    for (TlQualityKind kind = 0; kind < TL_QUALITY_CHECKS; kind++)
        add_faults(picture, kind);
    add_pins(picture);
    return picture;
}

TlReviewPicture *tl_review_picture_ref(TlReviewPicture *picture)
{
    return g_atomic_rc_box_acquire(picture);
}

static void picture_clear(gpointer data)
{
    TlReviewPicture *picture = data;

    for (TlQualityKind kind = 0; kind < TL_QUALITY_CHECKS; kind++) {
        tl_map_lines_free(picture->breaches[kind]);
        g_array_unref(picture->spots[kind]);
    }
    g_array_unref(picture->targets);
    g_array_unref(picture->items);
    g_atomic_rc_box_release_full(picture->backdrop, backdrop_clear);
    tl_review_unref(picture->review);
}

void tl_review_picture_unref(TlReviewPicture *picture)
{
    g_atomic_rc_box_release_full(picture, picture_clear);
}

guint tl_pins_find(const GArray *pins, const TlView *view, TlPoint pixel, double reach)
{
    guint nearest = G_MAXUINT;

    for (guint i = 0; i < pins->len; i++) {
        double distance = tl_point_distance(
            tl_view_locate_world(view, g_array_index(pins, TlPin, i).world), pixel);
        if (distance < reach) {
            reach = distance;
            nearest = i;
        }
    }
    return nearest;
}

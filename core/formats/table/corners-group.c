#include "core/formats/table/corners-group.h"

#include <glib/gi18n-lib.h>

#include "core/geo/region.h"

typedef struct {
    TlReader *reader;
    const GArray *corners;
    gboolean by_name, by_break;

    /* Of the rows in hand, which all say the same about their shape. */
    guint run_end;
    gboolean run_is_points;
} List;

static const TlListedCorner *corner_at(const List *list, guint index)
{
    return &g_array_index(list->corners, TlListedCorner, index);
}

/* Whether names are those of shapes, each on three rows or more, and not of single corners. */
static gboolean names_shapes(const List *list)
{
    guint run = 1, longest = 1;

    for (guint i = 1; i <= list->corners->len; i++) {
        const TlListedCorner *before = corner_at(list, i - 1);

        if (i < list->corners->len && corner_at(list, i)->labels.name == before->labels.name) {
            longest = MAX(longest, before->labels.name != NULL ? run + 1 : 1);
            run++;
        } else if (run < 3 && !before->labels.called_obstacle && before->labels.radius == NULL) {
            return FALSE;
        } else {
            run = 1;
        }
    }
    return longest >= 3;
}

static gboolean same_shape(const List *list, const TlListedCorner *a, const TlListedCorner *b)
{
    return a->shape == b->shape && (!list->by_name || a->labels.name == b->labels.name) &&
           a->labels.radius == NULL && b->labels.radius == NULL;
}

/* After an empty row or a comment, or at a name that is not repeated down its rows. */
static gboolean follows_a_break(const TlListedCorner *corner)
{
    return corner->labels.number > corner[-1].labels.number + 1 ||
           (corner->labels.name != NULL && corner[-1].labels.name == NULL);
}

static gboolean is_sound(const List *list, guint first, guint end)
{
    g_autoptr(TlPolygon) polygon = tl_polygon_new();
    g_autofree TlPoint *points = g_new(TlPoint, end - first);
    TlPoint where;

    for (guint i = first; i < end; i++)
        points[i - first] = (TlPoint){corner_at(list, i)->at.lon, corner_at(list, i)->at.lat};
    tl_polygon_add_ring(polygon, points, end - first);
    return tl_polygon_find_fault(polygon, &where) == TL_OUTLINE_SOUND;
}

/* People also leave a row empty for no reason, so breaks count only where they make it sound. */
static gboolean breaks_part_shapes(const List *list)
{
    guint count = list->corners->len, first = 0;

    for (guint i = 1; i <= count; i++) {
        if (i < count && !follows_a_break(corner_at(list, i)))
            continue;
        if (i - first == count || !is_sound(list, first, i))
            return FALSE;
        first = i;
    }
    return !is_sound(list, 0, count);
}

/* Whether each row from `first` to the next change of shape has a name of its own. */
static gboolean names_each_row(const List *list, guint first, guint *end)
{
    const TlListedCorner *head = corner_at(list, first);
    gboolean named = head->labels.name != NULL;

    for (*end = first + 1; *end < list->corners->len && corner_at(list, *end)->shape == head->shape;
         ++*end)
        named &= corner_at(list, *end)->labels.name != NULL &&
                 corner_at(list, *end)->labels.name != corner_at(list, *end - 1)->labels.name;
    return named;
}

/* Named rows may be the corners of one thing, or one thing each. A radius says that they are
 * points. */
static void look_for_points(List *list, guint first)
{
    const TlLabels *labels = &corner_at(list, first)->labels;
    gboolean may_be = names_each_row(list, first, &list->run_end) && labels->radius == NULL &&
                      (labels->called_obstacle ||
                       (labels->role == NULL && list->run_end - first == list->corners->len));

    list->run_is_points = may_be && list->reader->options->radius > 0;
    if (may_be && !list->run_is_points && labels->called_obstacle && list->run_end - first > 1)
        tl_warn(list->reader->warnings,
                _("The %u obstacle rows from line %u on were joined into one shape; if each is a "
                  "thing of its own, give them a radius"),
                list->run_end - first, labels->number);
}

static gboolean is_closed(const GArray *ring)
{
    return ring->len > 3 && tl_lonlat_equal(g_array_index(ring, TlLonLat, 0),
                                            g_array_index(ring, TlLonLat, ring->len - 1));
}

/* Adds the shape that starts at corner `*at`, and moves past it. */
static gboolean add_shape(const List *list, guint *at, GError **error)
{
    const TlListedCorner *first = corner_at(list, *at);
    GPtrArray *rings = tl_rings_new();
    GArray *ring = NULL;
    TlLabels labels = first->labels;
    gboolean is_mixed = FALSE;

    for (; *at < list->corners->len; (*at)++) {
        const TlListedCorner *corner = corner_at(list, *at);

        if (ring != NULL && (list->run_is_points || !same_shape(list, first, corner) ||
                             (list->by_break && follows_a_break(corner))))
            break;
        if (corner->code != first->code && !is_mixed)
            tl_warn(list->reader->warnings,
                    _("Line %u has the code “%.20s”, unlike those before it, but was taken as a "
                      "corner of the same outline; a column named role can say otherwise"),
                    corner->labels.number, corner->code);
        is_mixed |= corner->code != first->code;
        if (ring == NULL || corner->ring != corner[-1].ring)
            g_ptr_array_add(rings, ring = tl_ring_new());
        else if (is_closed(ring) && corner->ring == NULL &&
                 !tl_lonlat_equal(corner->at, g_array_index(ring, TlLonLat, 0)))
            break; /* an outline that has come back to its start is done */
        if (corner->labels.name != labels.name && !(list->by_break && corner->labels.name == NULL))
            labels.name = NULL;
        g_array_append_val(ring, corner->at);
    }

    g_assert(ring != NULL);
    guint count = ((GArray *)rings->pdata[0])->len;
    gboolean keep_out = labels.radius != NULL || labels.called_obstacle || list->run_is_points;
    TlFeatureKind kind = TL_FEATURE_AREA;
    if (count < 3 && keep_out)
        kind = count == 1 ? TL_FEATURE_POINT : TL_FEATURE_LINE;
    else if (labels.role == NULL && labels.kind != NULL && labels.gap == NULL && !is_closed(ring) &&
             g_strv_contains((const char *const[]){"pass", "turn", "transit", NULL}, labels.kind))
        kind = TL_FEATURE_LINE;
    return tl_reader_add(list->reader, kind, &labels, rings, error);
}

gboolean tl_corners_group(TlReader *reader, const GArray *corners, gboolean is_numbered,
                          GError **error)
{
    List list = {reader, corners};

    list.by_name = !is_numbered && names_shapes(&list);
    list.by_break = !is_numbered && !list.by_name && corners->len > 0 && breaks_part_shapes(&list);
    if (list.by_break)
        tl_warn(reader->warnings, _("Empty rows, comments or names part the list into several "
                                    "outlines; check which are obstacles"));
    for (guint at = 0; at < corners->len;) {
        if (at >= list.run_end && !is_numbered)
            look_for_points(&list, at);
        if (!add_shape(&list, &at, error))
            return FALSE;
    }
    return TRUE;
}

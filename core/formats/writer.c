#include "core/formats/writer.h"

#include <glib/gi18n-lib.h>

#include "core/formats/geojson/plan-json.h"

static void record_clear(gpointer record)
{
    g_ptr_array_unref(((TlRecord *)record)->rings);
}

static TlRecord *add_record(GArray *records, TlRecord record)
{
    record.rings = g_ptr_array_new_with_free_func((GDestroyNotify)g_array_unref);
    g_array_append_val(records, record);
    return &g_array_index(records, TlRecord, records->len - 1);
}

/* Returns the ring, which the record owns. */
static GArray *add_ring(const TlWriter *writer, TlRecord *record, const GArray *places,
                        GError **error)
{
    GArray *ring = g_array_sized_new(FALSE, FALSE, sizeof(TlPoint), places->len + 1);

    g_ptr_array_add(record->rings, g_array_set_size(ring, places->len));
    for (guint i = 0; i < places->len; i++) {
        TlLonLat place = g_array_index(places, TlLonLat, i);

        if (!tl_crs_from_lonlat(writer->crs, place, &g_array_index(ring, TlPoint, i))) {
            tl_fail(error, TL_ERROR_INVALID, _("%s does not reach the place %g, %g"),
                    tl_crs_name(writer->crs), place.lat, place.lon);
            return NULL;
        }
    }
    return ring;
}

static gboolean add_area(const TlWriter *writer, TlRecord *record, const TlShape *shape,
                         GError **error)
{
    for (guint r = 0; r < shape->rings->len; r++) {
        GArray *ring = add_ring(writer, record, shape->rings->pdata[r], error);

        if (ring == NULL)
            return FALSE;
        if (ring->len > 0) {
            TlPoint first = tl_ring_corner(ring, 0);
            g_array_append_val(ring, first);
        }
    }
    return TRUE;
}

static gboolean add_legs(const TlWriter *writer, GArray *records, GError **error)
{
    const TlPath *path = writer->plan->path;

    for (guint i = 0; i < path->len; i = tl_path_leg_end(path, i)) {
        const char *kind = tl_leg_kind_name(tl_path_segment(path, i)->kind);
        g_autoptr(GArray) places = tl_plan_draw_leg(writer->plan, i);

        if (!add_ring(writer,
                      add_record(records, (TlRecord){.kind = kind, .name = "", .area = NAN}),
                      places, error))
            return FALSE;
    }
    return TRUE;
}

static gboolean add_gaps(const TlWriter *writer, GArray *records, GError **error)
{
    for (guint i = 0; i < writer->plan->gaps->len; i++) {
        const TlGap *gap = &g_array_index(writer->plan->gaps, TlGap, i);
        TlRecord record = {.gap = tl_gap_reason_name(gap->reason), .name = "", .area = gap->area};
        g_autoptr(TlShape) shape =
            tl_shape_new_from_polygon(TL_ROLE_FIELD, NULL, gap->polygon, writer->plan->frame);

        if (!add_area(writer, add_record(records, record), shape, error))
            return FALSE;
    }
    return TRUE;
}

GArray *tl_writer_records(const TlWriter *writer, GError **error)
{
    g_autoptr(GArray) records = g_array_new(FALSE, FALSE, sizeof(TlRecord));

    g_array_set_clear_func(records, record_clear);
    if (writer->plan != NULL && !add_legs(writer, records, error))
        return NULL;
    for (guint i = 0; i < writer->site->shapes->len; i++) {
        const TlShape *shape = tl_site_shape(writer->site, i);
        TlRecord record = {.role = tl_role_name(shape->role),
                           .name = shape->name,
                           .area = writer->areas != NULL ? writer->areas[i] : NAN};

        if (!add_area(writer, add_record(records, record), shape, error))
            return NULL;
    }
    if (writer->plan != NULL && !add_gaps(writer, records, error))
        return NULL;
    return g_steal_pointer(&records);
}

int tl_writer_decimals(const TlWriter *writer)
{
    return tl_crs_is_geographic(writer->crs) ? 9 : 4;
}

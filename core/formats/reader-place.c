/* Which coordinate system a file is in, and its shapes in WGS 84. */
#include "core/formats/reader.h"

#include <glib/gi18n-lib.h>

/* Shapes that span fewer units than this cannot be in metres or feet. */
#define LEAST_PROJECTED_SPAN 1.0

/* A drawing of a site that spans more units than this is not in metres. */
#define WIDEST_IN_METRES 3000.0

/* Calls `visit` on each corner that is not yet placed, until it returns FALSE; gives that corner.
 */
static TlLonLat *find_corner(const TlReader *reader, gboolean (*visit)(TlLonLat *, gpointer),
                             gpointer data)
{
    for (guint f = reader->placed; f < reader->import->features->len; f++) {
        const GPtrArray *rings = tl_import_feature(reader->import, f)->shape->rings;
        for (guint r = 0; r < rings->len; r++) {
            const GArray *ring = rings->pdata[r];
            for (guint i = 0; i < ring->len; i++) {
                if (!visit(&g_array_index(ring, TlLonLat, i), data))
                    return &g_array_index(ring, TlLonLat, i);
            }
        }
    }
    return NULL;
}

static gboolean include_corner(TlLonLat *corner, gpointer box)
{
    tl_box_include(box, (TlPoint){corner->lon, corner->lat});
    return TRUE;
}

static gboolean convert_corner(TlLonLat *corner, gpointer crs)
{
    TlLonLat place;

    if (!tl_crs_to_lonlat(crs, (TlPoint){corner->lon, corner->lat}, &place))
        return FALSE;
    *corner = place;
    return TRUE;
}

static TlCrs *choose_stated(TlReader *reader, const char *stated, TlCrs **given, GError **error)
{
    g_autoptr(GError) cause = NULL;
    TlCrs *crs = tl_crs_new(stated, &cause);

    if (crs == NULL && *given == NULL)
        tl_ask(error, "crs", _("The file’s coordinate system, “%.60s”, is not a known one"),
               stated);
    if (crs == NULL)
        return g_steal_pointer(given);
    if (*given != NULL && !g_str_equal(tl_crs_name(crs), tl_crs_name(*given)))
        tl_warn(reader->warnings, _("The file says that it is in %s, so %s was not used"),
                tl_crs_name(crs), tl_crs_name(*given));
    return crs;
}

static TlCrs *choose_crs(TlReader *reader, const char *stated, TlUnstated unstated, TlBox box,
                         GError **error)
{
    g_autoptr(TlCrs) given = NULL;
    gboolean near_zero =
        box.min.x >= -360 && box.max.x <= 360 && box.min.y >= -180 && box.max.y <= 180;
    gboolean degrees = near_zero && box.max.y - box.min.y < LEAST_PROJECTED_SPAN;

    if (reader->options->crs != NULL && (given = tl_crs_new(reader->options->crs, error)) == NULL)
        return NULL;
    if (stated != NULL)
        return choose_stated(reader, stated, &given, error);
    if (given != NULL && (tl_crs_is_geographic(given) || !degrees || unstated == TL_UNSTATED_ASK))
        return g_steal_pointer(&given);
    if (given != NULL)
        tl_warn(reader->warnings, _("The file is in degrees, so %s was not used"),
                tl_crs_name(given));

    if (unstated == TL_UNSTATED_WGS84 ? near_zero : unstated == TL_UNSTATED_DEGREES && degrees) {
        if (unstated == TL_UNSTATED_DEGREES)
            tl_warn(reader->warnings, _("The file names no coordinate system; its degrees were "
                                        "read as WGS 84"));
        return tl_crs_new_wgs84();
    }
    tl_ask(error, "crs",
           _("The file does not say which coordinate system (CRS) numbers such as %.10g, %.10g "
             "are in"),
           box.max.x, box.max.y);
    return NULL;
}

static gboolean scale_corner(TlLonLat *corner, gpointer unit)
{
    *corner = (TlLonLat){corner->lon * *(double *)unit, corner->lat * *(double *)unit};
    return TRUE;
}

/* A local grid may be in any unit; any other has its own. The kinds of foot count as one. */
static gboolean heed_unit(TlReader *reader, const TlCrs *crs, TlBox box, GError **error)
{
    if (reader->unit == 0 || tl_crs_is_geographic(crs) ||
        fabs(reader->unit / tl_crs_unit(crs) - 1) < 0.01)
        return TRUE;
    if (!tl_crs_is_local(crs))
        return reader->doubts_unit ||
               tl_ask(error, "crs",
                      reader->unit == 1 ? _("The file is in metres, but %s is not")
                                        : _("The file is in feet, but %s is not"),
                      tl_crs_name(crs));
    /* Inches and millimetres are what CAD templates say, whatever is drawn on them. */
    if (reader->doubts_unit && reader->unit < 0.1 &&
        tl_point_distance(box.min, box.max) < WIDEST_IN_METRES) {
        tl_warn(
            reader->warnings,
            _("The file’s unit is %g m, it says, but its size suits metres, and it was read so"),
            reader->unit);
        return TRUE;
    }
    tl_warn(reader->warnings, _("The file’s unit is %g m, it says, and it was scaled by that"),
            reader->unit);
    find_corner(reader, scale_corner, &reader->unit);
    return TRUE;
}

gboolean tl_reader_place(TlReader *reader, const char *stated, TlUnstated unstated, GError **error)
{
    TlImport *import = reader->import;
    TlBox box = TL_BOX_EMPTY;

    if (reader->placed == import->features->len)
        return TRUE;
    find_corner(reader, include_corner, &box);

    g_autoptr(TlCrs) crs = choose_crs(reader, stated, unstated, box, error);
    if (crs == NULL || !heed_unit(reader, crs, box, error))
        return FALSE;

    const TlLonLat *stray = find_corner(reader, convert_corner, crs);
    if (stray != NULL && tl_crs_is_geographic(crs))
        return tl_fail(error, TL_ERROR_INVALID,
                       _("Latitude %.10g, longitude %.10g is not a place on Earth; check the order "
                         "of the axes and the coordinate system"),
                       stray->lat, stray->lon);
    if (stray != NULL)
        return tl_fail(error, TL_ERROR_INVALID, _("%.10g, %.10g is not a place in %s"), stray->lon,
                       stray->lat, tl_crs_name(crs));

    const GArray *ring = tl_import_feature(import, reader->placed)->shape->rings->pdata[0];
    tl_crs_warn(crs, g_array_index(ring, TlLonLat, 0), reader->warnings);
    if (import->crs_name == NULL)
        import->crs_name = g_strdup(tl_crs_name(crs));
    reader->placed = import->features->len;
    return TRUE;
}

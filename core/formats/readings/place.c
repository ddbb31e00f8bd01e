/* Which coordinate system a survey is in, and its positions in WGS 84. */
#include "core/formats/readings/source.h"

#include <glib/gi18n-lib.h>
#include <string.h>

#include "core/base/parallel.h"
#include "core/formats/readings/typical.h"
#include "core/formats/text.h"

#define LARGEST_LOCAL 1e5        /* national grids and UTM have larger numbers */
#define LEAST_REACH 10.0         /* m from a local grid's readings within which its origin may be */
#define ROWS_FOR_A_THREAD 200000 /* each opens PROJ's database for itself */
#define MAX_THREADS 4

static const TlLonLat NOWHERE = {NAN, NAN};

gboolean tl_source_find_positions(const TlSource *source, const TlTable *table, gboolean is_xyz,
                                  TlPositionColumns *columns, GError **error)
{
    TlReadOptions options = *source->options;

    /* That is what the format is named for. */
    if ((is_xyz || tl_path_has_extension(source->path, "xyz")) && !tl_table_has_header(table) &&
        options.columns == NULL)
        options.columns = options.axes == TL_AXES_NORTH_FIRST ? "2,1" : "1,2";
    /* As our own XYZ files say. */
    if (options.crs == NULL && strstr(tl_table_title(table), "/ Coordinates: local") != NULL)
        columns->crs = g_strdup("local");
    else
        columns->crs = tl_text_companion_crs(source->path);
    columns->may_be_local = TRUE;
    return tl_position_columns_find(table, &options, columns, source->warnings, error);
}

static gboolean is_zero(TlLonLat at)
{
    return at.lon == 0 && at.lat == 0;
}

static double x_at(gconstpointer places, guint row)
{
    TlLonLat at = ((const TlLonLat *)places)[row];

    return is_zero(at) ? NAN : at.lon;
}

static double y_at(gconstpointer places, guint row)
{
    TlLonLat at = ((const TlLonLat *)places)[row];

    return is_zero(at) ? NAN : at.lat;
}

static double step_at(gconstpointer places, guint row)
{
    double step =
        hypot(x_at(places, row) - x_at(places, row - 1), y_at(places, row) - y_at(places, row - 1));

    return step > 0 ? step : NAN;
}

/* How far past its third decimal a position goes. */
static double fineness_at(gconstpointer places, guint row)
{
    return fabs(remainder(x_at(places, row), 1e-3)) + fabs(remainder(y_at(places, row), 1e-3));
}

/* Round most of the positions, so that a few wild ones decide nothing. */
static TlBox find_bulk(const TlReadings *readings)
{
    return (TlBox){{tl_typical(x_at, readings->at, 0, readings->count, 0.15),
                    tl_typical(y_at, readings->at, 0, readings->count, 0.15)},
                   {tl_typical(x_at, readings->at, 0, readings->count, 0.85),
                    tl_typical(y_at, readings->at, 0, readings->count, 0.85)}};
}

static double largest_of(TlBox box)
{
    return fmax(fmax(-box.min.x, box.max.x), fmax(-box.min.y, box.max.y));
}

/* In metres, these would be a survey of a doormat, or steps of a hair's breadth. */
static gboolean looks_like_degrees(const TlReadings *readings, TlBox bulk)
{
    return largest_of(bulk) <= 360 &&
           tl_typical(fineness_at, readings->at, 0, readings->count, 1) > 1e-9 &&
           (tl_point_distance(bulk.min, bulk.max) < 0.5 ||
            tl_typical(step_at, readings->at, 1, readings->count, 0.5) < 1e-4);
}

/* Where the file names its system. */
static const char *choose_stated(const TlSource *source, const char *stated, const TlCrs *given,
                                 GError **error)
{
    g_autoptr(TlCrs) crs = tl_crs_new(stated, NULL);

    if (crs == NULL && given == NULL)
        tl_ask(error, "crs", _("The file’s coordinate system, “%.60s”, is not a known one"),
               stated);
    if (crs == NULL)
        return source->options->crs;
    if (given != NULL && !g_str_equal(tl_crs_name(crs), tl_crs_name(given)))
        tl_warn(source->warnings, _("The file says that it is in %s, so %s was not used"),
                tl_crs_name(crs), tl_crs_name(given));
    return stated;
}

static gboolean is_geographic(const char *definition)
{
    g_autoptr(TlCrs) crs = tl_crs_new(definition, NULL);

    return crs != NULL && tl_crs_is_geographic(crs);
}

/* The definition of the system; NULL with `error` set. */
static const char *choose_crs(const TlSource *source, const TlPositionColumns *columns,
                              const TlReadings *readings, TlBox bulk, GError **error)
{
    g_autoptr(TlCrs) given = NULL;

    if (source->options->crs != NULL && (given = tl_crs_new(source->options->crs, error)) == NULL)
        return NULL;
    /* Degrees beside a grid's code are not in that grid. */
    if (columns->crs != NULL && (!columns->degrees || is_geographic(columns->crs)))
        return choose_stated(source, columns->crs, given, error);

    gboolean degrees =
        columns->degrees || (columns->unit == 0 && looks_like_degrees(readings, bulk));
    if (given != NULL && (tl_crs_is_geographic(given) || !degrees || largest_of(bulk) > 360 ||
                          (tl_crs_is_local(given) && !columns->degrees)))
        return source->options->crs;
    if (given != NULL)
        tl_warn(source->warnings, _("The file is in degrees, so %s was not used"),
                tl_crs_name(given));
    else if (degrees && !columns->degrees)
        tl_warn(source->warnings,
                _("The file names no coordinate system; its degrees were read as WGS 84"));
    if (degrees && !(largest_of(bulk) > 360))
        return "EPSG:4326";
    if (!degrees && !(largest_of(bulk) >= LARGEST_LOCAL)) {
        tl_warn(
            source->warnings,
            _("The file names no coordinate system; its small numbers were read as a local grid"));
        return "local";
    }
    tl_ask(error, "crs",
           _("The file does not say which coordinate system (CRS) numbers such as %.10g, %.10g are "
             "in"),
           bulk.max.x, bulk.max.y);
    return NULL;
}

typedef struct {
    TlReadings *readings;
    TlCrs *crs; /* for the first part alone */
    double scale;
    gboolean keeps_zero;
    guint parts;
    GCancellable *cancellable;
} Conversion;

static void convert_part(guint part, gpointer data)
{
    const Conversion *conversion = data;
    g_autoptr(TlCrs) own = part > 0 ? tl_crs_new(tl_crs_definition(conversion->crs), NULL) : NULL;
    TlCrs *crs = part > 0 ? own : conversion->crs;
    guint64 count = conversion->readings->count;

    for (guint64 i = count * part / conversion->parts; i < count * (part + 1) / conversion->parts;
         i++) {
        TlLonLat *at = &conversion->readings->at[i];
        TlPoint point = {at->lon * conversion->scale, at->lat * conversion->scale};

        if (i % 65536 == 0 && g_cancellable_is_cancelled(conversion->cancellable))
            return;
        if (crs == NULL || isnan(point.x + point.y) || (is_zero(*at) && !conversion->keeps_zero) ||
            !tl_crs_to_lonlat(crs, point, at))
            *at = NOWHERE;
    }
}

/* Loggers write 0, 0 for no position. Only a local grid that reaches its origin can mean it. */
static gboolean reaches_origin(TlBox bulk)
{
    TlBox near = tl_box_grown(bulk, MAX(tl_point_distance(bulk.min, bulk.max), LEAST_REACH));

    return isnan(bulk.min.x) || tl_box_meets(near, (TlBox){{0, 0}, {0, 0}});
}

/* Of "local" or "local:LAT,LON", which tl_crs_new() has accepted. */
static TlLonLat read_origin(const char *definition)
{
    const char *colon = strchr(definition, ':'), *comma = strchr(definition, ',');

    if (colon == NULL || comma == NULL)
        return (TlLonLat){0, 0};
    return (TlLonLat){remainder(g_ascii_strtod(comma + 1, NULL), 360),
                      g_ascii_strtod(colon + 1, NULL)};
}

gboolean tl_source_place(const TlSource *source, const TlPositionColumns *columns,
                         TlReadings *readings, GError **error)
{
    TlBox bulk = find_bulk(readings);
    const char *definition = choose_crs(source, columns, readings, bulk, error);
    g_autoptr(TlCrs) crs = definition != NULL ? tl_crs_new(definition, error) : NULL;

    if (crs == NULL)
        return FALSE;
    if (tl_crs_is_geographic(crs) && fmin(fabs(bulk.min.y), fabs(bulk.max.y)) > 90)
        return tl_fail(error, TL_ERROR_INVALID,
                       _("Latitude %.10g, longitude %.10g is not a place on Earth; check the order "
                         "of the axes and the coordinate system"),
                       bulk.max.y, bulk.max.x);

    Conversion conversion = {
        readings, crs, 1, tl_crs_is_local(crs) && reaches_origin(bulk), 1, source->cancellable};
    if (columns->unit != 0 && !tl_crs_is_geographic(crs) &&
        fabs(columns->unit / tl_crs_unit(crs) - 1) > 0.01) {
        if (!tl_crs_is_local(crs))
            return tl_ask(error, "crs",
                          columns->unit == 1 ? _("The file is in metres, but %s is not")
                                             : _("The file is in feet, but %s is not"),
                          tl_crs_name(crs));
        tl_warn(source->warnings, _("The file’s unit is %g m, it says, and it was scaled by that"),
                columns->unit);
        conversion.scale = columns->unit;
    }
    if (!tl_crs_is_wgs84(crs)) {
        conversion.parts =
            CLAMP(readings->count / ROWS_FOR_A_THREAD, 1, MIN(g_get_num_processors(), MAX_THREADS));
        readings->crs = g_strstrip(g_strdup(tl_crs_code(crs) ? tl_crs_code(crs) : definition));
    }
    tl_parallel(conversion.parts, convert_part, &conversion);
    readings->is_local = tl_crs_is_local(crs);
    if (readings->is_local)
        readings->local_origin = read_origin(definition);

    TlLonLat place;
    if (tl_crs_to_lonlat(crs, tl_point_step((TlPoint){0, 0}, bulk.min, conversion.scale), &place))
        tl_crs_warn(crs, place, source->warnings);
    return !g_cancellable_set_error_if_cancelled(source->cancellable, error);
}

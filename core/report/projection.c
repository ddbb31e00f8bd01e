#include "core/report/projection.h"

#include <glib/gi18n-lib.h>

#include "core/base/number.h"
#include "core/geo/utm.h"

#define SOUTHERN_NORTHING 10000000.0 /* m that UTM adds south of the equator */
#define NOWHERE ((TlPoint){NAN, NAN})

static void use_local_grid(TlProjection *projection, const TlReview *review)
{
    TlLonLat origin = tl_frame_get_origin(review->frame);
    g_autoptr(GString) lat = g_string_new(NULL);
    g_autoptr(GString) lon = g_string_new(NULL);

    projection->is_local = TRUE;
    if (tl_review_is_adrift(review)) {
        projection->name = g_strdup(_("Local grid in metres, not tied to the Earth"));
        projection->code = g_strdup("local");
        projection->definition = g_strdup("LOCAL_CS[\"Local grid\",UNIT[\"metre\",1]]");
        return;
    }
    tl_number_append(lat, origin.lat, 9);
    tl_number_append(lon, origin.lon, 9);
    projection->name = g_strdup_printf(_("Local grid in metres from latitude %s, longitude %s"),
                                       lat->str, lon->str);
    projection->code = g_strdup_printf("local:%s,%s", lat->str, lon->str);
    projection->definition = g_strdup_printf(
        "+proj=tmerc +datum=WGS84 +lat_0=%s +lon_0=%s +type=crs", lat->str, lon->str);
}

/* The zone is the one that tl_crs_new_utm() gives a site, so that all products agree. */
static void use_utm(TlProjection *projection)
{
    TlLonLat origin = tl_frame_get_origin(projection->frame);

    projection->zone = tl_crs_utm_zone(origin);
    projection->south = origin.lat < 0;
    projection->code =
        g_strdup_printf("EPSG:%d", (projection->south ? 32700 : 32600) + projection->zone);
    projection->definition = g_strdup(projection->code);
    projection->name = g_strdup_printf("WGS 84 / UTM zone %d%c (%s)", projection->zone,
                                       projection->south ? 'S' : 'N', projection->code);
}

/* Takes `crs`. */
static void use_crs(TlProjection *projection, TlCrs *crs, GPtrArray *warnings)
{
    const char *code = tl_crs_code(crs);

    projection->crs = crs;
    projection->name = code != NULL ? g_strdup_printf("%s (%s)", tl_crs_name(crs), code)
                                    : g_strdup(tl_crs_name(crs));
    projection->code = g_strdup(code != NULL ? code : tl_crs_definition(crs));
    projection->definition = g_strdup(tl_crs_definition(crs));
    projection->is_geographic = tl_crs_is_geographic(crs);
    if (projection->is_geographic)
        projection->decimals = 9;
    else
        projection->unit = tl_crs_unit(crs);
    tl_crs_warn(crs, tl_frame_get_origin(projection->frame), warnings);
}

static TlCrs *own_flat_crs(const TlReview *review)
{
    for (guint i = 0; i < review->traces->len; i++) {
        const TlReadings *readings = tl_review_trace(review, i)->readings;
        g_autoptr(TlCrs) crs =
            readings->crs != NULL && !readings->is_local ? tl_crs_new(readings->crs, NULL) : NULL;

        if (crs != NULL && !tl_crs_is_geographic(crs))
            return g_steal_pointer(&crs);
    }
    return NULL;
}

TlProjection *tl_projection_new(const TlProductJob *job, GError **error)
{
    g_autoptr(TlProjection) projection = g_new(TlProjection, 1);
    gboolean wants_own = job->crs == NULL || g_ascii_strcasecmp(job->crs, "local") == 0;
    TlCrs *crs = NULL;

    *projection = (TlProjection){job->review->frame, .unit = 1, .decimals = 4};
    if (wants_own && tl_review_is_local(job->review)) {
        use_local_grid(projection, job->review);
        return g_steal_pointer(&projection);
    }
    tl_product_warn_if_adrift(job);
    if (job->crs == NULL) {
        crs = own_flat_crs(job->review);
    } else if (g_ascii_strcasecmp(job->crs, "utm") != 0) {
        crs = tl_crs_new(job->crs, error);
        if (crs == NULL) {
            tl_error_set_parameter(error, "to-crs");
            return NULL;
        }
    }
    if (crs != NULL)
        use_crs(projection, crs, job->warnings);
    else
        use_utm(projection);
    if (isnan(tl_projection_from_frame(projection, (TlPoint){0, 0}).x)) {
        tl_fail(error, TL_ERROR_INVALID,
                _("%s does not reach the survey; choose another coordinate system"),
                projection->name);
        tl_error_set_parameter(error, "to-crs");
        return NULL;
    }
    return g_steal_pointer(&projection);
}

void tl_projection_free(TlProjection *projection)
{
    g_clear_pointer(&projection->crs, tl_crs_free);
    g_free(projection->name);
    g_free(projection->code);
    g_free(projection->definition);
    g_free(projection);
}

static TlPoint finite_or_nowhere(TlPoint point)
{
    return isfinite(point.x) && isfinite(point.y) ? point : NOWHERE;
}

TlPoint tl_projection_from_frame(const TlProjection *projection, TlPoint point)
{
    if (projection->is_local || isnan(point.x))
        return point;

    TlLonLat place = tl_frame_to_lonlat(projection->frame, point);
    if (projection->crs != NULL)
        return tl_crs_from_lonlat(projection->crs, place, &point) ? point : NOWHERE;
    point = tl_utm_project(projection->zone, place);
    point.y += projection->south ? SOUTHERN_NORTHING : 0;
    return finite_or_nowhere(point);
}

TlPoint tl_projection_to_frame(const TlProjection *projection, TlPoint point)
{
    TlLonLat place;

    if (projection->is_local || isnan(point.x))
        return point;
    if (projection->crs == NULL) {
        point.y -= projection->south ? SOUTHERN_NORTHING : 0;
        place = tl_utm_unproject(projection->zone, point);
    } else if (!tl_crs_to_lonlat(projection->crs, point, &place)) {
        return NOWHERE;
    }
    return finite_or_nowhere(tl_frame_to_local(projection->frame, place));
}

const char *tl_projection_axis(const TlProjection *projection, guint axis)
{
    if (projection->is_local)
        return axis == 0 ? "x" : "y";
    if (projection->is_geographic)
        return axis == 0 ? "longitude" : "latitude";
    return axis == 0 ? "easting" : "northing";
}

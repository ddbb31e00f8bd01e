#include "core/formats/crs.h"

#include <glib/gi18n-lib.h>
#include <proj.h>
#include <string.h>

#include "core/base/error.h"
#include "core/formats/file.h"

#define NEAR_DEGREES 3.0 /* national grids are used well past their UTM zone */
#define GOOD_SHIFT 1.0   /* m: what PROJ states for ETRS89, whose shift to WGS 84 is none at all */

struct TlCrs {
    char *name;
    char *code;
    char *definition;
    gboolean geographic;
    gboolean north_first;
    gboolean adrift;
    gboolean local;
    double unit;
    TlBox area; /* degrees; min.x exceeds max.x across the 180th meridian */
    PJ_CONTEXT *context;
    PJ *to_wgs84; /* NULL in WGS 84 itself */
};

static TlCrs *crs_new(const char *name)
{
    TlCrs *crs = g_new0(TlCrs, 1);

    crs->name = g_utf8_make_valid(name, -1);
    crs->area = (TlBox){{-180, -90}, {180, 90}};
    return crs;
}

TlCrs *tl_crs_new_wgs84(void)
{
    TlCrs *crs = crs_new("WGS 84");

    crs->code = g_strdup("EPSG:4326");
    crs->definition = g_strdup(crs->code);
    crs->geographic = TRUE;
    return crs;
}

static gboolean matches(const char *pattern, const char *text, GMatchInfo **match)
{
    g_autoptr(GRegex) regex = g_regex_new(pattern, G_REGEX_CASELESS, 0, NULL);

    g_clear_pointer(match, g_match_info_unref);
    return g_regex_match(regex, text, 0, match);
}

static guint fetch_count(const GMatchInfo *match, int group)
{
    g_autofree char *digits = g_match_info_fetch(match, group);

    return (guint)g_ascii_strtoull(digits, NULL, 10);
}

/* Spells out the short forms. PROJ would take any other bare word for part of some system's name.
 */
static char *expand(const char *text)
{
    g_autoptr(GMatchInfo) match = NULL;

    if (matches("^(?:urn:ogc:def:crs:)?(?:EPSG[: ]*(?:[0-9.]*:)?)?([0-9]{4,6})$", text, &match))
        return g_strdup_printf("EPSG:%u", fetch_count(match, 1));
    if (matches("^(WGS ?84|.*:CRS:?84h?)$", text, &match))
        return g_strdup("EPSG:4326");
    if (matches("^UTM[ :]*(?:zone *)?([1-9]|[1-5][0-9]|60) *(?:(N|north)|S|south)$", text, &match))
        return g_strdup_printf("EPSG:%u",
                               (g_match_info_get_match_count(match) > 2 ? 32600 : 32700) +
                                   fetch_count(match, 1));
    if (matches("^local(?::([-+0-9.]+), *([-+0-9.]+))?$", text, &match)) {
        gboolean tied = g_match_info_get_match_count(match) > 2;
        g_autofree char *lat = tied ? g_match_info_fetch(match, 1) : g_strdup("0");
        g_autofree char *lon = tied ? g_match_info_fetch(match, 2) : g_strdup("0");
        return g_strdup_printf("+proj=tmerc +datum=WGS84 +lat_0=%s +lon_0=%s +type=crs", lat, lon);
    }
    if (strstr(text, "proj=") != NULL && strchr(text, '[') == NULL)
        return g_strconcat(text, " +type=crs", NULL);
    return strpbrk(text, ":[") != NULL ? g_strdup(text) : NULL;
}

gboolean tl_crs_names_a_file(const char *definition)
{
    g_autoptr(GMatchInfo) match = NULL;

    return matches("(grids|init|file|model) *= *[^ ]*/|PARAMETERFILE *\\[[^]]*/|_GRIDS\"[^]]*/",
                   definition, &match);
}

/* Heights play no part, and a compound or bound system hides its type. */
static PJ *horizontal_part(PJ_CONTEXT *context, PJ *system, gboolean unbind)
{
    PJ_TYPE type = proj_get_type(system);
    PJ *inner = NULL;

    if (type == PJ_TYPE_COMPOUND_CRS)
        inner = proj_crs_get_sub_crs(context, system, 0);
    else if (type == PJ_TYPE_BOUND_CRS && unbind)
        inner = proj_get_source_crs(context, system);
    if (inner == NULL)
        return proj_clone(context, system);

    PJ *part = horizontal_part(context, inner, unbind);
    proj_destroy(inner);
    return part;
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC(PJ, proj_destroy)

static gboolean describe(TlCrs *crs, PJ *system)
{
    g_autoptr(PJ) plain = horizontal_part(crs->context, system, TRUE);
    PJ_TYPE type = proj_get_type(plain);
    const char *name = proj_get_name(plain);
    TlBox area;

    crs->geographic = type == PJ_TYPE_GEOGRAPHIC_2D_CRS || type == PJ_TYPE_GEOGRAPHIC_3D_CRS;
    if (name != NULL && !g_str_equal(name, "unknown")) {
        g_free(crs->name);
        crs->name = g_utf8_make_valid(name, -1);
    }
    if (proj_get_id_code(plain, 0) != NULL)
        crs->code =
            g_strconcat(proj_get_id_auth_name(plain, 0), ":", proj_get_id_code(plain, 0), NULL);
    if (proj_get_area_of_use(crs->context, plain, &area.min.x, &area.min.y, &area.max.x,
                             &area.max.y, NULL) &&
        area.min.x >= -180)
        crs->area = area;

    g_autoptr(PJ) axes = proj_crs_get_coordinate_system(crs->context, plain);
    const char *direction = "";
    if (axes != NULL)
        proj_cs_get_axis_info(crs->context, axes, 0, NULL, NULL, &direction, &crs->unit, NULL, NULL,
                              NULL);
    crs->north_first = g_str_equal(direction, "north") || g_str_equal(direction, "south");
    return crs->geographic || type == PJ_TYPE_PROJECTED_CRS;
}

static gboolean connect_to_wgs84(TlCrs *crs)
{
    crs->context = proj_context_create();
    proj_log_level(crs->context, PJ_LOG_NONE);
    proj_context_set_enable_network(crs->context, FALSE);

    g_autoptr(PJ) whole = proj_create(crs->context, crs->definition);
    if (whole == NULL || !proj_is_crs(whole) || !describe(crs, whole))
        return FALSE;

    g_autoptr(PJ) system = horizontal_part(crs->context, whole, FALSE);
    g_autoptr(PJ) wgs84 = proj_create(crs->context, "EPSG:4326");
    g_autoptr(PJ) shift = proj_create_crs_to_crs_from_pj(crs->context, system, wgs84, NULL, NULL);
    crs->to_wgs84 = shift != NULL ? proj_normalize_for_visualization(crs->context, shift) : NULL;
    return crs->to_wgs84 != NULL;
}

TlCrs *tl_crs_new(const char *definition, GError **error)
{
    g_autofree char *text = g_strstrip(g_utf8_make_valid(definition, -1));
    g_autofree char *expanded = expand(text);

    if (g_strcmp0(expanded, "EPSG:4326") == 0)
        return tl_crs_new_wgs84();

    g_autoptr(TlCrs) crs = crs_new(text);
    crs->definition = g_steal_pointer(&expanded);
    crs->local = g_ascii_strncasecmp(text, "local", 5) == 0;
    crs->adrift = g_ascii_strcasecmp(text, "local") == 0;
    if (crs->definition != NULL && !tl_crs_names_a_file(text) && connect_to_wgs84(crs))
        return g_steal_pointer(&crs);

    tl_fail(error, TL_ERROR_INVALID,
            _("“%.60s” is not a known coordinate system for maps; give a code such as EPSG:32616"),
            text);
    tl_error_set_parameter(error, "crs");
    return NULL;
}

int tl_crs_utm_zone(TlLonLat place)
{
    return CLAMP((int)floor(place.lon / 6) + 31, 1, 60);
}

TlCrs *tl_crs_new_utm(TlLonLat place, GError **error)
{
    g_autofree char *name =
        g_strdup_printf("UTM %d%c", tl_crs_utm_zone(place), place.lat < 0 ? 'S' : 'N');

    return tl_crs_new(name, error);
}

void tl_crs_free(TlCrs *crs)
{
    proj_destroy(crs->to_wgs84);
    g_clear_pointer(&crs->context, proj_context_destroy);
    g_free(crs->name);
    g_free(crs->code);
    g_free(crs->definition);
    g_free(crs);
}

const char *tl_crs_name(const TlCrs *crs)
{
    return crs->name;
}

const char *tl_crs_code(const TlCrs *crs)
{
    return crs->code;
}

const char *tl_crs_definition(const TlCrs *crs)
{
    return crs->definition;
}

gboolean tl_crs_is_wgs84(const TlCrs *crs)
{
    return g_strcmp0(crs->code, "EPSG:4326") == 0;
}

gboolean tl_crs_is_geographic(const TlCrs *crs)
{
    return crs->geographic;
}

gboolean tl_crs_is_north_first(const TlCrs *crs)
{
    return crs->north_first;
}

gboolean tl_crs_is_adrift(const TlCrs *crs)
{
    return crs->adrift;
}

gboolean tl_crs_is_local(const TlCrs *crs)
{
    return crs->local;
}

double tl_crs_unit(const TlCrs *crs)
{
    return crs->unit;
}

static TlPoint transform(TlCrs *crs, PJ_DIRECTION direction, TlPoint point)
{
    if (crs->to_wgs84 == NULL)
        return point;
    proj_errno_reset(crs->to_wgs84);

    PJ_COORD moved =
        proj_trans(crs->to_wgs84, direction, proj_coord(point.x, point.y, 0, HUGE_VAL));
    return (TlPoint){moved.xy.x, moved.xy.y};
}

gboolean tl_crs_to_lonlat(TlCrs *crs, TlPoint point, TlLonLat *place)
{
    TlPoint degrees = transform(crs, PJ_FWD, point);

    /* Maps of the Pacific count longitude on past 180°. */
    if (degrees.x > 180 && degrees.x <= 360)
        degrees.x -= 360;
    *place = (TlLonLat){degrees.x, degrees.y};
    return tl_lonlat_is_valid(*place) && (!crs->geographic || fabs(point.x) <= 400);
}

gboolean tl_crs_from_lonlat(TlCrs *crs, TlLonLat place, TlPoint *point)
{
    *point = transform(crs, PJ_INV, (TlPoint){place.lon, place.lat});
    return isfinite(point->x) && isfinite(point->y);
}

gboolean tl_crs_covers(const TlCrs *crs, TlLonLat place)
{
    double width =
        crs->area.max.x - crs->area.min.x + (crs->area.min.x > crs->area.max.x ? 360 : 0);
    double from_middle = remainder(place.lon - crs->area.min.x - width / 2, 360);

    return place.lat >= crs->area.min.y - NEAR_DEGREES &&
           place.lat <= crs->area.max.y + NEAR_DEGREES &&
           fabs(from_middle) <= width / 2 + NEAR_DEGREES / MAX(cos(tl_radians(place.lat)), 0.01);
}

void tl_crs_warn(TlCrs *crs, TlLonLat place, GPtrArray *warnings)
{
    TlPoint point;

    if (crs->adrift)
        tl_warn(warnings, _("Local coordinates are not tied to the Earth, and were put at 0° N "
                            "0° E; to tie them, give the system as local:LAT,LON"));
    if (!tl_crs_covers(crs, place))
        tl_warn(warnings,
                _("The place, %.4f, %.4f, is outside the area that %s is meant for; check the "
                  "coordinate system and the order of the axes"),
                place.lat, place.lon, crs->name);
    if (crs->to_wgs84 == NULL || !tl_crs_from_lonlat(crs, place, &point))
        return;

    g_autoptr(PJ) used = proj_trans_get_last_used_operation(crs->to_wgs84);
    double accuracy = used != NULL ? proj_coordoperation_get_accuracy(crs->context, used) : -1;
    if (used != NULL && proj_coordoperation_has_ballpark_transformation(crs->context, used))
        tl_warn(warnings,
                _("No shift of datum between %s and WGS 84 is known here, so places may be far "
                  "off; check a known point on the ground"),
                crs->name);
    else if (accuracy > GOOD_SHIFT)
        tl_warn(warnings,
                _("The shift of datum between %s and WGS 84 is good to about %g m; check a known "
                  "point on the ground"),
                crs->name, accuracy);
}

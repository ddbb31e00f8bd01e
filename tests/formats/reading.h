/* One small field for the tests of readers. The areas and grid coordinates are pyproj's. */
#pragma once

#include "core/base/error.h"
#include "core/formats/import.h"
#include "tests/support/files.h"

#define FIELD_AREA 10258.957
#define HOLE_AREA 1139.884

#define FIELD_JSON "[[9.5,52.25],[9.5015,52.25],[9.5015,52.2509],[9.5,52.2509],[9.5,52.25]]"
#define HOLE_JSON                                                                                  \
    "[[9.5005,52.2503],[9.501,52.2503],[9.501,52.2506],[9.5005,52.2506],[9.5005,52.2503]]"
#define FIELD_WKT "(9.5 52.25,9.5015 52.25,9.5015 52.2509,9.5 52.2509,9.5 52.25)"
#define HOLE_WKT "(9.5005 52.2503,9.501 52.2503,9.501 52.2506,9.5005 52.2506,9.5005 52.2503)"

#define POLYGON(rings) "{\"type\":\"Polygon\",\"coordinates\":[" rings "]}"
#define FEATURE(properties, geometry)                                                              \
    "{\"type\":\"Feature\",\"properties\":{" properties "},\"geometry\":" geometry "}"
#define COLLECTION(features) "{\"type\":\"FeatureCollection\",\"features\":[" features "]}"

/* The site in the file, until the test ends. `warning` is part of one that must come, or NULL. */
static inline const TlSite *read_site(const char *path, TlReadOptions options, const char *warning)
{
    g_autoptr(GPtrArray) warnings = g_ptr_array_new_with_free_func(g_free);
    g_autoptr(GError) error = NULL;
    TlSite *site = tl_site_read(path, &options, warnings, &error);

    g_assert_no_error(error);
    if (warning != NULL)
        test_assert_warned(warnings, warning);
    g_test_queue_destroy((GDestroyNotify)tl_site_free, site);
    return site;
}

/* That the site has `area`, and that its field is where it should be, to a centimetre. */
static inline void assert_field(const TlSite *site, double area)
{
    TlLonLat south_west, north_east;

    g_assert_cmpfloat_with_epsilon(tl_site_area(site), area, 0.3);
    g_assert_true(tl_site_bounds(site, &south_west, &north_east));
    g_assert_cmpfloat(tl_lonlat_distance(south_west, (TlLonLat){9.5, 52.25}), <, 0.01);
    g_assert_cmpfloat(tl_lonlat_distance(north_east, (TlLonLat){9.5015, 52.2509}), <, 0.01);
}

static inline void assert_refused(const char *path, TlReadOptions options, int code,
                                  const char *part)
{
    GError *error = NULL;

    g_assert_null(tl_site_read(path, &options, NULL, &error));
    test_assert_contains(error->message, path);
    test_assert_failure(&error, code, part);
}

static inline void assert_asks(const char *path, TlReadOptions options, const char *option)
{
    g_autoptr(GError) error = NULL;

    g_assert_null(tl_site_read(path, &options, NULL, &error));
    g_assert_error(error, TL_ERROR, TL_ERROR_AMBIGUOUS);
    g_assert_cmpstr(tl_error_get_parameter(error), ==, option);
}

#define PLAIN ((TlReadOptions){0})

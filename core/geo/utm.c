#include "core/geo/utm.h"

#include <string.h>

#define SCALE 0.9996
#define FALSE_EASTING 500000.0
#define FALSE_NORTHING 10000000.0 /* south of the equator */
#define SOUTH_LIMIT (-80.0)
#define NORTH_LIMIT 84.0
#define BAND_HEIGHT 8.0

static const char BANDS[] = "CDEFGHJKLMNPQRSTUVWX";

/* Every zone is this one projection, turned about the Earth's axis. */
static TlFrame *meridian_frame(void)
{
    static TlFrame *frame;

    if (g_once_init_enter(&frame))
        g_once_init_leave(&frame, tl_frame_new((TlLonLat){0, 0}));
    return frame;
}

static double central_meridian(int zone)
{
    return zone * 6 - 183;
}

static int zone_of(TlLonLat place)
{
    char band = tl_utm_band(place.lat);

    if (band == 'V' && place.lon >= 3 && place.lon < 12)
        return 32;
    if (band == 'X' && place.lon >= 0 && place.lon < 42)
        return 31 + 2 * (int)((place.lon + 3) / 12);
    return MIN((int)((place.lon + 180) / 6) + 1, 60);
}

TlPoint tl_utm_project(int zone, TlLonLat place)
{
    place.lon = remainder(place.lon - central_meridian(zone), 360);
    return tl_point_step((TlPoint){FALSE_EASTING, 0}, tl_frame_to_local(meridian_frame(), place),
                         SCALE);
}

TlLonLat tl_utm_unproject(int zone, TlPoint point)
{
    TlLonLat place = tl_frame_to_lonlat(
        meridian_frame(), (TlPoint){(point.x - FALSE_EASTING) / SCALE, point.y / SCALE});

    return (TlLonLat){remainder(place.lon + central_meridian(zone), 360), place.lat};
}

gboolean tl_utm_from_lonlat(TlLonLat place, TlUtm *utm)
{
    if (!tl_lonlat_is_valid(place) || place.lat < SOUTH_LIMIT || place.lat > NORTH_LIMIT)
        return FALSE;

    int zone = zone_of(place);
    gboolean south = place.lat < 0;
    TlPoint point = tl_utm_project(zone, place);
    *utm = (TlUtm){zone, south, point.x, point.y + (south ? FALSE_NORTHING : 0)};
    return TRUE;
}

gboolean tl_utm_to_lonlat(TlUtm utm, TlLonLat *place)
{
    if (utm.zone < 1 || utm.zone > 60 || !(utm.easting > 0 && utm.easting < 2 * FALSE_EASTING) ||
        !(utm.northing >= 0 && utm.northing <= FALSE_NORTHING))
        return FALSE;
    *place = tl_utm_unproject(
        utm.zone, (TlPoint){utm.easting, utm.northing - (utm.south ? FALSE_NORTHING : 0)});
    return tl_lonlat_is_valid(*place);
}

char tl_utm_band(double lat)
{
    double index = floor((lat - SOUTH_LIMIT) / BAND_HEIGHT);

    return BANDS[(int)fmin(fmax(index, 0), sizeof BANDS - 2)];
}

gboolean tl_utm_band_range(char band, double *south, double *north)
{
    const char *found = band != '\0' ? strchr(BANDS, band) : NULL;

    if (found == NULL)
        return FALSE;
    *south = SOUTH_LIMIT + BAND_HEIGHT * (double)(found - BANDS);
    *north = band == 'X' ? NORTH_LIMIT : *south + BAND_HEIGHT;
    return TRUE;
}

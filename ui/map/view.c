#include "ui/map/view.h"

#define EDGE_LATITUDE 85.0511287798
#define EQUATOR 40075016.686      /* m */
#define ECCENTRICITY_2 0.00669438 /* of WGS 84, squared */

TlPoint tl_world_from_lonlat(TlLonLat place)
{
    double lat = tl_radians(CLAMP(place.lat, -EDGE_LATITUDE, EDGE_LATITUDE));

    return (TlPoint){place.lon / 360 + 0.5, 0.5 - asinh(tan(lat)) / TL_TAU};
}

TlPoint tl_view_world_origin(const TlView *view, double world_x)
{
    double copy = round((view->origin.x + view->width / 2.0) / view->scale - world_x);

    return (TlPoint){copy * view->scale - view->origin.x, -view->origin.y};
}

TlPoint tl_view_locate_world(const TlView *view, TlPoint world)
{
    return tl_point_step(tl_view_world_origin(view, world.x), world, view->scale);
}

TlPoint tl_view_locate(const TlView *view, TlLonLat place)
{
    return tl_view_locate_world(view, tl_world_from_lonlat(place));
}

TlLonLat tl_view_place(const TlView *view, TlPoint pixel)
{
    double x = (view->origin.x + pixel.x) / view->scale;
    double y = CLAMP((view->origin.y + pixel.y) / view->scale, 0, 1);

    return (TlLonLat){remainder((x - 0.5) * 360, 360), tl_degrees(atan(sinh((0.5 - y) * TL_TAU)))};
}

double tl_view_resolution(const TlView *view, double lat)
{
    double angle = tl_radians(CLAMP(lat, -EDGE_LATITUDE, EDGE_LATITUDE));

    return view->scale * sqrt(1 - ECCENTRICITY_2 * pow(sin(angle), 2)) / (EQUATOR * cos(angle));
}

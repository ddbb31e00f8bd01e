#include "core/tiles/tile-grid.h"

#define EDGE_LATITUDE 85.0511 /* just inside Mercator's square */
#define LEAST_DEGREE 110570.0 /* m in a degree of latitude */

static double width_of(TlMapArea area)
{
    double width = area.north_east.lon - area.south_west.lon;

    return width < 0 ? width + 360 : width;
}

static guint row_of(double lat, double count)
{
    double north = asinh(tan(tl_radians(CLAMP(lat, -EDGE_LATITUDE, EDGE_LATITUDE))));

    return (guint)((0.5 - north / TL_TAU) * count);
}

static double latitude_of(guint row, double count)
{
    return atan(sinh(TL_TAU * (0.5 - row / count))) * 360 / TL_TAU;
}

TlTileRange tl_tile_range(TlMapArea area, guint zoom)
{
    double count = ldexp(1, (int)zoom);
    double west = (area.south_west.lon + 180) / 360 * count;
    double columns = floor(west + width_of(area) / 360 * count) - floor(west) + 1;
    guint top = row_of(area.north_east.lat, count);

    return (TlTileRange){{zoom, (guint)west % (guint)count, top},
                         (guint)MIN(columns, count),
                         row_of(area.south_west.lat, count) - top + 1};
}

TlMapArea tl_tile_range_area(TlTileRange range)
{
    double count = ldexp(1, (int)range.first.zoom);
    double east = (range.first.x + range.columns) / count * 360 - 180;

    return (TlMapArea){
        {range.first.x / count * 360 - 180, latitude_of(range.first.y + range.rows, count)},
        {east > 180 ? east - 360 : east, latitude_of(range.first.y, count)},
    };
}

gboolean tl_tile_range_holds(TlTileRange range, TlTileId tile)
{
    return tile.zoom == range.first.zoom && tile.y - range.first.y < range.rows &&
           ((tile.x - range.first.x) & ((1U << tile.zoom) - 1)) < range.columns;
}

TlTileId tl_tile_range_nth(TlTileRange range, guint64 index)
{
    return (TlTileId){range.first.zoom,
                      (range.first.x + index % range.columns) & ((1U << range.first.zoom) - 1),
                      range.first.y + index / range.columns};
}

double tl_tile_resolution(guint zoom, double lat)
{
    return ldexp(TL_MERCATOR_WIDTH * cos(tl_radians(lat)) / TL_TILE_SIZE, -(int)zoom);
}

TlLonLat tl_map_area_centre(TlMapArea area)
{
    return (TlLonLat){remainder(area.south_west.lon + width_of(area) / 2, 360),
                      (area.south_west.lat + area.north_east.lat) / 2};
}

TlMapArea tl_map_area_grown(TlMapArea area, double metres)
{
    double up = metres / LEAST_DEGREE;
    double across = up / MAX(cos(tl_radians(tl_map_area_centre(area).lat)), 0.01);

    return (TlMapArea){
        {remainder(area.south_west.lon - across, 360), MAX(area.south_west.lat - up, -90)},
        {remainder(area.north_east.lon + across, 360), MIN(area.north_east.lat + up, 90)},
    };
}

gboolean tl_map_areas_meet(TlMapArea a, TlMapArea b)
{
    double apart = remainder(tl_map_area_centre(a).lon - tl_map_area_centre(b).lon, 360);

    return fabs(apart) <= (width_of(a) + width_of(b)) / 2 && a.south_west.lat <= b.north_east.lat &&
           b.south_west.lat <= a.north_east.lat;
}

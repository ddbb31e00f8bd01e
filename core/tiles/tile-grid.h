/* Square Web Mercator tiles, numbered as XYZ. */
#pragma once

#include "core/geo/frame.h"

#define TL_TILE_SIZE 256 /* pixels */
#define TL_TILE_MAX_ZOOM 24
#define TL_MERCATOR_WIDTH (TL_TAU * 6378137.0) /* m at the equator */

/* Columns run east from 180° W and rows south from the top, 2^zoom of each. */
typedef struct {
    guint zoom, x, y;
} TlTileId;

/* Degrees. Across the 180th meridian the second has the lesser longitude. */
typedef struct {
    TlLonLat south_west, north_east;
} TlMapArea;

/* From the tile at the top left. Columns go on round the world. */
typedef struct {
    TlTileId first;
    guint columns, rows;
} TlTileRange;

TlTileRange tl_tile_range(TlMapArea area, guint zoom);
TlMapArea tl_tile_range_area(TlTileRange range);
gboolean tl_tile_range_holds(TlTileRange range, TlTileId tile);

static inline guint64 tl_tile_range_count(TlTileRange range)
{
    return (guint64)range.columns * range.rows;
}

/* Row by row. */
TlTileId tl_tile_range_nth(TlTileRange range, guint64 index);

/* Metres on the ground across one pixel. */
double tl_tile_resolution(guint zoom, double lat);

TlMapArea tl_map_area_grown(TlMapArea area, double metres);
TlLonLat tl_map_area_centre(TlMapArea area);
gboolean tl_map_areas_meet(TlMapArea a, TlMapArea b);

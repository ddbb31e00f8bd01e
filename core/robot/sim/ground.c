#include "core/robot/sim/ground.h"

#define METRES_A_DEGREE 111320.0
#define CELL (15 / METRES_A_DEGREE)
#define BORDER 0.2 /* of a cell: so wide that no item is felt in the next one */

double tl_sim_hash(gint64 a, gint64 b)
{
    guint64 mixed = (guint64)a * 0x9e3779b97f4a7c15U + (guint64)b * 0xd1b54a32d192ed03U;

    for (int i = 0; i < 2; i++)
        mixed = (mixed ^ mixed >> 31) * 0xbf58476d1ce4e5b9U;
    return (double)(mixed >> 11) / (double)(G_GUINT64_CONSTANT(1) << 53);
}

TlBuriedItem tl_sim_ground_item(TlLonLat place)
{
    double row = floor(place.lat / CELL);
    double width = CELL / fmax(cos(tl_radians(round(row * CELL))), 0.01);
    double column = floor(place.lon / width);
    double draws[4];

    for (int i = 0; i < 4; i++)
        draws[i] = tl_sim_hash((gint64)row, (gint64)column * 4 + i);
    return (TlBuriedItem){
        {(column + BORDER + (1 - 2 * BORDER) * draws[0]) * width,
         (row + BORDER + (1 - 2 * BORDER) * draws[1]) * CELL},
        0.7 + 0.4 * draws[2],
        40 + 160 * draws[3],
    };
}

double tl_sim_ground_response(TlLonLat place)
{
    TlBuriedItem item = tl_sim_ground_item(place);
    double east = (place.lon - item.at.lon) * cos(tl_radians(place.lat));
    double apart = hypot(east, place.lat - item.at.lat) * METRES_A_DEGREE / item.depth;
    double spread = 1 + apart * apart;

    /* A coil's field weakens with the cube of the distance, and so does the item's answer. */
    return item.peak / (spread * spread * spread);
}

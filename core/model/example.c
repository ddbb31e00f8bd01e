#include "core/model/example.h"

#include <glib/gi18n-lib.h>

#define OAK_CORNERS 12

static void add(TlSite *site, TlRole role, const char *name, const TlPoint *corners, guint count)
{
    g_autoptr(TlFrame) frame = tl_frame_new(TL_EXAMPLE_PLACE);
    g_autoptr(TlPolygon) polygon = tl_polygon_new();

    tl_polygon_add_ring(polygon, corners, count);
    g_ptr_array_add(site->shapes, tl_shape_new_from_polygon(role, name, polygon, frame));
}

TlMission *tl_mission_new_example(void)
{
    /* Metres east and north. */
    static const TlPoint HEATH[] = {{0, 0}, {52, 7}, {60, 28}, {47, 46}, {8, 41}, {-4, 26}};
    static const TlPoint BUNKER[] = {{36, 15}, {42, 16}, {41.5, 19}, {35.5, 18}};
    TlPoint oak[OAK_CORNERS];
    TlMission *mission = tl_mission_new(_("Example heath"));

    for (guint i = 0; i < OAK_CORNERS; i++)
        oak[i] = tl_point_step((TlPoint){17, 27}, tl_point_unit(TL_TAU * i / OAK_CORNERS), 2);
    add(mission->site, TL_ROLE_FIELD, _("Heath"), HEATH, G_N_ELEMENTS(HEATH));
    add(mission->site, TL_ROLE_OBSTACLE, _("Oak"), oak, OAK_CORNERS);
    add(mission->site, TL_ROLE_OBSTACLE, _("Bunker"), BUNKER, G_N_ELEMENTS(BUNKER));
    return mission;
}

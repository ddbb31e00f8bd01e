#include "core/model/bounds.h"

TlRegion *tl_mission_fence(const TlMission *mission, TlFrame *frame)
{
    g_autoptr(TlRegion) drawn = NULL;

    if (tl_site_count(mission->site, TL_ROLE_FENCE) > 0)
        drawn = tl_site_region(mission->site, TL_ROLE_FENCE, frame);
    if (!mission->survey.has_margin)
        return g_steal_pointer(&drawn);

    g_autoptr(TlRegion) fields = tl_site_region(mission->site, TL_ROLE_FIELD, frame);
    g_autoptr(TlRegion) margin = tl_region_grown(fields, mission->survey.margin);
    return drawn != NULL ? tl_region_intersection(drawn, margin) : g_steal_pointer(&margin);
}

TlRegion *tl_mission_forbidden(const TlMission *mission, TlFrame *frame, TlBox world)
{
    g_autoptr(TlRegion) obstacles = tl_site_region(mission->site, TL_ROLE_OBSTACLE, frame);
    g_autoptr(TlRegion) fence = tl_mission_fence(mission, frame);

    if (fence == NULL)
        return g_steal_pointer(&obstacles);

    g_autoptr(TlRegion) everywhere = tl_region_new_box(world);
    g_autoptr(TlRegion) outside = tl_region_difference(everywhere, fence);
    return tl_region_union(outside, obstacles);
}

TlRegion *tl_mission_target(const TlMission *mission, TlFrame *frame, const TlRegion *forbidden)
{
    g_autoptr(TlRegion) fields = tl_site_region(mission->site, TL_ROLE_FIELD, frame);
    g_autoptr(TlRegion) shunned = tl_region_grown(forbidden, mission->survey.clearance);

    return tl_region_difference(fields, shunned);
}

TlBox tl_mission_world(const TlMission *mission, TlFrame *frame, double room)
{
    TlBox world = TL_BOX_EMPTY;

    for (guint i = 0; i < mission->site->shapes->len; i++) {
        g_autoptr(TlPolygon) polygon = tl_shape_to_polygon(tl_site_shape(mission->site, i), frame);
        tl_box_include_box(&world, tl_polygon_bounds(polygon));
    }
    return tl_box_grown(world, room + (mission->survey.has_margin ? mission->survey.margin : 0));
}

#include "ui/drive/follower.h"

#define LEASH 0.15  /* of the map's shorter side: a standing rig's noise does not shake the map */
#define DRAGGED 3.0 /* pixels */

gboolean tl_follower_pull(TlFollower *follower, TlMap *map, TlLonLat place)
{
    TlView view = tl_map_get_view(map);
    TlPoint centre = tl_view_centre(&view), rig = tl_view_locate(&view, place);
    double beyond = tl_point_distance(centre, rig) - LEASH * MIN(view.width, view.height);

    if (view.scale == follower->scale &&
        tl_point_distance(tl_point_add(view.origin, centre), follower->middle) > DRAGGED)
        return FALSE;
    if (beyond > 1)
        tl_map_centre_on(
            map, tl_view_place(&view, tl_point_between(centre, rig,
                                                       beyond / tl_point_distance(centre, rig))));
    view = tl_map_get_view(map);
    *follower = (TlFollower){view.scale, tl_point_add(view.origin, centre)};
    return TRUE;
}

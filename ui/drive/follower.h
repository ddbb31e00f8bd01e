/* Keeps the rig on the map, until the operator drags the map away. */
#pragma once

#include "ui/map/map.h"

/* All zeros is a fresh start. */
typedef struct {
    double scale; /* of the view as it was left */
    TlPoint middle;
} TlFollower;

/* FALSE, with nothing done, where the map has been moved by other means since the last call. */
gboolean tl_follower_pull(TlFollower *follower, TlMap *map, TlLonLat place);

/* A plan made ready to send, to check and to show. It is made off the main loop. */
#pragma once

#include "core/motion/walls.h"
#include "core/store/runs.h"
#include "ui/plan/picture.h"

typedef struct {
    TlPlanPicture *picture;
    TlWalls *walls;
    GBytes *route;
    char *sha256;
    gboolean continues; /* it is of what earlier runs left */
} TlOrders;

void tl_orders_free(TlOrders *orders);

typedef void (*TlOrdersFunc)(gpointer owner, TlOrders *orders, const GError *error);

/* `done` is called unless `cancellable` is cancelled first. `owner` is a GObject. */
typedef struct {
    gpointer owner;
    GCancellable *cancellable;
    TlOrdersFunc done; /* takes the orders, which are NULL where there is an error */
} TlOrdersCall;

void tl_orders_make_whole(TlOrdersCall call, TlPlanPicture *picture);

/* Of what the TlTrails leave of the mission. `rig` is where it stands, or NULL. */
void tl_orders_make_rest(TlOrdersCall call, const TlMission *mission, const GPtrArray *trails,
                         const TlSample *rig);

/* Those of a run. */
void tl_orders_load(TlOrdersCall call, TlRuns *library, const char *sha256);

/* For the files that make up the server. */
#pragma once

#include "core/link/native/messages.h"
#include "core/link/native/wire.h"
#include "core/robot/server/camera-stream.h"
#include "core/robot/server/server.h"

typedef struct {
    TlServer *server;
    char id[TL_UUID_SIZE];
    TlWire *control;
    double echo;      /* the latest time of the robot's that it has quoted */
    GArray *approach; /* the last that it was sent, or NULL */
    char *notices;    /* likewise */

    TlWire *data;          /* or NULL */
    GCancellable *request; /* the one that is being answered, or NULL */
    GByteArray *upload;
} TlStation;

struct TlServer {
    TlServerSetup setup;
    SoupServer *http;
    TlCameraStream *camera;
    GPtrArray *stations;
    char controller[TL_UUID_SIZE]; /* it stays so while it is away, until another takes over */
    double controller_echo;
    guint tick;
    guint workers;
};

/* NULL where it has no control connection. */
TlStation *tl_station_find(TlServer *server, const char *id);

/* Each takes the place of any such connection that the station has, with all that waits in it. */
void tl_station_accept_control(TlServer *server, const char *id, GIOStream *stream, GUri *uri);
void tl_station_accept_data(TlStation *station, GIOStream *stream, GUri *uri);

void tl_station_drop_data(TlStation *station);
void tl_station_free(TlStation *station);

/* Sends each its status, and drops those that have fallen silent. */
void tl_stations_tick(TlServer *server);

gboolean tl_station_check_control(const TlStation *station, GError **error);

/* A new "ack" for the request with `id`, which is NaN for none. `error` may be NULL. */
GString *tl_ack_new(double id, const GError *error);

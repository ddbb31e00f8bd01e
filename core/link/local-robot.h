/* A simulated robot on this computer: towline-robot, as a child process. */
#pragma once

#include "core/geo/frame.h"
#include "core/link/native/pairing.h"

/* It listens on a free port of loopback, keeps its runs in `log`, and ends with this program. */
GSubprocess *tl_local_robot_new(const char *log, TlLonLat place, GError **error);

/* Tells it to end, and drops the reference. */
void tl_local_robot_end(GSubprocess *robot);

/* Waits until it listens. The error has the process's own words. */
void tl_local_robot_find_async(GSubprocess *robot, GCancellable *cancellable,
                               GAsyncReadyCallback done, gpointer data);
TlPairing *tl_local_robot_find_finish(GAsyncResult *result, GError **error);

/*
 * Brings the library level with the robot's log. It asks for what follows the last sample that is
 * stored, so live data and data that was missed come the same way, and neither can leave a hole.
 */
#pragma once

#include "core/link/link.h"
#include "core/link/native/asker.h"
#include "core/store/runs.h"

typedef struct TlRecorder TlRecorder;

/* Borrows the link, through which it reports, and the asker, which is to be freed first. */
TlRecorder *tl_recorder_new(TlLink *link, TlAsker *asker, TlRuns *runs);
void tl_recorder_free(TlRecorder *recorder);

/* A route that need not be downloaded, should a run use it. */
void tl_recorder_offer_route(TlRecorder *recorder, GBytes *route);

/* Goes on, if it can, by the link's latest status. */
void tl_recorder_poke(TlRecorder *recorder);

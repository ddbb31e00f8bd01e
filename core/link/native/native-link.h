/* The link to towline-robot, or to any robot that follows docs/link.md. */
#pragma once

#include "core/link/link.h"
#include "core/link/native/pairing.h"
#include "core/store/runs.h"

#define TL_TYPE_NATIVE_LINK (tl_native_link_get_type())
G_DECLARE_FINAL_TYPE(TlNativeLink, tl_native_link, TL, NATIVE_LINK, TlLink)

/*
 * Takes `pairing`. `station` is a UUID by which the robot knows this station from others. It asks
 * for control, and only watches where another station has that.
 */
TlLink *tl_native_link_new(TlPairing *pairing, const char *station, TlRuns *library);

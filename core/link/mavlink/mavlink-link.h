/* The link to an ArduPilot rover, which drives a plan as waypoints. See docs/ardupilot.md. */
#pragma once

#include "core/link/link.h"
#include "core/store/runs.h"

#define TL_TYPE_MAVLINK_LINK (tl_mavlink_link_get_type())
G_DECLARE_FINAL_TYPE(TlMavlinkLink, tl_mavlink_link, TL, MAVLINK_LINK, TlLink)

/*
 * `port` is a name for tl_port_new(), and the only cause of failure. With a `passphrase` that is
 * neither NULL nor "", frames are signed and unsigned ones are ignored. Each connection is recorded
 * as a .tlog in `tlog_folder`, which is made where need be, and may be NULL.
 */
TlLink *tl_mavlink_link_new(const char *port, const char *passphrase, TlRuns *library,
                            const char *tlog_folder, GError **error);

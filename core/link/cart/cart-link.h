/*
 * The link to an NMEA receiver on something that a person moves. Start, Pause, Resume and End are
 * of the recording alone; Stop is refused, since nothing here can stop it. See docs/receivers.md.
 */
#pragma once

#include "core/link/cart/locator.h"
#include "core/link/link.h"
#include "core/store/runs.h"

#define TL_TYPE_CART_LINK (tl_cart_link_get_type())
G_DECLARE_FINAL_TYPE(TlCartLink, tl_cart_link, TL, CART_LINK, TlLink)

/* `port` is a name for tl_port_new(), and the only cause of failure. */
TlLink *tl_cart_link_new(const char *port, TlCartMount mount, TlRuns *library, GError **error);

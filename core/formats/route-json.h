/* A route: a plan with all that a robot needs to drive it, and no more. See docs/link.md. */
#pragma once

#include "core/formats/file.h"
#include "core/model/plan.h"

#define TL_ROUTE_MAX_BYTES (16 * TL_MEGABYTE)

/* The same plan gives the same bytes. */
GBytes *tl_route_write(const TlPlan *plan, const char *mission_id);

/* Its mission has that id. It has no gaps, and is not verified. */
TlPlan *tl_route_read(GBytes *route, GError **error);

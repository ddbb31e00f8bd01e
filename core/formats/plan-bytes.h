/* A plan file held in memory. These block. */
#pragma once

#include "core/model/plan.h"

GBytes *tl_plan_to_bytes(const TlPlan *plan, GError **error);

/* As tl_plan_read(). */
TlPlan *tl_plan_from_bytes(GBytes *bytes, GError **error);

/* What is too much to plan. Every limit is far above real use, and is checked before any work. */
#pragma once

#include "core/model/mission.h"

#define TL_PLAN_MAX_AREA 2e7   /* m² of field */
#define TL_PLAN_MAX_LENGTH 2e7 /* m of lane: the area over the spacing */
#define TL_PLAN_MAX_LANES 20000

/* For a mission that has passed tl_mission_check(). Fails with TL_ERROR_LIMIT. */
gboolean tl_plan_check_size(const TlMission *mission, GError **error);

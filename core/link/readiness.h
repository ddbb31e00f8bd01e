/* The check before a start: what the operator is shown. The robot makes its own as well. */
#pragma once

#include "core/link/status.h"
#include "core/model/plan.h"
#include "core/motion/walls.h"

typedef struct {
    gboolean passes;
    char *text; /* in the user's words; free it */
} TlVerdict;

TlVerdict tl_check_fix(const TlStatus *status);
TlVerdict tl_check_battery(const TlStatus *status, const TlDriving *driving);

/* `walls` are the plan's. */
TlVerdict tl_check_position(const TlStatus *status, const TlPlan *plan, const TlWalls *walls);

/* Whether a path that was planned for one keeps as clear of the other's obstacles and fence. */
gboolean tl_mission_same_walls(const TlMission *a, const TlMission *b);

/* A path with its figures. Once filled in it never changes, and threads may share it. */
#pragma once

#include "core/geo/path.h"
#include "core/model/mission.h"

typedef enum {
    TL_GAP_NO_ROOM,       /* the rig does not fit there, or cannot turn there */
    TL_GAP_CUT_OFF,       /* obstacles or the fence bar the way there */
    TL_GAP_BETWEEN_LANES, /* the spacing is wider than the swath */
    TL_GAP_NOT_WORTH,     /* a sliver that would cost a long drive */
} TlGapReason;

/* Ground of the target that the plan leaves uncovered. */
typedef struct {
    TlPolygon *polygon;
    double area;
    TlGapReason reason;
} TlGap;

/* From `distance` along the path until the next step, the trailer goes at `speed`. */
typedef struct {
    double distance;
    double speed;
} TlSpeedStep;

typedef struct {
    TlMission *mission; /* as it was when planned */
    TlFrame *frame;     /* of the path and the gaps */
    TlPath *path;       /* the trailer's */
    GArray *speeds;     /* of TlSpeedStep, the first at 0 */
    GArray *gaps;       /* of TlGap, largest first */

    double length;      /* m */
    double duration;    /* s */
    guint passes;       /* legs of kind TL_LEG_PASS */
    double heading_deg; /* of the lanes; of most of them where cells differ */
    double target_area; /* m²: the fields less all within the clearance of obstacles and fence */
    double coverage_percent;
} TlPlan;

/* With an empty path, for the planner or a reader to fill in. Copies the mission. */
TlPlan *tl_plan_new(const TlMission *mission, TlFrame *frame);
TlPlan *tl_plan_ref(TlPlan *plan);
void tl_plan_unref(TlPlan *plan);

/* "no-room", "cut-off", "between-lanes" or "not-worth", as files spell it. */
const char *tl_gap_reason_name(TlGapReason reason);

/* The reason in the user's words. */
const char *tl_gap_reason_describe(TlGapReason reason);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(TlPlan, tl_plan_unref)

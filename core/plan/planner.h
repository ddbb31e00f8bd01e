/* Mission to plan. */
#pragma once

#include <gio/gio.h>

#include "core/model/plan.h"

typedef enum {
    TL_EFFORT_FULL,
    TL_EFFORT_DRAFT, /* as safe and several times as quick, but longer and with more gaps */
} TlEffort;

/* Called on the planning thread, with a share from 0 to 1. */
typedef void (*TlPlanProgress)(double share, gpointer data);

/* All zeros is the default. */
typedef struct {
    TlEffort effort;
    /*
     * Ground that needs no more covering, as shapes of any role; or NULL. With the survey's start
     * at the rig's pose, this resumes a survey. The plan's figures are then of what was left.
     */
    const TlSite *covered;
    TlPlanProgress progress;
    gpointer progress_data;
} TlPlanOptions;

/*
 * Checks the mission, plans it and verifies the path; the same input gives the same plan.
 * Ground with no safe way to it becomes a gap. Blocks, and may be called from any thread.
 * `options` may be NULL. Fails in TL_ERROR, or with G_IO_ERROR_CANCELLED.
 */
TlPlan *tl_plan_mission(const TlMission *mission, const TlPlanOptions *options,
                        GCancellable *cancellable, GError **error);

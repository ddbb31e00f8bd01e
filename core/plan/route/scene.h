/* A mission as the planner sees it: metres in one frame, with the walls ready to be asked. */
#pragma once

#include <gio/gio.h>

#include "core/model/mission.h"
#include "core/motion/sweep.h"
#include "core/plan/route/guide.h"

/* Threads may share it, but for its regions. */
typedef struct {
    const TlRig *rig;
    const TlSurvey *survey;
    TlFrame *frame;
    GCancellable *cancellable; /* may be NULL */

    TlBox world;              /* holds the site, the start and the end, with room to turn */
    TlRegion *target;         /* the ground to cover */
    TlRegion *work;           /* the same, less what is plainly walled off */
    gboolean is_divided;      /* whether any is */
    gboolean has_pockets;     /* whether any open ground is, however little */
    TlRegion *forbidden;      /* the obstacles, and the outside of the fence */
    TlRegion *large;          /* those parts of it that lanes end at and laps run along */
    TlRegion *large_keep_out; /* all within the sweep's `keep` of those, slightly smoothed */
    GPtrArray *keep_out;      /* of TlPolygon: where the rig's centre line may not be */
    GPtrArray *rooms;         /* of TlPolygon: where the centre of a full turn may be */
    double swerve_size;       /* the largest keep-out that lanes try to swerve round */

    TlEdgeTree *walls;
    TlEdgeTree *keep_out_edges;
    TlEdgeTree *room_edges; /* numbered room by room */
    TlSweep sweep;
    TlGuide *guide;
} TlScene;

/*
 * Borrows the mission, which has been checked, and the cancellable. `covered` may be NULL.
 * Fails where there is no ground to cover.
 */
TlScene *tl_scene_new(const TlMission *mission, const TlSite *covered, GCancellable *cancellable,
                      GError **error);

/* The same in a frame of the caller's. */
TlScene *tl_scene_new_in(TlFrame *frame, const TlMission *mission, const TlSite *covered,
                         GCancellable *cancellable, GError **error);
void tl_scene_free(TlScene *scene);

static inline gboolean tl_scene_is_cancelled(const TlScene *scene)
{
    return g_cancellable_is_cancelled(scene->cancellable);
}

/* Whether the rig's centre line may be at `point`. */
gboolean tl_scene_is_open(const TlScene *scene, TlPoint point);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(TlScene, tl_scene_free)

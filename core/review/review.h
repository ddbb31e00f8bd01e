/* Readings to review: what was covered, what was found, and whether the data is good enough. */
#pragma once

#include "core/review/quality.h"
#include "core/review/trace.h"

typedef struct {
    const GPtrArray *readings; /* of TlReadings; at least one */
    const TlMission *mission;  /* for its name, site, rig and survey; its site may be empty */
    const TlNotebook *notebook;
    /*
     * The rig's swath is really that of the readings. Without this or a field, the map of a survey
     * from elsewhere is filled across the spacing of its lines.
     */
    gboolean knows_swath;
} TlReviewTask;

/* It never changes, and threads may share it. */
typedef struct {
    TlMission *mission; /* copies of the task's */
    TlNotebook *notebook;

    TlFrame *frame;    /* of every point here; a local grid's own, where the readings are on one */
    GPtrArray *traces; /* of TlTrace, one for each of the task's readings */
    TlBox bounds;      /* of the good readings; empty where there is none */
    const char *channel; /* that is mapped, or NULL where the readings have none */
    guint readings;      /* in all traces */
    guint counts[TL_READING_VERDICTS];
    gboolean knows_swath; /* as the task said */
    gboolean simulated;   /* any of them */
    TlCoverage *coverage; /* NULL where the site has no field, or is not sound */
    TlSensorMap *map;     /* NULL where no good reading has a value */

    GArray *targets; /* of TlTarget */
    GArray *deleted; /* of TlTarget: those that the operator took out */
    GArray *matches; /* of TlMatch, one for each known item */
    TlQuality *quality;
    TlPalette palette; /* the map's, with the notebook's range */

    /* Of strings in the user's words. */
    GPtrArray *steps;    /* the processing that was applied, in order */
    GPtrArray *warnings; /* what was left out, and what could not be done */

    gpointer basis; /* owns what takes long to make */
} TlReview;

/*
 * Blocks, and may be called from any thread. `earlier` may be NULL; where only limits, marks, known
 * items or colours differ from it, its work is shared and this is quick. Fails for a channel that
 * no readings have, for simulated readings among real ones, and for readings that lie too far apart
 * or from the site.
 */
TlReview *tl_review_new(const TlReviewTask *task, const TlReview *earlier,
                        GCancellable *cancellable, GError **error);
TlReview *tl_review_ref(TlReview *review);
void tl_review_unref(TlReview *review);

/*
 * A new mission whose fields are the gaps, with the obstacles, fence, rig and settings of the
 * reviewed one. Fails where there is no coverage, or too many gaps. With no gap it has no field.
 */
TlMission *tl_review_infill(const TlReview *review, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(TlReview, tl_review_unref)

/* A stretch that is driven to cover ground, with a proven way in and a proven way out. */
#pragma once

#include "core/plan/route/escape.h"

/* A stroke in one direction. The operator's start and end are drives with an empty path. */
typedef struct {
    TlPath *path; /* the run-in as a segment of kind TL_LEG_TURN, if any, then the pass */
    TlPose in, out;
    double entry_angle; /* of the hitch at `in` */
    TlEscape head, tail;
} TlDrive;

typedef struct {
    TlDrive ways[2]; /* as it was made, and backwards */
    gboolean two_way;
    guint lane; /* of a lane, counted across its cell */
} TlStroke;

typedef struct {
    gboolean two_way; /* required, where otherwise it is merely tried */
    double run_in;    /* for a path whose ends are straight */
    double least_length;
    TlEscapeEffort effort;
} TlStrokeRules;

/* From a clear path, with its ends trimmed until they have escapes. NULL where too little is left.
 */
TlStroke *tl_stroke_new(const TlScene *scene, const TlPath *path, const TlStrokeRules *rules);
void tl_stroke_free(TlStroke *stroke);

/* A new, empty GPtrArray that owns its TlStroke. */
GPtrArray *tl_strokes_new(void);

/* Appends the drive's tail, and once round its harbour in TL_HARBOUR_ARCS arcs. */
void tl_drive_append_onward(const TlScene *scene, const TlDrive *drive, TlPath *path);

#define TL_HARBOUR_ARCS 4

/* The rig standing at `pose`. Its head or tail is NULL where it has none. */
TlDrive *tl_drive_new_at(const TlScene *scene, TlPose pose);
void tl_drive_free(TlDrive *drive);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(TlStroke, tl_stroke_free)
G_DEFINE_AUTOPTR_CLEANUP_FUNC(TlDrive, tl_drive_free)

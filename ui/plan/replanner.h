/*
 * Keeps a plan in step with the document, in the background: a draft at once, then the full plan.
 * Emits "changed" when state, picture or error is different.
 */
#pragma once

#include "ui/document.h"
#include "ui/plan/picture.h"

typedef enum {
    TL_PLANNING_NOTHING, /* no mission, or one with no shapes */
    TL_PLANNING_BEHIND,  /* any picture or error is of the mission as it was */
    TL_PLANNING_DRAFTED,
    TL_PLANNING_DONE,
    TL_PLANNING_FAILED,
} TlPlanning;

#define TL_TYPE_REPLANNER (tl_replanner_get_type())
G_DECLARE_FINAL_TYPE(TlReplanner, tl_replanner, TL, REPLANNER, GObject)

TlReplanner *tl_replanner_new(TlDocument *document);

/*
 * Gives the open mission a plan file, or with NULL takes it away. That plan stands, once verified,
 * whenever the mission is as it was planned. FALSE where the library could not keep it.
 */
gboolean tl_replanner_set_file(TlReplanner *self, GBytes *file, GError **error);
GBytes *tl_replanner_get_file(TlReplanner *self);
gboolean tl_replanner_is_from_file(TlReplanner *self);

TlPlanning tl_replanner_get_state(TlReplanner *self);

/* Whether the picture is of the mission as it is, and not in the middle of a drag. */
gboolean tl_replanner_is_current(TlReplanner *self);

/* The latest outcome: one of these, or neither. */
TlPlanPicture *tl_replanner_get_picture(TlReplanner *self);
const GError *tl_replanner_get_error(TlReplanner *self);

/* The only plan to export or drive: the full one of the mission as stored, or else NULL. */
TlPlan *tl_replanner_get_plan(TlReplanner *self);

/* Of the work in hand, from 0 to 1. It changes without a signal. */
double tl_replanner_get_progress(TlReplanner *self);

/*
 * The review of the open mission, kept in step with its site, its notebook and its runs and
 * surveys. It works off the main loop, and only while it is active. Every change to the notebook
 * goes through here, which stores it at once and lets it be undone:
 *
 *     TlNotebook *edited = tl_desk_edit(desk);
 *     edited->limits.coverage = 99;
 *     tl_desk_commit(desk, edited);
 *
 * Signals:
 *   edited   the notebook is different; "changed" follows
 *   changed  anything that the functions below give is different
 *   notice   an edit could not be stored (a string)
 */
#pragma once

#include "core/store/reviews.h"
#include "ui/drive/session.h"
#include "ui/review/picture.h"

typedef enum {
    TL_DESK_STALE,  /* any review is of something that has changed since */
    TL_DESK_EMPTY,  /* no run or survey is in use */
    TL_DESK_FAILED, /* and there is no review */
    TL_DESK_BEHIND, /* it lacks only the newest samples of a run, and catches up now and then */
    TL_DESK_CURRENT,
} TlDeskState;

typedef enum {
    TL_SOURCE_USED,
    TL_SOURCE_IGNORED,   /* by the notebook */
    TL_SOURCE_SIMULATED, /* where real ones are used */
} TlSourceUse;

#define TL_TYPE_DESK (tl_desk_get_type())
G_DECLARE_FINAL_TYPE(TlDesk, tl_desk, TL, DESK, GObject)

TlDesk *tl_desk_new(TlDocument *document, TlSession *session);
void tl_desk_set_active(TlDesk *self, gboolean active);

/* For when runs, surveys or the notebook have been stored by other means than this or the link. */
void tl_desk_reload(TlDesk *self);

TlDeskState tl_desk_get_state(TlDesk *self);

/* Whether there is a review, and it is of the mission, notebook and sources as they are now. */
gboolean tl_desk_is_current(TlDesk *self);

/* The open mission's latest, or NULL. Like all below, valid until the next "changed". */
TlReview *tl_desk_get_review(TlDesk *self);
TlReviewPicture *tl_desk_get_picture(TlDesk *self);

/* NULL unless it has failed. */
const GError *tl_desk_get_error(TlDesk *self);

/* Of TlSource. */
const GPtrArray *tl_desk_get_sources(TlDesk *self);
TlSourceUse tl_desk_get_use(TlDesk *self, const TlSource *source);

/* The id of the mission that the open one is an infill of, at whatever remove; or NULL. */
const char *tl_desk_get_original(TlDesk *self);

const TlNotebook *tl_desk_get_notebook(TlDesk *self);

/* A copy of the open mission's notebook, to change and hand to tl_desk_commit(). */
TlNotebook *tl_desk_edit(TlDesk *self);

/* Takes `edited`. FALSE, with nothing changed and the user told, where it cannot be stored. */
gboolean tl_desk_commit(TlDesk *self, TlNotebook *edited);

/* `steps` is -1 to undo and 1 to redo. */
gboolean tl_desk_can_step(TlDesk *self, int steps);
void tl_desk_step(TlDesk *self, int steps);

/* Whether the review's targets were made with the notebook's marks, and so can be edited. */
gboolean tl_desk_can_edit_targets(TlDesk *self);

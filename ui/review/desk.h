/*
 * The review of the open mission, kept in step with its site, its notebook and its runs and
 * surveys. It works off the main loop, and only while it is active. Every change to the notebook
 * goes through here, which stores it at once:
 *
 *     TlNotebook *edited = tl_desk_edit(desk);
 *     edited->limits.coverage = 99;
 *     tl_desk_commit(desk, edited);
 *
 * Signals:
 *   changed  anything that the functions below give is different
 *   notice   an edit could not be stored (a string)
 */
#pragma once

#include "core/review/review.h"
#include "core/store/reviews.h"
#include "ui/drive/session.h"

#define TL_TYPE_DESK (tl_desk_get_type())
G_DECLARE_FINAL_TYPE(TlDesk, tl_desk, TL, DESK, GObject)

TlDesk *tl_desk_new(TlDocument *document, TlSession *session);
void tl_desk_set_active(TlDesk *self, gboolean active);

/* For when runs or surveys have come or gone by other means than the link. */
void tl_desk_reload(TlDesk *self);

/* The open mission's latest, or NULL. Valid until the next "changed". */
TlReview *tl_desk_get_review(TlDesk *self);

/* Whether there is a review, and it is of the mission, notebook and sources as they are now. */
gboolean tl_desk_is_current(TlDesk *self);

/* A copy of the open mission's notebook, to change and hand to tl_desk_commit(). */
TlNotebook *tl_desk_edit(TlDesk *self);

/* Takes `edited`. FALSE, with nothing changed and the user told, where it cannot be stored. */
gboolean tl_desk_commit(TlDesk *self, TlNotebook *edited);

/*
 * The library and the mission that is open in it. Every change to a mission goes through here,
 * which stores it at once and lets it be undone:
 *
 *     TlMission *edited = tl_document_edit(document);
 *     edited->survey.spacing = 2;
 *     tl_document_commit(document, edited);
 *
 * Signals:
 *   leaving   another mission is about to be opened; the last moment to commit to this one
 *   opened    another mission is open, or none; "changed" follows
 *   changed   the mission, its preview or its history is different
 *   selected  another shape is selected, or none
 *   stored    the library's contents or the store error are different
 *   notice    something happened that the user should be told (a string)
 */
#pragma once

#include <glib-object.h>

#include "core/store/library.h"
#include "core/store/runs.h"

#define TL_NO_SHAPE G_MAXUINT

#define TL_TYPE_DOCUMENT (tl_document_get_type())
G_DECLARE_FINAL_TYPE(TlDocument, tl_document, TL, DOCUMENT, GObject)

TlDocument *tl_document_new(void);

/* Once only. Takes the library and its runs, and opens the mission that was open last. */
void tl_document_set_library(TlDocument *self, TlLibrary *library, TlRuns *runs);
TlLibrary *tl_document_get_library(TlDocument *self);
TlRuns *tl_document_get_runs(TlDocument *self);

/* Closes mission and library, which leaves the library as one file that is safe to copy. */
void tl_document_close(TlDocument *self);

/* Catches up with what other windows have stored. */
void tl_document_refresh(TlDocument *self);

/* With the preview where there is one. NULL where none is open. Valid until the next change. */
const TlMission *tl_document_get_mission(TlDocument *self);

gboolean tl_document_open(TlDocument *self, const char *id, GError **error);

/* Takes a new mission, stores it under a name of its own and opens it. */
void tl_document_add(TlDocument *self, TlMission *mission);

/* Deletes a mission, or restores and opens it. */
gboolean tl_document_set_deleted(TlDocument *self, const char *id, gboolean deleted,
                                 GError **error);

/* A copy of the open mission, without any preview, to change and hand to one of the next two. */
TlMission *tl_document_edit(TlDocument *self);

/* Takes `edited` as one step of the history, unless it changes nothing. */
void tl_document_commit(TlDocument *self, TlMission *edited);

/* Takes `edited` and shows it without storing it, as during a drag. NULL drops the preview. */
void tl_document_preview(TlDocument *self, TlMission *edited);
gboolean tl_document_is_previewing(TlDocument *self);

/* `steps` is -1 to undo and 1 to redo. */
gboolean tl_document_can_step(TlDocument *self, int steps);
void tl_document_step(TlDocument *self, int steps);

/* An index into the site, or TL_NO_SHAPE. */
void tl_document_select(TlDocument *self, guint shape);
guint tl_document_get_selection(TlDocument *self);

/* NULL where none is selected. */
const TlShape *tl_document_get_shape(TlDocument *self);

/* Why some edits are not stored yet, or NULL. They are kept, and tried again every few seconds. */
const GError *tl_document_get_store_error(TlDocument *self);
gboolean tl_document_store(TlDocument *self);

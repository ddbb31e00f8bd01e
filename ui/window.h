/*
 * The one window: the library at the left, the map, and the panel of the current mode.
 * Emits "panel" when tl_window_set_panel() is called, and "undoable" for tl_toast_undoable().
 */
#pragma once

#include "ui/base-maps/base-maps.h"
#include "ui/document.h"
#include "ui/drive/session.h"
#include "ui/plan/replanner.h"
#include "ui/review/desk.h"

#define TL_TYPE_WINDOW (tl_window_get_type())
G_DECLARE_FINAL_TYPE(TlWindow, tl_window, TL, WINDOW, AdwApplicationWindow)

/* Opens the library in the background, and then `file`, which may be NULL. */
TlWindow *tl_window_new(GtkApplication *application, const char *library, const char *file);

/* FALSE once it is closed, which work that ends in the background has to ask. */
gboolean tl_window_is_open(TlWindow *self);

TlDocument *tl_window_get_document(TlWindow *self);
TlReplanner *tl_window_get_replanner(TlWindow *self);
TlSession *tl_window_get_session(TlWindow *self);
TlDesk *tl_window_get_desk(TlWindow *self);
TlMap *tl_window_get_map(TlWindow *self);
TlBaseMaps *tl_window_get_base_maps(TlWindow *self);
GtkBox *tl_window_get_job_list(TlWindow *self);

/*
 * Shows `panel` in place of the mode's, until this is called with NULL or another mission is
 * opened. The open mission's site stays on the map only `with_site`.
 */
void tl_window_set_panel(TlWindow *self, GtkWidget *panel, gboolean with_site);
gboolean tl_window_has_panel(TlWindow *self);

/* Across the whole window, below the robot's bar. */
void tl_window_add_bar(TlWindow *self, GtkWidget *bar);

/* For when runs have been put into the library. */
void tl_window_reload_runs(TlWindow *self);

/* While it has, no dialog may be modal, since that would block Stop. */
gboolean tl_window_has_robot(TlWindow *self);

/* In place of that: all input is held off but the robot's bar and Stop's keys. Calls nest. */
void tl_window_hold(TlWindow *self, gboolean is_held);

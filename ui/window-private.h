/* For the files that make up the window. */
#pragma once

#include "ui/drive/drive-mode.h"
#include "ui/map/site-layer.h"
#include "ui/plan/plan-mode.h"
#include "ui/review/review-mode.h"
#include "ui/window.h"

struct _TlWindow {
    AdwApplicationWindow parent;
    GtkBox *parts; /* from the header bar down */
    AdwWindowTitle *title;
    GtkStack *screens; /* opening, refused or library */
    AdwStatusPage *refusal;
    AdwFlap *flap;
    GtkStack *content; /* welcome or mission */
    GtkStack *modes;
    GtkRevealer *store_warning;
    GtkLabel *store_problem;
    TlMap *map;
    GtkBox *jobs;

    TlDocument *document;
    TlReplanner *replanner;
    TlSiteLayer *site_layer;
    TlSession *session;
    TlDesk *desk;
    TlPlanMode *plan_mode;
    TlDriveMode *drive_mode;
    TlReviewMode *review_mode;
    GtkWidget *mode; /* one of those three */
    GtkWidget *robot_bar;
    int holds;
    gulong map_hook;
    TlBaseMaps *base_maps;
    GtkWidget *panel;   /* that stands in for the mode's, or NULL */
    AdwToast *undoable; /* weak; the last thing done, where that was no edit of the mission */

    char *library_path;
    char *first_file;
    gboolean may_discard; /* the user has agreed to close with edits not stored */
};

void tl_window_add_actions(TlWindow *self);
void tl_window_guard_stop(TlWindow *self);

/* "plan", "drive" or "review". */
void tl_window_set_mode(TlWindow *self, const char *name);
gboolean tl_window_is_reviewing(TlWindow *self);
void tl_window_zoom_to_mission(TlWindow *self);

/* Tries `library_path`, and says why if it cannot be used. */
void tl_window_open_library(TlWindow *self);
void tl_window_choose_library(TlWindow *self);
void tl_window_start_library(TlWindow *self);
void tl_window_show_store_error(TlWindow *self);

/* Whether the window has to stay open and ask, since some edits are not stored. */
gboolean tl_window_guard_close(TlWindow *self);

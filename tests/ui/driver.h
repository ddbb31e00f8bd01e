/*
 * The application, run in the test's own process and worked with a real pointer and keyboard.
 * Whatever sends input returns once the window has handled it and drawn a frame.
 */
#pragma once

#include "tests/ui/screen.h"
#include "ui/window.h"

/* In place of g_test_init(). */
void ui_test_init(int *argc, char ***argv);

/* The path of the running test's own library. Not to be freed. */
const char *ui_library(void);

/* Starts the application on that library, as `towline FILE` does. `file` may be NULL. */
TlWindow *ui_start(const char *library, const char *file);

/* The same on ui_library(), to which it adds the mission. Takes it, and waits for the planner. */
TlWindow *ui_start_with(TlMission *mission);

/* Quits with Ctrl+Q, and waits until the window has gone. */
void ui_quit(void);

/* Of the running application. */
TlDocument *ui_document(void);
TlReplanner *ui_replanner(void);
const TlMission *ui_mission(void);
TlView ui_view(void);

/* Waits until planning has ended, and returns the plan, or NULL where there is none. */
TlPlan *ui_plan(void);

guint ui_count_missions(void);

/* Waits until files are read and written. */
void ui_finish_jobs(void);

/* Lets the window catch up with its input and draw. */
void ui_settle(void);

/* A label on show in any window that has just this text, or else one that holds it. Or NULL. */
GtkWidget *ui_find_text(const char *text);

/* Each waits for the widget to be on show. The second finds it by name or by tooltip. */
GtkWidget *ui_text(const char *text);
GtkWidget *ui_named(const char *name);

/* Scrolls to the widget where that is needed. */
void ui_click(GtkWidget *widget);
void ui_point_to(GtkWidget *widget);

/* `keys` as xdotool names them: "ctrl+a Return". */
void ui_press(const char *keys);
void ui_type(const char *text);

/* Replaces what the entry at or below `widget` holds. The second then presses Enter. */
void ui_fill(GtkWidget *widget, const char *text);
void ui_enter(GtkWidget *widget, const char *text);

/* Answers the dialog that asks for a file. */
void ui_choose_file(const char *path);

/* In whole pixels of the map, from its top left corner. */
TlPoint ui_pixel(TlLonLat place);
void ui_point_at(TlPoint pixel);
void ui_click_at(TlPoint pixel);

/* Presses at `from` and moves to `to`, where the button stays down until ui_drop(). */
void ui_drag(TlPoint from, TlPoint to);
void ui_drop(void);

/* Of one pixel of the map as it is drawn: 0xRRGGBB. */
guint32 ui_colour_at(TlPoint pixel);

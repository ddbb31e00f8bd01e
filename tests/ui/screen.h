/* An X server of the process's own, 1366 × 768, with its pointer and keyboard. */
#pragma once

#include <glib.h>

/*
 * To be called first of all. Whatever display and folders the user has are left alone: the server
 * and a temporary home go when the process ends.
 */
void screen_start(void);

/* Runs xdotool with these words, as printf formats them. The server has acted when it returns. */
void screen_do(const char *format, ...) G_GNUC_PRINTF(1, 2);

/* Gives the keyboard to the window with that title, as a window manager would, if there is one. */
gboolean screen_focus(const char *title);

/* For g_spawn and GSubprocessLauncher: the child does not outlive a test that fails. */
void screen_end_with_parent(gpointer unused);

/* Runs the main loop until the condition holds. Only a machine that has hung runs out of time. */
#define WAIT_UNTIL(condition)                                                                      \
    for (gint64 since = g_get_monotonic_time(); !(condition);)                                     \
    screen_wait_more(since, G_STRLOC, #condition)

void screen_wait_more(gint64 since, const char *where, const char *condition);

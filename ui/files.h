/* Opening and exporting files, off the main loop. */
#pragma once

#include "ui/window.h"

/* win.open, win.export-site and win.export-plan. */
void tl_files_add_actions(TlWindow *window);

/* As a new mission. The window's library must be open. */
void tl_files_open(TlWindow *window, const char *path);

/* Of the open mission. */
void tl_files_export_site(TlWindow *window, const char *path);
void tl_files_export_plan(TlWindow *window, const char *path);

typedef void (*TlFileFunc)(TlWindow *window, const char *path);

/* Asks for a file to open, or with `new_name` for one to write. */
void tl_files_choose(TlWindow *window, const char *title, const char *new_name, TlFileFunc done);

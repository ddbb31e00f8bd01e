/* Opening and exporting files, off the main loop. */
#pragma once

#include "ui/files/request.h"

/* win.open, win.add-*, win.join-sensor, win.export and win.export-*, and dropping files. */
void tl_files_add_actions(TlWindow *window);

/*
 * A site, plan or bundle becomes a mission, a map a base map, and a survey a part of a review. The
 * library must be open.
 */
void tl_files_open(TlWindow *window, const char *path);

/* The same, with what the operator has said of the file. Takes the request. */
void tl_files_open_request(TlWindow *window, TlRequest *request);

/* The file's shapes, for the open mission. */
void tl_files_add_shapes(TlWindow *window, const char *path);

typedef void (*TlFileFunc)(TlWindow *window, const char *path);

/* Asks for a file to open, or with `new_name`, which has an extension, for one to write. */
void tl_files_choose(TlWindow *window, const char *title, const char *new_name, TlFileFunc done);

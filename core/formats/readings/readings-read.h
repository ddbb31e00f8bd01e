/* Reading surveys from files. These block; errors and warnings are as in import.h. */
#pragma once

#include "core/formats/import.h"
#include "core/model/notebook.h"
#include "core/model/readings.h"

/* `options` may be NULL. What its tally counts is in the warnings too, which the readings keep. */
TlReadings *tl_readings_read(const char *path, const TlReadOptions *options, GPtrArray *warnings,
                             GCancellable *cancellable, GError **error);

/* Whether the file looks like a survey, and not like a site or a list of corners. Quick. */
gboolean tl_path_holds_readings(const char *path, const TlReadOptions *options);

/*
 * The rows of a sensor file that has times, each placed by `track` as it was at that time plus
 * `offset` seconds. A dropout or a bad fix in the track is never bridged. It keeps the track's
 * warnings with its own.
 */
TlReadings *tl_readings_join(const TlReadings *track, const char *path, double offset,
                             const TlReadOptions *options, GPtrArray *warnings,
                             GCancellable *cancellable, GError **error);

/* Adds a list of points to the notebook's known items: all of them, or none. */
gboolean tl_known_items_read(const char *path, const TlReadOptions *options, TlNotebook *notebook,
                             GPtrArray *warnings, GError **error);

/* A track as CSV, written as it comes, and put in its place when it is whole. */
#pragma once

#include "core/formats/file.h"
#include "core/model/sample.h"

typedef struct TlTrackWriter TlTrackWriter;

/* Both lists of names end with NULL. `extras` are columns of degrees that follow all others. */
TlTrackWriter *tl_track_writer_new(const char *path, const char *const *channels,
                                   const char *const *extras, GError **error);
gboolean tl_track_writer_add(TlTrackWriter *writer, const TlSample *sample, const double *extras,
                             GError **error);
gboolean tl_track_writer_finish(TlTrackWriter *writer, GError **error);
void tl_track_writer_free(TlTrackWriter *writer);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(TlTrackWriter, tl_track_writer_free)

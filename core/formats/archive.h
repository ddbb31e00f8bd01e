/* Zip archives, on GDAL. Names from an archive never become paths. */
#pragma once

#include "core/formats/file.h"

#define TL_ARCHIVE_MAX_MEMBERS 2000

typedef struct TlArchive TlArchive;

/* No more than `limit` bytes in all can be extracted from it. */
TlArchive *tl_archive_open(const char *path, goffset limit, GError **error);
void tl_archive_free(TlArchive *archive);

/* The names of its files, sorted, with their folders. Ends with NULL. */
const char *const *tl_archive_members(const TlArchive *archive);

/* Copies a member to the new file `path`. */
gboolean tl_archive_extract(TlArchive *archive, const char *member, const char *path,
                            GCancellable *cancellable, GError **error);

/* Writes the files at `paths` as the members `names`. Both lists end with NULL. */
gboolean tl_archive_write(const char *path, const char *const *names, const char *const *paths,
                          GCancellable *cancellable, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(TlArchive, tl_archive_free)

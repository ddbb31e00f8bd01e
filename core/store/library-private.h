/* For the files that make up the library. */
#pragma once

#include "core/store/database.h"
#include "core/store/library.h"

struct TlLibrary {
    TlDatabase *database;
    GHashTable *revisions; /* mission id to the revision last loaded or saved here */
};

extern const TlSchema tl_library_schema, tl_log_schema, tl_review_file_schema;

/* The missions of any file that has their tables. Nothing is purged. */
TlLibrary *tl_library_open_as(const char *path, const TlSchema *schema, GError **error);

/*
 * Empties the runs that were deleted before a time. Their rows stay, so that a robot that still has
 * them does not bring them back.
 */
void tl_runs_purge(TlDatabase *database, gint64 before);

/* Removes what reviews keep for missions that were deleted before a time, and such surveys. */
void tl_reviews_purge(TlDatabase *database, gint64 before);

/* Unix time in seconds. */
gint64 tl_library_now(void);

void tl_library_fail_missing(TlLibrary *library);

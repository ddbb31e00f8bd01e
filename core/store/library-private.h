/* For the files that make up the library. */
#pragma once

#include "core/store/database.h"
#include "core/store/library.h"

struct TlLibrary {
    TlDatabase *database;
    GHashTable *revisions; /* mission id to the revision last loaded or saved here */
};

extern const TlSchema tl_library_schema;

/* Unix time in seconds. */
gint64 tl_library_now(void);

void tl_library_fail_missing(TlLibrary *library);

/* A value that is stored as NULL, as SQLite does with NaN, reads as NaN. */
double tl_column_number(sqlite3_stmt *query, int column);

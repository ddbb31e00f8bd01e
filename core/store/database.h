/* One SQLite file with a versioned schema. For one thread at a time. */
#pragma once

#include <glib.h>
#include <sqlite3.h>

typedef struct {
    gint32 application_id; /* marks the file as ours */
    /* Step n takes version n to n + 1; NULL ends the list. A released step never changes. */
    const char *const *migrations;
} TlSchema;

typedef struct TlDatabase TlDatabase;

/*
 * Creates or upgrades the file, all steps or none. One that is locked (TL_ERROR_LOCKED), damaged
 * (TL_ERROR_DAMAGED), another program's (TL_ERROR_FORMAT) or newer (TL_ERROR_TOO_NEW) is left as
 * it was. `schema` must outlive the database.
 */
TlDatabase *tl_database_open(const char *path, const TlSchema *schema, GError **error);
void tl_database_close(TlDatabase *database);

const char *tl_database_get_path(const TlDatabase *database);

/*
 * All statements run between a begin and its end. After the first failure the others do nothing,
 * and the end takes back what was written and reports that failure.
 */
void tl_database_begin_read(TlDatabase *database);
void tl_database_begin_write(TlDatabase *database);
gboolean tl_database_end(TlDatabase *database, GError **error);

/* Fails the transaction for a reason of the caller's, and takes `error`. */
void tl_database_fail(TlDatabase *database, GError *error);

/* Fails the transaction because a row makes no sense. */
void tl_database_fail_damaged(TlDatabase *database, const char *what);

/*
 * `types` has a letter for each parameter: s for a string, i for a gint64, d for a double, b for a
 * GBytes. A query is stepped with tl_database_next(), and may be NULL.
 */
sqlite3_stmt *tl_database_query(TlDatabase *database, const char *sql, const char *types, ...);
void tl_database_run(TlDatabase *database, const char *sql, const char *types, ...);
gboolean tl_database_next(TlDatabase *database, sqlite3_stmt *query);

/* A column as valid UTF-8, never NULL. Free it. */
char *tl_column_text(sqlite3_stmt *query, int column);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(TlDatabase, tl_database_close)
G_DEFINE_AUTOPTR_CLEANUP_FUNC(sqlite3_stmt, sqlite3_finalize)

/* One SQLite file with a versioned schema. For one thread at a time. */
#pragma once

#include <glib.h>
#include <sqlite3.h>

typedef struct {
    gint32 application_id; /* marks the file as ours */
    /* Step n takes version n to n + 1; NULL ends the list. A released step never changes. */
    const char *const *migrations;
    const char *bulk[2]; /* tables that may grow too large to check at every opening */
} TlSchema;

typedef struct TlDatabase TlDatabase;

/*
 * Creates or upgrades the file, all steps or none. One that is locked (TL_ERROR_LOCKED), damaged
 * (TL_ERROR_DAMAGED), another program's (TL_ERROR_FORMAT) or newer (TL_ERROR_TOO_NEW) is left as
 * it was. `schema` must outlive the database.
 */
TlDatabase *tl_database_open(const char *path, const TlSchema *schema, GError **error);
void tl_database_close(TlDatabase *database);

/*
 * For a connection that is used off the main thread, and so may wait for a lock. One that is not
 * `durable` holds the lock more briefly; a power cut may cost it its last transactions, whole.
 */
void tl_database_set_background(TlDatabase *database, gboolean durable);

const char *tl_database_get_path(const TlDatabase *database);
const TlSchema *tl_database_get_schema(const TlDatabase *database);

/*
 * All statements run between a begin and its end. After the first failure the others do nothing,
 * and the end takes back what was written and reports that failure.
 */
void tl_database_begin_read(TlDatabase *database);
void tl_database_begin_write(TlDatabase *database);
gboolean tl_database_end(TlDatabase *database, GError **error);

/* Begins a write that is on disk when it ends, even on a connection that is not durable. */
void tl_database_begin_durable_write(TlDatabase *database);

/* Between the transactions of a long task: lets whoever in this program waits to write go first. */
void tl_database_give_way(void);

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

/* A value that is stored as NULL, as SQLite does with NaN, reads as NaN. */
double tl_column_number(sqlite3_stmt *query, int column);

GBytes *tl_column_bytes(sqlite3_stmt *query, int column);

/* Blobs are 64-bit little-endian words: doubles, or counts. */
void tl_word_put(GByteArray *bytes, gconstpointer source);
void tl_word_take(const guint8 **at, gpointer target);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(TlDatabase, tl_database_close)
G_DEFINE_AUTOPTR_CLEANUP_FUNC(sqlite3_stmt, sqlite3_finalize)

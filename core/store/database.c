#include "core/store/database.h"

#include <errno.h>
#include <glib/gi18n-lib.h>
#include <glib/gstdio.h>
#include <math.h>

#include "core/base/error.h"

/* Opening may wait for another program; an edit must not hold up the window. */
#define OPEN_PATIENCE_MS 1500
#define WRITE_PATIENCE_MS 100

#define MOST_PAGES_CHECKED 8000

struct TlDatabase {
    sqlite3 *connection;
    const TlSchema *schema;
    char *path;
    char *shown_path;
    GError *failure; /* the first of this transaction */
    gboolean damaged;
    gboolean is_hasty;   /* not durable */
    gboolean is_careful; /* durable all the same, for this transaction */
};

/* SQLite's lock has no queue: one who takes it again at once keeps the others out. */
static gint waiting_writers;

void tl_database_fail(TlDatabase *database, GError *error)
{
    if (database->failure == NULL)
        database->failure = error;
    else
        g_error_free(error);
}

/* Closing would otherwise fold the write-ahead log into a file that we must leave alone. */
static void keep_untouched_on_close(TlDatabase *database, gboolean keep)
{
    sqlite3_db_config(database->connection, SQLITE_DBCONFIG_NO_CKPT_ON_CLOSE, keep, NULL);
}

void tl_database_fail_damaged(TlDatabase *database, const char *what)
{
    tl_database_fail(database, g_error_new(TL_ERROR, TL_ERROR_DAMAGED,
                                           _("“%s” is damaged (%s). It has been left as it is; "
                                             "restore it from a backup or use another library."),
                                           database->shown_path, what));
}

static void fail_foreign(TlDatabase *database)
{
    tl_database_fail(database, g_error_new(TL_ERROR, TL_ERROR_FORMAT,
                                           _("“%s” is not a Towline library, or its beginning is "
                                             "damaged. It has been left as it is."),
                                           database->shown_path));
}

static gboolean check(TlDatabase *database, int status)
{
    const char *path = database->shown_path;
    const char *detail = sqlite3_errmsg(database->connection);
    int system_error = sqlite3_system_errno(database->connection);

    switch (status) {
    case SQLITE_OK:
    case SQLITE_ROW:
    case SQLITE_DONE:
        return TRUE;
    case SQLITE_BUSY:
    case SQLITE_LOCKED:
        tl_database_fail(database, g_error_new(TL_ERROR, TL_ERROR_LOCKED,
                                               _("“%s” is locked by another program. Close that "
                                                 "program, or let it finish."),
                                               path));
        break;
    case SQLITE_NOTADB:
        fail_foreign(database);
        break;
    case SQLITE_CORRUPT:
    case SQLITE_ERROR: /* our statements are sound, so a table or column has gone */
        database->damaged = TRUE;
        keep_untouched_on_close(database, TRUE);
        tl_database_fail_damaged(database, detail);
        break;
    default:
        if ((status == SQLITE_IOERR || status == SQLITE_CANTOPEN) && system_error != 0)
            detail = g_strerror(system_error);
        tl_database_fail(database, g_error_new(TL_ERROR, TL_ERROR_FAILED,
                                               _("“%s” cannot be used: %s."), path, detail));
    }
    return FALSE;
}

static void execute(TlDatabase *database, const char *script)
{
    if (database->failure == NULL)
        check(database, sqlite3_exec(database->connection, script, NULL, NULL, NULL));
}

static int bind_bytes(sqlite3_stmt *query, int index, GBytes *bytes)
{
    gsize size = 0;
    const char *data = g_bytes_get_data(bytes, &size);

    return sqlite3_bind_blob64(query, index, size > 0 ? data : "", size, SQLITE_TRANSIENT);
}

static sqlite3_stmt *prepare(TlDatabase *database, const char *sql, const char *types,
                             va_list values)
{
    sqlite3_stmt *query = NULL;

    if (database->failure != NULL)
        return NULL;

    int status = sqlite3_prepare_v2(database->connection, sql, -1, &query, NULL);
    for (int i = 0; types[i] != '\0' && status == SQLITE_OK; i++) {
        if (types[i] == 's')
            status =
                sqlite3_bind_text(query, i + 1, va_arg(values, const char *), -1, SQLITE_TRANSIENT);
        else if (types[i] == 'i')
            status = sqlite3_bind_int64(query, i + 1, va_arg(values, gint64));
        else if (types[i] == 'd')
            status = sqlite3_bind_double(query, i + 1, va_arg(values, double));
        else
            status = bind_bytes(query, i + 1, va_arg(values, GBytes *));
    }
    check(database, status);
    return query;
}

sqlite3_stmt *tl_database_query(TlDatabase *database, const char *sql, const char *types, ...)
{
    va_list values;

    va_start(values, types);
    sqlite3_stmt *query = prepare(database, sql, types, values);
    va_end(values);
    return query;
}

void tl_database_run(TlDatabase *database, const char *sql, const char *types, ...)
{
    va_list values;

    va_start(values, types);
    g_autoptr(sqlite3_stmt) query = prepare(database, sql, types, values);
    va_end(values);
    tl_database_next(database, query);
}

gboolean tl_database_next(TlDatabase *database, sqlite3_stmt *query)
{
    if (database->failure != NULL)
        return FALSE;

    int status = sqlite3_step(query);
    return check(database, status) && status == SQLITE_ROW;
}

char *tl_column_text(sqlite3_stmt *query, int column)
{
    const char *text = (const char *)sqlite3_column_text(query, column);

    return g_utf8_make_valid(text != NULL ? text : "", -1);
}

double tl_column_number(sqlite3_stmt *query, int column)
{
    return sqlite3_column_type(query, column) == SQLITE_NULL ? NAN
                                                             : sqlite3_column_double(query, column);
}

GBytes *tl_column_bytes(sqlite3_stmt *query, int column)
{
    const void *data = sqlite3_column_blob(query, column);

    return g_bytes_new(data, sqlite3_column_bytes(query, column));
}

void tl_word_put(GByteArray *bytes, gconstpointer source)
{
    guint64 word = 0;

    memcpy(&word, source, sizeof word);
    word = GUINT64_TO_LE(word);
    g_byte_array_append(bytes, (const guint8 *)&word, sizeof word);
}

void tl_word_take(const guint8 **at, gpointer target)
{
    guint64 word = 0;

    memcpy(&word, *at, sizeof word);
    word = GUINT64_FROM_LE(word);
    memcpy(target, &word, sizeof word);
    *at += sizeof word;
}

static gint64 query_number(TlDatabase *database, const char *sql)
{
    g_autoptr(sqlite3_stmt) query = tl_database_query(database, sql, "");

    return tl_database_next(database, query) ? sqlite3_column_int64(query, 0) : 0;
}

static gint64 latest_version(const TlDatabase *database)
{
    return g_strv_length((char **)database->schema->migrations);
}

/* Asked in every transaction, since a later Towline may upgrade the file while we have it open. */
static gint64 check_version(TlDatabase *database)
{
    gint64 version = query_number(database, "PRAGMA user_version");

    if (version > latest_version(database))
        tl_database_fail(database,
                         g_error_new(TL_ERROR, TL_ERROR_TOO_NEW,
                                     _("“%s” is from a newer version of Towline (format %d; this "
                                       "one reads up to %d). Update Towline to open it."),
                                     database->shown_path, (int)version,
                                     (int)latest_version(database)));
    return version;
}

void tl_database_begin_read(TlDatabase *database)
{
    execute(database, "BEGIN");
    check_version(database);
}

void tl_database_begin_write(TlDatabase *database)
{
    if (database->damaged)
        tl_database_fail_damaged(database, _("part of it could not be read"));
    g_atomic_int_inc(&waiting_writers);
    execute(database, "BEGIN IMMEDIATE");
    g_atomic_int_add(&waiting_writers, -1);
    check_version(database);
}

void tl_database_begin_durable_write(TlDatabase *database)
{
    database->is_careful = database->is_hasty;
    if (database->is_careful)
        execute(database, "PRAGMA synchronous = FULL");
    tl_database_begin_write(database);
}

void tl_database_give_way(void)
{
    for (guint ms = 0; ms < OPEN_PATIENCE_MS && g_atomic_int_get(&waiting_writers) > 0; ms++)
        g_usleep(G_TIME_SPAN_MILLISECOND);
}

static void stop_syncing(TlDatabase *database)
{
    sqlite3_exec(database->connection, "PRAGMA synchronous = NORMAL", NULL, NULL, NULL);
    database->is_careful = FALSE;
}

gboolean tl_database_end(TlDatabase *database, GError **error)
{
    execute(database, "COMMIT");
    if (database->connection != NULL && !sqlite3_get_autocommit(database->connection))
        sqlite3_exec(database->connection, "ROLLBACK", NULL, NULL, NULL);
    if (database->is_careful)
        stop_syncing(database);
    if (database->failure == NULL)
        return TRUE;
    g_propagate_error(error, g_steal_pointer(&database->failure));
    return FALSE;
}

static void check_owner(TlDatabase *database)
{
    gint64 owner = query_number(database, "PRAGMA application_id");
    gint64 version = query_number(database, "PRAGMA user_version");
    gboolean is_ours = owner == database->schema->application_id && version > 0;
    gboolean is_blank = owner == 0 && version == 0 &&
                        query_number(database, "SELECT count(*) FROM sqlite_schema") == 0;
    GStatBuf file;

    /* SQLite takes a file of one byte for an empty one. */
    if ((!is_ours && !is_blank) || (g_stat(database->path, &file) == 0 && file.st_size == 1))
        fail_foreign(database);
}

/* Of one table, or of the whole file where that is NULL. */
static void check_table(TlDatabase *database, const char *table)
{
    char *sql = table != NULL ? sqlite3_mprintf("PRAGMA quick_check(%Q)", table) : NULL;
    g_autoptr(sqlite3_stmt) query =
        tl_database_query(database, sql != NULL ? sql : "PRAGMA quick_check(1)", "");
    g_autofree char *verdict = tl_database_next(database, query) ? tl_column_text(query, 0) : NULL;

    sqlite3_free(sql);
    if (g_strcmp0(verdict, "ok") != 0)
        tl_database_fail_damaged(database, _("it fails SQLite’s integrity check"));
}

static void check_pages(TlDatabase *database)
{
    if (query_number(database, "PRAGMA page_count") <= MOST_PAGES_CHECKED) {
        check_table(database, NULL);
        return;
    }

    g_autoptr(sqlite3_stmt) tables = tl_database_query(
        database,
        "SELECT name FROM sqlite_schema WHERE type = 'table' AND name IS NOT ? AND name IS NOT ?",
        "ss", database->schema->bulk[0], database->schema->bulk[1]);
    while (tl_database_next(database, tables)) {
        g_autofree char *name = tl_column_text(tables, 0);
        check_table(database, name);
    }
}

static void migrate(TlDatabase *database)
{
    for (gint64 version = check_version(database); version < latest_version(database); version++) {
        g_autofree char *stamp =
            g_strdup_printf("PRAGMA application_id = %d; PRAGMA user_version = %d",
                            database->schema->application_id, (int)version + 1);
        execute(database, database->schema->migrations[version]);
        execute(database, stamp);
    }
}

static gboolean make_folder(const char *path, GError **error)
{
    g_autofree char *folder = g_path_get_dirname(path);

    if (g_mkdir_with_parents(folder, 0700) == 0)
        return TRUE;

    const char *cause = g_strerror(errno);
    g_autofree char *shown = g_filename_display_name(folder);
    g_set_error(error, TL_ERROR, TL_ERROR_FAILED, _("The folder “%s” cannot be made: %s."), shown,
                cause);
    return FALSE;
}

TlDatabase *tl_database_open(const char *path, const TlSchema *schema, GError **error)
{
    g_autoptr(TlDatabase) database = g_new0(TlDatabase, 1);

    /* An absolute path also keeps SQLite from reading ":memory:" or "file:…" as anything else. */
    database->path = g_canonicalize_filename(path, NULL);
    database->shown_path = g_filename_display_name(database->path);
    database->schema = schema;
    if (!make_folder(database->path, error))
        return NULL;

    if (check(database, sqlite3_open_v2(database->path, &database->connection,
                                        SQLITE_OPEN_READWRITE | SQLITE_OPEN_CREATE, NULL))) {
        sqlite3_busy_timeout(database->connection, OPEN_PATIENCE_MS);
        keep_untouched_on_close(database, TRUE);
        /* A run in a bundle is someone else's file, and ours have neither. */
        sqlite3_db_config(database->connection, SQLITE_DBCONFIG_ENABLE_VIEW, FALSE, NULL);
        sqlite3_db_config(database->connection, SQLITE_DBCONFIG_ENABLE_TRIGGER, FALSE, NULL);
    }
    execute(database, "BEGIN");
    check_owner(database);
    check_version(database);
    check_pages(database);
    if (!tl_database_end(database, error))
        return NULL;

    /*
     * FULL, because a field laptop's battery can die just after an edit. FAST, because some builds
     * would otherwise write zeros over a purged survey, and hold the lock for seconds.
     */
    execute(database, "PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL;"
                      "PRAGMA foreign_keys = ON; PRAGMA secure_delete = FAST");
    tl_database_begin_write(database);
    migrate(database);
    if (!tl_database_end(database, error))
        return NULL;

    sqlite3_busy_timeout(database->connection, WRITE_PATIENCE_MS);
    keep_untouched_on_close(database, FALSE);
    return g_steal_pointer(&database);
}

void tl_database_close(TlDatabase *database)
{
    sqlite3_close(database->connection);
    g_free(database->path);
    g_free(database->shown_path);
    g_free(database);
}

void tl_database_set_background(TlDatabase *database, gboolean durable)
{
    sqlite3_busy_timeout(database->connection, OPEN_PATIENCE_MS);
    database->is_hasty = !durable;
    if (!durable)
        stop_syncing(database);
}

const char *tl_database_get_path(const TlDatabase *database)
{
    return database->path;
}

const TlSchema *tl_database_get_schema(const TlDatabase *database)
{
    return database->schema;
}

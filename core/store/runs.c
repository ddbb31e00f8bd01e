#include "core/store/runs-private.h"

#include <glib/gi18n-lib.h>

#include "core/base/error.h"

#define DESCRIPTION                                                                                \
    "id, mission, route, robot, channels, controller, carry_on, max_error, min_battery,"           \
    " simulated, continues, started"
#define SELECT_RUNS                                                                                \
    "SELECT " DESCRIPTION ", samples, events, duration, ended, deleted, key FROM runs"
#define KEY_COLUMN 17

struct TlRuns {
    GMutex lock;
    TlDatabase *database;
};

static TlRuns *open_runs(const char *path, const TlSchema *schema, gboolean durable, GError **error)
{
    TlDatabase *database = tl_database_open(path, schema, error);

    if (database == NULL)
        return NULL;

    TlRuns *runs = g_atomic_rc_box_new0(TlRuns);
    g_mutex_init(&runs->lock);
    runs->database = database;
    tl_database_set_background(database, durable);
    return runs;
}

/* What a power cut takes from a library is fetched again from the robot. */
TlRuns *tl_runs_open_library(const char *path, GError **error)
{
    return open_runs(path, &tl_library_schema, FALSE, error);
}

TlRuns *tl_runs_open_log(const char *path, GError **error)
{
    return open_runs(path, &tl_log_schema, TRUE, error);
}

TlRuns *tl_runs_open_review_file(const char *path, GError **error)
{
    return open_runs(path, &tl_review_file_schema, FALSE, error);
}

TlRuns *tl_runs_open_again(TlRuns *runs, GError **error)
{
    return open_runs(tl_database_get_path(runs->database), tl_database_get_schema(runs->database),
                     FALSE, error);
}

TlLibrary *tl_runs_open_missions(TlRuns *runs, GError **error)
{
    TlLibrary *library = tl_library_open_as(tl_database_get_path(runs->database),
                                            tl_database_get_schema(runs->database), error);

    if (library != NULL)
        tl_database_set_background(library->database, TRUE);
    return library;
}

gboolean tl_runs_settle(TlRuns *runs, GError **error)
{
    g_mutex_lock(&runs->lock);
    tl_database_run(runs->database, "PRAGMA wal_checkpoint(TRUNCATE)", "");
    tl_database_begin_read(runs->database);
    return tl_runs_end(runs, error);
}

TlRuns *tl_runs_ref(TlRuns *runs)
{
    return g_atomic_rc_box_acquire(runs);
}

static void runs_clear(gpointer data)
{
    tl_database_close(((TlRuns *)data)->database);
    g_mutex_clear(&((TlRuns *)data)->lock);
}

void tl_runs_unref(TlRuns *runs)
{
    g_atomic_rc_box_release_full(runs, runs_clear);
}

TlDatabase *tl_runs_begin_read(TlRuns *runs)
{
    g_mutex_lock(&runs->lock);
    tl_database_begin_read(runs->database);
    return runs->database;
}

TlDatabase *tl_runs_begin_write(TlRuns *runs)
{
    g_mutex_lock(&runs->lock);
    tl_database_begin_write(runs->database);
    return runs->database;
}

TlDatabase *tl_runs_begin_durable_write(TlRuns *runs)
{
    g_mutex_lock(&runs->lock);
    tl_database_begin_durable_write(runs->database);
    return runs->database;
}

gboolean tl_runs_end(TlRuns *runs, GError **error)
{
    gboolean done = tl_database_end(runs->database, error);

    g_mutex_unlock(&runs->lock);
    return done;
}

void tl_runs_fail_missing(TlDatabase *database)
{
    tl_database_fail(database,
                     g_error_new_literal(TL_ERROR, TL_ERROR_INVALID, _("There is no such run.")));
}

gboolean tl_runs_add_route(TlRuns *runs, GBytes *route, GError **error)
{
    g_autofree char *sha256 = g_compute_checksum_for_bytes(G_CHECKSUM_SHA256, route);

    tl_database_run(tl_runs_begin_write(runs), "INSERT OR IGNORE INTO routes VALUES (?, ?)", "sb",
                    sha256, route);
    return tl_runs_end(runs, error);
}

/* Statements are finalised before the store is let go, here and below. */
static GBytes *load_route(TlDatabase *database, const char *sha256)
{
    g_autoptr(sqlite3_stmt) query =
        tl_database_query(database, "SELECT json FROM routes WHERE sha256 = ?", "s", sha256);

    if (tl_database_next(database, query))
        return tl_column_bytes(query, 0);
    tl_database_fail(database, g_error_new_literal(TL_ERROR, TL_ERROR_INVALID,
                                                   _("The plan of the run is not stored.")));
    return NULL;
}

GBytes *tl_runs_load_route(TlRuns *runs, const char *sha256, GError **error)
{
    g_autoptr(GBytes) route = load_route(tl_runs_begin_read(runs), sha256);

    return tl_runs_end(runs, error) ? g_steal_pointer(&route) : NULL;
}

static TlRun *read_row(sqlite3_stmt *row)
{
    g_autofree char *channels = tl_column_text(row, 4);
    g_autofree char *controller = tl_column_text(row, 5);
    TlRun run = {
        .id = tl_column_text(row, 0),
        .mission = tl_column_text(row, 1),
        .plan = tl_column_text(row, 2),
        .robot = tl_column_text(row, 3),
        .channels = g_strsplit(channels, "\n", TL_MAX_CHANNELS),
        .driving = {.carry_on = sqlite3_column_int(row, 6),
                    .max_error = tl_column_number(row, 7),
                    .min_battery = tl_column_number(row, 8)},
        .simulated = sqlite3_column_int(row, 9),
        .continues = sqlite3_column_int(row, 10),
        .started = tl_column_number(row, 11),
        .samples = sqlite3_column_int(row, 12),
        .events = sqlite3_column_int(row, 13),
        .duration = tl_column_number(row, 14),
        .ended = sqlite3_column_int(row, 15),
        .deleted = sqlite3_column_type(row, 16) != SQLITE_NULL,
    };

    tl_controller_from_name(controller, &run.driving.controller);
    return g_memdup2(&run, sizeof run);
}

TlRun *tl_runs_look_up(TlDatabase *database, const char *id, gint64 *key)
{
    g_autoptr(sqlite3_stmt) query =
        tl_database_query(database, SELECT_RUNS " WHERE id = ?", "s", id);

    if (!tl_database_next(database, query))
        return NULL;
    *key = sqlite3_column_int64(query, KEY_COLUMN);
    return read_row(query);
}

TlRun *tl_runs_enrol(TlDatabase *database, const TlRun *run, gint64 *key)
{
    TlRun *stored = tl_runs_look_up(database, run->id, key);

    if (stored != NULL && stored->samples > 0)
        return stored;
    g_clear_pointer(&stored, tl_run_free);

    /* This fails the transaction where the route is not there. */
    if (*run->plan != '\0')
        g_bytes_unref(load_route(database, run->plan));

    g_autofree char *channels = g_strjoinv("\n", run->channels);
    tl_database_run(database,
                    "INSERT OR IGNORE INTO runs (" DESCRIPTION ") VALUES (?,?,?,?,?,?,?,?,?,?,?,?)",
                    "ssssssiddiid", run->id, run->mission, run->plan, run->robot, channels,
                    tl_controller_name(run->driving.controller), (gint64)run->driving.carry_on,
                    run->driving.max_error, run->driving.min_battery, (gint64)run->simulated,
                    (gint64)run->continues, run->started);
    return tl_runs_look_up(database, run->id, key);
}

TlRun *tl_runs_find(TlRuns *runs, const char *id)
{
    gint64 key = 0;
    TlRun *run = tl_runs_look_up(tl_runs_begin_read(runs), id, &key);

    tl_runs_end(runs, NULL);
    return run;
}

GPtrArray *tl_runs_list(TlRuns *runs, const char *mission, GError **error)
{
    g_autoptr(GPtrArray) list = g_ptr_array_new_with_free_func((GDestroyNotify)tl_run_free);
    TlDatabase *database = tl_runs_begin_read(runs);
    sqlite3_stmt *query =
        mission != NULL
            ? tl_database_query(
                  database, SELECT_RUNS " WHERE mission = ? AND deleted IS NULL ORDER BY started",
                  "s", mission)
            : tl_database_query(database, SELECT_RUNS " WHERE deleted IS NULL ORDER BY key", "");

    while (tl_database_next(database, query))
        g_ptr_array_add(list, read_row(query));
    sqlite3_finalize(query);
    return tl_runs_end(runs, error) ? g_steal_pointer(&list) : NULL;
}

gboolean tl_runs_know_mission(TlRuns *runs, const char *mission)
{
    TlDatabase *database = tl_runs_begin_read(runs);
    sqlite3_stmt *query = tl_database_query(
        database, "SELECT 1 FROM missions WHERE id = ? AND deleted IS NULL", "s", mission);
    gboolean is_known = tl_database_next(database, query);

    sqlite3_finalize(query);
    return tl_runs_end(runs, NULL) && is_known;
}

gboolean tl_runs_set_deleted(TlRuns *runs, const char *id, gboolean deleted, GError **error)
{
    tl_database_run(tl_runs_begin_write(runs),
                    "UPDATE runs SET deleted = nullif(?, 0) WHERE id = ?", "is",
                    deleted ? tl_library_now() : (gint64)0, id);
    return tl_runs_end(runs, error);
}

void tl_runs_purge(TlDatabase *database, gint64 before)
{
    static const char *const STEPS[] = {
        "DELETE FROM samples WHERE run IN (SELECT key FROM runs WHERE deleted < ?)",
        "DELETE FROM events WHERE run IN (SELECT key FROM runs WHERE deleted < ?)",
        "UPDATE runs SET samples = 0, events = 0, ended = 0 WHERE deleted < ? AND samples > 0",
        ("DELETE FROM routes WHERE sha256 IN (SELECT route FROM runs GROUP BY route"
         " HAVING count(deleted) = count(*) AND max(deleted) < ?)"),
    };

    for (guint i = 0; i < G_N_ELEMENTS(STEPS); i++)
        tl_database_run(database, STEPS[i], "i", before);
}

gboolean tl_runs_forget(TlRuns *runs, double before, GError **error)
{
    TlDatabase *database = tl_runs_begin_write(runs);

    tl_database_run(database, "DELETE FROM runs WHERE ended AND started < ?", "d", before);
    tl_database_run(database, "DELETE FROM routes WHERE sha256 NOT IN (SELECT route FROM runs)",
                    "");
    return tl_runs_end(runs, error);
}

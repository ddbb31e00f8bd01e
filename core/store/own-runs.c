/* While such a run is open, a setting names it: a robot's open run is not ours to end. */
#include "core/store/own-runs.h"

#include <glib/gi18n-lib.h>

#include "core/store/runs-private.h"

#define MARK "'recording:' || "

static GBytes *widen_block(GBytes *block, gsize old_size, guint added)
{
    gsize size = 0;
    const guint8 *words = g_bytes_get_data(block, &size);
    GByteArray *wider = g_byte_array_new();

    for (gsize at = 0; at + old_size <= size; at += old_size) {
        g_byte_array_append(wider, words + at, old_size);
        for (guint i = 0; i < added; i++)
            tl_word_put(wider, &(double){NAN});
    }
    return g_byte_array_free_to_bytes(wider);
}

static void widen(TlDatabase *database, gint64 key, const TlRun *stored, const TlRun *run)
{
    g_autofree char *channels = g_strjoinv("\n", run->channels);
    gsize old_size = tl_run_columns(stored) * sizeof(double);

    for (gint64 first = 0; first < stored->samples;) {
        g_autoptr(sqlite3_stmt) query = tl_database_query(
            database, "SELECT words FROM samples WHERE run = ? AND first = ?", "ii", key, first);
        g_autoptr(GBytes) block =
            tl_database_next(database, query) ? tl_column_bytes(query, 0) : NULL;

        if (block == NULL || g_bytes_get_size(block) < old_size) {
            tl_database_fail_damaged(database, _("samples of a run are missing"));
            return;
        }

        g_autoptr(GBytes) wider =
            widen_block(block, old_size, tl_run_columns(run) - tl_run_columns(stored));
        tl_database_run(database, "UPDATE samples SET words = ? WHERE run = ? AND first = ?", "bii",
                        wider, key, first);
        first += (gint64)(g_bytes_get_size(block) / old_size);
    }
    tl_database_run(database, "UPDATE runs SET channels = ? WHERE key = ?", "si", channels, key);
}

gboolean tl_own_runs_add(TlRuns *library, const TlRunPart *part, GError **error)
{
    TlDatabase *database = tl_runs_begin_durable_write(library);
    gint64 key = 0;
    g_autoptr(TlRun) stored = tl_runs_look_up(database, part->run->id, &key);

    if (stored != NULL && tl_run_columns(part->run) > tl_run_columns(stored))
        widen(database, key, stored, part->run);
    tl_runs_add_part(database, part);
    tl_database_run(database,
                    part->run->ended ? "DELETE FROM settings WHERE key = " MARK "?"
                                     : "INSERT OR IGNORE INTO settings VALUES (" MARK "?, '')",
                    "s", part->run->id);
    return tl_runs_end(library, error);
}

static gboolean has_marks(TlRuns *library)
{
    TlDatabase *database = tl_runs_begin_read(library);
    sqlite3_stmt *query =
        tl_database_query(database, "SELECT 1 FROM settings WHERE key GLOB " MARK "'*'", "");
    gboolean has_any = tl_database_next(database, query);

    sqlite3_finalize(query);
    return !tl_runs_end(library, NULL) || has_any;
}

gboolean tl_own_runs_close(TlRuns *library, GError **error)
{
    if (!has_marks(library))
        return TRUE;

    TlDatabase *database = tl_runs_begin_write(library);
    tl_database_run(database,
                    "UPDATE runs SET ended = 1 WHERE " MARK "id IN (SELECT key FROM settings)", "");
    tl_database_run(database, "DELETE FROM settings WHERE key GLOB " MARK "'*'", "");
    return tl_runs_end(library, error);
}

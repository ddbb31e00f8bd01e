/* Samples are kept in blocks of words: for each, its fields and then its run's channels. */
#include "core/store/runs-private.h"

#include <glib/gi18n-lib.h>

#include "core/base/error.h"

#define BLOCK 1024  /* samples at most */
#define STRIDE 8192 /* samples in a part of a walk */
#define MOST_FIELDS 256

static void add_samples(TlDatabase *database, gint64 key, TlRun *stored, const TlRunPart *part)
{
    guint columns = tl_run_columns(stored);

    for (guint i = stored->samples - part->first_sample; i < part->samples->len; i += BLOCK) {
        guint count = MIN(part->samples->len - i, BLOCK);
        const TlSample *samples = &g_array_index(part->samples, TlSample, i);
        GByteArray *words = g_byte_array_sized_new((gsize)count * columns * sizeof(double));

        for (guint k = 0; k < count; k++) {
            for (guint column = 0; column < columns; column++)
                tl_word_put(words, &(double){tl_sample_get(&samples[k], column)});
        }

        g_autoptr(GBytes) block = g_byte_array_free_to_bytes(words);
        tl_database_run(database, "INSERT INTO samples VALUES (?, ?, ?, ?)", "iiib", key,
                        (gint64)stored->samples, (gint64)TL_SAMPLE_FIELDS, block);
        stored->samples += count;
        stored->duration = samples[count - 1].time - stored->started;
    }
}

static void add_events(TlDatabase *database, gint64 key, TlRun *stored, const TlRunPart *part)
{
    for (guint i = stored->events - part->first_event; i < part->events->len; i++) {
        TlEvent event = g_array_index(part->events, TlEvent, i);

        tl_database_run(database, "INSERT INTO events VALUES (?, ?, ?, ?)", "iids", key,
                        (gint64)stored->events++, event.time, tl_event_name(event.kind));
    }
}

void tl_runs_add_part(TlDatabase *database, const TlRunPart *part)
{
    const TlRun *sent = part->run;
    gint64 key = 0;
    g_autoptr(TlRun) stored = tl_runs_enrol(database, sent, &key);

    if (stored == NULL)
        return;
    if (part->first_sample > stored->samples || part->first_event > stored->events ||
        !g_str_equal(sent->plan, stored->plan) || tl_run_columns(sent) != tl_run_columns(stored)) {
        tl_database_fail(
            database,
            g_error_new_literal(TL_ERROR, TL_ERROR_INVALID,
                                _("The data does not follow on from what is stored of the run.")));
        return;
    }
    add_samples(database, key, stored, part);
    add_events(database, key, stored, part);
    stored->ended |=
        sent->ended && stored->samples >= sent->samples && stored->events >= sent->events;
    tl_database_run(
        database, "UPDATE runs SET samples = ?, events = ?, duration = ?, ended = ? WHERE key = ?",
        "iidii", (gint64)stored->samples, (gint64)stored->events, stored->duration,
        (gint64)stored->ended, key);
}

gboolean tl_runs_add(TlRuns *runs, const TlRunPart *part, GError **error)
{
    tl_runs_add_part(tl_runs_begin_write(runs), part);
    return tl_runs_end(runs, error);
}

/* Fields that a later version added are passed over, and those that an earlier lacked are NaN. */
static gboolean read_block(sqlite3_stmt *row, TlRunPart *part, guint end)
{
    gint64 next = part->first_sample + part->samples->len;
    gint64 first = sqlite3_column_int64(row, 0), fields = sqlite3_column_int64(row, 1);
    guint channels = tl_run_columns(part->run) - TL_SAMPLE_FIELDS;
    const guint8 *at = sqlite3_column_blob(row, 2);

    if (fields < 1 || fields > MOST_FIELDS || first < 0 || first > next)
        return FALSE;

    gint64 size = (fields + channels) * (gint64)sizeof(double);
    gint64 after = first + sqlite3_column_bytes(row, 2) / size;
    if (after <= next)
        return FALSE;

    const TlSample unknown = tl_sample_unknown();
    for (at += (next - first) * size; next < MIN(after, end); next++) {
        TlSample sample = unknown;

        for (guint i = 0; i < fields + channels; i++) {
            double value = 0;

            tl_word_take(&at, &value);
            if (i >= fields)
                sample.channels[i - fields] = value;
            else if (i < TL_SAMPLE_FIELDS)
                tl_sample_set(&sample, i, value);
        }
        g_array_append_val(part->samples, sample);
    }
    return TRUE;
}

static void read_samples(TlDatabase *database, gint64 key, TlRunPart *part, guint most)
{
    if (part->first_sample >= part->run->samples)
        return;

    guint count = MIN(part->run->samples - part->first_sample, most);
    g_autoptr(sqlite3_stmt) query = tl_database_query(
        database,
        "SELECT first, fields, words FROM samples WHERE run = ?1 AND first >="
        " (SELECT max(first) FROM samples WHERE run = ?1 AND first <= ?2) ORDER BY first",
        "ii", key, (gint64)part->first_sample);
    while (part->samples->len < count && tl_database_next(database, query) &&
           read_block(query, part, part->first_sample + count))
        ;
    if (part->samples->len < count)
        tl_database_fail_damaged(database, _("samples of a run are missing"));
}

/* Takes `query`. */
static void read_events(TlDatabase *database, sqlite3_stmt *query, GArray *events)
{
    while (tl_database_next(database, query)) {
        g_autofree char *name = tl_column_text(query, 1);
        TlEvent event = {tl_column_number(query, 0), tl_event_from_name(name)};

        g_array_append_val(events, event);
    }
    sqlite3_finalize(query);
}

TlRunPart *tl_runs_read(TlRuns *runs, const char *id, guint first_sample, guint first_event,
                        guint most, GError **error)
{
    TlDatabase *database = tl_runs_begin_read(runs);
    gint64 key = 0;
    TlRun *run = tl_runs_look_up(database, id, &key);
    g_autoptr(TlRunPart) part =
        run != NULL ? tl_run_part_new(run, first_sample, first_event) : NULL;

    if (part == NULL) {
        tl_runs_fail_missing(database);
    } else {
        read_samples(database, key, part, most);
        read_events(database,
                    tl_database_query(database,
                                      "SELECT time, name FROM events WHERE run = ? AND number >= ?"
                                      " ORDER BY number LIMIT ?",
                                      "iii", key, (gint64)first_event, (gint64)most),
                    part->events);
    }
    return tl_runs_end(runs, error) ? g_steal_pointer(&part) : NULL;
}

gboolean tl_runs_walk(TlRuns *runs, const char *id, TlPartFunc each, gpointer data,
                      GCancellable *cancellable, GError **error)
{
    guint samples = 0, events = 0;

    while (!g_cancellable_set_error_if_cancelled(cancellable, error)) {
        g_autoptr(TlRunPart) part = tl_runs_read(runs, id, samples, events, STRIDE, error);

        if (part == NULL || !each(part, data, error))
            return FALSE;
        if (part->samples->len < STRIDE && part->events->len < STRIDE)
            return TRUE;
        samples += part->samples->len;
        events += part->events->len;
    }
    return FALSE;
}

gboolean tl_runs_note(TlRuns *runs, const char *id, TlEvent event, GError **error)
{
    tl_database_run(tl_runs_begin_write(runs),
                    "INSERT INTO events SELECT key, NULL, ?2, ?3 FROM runs WHERE id = ?1 AND NOT"
                    " EXISTS (SELECT 1 FROM events WHERE run = key AND time IS ?2 AND name = ?3)",
                    "sds", id, event.time, tl_event_name(event.kind));
    return tl_runs_end(runs, error);
}

GArray *tl_runs_load_events(TlRuns *runs, const char *id, GError **error)
{
    g_autoptr(GArray) events = g_array_new(FALSE, FALSE, sizeof(TlEvent));
    TlDatabase *database = tl_runs_begin_read(runs);

    read_events(database,
                tl_database_query(database,
                                  "SELECT time, name FROM events JOIN runs ON run = key"
                                  " WHERE id = ? ORDER BY time, number",
                                  "s", id),
                events);
    return tl_runs_end(runs, error) ? g_steal_pointer(&events) : NULL;
}

static gboolean add_to(const TlRunPart *part, gpointer runs, GError **error)
{
    return tl_runs_add(runs, part, error);
}

gboolean tl_runs_copy(TlRuns *from, TlRuns *to, const char *id, GCancellable *cancellable,
                      GError **error)
{
    g_autoptr(TlRunPart) head = tl_runs_read(from, id, 0, 0, 0, error);
    g_autoptr(GBytes) route =
        head != NULL ? tl_runs_load_route(from, head->run->plan, error) : NULL;
    g_autoptr(GArray) events = route != NULL ? tl_runs_load_events(from, id, error) : NULL;
    gboolean copied = events != NULL && tl_runs_set_deleted(to, id, FALSE, error) &&
                      tl_runs_add_route(to, route, error) &&
                      tl_runs_walk(from, id, add_to, to, cancellable, error);

    /* The robot's own are there by now, and so are passed over. */
    for (guint i = 0; copied && i < events->len; i++)
        copied = tl_runs_note(to, id, g_array_index(events, TlEvent, i), error);
    return copied;
}

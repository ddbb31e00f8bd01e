/* Surveys from files. Each block is a transaction, so that a large one holds nobody up. */
#include "core/store/reviews-private.h"

#include <glib/gi18n-lib.h>

#include "core/base/error.h"
#include "core/store/survey-blocks.h"

#define BLOCK_ROWS 8192    /* ids depend on it */
#define MOST_WARNINGS 1000 /* far more than any reader gives */
#define DESCRIPTION                                                                                \
    "name, format, crs, channels, has_time, traits, is_dated, is_local, origin_lon, origin_lat,"   \
    " simulated, no_position, bad_time, repeated, rollovers, count, swath, warnings"

/* A survey on its way in. */
typedef struct {
    const char *id, *mission;
    double added;
    const TlReadings *readings;
} Arrival;

static gint64 trait_bits(const TlReadings *readings)
{
    gint64 bits = 0;

    for (guint i = 0; i < TL_TRAITS; i++)
        bits |= (gint64)(readings->traits[i] != NULL) << i;
    return bits;
}

/* Each with its NUL, since a text may hold anything else. */
static GBytes *pack_texts(char *const *texts, guint count)
{
    GByteArray *packed = g_byte_array_new();

    for (guint i = 0; i < count; i++)
        g_byte_array_append(packed, (const guint8 *)texts[i], strlen(texts[i]) + 1);
    return g_byte_array_free_to_bytes(packed);
}

/* NULL where they make no sense. */
static GStrv unpack_texts(sqlite3_stmt *row, int column, guint most)
{
    const char *packed = sqlite3_column_blob(row, column);
    gsize size = sqlite3_column_bytes(row, column);
    g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
    guint count = 0;

    if (size > 0 && packed[size - 1] != '\0')
        return NULL;
    for (gsize at = 0; at < size; at += strlen(packed + at) + 1) {
        g_autofree char *text = g_utf8_make_valid(packed + at, -1);

        if (++count > most)
            return NULL;
        g_strv_builder_add(builder, text);
    }
    return g_strv_builder_end(builder);
}

static GBytes *pack_block(const TlReadings *readings, guint first)
{
    return tl_block_pack(readings, first, MIN(readings->count - first, BLOCK_ROWS));
}

/* From the contents and not the name, so that a copy of a file is not counted twice. */
char *tl_reviews_survey_id(const char *mission, const TlReadings *readings,
                           GCancellable *cancellable, GError **error)
{
    g_autoptr(GChecksum) digest = g_checksum_new(G_CHECKSUM_SHA256);
    g_autofree char *channels = g_strjoinv("\n", readings->channels);
    g_autofree char *head =
        g_strdup_printf("%s %d %d %d %s\n", mission, readings->time != NULL,
                        (int)trait_bits(readings), !!readings->simulated, channels);

    g_checksum_update(digest, (const guchar *)head, -1);
    for (guint first = 0; first < readings->count; first += BLOCK_ROWS) {
        g_autoptr(GBytes) block = pack_block(readings, first);

        if (g_cancellable_set_error_if_cancelled(cancellable, error))
            return NULL;
        g_checksum_update(digest, g_bytes_get_data(block, NULL), (gssize)g_bytes_get_size(block));
    }
    return g_strdup(g_checksum_get_string(digest));
}

/* The first number of the query's one row, or 0 where it has none. Takes `query`. */
static gint64 take_number(TlDatabase *database, sqlite3_stmt *query)
{
    gint64 number = tl_database_next(database, query) ? sqlite3_column_int64(query, 0) : 0;

    sqlite3_finalize(query);
    return number;
}

/* Whether the survey is there. */
static gboolean set_deleted(TlDatabase *database, const char *id, gint64 deleted)
{
    return take_number(database,
                       tl_database_query(
                           database,
                           "UPDATE surveys SET deleted = nullif(?, 0) WHERE id = ? RETURNING 1",
                           "is", deleted, id)) != 0;
}

static void fail_missing(TlDatabase *database)
{
    tl_database_fail(database, g_error_new_literal(TL_ERROR, TL_ERROR_INVALID,
                                                   _("The survey is no longer in the library.")));
}

gboolean tl_reviews_set_survey_deleted(TlRuns *library, const char *id, gboolean deleted,
                                       GError **error)
{
    TlDatabase *database = tl_runs_begin_durable_write(library);

    if (!set_deleted(database, id, deleted ? tl_library_now() : 0))
        fail_missing(database);
    return tl_runs_end(library, error);
}

char *tl_reviews_find_survey_crs(TlRuns *library, const char *mission)
{
    TlDatabase *database = tl_runs_begin_read(library);
    sqlite3_stmt *query =
        tl_database_query(database,
                          "SELECT crs FROM surveys WHERE mission = ? AND id IS NOT NULL"
                          " AND deleted IS NULL AND crs IS NOT NULL ORDER BY added DESC",
                          "s", mission);
    char *crs = tl_database_next(database, query) ? tl_column_text(query, 0) : NULL;

    sqlite3_finalize(query);
    tl_runs_end(library, NULL);
    return crs;
}

/* Returns its key, or 0. */
static gint64 enrol(TlRuns *library, const Arrival *arrival, GError **error)
{
    const TlReadings *readings = arrival->readings;
    const TlTally *tally = &readings->tally;
    g_autoptr(GBytes) channels = pack_texts(readings->channels, g_strv_length(readings->channels));
    g_autoptr(GBytes) warnings =
        pack_texts((char **)readings->warnings->pdata, MIN(readings->warnings->len, MOST_WARNINGS));
    TlDatabase *database = tl_runs_begin_write(library);
    sqlite3_stmt *query = tl_database_query(
        database,
        "INSERT INTO surveys (mission, added, stored, " DESCRIPTION ")"
        " VALUES (?,?,?,?,?,?,?,?,?,?,?,?,?,?,?,?,?,?,?,?,?) RETURNING key",
        "sdisssbiiiiddiiiiiidb", arrival->mission, arrival->added, tl_library_now(), readings->name,
        readings->format, readings->crs, channels, (gint64)(readings->time != NULL),
        trait_bits(readings), (gint64)readings->is_dated, (gint64)readings->is_local,
        readings->local_origin.lon, readings->local_origin.lat, (gint64)readings->simulated,
        (gint64)tally->no_position, (gint64)tally->bad_time, (gint64)tally->repeated,
        (gint64)tally->rollovers, (gint64)readings->count, readings->swath, warnings);
    gint64 key = take_number(database, query);

    return tl_runs_end(library, error) ? key : 0;
}

static gboolean add_blocks(TlRuns *library, gint64 key, const TlReadings *readings,
                           GCancellable *cancellable, GError **error)
{
    for (guint first = 0; first < readings->count; first += BLOCK_ROWS) {
        g_autoptr(GBytes) block = pack_block(readings, first);
        gint64 checksum = tl_block_checksum(g_bytes_get_data(block, NULL), g_bytes_get_size(block));

        tl_database_give_way();
        tl_database_run(tl_runs_begin_write(library), "INSERT INTO readings VALUES (?, ?, ?, ?)",
                        "iiib", key, (gint64)first, checksum, block);
        if (!tl_runs_end(library, error) ||
            g_cancellable_set_error_if_cancelled(cancellable, error))
            return FALSE;
    }
    return TRUE;
}

/* Gives the survey its id, unless another has been added under that meanwhile. */
static gboolean complete(TlRuns *library, gint64 key, const char *id, GError **error)
{
    TlDatabase *database = tl_runs_begin_durable_write(library);

    tl_database_run(database, "UPDATE OR IGNORE surveys SET id = ? WHERE key = ?", "si", id, key);
    if (!set_deleted(database, id, 0))
        fail_missing(database);
    return tl_runs_end(library, error);
}

/* Whatever this fails to remove is purged at a later opening. */
static void discard_if_incomplete(TlRuns *library, gint64 key)
{
    for (gboolean more = TRUE; more;) {
        tl_database_give_way();

        TlDatabase *database = tl_runs_begin_write(library);
        more = take_number(
                   database,
                   tl_database_query(database,
                                     "DELETE FROM readings WHERE rowid = (SELECT"
                                     " readings.rowid FROM readings JOIN surveys ON survey = key"
                                     " WHERE key = ? AND id IS NULL) RETURNING 1",
                                     "i", key)) != 0;
        if (!more)
            tl_database_run(database, "DELETE FROM surveys WHERE key = ? AND id IS NULL", "i", key);
        more &= tl_runs_end(library, NULL);
    }
}

static gboolean store(TlRuns *shared, const Arrival *arrival, GCancellable *cancellable,
                      GError **error)
{
    g_autoptr(TlRuns) library = tl_runs_open_again(shared, error);
    gint64 key = library != NULL ? enrol(library, arrival, error) : 0;

    if (key == 0)
        return FALSE;

    gboolean stored = add_blocks(library, key, arrival->readings, cancellable, error) &&
                      complete(library, key, arrival->id, error);
    discard_if_incomplete(library, key);
    return stored;
}

/* Takes back any deletion, and tells whether the library has the survey. */
static gboolean restore(TlRuns *library, const char *id, gboolean *is_there, GError **error)
{
    *is_there = set_deleted(tl_runs_begin_durable_write(library), id, 0);
    return tl_runs_end(library, error);
}

char *tl_reviews_add_survey(TlRuns *library, const char *mission, const TlReadings *readings,
                            GCancellable *cancellable, GError **error)
{
    g_autofree char *id = tl_reviews_survey_id(mission, readings, cancellable, error);
    Arrival arrival = {id, mission, (double)g_get_real_time() / G_USEC_PER_SEC, readings};
    gboolean is_there = FALSE;

    if (id == NULL || !restore(library, id, &is_there, error))
        return NULL;
    return is_there || store(library, &arrival, cancellable, error) ? g_steal_pointer(&id) : NULL;
}

gboolean tl_surveys_copy(TlRuns *from, TlRuns *to, const char *mission, const TlSource *survey,
                         GCancellable *cancellable, GError **error)
{
    gboolean is_there = FALSE;

    if (!restore(to, survey->id, &is_there, error))
        return FALSE;
    if (is_there)
        return TRUE;

    g_autoptr(TlReadings) readings = tl_surveys_load(from, survey->id, cancellable, error);
    return readings != NULL &&
           store(to, &(Arrival){survey->id, mission, survey->time, readings}, cancellable, error);
}

static void fail_unreadable(TlDatabase *database, const char *name)
{
    g_autofree char *what = g_strdup_printf(_("the survey “%s” cannot be read"), name);

    tl_database_fail_damaged(database, what);
}

/* With no rows yet. */
static TlReadings *read_description(sqlite3_stmt *row, gint64 *count)
{
    g_autofree char *name = tl_column_text(row, 0);
    g_autofree char *format = tl_column_text(row, 1);
    g_auto(GStrv) channels = unpack_texts(row, 3, TL_READINGS_MAX_CHANNELS);
    g_auto(GStrv) warnings = unpack_texts(row, 17, MOST_WARNINGS);
    gint64 traits = sqlite3_column_int64(row, 5);

    *count = sqlite3_column_int64(row, 15);
    if (channels == NULL || warnings == NULL || *count < 0 || *count > TL_READINGS_MAX)
        return NULL;

    g_autoptr(TlReadings) readings =
        tl_readings_new(name, g_intern_string(format), (const char *const *)channels);
    readings->crs = sqlite3_column_type(row, 2) != SQLITE_NULL ? tl_column_text(row, 2) : NULL;
    readings->is_dated = sqlite3_column_int(row, 6);
    readings->is_local = sqlite3_column_int(row, 7);
    readings->local_origin = (TlLonLat){tl_column_number(row, 8), tl_column_number(row, 9)};
    readings->simulated = sqlite3_column_int(row, 10);
    readings->tally = (TlTally){sqlite3_column_int(row, 11), sqlite3_column_int(row, 12),
                                sqlite3_column_int(row, 13), sqlite3_column_int(row, 14)};
    readings->swath = fmax(tl_column_number(row, 16), 0);
    for (GStrv text = warnings; *text != NULL; text++)
        g_ptr_array_add(readings->warnings, g_strdup(*text));
    if (sqlite3_column_int(row, 4))
        tl_readings_add_time(readings);
    for (TlTrait trait = 0; trait < TL_TRAITS; trait++) {
        if ((traits >> trait) & 1)
            tl_readings_add_trait(readings, trait);
    }
    if (readings->is_local && !tl_lonlat_is_valid(readings->local_origin))
        return NULL;
    return g_steal_pointer(&readings);
}

static TlReadings *load_description(TlDatabase *database, const char *id, gint64 *count)
{
    g_autoptr(sqlite3_stmt) query =
        tl_database_query(database, "SELECT " DESCRIPTION " FROM surveys WHERE id = ?", "s", id);

    if (!tl_database_next(database, query)) {
        fail_missing(database);
        return NULL;
    }

    g_autofree char *name = tl_column_text(query, 0);
    TlReadings *readings = read_description(query, count);
    if (readings == NULL)
        fail_unreadable(database, name);
    return readings;
}

static void load_next_block(TlDatabase *database, const char *id, TlReadings *readings,
                            gsize most_rows)
{
    g_autoptr(sqlite3_stmt) query =
        tl_database_query(database,
                          "SELECT checksum, columns FROM readings JOIN surveys ON survey = key"
                          " WHERE id = ? AND first = ?",
                          "si", id, (gint64)readings->count);
    const guint8 *block = tl_database_next(database, query) ? sqlite3_column_blob(query, 1) : NULL;
    gsize size = block != NULL ? sqlite3_column_bytes(query, 1) : 0;
    gsize row_size = tl_block_row_size(readings), rows = size / row_size;

    if (rows == 0 || size % row_size != 0 || rows > most_rows ||
        tl_block_checksum(block, size) != sqlite3_column_int64(query, 0))
        fail_unreadable(database, readings->name);
    else
        tl_block_unpack(readings, tl_readings_grow(readings, rows), rows, block);
}

TlReadings *tl_surveys_load(TlRuns *library, const char *id, GCancellable *cancellable,
                            GError **error)
{
    gint64 count = 0;
    g_autoptr(TlReadings) readings = load_description(tl_runs_begin_read(library), id, &count);

    if (!tl_runs_end(library, error))
        return NULL;
    while (readings->count < count) {
        load_next_block(tl_runs_begin_read(library), id, readings, count - readings->count);
        if (!tl_runs_end(library, error) ||
            g_cancellable_set_error_if_cancelled(cancellable, error))
            return NULL;
    }
    return g_steal_pointer(&readings);
}

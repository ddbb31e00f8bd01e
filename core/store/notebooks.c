/* A notebook is a row for each setting, and a row for each mark, known item and ignored source. */
#include "core/store/reviews-private.h"

#include <glib/gi18n-lib.h>

#include "core/base/error.h"

#define IN_NOTEBOOK(member) G_STRUCT_OFFSET(TlNotebook, member)

static const TlParameter COLOURS[] = {
    {"low", .offset = IN_NOTEBOOK(low)},
    {"high", .offset = IN_NOTEBOOK(high)},
    {"opacity", .offset = IN_NOTEBOOK(opacity)},
    {NULL},
};

static const struct {
    const char *prefix;
    const TlParameter *table;
    gsize offset;
} NUMBERS[] = {
    {"processing.", tl_processing_parameters, IN_NOTEBOOK(processing)},
    {"limits.", tl_limit_parameters, IN_NOTEBOOK(limits)},
    {"colours.", COLOURS, 0},
};

static const struct {
    const char *key;
    gsize offset;
} FLAGS[] = {
    {"processing.despike", IN_NOTEBOOK(processing.despike)},
    {"processing.correct-lag", IN_NOTEBOOK(processing.correct_lag)},
    {"processing.find-lag", IN_NOTEBOOK(processing.find_lag)},
    {"processing.level-drift", IN_NOTEBOOK(processing.level_drift)},
    {"processing.level-stripes", IN_NOTEBOOK(processing.level_stripes)},
};

#define CHANNEL_KEY "channel"
#define FIX_KEY "processing.accepted-fix"

#define ITEM_KIND "item"
#define IGNORED_KIND "ignored"
static const char *const MARK_KINDS[] = {[TL_MARK_ADDED] = "added",
                                         [TL_MARK_DELETED] = "deleted",
                                         [TL_MARK_NOTED] = "noted",
                                         [TL_MARK_WITHDRAWN] = "withdrawn"};

static void save_values(TlDatabase *database, const char *mission, const TlNotebook *notebook)
{
    static const char SQL[] = "REPLACE INTO notebook_values VALUES (?, ? || ?, ?)";

    for (guint i = 0; i < G_N_ELEMENTS(NUMBERS); i++) {
        for (const TlParameter *number = NUMBERS[i].table; number->key != NULL; number++)
            tl_database_run(database, SQL, "sssd", mission, NUMBERS[i].prefix, number->key,
                            tl_parameter_get(number, (const char *)notebook + NUMBERS[i].offset));
    }
    for (guint i = 0; i < G_N_ELEMENTS(FLAGS); i++)
        tl_database_run(database, SQL, "sssi", mission, "", FLAGS[i].key,
                        (gint64)G_STRUCT_MEMBER(const gboolean, notebook, FLAGS[i].offset));
    tl_database_run(database, SQL, "ssss", mission, "", CHANNEL_KEY, notebook->channel);
    tl_database_run(database, SQL, "ssss", mission, "", FIX_KEY,
                    tl_accepted_fix_name(notebook->processing.accepted_fix));
}

static void save_entry(TlDatabase *database, const char *mission, gint64 position, const char *kind,
                       const TlLonLat *at, const char *text)
{
    if (at != NULL && !tl_lonlat_is_valid(*at))
        tl_database_fail(database, g_error_new_literal(TL_ERROR, TL_ERROR_INVALID,
                                                       _("A target or known item has no place.")));
    tl_database_run(database, "INSERT INTO notebook_entries VALUES (?, ?, ?, ?, ?, ?)", "sisdds",
                    mission, position, kind, at != NULL ? at->lon : NAN, at != NULL ? at->lat : NAN,
                    text != NULL ? text : "");
}

gboolean tl_reviews_save_notebook(TlRuns *library, const char *mission, const TlNotebook *notebook,
                                  GError **error)
{
    TlDatabase *database = tl_runs_begin_durable_write(library);
    gint64 position = 0;

    save_values(database, mission, notebook);
    tl_database_run(database, "DELETE FROM notebook_entries WHERE mission = ?", "s", mission);
    for (guint i = 0; i < notebook->marks->len; i++) {
        const TlMark *mark = &g_array_index(notebook->marks, TlMark, i);
        save_entry(database, mission, position++, MARK_KINDS[mark->kind], &mark->at, mark->note);
    }
    for (guint i = 0; i < notebook->items->len; i++) {
        const TlKnownItem *item = &g_array_index(notebook->items, TlKnownItem, i);
        save_entry(database, mission, position++, ITEM_KIND, &item->at, item->name);
    }
    for (guint i = 0; i < notebook->ignored->len; i++)
        save_entry(database, mission, position++, IGNORED_KIND, NULL, notebook->ignored->pdata[i]);
    return tl_runs_end(library, error);
}

/* NULL is how SQLite keeps NaN. */
static gboolean is_number(sqlite3_stmt *row, int column)
{
    int type = sqlite3_column_type(row, column);

    return type != SQLITE_TEXT && type != SQLITE_BLOB;
}

/* A key that we do not know is passed over, and stays in the file. */
static gboolean load_value(TlNotebook *notebook, sqlite3_stmt *row)
{
    gboolean is_numeric = is_number(row, 1);
    double number = tl_column_number(row, 1);
    g_autofree char *key = tl_column_text(row, 0);
    g_autofree char *text = tl_column_text(row, 1);

    if (g_str_equal(key, FIX_KEY))
        return tl_accepted_fix_from_name(text, &notebook->processing.accepted_fix);
    if (g_str_equal(key, CHANNEL_KEY)) {
        g_free(notebook->channel);
        notebook->channel = g_steal_pointer(&text);
    }
    for (guint i = 0; i < G_N_ELEMENTS(FLAGS); i++) {
        if (g_str_equal(key, FLAGS[i].key)) {
            G_STRUCT_MEMBER(gboolean, notebook, FLAGS[i].offset) = number != 0;
            return is_numeric;
        }
    }
    for (guint i = 0; i < G_N_ELEMENTS(NUMBERS); i++) {
        const TlParameter *parameter =
            g_str_has_prefix(key, NUMBERS[i].prefix)
                ? tl_parameter_find(NUMBERS[i].table, key + strlen(NUMBERS[i].prefix))
                : NULL;

        if (parameter != NULL) {
            if (isfinite(number))
                tl_parameter_set(parameter, (char *)notebook + NUMBERS[i].offset, number);
            return is_numeric;
        }
    }
    return TRUE;
}

static gboolean load_entry(TlNotebook *notebook, sqlite3_stmt *row)
{
    gboolean is_numeric = is_number(row, 1) && is_number(row, 2);
    TlLonLat at = {tl_column_number(row, 1), tl_column_number(row, 2)};
    g_autofree char *kind = tl_column_text(row, 0);
    g_autofree char *text = tl_column_text(row, 3);

    if (g_str_equal(kind, IGNORED_KIND)) {
        g_ptr_array_add(notebook->ignored, g_steal_pointer(&text));
        return TRUE;
    }
    if (!is_numeric || !tl_lonlat_is_valid(at))
        return FALSE;
    if (g_str_equal(kind, ITEM_KIND)) {
        tl_notebook_add_item(notebook, at, text);
        return TRUE;
    }
    for (guint i = 0; i < G_N_ELEMENTS(MARK_KINDS); i++) {
        if (g_str_equal(kind, MARK_KINDS[i])) {
            tl_notebook_add_mark(notebook, (TlMarkKind)i, at, text);
            return TRUE;
        }
    }
    return FALSE;
}

static void load_rows(TlDatabase *database, const char *mission, TlNotebook *notebook,
                      const char *sql, gboolean (*load)(TlNotebook *, sqlite3_stmt *))
{
    g_autoptr(sqlite3_stmt) query = tl_database_query(database, sql, "s", mission);

    while (tl_database_next(database, query)) {
        if (!load(notebook, query))
            tl_database_fail_damaged(database,
                                     _("the settings or marks of a review cannot be read"));
    }
}

TlNotebook *tl_reviews_load_notebook(TlRuns *library, const char *mission, GError **error)
{
    g_autoptr(TlNotebook) notebook = tl_notebook_new();
    TlDatabase *database = tl_runs_begin_read(library);

    load_rows(database, mission, notebook,
              "SELECT key, value FROM notebook_values WHERE mission = ?", load_value);
    load_rows(
        database, mission, notebook,
        "SELECT kind, lon, lat, text FROM notebook_entries WHERE mission = ? ORDER BY position",
        load_entry);
    return tl_runs_end(library, error) ? g_steal_pointer(&notebook) : NULL;
}

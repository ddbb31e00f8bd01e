#include "core/store/library-private.h"

#include <glib/gi18n-lib.h>

#include "core/base/error.h"

#define IN_SURVEY(member) G_STRUCT_OFFSET(TlSurvey, member)

/* The survey's numbers that tl_survey_parameters lacks. */
static const TlParameter PLACES[] = {
    {"edge-lon", .offset = IN_SURVEY(edge.lon)},
    {"edge-lat", .offset = IN_SURVEY(edge.lat)},
    {"anchor-lon", .offset = IN_SURVEY(anchor.lon)},
    {"anchor-lat", .offset = IN_SURVEY(anchor.lat)},
    {"start-lon", .offset = IN_SURVEY(start.at.lon)},
    {"start-lat", .offset = IN_SURVEY(start.at.lat)},
    {"start-heading", .offset = IN_SURVEY(start.heading_deg)},
    {"end-lon", .offset = IN_SURVEY(end.at.lon)},
    {"end-lat", .offset = IN_SURVEY(end.at.lat)},
    {"end-heading", .offset = IN_SURVEY(end.heading_deg)},
    {NULL},
};

static const struct {
    const char *prefix;
    const TlParameter *table;
    gsize offset;
} NUMBERS[] = {
    {"rig.", tl_rig_parameters, G_STRUCT_OFFSET(TlMission, rig)},
    {"survey.", tl_survey_parameters, G_STRUCT_OFFSET(TlMission, survey)},
    {"survey.", PLACES, G_STRUCT_OFFSET(TlMission, survey)},
};

static const struct {
    const char *key;
    gsize offset;
} FLAGS[] = {
    {"survey.cross-hatch", IN_SURVEY(cross_hatch)}, {"survey.has-margin", IN_SURVEY(has_margin)},
    {"survey.has-anchor", IN_SURVEY(has_anchor)},   {"survey.has-start", IN_SURVEY(has_start)},
    {"survey.has-end", IN_SURVEY(has_end)},
};

#define ORDER_KEY "survey.order"
#define HEADING_KEY "survey.heading-mode"
static const char *const HEADING_MODES[] = {
    [TL_HEADING_AUTO] = "auto", [TL_HEADING_FIXED] = "fixed", [TL_HEADING_EDGE] = "edge"};

static void save_values(TlDatabase *database, const TlMission *mission)
{
    static const char SQL[] = "REPLACE INTO mission_values VALUES (?, ? || ?, ?)";
    const TlSurvey *survey = &mission->survey;

    for (guint i = 0; i < G_N_ELEMENTS(NUMBERS); i++) {
        for (const TlParameter *number = NUMBERS[i].table; number->key != NULL; number++)
            tl_database_run(database, SQL, "sssd", mission->id, NUMBERS[i].prefix, number->key,
                            tl_parameter_get(number, (const char *)mission + NUMBERS[i].offset));
    }
    for (guint i = 0; i < G_N_ELEMENTS(FLAGS); i++)
        tl_database_run(database, SQL, "sssi", mission->id, "", FLAGS[i].key,
                        (gint64)G_STRUCT_MEMBER(const gboolean, survey, FLAGS[i].offset));
    tl_database_run(database, SQL, "ssss", mission->id, "", ORDER_KEY,
                    tl_order_name(survey->order));
    tl_database_run(database, SQL, "ssss", mission->id, "", HEADING_KEY,
                    HEADING_MODES[survey->heading_mode]);
}

static gboolean heading_mode_from_name(const char *name, TlHeadingMode *mode)
{
    for (guint i = 0; i < G_N_ELEMENTS(HEADING_MODES); i++) {
        if (g_str_equal(name, HEADING_MODES[i])) {
            *mode = (TlHeadingMode)i;
            return TRUE;
        }
    }
    return FALSE;
}

/* A key that we do not know is passed over, and stays in the file. */
static gboolean load_value(TlMission *mission, sqlite3_stmt *row)
{
    g_autofree char *key = tl_column_text(row, 0);
    double number = tl_column_number(row, 1);
    g_autofree char *text = tl_column_text(row, 1);

    if (g_str_equal(key, ORDER_KEY))
        return tl_order_from_name(text, &mission->survey.order);
    if (g_str_equal(key, HEADING_KEY))
        return heading_mode_from_name(text, &mission->survey.heading_mode);
    for (guint i = 0; i < G_N_ELEMENTS(FLAGS); i++) {
        if (g_str_equal(key, FLAGS[i].key))
            G_STRUCT_MEMBER(gboolean, &mission->survey, FLAGS[i].offset) = number != 0;
    }
    for (guint i = 0; i < G_N_ELEMENTS(NUMBERS); i++) {
        if (!g_str_has_prefix(key, NUMBERS[i].prefix))
            continue;
        const TlParameter *parameter =
            tl_parameter_find(NUMBERS[i].table, key + strlen(NUMBERS[i].prefix));
        if (parameter != NULL)
            tl_parameter_set(parameter, (char *)mission + NUMBERS[i].offset, number);
    }
    return TRUE;
}

/* Rings are stored as words: a count, then lon and lat for each corner. */
static GBytes *pack_rings(const TlShape *shape)
{
    GByteArray *bytes = g_byte_array_new();

    for (guint r = 0; r < shape->rings->len; r++) {
        const GArray *ring = shape->rings->pdata[r];
        tl_word_put(bytes, &(guint64){ring->len});
        for (guint i = 0; i < ring->len; i++) {
            tl_word_put(bytes, &g_array_index(ring, TlLonLat, i).lon);
            tl_word_put(bytes, &g_array_index(ring, TlLonLat, i).lat);
        }
    }
    return g_byte_array_free_to_bytes(bytes);
}

static gboolean unpack_rings(TlShape *shape, const guint8 *at, gsize size)
{
    while (size >= sizeof(guint64)) {
        guint64 count = 0;
        tl_word_take(&at, &count);
        size -= sizeof count;
        if (count > size / sizeof(TlLonLat))
            return FALSE;

        g_autofree TlLonLat *corners = g_new(TlLonLat, count);
        for (guint i = 0; i < count; i++) {
            tl_word_take(&at, &corners[i].lon);
            tl_word_take(&at, &corners[i].lat);
        }
        size -= count * sizeof(TlLonLat);
        tl_shape_add_ring(shape, corners, count);
    }
    return size == 0;
}

static gboolean load_shape(TlMission *mission, sqlite3_stmt *row)
{
    g_autofree char *role = tl_column_text(row, 0);
    g_autofree char *name = tl_column_text(row, 1);
    const guint8 *rings = sqlite3_column_blob(row, 2);
    TlShape *shape = tl_shape_new(TL_ROLE_FIELD, name);

    g_ptr_array_add(mission->site->shapes, shape);
    return tl_role_from_name(role, &shape->role) &&
           unpack_rings(shape, rings, sqlite3_column_bytes(row, 2));
}

static void load_rows(TlDatabase *database, TlMission *mission, const char *sql,
                      gboolean (*load)(TlMission *, sqlite3_stmt *))
{
    g_autoptr(sqlite3_stmt) query = tl_database_query(database, sql, "s", mission->id);

    while (tl_database_next(database, query)) {
        if (!load(mission, query)) {
            g_autofree char *what =
                g_strdup_printf(_("the mission “%s” cannot be read"), mission->name);
            tl_database_fail_damaged(database, what);
        }
    }
}

/* 0 for a mission that is not stored. */
static guint stored_revision(TlLibrary *library, const char *id)
{
    g_autoptr(sqlite3_stmt) query =
        tl_database_query(library->database, "SELECT revision FROM missions WHERE id = ?", "s", id);

    return tl_database_next(library->database, query) ? sqlite3_column_int64(query, 0) : 0;
}

static gboolean is_news(TlLibrary *library, const char *id, guint revision)
{
    guint known = GPOINTER_TO_UINT(g_hash_table_lookup(library->revisions, id));

    return known != 0 && revision != 0 && revision != known;
}

static gboolean end_at_revision(TlLibrary *library, const char *id, guint revision, GError **error)
{
    if (!tl_database_end(library->database, error))
        return FALSE;
    g_hash_table_insert(library->revisions, g_strdup(id), GUINT_TO_POINTER(revision));
    return TRUE;
}

TlMission *tl_library_load_mission(TlLibrary *library, const char *id, GError **error)
{
    TlDatabase *database = library->database;
    g_autoptr(TlMission) mission = tl_mission_new("");
    guint revision = 0;

    g_free(mission->id);
    mission->id = g_strdup(id);
    tl_database_begin_read(database);
    g_autoptr(sqlite3_stmt) query = tl_database_query(
        database, "SELECT name, rig_name, revision FROM missions WHERE id = ? AND deleted IS NULL",
        "s", id);
    if (tl_database_next(database, query)) {
        g_free(mission->name);
        g_free(mission->rig_name);
        mission->name = tl_column_text(query, 0);
        mission->rig_name = tl_column_text(query, 1);
        revision = sqlite3_column_int64(query, 2);
    } else {
        tl_library_fail_missing(library);
    }
    load_rows(database, mission, "SELECT key, value FROM mission_values WHERE mission = ?",
              load_value);
    load_rows(database, mission,
              "SELECT role, name, rings FROM shapes WHERE mission = ? ORDER BY position",
              load_shape);
    return end_at_revision(library, id, revision, error) ? g_steal_pointer(&mission) : NULL;
}

gboolean tl_library_save_mission(TlLibrary *library, const TlMission *mission, GError **error)
{
    TlDatabase *database = library->database;

    tl_database_begin_write(database);
    guint revision = stored_revision(library, mission->id);
    if (is_news(library, mission->id, revision))
        tl_database_fail(database,
                         g_error_new(TL_ERROR, TL_ERROR_AMBIGUOUS,
                                     _("“%s” has been changed in another window."), mission->name));
    tl_database_run(database,
                    "INSERT INTO missions (id, name, rig_name, revision, created, modified)"
                    " VALUES (?1, ?2, ?3, ?4, ?5, ?5) ON CONFLICT DO UPDATE"
                    " SET name = ?2, rig_name = ?3, revision = ?4, modified = ?5, deleted = NULL",
                    "sssii", mission->id, mission->name, mission->rig_name, (gint64)revision + 1,
                    tl_library_now());
    save_values(database, mission);
    tl_database_run(database, "DELETE FROM shapes WHERE mission = ?", "s", mission->id);
    for (guint i = 0; i < mission->site->shapes->len; i++) {
        const TlShape *shape = tl_site_shape(mission->site, i);
        g_autoptr(GBytes) rings = pack_rings(shape);
        tl_database_run(database, "INSERT INTO shapes VALUES (?, ?, ?, ?, ?)", "sissb", mission->id,
                        (gint64)i, tl_role_name(shape->role), shape->name, rings);
    }
    return end_at_revision(library, mission->id, revision + 1, error);
}

gboolean tl_library_changed_elsewhere(TlLibrary *library, const char *id)
{
    tl_database_begin_read(library->database);
    guint revision = stored_revision(library, id);
    return tl_database_end(library->database, NULL) && is_news(library, id, revision);
}

TlMission *tl_library_fork_mission(TlLibrary *library, const TlMission *mission)
{
    TlMission *fork = tl_mission_copy(mission);
    g_autofree char *wanted = g_strdup_printf(_("%s (copy)"), mission->name);

    g_free(fork->id);
    g_free(fork->name);
    fork->id = g_uuid_string_random();
    fork->name = tl_library_unused_name(library, TL_SHELF_MISSIONS, wanted);
    return fork;
}

gboolean tl_library_save_plan(TlLibrary *library, const char *id, GBytes *plan, GError **error)
{
    tl_database_begin_write(library->database);
    if (plan != NULL)
        tl_database_run(library->database, "REPLACE INTO plans VALUES (?, ?)", "sb", id, plan);
    else
        tl_database_run(library->database, "DELETE FROM plans WHERE mission = ?", "s", id);
    return tl_database_end(library->database, error);
}

GBytes *tl_library_load_plan(TlLibrary *library, const char *id)
{
    GBytes *plan = NULL;

    tl_database_begin_read(library->database);
    g_autoptr(sqlite3_stmt) query = tl_database_query(
        library->database, "SELECT geojson FROM plans WHERE mission = ?", "s", id);
    if (tl_database_next(library->database, query))
        plan = tl_column_bytes(query, 0);
    tl_database_end(library->database, NULL);
    return plan;
}

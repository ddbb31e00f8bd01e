/* Which missions fill the gaps of which, and so which runs and surveys a review draws on. */
#include "core/formats/route-json.h"
#include "core/store/reviews-private.h"

#include <glib/gi18n-lib.h>

#include "core/base/error.h"

/* Mission ?1 and every infill below it. UNION ends a loop, should a file have one. */
#define WITH_FAMILY                                                                                \
    "WITH RECURSIVE family (member) AS (SELECT ?1 UNION"                                           \
    " SELECT infill FROM infills JOIN family ON mission = member) "
#define DELETED_MISSIONS "(SELECT id FROM missions WHERE deleted IS NOT NULL)"
#define EXPIRED_MISSIONS "(SELECT id FROM missions WHERE deleted < ?1)"
#define COUNTED_INFILLS                                                                            \
    "SELECT member FROM family WHERE member != ?1 AND member NOT IN " DELETED_MISSIONS
#define IS_COUNTED "deleted IS NULL AND (mission = ?1 OR ?2 AND mission IN (" COUNTED_INFILLS "))"

/* No survey takes this long to add, so the program that was adding it has died. */
#define ABANDONED_AFTER_S (G_TIME_SPAN_DAY / G_USEC_PER_SEC)

static void source_free(gpointer data)
{
    TlSource *source = data;

    g_free(source->id);
    g_free(source->name);
    g_free(source);
}

static GPtrArray *list_sources(TlRuns *library, const char *mission, gboolean with_infills,
                               GError **error)
{
    g_autoptr(GPtrArray) sources = g_ptr_array_new_with_free_func(source_free);
    TlDatabase *database = tl_runs_begin_read(library);
    sqlite3_stmt *query = tl_database_query(
        database,
        WITH_FAMILY "SELECT id, robot, started, samples, 1, simulated, mission != ?1"
                    " FROM runs WHERE " IS_COUNTED " UNION ALL"
                    " SELECT id, name, added, count, 0, simulated, mission != ?1"
                    " FROM surveys WHERE id IS NOT NULL AND " IS_COUNTED " ORDER BY 3, 1",
        "si", mission, (gint64)with_infills);

    while (tl_database_next(database, query)) {
        TlSource source = {
            .id = tl_column_text(query, 0),
            .name = tl_column_text(query, 1),
            .time = sqlite3_column_double(query, 2),
            .count = sqlite3_column_int(query, 3),
            .is_run = sqlite3_column_int(query, 4),
            .simulated = sqlite3_column_int(query, 5),
            .is_infill = sqlite3_column_int(query, 6),
        };

        g_ptr_array_add(sources, g_memdup2(&source, sizeof source));
    }
    sqlite3_finalize(query);
    return tl_runs_end(library, error) ? g_steal_pointer(&sources) : NULL;
}

GPtrArray *tl_reviews_list_sources(TlRuns *library, const char *mission, GError **error)
{
    return list_sources(library, mission, TRUE, error);
}

GPtrArray *tl_reviews_list_own_sources(TlRuns *library, const char *mission, GError **error)
{
    return list_sources(library, mission, FALSE, error);
}

/* A robot makes many runs, so its name alone would not tell them apart in a report. */
static TlReadings *readings_for_run(const TlRun *run)
{
    g_autoptr(GDateTime) started =
        g_date_time_new_from_unix_local(run->started > 0 ? (gint64)MIN(run->started, 1e11) : 0);
    g_autofree char *when = g_date_time_format(started, "%F %H:%M");
    g_autofree char *name = g_strdup_printf("%s %s", run->robot, when);

    return tl_readings_new_for_run(name, run);
}

static gboolean add_part(const TlRunPart *part, gpointer data, GError **error)
{
    TlReadings **readings = data;

    if (*readings == NULL)
        *readings = readings_for_run(part->run);
    tl_readings_add_samples(*readings, (const TlSample *)part->samples->data, part->samples->len);
    return TRUE;
}

/* 0 where the route cannot be read, which must not keep the readings from being seen. */
static double swath_of_run(TlRuns *library, const char *id)
{
    g_autoptr(TlRun) run = tl_runs_find(library, id);
    g_autoptr(GBytes) route = run != NULL ? tl_runs_load_route(library, run->plan, NULL) : NULL;
    g_autoptr(TlPlan) plan = route != NULL ? tl_route_read(route, NULL) : NULL;

    return plan != NULL ? plan->mission->rig.swath : 0;
}

TlReadings *tl_reviews_load_source(TlRuns *library, const TlSource *source,
                                   GCancellable *cancellable, GError **error)
{
    g_autoptr(TlReadings) readings = NULL;

    if (!source->is_run)
        return tl_surveys_load(library, source->id, cancellable, error);
    if (!tl_runs_walk(library, source->id, add_part, &readings, cancellable, error))
        return NULL;
    readings->swath = swath_of_run(library, source->id);
    return g_steal_pointer(&readings);
}

GPtrArray *tl_reviews_list_infills(TlRuns *library, const char *mission, GError **error)
{
    g_autoptr(GPtrArray) ids = g_ptr_array_new_with_free_func(g_free);
    TlDatabase *database = tl_runs_begin_read(library);
    sqlite3_stmt *query = tl_database_query(database, WITH_FAMILY COUNTED_INFILLS, "s", mission);

    while (tl_database_next(database, query))
        g_ptr_array_add(ids, tl_column_text(query, 0));
    sqlite3_finalize(query);
    return tl_runs_end(library, error) ? g_steal_pointer(&ids) : NULL;
}

gboolean tl_reviews_add_infill(TlRuns *library, const char *mission, const char *infill,
                               GError **error)
{
    TlDatabase *database = tl_runs_begin_durable_write(library);
    sqlite3_stmt *query = tl_database_query(
        database, WITH_FAMILY "SELECT 1 FROM family WHERE member = ?2", "ss", infill, mission);

    if (tl_database_next(database, query))
        tl_database_fail(database,
                         g_error_new_literal(TL_ERROR, TL_ERROR_INVALID,
                                             _("A mission cannot fill its own gaps, or those of "
                                               "its infills.")));
    sqlite3_finalize(query);
    tl_database_run(database, "REPLACE INTO infills VALUES (?, ?)", "ss", infill, mission);
    return tl_runs_end(library, error);
}

char *tl_reviews_find_parent(TlRuns *library, const char *infill)
{
    TlDatabase *database = tl_runs_begin_read(library);
    sqlite3_stmt *query = tl_database_query(
        database,
        "WITH RECURSIVE above (member) AS (SELECT mission FROM infills WHERE infill = ?1 UNION"
        " SELECT mission FROM infills JOIN above ON infill = member"
        " WHERE member IN " DELETED_MISSIONS ")"
        " SELECT id FROM missions JOIN above ON id = member WHERE deleted IS NULL AND id != ?1",
        "s", infill);
    char *parent = tl_database_next(database, query) ? tl_column_text(query, 0) : NULL;

    sqlite3_finalize(query);
    tl_runs_end(library, NULL);
    return parent;
}

/* The infills of one that goes still count for the mission above it. */
static void unlink_expired(TlDatabase *database, gint64 before)
{
    g_autoptr(sqlite3_stmt) expired =
        tl_database_query(database, "SELECT id FROM missions WHERE deleted < ?", "i", before);

    while (tl_database_next(database, expired)) {
        g_autofree char *id = tl_column_text(expired, 0);

        tl_database_run(database,
                        "UPDATE infills SET mission = above.mission"
                        " FROM (SELECT mission FROM infills WHERE infill = ?1) AS above"
                        " WHERE infills.mission = ?1",
                        "s", id);
        tl_database_run(database, "DELETE FROM infills WHERE ?1 IN (infill, mission)", "s", id);
    }
}

void tl_reviews_purge(TlDatabase *database, gint64 before)
{
    unlink_expired(database, before);
    tl_database_run(database, "DELETE FROM notebook_values WHERE mission IN " EXPIRED_MISSIONS, "i",
                    before);
    tl_database_run(database, "DELETE FROM notebook_entries WHERE mission IN " EXPIRED_MISSIONS,
                    "i", before);
    tl_database_run(database,
                    "DELETE FROM surveys WHERE deleted < ?1 OR mission IN " EXPIRED_MISSIONS
                    " OR (id IS NULL AND stored < ?2)"
                    " OR (mission NOT IN (SELECT id FROM missions) AND stored < ?1)",
                    "ii", before, tl_library_now() - ABANDONED_AFTER_S);
}

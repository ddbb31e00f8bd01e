#include <sqlite3.h>

#include "core/base/error.h"
#include "core/store/library.h"
#include "core/store/nearness.h"
#include "core/store/review-files.h"
#include "core/store/reviews.h"
#include "core/store/run-files.h"
#include "tests/support/files.h"

#define ROWS 20000 /* more than two blocks */

/* One computer's library. */
typedef struct {
    TlLibrary *library;
    TlRuns *runs;
    TlMission *mission;
} Store;

static void open_store(Store *store, const char *name)
{
    store->library = tl_library_open(test_path(name), NULL);
    store->runs = tl_runs_open_library(test_path(name), NULL);
}

static void set_up(Store *store, gconstpointer data)
{
    open_store(store, "library");
    store->mission = tl_mission_new("Heath");
    g_assert_true(tl_library_save_mission(store->library, store->mission, NULL));
}

static void tear_down(Store *store, gconstpointer data)
{
    g_clear_pointer(&store->mission, tl_mission_free);
    tl_runs_unref(store->runs);
    tl_library_close(store->library);
}

/* As another program would. Returns the first number that it gives. */
static int meddle(const char *sql)
{
    sqlite3 *other = NULL;
    sqlite3_stmt *query = NULL;

    g_assert_cmpint(sqlite3_open(test_path("library"), &other), ==, SQLITE_OK);
    g_assert_cmpint(sqlite3_prepare_v2(other, sql, -1, &query, NULL), ==, SQLITE_OK);

    int number = sqlite3_step(query) == SQLITE_ROW ? sqlite3_column_int(query, 0) : 0;
    g_assert_cmpint(sqlite3_finalize(query), ==, SQLITE_OK);
    sqlite3_close(other);
    return number;
}

static TlReadings *survey_new(const char *name, guint rows)
{
    TlReadings *readings = tl_readings_new(name, "stn", (const char *const[]){"a\n'b", "", NULL});

    readings->crs = g_strdup("local");
    readings->is_local = readings->is_dated = TRUE;
    readings->local_origin = (TlLonLat){0.1, -0.3};
    readings->tally = (TlTally){1, 2, 3, 4};
    readings->swath = 0.75;
    g_ptr_array_add(readings->warnings, g_strdup("a.stn: One\nthing"));
    g_ptr_array_add(readings->warnings, g_strdup("a.stn: “Another”"));
    tl_readings_add_time(readings);
    tl_readings_add_trait(readings, TL_TRAIT_SPEED);
    tl_readings_grow(readings, rows);
    for (guint i = 1; i < rows; i++) {
        readings->at[i] = (TlLonLat){i / 3e6, -0.0};
        readings->time[i] = i / 7.0;
        readings->starts_line[i] = i % 5 == 0;
        readings->traits[TL_TRAIT_SPEED][i] = (float)i / 9;
        readings->values[1][i] = i % 2 ? 5e-324 * i : -INFINITY;
    }
    return readings;
}

/* Returns its id, interned. */
static const char *add_survey(Store *store, const char *mission, const char *name, guint rows)
{
    g_autoptr(TlReadings) readings = survey_new(name, rows);
    g_autofree char *id = tl_reviews_add_survey(store->runs, mission, readings, NULL, NULL);

    g_assert_nonnull(id);
    return g_intern_string(id);
}

/* Of one sample. The robot has the run's id for its name. */
static void add_run(Store *store, const char *mission, const char *id, double started)
{
    g_autoptr(GBytes) route = g_bytes_new_static("route", 5);
    g_autofree char *sha256 = g_compute_checksum_for_bytes(G_CHECKSUM_SHA256, route);
    TlRun *run = tl_run_new(id, mission, sha256, id, (const char *const[]){NULL});
    g_autoptr(TlRunPart) part = tl_run_part_new(run, 0, 0);
    TlSample sample = tl_sample_unknown();

    run->started = started;
    g_array_append_val(part->samples, sample);
    g_assert_true(tl_runs_add_route(store->runs, route, NULL));
    g_assert_true(tl_runs_add(store->runs, part, NULL));
}

/* With a run of that name. Returns its id, interned. */
static const char *add_infill(Store *store, const char *parent, const char *name, double started)
{
    g_autoptr(TlMission) infill = tl_mission_new(name);

    g_assert_true(tl_library_save_mission(store->library, infill, NULL));
    g_assert_true(tl_reviews_add_infill(store->runs, parent, infill->id, NULL));
    add_run(store, infill->id, name, started);
    return g_intern_string(infill->id);
}

/* Those of infills have a "+" before their names. */
static void assert_sources(Store *store, const char *mission, const char *wanted)
{
    g_autoptr(GPtrArray) sources = tl_reviews_list_sources(store->runs, mission, NULL);
    g_autoptr(GString) names = g_string_new(NULL);

    for (guint i = 0; i < sources->len; i++) {
        const TlSource *source = sources->pdata[i];
        g_string_append_printf(names, "%s%s|", source->is_infill ? "+" : "", source->name);
    }
    g_assert_cmpstr(names->str, ==, wanted);
}

static void assert_parent(Store *store, const char *infill, const char *wanted)
{
    g_autofree char *parent = tl_reviews_find_parent(store->runs, infill);

    g_assert_cmpstr(parent, ==, wanted);
}

static void assert_survey_whole(Store *store, const char *id)
{
    g_autoptr(TlReadings) wanted = survey_new("a.stn", ROWS);
    g_autoptr(TlReadings) got =
        tl_reviews_load_source(store->runs, &(TlSource){(char *)id}, NULL, NULL);

    g_assert_cmpstr(got->name, ==, "a.stn");
    g_assert_cmpstr(got->format, ==, "stn");
    g_assert_cmpstr(got->crs, ==, "local");
    g_assert_cmpstrv(got->channels, wanted->channels);
    g_assert_true(got->is_local && got->is_dated && !got->simulated);
    g_assert_true(got->local_origin.lon == 0.1 && got->local_origin.lat == -0.3);
    g_assert_cmpmem(&got->tally, sizeof(TlTally), &wanted->tally, sizeof(TlTally));
    g_assert_cmpfloat(got->swath, ==, 0.75);
    g_assert_cmpuint(got->warnings->len, ==, 2);
    for (guint i = 0; i < 2; i++)
        g_assert_cmpstr(got->warnings->pdata[i], ==, wanted->warnings->pdata[i]);
    g_assert_null(got->traits[TL_TRAIT_FIX]);
#define ASSERT_COLUMN(column)                                                                      \
    g_assert_cmpmem(got->column, got->count * sizeof *got->column, wanted->column,                 \
                    ROWS * sizeof *got->column)
    ASSERT_COLUMN(at);
    ASSERT_COLUMN(time);
    ASSERT_COLUMN(starts_line);
    ASSERT_COLUMN(traits[TL_TRAIT_SPEED]);
    ASSERT_COLUMN(values[0]);
    ASSERT_COLUMN(values[1]);
}

static void test_survey(Store *store, gconstpointer data)
{
    const char *mission = store->mission->id, *id = add_survey(store, mission, "a.stn", ROWS);

    assert_survey_whole(store, id);
    g_assert_true(tl_reviews_set_survey_deleted(store->runs, id, TRUE, NULL));
    assert_sources(store, mission, "");
    g_assert_cmpstr(add_survey(store, mission, "copy of a.stn", ROWS), ==, id);
    g_assert_cmpstr(add_survey(store, "other", "a.stn", ROWS), !=, id);
    add_survey(store, mission, "b.stn", ROWS - 1);
    add_run(store, mission, "run", 5);
    assert_sources(store, mission, "run|a.stn|b.stn|");
    g_assert_false(tl_reviews_set_survey_deleted(store->runs, "none", TRUE, NULL));
}

static void test_half_added(Store *store, gconstpointer data)
{
    g_autoptr(TlReadings) readings = survey_new("a.stn", ROWS);

    /* This refuses the second block, as a full disk might. */
    meddle("CREATE UNIQUE INDEX one_block ON readings (survey)");
    g_assert_null(tl_reviews_add_survey(store->runs, "m", readings, NULL, NULL));
    assert_sources(store, "m", "");
    g_assert_false(meddle("SELECT 1 FROM readings UNION SELECT 1 FROM surveys"));
    meddle("DROP INDEX one_block");
    assert_survey_whole(store, add_survey(store, "m", "a.stn", ROWS));
}

static void test_damaged_survey(Store *store, gconstpointer data)
{
    static const char *const HARMS[] = {
        "DELETE FROM readings WHERE first > 0",
        "UPDATE readings SET columns = substr(columns, 2)",
        "UPDATE readings SET columns = zeroblob(length(columns))",
        "UPDATE surveys SET count = 5",
        "UPDATE surveys SET count = 1e12",
        "UPDATE surveys SET traits = -1",
        "UPDATE surveys SET channels = 'no end'",
        "UPDATE surveys SET channels = zeroblob(65)",
        "UPDATE surveys SET origin_lat = NULL",
    };

    for (guint i = 0; i < G_N_ELEMENTS(HARMS); i++) {
        g_autoptr(GError) error = NULL;
        TlSource source = {(char *)add_survey(store, "m", "a.stn", ROWS / 2 + i)};

        meddle(HARMS[i]);
        g_assert_null(tl_reviews_load_source(store->runs, &source, NULL, &error));
        test_assert_failure(&error, TL_ERROR_DAMAGED, "“a.stn” cannot be read");
    }
}

static TlNotebook *notebook_new(void)
{
    TlNotebook *notebook = tl_notebook_new();

    g_free(notebook->channel);
    notebook->channel = g_strdup("12");
    notebook->processing = (TlProcessing){TL_ACCEPT_RTK_FLOAT, 2, .lag = 0.1 + 0.2, .cell = 1};
    notebook->limits.item_offset = 1.0 / 3;
    notebook->low = -5;
    notebook->high = 7;
    notebook->opacity = 0.5;
    tl_notebook_add_mark(notebook, TL_MARK_NOTED, (TlLonLat){9, 52}, "'); DROP TABLE runs; --");
    tl_notebook_add_mark(notebook, TL_MARK_DELETED, (TlLonLat){9.1, 52}, "");
    tl_notebook_add_item(notebook, (TlLonLat){9.2, 52.3}, "Seed");
    g_ptr_array_add(notebook->ignored, g_strdup("run"));
    return notebook;
}

static void assert_notebook_whole(Store *store, const char *mission)
{
    g_autoptr(TlNotebook) wanted = notebook_new();
    g_autoptr(TlNotebook) got = tl_reviews_load_notebook(store->runs, mission, NULL);

    g_assert_cmpstr(got->channel, ==, "12");
    g_assert_true(tl_processing_equal(&got->processing, &wanted->processing));
    g_assert_true(tl_parameters_equal(tl_limit_parameters, &got->limits, &wanted->limits));
    g_assert_true(got->low == -5 && got->high == 7 && got->opacity == 0.5);
    g_assert_true(got->marks->len == 2 && got->items->len == 1 && got->ignored->len == 1);
    g_assert_cmpstr(g_array_index(got->marks, TlMark, 0).note, ==, "'); DROP TABLE runs; --");
    g_assert_cmpint(g_array_index(got->marks, TlMark, 1).kind, ==, TL_MARK_DELETED);
    g_assert_cmpfloat(g_array_index(got->items, TlKnownItem, 0).at.lat, ==, 52.3);
    g_assert_cmpstr(got->ignored->pdata[0], ==, "run");
}

static void test_notebook(Store *store, gconstpointer data)
{
    g_autoptr(TlNotebook) notebook = notebook_new();
    g_autoptr(GError) error = NULL;

    g_assert_true(tl_reviews_save_notebook(store->runs, "m", notebook, NULL));
    g_assert_true(tl_reviews_save_notebook(store->runs, "m", notebook, NULL));
    tl_notebook_add_item(notebook, (TlLonLat){NAN, 0}, "Nowhere");
    g_assert_false(tl_reviews_save_notebook(store->runs, "m", notebook, NULL));
    assert_notebook_whole(store, "m");

    meddle("UPDATE notebook_values SET key = 'of a later version' WHERE key LIKE '%opacity'");
    g_autoptr(TlNotebook) older = tl_reviews_load_notebook(store->runs, "m", NULL);
    g_assert_cmpfloat(older->opacity, ==, 1);

    meddle("UPDATE notebook_entries SET lat = 'x'");
    g_assert_null(tl_reviews_load_notebook(store->runs, "m", &error));
    test_assert_failure(&error, TL_ERROR_DAMAGED, "marks of a review");
}

static void test_infills(Store *store, gconstpointer data)
{
    const char *mission = store->mission->id;
    const char *first = add_infill(store, mission, "first", 2);
    const char *second = add_infill(store, first, "second", 3);

    add_run(store, mission, "own", 1);
    assert_sources(store, mission, "own|+first|+second|");
    assert_sources(store, first, "first|+second|");
    assert_parent(store, second, first);
    assert_parent(store, mission, NULL);
    g_assert_false(tl_reviews_add_infill(store->runs, second, mission, NULL));
    g_assert_false(tl_reviews_add_infill(store->runs, mission, mission, NULL));

    tl_library_set_deleted(store->library, TL_SHELF_MISSIONS, first, TRUE, NULL);
    for (int purged = 0; purged < 2; purged++) {
        assert_sources(store, mission, "own|+second|");
        assert_parent(store, second, mission);
        meddle("UPDATE missions SET deleted = deleted - 31 * 86400");
        tl_library_close(tl_library_open(test_path("library"), NULL));
    }
    tl_library_set_deleted(store->library, TL_SHELF_MISSIONS, mission, TRUE, NULL);
    assert_parent(store, second, NULL);
}

static void age_and_reopen(const char *table, int days)
{
    g_autofree char *sql =
        g_strdup_printf("UPDATE %s SET deleted = deleted - %d * 86400", table, days);

    meddle(sql);
    tl_library_close(tl_library_open(test_path("library"), NULL));
}

static void test_purge(Store *store, gconstpointer data)
{
    const char *mission = store->mission->id;
    g_autoptr(TlNotebook) notebook = notebook_new();

    add_survey(store, mission, "kept", 3);
    tl_reviews_save_notebook(store->runs, mission, notebook, NULL);
    tl_reviews_set_survey_deleted(store->runs, add_survey(store, mission, "deleted", 4), TRUE,
                                  NULL);
    add_survey(store, mission, "cut off by a crash", 5);
    meddle("UPDATE surveys SET id = NULL, stored = stored - 2 * 86400 WHERE count = 5");
    assert_sources(store, mission, "kept|");
    age_and_reopen("surveys", 29);
    g_assert_cmpint(meddle("SELECT count(*) FROM readings"), ==, 2);
    age_and_reopen("surveys", 2);
    g_assert_cmpint(meddle("SELECT count(*) FROM readings"), ==, 1);

    tl_library_set_deleted(store->library, TL_SHELF_MISSIONS, mission, TRUE, NULL);
    age_and_reopen("missions", 29);
    assert_sources(store, mission, "kept|");
    assert_notebook_whole(store, mission);
    age_and_reopen("missions", 2);
    g_assert_false(meddle("SELECT 1 FROM readings UNION SELECT 1 FROM notebook_values"
                          " UNION SELECT 1 FROM notebook_entries"));
}

/* On the equator, 0.001° of longitude is 111.32 m. */
static void test_nearness(Store *store, gconstpointer data)
{
    const TlLonLat places[] = {{NAN, NAN}, {1, 0}, {0.002, 0}};
    TlShape *field = tl_shape_new(TL_ROLE_FIELD, NULL);

    g_assert_true(isnan(tl_reviews_distance(store->runs, store->mission, places, 3, NULL)));
    add_survey(store, store->mission->id, "to 0.0005° east", 1501);
    g_assert_cmpfloat_with_epsilon(
        tl_reviews_distance(store->runs, store->mission, places, 3, NULL), 166.98, 0.01);

    tl_shape_add_ring(field, (TlLonLat[]){{0, -0.001}, {0.001, -0.001}, {0.001, 0.001}}, 3);
    g_ptr_array_add(store->mission->site->shapes, field);
    g_assert_cmpfloat_with_epsilon(
        tl_reviews_distance(store->runs, store->mission, places, 3, NULL), 111.32, 0.01);
    g_assert_cmpfloat_with_epsilon(
        tl_reviews_distance(store->runs, store->mission, places, 2, NULL), 111200, 200);
    g_assert_cmpfloat(
        tl_reviews_distance(store->runs, store->mission, &(TlLonLat){0.0005, 0}, 1, NULL), ==, 0);
}

/* Returns the warnings. */
static GPtrArray *send_bundle(Store *from, Store *to)
{
    g_autoptr(TlBundle) packed = tl_bundle_new(from->mission);
    GPtrArray *warnings = g_ptr_array_new_with_free_func(g_free);

    g_assert_true(tl_bundle_pack_runs(packed, from->runs, NULL, NULL));
    g_assert_true(tl_bundle_pack_review(packed, from->runs, NULL, NULL));
    g_assert_true(tl_bundle_write(packed, test_path("sent.towline"), NULL, NULL));

    g_autoptr(TlBundle) bundle = tl_bundle_read(test_path("sent.towline"), NULL, NULL);
    g_assert_true(tl_bundle_unpack_review(bundle, to->runs, warnings, NULL, NULL));
    g_assert_true(tl_bundle_unpack_runs(bundle, to->runs, NULL, NULL));
    return warnings;
}

static void test_bundle(Store *store, gconstpointer data)
{
    const char *mission = store->mission->id, *id = add_survey(store, mission, "a.stn", ROWS);
    const char *first = add_infill(store, mission, "first", 2);
    const char *dropped = add_infill(store, first, "dropped", 3);
    const char *last = add_infill(store, dropped, "last", 4);
    g_autoptr(TlNotebook) notebook = notebook_new();
    Store office = {0};

    add_run(store, mission, "run", 1);
    add_survey(store, last, "b.stn", 3);
    tl_library_set_deleted(store->library, TL_SHELF_MISSIONS, dropped, TRUE, NULL);
    tl_reviews_save_notebook(store->runs, mission, notebook, NULL);
    open_store(&office, "office");
    for (int i = 0; i < 2; i++) {
        g_autoptr(GPtrArray) warnings = send_bundle(store, &office);

        g_assert_cmpuint(warnings->len, ==, 0);
        assert_sources(&office, mission, "run|+first|+last|a.stn|+b.stn|");
        assert_parent(&office, last, first);
        assert_survey_whole(&office, id);
        assert_notebook_whole(&office, mission);
    }

    g_array_index(notebook->marks, TlMark, 1).kind = TL_MARK_NOTED;
    notebook->processing.lag = 2;
    g_array_remove_index(notebook->marks, 0);
    tl_reviews_save_notebook(office.runs, mission, notebook, NULL);

    g_autoptr(GPtrArray) warnings = send_bundle(store, &office);
    g_autoptr(TlNotebook) merged = tl_reviews_load_notebook(office.runs, mission, NULL);
    test_assert_warned(warnings, "yours are kept");
    test_assert_warned(warnings, "1 target was added");
    test_assert_warned(warnings, "1 target differently");
    g_assert_cmpfloat(merged->processing.lag, ==, 2);
    g_assert_cmpuint(merged->marks->len, ==, 2);
    g_assert_cmpint(g_array_index(merged->marks, TlMark, 0).kind, ==, TL_MARK_NOTED);
    tear_down(&office, NULL);
}

static void test_bundle_without_review(Store *store, gconstpointer data)
{
    g_autoptr(TlBundle) bundle = tl_bundle_new(store->mission);
    g_autoptr(GError) error = NULL;

    add_run(store, store->mission->id, "run", 1);
    g_assert_true(tl_bundle_pack_review(bundle, store->runs, NULL, NULL));
    g_assert_cmpuint(bundle->attachments->len, ==, 0);
    tl_bundle_attach(bundle, TL_ATTACHMENT_REVIEW, test_file("junk", "not a review"));
    g_assert_false(tl_bundle_unpack_review(bundle, store->runs, NULL, NULL, &error));
    test_assert_failure(&error, TL_ERROR_FORMAT, "cannot be read");
}

static void add_test(const char *name, void (*test)(Store *, gconstpointer))
{
    g_test_add(name, Store, NULL, set_up, test, tear_down);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, G_TEST_OPTION_ISOLATE_DIRS, NULL);
    add_test("/reviews/survey", test_survey);
    add_test("/reviews/half-added", test_half_added);
    add_test("/reviews/damaged-survey", test_damaged_survey);
    add_test("/reviews/notebook", test_notebook);
    add_test("/reviews/infills", test_infills);
    add_test("/reviews/purge", test_purge);
    add_test("/reviews/nearness", test_nearness);
    add_test("/reviews/bundle", test_bundle);
    add_test("/reviews/bundle-without-review", test_bundle_without_review);
    return g_test_run();
}

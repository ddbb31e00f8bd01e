#include <glib/gstdio.h>

#include "core/base/error.h"
#include "core/store/database.h"
#include "core/store/library.h"
#include "core/store/reviews.h"
#include "tests/support/sites.h"

/* Each test has a home of its own, so this is a new library every time. */
static const char *library_path(void)
{
    g_autofree char *path = tl_library_default_path();
    g_autofree char *folder = g_path_get_dirname(path);

    g_assert_cmpint(g_mkdir_with_parents(folder, 0700), ==, 0);
    return g_intern_string(path);
}

static TlLibrary *open_library(void)
{
    g_autoptr(GError) error = NULL;
    TlLibrary *library = tl_library_open(library_path(), &error);

    g_assert_no_error(error);
    return library;
}

/* As another program would. Close the result. */
static sqlite3 *meddle(const char *sql)
{
    sqlite3 *other = NULL;

    g_assert_cmpint(sqlite3_open(library_path(), &other), ==, SQLITE_OK);
    g_assert_cmpint(sqlite3_exec(other, sql, NULL, NULL, NULL), ==, SQLITE_OK);
    return other;
}

static GBytes *library_bytes(void)
{
    char *contents = NULL;
    gsize size = 0;

    g_assert_true(g_file_get_contents(library_path(), &contents, &size, NULL));
    return g_bytes_new_take(contents, size);
}

static void assert_refused_untouched(TlError code)
{
    g_autoptr(GBytes) before = library_bytes();
    g_autoptr(GError) error = NULL;

    g_assert_null(tl_library_open(library_path(), &error));
    g_assert_error(error, TL_ERROR, (int)code);
    g_assert_nonnull(strstr(error->message, library_path()));

    g_autoptr(GBytes) after = library_bytes();
    g_assert_true(g_bytes_equal(before, after));
}

static void assert_names(TlLibrary *library, TlShelf shelf, const char *search, const char *wanted)
{
    g_autoptr(GPtrArray) entries = tl_library_list(library, shelf, search, NULL);
    g_autoptr(GString) names = g_string_new(NULL);

    for (guint i = 0; i < entries->len; i++)
        g_string_append_printf(names, "%s|", ((TlLibraryEntry *)entries->pdata[i])->name);
    g_assert_cmpstr(names->str, ==, wanted);
}

static void assert_stored(TlLibrary *library, const TlMission *mission)
{
    g_autoptr(TlMission) loaded = tl_library_load_mission(library, mission->id, NULL);

    g_assert_nonnull(loaded);
    g_assert_cmpstr(loaded->name, ==, mission->name);
    g_assert_cmpstr(loaded->rig_name, ==, mission->rig_name);
    g_assert_true(tl_mission_same_task(loaded, mission));
}

static TlMission *add_mission(TlLibrary *library, const char *name)
{
    TlMission *mission = tl_mission_new(name);

    test_site_add_circle(mission->site, TL_ROLE_FIELD, 0, 0, 40);
    g_assert_true(tl_library_save_mission(library, mission, NULL));
    return mission;
}

static void fill_library(guint missions)
{
    g_autoptr(TlLibrary) library = open_library();

    for (guint i = 0; i < missions; i++)
        tl_mission_free(add_mission(library, "Field"));
}

/* What library-v1.sql holds: no value is the default, and no shape is sound. */
static TlMission *frozen_mission(void)
{
    TlMission *mission = tl_mission_new("Süd <range> '7'");
    TlShape *field = tl_shape_new(TL_ROLE_FIELD, "Meadow");
    TlShape *obstacle = tl_shape_new(TL_ROLE_OBSTACLE, NULL);

    g_free(mission->id);
    g_free(mission->rig_name);
    mission->id = g_strdup("m1");
    mission->rig_name = g_strdup("Wide cart");
    mission->rig = tl_rig_default();
    mission->rig.swath = 2.5;
    mission->rig.turn_radius = 6;
    mission->rig.hitch_offset = 0.5;
    mission->rig.tongue = 3;
    mission->rig.width = 2.25;
    mission->rig.max_hitch_deg = 60;
    mission->rig.max_yaw_rate = 1.5;
    mission->survey = (TlSurvey){
        .order = TL_ORDER_INTERLEAVED,
        .heading_mode = TL_HEADING_EDGE,
        .heading_deg = 15,
        .edge = {9.125, 52.125},
        .spacing = 2,
        .clearance = 0.25,
        .speed = 1.25,
        .run_in = 4,
        .cross_hatch = TRUE,
        .has_margin = TRUE,
        .margin = 12,
        .has_anchor = TRUE,
        .anchor = {9.25, 52.25},
        .has_start = TRUE,
        .start = {{9.375, 52.375}, 90},
        .has_end = TRUE,
        .end = {{9.5, 52.5}, 270},
    };
    tl_shape_add_ring(field, (TlLonLat[]){{9, 52}, {10, 52}, {9, 53}}, 3);
    tl_shape_add_ring(field, (TlLonLat[]){{9.25, 52.25}}, 1);
    tl_shape_add_ring(obstacle, (TlLonLat[]){{-1.5, -2.5}}, 1);
    g_ptr_array_add(mission->site->shapes, field);
    g_ptr_array_add(mission->site->shapes, obstacle);
    g_ptr_array_add(mission->site->shapes, tl_shape_new(TL_ROLE_FENCE, NULL));
    return mission;
}

static void run_script(const char *name)
{
    g_autofree char *script = NULL;

    g_assert_true(g_file_get_contents(g_test_get_filename(G_TEST_DIST, "store", name, NULL),
                                      &script, NULL, NULL));
    sqlite3_close(meddle(script));
}

static void test_format_1(void)
{
    g_autoptr(TlMission) mission = frozen_mission();
    TlRig rig;

    run_script("library-v1.sql");

    g_autoptr(TlLibrary) library = open_library();
    g_autofree char *last = tl_library_get_setting(library, "mission");
    assert_stored(library, mission);
    g_assert_true(tl_library_load_rig(library, "r1", &rig, NULL));
    g_assert_true(tl_rig_equal(&rig, &mission->rig));
    g_assert_cmpstr(last, ==, "m1");
    g_assert_false(tl_library_set_deleted(library, TL_SHELF_MISSIONS, "m2", FALSE, NULL));
}

static void test_format_3(void)
{
    g_autoptr(TlMission) mission = frozen_mission();

    run_script("library-v1.sql");
    run_script("library-v3.sql");

    g_autoptr(TlLibrary) library = open_library();
    g_autoptr(TlRuns) runs = tl_runs_open_library(library_path(), NULL);
    g_autoptr(GBytes) plan = tl_library_load_plan(library, "m1");
    g_autoptr(GBytes) route = tl_runs_load_route(runs, "abc", NULL);
    g_autoptr(GArray) events = tl_runs_load_events(runs, "run1", NULL);
    g_autoptr(GPtrArray) sources = tl_reviews_list_sources(runs, "m1", NULL);
    assert_stored(library, mission);
    g_assert_cmpmem(g_bytes_get_data(plan, NULL), g_bytes_get_size(plan), "the plan", 8);
    g_assert_cmpmem(g_bytes_get_data(route, NULL), g_bytes_get_size(route), "the route", 9);
    g_assert_cmpint(g_array_index(events, TlEvent, 0).kind, ==, TL_EVENT_STARTED);
    g_assert_cmpuint(sources->len, ==, 1);

    g_autoptr(TlReadings) readings = tl_reviews_load_source(runs, sources->pdata[0], NULL, NULL);
    g_assert_cmpuint(readings->count, ==, 2);
    g_assert_cmpfloat(readings->time[1], ==, 1700000001);
    g_assert_cmpfloat(readings->at[1].lon, ==, 9.25);
    g_assert_cmpfloat(readings->traits[TL_TRAIT_FIX][1], ==, 5);
    g_assert_cmpfloat(tl_readings_channel(readings, "mag")[0], ==, 48000.5);
}

static void test_round_trip(void)
{
    g_autoptr(TlMission) mission = frozen_mission();
    g_autoptr(TlLibrary) writer = open_library();
    TlShape *odd = test_site_add_circle(mission->site, TL_ROLE_OBSTACLE, 1, 2, 3);

    tl_shape_add_ring(odd, (TlLonLat[]){{NAN, -0.0}, {INFINITY, 5e-324}}, 2);
    tl_shape_add_ring(odd, NULL, 0);
    mission->survey.spacing = 0.1 + 0.2;
    mission->rig.width = -INFINITY;
    g_assert_true(tl_library_save_mission(writer, mission, NULL));
    g_clear_pointer(&writer, tl_library_close);

    g_autoptr(TlLibrary) library = open_library();
    assert_stored(library, mission);
    g_ptr_array_remove_index(mission->site->shapes, 0);
    g_assert_true(tl_library_save_mission(library, mission, NULL));
    assert_stored(library, mission);

    mission->survey.speed = NAN;
    g_assert_true(tl_library_save_mission(library, mission, NULL));
    g_autoptr(TlMission) loaded = tl_library_load_mission(library, mission->id, NULL);
    g_assert_true(isnan(loaded->survey.speed));

    /* Bytes 18 and 19 of the header are 2 in write-ahead mode. */
    g_autoptr(GBytes) bytes = library_bytes();
    g_assert_cmpmem((const char *)g_bytes_get_data(bytes, NULL) + 18, 2, "\2\2", 2);
}

static void test_shelving(void)
{
    g_autoptr(TlLibrary) library = open_library();
    g_autoptr(TlMission) first = add_mission(library, "Große Heide Süd");
    tl_mission_free(add_mission(library, "100%'; DROP TABLE missions; --"));
    g_autoptr(TlMission) copy = tl_library_fork_mission(library, first);

    g_assert_true(tl_library_save_mission(library, copy, NULL));
    g_autoptr(TlMission) again = tl_library_fork_mission(library, first);
    g_assert_cmpstr(again->name, ==, "Große Heide Süd (copy) 2");
    assert_names(library, TL_SHELF_MISSIONS, " sud  GROSS",
                 "Große Heide Süd (copy)|Große Heide Süd|");
    assert_names(library, TL_SHELF_MISSIONS, "%", "100%'; DROP TABLE missions; --|");

    g_assert_true(tl_library_set_deleted(library, TL_SHELF_MISSIONS, first->id, TRUE, NULL));
    assert_names(library, TL_SHELF_MISSIONS, "heide", "Große Heide Süd (copy)|");
    g_assert_null(tl_library_load_mission(library, first->id, NULL));

    g_autoptr(TlLibrary) later = open_library();
    g_assert_true(tl_library_set_deleted(later, TL_SHELF_MISSIONS, first->id, FALSE, NULL));
    assert_stored(later, first);
}

static void test_rigs(void)
{
    g_autoptr(TlLibrary) library = open_library();
    TlRig rig, loaded;

    g_assert_true(tl_library_load_rig(library, "robot", &rig, NULL));
    g_assert_cmpfloat(rig.tongue, ==, 0);
    rig.swath = 1.0 / 3;
    g_assert_true(tl_library_save_rig(library, NULL, "Mine", &rig, NULL));

    g_autoptr(GPtrArray) entries = tl_library_list(library, TL_SHELF_RIGS, NULL, NULL);
    const char *id = ((TlLibraryEntry *)entries->pdata[0])->id;
    g_assert_true(tl_library_save_rig(library, id, "Our robot", &rig, NULL));
    assert_names(library, TL_SHELF_RIGS, "robot", "Our robot|Robot alone|");
    g_assert_true(tl_library_set_deleted(library, TL_SHELF_RIGS, id, TRUE, NULL));
    assert_names(library, TL_SHELF_RIGS, "robot", "Robot alone|");
    g_assert_true(tl_library_set_deleted(library, TL_SHELF_RIGS, id, FALSE, NULL));
    g_assert_true(tl_library_load_rig(library, id, &loaded, NULL));
    g_assert_true(tl_rig_equal(&loaded, &rig));
    g_assert_false(tl_library_load_rig(library, "none", &loaded, NULL));
}

static void test_locked(void)
{
    g_autoptr(TlLibrary) library = open_library();
    g_autoptr(TlMission) mission = add_mission(library, "Kept");
    g_autoptr(TlMission) edited = tl_mission_copy(mission);
    g_autoptr(GError) error = NULL;
    sqlite3 *other = meddle("BEGIN IMMEDIATE");

    assert_refused_untouched(TL_ERROR_LOCKED);
    edited->survey.spacing = 7;
    g_assert_false(tl_library_save_mission(library, edited, &error));
    g_assert_error(error, TL_ERROR, TL_ERROR_LOCKED);
    assert_stored(library, mission);
    sqlite3_close(other);
    g_assert_true(tl_library_save_mission(library, edited, NULL));
    assert_stored(library, edited);
}

static void test_two_windows(void)
{
    g_autoptr(TlLibrary) ours = open_library();
    g_autoptr(TlLibrary) theirs = open_library();
    g_autoptr(TlMission) mission = add_mission(ours, "Shared");
    g_autoptr(TlMission) edited = tl_library_load_mission(theirs, mission->id, NULL);
    g_autoptr(GError) error = NULL;

    g_assert_false(tl_library_changed_elsewhere(ours, mission->id));
    edited->survey.spacing = 7;
    g_assert_true(tl_library_save_mission(theirs, edited, NULL));
    g_assert_true(tl_library_changed_elsewhere(ours, mission->id));
    g_assert_false(tl_library_save_mission(ours, mission, &error));
    g_assert_error(error, TL_ERROR, TL_ERROR_AMBIGUOUS);
    assert_stored(ours, edited);
}

static void test_newer(void)
{
    g_autoptr(TlLibrary) library = open_library();
    g_autoptr(TlMission) mission = add_mission(library, "Old");
    g_autoptr(GError) error = NULL;

    sqlite3_close(meddle("PRAGMA user_version = 999"));
    g_assert_false(tl_library_save_mission(library, mission, &error));
    g_assert_error(error, TL_ERROR, TL_ERROR_TOO_NEW);
    g_clear_pointer(&library, tl_library_close);
    assert_refused_untouched(TL_ERROR_TOO_NEW);
}

static void test_foreign(void)
{
    sqlite3_close(meddle("CREATE TABLE recipes (name)"));
    assert_refused_untouched(TL_ERROR_FORMAT);
    g_assert_true(g_file_set_contents(library_path(), "{\"type\": \"Polygon\"}", -1, NULL));
    assert_refused_untouched(TL_ERROR_FORMAT);
    g_assert_true(g_file_set_contents(library_path(), "x", -1, NULL));
    assert_refused_untouched(TL_ERROR_FORMAT);
}

static void test_damaged(void)
{
    gsize size = 0;

    fill_library(10);
    g_autofree char *contents = g_bytes_unref_to_data(library_bytes(), &size);
    g_assert_true(g_file_set_contents(library_path(), contents, (gssize)size / 2, NULL));
    assert_refused_untouched(TL_ERROR_DAMAGED);
    memset(contents + size - 4096, 0x5a, 4096);
    g_assert_true(g_file_set_contents(library_path(), contents, (gssize)size, NULL));
    assert_refused_untouched(TL_ERROR_DAMAGED);
}

static void test_damaged_mission(void)
{
    g_autoptr(TlLibrary) library = open_library();
    g_autoptr(TlMission) mission = add_mission(library, "Cut short");
    g_autoptr(GError) error = NULL;

    sqlite3_close(meddle("UPDATE shapes SET rings = substr(rings, 1, 100)"));
    g_assert_null(tl_library_load_mission(library, mission->id, &error));
    g_assert_error(error, TL_ERROR, TL_ERROR_DAMAGED);
}

static void test_migrations(void)
{
    const char *steps[] = {"CREATE TABLE t (a); INSERT INTO t VALUES (5)", NULL, NULL, NULL};
    const TlSchema schema = {7, steps};

    tl_database_close(tl_database_open(library_path(), &schema, NULL));
    steps[1] = "UPDATE t SET a = a * 2";
    steps[2] = "UPDATE missing SET a = 0";
    g_assert_null(tl_database_open(library_path(), &schema, NULL));
    steps[2] = "UPDATE t SET a = a + 1";
    tl_database_close(tl_database_open(library_path(), &schema, NULL));

    g_autoptr(TlDatabase) database = tl_database_open(library_path(), &schema, NULL);
    tl_database_begin_read(database);
    g_autoptr(sqlite3_stmt) query = tl_database_query(database, "SELECT a FROM t", "");
    g_assert_true(tl_database_next(database, query));
    g_assert_cmpint(sqlite3_column_int(query, 0), ==, 11);
    g_assert_true(tl_database_end(database, NULL));
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, G_TEST_OPTION_ISOLATE_DIRS, NULL);
    g_test_add_func("/library/format-1", test_format_1);
    g_test_add_func("/library/format-3", test_format_3);
    g_test_add_func("/library/round-trip", test_round_trip);
    g_test_add_func("/library/shelving", test_shelving);
    g_test_add_func("/library/rigs", test_rigs);
    g_test_add_func("/library/locked", test_locked);
    g_test_add_func("/library/two-windows", test_two_windows);
    g_test_add_func("/library/newer", test_newer);
    g_test_add_func("/library/foreign", test_foreign);
    g_test_add_func("/library/damaged", test_damaged);
    g_test_add_func("/library/damaged-mission", test_damaged_mission);
    g_test_add_func("/library/migrations", test_migrations);
    return g_test_run();
}

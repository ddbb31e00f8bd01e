#include "core/base/error.h"
#include "core/formats/route-json.h"
#include "core/store/library.h"
#include "core/store/run-files.h"
#include "tests/support/files.h"

#include <sqlite3.h>

#define RUN "cccccccc-2222-4333-8444-555555555555"

typedef struct {
    TlPlan *plan;
    GBytes *route;
    char *sha256;
    TlRuns *library;
} Store;

static void set_up(Store *store, gconstpointer data)
{
    store->plan = test_plan_new(3);
    store->route = tl_route_write(store->plan, store->plan->mission->id);
    store->sha256 = g_compute_checksum_for_bytes(G_CHECKSUM_SHA256, store->route);
    store->library = tl_runs_open_library(test_path("library"), NULL);
    g_assert_true(tl_runs_add_route(store->library, store->route, NULL));
}

static void tear_down(Store *store, gconstpointer data)
{
    tl_runs_unref(store->library);
    g_free(store->sha256);
    g_bytes_unref(store->route);
    tl_plan_unref(store->plan);
}

/* Of a run that has ended with 3000 samples, the nth of which reads n / 3. */
static gboolean add(Store *store, guint first, guint end, GError **error)
{
    TlRun *run = tl_run_new(RUN, store->plan->mission->id, store->sha256, "'); DROP TABLE runs; --",
                            (const char *const[]){"=mag", "em,1", NULL});
    g_autoptr(TlRunPart) part = tl_run_part_new(run, first, 0);

    run->samples = 3000;
    run->events = 1;
    run->ended = TRUE;
    g_array_append_vals(part->events, &(TlEvent){0.5, TL_EVENT_STARTED}, 1);
    for (guint n = first; n < end; n++) {
        TlSample sample = tl_sample_unknown();

        sample.time = n;
        sample.channels[1] = n / 3.0;
        g_array_append_val(part->samples, sample);
    }
    return tl_runs_add(store->library, part, error);
}

static void assert_whole(TlRuns *runs)
{
    for (guint first = 0; first < 3000; first += 700) {
        g_autoptr(TlRunPart) part = tl_runs_read(runs, RUN, first, 0, 700, NULL);

        g_assert_true(part->run->ended);
        g_assert_cmpuint(part->run->samples, ==, 3000);
        g_assert_cmpuint(part->events->len, ==, 1);
        g_assert_cmpuint(part->samples->len, ==, MIN(3000 - first, 700));
        for (guint i = 0; i < part->samples->len; i++) {
            g_assert_cmpfloat(g_array_index(part->samples, TlSample, i).channels[1], ==,
                              (first + i) / 3.0);
            g_assert_true(isnan(g_array_index(part->samples, TlSample, i).fix));
        }
    }
}

static void meddle(const char *sql)
{
    sqlite3 *connection = NULL;

    sqlite3_open(test_path("library"), &connection);
    g_assert_cmpint(sqlite3_exec(connection, sql, NULL, NULL, NULL), ==, SQLITE_OK);
    sqlite3_close(connection);
}

static void test_no_holes_or_repeats(Store *store, gconstpointer data)
{
    g_autoptr(GError) error = NULL;

    g_assert_true(add(store, 0, 10, NULL));
    g_assert_false(add(store, 11, 20, &error));
    test_assert_failure(&error, TL_ERROR_INVALID, "does not follow on");
    g_assert_true(add(store, 5, 2500, NULL));
    g_assert_true(add(store, 0, 100, NULL));

    g_autoptr(TlRun) so_far = tl_runs_find(store->library, RUN);
    g_assert_false(so_far->ended);
    g_assert_true(add(store, 2500, 3000, NULL));
    assert_whole(store->library);

    meddle("DELETE FROM samples WHERE first = 10");
    g_assert_null(tl_runs_read(store->library, RUN, 0, 0, 3000, &error));
    test_assert_failure(&error, TL_ERROR_DAMAGED, "samples of a run are missing");
}

static void test_exact_plan(Store *store, gconstpointer data)
{
    g_autoptr(GBytes) route = tl_runs_load_route(store->library, store->sha256, NULL);
    g_autoptr(TlPlan) plan = tl_route_read(route, NULL);

    g_assert_true(tl_mission_same_task(plan->mission, store->plan->mission));
    g_assert_cmpstr(plan->mission->id, ==, store->plan->mission->id);
    g_assert_cmpuint(plan->path->len, ==, store->plan->path->len);
    for (guint i = 0; i < plan->path->len; i++) {
        const TlSegment *ours = tl_path_segment(plan->path, i),
                        *theirs = tl_path_segment(store->plan->path, i);

        g_assert_cmpfloat(tl_point_distance(tl_segment_end(ours).at, tl_segment_end(theirs).at), ==,
                          0);
        g_assert_cmpint(ours->kind, ==, theirs->kind);
    }
}

static void test_bundle(Store *store, gconstpointer data)
{
    g_autoptr(TlBundle) packed = tl_bundle_new(store->plan->mission);
    g_autoptr(TlRuns) office = tl_runs_open_library(test_path("office"), NULL);

    add(store, 0, 3000, NULL);
    tl_runs_note(store->library, RUN, (TlEvent){7, TL_EVENT_LINK_LOST}, NULL);
    g_assert_true(tl_bundle_pack_runs(packed, store->library, NULL, NULL));
    g_assert_true(tl_bundle_write(packed, test_path("back.towline"), NULL, NULL));
    for (int i = 0; i < 2; i++) {
        g_autoptr(TlBundle) bundle = tl_bundle_read(test_path("back.towline"), NULL, NULL);
        g_assert_true(tl_bundle_unpack_runs(bundle, office, NULL, NULL));
    }
    assert_whole(office);

    g_autoptr(GPtrArray) runs = tl_runs_list(office, NULL, NULL);
    g_autoptr(GArray) events = tl_runs_load_events(office, RUN, NULL);
    g_assert_cmpuint(runs->len, ==, 1);
    g_assert_cmpuint(events->len, ==, 2);

    g_autoptr(GError) error = NULL;
    tl_bundle_attach(packed, TL_ATTACHMENT_RUN, test_file("junk", "not a run"));
    g_assert_false(tl_bundle_unpack_runs(packed, office, NULL, &error));
    test_assert_failure(&error, TL_ERROR_FORMAT, "cannot be read");
}

static void test_track(Store *store, gconstpointer data)
{
    add(store, 0, 3000, NULL);
    g_assert_true(tl_run_export(store->library, RUN, test_path("track.csv"), NULL, NULL));

    g_autofree char *text = test_file_text(test_path("track.csv"));
    test_assert_contains(text, "time,lon,lat,fix,'=mag,\"em,1\",");
    test_assert_contains(text, "\n2997.000,,,,,999,");
}

static void test_deleting(Store *store, gconstpointer data)
{
    g_autoptr(TlRuns) log = tl_runs_open_log(test_path("log"), NULL);

    add(store, 0, 3000, NULL);
    g_assert_true(tl_runs_copy(store->library, log, RUN, NULL, NULL));
    tl_runs_set_deleted(store->library, RUN, TRUE, NULL);
    tl_library_close(tl_library_open(test_path("library"), NULL));
    assert_whole(store->library);

    meddle("UPDATE runs SET deleted = deleted - 31 * 86400");
    tl_library_close(tl_library_open(test_path("library"), NULL));
    g_autoptr(TlRun) husk = tl_runs_find(store->library, RUN);
    g_assert_true(husk->deleted && husk->samples == 0);
    g_assert_null(tl_runs_load_route(store->library, store->sha256, NULL));

    g_assert_true(tl_runs_copy(log, store->library, RUN, NULL, NULL));
    assert_whole(store->library);
    g_assert_true(tl_runs_forget(log, 1, NULL));
    g_assert_null(tl_runs_find(log, RUN));
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, G_TEST_OPTION_ISOLATE_DIRS, NULL);
    g_test_add("/runs/no-holes-or-repeats", Store, NULL, set_up, test_no_holes_or_repeats,
               tear_down);
    g_test_add("/runs/exact-plan", Store, NULL, set_up, test_exact_plan, tear_down);
    g_test_add("/runs/bundle", Store, NULL, set_up, test_bundle, tear_down);
    g_test_add("/runs/track", Store, NULL, set_up, test_track, tear_down);
    g_test_add("/runs/deleting", Store, NULL, set_up, test_deleting, tear_down);
    return g_test_run();
}

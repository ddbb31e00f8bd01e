/* Time and memory of `towline-cli review`, file to files, beside gdal_grid on the same points. */
#include <stdio.h>
#include <sys/resource.h>
#include <sys/wait.h>

#include "core/base/number.h"
#include "core/formats/export.h"
#include "core/formats/file.h"
#include "core/formats/json.h"
#include "tests/support/surveys.h"

#define CELL 0.25

static const char LAYER[] =
    "<OGRVRTDataSource><OGRVRTLayer name='points'><SrcDataSource>points.csv</SrcDataSource>"
    "<GeometryType>wkbPoint</GeometryType>"
    "<GeometryField encoding='PointFromColumns' x='x' y='y' z='signal'/>"
    "</OGRVRTLayer></OGRVRTDataSource>";

typedef struct {
    double seconds, megabytes;
} Cost;

static void write_row(FILE *file, GString *row, const double *values, const int *decimals,
                      guint count)
{
    g_string_truncate(row, 0);
    for (guint i = 0; i < count; i++) {
        tl_number_append(row, values[i], decimals[i]);
        g_string_append_c(row, i + 1 < count ? ',' : '\n');
    }
    fputs(row->str, file);
}

static void write_inputs(const TestSurvey *survey)
{
    g_autoptr(TlMission) mission = test_survey_mission(survey);
    g_autoptr(TlReadings) readings = test_survey_drive(survey);
    g_autoptr(GString) row = g_string_new(NULL);
    FILE *track = fopen("track.csv", "we"), *points = fopen("points.csv", "we");

    g_assert_true(track != NULL && points != NULL);
    fputs("time,lon,lat,fix,signal\n", track);
    fputs("x,y,signal\n", points);
    for (guint i = 0; i < readings->count; i++) {
        TlLonLat place = readings->at[i];
        TlPoint at = tl_frame_to_local(test_frame(), place);
        double value = readings->values[0][i];

        write_row(track, row,
                  (double[]){readings->time[i], place.lon, place.lat, TL_FIX_RTK, value},
                  (int[]){3, 9, 9, 0, 3}, 5);
        write_row(points, row, (double[]){at.x, at.y, value}, (int[]){3, 3, 3}, 3);
    }
    g_assert_true(fclose(track) == 0 && fclose(points) == 0);
    g_assert_true(tl_site_write(mission->site, "site.geojson", NULL, NULL, NULL));
    g_assert_true(g_file_set_contents("points.vrt", LAYER, -1, NULL));
}

/* The quickest of several runs. What it prints goes to output.json. */
static Cost measure(const char *command, int runs)
{
    g_autofree char *line = g_strconcat("exec ", command, " >output.json", NULL);
    Cost least = {INFINITY, 0};

    for (int run = 0; run < runs; run++) {
        gint64 start = g_get_monotonic_time();
        struct rusage usage;
        GPid child = 0;
        int status = 0;

        g_assert_true(g_spawn_async(NULL, (GStrv)(const char *[]){"/bin/sh", "-c", line, NULL},
                                    NULL, G_SPAWN_DO_NOT_REAP_CHILD, NULL, NULL, &child, NULL));
        g_assert_true(wait4(child, &status, 0, &usage) == child && status == 0);
        least.seconds = fmin(least.seconds, (g_get_monotonic_time() - start) / 1e6);
        least.megabytes = fmax(least.megabytes, usage.ru_maxrss * 1024 / 1e6);
    }
    return least;
}

static double printed(const char *key)
{
    g_autofree char *text = NULL;
    double value = NAN;

    g_assert_true(g_file_get_contents("output.json", &text, NULL, NULL));

    g_autoptr(JsonNode) root = json_from_string(text, NULL);
    tl_json_number(tl_json_member(root, key), &value);
    return value;
}

/* In a process of its own, since a child's peak memory counts what its parent had. */
static void write_inputs_apart(const TestSurvey *survey)
{
    int status = 0;

    fflush(stdout);
    if (fork() == 0) {
        write_inputs(survey);
        _exit(0);
    }
    g_assert_true(wait(&status) > 0 && status == 0);
}

static void bench(double side, gboolean with_peer)
{
    TestSurvey survey = test_survey_default();

    survey.width = survey.length = side;
    survey.left_out = 1 << 10 | 1 << 20;
    survey.lag = 0.4;
    survey.drift = 0.002;
    survey.position_noise = 0.02;
    write_inputs_apart(&survey);

    Cost own = measure(
        "\"$TOWLINE_CLI\" review track.csv --site site.geojson --swath 1 --cell 0.25 --json "
        "--grid grid.tif --targets targets.csv --gaps gaps.geojson",
        with_peer ? 3 : 1);
    printf("%9.0f %7.1f %8.3f %6.3f %8.0f %8.2f %7.0f", printed("readings"), side * side / 1e4,
           printed("coverage_percent"), printed("lag_s"), printed("targets"), own.seconds,
           own.megabytes);
    if (with_peer) {
        g_autofree char *command = g_strdup_printf(
            "gdal_grid -q -a invdistnn:radius=1:max_points=12 -txe 0 %.0f -tye 0 %.0f "
            "-outsize %.0f %.0f -ot Float32 points.vrt peer.tif",
            side, side, side / CELL, side / CELL);
        Cost peer = measure(command, 2);

        printf(" %11.2f %7.1f", peer.seconds, peer.seconds / own.seconds);
    }
    printf("\n");
}

int main(void)
{
    g_autoptr(TlScratch) scratch = tl_scratch_new(NULL);
    g_autofree char *folder = tl_scratch_path(scratch, ".");

    g_assert_true(g_getenv("TOWLINE_CLI") != NULL && chdir(folder) == 0);
    printf("%9s %7s %8s %6s %8s %8s %7s %11s %7s\n", "readings", "ha", "cover %", "lag s",
           "targets", "time s", "MB", "gdal_grid s", "times");
    bench(315, TRUE);
    bench(1000, FALSE);
    return 0;
}

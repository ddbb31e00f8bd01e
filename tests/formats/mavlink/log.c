#include "tests/formats/mavlink/parts.h"

#include "core/formats/mavlink/tlog.h"
#include "core/formats/table/track-write.h"
#include "core/store/runs.h"
#include "tests/formats/surveying.h"

#define STEPS 40
#define RECORDS 200           /* five a step */
#define UNITS_A_METRE 89.8693 /* of 1e-7° of latitude, at 52.25° */

/* Of an id that we do not know. Its payload looks like the start of frames. */
static const guint8 UNKNOWN[] = {0xfd, 4, 0,    0, 9,    1, 1,    0x34,
                                 0x12, 0, 0xfe, 9, 0xfd, 0, 0x55, 0x66};

/* Its lowest bytes are markers of frames. */
static gint64 time_of(guint step)
{
    return ((gint64)(JANUARY_31 * 1e6) & ~0xffff) + 0xfdfc + (gint64)step * 100000;
}

static void add(TlTlogWriter *writer, guint step, TlMavMessage message)
{
    TlMavSender sender = {1, 1, step, step % 3 == 0};
    guint8 frame[TL_MAV_MAX_FRAME];

    tl_tlog_writer_add(writer, time_of(step), frame, tl_mav_encode(&sender, &message, frame));
}

/* North by 9e-7° a step, with the heartbeat last in each. */
static const char *write_log(const char *name, const TlRig *rig, gboolean has_positions)
{
    g_autoptr(TlTlogWriter) writer = tl_tlog_writer_new(test_path(name), NULL);

    if (rig != NULL)
        tl_tlog_writer_add_rig(writer, time_of(0), rig);
    for (guint i = 0; i < STEPS; i++) {
        add(writer, i, (TlMavMessage){TL_MAV_GPS_RAW_INT, .gps_raw_int.fix_type = i == 5 ? 5 : 6});
        add(writer, i,
            (TlMavMessage){TL_MAV_NAMED_VALUE_FLOAT,
                           .named_value_float = {0, 48000.0F + i, "MAG"}});
        if (has_positions)
            add(writer, i,
                (TlMavMessage){TL_MAV_GLOBAL_POSITION_INT,
                               .global_position_int = {100 * i, 522500000 + 9 * (int)i, 95000000}});
        tl_tlog_writer_add(writer, time_of(i), UNKNOWN, sizeof UNKNOWN);
        add(writer, i, (TlMavMessage){TL_MAV_HEARTBEAT, .heartbeat = {10, 10, 3, 129}});
    }
    return test_path(name);
}

static double metres_behind(const TlReadings *readings, guint row)
{
    return (522500000 + 9.0 * row - readings->at[row].lat * 1e7) / UNITS_A_METRE;
}

static void test_read(void)
{
    const TlReadings *readings =
        read_survey(write_log("no-extension", NULL, TRUE), PLAIN, "vehicle’s own");

    g_assert_true(tl_path_holds_readings(test_path("no-extension"), NULL));
    g_assert_cmpuint(readings->records, ==, RECORDS);
    g_assert_cmpuint(readings->count, ==, STEPS);
    g_assert_true(readings->is_dated);
    assert_channels(readings, "MAG");
    for (guint i = 0; i < STEPS; i++) {
        g_assert_cmpfloat_with_epsilon(readings->time[i], time_of(i) / 1e6, 1e-5);
        g_assert_cmpfloat_with_epsilon(metres_behind(readings, i), 0, 1e-6);
        g_assert_cmpfloat(readings->values[0][i], ==, 48000 + i);
        g_assert_cmpfloat(readings->traits[TL_TRAIT_FIX][i], ==, i == 5 ? 5 : 4);
    }
}

static void test_rig(void)
{
    const TlRig noted = {.hitch_offset = 1, .tongue = 2}, other = {.tongue = 5};
    const char *plain = write_log("plain.tlog", NULL, TRUE),
               *ours = write_log("ours.tlog", &noted, TRUE);
    const struct {
        const char *path;
        TlReadOptions options;
        double length;
    } cases[] = {{ours, {0}, 3},
                 {ours, {.usual_rig = &other}, 3},
                 {ours, {.rig = &other}, 5},
                 {plain, {.usual_rig = &other}, 5}};

    for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
        const TlReadings *readings = read_survey(cases[i].path, cases[i].options, "estimated");

        assert_channels(readings, "MAG");
        g_assert_cmpfloat_with_epsilon(metres_behind(readings, 30), cases[i].length, 1e-3);
    }
}

static TlTlogReader read_through(const char *bytes, gsize size)
{
    TlTlogReader reader = {(const guint8 *)bytes, size};
    TlMavFrame frame;

    while (tl_tlog_reader_next(&reader, &frame))
        continue;
    return reader;
}

static void test_damage(void)
{
    g_autofree char *bytes = NULL;
    gsize size = 0;

    g_assert_true(g_file_get_contents(write_log("whole.tlog", NULL, TRUE), &bytes, &size, NULL));
    for (gsize at = 300; at < 700; at++) {
        g_autoptr(GString) spoilt = g_string_new_len(bytes, (gssize)size);

        spoilt->str[at] = (char)~spoilt->str[at];
        g_assert_cmpuint(read_through(spoilt->str, size).records, >=, RECORDS - 1);

        /* As when a crash cuts a record short, and the log is then added to. */
        g_string_append_len(g_string_truncate(spoilt, 0), bytes, (gssize)at);
        TlTlogReader cut = read_through(spoilt->str, at);
        g_assert_cmpuint(cut.damages, ==, 0);
        g_string_append_len(spoilt, bytes, (gssize)size);
        g_assert_cmpuint(read_through(spoilt->str, spoilt->len).records, ==, cut.records + RECORDS);
    }
    g_assert_cmpuint(
        read_survey(test_file_bytes("cut.tlog", bytes, size - 3), PLAIN, "cut short")->count, ==,
        STEPS);
    memset(bytes + 1000, 0, 10);
    g_assert_cmpuint(
        read_survey(test_file_bytes("holed.tlog", bytes, size), PLAIN, "damaged in 1 place")->count,
        >=, STEPS - 1);
}

static void test_append(void)
{
    write_log("twice.tlog", NULL, TRUE);

    const TlReadings *readings = read_survey(write_log("twice.tlog", NULL, TRUE), PLAIN, NULL);
    g_assert_cmpuint(readings->count, ==, STEPS + STEPS);
    g_assert_true(readings->starts_line[STEPS]);
}

static void test_late_position(void)
{
    TlTlogWriter *writer = tl_tlog_writer_new(write_log("late.tlog", NULL, TRUE), NULL);

    add(writer, STEPS,
        (TlMavMessage){TL_MAV_GLOBAL_POSITION_INT,
                       .global_position_int = {3500, 522500000, 95000000}});
    tl_tlog_writer_free(writer);
    g_assert_cmpuint(read_survey(test_path("late.tlog"), PLAIN, "after a newer")->count, ==, STEPS);
}

static void test_full_disk(void)
{
    g_autoptr(TlTlogWriter) writer = tl_tlog_writer_new("/dev/full", NULL);
    g_autoptr(GError) error = NULL;

    tl_tlog_writer_add(writer, 0, UNKNOWN, sizeof UNKNOWN);
    while (tl_tlog_writer_check(writer, &error))
        g_usleep(1000);
    test_assert_contains(error->message, "full");
}

static void test_refusals(void)
{
    GError *error = NULL;

    g_assert_null(
        tl_readings_read(write_log("indoors.tlog", NULL, FALSE), NULL, NULL, NULL, &error));
    test_assert_failure(&error, TL_ERROR_FORMAT, "160 records");
    g_assert_null(
        tl_readings_read(test_file("text.tlog", "time,lon,lat\n"), NULL, NULL, NULL, &error));
    test_assert_failure(&error, TL_ERROR_FORMAT, "no MAVLink records");
}

static void test_commands(void)
{
    const char *cli = g_getenv("TOWLINE_CLI"), *csv = test_path("drive.csv");
    g_autofree char *info =
        test_run(cli, "info", "--json", write_log("indoors.tlog", NULL, FALSE), NULL);

    test_assert_contains(info, "\"records\":160");
    g_free(test_run(cli, "convert", write_log("drive.tlog", NULL, TRUE), "-o", csv, "--tongue", "3",
                    "--rig", "coil", NULL));
    g_assert_cmpfloat_with_epsilon(metres_behind(read_survey(csv, PLAIN, NULL), 30), 3.95, 1e-3);

    g_autofree char *review = test_run(cli, "review", "--json", csv, NULL);
    test_assert_contains(review, "no hitch angle for 40 of 40 readings");
}

/* From a live sample to the library, and from there to a review's readings and to a track. */
static void test_mark_is_kept(void)
{
    const char *const none[] = {NULL};
    g_autofree char *id = g_uuid_string_random();
    g_autoptr(TlRuns) runs = tl_runs_open_log(test_path("runs.sqlite"), NULL);
    g_autoptr(TlRunPart) part = tl_run_part_new(tl_run_new(id, "", "", "rover", none), 0, 0);
    g_autoptr(TlTrackWriter) track = tl_track_writer_new(test_path("track.csv"), none, none, NULL);

    for (guint i = 0; i < 3; i++) {
        TlSample sample = {i, {{9.5, 52.25 + i * 1e-6}}, TL_FIX_RTK, .estimated = i == 1};
        g_array_append_val(part->samples, sample);
    }
    g_assert_true(tl_runs_add(runs, part, NULL));

    g_autoptr(TlRunPart) stored = tl_runs_read(runs, id, 0, 0, 10, NULL);
    g_autoptr(TlReadings) readings = tl_readings_new_for_run("run", stored->run);
    tl_readings_add_samples(readings, (TlSample *)stored->samples->data, stored->samples->len);
    assert_trait(readings, TL_TRAIT_ESTIMATED, "0 1 0");
    for (guint i = 0; i < stored->samples->len; i++)
        g_assert_true(
            tl_track_writer_add(track, &g_array_index(stored->samples, TlSample, i), NULL, NULL));
    g_assert_true(tl_track_writer_finish(track, NULL));
    assert_trait(read_survey(test_path("track.csv"), PLAIN, NULL), TL_TRAIT_ESTIMATED, "0 1 0");
}

void add_log_tests(void)
{
    g_test_add_func("/mavlink/log/read", test_read);
    g_test_add_func("/mavlink/log/rig", test_rig);
    g_test_add_func("/mavlink/log/damage", test_damage);
    g_test_add_func("/mavlink/log/append", test_append);
    g_test_add_func("/mavlink/log/late-position", test_late_position);
    g_test_add_func("/mavlink/log/full-disk", test_full_disk);
    g_test_add_func("/mavlink/log/refusals", test_refusals);
    g_test_add_func("/mavlink/log/commands", test_commands);
    g_test_add_func("/mavlink/log/mark-is-kept", test_mark_is_kept);
}

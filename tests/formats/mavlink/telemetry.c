#include "tests/formats/mavlink/parts.h"

#include "core/formats/mavlink/telemetry.h"

#define FROM_AUTOPILOT(id, ...) (&(TlMavMessage){id, 1, 1, __VA_ARGS__})

static const TlLonLat HOME = {9.5, 52.25};
static const TlRig RIG = {.hitch_offset = 1, .tongue = 2};

static TlTelemetry *hear_rover(const TlRig *rig)
{
    TlTelemetry *telemetry = tl_telemetry_new(rig);

    g_assert_cmpint(tl_telemetry_take(
                        telemetry, FROM_AUTOPILOT(TL_MAV_HEARTBEAT, .heartbeat = {4, 10, 3, 1}), 0),
                    ==, TL_NEWS_HEARTBEAT);
    return telemetry;
}

static void say_fix(TlTelemetry *telemetry, guint8 type, double now)
{
    tl_telemetry_take(telemetry,
                      FROM_AUTOPILOT(TL_MAV_GPS_RAW_INT,
                                     .gps_raw_int = {.fix_type = type, .satellites_visible = 14}),
                      now);
}

static TlMavNews say_place(TlTelemetry *telemetry, TlGeoPose pose, double uptime, double now)
{
    TlMavGlobalPositionInt position = {lround(uptime * 1000),
                                       (gint32)lround(pose.at.lat * 1e7),
                                       (gint32)lround(pose.at.lon * 1e7),
                                       .vx = 30,
                                       .vy = 40,
                                       .hdg = lround(pose.heading_deg * 100)};

    return tl_telemetry_take(
        telemetry, FROM_AUTOPILOT(TL_MAV_GLOBAL_POSITION_INT, .global_position_int = position),
        now);
}

static TlMavNews say_value(TlTelemetry *telemetry, const char *name, float value, double now)
{
    TlMavMessage message = {TL_MAV_NAMED_VALUE_FLOAT, 1, 191, .named_value_float.value = value};

    g_strlcpy(message.named_value_float.name, name, sizeof message.named_value_float.name);
    return tl_telemetry_take(telemetry, &message, now);
}

static void test_whose(void)
{
    g_autoptr(TlTelemetry) telemetry = tl_telemetry_new(NULL);
    const TlMavMessage others[] = {
        {TL_MAV_HEARTBEAT, 255, 190, .heartbeat = {0, 6, 8, 128}},
        {TL_MAV_HEARTBEAT, 1, 191, .heartbeat = {0, 18, 0, 128}},
        {TL_MAV_HEARTBEAT, 1, 191, .heartbeat = {10, 10, 3, 128}},
        {TL_MAV_HEARTBEAT, 2, 1, .heartbeat = {10, 10, 3, 128}},
        {TL_MAV_GLOBAL_POSITION_INT, 2, 1, .global_position_int = {1, 1, 1}},
        {TL_MAV_GLOBAL_POSITION_INT, 1, 191, .global_position_int = {1, 1, 1}},
    };

    tl_telemetry_take(telemetry, &others[0], 0);
    tl_telemetry_take(telemetry, &others[1], 0);
    g_assert_null(tl_telemetry_get_vehicle(telemetry));
    tl_telemetry_take(telemetry, &others[2], 0);
    tl_telemetry_take(telemetry, FROM_AUTOPILOT(TL_MAV_HEARTBEAT, .heartbeat = {4, 10, 3, 1}), 1);
    for (guint i = 0; i < G_N_ELEMENTS(others); i++)
        g_assert_cmpint(tl_telemetry_take(telemetry, &others[i], 2), ==, TL_NEWS_NONE);

    const TlMavVehicle *vehicle = tl_telemetry_get_vehicle(telemetry);
    g_assert_true(vehicle->is_rover && !vehicle->is_armed && vehicle->heard == 1);
    g_assert_cmpstr(tl_mav_mode_name(vehicle->heartbeat.custom_mode), ==, "Hold");
}

static void test_state(void)
{
    static const int QUALITIES[] = {0, 0, 1, 1, 2, 5, 4, 7, 2, 0};
    g_autoptr(TlTelemetry) telemetry = hear_rover(NULL);

    say_fix(telemetry, 6, 0);
    say_place(telemetry, (TlGeoPose){0}, 0, 0);
    g_assert_cmpfloat(tl_telemetry_sample(telemetry, 0).fix, ==, TL_FIX_NONE);
    say_place(telemetry, (TlGeoPose){HOME, 233.13}, 1, 1);
    for (guint type = 0; type < G_N_ELEMENTS(QUALITIES); type++) {
        say_fix(telemetry, type, 1);
        g_assert_cmpfloat(tl_telemetry_sample(telemetry, 1).fix, ==, QUALITIES[type]);
    }
    say_fix(telemetry, 6, 1);
    tl_telemetry_take(telemetry, FROM_AUTOPILOT(TL_MAV_ATTITUDE, .attitude.yawspeed = 0.25F), 1);
    tl_telemetry_take(telemetry,
                      FROM_AUTOPILOT(TL_MAV_SYS_STATUS, .sys_status.battery_remaining = 80), 1);

    /* It faces south-west and moves north-east, turning clockwise. */
    TlSample sample = tl_telemetry_sample(telemetry, 1);
    g_assert_true(tl_lonlat_equal(sample.trailer.at, HOME) && tl_sample_is_placed(&sample));
    g_assert_true(sample.speed == -0.5 && sample.yaw_rate == -0.25);
    g_assert_true(sample.battery == 80 && sample.satellites == 14 && sample.estimated == 0);

    /* Positions go on while the receiver is silent, and then the other way round. */
    say_place(telemetry, (TlGeoPose){HOME, 0}, 4, 4);
    g_assert_cmpfloat(tl_telemetry_sample(telemetry, 4).fix, ==, TL_FIX_NONE);
    say_fix(telemetry, 6, 7);
    tl_telemetry_take(telemetry,
                      FROM_AUTOPILOT(TL_MAV_SYS_STATUS, .sys_status.battery_remaining = -1), 7);
    sample = tl_telemetry_sample(telemetry, 7);
    g_assert_true(sample.fix == TL_FIX_NONE && isnan(sample.speed) && isnan(sample.battery));
}

/* Returns for how long the last of a minute's fixes holds, with or without copies of it. */
static double outlast_receiver(double period, gboolean repeats)
{
    g_autoptr(TlTelemetry) telemetry = hear_rover(NULL);

    for (int tenths = 1; tenths < 700; tenths++) {
        double now = tenths / 10.0;
        TlMavGpsRawInt fix = {(guint64)MIN(tenths, 600) * 100000, .fix_type = 6};

        if ((tenths == 1 || tenths % lround(10 * period) == 0) && (tenths <= 600 || repeats))
            tl_telemetry_take(telemetry, FROM_AUTOPILOT(TL_MAV_GPS_RAW_INT, .gps_raw_int = fix),
                              now);
        say_place(telemetry, (TlGeoPose){HOME, 0}, now, now);
        if (tl_telemetry_sample(telemetry, now).fix != TL_FIX_RTK)
            return now - 60;
    }
    return INFINITY;
}

static void test_dead_receiver(void)
{
    g_assert_cmpfloat_with_epsilon(outlast_receiver(0.2, TRUE), 0.65, 0.06);
    g_assert_cmpfloat_with_epsilon(outlast_receiver(0.2, FALSE), 0.65, 0.06);
    g_assert_cmpfloat_with_epsilon(outlast_receiver(1, TRUE), 2, 0.01);
    g_assert_cmpfloat_with_epsilon(outlast_receiver(1, FALSE), 2.55, 0.06);
}

static void test_jitter(void)
{
    g_autoptr(TlTelemetry) telemetry = hear_rover(NULL);
    TlGeoPose pose = {HOME, 0};

    say_place(telemetry, pose, 50, 1000);
    say_place(telemetry, pose, 50.2, 1000.9);
    g_assert_cmpfloat_with_epsilon(tl_telemetry_sample(telemetry, 1000.9).time, 1000.2, 1e-3);
    g_assert_cmpint(say_place(telemetry, pose, 50.1, 1001), ==, TL_NEWS_OTHER);

    /* The autopilot starts afresh. */
    g_assert_cmpint(say_place(telemetry, pose, 3, 1020), ==, TL_NEWS_POSITION);
    g_assert_cmpfloat_with_epsilon(tl_telemetry_sample(telemetry, 1020).time, 1020, 1e-6);

    /* A backlog is no new start, but one may hide in a silence longer than the uptime. */
    say_place(telemetry, pose, 4, 1022);
    say_place(telemetry, pose, 5, 1025);
    g_assert_cmpfloat_with_epsilon(tl_telemetry_sample(telemetry, 1025).time, 1022, 0.01);
    say_place(telemetry, pose, 20, 1100);
    g_assert_cmpfloat_with_epsilon(tl_telemetry_sample(telemetry, 1100).time, 1100, 1e-6);
}

static void test_hitch(void)
{
    g_autoptr(TlTelemetry) telemetry = hear_rover(&RIG);
    g_autoptr(TlFrame) frame = tl_frame_new(HOME);

    /* Facing north, 30° to the left of a trailer that so heads 030°. */
    say_value(telemetry, "HITCH", 30, 0);
    say_place(telemetry, (TlGeoPose){HOME, 0}, 1, 0);

    TlSample sample = tl_telemetry_sample(telemetry, 0);
    g_assert_cmpfloat(
        tl_point_distance(tl_frame_to_local(frame, sample.trailer.at), (TlPoint){-1, -1 - sqrt(3)}),
        <, 1e-4);
    g_assert_cmpfloat_with_epsilon(sample.trailer.heading_deg, 30, 1e-3);
    g_assert_cmpfloat(sample.estimated, ==, 0);
    g_assert_null(tl_telemetry_get_channels(telemetry)[0]);

    /* The sensor falls silent. Over 2 m of straight, tan(angle / 2) shrinks by e. */
    say_place(telemetry, (TlGeoPose){tl_frame_to_lonlat(frame, (TlPoint){0, 2}), 0}, 3, 2);
    sample = tl_telemetry_sample(telemetry, 2);
    g_assert_cmpfloat(sample.estimated, ==, 1);
    g_assert_cmpfloat_with_epsilon(sample.hitch_deg, tl_degrees(2 * atan(tan(G_PI / 12) / G_E)),
                                   0.05);
}

/* On a circle, the trailer's radius settles at the root of r² + offset² − tongue². */
static void test_model(void)
{
    g_autoptr(TlTelemetry) telemetry = hear_rover(&RIG);
    g_autoptr(TlFrame) frame = tl_frame_new(HOME);

    for (int second = 0; second <= 30; second++) {
        double round = second / 4.0;
        TlPose pose = {{4 * cos(round), 4 * sin(round)}, round + G_PI / 2};

        say_place(telemetry, tl_frame_pose_to_geo(frame, pose), second, second);
    }

    TlPoint trailer = tl_frame_to_local(frame, tl_telemetry_sample(telemetry, 30).trailer.at);
    g_assert_cmpfloat_with_epsilon(hypot(trailer.x, trailer.y), sqrt(16 + 1 - 4), 0.02);
}

static void test_channels(void)
{
    g_autoptr(TlTelemetry) telemetry = hear_rover(NULL);

    g_assert_cmpint(say_value(telemetry, "SLOW", 7, 0), ==, TL_NEWS_CHANNEL);
    for (int i = 0; i <= 20; i++)
        say_value(telemetry, "MAG\xff", (float)i, i / 10.0);
    say_value(telemetry, "SLOW", 8, 2);
    g_assert_cmpstrv(tl_telemetry_get_channels(telemetry),
                     ((const char *[]){"SLOW", "MAG_", NULL}));
    g_assert_cmpfloat(tl_telemetry_sample(telemetry, 2.4).channels[1], ==, 20);
    g_assert_true(isnan(tl_telemetry_sample(telemetry, 2.6).channels[1]));
    g_assert_cmpfloat(tl_telemetry_sample(telemetry, 3.4).channels[0], ==, 8);
    g_assert_true(isnan(tl_telemetry_sample(telemetry, 3.6).channels[0]));
    for (int i = 2; i <= TL_MAX_CHANNELS; i++) {
        g_assert_false(tl_telemetry_has_more_channels(telemetry));
        say_value(telemetry, (char[]){(char)('A' + i), '\0'}, 0, 3);
    }
    g_assert_true(tl_telemetry_has_more_channels(telemetry));
}

static void say_text(TlTelemetry *telemetry, guint16 id, guint8 chunk, const char *text)
{
    TlMavMessage message = {TL_MAV_STATUSTEXT, 1, 1, .statustext = {4, "", id, chunk}};

    g_strlcpy(message.statustext.text, text, sizeof message.statustext.text);
    tl_telemetry_take(telemetry, &message, 0);
}

static void assert_text(TlTelemetry *telemetry, double now, const char *expected)
{
    TlMavSeverity severity = TL_MAV_SEVERITY_WARNING;
    g_autofree char *text = tl_telemetry_next_text(telemetry, now, &severity);

    g_assert_cmpstr(text, ==, expected);
    g_assert_cmpint(severity, ==, TL_MAV_SEVERITY_WARNING);
}

#define X49 "xxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxx"

static void test_text(void)
{
    g_autoptr(TlTelemetry) telemetry = hear_rover(NULL);

    /* A degree sign lies across two chunks, and the first comes twice. */
    say_text(telemetry, 5, 0, X49 "\xc2");
    say_text(telemetry, 0, 0, X49 "y");
    say_text(telemetry, 5, 0, X49 "\xc2");
    assert_text(telemetry, 0, X49 "y");
    assert_text(telemetry, 0, NULL);
    say_text(telemetry, 5, 1, "\xb0 off");
    assert_text(telemetry, 0, X49 "° off");

    say_text(telemetry, 6, 1, X49 "z");
    assert_text(telemetry, 0.5, NULL);
    assert_text(telemetry, 1.5, "…" X49 "z…");
}

void add_telemetry_tests(void)
{
    g_test_add_func("/mavlink/telemetry/whose", test_whose);
    g_test_add_func("/mavlink/telemetry/state", test_state);
    g_test_add_func("/mavlink/telemetry/jitter", test_jitter);
    g_test_add_func("/mavlink/telemetry/dead-receiver", test_dead_receiver);
    g_test_add_func("/mavlink/telemetry/hitch", test_hitch);
    g_test_add_func("/mavlink/telemetry/model", test_model);
    g_test_add_func("/mavlink/telemetry/channels", test_channels);
    g_test_add_func("/mavlink/telemetry/text", test_text);
}

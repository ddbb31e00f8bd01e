/* Driving an ArduPilot rover by hand, however its radio is set up. */
#include "tests/link/rover/sticks.h"

#include "tests/support/files.h"
#include "tests/support/plans.h"
#include "tests/support/rover/range.h"

#define HOLD 4

typedef struct {
    const char *name;
    double value;
} Setting;

/* The list ends with a setting that has no name. */
static TestRange *range_new(const Setting *settings)
{
    TestRange *range = test_range_new(test_plan_new(1), (TlPose){{4, 10}, G_PI / 2}, 0);

    range->rover->mode = HOLD;
    for (; settings->name != NULL; settings++)
        test_rover_set(range->rover, settings->name, settings->value);
    test_range_wait(range, 6);
    return range;
}

static void push(TestRange *range, TlMotion motion)
{
    for (double end = range->now + 1.5; range->now < end; test_range_wait(range, 0))
        tl_supervisor_command(range->supervisor, &(TlCommand){TL_DO_MANUAL, .motion = motion});
}

static void test_refusals(void)
{
    static const struct {
        Setting settings[3];
        const char *text;
    } CASES[] = {
        {{{"FS_THR_ENABLE", 0}, {"FS_GCS_ENABLE", 0}}, "nothing is known to stop"},
        {{{"FS_THR_ENABLE", NAN}, {"FS_GCS_ENABLE", 0}}, "nothing is known to stop"},
        {{{"RC_OVERRIDE_TIME", -1}, {"FS_GCS_ENABLE", 0}}, "nothing is known to stop"},
        {{{"FS_ACTION", 1}}, "nothing is known to stop"},
        {{{"RC_OVERRIDE_TIME", 0}}, "ignores"},
        {{{"MAV_GCS_SYSID", 7}}, "another station"},
        {{{"RC3_TRIM", 1100}}, "RC3_TRIM is 1500"},
        {{{"RC1_TRIM", 1531}, {"RC1_DZ", 30}}, "RC1_TRIM is 1500"},
        {{{"RC3_REVERSED", 1}}, "RC3_REVERSED"},
        {{{"RC1_REVERSED", 1}}, "RC1_REVERSED"},
        {{{"RC3_DZ", 400}}, "no travel"},
        {{{"RC3_DZ", NAN}}, "channel 3 have been read"},
        {{{"RCMAP_THROTTLE", 2}}, "channel 2 have been read"},
        {{{"RCMAP_ROLL", NAN}}, "have been read"},
        {{{"PILOT_STEER_TYPE", NAN}}, "have been read"},
        {{{"PILOT_STEER_TYPE", 1}}, "PILOT_STEER_TYPE"},
    };

    for (guint i = 0; i < G_N_ELEMENTS(CASES); i++) {
        g_autoptr(TestRange) range = range_new(CASES[i].settings);

        push(range, (TlMotion){1, 0.15});
        test_assert_contains(range->refusal, CASES[i].text);
        g_assert_cmpstr(test_link_notice(range->link, "sticks"), ==, range->refusal);
        g_assert_true(range->rover->mode == HOLD && isinf(range->rover->sticks_at));
    }
}

static void test_lost_link(void)
{
    g_autoptr(TestRange) by_station = range_new((Setting[]){{"FS_THR_ENABLE", 0}, {0}});
    g_autoptr(TestRange) by_radio = range_new((Setting[]){{"FS_GCS_ENABLE", 0}, {0}});

    test_assert_contains(test_link_notice(by_station->link, "sticks"), "until its station");
    push(by_station, (TlMotion){1, 0});
    by_station->up.loss = 1;
    test_range_wait(by_station, 6);
    g_assert_cmpfloat(by_station->rover->speed, ==, 1);
    test_range_until(by_station, by_station->rover->speed == 0, 1.5);

    test_assert_contains(test_link_notice(by_radio->link, "sticks"), "for 3 s");
    push(by_radio, (TlMotion){1, 0});
    g_assert_cmpfloat(by_radio->rover->speed, ==, 1);
    by_radio->up.loss = 1;
    test_range_until(by_radio, by_radio->rover->speed == 0, 4);
}

/* With swapped channels, dead zones, and a trim that is only just centred. */
static void test_directions(void)
{
    static const double TYPES[] = {0, 2, 3}, SPEEDS[] = {0.5, 0, -0.01, -0.5};

    for (guint i = 0; i < G_N_ELEMENTS(TYPES); i++) {
        g_autoptr(TestRange) range = range_new((Setting[]){{"PILOT_STEER_TYPE", TYPES[i]},
                                                           {"RCMAP_ROLL", 3},
                                                           {"RCMAP_THROTTLE", 1},
                                                           {"RC1_DZ", 60},
                                                           {"RC1_TRIM", 1440},
                                                           {"RC3_DZ", 30},
                                                           {0}});

        for (guint n = 0; n < G_N_ELEMENTS(SPEEDS); n++) {
            push(range, (TlMotion){SPEEDS[n], 0.15});
            /* Two percent of throttle are 0.08 m/s, and a quarter of the stick 0.25 rad/s. */
            g_assert_cmpfloat_with_epsilon(range->rover->speed, SPEEDS[n], 0.08);
            g_assert_cmpfloat_with_epsilon(range->rover->turn, 0.25, 0.01);
        }
        test_range_wait(range, 1);
        g_assert_true(range->rover->mode != HOLD);
        g_assert_true(range->rover->speed == 0 && range->rover->turn == 0);
    }
}

void test_add_sticks(void)
{
    g_test_add_func("/rover/sticks/refusals", test_refusals);
    g_test_add_func("/rover/sticks/lost-link", test_lost_link);
    g_test_add_func("/rover/sticks/directions", test_directions);
}

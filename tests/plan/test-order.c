#include "core/plan/order/itinerary.h"
#include "tests/support/fields.h"
#include "tests/support/plans.h"

static void test_interleave(void)
{
    static const guint first_set[] = {0, 7, 1, 8, 2, 9, 3, 10, 4, 11, 5, 12, 6};
    static const guint two_metres_apart[] = {0, 4, 1, 5, 2, 6, 3};

    for (guint i = 0; i < 26; i++)
        g_assert_cmpuint(tl_interleave_lane(i, 30, 3, 1), ==, first_set[i % 13] + i / 13 * 13);
    for (guint i = 26; i < 30; i++)
        g_assert_cmpuint(tl_interleave_lane(i, 30, 3, 1), ==, i);
    for (guint i = 0; i < 7; i++)
        g_assert_cmpuint(tl_interleave_lane(i, 7, 3, 2), ==, two_metres_apart[i]);
}

static TlPlan *plan_box(double width, double height, double heading, TlOrder order)
{
    g_autoptr(TlMission) mission = test_mission_box(width, height);

    mission->survey.order = order;
    mission->survey.heading_mode = TL_HEADING_FIXED;
    mission->survey.heading_deg = heading;
    return test_plan_judged(mission, NULL);
}

/* Between lanes 1 m apart, at a radius of 3 m. */
static double bulb_turn(void)
{
    return 3 * (G_PI + 4 * acos(7.0 / 12));
}

static void test_sequential_length(void)
{
    g_autoptr(TlPlan) plan = plan_box(30, 80, 0, TL_ORDER_SEQUENTIAL);

    g_assert_cmpuint(plan->passes, ==, 30);
    g_assert_cmpfloat_with_epsilon(plan->length, 30 * 80 + 29 * bulb_turn(), 0.5);
}

/* Two sets of 13 with steps of 7 and 6 lanes, a step of 7 out of each, and four lanes in order. */
static void test_interleaved_length(void)
{
    g_autoptr(TlPlan) plan = plan_box(30, 80, 0, TL_ORDER_INTERLEAVED);

    g_assert_cmpfloat_with_epsilon(plan->length, 30 * 80 + 26 * 3 * G_PI + 14 + 3 * bulb_turn(),
                                   0.5);
}

static void test_lengths_to_beat(void)
{
    g_autoptr(TlPlan) classic = plan_box(30, 30, 15, TL_ORDER_INTERLEAVED);
    g_autoptr(TlPlan) best = plan_box(30, 30, 15, TL_ORDER_BEST);
    g_autoptr(TlMission) mission = test_mission_box(80, 30);
    g_autoptr(TlPlan) lengthwise = test_plan_judged(mission, NULL);

    g_assert_cmpfloat(classic->length, <=, 1530);
    g_assert_cmpfloat(best->length, <=, 1400);
    g_assert_cmpfloat(lengthwise->length, <=, 2700);
    g_assert_cmpfloat_with_epsilon(lengthwise->heading_deg, 90, 0.01);
    g_assert_cmpuint(classic->gaps->len + best->gaps->len + lengthwise->gaps->len, ==, 0);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/order/interleave", test_interleave);
    g_test_add_func("/order/sequential-length", test_sequential_length);
    g_test_add_func("/order/interleaved-length", test_interleaved_length);
    g_test_add_func("/order/lengths-to-beat", test_lengths_to_beat);
    return g_test_run();
}

/* Each kind of ground is covered as far as it should be, and what is left has the right reason. */
#include "tests/support/fields.h"
#include "tests/support/plans.h"

static void assert_covered(const TlMission *mission, double percent)
{
    g_autoptr(TlPlan) plan = test_plan_judged(mission, NULL);

    g_assert_cmpfloat(plan->coverage_percent, >=, percent);
}

static TlMission *blob_mission(guint32 seed, guint corners, double raggedness)
{
    TlMission *mission = tl_mission_new("Test");
    g_autoptr(GRand) random = g_rand_new_with_seed(seed);

    test_site_add_blob(mission->site, TL_ROLE_FIELD, random, (TlPoint){0, 0}, 1e4, corners,
                       raggedness);
    return mission;
}

static void test_bays(void)
{
    g_autoptr(TlMission) mission = blob_mission(1, 400, 0.9);

    assert_covered(mission, 99.95);
}

/* At one heading, one arm would be crossed by 105 short lanes. */
static void test_arms_get_their_own_headings(void)
{
    static const TlPoint ell[] = {{0, 0}, {120, 0}, {120, 15}, {15, 15}, {15, 120}, {0, 120}};
    g_autoptr(TlMission) mission = tl_mission_new("Test");

    test_site_add(mission->site, TL_ROLE_FIELD, ell, G_N_ELEMENTS(ell));

    g_autoptr(TlPlan) plan = test_plan_judged(mission, NULL);
    g_assert_cmpuint(plan->passes, <=, 2 * 15 + 2);
    g_assert_cmpfloat(plan->coverage_percent, >=, 99.95);
}

static void test_several_fields_and_a_sliver(void)
{
    g_autoptr(TlMission) mission = test_mission_box(30, 40);

    test_site_add_box(mission->site, TL_ROLE_FIELD, 60, 0, 40, 20);
    test_site_add_box(mission->site, TL_ROLE_FIELD, 0, 50, 70, 0.4);
    test_site_add_box(mission->site, TL_ROLE_OBSTACLE, 35, -60, 2, 95);
    assert_covered(mission, 99.95);
}

static void test_two_obstacles_in_every_order(void)
{
    static const TlPoint first[] = {{20, 3}, {-5, 3}, {5, 10}, {28, 10}};
    static const TlPoint second[] = {{34, 28}, {24, 26}, {18, 26}, {18, 28}};
    g_autoptr(TlMission) mission = tl_mission_new("Test");

    test_site_add_box(mission->site, TL_ROLE_FIELD, -15, -20, 60, 65);
    test_site_add(mission->site, TL_ROLE_OBSTACLE, first, 4);
    test_site_add(mission->site, TL_ROLE_OBSTACLE, second, 4);
    for (TlOrder order = TL_ORDER_BEST; order <= TL_ORDER_SEQUENTIAL; order++) {
        mission->survey.order = order;
        assert_covered(mission, 99);
    }
}

static void test_awkward_obstacles(void)
{
    static const TlPoint horseshoe[] = {{-15, -15}, {15, -15},  {15, 15},  {12, 15},
                                        {12, -12},  {-12, -12}, {-12, 15}, {-15, 15}};
    g_autoptr(TlMission) mission = test_mission_box(100, 100);

    test_site_add(mission->site, TL_ROLE_OBSTACLE, horseshoe, G_N_ELEMENTS(horseshoe));
    test_site_add_circle(mission->site, TL_ROLE_OBSTACLE, 50, 10, 4);  /* on the edge */
    test_site_add_circle(mission->site, TL_ROLE_OBSTACLE, 0, 53, 1);   /* in the turning area */
    test_site_add_circle(mission->site, TL_ROLE_OBSTACLE, -32, 30, 3); /* overlapping */
    test_site_add_circle(mission->site, TL_ROLE_OBSTACLE, -29, 32, 3);
    test_site_add_box(mission->site, TL_ROLE_OBSTACLE, 25, -35, 4, 4); /* touching */
    test_site_add_box(mission->site, TL_ROLE_OBSTACLE, 29, -35, 4, 4);
    assert_covered(mission, 99);
}

static void test_trees(void)
{
    g_autoptr(TlMission) mission = test_mission_box(100, 100);
    g_autoptr(GRand) random = g_rand_new_with_seed(4);

    test_site_add_trees(mission->site, random, 25, 100);
    assert_covered(mission, 98);
}

static void test_never_leaving_the_field(void)
{
    for (guint i = 0; tl_rig_presets[i].id != NULL; i++) {
        g_autoptr(TlMission) mission = blob_mission(i, 9, 0.2);

        mission->rig = tl_rig_presets[i].rig;
        mission->survey.spacing = mission->rig.swath;
        mission->survey.has_margin = TRUE;
        assert_covered(mission, 97);
    }
}

/* Laps round long ditches end in the tight spots between them, and must not be lost there. */
static void test_ditches(void)
{
    for (int gap = 2; gap <= 10; gap += 2) {
        g_autoptr(TlMission) mission = test_mission_box(60, 140);

        test_site_add_box(mission->site, TL_ROLE_OBSTACLE, -3, -65, 6, 125 - gap);
        test_site_add_box(mission->site, TL_ROLE_OBSTACLE, -4, 60, 32, 3);
        assert_covered(mission, 99.5);
    }
}

static void test_walled_off(void)
{
    g_autoptr(TlMission) mission = test_mission_box(80, 50);

    mission->survey.has_margin = TRUE;
    test_site_add_box(mission->site, TL_ROLE_OBSTACLE, 19, -30, 1, 60);

    g_autoptr(TlPlan) plan = test_plan_judged(mission, NULL);
    g_assert_cmpfloat_with_epsilon(plan->target_area, (58 + 19) * 49, 0.1);
    g_assert_cmpfloat_with_epsilon(test_gap_area(plan, TL_GAP_CUT_OFF), 19 * 49, 0.1);

    /* A way past that is too narrow joins that ground to the near corners, and changes nothing. */
    g_ptr_array_set_size(mission->site->shapes, 1);
    test_site_add_box(mission->site, TL_ROLE_OBSTACLE, 19, -23.3, 1, 60);

    g_autoptr(TlPlan) leaky = test_plan_judged(mission, NULL);
    g_assert_cmpfloat(test_gap_area(leaky, TL_GAP_CUT_OFF), >, 18.5 * 49);
}

/* The rig never reverses, so it must stay out of a lane that it cannot turn in. */
static void test_dead_end(void)
{
    static const TlPoint flask[] = {{0, 0},   {50, 0},  {50, 50}, {27, 50},
                                    {27, 90}, {23, 90}, {23, 50}, {0, 50}};
    g_autoptr(TlMission) mission = tl_mission_new("Test");

    test_site_add(mission->site, TL_ROLE_FIELD, flask, G_N_ELEMENTS(flask));
    mission->survey.has_margin = TRUE;

    g_autoptr(TlPlan) plan = test_plan_judged(mission, NULL);
    const TlGap *largest = &g_array_index(plan->gaps, TlGap, 0);
    g_assert_true(
        tl_polygon_contains(largest->polygon, tl_frame_to_local(plan->frame, test_place(25, 70))));
    g_assert_cmpint(largest->reason, ==, TL_GAP_NO_ROOM);
}

static void test_lanes_set_apart(void)
{
    g_autoptr(TlMission) mission = test_mission_box(40, 100);

    mission->survey.spacing = 4;

    g_autoptr(TlPlan) plan = test_plan_judged(mission, NULL);
    g_assert_cmpuint(plan->passes, ==, 10);
    g_assert_cmpfloat_with_epsilon(test_gap_area(plan, TL_GAP_BETWEEN_LANES), 3000, 1);
}

/* Such gaps as a survey leaves round a pond. One lap can cross them all. */
static void test_scraps_share_a_lap(void)
{
    g_autoptr(TlMission) mission = tl_mission_new("Test");

    test_site_add_circle(mission->site, TL_ROLE_OBSTACLE, 0, 0, 6);
    for (int i = 0; i < 24; i++) {
        TlPoint at = tl_point_step((TlPoint){0, 0}, tl_point_unit(TL_TAU * i / 24), 7.1);
        test_site_add_circle(mission->site, TL_ROLE_FIELD, at.x, at.y, 0.3);
    }

    g_autoptr(TlPlan) plan = test_plan_judged(mission, NULL);
    g_assert_cmpfloat(plan->coverage_percent, >=, 99);
    g_assert_cmpfloat(plan->length, <, 1.5 * TL_TAU * 7.1);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/ground/bays", test_bays);
    g_test_add_func("/ground/arms", test_arms_get_their_own_headings);
    g_test_add_func("/ground/several-fields", test_several_fields_and_a_sliver);
    g_test_add_func("/ground/two-obstacles", test_two_obstacles_in_every_order);
    g_test_add_func("/ground/awkward-obstacles", test_awkward_obstacles);
    g_test_add_func("/ground/trees", test_trees);
    g_test_add_func("/ground/never-leaving", test_never_leaving_the_field);
    g_test_add_func("/ground/ditches", test_ditches);
    g_test_add_func("/ground/walled-off", test_walled_off);
    g_test_add_func("/ground/dead-end", test_dead_end);
    g_test_add_func("/ground/lanes-set-apart", test_lanes_set_apart);
    g_test_add_func("/ground/scraps-share-a-lap", test_scraps_share_a_lap);
    return g_test_run();
}

/*
 * Random fields, obstacles, rigs and surveys: every plan is safe and honest about its gaps.
 * TOWLINE_SEEDS=FIRST:COUNT tries other seeds.
 */
#include "core/base/error.h"
#include "core/plan/planner.h"
#include "tests/support/fields.h"
#include "tests/support/judge.h"

#define SEEDS 36

static gboolean one_in(GRand *random, int chances)
{
    return g_rand_int_range(random, 0, chances) == 0;
}

static TlRig random_rig(GRand *random)
{
    TlRig rig = tl_rig_presets[g_rand_int_range(random, 0, 3)].rig;

    if (one_in(random, 2))
        return rig;
    rig.swath = g_rand_double_range(random, 0.5, 3);
    rig.hitch_offset = one_in(random, 5) ? 0 : g_rand_double_range(random, 0.1, 1.5);
    rig.tongue = one_in(random, 5) ? 0 : g_rand_double_range(random, 0.5, 6);
    rig.width = g_rand_double_range(random, 0.3, 2.5);
    rig.turn_radius =
        fmax(tl_rig_least_radius(&rig), 0.3) * g_rand_double_range(random, 1.001, 2.5);
    return rig;
}

static TlPoint random_point(GRand *random, double reach)
{
    return (TlPoint){g_rand_double_range(random, -reach, reach),
                     g_rand_double_range(random, -reach, reach)};
}

static void add_wall(TlSite *site, GRand *random, double size)
{
    TlPoint from = random_point(random, size / 2);
    TlPoint along = tl_point_unit(g_rand_double_range(random, 0, TL_TAU));
    TlPoint to = tl_point_step(from, along, g_rand_double_range(random, 0.1, 0.8) * size);
    double thickness = g_rand_double_range(random, 0.05, 2);
    const TlPoint corners[] = {from, to, tl_point_step(to, tl_point_left(along), thickness),
                               tl_point_step(from, tl_point_left(along), thickness)};

    test_site_add(site, TL_ROLE_OBSTACLE, corners, 4);
}

static void fill_site(TlMission *mission, GRand *random, double size)
{
    TlSite *site = mission->site;

    test_site_add_blob(site, TL_ROLE_FIELD, random, (TlPoint){0, 0}, size * size,
                       (guint)g_rand_int_range(random, 4, 40),
                       g_rand_double_range(random, 0, 0.95));
    if (one_in(random, 4))
        mission->survey.has_margin = TRUE;
    else if (one_in(random, 4))
        test_site_add_blob(site, TL_ROLE_FENCE, random, (TlPoint){0, 0}, 1.8 * size * size, 12,
                           0.6);
    else if (one_in(random, 4))
        test_site_add_blob(site, TL_ROLE_FIELD, random, random_point(random, size), size * size / 4,
                           5, 0.3);
    test_site_add_trees(site, random, (guint)g_rand_int_range(random, 0, 10), 1.3 * size);
    for (int i = g_rand_int_range(random, 0, 4); i > 0; i--)
        test_site_add_blob(site, TL_ROLE_OBSTACLE, random, random_point(random, 0.6 * size),
                           size * size * g_rand_double_range(random, 0.005, 0.08), 14, 0.9);
    for (int i = g_rand_int_range(random, -1, 3); i > 0; i--)
        add_wall(site, random, size);
}

static TlGeoPose random_pose(GRand *random, double size)
{
    TlPoint at = random_point(random, size / 2);

    return (TlGeoPose){test_place(at.x, at.y), g_rand_double_range(random, 0, 360)};
}

static TlMission *random_mission(GRand *random)
{
    TlMission *mission = tl_mission_new("Random");
    TlSurvey *survey = &mission->survey;

    mission->rig = random_rig(random);

    double size = g_rand_double_range(random, 15, 30) * mission->rig.swath +
                  g_rand_double_range(random, 2, 8) * mission->rig.turn_radius;
    fill_site(mission, random, size);
    survey->spacing =
        mission->rig.swath * (one_in(random, 4) ? g_rand_double_range(random, 0.6, 2.5) : 1);
    survey->clearance = one_in(random, 6) ? 0 : g_rand_double_range(random, 0, 1);
    survey->order = one_in(random, 3) ? (TlOrder)g_rand_int_range(random, 1, 3) : TL_ORDER_BEST;
    survey->heading_mode = one_in(random, 3) ? TL_HEADING_FIXED : TL_HEADING_AUTO;
    survey->heading_deg = g_rand_double_range(random, 0, 360);
    survey->run_in = one_in(random, 6) ? g_rand_double_range(random, 0, 5) : 0;
    survey->cross_hatch = one_in(random, 10);
    survey->has_start = one_in(random, 6);
    survey->start = random_pose(random, size);
    survey->has_end = one_in(random, 6);
    survey->end = random_pose(random, size);
    return mission;
}

static void test_seed(gconstpointer seed)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(GPOINTER_TO_UINT(seed));
    g_autoptr(TlMission) mission = random_mission(random);
    TlPlanOptions options = {one_in(random, 4) ? TL_EFFORT_DRAFT : TL_EFFORT_FULL};
    g_autoptr(GError) error = NULL;
    g_autoptr(TlPlan) plan = tl_plan_mission(mission, &options, NULL, &error);

    /* A pose thrown at random may well be in an obstacle, or face one. */
    if (tl_error_get_parameter(error) != NULL) {
        g_assert_error(error, TL_ERROR, TL_ERROR_NO_PATH);
        g_clear_error(&error);
        mission->survey.has_start = mission->survey.has_end = FALSE;
        plan = tl_plan_mission(mission, &options, NULL, &error);
    }
    g_assert_no_error(error);
    test_assert_safe(plan);
    test_assert_honest(plan);
}

int main(int argc, char **argv)
{
    const char *wanted = g_getenv("TOWLINE_SEEDS");
    g_auto(GStrv) seeds = g_strsplit(wanted != NULL ? wanted : "", ":", 2);
    gboolean is_given = g_strv_length(seeds) == 2;
    guint first = is_given ? (guint)g_ascii_strtoull(seeds[0], NULL, 10) : 1;
    guint count = is_given ? (guint)g_ascii_strtoull(seeds[1], NULL, 10) : SEEDS;

    g_test_init(&argc, &argv, NULL);
    for (guint seed = first; seed < first + count; seed++) {
        g_autofree char *name = g_strdup_printf("/plan/random/%u", seed);
        g_test_add_data_func(name, GUINT_TO_POINTER(seed), test_seed);
    }
    return g_test_run();
}

/* Paths laid out by hand, each with one fault that the verifier must find. */
#include "core/base/error.h"
#include "core/plan/verify.h"
#include "tests/support/fields.h"
#include "tests/support/files.h"

/* From (-20, 0) east to the origin, half a circle round (0, 3), and 20 m back. */
static TlPlan *hairpin(void)
{
    g_autoptr(TlMission) mission = test_mission_box(60, 60);
    TlPlan *plan = tl_plan_new(mission, test_frame());
    TlPose pose = {{-20, 0}, 0};

    tl_path_extend(plan->path, &pose, 20, 0);
    tl_path_extend(plan->path, &pose, 3 * G_PI, 1.0 / 3);
    tl_path_extend(plan->path, &pose, 20, 0);
    return plan;
}

static void assert_unsafe(TlPlan *owned, const char *cause)
{
    g_autoptr(TlPlan) plan = owned;
    g_autoptr(GError) error = NULL;
    double lon = 0, lat = 0;

    g_assert_false(tl_plan_verify(plan, &error));
    g_assert_true(tl_error_get_place(error, &lon, &lat));
    test_assert_failure(&error, TL_ERROR_UNSAFE, cause);
}

static TlPlan *hairpin_with(TlRole role, double x, double y, double width, double height)
{
    TlPlan *plan = hairpin();

    test_site_add_box(plan->mission->site, role, x, y, width, height);
    return plan;
}

static void assert_safe(TlPlan *owned)
{
    g_autoptr(TlPlan) plan = owned;
    g_autoptr(GError) error = NULL;

    tl_plan_verify(plan, &error);
    g_assert_no_error(error);
}

static void test_undrivable(void)
{
    TlPlan *plan = hairpin();

    tl_path_segment(plan->path, 2)->start.at.y += 0.01;
    assert_unsafe(plan, "jumps");
    plan = hairpin();
    tl_path_segment(plan->path, 2)->start.heading += 0.01;
    assert_unsafe(plan, "kink");
    plan = hairpin();
    plan->mission->rig.turn_radius = 3.01;
    assert_unsafe(plan, "tighter");
    plan = hairpin();
    tl_path_segment(plan->path, 1)->length = NAN;
    assert_unsafe(plan, "no sensible size");
    plan = hairpin();
    g_array_set_size(plan->path, 0);
    assert_unsafe(plan, "empty");
}

static void test_beside_a_lane(void)
{
    assert_safe(hairpin_with(TL_ROLE_OBSTACLE, -12, -1.02, 0.01, 0.01));
    assert_unsafe(hairpin_with(TL_ROLE_OBSTACLE, -12, -1.00, 0.01, 0.01), "too near");
}

/* The trailer turns at 3 m from the centre, but the hitch at √(3² + 2.11²) = 3.668 m. */
static void test_swing(void)
{
    assert_safe(hairpin_with(TL_ROLE_OBSTACLE, 4.68, 2, 1, 2));
    assert_unsafe(hairpin_with(TL_ROLE_OBSTACLE, 4.65, 2, 1, 2), "too near");
    assert_safe(hairpin_with(TL_ROLE_FENCE, -30, -10, 34.68, 30));
    assert_unsafe(hairpin_with(TL_ROLE_FENCE, -30, -10, 34.65, 30), "too near");
}

/* The robot ends 3.06 m ahead of where the path does. */
static void test_beyond_the_end(void)
{
    assert_safe(hairpin_with(TL_ROLE_OBSTACLE, -25.07, 5, 1, 2));
    assert_unsafe(hairpin_with(TL_ROLE_OBSTACLE, -25.04, 5, 1, 2), "too near");
}

static void test_far_from_every_edge(void)
{
    assert_unsafe(hairpin_with(TL_ROLE_OBSTACLE, -40, -40, 80, 80), "starts in an obstacle");
    assert_unsafe(hairpin_with(TL_ROLE_FENCE, 20, 20, 9, 9), "outside the fence");
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/verify/undrivable", test_undrivable);
    g_test_add_func("/verify/beside-a-lane", test_beside_a_lane);
    g_test_add_func("/verify/swing", test_swing);
    g_test_add_func("/verify/beyond-the-end", test_beyond_the_end);
    g_test_add_func("/verify/far-from-every-edge", test_far_from_every_edge);
    return g_test_run();
}

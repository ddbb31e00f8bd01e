/* The survey's and the rig's controls, and how exactly the map shows what they give. */
#include "core/model/site-edit.h"
#include "tests/support/fields.h"
#include "tests/support/judge.h"
#include "tests/ui/driver.h"

static void choose(const char *row, const char *item)
{
    ui_click(ui_named(row));
    ui_click(ui_text(item));
}

static void test_survey(void)
{
    ui_start_with(test_mission_box(30, 20));
    ui_click(ui_text("Survey"));
    choose("heading-mode", "Fixed Heading");
    ui_enter(ui_named("heading"), "0");
    ui_enter(ui_named("spacing"), "2,0");
    g_assert_cmpfloat(ui_mission()->survey.spacing, ==, 2);
    g_assert_cmpuint(ui_plan()->passes, ==, 30 / 2);
    g_assert_cmpfloat_with_epsilon(ui_plan()->coverage_percent, 50, 0.1);
    ui_click(ui_text("uncovered"));
    ui_text("spacing is wider");
    ui_press("Escape ctrl+z");

    choose("heading-mode", "Along an Edge");
    ui_click_at(ui_pixel(test_place(3, 10)));
    g_assert_cmpuint(ui_plan()->passes, ==, 20);

    ui_click(ui_text("More"));
    ui_click(ui_named("Set the Start on the Map"));
    ui_click_at(ui_pixel(test_place(-5, 0)));
    ui_click_at(ui_pixel(test_place(-5, 8)));

    const TlPlan *plan = ui_plan();
    TlGeoPose start = tl_frame_pose_to_geo(plan->frame, tl_path_segment(plan->path, 0)->start);
    g_assert_cmpfloat(tl_lonlat_distance(start.at, test_place(-5, 0)), <, 0.1);
    g_assert_cmpfloat_with_epsilon(remainder(start.heading_deg, 360), 0, 1.5);

    ui_click(ui_text("Stay near the field"));
    ui_enter(ui_named("margin"), "0");
    g_assert_true(ui_plan()->mission->survey.has_margin);
    test_assert_safe(ui_plan());
    /* 30 × 20 m less 29 × 19 m. */
    ui_text("49.0 m² more is kept clear");
    ui_quit();
}

static void test_bad_numbers(void)
{
    static const char *const TYPED[] = {"0", "-1", "nan", "1e999", "two"};

    ui_start_with(test_mission_box(30, 20));
    ui_click(ui_text("Rig"));
    for (guint i = 0; i < G_N_ELEMENTS(TYPED); i++) {
        ui_enter(ui_named("swath"), TYPED[i]);
        ui_text("Still using 1.");
        g_assert_cmpfloat(ui_mission()->rig.swath, ==, 1);
    }

    ui_enter(ui_named("turn-radius"), "0.5");
    g_assert_null(ui_plan());
    ui_text("would fold");
    g_assert_false(g_action_group_get_action_enabled(
        G_ACTION_GROUP(gtk_widget_get_root(ui_text("Rig"))), "export-plan"));

    ui_click(ui_named("rig"));
    ui_click(ui_text("Robot alone"));
    g_assert_cmpfloat(ui_plan()->mission->rig.tongue, ==, 0);
    ui_quit();
}

static void test_dragging(void)
{
    ui_start_with(test_mission_box(30, 30));
    ui_drag(ui_pixel(test_place(15, 15)), ui_pixel(test_place(15, 5)));

    /* The path follows the corner, but is not one to export until that is let go. */
    WAIT_UNTIL(tl_replanner_get_state(ui_replanner()) == TL_PLANNING_DRAFTED);
    g_assert_cmpfloat_with_epsilon(tl_replanner_get_picture(ui_replanner())->site_area, 750, 3);
    g_assert_null(tl_replanner_get_plan(ui_replanner()));
    ui_drop();
    g_assert_cmpfloat_with_epsilon(ui_plan()->target_area, 750, 3);
    ui_quit();
}

/* The pixel that is `east` and `north` metres from the place in the middle of the map. */
static TlPoint from_middle(double east, double north, double metres_a_pixel)
{
    TlView view = ui_view();

    return (TlPoint){round(view.width / 2.0 + east / metres_a_pixel),
                     round(view.height / 2.0 - north / metres_a_pixel)};
}

static void test_close_up(void)
{
    TlMission *mission = tl_mission_new("Close");

    /* A diagonal edge through the origin, whose ends are 140,000 pixels away. */
    test_site_add(mission->site, TL_ROLE_OBSTACLE,
                  (TlPoint[]){{-300, -300}, {300, -300}, {300, 300}}, 3);
    ui_start_with(mission);
    ui_press("ctrl+l");
    ui_type("32U 534133.624 5788962.281");
    ui_press("Return");
    for (int i = 0; i < 12; i++)
        ui_press("ctrl+plus");

    TlView view = ui_view();
    double metres = tl_lonlat_distance(tl_view_place(&view, (TlPoint){0, 0}),
                                       tl_view_place(&view, (TlPoint){100, 0})) /
                    100;
    g_assert_cmpfloat(metres, <, 0.005);
    for (int i = -1; i <= 1; i++) {
        guint outside = ui_colour_at(from_middle(0.6 * i - 0.02, 0.6 * i, metres)) & 0xff;
        guint inside = ui_colour_at(from_middle(0.6 * i + 0.02, 0.6 * i, metres)) & 0xff;

        g_assert_cmpuint(outside, >, 190);
        g_assert_cmpuint(inside, <, 170);
    }

    ui_press("f");
    ui_click_at(from_middle(-0.5, 0, metres));
    ui_text("32U  534133.12 E  5788962.28 N");
    ui_click_at(from_middle(0.5, 0, metres));
    ui_click_at(from_middle(0, 0.5, metres));
    ui_press("Return");
    g_assert_cmpfloat(
        tl_lonlat_distance(*tl_shape_corner(tl_site_shape(ui_mission()->site, 1), (TlCorner){0, 2}),
                           test_place(0, 0.5)),
        <, 0.005);
    ui_quit();
}

int main(int argc, char **argv)
{
    ui_test_init(&argc, &argv);
    g_test_add_func("/planning/survey", test_survey);
    g_test_add_func("/planning/bad-numbers", test_bad_numbers);
    g_test_add_func("/planning/dragging", test_dragging);
    g_test_add_func("/planning/close-up", test_close_up);
    return g_test_run();
}

/* Drawing and reshaping a site with pointer and keyboard. */
#include "core/model/site-edit.h"
#include "tests/support/fields.h"
#include "tests/ui/driver.h"

static const TlShape *shape(guint index)
{
    g_assert_cmpuint(index, <, ui_mission()->site->shapes->len);
    return tl_site_shape(ui_mission()->site, index);
}

static TlLonLat corner(guint shape_index, guint index)
{
    return *tl_shape_corner(shape(shape_index), (TlCorner){0, index});
}

static void assert_at(TlLonLat place, TlPoint pixel)
{
    g_assert_cmpfloat(tl_point_distance(ui_pixel(place), pixel), <=, 1);
}

static void click_corners(const TlPoint *pixels, guint count)
{
    for (guint i = 0; i < count; i++)
        ui_click_at(pixels[i]);
}

static void test_first_survey(void)
{
    static const TlPoint FIELD[] = {{200, 180}, {520, 160}, {540, 440}, {220, 460}};
    static const TlPoint OBSTACLE[] = {{320, 270}, {370, 270}, {345, 315}};
    const TlPoint pulled = {620, 500};

    ui_start(ui_library(), NULL);
    ui_click(ui_text("New Mission"));
    click_corners(FIELD, G_N_ELEMENTS(FIELD));
    ui_click_at(FIELD[0]);
    g_assert_cmpuint(tl_shape_count_corners(shape(0)), ==, 4);
    for (guint i = 0; i < G_N_ELEMENTS(FIELD); i++)
        assert_at(corner(0, i), FIELD[i]);

    ui_click(ui_named("tool-obstacle"));
    click_corners(OBSTACLE, G_N_ELEMENTS(OBSTACLE));
    ui_press("Return");
    g_assert_cmpint(shape(1)->role, ==, TL_ROLE_OBSTACLE);

    /* No path can cover the ground in less than its area over the swath. */
    g_autoptr(TlPlan) drawn = tl_plan_ref(ui_plan());
    double area = tl_shape_area(shape(0)) - tl_shape_area(shape(1));
    g_assert_cmpfloat(drawn->length, >, 0.98 * area / drawn->mission->rig.swath);
    g_assert_cmpfloat(drawn->coverage_percent, >, 98);
    ui_text("Plan Ready");

    ui_drag(FIELD[2], pulled);
    ui_drop();
    assert_at(corner(0, 2), pulled);
    g_assert_cmpfloat(ui_plan()->target_area, >, drawn->target_area);

    ui_press("ctrl+z");
    g_assert_true(tl_mission_same_task(ui_mission(), drawn->mission));
    ui_press("ctrl+shift+z");
    assert_at(corner(0, 2), pulled);
    ui_click(ui_named("Undo"));
    ui_press("F2");
    ui_type("Low <meadow> & 'pond'");
    ui_press("Return");
    ui_quit();

    ui_start(ui_library(), NULL);
    ui_text("Low <meadow> & 'pond'");
    g_assert_true(tl_mission_same_task(ui_mission(), drawn->mission));
    g_assert_cmpfloat(ui_plan()->length, ==, drawn->length);
    ui_quit();
}

static void test_reshaping(void)
{
    TlMission *mission = test_mission_box(30, 30);

    test_site_add_box(mission->site, TL_ROLE_OBSTACLE, -10, -10, 5, 5);
    ui_start_with(mission);

    g_autoptr(TlMission) before = tl_mission_copy(ui_mission());
    ui_click_at(ui_pixel(test_place(8, 8)));
    ui_click_at(ui_pixel(test_place(0, -15)));
    g_assert_cmpuint(tl_shape_count_corners(shape(0)), ==, 5);
    g_assert_cmpfloat(tl_lonlat_distance(corner(0, 1), test_place(0, -15)), <, 0.1);

    ui_click_at(ui_pixel(test_place(15, 15)));
    ui_press("Delete");
    g_assert_cmpfloat_with_epsilon(tl_shape_area(shape(0)), 450, 0.1);
    ui_press("ctrl+z");

    TlPoint grip = ui_pixel(test_place(-7.5, -7.5));
    ui_click_at(grip);
    ui_drag(grip, ui_pixel(test_place(2.5, -7.5)));
    ui_drop();
    g_assert_cmpfloat(tl_lonlat_distance(corner(1, 0), test_place(0, -10)), <, 0.15);
    g_assert_cmpfloat_with_epsilon(tl_shape_area(shape(1)), 25, 0.001);

    ui_press("Delete");
    g_assert_cmpuint(ui_mission()->site->shapes->len, ==, 1);
    ui_click(ui_text("Undo"));
    g_assert_cmpuint(ui_mission()->site->shapes->len, ==, 2);

    ui_press("ctrl+z ctrl+z");
    g_assert_true(tl_mission_same_task(ui_mission(), before));

    ui_drag(ui_pixel(test_place(15, 15)), ui_pixel(test_place(5, 10)));
    g_assert_false(tl_mission_same_task(ui_mission(), before));
    ui_press("Escape");
    ui_drop();
    g_assert_true(tl_mission_same_task(ui_mission(), before));
    ui_quit();
}

static void test_unsound_outlines(void)
{
    ui_start_with(test_mission_box(30, 30));

    /* From the north-east corner to (-25, 0), the outline crosses its west side at y = -3.75. */
    ui_press("ctrl+minus");
    ui_drag(ui_pixel(test_place(15, 15)), ui_pixel(test_place(-25, 0)));
    ui_drop();
    g_assert_null(ui_plan());
    ui_text("crosses itself");
    ui_click(ui_text("Show"));

    TlView view = ui_view();
    g_assert_cmpfloat(
        tl_lonlat_distance(tl_view_place(&view, tl_view_centre(&view)), test_place(-15, -3.75)), <,
        0.3);
    ui_press("ctrl+z");
    g_assert_nonnull(ui_plan());

    ui_press("o");
    click_corners((TlPoint[]){{300, 200}, {400, 200}}, 2);
    ui_press("Return");
    ui_text("at least three corners");
    g_assert_cmpuint(ui_mission()->site->shapes->len, ==, 1);
    ui_quit();
}

static void test_corner_table(void)
{
    /* On a zone's central meridian, UTM's lengths are 0.9996 of the ground's. */
    static const char PASTED[] = "32U\t500040\t5790000\n32U\t500040\t5790025\n"
                                 "32U\t500000\t5790025\n";

    ui_start(ui_library(), NULL);
    ui_press("ctrl+n");
    ui_click(ui_text("Type or Paste Corners"));
    ui_type("32U 500000 5790000");
    ui_press("Return");
    g_assert_null(ui_plan());
    ui_text("three");

    gdk_clipboard_set_text(gdk_display_get_clipboard(gdk_display_get_default()), PASTED);
    ui_press("ctrl+v");
    WAIT_UNTIL(tl_shape_count_corners(shape(0)) == 4);
    g_assert_cmpfloat_with_epsilon(ui_plan()->target_area, 40 * 25 / (0.9996 * 0.9996), 0.01);
    g_assert_cmpfloat_with_epsilon(corner(0, 0).lon, 9, 1e-9);

    TlLonLat first = corner(0, 0);
    ui_enter(ui_named("Corner 1"), "95, 9");
    ui_text("90");
    g_assert_cmpfloat(corner(0, 0).lat, ==, first.lat);
    ui_enter(ui_named("Corner 1"), "52.2602, 8.9999");
    g_assert_cmpfloat(corner(0, 0).lat, ==, 52.2602);
    g_assert_cmpfloat(corner(0, 0).lon, ==, 8.9999);
    ui_quit();
}

int main(int argc, char **argv)
{
    ui_test_init(&argc, &argv);
    g_test_add_func("/editing/first-survey", test_first_survey);
    g_test_add_func("/editing/reshaping", test_reshaping);
    g_test_add_func("/editing/unsound-outlines", test_unsound_outlines);
    g_test_add_func("/editing/corner-table", test_corner_table);
    return g_test_run();
}

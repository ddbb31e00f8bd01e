#include "core/model/site-edit.h"
#include "core/motion/speed.h"
#include "core/plan/remainder.h"
#include "core/review/done.h"
#include "tests/support/fields.h"
#include "tests/support/judge.h"
#include "tests/support/plans.h"

#define RATE 20

/* East along y = 0 at 1 m/s, for 20 s. */
static TlRunPart *drive_east(void)
{
    TlRunPart *part =
        tl_run_part_new(tl_run_new("", "", "", "", (const char *const[]){NULL}), 0, 0);

    for (int i = 0; i <= 20 * RATE; i++) {
        double along = (double)i / RATE;
        TlSample sample = {along,      {test_place(along, 0), 90}, TL_FIX_RTK, TL_STATE_DRIVING,
                           .speed = 1, .progress = along};

        g_array_append_val(part->samples, sample);
    }
    part->run->ended = TRUE;
    return part;
}

static TlSample *sample_at(TlRunPart *part, double seconds)
{
    return &g_array_index(part->samples, TlSample, lround(seconds * RATE));
}

static TlTrail *trail_of(const TlRunPart *part)
{
    g_autoptr(TlMission) mission = test_mission_box(60, 20);

    mission->rig.swath = 2;
    g_autoptr(TlPlan) plan = test_plan_along(mission, (TlPose){0}, (const double[][2]){{20, 0}}, 1);
    TlTrail *trail = tl_trail_new(plan);
    g_assert_true(tl_trail_add(trail, part));
    return trail;
}

static double swept_area(const TlTrail *trail)
{
    const GArray *crossbars = tl_trail_get_crossbars(trail);
    const TlCrossbar *bar = (const TlCrossbar *)crossbars->data;
    double area = 0;

    for (guint i = 1; i < crossbars->len; i++) {
        if (bar[i].way != 0)
            area += tl_lonlat_ring_area(
                (TlLonLat[]){bar[i - 1].left, bar[i].left, bar[i].right, bar[i - 1].right}, 4);
    }
    return area;
}

static double driven_length(const TlTrail *trail)
{
    const GArray *stretches = tl_trail_get_stretches(trail);
    double length = 0;

    for (guint i = 0; i < stretches->len; i++)
        length +=
            g_array_index(stretches, TlStretch, i).to - g_array_index(stretches, TlStretch, i).from;
    return length;
}

static void test_clean(void)
{
    g_autoptr(TlRunPart) part = drive_east();
    g_autoptr(TlTrail) trail = trail_of(part);

    g_assert_true(tl_trail_add(trail, part));
    g_assert_cmpfloat_with_epsilon(swept_area(trail), 40, 0.001);
    g_assert_cmpfloat_with_epsilon(driven_length(trail), 20, 0.001);
    part->first_sample = part->samples->len + 1;
    g_assert_false(tl_trail_add(trail, part));
}

/* Three metres each of float, of no samples, and of a position that has leapt aside. */
static void test_nothing_is_bridged(void)
{
    g_autoptr(TlRunPart) part = drive_east();

    for (int i = 1; i < 3 * RATE; i++) {
        sample_at(part, 2 + (double)i / RATE)->fix = TL_FIX_RTK_FLOAT;
        sample_at(part, 7 + (double)i / RATE)->trailer.at.lat += i % 2 != 0 ? 1e-4 : 2e-4;
    }
    g_array_remove_range(part->samples, 12 * RATE + 1, 3 * RATE - 1);

    g_autoptr(TlTrail) trail = trail_of(part);
    g_assert_cmpfloat_with_epsilon(swept_area(trail), 2 * 11, 0.001);
    g_assert_cmpfloat_with_epsilon(driven_length(trail), 11, 0.001);
}

static void test_what_counts_as_driven(void)
{
    g_autoptr(TlRunPart) part = drive_east();

    for (int i = 1; i < 3 * RATE; i++) {
        sample_at(part, 2 + (double)i / RATE)->cross_track = 0.3;
        sample_at(part, 7 + (double)i / RATE)->state = TL_STATE_MANUAL;
    }
    /* It rolls on as it halts, and resumes from there. */
    for (int i = 1; i < RATE / 2; i++)
        sample_at(part, 15 + (double)i / RATE)->state = TL_STATE_PAUSED;

    g_autoptr(TlTrail) trail = trail_of(part);
    g_assert_cmpfloat_with_epsilon(swept_area(trail), 40, 0.001);
    g_assert_cmpuint(tl_trail_get_stretches(trail)->len, ==, 3);
    g_assert_cmpfloat_with_epsilon(driven_length(trail), 14, 0.2);
}

static TlPlan *plan_rest(const TlPlan *plan, double share)
{
    g_autoptr(GArray) stretches = g_array_new(FALSE, FALSE, sizeof(TlStretch));
    g_autoptr(TlSite) done = tl_site_new();
    TlGeoPose rig =
        tl_frame_pose_to_geo(plan->frame, tl_path_pose(plan->path, share * plan->length));

    g_array_append_vals(stretches, &(TlStretch){0, share * plan->length}, 1);
    tl_stretches_cover(stretches, plan, done);

    TlPlan *rest = tl_plan_remainder(plan->mission, done, &rig, 0, NULL, NULL);
    g_assert_nonnull(rest);
    test_assert_safe(rest);
    return rest;
}

static void test_remainder(void)
{
    for (int spacing = 1; spacing <= 3; spacing += 2) {
        g_autoptr(TlMission) mission = test_mission_box(30, 80);

        mission->survey.spacing = spacing;
        g_autoptr(TlPlan) plan = test_plan_judged(mission, NULL);
        g_autoptr(TlPlan) rest = plan_rest(plan, 0.55);
        g_assert_cmpfloat_with_epsilon(rest->target_area, 0.45 * 2400, 100);
        g_assert_cmpfloat_with_epsilon(rest->length, 0.45 * plan->length, 0.1 * plan->length);
        g_assert_cmpfloat(rest->coverage_percent, >, 99.0 / spacing);
    }
}

/* Half of its path has crossed no ground twice, or next to none. */
static void test_cross_hatch(void)
{
    g_autoptr(TlMission) mission = test_mission_box(30, 30);

    mission->survey.cross_hatch = TRUE;
    g_autoptr(TlPlan) plan = test_plan_judged(mission, NULL);
    g_autoptr(TlPlan) rest = plan_rest(plan, 0.5);
    g_assert_cmpfloat(rest->target_area, >, 0.7 * 900);
}

static void test_time_left(void)
{
    g_autoptr(TlMission) mission = test_mission_box(60, 20);
    g_autoptr(TlPlan) plan = test_plan_along(mission, (TlPose){0}, (const double[][2]){{20, 0}}, 1);

    g_array_append_vals(plan->speeds, &(TlSpeedStep){15, 0.5}, 1);
    g_assert_cmpfloat_with_epsilon(tl_plan_time_left(plan, 3), 12 / 0.75 + 5 / 0.5, 1e-9);
    g_assert_cmpfloat_with_epsilon(tl_plan_time_left(plan, 19), 2, 1e-9);
    g_assert_cmpfloat(tl_plan_time_left(plan, 21), ==, 0);
}

/* Up to a circle along a line, and round it a time and a quarter. */
static void test_shape_from_track(void)
{
    g_autoptr(GArray) track = g_array_new(FALSE, FALSE, sizeof(TlLonLat));
    g_autoptr(GRand) random = g_rand_new_with_seed(3);
    double leap = 0;

    for (int i = -40; i < 160; i++) {
        TlPoint at =
            i < 0 ? (TlPoint){5, i * 0.25} : (TlPoint){5 * cos(i * 0.05), 5 * sin(i * 0.05)};
        TlLonLat place = test_place(at.x + g_rand_double_range(random, -0.03, 0.03), at.y);

        g_array_append_val(track, place);
        if (i == -1)
            g_assert_null(
                tl_shape_new_from_track(TL_ROLE_FIELD, (TlLonLat *)track->data, track->len, &leap));
    }

    g_autoptr(TlSite) site = tl_site_new();
    g_ptr_array_add(site->shapes, tl_shape_new_from_track(TL_ROLE_FIELD, (TlLonLat *)track->data,
                                                          track->len, &leap));
    g_assert_true(tl_site_check(site, NULL));

    g_autoptr(TlRegion) region = tl_site_region(site, TL_ROLE_FIELD, test_frame());
    g_autoptr(TlRegion) disc = tl_region_new_around(&(TlPoint){0, 0}, 1, 4.85);
    g_autoptr(TlRegion) missed = tl_region_difference(disc, region);
    g_assert_true(tl_region_is_empty(missed));
    g_assert_cmpfloat_with_epsilon(tl_region_area(region), 25 * G_PI, 2);
    g_assert_cmpfloat(leap, <, 0.4);
}

static void test_silent_sensor(void)
{
    g_autoptr(TlRunPart) part = drive_east();

    g_strfreev(part->run->channels);
    part->run->channels = g_strsplit("signal", ",", 0);
    for (int i = 5 * RATE + 1; i < 8 * RATE; i++)
        sample_at(part, (double)i / RATE)->channels[0] = NAN;

    g_autoptr(TlTrail) trail = trail_of(part);
    g_assert_cmpfloat_with_epsilon(swept_area(trail), 2 * 17, 1e-3);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/trail/clean", test_clean);
    g_test_add_func("/trail/nothing-is-bridged", test_nothing_is_bridged);
    g_test_add_func("/trail/silent-sensor", test_silent_sensor);
    g_test_add_func("/trail/what-counts-as-driven", test_what_counts_as_driven);
    g_test_add_func("/trail/remainder", test_remainder);
    g_test_add_func("/trail/cross-hatch", test_cross_hatch);
    g_test_add_func("/trail/time-left", test_time_left);
    g_test_add_func("/trail/shape-from-track", test_shape_from_track);
    return g_test_run();
}

/* The expected figures are those published for these rigs. */
#include "core/geo/point.h"
#include "core/motion/gains.h"

static void test_published_poles(void)
{
    static const struct {
        double tongue;
        TlGains gains;
    } CASES[] = {{2, {9.87, 19.7, 5.4}}, {4, {19.7, 44.5, 5.8}}, {6, {29.6, 69.6, 5.9}}};

    for (guint i = 0; i < G_N_ELEMENTS(CASES); i++) {
        TlRig rig = {.hitch_offset = 0.1, .tongue = CASES[i].tongue};
        TlGains gains = tl_gains_place(&rig, 1, (TlPoles){G_PI, 0.707, 0.5});

        g_assert_cmpfloat_with_epsilon(gains.offset, CASES[i].gains.offset, 0.06);
        g_assert_cmpfloat_with_epsilon(gains.trailer, CASES[i].gains.trailer, 0.06);
        g_assert_cmpfloat_with_epsilon(gains.robot, CASES[i].gains.robot, 0.06);
    }
}

static void test_field_rig(void)
{
    TlRig rig = tl_rig_default();
    TlGains gains = tl_gains_for(&rig, 0.75);
    double bias = tl_radians(5);

    g_assert_cmpfloat_with_epsilon(gains.offset, 1.89, 0.006);
    g_assert_cmpfloat_with_epsilon(gains.trailer, 2.86, 0.006);
    g_assert_cmpfloat_with_epsilon(gains.robot, 3.62, 0.006);
    g_assert_cmpfloat_with_epsilon(fabs(tl_gains_bias_offset(gains, &rig, TL_ANTENNA_ROBOT, bias)),
                                   0.052, 0.0006);
    g_assert_cmpfloat_with_epsilon(
        fabs(tl_gains_bias_offset(gains, &rig, TL_ANTENNA_TRAILER, bias)), 0.167, 0.0006);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/gains/published-poles", test_published_poles);
    g_test_add_func("/gains/field-rig", test_field_rig);
    return g_test_run();
}

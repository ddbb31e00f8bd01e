#include "core/geo/dubins.h"

#define R 3.0

static const TlPose ORIGIN = {{0, 0}, 0};

static void assert_shortest(TlPose to, TlDubinsWord word, double length)
{
    TlDubins found = tl_dubins_shortest(ORIGIN, to, R);

    g_assert_cmpint(found.word, ==, word);
    g_assert_cmpfloat_with_epsilon(found.length, length, 1e-9);
}

static void test_each_word_wins_somewhere(void)
{
    /* A bulb: the middle circle touches two whose centres are 2R + 1 apart. */
    double bulb = R * (G_PI + 4 * acos((2 * R + 1) / (4 * R)));

    assert_shortest((TlPose){{0, 10}, G_PI}, TL_DUBINS_LSL, G_PI * R + 10 - 2 * R);
    assert_shortest((TlPose){{0, -10}, G_PI}, TL_DUBINS_RSR, G_PI * R + 10 - 2 * R);
    assert_shortest((TlPose){{2 * R, 10}, 0}, TL_DUBINS_LSR, G_PI * R + 10 - 2 * R);
    assert_shortest((TlPose){{2 * R, -10}, 0}, TL_DUBINS_RSL, G_PI * R + 10 - 2 * R);
    assert_shortest((TlPose){{0, 1}, G_PI}, TL_DUBINS_RLR, bulb);
    assert_shortest((TlPose){{0, -1}, G_PI}, TL_DUBINS_LRL, bulb);
}

/* Rounding must not turn an arc of no length into a full circle. */
static void test_no_needless_circle(void)
{
    for (int degrees = 0; degrees < 360; degrees++) {
        TlPose from = {{100.1, -7.3}, tl_radians(degrees)};
        TlPose beside = {tl_point_step(from.at, tl_point_left(tl_point_unit(from.heading)), 2 * R),
                         from.heading + G_PI};

        g_assert_cmpfloat_with_epsilon(tl_dubins_shortest(from, from, R).length, 0, 1e-6);
        g_assert_cmpfloat_with_epsilon(tl_dubins_shortest(from, tl_pose_ahead(from, 5), R).length,
                                       5, 1e-6);
        g_assert_cmpfloat_with_epsilon(tl_dubins_shortest(from, beside, R).length, G_PI * R, 1e-5);
    }
}

static TlPose random_pose(GRand *random)
{
    return (TlPose){{g_rand_double_range(random, -9, 9), g_rand_double_range(random, -9, 9)},
                    g_rand_double_range(random, -7, 7)};
}

static void test_every_word_arrives(void)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(1);

    for (int round = 0; round < 2000; round++) {
        TlPose from = random_pose(random), to = random_pose(random);
        TlDubins words[TL_DUBINS_WORDS];
        guint count = tl_dubins_all(from, to, R, words);

        g_assert_cmpuint(count, >=, 2);
        g_assert_cmpfloat_with_epsilon(
            words[0].length,
            tl_dubins_shortest(tl_pose_reversed(to), tl_pose_reversed(from), R).length, 1e-9);
        for (guint i = 0; i < count; i++) {
            TlSegment segments[3];
            TlPose end =
                tl_segment_end(&segments[tl_dubins_segments(&words[i], from, R, segments) - 1]);

            g_assert_cmpfloat(tl_point_distance(end.at, to.at), <, 1e-6);
            g_assert_cmpfloat(fabs(tl_angle_wrap(end.heading - to.heading)), <, 1e-6);
            g_assert_cmpfloat(words[i].length, >=, words[i > 0 ? i - 1 : 0].length);
        }
    }
}

/* Bellman's principle: no way by a third pose is shorter. */
static void test_no_detour_is_shorter(void)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(2);

    for (int round = 0; round < 20000; round++) {
        TlPose from = random_pose(random), via = random_pose(random), to = random_pose(random);

        g_assert_cmpfloat(tl_dubins_shortest(from, to, R).length, <=,
                          tl_dubins_shortest(from, via, R).length +
                              tl_dubins_shortest(via, to, R).length + 1e-9);
    }
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/dubins/six-words", test_each_word_wins_somewhere);
    g_test_add_func("/dubins/no-needless-circle", test_no_needless_circle);
    g_test_add_func("/dubins/arrives", test_every_word_arrives);
    g_test_add_func("/dubins/shortest", test_no_detour_is_shorter);
    return g_test_run();
}

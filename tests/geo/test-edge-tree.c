#include "core/geo/edge-tree.h"

#define CORNERS 500

static TlPoint random_point(GRand *random, double reach)
{
    return (TlPoint){g_rand_double_range(random, -reach, reach),
                     g_rand_double_range(random, -reach, reach)};
}

static void test_edge_distance(void)
{
    TlEdge base = {{0, 0}, {10, 0}};

    g_assert_cmpfloat(tl_edge_distance(base, (TlEdge){{5, -1}, {5, 1}}), ==, 0);
    g_assert_cmpfloat(tl_edge_distance(base, (TlEdge){{5, 2}, {6, 9}}), ==, 2);
    g_assert_cmpfloat(tl_edge_distance(base, (TlEdge){{13, 4}, {13, 4}}), ==, 5);
    g_assert_cmpfloat(tl_edge_distance(base, (TlEdge){{12, 0}, {20, 0}}), ==, 2);
}

static void assert_as_one_by_one(const TlEdgeTree *tree, const GArray *edges, TlEdge probe)
{
    double least = INFINITY;
    TlEdgeSubset subset;

    for (guint i = 0; i < edges->len; i++)
        least = fmin(least, tl_edge_distance(probe, g_array_index(edges, TlEdge, i)));

    double found = tl_edge_tree_distance(tree, probe, 2);
    g_assert_cmpfloat(found, <=, least + 1e-9);
    g_assert_cmpfloat(found, >=, fmin(least, 2) - 1e-9);
    g_assert_cmpint(tl_edge_tree_is_near(tree, probe, 3), ==, least < 3);
    tl_edge_tree_select(tree, probe, 4, &subset);
    g_assert_cmpfloat_with_epsilon(tl_edge_subset_distance(&subset, probe, 4, 4), fmin(least, 4),
                                   1e-9);
}

static void test_agrees_with_brute_force(void)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    g_autoptr(GArray) ring = g_array_new(FALSE, FALSE, sizeof(TlPoint));
    g_autoptr(GArray) edges = g_array_new(FALSE, FALSE, sizeof(TlEdge));

    for (guint i = 0; i < CORNERS; i++) {
        TlPoint corner = tl_point_step((TlPoint){0, 0}, tl_point_unit(TL_TAU * i / CORNERS),
                                       30 + 12 * sin(i / 9.0) + g_rand_double(random));
        g_array_append_val(ring, corner);
    }
    tl_edges_add_ring(edges, ring);

    g_autoptr(TlEdgeTree) tree = tl_edge_tree_new(edges);
    for (int round = 0; round < 2000; round++) {
        TlPoint from = random_point(random, 50);
        guint nearest = 0;

        assert_as_one_by_one(tree, edges,
                             (TlEdge){from, tl_point_add(from, random_point(random, 4))});
        g_assert_cmpint(tl_edge_tree_encloses(tree, from), ==, tl_ring_contains(ring, from));
        g_assert_cmpuint(tl_edge_tree_nearest(tree, from, 1, &nearest), ==, 1);
        g_assert_cmpfloat_with_epsilon(
            tl_edge_distance((TlEdge){from, from}, g_array_index(edges, TlEdge, nearest)),
            tl_edge_tree_distance(tree, (TlEdge){from, from}, 1e3), 1e-9);
    }
}

static void test_empty(void)
{
    g_autoptr(GArray) edges = g_array_new(FALSE, FALSE, sizeof(TlEdge));
    g_autoptr(TlEdgeTree) tree = tl_edge_tree_new(edges);

    g_assert_true(isinf(tl_edge_tree_distance(tree, (TlEdge){{0, 0}, {1, 1}}, 1)));
    g_assert_false(tl_edge_tree_encloses(tree, (TlPoint){0, 0}));
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/edge/distance", test_edge_distance);
    g_test_add_func("/edge-tree/brute-force", test_agrees_with_brute_force);
    g_test_add_func("/edge-tree/empty", test_empty);
    return g_test_run();
}

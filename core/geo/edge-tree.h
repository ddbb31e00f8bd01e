/*
 * Distances to a fixed set of edges, in a fraction of a microsecond: GEOS takes ten times as long,
 * and the planner asks a million times. Threads may share a tree.
 */
#pragma once

#include "core/geo/edge.h"

typedef struct TlEdgeTree TlEdgeTree;

/* From a GArray of TlEdge, which may be empty. */
TlEdgeTree *tl_edge_tree_new(const GArray *edges);
void tl_edge_tree_free(TlEdgeTree *tree);

/*
 * The distance from `probe` to the nearest edge, exact up to `exact_below`. Beyond that it may
 * come out too small by a fraction of the excess, never too large. Infinite with no edges.
 */
double tl_edge_tree_distance(const TlEdgeTree *tree, TlEdge probe, double exact_below);

/* Whether any edge comes nearer to `probe` than `distance`. */
gboolean tl_edge_tree_is_near(const TlEdgeTree *tree, TlEdge probe, double distance);

/* Whether `point` is inside the rings that the edges make up, holes taken out. */
gboolean tl_edge_tree_encloses(const TlEdgeTree *tree, TlPoint point);

/* The branches of a tree that lie round one place, for many questions about that place. */
typedef struct {
    const TlEdgeTree *tree;
    guint count;
    guint nodes[16];
} TlEdgeSubset;

/* Every edge nearer to `probe` than `distance`, and perhaps some others. */
void tl_edge_tree_select(const TlEdgeTree *tree, TlEdge probe, double distance,
                         TlEdgeSubset *subset);

/* As tl_edge_tree_distance(), but `at_most` where no edge is nearer than that. */
double tl_edge_subset_distance(const TlEdgeSubset *subset, TlEdge probe, double exact_below,
                               double at_most);

/* Fills in the positions in the original array of the edges nearest to `point`, nearest first. */
guint tl_edge_tree_nearest(const TlEdgeTree *tree, TlPoint point, guint wanted, guint *found);

#define TL_EDGE_TREE_MAX_NEAREST 16

G_DEFINE_AUTOPTR_CLEANUP_FUNC(TlEdgeTree, tl_edge_tree_free)

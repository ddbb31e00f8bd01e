/* The bookkeeping of a best-first search over short drivable curves. */
#pragma once

#include "core/geo/path.h"

#define TL_LATTICE_ROOT G_MAXUINT
#define TL_LATTICE_MOVES 8

typedef struct {
    TlPose pose;
    double angle; /* of the hitch there */
    double cost;
    guint parent;
    guint count;
    TlSegment segments[3]; /* between the parent and this node, in driving order */
} TlNode;

typedef struct TlLattice TlLattice;

/* A backward search starts where the path ends. It knows the hitch angle exactly. */
TlLattice *tl_lattice_new(double radius, gboolean backward);
void tl_lattice_free(TlLattice *lattice);

/* Nodes are cheap to add, and checked for collisions only when their turn comes. */
void tl_lattice_add(TlLattice *lattice, const TlNode *node, double priority);

/* Keeps a node only as a parent for others, and returns its index. */
guint tl_lattice_keep(TlLattice *lattice, const TlNode *node);

/* The best node whose place and heading are not yet taken, or NULL. Valid until the next add. */
TlNode *tl_lattice_next(TlLattice *lattice, guint *index);

/* Marks the node's place and heading as reached. */
void tl_lattice_take(TlLattice *lattice, const TlNode *node);

/* The node that follows from node `index` by one of the moves; FALSE where its place is taken. */
gboolean tl_lattice_move(TlLattice *lattice, guint index, guint move, TlNode *child);

/* A new path between node `index` and its root, in driving order. */
TlPath *tl_lattice_path(const TlLattice *lattice, guint index);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(TlLattice, tl_lattice_free)

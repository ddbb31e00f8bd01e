#include "core/plan/route/lattice.h"

#include "core/base/heap.h"
#include "core/base/index.h"

#define CELLS_PER_RADIUS 4
#define HEADINGS 32

/* In turn radii. The gentle ones fit through corridors, where full lock would swing the robot. */
static const struct {
    double length, curvature;
} MOVES[TL_LATTICE_MOVES] = {
    {0.5, 0}, {0.5, 1}, {0.5, -1}, {0.6, 0.33}, {0.6, -0.33}, {2, 0}, {1.2, 0.06}, {1.2, -0.06},
};

struct TlLattice {
    double radius;
    gboolean backward;
    GArray *nodes;
    TlHeap *open;
    TlIndex *taken;
};

TlLattice *tl_lattice_new(double radius, gboolean backward)
{
    TlLattice *lattice = g_new(TlLattice, 1);

    *lattice = (TlLattice){radius, backward, g_array_sized_new(FALSE, FALSE, sizeof(TlNode), 64),
                           tl_heap_new(), tl_index_new()};
    return lattice;
}

void tl_lattice_free(TlLattice *lattice)
{
    g_array_unref(lattice->nodes);
    tl_heap_free(lattice->open);
    tl_index_free(lattice->taken);
    g_free(lattice);
}

static guint *cell_of(TlLattice *lattice, TlPose pose)
{
    double scale = CELLS_PER_RADIUS / lattice->radius;
    guint64 x = (guint64)(gint64)floor(pose.at.x * scale) & 0xFFFFFF;
    guint64 y = (guint64)(gint64)floor(pose.at.y * scale) & 0xFFFFFF;
    guint64 heading = (guint64)(gint64)floor(pose.heading * (HEADINGS / TL_TAU)) % HEADINGS;

    return tl_index_slot(lattice->taken, x << 32 | y << 8 | heading);
}

guint tl_lattice_keep(TlLattice *lattice, const TlNode *node)
{
    return g_array_append_vals(lattice->nodes, node, 1)->len - 1;
}

void tl_lattice_add(TlLattice *lattice, const TlNode *node, double priority)
{
    tl_heap_push(lattice->open, priority, tl_lattice_keep(lattice, node));
}

TlNode *tl_lattice_next(TlLattice *lattice, guint *index)
{
    while (tl_heap_pop(lattice->open, NULL, index)) {
        TlNode *node = &g_array_index(lattice->nodes, TlNode, *index);
        if (node->count == 0 || *cell_of(lattice, node->pose) == TL_INDEX_NONE)
            return node;
    }
    return NULL;
}

void tl_lattice_take(TlLattice *lattice, const TlNode *node)
{
    *cell_of(lattice, node->pose) = 0;
}

gboolean tl_lattice_move(TlLattice *lattice, guint index, guint move, TlNode *child)
{
    const TlNode *parent = &g_array_index(lattice->nodes, TlNode, index);
    TlSegment segment = {parent->pose, MOVES[move].length * lattice->radius,
                         MOVES[move].curvature / lattice->radius};

    child->pose = tl_segment_pose(&segment, lattice->backward ? -segment.length : segment.length);
    if (lattice->backward)
        segment.start = child->pose;
    child->angle = parent->angle;
    child->cost = parent->cost + segment.length;
    child->parent = index;
    child->count = 1;
    child->segments[0] = segment;
    return *cell_of(lattice, child->pose) == TL_INDEX_NONE;
}

TlPath *tl_lattice_path(const TlLattice *lattice, guint index)
{
    TlPath *path = tl_path_new();

    while (index != TL_LATTICE_ROOT) {
        const TlNode *node = &g_array_index(lattice->nodes, TlNode, index);

        g_array_insert_vals(path, lattice->backward ? path->len : 0, node->segments, node->count);
        index = node->parent;
    }
    return path;
}

#include "core/geo/edge-tree.h"

#include <stdlib.h>

/* Balanced, so enough for any number of edges. */
#define MAX_DEPTH 64

/* A node is not opened where its radius is under this share of the room to spare. */
#define ROUGHNESS 0.6

/* All edges below a node lie within `radius` of its axis: a tight fit for a stretch of outline. */
typedef struct {
    TlEdge axis;
    double radius;
    guint second; /* the first child follows its parent; 0 in a leaf */
    guint edge;   /* in a leaf */
} Node;

struct TlEdgeTree {
    Node *nodes;
    guint count;
};

typedef struct {
    TlEdge edge;
    double key;
    guint position;
} Item;

typedef struct {
    guint node;
    double distance;
} Pending;

static int compare_items(const void *a, const void *b)
{
    const Item *first = a, *second = b;

    if (first->key != second->key)
        return first->key < second->key ? -1 : 1;
    return first->position < second->position ? -1 : 1;
}

static TlPoint farthest_end(const Item *items, guint count, TlPoint from)
{
    TlPoint farthest = from;
    double most = 0;

    for (guint i = 0; i < 2 * count; i++) {
        TlPoint end = i % 2 == 0 ? items[i / 2].edge.from : items[i / 2].edge.to;
        TlPoint apart = tl_point_sub(end, from);
        if (tl_point_dot(apart, apart) > most) {
            most = tl_point_dot(apart, apart);
            farthest = end;
        }
    }
    return farthest;
}

static void build(TlEdgeTree *tree, Item *items, guint count)
{
    Node *node = &tree->nodes[tree->count++];

    if (count == 1) {
        *node = (Node){.axis = items[0].edge, .edge = items[0].position};
        return;
    }

    TlEdge axis = {.from = farthest_end(items, count, items[0].edge.from)};
    double squared = 0;
    axis.to = farthest_end(items, count, axis.from);
    for (guint i = 0; i < count; i++) {
        TlEdge edge = items[i].edge;
        squared = fmax(squared, fmax(tl_edge_squared_distance_to(axis, edge.from),
                                     tl_edge_squared_distance_to(axis, edge.to)));
        items[i].key =
            tl_point_dot(tl_point_add(edge.from, edge.to), tl_point_sub(axis.to, axis.from));
    }
    qsort(items, count, sizeof *items, compare_items);

    *node = (Node){.axis = axis, .radius = sqrt(squared)};
    build(tree, items, count / 2);
    node->second = tree->count;
    build(tree, items + count / 2, count - count / 2);
}

TlEdgeTree *tl_edge_tree_new(const GArray *edges)
{
    TlEdgeTree *tree = g_new0(TlEdgeTree, 1);
    g_autofree Item *items = g_new(Item, edges->len);

    tree->nodes = g_new(Node, 2 * (gsize)edges->len);
    for (guint i = 0; i < edges->len; i++)
        items[i] = (Item){g_array_index(edges, TlEdge, i), 0, i};
    if (edges->len > 0)
        build(tree, items, edges->len);
    return tree;
}

void tl_edge_tree_free(TlEdgeTree *tree)
{
    g_free(tree->nodes);
    g_free(tree);
}

static inline Pending measure(const TlEdgeTree *tree, guint index, TlEdge probe)
{
    const Node *node = &tree->nodes[index];
    gboolean is_point = probe.from.x == probe.to.x && probe.from.y == probe.to.y;
    double distance = is_point ? sqrt(tl_edge_squared_distance_to(node->axis, probe.from))
                               : tl_edge_distance(node->axis, probe);

    return (Pending){index, distance - node->radius};
}

/* Pushes both children of `index`, so that the nearer comes off first. */
static inline guint push_children(const TlEdgeTree *tree, guint index, TlEdge probe, Pending *stack,
                                  guint depth)
{
    Pending first = measure(tree, index + 1, probe);
    Pending second = measure(tree, tree->nodes[index].second, probe);

    stack[depth] = first.distance < second.distance ? second : first;
    stack[depth + 1] = first.distance < second.distance ? first : second;
    return depth + 2;
}

double tl_edge_tree_distance(const TlEdgeTree *tree, TlEdge probe, double exact_below)
{
    Pending stack[MAX_DEPTH];
    double best = INFINITY;

    if (tree->count == 0)
        return best;
    stack[0] = measure(tree, 0, probe);
    for (guint depth = 1; depth > 0;) {
        Pending next = stack[--depth];
        const Node *node = &tree->nodes[next.node];

        if (next.distance >= best)
            continue;
        if (node->second == 0 || node->radius < ROUGHNESS * (next.distance - exact_below))
            best = next.distance;
        else
            depth = push_children(tree, next.node, probe, stack, depth);
    }
    return best;
}

gboolean tl_edge_tree_is_near(const TlEdgeTree *tree, TlEdge probe, double distance)
{
    Pending stack[MAX_DEPTH];

    if (tree->count == 0)
        return FALSE;
    stack[0] = measure(tree, 0, probe);
    for (guint depth = 1; depth > 0;) {
        Pending next = stack[--depth];

        if (next.distance >= distance)
            continue;
        if (tree->nodes[next.node].second == 0)
            return TRUE;
        depth = push_children(tree, next.node, probe, stack, depth);
    }
    return FALSE;
}

guint tl_edge_tree_nearest(const TlEdgeTree *tree, TlPoint point, guint wanted, guint *found)
{
    TlEdge probe = {point, point};
    Pending stack[MAX_DEPTH];
    double distances[TL_EDGE_TREE_MAX_NEAREST];
    guint count = 0;

    g_assert(wanted > 0 && wanted <= TL_EDGE_TREE_MAX_NEAREST);
    if (tree->count == 0)
        return 0;
    stack[0] = measure(tree, 0, probe);
    for (guint depth = 1; depth > 0;) {
        Pending next = stack[--depth];

        if (count == wanted && next.distance >= distances[count - 1])
            continue;
        if (tree->nodes[next.node].second != 0) {
            depth = push_children(tree, next.node, probe, stack, depth);
            continue;
        }

        guint at = count < wanted ? count++ : count - 1;
        for (; at > 0 && distances[at - 1] > next.distance; at--) {
            distances[at] = distances[at - 1];
            found[at] = found[at - 1];
        }
        distances[at] = next.distance;
        found[at] = tree->nodes[next.node].edge;
    }
    return count;
}

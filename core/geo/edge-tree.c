#include "core/geo/edge-tree.h"

#include <stdlib.h>

/* A split leaves a quarter or more on each side, so this is enough for 2³² edges. */
#define MAX_DEPTH 80

/* A node is not opened where its radius is under this share of the room to spare. */
#define ROUGHNESS 0.6

/* An edge by its middle, which makes a close bound on a distance quick to find. */
typedef struct {
    TlPoint middle;
    TlPoint along; /* of length 1 */
    double half;
} Rod;

/* All edges below a node lie within `radius` of its axis: a tight fit for a stretch of outline. */
typedef struct {
    Rod axis;
    double radius;
    guint second; /* the first child follows its parent; 0 in a leaf */
    guint edge;   /* in a leaf */
} Node;

struct TlEdgeTree {
    Node *nodes;
    TlEdge *edges;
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

static inline Rod rod_of(TlEdge edge)
{
    TlPoint span = tl_point_sub(edge.to, edge.from);
    double length = sqrt(tl_point_dot(span, span));

    return (Rod){tl_point_step(edge.from, span, 0.5),
                 length > 0 ? (TlPoint){span.x / length, span.y / length} : (TlPoint){1, 0},
                 length / 2};
}

/* The ends of the edges are numbered in turn. */
static TlPoint end_of(const Item *items, guint index)
{
    return index % 2 == 0 ? items[index / 2].edge.from : items[index / 2].edge.to;
}

static TlPoint farthest_end(const Item *items, guint count, TlPoint from)
{
    TlPoint farthest = from;
    double most = 0;

    for (guint i = 0; i < 2 * count; i++) {
        TlPoint apart = tl_point_sub(end_of(items, i), from);
        if (tl_point_dot(apart, apart) > most) {
            most = tl_point_dot(apart, apart);
            farthest = end_of(items, i);
        }
    }
    return farthest;
}

/* The thinnest and then the shortest that lies along the items' longest diagonal. */
static Node enclose(const Item *items, guint count)
{
    TlPoint from = farthest_end(items, count, items[0].edge.from);
    Rod axis = rod_of((TlEdge){from, farthest_end(items, count, from)});
    double right = 0, left = 0, back = INFINITY, front = -INFINITY;

    for (guint i = 0; i < 2 * count; i++) {
        double aside = tl_point_cross(axis.along, tl_point_sub(end_of(items, i), axis.middle));
        right = MIN(right, aside);
        left = MAX(left, aside);
    }

    double radius = (left - right) / 2 + 1e-9;
    axis.middle = tl_point_step(axis.middle, tl_point_left(axis.along), (left + right) / 2);
    for (guint i = 0; i < 2 * count; i++) {
        TlPoint offset = tl_point_sub(end_of(items, i), axis.middle);
        double aside = tl_point_cross(axis.along, offset);
        double cap = sqrt(fmax(radius * radius - aside * aside, 0));

        back = MIN(back, tl_point_dot(axis.along, offset) + cap);
        front = MAX(front, tl_point_dot(axis.along, offset) - cap);
    }
    axis.middle = tl_point_step(axis.middle, axis.along, (back + front) / 2);
    axis.half = fmax(front - back, 0) / 2;
    return (Node){axis, radius};
}

/* At the widest gap near the middle, which keeps a small obstacle in one piece. */
static guint find_split(const Item *items, guint count)
{
    guint best = count / 2;

    for (guint i = (count + 3) / 4; i <= count - (count + 3) / 4; i++) {
        if (items[i].key - items[i - 1].key > 1.5 * (items[best].key - items[best - 1].key))
            best = i;
    }
    return best;
}

static void build(TlEdgeTree *tree, Item *items, guint count)
{
    Node *node = &tree->nodes[tree->count++];

    if (count == 1) {
        *node = (Node){.axis = rod_of(items[0].edge), .edge = items[0].position};
        return;
    }
    *node = enclose(items, count);
    for (guint i = 0; i < count; i++)
        items[i].key =
            tl_point_dot(tl_point_add(items[i].edge.from, items[i].edge.to), node->axis.along);
    qsort(items, count, sizeof *items, compare_items);

    guint split = find_split(items, count);
    build(tree, items, split);
    node->second = tree->count;
    build(tree, items + split, count - split);
}

TlEdgeTree *tl_edge_tree_new(const GArray *edges)
{
    TlEdgeTree *tree = g_new0(TlEdgeTree, 1);
    g_autofree Item *items = g_new(Item, edges->len);

    tree->nodes = g_new(Node, 2 * (gsize)edges->len);
    tree->edges = g_memdup2(edges->data, edges->len * sizeof(TlEdge));
    for (guint i = 0; i < edges->len; i++)
        items[i] = (Item){g_array_index(edges, TlEdge, i), 0, i};
    if (edges->len > 0)
        build(tree, items, edges->len);
    return tree;
}

void tl_edge_tree_free(TlEdgeTree *tree)
{
    g_free(tree->nodes);
    g_free(tree->edges);
    g_free(tree);
}

/* Twice the part above 0, with no branch to mispredict. */
static inline double twice_excess(double value)
{
    return value + fabs(value);
}

/* Each rod is boxed in the other's frame: never too far, and exact where either is a point. */
static inline Pending measure(const TlEdgeTree *tree, guint index, const Rod *probe)
{
    const Rod *axis = &tree->nodes[index].axis;
    TlPoint apart = tl_point_sub(probe->middle, axis->middle);
    double cosine = fabs(tl_point_dot(axis->along, probe->along));
    double sine = fabs(tl_point_cross(axis->along, probe->along));
    TlPoint from_axis = {
        twice_excess(fabs(tl_point_dot(axis->along, apart)) - axis->half - probe->half * cosine),
        twice_excess(fabs(tl_point_cross(axis->along, apart)) - probe->half * sine),
    };
    TlPoint from_probe = {
        twice_excess(fabs(tl_point_dot(probe->along, apart)) - probe->half - axis->half * cosine),
        twice_excess(fabs(tl_point_cross(probe->along, apart)) - axis->half * sine),
    };
    double first = tl_point_dot(from_axis, from_axis);
    double second = tl_point_dot(from_probe, from_probe);

    return (Pending){index, sqrt(MAX(first, second)) / 2 - tree->nodes[index].radius};
}

/* Pushes both children of `index`, so that the nearer comes off first. */
static inline guint push_children(const TlEdgeTree *tree, guint index, const Rod *probe,
                                  Pending *stack, guint depth)
{
    Pending first = measure(tree, index + 1, probe);
    Pending second = measure(tree, tree->nodes[index].second, probe);
    guint first_is_nearer = first.distance < second.distance;

    stack[depth + first_is_nearer] = first;
    stack[depth + 1 - first_is_nearer] = second;
    return depth + 2;
}

void tl_edge_tree_select(const TlEdgeTree *tree, TlEdge probe, double distance,
                         TlEdgeSubset *subset)
{
    Pending stack[MAX_DEPTH];
    Rod rod = rod_of(probe);

    subset->tree = tree;
    subset->count = 0;
    if (tree->count == 0)
        return;
    stack[0] = measure(tree, 0, &rod);
    for (guint depth = 1; depth > 0;) {
        Pending next = stack[--depth];
        const Node *node = &tree->nodes[next.node];

        if (next.distance >= distance)
            continue;
        if (node->second == 0 || 2 * node->radius + node->axis.half < distance ||
            subset->count + depth + 2 > G_N_ELEMENTS(subset->nodes))
            subset->nodes[subset->count++] = next.node;
        else
            depth = push_children(tree, next.node, &rod, stack, depth);
    }
}

double tl_edge_subset_distance(const TlEdgeSubset *subset, TlEdge probe, double exact_below,
                               double at_most)
{
    const TlEdgeTree *tree = subset->tree;
    Pending stack[MAX_DEPTH + G_N_ELEMENTS(subset->nodes)];
    Rod rod = rod_of(probe);
    double best = at_most;
    guint depth = 0;

    for (; depth < subset->count; depth++) {
        Pending branch = measure(tree, subset->nodes[depth], &rod);

        stack[depth] = branch;
        if (depth > 0 && stack[depth - 1].distance < branch.distance) {
            stack[depth] = stack[depth - 1];
            stack[depth - 1] = branch;
        }
    }
    while (depth > 0) {
        Pending next = stack[--depth];
        const Node *node = &tree->nodes[next.node];

        if (next.distance >= best)
            continue;
        if (node->second == 0) {
            double exact = tl_edge_distance(tree->edges[node->edge], probe);
            best = MIN(best, exact);
        } else if (node->radius < ROUGHNESS * (next.distance - exact_below)) {
            best = next.distance;
        } else {
            depth = push_children(tree, next.node, &rod, stack, depth);
        }
    }
    return best;
}

double tl_edge_tree_distance(const TlEdgeTree *tree, TlEdge probe, double exact_below)
{
    return tl_edge_subset_distance(&(TlEdgeSubset){tree, MIN(tree->count, 1)}, probe, exact_below,
                                   INFINITY);
}

gboolean tl_edge_tree_is_near(const TlEdgeTree *tree, TlEdge probe, double distance)
{
    Pending stack[MAX_DEPTH];
    Rod rod = rod_of(probe);

    if (tree->count == 0)
        return FALSE;
    stack[0] = measure(tree, 0, &rod);
    for (guint depth = 1; depth > 0;) {
        Pending next = stack[--depth];
        const Node *node = &tree->nodes[next.node];

        if (next.distance >= distance)
            continue;
        if (node->second != 0)
            depth = push_children(tree, next.node, &rod, stack, depth);
        else if (tl_edge_distance(tree->edges[node->edge], probe) < distance)
            return TRUE;
    }
    return FALSE;
}

/* Counts the edges that cross the ray to the east. */
gboolean tl_edge_tree_encloses(const TlEdgeTree *tree, TlPoint point)
{
    guint stack[MAX_DEPTH] = {0};
    gboolean inside = FALSE;

    for (guint depth = MIN(tree->count, 1); depth > 0;) {
        guint index = stack[--depth];
        const Node *node = &tree->nodes[index];
        Rod axis = node->axis;

        if (node->second == 0) {
            TlEdge edge = tree->edges[node->edge];
            double side =
                tl_point_cross(tl_point_sub(edge.to, edge.from), tl_point_sub(point, edge.from));
            inside ^= (edge.from.y > point.y) != (edge.to.y > point.y) &&
                      (side > 0) == (edge.to.y > point.y);
        } else if (fabs(point.y - axis.middle.y) <= axis.half * fabs(axis.along.y) + node->radius &&
                   point.x <= axis.middle.x + axis.half * fabs(axis.along.x) + node->radius) {
            stack[depth++] = node->second;
            stack[depth++] = index + 1;
        }
    }
    return inside;
}

guint tl_edge_tree_nearest(const TlEdgeTree *tree, TlPoint point, guint wanted, guint *found)
{
    Rod probe = {point, {1, 0}, 0};
    Pending stack[MAX_DEPTH];
    double distances[TL_EDGE_TREE_MAX_NEAREST];
    guint count = 0;

    g_assert(wanted > 0 && wanted <= TL_EDGE_TREE_MAX_NEAREST);
    if (tree->count == 0)
        return 0;
    stack[0] = measure(tree, 0, &probe);
    for (guint depth = 1; depth > 0;) {
        Pending next = stack[--depth];

        if (count == wanted && next.distance >= distances[count - 1])
            continue;
        if (tree->nodes[next.node].second != 0) {
            depth = push_children(tree, next.node, &probe, stack, depth);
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

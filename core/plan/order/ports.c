#include "core/plan/order/ports.h"

#include "core/base/index.h"
#include "core/base/parallel.h"
#include "core/geo/dubins.h"
#include "core/geo/edge-tree.h"

/* How many ports are looked at: whose turning circle is nearest on each side, and nearest ahead. */
#define BY_CIRCLE 6
#define BY_PLACE 6

/* How many of a port's neighbours get their true cost from the start. */
#define LIKELIEST 2

typedef struct {
    double cost;
    gboolean is_true;
} Known;

typedef struct {
    TlPose pose;
    TlNeighbour neighbours[TL_PORT_NEIGHBOURS];
    guint count;
} Port;

struct TlPorts {
    Port *ports;
    guint count;
    double radius;
    TlPortCost true_cost;
    gpointer data;
    TlIndex *pairs;
    GArray *known;
};

static gboolean is_free(const TlPorts *ports, guint port)
{
    return isnan(ports->ports[port].pose.heading);
}

static Known *known_of(TlPorts *ports, guint a, guint b)
{
    guint low = MIN(a, b), high = MAX(a, b);
    guint *slot = tl_index_slot(ports->pairs, (guint64)low << 32 | high);

    if (*slot == TL_INDEX_NONE) {
        Known known = {0, TRUE};
        if (!is_free(ports, low) && !is_free(ports, high)) {
            known.cost =
                tl_dubins_shortest(ports->ports[low].pose,
                                   tl_pose_reversed(ports->ports[high].pose), ports->radius)
                    .length;
            known.is_true = ports->true_cost == NULL;
        }
        *slot = ports->known->len;
        g_array_append_val(ports->known, known);
    }
    return &g_array_index(ports->known, Known, *slot);
}

/* Puts `other` in its place among the neighbours of `port`, if it is cheap enough to have one. */
static void rank(Port *port, guint other, double cost)
{
    guint at = 0;

    while (at < port->count && port->neighbours[at].port != other)
        at++;
    if (at == TL_PORT_NEIGHBOURS && cost >= port->neighbours[--at].cost)
        return;
    port->count = MAX(port->count, at + 1);
    for (; at > 0 && port->neighbours[at - 1].cost > cost; at--)
        port->neighbours[at] = port->neighbours[at - 1];
    for (; at + 1 < port->count && port->neighbours[at + 1].cost < cost; at++)
        port->neighbours[at] = port->neighbours[at + 1];
    port->neighbours[at] = (TlNeighbour){other, cost};
}

static void introduce(TlPorts *ports, guint a, guint b)
{
    if (a / 2 != b / 2) {
        double cost = tl_ports_cost(ports, a, b);
        rank(&ports->ports[a], b, cost);
        rank(&ports->ports[b], a, cost);
    }
}

static void set_true_cost(TlPorts *ports, guint a, guint b, double cost)
{
    *known_of(ports, a, b) = (Known){cost, TRUE};
    if (!is_free(ports, a) && !is_free(ports, b))
        introduce(ports, a, b);
}

static TlPoint beside(const TlPorts *ports, guint port, double left)
{
    TlPose pose = ports->ports[port].pose;

    return tl_point_step(pose.at, tl_point_left(tl_point_unit(pose.heading)), left);
}

/* For each port, those whose point at `-left` is nearest to its own at `left`. */
typedef struct {
    const TlPorts *ports;
    double left;
    guint wanted;
    GArray *pairs; /* of guint, two at a time */
} Vicinity;

static void find_vicinity(guint index, gpointer vicinities)
{
    const Vicinity *vicinity = (Vicinity *)vicinities + index;
    const TlPorts *ports = vicinity->ports;
    g_autoptr(GArray) points = g_array_new(FALSE, FALSE, sizeof(TlEdge));

    for (guint i = 0; i + 2 < ports->count; i++) {
        TlPoint point = beside(ports, i, -vicinity->left);
        g_array_append_vals(points, &(TlEdge){point, point}, 1);
    }

    g_autoptr(TlEdgeTree) tree = tl_edge_tree_new(points);
    for (guint i = 0; i < ports->count; i++) {
        guint found[TL_EDGE_TREE_MAX_NEAREST];
        guint count = is_free(ports, i)
                          ? 0
                          : tl_edge_tree_nearest(tree, beside(ports, i, vicinity->left),
                                                 vicinity->wanted, found);
        for (guint k = 0; k < count; k++)
            g_array_append_vals(vicinity->pairs, (guint[]){i, found[k]}, 2);
    }
}

static void introduce_neighbours(TlPorts *ports)
{
    /* A turn is shortest where it leaves and arrives on one circle. */
    Vicinity vicinities[] = {{ports, ports->radius, BY_CIRCLE},
                             {ports, -ports->radius, BY_CIRCLE},
                             {ports, 0, BY_PLACE}};

    for (guint v = 0; v < G_N_ELEMENTS(vicinities); v++)
        vicinities[v].pairs = g_array_new(FALSE, FALSE, sizeof(guint));
    tl_parallel(G_N_ELEMENTS(vicinities), find_vicinity, vicinities);
    for (guint v = 0; v < G_N_ELEMENTS(vicinities); v++) {
        g_autoptr(GArray) pairs = vicinities[v].pairs;

        for (guint i = 0; i < pairs->len; i += 2)
            introduce(ports, g_array_index(pairs, guint, i), g_array_index(pairs, guint, i + 1));
    }
}

typedef struct {
    guint a, b;
    double cost;
} Join;

typedef struct {
    const TlPorts *ports;
    GArray *joins;
} Inquiry;

static void price_join(guint index, gpointer data)
{
    const Inquiry *inquiry = data;
    Join *join = &g_array_index(inquiry->joins, Join, index);

    join->cost =
        fmax(inquiry->ports->true_cost(join->a, join->b, inquiry->ports->data), join->cost);
}

/* The likeliest joins would be asked about one by one anyway; here all cores can work on them. */
static void check_likeliest(TlPorts *ports)
{
    g_autoptr(GArray) joins = g_array_new(FALSE, FALSE, sizeof(Join));

    for (guint a = 0; a < ports->count; a++) {
        for (guint i = 0; i < MIN(ports->ports[a].count, LIKELIEST); i++) {
            guint b = ports->ports[a].neighbours[i].port;
            Known *known = known_of(ports, a, b);
            Join join = {MIN(a, b), MAX(a, b), known->cost};

            if (!known->is_true)
                g_array_append_val(joins, join);
            known->is_true = TRUE;
        }
    }
    tl_parallel(joins->len, price_join, &(Inquiry){ports, joins});
    for (guint i = 0; i < joins->len; i++) {
        Join join = g_array_index(joins, Join, i);
        set_true_cost(ports, join.a, join.b, join.cost);
    }
}

TlPorts *tl_ports_new(const TlPose *poses, guint count, double radius, TlPortCost cost,
                      gpointer data)
{
    TlPorts *ports = g_new(TlPorts, 1);

    *ports = (TlPorts){g_new0(Port, count),
                       count,
                       radius,
                       cost,
                       data,
                       tl_index_new(),
                       g_array_new(FALSE, FALSE, sizeof(Known))};
    for (guint i = 0; i < count; i++)
        ports->ports[i].pose = poses[i];

    introduce_neighbours(ports);
    /* What proves dear gives way to the next in line. */
    for (guint round = 0; round < 2 && cost != NULL; round++)
        check_likeliest(ports);
    for (guint world = count - 2; world < count; world++) {
        for (guint i = 0; is_free(ports, world) && i + 2 < count; i++)
            rank(&ports->ports[i], world, 0);
    }
    return ports;
}

void tl_ports_free(TlPorts *ports)
{
    g_free(ports->ports);
    tl_index_free(ports->pairs);
    g_array_unref(ports->known);
    g_free(ports);
}

guint tl_ports_count(const TlPorts *ports)
{
    return ports->count;
}

const TlNeighbour *tl_ports_neighbours(const TlPorts *ports, guint port, guint *count)
{
    *count = ports->ports[port].count;
    return ports->ports[port].neighbours;
}

double tl_ports_least(const TlPorts *ports, guint a, guint b)
{
    TlPose first = ports->ports[a].pose, second = ports->ports[b].pose;

    if (is_free(ports, a) || is_free(ports, b))
        return 0;

    double turn = fabs(tl_angle_wrap(first.heading - second.heading + G_PI));
    double distance = tl_point_distance(first.at, second.at);
    return MAX(distance, turn * ports->radius);
}

double tl_ports_cost(TlPorts *ports, guint a, guint b)
{
    return known_of(ports, a, b)->cost;
}

double tl_ports_check(TlPorts *ports, guint a, guint b)
{
    Known known = *known_of(ports, a, b);

    if (known.is_true)
        return 0;

    double cost = fmax(ports->true_cost(MIN(a, b), MAX(a, b), ports->data), known.cost);
    set_true_cost(ports, a, b, cost);
    return cost - known.cost;
}

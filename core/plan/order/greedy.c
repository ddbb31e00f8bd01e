#include "core/plan/order/greedy.h"

#include "core/base/heap.h"

#define UNJOINED G_MAXUINT

typedef struct {
    guint *partners;
    guint *far_ends; /* of the chain that ends at each unjoined port */
} Chains;

static void join(Chains *chains, guint a, guint b)
{
    guint far_a = chains->far_ends[a], far_b = chains->far_ends[b];

    chains->partners[a] = b;
    chains->partners[b] = a;
    chains->far_ends[far_a] = far_b;
    chains->far_ends[far_b] = far_a;
}

/* Offers the join from `port` to its cheapest neighbour that is still to be had. */
static gboolean best_neighbour(const TlPorts *ports, const Chains *chains, guint port,
                               TlNeighbour *best)
{
    guint count = 0;
    const TlNeighbour *neighbours = tl_ports_neighbours(ports, port, &count);

    for (guint i = 0; i < count && chains->partners[port] == UNJOINED; i++) {
        *best = neighbours[i];
        if (best->port + 2 < tl_ports_count(ports) && chains->partners[best->port] == UNJOINED &&
            chains->far_ends[port] != best->port)
            return TRUE;
    }
    return FALSE;
}

static void join_neighbours(TlPorts *ports, Chains *chains)
{
    g_autoptr(TlHeap) offers = tl_heap_new();
    double cost = 0;
    guint port = 0;

    for (guint i = 0; i + 2 < tl_ports_count(ports); i++)
        tl_heap_push(offers, -1, i);
    while (tl_heap_pop(offers, &cost, &port)) {
        TlNeighbour best;

        if (!best_neighbour(ports, chains, port, &best))
            continue;
        if (best.cost > cost || tl_ports_check(ports, port, best.port) > 0)
            tl_heap_push(offers, best.cost, port);
        else
            join(chains, port, best.port);
    }
}

/* Goes from the world's door to the nearest loose end each time, and at last back to the world. */
static void join_chains(TlPorts *ports, Chains *chains)
{
    guint count = tl_ports_count(ports);
    g_autoptr(GArray) loose = g_array_new(FALSE, FALSE, sizeof(guint));
    guint at = count - 2;

    for (guint i = 0; i + 2 < count; i++) {
        if (chains->partners[i] == UNJOINED)
            g_array_append_val(loose, i);
    }
    for (guint left = loose->len / 2; left > 0; left--) {
        double least = INFINITY;
        guint nearest = 0;

        for (guint i = 0; i < loose->len; i++) {
            guint port = g_array_index(loose, guint, i);
            if (chains->partners[port] == UNJOINED && port != at &&
                tl_ports_least(ports, at, port) < least) {
                least = tl_ports_least(ports, at, port);
                nearest = port;
            }
        }

        guint next = chains->far_ends[nearest];
        join(chains, at, nearest);
        at = next;
    }
    join(chains, at, count - 1);
}

void tl_greedy_join(TlPorts *ports, guint *partners)
{
    g_autofree guint *far_ends = g_new0(guint, tl_ports_count(ports));
    Chains chains = {partners, far_ends};

    for (guint i = 0; i < tl_ports_count(ports); i++) {
        partners[i] = UNJOINED;
        far_ends[i] = i ^ 1;
    }
    join_neighbours(ports, &chains);
    join_chains(ports, &chains);
}

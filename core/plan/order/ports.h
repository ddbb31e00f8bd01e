/*
 * The ends of passes, and what it costs to join them. Pass i has ports 2i and 2i + 1.
 * The last two ports stand for the world: the tour leaves by the first and comes back by the
 * second.
 */
#pragma once

#include "core/geo/point.h"

#define TL_PORT_NEIGHBOURS 10

/* The true cost of joining two ports, either way round; not less than the Dubins path. Called on
 * any thread. */
typedef double (*TlPortCost)(guint a, guint b, gpointer data);

typedef struct TlPorts TlPorts;

typedef struct {
    guint port;
    double cost;
} TlNeighbour;

/*
 * `poses` has the heading of leaving by each port, and is copied. The world's two may have a
 * heading of NAN: joining those costs nothing. `cost` may be NULL in open country.
 */
TlPorts *tl_ports_new(const TlPose *poses, guint count, double radius, TlPortCost cost,
                      gpointer data);
void tl_ports_free(TlPorts *ports);

guint tl_ports_count(const TlPorts *ports);

/* The likeliest partners of `port`, cheapest first as far as is known. */
const TlNeighbour *tl_ports_neighbours(const TlPorts *ports, guint port, guint *count);

/* A bound that is quicker still than tl_ports_cost(). */
double tl_ports_least(const TlPorts *ports, guint a, guint b);

/* The best that is known: a Dubins path, until tl_ports_check() has asked for the truth. */
double tl_ports_cost(TlPorts *ports, guint a, guint b);

/* Returns how much more the true cost is than was thought. */
double tl_ports_check(TlPorts *ports, guint a, guint b);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(TlPorts, tl_ports_free)

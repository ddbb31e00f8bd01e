/*
 * The order and direction of passes: a travelling salesman's tour through their ports, by
 * Lin–Kernighan exchanges and random kicks. True costs are asked for only of joins that it keeps.
 */
#pragma once

#include <gio/gio.h>

#include "core/plan/order/ports.h"

typedef struct TlTour TlTour;

/* Borrows the ports. The tour is already one that no single exchange improves. */
TlTour *tl_tour_new(TlPorts *ports);
void tl_tour_free(TlTour *tour);

/* Tries `kicks` random changes, with the same result every time. */
void tl_tour_improve(TlTour *tour, guint kicks, GCancellable *cancellable);

/* Of all its joins. */
double tl_tour_cost(const TlTour *tour);

/* The port by which the pass at `position` in the driving order is entered. */
guint tl_tour_entry(const TlTour *tour, guint position);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(TlTour, tl_tour_free)

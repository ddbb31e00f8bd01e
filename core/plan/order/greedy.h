/* A first tour: the cheapest joins that close no loop. */
#pragma once

#include "core/plan/order/ports.h"

/* Fills in the partner of every port, so that the joins and the passes make one round. */
void tl_greedy_join(TlPorts *ports, guint *partners);

/* The ground that needs no more planning. */
#pragma once

#include "core/review/trail.h"

/*
 * Adds what the plan meant a GArray of TlStretch to survey. Planning round the true swath would
 * chase the slivers that noise leaves between passes. In a cross-hatch, ground is done only once
 * it has been crossed both ways.
 */
void tl_stretches_cover(const GArray *stretches, const TlPlan *plan, TlSite *done);

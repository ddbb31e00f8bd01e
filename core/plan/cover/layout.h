/* Where the straight lanes go: cells, each with a heading. */
#pragma once

#include "core/plan/cover/heading.h"
#include "core/plan/route/scene.h"

typedef struct {
    TlStrips strips;
    GArray *spans; /* of TlSpan */
} TlCell;

/*
 * A new GArray of TlCell that covers `ground`, as the survey asks. Where the heading is free,
 * several layouts are drawn up and toured, more of them if `thorough`, and the shortest is kept.
 */
GArray *tl_layout_choose(const TlScene *scene, const TlSite *site, const TlRegion *ground,
                         gboolean thorough);

/* The same with one cell, at `heading`. */
GArray *tl_layout_at(const TlScene *scene, const TlRegion *ground, double heading);

/* Of the cell with the most length of lane; east where there is none. */
double tl_layout_heading(const GArray *layout);

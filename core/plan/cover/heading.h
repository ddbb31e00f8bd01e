/* Which way lanes should run over one cell, and where they should lie. */
#pragma once

#include "core/plan/cover/strips.h"

typedef struct {
    double spacing, swath, turn_radius;
    double run_in, overhang;
    double bridge;    /* gaps in a lane up to this long are driven through */
    gboolean is_lone; /* the only cell: no other's lanes meet its outer ones */
    gboolean has_anchor;
    TlPoint anchor;
} TlLaneRules;

typedef struct {
    TlStrips strips;
    double cost; /* the lanes and a forecast of the turns, in metres */
} TlLaneFit;

/* Each takes a cell as its outline, a GArray of TlEdge. */
TlLaneFit tl_lanes_fit(const GArray *edges, const TlLaneRules *rules, double heading);

/* Fills in up to `wanted` fits of clearly different headings, cheapest first. Returns how many. */
guint tl_lanes_fit_best(const GArray *edges, const TlLaneRules *rules, guint wanted,
                        TlLaneFit *fits);

/* Appends to a GArray of double the headings of the `wanted` longest edges, in [0, π). */
void tl_longest_headings(const GArray *edges, guint wanted, GArray *headings);

/*
 * What lanes cost beyond the ground they cover, for ending on an edge that runs `along` them and
 * `across` them by so many metres.
 */
double tl_lanes_edge_cost(const TlLaneRules *rules, double along, double across);

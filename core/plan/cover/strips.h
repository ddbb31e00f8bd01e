/* Parallel strips laid over a region, and where each one meets it. */
#pragma once

#include "core/geo/edge.h"

/* Distances are from the frame's origin: along the heading, and across it to the left. */
typedef struct {
    double heading;
    double first; /* across, to the middle of strip 0 */
    double spacing;
    guint count;
    double half_width;  /* of what a strip answers for; 0 for only its middle line */
    double outer_reach; /* the same, outward from the first and last strips */
} TlStrips;

typedef struct {
    guint strip;
    double from, to;
} TlSpan;

/*
 * A new GArray of TlSpan, strip by strip and along each: wherever any of a strip's width lies in
 * the region whose outline is `edges`, a GArray of TlEdge. Spans closer than `bridge` are joined.
 */
GArray *tl_strips_cut(const TlStrips *strips, const GArray *edges, double bridge);

/* The pose at `along` on the middle line of a strip. */
TlPose tl_strips_pose(const TlStrips *strips, guint strip, double along);

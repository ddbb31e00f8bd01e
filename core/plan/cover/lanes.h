/* The lanes of a layout as strokes: swerving round what is small, and ending at what is not. */
#pragma once

#include "core/plan/cover/layout.h"
#include "core/plan/route/stroke.h"

/* A new GPtrArray of two-way TlStroke, lane by lane and along each. */
GPtrArray *tl_lanes_make(const TlScene *scene, const GArray *layout);

/*
 * A new path: the longest clear stretch of any lane, or NULL. For ground so narrow that the rig
 * can drive along it once but turn nowhere.
 */
TlPath *tl_lanes_longest_clear(const TlScene *scene, const GArray *layout);

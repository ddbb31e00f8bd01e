/* The way from the end of one drive to the start of the next. */
#pragma once

#include "core/plan/route/stroke.h"

/* What the link would be in open country: it is never shorter. */
double tl_link_guess(const TlScene *scene, const TlDrive *from, const TlDrive *to);

/* Exact where a Dubins path is clear, and otherwise a fair idea, found without a search. */
double tl_link_estimate(const TlScene *scene, const TlDrive *from, const TlDrive *to);

/*
 * A new clear path, perhaps empty, that arrives with the hitch at `angle` and leaves the end of
 * `from` clear too. NULL where none is found.
 */
TlPath *tl_link_find(const TlScene *scene, const TlDrive *from, const TlDrive *to, double angle);

/* Few lines and arcs in place of many. */
#pragma once

#include "core/geo/path.h"

/*
 * A new path with the ends of `path`, no arc tighter than `radius`, and every joint of `path`
 * within `tolerance` of it. The joints must be close enough together to describe its shape.
 */
TlPath *tl_path_fit(const TlPath *path, double radius, double tolerance);

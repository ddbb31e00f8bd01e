/* Paths of exact lines and arcs. */
#pragma once

#include "core/geo/point.h"

typedef enum {
    TL_LEG_PASS,    /* driven to cover ground: a lane, its swerves, or a lap along an edge */
    TL_LEG_TURN,    /* from one pass to a nearby one */
    TL_LEG_TRANSIT, /* a longer way between passes, or from the start or to the end */
} TlLegKind;

typedef struct {
    TlPose start;
    double length;
    double curvature; /* 1/m; positive turns left, 0 is straight */
    TlLegKind kind;
    guint leg; /* segments in a row with one number make one pass, turn or transit */
} TlSegment;

/* A GArray of TlSegment in driving order. */
typedef GArray TlPath;

/* "pass", "turn" or "transit", as files spell it. */
const char *tl_leg_kind_name(TlLegKind kind);

TlPose tl_segment_pose(const TlSegment *segment, double distance);
TlPose tl_segment_end(const TlSegment *segment);

TlPath *tl_path_new(void);
void tl_path_free(TlPath *path);

static inline TlSegment *tl_path_segment(const TlPath *path, guint index)
{
    return &g_array_index(path, TlSegment, index);
}

/* Adds a line or arc at `*pose` and moves the pose to its end. One of no length adds nothing. */
void tl_path_extend(TlPath *path, TlPose *pose, double length, double curvature);

void tl_path_append(TlPath *path, const TlPath *tail);

/* Appends the part of `source` between two distances along it. */
void tl_path_append_part(TlPath *path, const TlPath *source, double from, double to);

/* The same ground, driven the other way. */
TlPath *tl_path_reversed(const TlPath *path);

double tl_path_length(const TlPath *path);

/* These need a path that is not empty. A distance beyond either end gives that end. */
TlPose tl_path_pose(const TlPath *path, double distance);
TlPose tl_path_end(const TlPath *path);

/* The index after the last segment of the leg that segment `first` belongs to. */
guint tl_path_leg_end(const TlPath *path, guint first);

/*
 * A new GArray of TlPoint along segments `first` up to `end`, with both ends:
 * at most `step` apart on arcs, and only the ends of lines.
 */
GArray *tl_path_sample(const TlPath *path, guint first, guint end, double step);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(TlPath, tl_path_free)

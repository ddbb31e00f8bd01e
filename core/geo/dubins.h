/* Dubins paths: the shortest ways between two poses for a vehicle with a least turn radius. */
#pragma once

#include "core/geo/path.h"

/* Left, straight and right, in driving order. */
typedef enum {
    TL_DUBINS_LSL,
    TL_DUBINS_RSR,
    TL_DUBINS_LSR,
    TL_DUBINS_RSL,
    TL_DUBINS_RLR,
    TL_DUBINS_LRL,
    TL_DUBINS_WORDS,
} TlDubinsWord;

typedef struct {
    TlDubinsWord word;
    double parts[3]; /* metres */
    double length;
} TlDubins;

/* Every word that joins the poses, shortest first. Returns how many: two at least. */
guint tl_dubins_all(TlPose from, TlPose to, double radius, TlDubins found[TL_DUBINS_WORDS]);

TlDubins tl_dubins_shortest(TlPose from, TlPose to, double radius);

/* Fills in the segments that have any length, and returns how many. */
guint tl_dubins_segments(const TlDubins *dubins, TlPose from, double radius, TlSegment segments[3]);

/* Processed readings, averaged over short pieces of track and sorted by place. */
#pragma once

#include "core/base/heap.h"
#include "core/review/trace.h"

typedef struct {
    TlPoint at;
    double clock;       /* as tl_trace_clock() */
    float value;        /* the mean, less the background */
    float extreme;      /* of its readings, likewise */
    gboolean is_joined; /* to the one before */
} TlSpot;

typedef struct {
    TlSpot *all; /* in the order of measurement */
    guint count;
    TlBox bounds;

    /* Square buckets, row by row. */
    double bucket;
    guint columns, rows;
    guint *starts, *members;
} TlSpots;

/* From `sensed` and `values` of a GPtrArray of TlTrace, about `length` apart. There may be none. */
TlSpots *tl_spots_new(const GPtrArray *traces, double length, double background);
void tl_spots_free(TlSpots *spots);

/* Replaces a GArray of guint with the spots within `radius` of `centre`. */
void tl_spots_near(const TlSpots *spots, TlPoint centre, double radius, GArray *found);

/* The joined spot that is `way` (1 or -1) from it, or NULL. */
static inline const TlSpot *tl_spot_next(const TlSpots *spots, const TlSpot *spot, int way)
{
    if (way < 0)
        return spot->is_joined ? spot - 1 : NULL;
    return spot + 1 < spots->all + spots->count && spot[1].is_joined ? spot + 1 : NULL;
}

/* The way that the sensor went, with length 1; or 0 for a lone spot. */
TlPoint tl_spot_course(const TlSpots *spots, const TlSpot *spot);

/* For each second of its clock; 0 where that is not known. */
TlPoint tl_spot_velocity(const TlSpots *spots, const TlSpot *spot);

/*
 * A new heap of the spots, strongest first, that are further from the background than `least`, and
 * than the spots just before and after them.
 */
TlHeap *tl_spots_crests(const TlSpots *spots, double least);

/* The usual distance between neighbouring lines; 0 where there is just one. */
double tl_spots_line_spacing(const TlSpots *spots);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(TlSpots, tl_spots_free)

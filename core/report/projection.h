/* From a review's frame to the coordinates that a product is written in. */
#pragma once

#include "core/formats/crs.h"
#include "core/report/job.h"

/* Belongs to one thread at a time. */
typedef struct {
    TlFrame *frame;         /* the review's */
    char *name;             /* in the user's words, with the code where it has one */
    char *code;             /* for a file's `crs` column: "EPSG:32616", "local" or a definition */
    char *definition;       /* as GDAL reads it */
    gboolean is_local;      /* the readings' own grid, which is the frame itself */
    gboolean is_geographic; /* in degrees */
    double unit;            /* m, where it is not */
    int decimals;           /* that keep a tenth of a millimetre */

    /* Unless it is local: a UTM zone, which needs no database, or else any other system. */
    int zone;
    gboolean south;
    TlCrs *crs;
} TlProjection;

/* The job's system; or else the readings' own where that is flat; or else their UTM zone. */
TlProjection *tl_projection_new(const TlProductJob *job, GError **error);
void tl_projection_free(TlProjection *projection);

/* These give NaN for what the system cannot hold, and for NaN. */
TlPoint tl_projection_from_frame(const TlProjection *projection, TlPoint point);
TlPoint tl_projection_to_frame(const TlProjection *projection, TlPoint point);

/* What to call the axis, 0 or 1, in a file's header. */
const char *tl_projection_axis(const TlProjection *projection, guint axis);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(TlProjection, tl_projection_free)

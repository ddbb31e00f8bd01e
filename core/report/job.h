/* What the writer of each product is given. For this folder alone. */
#pragma once

#include "core/base/error.h"
#include "core/formats/file.h"
#include "core/review/review.h"

typedef enum {
    TL_SYNTAX_OWN, /* of a writer that knows only one */
    TL_SYNTAX_CSV,
    TL_SYNTAX_XYZ, /* Geosoft's */
    TL_SYNTAX_LOG, /* numbers between spaces, and no header */
    TL_SYNTAX_GEOJSON,
    TL_SYNTAX_KML,
    TL_SYNTAX_GPX,
} TlSyntax;

typedef struct {
    const TlReview *review;
    TlSyntax syntax;
    const char *crs; /* as in TlWriteOptions, but NULL is the review's usual one */
    TlStaging *output;
    GPtrArray *warnings;
    GCancellable *cancellable;
} TlProductJob;

/* Digits after the point that keep a thousandth of the sensor's noise. */
int tl_review_value_decimals(const TlReview *review);

/* Whether the readings are on a local grid; and on one that is not tied to the Earth. */
gboolean tl_review_is_local(const TlReview *review);
gboolean tl_review_is_adrift(const TlReview *review);

/* Of the first and last readings that have dates, in UTC. FALSE where none has. */
gboolean tl_review_find_dates(const TlReview *review, GDateTime **first, GDateTime **last);

/* For each target, the index of the known item that it stands for, or TL_NO_TARGET. Free it. */
guint *tl_review_items_of_targets(const TlReview *review);

/* For files that hold nothing but longitudes and latitudes. */
void tl_product_warn_if_adrift(const TlProductJob *job);

static inline const TlTrace *tl_review_trace(const TlReview *review, guint index)
{
    return review->traces->pdata[index];
}

gboolean tl_write_report(const TlProductJob *job, GError **error);
gboolean tl_write_geotiff(const TlProductJob *job, GError **error);
gboolean tl_write_surfer_grid(const TlProductJob *job, GError **error);
gboolean tl_write_grid_nodes(const TlProductJob *job, GError **error);
gboolean tl_write_target_rows(const TlProductJob *job, GError **error);
gboolean tl_write_target_features(const TlProductJob *job, GError **error);
gboolean tl_write_reading_rows(const TlProductJob *job, GError **error);
gboolean tl_write_track_features(const TlProductJob *job, GError **error);
gboolean tl_write_logs(const TlProductJob *job, GError **error);

/* The site writers do their own staging, so the job has no output. */
gboolean tl_write_gaps(const TlProductJob *job, const char *path, GError **error);

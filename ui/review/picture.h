/* A review made ready for the map and the charts. It is built off the main loop, and never changes.
 */
#pragma once

#include "ui/review/ground.h"
#include "ui/review/mosaic.h"
#include "ui/review/timeline.h"

/* What takes long to make, which is shared for as long as the reviews share their work. */
typedef struct {
    TlReview *review; /* the first of those */
    TlMapLines *track;
    TlTimeline *timeline;
    TlGround *ground; /* NULL where there is no coverage */
    TlMosaic *mosaic; /* NULL where there is no map */
} TlBackdrop;

/* A target, a known item or a fault at one place. */
typedef struct {
    TlPoint world;
    double room; /* m to the nearest other one of its kind */
} TlPin;

typedef struct {
    TlReview *review;
    TlBackdrop *backdrop;
    TlMapLines *breaches[TL_QUALITY_CHECKS]; /* the faults of each check */
    GArray *spots[TL_QUALITY_CHECKS];        /* of TlPin: the first of those that have no length */
    GArray *targets, *items;                 /* of TlPin */
    int decimals;                            /* that suit the channel */
} TlReviewPicture;

/* Keeps a reference. `earlier` may be NULL. */
TlReviewPicture *tl_review_picture_new(TlReview *review, const TlReviewPicture *earlier);
TlReviewPicture *tl_review_picture_ref(TlReviewPicture *picture);
void tl_review_picture_unref(TlReviewPicture *picture);

/* The index of the pin nearest to a pixel, or G_MAXUINT where none is within `reach` pixels. */
guint tl_pins_find(const GArray *pins, const TlView *view, TlPoint pixel, double reach);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(TlReviewPicture, tl_review_picture_unref)

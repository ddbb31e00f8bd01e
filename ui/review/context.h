/* What the parts of Review mode work on. The mode holds it all, and outlives them. */
#pragma once

#include "ui/review/spotlight.h"
#include "ui/window.h"

typedef struct {
    TlWindow *window;
    TlDocument *document;
    TlMap *map;
    TlDesk *desk;
    TlSpotlight *spotlight;
} TlReviewContext;

/* Commits `edited`, and says what it did in a toast that offers Undo until the next edit. */
void tl_review_commit_undoable(const TlReviewContext *context, TlNotebook *edited,
                               const char *text);

/* Centres the map there, and zooms in where more than `metres` are in view. */
void tl_review_go_to(const TlReviewContext *context, TlLonLat place, double metres);

/* Fits a box of the review's frame, with `margin` metres all round. */
void tl_review_show_box(const TlReviewContext *context, TlBox box, double margin);

/* A value of the mapped channel. Free it. */
char *tl_review_format_value(const TlReviewPicture *picture, double value);

void tl_review_show_outcome(GtkImage *icon, TlOutcome outcome);

/* In the survey's own grid where it has one, and otherwise in degrees. Free it. */
char *tl_review_format_place(const TlReview *review, TlPoint at);

/* Why a reading that is not good does not count. */
const char *tl_review_describe_verdict(TlReadingVerdict verdict);

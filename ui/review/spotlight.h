/*
 * What the operator is looking at in a review, which the pages and the map share. It follows the
 * desk from one review to the next. Read its members, and set them through the functions.
 *
 * Signals:
 *   changed  another check, gap, target or known item is chosen, or other things are shown
 *   moved    the cursor is at another reading
 */
#pragma once

#include "ui/review/desk.h"

#define TL_NONE G_MAXUINT

typedef enum {
    TL_SHOW_SENSOR = 1 << 0, /* or else the covered ground is tinted */
    TL_SHOW_TRACK = 1 << 1,
    TL_SHOW_TARGETS = 1 << 2,
    TL_SHOW_FAULTS = 1 << 3,
    TL_SHOW_GAP = 1 << 4,
    TL_SHOW_CURSOR = 1 << 5,
} TlShow;

#define TL_TYPE_SPOTLIGHT (tl_spotlight_get_type())
G_DECLARE_FINAL_TYPE(TlSpotlight, tl_spotlight, TL, SPOTLIGHT, GObject)

struct _TlSpotlight {
    GObject parent;
    TlReviewPicture *picture; /* the desk's, or NULL */
    TlShow shown;
    guint check, gap, target, item; /* indices, or TL_NONE */
    guint cursor;                   /* a reading of the timeline */
    TlLonLat target_place;          /* by which the target is known in the next review */
};

/* Make it before anything else follows the desk, so that its indices are always of that review. */
TlSpotlight *tl_spotlight_new(TlDesk *desk);

void tl_spotlight_show(TlSpotlight *self, TlShow shown);
void tl_spotlight_choose_check(TlSpotlight *self, guint check);
void tl_spotlight_choose_gap(TlSpotlight *self, guint gap);
void tl_spotlight_choose_item(TlSpotlight *self, guint item);

/* This takes the cursor there too. */
void tl_spotlight_choose_target(TlSpotlight *self, guint target);

/* Chooses the target that the next review will have there. */
void tl_spotlight_expect_target(TlSpotlight *self, TlLonLat place);

void tl_spotlight_move(TlSpotlight *self, guint reading);

/* To the track's nearest reading, if that is within `reach` metres. */
void tl_spotlight_move_near(TlSpotlight *self, TlLonLat place, double reach);

/* NULL where none is chosen. */
const TlTarget *tl_spotlight_get_target(TlSpotlight *self);

/* Not valid where the reading has no position. */
TlLonLat tl_spotlight_get_cursor_place(TlSpotlight *self);

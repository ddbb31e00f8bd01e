#include "ui/review/spotlight.h"

#include "ui/widgets.h"

#define SAME_TARGET 0.3  /* m that a change of settings may move a pick */
#define TARGET_REACH 5.0 /* m from a target to the track that passed it */
#define NOWHERE ((TlLonLat){NAN, NAN})

static guint changed_signal, moved_signal;

G_DEFINE_FINAL_TYPE(TlSpotlight, tl_spotlight, G_TYPE_OBJECT)

void tl_spotlight_show(TlSpotlight *self, TlShow shown)
{
    self->shown = shown;
    g_signal_emit(self, changed_signal, 0);
}

void tl_spotlight_choose_check(TlSpotlight *self, guint check)
{
    self->check = check;
    g_signal_emit(self, changed_signal, 0);
}

void tl_spotlight_choose_gap(TlSpotlight *self, guint gap)
{
    self->gap = gap;
    g_signal_emit(self, changed_signal, 0);
}

void tl_spotlight_choose_item(TlSpotlight *self, guint item)
{
    self->item = item;
    self->target = TL_NONE;
    self->target_place = NOWHERE;
    g_signal_emit(self, changed_signal, 0);
}

const TlTarget *tl_spotlight_get_target(TlSpotlight *self)
{
    return self->target != TL_NONE
               ? &g_array_index(self->picture->review->targets, TlTarget, self->target)
               : NULL;
}

void tl_spotlight_choose_target(TlSpotlight *self, guint target)
{
    self->item = TL_NONE;
    self->target = target;
    self->target_place = target != TL_NONE ? tl_spotlight_get_target(self)->place : NOWHERE;
    g_signal_emit(self, changed_signal, 0);
    if (target != TL_NONE)
        tl_spotlight_move_near(self, self->target_place, TARGET_REACH);
}

void tl_spotlight_expect_target(TlSpotlight *self, TlLonLat place)
{
    tl_spotlight_choose_target(self, TL_NONE);
    self->target_place = place;
}

void tl_spotlight_move(TlSpotlight *self, guint reading)
{
    guint count = self->picture != NULL ? tl_timeline_count(self->picture->backdrop->timeline) : 0;

    self->cursor = count > 0 ? MIN(reading, count - 1) : 0;
    g_signal_emit(self, moved_signal, 0);
}

void tl_spotlight_move_near(TlSpotlight *self, TlLonLat place, double reach)
{
    guint reading = 0;

    if (self->picture != NULL &&
        tl_timeline_find(self->picture->backdrop->timeline,
                         tl_frame_to_local(self->picture->review->frame, place), reach, &reading))
        tl_spotlight_move(self, reading);
}

TlLonLat tl_spotlight_get_cursor_place(TlSpotlight *self)
{
    if (self->picture == NULL ||
        self->cursor >= tl_timeline_count(self->picture->backdrop->timeline))
        return NOWHERE;

    guint row = 0;
    const TlTrace *trace =
        tl_timeline_locate(self->picture->backdrop->timeline, self->cursor, &row);
    TlPoint at =
        trace->sensed != NULL && !isnan(trace->sensed[row].x) ? trace->sensed[row] : trace->at[row];
    return isnan(at.x) ? NOWHERE : tl_frame_to_lonlat(self->picture->review->frame, at);
}

static guint find_target(const TlReviewPicture *picture, TlLonLat place)
{
    TlView world = {.scale = 1};

    if (picture == NULL || !tl_lonlat_is_valid(place))
        return TL_NONE;
    return tl_pins_find(picture->targets, &world, tl_view_locate(&world, place),
                        SAME_TARGET * tl_view_resolution(&world, place.lat));
}

static void on_changed(TlSpotlight *self, TlDesk *desk)
{
    TlReviewPicture *picture = tl_desk_get_picture(desk);

    if (picture == self->picture)
        return;

    g_autoptr(TlReviewPicture) before = self->picture;
    self->picture = picture != NULL ? tl_review_picture_ref(picture) : NULL;
    if (picture == NULL || before == NULL || picture->backdrop != before->backdrop)
        self->gap = TL_NONE;
    if (picture == NULL || self->item >= picture->items->len)
        self->item = TL_NONE;
    self->target = find_target(picture, self->target_place);
    self->target_place = self->target != TL_NONE ? tl_spotlight_get_target(self)->place : NOWHERE;
    tl_spotlight_move(self, self->cursor);
    g_signal_emit(self, changed_signal, 0);
}

static void finalize(GObject *object)
{
    g_clear_pointer(&TL_SPOTLIGHT(object)->picture, tl_review_picture_unref);
    G_OBJECT_CLASS(tl_spotlight_parent_class)->finalize(object);
}

static void tl_spotlight_class_init(TlSpotlightClass *class)
{
    G_OBJECT_CLASS(class)->finalize = finalize;
    changed_signal = tl_signal_new(class, "changed");
    moved_signal = tl_signal_new(class, "moved");
}

static void tl_spotlight_init(TlSpotlight *self)
{
    self->check = self->gap = self->target = self->item = TL_NONE;
    self->target_place = NOWHERE;
}

TlSpotlight *tl_spotlight_new(TlDesk *desk)
{
    TlSpotlight *self = g_object_new(TL_TYPE_SPOTLIGHT, NULL);

    tl_follow(desk, "changed", on_changed, self);
    return self;
}

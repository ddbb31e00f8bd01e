#include "ui/review/review-layer.h"

#include "ui/widgets.h"

#define FEW_TARGETS 300 /* these are always rings */
#define RING_ROOM 18.0  /* pixels to the next target */
#define NUMBER_ROOM 40.0
#define NUMBER_OFFSET ((TlPoint){0, -22})
#define LEAST_LANE 3.0 /* pixels to a metre below which the track is paler, as lanes merge */

struct _TlReviewLayer {
    TlMapLayer parent;
    TlReviewPicture *picture;
    TlShow shown; /* of what concerns this sheet */
    guint check;
    TlSheet sheet;
};

G_DEFINE_FINAL_TYPE(TlReviewLayer, tl_review_layer, TL_TYPE_MAP_LAYER)

static double resolution_of(const TlReviewPicture *picture, const TlView *view)
{
    return tl_view_resolution(view, tl_frame_get_origin(picture->review->frame).lat);
}

static void stroke(const TlMapLines *lines, cairo_t *cr, const TlView *view, TlInk ink)
{
    tl_ink_line(cr, ink);
    if (tl_map_lines_are_crowded(lines, view))
        tl_map_lines_plot(lines, cr, view, (int)cairo_get_line_width(cr));
    else
        tl_map_lines_stroke(lines, cr, view);
}

static void draw_ground(TlReviewLayer *self, cairo_t *cr, const TlView *view)
{
    const TlBackdrop *backdrop = self->picture->backdrop;

    if (backdrop->ground != NULL)
        tl_ground_draw(backdrop->ground, cr, view, !(self->shown & TL_SHOW_SENSOR));
    if (!(self->shown & TL_SHOW_TRACK))
        return;

    gboolean lanes_merge = resolution_of(self->picture, view) < LEAST_LANE &&
                           tl_map_lines_are_crowded(backdrop->track, view);
    cairo_push_group(cr);
    stroke(backdrop->track, cr, view,
           self->shown & TL_SHOW_SENSOR ? TL_INK_PALE_TRACK : TL_INK_TRACK);
    cairo_pop_group_to_source(cr);
    /* Beneath, so that it hides no gap. */
    cairo_set_operator(cr, CAIRO_OPERATOR_DEST_OVER);
    cairo_paint_with_alpha(cr, lanes_merge ? 0.25 : 0.7);
}

static TlPoint pixel_of(const GArray *pins, guint index, const TlView *view)
{
    return tl_view_locate_world(view, g_array_index(pins, TlPin, index).world);
}

static void draw_targets(const TlReviewPicture *picture, cairo_t *cr, const TlView *view)
{
    const GArray *targets = picture->targets, *matches = picture->review->matches;
    double resolution = resolution_of(picture, view);

    for (guint i = targets->len; i-- > 0;) {
        TlPoint pixel = pixel_of(targets, i, view);
        double room = g_array_index(targets, TlPin, i).room * resolution;
        char number[16];

        if (!tl_view_shows(view, pixel, NUMBER_ROOM))
            continue;
        if (room < RING_ROOM && targets->len > FEW_TARGETS)
            tl_draw_glyph(cr, view, TL_GLYPH_CROWDED_TARGET,
                          (TlPoint){floor(pixel.x), floor(pixel.y)}, 0);
        else
            tl_draw_glyph(cr, view, TL_GLYPH_TARGET, pixel, 0);
        if (room >= NUMBER_ROOM) {
            g_snprintf(number, sizeof number, "%u",
                       g_array_index(picture->review->targets, TlTarget, i).number);
            tl_draw_label(cr, view, number, tl_point_add(pixel, NUMBER_OFFSET));
        }
    }
    for (guint i = 0; i < matches->len; i++)
        tl_draw_glyph(cr, view,
                      g_array_index(matches, TlMatch, i).target == TL_NO_TARGET
                          ? TL_GLYPH_MISSED_ITEM
                          : TL_GLYPH_ITEM,
                      pixel_of(picture->items, i, view), 0);
}

static void draw_findings(TlReviewLayer *self, cairo_t *cr, const TlView *view)
{
    const TlReviewPicture *picture = self->picture;

    if (self->check != TL_NONE) {
        stroke(picture->breaches[self->check], cr, view, TL_INK_BREACH);
        for (guint i = 0; i < picture->spots[self->check]->len; i++)
            tl_draw_glyph(cr, view, TL_GLYPH_BREACH, pixel_of(picture->spots[self->check], i, view),
                          0);
    }
    if (self->shown & TL_SHOW_TARGETS)
        draw_targets(picture, cr, view);
}

static void draw(TlMapLayer *layer, cairo_t *cr, const TlView *view)
{
    TlReviewLayer *self = TL_REVIEW_LAYER(layer);
    const TlReviewPicture *picture = self->picture;

    if (picture == NULL)
        return;
    if (self->sheet == TL_SHEET_FINDINGS)
        draw_findings(self, cr, view);
    else if (self->sheet == TL_SHEET_GROUND)
        draw_ground(self, cr, view);
    else if ((self->shown & TL_SHOW_SENSOR) && picture->backdrop->mosaic != NULL)
        tl_mosaic_draw(picture->backdrop->mosaic, &picture->review->palette, cr, view);
}

static gboolean look_alike(TlSheet sheet, const TlReviewPicture *a, const TlReviewPicture *b)
{
    if (a == NULL || b == NULL || sheet == TL_SHEET_FINDINGS)
        return a == b;

    const TlPalette *one = &a->review->palette, *other = &b->review->palette;
    return a->backdrop == b->backdrop &&
           (sheet == TL_SHEET_GROUND || (one->low == other->low && one->high == other->high));
}

static void update(TlReviewLayer *self, TlSpotlight *spotlight)
{
    static const TlShow CONCERNS[] = {
        [TL_SHEET_SENSOR] = TL_SHOW_SENSOR,
        [TL_SHEET_GROUND] = TL_SHOW_SENSOR | TL_SHOW_TRACK,
        [TL_SHEET_FINDINGS] = TL_SHOW_FAULTS | TL_SHOW_TARGETS,
    };
    g_autoptr(TlReviewPicture) before = self->picture;
    TlShow shown = spotlight->shown & CONCERNS[self->sheet];
    guint check = shown & TL_SHOW_FAULTS ? spotlight->check : TL_NONE;

    self->picture = spotlight->picture != NULL ? tl_review_picture_ref(spotlight->picture) : NULL;
    if (shown != self->shown || check != self->check ||
        !look_alike(self->sheet, before, self->picture))
        tl_map_layer_redraw(self);
    self->shown = shown;
    self->check = check;
}

static void finalize(GObject *object)
{
    g_clear_pointer(&TL_REVIEW_LAYER(object)->picture, tl_review_picture_unref);
    G_OBJECT_CLASS(tl_review_layer_parent_class)->finalize(object);
}

static void tl_review_layer_class_init(TlReviewLayerClass *class)
{
    G_OBJECT_CLASS(class)->finalize = finalize;
    TL_MAP_LAYER_CLASS(class)->draw = draw;
}

static void tl_review_layer_init(TlReviewLayer *self)
{
    self->check = TL_NONE;
}

GtkWidget *tl_review_layer_new(ShumateViewport *viewport, TlSpotlight *spotlight, TlSheet sheet)
{
    TlReviewLayer *self = g_object_new(TL_TYPE_REVIEW_LAYER, "viewport", viewport, NULL);

    self->sheet = sheet;
    /* The findings have words, whose fonts each thread would load for itself. */
    if (sheet != TL_SHEET_FINDINGS)
        tl_map_layer_use_threads(self);
    tl_follow(spotlight, "changed", update, self);
    return GTK_WIDGET(self);
}

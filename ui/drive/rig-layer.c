#include "ui/drive/rig-layer.h"

#include <glib/gi18n.h>

#include "ui/map/lines.h"
#include "ui/map/site-layer.h"
#include "ui/units.h"
#include "ui/widgets.h"

/* Pixels of rig below which a mark stands for it. Up to three times that, it has a ring. */
#define LEAST_WIDTH 7.0

#define RING 13.0       /* pixels */
#define LABEL_ROOM 90.0 /* pixels */

struct _TlRigLayer {
    TlMapLayer parent;
    TlSession *session;
    TlRig rig;
    GArray *approach; /* that is on show, or NULL */
    const GArray *trace;
    TlRole role;
    TlGeoPose goal;
    char *goal_name; /* NULL for none */
};

G_DEFINE_FINAL_TYPE(TlRigLayer, tl_rig_layer, TL_TYPE_MAP_LAYER)

static void draw_places(const GArray *places, gboolean closed, TlInk ink, cairo_t *cr,
                        const TlView *view)
{
    g_autoptr(TlMapLines) lines = tl_map_lines_new();

    if (places == NULL)
        return;
    tl_map_lines_add(lines, (const TlLonLat *)places->data, places->len, closed);
    tl_map_lines_draw(lines, cr, view, ink);
}

static void draw(TlMapLayer *layer, cairo_t *cr, const TlView *view)
{
    TlRigLayer *self = TL_RIG_LAYER(layer);

    draw_places(self->approach, FALSE, TL_INK_APPROACH, cr, view);
    draw_places(self->trace, TRUE, tl_role_ink(self->role), cr, view);
}

/* Corners in metres, ahead of and to the left of the pose, each with its mirror image. */
static void outline(cairo_t *cr, TlPose pose, double resolution, const TlPoint *half, guint count)
{
    TlPoint ahead = tl_point_unit(pose.heading), left = tl_point_left(ahead);

    cairo_new_sub_path(cr);
    for (guint i = 0; i < 2 * count; i++) {
        TlPoint corner = half[i < count ? i : 2 * count - 1 - i];
        TlPoint at = tl_point_step(tl_point_step(pose.at, ahead, corner.x), left,
                                   i < count ? corner.y : -corner.y);

        cairo_line_to(cr, at.x * resolution, -at.y * resolution);
    }
    cairo_close_path(cr);
}

static void paint(cairo_t *cr, TlInk fill, gboolean is_fresh)
{
    tl_ink_fill(cr, is_fresh ? fill : TL_INK_STALE);
    cairo_fill_preserve(cr);
    tl_ink_line(cr, is_fresh ? TL_INK_TEXT : TL_INK_STALE);
    cairo_set_line_width(cr, 1.5);
    cairo_stroke(cr);
}

/* What is only estimated is hollow and dashed. */
static void paint_trailer(cairo_t *cr, TlInk fill, gboolean is_fresh, gboolean is_estimated)
{
    if (!is_estimated) {
        paint(cr, fill, is_fresh);
        return;
    }
    tl_ink_line(cr, is_fresh ? TL_INK_TEXT : TL_INK_STALE);
    cairo_set_line_width(cr, 1.5);
    cairo_set_dash(cr, (double[]){3, 3}, 2, 0);
    cairo_stroke(cr);
}

/* About the trailer's axle. The rig has widths and no lengths, so its bodies are squarish. */
static void draw_rig(const TlRig *rig, const TlStatus *status, double resolution, gboolean is_fresh,
                     cairo_t *cr)
{
    const TlSample *sample = &status->sample;
    gboolean is_estimated = status->is_estimated && rig->tongue > 0;
    TlRigPose pose =
        tl_rig_pose(rig, (TlPose){{0, 0}, tl_heading_from_compass(sample->trailer.heading_deg)},
                    isfinite(sample->hitch_deg) ? tl_radians(sample->hitch_deg) : 0);
    double side = fmax(rig->width, 0.2) / 2, reach = rig->swath / 2;

    if (!isfinite(sample->trailer.heading_deg)) {
        cairo_arc(cr, 0, 0, RING / 2, 0, TL_TAU);
        paint(cr, TL_INK_RIG, is_fresh);
        return;
    }
    if (2 * side * resolution < LEAST_WIDTH) {
        cairo_arc(cr, 0, 0, RING, 0, TL_TAU);
        paint(cr, TL_INK_PAPER, is_fresh);
        outline(cr, (TlPose){{0, 0}, pose.robot.heading}, RING,
                (TlPoint[]){{0.85, 0}, {-0.6, 0.6}, {-0.3, 0}}, 3);
        paint(cr, TL_INK_RIG, is_fresh);
        return;
    }
    if (2 * side * resolution < 3 * LEAST_WIDTH) {
        TlPoint middle = tl_point_between(pose.trailer.at, pose.robot.at, 0.5);

        cairo_arc(cr, middle.x * resolution, -middle.y * resolution,
                  (hypot(middle.x, middle.y) + 2 * side) * resolution, 0, TL_TAU);
        tl_ink_line(cr, is_fresh ? TL_INK_RIG : TL_INK_STALE);
        cairo_set_line_width(cr, 3);
        cairo_stroke(cr);
    }
    cairo_move_to(cr, 0, 0);
    cairo_line_to(cr, pose.hitch.x * resolution, -pose.hitch.y * resolution);
    cairo_line_to(cr, pose.robot.at.x * resolution, -pose.robot.at.y * resolution);
    tl_ink_line(cr, is_fresh ? TL_INK_TEXT : TL_INK_STALE);
    cairo_stroke(cr);
    if (rig->tongue > 0) {
        outline(cr, pose.trailer, resolution, (TlPoint[]){{0.6 * side, side}, {-0.6 * side, side}},
                2);
        paint_trailer(cr, TL_INK_PAPER, is_fresh, is_estimated);
        cairo_arc(cr, pose.hitch.x * resolution, -pose.hitch.y * resolution, 2.5, 0, TL_TAU);
        paint(cr, TL_INK_PAPER, is_fresh);
    }
    outline(cr, pose.robot, resolution,
            (TlPoint[]){{1.3 * side, 0}, {0.5 * side, side}, {-side, side}}, 3);
    paint(cr, TL_INK_RIG, is_fresh);
    outline(cr, pose.trailer, resolution, (TlPoint[]){{0.1 * side, reach}, {-0.1 * side, reach}},
            2);
    paint_trailer(cr, TL_INK_TEXT, is_fresh, is_estimated);
}

/* A new string that says why the rig may not be where it is drawn; or NULL. */
static char *doubt(TlSession *session)
{
    const TlSample *sample = &tl_session_status(session)->sample;

    if (!tl_session_is_live(session)) {
        g_autofree char *age = tl_format_duration(tl_link_get_age(tl_session_get_link(session)));
        return g_strdup_printf(_("%s ago"), age);
    }
    if (tl_sample_is_placed(sample))
        return NULL;
    return g_strdup(sample->fix == TL_FIX_RTK ? _("No heading") : tl_fix_describe(sample->fix));
}

static void snapshot_goal(TlRigLayer *self, GtkSnapshot *snapshot)
{
    TlView view = tl_map_layer_get_view(self);
    TlPoint at = tl_view_locate(&view, self->goal.at);
    graphene_rect_t box = GRAPHENE_RECT_INIT(floor(at.x - LABEL_ROOM), floor(at.y - LABEL_ROOM),
                                             2 * LABEL_ROOM, 2 * LABEL_ROOM);

    if (!graphene_rect_intersection(&box, &GRAPHENE_RECT_INIT(0, 0, view.width, view.height), &box))
        return;

    cairo_t *cr = gtk_snapshot_append_cairo(snapshot, &box);
    double heading = tl_heading_from_compass(self->goal.heading_deg);
    tl_draw_glyph(cr, &view, TL_GLYPH_START, at, heading);
    tl_draw_label(cr, &view, self->goal_name,
                  (TlPoint){at.x, at.y + copysign(2 * RING, sin(heading))});
    cairo_destroy(cr);
}

/* The rig moves in every frame, and so is kept out of the layer's tiles. */
static void snapshot(GtkWidget *widget, GtkSnapshot *snapshot)
{
    TlRigLayer *self = TL_RIG_LAYER(widget);
    const TlStatus *status = tl_session_status(self->session);

    if (self->approach != NULL || self->trace != NULL)
        GTK_WIDGET_CLASS(tl_rig_layer_parent_class)->snapshot(widget, snapshot);
    if (self->goal_name != NULL)
        snapshot_goal(self, snapshot);
    if (status == NULL || !tl_lonlat_is_valid(status->sample.trailer.at))
        return;

    const TlRig *rig = &self->rig;
    TlView view = tl_map_layer_get_view(self);
    TlPoint at = tl_view_locate(&view, status->sample.trailer.at);
    double resolution = tl_view_resolution(&view, status->sample.trailer.at.lat);
    double reach =
        (rig->tongue + rig->hitch_offset + rig->width + rig->swath / 2) * resolution + LABEL_ROOM;
    graphene_rect_t box = GRAPHENE_RECT_INIT(floor(at.x - reach), floor(at.y - reach),
                                             ceil(2 * reach), ceil(2 * reach));
    if (!graphene_rect_intersection(&box, &GRAPHENE_RECT_INIT(0, 0, view.width, view.height), &box))
        return;

    g_autofree char *label = doubt(self->session);
    cairo_t *cr = gtk_snapshot_append_cairo(snapshot, &box);
    cairo_save(cr);
    cairo_translate(cr, at.x, at.y);
    draw_rig(rig, status, resolution, label == NULL, cr);
    cairo_restore(cr);
    if (label == NULL && status->is_estimated && rig->tongue > 0)
        label = g_strdup(_("Trailer estimated"));
    /* On the side where the robot is not. */
    double below = cos(tl_radians(status->sample.trailer.heading_deg)) < 0 ? -2 * RING : 2 * RING;
    if (label != NULL)
        tl_draw_label(cr, &view, label, (TlPoint){at.x, at.y + below});
    cairo_destroy(cr);
}

static void on_status(TlRigLayer *self)
{
    const TlLinkView *view = tl_session_view(self->session);
    GArray *approach =
        view != NULL && view->status.state == TL_STATE_APPROACHING ? view->approach : NULL;

    if (approach != self->approach) {
        g_clear_pointer(&self->approach, g_array_unref);
        self->approach = approach != NULL ? g_array_ref(approach) : NULL;
        tl_map_layer_redraw(self);
    }
    gtk_widget_queue_draw(GTK_WIDGET(self));
}

static void on_dispatched(TlRigLayer *self, TlDispatch *dispatch)
{
    const TlOrders *orders = tl_dispatch_get_orders(dispatch);

    if (orders != NULL)
        self->rig = orders->picture->plan->mission->rig;
    if (tl_session_is_cart(self->session))
        self->rig.tongue = self->rig.hitch_offset = 0;
}

void tl_rig_layer_set_goal(TlRigLayer *self, TlGeoPose goal, const char *name)
{
    g_free(self->goal_name);
    self->goal = goal;
    self->goal_name = g_strdup(name);
    gtk_widget_queue_draw(GTK_WIDGET(self));
}

void tl_rig_layer_set_trace(TlRigLayer *self, const GArray *places, TlRole role)
{
    self->trace = places;
    self->role = role;
    tl_map_layer_redraw(self);
}

static void finalize(GObject *object)
{
    g_clear_pointer(&TL_RIG_LAYER(object)->approach, g_array_unref);
    g_free(TL_RIG_LAYER(object)->goal_name);
    g_object_unref(TL_RIG_LAYER(object)->session);
    G_OBJECT_CLASS(tl_rig_layer_parent_class)->finalize(object);
}

static void tl_rig_layer_class_init(TlRigLayerClass *class)
{
    G_OBJECT_CLASS(class)->finalize = finalize;
    GTK_WIDGET_CLASS(class)->snapshot = snapshot;
    TL_MAP_LAYER_CLASS(class)->draw = draw;
}

static void tl_rig_layer_init(TlRigLayer *self)
{
    self->rig = tl_rig_default();
}

TlRigLayer *tl_rig_layer_new(ShumateViewport *viewport, TlSession *session, TlDispatch *dispatch)
{
    TlRigLayer *self = g_object_new(TL_TYPE_RIG_LAYER, "viewport", viewport, NULL);

    self->session = g_object_ref(session);
    tl_follow(session, "status", on_status, self);
    tl_follow(dispatch, "changed", on_dispatched, self);
    return self;
}

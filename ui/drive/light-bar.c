#include "ui/drive/light-bar.h"

#include <glib/gi18n.h>

#include "ui/widgets.h"

#define LIGHTS 8          /* to each side */
#define IN_TOLERANCE 4    /* of those, that are lit where a pass is about to stop counting */
#define WIDEST_LIGHT 56.0 /* pixels */

struct _TlLightBar {
    GtkBox parent;
    TlSession *session;
    TlRecord *record;
    TlDispatch *dispatch;
    TlRigLayer *layer;
    GtkLabel *pass, *pass_detail, *order, *next, *next_detail;
    GtkWidget *lights;
    gboolean is_active;

    TlPassGuide *guide; /* or NULL */
    gboolean counts_trails;
    guint trails, crossbars; /* that it has had; the second of the last trail */

    gboolean is_guiding;
    TlGuidance guidance;
    int lit; /* to the left; negative to the right */
};

G_DEFINE_FINAL_TYPE(TlLightBar, tl_light_bar, GTK_TYPE_BOX)

static void paint(cairo_t *cr, gboolean is_lit, const char *colour)
{
    GdkRGBA fill;

    gdk_rgba_parse(&fill, is_lit ? colour : "#fff");
    gdk_cairo_set_source_rgba(cr, &fill);
    cairo_close_path(cr);
    cairo_fill_preserve(cr);
    gdk_rgba_parse(&fill, is_lit ? "#000" : "#999");
    gdk_cairo_set_source_rgba(cr, &fill);
    cairo_set_line_width(cr, is_lit ? 2.5 : 1);
    cairo_stroke(cr);
}

static void draw_arrow(cairo_t *cr, double bearing, double size)
{
    static const TlPoint ARROW[] = {{0, -1},       {0.75, 0},  {0.28, 0}, {0.28, 0.95},
                                    {-0.28, 0.95}, {-0.28, 0}, {-0.75, 0}};

    cairo_rotate(cr, -bearing);
    for (guint i = 0; i < G_N_ELEMENTS(ARROW); i++)
        cairo_line_to(cr, ARROW[i].x * size, ARROW[i].y * size);
    paint(cr, TRUE, "#000");
}

/* Arrowheads fill from the middle, towards the side to steer to. */
static void draw_lights(GtkDrawingArea *area, cairo_t *cr, int width, int height, gpointer data)
{
    TlLightBar *self = data;
    gboolean is_on_pass = self->is_guiding && self->guidance.state == TL_GUIDE_ON_PASS;
    double pitch = fmin(width / (2 * LIGHTS + 1.0), WIDEST_LIGHT), half = height / 2.0 - 2;

    cairo_translate(cr, width / 2.0, height / 2.0);
    cairo_set_line_join(cr, CAIRO_LINE_JOIN_ROUND);
    if (self->is_guiding && self->guidance.state == TL_GUIDE_BETWEEN) {
        draw_arrow(cr, self->guidance.bearing, half);
        return;
    }
    cairo_rectangle(cr, -0.4 * pitch, -half, 0.8 * pitch, 2 * half);
    paint(cr, is_on_pass && self->lit == 0, "#007a3d");
    for (int side = -1; side <= 1; side += 2) {
        for (int i = 1; i <= LIGHTS; i++) {
            cairo_move_to(cr, -side * (i + 0.42) * pitch, 0);
            cairo_line_to(cr, -side * (i - 0.38) * pitch, half);
            cairo_line_to(cr, -side * (i - 0.38) * pitch, -half);
            paint(cr, is_on_pass && side * self->lit >= i, i > IN_TOLERANCE ? "#c01c28" : "#000");
        }
    }
}

static void forget(TlLightBar *self)
{
    g_clear_pointer(&self->guide, tl_pass_guide_free);
    self->trails = self->crossbars = 0;
}

/* Brings the guide level with the plan and with what has been walked. */
static void catch_up(TlLightBar *self)
{
    const TlOrders *orders = tl_dispatch_get_orders(self->dispatch);
    TlPlan *plan =
        orders != NULL && tl_session_is_cart(self->session) ? orders->picture->plan : NULL;
    const GPtrArray *trails = tl_record_get_trails(self->record);
    gboolean counts = tl_dispatch_get_run_mission(self->dispatch) != NULL ||
                      tl_dispatch_continues(self->dispatch);

    if (self->guide != NULL &&
        (tl_pass_guide_get_plan(self->guide) != plan || counts != self->counts_trails))
        forget(self);
    if (plan == NULL)
        return;
    if (self->guide == NULL)
        self->guide = tl_pass_guide_new(plan);
    self->counts_trails = counts;
    for (guint i = MAX(self->trails, 1) - 1; counts && i < trails->len; i++) {
        const GArray *crossbars = tl_trail_get_crossbars(trails->pdata[i]);

        tl_pass_guide_add_crossbars(self->guide, crossbars, i < self->trails ? self->crossbars : 0);
        self->trails = i + 1;
        self->crossbars = crossbars->len;
    }
}

static char *format_distance(double metres)
{
    if (metres >= 999.5)
        return g_strdup_printf(_("%'.1f km"), metres / 1000);
    return g_strdup_printf(_("%.*f m"), metres < 9.95, metres);
}

static const char *name_side(double bearing)
{
    if (fabs(bearing) < G_PI / 6)
        return _("ahead");
    if (fabs(bearing) > 5 * G_PI / 6)
        return _("behind");
    return bearing > 0 ? _("to the left") : _("to the right");
}

/* Why there is no guidance, or NULL. */
static char *find_hindrance(TlLightBar *self, const TlSample *sample)
{
    if (!tl_session_is_live(self->session))
        return g_strdup(_("No signal from the receiver"));
    if (sample->fix != TL_FIX_RTK)
        return g_strdup_printf(_("%s: wait"), tl_fix_describe(sample->fix));
    if (self->guide == NULL)
        return g_strdup(_("No plan"));
    if (tl_dispatch_is_outdated(self->dispatch))
        return g_strdup(_("The site has changed"));
    return tl_sample_is_placed(sample) ? NULL : g_strdup(_("Move a little forwards"));
}

static char *word_order(const TlLightBar *self)
{
    const TlGuidance *guidance = &self->guidance;
    g_autofree char *distance = format_distance(guidance->distance);

    if (guidance->state == TL_GUIDE_DONE)
        return g_strdup(_("Every pass is done"));
    if (guidance->state == TL_GUIDE_BETWEEN)
        return g_strdup_printf(_("Pass %u: %s %s"), guidance->next, distance,
                               name_side(guidance->bearing));
    if (self->lit == 0)
        return g_strdup(_("On line"));
    return g_strdup_printf(self->lit > 0 ? _("Go left %.0f cm") : _("Go right %.0f cm"),
                           100 * fabs(guidance->offset));
}

static void show_pass(TlLightBar *self, gboolean is_recording)
{
    gboolean is_on_pass = self->is_guiding && self->guidance.pass != 0;
    g_autofree char *left = format_distance(self->guidance.to_end);

    tl_label_take(self->pass,
                  is_on_pass ? g_strdup_printf(_("Pass %u"), self->guidance.pass) : g_strdup(""));
    tl_label_take(self->pass_detail, !is_recording ? g_strdup(_("NOT RECORDING"))
                                     : is_on_pass  ? g_strdup_printf(_("%s to go"), left)
                                                   : g_strdup(""));
    tl_widget_set_class(self->pass_detail, "idle", !is_recording);
}

static void show_next(TlLightBar *self)
{
    const TlGuidance *guidance = &self->guidance;
    gboolean has_next = self->is_guiding && guidance->next != 0;
    gboolean is_on_pass = self->is_guiding && guidance->pass != 0;
    g_autofree char *name = has_next ? g_strdup_printf(_("Pass %u"), guidance->next) : NULL;

    tl_label_take(self->next, !is_on_pass ? g_strdup("")
                              : has_next  ? g_strdup_printf(_("Next: %u"), guidance->next)
                                          : g_strdup(_("The last")));
    tl_label_take(self->next_detail,
                  g_strdup(is_on_pass && has_next ? name_side(guidance->bearing) : ""));
    tl_rig_layer_set_goal(
        self->layer,
        has_next ? tl_frame_pose_to_geo(tl_pass_guide_get_plan(self->guide)->frame, guidance->entry)
                 : (TlGeoPose){0},
        name);
}

static void update(TlLightBar *self)
{
    gboolean is_shown = self->is_active && tl_session_is_cart(self->session);

    gtk_widget_set_visible(GTK_WIDGET(self), is_shown);
    if (!is_shown) {
        if (self->is_guiding)
            tl_rig_layer_set_goal(self->layer, (TlGeoPose){0}, NULL);
        self->is_guiding = FALSE;
        return;
    }
    catch_up(self);

    const TlStatus *status = tl_session_status(self->session);
    char *hindrance = find_hindrance(self, &status->sample);
    self->is_guiding = hindrance == NULL;
    if (self->is_guiding) {
        TlFrame *frame = tl_pass_guide_get_plan(self->guide)->frame;
        double step = tl_pass_guide_get_tolerance(self->guide) / IN_TOLERANCE;

        self->guidance = tl_pass_guide_follow(
            self->guide, tl_frame_pose_to_local(frame, status->sample.trailer));
        double lights = self->guidance.pass != 0 ? -self->guidance.offset / step : 0;
        self->lit =
            fabs(lights) < 0.5 ? 0 : (int)copysign(fmin(ceil(fabs(lights)), LIGHTS), lights);
    }
    tl_label_take(self->order, self->is_guiding ? word_order(self) : hindrance);
    show_pass(self, status->state == TL_STATE_DRIVING);
    show_next(self);
    gtk_widget_queue_draw(self->lights);
}

void tl_light_bar_set_active(TlLightBar *self, gboolean is_active)
{
    self->is_active = is_active;
    update(self);
}

TlGuideTally tl_light_bar_get_tally(TlLightBar *self)
{
    return self->guide != NULL ? tl_pass_guide_tally(self->guide) : (TlGuideTally){0};
}

static void finalize(GObject *object)
{
    forget(TL_LIGHT_BAR(object));
    G_OBJECT_CLASS(tl_light_bar_parent_class)->finalize(object);
}

static void tl_light_bar_class_init(TlLightBarClass *class)
{
    GtkWidgetClass *widget = GTK_WIDGET_CLASS(class);

    G_OBJECT_CLASS(class)->finalize = finalize;
    gtk_widget_class_set_template_from_resource(widget, TL_RESOURCE("ui/light-bar.ui"));
    gtk_widget_class_bind_template_child(widget, TlLightBar, pass);
    gtk_widget_class_bind_template_child(widget, TlLightBar, pass_detail);
    gtk_widget_class_bind_template_child(widget, TlLightBar, order);
    gtk_widget_class_bind_template_child(widget, TlLightBar, next);
    gtk_widget_class_bind_template_child(widget, TlLightBar, next_detail);
    gtk_widget_class_bind_template_child(widget, TlLightBar, lights);
}

static void tl_light_bar_init(TlLightBar *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    gtk_drawing_area_set_draw_func(GTK_DRAWING_AREA(self->lights), draw_lights, self, NULL);
}

TlLightBar *tl_light_bar_new(TlSession *session, TlRecord *record, TlDispatch *dispatch,
                             TlRigLayer *layer)
{
    TlLightBar *self = g_object_new(TL_TYPE_LIGHT_BAR, NULL);

    self->session = session;
    self->record = record;
    self->dispatch = dispatch;
    self->layer = layer;
    tl_follow(session, "status", update, self);
    tl_follow(record, "loaded", forget, self);
    return self;
}

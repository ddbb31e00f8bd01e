#include "ui/drive/manual-page.h"

#include <glib/gi18n.h>

#include "core/model/site-edit.h"
#include "ui/units.h"
#include "ui/widgets.h"

#define TRACE_STEP 0.25 /* m */
#define LONG_LEAP                                                                                  \
    3.0 /* m of outline that were not driven, and that the operator should look at                 \
         */

struct _TlManualPage {
    AdwBin parent;
    const TlDriveContext *context;
    TlHands *hands;
    GtkLabel *state, *gamepad, *traced;
    GtkRange *speed;
    GtkWidget *driving, *begin, *end;

    GArray *trace; /* of TlLonLat; NULL unless a shape is being recorded */
    TlRole role;
    double length;
};

G_DEFINE_FINAL_TYPE(TlManualPage, tl_manual_page, ADW_TYPE_BIN)

static const char *describe_state(TlManualPage *self)
{
    const TlStatus *status = tl_session_status(self->context->session);

    if (status == NULL)
        return _("Connect to a robot first");
    if (!tl_session_can_command(self->context->session))
        return _("This station has no link, or no control");
    if (status->state == TL_STATE_STOPPED)
        return _("Clear the Stop first");
    if (tl_robot_state_is_automatic(status->state))
        return _("Pause the run first");
    if (status->arming == TL_ARMING_DISARMED)
        return _("Arm the rover first");
    if (tl_hands_are_spent(self->hands))
        return _("Let go, and then hold again");
    return tl_hands_are_driving(self->hands) ? _("Driving by hand") : _("Hold Shift to drive");
}

static void update(TlManualPage *self)
{
    const char *gamepad = tl_hands_get_gamepad(self->hands);
    g_autofree char *length = tl_format_length(self->length);

    gtk_widget_set_visible(self->driving,
                           tl_session_get_link(self->context->session) == NULL ||
                               tl_session_can(self->context->session, TL_CAN_MANUAL));
    tl_label_take(self->state, g_strdup(describe_state(self)));
    tl_widget_set_class(self->state, "active", tl_hands_are_driving(self->hands));
    tl_label_take(self->gamepad, gamepad != NULL ? g_strdup_printf(_("Gamepad: %s"), gamepad)
                                                 : g_strdup(_("No gamepad is plugged in")));
    gtk_widget_set_visible(self->begin, self->trace == NULL);
    gtk_widget_set_sensitive(self->begin, tl_session_is_live(self->context->session));
    gtk_widget_set_visible(self->end, self->trace != NULL);
    tl_label_take(
        self->traced,
        self->trace != NULL
            ? g_strdup_printf(_("%s recorded. Go on until the sensor is back where it began."),
                              length)
            : g_strdup(_("The sensor’s track becomes the outline.")));
}

static TlLonLat traced_at(const TlManualPage *self, guint index)
{
    return g_array_index(self->trace, TlLonLat, index);
}

static void on_status(TlManualPage *self)
{
    const TlStatus *status = tl_session_status(self->context->session);

    if (self->trace == NULL || status == NULL || !tl_sample_is_placed(&status->sample))
        return;

    TlLonLat place = status->sample.trailer.at;
    double step =
        self->trace->len > 0 ? tl_lonlat_distance(traced_at(self, self->trace->len - 1), place) : 0;
    if (self->trace->len > 0 && step < TRACE_STEP)
        return;
    g_array_append_val(self->trace, place);
    self->length += step;
    tl_rig_layer_set_trace(self->context->rig_layer, self->trace, self->role);
}

static void begin(TlManualPage *self, TlRole role)
{
    self->trace = g_array_new(FALSE, FALSE, sizeof(TlLonLat));
    self->role = role;
    self->length = 0;
    update(self);
}

static void on_field(TlManualPage *self)
{
    begin(self, TL_ROLE_FIELD);
}

static void on_obstacle(TlManualPage *self)
{
    begin(self, TL_ROLE_OBSTACLE);
}

static void on_discard(TlManualPage *self)
{
    tl_rig_layer_set_trace(self->context->rig_layer, NULL, self->role);
    g_clear_pointer(&self->trace, g_array_unref);
    update(self);
}

static void on_finish(TlManualPage *self)
{
    double leap = 0;
    TlShape *shape = tl_shape_new_from_track(self->role, (const TlLonLat *)self->trace->data,
                                             self->trace->len, &leap);

    if (shape == NULL) {
        tl_toast(self, _("The track does not go round anything yet"));
        return;
    }

    TlMission *edited = tl_document_edit(self->context->document);
    g_ptr_array_add(edited->site->shapes, shape);
    tl_document_commit(self->context->document, edited);
    on_discard(self);
    if (leap > LONG_LEAP) {
        g_autofree char *length = tl_format_length(leap);
        g_autofree char *text = g_strdup_printf(
            _("%s of the outline is a straight line that was not driven. Check it."), length);
        adw_toast_set_timeout(tl_toast(self, text), 0);
    }
}

static void on_speed(TlManualPage *self)
{
    if (self->hands != NULL)
        tl_hands_set_top_speed(self->hands, gtk_range_get_value(self->speed));
}

TlHands *tl_manual_page_get_hands(TlManualPage *self)
{
    return self->hands;
}

static void finalize(GObject *object)
{
    g_clear_pointer(&TL_MANUAL_PAGE(object)->trace, g_array_unref);
    g_object_unref(TL_MANUAL_PAGE(object)->hands);
    G_OBJECT_CLASS(tl_manual_page_parent_class)->finalize(object);
}

static void tl_manual_page_class_init(TlManualPageClass *class)
{
    GtkWidgetClass *widget = GTK_WIDGET_CLASS(class);

    G_OBJECT_CLASS(class)->finalize = finalize;
    gtk_widget_class_set_template_from_resource(widget, TL_RESOURCE("ui/manual-page.ui"));
    gtk_widget_class_bind_template_child(widget, TlManualPage, state);
    gtk_widget_class_bind_template_child(widget, TlManualPage, gamepad);
    gtk_widget_class_bind_template_child(widget, TlManualPage, traced);
    gtk_widget_class_bind_template_child(widget, TlManualPage, speed);
    gtk_widget_class_bind_template_child(widget, TlManualPage, driving);
    gtk_widget_class_bind_template_child(widget, TlManualPage, begin);
    gtk_widget_class_bind_template_child(widget, TlManualPage, end);
    gtk_widget_class_bind_template_callback(widget, on_field);
    gtk_widget_class_bind_template_callback(widget, on_obstacle);
    gtk_widget_class_bind_template_callback(widget, on_discard);
    gtk_widget_class_bind_template_callback(widget, on_finish);
    gtk_widget_class_bind_template_callback(widget, on_speed);
}

static void tl_manual_page_init(TlManualPage *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
}

GtkWidget *tl_manual_page_new(const TlDriveContext *context)
{
    TlManualPage *self = g_object_new(TL_TYPE_MANUAL_PAGE, "name", "manual", NULL);

    self->context = context;
    self->hands = tl_hands_new(context->session, GTK_WINDOW(context->window), GTK_WIDGET(self));
    tl_follow(context->session, "status", on_status, self);
    tl_follow(self->hands, "changed", update, self);
    on_speed(self);
    update(self);
    return GTK_WIDGET(self);
}

#include "ui/drive/steering-page.h"

#include <glib/gi18n.h>

#include "core/base/number.h"
#include "core/motion/gains.h"
#include "ui/widgets.h"

struct _TlSteeringPage {
    AdwBin parent;
    const TlDriveContext *context;
    GtkLabel *heading, *offset, *trailer, *robot, *advice;
    GtkLabel *robot_offset, *trailer_offset, *robot_noise, *trailer_noise, *robot_error;
    GtkSpinButton *bias;
    GtkWidget *hitched;
};

G_DEFINE_FINAL_TYPE(TlSteeringPage, tl_steering_page, ADW_TYPE_BIN)

static char *advise(TlSteeringPage *self, const TlRig *rig, TlGains gains)
{
    const TlLinkView *view = tl_session_view(self->context->session);
    gboolean robot_wins = fabs(tl_gains_bias_offset(gains, rig, TL_ANTENNA_ROBOT, 1)) <
                          fabs(tl_gains_bias_offset(gains, rig, TL_ANTENNA_TRAILER, 1));

    if (rig->tongue == 0)
        return g_strdup(_("This rig has no trailer, and so no hitch to be wrong."));
    return g_strjoin(
        " ",
        robot_wins
            ? _("For steering, the antenna is better on the robot: a hitch bias moves the trailer "
                "less. The bias then shifts the recorded track, so zero the sensor well.")
            : _("The antenna is better on the trailer: a hitch bias moves it less, and the "
                "recorded track shows where it really was."),
        view == NULL                               ? NULL
        : view->robot->antenna == TL_ANTENNA_ROBOT ? _("This rig has it on the robot.")
                                                   : _("This rig has it on the trailer."),
        NULL);
}

static void show_antenna(const TlRig *rig, TlGains gains, TlAntenna antenna, double bias,
                         GtkLabel *offset, GtkLabel *noise)
{
    tl_label_take(
        offset,
        g_strdup_printf(_("%.1f cm"),
                        tl_number_shown(100 * tl_gains_bias_offset(gains, rig, antenna, bias), 1)));
    tl_label_take(noise,
                  g_strdup_printf("%.2f", fabs(tl_gains_heading_noise(gains, rig, antenna))));
}

static void update(TlSteeringPage *self)
{
    const TlMission *mission =
        self->context != NULL ? tl_document_get_mission(self->context->document) : NULL;

    if (mission == NULL || !gtk_widget_get_mapped(GTK_WIDGET(self)))
        return;

    const TlRig *rig = &mission->rig;
    TlGains gains = tl_gains_for(rig, mission->survey.speed);
    double bias = tl_radians(gtk_spin_button_get_value(self->bias));
    tl_label_take(self->heading,
                  g_strdup_printf(_("Steering gains at %.2f m/s"), mission->survey.speed));
    tl_label_take(self->offset, g_strdup_printf("%.2f", gains.offset));
    tl_label_take(self->trailer, g_strdup_printf("%.2f", gains.trailer));
    tl_label_take(self->robot, g_strdup_printf("%.2f", gains.robot));
    gtk_widget_set_visible(self->hitched, rig->tongue > 0);
    show_antenna(rig, gains, TL_ANTENNA_ROBOT, bias, self->robot_offset, self->robot_noise);
    show_antenna(rig, gains, TL_ANTENNA_TRAILER, bias, self->trailer_offset, self->trailer_noise);
    tl_label_take(self->robot_error, g_strdup_printf(_("%.1f cm"), 100 * fabs(bias) * rig->tongue));
    tl_label_take(self->advice, advise(self, rig, gains));
}

static void tl_steering_page_class_init(TlSteeringPageClass *class)
{
    GtkWidgetClass *widget = GTK_WIDGET_CLASS(class);

    gtk_widget_class_set_template_from_resource(widget, TL_RESOURCE("ui/steering-page.ui"));
    gtk_widget_class_bind_template_child(widget, TlSteeringPage, heading);
    gtk_widget_class_bind_template_child(widget, TlSteeringPage, offset);
    gtk_widget_class_bind_template_child(widget, TlSteeringPage, trailer);
    gtk_widget_class_bind_template_child(widget, TlSteeringPage, robot);
    gtk_widget_class_bind_template_child(widget, TlSteeringPage, advice);
    gtk_widget_class_bind_template_child(widget, TlSteeringPage, robot_offset);
    gtk_widget_class_bind_template_child(widget, TlSteeringPage, trailer_offset);
    gtk_widget_class_bind_template_child(widget, TlSteeringPage, robot_noise);
    gtk_widget_class_bind_template_child(widget, TlSteeringPage, trailer_noise);
    gtk_widget_class_bind_template_child(widget, TlSteeringPage, robot_error);
    gtk_widget_class_bind_template_child(widget, TlSteeringPage, bias);
    gtk_widget_class_bind_template_child(widget, TlSteeringPage, hitched);
    gtk_widget_class_bind_template_callback(widget, update);
}

static void tl_steering_page_init(TlSteeringPage *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
}

GtkWidget *tl_steering_page_new(const TlDriveContext *context)
{
    TlSteeringPage *self = g_object_new(TL_TYPE_STEERING_PAGE, NULL);

    self->context = context;
    tl_follow(context->dispatch, "changed", update, self);
    g_signal_connect_after(self, "map", G_CALLBACK(update), NULL);
    return GTK_WIDGET(self);
}

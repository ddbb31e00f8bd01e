#include "ui/drive/robot-bar.h"

#include <glib/gi18n.h>

#include "ui/units.h"
#include "ui/widgets.h"

struct _TlRobotBar {
    GtkBox parent;
    TlSession *session;
    GtkWidget *simulated, *warning, *silence, *clear;
    GtkLabel *link, *fix, *battery, *headline, *advice;
};

G_DEFINE_FINAL_TYPE(TlRobotBar, tl_robot_bar, GTK_TYPE_BOX)

const char *tl_robot_state_describe(const TlStatus *status)
{
    static const char *const STATES[] = {
        [TL_STATE_IDLE] = N_("Standing By"),
        [TL_STATE_PREPARING] = N_("Finding a Way to the Path"),
        [TL_STATE_APPROACHING] = N_("Driving to the Path"),
        [TL_STATE_DRIVING] = N_("Surveying"),
        [TL_STATE_PAUSED] = N_("Paused"),
        [TL_STATE_MANUAL] = N_("Driven by Hand"),
        [TL_STATE_STOPPED] = N_("Stopped"),
    };

    return status->reason == TL_EVENT_FINISHED ? _("Finished") : _(STATES[status->state]);
}

/* Takes `text`. */
static void show_chip(GtkLabel *label, char *text, gboolean is_bad, gboolean is_old)
{
    GtkWidget *chip = gtk_widget_get_parent(GTK_WIDGET(label));

    tl_label_take(label, text);
    tl_widget_set_class(chip, "bad", is_bad && !is_old);
    tl_widget_set_class(chip, "old", is_old);
}

static void show_chips(TlRobotBar *self, const TlSample *sample)
{
    gboolean is_old = !tl_session_is_live(self->session);
    g_autofree char *age = tl_format_duration(tl_link_get_age(tl_session_get_link(self->session)));

    show_chip(self->link, is_old ? g_strdup_printf(_("Silent for %s"), age) : g_strdup(_("Linked")),
              is_old, FALSE);
    show_chip(self->fix, g_strdup(tl_fix_describe(sample->fix)), sample->fix != TL_FIX_RTK, is_old);
    show_chip(self->battery,
              isnan(sample->battery) ? g_strdup("–")
                                     : g_strdup_printf(_("%.0f%%"), sample->battery),
              sample->battery <= tl_session_get_driving(self->session)->min_battery, is_old);
}

static void show_news(TlRobotBar *self, const TlLinkView *view, TlEventKind alarm)
{
    const TlStatus *status = &view->status;
    const char *headline = tl_event_describe(alarm), *advice = tl_event_advise(alarm);

    if (view->owes_stop && !tl_session_is_live(self->session)) {
        headline = _("Stop has not reached the robot");
        advice = _("It is sent as soon as there is a link. Use the robot’s own stop button.");
    } else if (alarm == TL_EVENT_NONE) {
        headline = tl_robot_state_describe(status);
        advice = status->control == TL_CONTROL_YOU ? view->robot->name : _("Watching only");
    } else if (view->state == TL_LINK_FAILED) {
        advice = view->problem;
    } else if (!tl_session_is_live(self->session) && tl_robot_state_is_automatic(status->state)) {
        advice = status->carries_on
                     ? _("The robot carries on by itself, and cannot be stopped from here.")
                     : _("The robot halts by itself 2 s after it last hears its station.");
    } else if (alarm == TL_EVENT_NOT_STORED) {
        advice = view->not_stored;
    }
    tl_label_take(self->headline, g_strdup(headline));
    tl_label_take(self->advice, g_strdup(advice != NULL ? advice : ""));
}

static void update(TlRobotBar *self)
{
    const TlLinkView *view = tl_session_view(self->session);

    gtk_widget_set_visible(GTK_WIDGET(self), view != NULL);
    if (view == NULL)
        return;

    TlEventKind alarm = tl_session_get_alarm(self->session);
    show_chips(self, &view->status.sample);
    show_news(self, view, alarm);
    tl_widget_set_class(self, "alarm", alarm != TL_EVENT_NONE);
    gtk_widget_set_visible(self->warning, alarm != TL_EVENT_NONE);
    gtk_widget_set_visible(self->simulated, view->robot->simulated);
    gtk_widget_set_visible(self->silence, tl_session_is_sounding(self->session));
    gtk_widget_set_visible(self->clear, view->status.state == TL_STATE_STOPPED &&
                                            tl_session_can_command(self->session));
}

static void on_silence(TlRobotBar *self)
{
    tl_session_silence(self->session);
}

static void on_clear(TlRobotBar *self)
{
    tl_session_command(self->session, (TlCommand){TL_DO_CLEAR});
}

static void tl_robot_bar_class_init(TlRobotBarClass *class)
{
    GtkWidgetClass *widget = GTK_WIDGET_CLASS(class);

    gtk_widget_class_set_template_from_resource(widget, TL_RESOURCE("ui/robot-bar.ui"));
    gtk_widget_class_bind_template_child(widget, TlRobotBar, simulated);
    gtk_widget_class_bind_template_child(widget, TlRobotBar, warning);
    gtk_widget_class_bind_template_child(widget, TlRobotBar, silence);
    gtk_widget_class_bind_template_child(widget, TlRobotBar, clear);
    gtk_widget_class_bind_template_child(widget, TlRobotBar, link);
    gtk_widget_class_bind_template_child(widget, TlRobotBar, fix);
    gtk_widget_class_bind_template_child(widget, TlRobotBar, battery);
    gtk_widget_class_bind_template_child(widget, TlRobotBar, headline);
    gtk_widget_class_bind_template_child(widget, TlRobotBar, advice);
    gtk_widget_class_bind_template_callback(widget, on_silence);
    gtk_widget_class_bind_template_callback(widget, on_clear);
}

static void tl_robot_bar_init(TlRobotBar *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
}

GtkWidget *tl_robot_bar_new(TlSession *session)
{
    TlRobotBar *self = g_object_new(TL_TYPE_ROBOT_BAR, NULL);

    self->session = session;
    tl_follow(session, "changed", update, self);
    return GTK_WIDGET(self);
}

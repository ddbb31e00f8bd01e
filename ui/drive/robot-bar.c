#include "ui/drive/robot-bar.h"

#include <glib/gi18n.h>

#include "ui/units.h"
#include "ui/widgets.h"

#define STALE_CORRECTIONS 10.0 /* s */
#define NEWS_LIFE 15.0         /* s for which a vehicle's warning stays in the bar */

struct _TlRobotBar {
    GtkBox parent;
    TlSession *session;
    GtkWidget *stop, *no_stop, *simulated, *warning, *silence, *clear;
    GtkLabel *link, *fix, *corrections, *battery, *arming, *headline, *advice;
};

G_DEFINE_FINAL_TYPE(TlRobotBar, tl_robot_bar, GTK_TYPE_BOX)

const char *tl_robot_state_describe(TlSession *session)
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
    const TlStatus *status = tl_session_status(session);

    if (tl_session_is_cart(session) && status->state != TL_STATE_PAUSED)
        return status->state == TL_STATE_DRIVING ? _("Recording") : _("Not Recording");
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

static void show_corrections(TlRobotBar *self)
{
    TlNtrip *ntrip = tl_session_get_corrections(self->session);

    gtk_widget_set_visible(gtk_widget_get_parent(GTK_WIDGET(self->corrections)), ntrip != NULL);
    if (ntrip == NULL)
        return;

    double age = tl_ntrip_get_age(ntrip);
    g_autofree char *time = isfinite(age) ? tl_format_duration(ceil(age)) : NULL;
    show_chip(self->corrections,
              time != NULL ? g_strdup_printf(_("Corrections %s old"), time)
                           : g_strdup(_("No corrections")),
              age > STALE_CORRECTIONS, FALSE);
}

static void show_arming(TlRobotBar *self, const TlStatus *status)
{
    gtk_widget_set_visible(gtk_widget_get_parent(GTK_WIDGET(self->arming)),
                           status->arming != TL_ARMING_UNKNOWN);
    show_chip(
        self->arming,
        g_strdup_printf(status->arming == TL_ARMING_ARMED ? _("Armed, %s") : _("Disarmed, %s"),
                        status->mode),
        FALSE, !tl_session_is_live(self->session));
}

static const char *find_warning(const TlLinkView *view)
{
    double now = (double)g_get_real_time() / G_USEC_PER_SEC;

    for (guint i = view->messages->len; i-- > 0;) {
        const TlLinkMessage *message = &g_array_index(view->messages, TlLinkMessage, i);

        if (message->severity != TL_SEVERITY_INFO && now - message->time < NEWS_LIFE)
            return message->text;
    }
    return NULL;
}

static const char *advise_person(const TlLinkView *view, TlEventKind alarm)
{
    switch (alarm) {
    case TL_EVENT_LINK_LOST:
        return _("Stand still, and check the receiver and its cable. Nothing is being recorded.");
    case TL_EVENT_FIX_LOST:
        return _("No ground counts without it. Wait for it, and then go over what was missed.");
    case TL_EVENT_NOT_STORED:
        return view->not_stored;
    case TL_EVENT_NONE:
        return _("Towline only guides and records. It cannot stop the vehicle.");
    default:
        return tl_event_advise(alarm);
    }
}

static void show_news(TlRobotBar *self, const TlLinkView *view, TlEventKind alarm)
{
    const TlStatus *status = &view->status;
    const char *headline = tl_event_describe(alarm), *advice = tl_event_advise(alarm);

    if (tl_session_is_cart(self->session)) {
        headline = alarm != TL_EVENT_NONE ? headline : tl_robot_state_describe(self->session);
        advice = advise_person(view, alarm);
    } else if (view->owes_stop && !tl_session_is_live(self->session)) {
        headline = _("Stop has not reached the robot");
        advice = _("It is sent as soon as there is a link. Use the robot’s own stop button.");
    } else if (alarm == TL_EVENT_NONE) {
        headline = tl_robot_state_describe(self->session);
        advice = status->control == TL_CONTROL_YOU ? view->robot->name : _("Watching only");
        advice = find_warning(view) != NULL ? find_warning(view) : advice;
    } else if (view->state == TL_LINK_FAILED) {
        advice = view->problem;
    } else if (!tl_session_is_live(self->session) && tl_robot_state_is_automatic(status->state)) {
        advice = status->carries_on
                     ? _("The robot carries on by itself, and cannot be stopped from here.")
                 : tl_session_can(self->session, TL_CAN_CARRY_ON)
                     ? _("The robot halts by itself 2 s after it last hears its station.")
                     : _("It cannot be stopped from here. Only its own failsafe or stop button can "
                         "halt it.");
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
    gboolean is_cart = tl_session_is_cart(self->session);
    show_chips(self, &view->status.sample);
    show_corrections(self);
    show_arming(self, &view->status);
    show_news(self, view, alarm);
    gtk_widget_set_visible(self->stop, !is_cart);
    gtk_widget_set_visible(self->no_stop, is_cart);
    gtk_widget_set_visible(gtk_widget_get_parent(GTK_WIDGET(self->battery)), !is_cart);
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
    gtk_widget_class_bind_template_child(widget, TlRobotBar, stop);
    gtk_widget_class_bind_template_child(widget, TlRobotBar, no_stop);
    gtk_widget_class_bind_template_child(widget, TlRobotBar, corrections);
    gtk_widget_class_bind_template_child(widget, TlRobotBar, arming);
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

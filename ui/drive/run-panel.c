#include "ui/drive/run-panel.h"

#include <glib/gi18n.h>

#include "core/motion/speed.h"
#include "ui/drive/note-list.h"
#include "ui/drive/robot-bar.h"
#include "ui/units.h"
#include "ui/widgets.h"

typedef enum {
    NO_REMEDY,
    TAKE_CONTROL,
    OPEN_MISSION,
    REPLAN,
    SEND_AGAIN,
    REVIEW
} Remedy;

struct _TlRunPanel {
    GtkBox parent;
    const TlDriveContext *context;
    GtkLabel *title, *left, *note;
    GtkProgressBar *progress;
    GtkButton *go, *remedy;
    GtkWidget *pause, *end, *notice;
    GtkBox *standing;
    Remedy offered;
    char followed[TL_UUID_SIZE]; /* the last run whose mission was opened unasked */
};

G_DEFINE_FINAL_TYPE(TlRunPanel, tl_run_panel, GTK_TYPE_BOX)

static void show_progress(TlRunPanel *self, const TlStatus *status)
{
    const TlOrders *orders = tl_dispatch_get_orders(self->context->dispatch);
    double share = status->reason == TL_EVENT_FINISHED;
    const TlLinkView *view = tl_session_view(self->context->session);
    char *text = NULL;

    if (tl_session_is_cart(self->context->session)) {
        TlGuideTally tally = tl_light_bar_get_tally(self->context->light_bar);

        share = tally.share;
        if (tally.passes > 0)
            text = g_strdup_printf(_("%u of %u done"), tally.done, tally.passes);
    } else if (view->upload_phase != NULL && isfinite(view->uploaded)) {
        share = view->uploaded;
        text = g_strdup(view->upload_phase);
    } else if (orders != NULL && *status->run != '\0') {
        const TlPlan *plan = orders->picture->plan;
        double done = fmax(status->sample.progress, 0);
        g_autofree char *time = tl_format_duration(tl_plan_time_left(plan, done));

        share = fmin(done / plan->length, 1);
        text = g_strdup_printf(_("%.0f%%, %s left"), floor(100 * share), time);
    }
    tl_label_take(self->left, text != NULL ? text : g_strdup(""));
    gtk_progress_bar_set_fraction(self->progress, share);
}

/* What stands in the way that the checks do not show, or NULL. */
static const char *find_notice(TlRunPanel *self, const TlStatus *status, Remedy *remedy)
{
    TlDispatch *dispatch = self->context->dispatch;

    if (status->control == TL_CONTROL_OTHER)
        return _("Another station has control. This one can watch, and Stop.");
    if (status->control == TL_CONTROL_NOBODY) {
        *remedy = TAKE_CONTROL;
        return _("No station has control.");
    }
    if (tl_dispatch_get_run_mission(dispatch) != NULL && !tl_dispatch_shows_run(dispatch)) {
        *remedy = OPEN_MISSION;
        return _("The run is of another mission.");
    }
    if (tl_dispatch_is_outdated(dispatch)) {
        *remedy = REPLAN;
        return _("The site has changed. End this run, and plan what is left.");
    }
    if (!status->is_logging)
        return tl_event_describe(TL_EVENT_LOG_FAILED);
    if (tl_dispatch_was_refused(dispatch))
        *remedy = SEND_AGAIN;
    if (tl_session_get_refusal(self->context->session) != NULL)
        return tl_session_get_refusal(self->context->session);
    if (*status->run != '\0' ||
        status->reason !=
            (tl_session_is_cart(self->context->session) ? TL_EVENT_ENDED : TL_EVENT_FINISHED))
        return NULL;
    *remedy = REVIEW;
    return _("Check the coverage before you leave.");
}

static void show_notice(TlRunPanel *self, const TlStatus *status)
{
    static const char *const REMEDIES[] = {[TAKE_CONTROL] = N_("Take Control"),
                                           [OPEN_MISSION] = N_("Open It"),
                                           [REPLAN] = N_("Replan"),
                                           [SEND_AGAIN] = N_("Send Again"),
                                           [REVIEW] = N_("Review")};
    Remedy remedy = NO_REMEDY;
    const char *notice = find_notice(self, status, &remedy);

    gtk_widget_set_visible(self->notice, notice != NULL);
    tl_label_take(self->note, g_strdup(notice != NULL ? notice : ""));
    gtk_widget_set_visible(GTK_WIDGET(self->remedy), remedy != NO_REMEDY);
    if (remedy != NO_REMEDY)
        tl_button_update(self->remedy, _(REMEDIES[remedy]));
    self->offered = remedy;
}

/* Those that bar a start come first. */
static void show_standing(TlRunPanel *self, const GArray *notices)
{
    guint shown = 0;

    for (gboolean bars = TRUE; bars >= FALSE; bars--) {
        for (guint i = 0; i < notices->len; i++) {
            const TlLinkNotice *notice = &g_array_index(notices, TlLinkNotice, i);

            if (!notice->bars_start == !bars)
                tl_note_list_set(self->standing, shown++,
                                 bars ? TL_SEVERITY_ERROR : TL_SEVERITY_WARNING, notice->text);
        }
    }
    tl_note_list_cut(self->standing, shown);
    gtk_widget_set_visible(GTK_WIDGET(self->standing), shown > 0);
}

/* A station that has never seen the mission takes it from the run. */
static void open_mission(TlRunPanel *self)
{
    const TlMission *driven = tl_dispatch_get_run_mission(self->context->dispatch);
    g_autoptr(TlMission) mission = driven != NULL ? tl_mission_copy(driven) : NULL;
    TlDocument *document = self->context->document;

    if (mission != NULL && !tl_document_open(document, mission->id, NULL) &&
        !tl_document_set_deleted(document, mission->id, FALSE, NULL))
        tl_document_add(document, g_steal_pointer(&mission));
}

static void update(TlRunPanel *self)
{
    TlSession *session = self->context->session;
    TlDispatch *dispatch = self->context->dispatch;
    const TlStatus *status = tl_session_status(session);

    gtk_widget_set_visible(GTK_WIDGET(self), status != NULL);
    if (status == NULL)
        return;

    gboolean has_run = *status->run != '\0', is_moving = tl_session_is_moving(session);
    tl_label_take(self->title, g_strdup(tl_robot_state_describe(session)));
    tl_widget_set_class(gtk_widget_get_parent(GTK_WIDGET(self->title)), "old",
                        !tl_session_is_live(session));
    show_progress(self, status);
    show_notice(self, status);
    show_standing(self, tl_session_view(session)->notices);
    tl_button_update(self->go, has_run ? _("Resume") : _("Start"));
    gtk_widget_set_sensitive(GTK_WIDGET(self->go), tl_dispatch_can_go(dispatch));
    gtk_widget_set_sensitive(self->pause, is_moving && status->control == TL_CONTROL_YOU);
    gtk_widget_set_sensitive(self->end, has_run && !is_moving && tl_session_can_command(session));

    if (gtk_widget_get_mapped(GTK_WIDGET(self)) && tl_dispatch_get_run_mission(dispatch) != NULL &&
        !g_str_equal(self->followed, status->run)) {
        g_strlcpy(self->followed, status->run, TL_UUID_SIZE);
        if (!tl_dispatch_shows_run(dispatch))
            open_mission(self);
    }
}

static void on_go(TlRunPanel *self)
{
    tl_dispatch_go(self->context->dispatch);
}

static void on_pause(TlRunPanel *self)
{
    tl_session_command(self->context->session, (TlCommand){TL_DO_PAUSE});
}

static void on_end(TlRunPanel *self)
{
    tl_dispatch_end_run(self->context->dispatch);
}

static void on_remedy(TlRunPanel *self)
{
    if (self->offered == TAKE_CONTROL)
        tl_session_command(self->context->session, (TlCommand){TL_DO_TAKE});
    else if (self->offered == OPEN_MISSION)
        open_mission(self);
    else if (self->offered == SEND_AGAIN)
        tl_dispatch_send_again(self->context->dispatch);
    else if (self->offered == REVIEW)
        gtk_widget_activate_action(GTK_WIDGET(self), "win.mode", "s", "review");
    else
        on_end(self);
}

static void tl_run_panel_class_init(TlRunPanelClass *class)
{
    GtkWidgetClass *widget = GTK_WIDGET_CLASS(class);

    gtk_widget_class_set_template_from_resource(widget, TL_RESOURCE("ui/run-panel.ui"));
    gtk_widget_class_bind_template_child(widget, TlRunPanel, title);
    gtk_widget_class_bind_template_child(widget, TlRunPanel, left);
    gtk_widget_class_bind_template_child(widget, TlRunPanel, note);
    gtk_widget_class_bind_template_child(widget, TlRunPanel, progress);
    gtk_widget_class_bind_template_child(widget, TlRunPanel, go);
    gtk_widget_class_bind_template_child(widget, TlRunPanel, remedy);
    gtk_widget_class_bind_template_child(widget, TlRunPanel, pause);
    gtk_widget_class_bind_template_child(widget, TlRunPanel, end);
    gtk_widget_class_bind_template_child(widget, TlRunPanel, notice);
    gtk_widget_class_bind_template_child(widget, TlRunPanel, standing);
    gtk_widget_class_bind_template_callback(widget, on_go);
    gtk_widget_class_bind_template_callback(widget, on_pause);
    gtk_widget_class_bind_template_callback(widget, on_end);
    gtk_widget_class_bind_template_callback(widget, on_remedy);
}

static void tl_run_panel_init(TlRunPanel *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
}

GtkWidget *tl_run_panel_new(const TlDriveContext *context)
{
    TlRunPanel *self = g_object_new(TL_TYPE_RUN_PANEL, NULL);

    self->context = context;
    tl_follow(context->dispatch, "changed", update, self);
    update(self);
    return GTK_WIDGET(self);
}

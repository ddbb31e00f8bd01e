#include "ui/drive/runs-page.h"

#include <glib/gi18n.h>

#include "ui/files/export.h"
#include "ui/row-list.h"
#include "ui/units.h"
#include "ui/widgets.h"

#define SAME_EVENT 3.0 /* s within which robot and station have noted one thing twice */

struct _TlRunsPage {
    GtkBox parent;
    const TlDriveContext *context;
    GtkLabel *notice;
    GtkWidget *content, *delete;
    TlRowList *runs, *events;
    guint chosen;
    GArray *happened; /* of TlEvent, the newest first */
    GCancellable *reading;
};

G_DEFINE_FINAL_TYPE(TlRunsPage, tl_runs_page, GTK_TYPE_BOX)

static const TlRun *run_at(TlRunsPage *self, guint number)
{
    const GPtrArray *runs = tl_record_get_runs(self->context->record);

    return number < runs->len ? runs->pdata[runs->len - 1 - number] : NULL;
}

static gboolean is_open(TlRunsPage *self, const TlRun *run)
{
    const TlStatus *status = tl_session_status(self->context->session);

    return status != NULL && g_str_equal(status->run, run->id);
}

static GtkWidget *make_run(gpointer owner)
{
    GtkWidget *row = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 0);

    gtk_box_append(GTK_BOX(row), tl_two_lines_new());
    return row;
}

static void fill_run(gpointer owner, GtkWidget *row, guint number)
{
    TlRunsPage *self = owner;
    const TlRun *run = run_at(self, number);

    if (run == NULL)
        return;

    g_autofree char *when = tl_format_date(run->started);
    g_autofree char *time = tl_format_duration(run->duration);
    const char *state = run->ended           ? ""
                        : is_open(self, run) ? _(", open")
                                             : _(", the robot may have more");
    tl_two_lines_take(
        gtk_widget_get_first_child(row),
        run->simulated ? g_strdup_printf(_("%s (simulated)"), when) : g_strdup(when),
        g_strdup_printf(ngettext("%s, %'u sample%s", "%s, %'u samples%s", run->samples), time,
                        run->samples, state));
    tl_widget_set_class(row, "current", number == self->chosen);
}

static GtkWidget *make_event(gpointer owner)
{
    return g_object_new(GTK_TYPE_LABEL, "xalign", 0.0, "ellipsize", PANGO_ELLIPSIZE_END,
                        "max-width-chars", 10, NULL);
}

static void fill_event(gpointer owner, GtkWidget *row, guint number)
{
    TlEvent event = g_array_index(TL_RUNS_PAGE(owner)->happened, TlEvent, number);
    g_autofree char *time = tl_format_time_of_day(event.time);
    gboolean is_alarm = tl_event_is_alarm(event.kind);

    tl_label_take(GTK_LABEL(row), g_strdup_printf("%s  %s%s", time, is_alarm ? "⚠ " : "",
                                                  tl_event_describe(event.kind)));
    tl_widget_set_class(row, "error", is_alarm);
}

static void read_events(GTask *task, gpointer source, gpointer library, GCancellable *cancellable)
{
    GArray *events = tl_runs_load_events(library, g_task_get_name(task), NULL);

    g_task_return_pointer(task, events, events != NULL ? (GDestroyNotify)g_array_unref : NULL);
}

static void on_events(GObject *source, GAsyncResult *result, gpointer data)
{
    TlRunsPage *self = data;
    g_autoptr(GArray) events = g_task_propagate_pointer(G_TASK(result), NULL);

    if (events == NULL)
        return;

    const TlEvent *all = (const TlEvent *)events->data;
    g_array_set_size(self->happened, 0);
    for (guint i = events->len; i-- > 0;) {
        if (i == 0 || all[i].kind != all[i - 1].kind || all[i].time > all[i - 1].time + SAME_EVENT)
            g_array_append_val(self->happened, all[i]);
    }
    tl_row_list_update(self->events, self->happened->len);
}

static void stop_reading(TlRunsPage *self)
{
    g_cancellable_cancel(self->reading);
    g_clear_object(&self->reading);
}

static void reload_events(TlRunsPage *self)
{
    const TlRun *run = run_at(self, self->chosen);

    stop_reading(self);
    if (run == NULL || !gtk_widget_get_mapped(GTK_WIDGET(self)))
        return;
    self->reading = g_cancellable_new();

    g_autoptr(GTask) task = g_task_new(NULL, self->reading, on_events, self);
    g_task_set_name(task, run->id);
    g_task_set_task_data(task, tl_runs_ref(tl_document_get_runs(self->context->document)),
                         (GDestroyNotify)tl_runs_unref);
    g_task_run_in_thread(task, read_events);
}

static void update(TlRunsPage *self)
{
    const GError *error = tl_record_get_error(self->context->record);
    const TlRun *run = run_at(self, self->chosen);

    if (!gtk_widget_get_mapped(GTK_WIDGET(self)))
        return;
    gtk_widget_set_visible(GTK_WIDGET(self->notice), error != NULL || run == NULL);
    tl_label_take(self->notice,
                  g_strdup(error != NULL
                               ? error->message
                               : _("No runs yet. Each one is stored here as it is driven.")));
    gtk_widget_set_visible(self->content, run != NULL);
    gtk_widget_set_sensitive(self->delete, run != NULL && !is_open(self, run));
    tl_row_list_update(self->runs, tl_record_get_runs(self->context->record)->len);
}

static void choose(gpointer owner, guint number)
{
    TL_RUNS_PAGE(owner)->chosen = number;
    update(owner);
    reload_events(owner);
}

static void choose_newest(TlRunsPage *self)
{
    choose(self, 0);
}

static void on_recorded(TlRunsPage *self, const TlRunPart *part)
{
    if (part == NULL || part->events->len > 0)
        reload_events(self);
}

static void on_export(TlRunsPage *self)
{
    tl_export_run(self->context->window, run_at(self, self->chosen));
}

static gboolean set_deleted(TlRunsPage *self, const char *id, gboolean deleted)
{
    g_autoptr(GError) error = NULL;

    if (!tl_runs_set_deleted(tl_document_get_runs(self->context->document), id, deleted, &error))
        tl_toast(self, error->message);
    tl_record_reload(self->context->record);
    return error == NULL;
}

static void on_undo(TlRunsPage *self, GObject *toast)
{
    set_deleted(self, g_object_get_data(toast, "run"), FALSE);
}

static void on_delete(TlRunsPage *self)
{
    g_autofree char *id = g_strdup(run_at(self, self->chosen)->id);

    if (!set_deleted(self, id, TRUE))
        return;

    AdwToast *toast = tl_toast_undoable(self, _("Run deleted"));
    g_object_set_data_full(G_OBJECT(toast), "run", g_steal_pointer(&id), g_free);
    tl_follow(toast, "button-clicked", on_undo, self);
}

static void finalize(GObject *object)
{
    stop_reading(TL_RUNS_PAGE(object));
    g_array_unref(TL_RUNS_PAGE(object)->happened);
    G_OBJECT_CLASS(tl_runs_page_parent_class)->finalize(object);
}

static void tl_runs_page_class_init(TlRunsPageClass *class)
{
    GtkWidgetClass *widget = GTK_WIDGET_CLASS(class);

    G_OBJECT_CLASS(class)->finalize = finalize;
    g_type_ensure(TL_TYPE_ROW_LIST);
    gtk_widget_class_set_template_from_resource(widget, TL_RESOURCE("ui/runs-page.ui"));
    gtk_widget_class_bind_template_child(widget, TlRunsPage, notice);
    gtk_widget_class_bind_template_child(widget, TlRunsPage, content);
    gtk_widget_class_bind_template_child(widget, TlRunsPage, delete);
    gtk_widget_class_bind_template_child(widget, TlRunsPage, runs);
    gtk_widget_class_bind_template_child(widget, TlRunsPage, events);
    gtk_widget_class_bind_template_callback(widget, on_export);
    gtk_widget_class_bind_template_callback(widget, on_delete);
}

static void tl_runs_page_init(TlRunsPage *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    self->happened = g_array_new(FALSE, FALSE, sizeof(TlEvent));
}

GtkWidget *tl_runs_page_new(const TlDriveContext *context)
{
    static const TlRowFuncs RUNS = {make_run, fill_run, choose}, EVENTS = {make_event, fill_event};
    TlRunsPage *self = g_object_new(TL_TYPE_RUNS_PAGE, NULL);

    self->context = context;
    tl_row_list_bind(self->runs, _("Runs"), &RUNS, self);
    tl_row_list_bind(self->events, _("Events"), &EVENTS, self);
    tl_follow(context->record, "loaded", choose_newest, self);
    tl_follow(context->session, "changed", update, self);
    tl_follow(context->session, "recorded", on_recorded, self);
    g_signal_connect_after(self, "map", G_CALLBACK(choose_newest), NULL);
    g_signal_connect(self, "unmap", G_CALLBACK(stop_reading), NULL);
    return GTK_WIDGET(self);
}

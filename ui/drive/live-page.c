#include "ui/drive/live-page.h"

#include <glib/gi18n.h>

#include "ui/strip-chart.h"
#include "ui/units.h"
#include "ui/widgets.h"

#define SPAN 60.0   /* s, by the operator's watch */
#define LATEST 1e11 /* Unix seconds beyond which a time is nonsense */

static const struct {
    const char *title, *unit;
    gsize offset;
    double factor;
    int decimals;
    gboolean needs_robot;
    double least, most;
} FIGURES[] = {
    {N_("Cross-track error, to the left"), N_(" cm"), G_STRUCT_OFFSET(TlSample, cross_track), 100,
     0, FALSE, -10, 10},
    {N_("Speed"), N_(" m/s"), G_STRUCT_OFFSET(TlSample, speed), 1, 2, FALSE, 0, 1},
    {N_("Hitch angle"), "°", G_STRUCT_OFFSET(TlSample, hitch_deg), 1, 0, TRUE, -60, 60},
    {N_("Battery"), "%", G_STRUCT_OFFSET(TlSample, battery), 1, 0, TRUE, 0, 100},
};

struct _TlLivePage {
    AdwBin parent;
    const TlDriveContext *context;
    GtkLabel *span, *age;
    GtkBox *list;
    GPtrArray *charts; /* the channels', and then the figures' */
    GStrv channels;
    double slot;   /* s of the robot's time */
    double latest; /* time */
};

G_DEFINE_FINAL_TYPE(TlLivePage, tl_live_page, ADW_TYPE_BIN)

static double value_for(const TlLivePage *self, guint chart, const TlSample *sample)
{
    guint channels = self->charts->len - G_N_ELEMENTS(FIGURES);

    if (chart < channels)
        return sample->channels[chart];
    return G_STRUCT_MEMBER(const double, sample, FIGURES[chart - channels].offset) *
           FIGURES[chart - channels].factor;
}

static gint64 slot_of(const TlLivePage *self, double time)
{
    return (gint64)(fmin(fmax(time, 0), LATEST) / self->slot);
}

static void add_sample(TlLivePage *self, const TlSample *sample)
{
    for (guint i = 0; i < self->charts->len; i++)
        tl_strip_chart_add(self->charts->pdata[i], slot_of(self, sample->time),
                           value_for(self, i, sample));
}

static void add_chart(TlLivePage *self, TlStripChart *chart)
{
    g_ptr_array_add(self->charts, chart);
    gtk_box_append(self->list, GTK_WIDGET(chart));
}

/* `channels` is NULL where there is no robot. */
static void lay_out(TlLivePage *self, GStrv channels)
{
    while (self->charts->len > 0)
        gtk_box_remove(self->list, g_ptr_array_remove_index(self->charts, 0));
    g_strfreev(self->channels);
    self->channels = g_strdupv(channels);
    for (guint i = 0; channels != NULL && channels[i] != NULL; i++)
        add_chart(self, tl_strip_chart_new(channels[i], "", 1, NAN, NAN));
    for (guint i = 0; channels != NULL && i < G_N_ELEMENTS(FIGURES); i++) {
        TlStripChart *chart =
            tl_strip_chart_new(_(FIGURES[i].title), _(FIGURES[i].unit), FIGURES[i].decimals,
                               FIGURES[i].least, FIGURES[i].most);

        gtk_widget_set_visible(GTK_WIDGET(chart), !FIGURES[i].needs_robot ||
                                                      !tl_session_is_cart(self->context->session));
        add_chart(self, chart);
    }
}

static void on_status(TlLivePage *self)
{
    const TlLinkView *view = tl_session_view(self->context->session);
    GStrv channels = view != NULL ? view->robot->channels : NULL;

    if (channels == NULL || self->channels == NULL ||
        !g_strv_equal((const char *const *)channels, (const char *const *)self->channels))
        lay_out(self, channels);
    if (view == NULL)
        return;

    /* A simulator's time runs ahead, and is set back between runs. */
    double slot = SPAN * view->status.speed_up / TL_CHART_SLOTS;
    if (slot != self->slot || view->status.sample.time < self->latest)
        for (guint i = 0; i < self->charts->len; i++)
            tl_strip_chart_clear(self->charts->pdata[i]);
    self->slot = slot;
    self->latest = view->status.sample.time;
    add_sample(self, &view->status.sample);
}

/* These have the peaks between one status and the next, and fill in what a lost link missed. */
static void on_recorded(TlLivePage *self, const TlRunPart *part)
{
    const TlStatus *status = tl_session_status(self->context->session);

    if (part == NULL || status == NULL || !g_str_equal(part->run->id, status->run))
        return;
    for (guint i = 0; i < part->samples->len; i++)
        add_sample(self, &g_array_index(part->samples, TlSample, i));
}

static void update(TlLivePage *self)
{
    TlSession *session = self->context->session;
    const TlLinkView *view = tl_session_view(session);

    if (view == NULL || !gtk_widget_get_mapped(GTK_WIDGET(self))) {
        tl_label_take(self->span, g_strdup(_("Connect to a robot to see its readings.")));
        tl_label_take(self->age, g_strdup(""));
        return;
    }

    const TlSample *sample = &view->status.sample;
    double age = tl_link_get_age(tl_session_get_link(session));
    g_autofree char *span = tl_format_duration(self->slot * TL_CHART_SLOTS);
    tl_label_take(self->span,
                  tl_session_can(session, TL_CAN_KEEP_LOG) &&
                          view->behind > TL_CHART_SLOTS * view->status.speed_up
                      ? g_strdup_printf(ngettext("Fetching %u missed sample…",
                                                 "Fetching %u missed samples…", view->behind),
                                        view->behind)
                      : g_strdup_printf(_("The last %s"), span));
    tl_label_take(self->age, g_strdup_printf(_("Link age %.1f s"), age));
    tl_widget_set_class(self->list, "old", !tl_session_is_live(session));
    for (guint i = 0; i < self->charts->len; i++)
        tl_strip_chart_show(self->charts->pdata[i], slot_of(self, sample->time + age),
                            value_for(self, i, sample));
}

static void finalize(GObject *object)
{
    g_ptr_array_unref(TL_LIVE_PAGE(object)->charts);
    g_strfreev(TL_LIVE_PAGE(object)->channels);
    G_OBJECT_CLASS(tl_live_page_parent_class)->finalize(object);
}

static void tl_live_page_class_init(TlLivePageClass *class)
{
    GtkWidgetClass *widget = GTK_WIDGET_CLASS(class);

    G_OBJECT_CLASS(class)->finalize = finalize;
    gtk_widget_class_set_template_from_resource(widget, TL_RESOURCE("ui/live-page.ui"));
    gtk_widget_class_bind_template_child(widget, TlLivePage, span);
    gtk_widget_class_bind_template_child(widget, TlLivePage, age);
    gtk_widget_class_bind_template_child(widget, TlLivePage, list);
}

static void tl_live_page_init(TlLivePage *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    self->charts = g_ptr_array_new();
    self->slot = SPAN / TL_CHART_SLOTS;
}

GtkWidget *tl_live_page_new(const TlDriveContext *context)
{
    TlLivePage *self = g_object_new(TL_TYPE_LIVE_PAGE, NULL);

    self->context = context;
    tl_follow(context->session, "status", on_status, self);
    tl_follow(context->session, "recorded", on_recorded, self);
    tl_follow(context->session, "changed", update, self);
    g_signal_connect_after(self, "map", G_CALLBACK(update), NULL);
    return GTK_WIDGET(self);
}

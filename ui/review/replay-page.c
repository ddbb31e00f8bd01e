#include "ui/review/replay-page.h"

#include <glib/gi18n.h>

#include "ui/strip-chart.h"
#include "ui/units.h"
#include "ui/widgets.h"

#define FIRST_SLOT 8 /* readings to a slot of the charts */
#define ZOOM 4
#define MAP_MARGIN 30.0 /* pixels from the map's edge at which the map follows the cursor */

/* As the template lists them. */
static const double SPEEDS[] = {1, 5, 20, 100, 500};

struct _TlReplayPage {
    GtkBox parent;
    const TlReviewContext *context;
    GtkWidget *notice, *content, *closer, *wider;
    GtkButton *play;
    GtkDropDown *speed;
    GtkAdjustment *position;
    GtkLabel *when, *source;
    GtkBox *list;
    TlStripChart *charts[TL_SERIES];
    int decimals; /* that the charts were made with */

    guint first, slot; /* the charts' first reading, and the readings in each slot */
    guint tick;        /* while it plays */
    gint64 last_frame;
    double unused; /* s of replay that have not yet reached the next reading */
    gboolean updating;
};

G_DEFINE_FINAL_TYPE(TlReplayPage, tl_replay_page, GTK_TYPE_BOX)

/* NULL where there is nothing to replay. */
static const TlTimeline *timeline_of(TlReplayPage *self)
{
    const TlReviewPicture *picture = self->context->spotlight->picture;

    return picture != NULL && tl_timeline_count(picture->backdrop->timeline) > 0
               ? picture->backdrop->timeline
               : NULL;
}

static guint span_of(TlReplayPage *self)
{
    return self->slot * TL_CHART_SLOTS;
}

static void fill_charts(TlReplayPage *self)
{
    const TlTimeline *timeline = timeline_of(self);
    guint count = tl_timeline_count(timeline), cursor = self->context->spotlight->cursor;
    /* While it plays, most of what is charted lies ahead. */
    guint behind = span_of(self) / (self->tick != 0 ? 10 : 2);

    self->first = MIN(cursor - MIN(cursor, behind), count - MIN(count, span_of(self)));
    for (TlSeries series = 0; series < TL_SERIES; series++) {
        tl_strip_chart_clear(self->charts[series]);
        for (guint i = 0; i < TL_CHART_SLOTS; i++) {
            guint first = self->first + i * self->slot;
            TlExtremes extremes = tl_timeline_extremes(timeline, series, first, first + self->slot);
            tl_strip_chart_add(self->charts[series], i, extremes.least);
            tl_strip_chart_add(self->charts[series], i, extremes.most);
        }
    }
    gtk_widget_set_sensitive(self->closer, self->slot > 1);
    gtk_widget_set_sensitive(self->wider, span_of(self) < count);
}

static char *describe_moment(const TlReadings *readings, guint row)
{
    double time = readings->time != NULL ? readings->time[row] : NAN;

    if (!(time >= 0))
        return g_strdup_printf(_("Reading %'u"), row + 1);

    g_autofree char *clock =
        readings->is_dated ? tl_format_time_of_day(time)
                           : g_strdup_printf("%.0f:%02.0f:%02.0f", floor(time / 3600),
                                             floor(fmod(time, 3600) / 60), floor(fmod(time, 60)));
    return g_strdup_printf(_("%s, reading %'u"), clock, row + 1);
}

static void show_reading(TlReplayPage *self, const TlTimeline *timeline, guint cursor)
{
    guint row = 0;
    const TlTrace *trace = tl_timeline_locate(timeline, cursor, &row);
    gboolean is_good = trace->verdicts[row] == TL_READING_GOOD;

    tl_label_take(self->when, describe_moment(trace->readings, row));
    tl_label_take(self->source,
                  g_strdup(is_good ? trace->readings->name
                                   : tl_review_describe_verdict(trace->verdicts[row])));
    tl_widget_set_class(self->source, "error", !is_good);
    for (TlSeries series = 0; series < TL_SERIES; series++) {
        tl_strip_chart_set_cursor(self->charts[series],
                                  (cursor - self->first + 0.5) / span_of(self));
        tl_strip_chart_show(self->charts[series], TL_CHART_SLOTS - 1,
                            tl_timeline_extremes(timeline, series, cursor, cursor + 1).most);
    }
}

static void on_moved(TlReplayPage *self)
{
    const TlTimeline *timeline = timeline_of(self);
    guint cursor = self->context->spotlight->cursor;

    if (timeline == NULL || self->charts[0] == NULL || !gtk_widget_get_mapped(GTK_WIDGET(self)))
        return;
    if (cursor < self->first || cursor >= self->first + span_of(self))
        fill_charts(self);
    show_reading(self, timeline, cursor);
    self->updating = TRUE;
    gtk_adjustment_configure(self->position, cursor, 0, tl_timeline_count(timeline) - 1, self->slot,
                             span_of(self), 0);
    self->updating = FALSE;
}

/* As opposed to a click on the map, this may take the cursor out of view. */
static void seek(TlReplayPage *self, guint reading)
{
    tl_spotlight_move(self->context->spotlight, reading);

    TlLonLat place = tl_spotlight_get_cursor_place(self->context->spotlight);
    TlView view = tl_map_get_view(self->context->map);
    if (tl_lonlat_is_valid(place) &&
        !tl_view_shows(&view, tl_view_locate(&view, place), -MAP_MARGIN))
        tl_map_centre_on(self->context->map, place);
}

static void on_scrubbed(TlReplayPage *self)
{
    if (!self->updating)
        seek(self, (guint)round(gtk_adjustment_get_value(self->position)));
}

static void on_pointed(TlReplayPage *self, double share)
{
    seek(self, self->first + MIN((guint)(share * span_of(self)), span_of(self) - 1));
}

static void pause_replay(TlReplayPage *self)
{
    if (self->tick != 0)
        gtk_widget_remove_tick_callback(GTK_WIDGET(self), self->tick);
    self->tick = 0;
    gtk_button_set_icon_name(self->play, "media-playback-start-symbolic");
    tl_widget_describe(self->play, _("Play"));
}

static gboolean is_at_end(TlReplayPage *self)
{
    return self->context->spotlight->cursor + 1 >= tl_timeline_count(timeline_of(self));
}

static gboolean on_frame(GtkWidget *widget, GdkFrameClock *clock, gpointer data)
{
    TlReplayPage *self = TL_REPLAY_PAGE(widget);
    guint cursor = self->context->spotlight->cursor;
    gint64 now = gdk_frame_clock_get_frame_time(clock);

    if (self->last_frame != 0)
        self->unused += (double)(now - self->last_frame) / G_USEC_PER_SEC *
                        SPEEDS[gtk_drop_down_get_selected(self->speed)];
    self->last_frame = now;

    guint next = tl_timeline_advance(timeline_of(self), cursor, &self->unused);
    if (next != cursor)
        seek(self, next);
    if (is_at_end(self))
        pause_replay(self);
    return G_SOURCE_CONTINUE;
}

void tl_replay_page_toggle(TlReplayPage *self)
{
    if (self->tick != 0 || timeline_of(self) == NULL) {
        pause_replay(self);
        return;
    }
    if (is_at_end(self))
        seek(self, 0);
    self->last_frame = 0;
    self->unused = 0;
    self->tick = gtk_widget_add_tick_callback(GTK_WIDGET(self), on_frame, NULL, NULL);
    gtk_button_set_icon_name(self->play, "media-playback-pause-symbolic");
    tl_widget_describe(self->play, _("Pause"));
}

static void make_charts(TlReplayPage *self, int decimals)
{
    while (gtk_widget_get_first_child(GTK_WIDGET(self->list)) != NULL)
        gtk_box_remove(self->list, gtk_widget_get_first_child(GTK_WIDGET(self->list)));
    self->decimals = decimals;
    self->charts[TL_SERIES_RAW] = tl_strip_chart_new(_("Raw"), "", decimals, NAN, NAN);
    self->charts[TL_SERIES_PROCESSED] = tl_strip_chart_new(_("Processed"), "", decimals, NAN, NAN);
    self->charts[TL_SERIES_SPEED] = tl_strip_chart_new(_("Speed"), _(" m/s"), 2, 0, 1);
    self->charts[TL_SERIES_CROSS_TRACK] =
        tl_strip_chart_new(_("Cross-track error, to the left"), _(" cm"), 0, -10, 10);
    for (TlSeries series = 0; series < TL_SERIES; series++) {
        gtk_box_append(self->list, GTK_WIDGET(self->charts[series]));
        tl_follow(self->charts[series], "pointed", on_pointed, self);
    }
}

static void update(TlReplayPage *self)
{
    const TlTimeline *timeline = timeline_of(self);

    gtk_widget_set_visible(self->notice, timeline == NULL);
    gtk_widget_set_visible(self->content, timeline != NULL);
    if (timeline == NULL || !gtk_widget_get_mapped(GTK_WIDGET(self))) {
        pause_replay(self);
        return;
    }

    int decimals = self->context->spotlight->picture->decimals;
    guint count = tl_timeline_count(timeline);
    if (self->charts[0] == NULL || decimals != self->decimals)
        make_charts(self, decimals);
    for (TlSeries series = 0; series < TL_SERIES; series++)
        gtk_widget_set_visible(GTK_WIDGET(self->charts[series]),
                               !isnan(tl_timeline_extremes(timeline, series, 0, count).most));
    self->slot = CLAMP(self->slot, 1, (count + TL_CHART_SLOTS - 1) / TL_CHART_SLOTS);
    fill_charts(self);
    on_moved(self);
}

static void on_closer(TlReplayPage *self)
{
    self->slot /= ZOOM;
    update(self);
}

static void on_wider(TlReplayPage *self)
{
    self->slot *= ZOOM;
    update(self);
}

static void tl_replay_page_class_init(TlReplayPageClass *class)
{
    GtkWidgetClass *widget = GTK_WIDGET_CLASS(class);

    gtk_widget_class_set_template_from_resource(widget, TL_RESOURCE("ui/replay-page.ui"));
    gtk_widget_class_bind_template_child(widget, TlReplayPage, notice);
    gtk_widget_class_bind_template_child(widget, TlReplayPage, content);
    gtk_widget_class_bind_template_child(widget, TlReplayPage, closer);
    gtk_widget_class_bind_template_child(widget, TlReplayPage, wider);
    gtk_widget_class_bind_template_child(widget, TlReplayPage, play);
    gtk_widget_class_bind_template_child(widget, TlReplayPage, speed);
    gtk_widget_class_bind_template_child(widget, TlReplayPage, position);
    gtk_widget_class_bind_template_child(widget, TlReplayPage, when);
    gtk_widget_class_bind_template_child(widget, TlReplayPage, source);
    gtk_widget_class_bind_template_child(widget, TlReplayPage, list);
    gtk_widget_class_bind_template_callback(widget, on_closer);
    gtk_widget_class_bind_template_callback(widget, on_wider);
}

static void tl_replay_page_init(TlReplayPage *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    self->slot = FIRST_SLOT;
}

GtkWidget *tl_replay_page_new(const TlReviewContext *context)
{
    TlReplayPage *self = g_object_new(TL_TYPE_REPLAY_PAGE, NULL);

    self->context = context;
    tl_follow(self->position, "value-changed", on_scrubbed, self);
    tl_follow(context->spotlight, "changed", update, self);
    tl_follow(context->spotlight, "moved", on_moved, self);
    g_signal_connect_after(self, "map", G_CALLBACK(update), NULL);
    g_signal_connect(self, "unmap", G_CALLBACK(pause_replay), NULL);
    return GTK_WIDGET(self);
}

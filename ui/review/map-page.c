#include "ui/review/map-page.h"

#include <glib/gi18n.h>

#include "core/base/number.h"
#include "ui/review/notebook-row.h"
#include "ui/widgets.h"

#define OPACITY_REST_MS 200 /* that the slider must be still for before it is stored */

static const TlParameter ENDS[] = {
    {"low", N_("Low end"), N_("units"), N_("Of the colours"), -1e12, 1e12,
     G_STRUCT_OFFSET(TlNotebook, low)},
    {"high", N_("High end"), N_("units"), N_("Of the colours"), -1e12, 1e12,
     G_STRUCT_OFFSET(TlNotebook, high)},
};

struct _TlMapPage {
    AdwBin parent;
    const TlReviewContext *context;
    AdwComboRow *channel;
    GtkListBox *steps, *gridding, *colours;
    GtkWidget *despike_row, *lag_row, *find_lag_row;
    GtkSwitch *despike, *correct_lag, *find_lag, *level_drift, *level_stripes, *automatic;
    GtkRange *opacity;
    TlNumberRow *lag, *cell, *reach, *ends[2];
    GStrv channels; /* on offer */
    guint opacity_source;
    gboolean updating;
};

G_DEFINE_FINAL_TYPE(TlMapPage, tl_map_page, ADW_TYPE_BIN)

/* Of all the traces, each once. */
static GStrv list_channels(const TlReview *review)
{
    GPtrArray *names = g_ptr_array_new();

    for (guint t = 0; review != NULL && t < review->traces->len; t++) {
        for (char **name = ((const TlTrace *)review->traces->pdata[t])->readings->channels;
             *name != NULL; name++) {
            if (!g_ptr_array_find_with_equal_func(names, *name, g_str_equal, NULL))
                g_ptr_array_add(names, g_strdup(*name));
        }
    }
    g_ptr_array_add(names, NULL);
    return (GStrv)g_ptr_array_free(names, FALSE);
}

static void show_channels(TlMapPage *self, const TlReview *review)
{
    g_auto(GStrv) channels = list_channels(review);

    self->updating = TRUE;
    if (self->channels == NULL ||
        !g_strv_equal((const char *const *)channels, (const char *const *)self->channels)) {
        g_autoptr(GtkStringList) model = gtk_string_list_new((const char *const *)channels);
        g_strfreev(self->channels);
        self->channels = g_steal_pointer(&channels);
        adw_combo_row_set_model(self->channel, G_LIST_MODEL(model));
    }
    for (guint i = 0; review != NULL && self->channels[i] != NULL; i++) {
        if (g_strcmp0(self->channels[i], review->channel) == 0)
            adw_combo_row_set_selected(self->channel, i);
    }
    tl_row_set_subtitle(self->channel, review != NULL && review->map == NULL
                                           ? _("No good reading has a value to map")
                                           : "");
    self->updating = FALSE;
}

static void on_channel(TlMapPage *self)
{
    guint chosen = adw_combo_row_get_selected(self->channel);

    if (self->updating || chosen == GTK_INVALID_LIST_POSITION)
        return;

    /* Another channel has other units. */
    TlNotebook *edited = tl_desk_edit(self->context->desk);
    g_free(edited->channel);
    edited->channel = g_strdup(self->channels[chosen]);
    edited->low = edited->high = edited->processing.threshold = 0;
    tl_desk_commit(self->context->desk, edited);
}

static char *describe_lag(const TlSensorMap *map)
{
    switch (map != NULL ? map->lag_source : TL_LAG_OFF) {
    case TL_LAG_FOUND:
        return g_strdup_printf(_("Found %.2f s"), tl_number_shown(map->lag, 2));
    case TL_LAG_GIVEN:
        return g_strdup_printf(_("By %.2f s, as given"), tl_number_shown(map->lag, 2));
    case TL_LAG_NOT_FOUND:
        return g_strdup(_("None found, so none is applied"));
    case TL_LAG_NO_TIME:
        return g_strdup(_("Not applied: the readings have no times"));
    default:
        return g_strdup(_("For readings that arrive late"));
    }
}

static void explain_length(TlMapPage *self, TlNumberRow *row, double given, double used)
{
    g_autofree char *remark =
        given == 0 && used > 0 ? g_strdup_printf(_("0 chooses it: %.3g m"), used) : NULL;

    tl_number_row_explain(row, tl_desk_get_error(self->context->desk), remark);
}

static void update(TlMapPage *self)
{
    TlDesk *desk = self->context->desk;
    const TlReview *review = tl_desk_get_review(desk);
    const TlSensorMap *map = review != NULL ? review->map : NULL;
    const TlProcessing *used = map != NULL ? &review->notebook->processing : &(TlProcessing){0};
    g_autofree char *lag = describe_lag(map);
    g_autofree char *spikes = map != NULL && used->despike
                                  ? g_strdup_printf(ngettext("%'u reading replaced",
                                                             "%'u readings replaced", map->spikes),
                                                    map->spikes)
                                  : g_strdup(_("Replace lone wild readings"));

    /* The last channels stay on offer after a failure, which another of them may mend. */
    if (tl_desk_get_state(desk) == TL_DESK_EMPTY ||
        (review != NULL && tl_desk_get_state(desk) != TL_DESK_STALE))
        show_channels(self, review);
    tl_row_set_subtitle(self->lag_row, lag);
    tl_row_set_subtitle(self->despike_row, spikes);
    explain_length(self, self->cell, used->cell, map != NULL ? map->grid->cell : 0);
    explain_length(self, self->reach, used->reach, map != NULL ? map->reach : 0);
    gtk_widget_set_sensitive(GTK_WIDGET(self->automatic), map != NULL);
}

static void on_edited(TlMapPage *self, TlDesk *desk)
{
    const TlNotebook *notebook = tl_desk_get_notebook(desk);
    const TlProcessing *processing = &notebook->processing;
    gboolean has_range = notebook->low < notebook->high;

    gtk_widget_set_visible(self->find_lag_row, processing->correct_lag);
    gtk_widget_set_visible(GTK_WIDGET(self->lag), processing->correct_lag && !processing->find_lag);
    g_clear_handle_id(&self->opacity_source, g_source_remove);
    self->updating = TRUE;
    gtk_switch_set_active(self->automatic, !has_range);
    gtk_range_set_value(self->opacity, 100 * notebook->opacity);
    self->updating = FALSE;
    for (guint i = 0; i < G_N_ELEMENTS(ENDS); i++) {
        tl_number_row_show(self->ends[i], tl_parameter_get(&ENDS[i], notebook));
        gtk_widget_set_visible(GTK_WIDGET(self->ends[i]), has_range);
    }
}

static void on_automatic(TlMapPage *self)
{
    const TlReviewPicture *picture = tl_desk_get_picture(self->context->desk);

    if (self->updating || picture == NULL)
        return;

    TlNotebook *edited = tl_desk_edit(self->context->desk);
    gboolean is_automatic = gtk_switch_get_active(self->automatic);
    double steps = pow(10, picture->decimals);
    edited->low = is_automatic ? 0 : floor(picture->review->palette.low * steps) / steps;
    edited->high = is_automatic ? 0 : ceil(picture->review->palette.high * steps) / steps;
    tl_desk_commit(self->context->desk, edited);
}

static void on_end(TlMapPage *self, double value, TlNumberRow *row)
{
    g_autoptr(TlNotebook) edited = tl_desk_edit(self->context->desk);

    tl_parameter_set(tl_number_row_get_parameter(row), edited, value);
    if (edited->low < edited->high)
        tl_desk_commit(self->context->desk, g_steal_pointer(&edited));
    else
        tl_number_row_refuse(row, _("The low end must be below the high end"));
}

static void store_opacity(gpointer data)
{
    TlMapPage *self = data;
    TlNotebook *edited = tl_desk_edit(self->context->desk);

    self->opacity_source = 0;
    edited->opacity = gtk_range_get_value(self->opacity) / 100;
    tl_desk_commit(self->context->desk, edited);
}

static void on_opacity(TlMapPage *self)
{
    if (self->updating)
        return;
    g_clear_handle_id(&self->opacity_source, g_source_remove);
    self->opacity_source = g_timeout_add_once(OPACITY_REST_MS, store_opacity, self);
}

static void add_rows(TlMapPage *self)
{
    TlDesk *desk = self->context->desk;

    tl_notebook_bind_switch(desk, self->despike, offsetof(TlProcessing, despike));
    tl_notebook_bind_switch(desk, self->correct_lag, offsetof(TlProcessing, correct_lag));
    tl_notebook_bind_switch(desk, self->find_lag, offsetof(TlProcessing, find_lag));
    tl_notebook_bind_switch(desk, self->level_drift, offsetof(TlProcessing, level_drift));
    tl_notebook_bind_switch(desk, self->level_stripes, offsetof(TlProcessing, level_stripes));
    self->lag = tl_notebook_row_new(desk, "lag");
    self->cell = tl_notebook_row_new(desk, "cell");
    self->reach = tl_notebook_row_new(desk, "reach");
    gtk_list_box_insert(self->steps, GTK_WIDGET(self->lag),
                        gtk_list_box_row_get_index(GTK_LIST_BOX_ROW(self->find_lag_row)) + 1);
    gtk_list_box_append(self->gridding, GTK_WIDGET(self->cell));
    gtk_list_box_append(self->gridding, GTK_WIDGET(self->reach));
    for (guint i = 0; i < G_N_ELEMENTS(ENDS); i++) {
        self->ends[i] = tl_number_row_new(&ENDS[i]);
        gtk_list_box_append(self->colours, GTK_WIDGET(self->ends[i]));
        tl_follow(self->ends[i], "entered", on_end, self);
    }
}

static void finalize(GObject *object)
{
    g_clear_handle_id(&TL_MAP_PAGE(object)->opacity_source, g_source_remove);
    g_strfreev(TL_MAP_PAGE(object)->channels);
    G_OBJECT_CLASS(tl_map_page_parent_class)->finalize(object);
}

static void tl_map_page_class_init(TlMapPageClass *class)
{
    GtkWidgetClass *widget = GTK_WIDGET_CLASS(class);

    G_OBJECT_CLASS(class)->finalize = finalize;
    gtk_widget_class_set_template_from_resource(widget, TL_RESOURCE("ui/map-page.ui"));
    gtk_widget_class_bind_template_child(widget, TlMapPage, channel);
    gtk_widget_class_bind_template_child(widget, TlMapPage, steps);
    gtk_widget_class_bind_template_child(widget, TlMapPage, gridding);
    gtk_widget_class_bind_template_child(widget, TlMapPage, colours);
    gtk_widget_class_bind_template_child(widget, TlMapPage, despike_row);
    gtk_widget_class_bind_template_child(widget, TlMapPage, lag_row);
    gtk_widget_class_bind_template_child(widget, TlMapPage, find_lag_row);
    gtk_widget_class_bind_template_child(widget, TlMapPage, despike);
    gtk_widget_class_bind_template_child(widget, TlMapPage, correct_lag);
    gtk_widget_class_bind_template_child(widget, TlMapPage, find_lag);
    gtk_widget_class_bind_template_child(widget, TlMapPage, level_drift);
    gtk_widget_class_bind_template_child(widget, TlMapPage, level_stripes);
    gtk_widget_class_bind_template_child(widget, TlMapPage, automatic);
    gtk_widget_class_bind_template_child(widget, TlMapPage, opacity);
}

static void tl_map_page_init(TlMapPage *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
}

GtkWidget *tl_map_page_new(const TlReviewContext *context)
{
    TlMapPage *self = g_object_new(TL_TYPE_MAP_PAGE, NULL);

    self->context = context;
    add_rows(self);
    tl_follow(self->channel, "notify::selected", on_channel, self);
    tl_follow(self->automatic, "notify::active", on_automatic, self);
    tl_follow(self->opacity, "value-changed", on_opacity, self);
    tl_follow(context->desk, "edited", on_edited, self);
    tl_follow(context->desk, "changed", update, self);
    return GTK_WIDGET(self);
}

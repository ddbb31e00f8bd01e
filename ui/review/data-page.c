#include "ui/review/data-page.h"

#include <glib/gi18n.h>

#include "ui/review/notebook-row.h"
#include "ui/units.h"
#include "ui/widgets.h"

#define SURVEY_KEY "tl-survey"
#define MOST_WARNINGS 20

typedef struct {
    GtkWidget *row, *tick, *lines, *join, *delete;
} SourceRow;

struct _TlDataPage {
    AdwBin parent;
    const TlReviewContext *context;
    GtkListBox *sources, *rules;
    GArray *rows; /* of SourceRow, one for each source */
    GtkLabel *warnings, *counts;
    AdwComboRow *accepted_fix;
    TlNumberRow *longest_step;
    gboolean updating;
};

G_DEFINE_FINAL_TYPE(TlDataPage, tl_data_page, ADW_TYPE_BIN)

static const TlSource *source_of(TlDataPage *self, GtkWidget *widget)
{
    GtkWidget *row = gtk_widget_get_ancestor(widget, GTK_TYPE_LIST_BOX_ROW);

    return tl_desk_get_sources(self->context->desk)
        ->pdata[gtk_list_box_row_get_index(GTK_LIST_BOX_ROW(row))];
}

static void on_ticked(TlDataPage *self, GtkCheckButton *tick)
{
    if (self->updating)
        return;

    TlNotebook *edited = tl_desk_edit(self->context->desk);
    const char *id = source_of(self, GTK_WIDGET(tick))->id;
    guint index = 0;
    if (g_ptr_array_find_with_equal_func(edited->ignored, id, g_str_equal, &index))
        g_ptr_array_remove_index(edited->ignored, index);
    if (!gtk_check_button_get_active(tick))
        g_ptr_array_add(edited->ignored, g_strdup(id));
    tl_desk_commit(self->context->desk, edited);
}

static void on_join(TlDataPage *self, GtkWidget *button)
{
    gtk_widget_activate_action(button, "win.join-sensor", "s", source_of(self, button)->id);
}

static gboolean set_deleted(TlDataPage *self, const char *id, gboolean deleted)
{
    g_autoptr(GError) error = NULL;

    if (!tl_reviews_set_survey_deleted(tl_document_get_runs(self->context->document), id, deleted,
                                       &error))
        tl_toast(self, error->message);
    tl_desk_reload(self->context->desk);
    return error == NULL;
}

static void on_undo(TlDataPage *self, GObject *toast)
{
    set_deleted(self, g_object_get_data(toast, SURVEY_KEY), FALSE);
}

static void on_delete(TlDataPage *self, GtkWidget *button)
{
    g_autofree char *id = g_strdup(source_of(self, button)->id);
    g_autofree char *name = g_strdup(source_of(self, button)->name);

    if (!set_deleted(self, id, TRUE))
        return;

    AdwToast *toast = tl_toast_deleted(self, name);
    g_object_set_data_full(G_OBJECT(toast), SURVEY_KEY, g_steal_pointer(&id), g_free);
    tl_follow(toast, "button-clicked", on_undo, self);
}

static void add_row(TlDataPage *self)
{
    GtkBox *box = GTK_BOX(gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 4));
    SourceRow row = {
        g_object_new(GTK_TYPE_LIST_BOX_ROW, "child", box, "activatable", FALSE, "focusable", FALSE,
                     NULL),
        g_object_new(GTK_TYPE_CHECK_BUTTON, "name", "tick", "valign", GTK_ALIGN_CENTER, NULL),
        tl_two_lines_new(),
        tl_icon_button_new("mail-attachment-symbolic", _("Join a Sensor File by Time")),
        tl_icon_button_new("user-trash-symbolic", _("Delete Survey")),
    };

    gtk_box_append(box, row.tick);
    gtk_box_append(box, row.lines);
    gtk_box_append(box, row.delete);
    gtk_box_append(box, row.join);
    tl_follow(row.tick, "toggled", on_ticked, self);
    tl_follow(row.join, "clicked", on_join, self);
    tl_follow(row.delete, "clicked", on_delete, self);
    gtk_list_box_append(self->sources, row.row);
    g_array_append_val(self->rows, row);
}

static char *describe(const TlSource *source, TlSourceUse use)
{
    GString *text = g_string_new(NULL);

    if (use == TL_SOURCE_SIMULATED)
        return g_string_free(g_string_append(text, _("Simulated: left out of a real survey")),
                             FALSE);
    g_string_printf(text, ngettext("%'u reading", "%'u readings", source->count), source->count);
    if (source->simulated)
        g_string_append(text, _(", simulated"));
    if (source->is_infill)
        g_string_append(text, _(", infill"));
    return g_string_free(text, FALSE);
}

static void fill_row(TlDataPage *self, const SourceRow *row, const TlSource *source)
{
    TlSourceUse use = tl_desk_get_use(self->context->desk, source);
    g_autofree char *when = tl_format_date(source->time);
    char *title = source->is_run ? g_strdup_printf(_("Run of %s"), when) : g_strdup(source->name);

    gtk_check_button_set_active(GTK_CHECK_BUTTON(row->tick), use == TL_SOURCE_USED);
    gtk_widget_set_sensitive(row->tick, use != TL_SOURCE_SIMULATED);
    gtk_accessible_update_property(GTK_ACCESSIBLE(row->tick), GTK_ACCESSIBLE_PROPERTY_LABEL, title,
                                   -1);
    gtk_widget_set_tooltip_text(row->lines, source->name);
    tl_two_lines_take(row->lines, title, describe(source, use));
    gtk_widget_set_visible(row->delete, !source->is_run);
}

static char *list_counts(const TlReview *review)
{
    GString *text = g_string_new(NULL);

    g_string_printf(
        text,
        ngettext("%'u of %'u reading is good.", "%'u of %'u readings are good.", review->readings),
        review->counts[TL_READING_GOOD], review->readings);
    for (TlReadingVerdict verdict = TL_READING_GOOD + 1; verdict < TL_READING_VERDICTS; verdict++) {
        if (review->counts[verdict] > 0)
            g_string_append_printf(text, _("\n%s: %'u"), tl_review_describe_verdict(verdict),
                                   review->counts[verdict]);
    }
    return g_string_free(text, FALSE);
}

static char *list_warnings(const GPtrArray *warnings)
{
    GString *text = g_string_new(NULL);

    for (guint i = 0; i < MIN(warnings->len, MOST_WARNINGS); i++)
        g_string_append_printf(text, "%s%s.", i > 0 ? "\n\n" : "", (char *)warnings->pdata[i]);
    if (warnings->len > MOST_WARNINGS)
        g_string_append(text, "\n\n…");
    return g_string_free(text, FALSE);
}

static void update(TlDataPage *self)
{
    TlDesk *desk = self->context->desk;
    const GPtrArray *sources = tl_desk_get_sources(desk);
    const TlReview *review = tl_desk_get_review(desk);

    self->updating = TRUE;
    while (self->rows->len < sources->len)
        add_row(self);
    for (; self->rows->len > sources->len; g_array_set_size(self->rows, self->rows->len - 1))
        gtk_list_box_remove(self->sources,
                            g_array_index(self->rows, SourceRow, self->rows->len - 1).row);
    for (guint i = 0; i < sources->len; i++)
        fill_row(self, &g_array_index(self->rows, SourceRow, i), sources->pdata[i]);
    self->updating = FALSE;

    gtk_widget_set_visible(GTK_WIDGET(self->sources), sources->len > 0);
    gtk_widget_set_visible(GTK_WIDGET(self->counts), review != NULL);
    gtk_widget_set_visible(GTK_WIDGET(self->warnings), review != NULL && review->warnings->len > 0);
    tl_number_row_explain(self->longest_step, tl_desk_get_error(desk), NULL);
    if (review != NULL) {
        tl_label_take(self->counts, list_counts(review));
        tl_label_take(self->warnings, list_warnings(review->warnings));
    }
}

static void on_edited(TlDataPage *self, TlDesk *desk)
{
    adw_combo_row_set_selected(self->accepted_fix,
                               tl_desk_get_notebook(desk)->processing.accepted_fix);
}

static void on_fix_chosen(TlDataPage *self)
{
    TlDesk *desk = self->context->desk;
    TlAcceptedFix chosen = adw_combo_row_get_selected(self->accepted_fix);

    if (chosen == tl_desk_get_notebook(desk)->processing.accepted_fix)
        return;

    TlNotebook *edited = tl_desk_edit(desk);
    edited->processing.accepted_fix = chosen;
    tl_desk_commit(desk, edited);
}

static void finalize(GObject *object)
{
    g_array_unref(TL_DATA_PAGE(object)->rows);
    G_OBJECT_CLASS(tl_data_page_parent_class)->finalize(object);
}

static void tl_data_page_class_init(TlDataPageClass *class)
{
    GtkWidgetClass *widget = GTK_WIDGET_CLASS(class);

    G_OBJECT_CLASS(class)->finalize = finalize;
    gtk_widget_class_set_template_from_resource(widget, TL_RESOURCE("ui/data-page.ui"));
    gtk_widget_class_bind_template_child(widget, TlDataPage, sources);
    gtk_widget_class_bind_template_child(widget, TlDataPage, rules);
    gtk_widget_class_bind_template_child(widget, TlDataPage, warnings);
    gtk_widget_class_bind_template_child(widget, TlDataPage, counts);
    gtk_widget_class_bind_template_child(widget, TlDataPage, accepted_fix);
}

static void tl_data_page_init(TlDataPage *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    self->rows = g_array_new(FALSE, FALSE, sizeof(SourceRow));
}

GtkWidget *tl_data_page_new(const TlReviewContext *context)
{
    TlDataPage *self = g_object_new(TL_TYPE_DATA_PAGE, NULL);

    self->context = context;
    self->longest_step = tl_notebook_row_new(context->desk, "longest-step");
    gtk_list_box_append(self->rules, GTK_WIDGET(self->longest_step));
    tl_follow(self->accepted_fix, "notify::selected", on_fix_chosen, self);
    tl_follow(context->desk, "edited", on_edited, self);
    tl_follow(context->desk, "changed", update, self);
    return GTK_WIDGET(self);
}

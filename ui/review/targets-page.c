#include "ui/review/targets-page.h"

#include <glib/gi18n.h>

#include "ui/review/notebook-row.h"
#include "ui/row-list.h"
#include "ui/units.h"
#include "ui/widgets.h"

#define TARGET_SPAN 20.0 /* m shown round one */

struct _TlTargetsPage {
    GtkBox parent;
    const TlReviewContext *context;
    GtkListBox *settings;
    TlNumberRow *threshold;
    GtkStack *lists;
    TlRowList *targets, *items, *deleted;
    GtkStackPage *deleted_page;
    GtkLabel *no_targets, *items_summary;
    GtkWidget *note, *clear;
    guint noted;  /* the target that the entry is for */
    char *stored; /* its note, as last put in the entry */
};

G_DEFINE_FINAL_TYPE(TlTargetsPage, tl_targets_page, GTK_TYPE_BOX)

static GtkWidget *make_row(gpointer owner)
{
    GtkWidget *row = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 0);

    gtk_box_append(GTK_BOX(row), tl_two_lines_new());
    return row;
}

static char *describe_target(const TlReviewPicture *picture, const TlTarget *target)
{
    g_autofree char *peak = tl_review_format_value(picture, target->peak);
    g_autofree char *size = tl_format_length(target->size);

    if (!target->is_picked)
        return g_strdup_printf(_("%u. By hand, value %s"), target->number, peak);
    return g_strdup_printf(target->is_dipole ? _("%u. Dipole, peak %s, %s across")
                                             : _("%u. Peak %s, %s across"),
                           target->number, peak, size);
}

static GtkWidget *make_target(gpointer owner)
{
    GtkWidget *row = make_row(owner);

    gtk_box_append(GTK_BOX(row),
                   g_object_new(GTK_TYPE_LABEL, "ellipsize", PANGO_ELLIPSIZE_END, "max-width-chars",
                                9, "single-line-mode", TRUE, "css-classes",
                                (const char *[]){"caption", "note", NULL}, NULL));
    return row;
}

static void fill_target(gpointer owner, GtkWidget *row, guint number)
{
    const TlSpotlight *spotlight = TL_TARGETS_PAGE(owner)->context->spotlight;
    const TlReview *review = spotlight->picture->review;
    const TlTarget *target = &g_array_index(review->targets, TlTarget, number);
    GtkWidget *note = gtk_widget_get_last_child(row);

    tl_two_lines_take(gtk_widget_get_first_child(row), describe_target(spotlight->picture, target),
                      tl_review_format_place(review, target->at));
    tl_label_take(GTK_LABEL(note), g_strdup(target->note));
    gtk_widget_set_tooltip_text(note, target->note);
    gtk_widget_set_visible(note, *target->note != '\0');
    tl_widget_set_class(row, "current", number == spotlight->target);
}

static void choose_target(gpointer owner, guint number)
{
    const TlReviewContext *context = TL_TARGETS_PAGE(owner)->context;

    tl_spotlight_choose_target(context->spotlight, number);
    tl_review_go_to(context, context->spotlight->target_place, TARGET_SPAN);
}

static const TlTarget *deleted_at(TlTargetsPage *self, guint index)
{
    return &g_array_index(self->context->spotlight->picture->review->deleted, TlTarget, index);
}

static void on_restore(TlTargetsPage *self, GtkWidget *button)
{
    if (!tl_desk_can_edit_targets(self->context->desk))
        return;

    const TlTarget *target = deleted_at(self, tl_row_number(button));
    TlNotebook *edited = tl_desk_edit(self->context->desk);
    g_autofree char *text = g_strdup_printf(_("Target %u restored"), target->number);
    tl_target_restore(target, edited);
    tl_review_commit_undoable(self->context, edited, text);
}

static GtkWidget *make_deleted(gpointer owner)
{
    GtkWidget *row = make_row(owner);
    GtkWidget *restore = tl_icon_button_new("edit-undo-symbolic", _("Restore Target"));

    gtk_box_append(GTK_BOX(row), restore);
    tl_follow(restore, "clicked", on_restore, owner);
    return row;
}

static void fill_deleted(gpointer owner, GtkWidget *row, guint index)
{
    const TlReviewPicture *picture = TL_TARGETS_PAGE(owner)->context->spotlight->picture;
    const TlTarget *target = deleted_at(owner, index);

    tl_two_lines_take(gtk_widget_get_first_child(row), describe_target(picture, target),
                      tl_review_format_place(picture->review, target->at));
    gtk_widget_set_tooltip_text(row, target->note);
}

static void choose_deleted(gpointer owner, guint index)
{
    tl_review_go_to(TL_TARGETS_PAGE(owner)->context, deleted_at(owner, index)->place, TARGET_SPAN);
}

static void fill_item(gpointer owner, GtkWidget *row, guint number)
{
    const TlSpotlight *spotlight = TL_TARGETS_PAGE(owner)->context->spotlight;
    const TlReview *review = spotlight->picture->review;
    const char *name = g_array_index(review->notebook->items, TlKnownItem, number).name;
    const TlMatch *match = &g_array_index(review->matches, TlMatch, number);
    gboolean is_near = match->offset <= review->notebook->limits.item_offset;
    g_autofree char *offset = tl_format_length(match->offset);
    char *detail =
        match->target == TL_NO_TARGET
            ? g_strdup(_("Missed"))
            : g_strdup_printf(
                  is_near ? _("Target %u, %s away") : _("Too far off: target %u, %s away"),
                  g_array_index(review->targets, TlTarget, match->target).number, offset);

    tl_two_lines_take(gtk_widget_get_first_child(row),
                      *name != '\0' ? g_strdup(name) : g_strdup_printf(_("Item %u"), number + 1),
                      detail);
    tl_widget_set_class(row, "error", !is_near);
    tl_widget_set_class(row, "current", number == spotlight->item);
}

static void choose_item(gpointer owner, guint number)
{
    const TlReviewContext *context = TL_TARGETS_PAGE(owner)->context;
    const GArray *items = context->spotlight->picture->review->notebook->items;

    tl_spotlight_choose_item(context->spotlight, number);
    tl_review_go_to(context, g_array_index(items, TlKnownItem, number).at, TARGET_SPAN);
}

static void on_clear(TlTargetsPage *self)
{
    TlNotebook *edited = tl_desk_edit(self->context->desk);

    g_array_set_size(edited->items, 0);
    tl_review_commit_undoable(self->context, edited, _("Known items cleared"));
}

static void on_noted(TlTargetsPage *self)
{
    const TlTarget *target = tl_spotlight_get_target(self->context->spotlight);
    g_autofree char *note = tl_editable_dup_trimmed(self->note);

    if (target == NULL || g_strcmp0(note, self->stored) == 0 ||
        !tl_desk_can_edit_targets(self->context->desk))
        return;

    TlNotebook *edited = tl_desk_edit(self->context->desk);
    tl_target_annotate(target, edited, note);
    g_free(self->stored);
    self->stored = g_steal_pointer(&note);
    tl_desk_commit(self->context->desk, edited);
}

/* What is being typed stays, through new reviews, for as long as it is of the same target. */
static void show_note(TlTargetsPage *self)
{
    TlSpotlight *spotlight = self->context->spotlight;
    const TlTarget *target = tl_spotlight_get_target(spotlight);
    const char *note = target != NULL ? target->note : "";

    if (spotlight->target != self->noted || g_strcmp0(note, self->stored) != 0) {
        g_free(self->stored);
        self->stored = g_strdup(note);
        tl_editable_update(self->note, note);
    }
    if (spotlight->target != self->noted && target != NULL) {
        gtk_stack_set_visible_child_name(self->lists, "targets");
        tl_row_list_scroll_to(self->targets, spotlight->target);
    }
    self->noted = spotlight->target;
    gtk_widget_set_sensitive(self->note, target != NULL);
}

static char *advise_on_threshold(const TlReview *review)
{
    gboolean is_any_missed = FALSE;

    for (guint i = 0; i < review->matches->len; i++)
        is_any_missed |= g_array_index(review->matches, TlMatch, i).target == TL_NO_TARGET;
    if (!is_any_missed || review->map == NULL || review->notebook->processing.threshold != 0)
        return g_strdup("");
    return g_strdup_printf(
        _("\nMissed items may be too faint for the automatic threshold. Try one lower than %.3g."),
        review->map->threshold);
}

static char *summarise_items(const TlReview *review, guint count)
{
    if (count == 0)
        return g_strdup(_("Add a list of items that were buried or dug up, to see how far off each "
                          "was found, and which were missed."));
    if (review == NULL)
        return g_strdup_printf(ngettext("%'u known item waits for a review.",
                                        "%'u known items wait for a review.", count),
                               count);

    g_autofree char *advice = advise_on_threshold(review);
    /* Translators: a length, then "2 of 3", then any advice */
    return g_strdup_printf(_("Found within %g m: %s%s"), review->notebook->limits.item_offset,
                           review->quality->checks[TL_QUALITY_KNOWN_ITEMS].result, advice);
}

static void on_desk_changed(TlTargetsPage *self, TlDesk *desk)
{
    if (!gtk_widget_get_mapped(GTK_WIDGET(self)))
        return;

    const TlReview *review = tl_desk_get_review(desk);
    guint items = tl_desk_get_notebook(desk)->items->len;
    g_autofree char *used =
        review != NULL && review->map != NULL && review->notebook->processing.threshold == 0
            ? g_strdup_printf(_("0 sets it from the noise: %.3g"), review->map->threshold)
            : NULL;
    tl_number_row_explain(self->threshold, tl_desk_get_error(desk), used);
    tl_label_take(self->items_summary, summarise_items(review, items));
    gtk_widget_set_sensitive(self->clear, items > 0);
}

static void on_mapped(TlTargetsPage *self)
{
    on_desk_changed(self, self->context->desk);
}

static void update(TlTargetsPage *self)
{
    const TlReviewPicture *picture = self->context->spotlight->picture;
    guint targets = picture != NULL ? picture->targets->len : 0;
    guint deleted = picture != NULL ? picture->review->deleted->len : 0;

    tl_row_list_update(self->targets, targets);
    tl_row_list_update(self->items, picture != NULL ? picture->items->len : 0);
    tl_row_list_update(self->deleted, deleted);
    gtk_stack_page_set_visible(self->deleted_page, deleted > 0);
    gtk_widget_set_visible(GTK_WIDGET(self->no_targets), targets == 0);
    tl_label_take(
        self->no_targets,
        g_strdup(deleted > 0 ? _("Every target has been deleted.")
                 : picture != NULL
                     ? _("Nothing was picked. Lower the threshold, or add a target on the map.")
                     : _("Anomalies that are picked will be listed here.")));
    show_note(self);
}

static void finalize(GObject *object)
{
    g_free(TL_TARGETS_PAGE(object)->stored);
    G_OBJECT_CLASS(tl_targets_page_parent_class)->finalize(object);
}

static void tl_targets_page_class_init(TlTargetsPageClass *class)
{
    GtkWidgetClass *widget = GTK_WIDGET_CLASS(class);

    G_OBJECT_CLASS(class)->finalize = finalize;
    g_type_ensure(TL_TYPE_ROW_LIST);
    gtk_widget_class_set_template_from_resource(widget, TL_RESOURCE("ui/targets-page.ui"));
    gtk_widget_class_bind_template_child(widget, TlTargetsPage, settings);
    gtk_widget_class_bind_template_child(widget, TlTargetsPage, lists);
    gtk_widget_class_bind_template_child(widget, TlTargetsPage, targets);
    gtk_widget_class_bind_template_child(widget, TlTargetsPage, items);
    gtk_widget_class_bind_template_child(widget, TlTargetsPage, deleted);
    gtk_widget_class_bind_template_child(widget, TlTargetsPage, deleted_page);
    gtk_widget_class_bind_template_child(widget, TlTargetsPage, no_targets);
    gtk_widget_class_bind_template_child(widget, TlTargetsPage, items_summary);
    gtk_widget_class_bind_template_child(widget, TlTargetsPage, note);
    gtk_widget_class_bind_template_child(widget, TlTargetsPage, clear);
    gtk_widget_class_bind_template_callback(widget, on_clear);
}

static void tl_targets_page_init(TlTargetsPage *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
}

GtkWidget *tl_targets_page_new(const TlReviewContext *context)
{
    static const TlRowFuncs TARGETS = {make_target, fill_target, choose_target};
    static const TlRowFuncs ITEMS = {make_row, fill_item, choose_item};
    static const TlRowFuncs DELETED = {make_deleted, fill_deleted, choose_deleted};
    TlTargetsPage *self = g_object_new(TL_TYPE_TARGETS_PAGE, NULL);

    self->context = context;
    self->threshold = tl_notebook_row_new(context->desk, "threshold");
    gtk_list_box_append(self->settings, GTK_WIDGET(self->threshold));
    tl_row_list_bind(self->targets, _("Targets"), &TARGETS, self);
    tl_row_list_bind(self->items, _("Known Items"), &ITEMS, self);
    tl_row_list_bind(self->deleted, _("Deleted Targets"), &DELETED, self);
    tl_entry_on_finish(self->note, G_CALLBACK(on_noted), self);
    tl_follow(context->spotlight, "changed", update, self);
    tl_follow(context->desk, "changed", on_desk_changed, self);
    g_signal_connect_after(self, "map", G_CALLBACK(on_mapped), NULL);
    update(self);
    return GTK_WIDGET(self);
}

#include "ui/review/checks-page.h"

#include <glib/gi18n.h>

#include "ui/review/histogram.h"
#include "ui/review/notebook-row.h"
#include "ui/widgets.h"

#define FOOT_ROOM 40 /* pixels kept in sight below the open check */

static const char *const LIMITS[TL_QUALITY_CHECKS][3] = {
    [TL_QUALITY_COVERAGE] = {"min-coverage"},
    [TL_QUALITY_WIDEST_GAP] = {"max-gap"},
    [TL_QUALITY_SPACING] = {"max-spacing", "spacing-share"},
    [TL_QUALITY_SPEED] = {"max-speed", "speed-share"},
    [TL_QUALITY_FIX] = {"fix-share"},
    [TL_QUALITY_CROSS_TRACK] = {"max-rms", "max-95"},
    [TL_QUALITY_KNOWN_ITEMS] = {"max-offset"},
};

struct _TlChecksPage {
    AdwBin parent;
    const TlReviewContext *context;
    GtkScrolledWindow *scroller;
    GtkListBox *list;
    struct {
        AdwExpanderRow *row;
        GtkImage *icon;
        GtkLabel *outcome;
    } checks[TL_QUALITY_CHECKS];
    TlHistogram *histogram;
};

G_DEFINE_FINAL_TYPE(TlChecksPage, tl_checks_page, ADW_TYPE_BIN)

/* As markup. */
static char *describe(const TlQualityCheck *check)
{
    if (check != NULL && check->outcome == TL_OUTCOME_FAIL)
        /* Translators: a result, then its limit: "0.89 m; must be at most 0.25 m" */
        return g_markup_printf_escaped(_("%s; must be %s"), check->result, check->limit);
    return g_markup_escape_text(check != NULL ? check->result : "", -1);
}

static void update(TlChecksPage *self)
{
    TlDesk *desk = self->context->desk;
    const TlReview *review = tl_desk_get_review(desk);
    gboolean is_stale = tl_desk_get_state(desk) == TL_DESK_STALE;

    for (TlQualityKind kind = 0; kind < TL_QUALITY_CHECKS; kind++) {
        const TlQualityCheck *check = review != NULL ? &review->quality->checks[kind] : NULL;
        TlOutcome outcome = check != NULL && !is_stale ? check->outcome : TL_OUTCOME_UNKNOWN;
        g_autofree char *markup = describe(check);

        adw_expander_row_set_subtitle(self->checks[kind].row, markup);
        gtk_widget_set_tooltip_text(GTK_WIDGET(self->checks[kind].outcome),
                                    check != NULL ? check->limit : NULL);
        tl_review_show_outcome(self->checks[kind].icon, outcome);
        tl_label_take(self->checks[kind].outcome,
                      g_strdup(check == NULL ? ""
                               : is_stale    ? "…"
                                             : tl_outcome_describe(outcome)));
        tl_widget_set_class(self->checks[kind].outcome, "error", outcome == TL_OUTCOME_FAIL);
    }
    tl_histogram_show(self->histogram, review != NULL ? review->quality : NULL);
}

static void on_expanded(TlChecksPage *self, GParamSpec *property, AdwExpanderRow *row)
{
    TlSpotlight *spotlight = self->context->spotlight;
    guint kind = gtk_list_box_row_get_index(GTK_LIST_BOX_ROW(row)), before = spotlight->check;

    if (adw_expander_row_get_expanded(row)) {
        tl_spotlight_choose_check(spotlight, kind);
        if (before != TL_NONE && before != kind)
            adw_expander_row_set_expanded(self->checks[before].row, FALSE);
    } else if (kind == before) {
        tl_spotlight_choose_check(spotlight, TL_NONE);
    }
}

/* As a row opens, the page grows. */
static void keep_in_sight(TlChecksPage *self, GtkAdjustment *scroll)
{
    guint check = self->context->spotlight->check;
    graphene_rect_t box;

    if (check != TL_NONE && gtk_widget_compute_bounds(GTK_WIDGET(self->checks[check].row),
                                                      GTK_WIDGET(self->list), &box))
        gtk_adjustment_clamp_page(scroll, box.origin.y, box.origin.y + box.size.height + FOOT_ROOM);
}

static void add_check(TlChecksPage *self, TlQualityKind kind)
{
    g_autofree char *name = g_strconcat("check-", tl_quality_kind_name(kind), NULL);
    AdwExpanderRow *row = g_object_new(ADW_TYPE_EXPANDER_ROW, "name", name, "title",
                                       tl_quality_kind_describe(kind), NULL);

    self->checks[kind].row = row;
    self->checks[kind].icon = GTK_IMAGE(gtk_image_new());
    self->checks[kind].outcome = g_object_new(GTK_TYPE_LABEL, "css-classes",
                                              (const char *[]){"caption-heading", NULL}, NULL);
    adw_expander_row_add_prefix(row, GTK_WIDGET(self->checks[kind].icon));
    adw_expander_row_add_action(row, GTK_WIDGET(self->checks[kind].outcome));
    if (kind == TL_QUALITY_CROSS_TRACK) {
        self->histogram = tl_histogram_new();
        adw_expander_row_add_row(row, GTK_WIDGET(self->histogram));
    }
    for (const char *const *key = LIMITS[kind]; *key != NULL; key++)
        adw_expander_row_add_row(row, GTK_WIDGET(tl_notebook_row_new(self->context->desk, *key)));
    tl_follow(row, "notify::expanded", on_expanded, self);
    gtk_list_box_append(self->list, GTK_WIDGET(row));
}

static void tl_checks_page_class_init(TlChecksPageClass *class)
{
    GtkWidgetClass *widget = GTK_WIDGET_CLASS(class);

    gtk_widget_class_set_template_from_resource(widget, TL_RESOURCE("ui/checks-page.ui"));
    gtk_widget_class_bind_template_child(widget, TlChecksPage, list);
    gtk_widget_class_bind_template_child(widget, TlChecksPage, scroller);
}

static void tl_checks_page_init(TlChecksPage *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
}

GtkWidget *tl_checks_page_new(const TlReviewContext *context)
{
    TlChecksPage *self = g_object_new(TL_TYPE_CHECKS_PAGE, NULL);

    self->context = context;
    for (TlQualityKind kind = 0; kind < TL_QUALITY_CHECKS; kind++)
        add_check(self, kind);
    tl_follow(gtk_scrolled_window_get_vadjustment(self->scroller), "changed", keep_in_sight, self);
    tl_follow(context->desk, "changed", update, self);
    return GTK_WIDGET(self);
}

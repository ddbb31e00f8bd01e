#include "ui/review/review-mode.h"

#include <glib/gi18n.h>

#include "ui/review/checks-page.h"
#include "ui/review/data-page.h"
#include "ui/review/gaps-page.h"
#include "ui/review/headline.h"
#include "ui/review/infill.h"
#include "ui/review/legend.h"
#include "ui/review/map-page.h"
#include "ui/review/replay-page.h"
#include "ui/review/review-layer.h"
#include "ui/review/review-tool.h"
#include "ui/review/targets-page.h"
#include "ui/widgets.h"

#define FADED 0.35

/* Each page begins with its own things on the map, and remembers what the operator changes. */
static const struct {
    const char *name, *title;
    GtkWidget *(*make)(const TlReviewContext *context);
    TlShow shown;
} PAGES[] = {
    {"data", N_("Data"), tl_data_page_new, TL_SHOW_TARGETS},
    {"checks", N_("Checks"), tl_checks_page_new, TL_SHOW_TRACK | TL_SHOW_FAULTS},
    {"gaps", N_("Gaps"), tl_gaps_page_new, TL_SHOW_GAP},
    {"map", N_("Map"), tl_map_page_new, TL_SHOW_SENSOR},
    {"targets", N_("Targets"), tl_targets_page_new, TL_SHOW_SENSOR | TL_SHOW_TARGETS},
    {"replay", N_("Replay"), tl_replay_page_new, TL_SHOW_SENSOR | TL_SHOW_TRACK | TL_SHOW_CURSOR},
};

struct _TlReviewMode {
    GtkBox parent;
    TlReviewContext context;
    GtkStack *pages;
    GtkWidget *toolbar;
    GSimpleActionGroup *actions;
    GtkWidget *layers[TL_SHEETS];
    TlReviewTool *tool;
    TlShow shown[G_N_ELEMENTS(PAGES)];
    gboolean must_fit; /* the map to the first review of a mission that has no site to show */
};

G_DEFINE_FINAL_TYPE(TlReviewMode, tl_review_mode, GTK_TYPE_BOX)

const TlReviewContext *tl_review_mode_get_context(TlReviewMode *self)
{
    return &self->context;
}

static void set_state(TlReviewMode *self, const char *action, GVariant *state)
{
    g_simple_action_set_state(
        G_SIMPLE_ACTION(g_action_map_lookup_action(G_ACTION_MAP(self->actions), action)), state);
}

static TlShow *shown_on_page(TlReviewMode *self)
{
    guint page = G_N_ELEMENTS(PAGES) - 1;

    while (page > 0 &&
           g_strcmp0(PAGES[page].name, gtk_stack_get_visible_child_name(self->pages)) != 0)
        page--;
    return &self->shown[page];
}

static void choose_layers(TlReviewMode *self)
{
    const TlReview *review = tl_desk_get_review(self->context.desk);
    TlShow shown = *shown_on_page(self);

    if (review != NULL && review->map == NULL)
        shown &= ~TL_SHOW_SENSOR;
    else if (review != NULL && review->coverage == NULL)
        shown |= TL_SHOW_SENSOR;
    if (review != NULL && review->map == NULL && review->coverage == NULL)
        shown |= TL_SHOW_TRACK;
    set_state(self, "ground", g_variant_new_string(shown & TL_SHOW_SENSOR ? "sensor" : "coverage"));
    set_state(self, "track", g_variant_new_boolean((shown & TL_SHOW_TRACK) != 0));
    set_state(self, "targets", g_variant_new_boolean((shown & TL_SHOW_TARGETS) != 0));
    if (shown != self->context.spotlight->shown)
        tl_spotlight_show(self->context.spotlight, shown);
}

static void show(TlReviewMode *self, TlShow what, gboolean on)
{
    *shown_on_page(self) = (*shown_on_page(self) & ~what) | (on ? what : 0);
    choose_layers(self);
}

static void on_ground(GSimpleAction *action, GVariant *name, gpointer self)
{
    show(self, TL_SHOW_SENSOR, g_str_equal(g_variant_get_string(name, NULL), "sensor"));
}

static void on_track(GSimpleAction *action, GVariant *state, gpointer self)
{
    show(self, TL_SHOW_TRACK, g_variant_get_boolean(state));
}

static void on_targets(GSimpleAction *action, GVariant *state, gpointer self)
{
    show(self, TL_SHOW_TARGETS, g_variant_get_boolean(state));
}

static void on_page(GSimpleAction *action, GVariant *name, gpointer self)
{
    gtk_stack_set_visible_child_name(TL_REVIEW_MODE(self)->pages, g_variant_get_string(name, NULL));
}

static gpointer turn_to(TlReviewMode *self, const char *page)
{
    gtk_stack_set_visible_child_name(self->pages, page);
    return gtk_stack_get_visible_child(self->pages);
}

static void on_add_target(GSimpleAction *action, GVariant *state, gpointer data)
{
    TlReviewMode *self = data;

    if (g_variant_get_boolean(state)) {
        turn_to(self, "targets");
        show(self, TL_SHOW_TARGETS, TRUE);
        gtk_widget_grab_focus(GTK_WIDGET(self->context.map));
    }
    g_simple_action_set_state(action, state);
    tl_review_tool_set_adding(self->tool, g_variant_get_boolean(state));
}

static void stop_adding(TlReviewMode *self)
{
    g_action_group_change_action_state(G_ACTION_GROUP(self->actions), "add-target",
                                       g_variant_new_boolean(FALSE));
}

static void on_delete_target(GSimpleAction *action, GVariant *parameter, gpointer data)
{
    const TlReviewContext *context = &TL_REVIEW_MODE(data)->context;
    TlNotebook *edited = tl_desk_edit(context->desk);
    const TlTarget *target = tl_spotlight_get_target(context->spotlight);
    g_autofree char *text = g_strdup_printf(_("Target %u deleted"), target->number);

    tl_target_delete(target, edited);
    tl_spotlight_choose_target(context->spotlight, TL_NONE);
    tl_review_commit_undoable(context, edited, text);
}

static void on_play(GSimpleAction *action, GVariant *parameter, gpointer self)
{
    tl_replay_page_toggle(turn_to(self, "replay"));
}

static void on_step(GSimpleAction *action, GVariant *readings, gpointer self)
{
    TlSpotlight *spotlight = TL_REVIEW_MODE(self)->context.spotlight;

    turn_to(self, "replay");
    tl_spotlight_move(spotlight, MAX((gint64)spotlight->cursor + g_variant_get_int32(readings), 0));
}

static void on_plan_gaps(GSimpleAction *action, GVariant *parameter, gpointer self)
{
    tl_infill_plan(TL_REVIEW_MODE(self)->context.window);
}

static void on_show_original(GSimpleAction *action, GVariant *parameter, gpointer data)
{
    TlReviewMode *self = data;
    g_autofree char *id = g_strdup(tl_desk_get_original(self->context.desk));
    g_autoptr(GError) error = NULL;

    if (id != NULL && !tl_document_open(self->context.document, id, &error))
        tl_toast(self, error->message);
}

static void enable_actions(TlReviewMode *self)
{
    TlDesk *desk = self->context.desk;
    const TlSpotlight *spotlight = self->context.spotlight;
    const TlReview *review = tl_desk_get_review(desk);
    const TlCoverage *coverage = review != NULL ? review->coverage : NULL;

    tl_action_enable(self->actions, "ground", coverage != NULL && review->map != NULL);
    tl_action_enable(self->actions, "track", review != NULL);
    tl_action_enable(self->actions, "targets", review != NULL);
    tl_action_enable(self->actions, "add-target", review != NULL);
    tl_action_enable(self->actions, "play", review != NULL);
    tl_action_enable(self->actions, "step", review != NULL);
    tl_action_enable(self->actions, "delete-target",
                     spotlight->target != TL_NONE && (spotlight->shown & TL_SHOW_TARGETS) &&
                         tl_desk_can_edit_targets(desk));
    tl_action_enable(self->actions, "plan-gaps",
                     tl_desk_is_current(desk) && coverage != NULL && coverage->gaps->len > 0);
}

static void update(TlReviewMode *self)
{
    TlDesk *desk = self->context.desk;
    const TlReview *review = tl_desk_get_review(desk);
    double opacity = tl_desk_get_state(desk) == TL_DESK_STALE ? FADED : 1;

    if (!gtk_widget_get_mapped(GTK_WIDGET(self)))
        return;
    for (TlSheet sheet = 0; sheet < TL_SHEETS; sheet++)
        gtk_widget_set_opacity(
            self->layers[sheet],
            opacity * (sheet == TL_SHEET_SENSOR ? tl_desk_get_notebook(desk)->opacity : 1));
    gtk_stack_page_set_needs_attention(
        gtk_stack_get_page(self->pages, gtk_stack_get_child_by_name(self->pages, "data")),
        review != NULL && review->warnings->len > 0);
    tl_widget_set_class(self->pages, "stale", opacity < 1);
    choose_layers(self);
    enable_actions(self);
    if (review == NULL) {
        stop_adding(self);
        self->must_fit = TRUE;
    } else if (self->must_fit && !tl_box_is_empty(review->bounds)) {
        self->must_fit = FALSE;
        if (review->mission->site->shapes->len == 0)
            tl_review_show_box(&self->context, review->bounds, 0);
    }
}

static void on_spotlight_changed(TlReviewMode *self)
{
    if (!gtk_widget_get_mapped(GTK_WIDGET(self)))
        return;
    tl_review_fill_legend(&self->context);
    enable_actions(self);
}

static void on_page_turned(TlReviewMode *self)
{
    if (!gtk_widget_get_mapped(GTK_WIDGET(self)))
        return;
    /* The stack hands the focus on to the page's first entry, which would swallow the shortcuts. */
    if (GTK_IS_EDITABLE(gtk_root_get_focus(GTK_ROOT(self->context.window))))
        gtk_widget_grab_focus(GTK_WIDGET(self->context.map));
    stop_adding(self);
    choose_layers(self);
}

static void set_active(TlReviewMode *self, gboolean active)
{
    const TlReviewContext *context = &self->context;

    gtk_widget_insert_action_group(GTK_WIDGET(context->window), "review",
                                   active ? G_ACTION_GROUP(self->actions) : NULL);
    for (TlSheet sheet = 0; sheet < TL_SHEETS; sheet++)
        gtk_widget_set_visible(self->layers[sheet], active);
    tl_map_set_toolbar(context->map, active ? self->toolbar : NULL);
    tl_map_set_tool(context->map, active ? self->tool : NULL);
    stop_adding(self);
    tl_desk_set_active(context->desk, active);
    if (active) {
        tl_document_select(context->document, TL_NO_SHAPE);
        on_spotlight_changed(self);
    } else {
        tl_legend_clear(tl_map_get_legend(context->map));
    }
}

static void map(GtkWidget *widget)
{
    GTK_WIDGET_CLASS(tl_review_mode_parent_class)->map(widget);
    set_active(TL_REVIEW_MODE(widget), TRUE);
}

static void unmap(GtkWidget *widget)
{
    GTK_WIDGET_CLASS(tl_review_mode_parent_class)->unmap(widget);
    set_active(TL_REVIEW_MODE(widget), FALSE);
}

static void finalize(GObject *object)
{
    TlReviewMode *self = TL_REVIEW_MODE(object);

    g_object_unref(self->actions);
    g_object_unref(self->context.spotlight);
    g_object_unref(self->context.desk);
    g_object_unref(self->context.map);
    G_OBJECT_CLASS(tl_review_mode_parent_class)->finalize(object);
}

static void tl_review_mode_class_init(TlReviewModeClass *class)
{
    GtkWidgetClass *widget = GTK_WIDGET_CLASS(class);

    G_OBJECT_CLASS(class)->finalize = finalize;
    widget->map = map;
    widget->unmap = unmap;
    gtk_widget_class_set_template_from_resource(widget, TL_RESOURCE("ui/review-mode.ui"));
    gtk_widget_class_bind_template_child(widget, TlReviewMode, pages);
    gtk_widget_class_bind_template_child(widget, TlReviewMode, toolbar);
}

static void tl_review_mode_init(TlReviewMode *self)
{
    static const GActionEntry ACTIONS[] = {
        {"ground", NULL, "s", "'coverage'", on_ground},
        {"track", NULL, NULL, "false", on_track},
        {"targets", NULL, NULL, "false", on_targets},
        {"page", on_page, "s"},
        {"add-target", NULL, NULL, "false", on_add_target},
        {"delete-target", on_delete_target},
        {"play", on_play},
        {"step", on_step, "i"},
        {"plan-gaps", on_plan_gaps},
        {"show-original", on_show_original},
    };

    gtk_widget_init_template(GTK_WIDGET(self));
    self->actions = g_simple_action_group_new();
    g_action_map_add_action_entries(G_ACTION_MAP(self->actions), ACTIONS, G_N_ELEMENTS(ACTIONS),
                                    self);
}

static void add_layers(TlReviewMode *self, gpointer site_layer)
{
    const TlReviewContext *context = &self->context;

    for (TlSheet sheet = 0; sheet < TL_SHEETS; sheet++) {
        self->layers[sheet] =
            tl_review_layer_new(tl_map_get_viewport(context->map), context->spotlight, sheet);
        gtk_widget_hide(self->layers[sheet]);
        /* A gap along an edge must not be hidden by the edge's line. */
        if (sheet != TL_SHEET_SENSOR)
            tl_map_add_layer(context->map, self->layers[sheet]);
        else
            tl_map_add_layer_below(context->map, self->layers[sheet], site_layer);
    }
    self->tool = tl_review_tool_new(context);
    tl_map_add_layer(context->map, self->tool);
}

TlReviewMode *tl_review_mode_new(TlWindow *window, gpointer site_layer)
{
    TlReviewMode *self = g_object_new(TL_TYPE_REVIEW_MODE, NULL);
    TlReviewContext *context = &self->context;
    TlDesk *desk = g_object_ref(tl_window_get_desk(window));

    *context =
        (TlReviewContext){window, tl_window_get_document(window),
                          g_object_ref(tl_window_get_map(window)), desk, tl_spotlight_new(desk)};
    self->must_fit = TRUE;
    add_layers(self, site_layer);
    gtk_box_prepend(GTK_BOX(self), tl_headline_new(context));
    for (guint i = 0; i < G_N_ELEMENTS(PAGES); i++) {
        self->shown[i] = PAGES[i].shown;
        gtk_stack_add_titled(self->pages, PAGES[i].make(context), PAGES[i].name, _(PAGES[i].title));
    }
    tl_follow(desk, "changed", update, self);
    tl_follow(context->spotlight, "changed", on_spotlight_changed, self);
    tl_follow(self->pages, "notify::visible-child", on_page_turned, self);
    tl_follow(self->tool, "done", stop_adding, self);
    return self;
}

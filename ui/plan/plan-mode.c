#include "ui/plan/plan-mode.h"

#include <glib/gi18n.h>

#include "core/base/error.h"
#include "ui/map/draw-tool.h"
#include "ui/map/pick-tool.h"
#include "ui/plan/marks-layer.h"
#include "ui/plan/plan-layer.h"
#include "ui/plan/rig-page.h"
#include "ui/plan/site-page.h"
#include "ui/plan/summary.h"
#include "ui/plan/survey-page.h"
#include "ui/widgets.h"

#define FAULT_SPAN 40.0 /* m shown round the place of an error */
#define FADED 0.4

struct _TlPlanMode {
    GtkBox parent;
    TlPlanContext context;
    GtkStack *pages;
    GtkWidget *toolbar;
    GSimpleActionGroup *actions;
    GtkWidget *plan_layer, *marks_layer;
    TlDrawTool *draw_tool;
    TlPickTool *pick_tool;
};

static guint drawing_signal;

G_DEFINE_FINAL_TYPE(TlPlanMode, tl_plan_mode, GTK_TYPE_BOX)

static void use_tool(TlPlanMode *self, gpointer tool, const char *name)
{
    GAction *action = g_action_map_lookup_action(G_ACTION_MAP(self->actions), "tool");

    g_simple_action_set_state(G_SIMPLE_ACTION(action), g_variant_new_string(name));
    if (!gtk_widget_get_mapped(GTK_WIDGET(self)))
        return;
    if (tl_map_get_tool(self->context.map) != tool)
        tl_map_set_tool(self->context.map, tool);
    if (tool != self->context.edit_tool)
        tl_document_select(self->context.document, TL_NO_SHAPE);
    gtk_widget_grab_focus(GTK_WIDGET(self->context.map));
}

static void use_edit_tool(TlPlanMode *self)
{
    use_tool(self, self->context.edit_tool, "select");
}

static void on_tool(GSimpleAction *action, GVariant *name, gpointer data)
{
    TlPlanMode *self = data;
    TlRole role = TL_ROLE_FIELD;

    if (tl_role_from_name(g_variant_get_string(name, NULL), &role)) {
        tl_draw_tool_set_role(self->draw_tool, role);
        use_tool(self, self->draw_tool, tl_role_name(role));
    } else {
        use_edit_tool(self);
    }
}

static void on_pick(GSimpleAction *action, GVariant *target, gpointer data)
{
    TlPlanMode *self = data;

    tl_pick_tool_set_target(self->pick_tool, CLAMP(g_variant_get_int32(target), 0, TL_PICK_END));
    use_tool(self, self->pick_tool, "pick");
}

static void on_show_shape(GSimpleAction *action, GVariant *parameter, gpointer data)
{
    TlPlanMode *self = data;

    gtk_stack_set_visible_child_name(self->pages, "site");
    gtk_widget_grab_focus(gtk_stack_get_visible_child(self->pages));
}

static void on_type_shape(GSimpleAction *action, GVariant *parameter, gpointer data)
{
    TlPlanMode *self = data;

    use_edit_tool(self);
    tl_document_select(self->context.document, TL_NO_SHAPE);

    TlMission *edited = tl_document_edit(self->context.document);
    guint index = edited->site->shapes->len;
    TlShape *shape = tl_shape_new(
        tl_site_count(edited->site, TL_ROLE_FIELD) == 0 ? TL_ROLE_FIELD : TL_ROLE_OBSTACLE, NULL);
    tl_shape_add_ring(shape, NULL, 0);
    g_ptr_array_add(edited->site->shapes, shape);
    tl_document_commit(self->context.document, edited);
    tl_document_select(self->context.document, index);
    on_show_shape(NULL, NULL, self);
}

/* One that was left before any corner was typed. */
static void drop_empty_shape(TlPlanMode *self)
{
    TlDocument *document = self->context.document;
    const TlMission *mission = tl_document_get_mission(document);
    guint count = mission != NULL ? mission->site->shapes->len : 0;

    if (count == 0 || tl_document_get_selection(document) == count - 1 ||
        tl_shape_count_corners(tl_site_shape(mission->site, count - 1)) > 0)
        return;

    TlMission *edited = tl_document_edit(document);
    g_ptr_array_remove_index(edited->site->shapes, count - 1);
    tl_document_commit(document, edited);
}

static void on_delete_shape(GSimpleAction *action, GVariant *parameter, gpointer data)
{
    tl_edit_tool_delete_shape(TL_PLAN_MODE(data)->context.edit_tool);
}

/* Brings a widget of the panel into sight, whatever page or expander it is in. */
static void reveal(GtkWidget *widget)
{
    for (GtkWidget *child = widget; !TL_IS_PLAN_MODE(child); child = gtk_widget_get_parent(child)) {
        if (GTK_IS_STACK(gtk_widget_get_parent(child)))
            gtk_stack_set_visible_child(GTK_STACK(gtk_widget_get_parent(child)), child);
        if (ADW_IS_EXPANDER_ROW(child))
            adw_expander_row_set_expanded(ADW_EXPANDER_ROW(child), TRUE);
    }
    gtk_widget_grab_focus(widget);
}

static void on_show_cause(GSimpleAction *action, GVariant *parameter, gpointer data)
{
    TlPlanMode *self = data;
    const GError *error = tl_replanner_get_error(self->context.replanner);
    const char *key = tl_error_get_parameter(error);
    GtkWidget *row = key != NULL ? tl_widget_find(self->pages, key) : NULL;
    TlLonLat place;

    if (tl_error_get_place(error, &place.lon, &place.lat) && tl_lonlat_is_valid(place))
        tl_map_show_place(self->context.map, place, FAULT_SPAN);
    if (row != NULL)
        reveal(row);
}

static void on_opened(TlPlanMode *self)
{
    const TlMission *mission = tl_document_get_mission(self->context.document);

    if (mission != NULL && mission->site->shapes->len == 0) {
        gtk_stack_set_visible_child_name(self->pages, "site");
        g_action_group_activate_action(G_ACTION_GROUP(self->actions), "tool",
                                       g_variant_new_string("field"));
    } else {
        use_edit_tool(self);
    }
}

static void show_plan(TlPlanMode *self, TlReplanner *replanner)
{
    gtk_widget_set_opacity(self->plan_layer, tl_replanner_is_current(replanner) ? 1 : FADED);
    tl_plan_layer_show(TL_PLAN_LAYER(self->plan_layer), tl_replanner_get_picture(replanner));
}

static void on_drawing(TlPlanMode *self)
{
    g_signal_emit(self, drawing_signal, 0);
}

gboolean tl_plan_mode_can_undo(TlPlanMode *self)
{
    return tl_draw_tool_has_corners(self->draw_tool);
}

gboolean tl_plan_mode_undo(TlPlanMode *self)
{
    if (!tl_plan_mode_can_undo(self))
        return FALSE;
    tl_draw_tool_take_back(self->draw_tool);
    return TRUE;
}

static void fill_legend(TlLegend *legend)
{
    tl_legend_add_ink(legend, TL_INK_PASS, _("Pass"));
    tl_legend_add_ink(legend, TL_INK_TURN, _("Turn"));
    tl_legend_add_ink(legend, TL_INK_TRANSIT, _("Transit"));
    tl_legend_add_ink(legend, TL_INK_ROBOT, _("Robot’s track"));
    tl_legend_add_glyph(legend, TL_GLYPH_START, _("Start"));
    tl_legend_add_glyph(legend, TL_GLYPH_END, _("End"));
    tl_legend_add_glyph(legend, TL_GLYPH_ANCHOR, _("Anchor"));
    tl_legend_add_ink(legend, TL_INK_FIELD, _("Field"));
    tl_legend_add_ink(legend, TL_INK_OBSTACLE, _("Obstacle"));
    tl_legend_add_ink(legend, TL_INK_FENCE, _("Fence"));
    tl_legend_add_ink(legend, TL_INK_GAP, _("Uncovered"));
    tl_legend_add_ink(legend, TL_INK_SHUNNED, _("Kept clear"));
    tl_legend_add_ink(legend, TL_INK_MARGIN, _("Margin"));
}

static void set_active(TlPlanMode *self, gboolean active)
{
    GtkWidget *window = GTK_WIDGET(gtk_widget_get_root(GTK_WIDGET(self)));
    TlMap *map = self->context.map;

    gtk_widget_insert_action_group(window, "plan", active ? G_ACTION_GROUP(self->actions) : NULL);
    gtk_widget_set_visible(self->plan_layer, active);
    gtk_widget_set_visible(self->marks_layer, active);
    tl_map_set_toolbar(map, active ? self->toolbar : NULL);
    tl_legend_clear(tl_map_get_legend(map));
    if (active) {
        fill_legend(tl_map_get_legend(map));
        on_opened(self);
    } else {
        tl_map_set_tool(map, NULL);
    }
}

static void map(GtkWidget *widget)
{
    GTK_WIDGET_CLASS(tl_plan_mode_parent_class)->map(widget);
    set_active(TL_PLAN_MODE(widget), TRUE);
}

static void unmap(GtkWidget *widget)
{
    set_active(TL_PLAN_MODE(widget), FALSE);
    GTK_WIDGET_CLASS(tl_plan_mode_parent_class)->unmap(widget);
}

static void finalize(GObject *object)
{
    TlPlanMode *self = TL_PLAN_MODE(object);

    g_object_unref(self->actions);
    g_object_unref(self->context.map);
    g_object_unref(self->context.replanner);
    g_object_unref(self->context.document);
    G_OBJECT_CLASS(tl_plan_mode_parent_class)->finalize(object);
}

static void tl_plan_mode_class_init(TlPlanModeClass *class)
{
    GtkWidgetClass *widget = GTK_WIDGET_CLASS(class);

    G_OBJECT_CLASS(class)->finalize = finalize;
    widget->map = map;
    widget->unmap = unmap;
    drawing_signal = tl_signal_new(class, "drawing");
    gtk_widget_class_set_template_from_resource(widget, TL_RESOURCE("ui/plan-mode.ui"));
    gtk_widget_class_bind_template_child(widget, TlPlanMode, pages);
    gtk_widget_class_bind_template_child(widget, TlPlanMode, toolbar);
}

static void tl_plan_mode_init(TlPlanMode *self)
{
    static const GActionEntry ACTIONS[] = {
        {"tool", on_tool, "s", "'select'"}, {"pick", on_pick, "i"},
        {"type-shape", on_type_shape},      {"show-shape", on_show_shape},
        {"delete-shape", on_delete_shape},  {"show-cause", on_show_cause},
    };

    gtk_widget_init_template(GTK_WIDGET(self));
    self->actions = g_simple_action_group_new();
    g_action_map_add_action_entries(G_ACTION_MAP(self->actions), ACTIONS, G_N_ELEMENTS(ACTIONS),
                                    self);
}

static gpointer add_tool(TlPlanMode *self, gpointer tool)
{
    tl_map_add_layer(self->context.map, tool);
    tl_follow(tool, "done", use_edit_tool, self);
    return tool;
}

TlPlanMode *tl_plan_mode_new(TlDocument *document, TlReplanner *replanner, TlMap *map)
{
    TlPlanMode *self = g_object_new(TL_TYPE_PLAN_MODE, NULL);
    ShumateViewport *viewport = tl_map_get_viewport(map);
    TlPlanContext *context = &self->context;

    *context = (TlPlanContext){g_object_ref(document), g_object_ref(replanner), g_object_ref(map)};
    self->plan_layer = GTK_WIDGET(tl_plan_layer_new(viewport));
    self->marks_layer = GTK_WIDGET(tl_marks_layer_new(viewport, document, replanner));
    gtk_widget_hide(self->plan_layer);
    gtk_widget_hide(self->marks_layer);
    tl_map_add_layer(map, self->plan_layer);
    tl_map_add_layer(map, self->marks_layer);
    context->edit_tool = add_tool(self, tl_edit_tool_new(viewport, document));
    self->draw_tool = add_tool(self, tl_map_tool_new(TL_TYPE_DRAW_TOOL, viewport, document));
    self->pick_tool = add_tool(self, tl_map_tool_new(TL_TYPE_PICK_TOOL, viewport, document));

    gtk_box_prepend(GTK_BOX(self), tl_summary_new(context));
    gtk_stack_add_titled(self->pages, tl_site_page_new(context), "site", _("Site"));
    gtk_stack_add_titled(self->pages, tl_survey_page_new(context), "survey", _("Survey"));
    gtk_stack_add_titled(self->pages, tl_rig_page_new(context), "rig", _("Rig"));
    tl_follow(self->draw_tool, "hint", on_drawing, self);
    tl_follow(replanner, "changed", show_plan, self);
    tl_follow(document, "selected", drop_empty_shape, self);
    tl_follow(document, "opened", on_opened, self);
    return self;
}

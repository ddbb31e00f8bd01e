#include "ui/drive/drive-mode.h"

#include <glib/gi18n.h>

#include "ui/drive/camera-view.h"
#include "ui/drive/connect-page.h"
#include "ui/drive/corrections-page.h"
#include "ui/drive/follower.h"
#include "ui/drive/live-page.h"
#include "ui/drive/manual-page.h"
#include "ui/drive/robot-page.h"
#include "ui/drive/run-panel.h"
#include "ui/drive/runs-page.h"
#include "ui/drive/steering-page.h"
#include "ui/drive/swath-layer.h"
#include "ui/map/draw-tool.h"
#include "ui/plan/plan-layer.h"
#include "ui/widgets.h"

/* The plan is paler here than the ground that has been covered. */
#define PLAN_OPACITY 0.6

struct _TlDriveMode {
    GtkBox parent;
    TlDriveContext context;
    TlMap *map;
    GtkStack *pages, *robot_pages;
    GtkBox *toolbar;
    GSimpleActionGroup *actions;
    GtkWidget *plan_layer, *swath_layer, *camera, *camera_button;
    TlAbilities abilities; /* that the legend is for */
    TlDrawTool *draw_tool;
    TlFollower follower;
};

G_DEFINE_FINAL_TYPE(TlDriveMode, tl_drive_mode, GTK_TYPE_BOX)

const TlDriveContext *tl_drive_mode_get_context(TlDriveMode *self)
{
    return &self->context;
}

static GSimpleAction *action_named(TlDriveMode *self, const char *name)
{
    return G_SIMPLE_ACTION(g_action_map_lookup_action(G_ACTION_MAP(self->actions), name));
}

static gboolean is_on(TlDriveMode *self, const char *name)
{
    g_autoptr(GVariant) state = g_action_get_state(G_ACTION(action_named(self, name)));

    return g_variant_get_boolean(state);
}

static void turn(TlDriveMode *self, const char *name, gboolean on)
{
    g_action_change_state(G_ACTION(action_named(self, name)), g_variant_new_boolean(on));
}

static void on_status(TlDriveMode *self)
{
    const TlStatus *status = tl_session_status(self->context.session);

    /* Ground must not slide away under the corner that is being drawn. */
    if (status == NULL || !is_on(self, "follow") || is_on(self, "obstacle") ||
        !gtk_widget_get_mapped(GTK_WIDGET(self)) || !tl_lonlat_is_valid(status->sample.trailer.at))
        self->follower = (TlFollower){0};
    else if (!tl_follower_pull(&self->follower, self->map, status->sample.trailer.at))
        turn(self, "follow", FALSE);
}

static void offer_page(TlDriveMode *self, const char *name, const char *title, gboolean is_offered)
{
    GtkStackPage *page =
        gtk_stack_get_page(self->pages, gtk_stack_get_child_by_name(self->pages, name));

    if (!is_offered && g_strcmp0(gtk_stack_get_visible_child_name(self->pages), name) == 0)
        gtk_stack_set_visible_child_name(self->pages, "robot");
    if (!g_str_equal(gtk_stack_page_get_title(page), title))
        gtk_stack_page_set_title(page, title);
    if (gtk_stack_page_get_visible(page) != is_offered)
        gtk_stack_page_set_visible(page, is_offered);
}

static void offer_pages(TlDriveMode *self)
{
    TlSession *session = self->context.session;
    gboolean is_cart = tl_session_is_cart(session);

    offer_page(self, "robot", is_cart ? _("Cart") : _("Robot"), TRUE);
    offer_page(self, "manual", is_cart ? _("Outline") : _("Manual"), TRUE);
    offer_page(self, "rig", _("Rig"),
               tl_session_get_link(session) == NULL || tl_session_can(session, TL_CAN_STEER));
    offer_page(self, "rtk", _("RTK"), tl_session_can(session, TL_CAN_TAKE_CORRECTIONS));
}

static void fill_legend(TlDriveMode *self);

static void update(TlDriveMode *self)
{
    const TlLinkView *view = tl_session_view(self->context.session);
    const TlOrders *orders = tl_dispatch_get_orders(self->context.dispatch);
    gboolean has_camera = view != NULL && view->robot->has_camera;

    tl_plan_layer_show(TL_PLAN_LAYER(self->plan_layer), orders != NULL ? orders->picture : NULL);
    gtk_stack_set_visible_child_name(self->robot_pages, view != NULL ? "robot" : "connect");
    offer_pages(self);
    if (self->abilities != (view != NULL ? view->abilities : 0)) {
        self->abilities = view != NULL ? view->abilities : 0;
        fill_legend(self);
    }
    gtk_widget_set_visible(self->camera_button, view == NULL || has_camera);
    tl_action_enable(self->actions, "follow", view != NULL);
    tl_action_enable(self->actions, "camera", has_camera);
    gtk_widget_set_visible(self->camera, has_camera && is_on(self, "camera"));
    g_simple_action_set_state(action_named(self, "speed-up"),
                              g_variant_new_int32(view != NULL ? (int)view->status.speed_up : 1));
}

static void on_camera(GSimpleAction *action, GVariant *state, gpointer self)
{
    g_simple_action_set_state(action, state);
    update(self);
}

static void on_speed_up(GSimpleAction *action, GVariant *times, gpointer self)
{
    tl_session_command(TL_DRIVE_MODE(self)->context.session,
                       (TlCommand){TL_DO_SPEED_UP, .amount = g_variant_get_int32(times)});
}

/* Whoever has seen an obstacle does not want the robot to drive on while it is being drawn. */
static void on_obstacle(GSimpleAction *action, GVariant *state, gpointer data)
{
    TlDriveMode *self = data;
    TlSession *session = self->context.session;
    gboolean draws = g_variant_get_boolean(state);

    if (draws == is_on(self, "obstacle"))
        return;
    g_simple_action_set_state(action, state);
    tl_map_set_tool(self->map, draws ? self->draw_tool : NULL);
    if (draws)
        gtk_widget_grab_focus(GTK_WIDGET(self->map));
    if (draws && tl_session_is_moving(session) &&
        tl_session_status(session)->control == TL_CONTROL_YOU)
        tl_session_command(session, (TlCommand){TL_DO_PAUSE});
}

static void put_tool_away(TlDriveMode *self)
{
    turn(self, "obstacle", FALSE);
}

static void on_selected(TlDriveMode *self)
{
    if (gtk_widget_get_mapped(GTK_WIDGET(self)) &&
        tl_document_get_shape(self->context.document) != NULL)
        tl_document_select(self->context.document, TL_NO_SHAPE);
}

static void fill_legend(TlDriveMode *self)
{
    TlLegend *legend = tl_map_get_legend(self->map);
    gboolean is_simulated = tl_record_is_simulated(self->context.record);

    if (!gtk_widget_get_mapped(GTK_WIDGET(self)))
        return;
    tl_legend_clear(legend);
    tl_legend_add_ink(legend, is_simulated ? TL_INK_SIMULATED : TL_INK_SWEPT,
                      is_simulated ? _("Simulated") : _("Covered"));
    tl_legend_add_ink(legend, TL_INK_RIG,
                      tl_session_is_cart(self->context.session) ? _("Cart") : _("Robot"));
    if (self->abilities == 0 || (self->abilities & TL_CAN_APPROACH) != 0)
        tl_legend_add_ink(legend, TL_INK_APPROACH, _("Approach"));
    tl_legend_add_ink(legend, TL_INK_PASS, _("Pass"));
    tl_legend_add_ink(legend, TL_INK_TURN, _("Turn"));
    tl_legend_add_glyph(legend, TL_GLYPH_START, _("Start"));
    tl_legend_add_glyph(legend, TL_GLYPH_END, _("End"));
    tl_legend_add_ink(legend, TL_INK_FIELD, _("Field"));
    tl_legend_add_ink(legend, TL_INK_OBSTACLE, _("Obstacle"));
    tl_legend_add_ink(legend, TL_INK_FENCE, _("Fence"));
    tl_legend_add_ink(legend, TL_INK_GAP, _("Left out"));
    tl_legend_add_ink(legend, TL_INK_SHUNNED, _("Kept clear"));
}

static void set_active(TlDriveMode *self, gboolean active)
{
    gtk_widget_insert_action_group(GTK_WIDGET(self->context.window), "drive",
                                   active ? G_ACTION_GROUP(self->actions) : NULL);
    gtk_widget_set_visible(self->plan_layer, active);
    gtk_widget_set_visible(self->swath_layer, active);
    tl_light_bar_set_active(self->context.light_bar, active);
    tl_map_set_toolbar(self->map, active ? GTK_WIDGET(self->toolbar) : NULL);
    put_tool_away(self);
    if (active) {
        tl_record_wake(self->context.record);
        fill_legend(self);
        on_selected(self);
    }
    tl_dispatch_set_active(self->context.dispatch, active);
}

static void map(GtkWidget *widget)
{
    GTK_WIDGET_CLASS(tl_drive_mode_parent_class)->map(widget);
    set_active(TL_DRIVE_MODE(widget), TRUE);
}

static void unmap(GtkWidget *widget)
{
    GTK_WIDGET_CLASS(tl_drive_mode_parent_class)->unmap(widget);
    set_active(TL_DRIVE_MODE(widget), FALSE);
}

static void finalize(GObject *object)
{
    TlDriveMode *self = TL_DRIVE_MODE(object);

    g_object_unref(self->actions);
    g_object_unref(self->map);
    g_object_unref(self->context.light_bar);
    g_object_unref(self->context.dispatch);
    g_object_unref(self->context.record);
    G_OBJECT_CLASS(tl_drive_mode_parent_class)->finalize(object);
}

static void tl_drive_mode_class_init(TlDriveModeClass *class)
{
    GtkWidgetClass *widget = GTK_WIDGET_CLASS(class);

    G_OBJECT_CLASS(class)->finalize = finalize;
    widget->map = map;
    widget->unmap = unmap;
    gtk_widget_class_set_template_from_resource(widget, TL_RESOURCE("ui/drive-mode.ui"));
    gtk_widget_class_bind_template_child(widget, TlDriveMode, pages);
    gtk_widget_class_bind_template_child(widget, TlDriveMode, toolbar);
    gtk_widget_class_bind_template_child(widget, TlDriveMode, camera_button);
}

static void tl_drive_mode_init(TlDriveMode *self)
{
    static const GActionEntry ACTIONS[] = {
        {"follow", NULL, NULL, "false"},
        {"camera", NULL, NULL, "false", on_camera},
        {"obstacle", NULL, NULL, "false", on_obstacle},
        {"speed-up", on_speed_up, "i", "1"},
    };

    gtk_widget_init_template(GTK_WIDGET(self));
    self->actions = g_simple_action_group_new();
    g_action_map_add_action_entries(G_ACTION_MAP(self->actions), ACTIONS, G_N_ELEMENTS(ACTIONS),
                                    self);
}

static void add_layers(TlDriveMode *self)
{
    TlDriveContext *context = &self->context;
    ShumateViewport *viewport = tl_map_get_viewport(self->map);

    self->plan_layer = GTK_WIDGET(tl_plan_layer_new(viewport));
    self->swath_layer = tl_swath_layer_new(viewport, context->record);
    context->rig_layer = tl_rig_layer_new(viewport, context->session, context->dispatch);
    self->draw_tool = tl_map_tool_new(TL_TYPE_DRAW_TOOL, viewport, context->document);
    gtk_widget_set_opacity(self->plan_layer, PLAN_OPACITY);
    gtk_widget_hide(self->plan_layer);
    gtk_widget_hide(self->swath_layer);
    tl_draw_tool_set_role(self->draw_tool, TL_ROLE_OBSTACLE);
    tl_map_add_layer(self->map, self->swath_layer);
    tl_map_add_layer(self->map, self->plan_layer);
    tl_map_add_layer(self->map, context->rig_layer);
    tl_map_add_layer(self->map, self->draw_tool);
}

static void add_pages(TlDriveMode *self)
{
    const TlDriveContext *context = &self->context;

    self->camera = tl_camera_view_new(context);
    gtk_box_append(self->toolbar, self->camera);
    gtk_box_prepend(GTK_BOX(self), tl_run_panel_new(context));
    self->robot_pages = GTK_STACK(gtk_stack_new());
    gtk_stack_add_named(self->robot_pages, tl_connect_page_new(context), "connect");
    gtk_stack_add_named(self->robot_pages, tl_robot_page_new(context), "robot");
    gtk_stack_add_titled(self->pages, GTK_WIDGET(self->robot_pages), "robot", _("Robot"));
    gtk_stack_add_titled(self->pages, tl_live_page_new(context), "live", _("Live"));
    gtk_stack_add_titled(self->pages, tl_manual_page_new(context), "manual", _("Manual"));
    gtk_stack_add_titled(self->pages, tl_steering_page_new(context), "rig", _("Rig"));
    gtk_stack_add_titled(self->pages, tl_corrections_page_new(context->session), "rtk", _("RTK"));
    gtk_stack_add_titled(self->pages, tl_runs_page_new(context), "runs", _("Runs"));
}

TlDriveMode *tl_drive_mode_new(TlWindow *window)
{
    TlDriveMode *self = g_object_new(TL_TYPE_DRIVE_MODE, NULL);
    TlDriveContext *context = &self->context;

    *context =
        (TlDriveContext){window, tl_window_get_document(window), tl_window_get_session(window)};
    context->record = tl_record_new(context->document, context->session);
    context->dispatch = tl_dispatch_new(context->document, tl_window_get_replanner(window),
                                        context->session, context->record);
    self->map = g_object_ref(tl_window_get_map(window));
    add_layers(self);
    context->light_bar = g_object_ref_sink(
        tl_light_bar_new(context->session, context->record, context->dispatch, context->rig_layer));
    tl_window_add_bar(window, GTK_WIDGET(context->light_bar));
    add_pages(self);
    tl_follow(context->dispatch, "changed", update, self);
    tl_follow(context->session, "status", on_status, self);
    tl_follow(context->record, "loaded", fill_legend, self);
    tl_follow(context->document, "opened", put_tool_away, self);
    tl_follow(context->document, "selected", on_selected, self);
    tl_follow(self->draw_tool, "done", put_tool_away, self);
    update(self);
    return self;
}

#include "ui/drive/robot-page.h"

#include <glib/gi18n.h>

#include "ui/drive/vehicle-panel.h"
#include "ui/widgets.h"

#define OUTAGE 10 /* s */
#define DRAINED 5 /* percent */
#define CHARGED 100

struct _TlRobotPage {
    AdwBin parent;
    const TlDriveContext *context;
    GtkGrid *checks;
    GtkWidget *scope_list, *simulator, *settings, *error_row, *battery_row;
    GtkBox *sections;
    AdwComboRow *scope, *link_loss, *controller;
    GtkSpinButton *max_error, *min_battery;
    GtkButton *battery;
};

G_DEFINE_FINAL_TYPE(TlRobotPage, tl_robot_page, ADW_TYPE_BIN)

static void show_check(TlRobotPage *self, TlCheck check)
{
    TlVerdict verdict = tl_dispatch_check(self->context->dispatch, check);
    GtkWidget *icon = gtk_grid_get_child_at(self->checks, 0, check);
    const char *look = verdict.passes ? "success" : "error";

    for (int column = 0; column < 3; column++)
        gtk_widget_set_visible(gtk_grid_get_child_at(self->checks, column, check),
                               tl_dispatch_needs_check(self->context->dispatch, check));
    if (!gtk_widget_has_css_class(icon, look)) {
        gtk_widget_set_css_classes(icon, (const char *[]){look, NULL});
        gtk_image_set_from_icon_name(GTK_IMAGE(icon), verdict.passes ? "object-select-symbolic"
                                                                     : "dialog-warning-symbolic");
        tl_widget_describe(icon, verdict.passes ? _("Passed") : _("Not passed"));
    }
    tl_label_take(GTK_LABEL(gtk_grid_get_child_at(self->checks, 2, check)), verdict.text);
}

static gboolean is_drained(const TlRobotPage *self)
{
    return tl_session_status(self->context->session)->sample.battery <= 2 * DRAINED;
}

static void on_scope(TlRobotPage *self)
{
    gboolean continues = adw_combo_row_get_selected(self->scope) == 1;

    if (self->context != NULL && continues != tl_dispatch_continues(self->context->dispatch))
        tl_dispatch_set_continues(self->context->dispatch, continues);
}

static void update(TlRobotPage *self)
{
    TlSession *session = self->context->session;
    const TlLinkView *view = tl_session_view(session);

    if (view == NULL)
        return;
    for (TlCheck check = 0; check < TL_CHECKS; check++)
        show_check(self, check);
    gtk_widget_set_visible(self->scope_list, *view->status.run == '\0' &&
                                                 tl_dispatch_can_continue(self->context->dispatch));
    adw_combo_row_set_selected(self->scope, tl_dispatch_continues(self->context->dispatch));
    gtk_widget_set_visible(self->simulator, view->robot->simulated);
    gtk_widget_set_sensitive(self->simulator, tl_session_can_command(session));
    tl_button_update(self->battery, is_drained(self) ? _("Charge") : _("Drain"));
    gtk_widget_set_visible(GTK_WIDGET(self->link_loss), tl_session_can(session, TL_CAN_CARRY_ON));
    gtk_widget_set_visible(GTK_WIDGET(self->controller), tl_session_can(session, TL_CAN_STEER));
    gtk_widget_set_visible(self->error_row, tl_session_can(session, TL_CAN_LIMIT));
    gtk_widget_set_visible(self->battery_row, tl_session_can(session, TL_CAN_DRIVE));
    gtk_widget_set_visible(self->settings, tl_session_can(session, TL_CAN_DRIVE));
    /* They are sent with Start and Resume, and must not seem to apply before. */
    gtk_widget_set_sensitive(self->settings, !tl_session_is_moving(session) &&
                                                 view->status.control == TL_CONTROL_YOU);
}

static void on_driving(TlRobotPage *self)
{
    if (self->context != NULL)
        tl_session_set_driving(self->context->session,
                               (TlDriving){adw_combo_row_get_selected(self->controller),
                                           adw_combo_row_get_selected(self->link_loss) == 1,
                                           gtk_spin_button_get_value(self->max_error),
                                           gtk_spin_button_get_value(self->min_battery)});
}

static void on_lose_fix(TlRobotPage *self)
{
    tl_session_command(self->context->session, (TlCommand){TL_DO_LOSE_FIX, .amount = OUTAGE});
}

static void on_battery(TlRobotPage *self)
{
    tl_session_command(
        self->context->session,
        (TlCommand){TL_DO_SET_BATTERY, .amount = is_drained(self) ? CHARGED : DRAINED});
}

static void on_carry(TlRobotPage *self)
{
    tl_session_command(self->context->session, (TlCommand){TL_DO_CARRY_TO_START});
}

static void on_disconnect(TlRobotPage *self)
{
    tl_session_disconnect(self->context->session);
}

static void add_check(TlRobotPage *self, TlCheck check, const char *name)
{
    gtk_grid_attach(self->checks, g_object_new(GTK_TYPE_IMAGE, "valign", GTK_ALIGN_START, NULL), 0,
                    check, 1, 1);
    gtk_grid_attach(self->checks,
                    g_object_new(GTK_TYPE_LABEL, "label", name, "xalign", 0.0, "yalign", 0.0,
                                 "css-classes", (const char *[]){"heading", NULL}, NULL),
                    1, check, 1, 1);
    gtk_grid_attach(self->checks,
                    g_object_new(GTK_TYPE_LABEL, "xalign", 0.0, "hexpand", TRUE, "wrap", TRUE,
                                 "wrap-mode", PANGO_WRAP_WORD_CHAR, "max-width-chars", 10, NULL),
                    2, check, 1, 1);
}

static void tl_robot_page_class_init(TlRobotPageClass *class)
{
    GtkWidgetClass *widget = GTK_WIDGET_CLASS(class);

    gtk_widget_class_set_template_from_resource(widget, TL_RESOURCE("ui/robot-page.ui"));
    gtk_widget_class_bind_template_child(widget, TlRobotPage, checks);
    gtk_widget_class_bind_template_child(widget, TlRobotPage, scope_list);
    gtk_widget_class_bind_template_child(widget, TlRobotPage, simulator);
    gtk_widget_class_bind_template_child(widget, TlRobotPage, settings);
    gtk_widget_class_bind_template_child(widget, TlRobotPage, error_row);
    gtk_widget_class_bind_template_child(widget, TlRobotPage, battery_row);
    gtk_widget_class_bind_template_child(widget, TlRobotPage, sections);
    gtk_widget_class_bind_template_child(widget, TlRobotPage, scope);
    gtk_widget_class_bind_template_child(widget, TlRobotPage, link_loss);
    gtk_widget_class_bind_template_child(widget, TlRobotPage, controller);
    gtk_widget_class_bind_template_child(widget, TlRobotPage, max_error);
    gtk_widget_class_bind_template_child(widget, TlRobotPage, min_battery);
    gtk_widget_class_bind_template_child(widget, TlRobotPage, battery);
    gtk_widget_class_bind_template_callback(widget, on_scope);
    gtk_widget_class_bind_template_callback(widget, on_driving);
    gtk_widget_class_bind_template_callback(widget, on_lose_fix);
    gtk_widget_class_bind_template_callback(widget, on_battery);
    gtk_widget_class_bind_template_callback(widget, on_carry);
    gtk_widget_class_bind_template_callback(widget, on_disconnect);
}

static void tl_robot_page_init(TlRobotPage *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    add_check(self, TL_CHECK_FIX, _("Fix"));
    add_check(self, TL_CHECK_PLAN, _("Plan"));
    add_check(self, TL_CHECK_POSITION, _("Position"));
    add_check(self, TL_CHECK_BATTERY, _("Battery"));
    add_check(self, TL_CHECK_ARMED, _("Motors"));
}

GtkWidget *tl_robot_page_new(const TlDriveContext *context)
{
    TlRobotPage *self = g_object_new(TL_TYPE_ROBOT_PAGE, NULL);

    self->context = context;
    gtk_box_insert_child_after(self->sections, tl_vehicle_panel_new(context->session),
                               GTK_WIDGET(self->checks));
    on_driving(self);
    tl_follow(context->dispatch, "changed", update, self);
    return GTK_WIDGET(self);
}

#include "ui/drive/connect-page.h"

#include "core/link/known-robots.h"
#include "ui/widgets.h"

struct _TlConnectPage {
    AdwBin parent;
    const TlDriveContext *context;
    GtkEditable *address, *code;
    GtkWidget *connect, *calling;
    GtkSpinner *spinner;
    GtkLabel *problem;
};

G_DEFINE_FINAL_TYPE(TlConnectPage, tl_connect_page, ADW_TYPE_BIN)

static void update(TlConnectPage *self)
{
    gboolean is_calling = tl_session_is_calling(self->context->session);
    const char *problem = tl_session_get_problem(self->context->session);

    gtk_widget_set_visible(self->connect, !is_calling);
    gtk_widget_set_visible(self->calling, is_calling);
    gtk_spinner_set_spinning(self->spinner, is_calling);
    tl_label_take(self->problem, g_strdup(problem != NULL ? problem : ""));
}

static void on_simulate(TlConnectPage *self)
{
    TlView view = tl_map_get_view(tl_window_get_map(self->context->window));

    tl_session_simulate(self->context->session, tl_view_place(&view, tl_view_centre(&view)));
}

static void on_connect(TlConnectPage *self)
{
    g_autofree char *address = tl_editable_dup_trimmed(self->address);

    tl_session_connect(self->context->session, address, gtk_editable_get_text(self->code));
}

static void on_cancel(TlConnectPage *self)
{
    tl_session_disconnect(self->context->session);
}

static void on_address(TlConnectPage *self)
{
    g_autofree char *address = tl_editable_dup_trimmed(self->address);
    g_autofree char *code = *address != '\0' ? tl_known_robots_code(address) : NULL;

    if (code != NULL)
        gtk_editable_set_text(self->code, code);
}

static void tl_connect_page_class_init(TlConnectPageClass *class)
{
    GtkWidgetClass *widget = GTK_WIDGET_CLASS(class);

    gtk_widget_class_set_template_from_resource(widget, TL_RESOURCE("ui/connect-page.ui"));
    gtk_widget_class_bind_template_child(widget, TlConnectPage, address);
    gtk_widget_class_bind_template_child(widget, TlConnectPage, code);
    gtk_widget_class_bind_template_child(widget, TlConnectPage, connect);
    gtk_widget_class_bind_template_child(widget, TlConnectPage, calling);
    gtk_widget_class_bind_template_child(widget, TlConnectPage, spinner);
    gtk_widget_class_bind_template_child(widget, TlConnectPage, problem);
    gtk_widget_class_bind_template_callback(widget, on_simulate);
    gtk_widget_class_bind_template_callback(widget, on_connect);
    gtk_widget_class_bind_template_callback(widget, on_cancel);
    gtk_widget_class_bind_template_callback(widget, on_address);
}

static void tl_connect_page_init(TlConnectPage *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
}

GtkWidget *tl_connect_page_new(const TlDriveContext *context)
{
    TlConnectPage *self = g_object_new(TL_TYPE_CONNECT_PAGE, NULL);
    g_autofree char *last = tl_known_robots_last();

    self->context = context;
    gtk_editable_set_text(self->address, last != NULL ? last : "");
    tl_follow(context->session, "changed", update, self);
    update(self);
    return GTK_WIDGET(self);
}

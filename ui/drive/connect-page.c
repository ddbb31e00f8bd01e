#include "ui/drive/connect-page.h"

#include <glib/gi18n.h>

#include "core/link/cart/cart-link.h"
#include "core/link/known-robots.h"
#include "core/link/mavlink/mavlink-link.h"
#include "ui/drive/port-chooser.h"
#include "ui/widgets.h"

typedef enum {
    ROBOT,
    ROVER,
    CART,
    KINDS
} Kind;

/* As they are remembered. */
static const char *const KIND_NAMES[KINDS] = {"robot", "rover", "cart"};

static const TlPortWay ROVER_WAYS[] = {
    {N_("UDP: it sends to this computer"), "udpin:", "0.0.0.0:14550",
     N_("The address and port to listen on. 0.0.0.0 is every network."), TRUE},
    {N_("UDP: this computer calls it"), "udp:", "192.168.4.1:14555"},
    {N_("TCP"), "tcp:", "192.168.4.1:5760"},
    {N_("Serial: a radio or a cable"), "", "/dev/ttyUSB0"},
    {NULL},
};

static const TlPortWay CART_WAYS[] = {
    {N_("Serial: USB or Bluetooth"), "", "/dev/ttyACM0"},
    {N_("TCP"), "tcp:", "192.168.42.1:9001"},
    {N_("UDP: it sends to this computer"), "udpin:", "0.0.0.0:10110",
     N_("The address and port to listen on. 0.0.0.0 is every network."), TRUE},
    {N_("gpsd"), "gpsd:", "localhost:2947", N_("Corrections cannot be sent through gpsd."), TRUE},
    {NULL},
};

struct _TlConnectPage {
    AdwBin parent;
    const TlDriveContext *context;
    GtkDropDown *kind;
    GtkWidget *robot_form, *rover_form, *cart_form;
    GtkEditable *address, *code, *passphrase;
    TlPortChooser *rover_port, *cart_port;
    GtkSpinButton *ahead, *left, *turn;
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

static void on_kind(TlConnectPage *self)
{
    Kind kind = gtk_drop_down_get_selected(self->kind);

    gtk_widget_set_visible(self->robot_form, kind == ROBOT);
    gtk_widget_set_visible(self->rover_form, kind == ROVER);
    gtk_widget_set_visible(self->cart_form, kind == CART);
    /* What went wrong with one kind says nothing of another. */
    if (self->context != NULL)
        tl_session_disconnect(self->context->session);
}

static void remember(const char *key, const char *value)
{
    tl_known_robots_note((const char *[]){key, value, NULL}, NULL);
}

static double take_number(GtkSpinButton *spin)
{
    char text[G_ASCII_DTOSTR_BUF_SIZE];

    gtk_spin_button_update(spin);
    remember(gtk_widget_get_name(GTK_WIDGET(spin)),
             g_ascii_formatd(text, sizeof text, "%g", gtk_spin_button_get_value(spin)));
    return gtk_spin_button_get_value(spin);
}

static TlLink *open_rover(TlConnectPage *self, const char *port, GError **error)
{
    TlDocument *document = self->context->document;
    g_autofree char *folder =
        g_path_get_dirname(tl_library_get_path(tl_document_get_library(document)));
    g_autofree char *logs = g_build_filename(folder, "tlogs", NULL);

    return tl_mavlink_link_new(port, gtk_editable_get_text(self->passphrase),
                               tl_document_get_runs(document), logs, error);
}

static TlLink *open_cart(TlConnectPage *self, const char *port, GError **error)
{
    TlCartMount mount = {take_number(self->ahead), take_number(self->left),
                         take_number(self->turn)};

    return tl_cart_link_new(port, mount, tl_document_get_runs(self->context->document), error);
}

static void on_connect(TlConnectPage *self)
{
    TlSession *session = self->context->session;
    Kind kind = gtk_drop_down_get_selected(self->kind);

    remember("kind", KIND_NAMES[kind]);
    if (kind == ROBOT) {
        g_autofree char *address = tl_editable_dup_trimmed(self->address);

        tl_session_connect(session, address, gtk_editable_get_text(self->code));
        return;
    }

    g_autoptr(GError) error = NULL;
    g_autofree char *port =
        tl_port_chooser_dup_name(kind == ROVER ? self->rover_port : self->cart_port, &error);
    TlLink *link = NULL;
    tl_session_disconnect(session); /* which may hold that very port */
    if (port != NULL)
        link = kind == ROVER ? open_rover(self, port, &error) : open_cart(self, port, &error);
    if (link != NULL)
        remember(KIND_NAMES[kind], port);
    tl_session_adopt(session, link, error);
}

static void recall_number(GtkSpinButton *spin)
{
    g_autofree char *text = tl_known_robots_recall(gtk_widget_get_name(GTK_WIDGET(spin)), "0");
    double value = g_ascii_strtod(text, NULL);

    gtk_spin_button_set_value(spin, isfinite(value) ? value : 0);
}

static void recall(TlConnectPage *self)
{
    g_autofree char *address = tl_known_robots_last();
    g_autofree char *kind = tl_known_robots_recall("kind", "");
    g_autofree char *rover = tl_known_robots_recall(KIND_NAMES[ROVER], NULL);
    g_autofree char *cart = tl_known_robots_recall(KIND_NAMES[CART], NULL);

    gtk_editable_set_text(self->address, address != NULL ? address : "");
    tl_port_chooser_offer(self->rover_port, ROVER_WAYS, "57600", rover);
    tl_port_chooser_offer(self->cart_port, CART_WAYS, "115200", cart);
    recall_number(self->ahead);
    recall_number(self->left);
    recall_number(self->turn);
    for (Kind each = 0; each < KINDS; each++) {
        if (g_str_equal(kind, KIND_NAMES[each]))
            gtk_drop_down_set_selected(self->kind, each);
    }
    on_kind(self);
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

    g_type_ensure(TL_TYPE_PORT_CHOOSER);
    gtk_widget_class_set_template_from_resource(widget, TL_RESOURCE("ui/connect-page.ui"));
    gtk_widget_class_bind_template_child(widget, TlConnectPage, address);
    gtk_widget_class_bind_template_child(widget, TlConnectPage, code);
    gtk_widget_class_bind_template_child(widget, TlConnectPage, kind);
    gtk_widget_class_bind_template_child(widget, TlConnectPage, robot_form);
    gtk_widget_class_bind_template_child(widget, TlConnectPage, rover_form);
    gtk_widget_class_bind_template_child(widget, TlConnectPage, cart_form);
    gtk_widget_class_bind_template_child(widget, TlConnectPage, passphrase);
    gtk_widget_class_bind_template_child(widget, TlConnectPage, rover_port);
    gtk_widget_class_bind_template_child(widget, TlConnectPage, cart_port);
    gtk_widget_class_bind_template_child(widget, TlConnectPage, ahead);
    gtk_widget_class_bind_template_child(widget, TlConnectPage, left);
    gtk_widget_class_bind_template_child(widget, TlConnectPage, turn);
    gtk_widget_class_bind_template_child(widget, TlConnectPage, connect);
    gtk_widget_class_bind_template_child(widget, TlConnectPage, calling);
    gtk_widget_class_bind_template_child(widget, TlConnectPage, spinner);
    gtk_widget_class_bind_template_child(widget, TlConnectPage, problem);
    gtk_widget_class_bind_template_callback(widget, on_simulate);
    gtk_widget_class_bind_template_callback(widget, on_kind);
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

    recall(self);
    self->context = context;
    tl_follow(context->session, "changed", update, self);
    update(self);
    return GTK_WIDGET(self);
}

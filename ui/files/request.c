#include "ui/files/request.h"

#include <glib/gi18n.h>

#include "core/base/error.h"
#include "ui/files/crs-entry.h"
#include "ui/widgets.h"

#define TL_TYPE_QUESTION (tl_question_get_type())
G_DECLARE_FINAL_TYPE(TlQuestion, tl_question, TL, QUESTION, AdwMessageDialog)

struct _TlQuestion {
    AdwMessageDialog parent;
    TlWindow *window;
    TlRequest *request;
    TlRequestFunc again;

    /* One of the first three is shown. */
    GtkWidget *crs, *axes, *columns;
    GtkCheckButton *north_first, *east_first;
    GtkEditable *east, *north;
};

G_DEFINE_FINAL_TYPE(TlQuestion, tl_question, ADW_TYPE_MESSAGE_DIALOG)

TlRequest *tl_request_copy(const TlRequest *request)
{
    TlRequest copy = {g_strdup(request->path), request->is_addition, g_strdup(request->crs),
                      g_strdup(request->columns), request->axes};

    return g_memdup2(&copy, sizeof copy);
}

void tl_request_free(TlRequest *request)
{
    g_free(request->path);
    g_free(request->crs);
    g_free(request->columns);
    g_free(request);
}

/* Nothing is chosen beforehand, so that a slip of Enter is not taken for an answer. */
static void update(TlQuestion *self)
{
    TlRequest *request = self->request;
    gboolean answered = FALSE;

    if (request == NULL)
        return;
    if (gtk_widget_get_visible(self->crs)) {
        g_free(request->crs);
        request->crs = g_strdup(tl_crs_entry_get(TL_CRS_ENTRY(self->crs)));
        answered = request->crs != NULL;
    } else if (gtk_widget_get_visible(self->axes)) {
        answered = gtk_check_button_get_active(self->north_first) ||
                   gtk_check_button_get_active(self->east_first);
        request->axes = gtk_check_button_get_active(self->north_first) ? TL_AXES_NORTH_FIRST
                                                                       : TL_AXES_EAST_FIRST;
    } else {
        const char *east = gtk_editable_get_text(self->east),
                   *north = gtk_editable_get_text(self->north);

        g_free(request->columns);
        request->columns = g_strconcat(east, ",", north, NULL);
        answered = *east != '\0' && *north != '\0';
    }
    adw_message_dialog_set_response_enabled(ADW_MESSAGE_DIALOG(self), "open", answered);
}

static void response(AdwMessageDialog *dialog, const char *id)
{
    TlQuestion *self = TL_QUESTION(dialog);

    if (g_str_equal(id, "open"))
        self->again(self->window, tl_request_copy(self->request));
}

static void dispose(GObject *object)
{
    g_clear_pointer(&TL_QUESTION(object)->request, tl_request_free);
    G_OBJECT_CLASS(tl_question_parent_class)->dispose(object);
}

static void tl_question_class_init(TlQuestionClass *class)
{
    GtkWidgetClass *widget = GTK_WIDGET_CLASS(class);

    G_OBJECT_CLASS(class)->dispose = dispose;
    ADW_MESSAGE_DIALOG_CLASS(class)->response = response;
    g_type_ensure(TL_TYPE_CRS_ENTRY);
    gtk_widget_class_set_template_from_resource(widget, TL_RESOURCE("ui/question.ui"));
    gtk_widget_class_bind_template_child(widget, TlQuestion, crs);
    gtk_widget_class_bind_template_child(widget, TlQuestion, axes);
    gtk_widget_class_bind_template_child(widget, TlQuestion, columns);
    gtk_widget_class_bind_template_child(widget, TlQuestion, north_first);
    gtk_widget_class_bind_template_child(widget, TlQuestion, east_first);
    gtk_widget_class_bind_template_child(widget, TlQuestion, east);
    gtk_widget_class_bind_template_child(widget, TlQuestion, north);
    gtk_widget_class_bind_template_callback(widget, update);
}

static void tl_question_init(TlQuestion *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
}

gboolean tl_request_ask(TlWindow *window, const TlRequest *request, const GError *error,
                        TlRequestFunc again)
{
    const char *key = tl_error_get_parameter(error);

    if (!g_error_matches(error, TL_ERROR, TL_ERROR_AMBIGUOUS) || key == NULL)
        return FALSE;

    gboolean is_crs = g_str_equal(key, "crs"), is_axes = g_str_equal(key, "axes");
    TlQuestion *self =
        g_object_new(TL_TYPE_QUESTION, "transient-for", window, "body", error->message, "heading",
                     is_crs    ? _("Which Coordinate System?")
                     : is_axes ? _("Which Number Is North?")
                               : _("Which Columns?"),
                     NULL);
    GtkWidget *part = is_crs ? self->crs : is_axes ? self->axes : self->columns;

    self->window = window;
    self->request = tl_request_copy(request);
    self->again = again;
    gtk_widget_show(part);
    update(self);
    gtk_window_present(GTK_WINDOW(self));
    if (!is_axes)
        gtk_widget_grab_focus(tl_widget_find(part, is_crs ? "crs" : "east"));
    return TRUE;
}

#include "ui/plan/site-page.h"

#include <glib/gi18n.h>

#include "ui/plan/corner-table.h"
#include "ui/row-list.h"
#include "ui/units.h"
#include "ui/widgets.h"

static const char *const ROLE_ICONS[] = {"tl-field-symbolic", "tl-obstacle-symbolic",
                                         "tl-fence-symbolic"};

struct _TlSitePage {
    AdwBin parent;
    const TlPlanContext *context;
    GtkStack *stack;
    TlRowList *shapes;
    GtkEntry *name;
    GtkDropDown *role;
    GtkLabel *measures;
    AdwBin *corners;
    gboolean updating;
};

G_DEFINE_FINAL_TYPE(TlSitePage, tl_site_page, ADW_TYPE_BIN)

static const TlSite *site_of(TlSitePage *self)
{
    const TlMission *mission = tl_document_get_mission(self->context->document);

    return mission != NULL ? mission->site : NULL;
}

static char *measure(const TlShape *shape)
{
    guint corners = tl_shape_count_corners(shape);
    g_autofree char *area = tl_format_area(MAX(tl_shape_area(shape), 0));

    return g_strdup_printf(ngettext("%s, %u corner", "%s, %u corners", corners), area, corners);
}

static GtkWidget *make_row(gpointer owner)
{
    GtkWidget *row = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 10);

    gtk_box_append(GTK_BOX(row), gtk_image_new());
    gtk_box_append(GTK_BOX(row), tl_two_lines_new());
    gtk_box_append(GTK_BOX(row), gtk_image_new_from_icon_name("go-next-symbolic"));
    return row;
}

static void fill_row(gpointer owner, GtkWidget *row, guint number)
{
    const TlSite *site = site_of(owner);
    GtkWidget *icon = gtk_widget_get_first_child(row);

    if (site == NULL || number >= site->shapes->len)
        return;
    gtk_image_set_from_icon_name(GTK_IMAGE(icon), ROLE_ICONS[tl_site_shape(site, number)->role]);
    tl_two_lines_take(gtk_widget_get_next_sibling(icon), tl_site_shape_title(site, number),
                      measure(tl_site_shape(site, number)));
}

static void activate_row(gpointer owner, guint number)
{
    TlSitePage *self = owner;

    gtk_widget_activate_action(GTK_WIDGET(self), "plan.tool", "s", "select");
    tl_document_select(self->context->document, number);
}

static void update(TlSitePage *self)
{
    const TlSite *site = site_of(self);
    const TlShape *shape = tl_document_get_shape(self->context->document);
    guint count = site != NULL ? site->shapes->len : 0;

    if (shape == NULL) {
        tl_row_list_update(self->shapes, count);
        gtk_stack_set_visible_child_name(self->stack, count > 0 ? "list" : "empty");
        return;
    }

    g_autofree char *title =
        tl_site_shape_title(site, tl_document_get_selection(self->context->document));
    self->updating = TRUE;
    gtk_entry_set_placeholder_text(self->name, title);
    tl_editable_update(self->name, shape->name);
    gtk_drop_down_set_selected(self->role, shape->role);
    tl_label_take(self->measures, measure(shape));
    gtk_stack_set_visible_child_name(self->stack, "shape");
    self->updating = FALSE;
}

static void on_edited(TlSitePage *self)
{
    if (self->updating || self->context == NULL ||
        tl_document_get_shape(self->context->document) == NULL)
        return;

    TlDocument *document = self->context->document;
    TlMission *edited = tl_document_edit(document);
    TlShape *shape = tl_site_shape(edited->site, tl_document_get_selection(document));
    g_free(shape->name);
    shape->name = tl_editable_dup_trimmed(self->name);
    shape->role = gtk_drop_down_get_selected(self->role);
    tl_document_commit(document, edited);
}

static void on_back(TlSitePage *self)
{
    tl_document_select(self->context->document, TL_NO_SHAPE);
}

static void on_zoom(TlSitePage *self)
{
    g_autoptr(TlSite) alone = tl_site_new();

    g_ptr_array_add(alone->shapes, tl_shape_copy(tl_document_get_shape(self->context->document)));
    tl_map_show_site(self->context->map, alone, 0);
}

static gboolean grab_focus(GtkWidget *widget)
{
    return gtk_widget_grab_focus(adw_bin_get_child(TL_SITE_PAGE(widget)->corners));
}

static void tl_site_page_class_init(TlSitePageClass *class)
{
    GtkWidgetClass *widget = GTK_WIDGET_CLASS(class);

    widget->grab_focus = grab_focus;
    g_type_ensure(TL_TYPE_ROW_LIST);
    gtk_widget_class_set_template_from_resource(widget, TL_RESOURCE("ui/site-page.ui"));
    gtk_widget_class_bind_template_child(widget, TlSitePage, stack);
    gtk_widget_class_bind_template_child(widget, TlSitePage, shapes);
    gtk_widget_class_bind_template_child(widget, TlSitePage, name);
    gtk_widget_class_bind_template_child(widget, TlSitePage, role);
    gtk_widget_class_bind_template_child(widget, TlSitePage, measures);
    gtk_widget_class_bind_template_child(widget, TlSitePage, corners);
    gtk_widget_class_bind_template_callback(widget, on_edited);
    gtk_widget_class_bind_template_callback(widget, on_back);
    gtk_widget_class_bind_template_callback(widget, on_zoom);
}

static void tl_site_page_init(TlSitePage *self)
{
    static const TlRowFuncs ROWS = {make_row, fill_row, activate_row};

    gtk_widget_init_template(GTK_WIDGET(self));
    tl_row_list_bind(self->shapes, _("Shapes"), &ROWS, self);
    tl_entry_on_finish(self->name, G_CALLBACK(on_edited), self);
}

GtkWidget *tl_site_page_new(const TlPlanContext *context)
{
    TlSitePage *self = g_object_new(TL_TYPE_SITE_PAGE, NULL);

    self->context = context;
    adw_bin_set_child(self->corners, tl_corner_table_new(context));
    tl_follow(context->document, "changed", update, self);
    tl_follow(context->document, "selected", update, self);
    return GTK_WIDGET(self);
}

#include "ui/review/notebook-row.h"

#include "ui/widgets.h"

#define OFFSET_KEY "tl-offset" /* in TlNotebook, of what the widget stands for */

static gsize offset_of(gpointer widget)
{
    return GPOINTER_TO_SIZE(g_object_get_data(widget, OFFSET_KEY));
}

static void show_number(TlNumberRow *row, TlDesk *desk)
{
    tl_number_row_show(row, G_STRUCT_MEMBER(double, tl_desk_get_notebook(desk), offset_of(row)));
}

static void on_entered(TlDesk *desk, double value, TlNumberRow *row)
{
    TlNotebook *edited = tl_desk_edit(desk);

    G_STRUCT_MEMBER(double, edited, offset_of(row)) = value;
    tl_desk_commit(desk, edited);
}

TlNumberRow *tl_notebook_row_new(TlDesk *desk, const char *key)
{
    const TlParameter *limit = tl_parameter_find(tl_limit_parameters, key);
    const TlParameter *parameter =
        limit != NULL ? limit : tl_parameter_find(tl_processing_parameters, key);
    gsize owner = limit != NULL ? offsetof(TlNotebook, limits) : offsetof(TlNotebook, processing);
    TlNumberRow *row = tl_number_row_new(parameter);

    g_object_set_data(G_OBJECT(row), OFFSET_KEY, GSIZE_TO_POINTER(owner + parameter->offset));
    tl_follow(desk, "edited", show_number, row);
    tl_follow(row, "entered", on_entered, desk);
    return row;
}

static gboolean is_stored_on(TlDesk *desk, GtkSwitch *toggle)
{
    return G_STRUCT_MEMBER(gboolean, tl_desk_get_notebook(desk), offset_of(toggle)) != FALSE;
}

static void show_switch(GtkSwitch *toggle, TlDesk *desk)
{
    gtk_switch_set_active(toggle, is_stored_on(desk, toggle));
}

static void on_switched(TlDesk *desk, GParamSpec *property, GtkSwitch *toggle)
{
    if (gtk_switch_get_active(toggle) == is_stored_on(desk, toggle))
        return;

    TlNotebook *edited = tl_desk_edit(desk);
    G_STRUCT_MEMBER(gboolean, edited, offset_of(toggle)) = gtk_switch_get_active(toggle);
    tl_desk_commit(desk, edited);
}

void tl_notebook_bind_switch(TlDesk *desk, GtkSwitch *toggle, gsize offset)
{
    g_object_set_data(G_OBJECT(toggle), OFFSET_KEY,
                      GSIZE_TO_POINTER(offsetof(TlNotebook, processing) + offset));
    tl_follow(desk, "edited", show_switch, toggle);
    tl_follow(toggle, "notify::active", on_switched, desk);
}

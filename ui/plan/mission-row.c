#include "ui/plan/mission-row.h"

#include "ui/number-row.h"
#include "ui/widgets.h"

#define BINDING_KEY "tl-binding"

typedef struct {
    const TlPlanContext *context;
    gsize owner;
} Binding;

static void show_value(TlNumberRow *row)
{
    const Binding *binding = g_object_get_data(G_OBJECT(row), BINDING_KEY);
    const char *mission = (const char *)tl_document_get_mission(binding->context->document);

    tl_number_row_show(row, mission != NULL ? tl_parameter_get(tl_number_row_get_parameter(row),
                                                               mission + binding->owner)
                                            : 0);
}

static void show_problem(TlNumberRow *row, TlReplanner *replanner)
{
    tl_number_row_explain(row, tl_replanner_get_error(replanner), NULL);
}

static void on_entered(TlNumberRow *row, double value, const Binding *binding)
{
    TlDocument *document = binding->context->document;

    if (tl_document_get_mission(document) == NULL)
        return;

    TlMission *edited = tl_document_edit(document);
    tl_parameter_set(tl_number_row_get_parameter(row), (char *)edited + binding->owner, value);
    tl_document_commit(document, edited);
}

GtkWidget *tl_mission_row_new(const TlPlanContext *context, const TlParameter *parameter,
                              gsize owner)
{
    TlNumberRow *row = tl_number_row_new(parameter);
    Binding *binding = g_memdup2(&(Binding){context, owner}, sizeof *binding);

    g_object_set_data_full(G_OBJECT(row), BINDING_KEY, binding, g_free);
    g_signal_connect(row, "entered", G_CALLBACK(on_entered), binding);
    tl_follow(context->document, "changed", show_value, row);
    tl_follow(context->replanner, "changed", show_problem, row);
    show_value(row);
    return GTK_WIDGET(row);
}

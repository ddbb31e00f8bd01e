#include "ui/files/adopt.h"

#include <glib/gi18n.h>

#include "ui/widgets.h"

typedef struct {
    TlMission *mission;
    GBytes *plan;
} Arrival;

static void arrival_free(gpointer data)
{
    Arrival *arrival = data;

    tl_mission_free(arrival->mission);
    g_clear_pointer(&arrival->plan, g_bytes_unref);
    g_free(arrival);
}

static void keep_plan(TlWindow *window, GBytes *plan)
{
    g_autoptr(GError) error = NULL;

    if (plan != NULL && !tl_replanner_set_file(tl_window_get_replanner(window), plan, &error))
        tl_show_message(window, _("The Plan Is Shown but Not Stored"), error->message);
}

static void on_answered(TlWindow *window, const char *answer, gpointer data)
{
    const Arrival *arrival = data;
    TlDocument *document = tl_window_get_document(window);

    if (g_str_equal(answer, "both")) {
        tl_document_add(
            document, tl_library_fork_mission(tl_document_get_library(document), arrival->mission));
    } else if (tl_document_open(document, arrival->mission->id, NULL)) {
        tl_document_commit(document, tl_mission_copy(arrival->mission));
        gtk_widget_activate_action(GTK_WIDGET(window), "win.zoom-to-mission", NULL);
    } else {
        tl_document_add(document, tl_mission_copy(arrival->mission));
    }
    keep_plan(window, arrival->plan);
}

void tl_adopt_mission(TlWindow *window, const TlMission *mission, const char *name, GBytes *plan)
{
    TlDocument *document = tl_window_get_document(window);
    TlMission *arrived = tl_mission_copy(mission);

    g_free(arrived->name);
    arrived->name = g_strdup(name);
    if (!tl_document_open(document, mission->id, NULL)) {
        tl_document_add(document, arrived);
        keep_plan(window, plan);
    } else if (tl_mission_same_task(tl_document_get_mission(document), arrived)) {
        tl_mission_free(arrived);
        keep_plan(window, plan);
        tl_toast(window, _("This mission is in the library already"));
    } else {
        Arrival arrival = {arrived, plan != NULL ? g_bytes_ref(plan) : NULL};
        g_autofree char *text = g_strdup_printf(
            _("“%s” is in the library with another site, rig or survey (shapes: %u here, %u in the "
              "bundle). Update puts the bundle’s in its place."),
            tl_document_get_mission(document)->name,
            tl_document_get_mission(document)->site->shapes->len, arrived->site->shapes->len);

        tl_ask_choice(
            window, _("Update the Mission?"), text,
            (const TlChoice[]){{"update", _("_Update")}, {"both", _("Keep _Both")}, {NULL}},
            (TlChoiceFunc)on_answered, g_memdup2(&arrival, sizeof arrival), arrival_free);
    }
}

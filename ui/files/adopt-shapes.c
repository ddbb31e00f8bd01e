#include "ui/files/adopt.h"

#include <glib/gi18n.h>

#include "core/store/nearness.h"
#include "ui/job.h"
#include "ui/widgets.h"

typedef struct {
    TlAdoption adoption;
    TlShapes *shapes;
    char *mission_id;      /* that was open at the start, or NULL */
    TlRuns *runs;          /* where that has no shapes, and so may take these; else NULL */
    gboolean is_elsewhere; /* than its runs and surveys */
    TlSite *site;
    TlSite *repaired; /* NULL where there is nothing to repair, or no way to */
    char *repairs;
} Making;

static void making_clear(gpointer data)
{
    Making *making = data;

    tl_shapes_unref(making->shapes);
    g_free(making->mission_id);
    g_clear_pointer(&making->runs, tl_runs_unref);
    g_clear_pointer(&making->site, tl_site_free);
    g_clear_pointer(&making->repaired, tl_site_free);
    g_free(making->repairs);
}

static void making_unref(gpointer making)
{
    g_rc_box_release_full(making, making_clear);
}

static void end_making(gpointer making)
{
    ((Making *)making)->shapes->readers--;
    making_unref(making);
}

static gboolean make_sites(TlJob *job, gpointer data, GError **error)
{
    Making *making = data;
    TlReadOptions options = {.radius = making->adoption.radius};
    g_autoptr(GPtrArray) repairs = g_ptr_array_new_with_free_func(g_free);

    for (guint i = 0; making->adoption.with_warnings && i < making->shapes->warnings->len; i++)
        g_ptr_array_add(job->warnings, g_strdup(making->shapes->warnings->pdata[i]));
    making->site = tl_import_to_site(making->shapes->import, &options, NULL, error);
    if (making->site == NULL)
        return FALSE;
    making->is_elsewhere = making->runs != NULL &&
                           tl_reviews_distance_of_site(making->runs, making->mission_id,
                                                       making->site, job->cancellable) > TL_ON_SITE;

    options.repair = TRUE;
    making->repaired = tl_import_to_site(making->shapes->import, &options, repairs, NULL);
    if (making->repaired != NULL && tl_site_equal(making->repaired, making->site))
        g_clear_pointer(&making->repaired, tl_site_free);
    making->repairs = tl_warnings_text(repairs);
    return TRUE;
}

static void take_site(TlWindow *window, const Making *making, const TlSite *site)
{
    TlDocument *document = tl_window_get_document(window);
    const TlMission *open = tl_document_get_mission(document);
    const TlMission *infill = making->shapes->import->infill;
    /* A mission with no shapes was made for this file, or for a survey of the same ground. */
    gboolean into_open =
        open != NULL && g_strcmp0(open->id, making->mission_id) == 0 &&
        (making->adoption.is_addition || (open->site->shapes->len == 0 && !making->is_elsewhere));
    TlMission *mission =
        into_open ? tl_document_edit(document) : tl_mission_new(making->shapes->import->name);

    for (guint i = 0; i < site->shapes->len; i++)
        g_ptr_array_add(mission->site->shapes, tl_shape_copy(tl_site_shape(site, i)));
    if (infill != NULL && !(into_open && making->adoption.is_addition))
        tl_mission_take_settings(mission, infill);
    else if (infill != NULL && (infill->survey.clearance > mission->survey.clearance ||
                                !tl_rig_equal(&infill->rig, &mission->rig)))
        tl_show_message(window, _("The Gaps Have Other Settings"),
                        _("This mission keeps its own rig and clearance. To plan the gaps with "
                          "theirs, open the file instead of adding it."));
    if (!into_open) {
        tl_document_add(document, mission);
        return;
    }
    if (g_str_has_prefix(mission->name, _("New mission"))) {
        g_free(mission->name);
        mission->name = tl_library_unused_name(tl_document_get_library(document), TL_SHELF_MISSIONS,
                                               making->shapes->import->name);
    }
    tl_document_commit(document, mission);
    tl_window_set_panel(window, NULL, TRUE);
    gtk_widget_activate_action(GTK_WIDGET(window), "plan.tool", "s", "select");
    gtk_widget_activate_action(GTK_WIDGET(window), "win.zoom-to-mission", NULL);
}

static void on_answered(TlWindow *window, const char *answer, gpointer data)
{
    const Making *making = data;

    take_site(window, making, g_str_equal(answer, "repair") ? making->repaired : making->site);
}

static void on_made(TlWindow *window, TlJob *job, gpointer data, const GError *error)
{
    Making *making = data;

    if (!tl_job_report(window, job, _("The File Cannot Be Opened"), error))
        return;
    if (making->repaired == NULL) {
        take_site(window, making, making->site);
        return;
    }

    g_autofree char *text =
        g_strdup_printf(_("An outline crosses itself, or has a hole that is not inside it, and "
                          "cannot be planned as it is. With a repair:\n\n%s"),
                        making->repairs);
    tl_ask_choice(
        window, _("Repair the Outlines?"), text,
        (const TlChoice[]){{"keep", _("_Mend by Hand")}, {"repair", _("_Repair")}, {NULL}},
        (TlChoiceFunc)on_answered, g_rc_box_acquire(making), making_unref);
}

void tl_adopt_shapes(TlWindow *window, TlShapes *shapes, const TlAdoption *adoption)
{
    static const TlJobFuncs MAKE = {make_sites, on_made, end_making};
    const TlMission *open = tl_document_get_mission(tl_window_get_document(window));
    Making *making = g_rc_box_new(Making);

    *making = (Making){*adoption, tl_shapes_ref(shapes), open != NULL ? g_strdup(open->id) : NULL};
    if (open != NULL && open->site->shapes->len == 0 && !adoption->is_addition)
        making->runs = tl_runs_ref(tl_document_get_runs(tl_window_get_document(window)));
    shapes->readers++;
    tl_job_start(window, &MAKE, making, _("Opening “%s”"), shapes->import->name);
}

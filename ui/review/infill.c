#include "ui/review/infill.h"

#include <glib/gi18n.h>

#include "ui/job.h"
#include "ui/widgets.h"

typedef struct {
    TlReview *review;
    TlMission *mission;
} Infill;

static void infill_free(gpointer data)
{
    Infill *infill = data;

    tl_review_unref(infill->review);
    g_clear_pointer(&infill->mission, tl_mission_free);
    g_free(infill);
}

static gboolean work(TlJob *job, gpointer data, GError **error)
{
    Infill *infill = data;

    infill->mission = tl_review_infill(infill->review, error);
    return infill->mission != NULL;
}

static void done(TlWindow *window, TlJob *job, gpointer data, const GError *error)
{
    Infill *infill = data;
    TlDocument *document = tl_window_get_document(window);
    g_autoptr(GError) unlinked = NULL;

    /* The operator has moved on, or clicked twice. */
    if (tl_desk_get_review(tl_window_get_desk(window)) != infill->review ||
        !tl_job_report(window, job, _("The Gaps Cannot Be Planned"), error))
        return;
    if (tl_site_count(infill->mission->site, TL_ROLE_FIELD) == 0) {
        tl_toast(window, _("There is no gap to drive"));
        return;
    }

    g_autofree char *id = g_strdup(infill->mission->id);
    g_action_group_change_action_state(G_ACTION_GROUP(window), "mode",
                                       g_variant_new_string("plan"));
    tl_document_add(document, g_steal_pointer(&infill->mission));
    if (!tl_reviews_add_infill(tl_document_get_runs(document), infill->review->mission->id, id,
                               &unlinked))
        tl_show_message(window, _("Its Runs Will Not Count Towards the Survey"), unlinked->message);
}

void tl_infill_plan(TlWindow *window)
{
    static const TlJobFuncs FUNCS = {work, done, infill_free};
    Infill infill = {tl_review_ref(tl_desk_get_review(tl_window_get_desk(window)))};

    tl_job_start(window, &FUNCS, g_memdup2(&infill, sizeof infill), _("Gathering the gaps"));
}

/* The check before a start. */
#include "ui/drive/dispatch-private.h"

#include <glib/gi18n.h>

#include "ui/units.h"

#define LEAST_CLEARANCE 0.15 /* m; with less, a receiver's noise looks like a collision */

static TlVerdict fail(const char *text)
{
    return (TlVerdict){FALSE, g_strdup(text)};
}

static TlVerdict check_open_run(TlDispatch *self)
{
    if (self->orders == NULL)
        return fail(_("Fetching it from the robot…"));
    if (!tl_dispatch_shows_run(self))
        return fail(_("The open run is of another mission"));
    if (tl_dispatch_is_outdated(self))
        return fail(_("Older than the site"));
    return (TlVerdict){TRUE,
                       g_strdup(tl_session_is_cart(self->session) ? _("Ready") : _("On board"))};
}

static TlVerdict check_next_plan(TlDispatch *self)
{
    const TlLinkView *view = tl_session_view(self->session);
    TlPlanning planning = tl_replanner_get_state(self->replanner);

    if (planning == TL_PLANNING_NOTHING || planning == TL_PLANNING_FAILED)
        return fail(_("There is none yet. Make one in Plan mode."));
    if (self->error != NULL)
        return fail(self->error->message);
    if (self->orders == NULL)
        return fail(_("Planning…"));
    if (isfinite(view->uploaded))
        return (TlVerdict){
            FALSE, g_strdup_printf(_("%s… %.0f%%"),
                                   view->upload_phase != NULL ? view->upload_phase : _("Sending"),
                                   100 * view->uploaded)};
    if (!g_str_equal(view->status.plan, self->orders->sha256))
        return fail(_("Not on board"));

    const TlPlan *plan = self->orders->picture->plan;
    g_autofree char *length = tl_format_length(plan->length);
    g_autofree char *time = tl_format_duration(plan->duration);
    if (tl_session_is_cart(self->session))
        return (TlVerdict){
            TRUE, g_strdup_printf(ngettext("%u pass", "%u passes", plan->passes), plan->passes)};
    return (TlVerdict){
        TRUE, g_strdup_printf(plan->mission->survey.clearance < LEAST_CLEARANCE
                                  ? _("On board: %s, %s. With so little clearance, expect halts.")
                                  : _("On board: %s, %s"),
                              length, time)};
}

gboolean tl_dispatch_needs_check(TlDispatch *self, TlCheck check)
{
    if (check == TL_CHECK_ARMED)
        return tl_session_can(self->session, TL_CAN_ARM);
    return check == TL_CHECK_FIX || check == TL_CHECK_PLAN || !tl_session_is_cart(self->session);
}

TlVerdict tl_dispatch_check(TlDispatch *self, TlCheck check)
{
    const TlStatus *status = tl_session_status(self->session);

    if (!tl_session_is_live(self->session))
        return fail(_("Not known without the link"));
    if (check == TL_CHECK_FIX)
        return tl_check_fix(status);
    if (check == TL_CHECK_BATTERY)
        return tl_check_battery(status, tl_session_get_driving(self->session));
    if (check == TL_CHECK_ARMED)
        return status->arming == TL_ARMING_ARMED ? (TlVerdict){TRUE, g_strdup(_("Armed"))}
                                                 : fail(_("Disarmed. Stand clear, and arm."));
    if (check == TL_CHECK_PLAN)
        return tl_dispatch_has_run(self) ? check_open_run(self) : check_next_plan(self);
    return self->orders != NULL
               ? tl_check_position(status, self->orders->picture->plan, self->orders->walls)
               : fail(_("Waiting for the plan"));
}

gboolean tl_dispatch_can_go(TlDispatch *self)
{
    const TlLinkView *view = tl_session_view(self->session);
    gboolean can = tl_session_can_command(self->session) && !view->owes_stop &&
                   tl_link_get_bar(tl_session_get_link(self->session)) == NULL &&
                   (view->status.state == TL_STATE_IDLE || view->status.state == TL_STATE_PAUSED);

    for (TlCheck check = 0; can && check < TL_CHECKS; check++) {
        TlVerdict verdict = tl_dispatch_check(self, check);

        can = verdict.passes || !tl_dispatch_needs_check(self, check);
        g_free(verdict.text);
    }
    return can;
}

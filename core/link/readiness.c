#include "core/link/readiness.h"

#include <glib/gi18n-lib.h>

#include "core/plan/approach.h"

#define ON_THE_SPOT 0.5 /* m */

TlVerdict tl_check_fix(const TlStatus *status)
{
    const TlSample *sample = &status->sample;

    if (tl_sample_is_placed(sample))
        return (TlVerdict){TRUE, g_strdup(tl_fix_describe(sample->fix))};
    if (sample->fix == TL_FIX_RTK)
        return (TlVerdict){
            FALSE, g_strdup(_("RTK fixed, but with no heading yet. Move a little forwards."))};
    return (TlVerdict){FALSE,
                       g_strdup_printf(_("%s. Wait for RTK fixed."), tl_fix_describe(sample->fix))};
}

TlVerdict tl_check_battery(const TlStatus *status, const TlDriving *driving)
{
    double percent = status->sample.battery;

    if (isnan(percent))
        return (TlVerdict){TRUE, g_strdup(_("Not reported by this robot"))};
    if (percent <= driving->min_battery)
        return (TlVerdict){FALSE, g_strdup_printf(_("%.0f%% is not over the limit of %.0f%%"),
                                                  percent, driving->min_battery)};
    return (TlVerdict){TRUE, g_strdup_printf(_("%.0f%%"), percent)};
}

TlVerdict tl_check_position(const TlStatus *status, const TlPlan *plan, const TlWalls *walls)
{
    const TlSample *sample = &status->sample;

    if (!tl_sample_is_placed(sample))
        return (TlVerdict){FALSE, g_strdup(_("Not known without the fix"))};

    TlPose trailer = tl_frame_pose_to_local(plan->frame, sample->trailer);
    if (!(tl_course_reach(plan, trailer.at) <= TL_APPROACH_MAX_REACH))
        return (TlVerdict){
            FALSE,
            g_strdup_printf(
                _("%'.1f km from the site. Bring it within %.0f m."),
                tl_lonlat_distance(sample->trailer.at, tl_frame_get_origin(plan->frame)) / 1000,
                TL_APPROACH_MAX_REACH)};

    double angle = isfinite(sample->hitch_deg) ? tl_radians(sample->hitch_deg) : 0;
    TlEventKind trouble =
        tl_walls_foresee(walls, tl_rig_pose(&plan->mission->rig, trailer, angle), (TlMotion){0, 0});
    if (trouble != TL_EVENT_NONE)
        return (TlVerdict){FALSE, g_strdup(trouble == TL_EVENT_OBSTACLE
                                               ? _("At an obstacle. Drive clear by hand.")
                                               : _("At or outside the fence. Drive in by hand."))};

    gboolean is_under_way = *status->run != '\0' && sample->progress > 0;
    double apart = tl_point_distance(
        trailer.at, tl_path_pose(plan->path, is_under_way ? sample->progress : 0).at);
    if (apart < ON_THE_SPOT)
        return (TlVerdict){TRUE, g_strdup(is_under_way ? _("On the path") : _("At the start"))};
    return (TlVerdict){TRUE, g_strdup_printf(is_under_way ? _("%.0f m from where it left off")
                                                          : _("%.0f m from the start"),
                                             ceil(apart))};
}

gboolean tl_mission_same_walls(const TlMission *a, const TlMission *b)
{
    return tl_site_equal(a->site, b->site) && tl_rig_equal(&a->rig, &b->rig) &&
           a->survey.clearance == b->survey.clearance &&
           a->survey.has_margin == b->survey.has_margin &&
           (!a->survey.has_margin || a->survey.margin == b->survey.margin);
}

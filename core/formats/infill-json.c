#include "core/formats/infill-json.h"

#include <glib/gi18n-lib.h>

#include "core/base/error.h"
#include "core/formats/mission-json.h"

#define VERSION 1

void tl_infill_append_json(GString *out, const TlMission *infill)
{
    tl_json_open(out, TL_INFILL_MEMBER, '{');
    tl_json_put_number(out, "version", VERSION);
    tl_mission_append_json(out, infill);
    g_string_append_c(out, '}');
}

/* A default in place of any of these could put the rig on an obstacle, or leave ground unseen. */
static gboolean check_complete(JsonNode *member, GError **error)
{
    static const char *const NEEDED[][2] = {
        {"rig", "swath"},        {"rig", "turn-radius"}, {"rig", "hitch-offset"},
        {"rig", "tongue"},       {"rig", "width"},       {"rig", "max-hitch"},
        {"rig", "max-yaw-rate"}, {"survey", "spacing"},  {"survey", "clearance"},
        {"survey", "speed"},
    };

    for (guint i = 0; i < G_N_ELEMENTS(NEEDED); i++) {
        if (tl_json_member(tl_json_member(member, NEEDED[i][0]), NEEDED[i][1]) == NULL)
            return tl_json_fail_member(error, NEEDED[i][1]);
    }
    return TRUE;
}

gboolean tl_infill_from_json(JsonNode *root, TlMission **infill, GError **error)
{
    JsonNode *member = tl_json_member(root, TL_INFILL_MEMBER);

    if (member == NULL)
        return TRUE;

    g_autoptr(TlMission) mission = tl_mission_new("");
    g_autoptr(GError) fault = NULL;
    if (tl_json_check_version(member, VERSION, &fault) &&
        tl_mission_from_json(mission, member, &fault) && check_complete(member, &fault) &&
        tl_rig_check(&mission->rig, &fault) && tl_survey_check(&mission->survey, &fault)) {
        *infill = g_steal_pointer(&mission);
        return TRUE;
    }
    if (fault->code == TL_ERROR_TOO_NEW) {
        g_propagate_error(error, g_steal_pointer(&fault));
        return FALSE;
    }

    /* A new error, since the fault may name a flag, and no flag would mend it. */
    return tl_fail(error, TL_ERROR_FORMAT,
                   _("The rig and settings in “%s” cannot be used; write the gaps again from the "
                     "review. %s"),
                   TL_INFILL_MEMBER, fault->message);
}

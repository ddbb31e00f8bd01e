#include "core/model/mission.h"

#include <glib/gi18n-lib.h>

TlMission *tl_mission_new(const char *name)
{
    TlMission *mission = g_new(TlMission, 1);

    *mission = (TlMission){
        .id = g_uuid_string_random(),
        .name = g_strdup(name),
        .site = tl_site_new(),
        .rig_name = g_strdup(_(tl_rig_presets[0].name)),
        .rig = tl_rig_default(),
        .survey = tl_survey_default(),
    };
    return mission;
}

TlMission *tl_mission_copy(const TlMission *mission)
{
    TlMission *copy = g_memdup2(mission, sizeof *mission);

    copy->id = g_strdup(mission->id);
    copy->name = g_strdup(mission->name);
    copy->site = tl_site_copy(mission->site);
    copy->rig_name = g_strdup(mission->rig_name);
    return copy;
}

void tl_mission_free(TlMission *mission)
{
    g_free(mission->id);
    g_free(mission->name);
    tl_site_free(mission->site);
    g_free(mission->rig_name);
    g_free(mission);
}

void tl_mission_take_settings(TlMission *mission, const TlMission *from)
{
    g_free(mission->rig_name);
    mission->rig_name = g_strdup(from->rig_name);
    mission->rig = from->rig;
    mission->survey = from->survey;
}

gboolean tl_mission_same_task(const TlMission *a, const TlMission *b)
{
    return tl_rig_equal(&a->rig, &b->rig) && tl_survey_equal(&a->survey, &b->survey) &&
           tl_site_equal(a->site, b->site);
}

gboolean tl_mission_check(const TlMission *mission, GError **error)
{
    return tl_survey_check(&mission->survey, error) && tl_rig_check(&mission->rig, error) &&
           tl_site_check(mission->site, error);
}

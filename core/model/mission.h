/* Everything that a plan is made from. */
#pragma once

#include "core/model/rig.h"
#include "core/model/site.h"
#include "core/model/survey.h"

typedef struct {
    char *id; /* a UUID that stays with the mission from one computer to another */
    char *name;
    TlSite *site;
    char *rig_name; /* "" for none */
    TlRig rig;      /* the mission's own copy: editing a stored rig moves no path unasked */
    TlSurvey survey;
} TlMission;

/* With a new id, an empty site, and the default rig and survey. */
TlMission *tl_mission_new(const char *name);

/* Keeps the id. */
TlMission *tl_mission_copy(const TlMission *mission);
void tl_mission_free(TlMission *mission);

/* Gives `mission` the rig, the rig's name and the survey of another. */
void tl_mission_take_settings(TlMission *mission, const TlMission *from);

/* Whether the two give the same plan: site, rig and survey. */
gboolean tl_mission_same_task(const TlMission *a, const TlMission *b);

gboolean tl_mission_check(const TlMission *mission, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(TlMission, tl_mission_free)

/* The flags that set a mission's rig and survey. */
#pragma once

#include "core/model/mission.h"

typedef struct {
    TlMission *mission; /* borrowed, and changed as the flags are parsed */
    char *covered;      /* the file named by --covered, or NULL */
    int edge;           /* the number given to --along-edge, or 0 */
    const TlRigPreset *preset;
    GHashTable *numbers; /* those given, by key: they go on top of the preset */
} TlPlanFlags;

void tl_plan_flags_add(TlPlanFlags *flags, GOptionContext *context);

/* After parsing, and once the mission has its site. */
gboolean tl_plan_flags_finish(TlPlanFlags *flags, GError **error);

void tl_plan_flags_clear(TlPlanFlags *flags);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(TlPlanFlags, tl_plan_flags_clear)

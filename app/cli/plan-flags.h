/* The flags that set a mission's rig and survey. */
#pragma once

#include "core/model/mission.h"

typedef struct {
    TlMission *mission; /* borrowed, and changed as the flags are parsed */
    char *covered;      /* the file named by --covered, or NULL */
    int edge;           /* the number given to --along-edge, or 0 */
    const TlRigPreset *preset;
    GHashTable *numbers; /* the flags given, by key; NULL for one that was given a word */
} TlPlanFlags;

void tl_plan_flags_add(TlPlanFlags *flags, GOptionContext *context);

/*
 * After parsing, and once the mission has its site. The flags go on top of the rig and survey of
 * `base`, or of the defaults where that is NULL.
 */
gboolean tl_plan_flags_finish(TlPlanFlags *flags, const TlMission *base, GError **error);

/* After that: warns where a default is less demanding than what `own`, the file's, has. */
void tl_plan_flags_warn_if_laxer(const TlPlanFlags *flags, const TlMission *own,
                                 GPtrArray *warnings);

void tl_plan_flags_clear(TlPlanFlags *flags);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(TlPlanFlags, tl_plan_flags_clear)

/* The rig and survey that a file of gaps asks of its plans; see docs/formats.md. */
#pragma once

#include "core/formats/json.h"
#include "core/model/mission.h"

#define TL_INFILL_MEMBER "towline_infill"

/* As a member of an object that is open at the end of `out`. */
void tl_infill_append_json(GString *out, const TlMission *infill);

/*
 * Where `root` has the member, sets `*infill` to a new mission with its settings, checked, and no
 * site. Otherwise leaves it alone, which is no error.
 */
gboolean tl_infill_from_json(JsonNode *root, TlMission **infill, GError **error);

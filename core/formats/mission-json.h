/* A mission's name, rig and survey, but not its site or id, as members of a JSON object. */
#pragma once

#include "core/formats/json.h"
#include "core/model/mission.h"

/* Into an object that is open at the end of `out`. */
void tl_mission_append_json(GString *out, const TlMission *mission);

/* Unknown members are passed over, and missing ones keep their value. Values are not checked. */
gboolean tl_mission_from_json(TlMission *mission, JsonNode *object, GError **error);

/* The member "site": every shape exactly as it is, sound or not. */
void tl_site_append_json(GString *out, const TlSite *site);
gboolean tl_site_from_json(TlSite *site, JsonNode *object, GError **error);

/* Reads [longitude, latitude], which must be on Earth. */
gboolean tl_json_place(JsonNode *position, TlLonLat *place);

/* Sets the error for a member of one of our own files, and returns FALSE. */
gboolean tl_json_fail_member(GError **error, const char *name);

/* Whether the object's "version" is from 1 to `newest`. */
gboolean tl_json_check_version(JsonNode *object, int newest, GError **error);

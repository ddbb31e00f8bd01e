/* The member of a plan file from which the whole plan reads back; see docs/formats.md. */
#pragma once

#include "core/formats/json.h"
#include "core/model/plan.h"

#define TL_PLAN_MEMBER "towline"

/* As a member of an object that is open at the end of `out`. */
void tl_plan_append_json(GString *out, const TlPlan *plan);

/* `root` is the FeatureCollection, and `site` what its features hold. */
TlPlan *tl_plan_from_json(JsonNode *root, const TlSite *site, GError **error);

/* For a document with no features, which names the kind of each leg in the array `kinds`. */
TlPlan *tl_plan_from_json_kinds(JsonNode *root, const TlSite *site, JsonNode *kinds,
                                GError **error);

/* A new GArray of TlLonLat: the leg that starts at segment `first`, as files draw it. */
GArray *tl_plan_draw_leg(const TlPlan *plan, guint first);

/* Both take NULL, which is no name. */
gboolean tl_leg_kind_from_name(const char *name, TlLegKind *kind);
gboolean tl_gap_reason_from_name(const char *name, TlGapReason *reason);

#include "core/formats/route-json.h"

#include "core/formats/geojson/plan-json.h"
#include "core/formats/mission-json.h"

GBytes *tl_route_write(const TlPlan *plan, const char *mission_id)
{
    GString *out = g_string_new("{");

    tl_json_put_text(out, "mission", mission_id);
    tl_site_append_json(out, plan->mission->site);
    tl_json_open(out, "kinds", '[');
    for (guint i = 0; i < plan->path->len; i = tl_path_leg_end(plan->path, i)) {
        tl_json_append_comma(out, "");
        tl_json_append_string(out, tl_leg_kind_name(tl_path_segment(plan->path, i)->kind));
    }
    g_string_append_c(out, ']');
    tl_plan_append_json(out, plan);
    return g_string_free_to_bytes(g_string_append_c(out, '}'));
}

TlPlan *tl_route_read(GBytes *route, GError **error)
{
    g_autoptr(JsonNode) root = tl_json_parse_bytes(route, error);
    g_autoptr(TlSite) site = tl_site_new();
    const char *id = tl_json_get_text(root, "mission");

    if (root == NULL || !tl_site_from_json(site, root, error))
        return NULL;
    if (id == NULL || !g_uuid_string_is_valid(id)) {
        tl_json_fail_member(error, "mission");
        return NULL;
    }

    TlPlan *plan = tl_plan_from_json_kinds(root, site, tl_json_member(root, "kinds"), error);
    if (plan != NULL) {
        g_free(plan->mission->id);
        plan->mission->id = g_strdup(id);
    }
    return plan;
}

/* QGroundControl's .plan files. Their positions are latitude first. */
#include "core/formats/autopilot/shapes.h"

#include <glib/gi18n-lib.h>

#include "core/formats/mission-json.h"

static gboolean add_position(GArray *ring, JsonNode *position)
{
    double values[2];

    if (!tl_json_numbers(position, values, 2))
        return FALSE;
    g_array_append_vals(ring, &(TlLonLat){values[1], values[0]}, 1);
    return TRUE;
}

static gboolean add_shape(TlReader *reader, TlRole role, JsonNode *owner, const char *key,
                          double radius, GError **error)
{
    JsonNode *positions = tl_json_member(owner, key);
    g_autoptr(GArray) ring = tl_ring_new();

    for (guint i = 0; i < tl_json_length(positions); i++) {
        if (!add_position(ring, tl_json_element(positions, i)))
            return tl_json_fail_member(error, key);
    }
    if (!tl_json_is_array(positions))
        return tl_json_fail_member(error, key);
    return tl_autopilot_add(reader, role, g_steal_pointer(&ring), radius, error);
}

static gboolean read_side(JsonNode *fence, TlRole *role, GError **error)
{
    gboolean inclusion = FALSE;

    if (!tl_json_boolean(tl_json_member(fence, "inclusion"), &inclusion))
        return tl_json_fail_member(error, "inclusion");
    *role = inclusion ? TL_ROLE_FENCE : TL_ROLE_OBSTACLE;
    return TRUE;
}

static gboolean read_circle(TlReader *reader, JsonNode *circle, TlRole role, GError **error)
{
    g_autoptr(GArray) centre = tl_ring_new();
    double radius = 0;

    if (!add_position(centre, tl_json_member(circle, "center")) ||
        !tl_json_number(tl_json_member(circle, "radius"), &radius) || radius <= 0)
        return tl_json_fail_member(error, "circle");
    return tl_autopilot_add(reader, role, g_steal_pointer(&centre), radius, error);
}

static gboolean read_fences(TlReader *reader, JsonNode *fences, GError **error)
{
    JsonNode *polygons = tl_json_member(fences, "polygons");
    JsonNode *circles = tl_json_member(fences, "circles");
    TlRole role = TL_ROLE_OBSTACLE;

    if ((polygons != NULL && !tl_json_is_array(polygons)) ||
        (circles != NULL && !tl_json_is_array(circles)))
        return tl_json_fail_member(error, "geoFence");
    for (guint i = 0; i < tl_json_length(polygons); i++) {
        JsonNode *fence = tl_json_element(polygons, i);
        if (!read_side(fence, &role, error) || !add_shape(reader, role, fence, "polygon", 0, error))
            return FALSE;
    }
    for (guint i = 0; i < tl_json_length(circles); i++) {
        JsonNode *fence = tl_json_element(circles, i);
        if (!read_side(fence, &role, error) ||
            !read_circle(reader, tl_json_member(fence, "circle"), role, error))
            return FALSE;
    }
    /* Version 1 has one polygon, to stay inside. */
    return tl_json_length(tl_json_member(fences, "polygon")) == 0 ||
           add_shape(reader, TL_ROLE_FENCE, fences, "polygon", 0, error);
}

static void note_waypoint(GArray *route, JsonNode *item)
{
    JsonNode *older = tl_json_member(item, "coordinate");
    JsonNode *numbers = older != NULL ? older : tl_json_member(item, "params");
    guint at = older != NULL ? 0 : 4;
    TlMissionItem waypoint = {0};
    double command = 0;

    if (tl_json_number(tl_json_member(item, "command"), &command) &&
        tl_json_number(tl_json_element(numbers, at), &waypoint.place.lat) &&
        tl_json_number(tl_json_element(numbers, at + 1), &waypoint.place.lon)) {
        waypoint.command = (int)CLAMP(command, 0, G_MAXUINT16);
        tl_autopilot_note_waypoint(route, &waypoint);
    }
}

static gboolean is_item(JsonNode *item, const char *type)
{
    const char *stated = tl_json_string(tl_json_member(item, "complexItemType"));

    return stated != NULL && g_ascii_strcasecmp(stated, type) == 0;
}

static gboolean read_item(TlReader *reader, JsonNode *item, gboolean has_survey, GArray *route,
                          GError **error)
{
    double width = 0;

    if (is_item(item, "survey"))
        return add_shape(reader, TL_ROLE_FIELD, item, "polygon", 0, error);
    if (is_item(item, "CorridorScan")) {
        if (!tl_json_number(tl_json_member(item, "CorridorWidth"), &width) || width <= 0)
            return tl_json_fail_member(error, "CorridorWidth");
        return add_shape(reader, TL_ROLE_FIELD, item, "polyline", width / 2, error);
    }
    if (is_item(item, "StructureScan")) {
        tl_warn(reader->warnings, "%s",
                has_survey ? _("The outline of a structure scan was taken as an obstacle")
                           : _("The file has no survey polygon; the outline of its structure scan "
                               "was taken as the field"));
        return add_shape(reader, has_survey ? TL_ROLE_OBSTACLE : TL_ROLE_FIELD, item, "polygon", 0,
                         error);
    }
    note_waypoint(route, item);
    return TRUE;
}

gboolean tl_read_qgc_plan(TlReader *reader, JsonNode *root, GError **error)
{
    JsonNode *items = tl_json_member(tl_json_member(root, "mission"), "items");
    JsonNode *fields = tl_json_member(root, TL_FIELDS_MEMBER);
    g_autoptr(GArray) route = tl_ring_new();
    guint first = reader->import->features->len;
    gboolean has_survey = FALSE;

    for (guint i = 0; i < tl_json_length(items); i++)
        has_survey |= is_item(tl_json_element(items, i), "survey") ||
                      is_item(tl_json_element(items, i), "CorridorScan");
    for (guint i = 0; i < tl_json_length(items); i++) {
        if (!read_item(reader, tl_json_element(items, i), has_survey, route, error))
            return FALSE;
    }
    for (guint i = 0; i < tl_json_length(fields); i++) {
        if (!add_shape(reader, TL_ROLE_FIELD, tl_json_element(fields, i), "polygon", 0, error))
            return FALSE;
    }
    return read_fences(reader, tl_json_member(root, "geoFence"), error) &&
           tl_autopilot_finish(reader, first, route, error);
}

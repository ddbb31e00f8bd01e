#include "core/formats/mission-json.h"

#include <glib/gi18n-lib.h>

#include "core/base/error.h"

static const char *const HEADING_MODES[] = {
    [TL_HEADING_AUTO] = "auto",
    [TL_HEADING_FIXED] = "fixed",
    [TL_HEADING_EDGE] = "edge",
    NULL,
};

static void open_parameters(GString *out, const char *key, const TlParameter *table,
                            gconstpointer owner)
{
    tl_json_open(out, key, '{');
    for (; table->key != NULL; table++)
        tl_json_put_number(out, table->key, tl_parameter_get(table, owner));
}

/* Longitude, latitude and, where `count` is 3, heading. */
static void append_pose(GString *out, const char *key, TlGeoPose pose, guint count)
{
    tl_json_append_key(out, key);
    tl_json_append_numbers(out, (double[]){pose.at.lon, pose.at.lat, pose.heading_deg}, count);
}

void tl_mission_append_json(GString *out, const TlMission *mission)
{
    const TlSurvey *survey = &mission->survey;

    tl_json_put_text(out, "name", mission->name);
    open_parameters(out, "rig", tl_rig_parameters, &mission->rig);
    tl_json_put_text(out, "name", mission->rig_name);
    g_string_append_c(out, '}');

    open_parameters(out, "survey", tl_survey_parameters, survey);
    tl_json_put_text(out, "order", tl_order_name(survey->order));
    tl_json_put_text(out, "heading-mode", HEADING_MODES[survey->heading_mode]);
    tl_json_put_flag(out, "cross-hatch", survey->cross_hatch);
    tl_json_put_flag(out, "has-margin", survey->has_margin);
    tl_json_put_flag(out, "has-anchor", survey->has_anchor);
    tl_json_put_flag(out, "has-start", survey->has_start);
    tl_json_put_flag(out, "has-end", survey->has_end);
    append_pose(out, "edge", (TlGeoPose){survey->edge, 0}, 2);
    append_pose(out, "anchor", (TlGeoPose){survey->anchor, 0}, 2);
    append_pose(out, "start", survey->start, 3);
    append_pose(out, "end", survey->end, 3);
    g_string_append_c(out, '}');
}

gboolean tl_json_fail_member(GError **error, const char *name)
{
    return tl_fail(error, TL_ERROR_FORMAT, _("The file is damaged: “%s” is missing or malformed"),
                   name);
}

gboolean tl_json_check_version(JsonNode *object, int newest, GError **error)
{
    double version = 0;

    if (!tl_json_number(tl_json_member(object, "version"), &version) || version < 1)
        return tl_json_fail_member(error, "version");
    return version <= newest ||
           tl_fail(error, TL_ERROR_TOO_NEW,
                   _("The file is from a newer version of Towline; update Towline to open it"));
}

static gboolean read_parameters(JsonNode *object, const TlParameter *table, gpointer owner,
                                GError **error)
{
    for (; table->key != NULL; table++) {
        JsonNode *member = tl_json_member(object, table->key);
        double value = tl_parameter_get(table, owner);

        if (member != NULL && !tl_json_number(member, &value))
            return tl_json_fail_member(error, table->key);
        tl_parameter_set(table, owner, value);
    }
    return TRUE;
}

static gboolean read_flag(JsonNode *object, const char *key, gboolean *flag, GError **error)
{
    JsonNode *member = tl_json_member(object, key);

    return member == NULL || tl_json_boolean(member, flag) || tl_json_fail_member(error, key);
}

/* `heading` may be NULL. */
static gboolean read_pose(JsonNode *object, const char *key, TlLonLat *place, double *heading,
                          GError **error)
{
    JsonNode *member = tl_json_member(object, key);
    double values[3] = {0};

    g_assert(place != NULL);
    if (member == NULL)
        return TRUE;
    if (!tl_json_numbers(member, values, heading != NULL ? 3 : 2))
        return tl_json_fail_member(error, key);
    *place = (TlLonLat){values[0], values[1]};
    if (heading != NULL)
        *heading = values[2];
    return TRUE;
}

static gboolean read_choices(JsonNode *object, TlSurvey *survey, GError **error)
{
    const char *order = tl_json_string(tl_json_member(object, "order"));
    const char *mode = tl_json_string(tl_json_member(object, "heading-mode"));

    if (order != NULL && !tl_order_from_name(order, &survey->order))
        return tl_json_fail_member(error, "order");
    for (guint i = 0; mode != NULL && HEADING_MODES[i] != NULL; i++) {
        if (g_str_equal(mode, HEADING_MODES[i])) {
            survey->heading_mode = (TlHeadingMode)i;
            return TRUE;
        }
    }
    return mode == NULL || tl_json_fail_member(error, "heading-mode");
}

static void read_name(JsonNode *object, char **name)
{
    const char *text = tl_json_string(tl_json_member(object, "name"));

    if (text != NULL) {
        g_free(*name);
        *name = g_utf8_make_valid(text, -1);
    }
}

gboolean tl_mission_from_json(TlMission *mission, JsonNode *object, GError **error)
{
    JsonNode *rig = tl_json_member(object, "rig");
    JsonNode *settings = tl_json_member(object, "survey");
    TlSurvey *survey = &mission->survey;

    if (rig == NULL || !JSON_NODE_HOLDS_OBJECT(rig))
        return tl_json_fail_member(error, "rig");
    if (settings == NULL || !JSON_NODE_HOLDS_OBJECT(settings))
        return tl_json_fail_member(error, "survey");
    read_name(object, &mission->name);
    read_name(rig, &mission->rig_name);
    return read_parameters(rig, tl_rig_parameters, &mission->rig, error) &&
           read_parameters(settings, tl_survey_parameters, survey, error) &&
           read_choices(settings, survey, error) &&
           read_flag(settings, "cross-hatch", &survey->cross_hatch, error) &&
           read_flag(settings, "has-margin", &survey->has_margin, error) &&
           read_flag(settings, "has-anchor", &survey->has_anchor, error) &&
           read_flag(settings, "has-start", &survey->has_start, error) &&
           read_flag(settings, "has-end", &survey->has_end, error) &&
           read_pose(settings, "edge", &survey->edge, NULL, error) &&
           read_pose(settings, "anchor", &survey->anchor, NULL, error) &&
           read_pose(settings, "start", &survey->start.at, &survey->start.heading_deg, error) &&
           read_pose(settings, "end", &survey->end.at, &survey->end.heading_deg, error);
}

void tl_site_append_json(GString *out, const TlSite *site)
{
    tl_json_append_key(out, "site");
    g_string_append_c(out, '[');
    for (guint s = 0; s < site->shapes->len; s++) {
        const TlShape *shape = tl_site_shape(site, s);

        tl_json_append_comma(out, "\n{");
        tl_json_put_text(out, "role", tl_role_name(shape->role));
        tl_json_put_text(out, "name", shape->name);
        g_string_append(out, ",\"rings\":[");
        for (guint r = 0; r < shape->rings->len; r++) {
            const GArray *ring = shape->rings->pdata[r];

            tl_json_append_comma(out, "[");
            for (guint i = 0; i < ring->len; i++) {
                TlLonLat corner = g_array_index(ring, TlLonLat, i);
                tl_json_append_comma(out, "");
                tl_json_append_numbers(out, (double[]){corner.lon, corner.lat}, 2);
            }
            g_string_append_c(out, ']');
        }
        g_string_append(out, "]}");
    }
    g_string_append_c(out, ']');
}

gboolean tl_json_place(JsonNode *position, TlLonLat *place)
{
    double values[2] = {0};
    gboolean read = tl_json_numbers(position, values, 2);

    *place = (TlLonLat){values[0], values[1]};
    return read && tl_lonlat_is_valid(*place);
}

static gboolean read_shape(TlSite *site, JsonNode *object)
{
    const char *role = tl_json_string(tl_json_member(object, "role"));
    JsonNode *rings = tl_json_member(object, "rings");
    TlShape *shape = tl_shape_new(TL_ROLE_FIELD, NULL);

    g_ptr_array_add(site->shapes, shape);
    read_name(object, &shape->name);
    for (guint r = 0; r < tl_json_length(rings); r++) {
        JsonNode *ring = tl_json_element(rings, r);
        g_autofree TlLonLat *corners = g_new(TlLonLat, tl_json_length(ring));

        for (guint i = 0; i < tl_json_length(ring); i++) {
            if (!tl_json_place(tl_json_element(ring, i), &corners[i]))
                return FALSE;
        }
        if (!tl_json_is_array(ring))
            return FALSE;
        tl_shape_add_ring(shape, corners, tl_json_length(ring));
    }
    return role != NULL && tl_role_from_name(role, &shape->role) && shape->rings->len > 0;
}

gboolean tl_site_from_json(TlSite *site, JsonNode *object, GError **error)
{
    JsonNode *shapes = tl_json_member(object, "site");
    gboolean sound = tl_json_is_array(shapes);

    for (guint i = 0; sound && i < tl_json_length(shapes); i++)
        sound = read_shape(site, tl_json_element(shapes, i));
    return sound || tl_json_fail_member(error, "site");
}

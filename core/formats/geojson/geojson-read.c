/* GeoJSON is read without GDAL, which takes longer to load than a small field takes to plan. */
#include "core/formats/reader.h"

#include <glib/gi18n-lib.h>

#include "core/formats/geojson/plan-json.h"
#include "core/formats/infill-json.h"

static const struct {
    const char *type;
    TlFeatureKind kind;
    gboolean multiple;
} GEOMETRIES[] = {
    {"Polygon", TL_FEATURE_AREA, FALSE},    {"MultiPolygon", TL_FEATURE_AREA, TRUE},
    {"LineString", TL_FEATURE_LINE, FALSE}, {"MultiLineString", TL_FEATURE_LINE, TRUE},
    {"Point", TL_FEATURE_POINT, FALSE},     {"MultiPoint", TL_FEATURE_POINT, TRUE},
};

static gboolean is_type(JsonNode *object, const char *type)
{
    const char *stated = tl_json_string(tl_json_member(object, "type"));

    return stated != NULL && g_ascii_strcasecmp(stated, type) == 0;
}

static gboolean add_position(GArray *ring, JsonNode *position)
{
    double xy[2];

    if (!tl_json_numbers(position, xy, 2))
        return FALSE;
    g_array_append_vals(ring, &(TlLonLat){xy[0], xy[1]}, 1);
    return TRUE;
}

static gboolean add_ring(GPtrArray *rings, JsonNode *positions, gboolean single)
{
    GArray *ring = tl_ring_new();

    g_ptr_array_add(rings, ring);
    if (single && tl_json_length(positions) > 0)
        return add_position(ring, positions);
    for (guint i = 0; i < tl_json_length(positions); i++) {
        if (!add_position(ring, tl_json_element(positions, i)))
            return FALSE;
    }
    return tl_json_is_array(positions);
}

static gboolean read_part(TlReader *reader, TlFeatureKind kind, JsonNode *coordinates,
                          const TlLabels *labels, GError **error)
{
    g_autoptr(GPtrArray) rings = tl_rings_new();
    gboolean sound = kind == TL_FEATURE_AREA
                         ? tl_json_is_array(coordinates)
                         : add_ring(rings, coordinates, kind == TL_FEATURE_POINT);

    for (guint i = 0; kind == TL_FEATURE_AREA && sound && i < tl_json_length(coordinates); i++)
        sound = add_ring(rings, tl_json_element(coordinates, i), FALSE);
    if (!sound)
        return tl_fail(error, TL_ERROR_FORMAT,
                       _("Feature %u: its coordinates are not pairs of finite numbers, in brackets "
                         "as deep as its type needs"),
                       labels->number);
    return tl_reader_add(reader, kind, labels, g_steal_pointer(&rings), error);
}

static gboolean read_geometry(TlReader *reader, JsonNode *geometry, const TlLabels *labels,
                              GError **error)
{
    JsonNode *members = tl_json_member(geometry, "geometries");
    JsonNode *coordinates = tl_json_member(geometry, "coordinates");

    if (tl_json_is_absent(geometry))
        return tl_reader_add_empty(reader, labels, error);
    if (is_type(geometry, "GeometryCollection")) {
        for (guint i = 0; i < tl_json_length(members); i++) {
            if (!read_geometry(reader, tl_json_element(members, i), labels, error))
                return FALSE;
        }
        return tl_json_length(members) > 0 || tl_reader_add_empty(reader, labels, error);
    }
    for (guint g = 0; g < G_N_ELEMENTS(GEOMETRIES); g++) {
        if (!is_type(geometry, GEOMETRIES[g].type))
            continue;
        if (!GEOMETRIES[g].multiple || tl_json_length(coordinates) == 0)
            return read_part(reader, GEOMETRIES[g].kind, coordinates, labels, error);
        for (guint i = 0; i < tl_json_length(coordinates); i++) {
            if (!read_part(reader, GEOMETRIES[g].kind, tl_json_element(coordinates, i), labels,
                           error))
                return FALSE;
        }
        return TRUE;
    }
    return tl_fail(error, TL_ERROR_FORMAT,
                   _("Feature %u: the geometry’s “type” is missing or is not one of GeoJSON’s"),
                   labels->number);
}

/* Values that are not strings are noted as their JSON text, which `texts` keeps. */
static void note_properties(TlLabels *labels, JsonNode *properties, GPtrArray *texts)
{
    JsonObjectIter members;
    const char *key = NULL;
    JsonNode *value = NULL;

    if (properties == NULL || !JSON_NODE_HOLDS_OBJECT(properties))
        return;
    json_object_iter_init_ordered(&members, json_node_get_object(properties));
    while (json_object_iter_next_ordered(&members, &key, &value)) {
        const char *text = tl_json_string(value);

        if (text == NULL && !tl_json_is_absent(value)) {
            g_ptr_array_add(texts, json_to_string(value, FALSE));
            text = texts->pdata[texts->len - 1];
        }
        tl_labels_note(labels, key, text);
    }
}

static gboolean read_feature(TlReader *reader, JsonNode *feature, guint number, GError **error)
{
    g_autoptr(GPtrArray) texts = g_ptr_array_new_with_free_func(g_free);
    JsonNode *geometry = tl_json_member(feature, "geometry");
    TlLabels labels = {.number = number};

    /* A role put beside the properties, not in them, must not leave an obstacle a field. */
    tl_labels_note(&labels, "role", tl_json_string(tl_json_member(feature, "role")));
    note_properties(&labels, tl_json_member(feature, "properties"), texts);
    return read_geometry(reader, geometry || is_type(feature, "Feature") ? geometry : feature,
                         &labels, error);
}

/* The `crs` member of GeoJSON before 2016, which GIS programs still write. Links are not followed.
 */
static const char *stated_crs(JsonNode *root)
{
    JsonNode *crs = tl_json_member(root, "crs");
    const char *name = tl_json_string(tl_json_member(tl_json_member(crs, "properties"), "name"));

    if (tl_json_is_absent(crs))
        return NULL;
    if (name == NULL)
        name = tl_json_string(crs);
    return name != NULL ? name : "?";
}

static gboolean read_features(TlReader *reader, JsonNode *root, GError **error)
{
    JsonNode *features = tl_json_is_array(root) ? root : tl_json_member(root, "features");

    if (features == NULL && tl_json_member(root, "geometry") == NULL &&
        tl_json_member(root, "coordinates") == NULL && tl_json_member(root, "geometries") == NULL)
        return tl_fail(error, TL_ERROR_FORMAT,
                       _("This is JSON but not GeoJSON: it has no “features” and no “geometry”"));
    if (features != NULL && !tl_json_is_array(features))
        return tl_fail(error, TL_ERROR_FORMAT, _("“features” is not a list in square brackets"));
    if (features == NULL && !read_feature(reader, root, 1, error))
        return FALSE;
    for (guint i = 0; i < tl_json_length(features); i++) {
        if (!read_feature(reader, tl_json_element(features, i), i + 1, error))
            return FALSE;
    }
    return TRUE;
}

/* An archive may hold several files of gaps. */
static gboolean read_infill(TlImport *import, JsonNode *root, GError **error)
{
    g_autoptr(TlMission) infill = NULL;

    if (!tl_infill_from_json(root, &infill, error))
        return FALSE;
    if (import->infill == NULL)
        import->infill = g_steal_pointer(&infill);
    return infill == NULL || tl_mission_same_task(infill, import->infill) ||
           tl_fail(error, TL_ERROR_FORMAT,
                   _("These gaps have another rig or other settings than the rest of the archive; "
                     "unpack it, and plan each file alone"));
}

gboolean tl_read_geojson(TlReader *reader, JsonNode *root, GError **error)
{
    if (!read_features(reader, root, error) ||
        !tl_reader_place(reader, stated_crs(root), TL_UNSTATED_WGS84, error) ||
        !read_infill(reader->import, root, error))
        return FALSE;
    if (tl_json_member(root, TL_PLAN_MEMBER) == NULL || reader->in_archive)
        return TRUE;

    g_autoptr(TlSite) site = tl_import_to_site(reader->import, NULL, NULL, error);
    reader->import->plan = site != NULL ? tl_plan_from_json(root, site, error) : NULL;
    if (reader->import->plan != NULL && reader->import->plan->mission->name[0] != '\0')
        reader->import->name = g_strdup(reader->import->plan->mission->name);
    return reader->import->plan != NULL;
}

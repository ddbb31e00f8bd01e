#include "core/report/feature-file.h"

#include <glib/gi18n-lib.h>

#include "core/base/number.h"
#include "core/formats/gis/xml-write.h"
#include "core/formats/json.h"

TlFeatures *tl_features_new(const TlProductJob *job, GError **error)
{
    TlFeatures features = {tl_spool_new(job, NULL, error), job->syntax};
    const char *name = job->review->mission->name;
    g_autofree char *title =
        job->review->simulated ? g_strdup_printf(_("%s (simulated)"), name) : g_strdup(name);

    if (features.spool == NULL)
        return NULL;

    GString *out = features.spool->text;
    tl_product_warn_if_adrift(job);
    if (job->syntax == TL_SYNTAX_GEOJSON) {
        g_string_append(out, "{\"type\":\"FeatureCollection\"");
        tl_json_put_text(out, "description", title);
        g_string_append(out, ",\n\"features\":[");
    } else if (job->syntax == TL_SYNTAX_KML) {
        tl_xml_append_element(g_string_append(out, TL_KML_START), "name", title);
    } else {
        tl_xml_append_element(g_string_append(out, TL_GPX_START "<metadata>"), "name", title);
        g_string_append(out, "</metadata>");
    }
    return g_memdup2(&features, sizeof features);
}

void tl_features_free(TlFeatures *features)
{
    tl_spool_free(features->spool);
    g_free(features);
}

/* FALSE where it is missing. */
static gboolean spell_value(GString *value, const TlAttribute *attribute)
{
    g_string_assign(value, attribute->text != NULL ? attribute->text : "");
    if (attribute->text == NULL && isfinite(attribute->number))
        tl_number_append(value, attribute->number, attribute->decimals);
    return value->len > 0;
}

/* Up to its coordinates. */
static void start_geojson(TlFeatures *features, const TlFeature *feature, const char *type)
{
    GString *out = g_string_append(features->spool->text, features->features++ > 0 ? ",\n" : "\n");
    g_autoptr(GString) value = g_string_new(NULL);

    g_string_append(out, "{\"type\":\"Feature\",\"properties\":{");
    tl_json_put_text(out, "name", feature->name);
    for (guint i = 0; i < feature->count; i++) {
        const TlAttribute *attribute = &feature->attributes[i];

        tl_json_append_key(out, attribute->key);
        if (!spell_value(value, attribute))
            g_string_append(out, "null");
        else if (attribute->text != NULL)
            tl_json_append_string(out, value->str);
        else
            g_string_append(out, value->str);
    }
    g_string_append_printf(out, "},\"geometry\":{\"type\":\"%s\",\"coordinates\":[", type);
}

/* Up to its geometry. Not in a description, which viewers would read as HTML. */
static void start_kml(GString *out, const TlFeature *feature)
{
    g_autoptr(GString) value = g_string_new(NULL);

    tl_xml_append_element(g_string_append(out, "\n<Placemark>"), "name", feature->name);
    g_string_append(out, "<ExtendedData>");
    for (guint i = 0; i < feature->count; i++) {
        if (spell_value(value, &feature->attributes[i]))
            tl_kml_append_data(out, feature->attributes[i].key, value->str);
    }
    g_string_append(out, "</ExtendedData>");
}

/* GPX has no attributes, but a handheld shows the description. */
static void describe_in_gpx(GString *out, const TlFeature *feature)
{
    g_autoptr(GString) value = g_string_new(NULL);
    g_autoptr(GString) description = g_string_new(NULL);

    for (guint i = 0; i < feature->count; i++) {
        if (spell_value(value, &feature->attributes[i]))
            g_string_append_printf(description, "%s%s: %s", description->len > 0 ? "; " : "",
                                   feature->attributes[i].key, value->str);
    }
    tl_xml_append_element(out, "name", feature->name);
    tl_xml_append_element(out, "desc", description->str);
}

gboolean tl_features_add_point(TlFeatures *features, const TlFeature *feature, TlLonLat place,
                               GError **error)
{
    GString *out = features->spool->text;
    TlPoint degrees = {place.lon, place.lat};

    if (features->syntax == TL_SYNTAX_GEOJSON) {
        start_geojson(features, feature, "Point");
        tl_kml_append_place(out, degrees);
        g_string_append(out, "]}}");
    } else if (features->syntax == TL_SYNTAX_KML) {
        start_kml(out, feature);
        tl_kml_append_place(g_string_append(out, "<Point><coordinates>"), degrees);
        g_string_append(out, "</coordinates></Point></Placemark>");
    } else {
        tl_gpx_open_point(out, "wpt", degrees);
        describe_in_gpx(g_string_append_c(out, '>'), feature);
        g_string_append(out, "</wpt>");
    }
    return tl_spool_drain(features->spool, error);
}

void tl_features_start_line(TlFeatures *features, const TlFeature *feature)
{
    GString *out = features->spool->text;

    features->vertices = 0;
    if (features->syntax == TL_SYNTAX_GEOJSON) {
        start_geojson(features, feature, "LineString");
    } else if (features->syntax == TL_SYNTAX_KML) {
        start_kml(out, feature);
        g_string_append(out, "<LineString><tessellate>1</tessellate><coordinates>");
    } else {
        describe_in_gpx(g_string_append(out, "\n<trk>"), feature);
        g_string_append(out, "<trkseg>");
    }
}

gboolean tl_features_add_vertex(TlFeatures *features, TlLonLat place, GError **error)
{
    GString *out = features->spool->text;
    TlPoint degrees = {place.lon, place.lat};
    gboolean is_first = features->vertices++ == 0;

    if (features->syntax == TL_SYNTAX_GEOJSON) {
        tl_kml_append_place(g_string_append(out, is_first ? "[" : ",["), degrees);
        g_string_append_c(out, ']');
    } else if (features->syntax == TL_SYNTAX_KML) {
        tl_kml_append_place(g_string_append(out, is_first ? "" : " "), degrees);
    } else {
        tl_gpx_open_point(out, "trkpt", degrees);
        g_string_append(out, "/>");
    }
    return tl_spool_drain(features->spool, error);
}

void tl_features_end_line(TlFeatures *features)
{
    g_string_append(features->spool->text, features->syntax == TL_SYNTAX_GEOJSON ? "]}}"
                                           : features->syntax == TL_SYNTAX_KML
                                               ? "</coordinates></LineString></Placemark>"
                                               : "</trkseg></trk>");
}

gboolean tl_features_finish(TlFeatures *features, GError **error)
{
    g_string_append(features->spool->text, features->syntax == TL_SYNTAX_GEOJSON ? "\n]}\n"
                                           : features->syntax == TL_SYNTAX_KML   ? "\n" TL_KML_END
                                                                                 : "\n" TL_GPX_END);
    return tl_spool_finish(features->spool, error);
}

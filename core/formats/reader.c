#include "core/formats/reader.h"

#include <glib/gi18n-lib.h>
#include <string.h>

#include "core/base/number.h"
#include "core/formats/geojson/plan-json.h"
#include "core/formats/text.h"

GArray *tl_ring_new(void)
{
    return g_array_new(FALSE, FALSE, sizeof(TlLonLat));
}

GPtrArray *tl_rings_new(void)
{
    return g_ptr_array_new_with_free_func((GDestroyNotify)g_array_unref);
}

void tl_feature_free(TlFeature *feature)
{
    tl_shape_free(feature->shape);
    g_free(feature->layer);
    g_free(feature->note);
    g_free(feature);
}

GString *tl_reader_text(TlReader *reader, GError **error)
{
    return tl_text_read(reader->path, reader->options->encoding, G_MAXSIZE, reader->warnings,
                        error);
}

void tl_labels_note(TlLabels *labels, const char *key, const char *value)
{
    static const struct {
        const char *key;
        gsize offset;
        gboolean overrides;
    } KEYS[] = {
        {"role", G_STRUCT_OFFSET(TlLabels, role), TRUE},
        {"radius", G_STRUCT_OFFSET(TlLabels, radius), TRUE},
        {"radius_m", G_STRUCT_OFFSET(TlLabels, radius), TRUE},
        {"kind", G_STRUCT_OFFSET(TlLabels, kind), TRUE},
        {"gap", G_STRUCT_OFFSET(TlLabels, gap), TRUE},
        {"layer", G_STRUCT_OFFSET(TlLabels, layer), TRUE},
        {"name", G_STRUCT_OFFSET(TlLabels, name), TRUE},
        {"title", G_STRUCT_OFFSET(TlLabels, name), FALSE},
        {"label", G_STRUCT_OFFSET(TlLabels, name), FALSE},
    };

    if (value == NULL || value[strspn(value, " \t")] == '\0')
        return;

    g_autofree char *word = g_strstrip(g_strdup(key));
    gboolean is_known = FALSE;
    labels->called_obstacle |= g_ascii_strcasecmp(value, tl_role_name(TL_ROLE_OBSTACLE)) == 0;
    for (guint i = 0; i < G_N_ELEMENTS(KEYS); i++) {
        const char **slot = G_STRUCT_MEMBER_P(labels, KEYS[i].offset);
        if (g_ascii_strcasecmp(word, KEYS[i].key) == 0 && (KEYS[i].overrides || *slot == NULL))
            *slot = value;
        is_known |= g_ascii_strcasecmp(word, KEYS[i].key) == 0;
    }
    if (!is_known && labels->note == NULL)
        labels->note = value;
}

static gboolean fail_in(const TlLabels *labels, GError **error)
{
    if (labels->name != NULL && g_utf8_validate(labels->name, -1, NULL))
        g_prefix_error(error, "“%s”: ", labels->name);
    else
        g_prefix_error(error, _("Feature %u: "), labels->number);
    return FALSE;
}

static gboolean read_role(const TlLabels *labels, TlRole *role, GError **error)
{
    g_autofree char *word = g_strstrip(g_strdup(labels->role));

    if (tl_role_from_name(word, role))
        return TRUE;
    tl_fail(error, TL_ERROR_INVALID, _("the role “%.40s” is unknown; use field, obstacle or fence"),
            word);
    return fail_in(labels, error);
}

static gboolean read_radius(const TlLabels *labels, double *radius, GError **error)
{
    g_autofree char *text = g_strdelimit(g_strdup(labels->radius), ",", '.');

    if (!tl_number_parse(text, radius))
        *radius = NAN;
    *radius *= labels->radius_unit != 0 ? labels->radius_unit : 1;
    if (*radius == 0 || tl_parameter_check(&tl_radius_parameter, *radius, NULL))
        return TRUE;
    tl_fail(error, TL_ERROR_INVALID, _("the radius “%.20s” is not a plain number from %g to %g m"),
            labels->radius, tl_radius_parameter.min, tl_radius_parameter.max);
    return fail_in(labels, error);
}

static gboolean same_corner(const GArray *ring, guint a, guint b)
{
    TlLonLat first = g_array_index(ring, TlLonLat, a), second = g_array_index(ring, TlLonLat, b);

    return tl_lonlat_equal(first, second);
}

static void drop_repeats(GArray *ring, gboolean closed)
{
    guint kept = MIN(ring->len, 1);

    for (guint i = 1; i < ring->len; i++) {
        if (!same_corner(ring, i, kept - 1))
            g_array_index(ring, TlLonLat, kept++) = g_array_index(ring, TlLonLat, i);
    }
    g_array_set_size(ring, kept - (closed && kept > 1 && same_corner(ring, 0, kept - 1)));
}

static gboolean check_limits(const TlReader *reader, GError **error)
{
    if (reader->import->features->len < TL_IMPORT_MAX_SHAPES &&
        reader->corners <= TL_IMPORT_MAX_CORNERS)
        return !g_cancellable_set_error_if_cancelled(reader->cancellable, error);
    return tl_fail(error, TL_ERROR_LIMIT,
                   _("The file is too large: the limit is %d shapes and %d corners; save just the "
                     "part that you need"),
                   TL_IMPORT_MAX_SHAPES, TL_IMPORT_MAX_CORNERS);
}

static gboolean belongs_to_plan(TlReader *reader, TlFeatureKind kind, const TlLabels *labels)
{
    TlLegKind leg;
    TlGapReason reason;

    if (labels->role != NULL)
        return FALSE;
    if (kind == TL_FEATURE_LINE && tl_leg_kind_from_name(labels->kind, &leg)) {
        reader->legs++;
        return TRUE;
    }
    return kind == TL_FEATURE_AREA && tl_gap_reason_from_name(labels->gap, &reason);
}

gboolean tl_reader_add(TlReader *reader, TlFeatureKind kind, const TlLabels *labels,
                       GPtrArray *rings, GError **error)
{
    g_autoptr(GPtrArray) owned = rings;
    TlRole role = kind == TL_FEATURE_AREA ? TL_ROLE_FIELD : TL_ROLE_OBSTACLE;
    double radius = 0;

    if (belongs_to_plan(reader, kind, labels))
        return TRUE;
    if (rings->len == 0 || ((GArray *)rings->pdata[0])->len == 0)
        return tl_reader_add_empty(reader, labels, error);
    for (guint i = rings->len; i-- > 0;) {
        GArray *ring = rings->pdata[i];
        drop_repeats(ring, kind == TL_FEATURE_AREA);
        reader->corners += ring->len;
        if (ring->len == 0)
            g_ptr_array_remove_index(rings, i);
    }
    if ((labels->role != NULL && !read_role(labels, &role, error)) ||
        (labels->radius != NULL && kind != TL_FEATURE_AREA &&
         !read_radius(labels, &radius, error)) ||
        !check_limits(reader, error))
        return FALSE;

    if (labels->role == NULL && labels->called_obstacle && role == TL_ROLE_FIELD) {
        role = TL_ROLE_OBSTACLE;
        tl_warn(reader->warnings, _("Shapes with no role that another attribute calls “obstacle” "
                                    "were taken as obstacles"));
    }

    g_autofree char *name = g_utf8_make_valid(labels->name ? labels->name : "", -1);
    TlFeature *feature = g_new(TlFeature, 1);
    *feature = (TlFeature){
        .kind = kind,
        .shape = tl_shape_new(role, g_strstrip(name)),
        .layer = g_utf8_make_valid(labels->layer ? labels->layer : "", -1),
        .note = g_utf8_make_valid(labels->note ? labels->note : "", -1),
        .role_stated = labels->role != NULL || labels->called_obstacle,
        .radius = radius,
    };
    g_ptr_array_extend_and_steal(feature->shape->rings, g_steal_pointer(&owned));
    g_ptr_array_add(reader->import->features, feature);
    return TRUE;
}

gboolean tl_reader_add_ring(TlReader *reader, TlFeatureKind kind, const TlLabels *labels,
                            GArray *ring, GError **error)
{
    GPtrArray *rings = tl_rings_new();

    g_ptr_array_add(rings, ring);
    return tl_reader_add(reader, kind, labels, rings, error);
}

gboolean tl_reader_add_empty(TlReader *reader, const TlLabels *labels, GError **error)
{
    TlRole role = TL_ROLE_FIELD;

    reader->empties++;
    if (labels->role != NULL && !read_role(labels, &role, error))
        return FALSE;
    if (role == TL_ROLE_FIELD)
        return TRUE;
    tl_fail(error, TL_ERROR_FORMAT,
            _("this obstacle or fence has no coordinates; draw it again, or delete it"));
    return fail_in(labels, error);
}

/* What each shape of a file is for: what the file leaves open, and what the operator says. */
#include "core/formats/reader.h"

#include <glib/gi18n-lib.h>
#include <string.h>

/* A line whose ends are this near each other, for its length, was meant as an outline. */
#define CLOSING_SHARE 0.05

#define MAX_TRIALS 5000

static const GArray *outline_of(const TlFeature *feature)
{
    return feature->shape->rings->pdata[0];
}

static TlLonLat corner_of(const TlFeature *feature, guint index)
{
    return g_array_index(outline_of(feature), TlLonLat, index);
}

static double gap_between_ends(const TlFeature *line)
{
    return tl_lonlat_distance(corner_of(line, 0), corner_of(line, outline_of(line)->len - 1));
}

static gboolean is_loop(const TlFeature *line)
{
    double length = 0;

    for (guint i = 1; i < outline_of(line)->len; i++)
        length += tl_lonlat_distance(corner_of(line, i - 1), corner_of(line, i));
    return outline_of(line)->len > 3 && gap_between_ends(line) <= CLOSING_SHARE * length;
}

static void close_line(TlReader *reader, TlFeature *line)
{
    GArray *ring = line->shape->rings->pdata[0];
    double gap = gap_between_ends(line);

    if (gap == 0 && ring->len > 1)
        g_array_set_size(ring, ring->len - 1);
    else
        tl_warn(reader->warnings, _("A line was closed across %.1f m to make an outline"), gap);
    line->kind = TL_FEATURE_AREA;
    if (!line->role_stated)
        line->shape->role = TL_ROLE_FIELD;
}

static guint count_kind(const TlImport *import, TlFeatureKind kind)
{
    guint count = 0;

    for (guint i = 0; i < import->features->len; i++)
        count += tl_import_feature(import, i)->kind == kind;
    return count;
}

/*
 * Beside true polygons, a line that comes back to its start is a wall or ditch. Without them it is
 * how an outline is drawn or walked.
 */
static void close_outlines(TlReader *reader)
{
    const TlImport *import = reader->import;
    gboolean no_areas = count_kind(import, TL_FEATURE_AREA) == 0;
    gboolean lone_line = no_areas && count_kind(import, TL_FEATURE_LINE) == 1;

    for (guint i = 0; i < import->features->len; i++) {
        TlFeature *line = tl_import_feature(import, i);

        if (line->kind != TL_FEATURE_LINE || outline_of(line)->len < 3)
            continue;
        if (line->role_stated ? line->shape->role != TL_ROLE_OBSTACLE
                              : no_areas && line->radius == 0 && (lone_line || is_loop(line)))
            close_line(reader, line);
    }
}

/* A file of nothing but bare points, as a GPS receiver saves them, lists the corners of a field. */
static void join_corners(TlReader *reader)
{
    GPtrArray *features = reader->import->features;
    g_autoptr(GArray) ring = tl_ring_new();

    for (guint i = 0; i < features->len; i++) {
        const TlFeature *point = features->pdata[i];
        if (point->kind != TL_FEATURE_POINT || point->role_stated || point->radius > 0)
            return;
        g_array_append_vals(ring, outline_of(point)->data, 1);
    }
    if (ring->len < 3 || reader->options->radius > 0)
        return;

    tl_warn(reader->warnings,
            _("The file holds only points; its %u were joined in order as the corners of a field. "
              "Give a radius to make them obstacles instead"),
            ring->len);
    g_ptr_array_set_size(features, 0);
    reader->corners = 0;
    tl_reader_add_ring(reader, TL_FEATURE_AREA, &(TlLabels){0}, g_steal_pointer(&ring), NULL);
}

static TlBox box_of(const TlFeature *feature)
{
    TlBox box = TL_BOX_EMPTY;

    for (guint i = 0; i < outline_of(feature)->len; i++)
        tl_box_include(&box, (TlPoint){corner_of(feature, i).lon, corner_of(feature, i).lat});
    return box;
}

static double box_area(TlBox box)
{
    return (box.max.x - box.min.x) * (box.max.y - box.min.y);
}

/* Whether most of `inner` is ground of `outer`, which is the larger. */
static gboolean lies_in(const TlFeature *inner, const TlFeature *outer)
{
    g_autoptr(TlFrame) frame = tl_frame_new(corner_of(inner, 0));
    g_autoptr(TlPolygon) inner_polygon = tl_shape_to_polygon(inner->shape, frame);
    g_autoptr(TlPolygon) outer_polygon = tl_shape_to_polygon(outer->shape, frame);
    g_autoptr(TlRegion) small = tl_region_new_polygon(inner_polygon);
    g_autoptr(TlRegion) large = tl_region_new_polygon(outer_polygon);
    g_autoptr(TlRegion) shared = tl_region_intersection(small, large);

    return tl_region_area(shared) > 0.5 * tl_region_area(small) &&
           tl_region_area(small) < 0.9 * tl_region_area(large);
}

static gboolean is_field(const TlFeature *feature)
{
    return feature->kind == TL_FEATURE_AREA && feature->shape->role == TL_ROLE_FIELD;
}

/* `*trials` bounds the work on a cadastre, where each box meets many. */
static gboolean is_nested(const TlImport *import, const TlBox *boxes, guint index, guint *trials)
{
    TlPoint middle = tl_point_between(boxes[index].min, boxes[index].max, 0.5);

    for (guint i = 0; i < import->features->len && *trials < MAX_TRIALS; i++) {
        if (i == index || !tl_box_meets(boxes[i], (TlBox){middle, middle}))
            continue;

        const TlFeature *outer = tl_import_feature(import, i);
        if (!is_field(outer) || box_area(boxes[index]) >= box_area(boxes[i]))
            continue;
        (*trials)++;
        if (lies_in(tl_import_feature(import, index), outer))
            return TRUE;
    }
    return FALSE;
}

static gboolean is_named_keep_out(const TlFeature *feature)
{
    static const char *const WORDS[] = {"obstacle", "exclusion", "keep out", "keep-out", "keep_out",
                                        "keepout",  "no-go",     "no go ",   "no_go",    "nogo "};
    g_autofree char *both = g_strconcat(feature->shape->name, " \n", feature->layer, " \n", NULL);
    g_autofree char *lower = g_ascii_strdown(both, -1);

    for (guint i = 0; i < G_N_ELEMENTS(WORDS); i++) {
        g_autofree char *second = g_strconcat("\n", WORDS[i], NULL);
        if (g_str_has_prefix(lower, WORDS[i]) || strstr(lower, second) != NULL)
            return TRUE;
    }
    return FALSE;
}

static void find_keep_outs(TlReader *reader)
{
    const TlImport *import = reader->import;
    g_autofree TlBox *boxes = g_new(TlBox, import->features->len);
    guint changed = 0, doubtful = 0, trials = 0;

    for (guint i = 0; i < import->features->len; i++)
        boxes[i] = box_of(tl_import_feature(import, i));
    for (guint i = 0; i < import->features->len && import->features->len > 1; i++) {
        TlFeature *feature = tl_import_feature(import, i);

        if (feature->role_stated || !is_field(feature) ||
            !(is_named_keep_out(feature) || is_nested(import, boxes, i, &trials)))
            continue;
        if (reader->sketched || is_named_keep_out(feature)) {
            feature->shape->role = TL_ROLE_OBSTACLE;
            changed++;
        } else {
            doubtful++;
        }
    }
    if (trials >= MAX_TRIALS)
        tl_warn(reader->warnings, _("The file has too many shapes to tell which lie inside others; "
                                    "check which are obstacles"));
    if (changed > 0)
        tl_warn(reader->warnings,
                ngettext("%u shape with no role was taken as an obstacle, for its name or for "
                         "lying inside a field",
                         "%u shapes with no role were taken as obstacles, for their names or for "
                         "lying inside a field",
                         changed),
                changed);
    if (doubtful > 0)
        tl_warn(reader->warnings,
                ngettext("%u shape with no role lies inside a field and counts as field; if the "
                         "rig must keep out of it, give it the role obstacle",
                         "%u shapes with no role lie inside a field and count as field; if the "
                         "rig must keep out of them, give them the role obstacle",
                         doubtful),
                doubtful);
}

void tl_reader_settle_roles(TlReader *reader)
{
    if (reader->sketched)
        tl_join_lines(reader->import->features);
    close_outlines(reader);
    join_corners(reader);
    find_keep_outs(reader);
}

static gboolean same_words(const char *a, const char *b)
{
    g_autofree char *first = g_utf8_casefold(a, -1);
    g_autofree char *second = g_utf8_casefold(b, -1);

    return g_str_equal(first, second);
}

static gboolean is_chosen(const TlFeature *feature, guint number, const char *which)
{
    g_auto(GStrv) ends = g_strsplit(which, "-", 2);
    guint64 first = 0, last = 0;

    if (which[0] == '\0')
        return !feature->role_stated;
    if (g_ascii_string_to_unsigned(ends[0], 10, 1, TL_IMPORT_MAX_SHAPES, &first, NULL) &&
        g_ascii_string_to_unsigned(ends[ends[1] != NULL], 10, 1, G_MAXUINT, &last, NULL))
        return number >= first && number <= last;
    return same_words(which, feature->shape->name) || same_words(which, feature->layer);
}

gboolean tl_import_assign(TlImport *import, const char *assignment, GError **error)
{
    g_autofree char *which = g_utf8_make_valid(assignment, -1);
    char *equals = strrchr(which, '=');
    g_autofree char *word = g_strdup(equals != NULL ? equals + 1 : which);
    gboolean skip = g_ascii_strcasecmp(word, "skip") == 0;
    TlRole role = TL_ROLE_FIELD;
    guint chosen = 0;

    *(equals != NULL ? equals : which) = '\0';
    if (!skip && !tl_role_from_name(word, &role))
        return tl_fail(error, TL_ERROR_INVALID,
                       _("The role “%s” is unknown; use field, obstacle, fence or skip"), word);

    for (guint i = 0; i < import->features->len; i++) {
        TlFeature *feature = tl_import_feature(import, i);

        /* Making everything a field leaves points and lines the obstacles that they are. */
        if (!is_chosen(feature, i + 1, which) ||
            (which[0] == '\0' && !skip && feature->kind != TL_FEATURE_AREA))
            continue;
        feature->left_out = skip;
        feature->role_stated = TRUE;
        if (!skip)
            feature->shape->role = role;
        chosen++;
    }
    return chosen > 0 || which[0] == '\0' ||
           tl_fail(error, TL_ERROR_INVALID, _("No shape has the number, name or layer “%s”"),
                   which);
}

/* What each shape of a file is for: what the file leaves open, and what the operator says. */
#include "core/formats/reader.h"

#include <glib/gi18n-lib.h>
#include <string.h>

/* A line whose ends are this near each other, for its length, was meant as an outline. */
#define CLOSING_SHARE 0.05

#define MAX_TRIALS 5000

/* Shares of a shape that lie in a field: by a slip of the hand, and on purpose. */
#define SLIP 0.05
#define MOSTLY 0.5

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

/* Of the largest field; infinite where the file says which shapes are fields. */
static double field_size(const TlImport *import)
{
    double most = 0;

    for (guint i = 0; i < import->features->len; i++) {
        const TlFeature *feature = tl_import_feature(import, i);

        if (feature->kind == TL_FEATURE_AREA && feature->shape->role == TL_ROLE_FIELD)
            most = fmax(most, feature->role_stated ? INFINITY : tl_feature_area(feature));
    }
    return most;
}

static double enclosed_by(const TlFeature *line)
{
    return tl_lonlat_ring_area((const TlLonLat *)outline_of(line)->data, outline_of(line)->len);
}

/*
 * Beside true polygons, a line that comes back to its start is a wall or ditch. Without them, or
 * round sketched ones that are far smaller, it is how an outline is drawn or walked.
 */
static void close_outlines(TlReader *reader)
{
    const TlImport *import = reader->import;
    gboolean no_areas = count_kind(import, TL_FEATURE_AREA) == 0;
    gboolean lone_line = no_areas && count_kind(import, TL_FEATURE_LINE) == 1;
    double least = no_areas ? -1 : reader->sketched ? 2 * field_size(import) : INFINITY;

    for (guint i = 0; i < import->features->len; i++) {
        TlFeature *line = tl_import_feature(import, i);

        if (line->kind != TL_FEATURE_LINE || outline_of(line)->len < 3)
            continue;
        if (line->role_stated
                ? line->shape->role != TL_ROLE_OBSTACLE
                : line->radius == 0 && (lone_line || (is_loop(line) && enclosed_by(line) > least)))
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

/* The share of `inner` that is ground of `outer`; 0 unless that is clearly the larger. */
static double share_in(const TlFeature *inner, const TlFeature *outer)
{
    g_autoptr(TlFrame) frame = tl_frame_new(corner_of(inner, 0));
    g_autoptr(TlPolygon) inner_polygon = tl_shape_to_polygon(inner->shape, frame);
    g_autoptr(TlPolygon) outer_polygon = tl_shape_to_polygon(outer->shape, frame);
    g_autoptr(TlRegion) small = tl_region_new_polygon(inner_polygon);
    g_autoptr(TlRegion) large = tl_region_new_polygon(outer_polygon);
    g_autoptr(TlRegion) shared = tl_region_intersection(small, large);

    if (tl_region_area(small) == 0 || tl_region_area(small) >= 0.9 * tl_region_area(large))
        return 0;
    return tl_region_area(shared) / tl_region_area(small);
}

static gboolean is_field(const TlFeature *feature)
{
    return feature->kind == TL_FEATURE_AREA && feature->shape->role == TL_ROLE_FIELD;
}

/* `*trials` bounds the work on a cadastre, where each box meets many. */
static double share_in_fields(const TlImport *import, const TlBox *boxes, guint index,
                              guint *trials)
{
    double most = 0;

    for (guint i = 0; i < import->features->len && *trials < MAX_TRIALS && most <= MOSTLY; i++) {
        if (!tl_box_meets(boxes[i], boxes[index]) || box_area(boxes[index]) >= box_area(boxes[i]) ||
            !is_field(tl_import_feature(import, i)))
            continue;
        (*trials)++;
        most = fmax(most, share_in(tl_import_feature(import, index), tl_import_feature(import, i)));
    }
    return most;
}

gboolean tl_text_names_keep_out(const char *text)
{
    static GRegex *words;

    if (g_once_init_enter(&words))
        g_once_init_leave(
            &words,
            g_regex_new(
                "^obstacles|(?<![a-z])(obstacle(?!s|.free)|exclusion|keep.?out|no.?go(?![a-z]))",
                G_REGEX_CASELESS | G_REGEX_RAW, 0, NULL));
    return text != NULL && g_regex_match(words, text, 0, NULL);
}

static char *title_of(const TlImport *import, guint index)
{
    const char *name = tl_import_feature(import, index)->shape->name;

    return name[0] != '\0' ? g_strdup_printf("“%.40s”", name)
                           : g_strdup_printf(_("shape %u"), index + 1);
}

typedef enum {
    FOR_NAME,
    FOR_PLACE,
    INSIDE,
    OVERLAPPING,
    FINDINGS
} Finding;

static void report(const TlReader *reader, Finding finding, guint first, guint count)
{
    static const char *const TEXTS[FINDINGS] = {
        N_("Taken as an obstacle or fence, for its name: %s"),
        N_("Taken as an obstacle, for lying inside a field: %s"),
        N_("Has no role and lies inside a field, so it counts as field: %s. If the rig must keep "
           "out, give it the role obstacle"),
        N_("Has no role and overlaps a field, so it counts as field: %s. If the rig must keep out, "
           "give it the role obstacle"),
    };
    g_autofree char *title = title_of(reader->import, first);
    g_autofree char *all =
        count > 1 ? g_strdup_printf(ngettext("%s and %u more", "%s and %u more", count - 1), title,
                                    count - 1)
                  : g_strdup(title);
    g_autoptr(GString) text = g_string_new(_(TEXTS[finding]));

    g_string_replace(text, "%s", all, 1);
    tl_warn(reader->warnings, "%s", text->str);
}

static gboolean take_role_from_name(TlFeature *feature)
{
    if (tl_text_names_keep_out(feature->shape->name) || tl_text_names_keep_out(feature->layer))
        feature->shape->role = TL_ROLE_OBSTACLE;
    else if (g_regex_match_simple("^(geo.?)?fence[ _\\d]*$", feature->shape->name, G_REGEX_CASELESS,
                                  0))
        feature->shape->role = TL_ROLE_FENCE;
    return feature->shape->role != TL_ROLE_FIELD;
}

static void find_keep_outs(TlReader *reader)
{
    const TlImport *import = reader->import;
    g_autofree TlBox *boxes = g_new(TlBox, import->features->len);
    guint firsts[FINDINGS] = {0}, counts[FINDINGS] = {0}, trials = 0;

    for (guint i = 0; i < import->features->len; i++) {
        TlFeature *feature = tl_import_feature(import, i);

        boxes[i] = box_of(feature);
        if (!feature->role_stated && is_field(feature) && take_role_from_name(feature) &&
            counts[FOR_NAME]++ == 0)
            firsts[FOR_NAME] = i;
    }
    for (guint i = 0; i < import->features->len; i++) {
        TlFeature *feature = tl_import_feature(import, i);
        double share = feature->role_stated || !is_field(feature)
                           ? 0
                           : share_in_fields(import, boxes, i, &trials);
        Finding finding = share <= MOSTLY ? OVERLAPPING : reader->sketched ? FOR_PLACE : INSIDE;

        if (share < SLIP)
            continue;
        if (finding == FOR_PLACE)
            feature->shape->role = TL_ROLE_OBSTACLE;
        if (counts[finding]++ == 0)
            firsts[finding] = i;
    }
    if (trials >= MAX_TRIALS)
        tl_warn(reader->warnings, _("The file has too many shapes to tell which lie inside others; "
                                    "check which are obstacles"));
    for (Finding finding = 0; finding < FINDINGS; finding++) {
        if (counts[finding] > 0)
            report(reader, finding, firsts[finding], counts[finding]);
    }
}

void tl_reader_settle_roles(TlReader *reader)
{
    if (reader->sketched)
        tl_join_lines(reader->import->features);
    close_outlines(reader);
    join_corners(reader);
    if (reader->import->features->len > 1)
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

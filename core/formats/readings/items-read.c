/* Lists of known items: tables, and the points of any file that holds shapes. */
#include "core/formats/readings/source.h"

#include <glib/gi18n-lib.h>

#include "core/formats/table/names.h"

#define MAX_ITEMS 10000

typedef struct {
    TlReadings *places;
    GPtrArray *names;
} Items;

static gboolean add_item(Items *items, TlLonLat at, const char *name, GError **error)
{
    if (items->names->len == MAX_ITEMS)
        return tl_fail(error, TL_ERROR_LIMIT,
                       _("The list has more than %d items; is it the survey itself?"), MAX_ITEMS);

    guint index = tl_readings_grow(items->places, 1);
    items->places->at[index] = at;
    g_ptr_array_add(items->names,
                    name[0] != '\0' ? g_strdup(name) : g_strdup_printf("%u", index + 1));
    return TRUE;
}

static gboolean read_features(const TlSource *source, Items *items, GError **error)
{
    g_autoptr(TlImport) import =
        tl_import_read(source->path, source->options, source->warnings, NULL, error);
    guint others = 0;

    for (guint i = 0; import != NULL && i < import->features->len; i++) {
        const TlFeature *feature = tl_import_feature(import, i);
        const GArray *ring = feature->shape->rings->pdata[0];

        if (feature->kind != TL_FEATURE_POINT) {
            others++;
        } else if (!add_item(items, g_array_index(ring, TlLonLat, 0),
                             feature->shape->name[0] != '\0' ? feature->shape->name : feature->note,
                             error)) {
            tl_error_name_file(error, source->path);
            return FALSE;
        }
    }
    if (others > 0)
        tl_warn(source->warnings,
                ngettext("%u shape is not a point, and was left out",
                         "%u shapes are not points, and were left out", others),
                others);
    return import != NULL;
}

/* One called so; or else the first of text. */
static guint find_names(const TlTable *table, const TlPositionColumns *positions)
{
    static const char *const WORDS[] = {" name label ", " id no nr number ", " item seed target "};

    for (guint pass = 0; pass <= G_N_ELEMENTS(WORDS); pass++) {
        for (guint i = 0; i < tl_table_width(table); i++) {
            if (!tl_position_columns_use(positions, i) &&
                (pass < G_N_ELEMENTS(WORDS)
                     ? tl_column_has_word(tl_table_column_name(table, i), WORDS[pass])
                     : g_ascii_isalpha(tl_row_cell(tl_table_sample(table, 0), i)[0])))
                return i;
        }
    }
    return TL_NO_COLUMN;
}

/* An item that is passed over could never be reported as missed, so every row must be sound. */
static gboolean read_rows(const TlSource *source, TlTable *table, Items *items, GError **error)
{
    g_auto(TlPositionColumns) positions = {0};

    if (!tl_source_find_positions(source, table, FALSE, &positions, error))
        return FALSE;

    guint names = find_names(table, &positions);
    for (const TlRow *row; (row = tl_table_next(table, error)) != NULL;) {
        TlPoint point;

        if (!tl_position_read(table, &positions, row, &point, error) ||
            !add_item(items, (TlLonLat){point.x, point.y}, tl_row_cell(row, names), error))
            return FALSE;
    }
    if (*error != NULL || !tl_source_place(source, &positions, items->places, error))
        return FALSE;
    for (guint i = 0; i < items->names->len; i++) {
        if (!tl_lonlat_is_valid(items->places->at[i]))
            return tl_fail(error, TL_ERROR_INVALID,
                           _("Item “%.40s” has no position; give it one, or take it off the list"),
                           (const char *)items->names->pdata[i]);
    }
    return TRUE;
}

static gboolean has_geometries(const TlTable *table)
{
    for (guint i = 0, strength = 0; i < tl_table_width(table); i++) {
        if (tl_column_meaning(tl_table_column_name(table, i), &strength) == TL_COLUMN_GEOMETRY &&
            strength > 1)
            return TRUE;
    }
    return FALSE;
}

static gboolean read_items(const TlSource *source, Items *items, GError **error)
{
    if (!tl_path_is_table(source->path, source->options))
        return read_features(source, items, error);

    g_autoptr(TlTable) table =
        tl_table_open(source->path, source->options->encoding, source->warnings, error);
    if (table != NULL && has_geometries(table) && source->options->columns == NULL)
        return read_features(source, items, error);
    if (table != NULL && read_rows(source, table, items, error))
        return TRUE;
    tl_error_name_file(error, source->path);
    return FALSE;
}

gboolean tl_known_items_read(const char *path, const TlReadOptions *options, TlNotebook *notebook,
                             GPtrArray *warnings, GError **error)
{
    static const TlReadOptions defaults;
    const TlSource source = {path, options ? options : &defaults, warnings};
    g_autoptr(TlReadings) places =
        tl_source_new_readings(&source, "csv", (const char *const[]){NULL});
    g_autoptr(GPtrArray) names = g_ptr_array_new_with_free_func(g_free);
    GError *cause = NULL;

    if (read_items(&source, &(Items){places, names}, &cause) && names->len == 0) {
        tl_fail(&cause, TL_ERROR_FORMAT, _("The file holds no points"));
        tl_error_name_file(&cause, path);
    }
    if (cause != NULL) {
        g_propagate_error(error, cause);
        return FALSE;
    }
    for (guint i = 0; i < names->len; i++)
        tl_notebook_add_item(notebook, places->at[i], names->pdata[i]);
    return TRUE;
}

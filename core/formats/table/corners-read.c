/* Lists of corners, and tables with a column of well-known text. */
#include "core/formats/reader.h"

#include <glib/gi18n-lib.h>
#include <string.h>

#include "core/formats/table/corners-group.h"
#include "core/formats/table/names.h"
#include "core/formats/table/position.h"
#include "core/formats/text.h"

/* A change in a column with one of these names starts a new shape. */
static const char *const NUMBERING_COLUMNS[] = {
    "shape", "shape_id", "polygon", "polygon_id", "poly", "feature_id", "part", "field_id", NULL,
};
static const char *const SORTING_COLUMNS[] = {"feature", "field", "layer", "role",
                                              "kind",    "gap",   NULL};
static const char *const CODE_COLUMNS[] = {"code", "type", "class", "category", NULL};

typedef struct {
    TlReader *reader;
    TlTable *table;
    TlPositionColumns columns;
    char **keys; /* of the columns, in lower case */
    GStringChunk *strings;
    GArray *corners;
} List;

static void list_clear(List *list)
{
    g_clear_pointer(&list->table, tl_table_free);
    tl_position_columns_clear(&list->columns);
    g_strfreev(list->keys);
    g_string_chunk_free(list->strings);
    g_array_unref(list->corners);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(List, list_clear)

/* A column that says "obstacle" and "field" holds roles, whatever it is called. */
static gboolean holds_roles(const TlTable *table, guint column)
{
    const TlRow *row = NULL;
    guint rows = 0, roles = 0;
    TlRole role;

    for (; (row = tl_table_sample(table, rows)) != NULL; rows++)
        roles += tl_role_from_name(tl_row_cell(row, column), &role);
    return roles > 0 && roles == rows;
}

static void name_columns(List *list)
{
    guint width = tl_table_width(list->table);

    list->keys = g_new0(char *, width + 1);
    for (guint i = 0; i < width; i++)
        list->keys[i] =
            g_strdelimit(g_ascii_strdown(tl_table_column_name(list->table, i), -1), " ", '_');
    for (guint i = 0; i < width; i++) {
        const char *better = tl_column_has_word(list->keys[i], " radius ") ? "radius" : NULL;

        if (!g_strv_contains((const char *const *)list->keys, "role") &&
            holds_roles(list->table, i))
            better = "role";
        else if (g_str_equal(list->keys[i], "id"))
            better = "label";
        if (better != NULL) {
            g_free(list->keys[i]);
            list->keys[i] = g_strdup(better);
        }
    }
}

static void describe(List *list, const TlRow *row, TlListedCorner *corner)
{
    g_autoptr(GString) shape = g_string_new(NULL);

    corner->labels.number = row->line;
    for (guint i = 0; list->keys[i] != NULL; i++) {
        const char *cell = tl_row_cell(row, i);

        if (tl_position_columns_use(&list->columns, i))
            continue;
        /* The apostrophe that keeps a spreadsheet from taking a name for a formula. */
        cell += cell[0] == '\'' && cell[1] != '\0' && strchr("=+-@'", cell[1]) != NULL;
        cell = g_string_chunk_insert_const(list->strings, cell);
        if (g_str_equal(list->keys[i], "radius")) {
            double radius = 0;

            /* On the rows of an outline, 0 stands for none. */
            if (tl_table_number(list->table, cell, &radius) && radius == 0)
                continue;
            corner->labels.radius_unit = tl_column_unit(tl_table_column_name(list->table, i));
        }
        tl_labels_note(&corner->labels, list->keys[i], cell);
        if (g_strv_contains(CODE_COLUMNS, list->keys[i]))
            corner->code = cell;
        if (g_str_equal(list->keys[i], "ring"))
            corner->ring = cell;
        else if (g_strv_contains(NUMBERING_COLUMNS, list->keys[i]) ||
                 g_strv_contains(SORTING_COLUMNS, list->keys[i]))
            g_string_append_printf(shape, "%s\n", cell);
    }
    corner->labels.called_obstacle |=
        tl_text_names_keep_out(corner->labels.name) || tl_text_names_keep_out(corner->code);
    g_string_append_c(shape, corner->labels.called_obstacle ? '!' : ' ');

    g_autofree char *key = g_ascii_strdown(shape->str, -1);
    corner->shape = g_string_chunk_insert_const(list->strings, key);
}

static gboolean check_width(const List *list, const TlRow *row, GError **error)
{
    guint width = tl_table_width(list->table);
    double number = 0;

    if (row->count > width && tl_table_number(list->table, row->cells[width], &number))
        return tl_fail(error, TL_ERROR_FORMAT,
                       _("Line %u has %u values where the table has %u columns; look for a stray "
                         "separator, or for decimal commas between commas"),
                       row->line, row->count, width);
    if (row->count < width && tl_table_is_spaced(list->table) &&
        MIN(list->columns.east.first, list->columns.north.first) > 0 &&
        tl_table_number(list->table, tl_row_cell(tl_table_sample(list->table, 0), width - 1),
                        &number))
        return tl_fail(error, TL_ERROR_FORMAT,
                       _("Line %u has %u values where the table has %u columns"), row->line,
                       row->count, width);
    return TRUE;
}

/* "Total" or "Surveyed by…" under the last corner: text, with nothing like a coordinate in it. */
static gboolean may_be_footer(const List *list, const TlRow *row)
{
    const TlSpan spans[] = {list->columns.east, list->columns.north};

    for (guint i = 0; i < G_N_ELEMENTS(spans); i++) {
        const char *cell = tl_row_cell(row, spans[i].first);

        if (g_ascii_isdigit(cell[cell[0] == '-']) ||
            g_regex_match_simple("^.?\\d|\\d[.,]\\d{3}|°", cell, 0, 0))
            return FALSE;
    }
    return TRUE;
}

static gboolean read_corners(List *list, GError **error)
{
    g_autoptr(GError) footer = NULL;
    g_autoptr(GError) cause = NULL;
    guint footer_line = 0;

    for (const TlRow *row; (row = tl_table_next(list->table, &cause)) != NULL;) {
        TlListedCorner corner = {0};
        TlPoint point;

        if (tl_row_is_total(row)) {
            tl_warn(list->reader->warnings, _("Line %u is a total, and was left out"), row->line);
            continue;
        }
        if (may_be_footer(list, row) && !tl_position_read(list->table, &list->columns, row, &point,
                                                          footer == NULL ? &footer : NULL)) {
            footer_line = footer_line > 0 ? footer_line : row->line;
            continue;
        }
        if ((cause = g_steal_pointer(&footer)) != NULL || !check_width(list, row, &cause) ||
            !tl_position_read(list->table, &list->columns, row, &point, &cause) ||
            g_cancellable_set_error_if_cancelled(list->reader->cancellable, &cause))
            break;
        if (list->corners->len == TL_IMPORT_MAX_CORNERS)
            return tl_fail(error, TL_ERROR_LIMIT, _("The list has more than %d corners"),
                           TL_IMPORT_MAX_CORNERS);
        corner.at = (TlLonLat){point.x, point.y};
        describe(list, row, &corner);
        g_array_append_val(list->corners, corner);
    }
    if (cause == NULL && list->corners->len == 0)
        cause = g_steal_pointer(&footer);
    if (cause != NULL) {
        g_propagate_error(error, g_steal_pointer(&cause));
        return FALSE;
    }
    if (footer != NULL)
        tl_warn(list->reader->warnings,
                _("From line %u on there are no coordinates; that was left out"), footer_line);
    return TRUE;
}

static gboolean read_geometries(List *list, guint column, GError **error)
{
    g_autoptr(GError) cause = NULL;

    for (const TlRow *row; (row = tl_table_next(list->table, &cause)) != NULL;) {
        const char *text = tl_row_cell(row, column);
        TlListedCorner record = {0};

        describe(list, row, &record);
        if (text[0] == '\0'
                ? !tl_reader_add_empty(list->reader, &record.labels, error)
                : !tl_reader_add_wkt(list->reader, text, &record.labels, &list->columns.crs, error))
            return FALSE;
    }
    if (cause == NULL)
        return tl_reader_place(list->reader, list->columns.crs, TL_UNSTATED_DEGREES, error);
    g_propagate_error(error, g_steal_pointer(&cause));
    return FALSE;
}

gboolean tl_read_corners(TlReader *reader, GError **error)
{
    g_auto(List) list = {reader, .strings = g_string_chunk_new(4096),
                         .corners = g_array_new(FALSE, FALSE, sizeof(TlListedCorner))};
    guint strength = 0;

    reader->sketched = TRUE;
    list.columns.crs = tl_text_companion_crs(reader->path);
    list.table = tl_table_open(reader->path, reader->options->encoding, reader->warnings, error);
    if (list.table == NULL)
        return FALSE;
    name_columns(&list);
    for (guint i = 0; list.keys[i] != NULL && reader->options->columns == NULL; i++) {
        if (tl_column_meaning(list.keys[i], &strength) == TL_COLUMN_GEOMETRY && strength > 1)
            return read_geometries(&list, i, error);
    }
    if (!tl_position_columns_find(list.table, reader->options, &list.columns, reader->warnings,
                                  error) ||
        !read_corners(&list, error))
        return FALSE;
    if (tl_table_commented_rows(list.table) > 0)
        tl_warn(reader->warnings, _("Rows that start with # or / are comments, and were left out"));

    gboolean is_numbered = FALSE;
    for (guint i = 0; list.keys[i] != NULL; i++)
        is_numbered |= g_strv_contains(NUMBERING_COLUMNS, list.keys[i]);
    if (!tl_corners_group(reader, list.corners, is_numbered, error))
        return FALSE;
    reader->unit = list.columns.unit;

    /* Degrees beside a grid's code are not in that grid. */
    g_autoptr(TlCrs) stated = list.columns.crs ? tl_crs_new(list.columns.crs, NULL) : NULL;
    gboolean applies = !list.columns.degrees || (stated != NULL && tl_crs_is_geographic(stated));
    return tl_reader_place(reader, applies ? list.columns.crs : NULL,
                           list.columns.degrees ? TL_UNSTATED_WGS84 : TL_UNSTATED_DEGREES, error);
}

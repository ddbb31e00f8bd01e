#include "core/tiles/mbtiles-writer.h"

#include <glib/gi18n-lib.h>

#include "core/base/error.h"
#include "core/base/number.h"
#include "core/formats/file.h"
#include "core/store/database.h"
#include "core/tiles/picture.h"

static const char SCHEMA[] =
    "PRAGMA journal_mode = OFF; PRAGMA application_id = 0x4d504258; BEGIN;"
    "CREATE TABLE metadata (name TEXT, value TEXT);"
    "CREATE TABLE tiles (zoom_level INTEGER, tile_column INTEGER, tile_row INTEGER, tile_data "
    "BLOB);"
    "CREATE UNIQUE INDEX tile_index ON tiles (zoom_level, tile_column, tile_row);";

struct TlMbtilesWriter {
    TlStaging *output;
    sqlite3 *database;
    const char *format; /* PNG if any tile is, so that other programs expect transparency */
};

static gboolean check(const TlMbtilesWriter *writer, int outcome, GError **error)
{
    return outcome == SQLITE_OK || outcome == SQLITE_DONE ||
           tl_fail(error, TL_ERROR_FAILED, _("The map could not be written: %s"),
                   sqlite3_errmsg(writer->database));
}

TlMbtilesWriter *tl_mbtiles_writer_new(const char *path, GError **error)
{
    g_autoptr(TlMbtilesWriter) writer = g_new0(TlMbtilesWriter, 1);

    writer->output = tl_staging_new(path, error);
    if (writer->output == NULL ||
        !check(writer, sqlite3_open(tl_staging_path(writer->output), &writer->database), error) ||
        !check(writer, sqlite3_exec(writer->database, SCHEMA, NULL, NULL, NULL), error))
        return NULL;
    return g_steal_pointer(&writer);
}

gboolean tl_mbtiles_writer_add(TlMbtilesWriter *writer, TlTileId tile, GBytes *picture,
                               GError **error)
{
    g_autoptr(sqlite3_stmt) insert = NULL;

    if (g_strcmp0(writer->format, "png") != 0)
        writer->format = tl_picture_format(picture);
    sqlite3_prepare_v2(writer->database,
                       "INSERT INTO tiles VALUES (?1, ?2, (1 << ?1) - 1 - ?3, ?4)", -1, &insert,
                       NULL);
    sqlite3_bind_int64(insert, 1, tile.zoom);
    sqlite3_bind_int64(insert, 2, tile.x);
    sqlite3_bind_int64(insert, 3, tile.y);
    sqlite3_bind_blob64(insert, 4, g_bytes_get_data(picture, NULL), g_bytes_get_size(picture),
                        SQLITE_STATIC);
    return check(writer, sqlite3_step(insert), error);
}

static gboolean describe(TlMbtilesWriter *writer, const char *name, const char *attribution,
                         TlMapArea area, GError **error)
{
    const double edges[] = {area.south_west.lon, area.south_west.lat, area.north_east.lon,
                            area.north_east.lat};
    g_autoptr(GString) bounds = g_string_new(NULL);
    g_autoptr(sqlite3_stmt) insert = NULL;

    for (guint i = 0; i < G_N_ELEMENTS(edges); i++)
        tl_number_append(g_string_append(bounds, i > 0 ? "," : ""), edges[i], 9);
    sqlite3_prepare_v2(writer->database,
                       "INSERT INTO metadata VALUES ('name', ?), ('attribution', ?), ('format', ?),"
                       " ('bounds', ?), ('minzoom', (SELECT min(zoom_level) FROM tiles)),"
                       " ('maxzoom', (SELECT max(zoom_level) FROM tiles))",
                       -1, &insert, NULL);

    const char *const values[] = {name, attribution, writer->format, bounds->str};
    for (guint i = 0; i < G_N_ELEMENTS(values); i++)
        sqlite3_bind_text(insert, (int)i + 1, values[i], -1, SQLITE_STATIC);
    return check(writer, sqlite3_step(insert), error);
}

gboolean tl_mbtiles_writer_finish(TlMbtilesWriter *writer, const char *name,
                                  const char *attribution, TlMapArea area, GError **error)
{
    if (writer->format == NULL)
        return tl_fail(error, TL_ERROR_INVALID, _("There is no picture of that area at all"));
    return describe(writer, name, attribution, area, error) &&
           check(writer, sqlite3_exec(writer->database, "COMMIT", NULL, NULL, NULL), error) &&
           tl_staging_commit(writer->output, error);
}

void tl_mbtiles_writer_free(TlMbtilesWriter *writer)
{
    sqlite3_close(writer->database);
    g_clear_pointer(&writer->output, tl_staging_free);
    g_free(writer);
}

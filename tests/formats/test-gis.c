/* Files as a GIS office makes them: these are written by ogr2ogr. */
#include <glib/gstdio.h>
#include <sqlite3.h>
#include <unistd.h>

#include "tests/formats/reading.h"

#define KML_RING(text) "<LinearRing><coordinates>" text "</coordinates></LinearRing>"
#define KML_FIELD                                                                                  \
    "<Placemark><Polygon><outerBoundaryIs>" KML_RING(                                              \
        "9.5,52.25,0 9.5015,52.25,0 9.5015,52.2509,0 9.5,52.2509,0") "</outerBoundaryIs></"        \
                                                                     "Polygon></Placemark>"
#define KML(content)                                                                               \
    "<kml xmlns=\"http://www.opengis.net/kml/2.2\"><Document>" content "</Document></kml>"

static const char *make(const char *name, const char *crs)
{
    const char *source =
        test_file("source.geojson", FEATURE("", POLYGON(FIELD_JSON "," HOLE_JSON)));

    g_free(test_run("ogr2ogr", "-t_srs", crs, test_path(name), source, NULL));
    return test_path(name);
}

static void test_formats(void)
{
    /* EPSG:31467 and EPSG:3035 put north first; EPSG:4258 puts latitude first. */
    static const char *const FILES[][2] = {
        {"a.shp", "EPSG:32632"},    {"b.shp.zip", "EPSG:3035"}, {"c.gpkg", "EPSG:31467"},
        {"d.gpkg", "EPSG:4258"},    {"e.kml", "EPSG:4326"},     {"f.kmz", "EPSG:4326"},
        {"g.geojson", "EPSG:3857"},
    };

    for (guint i = 0; i < G_N_ELEMENTS(FILES); i++) {
        g_test_message("%s", FILES[i][0]);
        assert_field(read_site(make(FILES[i][0], FILES[i][1]), PLAIN, NULL),
                     FIELD_AREA - HOLE_AREA);
    }
}

static void test_drawing(void)
{
    const char *path = make("a.dxf", "EPSG:32632");
    TlReadOptions utm = {.crs = "EPSG:32632"};

    assert_asks(path, PLAIN, "crs");
    assert_field(read_site(path, utm, NULL), FIELD_AREA - HOLE_AREA);

    g_autofree char *saved = test_file_text(path);
    g_autoptr(GString) padded = g_string_new(saved);
    g_string_replace(padded, "\n", "  \r\n", 0);
    assert_field(read_site(test_file("b.dxf", padded->str), utm, NULL), FIELD_AREA - HOLE_AREA);
}

static void test_shapefile_parts(void)
{
    const char *path = make("a.shp", "EPSG:32632");

    assert_refused(test_path("a.dbf"), PLAIN, TL_ERROR_FORMAT, "open the .shp");
    assert_asks(test_file("a.csv", "east,north\n500,500\n600,500\n600,600\n"), PLAIN, "crs");
    g_unlink(test_path("a.prj"));
    assert_asks(path, PLAIN, "crs");
    assert_field(read_site(path, (TlReadOptions){.crs = "32632"}, NULL), FIELD_AREA - HOLE_AREA);
    g_assert_cmpint(truncate(test_path("a.dbf"), 20), ==, 0);
    assert_refused(path, PLAIN, TL_ERROR_FORMAT, ".dbf or .shx file is damaged");
    g_unlink(test_path("a.shx"));
    assert_refused(path, PLAIN, TL_ERROR_FORMAT, "lacks its .shx");
}

static void test_text_formats(void)
{
    static const char *const FILES[][2] = {
        {"a.wkt", "POLYGON(" FIELD_WKT ")"},
        {"b.wkt", "SRID=32632;POLYGON Z((534133.624 5788962.281 1,534236.024 5788962.988 1,"
                  "534235.331 5789063.092 1,534132.933 5789062.385 1))"},
        {"c.csv", "WKT,name\n\"POLYGON(" FIELD_WKT ")\",North\n"},
        {"d.kml", KML(KML_FIELD)},
        {"e.gpx", "<gpx version=\"1.1\"><trk><trkseg><trkpt lat=\"52.25\" lon=\"9.5\"/>"
                  "<trkpt lat=\"52.25\" lon=\"9.5015\"/><trkpt lat=\"52.2509\" lon=\"9.5015\"/>"
                  "<trkpt lat=\"52.2509\" lon=\"9.5\"/></trkseg></trk></gpx>"},
    };

    for (guint i = 0; i < G_N_ELEMENTS(FILES); i++)
        assert_field(read_site(test_file(FILES[i][0], FILES[i][1]), PLAIN, NULL), FIELD_AREA);
}

static void test_cut_short(void)
{
    static const char *const NAMES[] = {"a.shp", "b.shp.zip", "c.gpkg",   "d.kml",
                                        "e.kmz", "f.dxf",     "g.geojson"};

    for (guint i = 0; i < G_N_ELEMENTS(NAMES); i++) {
        const char *path = make(NAMES[i], "EPSG:4326");
        GStatBuf whole;

        g_assert_cmpint(g_stat(path, &whole), ==, 0);
        for (int tenths = 9; tenths >= 0; tenths--) {
            g_test_message("%s, %d tenths", NAMES[i], tenths);
            g_assert_cmpint(truncate(path, whole.st_size * tenths / 10), ==, 0);
            assert_refused(path, PLAIN, TL_ERROR_FORMAT, tenths == 0 ? "is empty" : "");
        }
    }
}

static void test_wrong_files(void)
{
    const char *huge = test_file("huge.geojson", "");
    g_autofree char *spaces = g_strnfill(100000, ' ');

    assert_refused(test_file("a.geojson", KML(KML_FIELD)), PLAIN, TL_ERROR_FORMAT, "end in .kml");
    assert_refused(test_file("a.zip", "Not found"), PLAIN, TL_ERROR_FORMAT, "is not one");
    assert_refused(test_file("a.xlsx", "PK"), PLAIN, TL_ERROR_FORMAT, "save its sheet as CSV");
    assert_refused(test_path("none.kml"), PLAIN, TL_ERROR_FAILED, "No such file");
    assert_field(read_site(test_file("no-extension", KML(KML_FIELD)), PLAIN, NULL), FIELD_AREA);

    spaces[0] = '{';
    test_file("huge.geojson", spaces);
    g_assert_cmpint(truncate(huge, 65 * TL_MEGABYTE), ==, 0);
    assert_refused(huge, PLAIN, TL_ERROR_LIMIT, "too large");
}

static const char *file_naming(const char *name, const char *text, const char *target)
{
    g_autoptr(GString) contents = g_string_new(text);

    g_string_replace(contents, "TARGET", target, 0);
    return test_file(name, contents->str);
}

static void test_no_network(void)
{
    g_autoptr(GSocket) server = g_socket_new(G_SOCKET_FAMILY_IPV4, G_SOCKET_TYPE_STREAM, 0, NULL);
    g_autoptr(GSocketAddress) loopback = g_inet_socket_address_new_from_string("127.0.0.1", 0);

    g_assert_true(g_socket_bind(server, loopback, TRUE, NULL) && g_socket_listen(server, NULL));

    g_autoptr(GSocketAddress) bound = g_socket_get_local_address(server, NULL);
    g_autofree char *url = g_strdup_printf(
        "http://127.0.0.1:%u/a", g_inet_socket_address_get_port(G_INET_SOCKET_ADDRESS(bound)));
    const char *linked = file_naming(
        "a.kml", KML("<NetworkLink><Link><href>TARGET</href></Link></NetworkLink>" KML_FIELD), url);
    const char *by_link = file_naming(
        "a.geojson",
        "{\"type\":\"Polygon\",\"crs\":{\"type\":\"link\",\"properties\":{\"href\":\"TARGET\"}},"
        "\"coordinates\":[" FIELD_JSON "]}",
        url);

    assert_field(read_site(linked, PLAIN, "links are not followed"), FIELD_AREA);
    assert_asks(by_link, PLAIN, "crs");
    g_assert_cmpint(g_socket_condition_check(server, G_IO_IN), ==, 0);
}

static void test_no_other_files(void)
{
    const char *other = test_file("other.geojson", POLYGON(FIELD_JSON));
    const char *vrt = "<OGRVRTDataSource><OGRVRTLayer name=\"other\"><SrcDataSource>TARGET"
                      "</SrcDataSource></OGRVRTLayer></OGRVRTDataSource>";

    assert_refused(file_naming("a.vrt", vrt, other), PLAIN, TL_ERROR_FORMAT, "");
    assert_refused(file_naming("a.kml", vrt, other), PLAIN, TL_ERROR_FORMAT, "");

    /* SpatiaLite has tables whose rows are those of another file. */
    const char *package = make("a.gpkg", "EPSG:4326");
    g_autofree char *sql = g_strdup_printf(
        "CREATE TABLE shapes AS SELECT geom FROM source; PRAGMA writable_schema = ON;"
        "INSERT INTO sqlite_master VALUES ('table', 'names', 'names', 0,"
        " 'CREATE VIRTUAL TABLE names USING VirtualText(''%s'', ''UTF-8'')');"
        "DROP TABLE source;"
        "CREATE VIEW source AS SELECT 1 AS fid, geom, name FROM shapes, names",
        test_file("names.txt", "name\nPrivate\n"));
    sqlite3 *database = NULL;
    sqlite3_open(package, &database);
    g_assert_cmpint(sqlite3_exec(database, sql, NULL, NULL, NULL), ==, SQLITE_OK);
    sqlite3_close(database);
    assert_refused(package, PLAIN, TL_ERROR_FORMAT, "");
}

#define SKETCH(name, geometry) "<Placemark><name>" name "</name>" geometry "</Placemark>"
#define SKETCH_AREA(name, corners)                                                                 \
    SKETCH(name, "<Polygon><outerBoundaryIs>" KML_RING(corners) "</outerBoundaryIs></Polygon>")
#define AROUND "9.5,52.25 9.5015,52.25 9.5015,52.2509 9.5,52.2509 9.5,52.25"
#define WITHIN "9.5005,52.2503 9.501,52.2503 9.501,52.2506 9.5005,52.2506 9.5005,52.2503"
#define ASTRIDE "9.5014,52.2503 9.5019,52.2503 9.5019,52.2506 9.5014,52.2506 9.5014,52.2503"

static const TlSite *read_sketch(const char *placemarks, const char *warning)
{
    g_autofree char *text = g_strconcat("<kml><Document>", placemarks, "</Document></kml>", NULL);

    return read_site(test_file("sketch.kml", text), PLAIN, warning);
}

static void test_sketches(void)
{
    g_assert_cmpfloat_with_epsilon(
        tl_site_area(read_sketch(SKETCH_AREA("A", AROUND) SKETCH_AREA("Pond (keep out)", ASTRIDE),
                                 "for its name")),
        FIELD_AREA - HOLE_AREA / 5, 0.1);
    read_sketch(SKETCH_AREA("A", AROUND) SKETCH_AREA("Pond", ASTRIDE), "overlaps a field");
    assert_field(read_sketch(SKETCH_AREA("Fence", AROUND) SKETCH_AREA("A", WITHIN), "“Fence”"),
                 HOLE_AREA);
    assert_field(read_sketch(SKETCH("A", "<LineString><coordinates>" AROUND
                                         "</coordinates></LineString>") SKETCH_AREA("Pond", WITHIN),
                             "“Pond”"),
                 FIELD_AREA - HOLE_AREA);
    assert_field(
        read_sketch(
            SKETCH("A", "<Polygon><outerBoundaryIs>" KML_RING(
                            AROUND) "</outerBoundaryIs><innerBoundaryIs>" KML_RING(WITHIN)
                            KML_RING("9.5011,52.2503 9.5012,52.2503 9.5012,52.2506 9.5011,52.2506 "
                                     "9.5011,52.2503") "</innerBoundaryIs></Polygon>"),
            NULL),
        FIELD_AREA - 1.2 * HOLE_AREA);
}

/* GDAL's own drawings say inches, whatever they hold. */
static void test_drawing_units(void)
{
    const char *drawing = test_path("local.dxf");

    g_free(test_run("ogr2ogr", drawing,
                    test_file("local.csv", "id,WKT\n1,\"LINESTRING(0 0,300 0,300 50,0 50,0 0)\"\n"),
                    "-select", "", NULL));
    g_assert_cmpfloat_with_epsilon(tl_site_area(read_site(drawing, (TlReadOptions){"local"}, NULL)),
                                   15000, 0.01);
}

static void test_system_that_names_a_file(void)
{
    g_free(
        test_run("ogr2ogr", test_path("a.shp"), test_file("a.geojson", POLYGON(FIELD_JSON)), NULL));
    test_file("a.prj", "GEOGCS[\"x\",DATUM[\"x\",SPHEROID[\"x\",6378137,298.257],EXTENSION[\"PROJ4_"
                       "GRIDS\",\"./other\"]],"
                       "PRIMEM[\"Greenwich\",0],UNIT[\"degree\",0.0174532925199433]]");
    assert_refused(test_path("a.shp"), PLAIN, TL_ERROR_FORMAT, "refers to another file");
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, G_TEST_OPTION_ISOLATE_DIRS, NULL);
    g_test_add_func("/gis/formats", test_formats);
    g_test_add_func("/gis/drawing", test_drawing);
    g_test_add_func("/gis/shapefile-parts", test_shapefile_parts);
    g_test_add_func("/gis/text-formats", test_text_formats);
    g_test_add_func("/gis/cut-short", test_cut_short);
    g_test_add_func("/gis/wrong-files", test_wrong_files);
    g_test_add_func("/gis/no-network", test_no_network);
    g_test_add_func("/gis/no-other-files", test_no_other_files);
    g_test_add_func("/gis/sketches", test_sketches);
    g_test_add_func("/gis/drawing-units", test_drawing_units);
    g_test_add_func("/gis/system-that-names-a-file", test_system_that_names_a_file);
    return g_test_run();
}

/* What the reader of each format is given, and what it calls. For this folder alone. */
#pragma once

#include "core/base/error.h"
#include "core/formats/crs.h"
#include "core/formats/file.h"
#include "core/formats/import.h"
#include "core/formats/json.h"

#define TL_TEXT_MAX_BYTES (64 * TL_MEGABYTE)
#define TL_BINARY_MAX_BYTES (500 * TL_MEGABYTE)

typedef struct {
    const char *path;
    const TlReadOptions *options;
    GPtrArray *warnings;
    GCancellable *cancellable;
    TlImport *import;

    /* Set by formats where shapes are sketched with no roles, and one inside another is a keep-out.
     */
    gboolean sketched;

    /* Metres in the unit that the file states, or 0. A drawing's is often wrong, and binds less. */
    double unit;
    gboolean doubts_unit;

    gboolean in_archive;
    guint placed;  /* features already in WGS 84 */
    guint corners; /* in all features */
    guint legs;    /* lines passed over as part of a plan */
    guint empties; /* records with no geometry */
} TlReader;

/* What a record says about its geometry. The strings are borrowed, and each may be NULL. */
typedef struct {
    guint number; /* of the record from 1, or of its line; for messages */
    const char *layer;
    const char *name;
    const char *role;
    const char *radius;
    double radius_unit; /* m; 0 for metres */
    const char *note;
    const char *kind;
    const char *gap;
    gboolean called_obstacle; /* by some other attribute */
} TlLabels;

/* Takes note of an attribute, if its key, in any case, is one that matters. */
void tl_labels_note(TlLabels *labels, const char *key, const char *value);

/*
 * Adds a feature, and takes `rings`: a GPtrArray of GArray of TlLonLat that hold the file's own
 * x and y, until tl_reader_place(). Passes over the legs and gaps of a plan.
 */
gboolean tl_reader_add(TlReader *reader, TlFeatureKind kind, const TlLabels *labels,
                       GPtrArray *rings, GError **error);

/* The same with one ring, which it takes. */
gboolean tl_reader_add_ring(TlReader *reader, TlFeatureKind kind, const TlLabels *labels,
                            GArray *ring, GError **error);

/* For a record with no geometry. That is an error where it should have been a keep-out. */
gboolean tl_reader_add_empty(TlReader *reader, const TlLabels *labels, GError **error);

typedef enum {
    TL_UNSTATED_ASK,     /* nothing is known */
    TL_UNSTATED_DEGREES, /* WGS 84 if the numbers look like degrees */
    TL_UNSTATED_WGS84,   /* the format prescribes WGS 84, though files stray */
} TlUnstated;

/* Converts the features added since the last call. `stated` is the file's own system, or NULL. */
gboolean tl_reader_place(TlReader *reader, const char *stated, TlUnstated unstated, GError **error);

GArray *tl_ring_new(void);
GPtrArray *tl_rings_new(void);
void tl_feature_free(TlFeature *feature);

/* Makes an area of each run of lines on one layer that meet end to end and come back round. */
void tl_join_lines(GPtrArray *features);

/* Whether it says "obstacle", "keep out" or the like. `text` may be NULL. */
gboolean tl_text_names_keep_out(const char *text);

/* Closes outlines drawn as lines, and finds a role for each feature that has none. */
void tl_reader_settle_roles(TlReader *reader);

/* The whole of the file being read, as UTF-8. */
GString *tl_reader_text(TlReader *reader, GError **error);

/* Adds the geometries of well-known text. `stated`, if still NULL, gets any system that it names.
 */
gboolean tl_reader_add_wkt(TlReader *reader, const char *text, const TlLabels *labels,
                           char **stated, GError **error);

/* Reads the file at the reader's path, in the format that its contents show. */
gboolean tl_read_file(TlReader *reader, GError **error);

/* Whether the file is text in none of the other formats. */
gboolean tl_path_is_table(const char *path, const TlReadOptions *options);

/* Sets the error for a file that is known by its name to be of no use, such as a workbook. */
gboolean tl_path_check_kind(const char *path, GError **error);

/* Whether a member of an archive with this name is a file of shapes. */
gboolean tl_is_shape_file(const char *name);

/* One for each format. */
gboolean tl_read_geojson(TlReader *reader, JsonNode *root, GError **error);
gboolean tl_read_qgc_plan(TlReader *reader, JsonNode *root, GError **error);
gboolean tl_read_archive(TlReader *reader, GError **error);
gboolean tl_read_corners(TlReader *reader, GError **error);
gboolean tl_read_dxf(TlReader *reader, GError **error);
gboolean tl_read_geopackage(TlReader *reader, GError **error);
gboolean tl_read_gpx(TlReader *reader, GError **error);
gboolean tl_read_kml(TlReader *reader, GError **error);
gboolean tl_read_poly(TlReader *reader, GError **error);
gboolean tl_read_shapefile(TlReader *reader, GError **error);
gboolean tl_read_waypoints(TlReader *reader, GError **error);
gboolean tl_read_wkt(TlReader *reader, GError **error);

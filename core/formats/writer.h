/* What the writer of each format is given. For this folder alone. */
#pragma once

#include "core/base/error.h"
#include "core/formats/crs.h"
#include "core/formats/export.h"
#include "core/formats/file.h"

/* A shape of the site, or a leg or gap of the plan, in the coordinates that are to be written. */
typedef struct {
    /* One of these three is set. */
    const char *role;
    const char *kind; /* of a leg, which is a line; the others are areas */
    const char *gap;

    const char *name; /* "" for none */
    double area;      /* m², or NaN where none is to be written */
    GPtrArray *rings; /* of GArray of TlPoint; an area's are closed */
} TlRecord;

typedef struct {
    const TlSite *site;
    const TlPlan *plan; /* or NULL */
    TlCrs *crs;
    double tolerance;
    GPtrArray *warnings;
    TlStaging *output;
    const double *areas;     /* of the site's shapes, or NULL */
    const TlMission *infill; /* as in TlWriteOptions */
} TlWriter;

/* A new GArray of TlRecord: the legs in driving order, then the site, then the gaps. */
GArray *tl_writer_records(const TlWriter *writer, GError **error);

/* Digits after the point that keep a tenth of a millimetre. */
int tl_writer_decimals(const TlWriter *writer);

/* One for each format. */
gboolean tl_write_geojson(const TlWriter *writer, GError **error);
gboolean tl_write_csv(const TlWriter *writer, GError **error);
gboolean tl_write_geopackage(const TlWriter *writer, GError **error);
gboolean tl_write_gpx(const TlWriter *writer, GError **error);
gboolean tl_write_kml(const TlWriter *writer, GError **error);
gboolean tl_write_kmz(const TlWriter *writer, GError **error);
gboolean tl_write_qgc_plan(const TlWriter *writer, GError **error);
gboolean tl_write_shapefile(const TlWriter *writer, GError **error);
gboolean tl_write_waypoints(const TlWriter *writer, GError **error);

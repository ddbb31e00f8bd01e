/* Points and lines in WGS 84, one by one, as GeoJSON, KML or GPX. */
#pragma once

#include "core/report/spool.h"

/* Text, where that is not NULL, or else a number. "" and NaN are missing. */
typedef struct {
    const char *key;
    const char *text;
    double number;
    int decimals;
} TlAttribute;

typedef struct {
    const char *name;
    const TlAttribute *attributes;
    guint count; /* of them */
} TlFeature;

typedef struct {
    TlSpool *spool;
    TlSyntax syntax;
    guint features, vertices; /* so far: in the file, and in the line that is open */
} TlFeatures;

/* In the job's syntax. */
TlFeatures *tl_features_new(const TlProductJob *job, GError **error);
void tl_features_free(TlFeatures *features);

gboolean tl_features_add_point(TlFeatures *features, const TlFeature *feature, TlLonLat place,
                               GError **error);

/* A line needs two vertices. */
void tl_features_start_line(TlFeatures *features, const TlFeature *feature);
gboolean tl_features_add_vertex(TlFeatures *features, TlLonLat place, GError **error);
void tl_features_end_line(TlFeatures *features);

gboolean tl_features_finish(TlFeatures *features, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(TlFeatures, tl_features_free)

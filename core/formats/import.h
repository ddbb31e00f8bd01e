/*
 * Reading sites and plans from files of any supported format.
 *
 * Everything here blocks, and may be called from any thread. Errors name the file. Where the user
 * has to say how a file is meant, the error is TL_ERROR_AMBIGUOUS and its parameter is the option
 * that settles it: "crs", "axes", "columns", "time-column" or "fix-column". Warnings are appended
 * to a GPtrArray of strings that frees them, or dropped where that is NULL.
 */
#pragma once

#include <gio/gio.h>

#include "core/formats/bundle.h"

#define TL_IMPORT_MAX_SHAPES 50000
#define TL_IMPORT_MAX_CORNERS 2000000
#define TL_DEFAULT_RADIUS 1.0 /* m */

extern const TlParameter tl_radius_parameter;

typedef enum {
    TL_AXES_UNKNOWN,
    TL_AXES_EAST_FIRST,  /* longitude or easting, then latitude or northing */
    TL_AXES_NORTH_FIRST, /* the reverse */
} TlAxes;

/* What a file may leave unsaid. All zeros is the default, and so is a NULL pointer to it. */
typedef struct {
    const char *crs;      /* as tl_crs_new() takes it */
    TlAxes axes;          /* of a list whose columns have no names */
    const char *columns;  /* "EAST,NORTH": a list's two columns, by name or by number from 1 */
    const char *encoding; /* of text with no byte-order mark; NULL for UTF-8, else Windows-1252 */
    double radius;        /* m round points and lines that have none of their own */
    /* Ends with NULL. Each is "ROLE" or "WHICH=ROLE", as tl_import_assign() takes them. */
    const char *const *roles;
    gboolean repair; /* mend unsound outlines, instead of leaving them to tl_site_check() */
    /* Of a survey, by name or by number from 1; "none" for no such column. */
    const char *time_column;
    const char *fix_column;
    /* Of an autopilot's log. The first overrules a rig that the log describes; the second does not.
     */
    const TlRig *rig, *usual_rig;
    gboolean only_describes; /* so a log with no position is no error */
} TlReadOptions;

typedef enum {
    TL_FEATURE_AREA,
    TL_FEATURE_LINE,
    TL_FEATURE_POINT,
} TlFeatureKind;

/* One shape of a file. The operator may change its role and whether it is left out. */
typedef struct {
    TlFeatureKind kind;
    TlShape *shape; /* a line or point has one ring, which is not closed */
    char *layer;    /* "" for none */
    char *note;     /* another of its attributes, to know it by; "" for none */
    gboolean role_stated;
    gboolean left_out;
    double radius; /* m round a line or point, where the file says; else 0 */
} TlFeature;

/* What a file holds, in WGS 84. */
typedef struct {
    const char *format;  /* its id: "geojson" */
    char *name;          /* for a mission made from it */
    char *crs_name;      /* of the file's coordinates */
    GPtrArray *features; /* of TlFeature */
    TlPlan *plan;        /* where it is one of our plan files, else NULL; not verified */
    TlBundle *bundle;    /* where it is one, else NULL; `plan` is then its first */
    TlMission *infill;   /* the settings to plan it with, where it is a file of gaps; else NULL */
} TlImport;

TlImport *tl_import_read(const char *path, const TlReadOptions *options, GPtrArray *warnings,
                         GCancellable *cancellable, GError **error);
void tl_import_free(TlImport *import);

/* The mission whose rig and survey the file records: a bundle's, a plan's or `infill`; or NULL. */
const TlMission *tl_import_settings(const TlImport *import);

static inline TlFeature *tl_import_feature(const TlImport *import, guint index)
{
    return import->features->pdata[index];
}

/* On the ellipsoid and less its holes, in m². Points and lines have none. */
double tl_feature_area(const TlFeature *feature);

/* Whether it is a point or line that needs a radius, and the file gives none. */
gboolean tl_feature_is_sizeless(const TlFeature *feature);

/*
 * Applies "WHICH=ROLE". ROLE is field, obstacle, fence or skip. WHICH is a shape's number from 1,
 * a range "3-7", a name or a layer. ROLE alone goes for every shape whose role is not yet stated.
 */
gboolean tl_import_assign(TlImport *import, const char *assignment, GError **error);

/* The features that are not left out, with the `radius` and `repair` of `options`. Not checked. */
TlSite *tl_import_to_site(const TlImport *import, const TlReadOptions *options, GPtrArray *warnings,
                          GError **error);

/* tl_import_read(), then tl_import_to_site(). */
TlSite *tl_site_read(const char *path, const TlReadOptions *options, GPtrArray *warnings,
                     GError **error);

/* Reads one of our plan files. Its mission gets a new id. Its path is not verified. */
TlPlan *tl_plan_read(const char *path, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(TlImport, tl_import_free)

/*
 * Writing sites and plans, in the format that the file's extension names. A file appears whole or
 * not at all. These block, and may be called from any thread. `warnings` is as in import.h.
 */
#pragma once

#include "core/model/plan.h"

#define TL_DEFAULT_TOLERANCE 0.05 /* m */

extern const TlParameter tl_tolerance_parameter;

/* All zeros is the default, and so is a NULL pointer to it. */
typedef struct {
    const char *crs;  /* as tl_crs_new() takes it, or "utm" for the site's zone; NULL for WGS 84 */
    double tolerance; /* m that an autopilot's waypoints may stray from the robot's track */
    /* For a site of gaps: the rig and survey to plan it with. A format with no room warns. */
    const TlMission *infill;
} TlWriteOptions;

typedef struct {
    const char *extension; /* without the dot */
    const char *name;      /* marked for translation */
    gboolean any_crs;      /* or else only WGS 84 */
    gboolean for_autopilot;
} TlExportFormat;

/* Counts from 0; NULL past the last. */
const TlExportFormat *tl_export_format(guint index);

/* The error lists the extensions that there are. */
const TlExportFormat *tl_export_format_for_path(const char *path, GError **error);

gboolean tl_site_write(const TlSite *site, const char *path, const TlWriteOptions *options,
                       GPtrArray *warnings, GError **error);

/* With an area in m² for each shape, or NaN, which is written where the format has room for it. */
gboolean tl_site_write_with_areas(const TlSite *site, const double *areas, const char *path,
                                  const TlWriteOptions *options, GPtrArray *warnings,
                                  GError **error);

gboolean tl_plan_write(const TlPlan *plan, const char *path, const TlWriteOptions *options,
                       GPtrArray *warnings, GError **error);

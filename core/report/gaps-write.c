/* The gaps as a site that is ready to plan. */
#include <glib/gi18n-lib.h>

#include "core/formats/export.h"
#include "core/report/job.h"

/* For each shape. A gap round covered ground comes in parts, which have no holes. */
static double *list_areas(const TlSite *site)
{
    double *areas = g_new(double, site->shapes->len + 1);

    for (guint i = 0; i < site->shapes->len; i++) {
        const TlShape *shape = tl_site_shape(site, i);
        const GArray *outline = shape->rings->pdata[0];
        double area = tl_lonlat_ring_area((const TlLonLat *)outline->data, outline->len);

        areas[i] = shape->role == TL_ROLE_FIELD ? round(area * 1e4) / 1e4 : NAN;
    }
    return areas;
}

gboolean tl_write_gaps(const TlProductJob *job, const char *path, GError **error)
{
    g_autoptr(TlMission) infill = tl_review_infill(job->review, error);

    if (infill == NULL)
        return FALSE;
    tl_product_warn_if_adrift(job);

    const TlExportFormat *format = tl_export_format_for_path(path, NULL);
    if (format->for_autopilot && job->review->coverage->gaps->len == 0)
        return tl_fail(error, TL_ERROR_INVALID,
                       _("There are no gaps, so there is nothing for an autopilot to drive"));

    g_autofree double *areas = list_areas(infill->site);
    return tl_site_write_with_areas(
        infill->site, areas, path,
        &(TlWriteOptions){format->any_crs ? job->crs : NULL, .infill = infill}, job->warnings,
        error);
}

/* The gaps as a site that is ready to plan. */
#include "core/formats/bundle.h"
#include "core/formats/export.h"
#include "core/report/job.h"

/* For each shape. The fields are the gaps, in their order. */
static double *list_areas(const TlSite *site, const GArray *gaps)
{
    double *areas = g_new(double, site->shapes->len + 1);

    for (guint i = 0, gap = 0; i < site->shapes->len; i++) {
        gboolean is_gap = tl_site_shape(site, i)->role == TL_ROLE_FIELD && gap < gaps->len;

        areas[i] = is_gap ? round(g_array_index(gaps, TlCoverageGap, gap++).area * 1e4) / 1e4 : NAN;
    }
    return areas;
}

gboolean tl_write_gaps(const TlProductJob *job, const char *path, GError **error)
{
    g_autoptr(TlMission) infill = tl_review_infill(job->review, error);

    if (infill == NULL)
        return FALSE;
    tl_product_warn_if_adrift(job);

    /* Unlike a site, a bundle keeps the rig and the settings. */
    if (tl_path_has_extension(path, TL_BUNDLE_EXTENSION)) {
        g_autoptr(TlBundle) bundle = tl_bundle_new(infill);
        gboolean written = tl_bundle_write(bundle, path, job->cancellable, error);

        if (!written)
            tl_error_name_file(error, path);
        return written;
    }

    g_autofree double *areas = list_areas(infill->site, job->review->coverage->gaps);
    gboolean any_crs = tl_export_format_for_path(path, NULL)->any_crs;
    return tl_site_write_with_areas(infill->site, areas, path,
                                    &(TlWriteOptions){any_crs ? job->crs : NULL}, job->warnings,
                                    error);
}

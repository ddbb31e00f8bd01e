/* The PDF report: its sections in order, laid out once to count the pages and once to draw them. */
#include <cairo-pdf.h>
#include <glib/gi18n-lib.h>

#include "config.h"
#include "core/report/pdf/sections.h"

static void add_processing(const TlReport *report)
{
    if (report->review->steps->len == 0)
        return;
    tl_sheet_heading(report->sheet, _("Processing"), 20 + 16 * MIN(report->review->steps->len, 15));
    tl_sheet_paragraph(
        report->sheet, TL_TYPE_BODY,
        _("These steps were applied, in this order. The raw readings were not changed."));
    tl_sheet_list(report->sheet, report->review->steps, TRUE);
}

static gboolean add_sections(const TlReport *report, GCancellable *cancellable, GError **error)
{
    static void (*const SECTIONS[])(const TlReport *report) = {
        tl_report_add_summary,
        tl_report_add_coverage_map,
        tl_report_add_sensor_map,
        tl_report_add_histogram,
        add_processing,
        tl_report_add_sources,
        tl_report_add_known_items,
        tl_report_add_targets,
        tl_report_add_deleted_targets,
        tl_report_add_gaps,
    };

    for (guint i = 0; i < G_N_ELEMENTS(SECTIONS); i++) {
        if (g_cancellable_set_error_if_cancelled(cancellable, error))
            return FALSE;
        SECTIONS[i](report);
    }
    tl_sheet_end_page(report->sheet);
    return TRUE;
}

/* A map in degrees would be stretched. */
static TlProjection *choose_projection(const TlProductJob *job, GError **error)
{
    g_autoptr(TlProjection) asked = tl_projection_new(job, error);
    TlProductJob usual = *job;

    if (asked == NULL || !asked->is_geographic)
        return g_steal_pointer(&asked);
    usual.crs = NULL;
    return tl_projection_new(&usual, error);
}

/* It is dated by the survey and not by the clock, so that the same review gives the same file. */
static void describe_document(cairo_surface_t *surface, const TlReview *review, const char *title)
{
    g_autoptr(GDateTime) first = NULL;
    g_autoptr(GDateTime) last = NULL;
    g_autofree char *date = tl_review_find_dates(review, &first, &last)
                                ? g_date_time_format(last, "%FT%TZ")
                                : g_strdup("");

    cairo_pdf_surface_set_metadata(surface, CAIRO_PDF_METADATA_TITLE, title);
    cairo_pdf_surface_set_metadata(surface, CAIRO_PDF_METADATA_CREATOR, "Towline " TL_VERSION);
    cairo_pdf_surface_set_metadata(surface, CAIRO_PDF_METADATA_CREATE_DATE, date);
}

static cairo_status_t gather(void *text, const unsigned char *bytes, unsigned int length)
{
    g_string_append_len(text, (const char *)bytes, length);
    return CAIRO_STATUS_SUCCESS;
}

static char *choose_title(const TlReview *review)
{
    const char *name = review->mission->name;

    return tl_text_for_print(name[0] != '\0' ? name : tl_review_trace(review, 0)->readings->name);
}

gboolean tl_write_report(const TlProductJob *job, GError **error)
{
    g_autoptr(TlProjection) projection = choose_projection(job, error);

    if (projection == NULL)
        return FALSE;

    g_autoptr(GString) bytes = g_string_new(NULL);
    g_autofree char *title = choose_title(job->review);
    g_autoptr(cairo_surface_t) surface =
        cairo_pdf_surface_create_for_stream(gather, bytes, TL_PAGE_WIDTH, TL_PAGE_HEIGHT);
    g_autoptr(TlSheet) sheet = tl_sheet_new(surface, title, job->review->simulated);
    TlReport report = {sheet, job->review, projection};

    describe_document(surface, job->review, title);
    if (!add_sections(&report, job->cancellable, error))
        return FALSE;
    tl_sheet_start_fair_copy(sheet);
    if (!add_sections(&report, job->cancellable, error))
        return FALSE;

    cairo_status_t status = cairo_status(sheet->cr);
    cairo_surface_finish(surface);
    if (status == CAIRO_STATUS_SUCCESS)
        status = cairo_surface_status(surface);
    if (status != CAIRO_STATUS_SUCCESS)
        return tl_fail(error, TL_ERROR_FAILED, _("The report could not be drawn: %s"),
                       cairo_status_to_string(status));
    if (sheet->lacks_letters)
        tl_warn(job->warnings, _("Some letters in the report show as boxes; install a font that "
                                 "has them, and write it again"));
    return tl_staging_write(job->output, NULL, bytes, error);
}

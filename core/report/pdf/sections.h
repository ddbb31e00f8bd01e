/* The parts of the report. Each is left out, or says so, where the review has nothing for it. */
#pragma once

#include "core/report/pdf/sheet.h"
#include "core/report/projection.h"

typedef struct {
    TlSheet *sheet;
    const TlReview *review;
    const TlProjection *projection; /* not a geographic one */
} TlReport;

/* The title, figures, checks and warnings. */
void tl_report_add_summary(const TlReport *report);

void tl_report_add_coverage_map(const TlReport *report);
void tl_report_add_sensor_map(const TlReport *report);
void tl_report_add_histogram(const TlReport *report);

void tl_report_add_sources(const TlReport *report);
void tl_report_add_known_items(const TlReport *report);
void tl_report_add_gaps(const TlReport *report);
void tl_report_add_targets(const TlReport *report);
void tl_report_add_deleted_targets(const TlReport *report);

/* To the hundredth of a square metre, so that uncovered ground never shows as none. */
static inline double tl_area_rounded_up(double area)
{
    return area > 0 ? fmax(ceil(area * 100 - 1e-6), 1) / 100 : 0;
}

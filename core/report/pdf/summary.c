/* The first page: what was surveyed, with what outcome. */
#include <glib/gi18n-lib.h>

#include "config.h"
#include "core/report/pdf/sections.h"
#include "core/report/pdf/table.h"

#define LABEL_WIDTH 100.0
#define NAMED_SOURCES 4
#define SECONDS_A_DAY 86400
#define TILES 3 /* across the page */
#define TILE_GAP 6.0
#define TILE_HEIGHT 50.0

static void add_banner(TlSheet *sheet)
{
    TlPoint at = {TL_TEXT_LEFT, sheet->y};

    tl_sheet_fill(sheet, TL_INK_FAIL, at, (TlPoint){TL_TEXT_WIDTH, 44});
    tl_sheet_put(sheet, (TlType){16, TL_INK_PAPER, TRUE}, _("SIMULATED"),
                 (TlPoint){at.x + 10, at.y + 5}, 0);
    tl_sheet_put(sheet, (TlType){9.5, TL_INK_PAPER, .lines = 1},
                 _("Some or all of these readings were simulated. This report says nothing about "
                   "real ground."),
                 (TlPoint){at.x + 10, at.y + 26}, TL_TEXT_WIDTH - 20);
    sheet->y += 56;
}

/* Takes `text`. */
static void add_fact(TlSheet *sheet, const char *label, char *text)
{
    double height = tl_sheet_put(sheet, (TlType){9.5, TL_INK_SOFT, .lines = 2}, label,
                                 (TlPoint){TL_TEXT_LEFT, sheet->y}, LABEL_WIDTH - 6)
                        .y;

    sheet->y += 2.5 + fmax(height, tl_sheet_put(sheet, (TlType){9.5, TL_INK, .lines = 4}, text,
                                                (TlPoint){TL_TEXT_LEFT + LABEL_WIDTH, sheet->y},
                                                TL_TEXT_WIDTH - LABEL_WIDTH)
                                       .y);
    g_free(text);
}

/* An instrument's file may be in any time zone, and does not say which. */
static gboolean is_all_runs(const TlReview *review)
{
    for (guint i = 0; i < review->traces->len; i++) {
        if (!g_str_equal(tl_review_trace(review, i)->readings->format, "run"))
            return FALSE;
    }
    return TRUE;
}

static char *describe_dates(const TlReview *review)
{
    g_autoptr(GDateTime) first = NULL;
    g_autoptr(GDateTime) last = NULL;

    if (!tl_review_find_dates(review, &first, &last))
        return g_strdup(_("Not recorded"));

    g_autofree char *from = g_date_time_format(first, "%F %H:%M");
    gboolean is_one_day =
        g_date_time_to_unix(first) / SECONDS_A_DAY == g_date_time_to_unix(last) / SECONDS_A_DAY;
    g_autofree char *to = g_date_time_format(last, is_one_day ? "%H:%M" : "%F %H:%M");
    return g_strdup_printf(is_all_runs(review) ? _("%s to %s UTC")
                                               : _("%s to %s, by the clock in the data"),
                           from, to);
}

static char *describe_sources(const TlReview *review)
{
    GString *text = g_string_new(NULL);
    guint count = review->traces->len, named = count <= NAMED_SOURCES ? count : NAMED_SOURCES - 1;

    for (guint i = 0; i < named; i++)
        g_string_append_printf(text, "%s%s", i > 0 ? "; " : "",
                               tl_review_trace(review, i)->readings->name);
    if (named < count)
        g_string_append_printf(text, _("; and %u more"), count - named);
    return g_string_free(text, FALSE);
}

static char *describe_rig(const TlMission *mission)
{
    if (mission->rig_name[0] == '\0')
        return g_strdup_printf(_("Swath of %g m"), mission->rig.swath);
    return g_strdup_printf(_("%s, with a swath of %g m"), mission->rig_name, mission->rig.swath);
}

static void add_title(const TlReport *report)
{
    TlSheet *sheet = report->sheet;
    const TlReview *review = report->review;

    if (review->simulated)
        add_banner(sheet);
    tl_sheet_paragraph(sheet, (TlType){11, TL_INK_ACCENT, TRUE}, _("Survey report"));
    sheet->y -= 4;
    tl_sheet_paragraph(
        sheet, (TlType){g_utf8_strlen(sheet->title, -1) > 80 ? 14 : 22, TL_INK, TRUE, .lines = 4},
        sheet->title);
    tl_sheet_rule(sheet, TL_INK_ACCENT, 1.2, (TlPoint){TL_TEXT_LEFT, sheet->y},
                  (TlPoint){TL_TEXT_RIGHT, sheet->y});
    sheet->y += 9;
    add_fact(sheet, _("Surveyed"), describe_dates(review));
    add_fact(sheet, _("Sources"), describe_sources(review));
    if (review->channel != NULL)
        add_fact(sheet, _("Channel"), g_strdup(review->channel));
    /* With no field the rig plays no part, and may be only the default one. */
    if (review->coverage != NULL)
        add_fact(sheet, _("Rig"), describe_rig(review->mission));
    add_fact(sheet, _("Coordinates"), g_strdup(report->projection->name));
    add_fact(sheet, _("Software"), g_strdup("Towline " TL_VERSION));
}

/* Takes `figure` and `remark`. */
static void add_tile(TlSheet *sheet, guint index, const char *label, char *figure, char *remark)
{
    double width = (TL_TEXT_WIDTH - (TILES - 1) * TILE_GAP) / TILES;
    TlPoint at = {TL_TEXT_LEFT + index % TILES * (width + TILE_GAP), sheet->y};
    TlType small = {8, TL_INK_SOFT, .lines = 1};

    tl_sheet_fill(sheet, TL_INK_TINT, at, (TlPoint){width, TILE_HEIGHT});
    tl_sheet_put(sheet, small, label, (TlPoint){at.x + 8, at.y + 4}, width - 12);
    tl_sheet_put(sheet, (TlType){16, TL_INK, TRUE, .lines = 1}, figure,
                 (TlPoint){at.x + 8, at.y + 14.5}, width - 12);
    tl_sheet_put(sheet, small, remark, (TlPoint){at.x + 8, at.y + 35.5}, width - 12);
    if (index % TILES == TILES - 1)
        sheet->y += TILE_HEIGHT + TILE_GAP;
    g_free(figure);
    g_free(remark);
}

/* Coverage is rounded down and what is left is rounded up, so that neither flatters. */
static void add_coverage_tiles(TlSheet *sheet, const TlCoverage *coverage)
{
    double gap_area = 0;

    for (guint i = 0; i < coverage->gaps->len; i++)
        gap_area += g_array_index(coverage->gaps, TlCoverageGap, i).area;
    add_tile(sheet, 0, _("Coverage"),
             g_strdup_printf(_("%.2f%%"), floor(coverage->percent * 100 + 1e-6) / 100),
             g_strdup_printf(_("of %.0f m² to cover"), coverage->target_area));
    add_tile(sheet, 1, _("Gaps"), g_strdup_printf("%u", coverage->gaps->len),
             g_strdup_printf(_("%.2f m²; hairlines %.2f m²"), tl_area_rounded_up(gap_area),
                             tl_area_rounded_up(coverage->hairline_area)));
    add_tile(sheet, 2, _("Overlap"), g_strdup_printf(_("%.1f%%"), coverage->overlap_percent),
             g_strdup(_("of the ground was swept again")));
}

static void add_figures(TlSheet *sheet, const TlReview *review)
{
    double length = 0;

    for (guint i = 0; i < review->traces->len; i++)
        length += tl_review_trace(review, i)->length;
    sheet->y += 8;
    if (review->coverage != NULL)
        add_coverage_tiles(sheet, review->coverage);
    add_tile(sheet, 0, _("Targets"),
             review->map != NULL || review->targets->len > 0
                 ? g_strdup_printf("%u", review->targets->len)
                 : g_strdup("–"),
             review->map != NULL
                 ? g_strdup_printf(_("at a threshold of %.4g"), review->map->threshold)
                 : g_strdup(_("no values to pick from")));
    add_tile(sheet, 1, _("Readings"), g_strdup_printf("%u", review->readings),
             g_strdup_printf(_("%u rejected"), review->readings - review->counts[TL_READING_GOOD]));
    add_tile(sheet, 2, _("Track"),
             length < 10000 ? g_strdup_printf(_("%.0f m"), length)
                            : g_strdup_printf(_("%.1f km"), length / 1000),
             g_strdup(_("with good readings")));
    sheet->y -= TILE_GAP;
}

static guint32 colour_of(TlOutcome outcome)
{
    return outcome == TL_OUTCOME_PASS   ? TL_INK_PASS
           : outcome == TL_OUTCOME_FAIL ? TL_INK_FAIL
                                        : TL_INK_DOUBT;
}

static void add_checks(TlSheet *sheet, const TlQuality *quality)
{
    guint failed = tl_quality_count(quality, TL_OUTCOME_FAIL),
          unknown = tl_quality_count(quality, TL_OUTCOME_UNKNOWN);
    g_autofree char *tally =
        g_strdup_printf(_("Passed: %u. Failed: %u. Could not be checked: %u."),
                        tl_quality_count(quality, TL_OUTCOME_PASS), failed, unknown);
    TlOutcome worst = failed > 0    ? TL_OUTCOME_FAIL
                      : unknown > 0 ? TL_OUTCOME_UNKNOWN
                                    : TL_OUTCOME_PASS;

    tl_sheet_heading(sheet, _("Quality checks"), 100);
    tl_sheet_paragraph(sheet, (TlType){9.5, colour_of(worst), TRUE}, tally);

    TlTable table = tl_table_start(
        sheet, 9,
        (TlTableColumn[]){
            {_("Check"), 115}, {_("Result")}, {_("Limit")}, {_("Outcome"), 72}, {NULL}});
    for (TlQualityKind kind = 0; kind < TL_QUALITY_CHECKS; kind++) {
        const TlQualityCheck *check = &quality->checks[kind];

        tl_table_add(&table, "%s", tl_quality_kind_describe(kind));
        tl_table_add(&table, "%s", check->result);
        tl_table_add(&table, "%s", check->limit);
        tl_table_stress(&table, colour_of(check->outcome));
        tl_table_add(&table, "%s", tl_outcome_describe(check->outcome));
    }
    tl_table_end(&table);
}

void tl_report_add_summary(const TlReport *report)
{
    add_title(report);
    add_figures(report->sheet, report->review);
    add_checks(report->sheet, report->review->quality);
    if (report->review->warnings->len > 0) {
        tl_sheet_heading(report->sheet, _("Warnings"), 30);
        tl_sheet_list(report->sheet, report->review->warnings, FALSE);
    }
}

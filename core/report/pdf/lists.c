/* The tables of sources, known items, gaps and targets. */
#include <glib/gi18n-lib.h>

#include "core/report/pdf/sections.h"
#include "core/report/pdf/table.h"

/* Rows; about 25 pages. The rest are counted, and are in the files. */
#define MOST_ROWS 1000
#define TYPE_SIZE 8.0
#define AXIS_WIDTH 58.0
#define DEGREES_WIDTH 62.0

static TlTableColumn axis_column(const TlReport *report, guint axis)
{
    const char *local = axis == 0 ? _("x") : _("y"),
               *other = axis == 0 ? _("Easting") : _("Northing");

    return (TlTableColumn){report->projection->is_local ? local : other, AXIS_WIDTH, TRUE};
}

static void add_place(TlTable *table, const TlReport *report, TlPoint point)
{
    TlPoint at = tl_projection_from_frame(report->projection, point);

    tl_table_add_number(table, at.x, 2);
    tl_table_add_number(table, at.y, 2);
}

void tl_report_add_sources(const TlReport *report)
{
    static const TlReadingVerdict REJECTED[] = {TL_READING_NO_POSITION, TL_READING_BAD_FIX,
                                                TL_READING_BAD_TIME, TL_READING_JUMPED,
                                                TL_READING_NO_VALUE};
    const TlReview *review = report->review;

    tl_sheet_heading(report->sheet, _("Readings"), TL_TABLE_START + 30);
    tl_sheet_paragraph(
        report->sheet, TL_TYPE_BODY,
        _("Only good readings count. The others were rejected for the reasons given here."));

    TlTable table = tl_table_start(report->sheet, TYPE_SIZE,
                                   (TlTableColumn[]){{_("Source")},
                                                     {_("Readings"), 52, TRUE},
                                                     {_("Good"), 52, TRUE},
                                                     {_("No position"), 58, TRUE},
                                                     {_("Poor fix"), 48, TRUE},
                                                     {_("Bad time"), 48, TRUE},
                                                     {_("Jumped"), 48, TRUE},
                                                     {_("No value"), 48, TRUE},
                                                     {NULL}});
    for (guint i = 0; i < review->traces->len + (review->traces->len > 1); i++) {
        const TlTrace *trace = i < review->traces->len ? tl_review_trace(review, i) : NULL;
        const guint *counts = trace != NULL ? trace->counts : review->counts;

        if (trace == NULL) {
            tl_table_stress(&table, TL_INK);
            tl_table_add(&table, "%s", _("All"));
        } else {
            tl_table_add(&table, trace->readings->simulated ? _("%s (simulated)") : "%s",
                         trace->readings->name);
        }
        tl_table_add(&table, "%u", trace != NULL ? trace->readings->count : review->readings);
        tl_table_add(&table, "%u", counts[TL_READING_GOOD]);
        for (guint k = 0; k < G_N_ELEMENTS(REJECTED); k++)
            tl_table_add(&table, "%u", counts[REJECTED[k]]);
    }
    tl_table_end(&table);
}

/* Digits after the point that show a peak to about the sensor's noise. */
static int peak_decimals(const TlReview *review)
{
    return MAX(tl_review_value_decimals(review) - 2, 1);
}

static void add_item(TlTable *table, const TlReport *report, guint index)
{
    const TlReview *review = report->review;
    const TlMatch *match = &g_array_index(review->matches, TlMatch, index);
    gboolean is_found = match->target != TL_NO_TARGET;
    const TlTarget *target =
        is_found ? &g_array_index(review->targets, TlTarget, match->target) : NULL;
    gboolean is_near = match->offset <= review->notebook->limits.item_offset;

    tl_table_add(table, "%s", g_array_index(review->notebook->items, TlKnownItem, index).name);
    add_place(table, report, match->at);
    tl_table_add_number(table, is_found ? target->number : NAN, 0);
    tl_table_add_number(table, is_found ? target->peak : NAN, peak_decimals(review));
    tl_table_add_number(table, match->offset, 2);
    tl_table_stress(table, is_near ? TL_INK_PASS : TL_INK_FAIL);
    tl_table_add(table, "%s", is_near ? _("Found") : is_found ? _("Too far off") : _("Missed"));
}

void tl_report_add_known_items(const TlReport *report)
{
    if (report->review->matches->len == 0)
        return;
    tl_sheet_heading(report->sheet, _("Known items"), TL_TABLE_START);

    TlTable table = tl_table_start(report->sheet, TYPE_SIZE,
                                   (TlTableColumn[]){{_("Item")},
                                                     axis_column(report, 0),
                                                     axis_column(report, 1),
                                                     {_("Target"), 44, TRUE},
                                                     {_("Peak"), 56, TRUE},
                                                     {_("Offset (m)"), 56, TRUE},
                                                     {_("Outcome"), 70},
                                                     {NULL}});
    for (guint i = 0; i < report->review->matches->len; i++)
        add_item(&table, report, i);
    tl_table_end(&table);
}

void tl_report_add_gaps(const TlReport *report)
{
    TlSheet *sheet = report->sheet;
    const GArray *gaps = report->review->coverage != NULL ? report->review->coverage->gaps : NULL;

    if (gaps == NULL || gaps->len == 0)
        return;
    tl_sheet_heading(sheet, _("Gaps"), TL_TABLE_START + 45);
    tl_sheet_paragraph(sheet, TL_TYPE_BODY,
                       _("This ground was not surveyed. Each gap’s width is that of the largest "
                         "circle that fits in it, and its position is that circle’s centre."));
    if (gaps->len > MOST_ROWS) {
        g_autofree char *text =
            g_strdup_printf(_("This list is not complete: it has the %u largest of %u gaps."),
                            MOST_ROWS, gaps->len);
        tl_sheet_paragraph(sheet, (TlType){9.5, TL_INK_FAIL, TRUE}, text);
    }

    TlTable table = tl_table_start(sheet, TYPE_SIZE,
                                   (TlTableColumn[]){{_("No."), 32, TRUE},
                                                     axis_column(report, 0),
                                                     axis_column(report, 1),
                                                     {_("Area (m²)"), 70, TRUE},
                                                     {_("Width (m)"), 70, TRUE},
                                                     {""},
                                                     {NULL}});
    for (guint i = 0; i < MIN(gaps->len, MOST_ROWS); i++) {
        const TlCoverageGap *gap = &g_array_index(gaps, TlCoverageGap, i);
        gboolean is_wide = gap->width > report->review->notebook->limits.widest_gap;

        tl_table_add(&table, "%u", i + 1);
        add_place(&table, report, gap->widest);
        tl_table_add_number(&table, tl_area_rounded_up(gap->area), 2);
        tl_table_add_number(&table, gap->width, 2);
        tl_table_stress(&table, TL_INK_FAIL);
        tl_table_add(&table, "%s", is_wide ? _("Wider than the limit") : "");
    }
    tl_table_end(&table);
}

static void add_remark(GString *remarks, const char *remark)
{
    if (remark[0] != '\0')
        g_string_append(g_string_append(remarks, remarks->len > 0 ? "; " : ""), remark);
}

static void add_target(TlTable *table, const TlReport *report, const TlTarget *target, guint item)
{
    const TlReview *review = report->review;
    g_autoptr(GString) remarks = g_string_new(NULL);
    g_autofree char *known =
        item != TL_NO_TARGET
            ? g_strdup_printf(_("known item %s"),
                              g_array_index(review->notebook->items, TlKnownItem, item).name)
            : g_strdup("");

    add_remark(remarks, target->is_dipole ? _("dipole") : "");
    add_remark(remarks, target->is_picked ? "" : _("by hand"));
    add_remark(remarks, known);
    add_remark(remarks, target->note);
    tl_table_add(table, "%u", target->number);
    add_place(table, report, target->at);
    if (!tl_review_is_adrift(review)) {
        tl_table_add_number(table, target->place.lat, 7);
        tl_table_add_number(table, target->place.lon, 7);
    }
    tl_table_add_number(table, target->peak, peak_decimals(review));
    tl_table_add_number(table, target->size, 2);
    tl_table_add(table, "%s", remarks->str);
}

static TlTable start_targets(const TlReport *report)
{
    TlTableColumn columns[TL_TABLE_MAX_COLUMNS] = {
        {_("No."), 32, TRUE}, axis_column(report, 0), axis_column(report, 1)};
    guint count = 3;

    if (!tl_review_is_adrift(report->review)) {
        columns[count++] = (TlTableColumn){_("Latitude"), DEGREES_WIDTH - 4, TRUE};
        columns[count++] = (TlTableColumn){_("Longitude"), DEGREES_WIDTH, TRUE};
    }
    columns[count++] = (TlTableColumn){_("Peak"), 50, TRUE};
    columns[count++] = (TlTableColumn){_("Size (m)"), 44, TRUE};
    columns[count] = (TlTableColumn){_("Remarks")};
    return tl_table_start(report->sheet, TYPE_SIZE, columns);
}

void tl_report_add_targets(const TlReport *report)
{
    TlSheet *sheet = report->sheet;
    const TlReview *review = report->review;
    const GArray *targets = review->targets;

    tl_sheet_heading(sheet, _("Targets"), targets->len > 0 ? TL_TABLE_START + 45 : 30);
    if (targets->len == 0) {
        tl_sheet_paragraph(sheet, TL_TYPE_BODY,
                           review->map != NULL
                               ? _("There are no targets. That says nothing of uncovered ground, "
                                   "or of items too faint for the threshold.")
                               : _("No targets could be picked, as no good reading has a value."));
        return;
    }
    tl_sheet_paragraph(sheet, TL_TYPE_BODY,
                       _("The strongest come first. A peak is measured from the background, in the "
                         "sensor’s unit, and the size is the anomaly’s width at half its peak."));
    if (targets->len > MOST_ROWS) {
        g_autofree char *text = g_strdup_printf(
            _("This list is not complete: of %u targets it has the %u strongest, and those added "
              "by hand, noted or matched to a known item. The targets file has them all."),
            targets->len, MOST_ROWS);
        tl_sheet_paragraph(sheet, (TlType){9.5, TL_INK_FAIL, TRUE}, text);
    }

    g_autofree guint *items = tl_review_items_of_targets(review);
    TlTable table = start_targets(report);
    for (guint i = 0; i < targets->len; i++) {
        const TlTarget *target = &g_array_index(targets, TlTarget, i);

        if (i < MOST_ROWS || !target->is_picked || target->note[0] != '\0' ||
            items[i] != TL_NO_TARGET)
            add_target(&table, report, target, items[i]);
    }
    tl_table_end(&table);
}

void tl_report_add_deleted_targets(const TlReport *report)
{
    const GArray *deleted = report->review->deleted;

    if (deleted->len == 0)
        return;
    tl_sheet_heading(report->sheet, _("Deleted targets"), TL_TABLE_START + 30);
    tl_sheet_paragraph(report->sheet, TL_TYPE_BODY,
                       _("The operator deleted these. They are not on the map or in the targets "
                         "file, and no other target has their numbers."));

    TlTable table = start_targets(report);
    for (guint i = 0; i < deleted->len; i++)
        add_target(&table, report, &g_array_index(deleted, TlTarget, i), TL_NO_TARGET);
    tl_table_end(&table);
}

#include "core/report/pdf/table.h"

#include "core/base/number.h"

#define PAD_X 4.0
#define PAD_Y 2.5
#define CELL_LINES 12
#define LINE_HEIGHT 1.3 /* of the type's size, at least */

static TlType cell_type(const TlTable *table, guint column, guint32 stress)
{
    gboolean is_number = table->columns[column].is_number;

    return (TlType){table->size, stress != 0 ? stress : TL_INK, stress != 0,
                    is_number ? PANGO_ALIGN_RIGHT : PANGO_ALIGN_LEFT, CELL_LINES};
}

/* Words that follow a number would seem to belong to it. */
static double left_pad(const TlTable *table, guint column)
{
    gboolean follows_number = column > 0 && table->columns[column - 1].is_number;

    return follows_number && !table->columns[column].is_number ? 2.5 * PAD_X : PAD_X;
}

static double inner_width(const TlTable *table, guint column)
{
    return table->columns[column].width - left_pad(table, column) - PAD_X;
}

static void draw_header(TlTable *table)
{
    TlSheet *sheet = table->sheet;
    double x = TL_TEXT_LEFT, height = 0;

    for (guint i = 0; i < table->count; i++) {
        TlType type = cell_type(table, i, TL_INK);

        type.lines = 2;
        height = fmax(height, tl_sheet_put(sheet, type, table->columns[i].title,
                                           (TlPoint){x + left_pad(table, i), sheet->y + PAD_Y},
                                           inner_width(table, i))
                                  .y);
        x += table->columns[i].width;
    }
    sheet->y += height + 2 * PAD_Y;
    tl_sheet_rule(sheet, TL_INK, 0.6, (TlPoint){TL_TEXT_LEFT, sheet->y},
                  (TlPoint){TL_TEXT_RIGHT, sheet->y});
    sheet->y += 0.3;
}

TlTable tl_table_start(TlSheet *sheet, double size, const TlTableColumn *columns)
{
    TlTable table = {sheet, .size = size};
    double rest = TL_TEXT_WIDTH;
    guint shares = 0;

    for (; columns[table.count].title != NULL; table.count++) {
        g_assert(table.count < TL_TABLE_MAX_COLUMNS);
        table.columns[table.count] = columns[table.count];
        rest -= columns[table.count].width;
        shares += columns[table.count].width == 0;
    }
    for (guint i = 0; i < table.count; i++) {
        if (columns[i].width == 0)
            table.columns[i].width = rest / shares;
    }
    return table;
}

/* Only words are measured: a long list is mostly numbers, and is laid out twice. */
static double row_height(const TlTable *table)
{
    double height = table->size * LINE_HEIGHT;

    for (guint i = 0; i < table->count; i++) {
        if (!table->columns[i].is_number && table->cells[i][0] != '\0')
            height =
                fmax(height, tl_sheet_measure(table->sheet, cell_type(table, i, table->stress[i]),
                                              table->cells[i], inner_width(table, i))
                                 .y);
    }
    return height + 2 * PAD_Y;
}

static void draw_cell(const TlTable *table, guint column, TlPoint at)
{
    TlType type = cell_type(table, column, table->stress[column]);
    const char *text = table->cells[column];

    if (tl_sheet_is_draft(table->sheet) || text[0] == '\0')
        return;
    /* A number that is too wide spills over; cut short, it would be another number. */
    if (table->columns[column].is_number)
        tl_sheet_pin(table->sheet, type, text, (TlPoint){at.x + inner_width(table, column), at.y},
                     (TlPoint){1, 0});
    else
        tl_sheet_put(table->sheet, type, text, at, inner_width(table, column));
}

static void draw_row(TlTable *table)
{
    TlSheet *sheet = table->sheet;
    double height = row_height(table), x = TL_TEXT_LEFT;
    double header = table->rows == 0 ? 2 * (table->size * LINE_HEIGHT + PAD_Y) : 0;
    gboolean is_turned = tl_sheet_make_room(sheet, header + height);

    if (is_turned)
        tl_sheet_repeat_heading(sheet);
    if (is_turned || table->rows == 0)
        draw_header(table);
    if (table->rows++ % 2 == 1)
        tl_sheet_fill(sheet, TL_INK_TINT, (TlPoint){x, sheet->y}, (TlPoint){TL_TEXT_WIDTH, height});
    for (guint i = 0; i < table->count; i++) {
        draw_cell(table, i, (TlPoint){x + left_pad(table, i), sheet->y + PAD_Y});
        g_clear_pointer(&table->cells[i], g_free);
        table->stress[i] = 0;
        x += table->columns[i].width;
    }
    sheet->y += height;
    table->filled = 0;
}

void tl_table_stress(TlTable *table, guint32 colour)
{
    table->stress[table->filled] = colour;
}

void tl_table_add(TlTable *table, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    table->cells[table->filled++] = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    if (table->filled == table->count)
        draw_row(table);
}

void tl_table_add_number(TlTable *table, double value, int decimals)
{
    if (isnan(value))
        tl_table_add(table, "–");
    else
        tl_table_add(table, "%.*f", decimals, tl_number_shown(value, decimals));
}

void tl_table_end(TlTable *table)
{
    TlSheet *sheet = table->sheet;

    g_assert(table->filled == 0);
    tl_sheet_rule(sheet, TL_INK_RULE, 0.5, (TlPoint){TL_TEXT_LEFT, sheet->y},
                  (TlPoint){TL_TEXT_RIGHT, sheet->y});
    sheet->y += 6;
}

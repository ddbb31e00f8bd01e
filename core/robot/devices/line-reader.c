#include "core/robot/devices/line-reader.h"

#include <string.h>

#include "core/base/number.h"

TlLineLayout tl_line_layout_default(void)
{
    return (TlLineLayout){.separator = ',', .count = 1, .scales = {1}, .max_age = 0.25};
}

TlLineLayout tl_line_layout_geometrics(void)
{
    return (TlLineLayout){"$", ',', 2, {0, 1}, {1, 1}, {0, 0}, strlen(" 54321.123"), 0.25};
}

TlLineReader tl_line_reader_init(const TlLineLayout *layout)
{
    return (TlLineReader){.layout = *layout, .heard = -INFINITY};
}

/* Cuts `text` up in place. */
static guint split(char *text, char separator, const char *fields[TL_LINE_MAX_FIELDS])
{
    const char *separators = separator == ' ' ? " \t" : (char[]){separator, '\0'};
    guint count = 0;

    while (text != NULL && count < TL_LINE_MAX_FIELDS) {
        const char *field = strsep(&text, separators);

        if (separator != ' ' || *field != '\0')
            fields[count++] = field;
    }
    return count;
}

static gboolean parse(const TlLineLayout *layout, const char *line, double *values)
{
    char text[TL_LINE_LONGEST + 1];
    const char *fields[TL_LINE_MAX_FIELDS];

    if (!g_str_has_prefix(line, layout->prefix))
        return FALSE;
    line += strlen(layout->prefix);
    /* "$HITCH,12.5" has 12.5 for its first field, whether or not the prefix has the comma. */
    if (*layout->prefix != '\0' && *line == layout->separator &&
        layout->prefix[strlen(layout->prefix) - 1] != layout->separator)
        line++;
    g_strlcpy(text, line, sizeof text);

    guint count = split(text, layout->separator, fields);
    if (count == 0 || (layout->first_width > 0 && strlen(fields[0]) != layout->first_width))
        return FALSE;
    for (guint i = 0; i < layout->count; i++) {
        if (layout->fields[i] >= count || !tl_number_parse(fields[layout->fields[i]], &values[i]))
            return FALSE;
        values[i] = values[i] * layout->scales[i] + layout->offsets[i];
        if (!isfinite(values[i]))
            return FALSE;
    }
    return TRUE;
}

static void finish_line(TlLineReader *reader, double now)
{
    double values[TL_MAX_CHANNELS] = {0};

    reader->line[reader->length] = '\0';
    if (parse(&reader->layout, reader->line, values)) {
        memcpy(reader->values, values, sizeof values);
        reader->heard = now;
        reader->taken++;
    } else {
        memcpy(reader->last_refused, reader->line, sizeof reader->line);
        reader->refused++;
    }
}

void tl_line_reader_feed(TlLineReader *reader, const guint8 *bytes, gsize size, double now)
{
    for (gsize i = 0; i < size; i++) {
        char byte = (char)bytes[i];

        if (byte == '\r' || byte == '\n') {
            if (reader->is_whole && reader->length > 0)
                finish_line(reader, now);
            reader->length = 0;
            reader->is_whole = TRUE;
        } else if (reader->length < TL_LINE_LONGEST) {
            reader->line[reader->length++] = g_ascii_isprint(byte) || byte == '\t' ? byte : '?';
        } else {
            reader->is_whole = FALSE;
        }
    }
}

gboolean tl_line_reader_get(const TlLineReader *reader, double now, double *values)
{
    gboolean is_fresh = now - reader->heard <= reader->layout.max_age;

    for (guint i = 0; i < reader->layout.count; i++)
        values[i] = is_fresh ? reader->values[i] : NAN;
    return is_fresh;
}

#include "core/store/survey-blocks.h"

#include <string.h>

#define MOST_COLUMNS (3 + TL_READINGS_MAX_CHANNELS + TL_TRAITS)

typedef struct {
    guint8 *data;
    gsize row_size, number_size;
} Column;

/* Returns how many there are. */
static guint list_columns(const TlReadings *readings, Column columns[MOST_COLUMNS])
{
    guint count = 0;

    columns[count++] = (Column){(guint8 *)readings->at, sizeof(TlLonLat), sizeof(double)};
    if (readings->time != NULL)
        columns[count++] = (Column){(guint8 *)readings->time, sizeof(double), sizeof(double)};
    for (guint i = 0; readings->channels[i] != NULL; i++)
        columns[count++] = (Column){(guint8 *)readings->values[i], sizeof(double), sizeof(double)};
    for (guint i = 0; i < TL_TRAITS; i++) {
        if (readings->traits[i] != NULL)
            columns[count++] =
                (Column){(guint8 *)readings->traits[i], sizeof(float), sizeof(float)};
    }
    columns[count++] = (Column){readings->starts_line, 1, 1};
    return count;
}

/* To or from little-endian. */
static void copy_numbers(guint8 *to, const guint8 *from, gsize size, gsize number_size)
{
#if G_BYTE_ORDER == G_LITTLE_ENDIAN
    memcpy(to, from, size);
#else
    for (gsize i = 0; i < size; i++)
        to[i] = from[i ^ (number_size - 1)];
#endif
}

gsize tl_block_row_size(const TlReadings *readings)
{
    Column columns[MOST_COLUMNS];
    guint count = list_columns(readings, columns);
    gsize size = 0;

    for (guint i = 0; i < count; i++)
        size += columns[i].row_size;
    return size;
}

GBytes *tl_block_pack(const TlReadings *readings, guint first, guint rows)
{
    Column columns[MOST_COLUMNS];
    guint count = list_columns(readings, columns);
    guint8 *block = g_malloc(rows * tl_block_row_size(readings));
    gsize size = 0;

    for (const Column *column = columns; column < columns + count; column++) {
        copy_numbers(block + size, column->data + first * column->row_size, rows * column->row_size,
                     column->number_size);
        size += rows * column->row_size;
    }
    return g_bytes_new_take(block, size);
}

void tl_block_unpack(TlReadings *readings, guint first, guint rows, const guint8 *block)
{
    Column columns[MOST_COLUMNS];
    guint count = list_columns(readings, columns);

    for (const Column *column = columns; column < columns + count; column++) {
        copy_numbers(column->data + first * column->row_size, block, rows * column->row_size,
                     column->number_size);
        block += rows * column->row_size;
    }
}

/* FNV-1a, but a word at a time and folded, so that a word's high bits reach the low ones. */
gint64 tl_block_checksum(const guint8 *block, gsize size)
{
    guint64 sum = 0xcbf29ce484222325;

    for (gsize at = 0; at < size; at += sizeof sum) {
        guint64 word = 0;

        if (size - at >= sizeof word)
            memcpy(&word, block + at, sizeof word);
        else
            memcpy(&word, block + at, size - at);
        sum = (sum ^ GUINT64_FROM_LE(word)) * 0x100000001b3;
        sum ^= sum >> 32;
    }
    return (gint64)(sum >> 1);
}

/*
 * Some rows of a survey as bytes, one column after another and little-endian: positions, times and
 * channels as doubles, traits as floats, and a byte for whether each row starts a line.
 */
#pragma once

#include "core/model/readings.h"

/* In bytes. */
gsize tl_block_row_size(const TlReadings *readings);

GBytes *tl_block_pack(const TlReadings *readings, guint first, guint rows);

/* Into rows that the readings have already. */
void tl_block_unpack(TlReadings *readings, guint first, guint rows, const guint8 *block);

/* Finds damage, which SQLite does not look for inside a blob. */
gint64 tl_block_checksum(const guint8 *block, gsize size);

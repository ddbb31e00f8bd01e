/* Readings as our own track file. */
#pragma once

#include <gio/gio.h>

#include "core/model/readings.h"

/* With only the columns that the readings have. It appears whole or not at all. This blocks. */
gboolean tl_readings_write(const TlReadings *readings, const char *path, GError **error);

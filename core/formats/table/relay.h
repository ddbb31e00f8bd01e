/* Reading a long table on two cores. */
#pragma once

#include <gio/gio.h>

#include "core/formats/table/table.h"

/* FALSE, with `error` set, stops the reading. */
typedef gboolean (*TlRowTaker)(const TlRow *row, gpointer data, GError **error);

/*
 * Gives every row that is left to `take`, in order, on any one thread at a time, while the rows
 * after it are cut on another. So `take` may ask the table only about cells, and must not warn.
 */
gboolean tl_table_take_rows(TlTable *table, TlRowTaker take, gpointer data,
                            GCancellable *cancellable, GError **error);

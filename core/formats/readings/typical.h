/* What is usual in a long column, from a few thousand of its rows. */
#pragma once

#include <glib.h>

/* NaN where the row has nothing to say. */
typedef double (*TlMeasure)(gconstpointer data, guint row);

/* The measure that `share` of the rows from `first` to before `end` are under; or NaN. */
double tl_typical(TlMeasure measure, gconstpointer data, guint first, guint end, double share);

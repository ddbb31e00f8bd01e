/* Rows that each show and edit one setting of the notebook. */
#pragma once

#include "ui/number-row.h"
#include "ui/review/desk.h"

/* `key` is one of tl_processing_parameters or tl_limit_parameters. */
TlNumberRow *tl_notebook_row_new(TlDesk *desk, const char *key);

/* Has a GtkSwitch stand for the gboolean at that offset in TlProcessing. */
void tl_notebook_bind_switch(TlDesk *desk, GtkSwitch *toggle, gsize offset);

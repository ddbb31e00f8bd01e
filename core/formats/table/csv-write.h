/* Cells of a CSV file. */
#pragma once

#include <glib.h>

/* A comma and the text. An apostrophe goes before what a spreadsheet would run as a formula. */
void tl_csv_append_text(GString *out, const char *text);

/* Says what the map's lines and marks mean, in the very inks that draw them. */
#pragma once

#include "ui/map/ink.h"

#define TL_TYPE_LEGEND (tl_legend_get_type())
G_DECLARE_FINAL_TYPE(TlLegend, tl_legend, TL, LEGEND, GtkGrid)

void tl_legend_clear(TlLegend *self);
void tl_legend_add_ink(TlLegend *self, TlInk ink, const char *meaning);
void tl_legend_add_glyph(TlLegend *self, TlGlyph glyph, const char *meaning);

/* Takes a floating entry of any kind, as wide as `columns` of the others. */
void tl_legend_add(TlLegend *self, GtkWidget *entry, int columns);

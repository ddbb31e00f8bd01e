/*
 * One value over a stretch of time, with its name and a figure. Its memory is fixed. With a cursor,
 * it emits "pointed" (a double, from 0 at its left to 1) when it is clicked or dragged over.
 */
#pragma once

#include <gtk/gtk.h>

#define TL_CHART_SLOTS 150

#define TL_TYPE_STRIP_CHART (tl_strip_chart_get_type())
G_DECLARE_FINAL_TYPE(TlStripChart, tl_strip_chart, TL, STRIP_CHART, GtkBox)

/* Its axis takes in `least` to `most` at the least; both may be NaN. */
TlStripChart *tl_strip_chart_new(const char *title, const char *unit, int decimals, double least,
                                 double most);

void tl_strip_chart_clear(TlStripChart *self);

/* Time is counted in slots. Each keeps its extremes, so no peak is lost and a repeat is free. */
void tl_strip_chart_add(TlStripChart *self, gint64 slot, double value);

/* Draws it with slot `now` at its right edge. */
void tl_strip_chart_show(TlStripChart *self, gint64 now, double value);

/* From 0 at its left to 1. */
void tl_strip_chart_set_cursor(TlStripChart *self, double share);

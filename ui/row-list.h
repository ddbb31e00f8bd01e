/* A scrolling list of any length, whose rows are filled by number from data kept elsewhere. */
#pragma once

#include <adwaita.h>

typedef struct {
    GtkWidget *(*make)(gpointer owner);
    void (*fill)(gpointer owner, GtkWidget *row, guint number);
    void (*activate)(gpointer owner, guint number); /* NULL where rows cannot be clicked */
} TlRowFuncs;

#define TL_TYPE_ROW_LIST (tl_row_list_get_type())
G_DECLARE_FINAL_TYPE(TlRowList, tl_row_list, TL, ROW_LIST, AdwBin)

/* Once only. `funcs` must be static, and `owner` an ancestor of the list. */
void tl_row_list_bind(TlRowList *self, const char *name, const TlRowFuncs *funcs, gpointer owner);

/* Fills the rows again in place, so that focus and scrolling stay as they are. */
void tl_row_list_update(TlRowList *self, guint count);

void tl_row_list_scroll_to(TlRowList *self, guint number);

/* The number of the row that `widget` is, or is in. */
guint tl_row_number(gpointer widget);

/* The library's missions or rigs: a list to search, with Rename, Duplicate and Delete on each. */
#pragma once

#include <adwaita.h>

#include "ui/document.h"

/* The view shows the error of one that fails. */
typedef struct {
    gboolean (*is_current)(gpointer owner, const TlLibraryEntry *entry);
    gboolean (*choose)(gpointer owner, const TlLibraryEntry *entry, GError **error);
    gboolean (*rename)(gpointer owner, const TlLibraryEntry *entry, const char *name,
                       GError **error);
    gboolean (*duplicate)(gpointer owner, const TlLibraryEntry *entry, GError **error);
    gboolean (*set_deleted)(gpointer owner, const char *id, gboolean deleted, GError **error);
} TlShelfFuncs;

#define TL_TYPE_SHELF_VIEW (tl_shelf_view_get_type())
G_DECLARE_FINAL_TYPE(TlShelfView, tl_shelf_view, TL, SHELF_VIEW, GtkBox)

/* `funcs` must be static, and `owner` and the document must outlive the view. */
GtkWidget *tl_shelf_view_new(TlDocument *document, TlShelf shelf, const TlShelfFuncs *funcs,
                             gpointer owner);

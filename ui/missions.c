#include "ui/missions.h"

void tl_missions_rename(gpointer document, const char *name)
{
    TlMission *edited = tl_document_edit(document);

    g_free(edited->name);
    edited->name = g_strdup(name);
    tl_document_commit(document, edited);
}

void tl_missions_duplicate(TlDocument *document)
{
    tl_document_add(document, tl_library_fork_mission(tl_document_get_library(document),
                                                      tl_document_get_mission(document)));
}

static gboolean is_current(gpointer document, const TlLibraryEntry *entry)
{
    const TlMission *mission = tl_document_get_mission(document);

    return mission != NULL && g_str_equal(mission->id, entry->id);
}

static gboolean choose(gpointer document, const TlLibraryEntry *entry, GError **error)
{
    return tl_document_open(document, entry->id, error);
}

static gboolean rename_entry(gpointer document, const TlLibraryEntry *entry, const char *name,
                             GError **error)
{
    if (!choose(document, entry, error))
        return FALSE;
    tl_missions_rename(document, name);
    return TRUE;
}

static gboolean duplicate(gpointer document, const TlLibraryEntry *entry, GError **error)
{
    if (!choose(document, entry, error))
        return FALSE;
    tl_missions_duplicate(document);
    return TRUE;
}

static gboolean set_deleted(gpointer document, const char *id, gboolean deleted, GError **error)
{
    return tl_document_set_deleted(document, id, deleted, error);
}

GtkWidget *tl_missions_view_new(TlDocument *document)
{
    static const TlShelfFuncs FUNCS = {is_current, choose, rename_entry, duplicate, set_deleted};

    return tl_shelf_view_new(document, TL_SHELF_MISSIONS, &FUNCS, document);
}

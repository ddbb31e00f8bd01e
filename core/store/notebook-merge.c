#include "core/store/notebook-merge.h"

#include <glib/gi18n-lib.h>

#include "core/formats/file.h"

static gboolean same_settings(const TlNotebook *a, const TlNotebook *b)
{
    return g_str_equal(a->channel, b->channel) &&
           tl_processing_equal(&a->processing, &b->processing) &&
           tl_parameters_equal(tl_limit_parameters, &a->limits, &b->limits) && a->low == b->low &&
           a->high == b->high && a->opacity == b->opacity;
}

static gboolean has_default_settings(const TlNotebook *notebook)
{
    g_autoptr(TlNotebook) defaults = tl_notebook_new();

    return same_settings(notebook, defaults);
}

gboolean tl_notebook_is_blank(const TlNotebook *notebook)
{
    return notebook->marks->len == 0 && notebook->items->len == 0 && notebook->ignored->len == 0 &&
           has_default_settings(notebook);
}

static void take_settings(TlNotebook *ours, const TlNotebook *theirs)
{
    g_free(ours->channel);
    ours->channel = g_strdup(theirs->channel);
    ours->processing = theirs->processing;
    ours->limits = theirs->limits;
    ours->low = theirs->low;
    ours->high = theirs->high;
    ours->opacity = theirs->opacity;
}

/* Places travel bit for bit, so the same mark has the very same one. */
static char *place_key(TlLonLat at)
{
    return g_strdup_printf("%a %a", at.lon, at.lat);
}

static char *mark_key(const TlMark *mark)
{
    return g_strdup_printf("%a %a %d %s", mark->at.lon, mark->at.lat, mark->kind, mark->note);
}

/* Returns how many of theirs are at the place of a different one of ours. */
static guint merge_marks(TlNotebook *ours, const TlNotebook *theirs)
{
    g_autoptr(GHashTable) known = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    guint clashes = 0;

    for (guint i = 0; i < ours->marks->len; i++) {
        const TlMark *mark = &g_array_index(ours->marks, TlMark, i);

        g_hash_table_add(known, place_key(mark->at));
        g_hash_table_add(known, mark_key(mark));
    }
    for (guint i = 0; i < theirs->marks->len; i++) {
        const TlMark *mark = &g_array_index(theirs->marks, TlMark, i);
        g_autofree char *place = place_key(mark->at);
        g_autofree char *whole = mark_key(mark);

        if (g_hash_table_contains(known, place))
            clashes += !g_hash_table_contains(known, whole);
        else
            tl_notebook_add_mark(ours, mark->kind, mark->at, mark->note);
    }
    return clashes;
}

guint tl_notebook_merge_items(TlNotebook *ours, const TlNotebook *theirs)
{
    g_autoptr(GHashTable) known = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    guint before = ours->items->len;

    for (guint i = 0; i < before; i++)
        g_hash_table_add(known, place_key(g_array_index(ours->items, TlKnownItem, i).at));
    for (guint i = 0; i < theirs->items->len; i++) {
        const TlKnownItem *item = &g_array_index(theirs->items, TlKnownItem, i);
        g_autofree char *place = place_key(item->at);

        if (!g_hash_table_contains(known, place))
            tl_notebook_add_item(ours, item->at, item->name);
    }
    return ours->items->len - before;
}

/* Returns how many were added. */
static guint merge_ignored(TlNotebook *ours, const TlNotebook *theirs)
{
    guint before = ours->ignored->len;

    for (guint i = 0; i < theirs->ignored->len; i++) {
        const char *id = theirs->ignored->pdata[i];

        if (!g_ptr_array_find_with_equal_func(ours->ignored, id, g_str_equal, NULL))
            g_ptr_array_add(ours->ignored, g_strdup(id));
    }
    return ours->ignored->len - before;
}

static void merge_settings(TlNotebook *ours, const TlNotebook *theirs, GPtrArray *warnings)
{
    if (same_settings(ours, theirs))
        return;
    if (has_default_settings(ours)) {
        take_settings(ours, theirs);
        tl_warn(warnings, _("The review now has the bundle’s settings and limits"));
    } else {
        tl_warn(warnings, _("The bundle’s review has other settings or limits; yours are kept"));
    }
}

void tl_notebook_merge(TlNotebook *ours, const TlNotebook *theirs, GPtrArray *warnings)
{
    /* With nothing of the operator's to disturb, there is nothing to tell. */
    GPtrArray *news = tl_notebook_is_blank(ours) ? NULL : warnings;
    guint own_marks = ours->marks->len;
    guint clashes = merge_marks(ours, theirs), marks = ours->marks->len - own_marks;
    guint items = tl_notebook_merge_items(ours, theirs), ignored = merge_ignored(ours, theirs);

    merge_settings(ours, theirs, news);
    if (marks > 0)
        tl_warn(news,
                ngettext("%u target was added, deleted or annotated as in the bundle",
                         "%u targets were added, deleted or annotated as in the bundle", marks),
                marks);
    if (clashes > 0)
        tl_warn(news,
                ngettext("The bundle marks %u target differently; your mark is kept",
                         "The bundle marks %u targets differently; your marks are kept", clashes),
                clashes);
    if (items > 0)
        tl_warn(news,
                ngettext("%u known item was added from the bundle",
                         "%u known items were added from the bundle", items),
                items);
    if (ignored > 0)
        tl_warn(news,
                ngettext("%u more run or survey is left out of the review, as in the bundle",
                         "%u more runs or surveys are left out of the review, as in the bundle",
                         ignored),
                ignored);
}

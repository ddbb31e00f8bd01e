/* In CAD an outline is often a heap of separate lines and arcs. */
#include "core/formats/reader.h"

#define MAX_LINES 2000 /* each is tried against every other */
#define TOUCHING 4e-7  /* degrees: a few centimetres */

static GArray *ring_of(const TlFeature *feature)
{
    return feature->shape->rings->pdata[0];
}

static TlLonLat end_of(const GArray *line, gboolean last)
{
    return g_array_index(line, TlLonLat, last ? line->len - 1 : 0);
}

static gboolean touches(TlLonLat a, TlLonLat b)
{
    return fabs(a.lon - b.lon) < TOUCHING && fabs(a.lat - b.lat) < TOUCHING;
}

/* Extends `chain` by one of the lines that are not `used`, and moves that one there. */
static gboolean extend(GArray *chain, const GPtrArray *lines, GPtrArray *used)
{
    const TlFeature *first = used->pdata[0];

    for (guint i = 0; i < lines->len; i++) {
        const TlFeature *feature = lines->pdata[i];
        const GArray *line = ring_of(feature);
        gboolean forwards = touches(end_of(chain, TRUE), end_of(line, FALSE));

        if ((!forwards && !touches(end_of(chain, TRUE), end_of(line, TRUE))) ||
            !g_str_equal(feature->layer, first->layer) || g_ptr_array_find(used, feature, NULL))
            continue;
        for (guint k = 1; k < line->len; k++)
            g_array_append_val(chain,
                               g_array_index(line, TlLonLat, forwards ? k : line->len - 1 - k));
        g_ptr_array_add(used, (gpointer)feature);
        return TRUE;
    }
    return FALSE;
}

static gboolean is_closed(const GArray *chain)
{
    return chain->len > 3 && touches(end_of(chain, FALSE), end_of(chain, TRUE));
}

void tl_join_lines(GPtrArray *features)
{
    g_autoptr(GPtrArray) lines = g_ptr_array_new();

    for (guint i = 0; i < features->len; i++) {
        TlFeature *feature = features->pdata[i];
        if (feature->kind == TL_FEATURE_LINE && !feature->role_stated && feature->radius == 0 &&
            !is_closed(ring_of(feature)))
            g_ptr_array_add(lines, feature);
    }
    while (lines->len > 1 && lines->len <= MAX_LINES) {
        TlFeature *first = lines->pdata[0];
        g_autoptr(GArray) chain = g_array_copy(ring_of(first));
        g_autoptr(GPtrArray) used = g_ptr_array_new();

        g_ptr_array_add(used, first);
        while (!is_closed(chain) && extend(chain, lines, used))
            continue;
        for (guint i = 0; i < used->len; i++)
            g_ptr_array_remove(lines, used->pdata[i]);
        if (!is_closed(chain))
            continue;
        for (guint i = 1; i < used->len; i++)
            g_ptr_array_remove(features, used->pdata[i]);
        g_array_append_vals(g_array_set_size(ring_of(first), 0), chain->data, chain->len - 1);
        first->kind = TL_FEATURE_AREA;
        first->shape->role = TL_ROLE_FIELD;
    }
}

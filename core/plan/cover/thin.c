#include "core/plan/cover/thin.h"

#include "core/base/heap.h"

#define LEAST_GAIN 0.003 /* of the spacing squared */
#define TURN_RADII 6     /* about what it takes to get from one stroke to the next */

static void keep_only(GPtrArray *strokes, const gboolean *is_kept)
{
    for (guint i = strokes->len; i-- > 0;) {
        if (!is_kept[i])
            g_ptr_array_remove_index(strokes, i);
    }
}

void tl_strokes_thin(const TlScene *scene, TlShards *ground, GPtrArray *lanes, GPtrArray *extras)
{
    guint count = lanes->len + extras->len, index = 0;
    g_autofree gboolean *is_kept = g_new0(gboolean, count + 1);
    g_autoptr(TlHeap) offers = tl_heap_new();
    /* Lanes that overlap on purpose must not stand in for each other. */
    double width = scene->survey->spacing, promised = 0;

    for (guint i = 0; i < count; i++)
        tl_heap_push(offers, -INFINITY, i);

    /* A gain can only fall, so the best offer that still holds is the best of all. */
    while (tl_heap_pop(offers, &promised, &index)) {
        const TlStroke *stroke =
            index < lanes->len ? lanes->pdata[index] : extras->pdata[index - lanes->len];
        const TlPath *path = stroke->ways[0].path;
        double gain = tl_shards_area_under(ground, path, width);
        double worth = gain / (tl_path_length(path) + TURN_RADII * scene->rig->turn_radius);

        if (gain < LEAST_GAIN * width * width)
            continue;
        if (worth < -0.99 * promised) {
            tl_heap_push(offers, -worth, index);
            continue;
        }
        tl_shards_cut(ground, path, width);
        is_kept[index] = TRUE;
    }
    keep_only(extras, is_kept + lanes->len);
    keep_only(lanes, is_kept);
}

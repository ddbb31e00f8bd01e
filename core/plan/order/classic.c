#include "core/plan/order/itinerary.h"

#include "core/plan/route/link.h"

guint tl_interleave_lane(guint position, guint count, double radius, double spacing)
{
    guint set = 2 * (guint)ceil(2 * radius / spacing - 1e-9) + 1;
    guint within = position % set;
    guint first = position - within;

    /* Lanes left over after the last whole set are driven one after another. */
    if (first + set > count)
        return position;
    return first + within / 2 + (within % 2 == 1 ? (set + 1) / 2 : 0);
}

/* `firsts` has the index in `lanes` at which each lane's strokes begin, and then their count. */
static GPtrArray *arrange(const TlScene *scene, const GPtrArray *lanes, const GArray *firsts,
                          gboolean from_far_side, guint way)
{
    GPtrArray *drives = g_ptr_array_new();
    guint count = firsts->len - 1;

    for (guint position = 0; position < count; position++, way ^= 1) {
        guint lane = scene->survey->order == TL_ORDER_INTERLEAVED
                         ? tl_interleave_lane(position, count, scene->rig->turn_radius,
                                              scene->survey->spacing)
                         : position;
        const guint *range = &g_array_index(firsts, guint, from_far_side ? count - 1 - lane : lane);

        for (guint i = range[0]; i < range[1]; i++) {
            TlStroke *stroke = lanes->pdata[way == 0 ? i : range[0] + range[1] - 1 - i];
            g_ptr_array_add(drives, &stroke->ways[way]);
        }
    }
    return drives;
}

void tl_itinerary_add_classic(GPtrArray *itinerary, const TlScene *scene, const GPtrArray *lanes)
{
    g_autoptr(GArray) firsts = g_array_new(FALSE, FALSE, sizeof(guint));
    g_autoptr(GPtrArray) best = NULL;
    double least = INFINITY;

    for (guint i = 0; i <= lanes->len; i++) {
        if (i == 0 || i == lanes->len ||
            ((TlStroke *)lanes->pdata[i])->lane != ((TlStroke *)lanes->pdata[i - 1])->lane)
            g_array_append_val(firsts, i);
    }

    /* The order is fixed but for the corner that it starts from. */
    for (guint corner = 0; corner < 4; corner++) {
        g_autoptr(GPtrArray) drives = arrange(scene, lanes, firsts, corner / 2 == 1, corner % 2);
        const TlDrive *last = itinerary->len > 0 ? itinerary->pdata[itinerary->len - 1] : NULL;
        double cost = 0;

        for (guint i = 0; i < drives->len; last = drives->pdata[i++])
            cost += last != NULL ? tl_link_guess(scene, last, drives->pdata[i]) : 0;
        if (best == NULL || cost < least - 1e-6) {
            least = cost;
            g_clear_pointer(&best, g_ptr_array_unref);
            best = g_steal_pointer(&drives);
        }
    }
    g_ptr_array_extend(itinerary, best, NULL, NULL);
}

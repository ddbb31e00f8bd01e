#include "core/review/targets.h"

#include "core/base/heap.h"

#define MARK_REACH 0.3  /* m that a pick may move, with other settings, and keep its mark */
#define MATCH_REACH 1.0 /* m beyond which a known item is missed, unless the limit is wider */

static guint nearest_unmarked(const GArray *targets, TlPoint at)
{
    guint nearest = TL_NO_TARGET;
    double least = MARK_REACH;

    for (guint i = 0; i < targets->len; i++) {
        const TlTarget *target = &g_array_index(targets, TlTarget, i);
        double distance = tl_point_distance(target->at, at);

        if (target->mark == TL_NO_TARGET && distance <= least) {
            least = distance;
            nearest = i;
        }
    }
    return nearest;
}

static void apply_mark(GArray *targets, const TlSensorMap *map, const TlNotebook *notebook,
                       guint index, TlFrame *frame)
{
    const TlMark *mark = &g_array_index(notebook->marks, TlMark, index);
    TlPoint at = tl_frame_to_local(frame, mark->at);
    gboolean is_of_pick = mark->kind == TL_MARK_DELETED || mark->kind == TL_MARK_NOTED;
    guint picked = is_of_pick ? nearest_unmarked(targets, at) : TL_NO_TARGET;

    if (picked != TL_NO_TARGET) {
        g_array_index(targets, TlTarget, picked).note = mark->note;
        g_array_index(targets, TlTarget, picked).mark = index;
    } else if (mark->kind != TL_MARK_DELETED) {
        double peak = map != NULL ? tl_grid_sample(map->grid, at) - map->background : NAN;
        TlTarget target = {
            at, mark->at, peak, NAN, .note = mark->note, .mark = index, .number = targets->len + 1};

        g_array_append_val(targets, target);
    }
}

/* Deleted ones are among them, and so keep their numbers from the rest. */
static GArray *list_all(const TlSensorMap *map, const TlNotebook *notebook, TlFrame *frame)
{
    GArray *targets = g_array_new(FALSE, FALSE, sizeof(TlTarget));

    for (guint i = 0; map != NULL && i < map->picks->len; i++) {
        const TlAnomaly *pick = &g_array_index(map->picks, TlAnomaly, i);
        TlTarget target = {.at = pick->at,
                           .place = tl_frame_to_lonlat(frame, pick->at),
                           .peak = pick->peak,
                           .size = pick->size,
                           .is_dipole = pick->is_dipole,
                           .is_picked = TRUE,
                           .note = "",
                           .mark = TL_NO_TARGET,
                           .number = i + 1};

        g_array_append_val(targets, target);
    }
    for (guint i = 0; i < notebook->marks->len; i++)
        apply_mark(targets, map, notebook, i, frame);
    return targets;
}

static gboolean is_deleted(const TlTarget *target, const TlNotebook *notebook)
{
    if (target->mark == TL_NO_TARGET)
        return FALSE;

    TlMarkKind kind = g_array_index(notebook->marks, TlMark, target->mark).kind;
    return kind == TL_MARK_DELETED || kind == TL_MARK_WITHDRAWN;
}

/* Takes `targets`, and returns it. */
static GArray *keep(GArray *targets, const TlNotebook *notebook, gboolean deleted)
{
    guint kept = 0;

    for (guint i = 0; i < targets->len; i++) {
        TlTarget target = g_array_index(targets, TlTarget, i);

        if (is_deleted(&target, notebook) == deleted)
            g_array_index(targets, TlTarget, kept++) = target;
    }
    return g_array_set_size(targets, kept);
}

GArray *tl_targets_new(const TlSensorMap *map, const TlNotebook *notebook, TlFrame *frame)
{
    return keep(list_all(map, notebook, frame), notebook, FALSE);
}

GArray *tl_targets_new_deleted(const TlSensorMap *map, const TlNotebook *notebook, TlFrame *frame)
{
    return keep(list_all(map, notebook, frame), notebook, TRUE);
}

typedef struct {
    guint item, target;
} Pair;

GArray *tl_targets_match(const GArray *targets, const TlNotebook *notebook, TlFrame *frame)
{
    GArray *matches = g_array_new(FALSE, FALSE, sizeof(TlMatch));
    g_autoptr(GArray) pairs = g_array_new(FALSE, FALSE, sizeof(Pair));
    g_autoptr(TlHeap) nearest = tl_heap_new();
    g_autofree gboolean *is_taken = g_new0(gboolean, targets->len);
    double reach = fmax(MATCH_REACH, notebook->limits.item_offset), offset = 0;

    for (guint i = 0; i < notebook->items->len; i++) {
        TlPoint at = tl_frame_to_local(frame, g_array_index(notebook->items, TlKnownItem, i).at);

        g_array_append_vals(matches, &(TlMatch){at, TL_NO_TARGET, NAN}, 1);
        for (guint t = 0; t < targets->len; t++) {
            double distance = tl_point_distance(at, g_array_index(targets, TlTarget, t).at);
            if (distance <= reach)
                tl_heap_push(nearest, distance,
                             g_array_append_vals(pairs, &(Pair){i, t}, 1)->len - 1);
        }
    }
    for (guint index = 0; tl_heap_pop(nearest, &offset, &index);) {
        Pair pair = g_array_index(pairs, Pair, index);
        TlMatch *match = &g_array_index(matches, TlMatch, pair.item);

        if (match->target == TL_NO_TARGET && !is_taken[pair.target]) {
            *match = (TlMatch){match->at, pair.target, offset};
            is_taken[pair.target] = TRUE;
        }
    }
    return matches;
}

void tl_target_delete(const TlTarget *target, TlNotebook *notebook)
{
    if (target->mark == TL_NO_TARGET)
        tl_notebook_add_mark(notebook, TL_MARK_DELETED, target->place, "");
    else
        g_array_index(notebook->marks, TlMark, target->mark).kind =
            target->is_picked ? TL_MARK_DELETED : TL_MARK_WITHDRAWN;
}

void tl_target_restore(const TlTarget *deleted, TlNotebook *notebook)
{
    TlMark *mark = &g_array_index(notebook->marks, TlMark, deleted->mark);

    if (deleted->is_picked && mark->note[0] == '\0')
        g_array_remove_index(notebook->marks, deleted->mark);
    else
        mark->kind = deleted->is_picked ? TL_MARK_NOTED : TL_MARK_ADDED;
}

void tl_target_annotate(const TlTarget *target, TlNotebook *notebook, const char *note)
{
    if (target->mark == TL_NO_TARGET) {
        tl_notebook_add_mark(notebook, TL_MARK_NOTED, target->place, note);
        return;
    }

    TlMark *mark = &g_array_index(notebook->marks, TlMark, target->mark);
    char *copy = g_strdup(note);
    g_free(mark->note);
    mark->note = copy;
}

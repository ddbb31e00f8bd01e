#include "core/model/notebook.h"

#include <glib/gi18n-lib.h>

#include "core/model/sample.h"

#define PROCESSING(member) G_STRUCT_OFFSET(TlProcessing, member)
#define LIMIT(member) G_STRUCT_OFFSET(TlLimits, member)

const TlParameter tl_processing_parameters[] = {
    {"longest-step", N_("Longest step"), N_("m"),
     N_("Ground between readings that are further apart is not covered"), 0.05, 1000,
     PROCESSING(longest_step)},
    {"lag", N_("Lag"), N_("s"), N_("How late the readings arrive"), -10, 10, PROCESSING(lag)},
    {"cell", N_("Cell size"), N_("m"), N_("Of the sensor map; 0 chooses one"), 0, 1000,
     PROCESSING(cell)},
    {"reach", N_("Reach"), N_("m"),
     N_("How far to each side of the track the map is filled; 0 chooses it"), 0, 1000,
     PROCESSING(reach)},
    {"threshold", N_("Threshold"), N_("units"),
     N_("The least anomaly that is picked; 0 sets it from the noise"), 0, 1e12,
     PROCESSING(threshold)},
    {NULL},
};

const TlParameter tl_limit_parameters[] = {
    {"min-coverage", N_("Least coverage"), N_("%"), N_("Of the ground to cover"), 0, 100,
     LIMIT(coverage)},
    {"max-gap", N_("Widest gap"), N_("m"), N_("The largest circle that may fit in a gap"), 0, 1000,
     LIMIT(widest_gap)},
    {"max-spacing", N_("Widest spacing"), N_("m"), N_("Between readings along the track"), 0.001,
     1000, LIMIT(spacing)},
    {"spacing-share", N_("Share within the spacing"), N_("%"), N_("Of the readings, at least"), 0,
     100, LIMIT(spacing_share)},
    {"max-speed", N_("Highest speed"), N_("m/s"), N_("Of the sensor"), 0.01, 1000, LIMIT(speed)},
    {"speed-share", N_("Share within the speed"), N_("%"), N_("Of the readings, at least"), 0, 100,
     LIMIT(speed_share)},
    {"fix-share", N_("Share with a good fix"), N_("%"), N_("Of the readings, at least"), 0, 100,
     LIMIT(fix_share)},
    {"max-rms", N_("Cross-track RMS"), N_("m"), N_("From the planned path, at most"), 0.001, 100,
     LIMIT(cross_track_rms)},
    {"max-95", N_("Cross-track 95%"), N_("m"), N_("What 95% of the readings keep within"), 0.001,
     100, LIMIT(cross_track_95)},
    {"max-offset", N_("Known-item offset"), N_("m"), N_("From each known item to its target"), 0.01,
     100, LIMIT(item_offset)},
    {NULL},
};

static const char *const ACCEPTED_NAMES[] = {"fixed", "float", "any"};

static void mark_clear(gpointer mark)
{
    g_free(((TlMark *)mark)->note);
}

static void item_clear(gpointer item)
{
    g_free(((TlKnownItem *)item)->name);
}

TlNotebook *tl_notebook_new(void)
{
    TlNotebook notebook = {
        .channel = g_strdup(""),
        .processing = {.longest_step = 5,
                       .despike = TRUE,
                       .correct_lag = TRUE,
                       .find_lag = TRUE,
                       .level_drift = TRUE,
                       .level_stripes = TRUE},
        .limits = {.coverage = 99.5,
                   .widest_gap = 0.25,
                   .spacing = 0.25,
                   .spacing_share = 98,
                   .speed = 1.25,
                   .speed_share = 95,
                   .fix_share = 99,
                   .cross_track_rms = 0.1,
                   .cross_track_95 = 0.2,
                   .item_offset = 0.25},
        .marks = g_array_new(FALSE, FALSE, sizeof(TlMark)),
        .items = g_array_new(FALSE, FALSE, sizeof(TlKnownItem)),
        .ignored = g_ptr_array_new_with_free_func(g_free),
        .opacity = 1,
    };

    g_array_set_clear_func(notebook.marks, mark_clear);
    g_array_set_clear_func(notebook.items, item_clear);
    return g_memdup2(&notebook, sizeof notebook);
}

TlNotebook *tl_notebook_copy(const TlNotebook *notebook)
{
    TlNotebook *copy = tl_notebook_new();

    g_free(copy->channel);
    copy->channel = g_strdup(notebook->channel);
    copy->processing = notebook->processing;
    copy->limits = notebook->limits;
    copy->low = notebook->low;
    copy->high = notebook->high;
    copy->opacity = notebook->opacity;
    for (guint i = 0; i < notebook->marks->len; i++) {
        const TlMark *mark = &g_array_index(notebook->marks, TlMark, i);
        tl_notebook_add_mark(copy, mark->kind, mark->at, mark->note);
    }
    for (guint i = 0; i < notebook->items->len; i++) {
        const TlKnownItem *item = &g_array_index(notebook->items, TlKnownItem, i);
        tl_notebook_add_item(copy, item->at, item->name);
    }
    for (guint i = 0; i < notebook->ignored->len; i++)
        g_ptr_array_add(copy->ignored, g_strdup(notebook->ignored->pdata[i]));
    return copy;
}

void tl_notebook_free(TlNotebook *notebook)
{
    g_free(notebook->channel);
    g_array_unref(notebook->marks);
    g_array_unref(notebook->items);
    g_ptr_array_unref(notebook->ignored);
    g_free(notebook);
}

void tl_notebook_add_mark(TlNotebook *notebook, TlMarkKind kind, TlLonLat at, const char *note)
{
    TlMark mark = {kind, at, g_strdup(note)};

    g_array_append_val(notebook->marks, mark);
}

void tl_notebook_add_item(TlNotebook *notebook, TlLonLat at, const char *name)
{
    TlKnownItem item = {at, g_strdup(name)};

    g_array_append_val(notebook->items, item);
}

gboolean tl_notebook_check(const TlNotebook *notebook, GError **error)
{
    return tl_parameters_check(tl_processing_parameters, &notebook->processing, error) &&
           tl_parameters_check(tl_limit_parameters, &notebook->limits, error);
}

gboolean tl_processing_equal(const TlProcessing *a, const TlProcessing *b)
{
    return tl_parameters_equal(tl_processing_parameters, a, b) &&
           a->accepted_fix == b->accepted_fix && !a->despike == !b->despike &&
           !a->correct_lag == !b->correct_lag && !a->find_lag == !b->find_lag &&
           !a->level_drift == !b->level_drift && !a->level_stripes == !b->level_stripes;
}

const char *tl_accepted_fix_name(TlAcceptedFix accepted)
{
    return ACCEPTED_NAMES[accepted];
}

gboolean tl_accepted_fix_from_name(const char *name, TlAcceptedFix *accepted)
{
    for (guint i = 0; i < G_N_ELEMENTS(ACCEPTED_NAMES); i++) {
        if (g_strcmp0(name, ACCEPTED_NAMES[i]) == 0) {
            *accepted = (TlAcceptedFix)i;
            return TRUE;
        }
    }
    return FALSE;
}

gboolean tl_fix_is_accepted(double fix, TlAcceptedFix accepted)
{
    /* Autonomous, differential, PPS, and the number that some receivers give SBAS. */
    gboolean is_plain = fix == 1 || fix == 2 || fix == 3 || fix == 9;

    return fix == TL_FIX_RTK || (fix == TL_FIX_RTK_FLOAT && accepted >= TL_ACCEPT_RTK_FLOAT) ||
           (is_plain && accepted == TL_ACCEPT_ANY_FIX);
}

#include "core/formats/plan-bytes.h"

#include "core/formats/export.h"
#include "core/formats/import.h"

#define NAME "plan.geojson"

GBytes *tl_plan_to_bytes(const TlPlan *plan, GError **error)
{
    g_autoptr(TlScratch) scratch = tl_scratch_new(error);
    g_autofree char *path = scratch != NULL ? tl_scratch_path(scratch, NAME) : NULL;
    char *text = NULL;
    gsize size = 0;

    if (path == NULL || !tl_plan_write(plan, path, NULL, NULL, error) ||
        !g_file_get_contents(path, &text, &size, error))
        return NULL;
    return g_bytes_new_take(text, size);
}

TlPlan *tl_plan_from_bytes(GBytes *bytes, GError **error)
{
    g_autoptr(TlScratch) scratch = tl_scratch_new(error);
    g_autofree char *path = scratch != NULL ? tl_scratch_path(scratch, NAME) : NULL;

    if (path == NULL || !g_file_set_contents(path, g_bytes_get_data(bytes, NULL),
                                             (gssize)g_bytes_get_size(bytes), error))
        return NULL;
    return tl_plan_read(path, error);
}

#include "ui/files/shapes.h"

TlShapes *tl_shapes_new(TlImport *import, GPtrArray *warnings)
{
    TlShapes *shapes = g_atomic_rc_box_new(TlShapes);

    *shapes = (TlShapes){import, g_ptr_array_new_with_free_func((GDestroyNotify)tl_map_lines_free),
                         g_ptr_array_ref(warnings)};
    for (guint i = 0; i < import->features->len; i++) {
        const TlFeature *feature = tl_import_feature(import, i);
        TlMapLines *lines = tl_map_lines_new();

        if (feature->kind == TL_FEATURE_AREA) {
            tl_map_lines_add_area(lines, feature->shape->rings);
        } else {
            const GArray *line = feature->shape->rings->pdata[0];
            tl_map_lines_add(lines, (const TlLonLat *)line->data, line->len, FALSE);
        }
        g_ptr_array_add(shapes->lines, lines);
    }
    return shapes;
}

TlShapes *tl_shapes_ref(TlShapes *shapes)
{
    return g_atomic_rc_box_acquire(shapes);
}

static void clear(gpointer data)
{
    TlShapes *shapes = data;

    tl_import_free(shapes->import);
    g_ptr_array_unref(shapes->lines);
    g_ptr_array_unref(shapes->warnings);
}

void tl_shapes_unref(TlShapes *shapes)
{
    g_atomic_rc_box_release_full(shapes, clear);
}

TlSite *tl_shapes_as_site(const TlShapes *shapes)
{
    TlSite *site = tl_site_new();

    g_ptr_array_set_free_func(site->shapes, NULL);
    for (guint i = 0; i < shapes->import->features->len; i++)
        g_ptr_array_add(site->shapes, tl_import_feature(shapes->import, i)->shape);
    return site;
}

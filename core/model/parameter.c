#include "core/model/parameter.h"

#include <glib/gi18n-lib.h>
#include <math.h>

#include "core/base/error.h"
#include "core/base/number.h"

const TlParameter *tl_parameter_find(const TlParameter *table, const char *key)
{
    for (; table->key != NULL; table++) {
        if (g_str_equal(table->key, key))
            return table;
    }
    return NULL;
}

double tl_parameter_get(const TlParameter *parameter, gconstpointer owner)
{
    return G_STRUCT_MEMBER(const double, owner, parameter->offset);
}

void tl_parameter_set(const TlParameter *parameter, gpointer owner, double value)
{
    G_STRUCT_MEMBER(double, owner, parameter->offset) = value;
}

gboolean tl_parameter_check(const TlParameter *parameter, double value, GError **error)
{
    if (value >= parameter->min && value <= parameter->max)
        return TRUE;
    if (isfinite(value))
        /* Translators: as in "Spacing must be from 0.05 to 500 m, not 0" */
        g_set_error(error, TL_ERROR, TL_ERROR_INVALID, _("%s must be from %g to %g %s, not %g"),
                    _(parameter->label), parameter->min, parameter->max, _(parameter->unit), value);
    else
        g_set_error(error, TL_ERROR, TL_ERROR_INVALID, _("%s must be a finite number"),
                    _(parameter->label));
    tl_error_set_parameter(error, parameter->key);
    return FALSE;
}

gboolean tl_parameters_check(const TlParameter *table, gconstpointer owner, GError **error)
{
    for (; table->key != NULL; table++) {
        if (!tl_parameter_check(table, tl_parameter_get(table, owner), error))
            return FALSE;
    }
    return TRUE;
}

void tl_parameter_append_flag(GString *out, const TlParameter *parameter, gconstpointer owner)
{
    g_string_append_printf(out, " --%s ", parameter->key);
    tl_number_append_exact(out, tl_parameter_get(parameter, owner));
}

gboolean tl_parameters_equal(const TlParameter *table, gconstpointer a, gconstpointer b)
{
    for (; table->key != NULL; table++) {
        if (tl_parameter_get(table, a) != tl_parameter_get(table, b))
            return FALSE;
    }
    return TRUE;
}

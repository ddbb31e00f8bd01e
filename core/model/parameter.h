/* The numbers of a rig or survey, described once for validation, flags, files and forms. */
#pragma once

#include <glib.h>

typedef struct {
    const char *key;   /* "turn-radius": the flag, and the name in files and errors */
    const char *label; /* these three are marked for translation */
    const char *unit;
    const char *help;
    double min, max; /* both allowed */
    gsize offset;    /* of the double in its struct */
} TlParameter;

/* Tables end with a NULL key. Returns NULL for a key that the table lacks. */
const TlParameter *tl_parameter_find(const TlParameter *table, const char *key);

double tl_parameter_get(const TlParameter *parameter, gconstpointer owner);
void tl_parameter_set(const TlParameter *parameter, gpointer owner, double value);

/* The error carries the parameter's key. */
gboolean tl_parameter_check(const TlParameter *parameter, double value, GError **error);
gboolean tl_parameters_check(const TlParameter *table, gconstpointer owner, GError **error);

/* Appends " --key value", as the command line takes it. */
void tl_parameter_append_flag(GString *out, const TlParameter *parameter, gconstpointer owner);

gboolean tl_parameters_equal(const TlParameter *table, gconstpointer a, gconstpointer b);

#include "core/base/error.h"

typedef struct {
    gboolean has_place;
    double lon;
    double lat;
    const char *parameter;
} TlErrorPrivate;

static void tl_error_private_init(TlErrorPrivate *details)
{
    *details = (TlErrorPrivate){0};
}

static void tl_error_private_copy(const TlErrorPrivate *from, TlErrorPrivate *to)
{
    *to = *from;
}

static void tl_error_private_clear(TlErrorPrivate *details)
{
}

G_DEFINE_EXTENDED_ERROR(TlError, tl_error)

static TlErrorPrivate *details_of(const GError *error)
{
    return error != NULL && error->domain == TL_ERROR ? tl_error_get_private(error) : NULL;
}

void tl_error_set_place(GError **error, double lon, double lat)
{
    TlErrorPrivate *details = error != NULL ? details_of(*error) : NULL;

    if (details != NULL) {
        details->has_place = TRUE;
        details->lon = lon;
        details->lat = lat;
    }
}

void tl_error_set_parameter(GError **error, const char *key)
{
    TlErrorPrivate *details = error != NULL ? details_of(*error) : NULL;

    if (details != NULL)
        details->parameter = key;
}

gboolean tl_error_get_place(const GError *error, double *lon, double *lat)
{
    const TlErrorPrivate *details = details_of(error);

    if (details == NULL || !details->has_place)
        return FALSE;
    *lon = details->lon;
    *lat = details->lat;
    return TRUE;
}

const char *tl_error_get_parameter(const GError *error)
{
    const TlErrorPrivate *details = details_of(error);

    return details != NULL ? details->parameter : NULL;
}

/* Towline's error domain. An error can say where its cause is, so a shell can show it there. */
#pragma once

#include <glib.h>

#define TL_ERROR (tl_error_quark())

typedef enum {
    TL_ERROR_INVALID,   /* a value or shape that makes no sense */
    TL_ERROR_LIMIT,     /* input past a stated limit */
    TL_ERROR_FORMAT,    /* a file that is broken, or not what it claims to be */
    TL_ERROR_AMBIGUOUS, /* the user has to say how the input is meant */
    TL_ERROR_NO_PATH,   /* the rig cannot drive anywhere useful */
    TL_ERROR_UNSAFE,    /* a path failed verification */
    TL_ERROR_LOCKED,    /* the library is in use elsewhere */
    TL_ERROR_DAMAGED,   /* the library cannot be read */
    TL_ERROR_TOO_NEW,   /* written by a later version */
    TL_ERROR_FAILED,
} TlError;

GQuark tl_error_quark(void);

/* Attach to an error just set in TL_ERROR. `error` may be NULL; `key` must be a static string. */
void tl_error_set_place(GError **error, double lon, double lat);
void tl_error_set_parameter(GError **error, const char *key);

/* FALSE, or NULL, where the error has none or is of another domain. */
gboolean tl_error_get_place(const GError *error, double *lon, double *lat);
const char *tl_error_get_parameter(const GError *error);

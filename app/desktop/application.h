/* The application object: its shortcuts and actions. */
#pragma once

#include <adwaita.h>

#define TL_TYPE_APPLICATION (tl_application_get_type())
G_DECLARE_FINAL_TYPE(TlApplication, tl_application, TL, APPLICATION, AdwApplication)

/* Opens one window when it is activated. `library` is NULL for the usual one; `file` may be NULL.
 */
TlApplication *tl_application_new(const char *library, const char *file);

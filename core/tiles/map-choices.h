/* Which base maps the operator wants, kept in a key file beside the maps. */
#pragma once

#include "core/tiles/web-source.h"

#define TL_NO_WEB_SOURCE G_MAXUINT
#define TL_LEAST_STRENGTH 0.2

typedef struct {
    GPtrArray *sources; /* of TlWebSource; the first is OpenStreetMap, which cannot be changed */
    guint chosen;       /* an index, or TL_NO_WEB_SOURCE */
    GHashTable *hidden; /* a set of the file names of stored maps that are switched off */
    double strength;    /* from TL_LEAST_STRENGTH, all but faded out, to 1 */
} TlMapChoices;

/* The defaults where there is no file. A source that makes no sense is left out. */
TlMapChoices *tl_map_choices_load(void);
gboolean tl_map_choices_save(const TlMapChoices *choices, GError **error);
void tl_map_choices_free(TlMapChoices *choices);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(TlMapChoices, tl_map_choices_free)

/* Chooses an NTRIP caster, and says how its corrections are coming. */
#pragma once

#include <adwaita.h>

#include "ui/drive/session.h"

#define TL_TYPE_CORRECTIONS_PAGE (tl_corrections_page_get_type())
G_DECLARE_FINAL_TYPE(TlCorrectionsPage, tl_corrections_page, TL, CORRECTIONS_PAGE, AdwBin)

GtkWidget *tl_corrections_page_new(TlSession *session);

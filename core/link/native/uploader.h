/* Sends a route to the robot a chunk at a time, and starts again after a lost connection. */
#pragma once

#include "core/link/link.h"
#include "core/link/native/asker.h"

typedef struct TlUploader TlUploader;

/* Borrows both, and reports through the link. The asker is to be freed first. */
TlUploader *tl_uploader_new(TlLink *link, TlAsker *asker);
void tl_uploader_free(TlUploader *uploader);

void tl_uploader_begin(TlUploader *uploader, GBytes *route);

/* Goes on, if it can. */
void tl_uploader_poke(TlUploader *uploader);

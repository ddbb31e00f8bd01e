/* Joins the chunks of STATUSTEXT. */
#pragma once

#include "core/formats/mavlink/messages.h"
#include "core/formats/mavlink/values.h"

typedef struct TlMavTexts TlMavTexts;

TlMavTexts *tl_mav_texts_new(void);
void tl_mav_texts_free(TlMavTexts *texts);

void tl_mav_texts_take(TlMavTexts *texts, const TlMavMessage *message, double now);

/* A new string of UTF-8, or NULL. Lost chunks show as "…", and a lost end delays it a second. */
char *tl_mav_texts_next(TlMavTexts *texts, double now, TlMavSeverity *severity);

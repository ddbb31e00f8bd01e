/* The states that one mission has been through. */
#pragma once

#include "core/model/mission.h"

typedef struct {
    GPtrArray *states; /* of TlMission, oldest first */
    guint present;
    gboolean unstored; /* the library lacks the present state */
} TlHistory;

/* Both take the mission. A new state drops those that were undone. */
TlHistory *tl_history_new(TlMission *mission);
void tl_history_push(TlHistory *history, TlMission *mission);
void tl_history_free(TlHistory *history);

static inline TlMission *tl_history_present(const TlHistory *history)
{
    return history->states->pdata[history->present];
}

#include "ui/history.h"

#define MOST_STATES 500

TlHistory *tl_history_new(TlMission *mission)
{
    TlHistory *history = g_new0(TlHistory, 1);

    history->states = g_ptr_array_new_with_free_func((GDestroyNotify)tl_mission_free);
    g_ptr_array_add(history->states, mission);
    return history;
}

void tl_history_push(TlHistory *history, TlMission *mission)
{
    g_ptr_array_set_size(history->states, (int)history->present + 1);
    if (history->states->len == MOST_STATES)
        g_ptr_array_remove_index(history->states, 0);
    history->present = history->states->len;
    history->unstored = TRUE;
    g_ptr_array_add(history->states, mission);
}

void tl_history_free(TlHistory *history)
{
    g_ptr_array_unref(history->states);
    g_free(history);
}

/* Faults on small pages can take a third of the time of filling an array of millions. */
#pragma once

#include <glib.h>

/* Asks for huge pages under memory that is yet to be written, and returns it. It may be NULL. */
gpointer tl_pages_enlarge(gpointer memory, gsize size);

/* As g_new(). */
#define tl_new_large(type, count)                                                                  \
    ((type *)tl_pages_enlarge(g_new(type, count), sizeof(type) * (count)))

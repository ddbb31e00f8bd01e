#include "core/base/pages.h"

#include <sys/mman.h>

#define HUGE_PAGE ((gsize)2 << 20)

gpointer tl_pages_enlarge(gpointer memory, gsize size)
{
    gsize lead = -(guintptr)memory % HUGE_PAGE;

    if (memory != NULL && size >= lead + HUGE_PAGE)
        madvise((char *)memory + lead, (size - lead) / HUGE_PAGE * HUGE_PAGE, MADV_HUGEPAGE);
    return memory;
}
